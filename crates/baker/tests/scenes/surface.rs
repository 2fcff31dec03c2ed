//! Where the agent can stand.

use std::f64::consts::TAU;

use navbake_level::{Figure, Level, Point, ReadOptions, Shape, UpAxis};
use navbake_runtime::{NavMesh, Position};
use navbake_scene::{Method, Walker};

use crate::blocks::{Block, bake, built, has_ground, points, quad, scene, seeds, settings, turn};

const GROUND: Block = Block { middle: [0.0; 2], half: [6.0; 2], angle: 0.0, heights: [-0.5, 0.0] };

/// The greatest difference in height between two polygons at a corner of their portal, and where.
fn greatest_step(mesh: &NavMesh) -> (f64, Position) {
    let mut heights = vec![Vec::new(); mesh.vertices().len()];
    let mut greatest = (0.0, Position::default());
    for polygon in mesh.polygons() {
        for (vertex, at) in polygon.vertex_indexes().zip(polygon.vertices()) {
            for &(other, z) in &heights[vertex] {
                let rise = f64::abs(at.z - z);
                if polygon.neighbours().any(|own| own == Some(other)) && rise > greatest.0 {
                    greatest = (rise, at);
                }
            }
            heights[vertex].push((polygon.id(), at.z));
        }
    }
    greatest
}

#[test]
fn the_mesh_keeps_clear_of_what_blocks_and_holds_all_other_ground() {
    let (radius, cell) = (0.4, 0.125);
    for mut rng in seeds(12) {
        let mut blocks = vec![GROUND];
        for _ in 0..10 {
            // A kerb, a crate, a wall, a low beam, or a gallery.
            let heights = [[0.0, 0.25], [0.0, 1.0], [0.0, 1.7], [1.2, 1.7], [4.0, 4.2]][rng.usize(..5)];
            let half = [0.2 + 2.0 * rng.f64(), [0.0, 0.02, 1.5][rng.usize(..3)] * rng.f64()];
            let angle = if rng.bool() { 0.0 } else { TAU * rng.f64() };
            blocks.push(Block { middle: [0, 1].map(|_| 9.0 * rng.f64() - 4.5), half, angle, heights });
        }
        let mesh = bake(&built(&blocks), &settings(radius, cell));
        let room = |at: Position| {
            let blocking = blocks.iter().filter(|block| block.heights[1] > at.z + 0.3 && block.heights[0] < at.z + 1.8);
            blocking.map(|block| block.distance(at)).fold(f64::INFINITY, f64::min)
        };
        for at in points(&mesh) {
            assert!(room(at) > radius - 0.75 * cell, "{at:?} is {} from a wall", room(at));
            let holds = |block: &Block| (block.heights[1] - at.z).abs() < 1e-6 && block.distance(at) < cell;
            assert!(blocks.iter().any(holds), "{at:?} is on no top");
        }
        for _ in 0..300 {
            let at = Position::new(12.0 * rng.f64() - 6.0, 12.0 * rng.f64() - 6.0, 0.0);
            let is_free = room(at).min(-GROUND.distance(at)) > 1.1 * radius + 1.5 * cell;
            assert!(!is_free || has_ground(&mesh, at, 0.26), "{at:?} is off the mesh");
        }
    }
}

fn heap(rng: &mut fastrand::Rng) -> Level {
    let mut triangles = GROUND.triangles();
    for _ in 0..25 {
        let mut size = |most: f64| most * rng.f64();
        let block =
            Block { middle: [0.0; 2], half: [size(3.0), size(1.5)], angle: size(TAU), heights: [0.0, size(0.6)] };
        let (tilt, shift) = (size(1.0) * size(1.0), [size(9.0) - 4.5, size(9.0) - 4.5, size(2.5) * size(2.5)]);
        let place = |p: Point| {
            let [x, z] = turn([p.x, p.z], tilt);
            Point::from([x + shift[0], p.y + shift[1], z + shift[2]])
        };
        triangles.extend(block.triangles().into_iter().map(|corners| corners.map(place)));
    }
    scene(triangles)
}

/// How far a point lies inside a shape. Negative outside.
fn depth(shape: &Shape, [x, y]: [f64; 2]) -> f64 {
    let Figure::Polygon { outline, holes } = &shape.figure else { panic!("a facet is a polygon") };
    let (mut nearest, mut sign) = (f64::INFINITY, -1.0);
    for (a, b) in [outline].into_iter().chain(holes).flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1))) {
        let [u, v] = [b.x - a.x, b.y - a.y];
        let share = (((x - a.x) * u + (y - a.y) * v) / (u * u + v * v)).clamp(0.0, 1.0);
        nearest = nearest.min((a.x + share * u - x).hypot(a.y + share * v - y));
        if (a.y > y) != (b.y > y) && a.x + (y - a.y) / v * u > x {
            sign = -sign;
        }
    }
    sign * nearest
}

#[test]
fn no_facet_of_a_heap_lies_in_another_on_its_floor() {
    // These two heaps have a slit of one cell whose sides cross over.
    let mut options = ReadOptions::default();
    options.up = UpAxis::Z;
    let file = |name| format!("{}/../../tests/fixtures/heap-with-{name}.obj", env!("CARGO_MANIFEST_DIR"));
    let with_slits = ["a-slit", "another-slit"].map(|name| navbake_level::read(file(name), &options).unwrap());
    for level in seeds(10).map(|mut rng| heap(&mut rng)).chain(with_slits) {
        let cell = 0.2;
        let walker = Walker { radius: 0.0, height: 1.8, step: 0.3, slope: 45.0 };
        let facets = navbake_scene::floors(&level, &walker, Method::Grid(Some(cell))).unwrap().level.walkable;
        for facet in &facets {
            for other in facets.iter().filter(|other| other.floor == facet.floor) {
                let inside = facet.figure.points().find(|at| depth(other, [at.x, at.y]) > 0.05 * cell);
                assert_eq!(inside, None);
            }
        }
    }
}

#[test]
fn no_heap_of_tilted_boxes_joins_ground_across_a_cliff() {
    for mut rng in seeds(16) {
        let level = heap(&mut rng);
        let (radius, cell) = ([0.0, 0.2][rng.usize(..2)], [0.125, 0.2][rng.usize(..2)]);
        let (rise, at) = greatest_step(&bake(&level, &settings(radius, cell)));
        // A foothold that is narrower than a cell makes one step of two.
        assert!(rise < 0.601 + 3.0 * cell, "a step of {rise} at {at:?}");
    }
}

#[test]
fn a_doorway_is_as_wide_as_it_was_built_at_any_angle() {
    for mut rng in seeds(8) {
        let angle = TAU * rng.f64();
        let joins = |gap: f64| {
            let walls = [[-7.0, -gap / 2.0], [gap / 2.0, 7.0]].map(|span| Block::new(span, [0.0, 0.3], [0.0, 3.0]));
            let mesh = bake(&built(&[GROUND, walls[0], walls[1]].map(|own| own.turned(angle))), &settings(0.4, 0.125));
            mesh.find_path(turn([0.0, -3.0], angle), turn([0.0, 3.0], angle)).is_ok()
        };
        assert!(joins(0.89) && !joins(0.78), "{angle}");
    }
}

#[test]
fn a_round_wall_of_no_thickness_holds_an_agent_of_no_size() {
    for mut rng in seeds(8) {
        let (sides, reach, start) = (rng.u32(4..60), 1.5 + 3.0 * rng.f64(), rng.f64());
        let corner = |k: u32| turn([reach, 0.0], start + TAU * f64::from(k % sides) / f64::from(sides));
        let wall = (0..sides).map(|k| [corner(k), corner(k + 1)]);
        let wall = wall.flat_map(|[[a, b], [c, d]]| quad([[a, b, 0.0], [c, d, 0.0], [c, d, 3.0], [a, b, 3.0]]));
        let mesh = bake(&scene(wall.chain(GROUND.triangles())), &settings(0.0, 0.125));
        assert!(has_ground(&mesh, [0.0, 0.0], 0.0) && mesh.find_path([0.0, 0.0], [5.5, 5.5]).is_err());
    }
}

#[test]
fn steps_slopes_and_ceilings_count_up_to_their_very_limits() {
    let reaches = |triangles: Vec<[Point; 3]>, z: f64| {
        let mesh = bake(&scene(GROUND.triangles().into_iter().chain(triangles)), &settings(0.3, 0.1));
        has_ground(&mesh, [4.0, 0.0, z], 1e-6) && mesh.find_path([-4.0, 0.0, 0.0], [4.0, 0.0, z]).is_ok()
    };
    let step = |z: f64| reaches(Block::new([1.03, 6.0], [-6.0, 6.0], [0.0, z]).triangles(), z);
    assert!(step(0.3) && !step(0.31));
    let beam = |z: f64| reaches(Block::new([0.0, 1.0], [-7.0, 7.0], [z, 2.0]).triangles(), 0.0);
    assert!(beam(1.8) && !beam(1.79));
    let ramp = |z: f64| {
        let slope = quad([[0.0, -2.0, 0.0], [2.0, -2.0, z], [2.0, 2.0, z], [0.0, 2.0, 0.0]]);
        reaches([&slope[..], &Block::new([2.0, 6.0], [-2.0, 2.0], [z - 0.1, z]).triangles()].concat(), z)
    };
    assert!(ramp(2.0) && !ramp(2.1));
}

#[test]
fn a_spiral_is_walked_turn_by_turn() {
    // As a ramp and as stairs. Each turn starts exactly over the start of the last.
    for is_smooth in [true, false] {
        let corner = |k: u32, reach: f64, level: u32| {
            let [x, y] = turn([reach, 0.0], TAU * f64::from(k % 16) / 16.0);
            [x, y, 0.2 * f64::from(if is_smooth { k } else { level })]
        };
        let treads = (0..56)
            .flat_map(|k| quad([corner(k, 1.0, k), corner(k, 3.0, k), corner(k + 1, 3.0, k), corner(k + 1, 1.0, k)]));
        for faces in [false, true] {
            let mut settings = settings(0.3, 0.1);
            settings.faces = faces;
            let mesh = bake(&scene(treads.clone()), &settings);
            let path = mesh.find_path(corner(2, 2.0, 2), corner(50, 2.0, 50)).unwrap();
            assert!(path.length() > 3.0 * TAU * 1.25 && mesh.info().islands == 1, "{}", path.length());
            assert!(greatest_step(&mesh).0 < 0.3);
        }
    }
}

#[test]
fn hills_are_one_smooth_sheet_within_a_cell_of_their_heights_at_any_number_of_threads() {
    let height = |x: f64, y: f64| 2.0 * (x / 5.0).sin() * (y / 6.0).cos() + 0.3 * (x / 2.0 + y / 1.5).sin();
    let corner = |[i, j]: [u32; 2]| {
        let [x, y] = [i, j].map(|index| 0.3 * f64::from(index));
        [x, y, height(x, y)]
    };
    let cells = (0..100).flat_map(|i| (0..40).map(move |j| [[i, j], [i + 1, j], [i + 1, j + 1], [i, j + 1]]));
    let (level, settings) = (scene(cells.flat_map(|cell| quad(cell.map(corner)))), settings(0.4, 0.1));
    let mesh = bake(&level, &settings);
    assert!(points(&mesh).all(|at| (at.z - height(at.x, at.y)).abs() < 0.1));
    assert!(greatest_step(&mesh).0 < 1e-3 && mesh.polygons().len() < 800 && mesh.floor_names().len() == 1);
    assert!((mesh.info().area - 29.2 * 11.2).abs() < 1.0);
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| navbake_baker::bake(&level, &settings).unwrap())
    });
    assert_eq!(one.bytes(), three.bytes());
}

#[test]
fn a_scene_that_is_too_large_is_refused_with_a_cell_size_that_would_do() {
    let level = built(&[Block::new([0.0, 20_000.0], [0.0, 2.0], [0.0, 1.0])]);
    let error = navbake_baker::bake(&level, &settings(0.4, 0.1)).unwrap_err();
    assert!(error.help().starts_with("give --cell-size 0.5 or more"), "{error}");
    assert_eq!(bake(&level, &settings(0.4, 0.5)).polygons().len(), 1);
    let upside_down = scene(quad([[0.0, 0.0], [0.0, 9.0], [9.0, 9.0], [9.0, 0.0]]));
    assert!(navbake_baker::bake(&upside_down, &settings(0.4, 0.1)).unwrap_err().help().contains("normals"));
}
