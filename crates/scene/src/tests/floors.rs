//! The last stages: triangles for rough ground, faces taken as they are, and areas and doors.

use navbake_kernel::space::{Plane, area, flat, holds};
use navbake_level::Level;
use navbake_level::internal::{Heights, found_ground};

use super::*;
use crate::facets::Surface;
use crate::{detail, faces};

#[test]
fn rough_ground_gets_a_vertex_only_where_it_is_needed() {
    let (base, tip) = (rectangle([1.0; 2], [12.0; 2]).map(|[x, y]| [x, y, 0.0]), [6.5, 6.5, 3.0]);
    let ridges = base.map(|corner| [corner, tip].map(|end| end.map(|own| own as f32)));
    let triangles = detail::triangles(&Surface::Rough(ridges.to_vec()), &[base.to_vec()], 0.7);
    assert_eq!(triangles.len(), 4);
    let is_tip = |corner: &Vector| navbake_kernel::space::length(navbake_kernel::space::minus(*corner, tip)) < 1e-3;
    assert!(triangles.iter().all(|triangle| triangle.iter().any(is_tip)), "{triangles:?}");
}

#[test]
fn the_triangles_of_a_hill_cover_it_and_keep_within_the_error() {
    let hill = |[x, y]: Flat| (x - 1.0) * (81.0 - x) * (y - 1.0) * (81.0 - y) / 160_000.0;
    let squares = || (1..81).flat_map(|x| (1..81).map(move |y| [x, y].map(f64::from)));
    let mut level = Level::default();
    level.scene.extend(squares().map(|[x, y]| sheet(&rectangle([x, y], [x + 1.0, y + 1.0]), hill)));
    for (error, most) in [(0.7, 150), (0.1, 1200)] {
        let found = found(&level, &Sampling { height_error: Some(error), ..sampling() });
        let [(_, Heights::Triangles(triangles))] = &found_ground(&found).unwrap().floors[..] else {
            panic!("one rough floor")
        };
        assert!((triangles.iter().map(|triangle| area(&triangle.map(flat))).sum::<f64>() - 6395.0).abs() < 1.0);
        assert!(triangles.len() < most, "{} of the scene's 12,800", triangles.len());
        for at in squares().map(|[x, y]| [x + 0.513, y + 0.507]) {
            let over = triangles.iter().find(|triangle| holds(&triangle.map(flat), at)).unwrap();
            // The scene's own triangles are up to 0.02 off the hill. The three cells along an edge have a looser bound.
            let bound = if at.iter().all(|own| (4.0..78.0).contains(own)) { error + 0.02 } else { 1.5 };
            assert!((Plane::of(*over).height(at) - hill(at)).abs() < bound, "{at:?}");
        }
    }
}

fn found(level: &Level, sampling: &Sampling) -> Level {
    crate::floors(level, &WALKER, sampling, None, &mut |_, _| std::ops::ControlFlow::Continue(()))
        .unwrap()
        .unwrap()
        .level
}

#[test]
fn faces_share_a_floor_unless_they_overlap_or_touch_across_a_cliff() {
    let floor_count = |other: Body| {
        let bodies = [&floor([1.0; 2], [5.0; 2], 0.0), &other];
        faces::ground(&bodies, &WALKER, &Origin::default()).unwrap().floors.len()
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
    found(&level, &sampling())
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
