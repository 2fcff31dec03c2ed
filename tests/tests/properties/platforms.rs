//! Ferries, lifts and bridges.

use navbake_baker::IndexBudget;
use navbake_level::{Level, Shape};
use navbake_runtime::{NavMesh, Options, Outline, Pose, Position, Query, QueryError, World};
use navbake_tests::heaps::on_floor;
use navbake_tests::{assert_sound, bake, settings};

use crate::reshaping::two_rooms;
use crate::scene::assert_close;

/// A deck of 2 by 3 about its origin.
fn raft() -> NavMesh {
    let mut level = Level::default();
    level.walkable.push(Shape::rectangle([-1.0, -1.5], [1.0, 1.5]));
    bake(&level, &settings(0.0, IndexBudget::Off)).unwrap()
}

fn length(world: &World, from: impl Into<Position>, to: impl Into<Position>) -> Result<f64, QueryError> {
    assert_sound(world);
    Query::new(world.mesh()).find_cost(from.into(), to.into(), Options::new().world(world))
}

#[test]
fn a_ferry_joins_a_bank_only_while_it_is_docked_there() {
    let (mut world, [west, east]) = (World::new(&two_rooms(0.4)), [[4.0, 5.0], [16.0, 5.0]]);
    let ferry = world.add_platform(&raft(), Pose::new([9.0, 5.0], 0.0)).unwrap();
    assert_eq!(length(&world, west, [9.0, 5.0]), Err(QueryError::Unreachable));
    world.set_docked(ferry, true).unwrap();
    assert_close(length(&world, west, [9.5, 5.0]).unwrap(), 5.5);
    assert_eq!(length(&world, west, east), Err(QueryError::Unreachable));

    let query = Query::new(world.mesh());
    let aboard = |world: &World, at: Position| query.platform_at(at, Options::new().world(world)).unwrap();
    assert_eq!([[7.8, 5.0], [9.0, 6.0]].map(|at| aboard(&world, at.into())), [None, Some(ferry)]);
    let seat = Pose::new([9.0, 5.0], 0.0).to_local([9.0, 6.0]);
    world.set_docked(ferry, false).unwrap();
    for step in 1..=20 {
        let pose = Pose::new([9.0 + 0.1 * f64::from(step), 5.0], std::f64::consts::PI * f64::from(step) / 20.0);
        world.move_platform(ferry, pose).unwrap();
        assert!(query.platforms(Options::new().world(&world)).unwrap().eq([(ferry, pose)]));
        assert_eq!(aboard(&world, pose.to_world(seat)), Some(ferry));
        assert_close(length(&world, pose.to_world(seat), pose.position).unwrap(), 1.0);
    }
    world.set_docked(ferry, true).unwrap();
    assert_close(length(&world, [11.0, 4.0], [16.0, 4.0]).unwrap(), 5.0);
    world.remove_edit(ferry).unwrap();
    assert_eq!(world.polygons().count(), world.mesh().polygons().len());
}

#[test]
fn a_lift_joins_the_storey_at_its_height_and_what_stands_on_it_carves_no_other() {
    let mut level = Level::default();
    for (floor, z) in [("hall", 0.0), ("loft", 3.0)] {
        level.walkable.push(on_floor(&Shape::rectangle([0.0, 0.0], [10.0, 10.0]), floor, z));
    }
    level.obstacles.push(on_floor(&Shape::rectangle([4.0, 3.5], [6.0, 6.5]), "loft", 3.0));
    let mut world = World::new(&bake(&level, &settings(0.4, IndexBudget::Auto)).unwrap());
    let lift = world.add_platform(&raft(), Pose::new([5.0, 5.0, 1.5], 0.0)).unwrap();
    world.set_docked(lift, true).unwrap();
    assert_eq!(length(&world, [1.0, 5.0, 3.0], [5.0, 5.0, 1.5]), Err(QueryError::Unreachable));
    assert!(length(&world, [1.0, 5.0, 3.0], [9.0, 5.0, 3.0]).unwrap() > 9.0);

    world.move_platform(lift, Pose::new([5.0, 5.0, 2.9], 0.0)).unwrap();
    assert_close(length(&world, [1.0, 5.0, 3.0], [9.0, 5.0, 3.0]).unwrap(), 8.0);
    assert_eq!(length(&world, [1.0, 5.0, 0.0], [5.0, 5.0, 2.9]), Err(QueryError::Unreachable));
    let sees = |world: &World, z: f64| {
        Query::new(world.mesh())
            .line_of_sight([1.0, 5.0, z], [9.0, 5.0], Options::new().world(world))
            .unwrap()
            .is_none()
    };
    assert!(sees(&world, 3.0));
    world.add_obstacle(&Outline::circle([5.0, 5.0, 2.9], 0.3)).unwrap();
    assert!(length(&world, [1.0, 5.0, 3.0], [9.0, 5.0, 3.0]).unwrap() > 8.1 && !sees(&world, 3.0) && sees(&world, 0.0));
    assert_close(length(&world, [1.0, 5.0, 0.0], [9.0, 5.0, 0.0]).unwrap(), 8.0);
    let storeys = world.mesh().clone();
    assert!(matches!(world.add_platform(&storeys, Pose::default()), Err(QueryError::OutOfRange { .. })));
}

#[test]
fn a_bridge_joins_two_floors_and_no_ledge_under_it() {
    let mut level = Level::default();
    for (floor, [low, high], z) in [("west", [0.0, 8.0], 5.0), ("east", [12.0, 20.0], 5.2), ("ledge", [8.0, 10.0], 1.0)]
    {
        level.walkable.push(on_floor(&Shape::rectangle([low, 0.0], [high, 10.0]), floor, z));
    }
    let mut world = World::new(&bake(&level, &settings(0.4, IndexBudget::Auto)).unwrap());
    world.add_ground(&Outline::oriented_box([10.0, 5.0, 5.1], [5.0, 1.0], 0.0)).unwrap();
    assert_close(length(&world, [1.0, 5.0, 5.0], [19.0, 5.0, 5.2]).unwrap(), 18.0);
    assert_close(length(&world, [9.0, 1.0, 1.0], [9.0, 9.0, 1.0]).unwrap(), 8.0);
    assert_eq!(length(&world, [9.0, 1.0, 1.0], [9.0, 5.0, 5.1]), Err(QueryError::Unreachable));
}
