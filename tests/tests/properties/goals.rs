//! Questions about many goals, against one path query for each.

use navbake_runtime::{FlowField, Query, QueryError};
use navbake_tests::heaps::SIDE;
use navbake_tests::plane::{P, distance};

use crate::scene::scenes;

fn assert_within(found: f64, expected: f64, fraction: f64) {
    assert!(
        found == expected || (found - expected).abs() <= 1e-4 + fraction * expected,
        "found {found}, expected {expected}"
    );
}

/// Bare levels have exact answers, and those with areas close ones.
fn both_kinds(count: u64) -> impl Iterator<Item = (crate::scene::Scene, f64)> {
    scenes(count, false).map(|scene| (scene, 0.0)).chain(scenes(count, true).map(|scene| (scene, 0.03)))
}

#[test]
fn the_nearest_goal_and_the_cost_table_agree_with_single_queries() {
    for (mut scene, fraction) in both_kinds(80) {
        let mut points: Vec<P> = scene.ends(7).into_iter().map(|end| end.1).collect();
        points.insert(0, [-99.0, 0.0]);
        let (mut query, options) = (Query::new(&scene.mesh), scene.options());
        let table = query.cost_table(&points, &points, options).unwrap();
        for (row, &from) in points.iter().enumerate() {
            let costs: Vec<f64> =
                points.iter().map(|&to| query.find_cost(from, to, options).unwrap_or(f64::INFINITY)).collect();
            (0..costs.len()).for_each(|column| {
                assert_within(table.get(row, column).unwrap_or(f64::INFINITY), costs[column], fraction)
            });
            assert_eq!(table.get(row, costs.len()), None);
            let least = costs[..row].iter().copied().fold(f64::INFINITY, f64::min);
            match query.find_nearest(from, points[..row].iter().copied(), options) {
                Ok((goal, path)) => {
                    [path.cost(), costs[goal]].into_iter().for_each(|cost| assert_within(cost, least, fraction))
                }
                Err(_) => assert!(least.is_infinite()),
            }
        }
    }
}

#[test]
fn a_flow_field_gives_the_cheapest_goals_cost_and_leads_there() {
    for (mut scene, fraction) in both_kinds(80) {
        let ends = scene.ends(22);
        let Some((goals, starts)) = ends.split_at_checked(2) else { continue };
        let (mut query, options) = (Query::new(&scene.mesh), scene.options());
        let field = FlowField::new(&mut query, goals.iter().map(|goal| goal.1), f64::INFINITY, options).unwrap();
        for &(_, start) in starts {
            let least = goals.iter().filter_map(|goal| query.find_cost(start, goal.1, options).ok()).reduce(f64::min);
            let Some(least) = least else {
                assert_eq!(field.at(start).err(), Some(QueryError::Unreachable));
                continue;
            };
            let flow = field.at(query.locate(start, options).unwrap()).unwrap();
            // Within 3% of a way that is half as long as the level is wide, and no farther off on a shorter one.
            assert_within(flow.cost, least, fraction * (SIDE / 2.0 / least.max(1e-9)).max(1.0));
            // Walk it in short steps, as an agent would.
            let mut at = query.locate(start, options).unwrap();
            let arrives = (0..2000).any(|_| {
                let (flow, here) = (field.at(at).unwrap(), P::from(at.position()));
                at = match flow.link.filter(|_| flow.distance == 0.0) {
                    Some(link) => {
                        let [from, to] = link.ends();
                        query.locate(
                            if from.ground_distance(here) < to.ground_distance(here) { to } else { from },
                            options,
                        )
                    }
                    None => query.move_along_surface(
                        at,
                        [0, 1].map(|k| here[k] + flow.direction[k] * flow.distance.min(0.5)),
                        options,
                    ),
                }
                .unwrap();
                flow.cost < 1e-3 && distance(here, goals[flow.goal].1) < 1e-3
            });
            assert!(arrives, "from {start:?}, stuck at {at:?}");
        }
    }
}

#[test]
fn polygons_in_range_are_those_with_a_point_in_range() {
    for (mut scene, fraction) in both_kinds(60) {
        let (ends, range) = (scene.ends(40), scene.heap.rng.f64() * 15.0);
        let (Some(&(_, start)), mut query) = (ends.first(), Query::new(&scene.mesh)) else { continue };
        let found = query.polygons_in_range(start, range, scene.options()).unwrap().to_vec();
        assert!(found.is_sorted_by(|a, b| a.cost <= b.cost + 1e-5) && found.iter().all(|entry| entry.cost <= range));
        for (polygon, at) in ends {
            let cost = query.find_cost(start, at, scene.options()).unwrap_or(f64::INFINITY) * (1.0 + fraction);
            assert!(
                cost >= range
                    || found.iter().any(|entry| entry.polygon.index() == polygon && entry.cost <= cost + 1e-4)
            );
        }
        for navbake_runtime::ReachedPolygon { polygon: id, cost: least, .. } in found {
            // A polygon's cheapest point is within its own width of any corner.
            let cell = &scene.oracle.cells[id.index()];
            let width = cell.ring.iter().map(|&corner| distance(corner, cell.ring[0])).fold(0.0, f64::max);
            assert!(least >= distance(start, cell.ring[0]) - width - 1e-4 || !scene.oracle.links.is_empty());
        }
    }
}
