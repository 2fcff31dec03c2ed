//! Worlds whose chunks come and go.

use std::io::Cursor;

use navbake_baker::IndexBudget;
use navbake_crowd::{AgentId, Crowd, CrowdError, State};
use navbake_level::{Level, Shape};
use navbake_runtime::{Filter, Journey, Options, Query, QueryError, World};
use navbake_tests::settings;

use crate::stage::{RADIUS, SPEED, person};

/// In chunks 10 across, none of them loaded.
fn world(ground: &[[[f64; 2]; 2]]) -> World {
    let (mut level, mut settings) = (Level::default(), settings(RADIUS, IndexBudget::Auto));
    level.walkable.extend(ground.iter().map(|&[low, high]| Shape::rectangle(low, high)));
    settings.chunk_size = Some(10.0);
    World::from_reader(Cursor::new(navbake_baker::bake(&level, &settings).unwrap().bytes().to_vec())).unwrap()
}

fn load_only(world: &mut World, is_wanted: impl Fn(navbake_runtime::Chunk) -> bool) {
    for (chunk, is_wanted) in world.chunks().map(|chunk| (chunk.id(), is_wanted(chunk))).collect::<Vec<_>>() {
        if is_wanted { world.load_chunk(chunk).unwrap() } else { world.unload_chunk(chunk).unwrap() }
    }
}

fn run(crowd: &mut Crowd, world: &World, seconds: f64, agent: AgentId) -> (State, f64) {
    (0..(seconds * 20.0) as u32).for_each(|_| crowd.update(0.05, Options::new().world(world)).unwrap());
    crowd.agent(agent).map(|agent| (agent.state(), agent.position().x)).unwrap()
}

#[test]
fn an_agent_waits_at_a_seam_for_the_next_chunk_and_is_suspended_with_its_own() {
    let mut world = world(&[[[0.0, 1.0], [50.0, 9.0]]]);
    let mut crowd = Crowd::new(world.mesh());
    assert_eq!(crowd.update(0.1, Options::new()), Err(CrowdError::Query(QueryError::NoWorld)));
    crowd.add_filter(Filter::new(world.mesh())).unwrap();
    load_only(&mut world, |chunk| chunk.bounds()[0][0] < 15.0);
    let agent = crowd.add_agent([2.0, 5.0], person(), Options::new().world(&world)).unwrap();
    crowd.set_goal(agent, [48.0, 5.0]).unwrap();
    let (state, x) = run(&mut crowd, &world, 12.0, agent);
    assert!(state == State::CutOff && (x - 20.0).abs() < 0.1);

    load_only(&mut world, |_| true);
    let (_, x) = run(&mut crowd, &world, 3.5, agent);
    assert!((22.0..28.0).contains(&x));
    load_only(&mut world, |chunk| chunk.distance([25.0, 5.0]) > 0.0);
    assert_eq!(run(&mut crowd, &world, 3.0, agent), (State::Suspended, x));
    load_only(&mut world, |_| true);
    assert_eq!(run(&mut crowd, &world, 15.0, agent).0, State::Arrived);
}

#[test]
fn an_agent_follows_a_journey_out_of_a_dead_end() {
    let mut world = world(&[[[1.0, 1.0], [59.0, 9.0]], [[51.0, 1.0], [59.0, 29.0]], [[1.0, 21.0], [59.0, 29.0]]]);
    let (mut crowd, mut query, goal) = (Crowd::new(world.mesh()), Query::new(world.mesh()), [5.0, 25.0]);
    load_only(&mut world, |chunk| chunk.distance([5.0, 5.0]) < 12.0);
    let agent = crowd.add_agent([5.0, 5.0], person(), Options::new().world(&world)).unwrap();
    let mut journey = Journey::new(&mut query, [5.0, 5.0], goal, Options::new().world(&world)).unwrap();
    for _ in 0..(120.0 / SPEED) as u32 {
        let at = crowd.agent(agent).unwrap().location();
        load_only(&mut world, |chunk| chunk.distance(at.position()) < 12.0);
        let stretch = journey.path(&mut query, at, Options::new().world(&world)).unwrap().points();
        crowd.set_goal(agent, stretch[stretch.len() - 1]).unwrap();
        run(&mut crowd, &world, 1.0, agent);
    }
    assert!(crowd.agent(agent).unwrap().position().ground_distance(goal) < 0.1);
}
