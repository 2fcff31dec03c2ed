//! Bad arguments give errors.

use navbake_runtime::{Corridor, Doors, Filter, FlowField, NavMesh, Options, Query, QueryError, Rng, Search};

use crate::scene::scenes;

#[test]
fn positions_that_are_not_finite_are_refused_and_absurd_ones_answered() {
    let mut scene = scenes(9, true).next().unwrap();
    let (good, options, mut query) = (scene.ends(1)[0].1, Options::new(), Query::new(&scene.mesh));
    let mut corridor = Corridor::new(&mut query, good, good, options).unwrap();
    let field = FlowField::new(&mut query, [good], 5.0, options).unwrap();
    for bad in
        [[f64::NAN, 0.0, 0.0], [0.0, f64::INFINITY, 0.0], [1.0, 1.0, f64::NEG_INFINITY], [f64::MAX, -1e300, 1e300]]
    {
        let errors = [
            query.find_path(good, bad, options.partial(true)).err(),
            query.nearest_point(bad, options).err(),
            query.raycast(good, bad, options).err(),
            query.move_along_surface(good, bad, options).err(),
            query.polygons_in_box(good, bad, options).err(),
            query.cost_table([bad], [bad], options).err(),
            query.can_walk_straight(good, bad, options).err(),
            corridor.move_goal(bad, options).err(),
        ];
        let off_mesh = [
            query.find_cost(bad, good, options).err(),
            query.is_reachable(good, bad, options).err(),
            query.nearest_wall(bad, 1.0, options).err(),
            query.random_point_in_range(bad, 1.0, &mut Rng::new(0), options).err(),
            query.find_nearest(good, [bad], options).err(),
            field.at(bad).err(),
        ];
        let expected = bad.iter().any(|value| !value.is_finite()).then_some(QueryError::NotFinite);
        assert!(errors.iter().all(|error| *error == expected), "{errors:?}");
        assert!(
            off_mesh.iter().all(|error| error.is_some() && (expected.is_none() || *error == expected)),
            "{off_mesh:?}"
        );
    }
    assert!(matches!(query.nearest_wall(good, f64::NAN, options), Err(QueryError::OutOfRange { .. })));
    assert!(matches!(query.find_path(good, good, options.weight(0.5)), Err(QueryError::OutOfRange { .. })));
    assert!(Search::new(&scene.mesh).advance(1).is_err());
}

#[test]
fn unknown_names_and_another_meshs_ids_are_refused() {
    let mut both = scenes(9, true);
    let (mut own, other): (_, NavMesh) = (both.next().unwrap(), both.next().unwrap().mesh);
    let (good, options, mut query) = (own.ends(1)[0].1, Options::new(), Query::new(&own.mesh));
    let polygon = other.polygons().next().unwrap().id();
    let corridor = Corridor::new(&mut query, good, good, options).unwrap();
    let errors = [
        query.find_path(good, good, options.doors(&Doors::new(&other))).err(),
        query.raycast(good, good, options.filter(&Filter::new(&other))).err(),
        query.locate_from(polygon, good, options).err(),
        own.mesh.polygon(polygon).err(),
        own.doors.close(other.door("d0").unwrap()).err(),
        corridor.path(&mut Query::new(&other), options).err(),
    ];
    assert!(errors.iter().all(|error| *error == Some(QueryError::OtherMesh)), "{errors:?}");
    let mut filter = Filter::new(&own.mesh);
    assert!(matches!(own.mesh.door("x"), Err(QueryError::UnknownDoor { name, .. }) if name == "x"));
    assert!(matches!(own.mesh.marker("x"), Err(QueryError::UnknownMarker { name, .. }) if name == "x"));
    assert!(matches!(filter.forbid_area("x"), Err(QueryError::UnknownArea { name, .. }) if name == "x"));
    assert!(matches!(filter.forbid_link("x"), Err(QueryError::UnknownLink { name, .. }) if name == "x"));
    assert!(matches!(filter.set_area_cost("a0", f64::NAN), Err(QueryError::OutOfRange { .. })));
}
