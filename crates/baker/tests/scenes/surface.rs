//! Where the agent can stand.

use std::f64::consts::TAU;

use navbake_level::{Point, ReadOptions, UpAxis};
use navbake_runtime::Position;

use crate::blocks::{
    Block, GROUND, bake, built, greatest_step, has_ground, points, quad, scene, seeds, settings, turn,
};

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

#[test]
fn no_ground_of_a_heap_has_the_height_of_its_neighbour() {
    // These two heaps have a slit of one cell whose sides cross over.
    let mut options = ReadOptions::default();
    options.up = UpAxis::Z;
    for name in ["a-slit", "another-slit"] {
        let level = navbake_level::read(
            format!("{}/../../tests/fixtures/heap-with-{name}.obj", env!("CARGO_MANIFEST_DIR")),
            &options,
        );
        let mesh = navbake_runtime::NavMesh::from_bytes(
            navbake_baker::bake(&level.unwrap(), &settings(0.0, 0.2)).unwrap().bytes(),
        )
        .unwrap();
        let flat = |ring: Vec<Position>| {
            ring.iter().zip(ring.iter().cycle().skip(1)).map(|(a, b)| a.x * b.y - a.y * b.x).sum::<f64>() / 2.0
        };
        let covered: f64 = mesh.polygons().flat_map(|polygon| polygon.planar_parts()).map(flat).sum();
        assert!((covered - mesh.info().area).abs() < 0.01, "the detail mesh covers {covered} of {}", mesh.info().area);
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
            assert!(greatest_step(&mesh) < 0.3);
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
    assert!(greatest_step(&mesh) < 1e-3 && mesh.polygons().len() == 1 && mesh.floor_names().len() == 1);
    assert!((mesh.info().area - 29.2 * 11.2).abs() < 1.0);
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| navbake_baker::bake(&level, &settings).unwrap())
    });
    assert_eq!(one.bytes(), three.bytes());
}

#[test]
fn a_scene_that_is_too_large_is_refused_with_a_cell_size_that_would_do() {
    let level = built(&[Block::new([0.0, 100_000.0], [0.0, 2.0], [0.0, 1.0])]);
    let error = navbake_baker::bake(&level, &settings(0.4, 0.1)).unwrap_err();
    assert!(error.help().starts_with("give --cell-size 0.5 or more"), "{error}");
    assert_eq!(bake(&level, &settings(0.4, 0.5)).polygons().len(), 1);
    let upside_down = scene(quad([[0.0, 0.0], [0.0, 9.0], [9.0, 9.0], [9.0, 0.0]]));
    assert!(navbake_baker::bake(&upside_down, &settings(0.4, 0.1)).unwrap_err().help().contains("normals"));
}
