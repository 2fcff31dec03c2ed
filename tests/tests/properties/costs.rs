//! Areas, doors, links and filters, against a dense graph.

use navbake_runtime::{Filter, Mode, Options, Query, QueryError, Search, SearchStatus};
use navbake_tests::plane::{P, between, distance, sides, to_segment};

use crate::scene::{assert_close, scenes};

#[test]
fn the_cheapest_path_is_within_five_percent_and_costs_what_it_says() {
    for mut scene in scenes(150, true) {
        let (ends, mut query) = (scene.ends(20), Query::new(&scene.mesh));
        let mut filter = Filter::new(&scene.mesh);
        if scene.heap.rng.bool() {
            filter.set_area_cost("a0", 3.0).unwrap().forbid_area("a1").unwrap();
            let weights = [("a0", 3.0), ("a1", f64::INFINITY)];
            scene.oracle.reweigh(&scene.mesh, &weights);
            if let Some(link) = scene.mesh.links().next() {
                filter.forbid_link(link.name()).unwrap();
                scene.oracle.links.drain(..if link.is_one_way() { 1 } else { 2 });
            }
        }
        let options = scene.options().filter(&filter);
        let is_kept =
            |end: &(usize, P)| query.locate(end.1, options).is_ok_and(|found| found.polygon().index() == end.0);
        let ends: Vec<_> = ends.into_iter().filter(is_kept).collect();
        let Some(&start) = ends.first() else { continue };
        for (goal, best) in ends.iter().zip(scene.oracle.costs(start, &ends)) {
            assert_eq!(query.is_reachable(start.1, goal.1, options), Ok(best.is_finite()));
            for (mode, weight, allowance) in
                [(Mode::Auto, 1.0, 1.05), (Mode::Auto, 1.5, 1.5 * 1.05), (Mode::AStar, 1.0, f64::INFINITY)]
            {
                let Ok(path) = query.find_path(start.1, goal.1, options.mode(mode).weight(weight)) else {
                    assert!(best.is_infinite());
                    continue;
                };
                assert!(
                    path.cost() <= (best + 1e-4) * allowance,
                    "{mode:?}: {} for {best}, {start:?} to {goal:?}",
                    path.cost()
                );
                let least = scene.oracle.follow(path);
                assert!(
                    (least - path.cost()).abs() <= 1e-3 * (1.0 + least),
                    "{mode:?}: {least} for {:?}",
                    Vec::from_iter(path.steps())
                );
                for step in path.steps().filter(|step| step.link.is_none() && step.from.ground_distance(step.to) > 1e-3)
                {
                    let middle = between(step.from.into(), step.to.into(), 0.5);
                    let is_near = |ring: &[P]| sides(ring).any(|edge| to_segment(middle, edge) < 1e-5);
                    let mut under = scene.mesh.polygons().zip(&scene.oracle.cells).filter(|(polygon, cell)| {
                        is_near(&cell.ring) || scene.oracle.holding(middle).contains(&polygon.id().index())
                    });
                    assert!(under.any(|(polygon, _)| polygon.area() == step.area), "{step:?}");
                }
            }
        }
    }
}

#[test]
fn auto_is_exact_where_no_cost_link_or_door_bears_on_the_answer() {
    for mut scene in scenes(150, true) {
        let (ends, mut query) = (scene.ends(12), Query::new(&scene.mesh));
        for (start, goal) in ends.iter().flat_map(|start| ends.iter().map(move |goal| (start.1, goal.1))) {
            let Ok(walk) = query.find_path(start, goal, scene.options().mode(Mode::Shortest)) else { continue };
            if walk.steps().all(|step| step.area.is_none_or(|area| area.cost() == 1.0)) {
                let length = walk.length();
                let with_doors_open = query.find_cost(start, goal, Options::new().mode(Mode::Shortest)).unwrap();
                let path = query.find_path(start, goal, scene.options()).unwrap();
                assert!(
                    path.cost() <= 1e-5 + length * if length > with_doors_open + 1e-5 { 1.05 } else { 1.0 },
                    "{:?} for {length}",
                    path.points()
                );
                assert!(path.cost() >= length - 1e-5 || path.steps().any(|step| step.link.is_some()));
            }
        }
    }
}

#[test]
fn a_sliced_search_offers_walkable_ways_and_ends_with_the_unsliced_answer() {
    let mut slices = 0;
    for mut scene in scenes(60, true) {
        let (ends, mut query, mut search) = (scene.ends(8), Query::new(&scene.mesh), Search::new(&scene.mesh));
        for (pair, mode) in ends.windows(2).zip([Mode::Auto, Mode::AStar, Mode::Shortest].into_iter().cycle()) {
            let options = scene.options().mode(mode);
            let whole = query.find_path(pair[0].1, pair[1].1, options);
            assert_eq!(search.start(pair[0].1, pair[1].1, options).err().as_ref(), whole.as_ref().err());
            let Ok(whole) = whole else { continue };
            while search.advance(2).unwrap() == SearchStatus::Searching {
                let so_far = search.path().unwrap();
                assert_eq!(P::from(so_far.points()[0]), pair[0].1);
                scene.oracle.follow(so_far);
                slices += 1;
            }
            assert_eq!(search.path().unwrap().points(), whole.points());
            assert!(!search.path().unwrap().is_partial());
        }
    }
    assert!(slices > 0);
}

#[test]
fn a_partial_path_ends_at_the_nearest_reachable_point() {
    for mut scene in scenes(80, true) {
        let (Some(&start), mut query) = (scene.ends(1).first(), Query::new(&scene.mesh)) else { continue };
        let corners: Vec<_> = scene.oracle.open().map(|(index, cell)| (index, cell.ring[0])).collect();
        let costs = scene.oracle.costs(start, &corners);
        let reached = corners.iter().zip(costs).filter(|entry| entry.1.is_finite());
        let edges: Vec<(P, P)> = reached.flat_map(|(corner, _)| sides(&scene.oracle.cells[corner.0].ring)).collect();
        for _ in 0..20 {
            let goal = scene.heap.anywhere();
            let whole = query.find_cost(start.1, goal, scene.options());
            let path = query.find_path(start.1, goal, scene.options().partial(true)).unwrap();
            scene.oracle.follow(path);
            assert_eq!(path.is_partial(), matches!(whole, Err(QueryError::Unreachable | QueryError::GoalOffMesh)));
            if path.is_partial() {
                let nearest = edges.iter().map(|&edge| to_segment(goal, edge)).fold(f64::INFINITY, f64::min);
                assert!((distance(path.points()[path.points().len() - 1].into(), goal) - nearest).abs() < 1e-3);
            }
        }
    }
}

#[test]
fn opening_the_doors_again_restores_every_answer() {
    for mut scene in scenes(30, true) {
        let (ends, mut query) = (scene.ends(8), Query::new(&scene.mesh));
        for door in scene.mesh.door_names().map(|name| scene.mesh.door(name).unwrap()) {
            scene.doors.close(door).and_then(|()| scene.doors.open(door)).unwrap();
        }
        for pair in ends.windows(2) {
            let mut cost = |options| query.find_cost(pair[0].1, pair[1].1, options).unwrap_or(f64::INFINITY);
            assert_close(cost(scene.options()), cost(Options::new()));
        }
    }
}
