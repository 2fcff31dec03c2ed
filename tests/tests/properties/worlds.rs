//! Worlds of chunks, against the same levels baked whole.

use std::io::Cursor;

use navbake_baker::{IndexBudget, Settings};
use navbake_lab::generate;
use navbake_level::{Door, Instance, Level, Link, Marker, Shape};
use navbake_runtime::{
    ChunkId, Doors, Journey, LoadErrorKind, Mode, NavMesh, Obstacle, Options, Position, Query, QueryError, Rng, World,
};
use navbake_tests::heaps::Heap;
use navbake_tests::oracle::Oracle;
use navbake_tests::plane::P;
use navbake_tests::{assert_sound, bake, seeds, settings};

use crate::carving::obstacle;
use crate::scene::assert_close;

fn chunked(radius: f64, size: Option<f64>) -> Settings {
    let mut settings = settings(radius, IndexBudget::Auto);
    (settings.chunks, settings.chunk_size) = (true, size);
    settings
}

fn open(level: &Level, settings: &Settings) -> (World, Vec<ChunkId>, Vec<u8>) {
    let bytes = navbake_baker::bake(level, settings).unwrap().bytes().to_vec();
    let world = World::from_reader(Cursor::new(bytes.clone())).unwrap();
    let chunks = world.chunks().map(|chunk| chunk.id()).collect();
    (world, chunks, bytes)
}

fn random_trips(mesh: &NavMesh, count: usize, seed: u64) -> Vec<[Position; 2]> {
    let (query, mut rng) = (Query::new(mesh), Rng::new(seed));
    (0..count).map(|_| [0, 1].map(|_| query.random_point(&mut rng, Options::new()).unwrap().position())).collect()
}

fn walk(query: &mut Query, [from, to]: [Position; 2], options: Options) -> f64 {
    query.find_path(from, to, options.mode(Mode::Shortest)).map_or(f64::INFINITY, |path| path.length())
}

#[test]
fn paths_cross_seams_as_if_there_were_none_in_whatever_order_chunks_and_obstacles_come() {
    for seed in seeds(120) {
        let mut heap = Heap::new(seed);
        let level = if seed % 4 == 3 { heap.tower() } else { heap.furnished_level() };
        let (radius, size) = ([0.0, 0.25, 0.3][heap.rng.usize(..3)], [3.0, 4.0, 5.7][heap.rng.usize(..3)]);
        let Some(whole) = bake(&level, &settings(radius, IndexBudget::Off)) else { continue };
        let (mut world, mut chunks, bytes) = open(&level, &chunked(radius, Some(size)));
        let assembled = NavMesh::from_bytes(&bytes).unwrap();
        assert!((assembled.info().area - whole.info().area).abs() < 1e-3);
        assert_eq!(assembled.info().islands, whole.info().islands);

        let mut carved = World::new(&whole);
        for _ in 0..40 {
            let chunk = chunks[heap.rng.usize(..chunks.len())];
            match heap.rng.u32(..10) {
                0 if seed % 4 == 0 => {
                    let (_, obstacle) = obstacle(&mut heap);
                    world.add_obstacle(&obstacle).unwrap();
                    carved.add_obstacle(&obstacle).unwrap();
                }
                0..4 => world.unload_chunk(chunk).unwrap(),
                _ => world.load_chunk(chunk).unwrap(),
            }
            assert_sound(&world);
        }
        heap.rng.shuffle(&mut chunks);
        chunks.iter().for_each(|&chunk| world.load_chunk(chunk).unwrap());
        let [mut expected, mut found, mut in_one] = [&whole, world.mesh(), &assembled].map(Query::new);
        for trip in random_trips(&whole, 20, seed) {
            let [there, here] = [&carved, &world].map(|world| Options::new().world(world));
            assert_close(walk(&mut found, trip, here), walk(&mut expected, trip, there));
            assert_close(walk(&mut in_one, trip, Options::new()), walk(&mut expected, trip, Options::new()));
            assert_eq!(found.is_reachable(trip[0], trip[1], here), expected.is_reachable(trip[0], trip[1], there));
        }
        chunks.iter().for_each(|&chunk| world.unload_chunk(chunk).unwrap());
        assert_eq!(world.polygons().count(), 0);
    }
}

#[test]
fn with_some_chunks_loaded_the_rest_is_a_wall() {
    for seed in seeds(60) {
        let mut heap = Heap::new(seed);
        let level = heap.level();
        let Some(whole) = bake(&level, &settings(0.25, IndexBudget::Off)) else { continue };
        let (mut world, chunks, _) = open(&level, &chunked(0.25, Some(4.0)));
        chunks.iter().filter(|_| heap.rng.u32(..3) > 0).for_each(|&chunk| world.load_chunk(chunk).unwrap());
        let (oracle, options) = (Oracle::of(world.mesh(), world.polygons(), &[]), Options::new().world(&world));
        let mut query = Query::new(world.mesh());
        let ends: Vec<_> =
            random_trips(&whole, 12, seed).iter().filter_map(|trip| query.locate(trip[0], options).ok()).collect();
        let nodes: Vec<(usize, P)> = ends.iter().map(|end| (end.polygon().index(), end.position().into())).collect();
        let Some(&start) = nodes.first() else { continue };
        for (&goal, length) in ends.iter().zip(oracle.walks(start, &nodes)) {
            assert_close(query.find_cost(ends[0], goal, options).unwrap_or(f64::INFINITY), length);
        }
    }
}

/// Travels with only the chunks about the agent loaded. Returns the cost, and the most chunks that were loaded at once.
fn travel(world: &mut World, [from, to]: [Position; 2], doors: &Doors) -> Result<(f64, usize), QueryError> {
    let (mut query, mut at, mut cost, mut most) = (Query::new(world.mesh()), from, 0.0, 0);
    let mut journey: Option<Journey> = None;
    for _ in 0..2000 {
        let ahead: Vec<ChunkId> = journey.iter().flat_map(|journey| journey.chunks().take(3)).collect();
        let chunks: Vec<_> =
            world.chunks().map(|chunk| (chunk.id(), chunk.distance(at) < 9.0 || ahead.contains(&chunk.id()))).collect();
        most = most.max(chunks.iter().filter(|chunk| chunk.1).count());
        chunks.into_iter().for_each(|(id, is_wanted)| {
            if is_wanted { world.load_chunk(id).unwrap() } else { world.unload_chunk(id).unwrap() }
        });
        let options = Options::new().world(world).doors(doors);
        if journey.is_none() {
            let planned = journey.insert(Journey::new(&mut query, at, to, options)?);
            assert!(planned.estimated_cost() >= 0.95 * at.ground_distance(to) - 1.0);
        }
        let path = journey.as_mut().unwrap().path(&mut query, at, options)?;
        if !path.is_partial() {
            return Ok((cost + path.cost(), most));
        }
        let step = path.steps().next().unwrap();
        let length = step.from.ground_distance(step.to);
        let share = if step.link.is_some() { 1.0 } else { (2.0 / length).min(1.0) };
        cost += step.link.map_or(share * length * step.area.map_or(1.0, |area| area.cost()), |link| link.cost());
        at = navbake_tests::plane::between(step.from.into(), step.to.into(), share).into();
    }
    panic!("the journey from {from:?} to {to:?} stalls at {at:?}");
}

#[test]
fn a_journey_arrives_by_a_nearly_shortest_way_with_few_chunks_loaded() {
    for level in [generate::rooms(8, 2), generate::scatter(12, 2), generate::maze(24, 2, generate::Algorithm::Wilson)] {
        let whole = bake(&level, &settings(0.4, IndexBudget::Auto)).unwrap();
        let (mut world, chunks, _) = open(&level, &chunked(0.4, Some(12.0)));
        let (doors, mut totals) = (Doors::new(world.mesh()), [0.0; 2]);
        for trip in seeds(1).flat_map(|seed| random_trips(&whole, 12, seed)) {
            let Ok(best) = whole.find_path(trip[0], trip[1]).map(|path| path.cost()) else { continue };
            let (cost, most) = travel(&mut world, trip, &doors).unwrap();
            assert!(cost >= best - 1e-3 && most < chunks.len() / 2, "{cost} {best} {most}");
            totals = [totals[0] + cost, totals[1] + best];
        }
        assert!(totals[0] < 1.1 * totals[1], "{totals:?}");
    }
}

/// A corridor in the shape of a ring, 100 units across, with a door in its lower side and an island in its middle.
fn ring() -> Level {
    let mut level = Level::default();
    level.walkable.push(Shape::rectangle([0.0, 0.0], [100.0, 40.0]));
    level.obstacles.extend(
        [[4.0, 4.0, 96.0, 15.0], [4.0, 25.0, 96.0, 36.0], [4.0, 4.0, 45.0, 36.0], [55.0, 4.0, 96.0, 36.0]]
            .map(|[x0, y0, x1, y1]| Shape::rectangle([x0, y0], [x1, y1])),
    );
    level.doors.push(Door::new("gate", Shape::rectangle([24.0, 0.0], [25.0, 4.0])));
    level
}

#[test]
fn a_journey_heeds_doors_obstacles_and_links() {
    let mut level = ring();
    let trip = [[12.0, 2.0], [35.0, 2.0]].map(Position::from);
    let (mut world, chunks, _) = open(&level, &chunked(0.5, Some(10.0)));
    let mut doors = Doors::new(world.mesh());
    assert_close(travel(&mut world, trip, &doors).unwrap().0, 23.0);
    // The goal is within the agent's margin of the loaded ground, but beyond its seam.
    assert_close(travel(&mut world, [[5.0, 2.0].into(), [20.3, 2.0].into()], &doors).unwrap().0, 15.3);
    assert_eq!(travel(&mut world, [trip[0], [50.0, 20.0].into()], &doors), Err(QueryError::Unreachable));
    assert_eq!(travel(&mut world, [trip[0], [500.0, 20.0].into()], &doors), Err(QueryError::GoalOffMesh));

    doors.close(world.mesh().door("gate").unwrap()).unwrap();
    assert!((220.0..250.0).contains(&travel(&mut world, trip, &doors).unwrap().0));
    world.add_obstacle(&Obstacle::circle([2.0, 18.0], 3.0)).unwrap();
    chunks.iter().for_each(|&chunk| world.load_chunk(chunk).unwrap());
    let planned =
        Journey::new(&mut Query::new(world.mesh()), trip[0], trip[1], Options::new().world(&world).doors(&doors));
    assert_eq!(planned.err(), Some(QueryError::Unreachable));

    let mut tunnel = Link::new("tunnel", [90.0, 2.0], [50.0, 20.0]);
    (tunnel.one_way, tunnel.cost) = (true, Some(5.0));
    level.links.push(tunnel);
    let (mut world, ..) = open(&level, &chunked(0.5, Some(10.0)));
    let (doors, island) = (Doors::new(world.mesh()), Position::from([50.0, 22.0]));
    assert_close(travel(&mut world, [trip[0], island], &doors).unwrap().0, 78.0 + 5.0 + 2.0);
    assert_eq!(travel(&mut world, [island, trip[0]], &doors), Err(QueryError::Unreachable));
}

#[test]
fn a_journey_remembers_what_barred_it_in_chunks_that_are_no_longer_loaded() {
    // Three lanes join two ends. The first has a gate, the second a cart, and the third a gate just before the goal.
    let mut level = Level::default();
    level.walkable.push(Shape::rectangle([0.0, 0.0], [100.0, 84.0]));
    level.obstacles.extend([4.0, 44.0].map(|y| Shape::rectangle([4.0, y], [96.0, y + 36.0])));
    level.doors.push(Door::new("first", Shape::rectangle([54.0, 0.0], [55.0, 4.0])));
    level.doors.push(Door::new("last", Shape::rectangle([96.0, 6.0], [100.0, 7.0])));
    let (mut world, ..) = open(&level, &chunked(0.5, Some(10.0)));
    let (mut doors, trip) = (Doors::new(world.mesh()), [[2.0, 2.0], [98.0, 2.0]].map(Position::from));
    doors.close(world.mesh().door("first").unwrap()).unwrap();
    world.add_obstacle(&Obstacle::circle([55.0, 42.0], 3.0)).unwrap();
    // Each dead end costs at most the way there and back.
    assert!((245.0..460.0).contains(&travel(&mut world, trip, &doors).unwrap().0));
    doors.close(world.mesh().door("last").unwrap()).unwrap();
    assert_eq!(travel(&mut world, trip, &doors), Err(QueryError::Unreachable));
}

/// Two storeys, with a door, a pillar, stairs and a ladder.
fn house() -> Level {
    let on = |floor: &str, mut shape: Shape| {
        shape.floor = Some(floor.to_owned());
        shape
    };
    let mut house = Level::default();
    house.walkable.push(Shape::rectangle([-6.0, -4.0], [6.0, 4.0]));
    house
        .obstacles
        .push(Shape::line([[-1.0, -3.8], [-5.8, -3.8], [-5.8, 3.8], [5.8, 3.8], [5.8, -3.8], [1.0, -3.8]], 0.4));
    house.obstacles.push(Shape::circle([3.0, -1.5], 0.4));
    house.doors.push(Door::new("door", Shape::rectangle([-1.0, -3.4], [1.0, -3.2])));
    house
        .walkable
        .push(on("stairs", Shape::polygon([[-3.0, 1.5, 0.0], [2.0, 1.5, 3.0], [2.0, 3.3, 3.0], [-3.0, 3.3, 0.0]])));
    house
        .walkable
        .push(on("loft", Shape::polygon([[2.0, -3.0, 3.0], [5.5, -3.0, 3.0], [5.5, 3.3, 3.0], [2.0, 3.3, 3.0]])));
    house.links.push(Link::new("ladder", [4.5, 0.0, 0.0], [4.5, 0.0, 3.0]));
    house.markers.push(Marker::new("bed", [4.0, -2.0, 3.0]));
    house
}

#[test]
fn a_building_is_stored_once_however_it_is_turned_and_joins_at_its_door() {
    for radius in [0.0, 0.4] {
        let mut level = Level::default();
        level.walkable.push(Shape::rectangle([0.0, 0.0], [200.0, 40.0]));
        for (index, turn) in (0..).zip([0.0, 90.0, 17.0, 133.7, -61.0, 180.0, 45.0, 200.0]) {
            let mut instance = Instance::new(format!("house {index}"), [15.0 + 21.3 * f64::from(index), 20.1]);
            instance.turn = turn;
            level.place(&house(), instance).unwrap();
        }
        // A barrel in the last one makes it another building.
        level.obstacles.push(Shape::circle([15.0 + 21.3 * 7.0, 20.1], 0.3));
        let whole = bake(&level, &settings(radius, IndexBudget::Off)).unwrap();
        let (mut world, chunks, _) = open(&level, &chunked(radius, None));
        let stored = |index: usize| world.chunk(&format!("house {index}")).unwrap().file_range();
        assert_eq!(
            Vec::from_iter((0..8).map(|index| stored(index) == stored(0))),
            [true, true, true, true, true, true, true, false]
        );

        chunks.iter().for_each(|&chunk| world.load_chunk(chunk).unwrap());
        assert_sound(&world);
        let (mut expected, mut found) = (Query::new(&whole), Query::new(world.mesh()));
        let beds: Vec<Position> = (0..8).map(|index| whole.marker(&format!("house {index}/bed")).unwrap()).collect();
        for trip in beds.windows(2).map(|pair| [pair[0], pair[1]]).chain(random_trips(&whole, 30, 1)) {
            let wanted = walk(&mut expected, trip, Options::new());
            assert!(wanted.is_finite() && (walk(&mut found, trip, Options::new().world(&world)) - wanted).abs() < 1e-3);
        }
        let mut doors = Doors::new(world.mesh());
        doors.close(world.mesh().door("house 3/door").unwrap()).unwrap();
        let options = Options::new().world(&world).doors(&doors);
        assert!(found.find_path([1.0, 1.0], beds[2], options).unwrap().steps().any(|step| step.link.is_some()));
        assert_eq!(radius > 0.0, found.is_reachable([1.0, 1.0], beds[3], options) == Ok(false));
    }
}

#[test]
fn a_world_refuses_what_is_not_its_own_and_survives_damage() {
    let (mut world, chunks, bytes) = open(&ring(), &chunked(0.5, Some(10.0)));
    assert_eq!(Query::new(world.mesh()).locate([1.0, 1.0], Options::new()), Err(QueryError::NoWorld));
    assert_eq!(world.load_chunk_bytes(chunks[0], &bytes[..999]).unwrap_err().kind(), LoadErrorKind::Damaged);
    assert_eq!(NavMesh::from_bytes(&bytes[..bytes.len() - 1]).unwrap_err().kind(), LoadErrorKind::Truncated);
    assert_eq!(open(&ring(), &chunked(0.0, Some(10.0))).0.unload_chunk(chunks[0]), Err(QueryError::OtherMesh));
    assert_eq!(world.version(), 0);

    let head = world.chunks().map(|chunk| chunk.file_range().start as usize).min().unwrap();
    for seed in seeds(1000) {
        let (mut random, mut bytes) = (fastrand::Rng::with_seed(seed), bytes.clone());
        for _ in 0..random.u32(1..4) {
            let at = random.usize(24..head);
            bytes[at] = [0, 0xff, bytes[at] ^ 1, random.u8(..)][random.usize(..4)];
        }
        let checksum = crc32fast::hash(&bytes[24..head]);
        bytes[12..16].copy_from_slice(&checksum.to_le_bytes());
        _ = NavMesh::from_bytes(&bytes).map(|mesh| mesh.find_path([12.0, 2.0], [90.0, 38.0]));
        let Ok(mut world) = World::from_reader(Cursor::new(bytes)) else { continue };
        let chunks: Vec<ChunkId> = world.chunks().map(|chunk| chunk.id()).collect();
        _ = world.add_obstacle(&Obstacle::circle([20.0, 2.0], 1.0));
        chunks.iter().filter(|_| random.u32(..4) > 0).for_each(|&chunk| _ = world.load_chunk(chunk));
        let (mut query, options) = (Query::new(world.mesh()), Options::new().world(&world));
        _ = Journey::new(&mut query, [12.0, 2.0], [90.0, 38.0], options)
            .map(|mut way| way.path(&mut query, [12.0, 2.0], options).is_ok());
    }
}
