//! A short soak, the levels that longer ones found faults with, and proof that its checks can fail.

use navbake_baker::{AgentShape, IndexBudget, Settings};
use navbake_level::{Area, Door, Level, ReadOptions, Shape};
use navbake_tests::plane::P;
use navbake_tests::soak::{Case, Kind, Tiling, saved};
use navbake_tests::{seeds, settings};

use crate::floors::hall;

#[test]
fn random_levels_of_every_kind_are_sound() {
    seeds(200).for_each(|seed| assert_eq!(Case::new(seed).run().err(), None));
}

fn disc(radius: f64) -> AgentShape {
    AgentShape::with_radius(radius).unwrap()
}

/// `probe` is where the fault showed.
#[track_caller]
fn assert_mended(name: &str, kind: Kind, agent: AgentShape, probe: P) {
    let file = format!("{}/fixtures/soak/{name}.json", env!("CARGO_MANIFEST_DIR"));
    let mut settings = Settings::default();
    settings.agent = agent;
    let mut case = Case::of(kind, navbake_level::read(file, &ReadOptions::default()).unwrap(), settings);
    case.probes.push(probe);
    assert_eq!(case.run().err(), None);
}

#[test]
fn rounded_crossings_leave_no_crack_and_no_pinhole() {
    assert_mended("shapes-that-cross-themselves", Kind::Scribble, disc(0.019457), [1.824487, 0.503517]);
    assert_mended("edges-through-one-point", Kind::Scribble, disc(1e-6), [0.0008001, 0.0008]);
    assert_mended("one-scribble", Kind::Scribble, disc(0.0), [-800.0, 0.0]);
}

#[test]
fn ramps_that_pierce_a_hall_and_each_other_join_all_along() {
    assert_mended("piercing-ramps", Kind::Tower, disc(0.0), [11.17, 8.58]);
}

#[test]
fn the_margin_crosses_a_seam_however_thin_or_slanted_its_rays() {
    let square = AgentShape::with_footprint(&[[0.5, 0.0], [1.5, 0.0], [1.5, 1.0], [0.5, 1.0]]).unwrap();
    assert_mended("door-at-a-slant-to-a-seam", Kind::Tower, disc(0.5), [8.28732, 7.131401]);
    assert_mended("door-tip-on-a-seam", Kind::Patchwork, square, [7.8333, 11.8333]);
    assert_mended("corner-on-a-seam", Kind::Patchwork, disc(0.08486998063510251), [-0.118411, -1.775974]);
    assert_mended("spiral-round-a-point", Kind::Stairs, disc(1.0), [7.692336320877075, 8.532864212989807]);
}

#[test]
fn the_margin_reaches_no_ground_that_its_rays_do_not() {
    let [c, s] = [0.4965428591669614, 0.0586957324709315];
    let turned = AgentShape::with_footprint(&[[c, s], [-s, c], [-c, -s], [s, -c]]).unwrap();
    let oblong = AgentShape::with_footprint(&[[-0.5, -1.0], [0.5, -1.0], [0.5, 1.0], [-0.5, 1.0]]).unwrap();
    assert_mended("tip-under-a-ramp", Kind::Tower, turned, [10.685602, 12.17138]);
    assert_mended("corner-under-a-ramp", Kind::Tower, disc(0.5), [-9.359972, 7.441234]);
    assert_mended("deck-over-a-ramp", Kind::Tower, oblong, [2139.570189, 4702.812162]);
}

/// For a case that the soak saved, with its settings beside it.
#[track_caller]
fn assert_sound(name: &str) {
    assert_eq!(saved(name).run().err(), None);
}

#[test]
fn a_way_bends_at_a_point_that_floors_wind_round() {
    assert_sound("ramp-that-doubles-back");
    let case = saved("ramp-that-doubles-back");
    let mut settings = case.settings.clone();
    (settings.index, settings.chunk_size) = (IndexBudget::Unlimited, None);
    let mesh = case.bake(&settings).unwrap().unwrap();
    let options = navbake_runtime::Options::new().mode(navbake_runtime::Mode::Shortest);
    let (from, to) = ([1.4336e-4, 2.6407e-4, 0.0], [5.02e-4, 2.5189e-4, 1e-4]);
    // Up the ramp to the one corner where it is a step from the floor above, and back along that.
    let by_the_corner =
        (5.0373e-4_f64 - from[0]).hypot(5.6879e-4 - from[1]) + (5.0373e-4_f64 - to[0]).hypot(5.6879e-4 - to[1]);
    let length = navbake_runtime::Query::new(&mesh).find_cost(from, to, options).unwrap();
    assert!((length / by_the_corner - 1.0).abs() < 1e-3, "{length}");
}

#[test]
fn a_saved_case_bakes_as_it_did() {
    let folder = tempfile::tempdir().unwrap();
    for case in seeds(40).map(Case::new) {
        case.save(folder.path()).unwrap();
        let loaded = Case::load(&folder.path().join(case.seed.to_string())).unwrap();
        let rings = |case: &Case| {
            Vec::from_iter(
                Tiling::of(case.bake(&case.settings).unwrap().as_ref()).tiles.into_iter().map(|tile| tile.ring),
            )
        };
        assert_eq!((loaded.kind, loaded.hair(), rings(&loaded)), (case.kind, case.hair(), rings(&case)));
    }
}

#[test]
fn rough_ground_on_both_sides_of_a_cliff_keeps_its_two_heights() {
    assert_sound("rough-ground-by-a-cliff");
}

#[test]
fn an_agent_of_one_lattice_unit_finds_its_way_round_the_foot_of_a_ramp() {
    assert_sound("tiny-agent-at-a-ramp");
}

#[test]
fn a_door_that_ends_on_a_seam_blocks_a_long_thin_agent_beyond_it() {
    assert_sound("door-ends-on-a-seam");
}

#[test]
fn the_margin_of_a_long_thin_agent_has_no_crack_behind_the_tip_of_a_floor() {
    assert_sound("thin-agent-behind-a-tip");
    assert_sound("thin-agent-behind-another-tip");
}

#[test]
fn a_door_beside_a_wall_blocks_nothing_through_it() {
    assert_sound("door-beside-a-wall");
}

#[test]
fn a_door_that_ends_where_its_floor_is_covered_blocks_nothing_from_there() {
    assert_sound("door-ends-under-a-floor");
}

#[test]
fn a_door_with_a_bent_needle_has_its_whole_margin() {
    assert_sound("door-with-a-bent-needle");
}

#[test]
fn a_margin_crosses_no_seam_just_behind_its_wall_and_leaves_no_sliver() {
    assert_sound("seam-just-behind-a-wall");
    assert_sound("sliver-behind-a-wall");
}

#[test]
fn the_walls_at_the_end_of_a_seam_do_not_fold_into_a_slit() {
    assert_sound("spokes-along-a-spiral");
}

#[test]
fn a_ramp_joins_the_hall_where_another_ramp_crosses_its_foot() {
    assert_sound("ramps-cross-at-their-feet");
}

#[test]
fn a_sliver_of_a_floor_that_joins_another_is_kept() {
    assert_sound("sliver-between-two-seams");
}

#[test]
fn a_door_blocks_all_along_a_seam_that_ends_at_a_wall() {
    assert_sound("door-round-the-foot-of-a-ramp");
}

#[test]
fn ramps_that_pierce_each_other_join_under_the_edge_of_a_third() {
    assert_sound("ramps-pierce-under-a-third");
}

/// A room with a pillar, an area and a door.
fn room() -> Level {
    let mut level = Level::default();
    level.walkable.push(Shape::rectangle([0.0; 2], [16.0; 2]));
    level.obstacles.push(Shape::rectangle([6.0; 2], [9.0; 2]));
    level.areas.push(Area::new("mud", 2.0, Shape::rectangle([0.0; 2], [4.0; 2])));
    level.doors.push(Door::new("gate", Shape::rectangle([11.0; 2], [14.0; 2])));
    level
}

/// The verdict on a level's mesh for one radius, once it is spoilt and judged for another.
fn verdict(level: Level, [baked, judged]: [f64; 2], spoil: impl Fn(&mut Tiling)) -> String {
    let case = Case::of(Kind::Tower, level, settings(judged, IndexBudget::Off));
    let mut tiling = Tiling::of(case.bake(&settings(baked, IndexBudget::Off)).unwrap().as_ref());
    spoil(&mut tiling);
    case.judge(&tiling).map_or_else(|fault| fault.split(':').next().unwrap().to_owned(), |()| "sound".to_owned())
}

#[test]
fn each_check_refuses_a_mesh_that_is_spoilt() {
    let bare = |spoil: fn(&mut Tiling)| verdict(room(), [0.0; 2], spoil);
    assert_eq!(bare(|_| {}), "sound");
    assert_eq!(bare(|mesh| mesh.tiles[0].ring.reverse()), "not convex");
    assert_eq!(bare(|mesh| mesh.tiles[0].beyond.fill(None)), "not mutual");
    assert_eq!(bare(|mesh| mesh.tiles.iter_mut().for_each(|tile| tile.beyond.fill(None))), "a crack");
    assert_eq!(bare(|mesh| mesh.tiles.clear()), "wrong ground");
    assert_eq!(bare(|mesh| mesh.tiles.iter_mut().for_each(|tile| tile.area = None)), "wrong area");
    assert_eq!(bare(|mesh| mesh.tiles.iter_mut().for_each(|tile| tile.doors.clear())), "wrong doors");
    assert_eq!(bare(|mesh| mesh.tiles.iter_mut().for_each(|tile| tile.heights.fill(0.1))), "wrong height");
    let doubled = |mesh: &mut Tiling| {
        let mut copy = mesh.tiles[0].clone();
        copy.beyond.fill(None);
        mesh.tiles.push(copy);
    };
    assert_eq!(bare(doubled), "overlap");
    for level in [room, hall] {
        assert_eq!(verdict(level(), [0.5, 0.5], |_| {}), "sound");
        assert_eq!(verdict(level(), [0.4, 0.5], |_| {}), "too near a wall");
        assert_eq!(verdict(level(), [0.7, 0.5], |_| {}), "ground is lost");
    }

    let scene = (0..).map(Case::new).find(|case| case.kind == Kind::Scene).unwrap();
    let mut mesh = Tiling::of(scene.bake(&scene.settings).unwrap().as_ref());
    assert!(scene.judge(&Tiling::default()).unwrap_err().starts_with("ground is lost"));
    let (whole, height) = (mesh.clone(), scene.settings.height.unwrap());
    mesh.tiles.iter_mut().flat_map(|tile| &mut tile.parts).flatten().for_each(|corner| corner[2] -= 9.0 * height);
    assert!(scene.judge(&mesh).unwrap_err().starts_with("in the air"));
    // The first polygon is judged first, and finds its neighbours sunk.
    let first = whole.tiles.iter().position(|tile| tile.beyond.iter().any(Option::is_some)).unwrap();
    mesh.tiles[..=first].clone_from_slice(&whole.tiles[..=first]);
    assert!(scene.judge(&mesh).unwrap_err().starts_with("a cliff is joined"));
}

#[test]
fn ground_inside_a_solid_is_caught() {
    let mut case = (0..).map(Case::new).find(|case| case.kind == Kind::Solids).unwrap();
    let solids = case.level.scene.split_off(1);
    let bare = Tiling::of(case.bake(&case.settings).unwrap().as_ref());
    // One of the boxes is blown up until it holds the whole plate.
    let mut solid = solids[0].clone();
    let middle = [0, 1, 2]
        .map(|k| solid.triangles.as_flattened().iter().map(|&own| <[f64; 3]>::from(own)[k]).sum::<f64>() / 36.0);
    for corner in solid.triangles.as_flattened_mut() {
        *corner = [0, 1, 2].map(|k| middle[k] + 100.0 * (<[f64; 3]>::from(*corner)[k] - middle[k])).into();
    }
    case.level.scene.push(solid);
    assert!(case.judge(&bare).unwrap_err().starts_with("inside a solid"));
}

#[test]
fn a_cliff_that_dies_out_at_both_ends_stays_a_wall() {
    assert_sound("low-wall-across-a-dip");
}
