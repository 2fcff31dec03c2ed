//! Obstacles carved at run time, against fresh bakes that have them.

use navbake_baker::IndexBudget;
use navbake_level::{Figure, Level, Shape};
use navbake_runtime::{
    Corridor, Doors, FlowField, Mode, NavMesh, Obstacle, Options, Query, QueryError, Rng, Search, World,
};
use navbake_tests::heaps::Heap;
use navbake_tests::oracle::Oracle;
use navbake_tests::plane::{P, area, between};
use navbake_tests::{assert_sound, bake, seeds, settings};

use crate::scene::{assert_close, scenes};

/// The same convex shape for a level and for a world.
pub fn obstacle(heap: &mut Heap) -> (Shape, Obstacle) {
    loop {
        let shape = heap.shape(3.0);
        let obstacle = match &shape.figure {
            Figure::Circle { centre, radius } => Obstacle::circle([centre.x, centre.y], *radius),
            Figure::Polygon { outline, holes } if holes.is_empty() => {
                let ring: Vec<P> = outline.iter().map(|point| [point.x, point.y]).collect();
                let is_box = ring.len() == 4
                    && ring[0][1] == ring[1][1]
                    && ring[1][0] == ring[2][0]
                    && ring[3] == [ring[0][0], ring[2][1]];
                if !(ring.len() == 3 || is_box) || area(&ring).abs() < 0.01 {
                    continue;
                }
                Obstacle::convex_hull(ring)
            }
            _ => continue,
        };
        return (shape, obstacle);
    }
}

fn length(query: &mut Query, [from, to]: [P; 2], options: Options) -> f64 {
    query.find_path(from, to, options).map_or(f64::INFINITY, |path| path.length())
}

#[test]
fn a_carved_mesh_gives_the_lengths_of_a_fresh_bake() {
    let mut detours = 0;
    for seed in seeds(250) {
        let mut heap = Heap::new(seed);
        let mut level = heap.level();
        let radius = [0.0, 0.0, 0.25, 0.3][heap.rng.usize(..4)];
        let settings = settings(radius, [IndexBudget::Unlimited, IndexBudget::Off][heap.rng.usize(..2)]);
        let Some(mesh) = bake(&level, &settings) else { continue };
        let (mut world, mut standing) = (World::new(&mesh), Vec::new());
        for _ in 0..heap.rng.u32(1..14) {
            let (shape, obstacle) = obstacle(&mut heap);
            match (heap.rng.u32(..5), standing.len()) {
                (0, 1..) => {
                    let (id, _) = standing.swap_remove(heap.rng.usize(..standing.len()));
                    world.remove_obstacle(id).unwrap();
                }
                (1, count @ 1..) => {
                    let moved = &mut standing[heap.rng.usize(..count)];
                    world.move_obstacle(moved.0, &obstacle).unwrap();
                    *moved = (moved.0, shape);
                }
                _ => standing.push((world.add_obstacle(&obstacle).unwrap(), shape)),
            }
            assert_sound(&world);
        }
        level.obstacles.extend(standing.into_iter().map(|entry| entry.1));
        let Some(fresh) = bake(&level, &settings) else { continue };
        let (expected, mut asker, mut query) = (Oracle::new(&fresh, &[]), Query::new(&fresh), Query::new(&mesh));
        // A corner that a bake finds buried in another obstacle is still rounded when it is carved.
        let (slack, options) = (0.1 * radius + 1e-4, Options::new().world(&world));
        let ends: Vec<P> = (0..60).map(|_| heap.end()).filter(|&at| expected.to_wall(at) > slack).collect();
        for &at in &ends {
            let is_on = query.locate(at, options).is_ok_and(|found| P::from(found.position()) == at);
            assert_eq!(is_on, !expected.holding(at).is_empty(), "{at:?}");
        }
        let ends: Vec<P> = ends.into_iter().filter(|&at| !expected.holding(at).is_empty()).collect();
        for trip in ends.windows(2).map(|pair| [pair[0], pair[1]]) {
            let (wanted, found) =
                (length(&mut asker, trip, Options::new()), length(&mut query, trip, options.mode(Mode::Shortest)));
            assert!(found == wanted || (found - wanted).abs() <= 1e-4 + 0.1 * radius, "{trip:?}: {found} for {wanted}");
            detours += usize::from(found > length(&mut query, trip, Options::new()) + 0.1);
        }
    }
    assert!(detours > 0);
}

#[test]
fn every_query_sees_obstacles_among_doors_areas_and_links() {
    for mut scene in scenes(150, true) {
        let mut world = World::new(&scene.mesh);
        (0..5).for_each(|_| _ = world.add_obstacle(&obstacle(&mut scene.heap).1).unwrap());
        assert_sound(&world);
        let is_closed = |name: &&str| scene.doors.is_closed(scene.mesh.door(name).unwrap()).unwrap();
        let closed: Vec<&str> = scene.mesh.door_names().filter(is_closed).collect();
        let oracle = Oracle::of(&scene.mesh, world.polygons(), &closed);
        let clear = |at: P| oracle.to_wall(at) > 1e-3;
        if !oracle.links.iter().all(|link| clear(link.0) && clear(link.1)) {
            continue;
        }
        let (mut query, options) = (Query::new(&scene.mesh), Options::new().doors(&scene.doors).world(&world));
        let mut rng = Rng::new(scene.heap.rng.u64(..));
        let ends: Vec<_> = (0..10).filter_map(|_| query.random_point(&mut rng, options).ok()).collect();
        let nodes: Vec<(usize, P)> = ends.iter().map(|end| (end.polygon().index(), end.position().into())).collect();
        let Some(&start) = ends.first() else { continue };
        let (walks, costs) = (oracle.walks(nodes[0], &nodes), oracle.costs(nodes[0], &nodes));
        let field = FlowField::new(&mut query, [start], f64::INFINITY, options.mode(Mode::Shortest)).unwrap();
        for (index, &goal) in ends.iter().enumerate() {
            assert_close(
                query.find_cost(start, goal, options.mode(Mode::Shortest)).unwrap_or(f64::INFINITY),
                walks[index],
            );
            assert_close(field.at(goal).map_or(f64::INFINITY, |flow| flow.cost), walks[index]);
            assert_eq!(query.is_reachable(start, goal, options), Ok(costs[index].is_finite()));
            for (mode, most) in [(Mode::Auto, 1.05), (Mode::AStar, 3.0)] {
                let Ok(path) = query.find_path(start, goal, options.mode(mode)) else {
                    assert_eq!(costs[index], f64::INFINITY);
                    continue;
                };
                assert!(oracle.follow(path) <= path.cost() + 1e-3 && path.cost() <= most * costs[index] + 1e-3);
            }
            let sees = oracle.along(nodes[0], nodes[index].1).contains(&nodes[index].0);
            assert_eq!(query.raycast(start, goal.position(), options).unwrap().is_none(), sees);
            let wall = query.nearest_wall(goal, f64::INFINITY, options).unwrap().unwrap();
            assert!((wall.distance - oracle.to_wall(nodes[index].1)).abs() < 1e-3);
        }
    }
}

#[test]
fn removal_restores_the_earlier_answers_and_ids() {
    for mut scene in scenes(100, true) {
        let mut world = World::new(&scene.mesh);
        let mut ids: Vec<_> = (0..8).map(|_| world.add_obstacle(&obstacle(&mut scene.heap).1).unwrap()).collect();
        let pieces: Vec<_> =
            world.polygons().map(|polygon| polygon.id()).filter(|&id| scene.mesh.polygon(id).is_err()).collect();
        scene.heap.rng.shuffle(&mut ids);
        ids.iter().for_each(|&id| world.remove_obstacle(id).unwrap());
        assert_eq!(world.remove_obstacle(ids[0]), Err(QueryError::Stale));
        assert!(pieces.into_iter().all(|id| world.polygon(id).err() == Some(QueryError::Stale)));
        let describe = |polygon: navbake_runtime::Polygon| {
            (polygon.id(), Vec::from_iter(polygon.vertex_indexes()), Vec::from_iter(polygon.neighbours()))
        };
        assert!(world.polygons().map(describe).eq(scene.mesh.polygons().map(describe)));
        let (ends, mut query) = (scene.ends(8), Query::new(&scene.mesh));
        for (pair, mode) in
            ends.windows(2).flat_map(|pair| [Mode::Auto, Mode::AStar, Mode::Shortest].map(|mode| (pair, mode)))
        {
            let [before, after] = [scene.options(), scene.options().world(&world)]
                .map(|options| query.find_cost(pair[0].1, pair[1].1, options.mode(mode)).unwrap_or(f64::INFINITY));
            assert_close(after, before);
        }
    }
}

#[test]
fn a_corridor_is_spoilt_exactly_when_its_polygons_change_and_an_agent_steps_out() {
    let mut outcomes = [0; 2];
    for mut scene in scenes(150, false) {
        let (ends, mut query, mut world) = (scene.ends(2), Query::new(&scene.mesh), World::new(&scene.mesh));
        let [(_, from), (_, to)] = ends[..] else { continue };
        let Ok(mut corridor) = Corridor::new(&mut query, from, to, Options::new().world(&world)) else { continue };
        for _ in 0..4 {
            let listed = Options::new().world(&world).polygons(true);
            let polygons = corridor.path(&mut query, listed).unwrap().polygons().to_vec();
            world.add_obstacle(&obstacle(&mut scene.heap).1).unwrap();
            let options = Options::new().world(&world);
            let is_blocked = corridor.is_blocked(options).unwrap();
            assert_eq!(is_blocked, polygons.iter().any(|&id| world.polygon(id).is_err()));
            outcomes[usize::from(is_blocked)] += 1;
            let Ok(agent) = corridor.move_agent(between(corridor.agent().position().into(), to, 0.05), options) else {
                break;
            };
            assert!(Oracle::of(&scene.mesh, world.polygons(), &[]).to_ground(agent.position().into()) < 1e-5);
            if is_blocked && corridor.replan(&mut query, options).is_err() {
                break;
            }
        }
    }
    assert!(outcomes[0] > 0 && outcomes[1] > 0);
}

fn room() -> NavMesh {
    let mut level = Level::default();
    level.walkable.push(Shape::rectangle([0.0, 0.0], [20.0, 4.0]));
    bake(&level, &settings(0.5, IndexBudget::Auto)).unwrap()
}

#[test]
fn a_gap_as_wide_as_the_agent_is_shut_and_a_change_makes_kept_work_stale() {
    let mesh = room();
    let (mut world, mut query, mut search) = (World::new(&mesh), Query::new(&mesh), Search::new(&mesh));
    let field = FlowField::new(&mut query, [[1.0, 1.0]], 99.0, Options::new().world(&world)).unwrap();
    search.start([1.0, 1.0], [19.0, 1.0], Options::new().world(&world)).unwrap();
    assert!(field.at([19.0, 1.0]).is_ok() && search.advance(1).is_ok());

    let cart = world.add_obstacle(&Obstacle::oriented_box([10.0, 1.5], [2.0, 3.0], 0.0)).unwrap();
    assert_eq!(
        [field.at([19.0, 1.0]).err(), search.advance(1).err()],
        [QueryError::Stale, QueryError::Stale].map(Some)
    );
    assert_eq!(query.is_reachable([1.0, 1.0], [19.0, 1.0], Options::new().world(&world)), Ok(false));
    assert_eq!(query.is_reachable([1.0, 1.0], [19.0, 1.0], Options::new()), Ok(true));
    world.move_obstacle(cart, &Obstacle::oriented_box([10.0, 1.49], [2.0, 3.0], 0.0)).unwrap();
    assert_eq!(query.is_reachable([1.0, 1.0], [19.0, 1.0], Options::new().world(&world)), Ok(true));
}

#[test]
fn bad_obstacles_and_foreign_ids_are_errors() {
    let (mesh, other) = (room(), NavMesh::from_bytes(navbake_tests::KEEP).unwrap());
    let mut world = World::new(&mesh);
    let many = Obstacle::convex_hull((0..257).map(|k| [f64::from(k), f64::from(k * k)]));
    for bad in [
        Obstacle::circle([1.0, 1.0], 0.0),
        Obstacle::circle([1.0, 1.0], 1e9),
        Obstacle::convex_hull([[0.0; 2]; 0]),
        many,
    ] {
        assert!(matches!(world.add_obstacle(&bad), Err(QueryError::OutOfRange { .. })));
    }
    assert_eq!(world.add_obstacle(&Obstacle::circle([1.0, 1.0], f64::NAN)), Err(QueryError::NotFinite));
    assert_eq!(world.version(), 0);
    let far = world.add_obstacle(&Obstacle::circle([1e12, 1.0], 1.0)).unwrap();
    assert_eq!(World::new(&mesh).remove_obstacle(far), Err(QueryError::OtherMesh));
    let doors = Doors::new(&other);
    for (mesh, options) in [(&other, Options::new().world(&world)), (&mesh, Options::new().world(&world).doors(&doors))]
    {
        assert_eq!(Query::new(mesh).locate([1.0, 1.0], options), Err(QueryError::OtherMesh));
    }
}

#[test]
fn an_obstacle_keeps_to_its_floor_and_the_floors_joined_to_it() {
    let mesh = bake(&crate::floors::hall(), &settings(0.5, IndexBudget::Auto)).unwrap();
    let (mut world, query) = (World::new(&mesh), Query::new(&mesh));
    world.add_obstacle(&Obstacle::oriented_box([9.25, 5.0, 4.0], [0.5, 4.0], 0.0)).unwrap();
    let reach = |z: f64| query.raycast([7.0, 5.0, z], [12.0, 5.0], Options::new().world(&world)).unwrap();
    assert_close(reach(2.0).unwrap().distance, 1.5);
    assert_eq!(reach(0.0), None);
}
