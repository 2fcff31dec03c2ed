//! Tells which points lie inside a closed solid, where the agent can never be.
//!
//! A *shell* is the triangles of one object that share sides. It is closed, for a point, if it has no open side above
//! that point. So a rock with no bottom that is sunk in the ground counts. A ray straight up from the point then leaves a
//! solid more often than it enters one, and enters a sealed room, whose faces look inward, more often than it leaves.
//! Of the shells round a point, the innermost decides.

use navbake_kernel::sets::Sets;
use navbake_kernel::space::{Plane, Vector, bounds, flat, normal, turn};
use navbake_level::Body;
use rayon::prelude::*;
use rstar::primitives::GeomWithData;
use rstar::{AABB, RTree};

use crate::bodies::triangles_of;
use crate::triangles::side_key;

/// For each point, the body that it lies inside, if any. A shell that holds the whole scene is a sky, and no solid.
pub(crate) fn holding<'a>(bodies: &[&'a Body], points: &[Vector]) -> Vec<Option<&'a Body>> {
    let tree =
        RTree::bulk_load(points.iter().zip(0..).map(|(&point, index)| GeomWithData::new(point, index)).collect());
    let boxes: Vec<_> = bodies.par_iter().map(|body| bounds(triangles_of(body).flatten())).collect();
    let whole = bounds(boxes.iter().flatten().copied().filter(|corner| corner[0].is_finite()));
    let within = |[low, high]: [Vector; 2]| tree.locate_in_envelope(AABB::from_corners(low, high));
    let shells_round = |(body, own): (usize, &[Vector; 2])| {
        let mut found = Vec::new();
        for (triangles, open) in
            if own[0][0].is_finite() && within(*own).next().is_some() { shells(bodies[body]) } else { Vec::new() }
        {
            let own @ [low, high] = bounds(triangles.iter().flatten().copied());
            let floor = low[2].max(open);
            if floor >= high[2] || own == whole || within([[low[0], low[1], floor], high]).next().is_none() {
                continue;
            }
            // Each point, a height at which its ray meets the shell, and 1 if it leaves a solid there or else -1.
            let mut hits = Vec::new();
            for &triangle in &triangles {
                let ([low, high], facing) = (bounds(triangle), normal(triangle)[2]);
                for point in within([[low[0], low[1], floor], [high[0], high[1], high[2].max(floor)]]) {
                    let (at, height) = (flat(*point.geom()), Plane::of(triangle).height(flat(*point.geom())));
                    let is_over =
                        (0..3).all(|k| turn(flat(triangle[k]), flat(triangle[(k + 1) % 3]), at) * facing > 0.0);
                    hits.extend((is_over && height > point.geom()[2]).then_some((point.data, height, facing.signum())));
                }
            }
            hits.sort_by(|a: &(usize, f64, f64), b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
            let windings =
                hits.chunk_by(|a, b| a.0 == b.0).map(|own| (own[0], own.iter().map(|hit| hit.2).sum::<f64>()));
            found.extend(
                windings
                    .filter(|own| own.1 != 0.0)
                    .map(|((point, height, _), winding)| (point, height, winding > 0.0, body)),
            );
        }
        found
    };
    let mut innermost = vec![(f64::INFINITY, None); points.len()];
    for (point, height, is_solid, body) in boxes.par_iter().enumerate().flat_map_iter(shells_round).collect::<Vec<_>>()
    {
        if height < innermost[point].0 {
            innermost[point] = (height, is_solid.then_some(bodies[body]));
        }
    }
    innermost.into_iter().map(|own| own.1).collect()
}

/// The triangles of each shell of a body, with the height of its highest open side.
fn shells(body: &Body) -> Vec<(Vec<[Vector; 3]>, f64)> {
    let triangles = Vec::from_iter(triangles_of(body));
    let ends = |side: u32| [side, side + 1].map(|end| triangles[side as usize / 3][end as usize % 3]);
    let sides = (0..3 * triangles.len() as u32).filter(|&side| ends(side)[0] != ends(side)[1]);
    let mut sides = Vec::from_iter(sides.map(|side| (side_key(ends(side)), side)));
    sides.par_sort_unstable();
    let (mut sets, mut open) = (Sets::new(triangles.len()), Vec::new());
    for same in sides.chunk_by(|a, b| a.0 == b.0) {
        let first = ends(same[0].1);
        same.iter().for_each(|own| sets.unite(same[0].1 / 3, own.1 / 3));
        if 2 * same.iter().filter(|own| ends(own.1) == first).count() != same.len() {
            open.push((same[0].1 / 3, first[0][2].max(first[1][2])));
        }
    }
    let (of_triangle, count) = sets.numbered();
    let mut shells = vec![(Vec::new(), f64::NEG_INFINITY); count];
    triangles.iter().zip(&of_triangle).for_each(|(&triangle, &shell)| shells[shell as usize].0.push(triangle));
    for (triangle, height) in open {
        let highest = &mut shells[of_triangle[triangle as usize] as usize].1;
        *highest = highest.max(height);
    }
    shells
}
