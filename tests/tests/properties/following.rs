//! Corridors and smooth curves.

use navbake_baker::IndexBudget;
use navbake_level::{Door, Level, Shape};
use navbake_runtime::{Corridor, Doors, NavMesh, Options, Query, QueryError};
use navbake_tests::plane::{P, between, distance};
use navbake_tests::{bake, settings};

use crate::scene::{assert_close, scenes};

#[test]
fn a_jostled_agent_follows_its_corridor_to_a_wandering_goal() {
    for mut scene in scenes(120, true) {
        let (&[start, goal], mut query) = (&scene.ends(2)[..], Query::new(&scene.mesh)) else { continue };
        let options = Options::new().doors(&scene.doors);
        let Ok(mut corridor) = Corridor::new(&mut query, start.1, goal.1, options) else { continue };
        let planned = query.find_cost(start.1, goal.1, options).unwrap();
        // A corridor slides the crossings of borders to the last hair, and the index only while that saves much.
        let (own, slack) = (corridor.path(&mut query, options).unwrap().cost(), scene.level.areas.len().min(1) as f64);
        assert_close(own, planned.min(own.max(planned * (1.0 - 0.03 * slack))));
        let arrives = (0..1000).any(|frame| {
            let mut nudged = |at: P| at.map(|value| value + scene.heap.rng.f64() - 0.5);
            if frame < 30 {
                corridor.move_goal(nudged(corridor.goal().position().into()), options).unwrap();
                corridor.move_agent(nudged(corridor.agent().position().into()), options).unwrap();
            }
            let path = corridor.path(&mut query, options).unwrap();
            scene.oracle.follow(path);
            assert_eq!(
                [path.points()[0], path.points()[path.points().len() - 1]],
                [corridor.agent().position(), corridor.goal().position()]
            );
            let step = path.steps().next().unwrap();
            let (from, to, length) = (P::from(step.from), P::from(step.to), step.from.ground_distance(step.to));
            match step.link {
                Some(_) => assert_eq!(corridor.take_link(options).unwrap().unwrap().position(), step.to),
                None => {
                    _ = corridor
                        .move_agent(if length > 0.5 { between(from, to, 0.5 / length) } else { to }, options)
                        .unwrap()
                }
            }
            frame > 30 && path.length() < 1e-4
        });
        assert!(arrives, "{corridor:?}");
    }
}

#[test]
fn a_corridor_knows_when_a_door_has_closed_on_it() {
    let mut spoilt = 0;
    for mut scene in scenes(120, true) {
        let (&[start, goal], mut query) = (&scene.ends(2)[..], Query::new(&scene.mesh)) else { continue };
        let Ok(mut corridor) = Corridor::new(&mut query, start.1, goal.1, Options::new()) else { continue };
        let polygons = corridor.path(&mut query, Options::new().polygons(true)).unwrap().polygons();
        let is_blocked = polygons.iter().any(|id| scene.oracle.cells[id.index()].weight.is_infinite());
        assert_eq!(corridor.is_blocked(scene.options()), Ok(is_blocked));
        if is_blocked {
            spoilt += 1;
            assert_eq!(corridor.path(&mut query, scene.options()).err(), Some(QueryError::Blocked));
            if corridor.replan(&mut query, scene.options()).is_ok() {
                scene.oracle.follow(corridor.path(&mut query, scene.options()).unwrap());
            }
        }
    }
    assert!(spoilt > 0);
}

/// A hall with a thick door across its middle.
fn hall() -> (NavMesh, Doors) {
    let mut level = Level::default();
    level.walkable.push(Shape::rectangle([0.0; 2], [30.0, 4.0]));
    level.doors.push(Door::new("gate", Shape::rectangle([14.0, 0.0], [18.0, 4.0])));
    let mesh = bake(&level, &settings(0.5, IndexBudget::Auto)).unwrap();
    let mut doors = Doors::new(&mesh);
    doors.close(mesh.door("gate").unwrap()).unwrap();
    (mesh, doors)
}

#[test]
fn a_partial_corridor_tries_again_for_the_goal_that_was_asked_for() {
    let (mesh, doors) = hall();
    let (mut query, shut) = (Query::new(&mesh), Options::new().doors(&doors));
    let path = query.find_path([2.0, 2.0], [28.0, 2.0], shut.partial(true).polygons(true)).unwrap().clone();
    let planned = Corridor::new(&mut query, [2.0, 2.0], [28.0, 2.0], shut.partial(true));
    for mut corridor in [planned, Corridor::from_path(&path, shut)].map(Result::unwrap) {
        corridor.replan(&mut query, shut).unwrap();
        assert!(corridor.is_partial());
        assert_close(corridor.goal().position().x, 13.5);
        corridor.replan(&mut query, Options::new()).unwrap();
        assert_eq!((corridor.is_partial(), corridor.goal().position().x), (false, 28.0));
    }
}

#[test]
fn an_agent_steps_out_of_a_door_that_shuts_on_it() {
    let (mesh, doors) = hall();
    let (mut query, shut) = (Query::new(&mesh), Options::new().doors(&doors));
    let mut corridor = Corridor::new(&mut query, [15.0, 2.0], [28.0, 2.0], Options::new()).unwrap();
    assert_close(query.relocate(corridor.agent(), 0.0, shut).unwrap().position().x, 13.5);
    assert_close(corridor.move_agent([15.1, 2.0], shut).unwrap().position().x, 13.5);
    assert_eq!(corridor.replan(&mut query, shut), Err(QueryError::Unreachable));
    assert_eq!(query.can_walk_straight([2.0, 2.0], [16.0, 2.0], shut), Ok(false));
}

#[test]
fn a_smooth_path_passes_through_every_corner_and_stays_on_open_ground() {
    for mut scene in scenes(100, true) {
        let (ends, mut query) = (scene.ends(10), Query::new(&scene.mesh));
        for pair in ends.windows(2) {
            let Ok(sharp) = query.find_path(pair[0].1, pair[1].1, scene.options()).cloned() else { continue };
            let smooth = query.find_path(pair[0].1, pair[1].1, scene.options().smooth(true)).unwrap();
            assert!(scene.oracle.follow(smooth) <= smooth.cost() + 1e-3 && smooth.cost() <= 1.2 * sharp.cost() + 1e-6);
            assert!(sharp.points().iter().all(|corner| smooth.points().contains(corner)));
        }
    }
}

#[test]
fn with_room_to_spare_a_smooth_path_turns_gently() {
    let mut level = Level::default();
    level.walkable.push(Shape::rectangle([0.0; 2], [30.0; 2]));
    level.obstacles.push(Shape::rectangle([12.0, -1.0], [18.0, 20.0]));
    let mut query = Query::new(&bake(&level, &settings(0.0, IndexBudget::Auto)).unwrap());
    let path = query.find_path([8.0, 2.0], [22.0, 2.0], Options::new().smooth(true)).unwrap();
    for points in path.points().windows(3) {
        let [a, b, c] = [0, 1, 2].map(|k| P::from(points[k]));
        let cosine =
            ((b[0] - a[0]) * (c[0] - b[0]) + (b[1] - a[1]) * (c[1] - b[1])) / (distance(a, b) * distance(b, c));
        assert!(cosine > 15.0_f64.to_radians().cos(), "{b:?}");
    }
}
