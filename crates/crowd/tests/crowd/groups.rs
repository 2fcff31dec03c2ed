//! One order for many agents.

use navbake_crowd::{AgentId, AgentSettings, CrowdError, EventKind, Formation, GroupOrder, State};
use navbake_level::{Link, Shape};
use navbake_runtime::{Filter, Obstacle};

use crate::stage::{PACES, RADIUS, Stage, block, field, person, two_rooms};

fn order(goal: [f64; 2], formation: Formation) -> GroupOrder {
    let mut order = GroupOrder::new(goal);
    order.formation = formation;
    order
}

fn muster(stage: &mut Stage, middle: [f64; 2], count: usize) -> Vec<AgentId> {
    block(middle, count).map(|at| stage.add(at, person())).collect()
}

/// The group's depth along X and its width along Y.
fn extent(stage: &Stage) -> [f64; 2] {
    [0, 1].map(|axis| {
        let each = || stage.crowd.agents().map(|agent| <[f64; 3]>::from(agent.position())[axis]);
        each().fold(f64::MIN, f64::max) - each().fold(f64::MAX, f64::min)
    })
}

#[track_caller]
fn assert_extent(stage: &Stage, wanted: [f64; 2], slack: f64) {
    let found = extent(stage);
    assert!((0..2).all(|axis| (found[axis] - wanted[axis]).abs() < slack), "{found:?}");
}

#[test]
fn a_group_takes_one_search() {
    let mut stage = Stage::new(&two_rooms(1.0, &[("gate", 5.0, 3.0)])).with_budget(64);
    let ids = muster(&mut stage, [-10.0, 0.0], 49);
    stage.crowd.order_group(&ids, GroupOrder::new([12.0, 0.0])).unwrap();
    stage.tick();
    assert_eq!(stage.count(State::Walking), 49);
}

#[test]
fn ranks_of_unlike_speeds_squeeze_through_a_choke_and_form_up_again() {
    for (speed, frame) in PACES.into_iter().chain([(3.0, 1.0)]) {
        let mut level = field(45.0);
        level.obstacles.extend([-1.0, 1.0].map(|side| Shape::rectangle([-16.0, side * 1.2], [-14.0, side * 45.0])));
        let mut stage = Stage::new(&level);
        stage.frame = frame;
        let settings = |k: usize| AgentSettings::new(RADIUS, speed * [1.0, 1.5][k % 2]);
        let ids: Vec<_> = block([-40.0, 0.0], 25).enumerate().map(|(k, at)| stage.add(at, settings(k))).collect();
        stage.crowd.order_group(&ids, order([35.0, 0.0], Formation::Ranks(5))).unwrap();
        for x in [-28.0, 20.0] {
            stage.run_until(10.0 + 100.0 / speed, |stage| ids.iter().all(|&id| stage.at(id).x > x));
            assert_extent(&stage, [4.8, 4.8], 1.0);
        }
        stage.finish_on_goals(5.0 + 30.0 / speed);
        assert_extent(&stage, [4.8, 4.8], 0.2);
        assert!(ids.iter().all(|&id| stage.events_of(id) == [EventKind::Arrived]));
        stage.assert_overlap_under(0.15);
    }
}

#[test]
fn each_formation_stops_in_its_shape_and_faces_as_it_is_told() {
    for (formation, facing, shape) in [
        (Formation::Ranks(8), None, [1.2, 8.4]),
        (Formation::Ranks(8), Some([0.0, -3.0]), [8.4, 1.2]),
        (Formation::Ranks(1), None, [18.0, 0.0]),
        (Formation::Ranks(u32::MAX), None, [0.0, 18.0]),
        (Formation::Wedge, None, [3.6, 7.2]),
    ] {
        let mut stage = Stage::new(&field(25.0));
        let (mut order, ids) = (order([10.0, 0.0], formation), muster(&mut stage, [-15.0, 0.0], 16));
        order.facing = facing.or(Some([1.0, 0.0]));
        stage.crowd.order_group(&ids, order).unwrap();
        stage.finish_on_goals(35.0);
        assert_extent(&stage, shape, 0.15);
    }
}

#[test]
fn places_are_given_out_so_that_no_two_ways_cross() {
    let mut stage = Stage::new(&field(25.0));
    // In no order that their slots would tell.
    let starts: Vec<_> = (0..12).map(|k| [-15.0, f64::from(k * 5 % 12) * 1.5 - 8.0]).collect();
    let ids: Vec<_> = starts.iter().map(|&at| stage.add(at, person())).collect();
    stage.crowd.order_group(&ids, order([10.0, 0.0], Formation::Ranks(12))).unwrap();
    let mut from_right = Vec::from_iter(0..12);
    from_right.sort_by(|&a, &b| starts[a][1].total_cmp(&starts[b][1]));
    stage.run_until(25.0, |stage| {
        assert!(from_right.is_sorted_by_key(|&k| stage.at(ids[k]).y));
        stage.count(State::Arrived) == 12
    });
    stage.assert_overlap_under(1e-9);
}

#[test]
fn no_place_lies_behind_a_wall() {
    let mut stage = Stage::new(&two_rooms(0.2, &[("gate", 9.0, 1.5)]));
    let ids = muster(&mut stage, [-12.0, -4.0], 36);
    stage.crowd.order_group(&ids, GroupOrder::new([-1.0, -9.0])).unwrap();
    stage.finish_on_goals(30.0);
    assert!(ids.iter().all(|&id| stage.at(id).x < 0.0 && stage.at(id).ground_distance([-1.0, -9.0]) < 8.0));
}

#[test]
fn a_group_goes_on_when_its_way_or_its_members_change() {
    let mut level = two_rooms(1.0, &[("near", 0.0, 2.0), ("far", 8.0, 2.0)]);
    level.links.push(Link::new("vault", [-2.0, -8.0], [2.0, -8.0]));
    for change in 0..5 {
        let mut stage = Stage::new(&level);
        let ids = muster(&mut stage, [-14.0, 0.0], 9);
        let mut own = person();
        own.filter = Some(stage.crowd.add_filter(Filter::new(&stage.mesh)).unwrap());
        stage.crowd.set_agent_settings(ids[2], own).unwrap();
        stage.crowd.order_group(&ids, order([14.0, 0.0], Formation::Ranks(3))).unwrap();
        // This one would have led.
        stage.crowd.remove_agent(ids[4]).unwrap();
        stage.run_for(2.0);
        match change {
            0 => stage.shut(&["near"]),
            1 => stage.shut(&["near", "far"]),
            2 => _ = stage.world.add_obstacle(&Obstacle::circle([-2.0, 0.0], 2.0)).unwrap(),
            3 => _ = stage.add([0.0, 0.0], AgentSettings::new(0.9, 0.0)),
            _ => stage.crowd.set_goal(ids[0], [16.0, 3.0]).unwrap(),
        }
        stage.finish_on_goals(50.0);
        assert_eq!(stage.crowd.agents().filter(|own| own.position().ground_distance([14.0, 0.0]) < 4.0).count(), 8);
    }
}

#[test]
fn a_group_that_is_cut_off_says_so_and_goes_on_when_a_way_opens() {
    let mut stage = Stage::new(&two_rooms(1.0, &[("gate", 0.0, 2.0)]));
    stage.shut(&["gate"]);
    let ids = muster(&mut stage, [-10.0, 0.0], 9);
    stage.crowd.order_group(&ids, GroupOrder::new([10.0, 0.0])).unwrap();
    stage.run_until(25.0, |stage| stage.count(State::CutOff) == 9);
    stage.shut(&[]);
    stage.finish(25.0);
}

#[test]
fn a_wrong_order_is_refused_whole() {
    let mut stage = Stage::new(&field(10.0));
    let (ids, right) = (muster(&mut stage, [0.0, 0.0], 3), GroupOrder::new([5.0, 0.0]));
    let mut wrong = [right; 5];
    (wrong[0].spacing, wrong[1].facing, wrong[2].facing) = (f64::NAN, Some([0.0; 2]), Some([f64::INFINITY, 0.0]));
    (wrong[3].formation, wrong[4].goal.x) = (Formation::Ranks(0), f64::NAN);
    for order in wrong {
        assert!(matches!(stage.crowd.order_group(&ids, order), Err(CrowdError::OutOfRange { .. })));
    }
    stage.crowd.remove_agent(ids[2]).unwrap();
    assert_eq!(stage.crowd.order_group(&ids, right), Err(CrowdError::UnknownAgent));
    stage.crowd.order_group(&[], right).unwrap();
    assert_eq!(stage.count(State::Idle), 2);
    stage.crowd.order_group(&[ids[0], ids[0]], GroupOrder::new(stage.at(ids[0]))).unwrap();
    stage.finish_on_goals(1.0);
}
