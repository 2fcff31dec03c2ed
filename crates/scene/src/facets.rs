//! Stage 5: groups the spans into facets, which do the job of Recast's regions. A facet is a plane where the scene was
//! built of planes, and a block of rough ground elsewhere. No facet lies over itself.
//!
//! 1. From the largest down, each [patch](crate::patches) that is large enough starts a plane, and takes in the
//!    neighbouring patches that lie wholly near that plane. Taking whole patches keeps a floor from creeping up the
//!    foot of a ramp, so borders follow the scene's own edges.
//! 2. The spans that are left are flooded into blocks of rough ground, which [`crate::detail`] will triangulate.

use navbake_kernel::space::{Flat, Plane, length};

use crate::compact::{CompactHeightfield, CompactSpan, NONE};
use crate::detail::RoughGround;
use crate::patches::Patches;
use crate::storeys::Sheet;

/// How far a span may lie from its facet's plane, in cells.
pub(crate) const FIT_TOLERANCE: f64 = 0.5;

/// The fewest spans with which a level patch starts a plane.
const LEAST_LEVEL_PATCH: usize = 16;

/// The same for a sloping patch. Smaller ones are likely to be the triangles of a terrain.
const LEAST_SLOPING_PATCH: usize = 400;

/// The most cells along a side of a block of rough ground.
const BLOCK: u32 = 256;

/// What gives a facet its heights.
pub(crate) enum Surface<'a> {
    Plane(Plane),
    Rough(RoughGround<'a>),
}

impl Surface<'_> {
    /// The height at a point, in cells. Rough ground may wind round to both the top and the foot of a cliff, and the
    /// cell that holds `near` tells which is meant.
    pub(crate) fn height(&self, at: Flat, near: Flat) -> f64 {
        match self {
            Self::Plane(plane) => plane.height(at),
            Self::Rough(rough) => rough.height(at, near),
        }
    }

    pub(crate) fn plane(&self) -> Option<Plane> {
        if let Self::Plane(plane) = self { Some(*plane) } else { None }
    }
}

pub(crate) struct Facets<'a> {
    /// The facet of each span. [`NONE`] on an island that is too small for the agent.
    pub(crate) of_span: Vec<u32>,
    /// One for each facet.
    pub(crate) surfaces: Vec<Surface<'a>>,
    /// Each facet's area and mean height.
    pub(crate) sheets: Vec<Sheet>,
}

pub(crate) fn fit<'a>(compact: &'a CompactHeightfield<'a>) -> Facets<'a> {
    let patches = Patches::of(compact);
    // Two spans of one cell must never share a plane.
    let tolerance = FIT_TOLERANCE.min(compact.grid.height / 8.0);
    let mut is_taken = patches.on_small_islands(compact);
    let mut seeds =
        Vec::from_iter((0..is_taken.len() as u32).filter(|&patch| patches.spans(patch).len() >= LEAST_LEVEL_PATCH));
    seeds.sort_by_key(|&patch| std::cmp::Reverse(patches.spans(patch).len()));
    let mut facets = Facets { of_span: vec![NONE; compact.spans.len()], surfaces: Vec::new(), sheets: Vec::new() };
    for seed in seeds {
        let (plane, size) = (compact.plane(compact.span(patches.spans(seed)[0])), patches.spans(seed).len());
        let least = if length(plane.slope) > 1e-3 { LEAST_SLOPING_PATCH } else { LEAST_LEVEL_PATCH };
        if size < least || std::mem::replace(&mut is_taken[seed as usize], true) {
            continue;
        }
        let mut members = vec![seed];
        patches.spread(&mut members, |patch| {
            // A neighbour of comparable size is another face of the same terrain. Pressing it into this plane would
            // leave a step along its far side, so it must fit more closely.
            let most = if 8 * patches.spans(patch).len() > size { tolerance / 5.0 } else { tolerance };
            let takes = !is_taken[patch as usize]
                && patches.spans(patch).iter().all(|&span| compact.span(span).distance_to(&plane) <= most);
            is_taken[patch as usize] |= takes;
            takes
        });
        facets.add(compact, Surface::Plane(plane), members.iter().flat_map(|&patch| patches.spans(patch)));
    }
    for &seed in (0..).zip(is_taken).filter(|patch| !patch.1).flat_map(|patch| patches.spans(patch.0)) {
        if facets.of_span[seed as usize] == NONE {
            let (members, plane) = (facets.flood(compact, seed), compact.plane(compact.span(seed)));
            let is_flat = members.iter().all(|&span| compact.span(span).distance_to(&plane) <= tolerance / 2.0);
            facets.add(
                compact,
                if is_flat { Surface::Plane(plane) } else { Surface::Rough(RoughGround::new(compact, &members)) },
                members.iter(),
            );
        }
    }
    facets
}

/// Whether the ground runs on between two neighbouring spans without a step: their planes cross between the two
/// middles, or nearly meet at one of them.
pub(crate) fn is_smooth(compact: &CompactHeightfield, spans: [&CompactSpan; 2]) -> bool {
    spans[0].plane_triangle == spans[1].plane_triangle || {
        let planes = spans.map(|span| compact.plane(span));
        let [near, far] = spans.map(|span| planes[0].height(span.middle()) - planes[1].height(span.middle()));
        near * far <= 0.0 || near.abs().min(far.abs()) <= FIT_TOLERANCE
    }
}

impl<'a> Facets<'a> {
    fn add<'s>(&mut self, compact: &CompactHeightfield, surface: Surface<'a>, spans: impl Iterator<Item = &'s u32>) {
        let (mut area, mut heights) = (0.0, 0.0);
        for &span in spans {
            self.of_span[span as usize] = self.surfaces.len() as u32;
            (area, heights) = (area + 1.0, heights + f64::from(compact.span(span).height));
        }
        self.surfaces.push(surface);
        self.sheets.push(Sheet { area, height: heights / area });
    }

    /// Claims for a new facet the free spans that `seed` leads to over smooth ground, within its block. It stops short
    /// of a span that would lie over or under the facet, or touch it in plan.
    fn flood(&mut self, compact: &CompactHeightfield, seed: u32) -> Vec<u32> {
        let (facet, block) = (self.surfaces.len() as u32, compact.span(seed).cell.map(|index| index / BLOCK));
        let (mut members, mut visited) = (vec![seed], 0);
        self.of_span[seed as usize] = facet;
        while let Some(span) = members.get(visited).map(|&index| compact.span(index)) {
            visited += 1;
            for index in span.neighbours.map(|index| index as usize) {
                let Some(next) = compact.spans.get(index).filter(|_| self.of_span[index] == NONE) else { continue };
                let is_apart = || compact.over_and_under(index as u32).all(|other| self.of_span[other] != facet);
                if next.cell.map(|index| index / BLOCK) == block && is_apart() && is_smooth(compact, [span, next]) {
                    self.of_span[index] = facet;
                    members.push(index as u32);
                }
            }
        }
        members
    }

    /// The pairs of facets of which one lies over the other, or would touch it in plan, as the turns of a spiral do.
    pub(crate) fn overlaps(&self, compact: &CompactHeightfield) -> Vec<[u32; 2]> {
        // Every row repeats most pairs of the last, and a small table of recent ones catches nearly all repeats.
        let (mut pairs, mut recent) = (Vec::new(), vec![[NONE; 2]; (64 * self.surfaces.len()).min(1 << 17) | 1]);
        let mut add = |one: u32, other: u32| {
            let (pair, count) = ([one.min(other), one.max(other)], recent.len());
            let place = (pair[0] as usize).wrapping_mul(0x9e37_79b1).wrapping_add(pair[1] as usize) % count;
            if one != other && pair[1] != NONE && std::mem::replace(&mut recent[place], pair) != pair {
                pairs.push(pair);
            }
        };
        let (mut start, mut last) = (0, &[][..]);
        for stack in compact.spans.chunk_by(|a, b| a.cell == b.cell) {
            let facets = &self.of_span[start..start + stack.len()];
            for (place, (span, &facet)) in stack.iter().zip(facets).enumerate().filter(|own| *own.1.1 != NONE) {
                if last.get(place) != Some(&facet) && !last.contains(&facet) {
                    facets.iter().for_each(|&other| add(facet, other));
                }
                let beyond =
                    span.neighbours.into_iter().filter(|&next| next != NONE && self.of_span[next as usize] != facet);
                beyond.flat_map(|next| compact.over_and_under(next)).for_each(|other| add(facet, self.of_span[other]));
            }
            (start, last) = (start + stack.len(), facets);
        }
        pairs
    }
}
