//! Many agents with one goal.

use navbake_crowd::{AgentId, AgentSettings, EventKind, State};
use navbake_level::Shape;
use navbake_runtime::Options;

use crate::stage::{PACES, RADIUS, Stage, block, field, person, two_rooms};

fn farthest(stage: &Stage, goal: [f64; 2]) -> f64 {
    stage.crowd.agents().map(|agent| agent.position().ground_distance(goal)).fold(0.0, f64::max)
}

#[test]
fn a_block_that_comes_from_one_side_packs_round_its_goal_and_is_still() {
    for (speed, frame) in PACES {
        let (mut stage, goal) = (Stage::new(&field(30.0)), [5.0, 0.0]);
        stage.frame = frame;
        block([-20.0, 0.0], 100).for_each(|from| _ = stage.send_as(AgentSettings::new(RADIUS, speed), from, goal));
        stage.finish(10.0 + 80.0 / speed);
        stage.come_to_rest(10.0);
        // They would fill a disc of ten radii.
        assert!(farthest(&stage, goal) < 1.6 * 10.0 * RADIUS, "{} at {speed}", farthest(&stage, goal));
        assert_eq!(stage.events.len(), 100);
        stage.assert_overlap_under(0.15);
    }
}

#[test]
#[ignore = "it is slow, and prints figures for the manual"]
fn two_thousand_pack_round_their_goal_and_are_still() {
    let (mut stage, goal) = (Stage::new(&field(90.0)), [30.0, 0.0]);
    block([-40.0, 0.0], 2000).for_each(|from| _ = stage.send_as(AgentSettings::new(RADIUS, 3.5), from, goal));
    // A stage would compare every pair in every frame.
    let mut run_for = |seconds: u32| {
        let before = Vec::from_iter(stage.crowd.agents().map(|agent| agent.position()));
        (0..30 * seconds).for_each(|_| stage.crowd.update(1.0 / 30.0, Options::new()).unwrap());
        let moves = stage.crowd.agents().zip(before).map(|(agent, from)| agent.position().ground_distance(from));
        (stage.count(State::Arrived), moves.fold(0.0, f64::max))
    };
    let arrived = (1..90).find(|_| run_for(1).0 == 2000).unwrap();
    let still = (1..20).find(|_| run_for(1).1 < 0.01).unwrap();
    let (moved, spread) = (run_for(5).1, farthest(&stage, goal) / (RADIUS * 2000f64.sqrt()));
    println!("arrived after {arrived} s, still {still} s later, within {spread:.2} discs; then moved {moved:.3} m");
    assert!(spread < 1.5 && moved < 0.05);
}

#[test]
fn nobody_arrives_outside_the_gate_or_far_from_a_goal_in_a_corner() {
    for (goal, reach) in [([6.0, 0.0], 6.0), ([19.0, 9.0], 9.0)] {
        let mut stage = Stage::new(&two_rooms(2.0, &[("gate", 0.0, 2.5)]));
        block([-10.0, 0.0], 80).for_each(|from| _ = stage.send(from, goal));
        stage.finish(60.0);
        stage.come_to_rest(10.0);
        assert!(farthest(&stage, goal) < reach, "{}", farthest(&stage, goal));
    }
}

#[test]
fn a_file_in_a_blind_alley_stops_where_there_is_no_more_room() {
    let mut level = field(5.0);
    level.walkable.push(Shape::rectangle([4.0, -0.5], [15.0, 0.5]));
    let mut stage = Stage::new(&level);
    block([0.0, 0.0], 20).for_each(|from| _ = stage.send(from, [14.5, 0.0]));
    stage.finish(60.0);
    stage.come_to_rest(15.0);
    assert!(stage.crowd.agents().filter(|agent| agent.position().x > 5.0).count() >= 10);
}

#[test]
fn one_that_settled_behind_others_walks_on_when_they_are_gone() {
    let (mut stage, goal) = (Stage::new(&field(20.0)), [5.0, 0.0]);
    let mut ids: Vec<_> = block([-10.0, 0.0], 50).map(|from| stage.send(from, goal)).collect();
    stage.finish(30.0);
    ids.sort_by(|&a, &b| stage.at(a).ground_distance(goal).total_cmp(&stage.at(b).ground_distance(goal)));
    ids.drain(..40).for_each(|id| stage.crowd.remove_agent(id).unwrap());
    stage.run_for(8.0);
    assert!(farthest(&stage, goal) < 2.5, "{}", farthest(&stage, goal));
    ids.drain(..9).for_each(|id| stage.crowd.remove_agent(id).unwrap());
    stage.finish_on_goals(0.0);
    assert_eq!(stage.events_of(ids[0]), [EventKind::Arrived]);
}

#[test]
fn attackers_surround_their_target_and_the_next_takes_the_place_of_one_that_falls() {
    for (speed, frame) in PACES {
        for (size, fit) in [(RADIUS, 6), (2.0, 16)] {
            let (mut stage, target) = (Stage::new(&field(20.0)), [5.0, 0.0]);
            let mut fighter = AgentSettings::new(RADIUS, speed);
            (stage.frame, fighter.stopping_distance) = (frame, size + 0.6);
            stage.add(target, AgentSettings::new(size, 0.0));
            let mut ids: Vec<_> = block([-8.0, 0.0], 2 * fit).map(|at| stage.send_as(fighter, at, target)).collect();
            for _ in 0..2 {
                stage.run_for(8.0 + 30.0 / speed);
                let is_in_reach = |&&id: &&AgentId| stage.at(id).ground_distance(target) < size + 0.75;
                let in_reach: Vec<_> = ids.iter().filter(is_in_reach).copied().collect();
                assert!(in_reach.len() >= fit, "{} of {fit} at {speed}", in_reach.len());
                assert_eq!(stage.count(State::Arrived), ids.len());
                in_reach[..2].iter().for_each(|&id| stage.crowd.remove_agent(id).unwrap());
                ids.retain(|id| !in_reach[..2].contains(id));
            }
        }
    }
}

#[test]
fn a_pack_follows_its_prey_and_settles_when_that_stops() {
    let mut stage = Stage::new(&field(20.0));
    let (prey, mut hound) = (stage.send_as(AgentSettings::new(RADIUS, 1.0), [0.0, 0.0], [10.0, 5.0]), person());
    hound.stopping_distance = 1.2;
    let pack: Vec<_> = block([-8.0, 0.0], 16).map(|at| stage.add(at, hound)).collect();
    for _ in 0..1200 {
        pack.iter().for_each(|&id| stage.crowd.set_goal(id, stage.at(prey)).unwrap());
        stage.tick();
    }
    stage.come_to_rest(0.0);
    assert!(stage.count(State::Arrived) == 17 && farthest(&stage, [10.0, 5.0]) < 3.5);
}
