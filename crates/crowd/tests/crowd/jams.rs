//! Meetings in which agents that only avoid each other come to a stand.

use std::f64::consts::TAU;

use navbake_crowd::{AgentSettings, State};
use navbake_lab::generate;
use navbake_level::Shape;
use navbake_runtime::{Options, Query, Rng};
use navbake_tests::seeds;

use crate::stage::{PACES, RADIUS, Stage, block, field, person, ranks, two_rooms};

fn cross_both_ways(thickness: f64, width: f64, each_way: usize, seconds: f64) {
    for (speed, frame) in [(1.4, 1.0 / 30.0), (3.5, 1.0 / 60.0)] {
        let mut stage = Stage::new(&two_rooms(thickness, &[("door", 0.0, width)]));
        stage.frame = frame;
        for side in [-1.0, 1.0] {
            for (from, to) in ranks(side * 6.0, each_way).zip(ranks(side * -14.0, each_way)) {
                stage.send_as(AgentSettings::new(RADIUS, speed), from, to);
            }
        }
        stage.finish_on_goals(seconds);
        stage.assert_overlap_under(0.1);
    }
}

#[test]
fn a_doorway_is_crossed_both_ways() {
    cross_both_ways(1.0, 2.0, 24, 90.0);
}

#[test]
fn a_doorway_for_one_is_crossed_both_ways() {
    cross_both_ways(1.0, 1.0, 16, 120.0);
}

#[test]
fn one_file_backs_out_of_a_tunnel_for_the_other() {
    cross_both_ways(8.0, 1.2, 8, 120.0);
}

#[test]
fn a_circle_swaps_places() {
    for (count, reach, seconds) in [(2, 5.0, 6.5), (4, 5.0, 9.0), (16, 6.0, 20.0), (80, 15.0, 50.0)] {
        let mut stage = Stage::new(&field(20.0));
        for (y, x) in (0..count).map(|k| (TAU * f64::from(k) / f64::from(count)).sin_cos()) {
            stage.send([reach * x, reach * y], [-reach * x, -reach * y]);
        }
        stage.finish_on_goals(seconds);
        stage.assert_overlap_under(if count <= 4 { 1e-3 } else { 0.1 });
    }
}

#[test]
fn agents_of_many_sizes_and_speeds_pass_through_each_other_s_ranks() {
    let mut stage = Stage::new(&field(30.0));
    for k in 0..24 {
        let (side, y) = (if k % 2 == 0 { 1.0 } else { -1.0 }, f64::from(k / 2) * 3.2 - 18.0);
        let settings = AgentSettings::new([0.2, 0.4, 1.5][k as usize % 3], [0.8, 2.0, 3.0, 4.0, 1.5][k as usize % 5]);
        stage.send_as(settings, [side * 12.0, y], [side * -12.0, -y]);
    }
    stage.finish_on_goals(90.0);
    stage.assert_overlap_under(0.1);
}

#[test]
fn everyone_gets_through_a_busy_maze() {
    // In the last two, an agent at rest stands on the goal of another, and at a corner on its way.
    for seed in seeds(4).chain([31, 116]) {
        let mut stage = Stage::new(&generate::maze(5, seed, generate::Algorithm::Backtracker));
        let (query, mut rng) = (Query::new(&stage.mesh), Rng::new(seed));
        for k in 0..25 {
            let goal = query.random_point(&mut rng, Options::new()).unwrap().position();
            stage.send([k % 5, k / 5].map(|cell| f64::from(cell) * 3.0 + 1.0), goal);
        }
        stage.finish(120.0);
        stage.assert_overlap_under(0.1);
    }
}

#[test]
fn a_throng_with_one_goal_settles_round_it() {
    let mut stage = Stage::new(&field(20.0));
    for from in ranks(-8.0, 40).chain(ranks(8.0, 24)) {
        stage.send(from, [0.0, 0.0]);
    }
    stage.finish(20.0);
    stage.run_for(4.0);
    stage.assert_overlap_under(0.1);
    for agent in stage.crowd.agents() {
        assert!(agent.position().ground_distance([0.0, 0.0]) < 7.0, "{agent:?}");
        assert!(agent.velocity().iter().all(|part| part.abs() < 0.05), "{agent:?}");
    }
}

#[test]
fn those_at_rest_make_way_and_those_with_a_goal_return_to_it() {
    let mut stage = Stage::new(&two_rooms(1.0, &[("door", 0.0, 1.0)]));
    let (idler, sentry) = (stage.add([-1.0, 0.0], person()), stage.send([0.0, 0.0], [0.0, 0.0]));
    stage.send([-6.0, 0.0], [6.0, 0.0]);
    stage.finish(20.0);
    assert!(stage.at(idler).ground_distance([-1.0, 0.0]) > 0.3);
    stage.crowd.remove_agent(idler).unwrap();
    stage.finish_on_goals(0.0);
    assert_eq!(stage.events_of(sentry).len(), 1);
    stage.assert_overlap_under(0.1);
}

#[test]
fn an_agent_that_is_pressed_into_a_dead_end_is_let_out() {
    let mut level = field(5.0);
    level.walkable.push(Shape::rectangle([4.0, -0.5], [9.0, 0.5]));
    let mut stage = Stage::new(&level);
    stage.send([6.0, 0.0], [8.5, 0.0]);
    let inmate = stage.add([8.0, 0.0], person());
    stage.run_for(2.0);
    stage.crowd.set_goal(inmate, [0.0, 0.0]).unwrap();
    stage.finish_on_goals(30.0);
}

#[test]
fn a_higher_priority_goes_first() {
    for first in [0, 1] {
        let mut stage = Stage::new(&two_rooms(8.0, &[("door", 0.0, 1.0)]));
        let ids = [(0, -1.0), (1, 1.0)].map(|(index, side)| {
            let mut settings = person();
            settings.priority = u8::from(index == first);
            stage.send_as(settings, [side * 3.0, 0.0], [side * -8.0, 0.0])
        });
        stage.finish(30.0);
        assert_eq!(stage.events[0].agent, ids[first]);
    }
}

#[test]
fn a_heap_on_one_point_spreads_out() {
    let mut stage = Stage::new(&field(10.0));
    for _ in 0..40 {
        stage.add([0.0, 0.0], person());
    }
    stage.run_for(6.0);
    stage.overlap = 0.0;
    stage.tick();
    stage.assert_overlap_under(0.02);
    assert_eq!(stage.count(State::Idle), 40);
}

#[test]
fn a_file_that_all_goes_one_way_never_locks_in_the_bends_of_a_narrow_lane() {
    let mut level = field(6.0);
    level.walkable.push(Shape::rectangle([0.0, -6.0], [22.0, 6.0]));
    let wall = |k: u8| {
        Shape::rectangle([f64::from(2 * k), f64::from(k % 2) - 6.0], [f64::from(2 * k + 1), f64::from(k % 2) + 5.0])
    };
    level.obstacles.extend((2..6).map(wall));
    for ((speed, frame), shift) in PACES.into_iter().chain([(3.0, 1.0 / 30.0), (8.0, 0.05)]).zip(0..) {
        let mut stage = Stage::new(&level);
        stage.frame = frame;
        for from in block([0.01 * f64::from(shift) - 1.0, 0.0], 40) {
            stage.send_as(AgentSettings::new(RADIUS, speed), from, [18.0, 0.0]);
        }
        stage.run_until(20.0 + 250.0 / speed, |stage| stage.crowd.agents().all(|agent| agent.position().x > 11.0));
        stage.assert_overlap_under(0.15);
    }
}
