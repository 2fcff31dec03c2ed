//! Snapshots, and what one world makes of another's answers.

use navbake_runtime::{
    Corridor, FlowField, NavMesh, Obstacle, Options, Query, QueryError, Rng, Search, SearchStatus, World,
};
use navbake_tests::{KEEP, seeds};

const TRIP: [[f64; 2]; 2] = [[4.0, 8.0], [44.0, 16.0]];

fn random_crate(query: &Query, rng: &mut Rng) -> Obstacle {
    Obstacle::oriented_box(query.random_point(rng, Options::new()).unwrap(), [1.5, 2.5], 0.3)
}

/// Whether a corridor was accepted. If so, every step of it must be open in the world.
fn is_accepted(corridor: Result<Corridor, QueryError>, query: &mut Query, world: &World) -> bool {
    let options = Options::new().world(world);
    let Ok(path) = corridor.and_then(|corridor| corridor.path(query, options).cloned()) else { return false };
    for step in path.steps().filter(|step| step.link.is_none()) {
        let middle = step.from.toward(step.to, step.from.ground_distance(step.to) / 2.0);
        assert!(query.locate(middle, options).unwrap().position().ground_distance(middle) < 1e-4);
        assert!(
            query
                .raycast(step.from, step.to, options)
                .unwrap()
                .is_none_or(|hit| hit.distance < 1e-3 || hit.location.position().ground_distance(step.to) < 1e-3)
        );
    }
    true
}

#[test]
fn a_path_from_a_snapshot_or_another_world_is_taken_up_only_where_it_still_holds() {
    let (mesh, mut accepted) = (NavMesh::from_bytes(KEEP).unwrap(), [0; 2]);
    let mut query = Query::new(&mesh);
    for seed in seeds(200) {
        let (mut rng, mut world, mut twin) = (Rng::new(seed), World::new(&mesh), World::new(&mesh));
        world.add_obstacle(&random_crate(&query, &mut rng)).unwrap();
        twin.add_obstacle(&random_crate(&query, &mut rng)).unwrap();
        let snapshot = world.snapshot();
        let options = Options::new().snapshot(&snapshot).polygons(true);
        let Ok(path) = query.find_path(TRIP[0], TRIP[1], options).cloned() else { continue };
        let corridor = Corridor::from_path(&path, Options::new().world(&world));
        assert!(is_accepted(corridor.clone(), &mut query, &world));

        world.add_obstacle(&random_crate(&query, &mut rng)).unwrap();
        assert_eq!(query.find_cost(TRIP[0], TRIP[1], options), Ok(path.cost()));
        is_accepted(corridor, &mut query, &world);
        for (count, other) in accepted.iter_mut().zip([&world, &twin]) {
            *count +=
                u32::from(is_accepted(Corridor::from_path(&path, Options::new().world(other)), &mut query, other));
        }
        // What was planned after the change says nothing of the snapshot.
        let later = Corridor::new(&mut query, TRIP[0], TRIP[1], Options::new().world(&world));
        assert!(later.is_err() || later.unwrap().is_blocked(options) == Ok(true));
    }
    assert!(accepted.iter().all(|&count| count > 0), "{accepted:?}");
}

#[test]
fn a_search_and_a_flow_field_of_a_snapshot_outlast_it_and_every_change() {
    let mesh = NavMesh::from_bytes(KEEP).unwrap();
    let (mut world, mut query, mut search) = (World::new(&mesh), Query::new(&mesh), Search::new(&mesh));
    let cart = world.add_obstacle(&Obstacle::circle([40.0, 16.0], 1.0)).unwrap();
    let cost = query.find_cost([36.0, 16.0], TRIP[1], Options::new().world(&world)).unwrap();
    let snapshot = world.snapshot();
    let field = FlowField::new(&mut query, [TRIP[1]], 20.0, Options::new().snapshot(&snapshot)).unwrap();
    search.start([36.0, 16.0], TRIP[1], Options::new().snapshot(&snapshot)).unwrap();
    world.remove_obstacle(cart).unwrap();
    assert_eq!([snapshot.version(), world.version()], [1, 2]);
    drop((snapshot, world));
    assert_eq!(search.advance(usize::MAX), Ok(SearchStatus::Done));
    assert!(cost > 8.1 && search.path().unwrap().cost() == cost);
    assert!((field.at([36.0, 16.0]).unwrap().cost - cost).abs() < 1e-4);
}
