//! Finds where the ground ends or bends between two cells, from the triangles in them.

use navbake_kernel::ring::sides;
use navbake_kernel::space::{Piece, Plane, between, bounds, dot, flat, minus, turn};

use crate::compact::CompactHeightfield;
use crate::grid::{HEIGHT_TOLERANCE, PLAN_TOLERANCE};
use crate::spans::{CompactSpan, DIRECTIONS, beside};
use crate::triangles::Kind;

/// The leading edge of some shapes: how far they reach along the probe, and the interval across it over which they
/// reach that far. The interval is a point unless the edge is square to the probe.
#[derive(Clone, Copy)]
struct Extreme {
    reach: f64,
    across: [f64; 2],
}

impl Extreme {
    const NOTHING: Self = Self { reach: f64::NEG_INFINITY, across: [0.0; 2] };

    fn add(&mut self, reach: f64, across: f64) {
        if reach > self.reach + PLAN_TOLERANCE {
            *self = Self { reach, across: [across; 2] };
        } else if reach >= self.reach - PLAN_TOLERANCE {
            self.across = [self.across[0].min(across), self.across[1].max(across)];
        }
    }
}

/// Two points, which may be one, on the true edge of the ground where `span` has no link in `direction`: how far ahead
/// of its middle both are, and how far aside each is. They run with the ground on their left.
///
/// The triangles nearby are clipped to a lane one cell wide. What lies between a step and the agent's height above the
/// span's plane is in the way, and what is walkable within a step of that plane is ground. The edge is the nearest
/// point that is in the way or the farthest point of the ground, whichever comes first. An extreme point of a clipped
/// triangle lies on the triangle, so the edge is right to within [`PLAN_TOLERANCE`].
pub(crate) fn wall(compact: &CompactHeightfield, span: &CompactSpan, direction: usize) -> [f64; 3] {
    let (tile, gauge, middle) = (compact.tile, &compact.tile.gauge, span.middle());
    let (plane, step) = (tile.triangles[span.triangle as usize].plane(), gauge.step + HEIGHT_TOLERANCE);
    // The probe's own axes: ahead, to the left, and above the span's plane.
    let local = |point| {
        let offset = minus(flat(point), middle);
        [dot(offset, DIRECTIONS[direction]), dot(offset, DIRECTIONS[(direction + 1) % 4]), plane.depth_under(point)]
    };
    // `lean` bounds how far the plane rises or falls within reach of the probe.
    let (height, lean) = (plane.height(middle), 1.5 * (plane.slope[0].abs() + plane.slope[1].abs()));
    // Adds to `extreme` the ground, or else what is in the way, of one cell from `start` to `end` ahead. Distances to
    // what is in the way are negated, so that the greatest is the nearest.
    let visit = |[start, end]: [f64; 2], is_ground: bool, extreme: &mut Extreme| {
        for solid in compact.solid.spans_at(beside(span.cell, direction, [start + 0.5, 0.0])) {
            let [least, most] = match (is_ground, solid.kind) {
                (true, Kind::Walkable) => [-step, step],
                (true, _) => continue,
                (false, Kind::Obstacle) => [2.0 * HEIGHT_TOLERANCE, gauge.height - HEIGHT_TOLERANCE],
                (false, _) => [step, gauge.height - HEIGHT_TOLERANCE],
            };
            if f64::from(solid.high) < height + least - lean || f64::from(solid.low) > height + most + lean {
                continue;
            }
            let (corners, sign) =
                (tile.triangles[solid.triangle as usize].corners.map(local), if is_ground { 1.0 } else { -1.0 });
            if corners.iter().all(|corner| sign * corner[0] < extreme.reach - PLAN_TOLERANCE) {
                continue;
            }
            let ([low, high], mut piece) = (bounds(corners), Piece::new(corners));
            let limits = [
                [start - PLAN_TOLERANCE, end + PLAN_TOLERANCE],
                [-0.5 - PLAN_TOLERANCE, 0.5 + PLAN_TOLERANCE],
                [least, most],
            ];
            for axis in [1, 2, 0] {
                let [least, most] = limits[axis];
                if low[axis] < least {
                    piece.cut(|point| point[axis] - least);
                }
                if high[axis] > most {
                    piece.cut(|point| most - point[axis]);
                }
            }
            piece.corners().iter().for_each(|corner| extreme.add(sign * corner[0], corner[1]));
        }
    };
    let (mut block, mut ground) = (Extreme::NOTHING, Extreme::NOTHING);
    visit([0.5, 1.5], false, &mut block);
    let is_blocked = block.reach.is_finite();
    if is_blocked {
        visit([0.5, -block.reach], true, &mut ground);
    }
    if !ground.reach.is_finite() {
        visit([-0.5, 0.5], true, &mut ground);
    }
    let Extreme { reach, across } = match ground.reach.is_finite() {
        // Under a wall that leans back, the ground ends before the point that is in the way.
        true if is_blocked && -block.reach <= ground.reach + PLAN_TOLERANCE => Extreme {
            reach: -block.reach,
            across: block.across.map(|own| own.clamp(ground.across[0], ground.across[1])),
        },
        true => ground,
        false => Extreme { reach: 0.5, across: [-0.5, 0.5] },
    };
    [reach.clamp(-0.5, 1.5), across[0].clamp(-0.5, 0.5), across[1].clamp(-0.5, 0.5)]
}

/// Where a seam lies between two neighbouring spans, as a fraction of the way from the first's middle to the second's.
/// At a crease that is where their `planes` meet, and at a step where the higher triangle ends.
pub(crate) fn seam(compact: &CompactHeightfield, spans: [&CompactSpan; 2], planes: [Plane; 2]) -> f64 {
    let ends = spans.map(CompactSpan::middle);
    let [near, far] = ends.map(|end| planes[0].height(end) - planes[1].height(end));
    let fraction = if near * far <= 0.0 && near != far {
        near / (near - far)
    } else {
        let middle = between(ends[0], ends[1], 0.5);
        let upper = usize::from(compact.plane(spans[1]).height(middle) > compact.plane(spans[0]).height(middle));
        let corners = compact.tile.triangles[spans[upper].plane_triangle as usize].corners.map(flat);
        let exits = sides(&corners).map(|(a, b)| [upper, 1 - upper].map(|end| turn(a, b, ends[end])));
        let exit = exits.filter(|&[from, to]| from >= 0.0 && to < 0.0).map(|[from, to]| from / (from - to));
        let exit = exit.reduce(f64::min).unwrap_or(0.5);
        if upper == 0 { exit } else { 1.0 - exit }
    };
    fraction.clamp(0.01, 0.99)
}
