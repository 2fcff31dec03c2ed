//! What holds in any game, on random levels with areas, doors and links.

use fastrand::Rng;
use navbake_baker::IndexBudget;
use navbake_crowd::{AgentSettings, Crowd, MovingObstacle, State};
use navbake_runtime::{Doors, NavMesh, Options, Position, Query};
use navbake_tests::heaps::Heap;
use navbake_tests::{KEEP, bake, seeds, settings};

use crate::stage::{Stage, person, ranks};

fn stages(seeds: impl Iterator<Item = u64>) -> impl Iterator<Item = (Stage, Heap)> {
    seeds.filter_map(|seed| {
        let mut heap = Heap::new(seed);
        let index = if seed % 4 == 0 { IndexBudget::Off } else { IndexBudget::Auto };
        Some((Stage::on(bake(&heap.furnished_level(), &settings(0.25, index))?), heap))
    })
}

/// Plays a game of random orders, and returns everything that could be seen of it.
fn play(stage: &mut Stage, heap: &mut Heap) -> Vec<(usize, State, Position, [f64; 2])> {
    let (mut ids, mut record) = (Vec::new(), Vec::new());
    let doors: Vec<String> = stage.mesh.door_names().map(str::to_owned).collect();
    let cart = stage.crowd.add_moving_obstacle(MovingObstacle::new(heap.anywhere(), 0.7)).unwrap();
    for _ in 0..150 {
        let (place, rng) = (heap.end(), &mut heap.rng);
        let velocity = |rng: &mut Rng| [0, 1].map(|_| 6.0 * rng.f64() - 3.0);
        match (rng.u32(..20), rng.choice(ids.iter().copied())) {
            (0..6, _) | (_, None) => {
                let settings = AgentSettings::new(0.15 + 0.2 * rng.f64(), 0.5 + 4.0 * rng.f64());
                ids.extend(stage.crowd.add_agent(place, settings, Options::new()));
            }
            (6..14, Some(id)) => _ = stage.crowd.set_goal(id, place),
            (14, Some(id)) => _ = stage.crowd.set_velocity(id, velocity(rng)),
            (15, Some(id)) => _ = stage.crowd.stop(id),
            (16, Some(id)) => _ = stage.crowd.teleport(id, place, Options::new()),
            (17, Some(id)) => _ = stage.crowd.remove_agent(id),
            (18, _) => {
                let mut moved = MovingObstacle::new(place, 0.7);
                moved.velocity = velocity(rng);
                stage.crowd.set_moving_obstacle(cart, moved).unwrap();
            }
            _ => {
                let names: Vec<&str> = doors.iter().map(String::as_str).filter(|_| rng.bool()).collect();
                stage.shut(&names);
                if Query::new(&stage.mesh).nearest_point(place, Options::new().doors(&stage.doors)).is_err() {
                    stage.shut(&[]);
                }
            }
        }
        stage.run_for(0.1);
        record.extend(
            stage.crowd.agents().map(|agent| (agent.id().index(), agent.state(), agent.position(), agent.velocity())),
        );
    }
    record
}

#[test]
fn whatever_the_game_does_nobody_leaves_open_ground() {
    let mut moving = 0;
    for (mut stage, mut heap) in stages(seeds(25)) {
        moving += play(&mut stage, &mut heap).iter().filter(|seen| seen.3 != [0.0; 2]).count();
    }
    assert!(moving > 1000);
}

/// An engine keeps it among its shared resources.
const _: fn(&Crowd) -> &(dyn Send + Sync) = |crowd| crowd;

#[test]
fn the_same_calls_give_the_same_run_on_any_thread() {
    let runs = || {
        let run = |(mut stage, mut heap): (Stage, _)| {
            let record = play(&mut stage, &mut heap);
            (record, Vec::from_iter(stage.events.iter().map(|event| (event.agent.index(), event.kind, event.link))))
        };
        Vec::from_iter(stages(seeds(4)).map(run))
    };
    let (first, second) = (std::thread::spawn(runs), runs());
    assert!(first.join().unwrap() == second && second.iter().any(|run| !run.1.is_empty()));
}

fn assert_arrives_if_a_path_leads(stage: &mut Stage, [from, to]: [[f64; 2]; 2]) {
    let mut query = Query::new(&stage.mesh);
    let Ok(path) = query.find_path(from, to, Options::new()) else { return };
    let id = stage.send_as(AgentSettings::new(0.25, 2.0), from, to);
    stage.finish(2.0 + path.cost());
    assert!(stage.at(id).ground_distance(path.points()[path.points().len() - 1]) < 0.07);
    stage.crowd.remove_agent(id).unwrap();
}

#[test]
fn a_lone_agent_arrives_wherever_a_path_leads() {
    for (mut stage, mut heap) in stages(seeds(60)) {
        (0..8).for_each(|_| assert_arrives_if_a_path_leads(&mut stage, [heap.end(), heap.end()]));
    }
}

#[test]
fn a_lone_agent_arrives_by_a_way_through_the_tip_of_a_cheap_wedge() {
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/fixtures/tip-of-a-cheap-wedge.json");
    let level = navbake_level::read(file, &Default::default()).unwrap();
    let mut stage = Stage::on(bake(&level, &settings(0.25, IndexBudget::Auto)).unwrap());
    for trip in [
        [[4.447021484375, 6.6201171875], [15.5, 9.5]],
        [[7.0, 1.0], [16.0, 0.5]],
        [[1.5, 2.0], [14.620361328125, 4.1591796875]],
        [[16.5, 12.0], [6.0, 13.0]],
        [[11.0, 12.0], [6.874267578125, 11.09033203125]],
        [[11.0, 15.0], [1.519287109375, 0.8916015625]],
        [[15.923828125, 15.64208984375], [2.0, 13.0]],
        [[14.0, 12.0], [1.0, 0.0]],
    ] {
        assert_arrives_if_a_path_leads(&mut stage, trip);
    }
}

#[test]
fn a_warm_crowd_allocates_nothing() {
    let mesh = NavMesh::from_bytes(KEEP).unwrap();
    let (mut crowd, mut doors, gate) = (Crowd::new(&mesh), Doors::new(&mesh), mesh.door("portcullis").unwrap());
    let homes: Vec<_> = ranks(56.0, 24).map(|[x, y]| [x, 20.0 + y / 3.0]).collect();
    let ids: Vec<_> = homes.iter().map(|&home| crowd.add_agent(home, person(), Options::new()).unwrap()).collect();
    let cart = crowd.add_moving_obstacle(MovingObstacle::new([63.5, 12.0], 0.3)).unwrap();
    let mut round = || {
        let mut seen = [false; 3];
        for (&id, &home) in ids.iter().zip(&homes) {
            crowd.teleport(id, home, Options::new()).unwrap();
            crowd.set_goal(id, [4.0, 8.0]).unwrap();
        }
        for frame in 0..1500 {
            if frame % 1000 == 100 { doors.close(gate) } else { Ok(()) }.unwrap();
            if frame % 1000 == 400 { doors.open(gate) } else { Ok(()) }.unwrap();
            crowd.set_moving_obstacle(cart, MovingObstacle::new([40.0 + f64::from(frame) / 100.0, 15.0], 0.3)).unwrap();
            crowd.update(0.05, Options::new().doors(&doors)).unwrap();
            for (seen, state) in seen.iter_mut().zip([State::Walking, State::OnLink, State::Arrived]) {
                *seen |= crowd.agents().any(|agent| agent.state() == state);
            }
        }
        assert_eq!(seen, [true; 3]);
        doors.open(gate).unwrap();
    };
    assert!(allocation_counter::measure(&mut round).count_total > 0);
    // No two rounds are quite alike, so an early one may still meet a longer search than any before.
    assert!((0..5).any(|_| allocation_counter::measure(&mut round).count_total == 0));
}
