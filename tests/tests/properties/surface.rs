//! Rays, slides, walls, boxes and random points, against naive scans of all polygons.

use navbake_runtime::{Options, Query, Rng};
use navbake_tests::oracle::HAIR;
use navbake_tests::plane::{P, area, between, distance, sides, to_segment, turn};

use crate::scene::{assert_close, scenes};

#[test]
fn a_ray_stops_where_the_ground_does_and_sight_agrees() {
    for mut scene in scenes(150, true) {
        let (ends, query) = (scene.ends(12), Query::new(&scene.mesh));
        let walls = scene.oracle.walls();
        for (&start, &goal) in ends.iter().flat_map(|start| ends.iter().map(move |goal| (start, goal))) {
            let crossed = scene.oracle.along(start, goal.1);
            assert_eq!(query.can_walk_straight(start.1, goal.1, scene.options()), Ok(crossed.contains(&goal.0)));
            let hit = query.raycast(start.1, goal.1, scene.options()).unwrap();
            assert_eq!(hit.is_none(), scene.oracle.holding(goal.1).iter().any(|polygon| crossed.contains(polygon)));
            let Some(hit) = hit else { continue };
            let (at, length) = (P::from(hit.location.position()), distance(start.1, goal.1));
            assert!(distance(at, between(start.1, goal.1, hit.distance / length)) < 1e-3);
            // No polygon on the ray reaches past the hit.
            let past = between(start.1, goal.1, (hit.distance + 1e-3) / length);
            assert!(scene.oracle.holding(past).iter().all(|polygon| !crossed.contains(polygon)));
            let has_normal = |&(a, b): &(P, P)| {
                (turn(a, b, [a[0] + hit.normal[0], a[1] + hit.normal[1]]) / distance(a, b) - 1.0).abs() < 1e-6
            };
            assert!(walls.iter().filter(|&&wall| to_segment(at, wall) < 1e-3).any(has_normal));
        }
    }
}

#[test]
fn a_slide_stays_on_open_ground_and_stops_only_where_no_step_leads_nearer() {
    for mut scene in scenes(150, true) {
        let mut query = Query::new(&scene.mesh);
        for start in scene.ends(12) {
            let to = scene.heap.end();
            let end = query.move_along_surface(start.1, to, scene.options()).unwrap();
            let (at, cell) = (P::from(end.position()), &scene.oracle.cells[end.polygon().index()]);
            assert!(cell.weight.is_finite() && scene.oracle.to_ground(at) < HAIR);
            assert!(distance(at, to) <= distance(start.1, to) + HAIR);
            let in_polygon = sides(&cell.ring).map(|edge| to_segment(to, edge)).fold(f64::INFINITY, f64::min);
            assert!(distance(at, to) <= in_polygon + 1e-3, "{start:?} to {to:?} ends at {at:?}");
            if query.raycast(start.1, to, scene.options()).unwrap().is_none() {
                assert_eq!(at, to);
            }
            let inside = between(cell.ring[0], between(cell.ring[1], cell.ring[cell.ring.len() / 2 + 1], 0.5), 0.5);
            assert!(area(&cell.ring) < 1e-2 || query.is_reachable(start.1, inside, scene.options()) == Ok(true));
        }
    }
}

#[test]
fn walls_and_polygons_nearby_are_those_that_a_scan_finds() {
    for mut scene in scenes(100, true) {
        let mut query = Query::new(&scene.mesh);
        for (_, at) in scene.ends(10) {
            let (range, opposite, options) = (scene.heap.rng.f64() * 3.0, scene.heap.anywhere(), scene.options());
            let room = scene.oracle.to_wall(at);
            let nearest = query.nearest_wall(at, f64::INFINITY, options).unwrap().unwrap();
            assert!((nearest.distance - room).abs() < 1e-3);
            assert_eq!(query.nearest_wall(at, range, options).unwrap().is_some(), room <= range);
            let walls = Vec::from_iter(
                query.walls_in_range(at, range, options).unwrap().iter().map(|wall| (wall.from.into(), wall.to.into())),
            );
            assert!(walls.iter().all(|wall| to_segment(at, *wall) <= range && scene.oracle.walls().contains(wall)));
            if room <= range {
                assert_close(walls.iter().map(|&wall| to_segment(at, wall)).fold(f64::INFINITY, f64::min), room);
            }

            let found: Vec<usize> =
                query.polygons_in_box(at, opposite, options).unwrap().iter().map(|id| id.index()).collect();
            let samples = (0..=100).map(|k| {
                [between(at, opposite, f64::from(k % 10) / 10.0)[0], between(at, opposite, f64::from(k / 10) / 10.1)[1]]
            });
            assert!(samples.flat_map(|sample| scene.oracle.holding(sample)).all(|polygon| found.contains(&polygon)));
            for ring in found.iter().map(|&polygon| &scene.oracle.cells[polygon].ring) {
                assert!((0..2).all(|k| ring.iter().any(|p| p[k] >= at[k].min(opposite[k]) - HAIR)
                    && ring.iter().any(|p| p[k] <= at[k].max(opposite[k]) + HAIR)));
            }
        }
    }
}

/// Each kind of draw is compared with rejection sampling, by the share of points in each quarter of the level.
#[test]
fn random_points_are_seeded_uniform_and_where_they_should_be() {
    const DRAWS: usize = 1500;
    for mut scene in scenes(12, true) {
        let (Some(&(_, start)), mut query) = (scene.ends(1).first(), Query::new(&scene.mesh)) else { continue };
        let mut cloud = Vec::new();
        for _ in 0..30_000 {
            let at = [0, 1].map(|_| scene.heap.rng.f64() * 36.0 - 10.0);
            if !scene.oracle.holding(at).is_empty() {
                cloud.push((at, query.find_cost(start, at, scene.options()).unwrap_or(f64::INFINITY)));
            }
        }
        for limit in [f64::INFINITY, 1e9, 7.0] {
            let mut draw = |rng: &mut Rng, options: Options| match limit {
                f64::INFINITY => query.random_point(rng, options),
                1e9 => query.random_reachable_point(start, rng, options),
                _ => query.random_point_in_range(start, limit, rng, options),
            };
            assert_eq!(draw(&mut Rng::new(5), scene.options()), draw(&mut Rng::new(5), scene.options()));
            let mut rng = Rng::new(1);
            let points: Vec<P> =
                (0..DRAWS).map(|_| draw(&mut rng, scene.options()).unwrap().position().into()).collect();
            for &at in &points[..100] {
                assert!(scene.oracle.to_ground(at) < HAIR);
                assert!(query.find_cost(start, at, scene.options()).unwrap_or(f64::INFINITY) <= limit * 1.05);
            }
            let expected: Vec<P> = cloud.iter().filter(|entry| entry.1 <= limit).map(|entry| entry.0).collect();
            let share = |points: &[P], quarter| {
                points.iter().filter(|p| [p[0] < start[0], p[1] < start[1]] == quarter).count() as f64
                    / points.len() as f64
            };
            for quarter in [[false, false], [false, true], [true, false], [true, true]] {
                assert!(expected.len() < 500 || (share(&points, quarter) - share(&expected, quarter)).abs() < 0.1);
            }
        }
    }
}
