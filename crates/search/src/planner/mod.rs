//! Picks the cheapest means that answers a query rightly.
//!
//! With doors closed, costs or links, that is the hierarchy, and otherwise the hub labels. Each answers in
//! microseconds. What neither can answer is searched for.

mod both_ends;
mod by_labels;
mod by_links;
mod by_way;
mod state;

use std::sync::Arc;

use navbake_mesh::{Ground, Mesh, Spot};

use self::state::Stage;
pub use self::state::{Planner, Unreachable};
use crate::index::Index;
use crate::line::Polyline;
use crate::metric::Metric;
use crate::polyanya::Task;
use crate::request::{Mode, Request};
use crate::route::{Hop, Outcome};

/// A route from A* of up to this many hops is replaced if it costs this many times the best.
const SHORT_ROUTE: usize = 20;
const TOLERATED_DETOUR: f64 = 1.25;

impl Planner {
    /// A planner for the file that has these indexes, one for each size, and for its worlds.
    pub fn new(indexes: impl IntoIterator<Item = Arc<Index>>) -> Self {
        let shelved = Vec::from_iter(indexes.into_iter().map(|index| (index, Default::default(), Default::default())));
        Self {
            index: shelved.first().map(|first| Arc::clone(&first.0)).unwrap_or_default(),
            shelved,
            ..Self::default()
        }
    }

    /// Takes up the index of a mesh's size.
    #[inline]
    fn select(&mut self, mesh: &Mesh) {
        if self.size != mesh.legend.size {
            for size in [std::mem::replace(&mut self.size, mesh.legend.size), mesh.legend.size] {
                let Some((index, join, router)) = self.shelved.get_mut(size as usize) else { continue };
                std::mem::swap(index, &mut self.index);
                std::mem::swap(join, &mut self.join);
                std::mem::swap(router, &mut self.router);
            }
        }
    }

    /// Makes room for ordinary queries, so that even the first need not allocate.
    pub fn prepare(&mut self, mesh: &Mesh) {
        self.select(mesh);
        if self.index.labels.is_some() {
            self.join.prepare(mesh);
        }
        if let Some(cch) = &self.index.cch {
            self.router.prepare(cch);
            self.way.points.reserve(256);
            if !mesh.legend.areas.is_empty() {
                self.polyanya.reset_tables(mesh);
            }
        }
    }

    /// Answers at once, or starts a search.
    #[inline]
    pub fn begin(
        &mut self,
        mesh: Ground,
        metric: Metric,
        request: &Request,
        ends: [Spot; 2],
    ) -> Result<(), Unreachable> {
        self.select(&mesh);
        (self.ends, self.by_new_ways) = (ends, f64::INFINITY);
        if mesh.has_new_ways() && self.by_added_links(mesh, metric, request.mode) {
            self.stage = Stage::Route;
            return Ok(());
        }
        if let Some(stage) = self.by_hierarchy(mesh, metric, request) {
            self.stage = stage;
            return Ok(());
        }
        let walk = self.shortest_walk(mesh, request.mode);
        let clear = walk.and_then(|_| self.check_walk(mesh, metric, request.route));
        if let Some((length, stage)) = walk.zip(clear)
            && !(metric.uses_links && self.link_may_beat(mesh, metric, length))
        {
            self.stage = stage;
            return Ok(());
        }
        if let Some(length) = walk.filter(|_| {
            mesh.is_cut() && request.mode == Mode::Auto && metric.baked().is_bare() && self.index.labels.is_some()
        }) && let Some(stage) = self.by_mending(mesh, metric, request, length)
        {
            self.stage = stage;
            return Ok(());
        }
        if !self.reach.connects(mesh, metric, ends[0].polygon, ends[1].polygon) {
            return Err(Unreachable);
        }
        if request.mode == Mode::AStar {
            self.astar.start(mesh, metric, ends, request.heuristic_weight);
            self.stage = Stage::AStar;
            return Ok(());
        }
        // The walk is a path too if nothing blocks it, and the search then has only to beat it.
        let limit = match (walk, clear) {
            (Some(length), Some(Stage::Route)) => Some(length),
            (Some(length), Some(_)) => self.trace_walk(mesh, |zone| metric.weight(zone) == 1.0).then_some(length),
            (Some(_), None) => self.price_walk(mesh, metric),
            (None, _) => None,
        };
        let exact_up_to = walk.filter(|_| request.mode == Mode::Auto && self.index.labels.is_some());
        let task = Task {
            limit: limit.unwrap_or(f64::INFINITY),
            heuristic_weight: request.heuristic_weight,
            exact_up_to,
            ..Task::default()
        };
        self.polyanya.start(mesh, metric, task, &ends[..1], &ends[1..]);
        self.stage = Stage::Polyanya { has_fallback: limit.is_some() };
        Ok(())
    }

    /// Takes a route that is known already as the answer.
    pub fn follow(&mut self, ends: [Spot; 2], route: impl Iterator<Item = Hop>) {
        (self.stage, self.ends) = (Stage::Route, ends);
        self.route.clear();
        self.route.extend(route);
    }

    /// The cost of the best path, in the level's units. `path` is scratch.
    pub fn cost(
        &mut self,
        mesh: Ground,
        metric: Metric,
        request: &Request,
        ends: [Spot; 2],
        path: &mut Polyline,
    ) -> Result<f64, Unreachable> {
        self.select(&mesh);
        if metric.is_bare()
            && mesh.edited().is_none()
            && request.mode != Mode::AStar
            && mesh.polygon(ends[0].polygon).island == mesh.polygon(ends[1].polygon).island
            && let Some(labels) = &self.index.labels
            && let Some(length) = self.join.shortest(&mesh, labels, &ends, false)
        {
            return Ok(length * mesh.legend.unit);
        }
        self.begin(mesh, metric, request, ends)?;
        self.finish(mesh, metric)?;
        self.write(mesh, metric, &Request::PLAIN, path);
        Ok(path.cost)
    }

    /// Whether an index answers every query of this kind, so that asking it of many pairs may beat one search for all.
    pub fn index_settles(&mut self, mesh: Ground, metric: Metric, mode: Mode) -> bool {
        self.select(&mesh);
        let by_labels = self.index.labels.is_some() && mode != Mode::AStar && metric.is_bare();
        !mesh.is_cut() && mesh.base().is_some_and(|base| by_labels || self.index.cch_for(base, metric, mode).is_some())
    }

    /// Searches to the end.
    #[inline]
    pub fn finish(&mut self, mesh: Ground, metric: Metric) -> Result<(), Unreachable> {
        if matches!(self.stage, Stage::Polyanya { .. }) {
            self.race(mesh, metric);
        }
        self.advance(mesh, metric, &mut { usize::MAX }).map(drop)
    }

    /// Searches on, taking the work done from `budget`. True once the answer is known.
    #[inline]
    pub fn advance(&mut self, mesh: Ground, metric: Metric, budget: &mut usize) -> Result<bool, Unreachable> {
        let outcome = match self.stage {
            Stage::Vertices | Stage::Way | Stage::Route => return Ok(true),
            Stage::AStar => self.astar.run(mesh, metric, budget),
            Stage::Polyanya { .. } => self.polyanya.run(mesh, metric, budget),
        };
        match (outcome, self.stage) {
            (Outcome::Paused, _) => return Ok(false),
            (Outcome::Reached(_), Stage::AStar) => {
                self.astar.route(&mesh, &mut self.route);
                if self.doubt_route(mesh, metric) {
                    return self.advance(mesh, metric, budget);
                }
            }
            (Outcome::Reached(_), _) => self.polyanya.route(&mut self.route),
            (Outcome::Exhausted, Stage::Polyanya { has_fallback: true }) => {}
            (Outcome::Exhausted, _) => return Err(Unreachable),
        }
        self.stage = Stage::Route;
        Ok(true)
    }

    /// Midpoints misjudge a way that is short beside its portals. If A*'s route is short and far from straight, this
    /// starts a search for a much better one, which the tight limit keeps small.
    fn doubt_route(&mut self, mesh: Ground, metric: Metric) -> bool {
        if self.route.len() > SHORT_ROUTE {
            return false;
        }
        let limit = self.straightener.cost(&mesh, metric, self.ends, &self.route) / TOLERATED_DETOUR;
        if limit <= self.ends[0].at.distance(self.ends[1].at) && !metric.uses_links {
            return false;
        }
        self.polyanya.start(mesh, metric, Task { limit, ..Task::default() }, &self.ends[..1], &self.ends[1..]);
        self.stage = Stage::Polyanya { has_fallback: true };
        true
    }

    /// Writes the answer or, while the search is on, its best way so far. Returns the route of that, if it was
    /// requested, and whether it reaches the goal.
    #[inline]
    pub fn write(&mut self, mesh: Ground, metric: Metric, request: &Request, path: &mut Polyline) -> (&[Hop], bool) {
        let (route, arrives) = match self.stage {
            Stage::Vertices => {
                self.write_vertices(&mesh, path);
                (&[][..], true)
            }
            Stage::Way => {
                self.way.write(&mesh, metric, self.ends, path);
                (&self.route[..], true)
            }
            Stage::Route | Stage::Polyanya { has_fallback: true } => {
                self.straightener.write(&mesh, metric, self.ends, &self.route, path);
                (&self.route[..], true)
            }
            Stage::AStar | Stage::Polyanya { .. } => {
                match self.stage {
                    Stage::AStar => self.astar.best_so_far(&mesh, &mut self.route_so_far),
                    _ => self.polyanya.route(&mut self.route_so_far),
                }
                let end = self.route_so_far.last().map_or(self.ends[0], |hop| hop.landing(&mesh));
                self.straightener.write(&mesh, metric, [self.ends[0], end], &self.route_so_far, path);
                (&self.route_so_far[..], false)
            }
        };
        if request.smooth {
            self.smoother.smooth(mesh, metric, path);
        }
        (route, arrives)
    }
}
