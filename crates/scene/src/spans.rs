//! Finds the places to stand in each cell. Recast's filters for low ceilings and low obstacles are applied on the way.

use navbake_kernel::ring::sides;
use navbake_kernel::space::{Flat, Plane, Vector, flat, greatest, turn};

use crate::grid::HEIGHT_TOLERANCE;
use crate::heightfield::Span;
use crate::tiles::Tile;
use crate::triangles::{Kind, NONE};

/// The four directions out of a cell, anticlockwise from +X. Adding 1 to an index turns left, and 2 turns back.
pub(crate) const DIRECTIONS: [Flat; 4] = [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]];

/// The point that is `ahead` of a cell's middle in a direction, and `aside` of it to the left, in cells.
pub(crate) fn beside(cell: [u32; 2], direction: usize, [ahead, aside]: Flat) -> Flat {
    [0, 1].map(|k| {
        f64::from(cell[k]) + 0.5 + ahead * DIRECTIONS[direction][k] + aside * DIRECTIONS[(direction + 1) % 4][k]
    })
}

/// A place to stand in one cell: walkable ground with room for the agent above it. Later stages call it just a span.
#[derive(Clone, Copy)]
pub(crate) struct CompactSpan {
    /// The column and the row.
    pub(crate) cell: [u32; 2],
    /// The walkable triangle under the cell's middle or, if none covers the middle, the highest in the cell.
    pub(crate) triangle: u32,
    /// The triangle whose plane gives the span its height. It is `triangle` until [`crate::margin`] replaces it.
    pub(crate) plane_triangle: u32,
    /// The height of that plane at the cell's middle, in cells.
    pub(crate) height: f32,
    /// The span that the agent can walk to in each of the [`DIRECTIONS`], or [`NONE`]. Links run both ways.
    /// It is the span itself where its [plain](crate::plains) goes on with no cells.
    pub(crate) neighbours: [u32; 4],
}

impl CompactSpan {
    pub(crate) fn middle(&self) -> Flat {
        self.cell.map(|index| f64::from(index) + 0.5)
    }

    /// Its middle, on the ground.
    pub(crate) fn point(&self) -> Vector {
        let [x, y] = self.middle();
        [x, y, self.height.into()]
    }

    /// How far over or under a plane it lies, in cells.
    pub(crate) fn distance_to(&self, plane: &Plane) -> f64 {
        (plane.height(self.middle()) - f64::from(self.height)).abs()
    }
}

/// The heights that decide whether two spans are linked, in cells.
#[derive(Clone, Copy)]
pub(crate) struct Clearance {
    /// The lowest and the highest point of the ground within the cell.
    pub(crate) ground: [f32; 2],
    /// The bottom of the next solid above.
    pub(crate) ceiling: f32,
    /// How far what the agent steps over rises above the ground.
    pub(crate) hump: f32,
    /// Whether its ground is too steep to stand on, so that it is only on trial: see [`crate::kerbs`].
    pub(crate) is_steep: bool,
}

/// The places to stand in one row.
pub(crate) fn spans_in_row(tile: &Tile, row: u32, solids: &[Span]) -> (Vec<CompactSpan>, Vec<Clearance>) {
    let mut found = (Vec::new(), Vec::new());
    for mut rest in solids.chunk_by(|a, b| a.column == b.column) {
        // A stack is a run of solid spans with no room for the agent between them. Only its top can be stood on.
        while let Some(bottom) = rest.first() {
            let (mut top, mut count) = (bottom.high, 1);
            while let Some(next) =
                rest.get(count).filter(|next| f64::from(next.low - top) < tile.gauge.height - HEIGHT_TOLERANCE)
            {
                (top, count) = (greatest(top, next.high), count + 1);
            }
            let stack = rest.split_off(..count).unwrap_or_default();
            let ceiling = rest.first().map_or(f32::INFINITY, |next| next.low);
            let cell = [bottom.column, row];
            let firm = span_on(tile, cell, stack, top)
                .map(|(span, ground)| (span, Clearance { ground, ceiling, hump: top - ground[1], is_steep: false }));
            found.extend(firm.or_else(|| {
                let (span, ground) = span_on_trial(tile, cell, stack, top)?;
                Some((span, Clearance { ground, ceiling, hump: 0.0, is_steep: true }))
            }));
        }
    }
    found
}

/// The place to stand on a stack of solid spans that ends at the height `top`, with the lowest and the highest point of
/// its ground. `None` if nothing within a step of the top is walkable, or an obstacle rises above what is.
fn span_on(tile: &Tile, cell: [u32; 2], stack: &[Span], top: f32) -> Option<(CompactSpan, [f32; 2])> {
    let triangle = |solid: &Span| &tile.triangles[solid.triangle as usize];
    let of_kind = |kind: Kind| stack.iter().filter(move |&solid| solid.kind == kind);
    let highest = of_kind(Kind::Walkable).max_by(|a, b| a.high.total_cmp(&b.high))?;
    let (step, tolerance) = ((tile.gauge.step + HEIGHT_TOLERANCE) as f32, HEIGHT_TOLERANCE as f32);
    if top - highest.high > step || of_kind(Kind::Obstacle).any(|obstacle| obstacle.high > highest.high + tolerance) {
        return None;
    }
    // The ground reaches as low as walkable spans go on without a break, so that a slope is not taken for a step.
    let low = of_kind(Kind::Walkable)
        .rev()
        .fold(highest.low, |low, own| if own.high >= low - tolerance { low.min(own.low) } else { low });
    let mut span =
        CompactSpan { cell, triangle: highest.triangle, plane_triangle: NONE, height: 0.0, neighbours: [NONE; 4] };
    let middle = span.middle();
    let height = |solid: &Span| triangle(solid).plane().height(middle) as f32;
    let covers = |own: &&Span| sides(&triangle(own).corners.map(flat)).all(|(a, b)| turn(a, b, middle) >= -1e-6);
    let others = of_kind(Kind::Walkable).filter(|own| stack.len() > 1 && own.high >= low - step).filter(covers);
    let under = others.map(|own| (own.triangle, height(own))).max_by(|a, b| a.1.total_cmp(&b.1));
    (span.triangle, span.height) = under.unwrap_or_else(|| (highest.triangle, height(highest)));
    span.plane_triangle = span.triangle;
    Some((span, [low, highest.high]))
}

/// As [`span_on`], for a stack whose top is steep ground that spans no more than a step.
fn span_on_trial(tile: &Tile, cell: [u32; 2], stack: &[Span], top: f32) -> Option<(CompactSpan, [f32; 2])> {
    let steep = || stack.iter().filter(|solid| solid.kind == Kind::Steep);
    let highest = steep().max_by(|a, b| a.high.total_cmp(&b.high))?;
    let reaches = |solid: &Span, low: f32| solid.high >= low - HEIGHT_TOLERANCE as f32;
    let low = steep().rev().fold(highest.low, |low, own| if reaches(own, low) { low.min(own.low) } else { low });
    let is_blocked = stack.iter().any(|solid| solid.kind == Kind::Obstacle && reaches(solid, low));
    let span =
        CompactSpan { cell, triangle: highest.triangle, plane_triangle: NONE, height: top, neighbours: [NONE; 4] };
    (f64::from(top - low) <= tile.gauge.step + HEIGHT_TOLERANCE && !is_blocked).then_some((span, [low, top]))
}
