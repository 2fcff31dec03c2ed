//! Stage 3: finds the places to stand in each cell, and links those that the agent can walk between. This is Recast's
//! compact heightfield, with its filters for low ceilings and low obstacles applied on the way.
//!
//! ```text
//!                                o
//!                              #####
//!                     o        #####       #  solid spans, seen from the side
//!            .--o   #####                  o  a compact span
//!    o---o--' ##### #####                  -  a link
//!  #################################
//!    floor    kerb  crate      beam
//! ```
//!
//! The kerb is within a step of the floor, and the crate is not. There is room to stand on the beam, but not under it.

use navbake_kernel::ring::sides;
use navbake_kernel::space::{Flat, Plane, flat, greatest, turn};
use rayon::prelude::*;

use crate::grid::{Grid, HEIGHT_TOLERANCE, Kind};
use crate::heightfield::{Heightfield, Span};

/// In place of an index: no span, or no facet.
pub(crate) const NONE: u32 = u32::MAX;

/// The four directions out of a cell, anticlockwise from +X. Adding 1 to an index turns left, and 2 turns back.
pub(crate) const DIRECTIONS: [Flat; 4] = [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]];

/// A place to stand in one cell: walkable ground with room for the agent above it. Later stages call it just a span.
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
    pub(crate) neighbours: [u32; 4],
}

impl CompactSpan {
    pub(crate) fn middle(&self) -> Flat {
        self.cell.map(|index| f64::from(index) + 0.5)
    }

    /// How far over or under a plane it lies, in cells.
    pub(crate) fn distance_to(&self, plane: &Plane) -> f64 {
        (plane.height(self.middle()) - f64::from(self.height)).abs()
    }
}

/// The heights that decide whether two spans are linked, in cells.
#[derive(Clone, Copy)]
struct Clearance {
    /// The lowest and the highest point of the ground within the cell.
    ground: [f32; 2],
    /// The bottom of the next solid above.
    ceiling: f32,
}

/// Every place where the agent can stand.
pub(crate) struct CompactHeightfield<'a> {
    pub(crate) grid: &'a Grid,
    /// Kept so that border tracing can look up the triangles in a cell.
    pub(crate) solid: Heightfield,
    /// By row, then column, then height.
    pub(crate) spans: Vec<CompactSpan>,
}

impl<'a> CompactHeightfield<'a> {
    pub(crate) fn new(grid: &'a Grid, solid: Heightfield) -> Self {
        let found: Vec<_> =
            solid.rows.par_iter().enumerate().map(|(row, own)| spans_in_row(grid, row as u32, own)).collect();
        let mut spans: Vec<CompactSpan> = Vec::with_capacity(found.iter().map(|row| row.0.len()).sum());
        // Only two rows of clearances are kept: this one and the one before. `first` is the span at which they start.
        let (mut clearances, mut first) = (Vec::new(), 0);
        for (own, row_clearances) in found {
            let start = spans.len();
            spans.extend(own);
            clearances.extend(row_clearances);
            // Each span is linked back to the cell on its left and the cell below. A cursor for each follows along.
            let mut behind = [start, first];
            for index in start..spans.len() {
                let [column, row] = spans[index].cell;
                for (direction, cell) in
                    [[row, column.wrapping_sub(1)], [row.wrapping_sub(1), column]].into_iter().enumerate()
                {
                    let key = |span: &CompactSpan| [span.cell[1], span.cell[0]];
                    while behind[direction] < index && key(&spans[behind[direction]]) < cell {
                        behind[direction] += 1;
                    }
                    let mut near = (behind[direction]..index).take_while(|&other| key(&spans[other]) == cell);
                    let is_reachable = |&other: &usize| {
                        spans[other].neighbours[direction] == NONE
                            && can_cross(grid, clearances[other - first], clearances[index - first])
                    };
                    if let Some(other) = near.find(is_reachable) {
                        (spans[other].neighbours[direction], spans[index].neighbours[direction + 2]) =
                            (index as u32, other as u32);
                    }
                }
            }
            clearances.drain(..start - first);
            first = start;
        }
        Self { grid, solid, spans }
    }

    pub(crate) fn span(&self, index: u32) -> &CompactSpan {
        &self.spans[index as usize]
    }

    /// The spans that lie over or under a span, or over or under any of its neighbours.
    pub(crate) fn over_and_under(&self, index: u32) -> impl Iterator<Item = usize> {
        let near = self.span(index).neighbours.into_iter().chain([index]).filter(|&own| own != NONE);
        near.map(|own| own as usize).flat_map(move |own| {
            let in_cell = move |&other: &usize| self.spans[other].cell == self.spans[own].cell;
            (0..own).rev().take_while(in_cell).chain((own + 1..self.spans.len()).take_while(in_cell))
        })
    }

    /// The plane that gives a span its height.
    pub(crate) fn plane(&self, span: &CompactSpan) -> Plane {
        self.grid.triangles[span.plane_triangle as usize].plane()
    }
}

/// Whether the rise between two spans is within a step, and the opening between them is as tall as the agent.
fn can_cross(grid: &Grid, a: Clearance, b: Clearance) -> bool {
    let rise = (a.ground[0] - b.ground[1]).max(b.ground[0] - a.ground[1]);
    let headroom = a.ceiling.min(b.ceiling) - a.ground[1].max(b.ground[1]);
    f64::from(rise) <= grid.step + HEIGHT_TOLERANCE && f64::from(headroom) >= grid.height - HEIGHT_TOLERANCE
}

/// The places to stand in one row.
fn spans_in_row(grid: &Grid, row: u32, solids: &[Span]) -> (Vec<CompactSpan>, Vec<Clearance>) {
    let mut found = (Vec::new(), Vec::new());
    for mut rest in solids.chunk_by(|a, b| a.column == b.column) {
        // A stack is a run of solid spans with no room for the agent between them. Only its top can be stood on.
        while let Some(bottom) = rest.first() {
            let (mut top, mut count) = (bottom.high, 1);
            while let Some(next) =
                rest.get(count).filter(|next| f64::from(next.low - top) < grid.height - HEIGHT_TOLERANCE)
            {
                (top, count) = (greatest(top, next.high), count + 1);
            }
            let stack = rest.split_off(..count).unwrap_or_default();
            let ceiling = rest.first().map_or(f32::INFINITY, |next| next.low);
            found.extend(
                span_on(grid, [bottom.column.into(), row], stack, top)
                    .map(|(span, ground)| (span, Clearance { ground, ceiling })),
            );
        }
    }
    found
}

/// The place to stand on a stack of solid spans that ends at the height `top`, with the lowest and the highest point of
/// its ground. `None` if nothing within a step of the top is walkable, or an obstacle rises above what is.
fn span_on(grid: &Grid, cell: [u32; 2], stack: &[Span], top: f32) -> Option<(CompactSpan, [f32; 2])> {
    let triangle = |solid: &Span| &grid.triangles[solid.triangle as usize];
    let of_kind = |kind: Kind| stack.iter().filter(move |&solid| solid.kind == kind);
    let highest = of_kind(Kind::Walkable).max_by(|a, b| a.high.total_cmp(&b.high))?;
    let (step, tolerance) = ((grid.step + HEIGHT_TOLERANCE) as f32, HEIGHT_TOLERANCE as f32);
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
    let covers = |own: &&Span| sides(&triangle(own).corners.map(flat)).all(|(a, b)| turn(a, b, middle) >= 0.0);
    let others = of_kind(Kind::Walkable).filter(|own| stack.len() > 1 && own.high >= low - step).filter(covers);
    let under = others.map(|own| (own.triangle, height(own))).max_by(|a, b| a.1.total_cmp(&b.1));
    (span.triangle, span.height) = under.unwrap_or_else(|| (highest.triangle, height(highest)));
    span.plane_triangle = span.triangle;
    Some((span, [low, highest.high]))
}
