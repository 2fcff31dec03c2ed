//! Obstacles that are carved out of the world under way.

use navbake_baker::IndexBudget;
use navbake_crowd::{AgentSettings, EventKind, State};
use navbake_lab::generate;
use navbake_runtime::{Obstacle, Options, Query};
use navbake_tests::heaps::Heap;
use navbake_tests::{bake, seeds, settings};

use crate::stage::{RADIUS, SPEED, Stage, field, person, ranks, two_rooms};

#[test]
fn an_obstacle_dropped_on_the_way_is_walked_round() {
    let mut stage = Stage::new(&field(20.0));
    let ids: Vec<_> = ranks(-8.0, 24).zip(ranks(12.0, 24)).map(|(from, to)| stage.send(from, to)).collect();
    stage.run_for(2.0);
    stage.world.add_obstacle(&Obstacle::oriented_box([0.0, 0.0], [2.0, 14.0], 0.0)).unwrap();
    stage.run_until(40.0, |stage| {
        assert!(ids.iter().all(|&id| stage.at(id).x.abs() > 1.0 || stage.at(id).y.abs() > 7.39));
        stage.count(State::Arrived) == 24
    });
    stage.assert_overlap_under(0.1);
    assert!(ids.iter().all(|&id| stage.events_of(id) == [EventKind::Arrived]));
}

#[test]
fn when_an_obstacle_is_removed_those_it_cut_off_go_on() {
    let mut stage = Stage::new(&two_rooms(1.0, &[("door", 0.0, 2.0)]));
    let rubble = stage.world.add_obstacle(&Obstacle::circle([0.0, 0.0], 1.5)).unwrap();
    ranks(-6.0, 8).for_each(|from| _ = stage.send(from, [8.0, 0.0]));
    stage.run_until(20.0, |stage| stage.count(State::CutOff) == 8);
    stage.world.remove_obstacle(rubble).unwrap();
    stage.finish(15.0);
    assert!(stage.crowd.agents().all(|agent| agent.position().x > 4.0));
}

#[test]
fn an_agent_on_whom_one_is_dropped_steps_out_and_returns_when_it_goes() {
    let mut stage = Stage::new(&field(20.0));
    let (sentry, bystander) = (stage.send([1.0, 0.0], [1.0, 0.0]), stage.send([9.0, 9.0], [9.0, 9.0]));
    stage.run_for(1.0);
    let wagon = stage.world.add_obstacle(&Obstacle::oriented_box([0.0, 0.0], [6.0, 10.0], 0.0)).unwrap();
    stage.tick();
    assert!(stage.at(sentry).ground_distance([3.4, 0.0]) < 0.01);
    stage.run_for(3.0);
    stage.world.remove_obstacle(wagon).unwrap();
    stage.finish_on_goals(4.0);
    assert_eq!(
        stage.events_of(sentry),
        [EventKind::Arrived, EventKind::Displaced, EventKind::CutOff, EventKind::Arrived]
    );

    // The ground under the other was only cut anew. It has seen nothing, and still keeps its post.
    stage.send([9.0, 5.0], [9.0, 13.0]);
    stage.finish_on_goals(8.0);
    assert_eq!(stage.events_of(bystander), [EventKind::Arrived]);
}

#[test]
fn one_that_moves_every_frame_holds_nobody_up() {
    let mut stage = Stage::new(&field(20.0));
    let cart = stage.world.add_obstacle(&Obstacle::circle([0.0, 9.0], 1.0)).unwrap();
    ranks(-10.0, 8).for_each(|[x, y]| _ = stage.send([x, y], [-x, y]));
    while stage.count(State::Arrived) < 8 {
        stage.world.move_obstacle(cart, &Obstacle::circle([stage.time, 9.0], 1.0)).unwrap();
        stage.tick();
        assert!(stage.time < 20.0 / SPEED + 1.0);
    }
}

#[test]
fn a_long_search_ends_though_the_world_changes_every_frame() {
    let level = generate::maze(40, 1, generate::Algorithm::Backtracker);
    let mut stage = Stage::on(bake(&level, &settings(RADIUS, IndexBudget::Off)).unwrap()).with_budget(64);
    let [from, to] = ["spawn", "exit"].map(|name| stage.mesh.marker(name).unwrap());
    let pebble = |time: f64| Obstacle::circle([60.0 + time / 100.0, 60.0], 0.05);
    let (id, moving) = (stage.send(from, to), stage.world.add_obstacle(&pebble(0.0)).unwrap());
    let next = stage.send(to, [to.x, to.y - 0.5]);
    for _ in 0..3 {
        assert_eq!(stage.agent(id).state(), State::Planning);
        stage.tick();
        stage.world.move_obstacle(moving, &pebble(stage.time)).unwrap();
    }
    assert_ne!(stage.agent(id).velocity(), [0.0; 2]);
    // What it overspent, the next updates go without.
    stage.tick();
    assert_eq!(stage.agent(next).state(), State::Planning);
    stage.run_until(3.0, |stage| stage.agent(next).state() == State::Arrived);
}

#[test]
fn an_agent_with_no_ground_at_all_is_suspended_until_there_is_some() {
    let mut stage = Stage::new(&field(5.0));
    let id = stage.send_as(person(), [-4.0, 0.0], [4.0, 0.0]);
    stage.run_for(1.0);
    let (flood, at) = (stage.world.add_obstacle(&Obstacle::circle([0.0, 0.0], 9.0)).unwrap(), stage.at(id));
    stage.run_for(2.0);
    assert_eq!((stage.agent(id).state(), stage.at(id), stage.agent(id).velocity()), (State::Suspended, at, [0.0; 2]));
    stage.world.remove_obstacle(flood).unwrap();
    stage.finish_on_goals(5.0);
}

#[test]
fn among_random_obstacles_all_keep_to_the_ground_that_is_left_and_arrive_once_they_are_gone() {
    for seed in seeds(25) {
        let mut heap = Heap::new(seed);
        let Some(mesh) = bake(&heap.furnished_level(), &settings(0.25, IndexBudget::Auto)) else { continue };
        let (mut query, mut stage, mut carved) = (Query::new(&mesh), Stage::on(mesh), Vec::new());
        for _ in 0..4 {
            if let Ok(from) = query.locate(heap.end(), Options::new()) {
                stage.send_as(AgentSettings::new(0.15, 2.0), from.position(), heap.end());
            }
        }
        for _ in 0..40 {
            if heap.rng.bool() && !carved.is_empty() {
                stage.world.remove_obstacle(carved.swap_remove(heap.rng.usize(..carved.len()))).unwrap();
            } else {
                carved.push(stage.world.add_obstacle(&Obstacle::circle(heap.end(), 0.2 + heap.rng.f64())).unwrap());
            }
            stage.run_for(0.1);
            for agent in stage.crowd.agents().filter(|agent| !matches!(agent.state(), State::OnLink | State::Suspended))
            {
                let nearest = query.nearest_point(agent.position(), Options::new().world(&stage.world)).unwrap();
                assert!(nearest.position().ground_distance(agent.position()) < 1e-4, "{agent:?}");
            }
        }
        carved.into_iter().for_each(|obstacle| stage.world.remove_obstacle(obstacle).unwrap());
        stage.run_for(1.5);
        stage.run_until(60.0, |stage| {
            stage.count(State::Arrived) + stage.count(State::CutOff) == stage.crowd.agent_count()
        });
        for agent in stage.crowd.agents().filter(|agent| agent.state() == State::CutOff) {
            assert_ne!(
                query.is_reachable(agent.location(), agent.goal().unwrap(), Options::new().world(&stage.world)),
                Ok(true)
            );
        }
    }
}
