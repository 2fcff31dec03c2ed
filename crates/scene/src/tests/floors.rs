//! The last stages: triangles for rough ground, faces taken as they are, and areas and doors.

use navbake_kernel::space::{Plane, area, flat, holds};
use navbake_level::Level;

use super::*;
use crate::detail::RoughGround;
use crate::{Method, faces};

#[test]
fn rough_ground_gets_a_vertex_only_where_it_is_needed() {
    // A pyramid, whose tip is over the middle of a cell.
    let (base, tip) = (rectangle([1.0; 2], [12.0; 2]).map(|[x, y]| [x, y, 0.0]), [6.5, 6.5, 3.0]);
    let grid = grid(&[body(&[0, 1, 2, 3].map(|k| vec![base[k], base[(k + 1) % 4], tip]))]);
    let compact = compact(&grid);
    let triangles = RoughGround::new(&compact, &Vec::from_iter(0..121)).triangles(&[base.to_vec()]);
    assert_eq!(triangles.len(), 4);
    assert!(triangles.iter().all(|triangle| triangle.contains(&tip)), "{triangles:?}");
}

#[test]
fn the_triangles_of_a_hill_cover_it_and_keep_near_it() {
    let hill = |[x, y]: Flat| (x - 1.0) * (41.0 - x) * (y - 1.0) * (41.0 - y) / 20_000.0;
    let squares = (1..41).flat_map(|x| (1..41).map(move |y| [x, y].map(f64::from)));
    let tiles = squares.map(|[x, y]| sheet(&rectangle([x, y], [x + 1.0, y + 1.0]), hill));
    let grid = grid(&Vec::from_iter(tiles));
    let compact = compact(&grid);
    let outline = rectangle([1.0; 2], [41.0; 2]).map(|[x, y]| [x, y, 0.0]);
    let triangles = RoughGround::new(&compact, &Vec::from_iter(0..1600)).triangles(&[outline.to_vec()]);

    assert_eq!(triangles.iter().map(|triangle| area(&triangle.map(flat))).sum::<f64>(), 1600.0);
    assert!(triangles.len() < 100, "{} of the scene's 3,200", triangles.len());
    for span in &compact.spans {
        let at = [span.middle()[0] + 0.013, span.middle()[1] + 0.007];
        let over = triangles.iter().find(|triangle| holds(&triangle.map(flat), at)).unwrap();
        assert!((Plane::of(*over).height(at) - hill(at)).abs() < 0.75, "{at:?}");
    }
}

#[test]
fn faces_share_a_floor_unless_they_overlap_or_touch_across_a_cliff() {
    let floor_count = |other: Body| {
        let bodies = [&floor([1.0; 2], [5.0; 2], 0.0), &other];
        faces::ground(&bodies, &WALKER, &Origin::default()).unwrap().floor_names.len()
    };
    assert_eq!(floor_count(floor([5.0, 1.0], [9.0, 5.0], 2.0)), 1, "a step");
    assert_eq!(floor_count(floor([5.0, 1.0], [9.0, 5.0], 3.0)), 2, "a cliff");
    assert_eq!(floor_count(floor([6.0, 1.0], [9.0, 5.0], 3.0)), 1, "apart");
    assert_eq!(floor_count(floor([3.0, 1.0], [9.0, 5.0], 1.0)), 2, "one over the other");
}

/// Two storeys, at heights 0 and 10, and one more body.
fn house_with(body: Body) -> Level {
    let mut level = Level::default();
    level.scene = vec![floor([1.0; 2], [21.0; 2], 0.0), floor([1.0; 2], [21.0; 2], 10.0), body];
    crate::floors(&level, &WALKER, Method::Grid(Some(1.0))).unwrap().level
}

#[test]
fn a_volume_marks_the_floors_inside_it_but_not_one_on_its_lid() {
    let marked = |heights: [f64; 2]| {
        let mud = Purpose::Area { name: "mud".to_owned(), cost: 3.0 };
        let areas = house_with(used_as(mud, block([4.0; 2], [8.0; 2], heights))).areas;
        Vec::from_iter(areas.into_iter().filter_map(|area| area.shape.floor))
    };
    assert_eq!(marked([-1.0, 10.0]), ["storey 1"]);
    assert_eq!(marked([9.0, 15.0]), ["storey 2"]);
    assert_eq!(marked([-1.0, 15.0]), ["storey 1", "storey 2"]);
}

#[test]
fn a_door_that_touches_no_ground_is_left_out_with_a_warning() {
    let door = |heights| used_as(Purpose::Door { name: "gate".to_owned() }, block([4.0; 2], [8.0, 5.0], heights));
    let counts = |level: Level| (level.doors.len(), level.warnings.len());
    assert_eq!(counts(house_with(door([0.0, 8.0]))), (1, 0));
    assert_eq!(counts(house_with(door([30.0, 38.0]))), (0, 1));
}
