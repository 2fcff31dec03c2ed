//! A way across a world, planned coarsely and walked a few chunks at a time.

use navbake_kernel::{Bounds, Vec2};
use navbake_mesh::{Directory, EditedMesh, Ground, NONE, ROUNDING, Spot};
use navbake_search::Metric;
use navbake_world::{Barriers, Goal, Leg};

use crate::checked::{Locate, finite_units};
use crate::{ChunkId, Mode, NavMesh, Options, Path, Place, Position, Query, QueryError};

/// The path ahead leads to the far side of this many chunks beyond the agent's own, if they are loaded. It aims at the
/// middle of an exit, which bends the way less the farther off that is.
const CHUNKS_AHEAD: usize = 2;

/// The way is planned again once it costs more than was thought, by this share of the next stretch.
const SURPRISE: f64 = 0.05;

/// The way to a goal that may lie beyond chunks which are not loaded.
///
/// It is first planned from exit to exit, by costs that were baked with all doors open. [`path`](Self::path) then
/// gives the exact way for the next stretch, and is asked again as the agent goes. Doors, filters and obstacles are
/// seen only in loaded chunks. When one turns out to bar the way or to lengthen it, the journey is planned again, and
/// remembers it until it sees that chunk again. A new journey knows nothing of it.
///
/// Once loaded ground leads to the goal, the path is that of [`Query::find_path`], and takes as long to find. The
/// journey keeps to another way only if that is cheaper, by chunks that are not loaded.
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
    /// From the agent's own. The last ends at the goal.
    legs: Vec<Leg>,
    /// The leg at whose end the latest stretch ended.
    target: usize,
    /// Where the agent last was, and what the way seemed to cost from there in the level's units.
    last: (Position, f64),
    /// Whether the goal's chunk was only guessed, since it was not loaded.
    is_guess: bool,
    /// The chunk in which the goal was last found.
    home: Option<u32>,
    /// The chunks that were loaded and did not hold the goal.
    ruled_out: Vec<u32>,
    barriers: Barriers,
}

/// What one call works with.
#[derive(Clone, Copy)]
struct Scene<'a> {
    mesh: &'a EditedMesh,
    directory: &'a Directory,
    metric: Metric<'a>,
    options: &'a Options<'a>,
    start: Spot,
    /// The goal in lattice units, and the spot for it if loaded ground is near enough.
    aim: Vec2,
    goal: Option<Spot>,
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
        let (navmesh, options) = (query.mesh.clone(), cheapest(options));
        let (legs, last, ruled_out, barriers) = Default::default();
        let (tag, goal) = (navmesh.legend().tag, to.into());
        let mut journey = Self { tag, goal, legs, target: 0, last, is_guess: false, home: None, ruled_out, barriers };
        if let Some(scene) = Scene::new(&navmesh, &options, from.into(), goal)? {
            journey.plan(query, scene)?;
            if !journey.is_guess && scene.goal.is_some() {
                journey.follow(query, scene)?;
            }
        }
        Ok(journey)
    }

    /// The chunks still to cross, from the agent's own to the goal's. Keep the first two or three loaded.
    pub fn chunks(&self) -> impl ExactSizeIterator<Item = ChunkId> {
        let legs = if self.legs.first().is_some_and(|leg| leg.chunk == NONE) { &[] } else { &self.legs[..] };
        legs.iter().map(|leg| ChunkId { tag: self.tag, index: leg.chunk })
    }

    /// What the rest of the way seems to cost from where the agent last asked for its path, in the level's units.
    pub fn estimated_cost(&self) -> f64 {
        self.last.1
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
        let (navmesh, from, options) = (query.mesh.clone(), from.into(), cheapest(options));
        if navmesh.legend().tag != self.tag {
            return Err(QueryError::OtherMesh);
        }
        let Some(scene) = Scene::new(&navmesh, &options, from, self.goal)? else {
            return query.find_path(from, self.goal, options.partial(false));
        };
        let is_guess_over =
            self.legs.last().is_none_or(|last| self.is_guess && (last.is_loaded(scene.mesh) || scene.holds_goal()));
        if is_guess_over || self.follow(query, scene) != Ok(Verdict::AsPlanned) {
            self.plan(query, scene)?;
            self.follow(query, scene)?;
        }
        Ok(&query.path)
    }

    fn plan(&mut self, query: &mut Query, scene: Scene) -> Result<(), QueryError> {
        let Scene { mesh, metric, start, aim, .. } = scene;
        // A goal that had to be moved onto the loaded ground may truly lie in a chunk that is not loaded.
        let unloaded = match (scene.goal, self.home.filter(|&home| mesh.sheet_of(home).is_none())) {
            _ if scene.holds_goal() => None,
            (_, Some(home)) => Some(home),
            (Some(_), None) => self.guess(mesh, scene.directory, aim, 0.0),
            (None, None) => self.guess(mesh, scene.directory, aim, mesh.legend.snap_distance()),
        };
        let guessed = unloaded.map(|chunk| Goal { chunk, at: aim, polygon: None });
        let located = scene.goal.map(|spot| Goal {
            chunk: mesh.lineage(spot.polygon).chunk,
            at: spot.at,
            polygon: Some(spot.polygon),
        });
        let (search, reach) = (&mut query.hierarchical, &mut query.pathfinder.planner.reach);
        let ahead = Vec::from_iter(self.legs.iter().take(self.target + 1).map(|leg| leg.chunk));
        let is_searched = !scene.is_all_loaded();
        let mut error = QueryError::GoalOffMesh;
        for goal in guessed.into_iter().chain(located) {
            let is_planned = is_searched && search.search(mesh, metric, start, goal, &self.barriers, reach).is_ok();
            let is_joined = |polygon| reach.connects(mesh.into(), metric, start.polygon, polygon);
            let cost = if is_planned {
                Some(search.legs(mesh, self.goal, &mut self.legs))
            } else if goal.polygon.is_some_and(is_joined) {
                self.legs = vec![Leg { chunk: goal.chunk, end: self.goal, rest: 0.0 }];
                Some(f64::INFINITY)
            } else {
                None
            };
            // A way that is all loaded holds no surprise, and so needs no memory.
            if is_searched && (cost.is_none() || !self.legs.iter().all(|leg| leg.is_loaded(mesh))) {
                search.learn(mesh, metric, goal, ahead.iter().copied(), &mut self.barriers);
            }
            if goal.polygon.is_some() {
                self.home = Some(goal.chunk).filter(|&chunk| chunk != NONE);
            }
            if let Some(cost) = cost {
                (self.target, self.last, self.is_guess) = (0, (start.position, cost), goal.polygon.is_none());
                return Ok(());
            }
            error = QueryError::Unreachable;
        }
        Err(error)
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
    fn follow(&mut self, query: &mut Query, scene: Scene) -> Result<Verdict, QueryError> {
        let Scene { mesh, metric, start, .. } = scene;
        let own = mesh.lineage(start.polygon).chunk;
        let behind = self.legs.iter().position(|leg| leg.chunk == own).unwrap_or(0);
        self.legs.drain(..behind);
        self.target = self.target.saturating_sub(behind);
        let loaded = self.legs.iter().take_while(|leg| leg.is_loaded(mesh)).count();
        // The cost to the end of a leg that the stretch only passed is not known well enough to be held to.
        let is_comparable = self.target < loaded;

        // Ground that is only near the goal does not stand in for a chunk that held it and has been unloaded.
        let is_at_hand = scene.holds_goal() || self.legs.last().is_some_and(|last| last.is_loaded(mesh));
        let cost = match scene.goal.filter(|_| is_at_hand) {
            None => self.stretch(query, scene, loaded)?,
            Some(goal) if loaded == self.legs.len() => self.last_stretch(query, scene, goal)?,
            // The plan leads by ground that is not loaded, and has to beat any way that does not.
            Some(goal) => match (scene.walk(query, goal), self.stretch(query, scene, loaded)) {
                (Ok(direct), Ok(planned)) if planned < direct => planned,
                (Ok(_), _) => self.last_stretch(query, scene, goal)?,
                (Err(_), planned) => planned?,
            },
        };

        let (before, expected) = std::mem::replace(&mut self.last, (start.position, cost));
        // A shortcut takes an agent farther than it costs.
        let walked = if metric.uses_shortcuts() { 0.0 } else { before.ground_distance(start.position) };
        let slack = SURPRISE * query.path.cost() + mesh.legend.radius + ROUNDING * mesh.legend.unit;
        let is_dearer = !scene.is_all_loaded() && is_comparable && cost > expected - walked + slack;
        Ok(if is_dearer { Verdict::Dearer } else { Verdict::AsPlanned })
    }

    /// Finds the path to the end of one of the first legs, which are `loaded`. Returns the cost of the whole way.
    fn stretch(&mut self, query: &mut Query, scene: Scene, loaded: usize) -> Result<f64, QueryError> {
        let beyond = self.legs.len() - loaded.max(1);
        self.target = self.target.max(CHUNKS_AHEAD).min(loaded.saturating_sub(1));
        loop {
            let leg = self.legs[self.target];
            let end = Ground::from(scene.mesh).locate_goal(leg.end.into(), scene.metric)?;
            let cost = scene.walk(query, end)? + leg.rest;
            query.path.is_partial = self.target + 1 < self.legs.len();
            self.retrace(query, scene);
            // The path may have left out chunks of the plan, and so lead less far than it could.
            if self.target >= CHUNKS_AHEAD || self.target + 1 + beyond >= self.legs.len() {
                return Ok(cost);
            }
            self.target += 1;
        }
    }

    /// Finds the path to the goal over the loaded ground, and returns its cost.
    fn last_stretch(&mut self, query: &mut Query, scene: Scene, goal: Spot) -> Result<f64, QueryError> {
        let cost = scene.walk(query, goal)?;
        self.target = self.legs.len() - 1;
        self.retrace(query, scene);
        Ok(cost)
    }

    /// Makes the legs up to the target those of the path just found, so that a game keeps the right chunks loaded.
    fn retrace(&mut self, query: &Query, scene: Scene) {
        // A world of chunks has no index, so every path in it has a route.
        let path = (&query.pathfinder.planner.route[..], &query.path.line);
        self.target = Leg::retrace(&mut self.legs, self.target, scene.mesh, scene.start.polygon, path);
    }
}

/// How the way ahead compares with what was expected of it.
#[derive(PartialEq)]
enum Verdict {
    AsPlanned,
    Dearer,
}

impl<'a> Scene<'a> {
    /// `None` for a mesh that has no chunks.
    fn new(navmesh: &'a NavMesh, options: &'a Options, from: Place, to: Position) -> Result<Option<Self>, QueryError> {
        let (ground, metric) = options.ground(navmesh)?;
        let aim = finite_units(&ground.legend, to)?;
        let (start, goal) = (ground.locate(from, metric)?, ground.find_open(to.into(), metric)?);
        let chunked = ground.edited().and_then(|mesh| Some((mesh, mesh.directory()?)));
        Ok(chunked.map(|(mesh, directory)| Self { mesh, directory, metric, options, start, aim, goal }))
    }

    /// If so, a plan could tell nothing that a path does not.
    fn is_all_loaded(&self) -> bool {
        self.mesh.sheets.len() >= self.directory.atlas.chunks.len()
    }

    /// Whether the goal lies on loaded ground, and not just near it.
    fn holds_goal(&self) -> bool {
        self.goal.is_some_and(|spot| spot.at.distance(self.aim) <= ROUNDING)
    }

    /// Leaves the best path over the loaded ground in the query, and returns its cost.
    fn walk(&self, query: &mut Query, end: Spot) -> Result<f64, QueryError> {
        let Query { pathfinder, path, .. } = query;
        pathfinder.begin_at(self.mesh.into(), self.metric, self.options, [self.start, end])?;
        pathfinder.finish(self.mesh.into(), self.metric, self.options, path)?;
        Ok(path.cost())
    }
}

/// The baked costs count areas and links, so the stretches must too.
fn cheapest(options: Options) -> Options {
    if options.request.mode == Mode::Shortest { options.mode(Mode::Auto) } else { options }
}
