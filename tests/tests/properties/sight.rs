//! Lines of sight, against the rays of an agent of no size.

use navbake_baker::IndexBudget;
use navbake_level::{Door, Level, Shape};
use navbake_runtime::{Blocker, Doors, NavMesh, Options, Outline, Query, QueryError, Rng, World};
use navbake_tests::heaps::Heap;
use navbake_tests::{bake, seeds, settings};

use crate::edits::{self, change, redrawn};
use crate::scene::assert_close;

#[test]
fn a_wide_agent_sees_as_far_as_a_point_could_walk() {
    let mut outcomes = [0; 2];
    for seed in seeds(200) {
        let mut heap = Heap::new(seed);
        let is_flat = seed % 4 != 3;
        let level = if is_flat { edits::level(&mut heap) } else { heap.tower() };
        let Some(mesh) = bake(&level, &settings(0.3, IndexBudget::Off)) else { continue };
        let (mut world, mut standing) = (World::new(&mesh), Vec::new());
        (0..heap.rng.u32(..20) * u32::from(is_flat)).for_each(|_| change(&mut heap, &mut world, &mut standing));
        let Some(point) = bake(&redrawn(&level, &standing), &settings(0.0, IndexBudget::Off)) else { continue };
        let [doors, their_doors] = [&mesh, &point].map(|mesh| {
            let mut doors = Doors::new(mesh);
            mesh.door("d1").into_iter().for_each(|door| doors.close(door).unwrap());
            doors
        });
        let (query, options, mut rng) = (Query::new(&mesh), Options::new().world(&world).doors(&doors), Rng::new(seed));
        for _ in 0..40 {
            let (Ok(eye), target) = (query.random_point(&mut rng, options), heap.anywhere()) else { break };
            let seen = query.line_of_sight(eye, target, options).unwrap();
            let walked =
                Query::new(&point).raycast(eye.position(), target, Options::new().doors(&their_doors)).unwrap();
            let [found, expected] =
                [seen.map(|own| own.distance), walked.map(|own| own.distance)].map(|own| own.unwrap_or(-1.0));
            assert!((found - expected).abs() < 1e-2, "{eye:?} to {target:?}: {seen:?}, for {walked:?}");
            outcomes[usize::from(seen.is_some())] += 1;
        }
    }
    assert!(outcomes[0] > 0 && outcomes[1] > 0);
}

#[test]
fn a_guard_sees_through_a_slit_and_a_hit_names_what_it_met() {
    let mut level = Level::default();
    level.walkable.push(Shape::rectangle([0.0, 0.0], [20.0, 10.0]));
    level.obstacles.extend([[0.0, 4.65], [5.35, 10.0]].map(|[low, high]| Shape::rectangle([9.0, low], [10.0, high])));
    level.obstacles.extend([[2.0, 7.0], [3.0, 8.0]].map(|[x, y]| Shape::rectangle([x, y], [x + 1.0, y + 1.0])));
    level.doors.push(Door::new("shutter", Shape::rectangle([14.0, 0.0], [15.0, 10.0])));
    let mesh = bake(&level, &settings(0.4, IndexBudget::Auto)).unwrap();
    let (query, mut doors, mut world) = (Query::new(&mesh), Doors::new(&mesh), World::new(&mesh));
    let look = |from: [f64; 2], to: [f64; 2], options: Options| query.line_of_sight(from, to, options).unwrap();
    let ([guard, thief], bare) = ([[5.0, 5.0], [19.0, 5.0]], Options::new());
    assert_eq!((look(guard, thief, bare), query.can_walk_straight(guard, thief, bare)), (None, Ok(false)));
    // Along a wall and past a corner, from within the margin; but not between two blocks that touch at a point.
    assert_eq!([look([5.0, 5.35], [19.0, 5.35], bare), look([8.9, 1.0], [8.9, 9.0], bare)], [None; 2]);
    assert_close(look([4.5, 6.5], [1.5, 9.5], bare).unwrap().position.x, 3.0);

    let shutter = mesh.door("shutter").unwrap();
    doors.close(shutter).unwrap();
    let hidden = look(guard, thief, bare.doors(&doors)).unwrap();
    assert_eq!((hidden.blocker, hidden.normal), (Blocker::Door(shutter), [-1.0, 0.0]));
    assert_close(hidden.distance, 9.0);
    assert_eq!(query.raycast([12.0, 5.0], thief, bare.doors(&doors)).unwrap().unwrap().blocker, Blocker::Door(shutter));

    let barrel = world.add_obstacle(&Outline::oriented_box([9.5, 5.0], [0.2; 2], 0.0)).unwrap();
    assert_eq!(look(guard, thief, bare.world(&world)).unwrap().blocker, Blocker::Obstacle(barrel));
    assert_eq!(look([5.0, 5.2], [19.0, 5.2], bare.world(&world)), None);
    let old = NavMesh::from_bytes(navbake_tests::KEEP).unwrap();
    assert_eq!(Query::new(&old).line_of_sight([4.0, 8.0], [5.0, 8.0], bare), Err(QueryError::NoWalls));
}
