//! A way across a world, planned coarsely and walked a few chunks at a time.

use navbake_kernel::{Bounds, Vec2};
use navbake_mesh::{Directory, EditedMesh, Ground, ROUNDING};
use navbake_world::{Barriers, Goal, Leg};

use crate::checked::{Locate, finite_units};
use crate::{ChunkId, Mode, Options, Path, Place, Position, Query, QueryError};

/// The path ahead leads to the far side of this many chunks beyond the agent's own.
const CHUNKS_AHEAD: usize = 1;

/// The way to a goal that may lie beyond chunks which are not loaded.
///
/// It is first planned from exit to exit, by costs that were baked with all doors open. [`path`](Self::path) then
/// gives the exact way for the next stretch, and is asked again as the agent goes. Doors, filters and obstacles are
/// seen only in loaded chunks. When one turns out to bar the way, the journey is planned again, and remembers it until
/// it sees that chunk again. A new journey knows nothing of it.
///
/// ```
/// # use navbake_runtime::{Journey, Options, Position, Query, World};
/// # fn frame(world: &mut World, query: &mut Query, journey: &mut Journey, agent: Position) -> Result<(), Box<dyn std::error::Error>> {
/// for chunk in journey.chunks().take(3) {
///     world.load_chunk(chunk)?;
/// }
/// let next_corner = journey.path(query, agent, Options::new().world(world))?.points()[1];
/// # Ok(()) }
/// ```
#[derive(Clone, Debug)]
pub struct Journey {
    tag: u32,
    goal: Position,
    /// The last ends at the goal.
    legs: Vec<Leg>,
    /// The leg that the agent is on.
    current: usize,
    /// Whether the goal's chunk was only guessed, since it was not loaded.
    is_guess: bool,
    /// The chunks that were loaded and did not hold the goal.
    ruled_out: Vec<u32>,
    barriers: Barriers,
}

impl Journey {
    /// Plans the way. The start must be in a loaded chunk; the goal need not be.
    ///
    /// # Errors
    /// As [`Query::find_path`].
    pub fn new(
        query: &mut Query,
        from: impl Into<Place>,
        to: impl Into<Position>,
        options: Options,
    ) -> Result<Self, QueryError> {
        let (legs, ruled_out, barriers) = Default::default();
        let mut journey = Self {
            tag: query.mesh.legend().tag,
            goal: to.into(),
            legs,
            current: 0,
            is_guess: false,
            ruled_out,
            barriers,
        };
        journey.plan(query, from.into(), cheapest(options))?;
        Ok(journey)
    }

    /// The chunks still to cross, from the agent's own to the goal's. Keep the first two or three loaded.
    pub fn chunks(&self) -> impl ExactSizeIterator<Item = ChunkId> {
        self.legs[self.current..].iter().map(|leg| ChunkId { tag: self.tag, index: leg.chunk })
    }

    /// What the rest of the way seems to cost from where the agent entered its chunk, in the level's units.
    pub fn estimated_cost(&self) -> f64 {
        let behind = self.current.checked_sub(1).map_or(0.0, |before| self.legs[before].cost);
        self.legs.last().map_or(0.0, |last| last.cost) - behind
    }

    /// The next stretch of the way from where the agent is. It is [partial](Path::is_partial) until it reaches the
    /// goal, and stops at the seam if the next chunk is not loaded. Ask again once the agent is in another chunk.
    ///
    /// # Errors
    /// As [`Query::find_path`].
    pub fn path<'q>(
        &mut self,
        query: &'q mut Query,
        from: impl Into<Place>,
        options: Options,
    ) -> Result<&'q Path, QueryError> {
        let (from, options) = (from.into(), cheapest(options));
        if query.mesh.legend().tag != self.tag {
            return Err(QueryError::OtherMesh);
        }
        if self.refine(query, from, options).is_err() {
            self.plan(query, from, options)?;
            self.refine(query, from, options)?;
        }
        Ok(&query.path)
    }

    fn plan(&mut self, query: &mut Query, from: Place, options: Options) -> Result<(), QueryError> {
        let (ground, metric) = options.ground(&query.mesh)?;
        let at = finite_units(&ground.legend, self.goal)?;
        let start = ground.locate(from, metric)?;
        let found = ground.find_open(self.goal.into(), metric)?;
        let Some((mesh, directory)) = ground.edited().and_then(|mesh| Some((mesh, mesh.directory()?))) else {
            return Ok(());
        };
        // A goal that had to be moved onto the loaded ground may truly lie in a chunk that is not loaded.
        let unloaded = match found {
            Some(spot) if spot.at.distance(at) <= ROUNDING => None,
            Some(_) => self.guess(mesh, directory, at, 0.0),
            None => self.guess(mesh, directory, at, ground.legend.snap_distance()),
        };
        let guessed = unloaded.map(|chunk| Goal { chunk, at, polygon: None });
        let located = found.map(|spot| Goal {
            chunk: mesh.lineage(spot.polygon).chunk,
            at: spot.at,
            polygon: Some(spot.polygon),
        });
        let mut outcome = Err(QueryError::GoalOffMesh);
        for goal in guessed.into_iter().chain(located) {
            outcome = query
                .hierarchical
                .search(mesh, metric, start, goal, &mut self.barriers, &mut query.pathfinder.planner.reach)
                .map_err(QueryError::unreachable);
            if outcome.is_ok() {
                query.hierarchical.legs(mesh, directory, self.goal, &mut self.legs);
                (self.current, self.is_guess) = (0, goal.polygon.is_none());
                break;
            }
        }
        outcome
    }

    /// Of the chunks within `reach` lattice units of a point that have never been seen loaded, the likeliest to hold
    /// it.
    fn guess(&mut self, mesh: &EditedMesh, directory: &Directory, at: Vec2, reach: f64) -> Option<u32> {
        let mut near: Vec<(u32, Bounds)> =
            directory.boxes().filter(|(_, bounds)| bounds.distance(at) <= reach).collect();
        near.retain(|near| !self.ruled_out.contains(&near.0));
        self.ruled_out.extend(near.iter().map(|near| near.0).filter(|&chunk| mesh.sheet_of(chunk).is_some()));
        // A building lies within the box of the land round it, so the smaller is the likelier.
        let likelihood = |(_, b): &(u32, Bounds)| (b.distance(at) > 0.0, b.high[0] - b.low[0] + b.high[1] - b.low[1]);
        Some(near.into_iter().filter(|near| mesh.sheet_of(near.0).is_none()).min_by_key(likelihood)?.0)
    }

    /// Leaves the next stretch in the query's path. An error means that the plan no longer holds.
    fn refine(&mut self, query: &mut Query, from: Place, options: Options) -> Result<(), QueryError> {
        let Query { mesh, pathfinder, path, .. } = query;
        let (ground, metric) = options.ground(mesh)?;
        let start = ground.locate(from, metric)?;
        let chunked = ground.edited().filter(|mesh| mesh.directory().is_some());
        let is_loaded = |leg: &Leg| chunked.is_some_and(|mesh| mesh.sheet_of(leg.chunk).is_some());
        if chunked.is_some() && self.legs.last().is_none_or(|last| self.is_guess && is_loaded(last)) {
            return Err(QueryError::Stale);
        }
        let own = chunked.map_or(0, |mesh| mesh.lineage(start.polygon).chunk);
        self.current += self.legs[self.current..].iter().position(|leg| leg.chunk == own).unwrap_or(0);
        loop {
            let beyond = self.legs.iter().skip(self.current + 1).take(CHUNKS_AHEAD).take_while(|leg| is_loaded(leg));
            let target = self.current + beyond.count();
            let is_last = target + 1 >= self.legs.len();
            let end = ground.locate_goal(if is_last { self.goal } else { self.legs[target].end }.into(), metric)?;
            pathfinder.begin_at(ground, metric, &options, [start, end])?;
            pathfinder.finish(ground, metric, &options, path)?;
            path.is_partial = !is_last;
            if is_last || target == self.current || !is_nearly_over(ground, path, &self.legs[target - 1..=target]) {
                return Ok(());
            }
            // The agent has got near the target without being seen in the target's chunk.
            self.current = target;
        }
    }
}

/// The baked costs count areas and links, so the stretches must too.
fn cheapest(options: Options) -> Options {
    if options.request.mode == Mode::Shortest { options.mode(Mode::Auto) } else { options }
}

fn is_nearly_over(ground: Ground, path: &Path, legs: &[Leg]) -> bool {
    path.cost() <= (legs[1].cost - legs[0].cost) / 4.0 + ground.legend.radius + ROUNDING * ground.legend.unit
}
