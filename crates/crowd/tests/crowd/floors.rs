//! Ground that lies over other ground.

use navbake_crowd::{MovingObstacle, State};
use navbake_level::{Door, Level, Link, Shape};
use navbake_runtime::{Options, Query, Rng};
use navbake_tests::heaps::{Heap, on_floor};
use navbake_tests::seeds;

use crate::stage::{Stage, person, ranks};

const LOFT: f64 = 2.5;

/// A loft right above a hall, and a ramp with a landing that joins them.
fn house() -> Level {
    let deck = |name: &str, low: [f64; 2], high: [f64; 2], [west, east]: [f64; 2]| {
        let mut shape = Shape::polygon([
            [low[0], low[1], west],
            [high[0], low[1], east],
            [high[0], high[1], east],
            [low[0], high[1], west],
        ]);
        shape.floor = Some(name.to_owned());
        shape
    };
    let mut level = Level::default();
    level.walkable = vec![
        deck("hall", [-12.0, -6.0], [12.0, 6.0], [0.0; 2]),
        deck("loft", [-12.0, -6.0], [12.0, 6.0], [LOFT; 2]),
        deck("lower", [12.0, -6.0], [18.0, -3.5], [0.0, 1.0]),
        deck("landing", [18.0, -6.0], [21.0, 6.0], [1.2; 2]),
        deck("upper", [12.0, 3.5], [18.0, 6.0], [LOFT, 1.2]),
    ];
    level
}

#[test]
fn agents_and_obstacles_on_another_floor_are_not_avoided() {
    let [mut alone, mut shared] = [0, 1].map(|_| Stage::new(&house()));
    let ids = [&mut alone, &mut shared].map(|stage| stage.send([-8.0, 0.0, 0.0], [8.0, 0.0, 0.0]));
    shared.send([8.0, 0.0, LOFT], [-4.0, 0.0, LOFT]);
    let bystander = shared.add([-6.0, 0.0, LOFT], person());
    shared.crowd.add_moving_obstacle(MovingObstacle::new([6.0, 1.0, LOFT], 0.5)).unwrap();
    while shared.count(State::Arrived) < 2 {
        alone.tick();
        shared.tick();
        assert!(alone.at(ids[0]) == shared.at(ids[1]) && shared.time < 10.0);
    }
    assert_eq!(shared.at(bystander), [-6.0, 0.0, LOFT].into());
}

#[test]
fn two_crowds_swap_floors_by_the_ramp() {
    let mut stage = Stage::new(&house());
    for [x, y] in ranks(-4.0, 16) {
        stage.send([x, y, 0.0], [x, y, LOFT]);
        stage.send([x, y, LOFT], [x, y, 0.0]);
    }
    stage.finish_on_goals(100.0);
    stage.assert_overlap_under(0.1);
    assert!(stage.crowd.agents().all(|agent| (agent.position().z - agent.goal().unwrap().z).abs() < 1e-3));
}

#[test]
fn a_ladder_is_climbed() {
    let mut level = house();
    level.links.push(Link::new("ladder", [-10.0, 0.0, 0.0], [-10.0, 0.0, LOFT]));
    let mut stage = Stage::new(&level);
    let id = stage.send([-8.0, 0.0, 0.0], [-8.0, 0.0, LOFT]);
    stage.run_until(3.0, |stage| (1.0..2.0).contains(&stage.at(id).z));
    stage.finish_on_goals(3.0);
    assert_eq!(stage.at(id).z, LOFT);
}

#[test]
fn an_agent_whose_ground_is_taken_stays_on_its_floor() {
    let mut level = house();
    level.doors.push(Door::new("hatch", on_floor(&Shape::rectangle([-4.0, -4.0], [4.0, 4.0]), "loft", LOFT)));
    let mut stage = Stage::new(&level);
    let id = stage.add([0.5, 0.0, LOFT], person());
    stage.doors.close(stage.mesh.door("hatch").unwrap()).unwrap();
    stage.tick();
    assert!(stage.at(id).z == LOFT && stage.at(id).ground_distance([4.4, 0.0]) < 0.01, "{:?}", stage.at(id));
}

#[test]
fn a_lone_agent_finds_its_way_over_random_decks_ramps_and_steps() {
    for seed in seeds(30) {
        let mut stage = Stage::new(&Heap::new(seed).tower());
        let (mut query, mut rng, options) = (Query::new(&stage.mesh), Rng::new(seed), Options::new());
        for _ in 0..6 {
            let from = query.random_point(&mut rng, options).unwrap();
            let to = query.random_reachable_point(from, &mut rng, options).unwrap().position();
            let id = stage.crowd.add_agent(from, person(), Options::new()).unwrap();
            stage.crowd.set_goal(id, to).unwrap();
            stage.finish_on_goals(2.0 + query.find_cost(from, to, options).unwrap());
            assert!((stage.at(id).z - to.z).abs() < 0.35);
            stage.crowd.remove_agent(id).unwrap();
        }
    }
}
