//! Things that give way to nobody.

use navbake_crowd::{AgentSettings, MovingObstacle, MovingObstacleId, State};

use crate::stage::{RADIUS, Stage, field, person, ranks, two_rooms};

/// The least room between an obstacle and any agent.
fn clearance(stage: &Stage, id: MovingObstacleId) -> f64 {
    let obstacle = stage.crowd.moving_obstacle(id).unwrap();
    let distances = stage.crowd.agents().map(|agent| agent.position().ground_distance(obstacle.position));
    distances.fold(f64::INFINITY, f64::min) - obstacle.radius - RADIUS
}

#[test]
fn walkers_and_bystanders_keep_clear_of_a_cart() {
    for (radius, speed) in [(0.4, 1.0), (2.0, 1.5), (1.0, 4.0)] {
        let mut stage = Stage::new(&field(25.0));
        ranks(-8.0, 16).zip(ranks(14.0, 16)).for_each(|(from, to)| _ = stage.send(from, to));
        ranks(4.0, 8).for_each(|at| _ = stage.add(at, person()));
        let mut cart = MovingObstacle::new([12.0, 0.6], radius);
        cart.velocity = [-speed, 0.0];
        let (id, mut least) = (stage.crowd.add_moving_obstacle(cart).unwrap(), f64::INFINITY);
        stage.run_until(40.0, |stage| {
            least = least.min(clearance(stage, id));
            stage.count(State::Arrived) == 16
        });
        assert!((-0.05..1.0).contains(&least), "{least}");
        assert!((stage.crowd.moving_obstacle(id).unwrap().position.x - (12.0 - speed * stage.time)).abs() < 1e-6);
        stage.assert_overlap_under(0.1);
    }
}

#[test]
fn an_agent_goes_round_one_at_rest_even_by_a_wall() {
    for y in [0.0, 8.2] {
        let mut stage = Stage::new(&field(10.0));
        let id = stage.crowd.add_moving_obstacle(MovingObstacle::new([0.0, y], 1.5)).unwrap();
        stage.send([-6.0, y * 1.05], [6.0, y * 1.05]);
        stage.run_until(20.0, |stage| {
            assert!(clearance(stage, id) > -0.01);
            stage.count(State::Arrived) == 1
        });
    }
}

#[test]
fn an_agent_behind_one_that_fills_a_doorway_is_stuck_until_it_goes() {
    let mut stage = Stage::new(&two_rooms(1.0, &[("door", 0.0, 1.5)]));
    let boulder = stage.crowd.add_moving_obstacle(MovingObstacle::new([0.0, 0.0], 0.8)).unwrap();
    let id = stage.send([-4.0, 0.0], [4.0, 0.0]);
    stage.run_for(1.0);
    assert_eq!(stage.agent(id).stuck_for(), 0.0);
    stage.run_for(19.0);
    assert!(
        stage.agent(id).stuck_for() > 10.0 && clearance(&stage, boulder) > -0.01,
        "{}",
        stage.agent(id).stuck_for()
    );
    stage.crowd.set_moving_obstacle(boulder, MovingObstacle::new([0.0, 0.0, 2.0], 0.8)).unwrap();
    stage.finish_on_goals(5.0);
    assert_eq!(stage.agent(id).stuck_for(), 0.0);
}

#[test]
fn an_agent_with_no_speed_is_never_moved() {
    let mut stage = Stage::new(&field(20.0));
    let statue = stage.add([0.0, 0.0], AgentSettings::new(RADIUS, 0.0));
    ranks(-6.0, 24).for_each(|from| _ = stage.send(from, [0.0, 0.0]));
    stage.finish(40.0);
    assert_eq!(stage.at(statue), [0.0, 0.0].into());
    stage.assert_overlap_under(0.1);
}
