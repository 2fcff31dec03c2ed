//! The methods against each other, against navbake, and against answers worked out by hand.

use std::time::Duration;

use clap::ValueEnum;
use fastrand::Rng;
use navbake_baker::{AgentShape, Settings};
use navbake_level::{Level, Shape};
use navbake_runtime::{NavMesh, Options};

use crate::Representation::*;
use crate::Search::*;
use crate::budget::Deadline;
use crate::generate::{self, Algorithm};
use crate::graph::{self, Graph};
use crate::measure::length;
use crate::solver::{Answer, Solver};
use crate::{Finish, Heuristic, Lab, Method, Pairings, Representation, Search, Trip, Tuning};

const GRAPHS: [Representation; 8] = [Grid4, Grid8, Hexagons, Triangles, Waypoints, Visibility, Centres, Midpoints];

pub(crate) fn lab(level: Level, radius: f64, cell: Option<f64>) -> Lab {
    let mut settings = Settings::default();
    settings.agent = AgentShape::with_radius(radius).unwrap();
    let spacing = cell.map(|cell| 2.0 * cell);
    let tuning = Tuning { cell, spacing, turn_penalty: None, weight: 1.5, beam: 4, budget: Duration::MAX };
    Lab::new(level, &settings, tuning).unwrap()
}

fn never() -> Deadline {
    Deadline::after(Duration::MAX)
}

fn room(size: [f64; 2], obstacles: &[[[f64; 2]; 2]]) -> Level {
    let mut level = Level::default();
    level.walkable.push(Shape::rectangle([0.0; 2], size));
    level.obstacles.extend(obstacles.iter().map(|&[low, high]| Shape::rectangle(low, high)));
    level
}

/// Small levels of every kind. Random tiles give pinches, corners in lines, and several islands.
fn labs(seeds: u64) -> impl Iterator<Item = (Lab, Vec<Trip>)> {
    (0..seeds).map(|seed| {
        let mut rng = Rng::with_seed(seed);
        let tile = |_| [rng.u32(..10), rng.u32(..10)].map(f64::from);
        let tiles = Vec::from_iter((0..35).map(tile).map(|[x, y]| [[x, y], [x + 1.0, y + 1.0]]));
        let lab = match seed % 4 {
            0 => lab(room([10.0; 2], &tiles), 0.0, Some(1.0)),
            1 => lab(generate::scatter(3, seed), 0.0, Some(4.0)),
            2 => lab(generate::rooms(2, seed), 0.4, Some(3.0)),
            _ => lab(generate::maze(4, seed, Algorithm::Wilson), 0.0, Some(1.0)),
        };
        let trips = lab.trips(&crate::random_ends(lab.mesh(), 12, seed)).into_iter().map(Result::unwrap).collect();
        (lab, trips)
    })
}

fn answers(lab: &Lab, method: Method, trips: &[Trip]) -> Vec<Answer> {
    let mut solver = Solver::new(lab, method, never()).unwrap();
    trips.iter().map(|trip| solver.answer(trip, never(), false).unwrap()).collect()
}

/// Infinite where no path was found.
fn lengths(lab: &Lab, method: Method, trips: &[Trip]) -> Vec<f64> {
    let of = |answer: Answer| if answer.points.is_empty() { f64::INFINITY } else { length(&answer.points) };
    answers(lab, method, trips).into_iter().map(of).collect()
}

fn plain(graph: Representation, search: Search) -> Method {
    Method::new(graph, search, None, Finish::None)
}

fn trip(lab: &Lab, from: [f64; 2], to: [f64; 2]) -> [Trip; 1] {
    [lab.trips(&[[from.into(), to.into()]]).remove(0).unwrap()]
}

#[track_caller]
fn assert_at_most(lesser: &[f64], greater: &[f64], method: Method) {
    assert!(lesser.iter().zip(greater).all(|(a, b)| *a <= b + 1e-5), "{method}: {lesser:?} against {greater:?}");
}

#[track_caller]
fn assert_same(a: &[f64], b: &[f64], method: Method) {
    assert_at_most(a, b, method);
    assert_at_most(b, a, method);
}

#[test]
fn all_optimal_searches_agree_on_each_graph() {
    for (lab, trips) in labs(8) {
        for graph in GRAPHS {
            let best = lengths(&lab, plain(graph, FloydWarshall), &trips);
            let searches = [Dijkstra, DijkstraBuckets, Bidirectional, Astar, IdaStar, BellmanFord, Johnson];
            let admissible = [Heuristic::None, Heuristic::Euclidean, Heuristic::Clusters, Heuristic::Landmarks];
            let steered = admissible.map(|heuristic| Method::new(graph, Astar, Some(heuristic), Finish::None));
            let deepening = Method::new(graph, IdaStar, Some(Heuristic::Landmarks), Finish::None);
            for method in searches.map(|search| plain(graph, search)).into_iter().chain(steered).chain([deepening]) {
                assert_same(&lengths(&lab, method, &trips), &best, method);
            }
        }
    }
}

#[test]
fn the_searches_for_the_fewest_edges_agree() {
    for (lab, trips) in labs(8) {
        for graph in GRAPHS {
            let points =
                |search| Vec::from_iter(answers(&lab, plain(graph, search), &trips).iter().map(|a| a.points.len()));
            let fewest = points(Bfs);
            assert_eq!((&points(BidirectionalBfs), &points(Iddfs)), (&fewest, &fewest), "{graph:?}");
            assert!(fewest.iter().zip(points(Dijkstra)).all(|(&fewest, other)| fewest <= other), "{graph:?}");
        }
    }
}

#[test]
fn the_other_searches_keep_their_promises() {
    for (mut lab, trips) in labs(8) {
        lab.tuning.beam = u32::MAX;
        for graph in GRAPHS {
            let best = lengths(&lab, plain(graph, Dijkstra), &trips);
            for (search, factor) in [(WeightedAstar, 1.5), (Greedy, 1e9), (Dfs, 1e9), (Beam, 1e9)] {
                let (method, limits) = (plain(graph, search), Vec::from_iter(best.iter().map(|best| factor * best)));
                let found = lengths(&lab, method, &trips);
                assert_at_most(&best, &found, method);
                assert_at_most(&found, &limits, method);
            }
        }
    }
}

#[test]
fn the_visibility_graph_agrees_with_shortest() {
    for (lab, trips) in labs(200) {
        let method = plain(Visibility, Astar);
        assert_same(&lengths(&lab, method, &trips), &lengths(&lab, plain(NavbakeShortest, Astar), &trips), method);
    }
}

#[test]
fn every_pairing_gives_paths_that_can_be_walked() {
    let pairings = Pairings {
        graphs: Representation::value_variants().into(),
        searches: Search::value_variants().iter().copied().filter(|&search| search != BellmanFord).collect(),
        heuristics: vec![Heuristic::Manhattan],
        finishes: Finish::value_variants().into(),
    };
    for (lab, trips) in labs(4) {
        let (ground, trips) = (&lab.ground, &trips[..4]);
        let is_slow = |method: &Method| method.search.is_table() && method.graph.is_grid();
        for method in lab.methods(&pairings).0.into_iter().filter(|method| !is_slow(method)) {
            for (trip, Answer { points, .. }) in trips.iter().zip(answers(&lab, method, trips)) {
                let Some(last) = points.last() else { continue };
                assert_eq!([points[0], *last], trip.ends, "{method}");
                assert!(length(&points) >= trip.shortest - 1e-5, "{method}");
                // A point at a pinch is on either side of it, so a step is tried from just inside its ends.
                let inside = |a: [f64; 2], b: [f64; 2]| [0, 1].map(|axis| a[axis] + 1e-3 * (b[axis] - a[axis]));
                for [a, b] in points.windows(2).map(|step| [step[0].into(), step[1].into()]) {
                    let walk = lab.trips(&[[inside(a, b).into(), inside(b, a).into()]]).remove(0).unwrap();
                    assert!(walk.shortest <= length(&walk.ends) + 10.0 * ground.rounding(), "{method}: {a:?} to {b:?}");
                }
            }
        }
    }
}

#[test]
fn finishing_never_lengthens_a_path_and_the_funnel_is_exact_in_a_maze() {
    for (index, (lab, trips)) in labs(60).enumerate() {
        let shortest = Vec::from_iter(trips.iter().map(|trip| trip.shortest));
        for (graph, search) in [(Centres, Astar), (Centres, Dfs), (Midpoints, Astar), (Midpoints, Dfs)] {
            let rough = lengths(&lab, plain(graph, search), &trips);
            for finish in [Finish::Smooth, Finish::Funnel] {
                let method = Method::new(graph, search, None, finish);
                let finished = lengths(&lab, method, &trips);
                assert_at_most(&shortest, &finished, method);
                let is_exact = finish == Finish::Funnel && index % 4 == 3;
                assert_at_most(&finished, if is_exact { &shortest } else { &rough }, method);
            }
        }
    }
}

#[test]
fn waypoints_join_all_ends_that_see_one_and_nearly_all_do() {
    let mut blind = 0;
    for (mut lab, trips) in labs(40) {
        lab.tuning.spacing = None;
        let graph = graph::build(Waypoints, &lab.ground, [lab.cell(), lab.spacing()], never()).unwrap().unwrap();
        let is_blind = |&end| graph.entries(lab.ground.query.locate(end, Options::new()).unwrap()).is_empty();
        let failures = trips.iter().filter(|trip| trip.ends.iter().any(is_blind)).count();
        assert_eq!(lab.measure(plain(Waypoints, Astar), &trips).failures, failures);
        blind += failures;
    }
    assert!(blind <= 4, "{blind} of 480");
}

#[test]
fn each_tiling_has_its_neighbours_and_the_same_area() {
    let lab = lab(room([60.0; 2], &[]), 0.0, Some(1.0));
    for (kind, neighbours) in [(Grid4, 4), (Grid8, 8), (Hexagons, 6), (Triangles, 3)] {
        let grid: Box<dyn Graph> = graph::build(kind, &lab.ground, [1.0; 2], never()).unwrap().unwrap();
        let edges = |node| {
            let mut edges = Vec::new();
            grid.edges(node, &mut edges);
            edges
        };
        for node in 0..grid.nodes() {
            let at = grid.position(node);
            assert!(at.ground_distance([30.0; 2]) > 25.0 || edges(node).len() == neighbours, "{kind:?}");
            for edge in edges(node) {
                assert!((edge.length - at.ground_distance(grid.position(edge.to))).abs() < 1e-9, "{kind:?}");
                assert!(edges(edge.to).iter().any(|back| back.to == node), "{kind:?}");
            }
        }
        let open = (0..grid.nodes()).filter(|&node| !edges(node).is_empty()).count();
        assert!(open.abs_diff(3600) < 80, "{kind:?}: {open}");
    }
}

#[test]
fn square_grids_give_their_own_metric_with_no_wasted_work() {
    let lab = lab(room([30.0; 2], &[]), 0.0, Some(1.0));
    let trips = trip(&lab, [2.5, 3.5], [22.5, 11.5]);
    for (graph, metric, steps) in [(Grid4, 28.0, 28), (Grid8, 12.0 + 8.0 * 2_f64.sqrt(), 20)] {
        assert_same(&lengths(&lab, plain(graph, Astar), &trips), &[metric], plain(graph, Astar));
        let outcome = lab.measure(plain(graph, Astar), &trips);
        // The start, and each cell on the way.
        assert_eq!(outcome.expanded, Some(steps + 2));
        assert!((outcome.excess_percent.unwrap() - 100.0 * (metric / 464_f64.sqrt() - 1.0)).abs() < 1e-6);
        let turns = |finish| lab.measure(Method::new(graph, Astar, None, finish), &trips).turns;
        assert_eq!([turns(Finish::TurnPenalty), turns(Finish::Smooth)], [Some(1.0), Some(0.0)]);
    }
}

#[test]
fn better_steering_saves_work_and_a_turn_penalty_saves_turns() {
    let lab = lab(generate::rooms(4, 1), 0.4, Some(1.0));
    let trips = Vec::from_iter(lab.trips(&crate::random_ends(lab.mesh(), 30, 1)).into_iter().flatten());
    let work =
        |search, heuristic| lab.measure(Method::new(Grid8, search, Some(heuristic), Finish::None), &trips).expanded;
    use Heuristic::{Clusters, Euclidean, Landmarks, Octile};
    for (less, more) in [
        ((Astar, Euclidean), (Dijkstra, Euclidean)),
        ((Astar, Octile), (Astar, Euclidean)),
        ((Astar, Landmarks), (Astar, Octile)),
        ((Astar, Clusters), (Dijkstra, Euclidean)),
        ((WeightedAstar, Octile), (Astar, Octile)),
        ((Greedy, Octile), (WeightedAstar, Octile)),
        ((Beam, Octile), (Bfs, Octile)),
        ((Bidirectional, Octile), (Dijkstra, Octile)),
        ((BidirectionalBfs, Octile), (Bfs, Octile)),
    ] {
        assert!(work(less.0, less.1) < work(more.0, more.1), "{less:?} against {more:?}");
    }
    let turns = |finish| lab.measure(Method::new(Grid8, Astar, None, finish), &trips).turns;
    assert!(turns(Finish::TurnPenalty) < turns(Finish::None));
}

#[test]
fn a_gap_between_a_grids_centres_is_a_failure_for_every_search() {
    let lab = lab(room([8.0, 4.0], &[[[3.0, 0.0], [5.0, 1.8]], [[3.0, 2.2], [5.0, 4.0]]]), 0.0, Some(1.0));
    let trips = trip(&lab, [1.0, 1.0], [7.0, 1.0]);
    for (&search, &heuristic) in Search::value_variants().iter().zip(Heuristic::value_variants().iter().cycle()) {
        let failures = |graph| lab.measure(Method::new(graph, search, Some(heuristic), Finish::None), &trips).failures;
        assert_eq!([Grid8, Visibility, Midpoints].map(failures), [1, 0, 0], "{search:?}");
    }
}

#[test]
fn a_convex_room_needs_no_nodes() {
    let lab = lab(room([8.0, 4.0], &[]), 0.0, None);
    let trips = [trip(&lab, [1.0, 1.0], [7.0, 1.0]), trip(&lab, [1.0, 1.0], [1.0, 1.0])].concat();
    let pairings = Pairings {
        graphs: vec![Visibility, Centres, Midpoints],
        searches: Search::value_variants().into(),
        heuristics: Heuristic::value_variants().into(),
        finishes: vec![Finish::Smooth, Finish::Funnel],
    };
    for method in lab.methods(&pairings).0 {
        assert_same(&lengths(&lab, method, &trips), &[6.0, 0.0], method);
        assert_eq!(lab.measure(method, &trips).excess_percent, Some(0.0), "{method}");
    }
}

#[test]
fn a_method_stops_at_its_budget_in_the_middle_of_a_query() {
    let mut lab = lab(generate::scatter(30, 1), 0.0, Some(1.0));
    let (trips, method) = (trip(&lab, [-9.0; 2], [309.0; 2]), plain(Grid4, Iddfs));
    let mut solver = Solver::new(&lab, method, never()).unwrap();
    assert!(solver.answer(&trips[0], Deadline::after(Duration::from_millis(20)), false).is_err());
    drop(solver);
    lab.tuning.budget = Duration::ZERO;
    for method in [method, plain(Waypoints, Astar), plain(Visibility, Astar), plain(Centres, FloydWarshall)] {
        assert!(lab.measure(method, &trips).stopped.unwrap().ends_with("before it was built"), "{method}");
    }
}

#[test]
fn the_default_cell_is_the_levels_tile_if_it_has_one() {
    let cell = |size, corner: [f64; 2]| lab(room([size; 2], &[[corner, [size; 2]]]), 0.0, None).cell();
    assert_eq!(cell(960.0, [24.0 * 37.0, 24.0 * 31.0]), 24.0);
    assert_eq!(cell(960.0, [900.5, 800.0]), 8.0);
    assert_eq!(cell(960.0, [901.0, 800.0]), 1.0);
    let mut slanted = Level::default();
    slanted.walkable.push(Shape::polygon([[0.0, 0.0], [901.0, 100.0], [300.0, 800.0]]));
    assert_eq!(lab(slanted, 0.0, None).cell(), 4.0);
    assert_eq!(cell(10.0, [5.0, 5.0]), 1.0 / 16.0);
}

#[test]
fn the_lower_bound_allows_for_holes_and_islands() {
    let counts = |level| {
        let counts = lab(level, 0.0, None).partition();
        [counts.reflex_vertices, counts.lower_bound, counts.small_islands, counts.small_minimum]
    };
    assert_eq!(counts(room([9.0; 2], &[[[3.0; 2], [6.0; 2]]])), [4, 2, 0, 0]);
    // An L and a strip.
    assert_eq!(counts(room([9.0; 2], &[[[0.0; 2], [3.0; 2]], [[6.0, 0.0], [7.0, 9.0]]])), [1, 3, 2, 3]);
    // A pillar that touches a corner is no hole.
    assert_eq!(counts(room([9.0; 2], &[[[0.0; 2], [3.0; 2]], [[3.0; 2], [6.0; 2]]]))[..3], [3, 3, 1]);
}

#[test]
fn polygons_that_only_touch_are_not_stacked() {
    assert!(labs(12).all(|(lab, _)| !lab.ground.is_stacked()));
}

#[test]
fn the_memory_given_for_navbake_is_near_what_a_loaded_mesh_takes() {
    for level in [generate::maze(20, 1, Algorithm::Wilson), generate::rooms(5, 1), generate::scatter(8, 1)] {
        let bake = navbake_baker::bake(&level, &Settings::default()).unwrap();
        let mut mesh = None;
        let taken = allocation_counter::measure(|| mesh = Some(NavMesh::from_bytes(bake.bytes()).unwrap()));
        let given = lab(level, 0.0, None).measure(plain(NavbakeShortest, Astar), &[]).memory_bytes.unwrap();
        let ratio = given as f64 / taken.bytes_current as f64;
        assert!((0.85..1.15).contains(&ratio), "{given} against {}", taken.bytes_current);
    }
}

#[test]
fn a_baked_maze_is_one_island_with_no_holes() {
    for &algorithm in Algorithm::value_variants() {
        let lab = lab(generate::maze(7, 3, algorithm), 0.0, None);
        // Each cell has an area of 4, and each passage adds 2.
        assert_eq!(lab.ground.info.area, 49.0 * 4.0 + 48.0 * 2.0, "{algorithm:?}");
        assert_eq!([lab.partition().islands, lab.partition().small_islands], [1, 1], "{algorithm:?}");
    }
}
