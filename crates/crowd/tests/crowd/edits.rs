//! Agents of several sizes, and agents on what a game adds to its world.

use std::ops::ControlFlow;

use navbake_baker::{IndexBudget, bake_sizes};
use navbake_crowd::{AgentId, AgentSettings, Crowd, CrowdError, EventKind, State};
use navbake_level::{Level, Shape};
use navbake_runtime::{LinkSettings, NavMesh, Options, Outline, Pose, Position, QueryError, World};
use navbake_tests::heaps::on_floor;
use navbake_tests::{bake, settings};

use crate::stage::{RADIUS, Stage, field, person, two_rooms};

/// Two rooms with a door of 1 at Y = 0 and a gate of 4 at Y = 7.
fn barracks() -> NavMesh {
    let mut sizes = [RADIUS, 1.5].map(|radius| settings(radius, IndexBudget::Auto));
    (sizes[0].name, sizes[1].name) = ("foot".to_owned(), "tank".to_owned());
    let level = two_rooms(1.0, &[("door", 0.0, 1.0), ("gate", 7.0, 4.0)]);
    NavMesh::from_bytes(bake_sizes(&level, &sizes, |_| ControlFlow::Continue(())).unwrap().unwrap().bytes()).unwrap()
}

/// Two banks, from X = -20 to -4 and from 4 to 20.
fn river() -> (World, Crowd) {
    let mesh = bake(&two_rooms(8.0, &[]), &settings(RADIUS, IndexBudget::Auto)).unwrap();
    (World::new(&mesh), Crowd::new(&mesh))
}

/// A deck of 4 by 4 about its origin.
fn raft() -> NavMesh {
    let mut level = Level::default();
    level.walkable.push(Shape::rectangle([-2.0; 2], [2.0; 2]));
    bake(&level, &settings(0.0, IndexBudget::Off)).unwrap()
}

fn run(crowd: &mut Crowd, world: &World, seconds: usize) {
    (0..30 * seconds).for_each(|_| crowd.update(1.0 / 30.0, Options::new().world(world)).unwrap());
}

#[track_caller]
fn assert_at(crowd: &Crowd, id: AgentId, state: State, at: impl Into<Position>, within: f64) {
    let (agent, at) = (crowd.agent(id).unwrap(), at.into());
    let is_there = agent.position().ground_distance(at) < within && (agent.position().z - at.z).abs() < within;
    assert!(agent.state() == state && is_there, "{agent:?} is not {state:?} at {at:?}");
}

#[test]
fn a_tank_takes_the_gate_where_a_soldier_takes_the_door_and_they_keep_apart() {
    let mut stage = Stage::on(barracks());
    let tank = stage.send_as(AgentSettings::of_size(stage.mesh.size("tank").unwrap(), 2.0), [-8.0, 0.0], [8.0, 0.0]);
    let soldier = stage.send([8.0, -3.0], [-8.0, -3.0]);
    let oncoming = stage.send([8.0, 7.0], [-8.0, 7.0]);
    let mut crossed_at = [None; 2];
    stage.run_until(30.0, |stage| {
        for (id, y) in [tank, soldier].into_iter().zip(&mut crossed_at) {
            *y = y.or(Some(stage.at(id)).filter(|at| at.x.abs() < 0.2).map(|at| at.y));
        }
        [tank, soldier, oncoming].iter().all(|&id| stage.agent(id).state() == State::Arrived)
    });
    assert!((6.49..7.51).contains(&crossed_at[0].unwrap()) && crossed_at[1].unwrap().abs() < 0.11, "{crossed_at:?}");
    stage.assert_overlap_under(0.1);

    stage.shut(&["gate"]);
    stage.crowd.set_goal(tank, [-8.0, 0.0]).unwrap();
    stage.run_until(30.0, |stage| stage.agent(tank).state() == State::CutOff);
    stage.crowd.set_agent_settings(tank, person()).unwrap();
    stage.run_until(30.0, |stage| stage.agent(tank).state() == State::Arrived);
}

#[test]
fn an_agent_that_grows_steps_out_of_the_margin_and_another_file_s_size_is_refused() {
    let mut stage = Stage::on(barracks());
    let id = stage.add([-1.0, -5.0], person());
    let tank = AgentSettings::of_size(stage.mesh.size("tank").unwrap(), 2.0);
    stage.crowd.set_agent_settings(id, tank).unwrap();
    stage.tick();
    assert_at(&stage.crowd, id, State::Idle, [-2.0, -5.0], 0.01);
    assert_eq!(stage.events_of(id), [EventKind::Displaced]);
    let restored = Crowd::restore(&stage.mesh, &stage.crowd.save(Options::new()).unwrap(), Options::new()).unwrap();
    assert_eq!(restored.agent(id).unwrap().settings(), tank);
    let refusal = Stage::new(&field(9.0)).crowd.add_agent([0.0; 2], tank, Options::new());
    assert_eq!(refusal, Err(CrowdError::from(QueryError::OtherMesh)));
}

#[test]
fn one_that_is_cut_off_crosses_a_bridge_once_it_is_laid() {
    let (mut world, mut crowd) = river();
    let id = crowd.add_agent([-6.0, 0.0], person(), Options::new()).unwrap();
    crowd.set_goal(id, [6.0, 0.0]).unwrap();
    run(&mut crowd, &world, 3);
    assert_at(&crowd, id, State::CutOff, [-4.4, 0.0], 0.1);
    world.add_ground(&Outline::oriented_box([0.0, 3.0], [8.0, 2.0], 0.0)).unwrap();
    run(&mut crowd, &world, 12);
    assert_at(&crowd, id, State::Arrived, [6.0, 0.0], 0.1);
}

#[test]
fn an_added_link_is_crossed_and_keeps_its_name_when_it_is_removed_meanwhile() {
    let (mut world, mut crowd) = river();
    let rope = world.add_link(&LinkSettings::new("rope", [-5.0, 0.0], [5.0, 0.0])).unwrap();
    let id = crowd.add_agent([-6.0, 0.0], person(), Options::new()).unwrap();
    crowd.set_goal(id, [6.0, 0.0]).unwrap();
    run(&mut crowd, &world, 2);
    let options = Options::new().world(&world);
    let mut crowd = Crowd::restore(world.mesh(), &crowd.save(options).unwrap(), options).unwrap();
    world.remove_edit(rope).unwrap();
    run(&mut crowd, &world, 1);
    let link = crowd.agent(id).unwrap().crossing().unwrap().link;
    assert_eq!((link.name(), link.edit()), ("rope", Some(rope)));
    run(&mut crowd, &world, 6);
    assert_at(&crowd, id, State::Arrived, [6.0, 0.0], 0.1);
}

#[test]
fn a_ferry_carries_those_who_stand_and_those_who_walk_on_it() {
    let (mut world, mut crowd) = river();
    let mut pose = Pose::new([-2.0, 0.0], 0.0);
    let ferry = world.add_platform(&raft(), pose).unwrap();
    world.set_docked(ferry, true).unwrap();
    let [sitter, stroller, waver] =
        [[-6.0, 1.0], [-6.0, -1.0], [-4.5, 0.0]].map(|at| crowd.add_agent(at, person(), Options::new()).unwrap());
    crowd.set_goal(sitter, [-1.0, 1.0]).unwrap();
    crowd.set_goal(stroller, [-3.0, -1.0]).unwrap();
    run(&mut crowd, &world, 6);
    let (seat, quay) = (pose.to_local(crowd.agent(sitter).unwrap().position()), crowd.agent(waver).unwrap().position());

    world.set_docked(ferry, false).unwrap();
    crowd.set_goal(stroller, pose.to_world([1.0, -1.0])).unwrap();
    crowd.update(0.0, Options::new().world(&world)).unwrap();
    for frame in 1..=120 {
        let part = f64::from(frame) / 120.0;
        pose = Pose::new([-2.0 + 4.0 * part, 0.0], std::f64::consts::FRAC_PI_2 * part);
        world.move_platform(ferry, pose).unwrap();
        crowd.update(1.0 / 30.0, Options::new().world(&world)).unwrap();
        assert_at(&crowd, sitter, State::Arrived, pose.to_world(seat), 0.02);
        assert!(crowd.events().iter().all(|event| event.kind == EventKind::Arrived && event.agent == stroller));
    }
    assert_at(&crowd, stroller, State::Arrived, pose.to_world([1.0, -1.0]), 0.1);
    assert_at(&crowd, waver, State::Idle, quay, 0.01);

    world.set_docked(ferry, true).unwrap();
    crowd.set_goal(sitter, [8.0, 0.0]).unwrap();
    run(&mut crowd, &world, 6);
    assert_at(&crowd, sitter, State::Arrived, [8.0, 0.0], 0.1);
}

#[test]
fn a_lift_takes_its_rider_through_one_storey_to_the_next() {
    let mut level = Level::default();
    for (floor, z) in [("hall", 0.0), ("gallery", 3.0), ("loft", 6.0)] {
        level.walkable.push(on_floor(&Shape::rectangle([-9.0; 2], [9.0; 2]), floor, z));
    }
    level.obstacles.push(on_floor(&Shape::rectangle([-2.0; 2], [2.0; 2]), "loft", 6.0));
    let mut world = World::new(&bake(&level, &settings(RADIUS, IndexBudget::Auto)).unwrap());
    let (lift, mut crowd) =
        (world.add_platform(&raft(), Pose::new([0.0, 0.0, 1.5], 0.0)).unwrap(), Crowd::new(world.mesh()));
    let rider = crowd.add_agent([1.0, 0.0, 1.5], person(), Options::new().world(&world)).unwrap();
    for z in (7..=24).map(|step| 0.25 * f64::from(step)) {
        world.move_platform(lift, Pose::new([0.0, 0.0, z], 0.0)).unwrap();
        crowd.update(1.0 / 30.0, Options::new().world(&world)).unwrap();
        assert_at(&crowd, rider, State::Idle, [1.0, 0.0, z], 0.01);
    }
    world.set_docked(lift, true).unwrap();
    crowd.set_goal(rider, [6.0, 0.0, 6.0]).unwrap();
    run(&mut crowd, &world, 4);
    assert_at(&crowd, rider, State::Arrived, [6.0, 0.0, 6.0], 0.1);
}
