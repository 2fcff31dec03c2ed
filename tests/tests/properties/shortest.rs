//! The index, the online search, A* and a naive visibility graph, on the same queries.

use navbake_baker::IndexBudget;
use navbake_lab::generate;
use navbake_level::{Level, Shape};
use navbake_runtime::{IndexKind, Mode, NavMesh, Options, Query, QueryError, Rng};
use navbake_tests::plane::{P, distance};
use navbake_tests::{bake, settings};

use crate::scene::{assert_close, scenes};

#[test]
fn index_online_search_and_visibility_graph_agree() {
    let mut lean_meshes = 0;
    for mut scene in scenes(120, false).chain(scenes(120, true)) {
        let lean = IndexBudget::Bytes(32 * scene.mesh.info().vertices as u64);
        let meshes = [IndexBudget::Unlimited, lean, IndexBudget::Off]
            .map(|index| bake(&scene.level, &settings(scene.radius, index)).unwrap());
        let [full, lean, none] = meshes.each_ref().map(|mesh| mesh.info().index);
        assert_eq!([full, none], [IndexKind::Full, IndexKind::None]);
        // Landmarks are left out where they do not pay.
        lean_meshes += usize::from(lean == IndexKind::Lean);
        let ends = scene.ends(24);
        for &start in ends.iter().take(2) {
            let lengths = scene.oracle.walks(start, &ends);
            for mesh in &meshes {
                let mut doors = navbake_runtime::Doors::new(mesh);
                let closed =
                    mesh.door_names().filter(|name| scene.doors.is_closed(scene.mesh.door(name).unwrap()).unwrap());
                closed.for_each(|name| doors.close(mesh.door(name).unwrap()).unwrap());
                let (mut query, options) = (Query::new(mesh), Options::new().doors(&doors).mode(Mode::Shortest));
                for ((&goal, &length), reversed) in ends.iter().zip(&lengths).zip([false, true].into_iter().cycle()) {
                    let [from, to] = if reversed { [goal.1, start.1] } else { [start.1, goal.1] };
                    assert_eq!(query.is_reachable(from, to, options), Ok(length.is_finite()));
                    assert_close(query.find_cost(from, to, options).unwrap_or(f64::INFINITY), length);
                    match query.find_path(from, to, options) {
                        Ok(path) => {
                            assert_close(path.length(), length);
                            assert_eq!(
                                [path.points()[0], path.points()[path.points().len() - 1]].map(P::from),
                                [from, to]
                            );
                            scene.oracle.follow(path);
                        }
                        Err(error) => assert_eq!((error, length), (QueryError::Unreachable, f64::INFINITY)),
                    }
                }
            }
        }
    }
    assert!(lean_meshes > 0);
}

#[test]
fn a_star_stays_on_the_mesh_and_every_mode_lists_its_corridor() {
    for mut scene in scenes(200, false) {
        let (ends, mut query) = (scene.ends(16), Query::new(&scene.mesh));
        for (start, goal) in ends.iter().flat_map(|start| ends.iter().map(move |goal| (start, goal))) {
            let shortest = query.find_cost(start.1, goal.1, Options::new());
            for mode in [Mode::AStar, Mode::Auto] {
                let found = query.find_path(start.1, goal.1, Options::new().mode(mode).polygons(true));
                assert_eq!(found.as_ref().err(), shortest.as_ref().err());
                let (Ok(path), Ok(shortest)) = (found, &shortest) else { continue };
                assert_close(scene.oracle.follow(path), path.cost());
                assert!(
                    (shortest - 1e-5..=1e-5 + shortest * if mode == Mode::AStar { 1.5 } else { 1.0 })
                        .contains(&path.length()),
                    "{} {shortest}",
                    path.length()
                );
                let corridor: Vec<usize> = path.polygons().iter().map(|id| id.index()).collect();
                assert_eq!([corridor[0], corridor[corridor.len() - 1]], [start.0, goal.0]);
                assert!(corridor.windows(2).all(|pair| scene.oracle.cells[pair[0]].beyond.contains(&Some(pair[1]))));
            }
        }
    }
}

/// The maze has more vertices than 16 bits can number, and paths of thousands of corners.
#[test]
fn index_and_online_search_agree_on_large_levels_from_many_threads() {
    for (level, radius) in [
        (generate::rooms(12, 1), 0.4),
        (generate::scatter(16, 1), 0.0),
        (generate::maze(190, 1, generate::Algorithm::Backtracker), 0.4),
    ] {
        let [full, none] =
            [IndexBudget::Unlimited, IndexBudget::Off].map(|index| bake(&level, &settings(radius, index)).unwrap());
        assert!(full.info().vertices > 65_535 || level.walkable.len() < 10_000);
        let (query, mut rng) = (Query::new(&full), Rng::new(1));
        let count = 1_000_000 / full.info().vertices.max(1000);
        let trips: Vec<_> = (0..count)
            .map(|_| [0, 1].map(|_| query.random_point(&mut rng, Options::new()).unwrap().position()))
            .collect();
        let lengths = |mesh: &NavMesh| {
            mesh.batch(&trips, 3, |query, &[from, to]| {
                query.find_path(from, to, Options::new()).map(|path| path.length())
            })
        };
        for (found, expected) in lengths(&full).into_iter().zip(lengths(&none)) {
            assert_eq!(found.is_ok(), expected.is_ok());
            assert!((found.unwrap_or(1.0) / expected.unwrap_or(1.0) - 1.0).abs() < 1e-6);
        }
    }
}

#[test]
fn an_end_within_the_margin_moves_to_the_nearest_point_and_a_farther_one_is_off_the_mesh() {
    for mut scene in scenes(100, true) {
        let query = Query::new(&scene.mesh);
        let mut last = scene.mesh.polygons().next().unwrap().id();
        for _ in 0..40 {
            let at = scene.heap.anywhere();
            let (gap, options) = (scene.oracle.to_ground(at), scene.options());
            let Ok(nearest) = query.nearest_point(at, options) else { continue };
            assert!((distance(nearest.position().into(), at) - gap).abs() < 1e-3);
            assert!(scene.oracle.to_ground(nearest.position().into()) < 1e-5);
            let expected =
                if gap <= 1.5 * scene.radius { Ok(nearest.position()) } else { Err(QueryError::StartOffMesh) };
            if gap == 0.0 || (gap - 1.5 * scene.radius).abs() > 1e-4 {
                assert_eq!(query.locate(at, options).map(|found| found.position()), expected);
                assert_eq!(query.locate_from(last, at, options).map(|found| found.position()), expected);
            }
            last = nearest.polygon();
        }
    }
}

#[test]
fn an_index_keeps_to_its_budget_and_says_when_it_is_lean() {
    let level = generate::scatter(8, 1);
    let needed = bake(&level, &settings(0.0, IndexBudget::Unlimited)).unwrap().info().index_bytes;
    for (budget, kind) in [(needed * 11 / 10, IndexKind::Full), (needed - 1, IndexKind::Lean), (100, IndexKind::None)] {
        let baked = navbake_baker::bake(&level, &settings(0.0, IndexBudget::Bytes(budget))).unwrap();
        let info = NavMesh::from_bytes(baked.bytes()).unwrap().info();
        assert!(info.index == kind && info.index_bytes <= budget, "{info:?}");
        assert_eq!(
            baked.warnings().iter().any(|warning| warning.message().contains("budget")),
            kind != IndexKind::Full
        );
    }
}

/// Each end sees the far corner of the wall between them first, so joining their labels would double back.
#[test]
fn ends_in_line_with_a_wall_between_two_doorways_see_each_other() {
    let mut level = Level::default();
    level.walkable.push(Shape::rectangle([0.0, -6.0], [6.0, 0.0]));
    level.walkable.push(Shape::polygon([[1.0, 0.0], [5.0, 0.0], [7.0, 4.0], [-1.0, 4.0]]));
    level.obstacles.push(Shape::polygon([[2.0, 0.0], [3.0, 0.0], [2.5, 1.0]]));
    let mesh = bake(&level, &settings(0.0, IndexBudget::Auto)).unwrap();
    for (from, to) in (0..=12).flat_map(|from| (0..=12).map(move |to| (f64::from(from) / 2.0, f64::from(to) / 2.0))) {
        assert_eq!(mesh.find_path([from, 0.0], [to, 0.0]).unwrap().length(), (to - from).abs());
    }
}

/// Every corner of the comb sees across one polygon with thousands of neighbours, so indexing it is quadratic.
#[test]
fn a_level_too_open_to_index_bakes_without_and_answers_exactly() {
    let mut level = Level::default();
    level.walkable.push(Shape::rectangle([0.0, 0.0], [6000.0, 2.0]));
    level.walkable.extend((0..3000).map(|k| Shape::rectangle([f64::from(2 * k), 2.0], [f64::from(2 * k + 1), 7.0])));
    let baked = navbake_baker::bake(&level, &settings(0.0, IndexBudget::Bytes(1 << 20))).unwrap();
    assert!(baked.warnings()[0].message().contains("has none"));
    let path = NavMesh::from_bytes(baked.bytes()).unwrap().find_path([1.0, 7.0], [5998.0, 6.0]).unwrap();
    assert_eq!(path.length(), 5.0 + 5997.0 + 4.0);
}
