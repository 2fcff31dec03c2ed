//! Jumps over a chasm.

use navbake_crowd::{CrowdError, EventKind, State};
use navbake_level::Link;
use navbake_runtime::{Filter, Position};

use crate::stage::{SPEED, Stage, person, ranks, two_rooms};

fn chasm(one_way: bool, cost: Option<f64>) -> Stage {
    let (mut level, mut link) = (two_rooms(4.0, &[]), Link::new("leap", [-3.0, 0.0], [3.0, 0.0]));
    (link.one_way, link.cost) = (one_way, cost);
    level.links.push(link);
    Stage::new(&level)
}

#[test]
fn an_agent_glides_over_in_the_time_of_the_link_s_cost() {
    let mut stage = chasm(true, Some(10.0));
    let id = stage.send([-8.0, 3.0], [8.0, 3.0]);
    stage.run_until(5.0, |stage| stage.count(State::OnLink) == 1);
    stage.run_for(5.2 / SPEED);
    let crossing = stage.agent(id).crossing().unwrap();
    assert_eq!((crossing.link.name(), crossing.to), ("leap", Position::new(3.0, 0.0, 0.0)));
    assert!((crossing.progress - 0.5).abs() < 0.02 && stage.at(id).ground_distance([0.0, 0.0]) < 0.4);
    stage.finish_on_goals(7.0);
    assert_eq!(stage.events_of(id), [EventKind::EnteredLink, EventKind::LeftLink, EventKind::Arrived]);

    stage.crowd.set_goal(id, [-8.0, 3.0]).unwrap();
    stage.run_until(10.0, |stage| stage.count(State::CutOff) == 1);
}

#[test]
fn events_name_a_link_that_is_crossed_within_one_update() {
    let mut stage = chasm(true, Some(0.0));
    stage.send([-3.1, 0.0], [3.5, 0.0]);
    stage.crowd.update(1.0, navbake_runtime::Options::new()).unwrap();
    let leap = stage.mesh.links().next().map(|link| link.id());
    assert_eq!(Vec::from_iter(stage.crowd.events().iter().take(2).map(|event| event.link)), [leap; 2]);
    assert_eq!(stage.crowd.mesh().link(leap.unwrap()).unwrap().name(), "leap");
}

#[test]
fn two_crowds_cross_one_link_both_ways_without_landing_on_each_other() {
    for cost in [None, Some(0.0)] {
        let mut stage = chasm(false, cost);
        for side in [-1.0, 1.0] {
            ranks(side * 6.0, 12).zip(ranks(side * -14.0, 12)).for_each(|(from, to)| _ = stage.send(from, to));
        }
        stage.finish_on_goals(90.0);
        stage.assert_overlap_under(0.15);
    }
}

#[test]
fn the_game_plays_a_manual_link_for_one_agent_at_a_time() {
    let (mut stage, mut climber) = (chasm(false, None), person());
    climber.manual_links = true;
    let ids = [1.0, -2.0].map(|y| stage.send_as(climber, [-6.0, y], [8.0, y]));
    assert_eq!(stage.crowd.finish_link(ids[0]), Err(CrowdError::NotOnLink));
    for id in ids {
        stage.run_for(10.0);
        assert_eq!((stage.agent(id).state(), stage.count(State::OnLink)), (State::OnLink, 1));
        assert!(stage.at(id).ground_distance([-3.0, 0.0]) < 0.41);
        stage.crowd.finish_link(id).unwrap();
        stage.tick();
        assert_eq!(stage.at(id), Position::new(3.0, 0.0, 0.0));
    }
    stage.finish_on_goals(6.0);
}

#[test]
fn orders_given_on_a_link_wait_for_the_landing() {
    let mut stage = chasm(false, None);
    let id = stage.send([-4.0, 0.0], [8.0, 0.0]);
    stage.run_until(5.0, |stage| stage.count(State::OnLink) == 1);
    stage.crowd.set_goal(id, [-8.0, 0.0]).unwrap();
    stage.finish_on_goals(15.0);
    assert_eq!(stage.events_of(id).iter().filter(|&&kind| kind == EventKind::LeftLink).count(), 2);

    stage.crowd.set_goal(id, [8.0, 0.0]).unwrap();
    stage.run_until(5.0, |stage| stage.count(State::OnLink) == 1);
    stage.crowd.stop(id).unwrap();
    stage.finish(5.0);
    assert!(stage.at(id).x > 2.9 && stage.agent(id).state() == State::Idle);
}

#[test]
fn a_forbidden_link_is_not_taken() {
    let (mut stage, mut lame) = (chasm(false, None), person());
    let mut filter = Filter::new(&stage.mesh);
    filter.forbid_link("leap").unwrap();
    lame.filter = Some(stage.crowd.add_filter(filter).unwrap());
    let id = stage.send([-8.0, 0.0], [8.0, 0.0]);
    stage.run_for(1.0);
    stage.crowd.set_agent_settings(id, lame).unwrap();
    stage.run_for(8.0);
    assert_eq!(stage.events_of(id), [EventKind::CutOff]);
}

#[test]
fn a_manual_link_is_used_from_one_end_at_a_time() {
    for is_other_manual in [true, false] {
        let (mut stage, mut climbers) = (chasm(false, None), [person(); 2]);
        (climbers[0].manual_links, climbers[1].manual_links) = (true, is_other_manual);
        let ids =
            [(0, -1.0), (1, 1.0)].map(|(k, side)| stage.send_as(climbers[k], [side * 6.0, 0.0], [side * -8.0, 0.0]));
        for _ in 0..3 {
            let until = stage.time + 6.0;
            stage.run_until(7.0, |stage| {
                assert!(stage.count(State::OnLink) <= 1);
                stage.time > until
            });
            ids.iter().for_each(|&id| _ = stage.crowd.finish_link(id));
        }
        stage.finish_on_goals(6.0);
    }
}
