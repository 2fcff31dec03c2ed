//! Ways round those who stand fast, and round jams.

use std::collections::BTreeSet;

use navbake_crowd::{AgentSettings, MovingObstacle, State};
use navbake_level::{Link, Shape};

use crate::stage::{PACES, RADIUS, SPEED, Stage, block, field, person, two_rooms};

fn sentry() -> AgentSettings {
    AgentSettings::new(RADIUS, 0.0)
}

#[test]
fn a_line_or_a_cup_of_those_who_hold_their_ground_is_walked_round() {
    for (speed, frame) in PACES {
        for (depth, has_pillars) in [(0, false), (8, false), (8, true)] {
            let mut level = field(20.0);
            // These cut the ground into many polygons.
            let pillars = [[-3.0, 12.0], [3.0, -3.0], [-12.0, -9.0], [4.0, 10.0]].into_iter().filter(|_| has_pillars);
            level.obstacles.extend(pillars.map(|at| Shape::circle(at, 0.5)));
            let mut stage = Stage::new(&level);
            stage.frame = frame;
            (-7..=7).for_each(|k| _ = stage.add([0.0, 0.9 * f64::from(k)], sentry()));
            for (k, y) in (1..depth).flat_map(|k| [(k, -6.3), (k, 6.3)]) {
                stage.add([-0.9 * f64::from(k), y], sentry());
            }
            stage.send_as(AgentSettings::new(RADIUS, speed), [-4.0, 0.0], [10.0, 0.0]);
            stage.finish_on_goals(2.0 + if depth == 0 { 26.0 } else { 36.0 } / speed);
            stage.assert_overlap_under(0.02);
        }
    }
}

#[test]
fn whatever_stands_fast_in_one_gate_sends_agents_to_the_other() {
    for kind in 0..3 {
        let mut stage = Stage::new(&two_rooms(1.0, &[("near", 0.0, 1.2), ("far", 8.0, 1.2)]));
        stage.send([-9.0, 0.0], [6.0, 0.0]);
        // It takes its stand when the other has its path already.
        stage.run_for(1.0);
        let mut lord = person();
        lord.priority = 1;
        match kind {
            0 => _ = stage.add([0.0, 0.0], sentry()),
            1 => _ = stage.send_as(lord, [0.0, 0.0], [0.0, 0.0]),
            _ => _ = stage.crowd.add_moving_obstacle(MovingObstacle::new([0.0, 0.0], RADIUS)).unwrap(),
        }
        stage.finish_on_goals(4.0 + 30.0 / SPEED);
    }
}

#[test]
fn a_detour_may_take_a_link_and_heeds_shut_doors() {
    let mut level = two_rooms(1.0, &[("near", 0.0, 1.2), ("far", 3.0, 1.2)]);
    level.links.push(Link::new("vault", [-2.0, -8.0], [2.0, -8.0]));
    let mut stage = Stage::new(&level);
    stage.shut(&["far"]);
    stage.add([0.0, 0.0], sentry());
    stage.send([-6.0, 0.0], [6.0, 0.0]);
    stage.run_until(6.0, |stage| stage.count(State::OnLink) == 1);
    stage.finish_on_goals(8.0);
}

#[test]
fn part_of_an_army_takes_the_second_gate_only_if_that_is_quicker() {
    let cross = |count: usize, shut: &[&str]| {
        let mut stage = Stage::new(&two_rooms(1.0, &[("near", -5.0, 1.2), ("far", 7.0, 1.2)]));
        stage.shut(shut);
        block([-8.0, -4.0], count).for_each(|from| _ = stage.send(from, [14.0, -5.0]));
        let mut by_far_gate = BTreeSet::new();
        stage.run_until(120.0, |stage| {
            let in_gate = stage.crowd.agents().filter(|own| own.position().ground_distance([0.0, 7.0]) < 0.5);
            by_far_gate.extend(in_gate.map(|agent| agent.id()));
            stage.crowd.agents().all(|agent| agent.position().x > 0.5)
        });
        (by_far_gate.len(), stage.time)
    };
    assert_eq!(cross(4, &[]).0, 0);
    let ((count, with_both), (_, with_one)) = (cross(80, &[]), cross(80, &["far"]));
    assert!((15..=50).contains(&count) && with_both < 0.8 * with_one, "{count}: {with_both} s and {with_one} s");
}
