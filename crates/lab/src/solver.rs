//! A method made ready to answer queries.

use std::time::Duration;

use navbake_runtime::{Mode, NavMesh, Options, Position, Query, QueryError, SearchStatus};

use crate::budget::{Deadline, Halt, timed};
use crate::graph::{self, Graph, Joined};
use crate::ground::Ground;
use crate::search::heuristic::Estimator;
use crate::search::table::Table;
use crate::search::{Searcher, Tally};
use crate::{Finish, Lab, Method, Representation, Trip, finish};

/// What came of one query.
#[derive(Default)]
pub(crate) struct Answer {
    /// Empty if no way was found.
    pub(crate) points: Vec<Position>,
    pub(crate) time: Duration,
    pub(crate) expanded: u64,
    /// Empty unless it was asked for.
    pub(crate) explored: Vec<Position>,
}

pub(crate) struct Solver<'a> {
    pub(crate) build_time: Duration,
    pub(crate) bytes: u64,
    engine: Engine<'a>,
}

enum Engine<'a> {
    Baseline(Box<Baseline<'a>>),
    Navbake(Box<Navbake>),
}

impl<'a> Solver<'a> {
    pub(crate) fn new(lab: &'a Lab, method: Method, deadline: Deadline) -> Result<Self, Halt> {
        let (baseline, time) = timed(|| Baseline::new(lab, method, deadline));
        if let Some(baseline) = baseline? {
            let bake_time = if method.graph.has_portals() { lab.plain_time } else { Duration::ZERO };
            let bytes = baseline.bytes() as u64;
            return Ok(Self { build_time: bake_time + time, bytes, engine: Engine::Baseline(Box::new(baseline)) });
        }
        let (mesh, build_time, mode) = match method.graph {
            Representation::NavbakeAstar => (lab.ground.query.mesh(), lab.plain_time, Mode::AStar),
            Representation::NavbakeShortest => (&lab.indexed, lab.indexed_time, Mode::Shortest),
            _ => (&lab.indexed, lab.indexed_time, Mode::Auto),
        };
        let bytes = mesh.info().memory_bytes;
        Ok(Self { build_time, bytes, engine: Engine::Navbake(Box::new(Navbake::new(mesh, mode))) })
    }

    pub(crate) fn answer(&mut self, trip: &Trip, deadline: Deadline, explores: bool) -> Result<Answer, Halt> {
        deadline.check()?;
        match &mut self.engine {
            Engine::Baseline(baseline) => baseline.answer(trip, deadline, explores),
            Engine::Navbake(navbake) => Ok(navbake.answer(trip, explores).unwrap_or_default()),
        }
    }
}

struct Baseline<'a> {
    ground: &'a Ground,
    graph: Box<dyn Graph + 'a>,
    router: Router,
    finish: Finish,
}

enum Router {
    Search(Box<Searcher>, Estimator),
    Table(Table),
}

impl<'a> Baseline<'a> {
    /// `None` for navbake's own modes.
    fn new(lab: &'a Lab, method: Method, deadline: Deadline) -> Result<Option<Self>, Halt> {
        let (ground, Method { search, finish, .. }) = (&lab.ground, method);
        let Some(graph) = graph::build(method.graph, ground, [lab.cell(), lab.spacing()], deadline)? else {
            return Ok(None);
        };
        let router = if search.is_table() {
            Router::Table(Table::new(&*graph, search, deadline)?)
        } else {
            let penalty = if finish == Finish::TurnPenalty { lab.turn_penalty() } else { 0.0 };
            let searcher = Searcher::new(&*graph, search, &lab.tuning, penalty, ground.extent());
            Router::Search(Box::new(searcher), Estimator::new(&*graph, method.heuristic, deadline)?)
        };
        Ok(Some(Self { ground, graph, router, finish }))
    }

    fn bytes(&self) -> usize {
        match &self.router {
            Router::Search(_, estimator) => self.graph.bytes() + estimator.bytes(),
            Router::Table(table) => self.graph.bytes() + table.bytes(),
        }
    }

    fn answer(&mut self, trip: &Trip, deadline: Deadline, explores: bool) -> Result<Answer, Halt> {
        let mut tally = Tally::new(deadline);
        tally.explored.resize(if explores { self.graph.nodes() as usize } else { 0 }, false);
        let (points, time) = timed(|| {
            let [Ok(start), Ok(goal)] = trip.ends.map(|end| self.ground.query.locate(end, Options::new())) else {
                return Ok(None);
            };
            let joined = Joined::new(&*self.graph, [start, goal]);
            let route = match &mut self.router {
                // With no way out of the graph, a search would only flood it.
                _ if joined.direct.is_none() && joined.entries.iter().any(Vec::is_empty) => None,
                Router::Search(searcher, estimator) => {
                    searcher.find(&joined, &estimator.toward(&joined), &mut tally)?
                }
                Router::Table(table) => table.find(&joined, &mut tally)?,
            };
            Ok(route.map(|route| finish::points(self.finish, self.ground, &joined, &route)))
        });
        let explored =
            (0..).zip(tally.explored).filter(|node| node.1).map(|node| self.graph.position(node.0)).collect();
        Ok(Answer { points: points?.unwrap_or_default(), time, expanded: tally.expanded, explored })
    }
}

struct Navbake {
    query: Query,
    search: navbake_runtime::Search,
    options: Options<'static>,
}

impl Navbake {
    fn new(mesh: &NavMesh, mode: Mode) -> Self {
        Self { query: Query::new(mesh), search: navbake_runtime::Search::new(mesh), options: Options::new().mode(mode) }
    }

    /// Times the query whole, then repeats it a polygon at a time to count them. Of the places that it explores, the
    /// runtime tells only each that is the nearest so far to the goal.
    fn answer(&mut self, trip: &Trip, explores: bool) -> Result<Answer, QueryError> {
        let [from, to] = trip.ends;
        let (points, time) = timed(|| self.query.find_path(from, to, self.options).map(|path| path.points().to_vec()));
        let mut answer = Answer { points: points?, time, ..Answer::default() };
        self.search.start(from, to, self.options)?;
        while self.search.advance(1)? == SearchStatus::Searching {
            answer.expanded += 1;
            if explores {
                answer.explored.extend(self.search.path()?.points().last());
            }
        }
        answer.explored.dedup();
        Ok(answer)
    }
}
