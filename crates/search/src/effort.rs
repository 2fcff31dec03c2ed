//! How long each means takes over some trips, so that the baker can leave out an index that does not pay.
//!
//! A bake must give the same bytes everywhere, so nothing is timed. The work is counted, and each count is multiplied
//! by about the nanoseconds that it takes. Only the ratios of those matter.

use navbake_mesh::{BakedMesh, Spot};

use crate::cch::{Cch, Router};
use crate::labels::look_counts;
use crate::metric::Metric;
use crate::planner::Planner;
use crate::request::Request;
use crate::way::Way;

/// For a polygon that a straight line crosses, one that a look enters, and one that Polyanya takes from its queue.
const PER_CROSSING: u64 = 20;
const PER_LOOK: u64 = 25;
const PER_EXPANSION: u64 = 110;
/// More for each of those where landmarks steer it.
const PER_LANDMARKS: u64 = 25;
/// For the label of a bend in sight, and for a block of the hierarchy's arcs.
const PER_LABEL: u64 = 40;
const PER_BLOCK: u64 = 2;

/// A search that takes this many expansions is far slower than any index, so the count stops there.
const MOST_EXPANSIONS: usize = 5000;

/// With no index but the mesh's landmarks.
pub fn of_search(mesh: &BakedMesh, metric: Metric, trips: &[[Spot; 2]]) -> u64 {
    let (mut planner, mut total) = (Planner::default(), 0);
    let per_expansion = PER_EXPANSION + PER_LANDMARKS * u64::from(mesh.landmarks.vertices.is_some());
    for &[start, goal] in trips {
        mesh.trace(start.polygon, start.at, goal.at, |_| true, |_| total += PER_CROSSING);
        let mut budget = MOST_EXPANSIONS;
        _ = planner
            .begin(mesh.into(), metric, &Request::PLAIN, [start, goal])
            .and_then(|()| planner.advance(mesh.into(), metric, &mut budget));
        total += per_expansion * (MOST_EXPANSIONS - budget) as u64;
    }
    total
}

/// With hub labels, which need not have been built. Each trip must keep to one island.
pub fn of_labels(mesh: &BakedMesh, trips: &[[Spot; 2]]) -> u64 {
    let [polygons, bends] = look_counts(mesh, trips);
    PER_LOOK * polygons + PER_LABEL * bends + of_route(mesh, trips)
}

/// With the hierarchy, once its weights are ready.
pub fn of_hierarchy(mesh: &BakedMesh, cch: &Cch, metric: Metric, trips: &[[Spot; 2]]) -> u64 {
    let (mut router, mut way) = (Router::default(), Way::default());
    cch.customize(mesh, metric);
    let effort = |&ends: &[Spot; 2]| {
        router.find(cch, mesh, metric, ends, &mut way);
        let [polygons, blocks] = router.work();
        PER_LOOK * polygons as u64 + PER_BLOCK * blocks as u64
    };
    trips.iter().map(effort).sum::<u64>() + of_route(mesh, trips)
}

/// Where the ground has heights, an index's way has to be traced through the polygons. The straight line stands in for
/// it.
fn of_route(mesh: &BakedMesh, trips: &[[Spot; 2]]) -> u64 {
    let mut total = 0;
    for [start, goal] in trips.iter().filter(|_| mesh.flat.is_none()) {
        mesh.trace(start.polygon, start.at, goal.at, |_| true, |_| total += PER_CROSSING);
    }
    total
}
