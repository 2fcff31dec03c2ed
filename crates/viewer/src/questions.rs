//! The page's questions, put to the same runtime that a game links.

use std::error::Error;
use std::time::Instant;

use navbake_inspect::storeys::{Storeys, floor_at};
use navbake_kernel::planar::middle;
use navbake_runtime::{Doors, FlowField, Mode, NavMesh, Options, Position, Query, QueryError};
use serde::{Deserialize, Serialize};

pub(crate) type Answer<T> = Result<T, Box<dyn Error + Send + Sync>>;

/// The most places at which one question may read a flow field.
const MOST_ARROWS: u64 = 20_000;

pub(crate) struct Runtime {
    query: Query,
    /// The last field, with its goal and closed doors. A pan asks for the same one again.
    field: Option<([f64; 3], Vec<String>, FlowField)>,
}

/// A question about the mesh with this id.
#[derive(Deserialize)]
pub(crate) struct About<T> {
    pub(crate) mesh: u64,
    #[serde(flatten)]
    pub(crate) question: T,
}

#[derive(Deserialize)]
pub(crate) struct Ends {
    from: [f64; 3],
    to: [f64; 3],
    closed: Vec<String>,
}

#[derive(Default, Serialize)]
pub(crate) struct Way {
    mode: &'static str,
    points: Vec<[f64; 3]>,
    /// The steps, counted from 0, that take a link.
    link_steps: Vec<usize>,
    /// The floor of the middle of each step.
    step_floors: Vec<Option<usize>>,
    corridor: Vec<usize>,
    length: f64,
    cost: f64,
    micros: f64,
    failure: Option<String>,
}

/// A goal, and the grid on which to read the flow toward it.
#[derive(Deserialize)]
pub(crate) struct Grid {
    goal: [f64; 3],
    closed: Vec<String>,
    /// With none, the floor that shows at each place.
    floor: Option<usize>,
    corner: [f64; 2],
    step: f64,
    counts: [u32; 2],
}

impl Runtime {
    pub(crate) fn new(mesh: &NavMesh) -> Self {
        Self { query: Query::new(mesh), field: None }
    }

    /// The path in each mode.
    pub(crate) fn ways(&mut self, ends: Ends) -> Answer<Vec<Way>> {
        let doors = self.doors(&ends.closed)?;
        let way = |(name, mode)| {
            let way = self.way(&ends, Options::new().doors(&doors).mode(mode));
            Way { mode: name, ..way.unwrap_or_else(|error| Way { failure: Some(explain(&error)), ..Way::default() }) }
        };
        Ok([("auto", Mode::Auto), ("astar", Mode::AStar), ("shortest", Mode::Shortest)].map(way).into())
    }

    fn way(&mut self, &Ends { from, to, .. }: &Ends, options: Options) -> Result<Way, QueryError> {
        let corridor = self.query.find_path(from, to, options.polygons(true))?.polygons();
        let corridor = corridor.iter().map(|polygon| polygon.index()).collect();
        // The run that is timed is the one that a game would make: on a warm query, with no corridor.
        let started = Instant::now();
        let path = self.query.find_path(from, to, options)?;
        let (micros, path) = (started.elapsed().as_secs_f64() * 1e6, path.clone());
        Ok(Way {
            micros,
            step_floors: path.steps().map(|step| floor_at(&self.query, middle([step.from, step.to]))).collect(),
            points: path.points().iter().copied().map(Into::into).collect(),
            link_steps: path.steps().enumerate().filter_map(|(index, step)| step.link.map(|_| index)).collect(),
            corridor,
            length: path.length(),
            cost: path.cost(),
            ..Way::default()
        })
    }

    /// X, Y and the direction at each place of the grid from which the goal can be reached.
    pub(crate) fn flow(&mut self, grid: Grid) -> Answer<Vec<[f64; 4]>> {
        let Grid { goal, closed, floor, corner, step, counts: [columns, rows] } = grid;
        if u64::from(columns.max(1)) * u64::from(rows.max(1)) > MOST_ARROWS {
            return Err("a flow field is read at no more than 20,000 places at once".into());
        }
        let doors = self.doors(&closed)?;
        let options = Options::new().doors(&doors);
        let field = match self.field.take() {
            Some((last_goal, last_closed, field)) if (last_goal, &last_closed) == (goal, &closed) => field,
            _ => match FlowField::new(&mut self.query, [goal], f64::INFINITY, options) {
                Err(QueryError::GoalOffMesh) => return Ok(Vec::new()),
                field => field?,
            },
        };
        let arrow = |at: Position| {
            let [x, y] = field.at(at).ok().filter(|flow| flow.distance > 0.0)?.direction;
            Some([at.x, at.y, x, y])
        };
        let places = Storeys::of(self.query.mesh()).ground_on_grid(floor, corner, [step; 2], [columns, rows]);
        let arrows = places.into_iter().filter_map(arrow).collect();
        self.field = Some((goal, closed, field));
        Ok(arrows)
    }

    fn doors(&self, closed: &[String]) -> Result<Doors, QueryError> {
        let mesh = self.query.mesh();
        let mut doors = Doors::new(mesh);
        closed.iter().try_for_each(|name| doors.close(mesh.door(name)?))?;
        Ok(doors)
    }
}

/// The page calls the ends A and B.
fn explain(error: &QueryError) -> String {
    match error {
        QueryError::StartOffMesh => "A is off the mesh. Drag it onto open ground.".to_owned(),
        QueryError::GoalOffMesh => "B is off the mesh. Drag it onto open ground.".to_owned(),
        QueryError::Unreachable => "No way leads from A to B.".to_owned(),
        other => other.to_string(),
    }
}
