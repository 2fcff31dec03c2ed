//! Stage 8: keeps of each tile only the spans along its facets' borders, and joins those of all tiles.
//!
//! The later stages see one ground with no tiles in it, so a wall is traced and simplified whole. Two tiles need agree
//! on nothing but their links, which depend on the triangles alone. Memory grows with the length of the borders, and not
//! with the area.

use std::sync::Arc;

use navbake_kernel::space::{Plane, Vector};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::compact::CompactHeightfield;
use crate::facets::{Facet, Facets, is_smooth};
use crate::probe;
use crate::spans::beside;
use crate::triangles::NONE;

/// In place of a neighbour: a span of another tile.
const ACROSS: u32 = NONE - 1;

/// Parts of a cell in which a probe's result is kept.
const PROBE_SCALE: f64 = 16384.0;

/// A span on a border, or at a corner of one.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct BorderSpan {
    pub(crate) cell: [u32; 2],
    pub(crate) facet: u32,
    /// As a compact span's. It is the span itself where the neighbour was not kept.
    pub(crate) neighbours: [u32; 4],
    /// Its height at its middle, and its slope along X and along Y.
    pub(crate) plane: [f32; 3],
    pub(crate) probes: [[i16; 3]; 4],
}

impl BorderSpan {
    /// Where a wall lies, as [`probe::wall`] gives it. For a seam, the first number is as [`probe::seam`] gives it.
    pub(crate) fn probe(&self, direction: usize) -> [f64; 3] {
        self.probes[direction].map(|own| f64::from(own) / PROBE_SCALE)
    }
}

/// All that is kept of one tile.
#[derive(Serialize, Deserialize)]
pub(crate) struct TileGround {
    /// By row, then column, then height.
    pub(crate) spans: Vec<BorderSpan>,
    pub(crate) facets: Vec<Facet>,
    /// See [`Facets::overlaps`].
    pub(crate) overlaps: Vec<[u32; 2]>,
    /// As the [`CompactHeightfield`] has them.
    pub(crate) cut_stairs: Vec<Vector>,
    pub(crate) shallow_treads: usize,
}

impl TileGround {
    pub(crate) fn new(compact: &CompactHeightfield, facets: Facets) -> Self {
        let (of_span, mut is_kept) = (&facets.of_span, vec![false; compact.spans.len()]);
        let is_border = |span: u32, next: u32| next == NONE || of_span[next as usize] != of_span[span as usize];
        for (index, span) in (0..).zip(&compact.spans).filter(|own| of_span[own.0 as usize] != NONE) {
            for direction in (0..4).filter(|&direction| is_border(index, span.neighbours[direction])) {
                // Tracing walks round the corner at which the side ends. The walk stops at the next border, whose own
                // side goes on with it.
                let (mut own, mut direction) = (index, direction);
                for _ in 0..4 {
                    (is_kept[own as usize], direction) = (true, (direction + 1) % 4);
                    let next = compact.span(own).neighbours[direction];
                    if is_border(own, next) {
                        break;
                    }
                    (own, direction) = (next, direction + 2);
                }
            }
        }
        let kept = Vec::from_iter((0..is_kept.len() as u32).filter(|&span| is_kept[span as usize]));
        let mut places = vec![NONE; is_kept.len()];
        kept.iter().zip(0..).for_each(|(&span, place)| places[span as usize] = place);
        let keep = |&index: &u32| {
            let span = compact.span(index);
            let link = |next: u32| match places.get(next as usize) {
                None => NONE,
                Some(_) if !compact.owns(next) => ACROSS,
                Some(&NONE) => places[index as usize],
                Some(&place) => place,
            };
            let probe = |direction: usize| match span.neighbours[direction] {
                NONE => probe::wall(compact, span, direction),
                next if is_border(index, next) => [seam_reach(compact, &facets, [index, next]), -0.5, 0.5],
                _ => [0.5, -0.5, 0.5],
            };
            let slope = compact.plane(span).slope;
            BorderSpan {
                cell: span.cell,
                facet: of_span[index as usize],
                neighbours: span.neighbours.map(link),
                plane: [span.height, slope[0] as f32, slope[1] as f32],
                probes: [0, 1, 2, 3].map(|direction| probe(direction).map(|own| (own * PROBE_SCALE).round() as i16)),
            }
        };
        let spans = kept.par_iter().with_min_len(256).map(keep).collect();
        Self {
            spans,
            overlaps: facets.overlaps(compact),
            facets: facets.all,
            cut_stairs: compact.cut_stairs.clone(),
            shallow_treads: compact.shallow_treads(),
        }
    }
}

/// How far a seam lies from the middle of the first of its two spans, in cells.
fn seam_reach(compact: &CompactHeightfield, facets: &Facets, indexes: [u32; 2]) -> f64 {
    let spans = indexes.map(|span| compact.span(span));
    match indexes.map(|span| facets.all.get(facets.of_span[span as usize] as usize).and_then(|own| own.surface.plane()))
    {
        [None, None] if is_smooth(compact, spans) => 0.5,
        _ if !compact.owns(indexes[1]) && is_smooth(compact, spans) => 0.5,
        planes => probe::seam(compact, spans, [0, 1].map(|k| planes[k].unwrap_or_else(|| compact.plane(spans[k])))),
    }
}

/// The border spans and the facets of all tiles, numbered as one.
pub(crate) struct Outskirts {
    pub(crate) spans: Vec<BorderSpan>,
    /// The tile of each facet, and its place there.
    pub(crate) facets: Vec<(Arc<TileGround>, usize)>,
    pub(crate) overlaps: Vec<[u32; 2]>,
}

impl Outskirts {
    pub(crate) fn join(tiles: &[Arc<TileGround>]) -> Self {
        let spans = Vec::with_capacity(tiles.iter().map(|tile| tile.spans.len()).sum());
        let (mut all, mut loose) = (Self { spans, facets: Vec::new(), overlaps: Vec::new() }, Vec::new());
        for tile in tiles {
            let (first_span, first_facet) = (all.spans.len() as u32, all.facets.len() as u32);
            for (index, span) in (first_span..).zip(&tile.spans) {
                for direction in (0..4).filter(|&direction| span.neighbours[direction] == ACROSS) {
                    // The middle of the side, in half cells, is the same from both tiles.
                    let [x, y] = beside(span.cell, direction, [0.5, 0.0]).map(|own| (2.0 * own) as u64);
                    loose.push((x << 32 | y, direction as u8, index));
                }
                let neighbours = span.neighbours.map(|next| if next < ACROSS { first_span + next } else { NONE });
                all.spans.push(BorderSpan { facet: first_facet + span.facet, neighbours, ..*span });
            }
            all.facets.extend((0..tile.facets.len()).map(|place| (Arc::clone(tile), place)));
            all.overlaps.extend(tile.overlaps.iter().map(|pair| pair.map(|facet| first_facet + facet)));
        }
        loose.par_sort_unstable();
        for side in loose.chunk_by(|a, b| a.0 == b.0) {
            let (near, far) = side.split_at(side.partition_point(|own| own.1 < 2));
            for &(_, direction, own) in near {
                let apart =
                    |a: u32, b: u32| (all.spans[a as usize].plane[0] - all.spans[b as usize].plane[0]).abs().to_bits();
                let nearest =
                    |list: &[(u64, u8, u32)], to: u32| list.iter().map(|own| own.2).min_by_key(|&own| apart(own, to));
                if let Some(other) = nearest(far, own).filter(|&other| nearest(near, other) == Some(own)) {
                    all.link([own, other], direction.into());
                }
            }
        }
        all.overlaps.sort_unstable();
        all.overlaps.dedup();
        all
    }

    fn link(&mut self, [one, other]: [u32; 2], direction: usize) {
        for (own, next, direction) in
            [(one as usize, other as usize, direction), (other as usize, one as usize, direction + 2)]
        {
            self.spans[own].neighbours[direction] = next as u32;
            // The facet touches in plan whatever lies over or under its neighbour.
            let in_cell = |&other: &usize| self.spans[other].cell == self.spans[next].cell;
            let stack = (0..next).rev().take_while(in_cell).chain((next + 1..self.spans.len()).take_while(in_cell));
            self.overlaps.extend(stack.map(|other| [self.spans[own].facet, self.spans[other].facet]));
        }
    }

    /// `None` for [`NONE`].
    pub(crate) fn facet(&self, facet: u32) -> Option<&Facet> {
        self.facets.get(facet as usize).map(|(tile, place)| &tile.facets[*place])
    }

    /// The plane of the ground at a span.
    pub(crate) fn plane(&self, span: u32) -> Plane {
        let BorderSpan { cell, facet, plane: [height, x, y], .. } = self.spans[span as usize];
        self.facet(facet).and_then(|facet| facet.surface.plane()).unwrap_or_else(|| {
            let [a, b] = beside(cell, 0, [0.0; 2]);
            Plane { anchor: [a, b, height.into()], slope: [x.into(), y.into()] }
        })
    }

    /// The pairs of facets that have a seam, the longest first.
    pub(crate) fn neighbours(&self) -> Vec<[u32; 2]> {
        let mut pairs = Vec::new();
        for span in &self.spans {
            let beyond = span.neighbours.into_iter().filter_map(|next| Some(self.spans.get(next as usize)?.facet));
            pairs.extend(beyond.filter(|&other| span.facet < other).map(|other| [span.facet, other]));
        }
        pairs.par_sort_unstable();
        let mut seams = Vec::from_iter(pairs.chunk_by(|a, b| a == b));
        seams.sort_by_key(|seam| std::cmp::Reverse(seam.len()));
        seams.into_iter().map(|seam| seam[0]).collect()
    }
}
