//! Scenes of many tiles, closed solids, steep ground, and the warnings of what is probably wrong.

use std::f64::consts::TAU;

use navbake_baker::internal::{Prepared, TileMemory};
use navbake_baker::{AgentShape, Settings};
use navbake_level::{Body, Level, Marker, Point, Purpose};
use navbake_runtime::{NavMesh, Options, Position, Query, Rng};

use crate::blocks::{Block, GROUND, bake, built, has_ground, quad, scene, seeds, settings, turn};

fn height([x, y]: [f64; 2]) -> f64 {
    3.0 * (x / 14.0).sin() * (y / 17.0).cos() + 0.5 * (x / 5.0 + y / 7.0).sin()
}

/// Hills 160 wide, which is three tiles, with a house on them. Their faces are within 0.02 of [`height`].
fn hills(house: [f64; 2]) -> Level {
    let corner = |at: [i32; 2]| at.map(|own| 1.25 * f64::from(own));
    let cells = (-64..64).flat_map(|i| (-64..64).map(move |j| [[i, j], [i + 1, j], [i + 1, j + 1], [i, j + 1]]));
    let faces = cells.flat_map(|cell| quad(cell.map(corner).map(|at| [at[0], at[1], height(at)])));
    scene(faces.chain(Block { middle: house, half: [4.0, 3.0], angle: 0.4, heights: [-9.0, 9.0] }.triangles()))
}

#[test]
fn hills_of_many_tiles_are_a_few_polygons_whose_paths_keep_to_the_ground() {
    for error in [0.03, 0.3] {
        let mut settings = settings(0.4, 0.125);
        settings.height_error = Some(error);
        // The house stands on the corner of four tiles. Its roof is a second island, and its inside none.
        let mesh = bake(&hills([32.0, 32.0]), &settings);
        assert!(mesh.polygons().len() <= 15 && mesh.info().islands == 2, "{:?}", mesh.info());
        let (mut query, mut rng, mut worst) = (Query::new(&mesh), Rng::new(1), 0.0_f64);
        for _ in 0..40 {
            let [from, to] = [0, 1].map(|_| query.random_point(&mut rng, Options::new()).unwrap());
            let Some(path) = query.find_path(from, to, Options::new()).ok().filter(|_| from.position().z < 8.0) else {
                continue;
            };
            assert!(path.surface_length() > path.length());
            for (step, along) in path.steps().flat_map(|step| [0.0, 0.3, 0.7].map(|along| (step, along))) {
                let [from, to] = [step.from, step.to].map(<[f64; 3]>::from);
                let [x, y, z] = [0, 1, 2].map(|axis| from[axis] + along * (to[axis] - from[axis]));
                worst = worst.max((z - height([x, y])).abs());
            }
        }
        assert!(error / 2.0 < worst && worst < error + 0.02, "{worst}");
    }
}

#[test]
fn an_edit_works_out_only_the_tiles_that_it_touches_and_bakes_to_the_same_bytes() {
    let (memory, settings) = (TileMemory::default(), settings(0.4, 0.125));
    let bytes = |level: &Level, memory: Option<&TileMemory>| {
        let Prepared { level, settings } = Prepared::remembering(level, &settings, memory).unwrap();
        navbake_baker::bake(&level, &settings).unwrap().into_bytes()
    };
    bytes(&hills([0.0, 0.0]), Some(&memory));
    assert_eq!(memory.counts(), [9, 9]);
    let (moved, stored) = (hills([5.0, 3.0]), memory.to_bytes("this"));
    let fresh = navbake_baker::bake(&moved, &settings).unwrap().into_bytes();
    let [read, foreign, torn] =
        [(0, "this"), (0, "another"), (1, "this")].map(|(cut, baker)| TileMemory::from_bytes(&stored[cut..], baker));
    for (memory, count) in [(memory, 1), (read, 1), (foreign, 9), (torn, 9)] {
        assert!(bytes(&moved, Some(&memory)) == fresh && memory.counts() == [count, 9], "{memory:?}");
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    assert!(pool.install(|| bytes(&moved, None)) == fresh);
}

#[test]
fn a_narrow_gate_on_a_wide_plain_is_open_wherever_the_tiles_meet() {
    for mut rng in seeds(6) {
        let (angle, middle) = (TAU * rng.f64(), [0, 1].map(|_| 32.0 + 0.6 * rng.f64() - 0.3));
        let length = |gap: f64| {
            let walls = [[-9.0, -gap / 2.0], [gap / 2.0, 9.0]]
                .map(|span| Block::new(span, [-0.15, 0.15], [0.0, 3.0]).turned(angle));
            let place = |[x, y]: [f64; 2]| [x + middle[0], y + middle[1]];
            let [left, right] = walls.map(|wall| Block { middle: place(wall.middle), ..wall });
            let mesh = bake(&built(&[Block { half: [100.0; 2], ..GROUND }, left, right]), &settings(0.4, 0.125));
            mesh.find_path(place(turn([0.0, -3.0], angle)), place(turn([0.0, 3.0], angle))).unwrap().length()
        };
        assert!(length(0.9) < 6.01 && length(0.78) > 18.0);
    }
}

#[test]
fn a_solid_has_no_ground_inside_and_a_sealed_room_has() {
    let walls =
        |half: f64| Block { middle: [0.0; 2], half: [half; 2], angle: 0.3, heights: [-0.2, 2.0 + half] }.triangles();
    let inward = |faces: Vec<[Point; 3]>| Vec::from_iter(faces.into_iter().map(|[a, b, c]| [a, c, b]));
    let has_floor = |parts: &[Vec<[Point; 3]>]| {
        let mesh = bake(&scene(GROUND.triangles().into_iter().chain(parts.concat())), &settings(0.3, 0.125));
        assert!(has_ground(&mesh, [5.5, 5.5, 0.0], 0.0));
        has_ground(&mesh, [0.0, 0.0, 0.0], 0.0)
    };
    assert!(!has_floor(&[walls(2.0)]), "a solid");
    assert!(!has_floor(&[walls(2.0)[2..].to_vec()]), "one with no bottom");
    assert!(has_floor(&[walls(2.0)[..10].to_vec()]), "a shed with an open side");
    assert!(has_floor(&[inward(walls(2.0))]), "a room");
    assert!(has_floor(&[walls(3.0), inward(walls(2.0))]), "a room with thick walls");
    assert!(!has_floor(&[inward(walls(3.0)), walls(1.0)]), "a solid in a room");
    assert!(has_floor(&[Block { half: [50.0; 2], heights: [-50.0, 50.0], ..GROUND }.triangles()]), "a sky");
}

#[test]
fn steep_ground_is_an_area_under_the_designers_own() {
    let ramp = |[from, to]: [[f64; 2]; 2]| {
        quad([[from[0], 0.0, from[1]], [to[0], 0.0, to[1]], [to[0], 4.0, to[1]], [from[0], 4.0, from[1]]])
    };
    // Level, 27 degrees, 37 degrees, and 37 degrees of road.
    let mut level = scene(
        [[[0.0, 0.0], [4.0, 0.0]], [[4.0, 0.0], [8.0, 2.0]], [[8.0, 2.0], [12.0, 5.0]]].into_iter().flat_map(ramp),
    );
    level.scene.push(Body::new(
        Purpose::Area { name: "road".to_owned(), cost: 1.0 },
        ramp([[12.0, 5.0], [16.0, 8.0]]).to_vec(),
    ));
    let mut settings = settings(0.4, 0.125);
    settings.steep = vec![(30.0, 5.0), (20.0, 2.0)];
    let path = bake(&level, &settings).find_path([1.0, 2.0, 0.0], [15.0, 2.0, 7.25]).unwrap();
    let mut areas = Vec::from_iter(path.steps().map(|step| step.area.map(|area| area.name())));
    areas.dedup();
    assert_eq!(areas, [None, Some("steep 20"), Some("steep 30"), Some("road")]);
    assert!((path.cost() - 34.0).abs() < 1e-3 && (path.surface_length() - 16.222).abs() < 0.01, "{path:?}");
}

fn said(level: &Level, settings: &Settings) -> String {
    match navbake_baker::bake(level, settings) {
        Ok(bake) => bake.warnings().iter().map(|own| format!("{} {}", own.message(), own.help())).collect(),
        Err(error) => format!("{} {}", error.message(), error.help()),
    }
}

#[test]
fn sizes_in_two_units_are_warned_of_with_the_flags_to_give() {
    let level = built(&[Block::new([0.0, 600.0], [0.0, 600.0], [-10.0, 0.0])]);
    let mut settings = Settings::default();
    settings.agent = AgentShape::with_radius(40.0).unwrap();
    assert!(said(&level, &settings).contains("--height 180 --step 30"));
    settings.height = Some(180.0);
    assert!(said(&level, &settings).contains("such as --step 30"));
    settings.step = 30.0;
    assert_eq!(said(&level, &settings), "");
}

#[test]
fn a_marker_that_the_agent_cannot_touch_is_warned_of() {
    let with_key_at = |at: [f64; 3]| {
        let mut level = built(&[GROUND, Block::new([2.0, 5.0], [2.0, 5.0], [-0.1, 9.0])]);
        level.markers.push(Marker::new("key", at));
        said(&level, &settings(0.4, 0.125))
    };
    assert_eq!(with_key_at([0.0, 0.0, 1.7]), "");
    assert!(
        with_key_at([0.0, 0.0, 4.0]).contains("4.00 above") && with_key_at([0.0, 0.0, -3.0]).contains("3.00 below")
    );
    assert!(with_key_at([3.5, 3.5, 0.0]).contains("inside this closed solid"));
}

#[test]
fn a_scene_joins_the_shapes_of_its_level() {
    let mut level = built(&[GROUND, Block::new([0.0, 6.0], [-6.0, 6.0], [0.0, 0.2])]);
    level.walkable.push(navbake_level::Shape::rectangle([5.9, -2.0], [12.0, 2.0]));
    let mesh = NavMesh::from_bytes(navbake_baker::bake(&level, &settings(0.4, 0.125)).unwrap().bytes()).unwrap();
    let path = mesh.find_path([-3.0, 0.0, 0.0], Position::new(10.0, 0.0, 0.0)).unwrap();
    assert!((path.surface_length() - 13.4).abs() < 1e-3, "{path:?}");
}
