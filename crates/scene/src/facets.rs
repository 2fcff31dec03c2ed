//! Stage 7: groups a tile's spans into facets, which do the job of Recast's regions. A facet is a plane where the scene
//! was built of planes, and rough ground elsewhere. No facet lies over itself.
//!
//! 1. From the largest down, each [patch](crate::patches) that is large enough starts a plane, and takes in the
//!    neighbouring patches that lie wholly near that plane. Taking whole patches keeps a floor from creeping up the
//!    foot of a ramp, so borders follow the scene's own edges.
//! 2. The spans that are left are flooded into facets of rough ground, which [`crate::detail`] will triangulate.

use navbake_kernel::space::{Flat, Plane, Vector};
use serde::{Deserialize, Serialize};

use crate::compact::CompactHeightfield;
use crate::patches::Patches;
use crate::plains::Plains;
use crate::spans::CompactSpan;
use crate::triangles::NONE;

/// The least area of a level patch that starts a plane, in cells.
const LEAST_LEVEL_PATCH: usize = 16;

/// The same for a sloping patch. Smaller ones are likely to be the triangles of a terrain.
const LEAST_SLOPING_PATCH: usize = 400;

/// What gives a facet its heights.
#[derive(Serialize, Deserialize)]
pub(crate) enum Surface {
    Plane(#[serde(with = "StoredPlane")] Plane),
    /// Segments and points along all its creases. The ground is flat between them, so no other place can be farther from
    /// a triangle that stands for it.
    Rough(Vec<[[f32; 3]; 2]>),
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Plane")]
struct StoredPlane {
    anchor: Vector,
    slope: Flat,
}

impl Surface {
    pub(crate) fn plane(&self) -> Option<Plane> {
        if let Self::Plane(plane) = self { Some(*plane) } else { None }
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Facet {
    pub(crate) surface: Surface,
    /// In cells.
    pub(crate) area: f64,
    /// The mean of its spans'.
    pub(crate) height: f64,
    /// Any point of it.
    pub(crate) point: Vector,
}

pub(crate) struct Facets {
    /// The facet of each span. [`NONE`] in the halo, and on an island that is too small for the agent.
    pub(crate) of_span: Vec<u32>,
    pub(crate) all: Vec<Facet>,
}

pub(crate) fn fit(compact: &CompactHeightfield, plains: &Plains) -> Facets {
    let (patches, tolerance) = (Patches::of(compact, plains), compact.tile.gauge.fit());
    let first = |patch: u32| compact.span(patches.spans(patch)[0]);
    let is_rough = |patch: u32| {
        plains.all.get(compact.plains[patches.spans(patch)[0] as usize] as usize).is_some_and(|own| own.plane.is_none())
    };
    let starts_plane = |&patch: &u32| {
        let triangle = first(patch).plane_triangle as usize;
        let least = if compact.tile.triangles[triangle].is_level() { LEAST_LEVEL_PATCH } else { LEAST_SLOPING_PATCH };
        patches.area(patch) >= least && !is_rough(patch) && !plains.is_rough[triangle]
    };
    let mut is_taken = patches.on_small_islands(compact);
    let mut seeds = Vec::from_iter((0..is_taken.len() as u32).filter(starts_plane));
    seeds.sort_by_key(|&patch| std::cmp::Reverse(patches.area(patch)));
    let mut facets = Facets { of_span: vec![NONE; compact.spans.len()], all: Vec::new() };
    for seed in seeds {
        if std::mem::replace(&mut is_taken[seed as usize], true) {
            continue;
        }
        let (plane, mut members) = (compact.plane(first(seed)), vec![seed]);
        patches.spread(&mut members, |patch| {
            // A neighbour of comparable size is another face of the same terrain. Pressing it into this plane would
            // leave a step along its far side, so it must fit more closely.
            let most = if 8 * patches.area(patch) > patches.area(seed) { tolerance / 5.0 } else { tolerance };
            let takes = !is_taken[patch as usize]
                && !is_rough(patch)
                && patches.spans(patch).iter().all(|&span| compact.span(span).distance_to(&plane) <= most);
            is_taken[patch as usize] |= takes;
            takes
        });
        let area = members.iter().map(|&patch| patches.area(patch)).sum();
        facets.add(compact, Surface::Plane(plane), area, members.iter().flat_map(|&patch| patches.spans(patch)));
    }
    for &seed in (0..).zip(is_taken).filter(|patch| !patch.1).flat_map(|patch| patches.spans(patch.0)) {
        if facets.of_span[seed as usize] == NONE {
            let (members, own_plains) = facets.flood(compact, &patches, seed);
            let own_plains = || own_plains.iter().map(|&plain| &plains.all[plain]);
            let plane = compact.plane(compact.span(seed));
            let is_flat = own_plains().all(|plain| plain.plane.is_some())
                && members.iter().all(|&span| compact.span(span).distance_to(&plane) <= tolerance / 2.0);
            let surface = if is_flat {
                Surface::Plane(plane)
            } else {
                let points = members.iter().filter_map(|&span| on_crease(compact, span)).map(|point| [point; 2]);
                let creases = own_plains().flat_map(|plain| plain.creases.iter().copied()).chain(points);
                Surface::Rough(creases.map(|ends| ends.map(|end| end.map(|own| own as f32))).collect())
            };
            let busy = members.iter().filter(|&&span| compact.plains[span as usize] == NONE).count();
            facets.add(compact, surface, busy + own_plains().map(|plain| plain.area).sum::<usize>(), members.iter());
        }
    }
    facets
}

/// The middle of a span, if another triangle goes on from it, and no plain knows that crease. Near a wall the middle may
/// lie beyond it, at the foot of a cliff whose top the span is.
fn on_crease(compact: &CompactHeightfield, index: u32) -> Option<Vector> {
    let (span, is_open) = (compact.span(index), |span: &CompactSpan| !span.neighbours.contains(&NONE));
    let beside = || span.neighbours.into_iter().map(|next| compact.span(next));
    let is_on_crease = compact.plains[index as usize] == NONE
        && is_open(span)
        && beside().any(|next| next.plane_triangle != span.plane_triangle);
    (is_on_crease && beside().all(is_open)).then(|| span.point())
}

/// Whether the ground runs on between two neighbouring spans without a step: their planes cross between the two
/// middles, or nearly meet at one of them.
pub(crate) fn is_smooth(compact: &CompactHeightfield, spans: [&CompactSpan; 2]) -> bool {
    spans[0].plane_triangle == spans[1].plane_triangle || {
        let planes = spans.map(|span| compact.plane(span));
        let [near, far] = spans.map(|span| planes[0].height(span.middle()) - planes[1].height(span.middle()));
        near * far <= 0.0 || near.abs().min(far.abs()) <= compact.tile.gauge.fit()
    }
}

impl Facets {
    fn add<'s>(
        &mut self,
        compact: &CompactHeightfield,
        surface: Surface,
        area: usize,
        spans: impl Iterator<Item = &'s u32>,
    ) {
        let (mut count, mut heights, mut point) = (0.0, 0.0, None);
        for &index in spans {
            let span = compact.span(index);
            self.of_span[index as usize] = self.all.len() as u32;
            (count, heights) = (count + 1.0, heights + f64::from(span.height));
            // The middle of a span beside a wall may lie past the ground's edge.
            if point.is_none_or(|(_, is_inner): (Vector, bool)| !is_inner) {
                point = Some((span.point(), !span.neighbours.contains(&NONE)));
            }
        }
        self.all.push(Facet {
            surface,
            area: area as f64,
            height: heights / count,
            point: point.unwrap_or_default().0,
        });
    }

    /// Claims for a new facet the free spans that `seed` leads to over smooth ground, and returns them and their plains.
    /// It stops short of a span that would lie over or under the facet, or touch it in plan or across a step.
    fn flood(&mut self, compact: &CompactHeightfield, patches: &Patches, seed: u32) -> (Vec<u32>, Vec<usize>) {
        let (facet, mut members, mut visited) = (self.all.len() as u32, Vec::new(), 0);
        let (mut plains, mut refused) = (Vec::new(), Vec::new());
        let mut offer = |span: u32, of_span: &mut [u32], members: &mut Vec<u32>| {
            let (plain, alone) = (compact.plains[span as usize] as usize, [span]);
            let spans = patches.rims.get(plain).map_or(&alone[..], Vec::as_slice);
            let is_apart = |&own: &u32| {
                let mut known =
                    compact.span(own).neighbours.into_iter().filter(|&next| of_span.get(next as usize) == Some(&facet));
                known.all(|next| is_smooth(compact, [own, next].map(|span| compact.span(span))))
                    && compact.over_and_under(own).all(|other| of_span[other] != facet)
            };
            let is_taken = !refused.contains(&plain) && spans.iter().all(is_apart);
            if is_taken {
                spans.iter().for_each(|&own| of_span[own as usize] = facet);
                members.extend(spans);
            }
            if plain < patches.rims.len() && !refused.contains(&plain) {
                if is_taken { plains.push(plain) } else { refused.push(plain) }
            }
        };
        offer(seed, &mut self.of_span, &mut members);
        while let Some(span) = members.get(visited).map(|&index| compact.span(index)) {
            visited += 1;
            for index in span.neighbours.into_iter().filter(|&index| index != NONE) {
                if self.of_span[index as usize] == NONE
                    && compact.owns(index)
                    && is_smooth(compact, [span, compact.span(index)])
                {
                    offer(index, &mut self.of_span, &mut members);
                }
            }
        }
        (members, plains)
    }

    /// The pairs of facets of which one lies over the other, or would touch it in plan, as the turns of a spiral do.
    pub(crate) fn overlaps(&self, compact: &CompactHeightfield) -> Vec<[u32; 2]> {
        // Every row repeats most pairs of the last, and a small table of recent ones catches nearly all repeats.
        let (mut pairs, mut recent) = (Vec::new(), vec![[NONE; 2]; (64 * self.all.len()).min(1 << 17) | 1]);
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
