//! What a level means, on random heaps of shapes.

use navbake_baker::{AgentShape, IndexBudget, Triangulator};
use navbake_level::{Figure, Level, Shape};
use navbake_runtime::{NavMesh, Options, Query};
use navbake_tests::heaps::Heap;
use navbake_tests::oracle::{HAIR, Oracle};
use navbake_tests::plane::{P, any_covers, area, between, covers, is_ground, sides, to_segment, turn};
use navbake_tests::{bake, seeds, settings};

fn plain(level: &Level, radius: f64) -> Option<NavMesh> {
    bake(level, &settings(radius, IndexBudget::Off))
}

#[test]
fn polygons_are_convex_tile_the_ground_and_name_each_other() {
    for seed in seeds(300) {
        let mut heap = Heap::new(seed);
        let level = heap.furnished_level();
        let mut settings = settings(0.0, IndexBudget::Off);
        settings.triangulator = if seed % 2 == 0 { Triangulator::Delaunay } else { Triangulator::Earcut };
        let Some(mesh) = bake(&level, &settings) else { continue };
        let (oracle, polygons) = (Oracle::new(&mesh, &[]), Vec::from_iter(mesh.polygons()));
        let zone = |index: usize| (polygons[index].area(), Vec::from_iter(polygons[index].door_names()));
        for (index, cell) in oracle.open() {
            assert!(area(&cell.ring) > 0.0);
            for (k, (a, b)) in sides(&cell.ring).enumerate() {
                assert!(cell.ring.iter().all(|&corner| turn(a, b, corner) >= 0.0));
                let Some(beyond) = cell.beyond[k] else { continue };
                let far = &oracle.cells[beyond];
                let j = sides(&far.ring).position(|edge| edge == (b, a)).unwrap();
                assert_eq!(far.beyond[j], Some(index));
                let at = |ring: &[P], k: usize| ring[k % ring.len()];
                let is_essential = turn(at(&cell.ring, k + cell.ring.len() - 1), a, at(&far.ring, j + 2)) < 0.0
                    || turn(at(&far.ring, j + far.ring.len() - 1), b, at(&cell.ring, k + 2)) < 0.0;
                assert!(is_essential || zone(index) != zone(beyond));
            }
        }
        assert_eq!(mesh.info().area, plain(&level, 0.0).unwrap().info().area);
        for _ in 0..200 {
            let at = heap.anywhere();
            let (Some(expected), holding) = (is_ground(&level, at), oracle.holding(at)) else { continue };
            let is_on_edge =
                oracle.cells.iter().flat_map(|cell| sides(&cell.ring)).any(|edge| to_segment(at, edge) < HAIR);
            if is_on_edge {
                continue;
            }
            assert_eq!(holding.len(), usize::from(expected), "{at:?}");
            if let (&[index], Some(_)) = (&holding[..], any_covers(level.shapes(), at)) {
                let latest = level.areas.iter().rfind(|area| covers(&area.shape, at) == Some(true));
                assert_eq!(zone(index).0.map(|area| area.name()), latest.map(|area| area.name.as_str()));
                let doors = level.doors.iter().filter(|door| covers(&door.shape, at) == Some(true));
                assert_eq!(zone(index).1, Vec::from_iter(doors.map(|door| door.name.as_str())));
            }
        }
    }
}

#[test]
fn the_margin_is_the_radius_to_within_a_tenth_round_walls_and_closed_doors() {
    for seed in seeds(200) {
        let mut heap = Heap::new(seed);
        let level = heap.furnished_level();
        let radius = [0.5, 0.25, 1.0, 0.05 + heap.rng.f64()][heap.rng.usize(..4)];
        let mut walled = level.clone();
        walled.obstacles.push(level.doors[0].shape.clone());
        let Some(ground) = plain(&walled, 0.0).map(|mesh| Oracle::new(&mesh, &[])) else { continue };
        let eroded = plain(&level, radius).map(|mesh| Oracle::new(&mesh, &["d0"]));
        let rim = eroded.as_ref().map_or(Vec::new(), Oracle::walls);
        for (wall, &edge) in ground.walls().into_iter().flat_map(|wall| rim.iter().map(move |edge| (wall, edge))) {
            let gap = to_segment(wall.0, edge).min(to_segment(edge.0, wall));
            assert!(gap >= radius - HAIR / 10.0, "{edge:?} is {gap} from {wall:?}");
        }
        for at in (0..100).map(|_| heap.anywhere()) {
            let room = if ground.holding(at).is_empty() { 0.0 } else { ground.to_wall(at) };
            let is_on = eroded.as_ref().is_some_and(|mesh| !mesh.holding(at).is_empty());
            assert!(if is_on { room >= radius } else { room < 1.1 * radius }, "{at:?} has room {room}");
        }
    }
}

#[test]
fn a_footprint_fits_exactly_where_the_mesh_is() {
    let footprints: [&[P]; 3] = [
        &[[-1.0, -0.25], [2.0, -0.25], [-1.0, 0.75]],
        &[[0.5, 1.0], [0.5, -1.0], [-0.5, -1.0], [-0.5, 1.0]],
        &[[1.0, 1.0], [1.7, 1.1], [1.9, 1.6], [1.2, 1.8], [0.9, 1.4]],
    ];
    for seed in seeds(150) {
        let mut heap = Heap::new(seed);
        let (level, mut settings) = (heap.level(), settings(0.0, IndexBudget::Off));
        let Some(ground) = bake(&level, &settings).map(|mesh| Oracle::new(&mesh, &[])) else { continue };
        settings.agent = AgentShape::with_footprint(footprints[heap.rng.usize(..3)]).unwrap();
        let (mesh, walls) = (bake(&level, &settings).map(|mesh| Oracle::new(&mesh, &[])), ground.walls());
        for at in (0..150).map(|_| heap.anywhere()) {
            let body: Vec<P> =
                settings.agent.footprint().iter().map(|corner| [at[0] + corner[0], at[1] + corner[1]]).collect();
            let is_clear_of = |&(a, b): &(P, P)| {
                sides(&body).any(|(u, v)| turn(u, v, a) < 0.0 && turn(u, v, b) < 0.0)
                    || body.iter().all(|&corner| turn(a, b, corner) > 0.0)
                    || body.iter().all(|&corner| turn(a, b, corner) < 0.0)
            };
            let fits = !ground.holding(body[0]).is_empty() && walls.iter().all(is_clear_of);
            let is_on = mesh.as_ref().is_some_and(|mesh| !mesh.holding(at).is_empty());
            assert!(fits == is_on || mesh.as_ref().is_some_and(|mesh| mesh.to_wall(at) < HAIR), "{at:?}");
        }
    }
}

/// Turning a level moves every contact off the lattice: tips on walls, flush bricks, exact corridors.
#[test]
fn a_level_that_is_turned_and_moved_keeps_its_islands_and_paths() {
    for seed in seeds(200).map(|seed| 3 * seed) {
        let mut heap = Heap::new(seed);
        let mut level = heap.level();
        let (radius, (sin, cos)) = ([0.0, 0.5][heap.rng.usize(..2)], (heap.rng.f64() * 6.0).sin_cos());
        let Some(unturned) = plain(&level, radius) else { continue };
        let place = |[x, y]: P| [1000.1 + x * cos - y * sin, -77.7 + x * sin + y * cos];
        for shape in level.walkable.iter_mut().chain(&mut level.obstacles) {
            *shape = Shape::polygon(Vec::from_iter(shape.figure.points().map(|p| place([p.x, p.y]))));
        }
        let turned = plain(&level, radius).unwrap();
        assert_eq!(turned.info().islands, unturned.info().islands);
        let (mut before, mut after) = (Query::new(&unturned), Query::new(&turned));
        for [from, to] in (0..20).map(|_| [heap.anywhere(), heap.anywhere()]) {
            match (before.find_cost(from, to, Options::new()), after.find_cost(place(from), place(to), Options::new()))
            {
                (Ok(expected), Ok(found)) => assert!((found - expected).abs() < 1e-3 || radius > 0.0),
                (expected, found) => assert!(expected == found || radius > 0.0),
            }
        }
    }
}

#[test]
fn a_keyhole_is_no_wall_and_a_far_obstacle_costs_no_precision() {
    let mut level = Level::default();
    let cut = [[0.0, 0.3], [3.1, 4.0]];
    let ring = [
        [0.0, 0.0],
        [9.0, 0.0],
        [9.0, 9.0],
        [0.0, 9.0],
        cut[0],
        cut[1],
        [3.1, 6.0],
        [6.0, 6.0],
        [6.0, 4.0],
        cut[1],
        cut[0],
    ];
    level.walkable.push(Shape::polygon(ring));
    level.obstacles.push(Shape::rectangle([8.999, -1e14], [1e14, 1e14]));
    let baked = navbake_baker::bake(&level, &settings(0.0, IndexBudget::Auto)).unwrap();
    let mesh = NavMesh::from_bytes(baked.bytes()).unwrap();
    assert_eq!(baked.warnings(), []);
    assert!((mesh.info().area - (8.999 * 9.0 - 5.8)).abs() < 1e-5);
    assert_eq!(mesh.find_path([1.0, 3.0], [2.0, 1.0]).unwrap().points().len(), 2);
}

#[test]
fn a_bent_line_has_flat_ends_and_round_joins() {
    let mut level = Level::default();
    level.walkable.push(Shape::line([[0.0, 0.0], [10.0, 1.0], [3.0, 6.0], [3.0, 12.0]], 2.0));
    let Figure::Line { points, .. } = &level.walkable[0].figure else { panic!() };
    let middle: Vec<P> = points.iter().map(|p| [p.x, p.y]).collect();
    let oracle = Oracle::new(&plain(&level, 0.0).unwrap(), &[]);
    let mut heap = Heap::new(0);
    for at in (0..5000).map(|_| heap.anywhere()).filter(|at| at[0] > 0.2 && at[1] < 12.0) {
        let off = middle.windows(2).map(|ends| to_segment(at, (ends[0], ends[1]))).fold(9.0, f64::min);
        assert!(if oracle.holding(at).is_empty() { off > 1.0 } else { off < 1.1 }, "{at:?}");
    }
    assert!(oracle.holding(between(middle[2], middle[3], 1.01)).is_empty());
}

#[test]
fn a_sloping_floor_gives_true_heights() {
    let mut level = Level::default();
    level.walkable.push(Shape::polygon([[0.0, 0.0, 1.0], [10.0, 0.0, 6.0], [10.0, 8.0, 6.0], [0.0, 8.0, 1.0]]));
    level.obstacles.push(Shape::rectangle([4.0, -1.0], [6.0, 5.0]));
    let path = plain(&level, 0.0).unwrap().find_path([1.0, 1.0], [9.0, 1.0]).unwrap();
    assert_eq!(Vec::from_iter(path.points().iter().map(|point| point.z)), [1.5, 3.0, 4.0, 5.5]);
}
