//! Stage 5: links the [places to stand](crate::spans) that the agent can walk between. This is Recast's compact
//! heightfield.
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

use navbake_kernel::space::{Plane, Vector};
use rayon::prelude::*;

use crate::grid::{Gauge, HEIGHT_TOLERANCE};
use crate::heightfield::Heightfield;
use crate::kerbs;
use crate::plains::Plains;
use crate::spans::{Clearance, CompactSpan, DIRECTIONS, spans_in_row};
use crate::tiles::Tile;
use crate::treads::{Foothold, footholds};
use crate::triangles::NONE;

/// A rise of up to this many steps from one cell to the next may be stairs whose treads the cells have missed.
const MOST_HIDDEN_STEPS: f64 = 6.0;

/// Every place where the agent can stand, in the cells that a tile fills.
pub(crate) struct CompactHeightfield<'a> {
    pub(crate) tile: &'a Tile,
    /// Kept so that the probes can look up the triangles in a cell.
    pub(crate) solid: Heightfield,
    /// By row, then column, then height.
    pub(crate) spans: Vec<CompactSpan>,
    /// For each span, the plain whose rim it is on, or [`NONE`].
    pub(crate) plains: Vec<u32>,
    /// The spans that a stair leads up from, but with no link, since the treads between have no cells of their own.
    pub(crate) cut_stairs: Vec<Vector>,
}

impl<'a> CompactHeightfield<'a> {
    pub(crate) fn new(tile: &'a Tile, plains: &Plains, solid: Heightfield) -> Self {
        let rows = solid.rows.par_iter().enumerate().with_min_len(64);
        let found: Vec<_> = rows.map(|(row, own)| spans_in_row(tile, solid.first_row + row as u32, own)).collect();
        let count = found.iter().map(|row| row.0.len()).sum();
        let mut compact =
            Self { tile, solid, spans: Vec::with_capacity(count), plains: Vec::new(), cut_stairs: Vec::new() };
        let (mut clearances, mut last_row) = (Vec::with_capacity(count), 0);
        for (spans, own) in found {
            let row = compact.spans.len();
            compact.spans.extend(spans);
            clearances.extend(own);
            compact.link_row([row, last_row], &clearances);
            last_row = row;
        }
        kerbs::settle(&mut compact.spans, &clearances, &tile.triangles, &tile.gauge);
        compact.plains = compact.spans.iter().map(|span| plains.at(span.cell, span.triangle)).collect();
        for ((index, span), &plain) in (0..).zip(&mut compact.spans).zip(&compact.plains) {
            // Nothing is known of the ground past the halo, and that must not be taken for a wall.
            let goes_on = plain != NONE || !tile.cells.holds(span.cell);
            for (next, [x, y]) in span.neighbours.iter_mut().zip(DIRECTIONS).filter(|own| goes_on && *own.0 == NONE) {
                let cell = [span.cell[0].wrapping_add_signed(x as i32), span.cell[1].wrapping_add_signed(y as i32)];
                *next = if compact.solid.has_cell(cell) { NONE } else { index };
            }
        }
        compact
    }

    /// Links each span of the latest row back to the cell on its left and the cell below. `behind` starts at that row
    /// and at the one before, and follows along.
    fn link_row(&mut self, mut behind: [usize; 2], clearances: &[Clearance]) {
        let key = |span: &CompactSpan| u64::from(span.cell[1]) << 32 | u64::from(span.cell[0]);
        for index in behind[0]..self.spans.len() {
            for (direction, cell) in [1, 1 << 32].map(|back| key(&self.spans[index]) - back).into_iter().enumerate() {
                while key(&self.spans[behind[direction]]) < cell {
                    behind[direction] += 1;
                }
                for other in behind[direction]..index {
                    if key(&self.spans[other]) != cell {
                        break;
                    }
                    if self.spans[other].neighbours[direction] == NONE && self.can_cross([other, index], clearances) {
                        self.spans[other].neighbours[direction] = index as u32;
                        self.spans[index].neighbours[direction + 2] = other as u32;
                        break;
                    }
                }
            }
        }
    }

    /// Whether the rise between two spans is within a step, and the opening between them is as tall as the agent.
    #[inline]
    fn can_cross(&mut self, [one, other]: [usize; 2], clearances: &[Clearance]) -> bool {
        let ([a, b], Gauge { height, step, .. }) = ([clearances[one], clearances[other]], self.tile.gauge);
        let [down, up] = [a.ground[0] - b.ground[1], b.ground[0] - a.ground[1]];
        let (rise, headroom) = (down.max(up), a.ceiling.min(b.ceiling) - a.ground[1].max(b.ground[1]));
        if f64::from(headroom) < height - HEIGHT_TOLERANCE
            || f64::from(rise) > MOST_HIDDEN_STEPS * step + HEIGHT_TOLERANCE
        {
            return false;
        }
        let is_low = f64::from((down + a.hump).max(up + b.hump)) <= step + HEIGHT_TOLERANCE;
        if f64::from(rise) <= HEIGHT_TOLERANCE || a.is_steep || b.is_steep {
            return is_low;
        }
        self.can_climb(if up > down { [one, other] } else { [other, one] }, clearances, is_low)
    }

    /// Whether there is a tread to step up from. One that is shallower than a cell may have no span, as near the post of
    /// a spiral stair. Where several in a row have none, the stairs are cut, and that is noted.
    fn can_climb(&mut self, [lower, upper]: [usize; 2], clearances: &[Clearance], is_low: bool) -> bool {
        let (from, most) = (self.spans[lower].middle(), self.tile.gauge.step + HEIGHT_TOLERANCE);
        let mut found = footholds(self.tile, &self.solid, (&self.spans[upper], clearances[upper]), from);
        if is_low {
            return found.next().is_none_or(|first| first.rise <= most || found.any(|own| own.rise <= most));
        }
        let ground = f64::from(clearances[lower].ground[1]);
        let is_hidden = |own: &Foothold| own.is_ahead && own.rise <= most && own.height > ground + HEIGHT_TOLERANCE;
        let lowest = found.filter(is_hidden).map(|tread| tread.height).reduce(f64::min);
        let Some(tread) = lowest.filter(|_| f64::from(clearances[upper].hump) <= HEIGHT_TOLERANCE) else {
            return false;
        };
        if tread - ground > most && self.tile.cells.holds(self.spans[lower].cell) {
            self.cut_stairs.push([from[0], from[1], ground]);
        }
        tread - ground <= most
    }

    /// How many spans are on a tread that is only one cell deep, with a step up on one side and a step down on another.
    pub(crate) fn shallow_treads(&self) -> usize {
        let is_level = |span: &&CompactSpan| self.tile.triangles[span.triangle as usize].is_level();
        let has_step = |span: &CompactSpan, sign: f32| {
            let is_step = |next: &&CompactSpan| {
                f64::from(sign * (next.height - span.height)) > self.tile.gauge.step / 4.0 + HEIGHT_TOLERANCE
            };
            span.neighbours
                .into_iter()
                .filter_map(|next| self.spans.get(next as usize))
                .filter(is_step)
                .any(|next| is_level(&next))
        };
        self.spans.iter().filter(is_level).filter(|span| has_step(span, 1.0) && has_step(span, -1.0)).count()
    }

    pub(crate) fn span(&self, index: u32) -> &CompactSpan {
        &self.spans[index as usize]
    }

    /// Whether a span is the tile's own, and not in its halo.
    pub(crate) fn owns(&self, index: u32) -> bool {
        self.tile.cells.holds(self.span(index).cell)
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
        self.tile.triangles[span.plane_triangle as usize].plane()
    }
}
