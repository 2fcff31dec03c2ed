//! An agent or two, and their orders.

use navbake_baker::IndexBudget;
use navbake_crowd::{AgentSettings, EventKind, State};
use navbake_lab::generate;
use navbake_level::{Area, Level, Shape};
use navbake_runtime::{Filter, Options, Query};
use navbake_tests::plane::distance;
use navbake_tests::{bake, settings};

use crate::stage::{RADIUS, SPEED, Stage, field, person, two_rooms};

#[test]
fn a_lone_agent_walks_nearly_the_shortest_way_at_nearly_full_speed() {
    for level in
        [generate::maze(6, 1, generate::Algorithm::Backtracker), generate::rooms(3, 1), generate::scatter(6, 1)]
    {
        let mut stage = Stage::new(&level);
        let [from, to] = ["spawn", "exit"].map(|name| stage.mesh.marker(name).unwrap());
        let least = stage.mesh.find_path(from, to).unwrap().length() / SPEED;
        let id = stage.send(from, to);
        stage.finish_on_goals(1.15 * least + 0.5);
        assert_eq!(stage.events_of(id), [EventKind::Arrived]);
        stage.run_for(2.0);
        assert_eq!(stage.agent(id).velocity(), [0.0; 2]);
    }
}

#[test]
fn it_keeps_to_its_acceleration_and_stops_on_its_goal() {
    let (mut stage, mut settings) = (Stage::new(&field(20.0)), AgentSettings::new(RADIUS, 4.0));
    settings.max_acceleration = 2.0;
    let (id, mut last, mut fastest) = (stage.send_as(settings, [-10.0, 0.0], [10.0, 0.0]), [0.0; 2], 0.0);
    stage.run_until(9.0, |stage| {
        let velocity = stage.agent(id).velocity();
        assert!(distance(velocity, last) <= 2.0 * stage.frame + 1e-9 && stage.at(id).x < 10.1);
        (last, fastest) = (velocity, velocity[0].max(fastest));
        stage.time > 1.0 && velocity == [0.0; 2]
    });
    assert!(fastest > 3.99 && stage.at(id).ground_distance([10.0, 0.0]) < 0.02);
}

#[test]
fn the_frame_rate_and_the_unit_of_length_make_little_difference() {
    for (scale, frame) in [(1.0, 0.001), (1.0, 0.25), (1e-4, 0.02), (40.0, 0.02)] {
        let mut level = field(10.0 * scale);
        level.obstacles.push(Shape::circle([0.0, 0.0], scale));
        let mut stage = Stage::on(bake(&level, &settings(RADIUS * scale, IndexBudget::Off)).unwrap());
        stage.frame = frame;
        for x in [-5.0 * scale, 5.0 * scale] {
            stage.send_as(AgentSettings::new(RADIUS * scale, SPEED * scale), [x, scale], [-x, scale]);
        }
        stage.finish(7.0);
        assert!(stage.time > 5.0);
        stage.assert_overlap_under(0.01);
    }
}

#[test]
fn a_steered_agent_slides_along_walls_and_stops_when_told() {
    let mut stage = Stage::new(&field(10.0));
    let id = stage.add([8.0, -8.0], person());
    stage.crowd.set_velocity(id, [100.0, 100.0]).unwrap();
    stage.run_for(6.0);
    assert_eq!(stage.agent(id).state(), State::Steered);
    assert!(stage.at(id).x > 9.5 && stage.at(id).y > -1.0);
    stage.crowd.stop(id).unwrap();
    stage.run_for(2.0);
    assert_eq!((stage.agent(id).state(), stage.agent(id).velocity()), (State::Idle, [0.0; 2]));
}

#[test]
fn a_goal_that_moves_is_chased_round_a_wall_with_no_wait_for_a_path() {
    let mut stage = Stage::new(&two_rooms(1.0, &[("door", 0.0, 2.0)]));
    let prey = stage.send_as(AgentSettings::new(RADIUS, 1.0), [-4.0, 6.0], [15.0, 8.0]);
    let hunter = stage.send([-19.0, 6.0], [-4.0, 6.0]);
    while stage.at(hunter).ground_distance(stage.at(prey)) > 1.2 {
        stage.crowd.set_goal(hunter, stage.at(prey)).unwrap();
        stage.tick();
        assert!(stage.time < 20.0 && stage.agent(hunter).state() == State::Walking);
    }
    assert!(stage.at(hunter).x > 0.0);
}

#[test]
fn a_follower_stops_short_and_leaves_its_leader_be() {
    let (mut stage, mut dog) = (Stage::new(&field(10.0)), person());
    dog.stopping_distance = 1.5;
    let (leader, dog) = (stage.add([0.0, 0.0], person()), stage.send_as(dog, [-8.0, 0.0], [0.0, 0.0]));
    stage.run_for(8.0);
    assert_eq!((stage.agent(dog).state(), stage.at(leader)), (State::Arrived, [0.0, 0.0].into()));
    assert!((stage.at(dog).x + 1.5).abs() < 0.05);
}

#[test]
fn a_goal_just_behind_a_wall_is_walked_round_to() {
    let mut stage = Stage::new(&two_rooms(0.2, &[("door", 0.0, 2.0)]));
    let id = stage.send([-3.0, 6.0], [-0.55, 6.0]);
    stage.finish(5.0);
    stage.crowd.set_goal(id, [0.05, 6.0]).unwrap();
    stage.finish(10.0);
    assert!(stage.at(id).x > 0.0);
}

#[test]
fn a_teleported_agent_keeps_its_goal() {
    let mut stage = Stage::new(&two_rooms(1.0, &[("door", 0.0, 2.0)]));
    let id = stage.send([5.0, 5.0], [8.0, 8.0]);
    stage.finish(5.0);
    stage.crowd.teleport(id, [-8.0, 8.0], Options::new()).unwrap();
    assert_eq!((stage.at(id), stage.agent(id).state()), ([-8.0, 8.0].into(), State::Planning));
    stage.finish_on_goals(15.0);
}

#[test]
fn each_agent_heeds_its_own_filter() {
    let mut level = field(10.0);
    level.areas.push(Area::new("pond", 1.0, Shape::rectangle([-3.0, -4.0], [3.0, 4.0])));
    let mut stage = Stage::new(&level);
    let mut dry = Filter::new(&stage.mesh);
    dry.forbid_area("pond").unwrap();
    let mut cat = person();
    cat.filter = Some(stage.crowd.add_filter(dry.clone()).unwrap());
    let ids = [stage.send_as(cat, [-8.0, 0.0], [8.0, 0.0]), stage.send([-8.0, -2.0], [8.0, -2.0])];
    let is_wet = |stage: &Stage, id| stage.at(id).x.abs() < 2.999 && stage.at(id).y.abs() < 3.999;
    let mut got_wet = [false; 2];
    stage.run_until(15.0, |stage| {
        got_wet = [0, 1].map(|k| got_wet[k] || is_wet(stage, ids[k]));
        stage.count(State::Arrived) == 2
    });
    assert_eq!(got_wet, [false, true]);

    stage.crowd.set_filter(cat.filter.unwrap(), Filter::new(&stage.mesh)).unwrap();
    stage.crowd.set_goal(ids[0], [-8.0, 0.0]).unwrap();
    stage.run_until(4.0, |stage| stage.at(ids[0]).x < 2.0 && is_wet(stage, ids[0]));
    stage.crowd.set_filter(cat.filter.unwrap(), dry).unwrap();
    stage.tick();
    assert!(!is_wet(&stage, ids[0]));
    stage.finish_on_goals(15.0);
}

#[test]
fn it_bends_its_way_to_spend_less_of_it_in_mud() {
    let mut level: Level = field(10.0);
    level.areas.push(Area::new("mud", 5.0, Shape::rectangle([-2.0, -10.0], [2.0, 10.0])));
    let mut stage = Stage::new(&level);
    let (id, mut in_mud) = (stage.send([-6.0, -8.0], [6.0, 8.0]), 0.0);
    stage.tick();
    let corridor = stage.agent(id).corridor().unwrap();
    assert_eq!(
        corridor.path(&mut Query::new(&stage.mesh), Options::new().world(&stage.world)).unwrap().points().len(),
        4
    );
    stage.run_until(15.0, |stage| {
        in_mud += if stage.at(id).x.abs() < 2.0 { SPEED * stage.frame } else { 0.0 };
        stage.count(State::Arrived) == 1
    });
    // The straight way has 6.7 of it.
    assert!(in_mud < 4.7, "{in_mud}");
}

#[test]
fn an_area_slows_those_who_ask_for_that_by_what_it_costs_them() {
    let mut level = field(10.0);
    level.areas.push(Area::new("mud", 4.0, Shape::rectangle([-2.0, -10.0], [2.0, 10.0])));
    for (is_slowed, own_cost, slowing) in [(false, 4.0, 1.0), (true, 4.0, 4.0), (true, 2.0, 2.0)] {
        let (mut stage, mut wader) = (Stage::new(&level), person());
        let mut filter = Filter::new(&stage.mesh);
        filter.set_area_cost("mud", own_cost).unwrap();
        (wader.slowed_by_cost, wader.filter) = (is_slowed, Some(stage.crowd.add_filter(filter).unwrap()));
        let ids = [stage.send_as(wader, [-6.0, 0.0], [6.0, 0.0]), stage.add([-6.0, 5.0], wader)];
        stage.crowd.set_velocity(ids[1], [SPEED, 0.0]).unwrap();
        let mut in_mud = [0.0; 2];
        stage.run_until(15.0, |stage| {
            in_mud = [0, 1].map(|k| in_mud[k] + if stage.at(ids[k]).x.abs() < 2.0 { stage.frame } else { 0.0 });
            assert_eq!(stage.agent(ids[0]).stuck_for(), 0.0);
            stage.count(State::Arrived) == 1
        });
        assert!(in_mud.iter().all(|seconds| (seconds - slowing * 4.0 / SPEED).abs() < 0.2), "{in_mud:?}");
    }
}
