//! Journeys among obstacles and doors, against `find_path` with every chunk loaded.

use std::io::Cursor;

use navbake_baker::IndexBudget;
use navbake_lab::generate;
use navbake_level::{Level, Shape};
use navbake_runtime::{
    Chunk, ChunkId, Doors, Journey, LinkSettings, Obstacle, Options, Position, Query, QueryError, Rng, World,
};
use navbake_tests::heaps::Heap;
use navbake_tests::plane::between;
use navbake_tests::{VILLAGE, seeds, settings};

use crate::carving::obstacle;
use crate::edits;

/// One world whose chunks come and go, and its twin with all of them loaded.
struct Twins {
    streamed: World,
    whole: World,
    doors: Doors,
    query: Query,
}

impl Twins {
    fn new(bytes: &[u8]) -> Self {
        let [streamed, mut whole] = [0, 1].map(|_| World::from_reader(Cursor::new(bytes.to_vec())).unwrap());
        keep_loaded(&mut whole, |_| true);
        Self { doors: Doors::new(whole.mesh()), query: Query::new(whole.mesh()), streamed, whole }
    }

    fn bake(level: &Level, radius: f64, chunk_size: f64) -> Option<Self> {
        let mut settings = settings(radius, IndexBudget::Off);
        settings.chunk_size = Some(chunk_size);
        Some(Self::new(navbake_baker::bake(level, &settings).ok()?.bytes()))
    }

    /// A heap in small chunks, with obstacles and closed doors. Every other one has no areas or links.
    fn cluttered(seed: u64, is_edited: bool) -> Option<Self> {
        let mut heap = Heap::new(seed);
        let mut level = heap.furnished_level();
        if seed.is_multiple_of(2) {
            (level.areas, level.links) = Default::default();
        }
        if is_edited {
            // Added ground must keep within the level's box.
            level.walkable.extend([-8.0, 24.0].map(|at| Shape::rectangle([at; 2], [at + 0.125; 2])));
        }
        let mut twins = Self::bake(&level, [0.0, 0.25][heap.rng.usize(..2)], [2.0, 3.0, 4.3][heap.rng.usize(..3)])?;
        (0..heap.rng.u32(1..6)).for_each(|_| twins.add(&obstacle(&mut heap).1));
        for world in [&mut twins.streamed, &mut twins.whole].into_iter().filter(|_| is_edited) {
            let (mut heap, mut standing) = (Heap::new(seed + 3), Vec::new());
            (0..10).for_each(|_| edits::change(&mut heap, world, &mut standing));
        }
        let mesh = twins.whole.mesh();
        for name in mesh.door_names() {
            twins.doors.set_closed(mesh.door(name).unwrap(), heap.rng.bool()).unwrap();
        }
        Some(twins)
    }

    fn add(&mut self, obstacle: &Obstacle) {
        self.streamed.add_obstacle(obstacle).unwrap();
        self.whole.add_obstacle(obstacle).unwrap();
    }

    fn trips(&self, count: usize, seed: u64) -> Vec<[Position; 2]> {
        let (mut rng, options) = (Rng::new(seed), Options::new().world(&self.whole).doors(&self.doors));
        let mut point = || Some(self.query.random_point(&mut rng, options).ok()?.position());
        (0..count).filter_map(|_| Some([point()?, point()?])).collect()
    }

    fn best(&mut self, [from, to]: [Position; 2]) -> Result<f64, QueryError> {
        self.query.find_cost(from, to, Options::new().world(&self.whole).doors(&self.doors))
    }

    /// Walks a journey in strides, with its first three chunks loaded and those that `is_kept` picks for the agent's
    /// position. Returns the cost, or where the journey said that there is no way.
    fn travel(
        &mut self,
        [mut at, goal]: [Position; 2],
        stride: f64,
        is_kept: impl Fn(Chunk, Position) -> bool,
    ) -> Result<f64, Position> {
        let (world, mut cost) = (&mut self.streamed, 0.0);
        keep_loaded(world, |chunk| chunk.distance(at) < 0.1 || is_kept(chunk, at));
        let gave_up = |at: Position, error: QueryError| {
            assert_eq!(error, QueryError::Unreachable, "from {at:?} to {goal:?}");
            at
        };
        let planned = Journey::new(&mut self.query, at, goal, Options::new().world(world).doors(&self.doors));
        let mut journey = planned.map_err(|error| gave_up(at, error))?;
        for _ in 0..2000 {
            let ahead = Vec::from_iter(journey.chunks().take(3));
            keep_loaded(world, |chunk| chunk.distance(at) < 0.1 || is_kept(chunk, at) || ahead.contains(&chunk.id()));
            let path = journey.path(&mut self.query, at, Options::new().world(world).doors(&self.doors));
            let path = path.map_err(|error| gave_up(at, error))?;
            if !path.is_partial() {
                assert!(path.points().last().unwrap().ground_distance(goal) < 1e-3, "from {at:?} to {goal:?}");
                return Ok(cost + path.cost());
            }
            let mut left = stride;
            for step in path.steps() {
                let length = step.from.ground_distance(step.to);
                let share = if step.link.is_some() { 1.0 } else { (left / length).min(1.0) };
                cost +=
                    step.link.map_or(share * length * step.area.map_or(1.0, |area| area.cost()), |link| link.cost());
                (at, left) = (between(step.from.into(), step.to.into(), share).into(), left - length);
                if left <= 0.0 {
                    break;
                }
            }
        }
        panic!("the journey to {goal:?} goes round in circles at {at:?}");
    }
}

fn keep_loaded(world: &mut World, is_wanted: impl Fn(Chunk) -> bool) {
    let chunks: Vec<(ChunkId, bool)> = world.chunks().map(|chunk| (chunk.id(), is_wanted(chunk))).collect();
    for (chunk, is_wanted) in chunks {
        if is_wanted { world.load_chunk(chunk).unwrap() } else { world.unload_chunk(chunk).unwrap() }
    }
}

#[test]
fn a_journey_goes_round_obstacles_that_split_the_exits_of_chunks() {
    let mut level = Level::default();
    level.walkable.push(Shape::rectangle([0.0, 0.0], [32.0, 32.0]));
    let mut twins = Twins::bake(&level, 0.4, 8.0).unwrap();
    twins.add(&Obstacle::oriented_box([9.0, 27.0], [16.0, 1.0], 2.0));
    twins.add(&Obstacle::oriented_box([3.0, 15.0], [19.0, 1.0], 0.4));
    let trip = [[21.5, 15.5], [9.5, 28.5]].map(Position::from);
    let best = twins.best(trip).unwrap();
    assert!((best - 17.7).abs() < 0.1);
    assert_eq!(twins.travel(trip, 1.0, |_, _| true), Ok(best));
    assert!(twins.travel(trip, 1.0, |_, _| false).unwrap() < 1.1 * best);
}

#[test]
fn a_journey_waits_for_the_goal_s_chunk_if_that_is_unloaded_again() {
    let mut level = Level::default();
    level.walkable.push(Shape::rectangle([0.0, 0.0], [16.0, 8.0]));
    let Twins { whole: mut world, mut query, .. } = Twins::bake(&level, 0.4, 8.0).unwrap();
    // The goal is within the agent's margin of the seam.
    let (from, to) = ([2.0, 4.0], [8.3, 4.0]);
    let mut journey = Journey::new(&mut query, from, to, Options::new().world(&world)).unwrap();
    let last = journey.chunks().last().unwrap();
    world.unload_chunk(last).unwrap();
    assert!(journey.path(&mut query, from, Options::new().world(&world)).unwrap().is_partial());
    assert_eq!(journey.chunks().last(), Some(last));
}

#[test]
fn a_journey_does_not_go_to_and_fro_by_a_free_link() {
    let mut twins = Twins::cluttered(503, false).unwrap();
    for trip in twins.trips(5, 503) {
        assert_eq!(twins.travel(trip, 1.5, |chunk, at| chunk.distance(at) < 2.0).is_ok(), twins.best(trip).is_ok());
    }
}

#[test]
fn a_journey_to_a_far_goal_takes_a_bridge_or_a_link_that_the_game_has_added() {
    let mut level = Level::default();
    level.walkable.extend([[0.0, 7.0], [12.0, 80.0]].map(|[from, to]| Shape::rectangle([from, 0.0], [to, 8.0])));
    let mut twins = Twins::bake(&level, 0.4, 8.0).unwrap();
    let travel = |twins: &mut Twins, from: f64| {
        let trip = [[from, 4.0], [78.0, 4.0]].map(Position::from);
        twins.travel(trip, 1.0, |chunk, at| chunk.distance(at) < 12.0).ok().map(|cost| (cost * 100.0).round() / 100.0)
    };
    assert_eq!(travel(&mut twins, 2.0), None);
    let bridge = twins.streamed.add_ground(&Obstacle::oriented_box([9.5, 4.0], [7.0, 3.0], 0.0)).unwrap();
    assert_eq!([2.0, 9.5].map(|from| travel(&mut twins, from)), [Some(76.0), Some(68.5)]);
    twins.streamed.remove_edit(bridge).unwrap();
    twins.streamed.add_link(&LinkSettings::new("rope", [6.0, 4.0], [13.0, 4.0])).unwrap();
    assert_eq!(travel(&mut twins, 2.0), Some(76.0));
}

#[test]
fn to_a_goal_on_loaded_ground_a_journey_is_no_dearer_than_a_path() {
    for seed in seeds(100) {
        let Some(mut twins) = Twins::cluttered(seed, seed % 5 < 2) else { continue };
        for [from, to] in twins.trips(8, seed) {
            let is_all = seed % 4 < 2;
            keep_loaded(&mut twins.streamed, |chunk| {
                is_all || chunk.distance(from).min(chunk.distance(to)) < 0.1 || !chunk.id().index().is_multiple_of(5)
            });
            let (query, options) = (&mut twins.query, Options::new().world(&twins.streamed).doors(&twins.doors));
            // Added ground may need a chunk that is not loaded.
            if [from, to].iter().any(|&end| !query.locate(end, options).is_ok_and(|at| at.position() == end)) {
                continue;
            }
            let (best, journey) = (query.find_cost(from, to, options), Journey::new(query, from, to, options));
            let Ok(best) = best else {
                assert!(!is_all || journey.err() == best.err());
                continue;
            };
            let mut journey = journey.unwrap();
            let path = journey.path(query, from, options).unwrap();
            assert!(if path.is_partial() { !is_all && journey.estimated_cost() < best } else { path.cost() == best });
        }
    }
}

#[test]
fn with_few_chunks_loaded_a_journey_arrives_wherever_there_is_a_way() {
    for seed in seeds(100) {
        let Some(mut twins) = Twins::cluttered(seed, false) else { continue };
        for trip in twins.trips(5, seed) {
            let sight = [0.0, 2.0][seed as usize / 2 % 2];
            match twins.travel(trip, 1.5, |chunk, at| chunk.distance(at) < sight) {
                Ok(cost) => assert!(cost >= 0.95 * twins.best(trip).unwrap() - 1e-3),
                // A one-way link may have led it where no way leads out of.
                Err(at) => assert_eq!(twins.best([at, trip[1]]), Err(QueryError::Unreachable), "{trip:?} {at:?}"),
            }
        }
    }
}

#[test]
fn a_journey_that_sees_the_obstacles_goes_nearly_the_best_way_round_them() {
    for seed in seeds(12) {
        let mut twins = Twins::bake(&generate::scatter(8, seed), 0.4, 12.0).unwrap();
        let mut rng = fastrand::Rng::with_seed(seed);
        let walls = [0; 8].map(|_| [80.0 * rng.f64(), 80.0 * rng.f64()]);
        walls.iter().for_each(|&at| twins.add(&Obstacle::oriented_box(at, [24.0, 1.0], 3.0 * rng.f64())));
        for trip in twins.trips(4, seed) {
            let Ok(best) = twins.best(trip) else { continue };
            let is_near_wall = |chunk: Chunk| walls.iter().any(|&wall| chunk.distance(wall) < 13.0);
            let cost = twins.travel(trip, 4.0, |chunk, at| is_near_wall(chunk) || chunk.distance(at) < 12.0).unwrap();
            // The way through the goal's chunk is unknown until that is loaded.
            assert!(cost < 1.05 * best + 6.0, "{cost} for {best} on {trip:?}");
        }
    }
}

#[test]
fn long_journeys_are_within_a_percent_of_the_shortest() {
    for (level, side) in [(generate::rooms(20, 3), 48.0), (generate::scatter(36, 3), 40.0)] {
        let (mut twins, mut totals) = (Twins::bake(&level, 0.4, side).unwrap(), [0.0; 2]);
        for trip in seeds(1).flat_map(|seed| twins.trips(16, seed)).collect::<Vec<_>>() {
            let Some(best) = twins.best(trip).ok().filter(|&best| best > 4.0 * side) else { continue };
            let is_kept = |chunk: Chunk, at| chunk.distance(at) < side || chunk.distance(trip[1]) == 0.0;
            totals = [totals[0] + twins.travel(trip, side / 4.0, is_kept).unwrap(), totals[1] + best];
        }
        assert!(totals[1] > 0.0 && totals[0] < 1.01 * totals[1], "{totals:?}");
    }
}

#[test]
fn journeys_cross_a_file_of_format_1() {
    let (mut twins, mut totals) = (Twins::new(VILLAGE), [0.0; 2]);
    for trip in twins.trips(30, 1) {
        let (best, cost) = (twins.best(trip), twins.travel(trip, 4.0, |chunk, at| chunk.distance(at) < 8.0));
        assert_eq!(best.is_ok(), cost.is_ok());
        totals = [totals[0] + cost.unwrap_or(0.0), totals[1] + best.unwrap_or(0.0)];
    }
    assert!((0.999..1.02).contains(&(totals[0] / totals[1])), "{totals:?}");
}
