//! Stage 6: flattens the clutter in the agent's margin, which is the strip along the walls that erosion will remove.
//!
//! The agent never stands on a skirting board, a sill or rubble at the foot of a wall, yet each would become a facet
//! with borders of its own. So such spans take the plane of the ground further in. No span is removed, as it would be
//! by Recast's `rcErodeWalkableArea`: `navbake-geometry` erodes the finished outlines, which is exact.

use crate::compact::CompactHeightfield;
use crate::triangles::NONE;

/// The depth of a span whose plane is final: it lies beyond the margin, or has been dealt with.
const SETTLED: u8 = u8::MAX;

/// Gives each span that is wholly within the margin the plane of the ground further in, if that is within a step of it.
pub(crate) fn flatten(compact: &mut CompactHeightfield) {
    let gauge = compact.tile.gauge;
    // The margin's width in whole cells. It is one less than the radius, since a wall may lie a cell beyond its span.
    let width = (gauge.radius - 0.99).clamp(0.0, 16.0) as u8;
    // A breadth-first search from the walls gives each span in the margin its depth, from 1.
    let mut depths = vec![SETTLED; compact.spans.len()];
    let mut order = Vec::from_iter(
        (0..compact.spans.len()).filter(|&span| width > 0 && compact.spans[span].neighbours.contains(&NONE)),
    );
    order.iter().for_each(|&span| depths[span] = 1);
    let mut visited = 0;
    while let Some(&span) = order.get(visited).filter(|&&span| depths[span] < width) {
        visited += 1;
        for next in compact.spans[span].neighbours.map(|next| next as usize) {
            if depths.get(next) == Some(&SETTLED) {
                depths[next] = depths[span] + 1;
                order.push(next);
            }
        }
    }
    let true_heights = Vec::from_iter(compact.spans.iter().map(|span| span.height));
    let rise = |height: f64, over: usize| (height - f64::from(true_heights[over])).abs();
    // From the inside outward. The second round reaches into the corners.
    for &index in order.iter().rev().chain(order.iter().rev()) {
        let span = &compact.spans[index];
        let neighbours = || span.neighbours.into_iter().filter(|&next| next != NONE).map(|next| next as usize);
        let inner = || neighbours().filter(|&next| depths[next] == SETTLED).map(|next| &compact.spans[next]);
        if depths[index] == SETTLED {
            continue;
        }
        if compact.plains[index] != NONE || inner().any(|next| next.plane_triangle == span.plane_triangle) {
            depths[index] = SETTLED;
            continue;
        }
        // The new height must keep the span clear of other storeys, and make no cliff with a neighbour.
        let is_near = |&(_, height): &(u32, f64)| {
            rise(height, index) <= gauge.step.min(0.45 * gauge.height - 1.0)
                && neighbours().all(|next| rise(height, next) <= gauge.step + 1.5)
        };
        let offers =
            inner().map(|next| (next.plane_triangle, compact.plane(next).height(span.middle()))).filter(is_near);
        let nearest = offers.min_by(|a, b| rise(a.1, index).total_cmp(&rise(b.1, index)));
        if let Some((triangle, height)) = nearest {
            (compact.spans[index].plane_triangle, compact.spans[index].height, depths[index]) =
                (triangle, height as f32, SETTLED);
        }
    }
}
