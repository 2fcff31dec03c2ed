//! The index for doors, areas and links: against a dense graph, and against itself while its weights are not ready.

use fastrand::Rng;
use navbake_baker::IndexBudget;
use navbake_lab::{generate, random_ends};
use navbake_level::{Area, Door, Level, Link, Shape};
use navbake_runtime::{Doors, Filter, IndexKind, Mode, NavMesh, Obstacle, Options, Position, Query, World};
use navbake_tests::heaps::Heap;
use navbake_tests::oracle::{HAIR, Oracle};
use navbake_tests::plane::P;
use navbake_tests::{bake, seeds, settings};

use crate::scene::scenes;

const AREAS: [&str; 3] = ["a0", "a1", "a2"];

/// Random closed doors, costs, forbidden areas and forbidden links, with the oracle that heeds them.
fn rules(mesh: &NavMesh, rng: &mut Rng) -> (Doors, Filter, Oracle) {
    let (mut doors, mut filter) = (Doors::new(mesh), Filter::new(mesh));
    let closed = Vec::from_iter(mesh.door_names().filter(|_| rng.bool()));
    closed.iter().for_each(|name| doors.close(mesh.door(name).unwrap()).unwrap());
    let areas = AREAS.into_iter().filter(|&name| mesh.areas().any(|area| area.name() == name));
    let weights =
        Vec::from_iter(areas.map(|name| (name, [1.0, 1.0, 1.1, 1.5, 2.5, 6.0, 30.0, f64::INFINITY][rng.usize(..8)])));
    for &(name, weight) in &weights {
        if weight.is_finite() { filter.set_area_cost(name, weight) } else { filter.forbid_area(name) }.unwrap();
    }
    let mut oracle = Oracle::new(mesh, &closed);
    oracle.reweigh(mesh, &weights);
    let mut ways = std::mem::take(&mut oracle.links).into_iter();
    for link in mesh.links() {
        let own = Vec::from_iter(ways.by_ref().take(if link.is_one_way() { 1 } else { 2 }));
        match rng.u32(..4) {
            0 => drop(filter.forbid_link(link.name()).unwrap()),
            _ => oracle.links.extend(own),
        }
    }
    (doors, filter, oracle)
}

/// A heap with up to a dozen links. Their ends are off the heap's grid, where the oracle could not tell which polygon
/// holds them.
fn linked_heap(heap: &mut Heap, has_areas: bool) -> Level {
    let mut level = heap.furnished_level();
    level.areas.retain(|_| has_areas);
    level.links.clear();
    for index in 0..heap.rng.u32(..12) {
        let from = heap.anywhere();
        let mut link = Link::new(format!("l{index}"), from, from.map(|value| value + 8.0 * heap.rng.f64() - 4.0));
        (link.one_way, link.cost) = (heap.rng.bool(), (heap.rng.u32(..4) == 0).then(|| f64::from(heap.rng.u32(..8))));
        level.links.push(link);
    }
    level
}

/// Points of open ground, each with its polygon.
fn ends(mesh: &NavMesh, oracle: &Oracle, heap: &mut Heap, options: Options) -> Vec<(usize, P)> {
    let (query, points) = (Query::new(mesh), Vec::from_iter((0..40).map(|_| heap.end())));
    let open = points.into_iter().filter(|&at| !oracle.holding(at).is_empty()).take(12);
    open.map(|at| (query.locate(at, options).unwrap().polygon().index(), at)).collect()
}

#[test]
fn paths_are_within_three_percent_of_a_dense_graphs_under_any_costs_doors_and_links() {
    let (mut excess, mut count) = (0.0, 0);
    for seed in seeds(120) {
        let mut heap = Heap::new(seed);
        let Some(mesh) = bake(&linked_heap(&mut heap, seed % 4 > 0), &settings(0.0, IndexBudget::Unlimited)) else {
            continue;
        };
        assert!(mesh.info().weights_bytes > 0);
        let (all_open, mut query) = (Oracle::new(&mesh, &[]), Query::new(&mesh));
        if all_open.links.iter().any(|link| all_open.holding(link.0).len() != 1 || all_open.holding(link.1).len() != 1)
        {
            continue;
        }
        for _ in 0..2 {
            let (doors, filter, oracle) = rules(&mesh, &mut heap.rng);
            let options = Options::new().doors(&doors).filter(&filter);
            mesh.prepare(options).unwrap();
            let ends = ends(&mesh, &oracle, &mut heap, options);
            let Some(&start) = ends.first() else { continue };
            for (goal, best) in ends.iter().zip(oracle.costs(start, &ends)) {
                let found = query.find_path(start.1, goal.1, options);
                assert_eq!(found.is_ok(), best.is_finite(), "seed {seed}: {start:?} to {goal:?}");
                let Ok(path) = found else { continue };
                // With no areas the index is exact, and the dense graph is never below that.
                let allowed = if mesh.areas().len() == 0 { 1.0 } else { 1.03 };
                assert!(
                    path.cost() <= (best + 1e-4) * allowed,
                    "seed {seed}: {} for {best}: {:?}",
                    path.cost(),
                    path.points()
                );
                assert!(
                    (oracle.follow(path) - path.cost()).abs() <= 1e-3 * (1.0 + best),
                    "seed {seed}: {:?}",
                    path.points()
                );
                (excess, count) = (excess + (path.cost() / best - 1.0).max(0.0), count + 1);
            }
        }
    }
    assert!(count > 0 && excess / f64::from(count) < 0.005, "{excess} over {count} paths");
}

#[test]
fn the_shortest_walk_stays_exact_with_doors_closed() {
    for seed in seeds(150) {
        let mut heap = Heap::new(seed);
        let Some(mesh) =
            bake(&linked_heap(&mut heap, false), &settings([0.0, 0.25][seed as usize % 2], IndexBudget::Unlimited))
        else {
            continue;
        };
        let ((doors, _, oracle), mut query) = (rules(&mesh, &mut heap.rng), Query::new(&mesh));
        let options = Options::new().doors(&doors).mode(Mode::Shortest);
        let ends = ends(&mesh, &oracle, &mut heap, options);
        for &start in ends.iter().take(2) {
            for (goal, best) in ends.iter().zip(oracle.walks(start, &ends)) {
                let found = query.find_path(start.1, goal.1, options).map_or(f64::INFINITY, |path| oracle.follow(path));
                assert!(
                    found == best || (found - best).abs() <= HAIR,
                    "seed {seed}: {found} for {best}, {start:?} to {goal:?}"
                );
            }
        }
    }
}

/// A level on whole numbers, where ways tie often, and large enough that its weights take several slices of work.
fn town(seed: u64) -> NavMesh {
    let (mut level, mut rng) = (generate::rooms(12, seed), Rng::with_seed(seed));
    let bare = bake(&level, &settings(0.0, IndexBudget::Off)).unwrap();
    for (index, [place, other]) in random_ends(&bare, 60, seed).into_iter().enumerate() {
        let [x, y] = [place.x.round(), place.y.round()];
        let square = |half: f64| Shape::rectangle([x - half, y - half], [x + half, y + half]);
        match index % 3 {
            0 if seed.is_multiple_of(2) => level.areas.push(Area::new(AREAS[rng.usize(..3)], 2.0, square(6.0))),
            1 => level.doors.push(Door::new(format!("d{index}"), square(2.0))),
            _ => {
                let mut link = Link::new(format!("l{index}"), [x, y], [other.x.round(), other.y.round()]);
                link.one_way = seed.is_multiple_of(3) && rng.bool();
                level.links.push(link);
            }
        }
    }
    bake(&level, &settings(0.0, IndexBudget::Unlimited)).unwrap()
}

fn answers(mesh: &NavMesh, trips: &[[Position; 2]], options: Options) -> Vec<Option<Vec<Position>>> {
    let mut query = Query::new(mesh);
    trips.iter().map(|&[from, to]| query.find_path(from, to, options).ok().map(|path| path.points().to_vec())).collect()
}

#[test]
fn answers_are_the_same_bits_however_far_the_weights_have_come() {
    let heaps = scenes(60, true).map(|scene| scene.mesh).filter(|mesh| mesh.info().weights_bytes > 0);
    for (seed, mesh) in (0..).zip(seeds(4).map(town).chain(heaps)) {
        let mut rng = Rng::with_seed(seed);
        let on_grid = |at: Position| Position::new((2.0 * at.x).round() / 2.0, (2.0 * at.y).round() / 2.0, 0.0);
        let trips = Vec::from_iter(random_ends(&mesh, 40, seed).into_iter().map(|trip| trip.map(on_grid)));
        let (mut doors, filter, _) = rules(&mesh, &mut rng);
        let mut states = Vec::new();
        for name in mesh.door_names().take(4) {
            let door = mesh.door(name).unwrap();
            doors.set_closed(door, !doors.is_closed(door).unwrap()).unwrap();
            states.push(doors.clone());
        }
        let all = |ask: &dyn Fn(Options) -> Vec<_>| {
            Vec::from_iter(states.iter().map(|doors| ask(Options::new().doors(doors).filter(&filter))))
        };
        mesh.set_weights_capacity(0);
        let searched = all(&|options| answers(&mesh, &trips, options));
        // Each state's weights are now worked out from the one's before, in slices, between the queries.
        mesh.set_weights_capacity(2);
        assert!(searched == all(&|options| answers(&mesh, &trips, options)), "mesh {seed}");
        let racing = |options: Options| {
            mesh.set_weights_capacity(0);
            mesh.set_weights_capacity(1);
            std::thread::scope(|scope| {
                scope.spawn(|| mesh.prepare(options).unwrap());
                answers(&mesh, &trips, options)
            })
        };
        assert!(searched == all(&racing), "mesh {seed}");
    }
}

#[test]
fn queries_alone_bring_the_weights_up_to_date_a_slice_at_a_time() {
    let mesh = town(0);
    let (mut query, mut filter, [from, to]) = (Query::new(&mesh), Filter::new(&mesh), random_ends(&mesh, 1, 1)[0]);
    for cost in [3.0, 4.0] {
        let options = Options::new().filter(filter.set_area_cost("a0", cost).unwrap());
        let queries =
            (0..100).position(|_| mesh.is_prepared(options).unwrap() || query.find_path(from, to, options).is_err());
        assert!(queries > Some(1) && mesh.is_prepared(options).unwrap(), "{queries:?}");
    }
}

#[test]
fn no_more_weights_are_kept_than_there_is_room_for_and_busy_filters_do_not_push_each_other_out() {
    let mesh = town(0);
    let (mut query, [from, to]) = (Query::new(&mesh), random_ends(&mesh, 1, 1)[0]);
    let filters = [2.5, 3.0, 3.5, 4.0, 4.5].map(|cost| Filter::new(&mesh).set_area_cost("a0", cost).unwrap().clone());
    let ready = || filters.each_ref().map(|filter| mesh.is_prepared(Options::new().filter(filter)).unwrap());
    mesh.set_weights_capacity(3);
    for filter in filters.iter().cycle().take(1500) {
        query.find_path(from, to, Options::new().filter(filter)).unwrap();
    }
    assert_eq!(ready(), [true, true, true, false, false]);
    // Once the others have lain idle for long enough, one makes room.
    for _ in 0..400 {
        query.find_path(from, to, Options::new().filter(&filters[4])).unwrap();
    }
    assert!(ready()[4] && ready().iter().filter(|&&is_ready| is_ready).count() == 3);
}

#[test]
fn among_obstacles_a_mended_path_is_walkable_and_within_three_percent() {
    for seed in seeds(6) {
        let mesh = if seed.is_multiple_of(2) {
            bake(&generate::rooms(12, seed), &settings(0.25, IndexBudget::Unlimited)).unwrap()
        } else {
            town(seed)
        };
        let (mut world, mut query, mut filter) = (World::new(&mesh), Query::new(&mesh), Filter::new(&mesh));
        mesh.links().for_each(|link| drop(filter.forbid_link(link.name())));
        for (number, [at, _]) in random_ends(&mesh, 150, seed + 1).into_iter().enumerate() {
            world.add_obstacle(&Obstacle::oriented_box(at, [1.5, 0.7], number as f64)).unwrap();
        }
        let (oracle, options) =
            (Oracle::of(&mesh, world.polygons(), &[]), Options::new().world(&world).filter(&filter));
        for [from, to] in random_ends(&mesh, 60, seed) {
            let exact = query.find_cost(from, to, options.mode(Mode::Shortest));
            let found = query.find_path(from, to, options);
            assert_eq!(found.as_ref().err(), exact.as_ref().err());
            let (Ok(path), Ok(exact)) = (found, exact) else { continue };
            assert!(
                (exact - 1e-3..=1.03 * exact + 1e-3).contains(&path.cost()),
                "seed {seed}: {} for {exact}",
                path.cost()
            );
            assert!((oracle.follow(path) - path.cost()).abs() < 1e-3);
        }
    }
}

#[test]
fn a_step_along_a_border_pays_the_lower_cost() {
    let mut level = Level::default();
    level.walkable.push(Shape::rectangle([0.0; 2], [20.0; 2]));
    level.areas.push(Area::new("mud", 5.0, Shape::rectangle([4.0; 2], [16.0; 2])));
    for index in [IndexBudget::Off, IndexBudget::Unlimited] {
        let mesh = bake(&level, &settings(0.0, index)).unwrap();
        let mut query = Query::new(&mesh);
        let sides = [
            [[6.0, 4.0], [14.0, 4.0]],
            [[16.0, 2.0], [16.0, 10.0]],
            [[16.0, 16.0], [8.0, 16.0]],
            [[4.0, 13.0], [4.0, 5.0]],
        ];
        for ([a, b], mode) in sides.into_iter().flat_map(|side| [Mode::Auto, Mode::AStar].map(|mode| (side, mode))) {
            for (from, to) in [(a, b), (b, a)] {
                let cost = query.find_cost(from, to, Options::new().mode(mode)).unwrap();
                assert!((cost - 8.0).abs() < 1e-4, "{mode:?}: {cost} from {from:?} to {to:?}");
            }
        }
    }
}

#[test]
fn open_ground_gets_no_index_that_would_slow_it_and_no_warning() {
    let (mut meadow, mut rng) = (Level::default(), Rng::with_seed(1));
    meadow.walkable.push(Shape::rectangle([0.0; 2], [300.0; 2]));
    meadow.obstacles.extend((0..60).map(|_| Shape::circle([300.0 * rng.f64(), 300.0 * rng.f64()], 0.5)));
    for (level, is_indexed) in [(meadow, false), (generate::rooms(12, 1), true)] {
        let baked = navbake_baker::bake(&level, &settings(0.4, IndexBudget::Auto)).unwrap();
        assert!(baked.warnings().iter().all(|warning| !warning.to_string().contains("index")));
        assert_eq!(NavMesh::from_bytes(baked.bytes()).unwrap().info().index == IndexKind::Full, is_indexed);
    }
}
