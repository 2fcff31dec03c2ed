//! Groups linked spans whose triangles lie in one plane into patches, by flood fill. [`crate::facets`] merges these.
//!
//! Only the tile's own spans are grouped. All those of one plain are in one patch, and a rough plain is a patch alone.

use navbake_kernel::space::{length, minus};

use crate::compact::CompactHeightfield;
use crate::plains::{FLATNESS, Plains};
use crate::spans::CompactSpan;
use crate::triangles::NONE;

pub(crate) struct Patches {
    /// The spans of patch `p` are `spans[starts[p]..starts[p + 1]]`.
    spans: Vec<u32>,
    starts: Vec<usize>,
    /// The patches that each is linked to, laid out in the same way.
    neighbours: Vec<u32>,
    neighbour_starts: Vec<usize>,
    /// For each, its area in cells, and whether it has a link into the halo.
    areas: Vec<(usize, bool)>,
    /// The spans of each plain's rim.
    pub(crate) rims: Vec<Vec<u32>>,
}

impl Patches {
    pub(crate) fn of(compact: &CompactHeightfield, plains: &Plains) -> Self {
        const HALO: u32 = NONE - 1;
        let mut of_span =
            Vec::from_iter((0..compact.spans.len() as u32).map(|own| if compact.owns(own) { NONE } else { HALO }));
        let mut rims = vec![Vec::new(); plains.all.len()];
        for (span, &plain) in (0..).zip(&compact.plains).filter(|own| *own.1 != NONE && compact.owns(own.0)) {
            rims[plain as usize].push(span);
        }
        let is_rough =
            |span: u32| plains.all.get(compact.plains[span as usize] as usize).is_some_and(|own| own.plane.is_none());
        let (mut spans, mut starts) = (Vec::with_capacity(of_span.len()), vec![0]);
        let (mut borders, mut areas) = (Vec::new(), Vec::new());
        for seed in 0..of_span.len() as u32 {
            if of_span[seed as usize] != NONE {
                continue;
            }
            let (patch, plane, grows) = (starts.len() as u32 - 1, compact.plane(compact.span(seed)), !is_rough(seed));
            let (mut visited, mut area, mut leads_out) = (spans.len(), 0, false);
            let mut take = |span: u32, of_span: &mut [u32], spans: &mut Vec<u32>| {
                let plain = compact.plains[span as usize] as usize;
                for &own in rims.get(plain).map_or(&[span][..], Vec::as_slice) {
                    of_span[own as usize] = patch;
                    spans.push(own);
                }
                area += plains.all.get(plain).map_or(1, |plain| plain.area);
            };
            take(seed, &mut of_span, &mut spans);
            while let Some(span) = spans.get(visited).map(|&index| compact.span(index)) {
                visited += 1;
                for index in span.neighbours.into_iter().filter(|&index| index != NONE) {
                    let (next, owner) = (compact.span(index), of_span[index as usize]);
                    let is_parallel = || length(minus(compact.plane(next).slope, plane.slope)) <= FLATNESS;
                    leads_out |= owner == HALO;
                    if owner == NONE
                        && grows
                        && next.distance_to(&plane) <= FLATNESS
                        && (next.plane_triangle == span.plane_triangle || is_parallel())
                        && !is_rough(index)
                    {
                        take(index, &mut of_span, &mut spans);
                    } else if owner < patch && borders.last() != Some(&[patch, owner]) {
                        borders.extend([[owner, patch], [patch, owner]]);
                    }
                }
            }
            starts.push(spans.len());
            areas.push((area, leads_out));
        }
        borders.sort_unstable();
        borders.dedup();
        let neighbour_starts = (0..starts.len()).map(|patch| borders.partition_point(|own| (own[0] as usize) < patch));
        Self {
            neighbour_starts: neighbour_starts.collect(),
            neighbours: borders.iter().map(|own| own[1]).collect(),
            spans,
            starts,
            areas,
            rims,
        }
    }

    pub(crate) fn spans(&self, patch: u32) -> &[u32] {
        &self.spans[self.starts[patch as usize]..self.starts[patch as usize + 1]]
    }

    /// In cells.
    pub(crate) fn area(&self, patch: u32) -> usize {
        self.areas[patch as usize].0
    }

    /// Grows `members` breadth first, by each neighbour that `takes` accepts. It must accept no patch twice.
    pub(crate) fn spread(&self, members: &mut Vec<u32>, mut takes: impl FnMut(u32) -> bool) {
        let mut visited = 0;
        while let Some(patch) = members.get(visited).map(|&patch| patch as usize) {
            let neighbours = &self.neighbours[self.neighbour_starts[patch]..self.neighbour_starts[patch + 1]];
            members.extend(neighbours.iter().copied().filter(|&other| takes(other)));
            visited += 1;
        }
    }

    /// For each patch, whether its island is too small or too thin for the agent. Most scenes have many such: the tops
    /// of walls, and every sill.
    pub(crate) fn on_small_islands(&self, compact: &CompactHeightfield) -> Vec<bool> {
        // For each span, the side of the largest square of linked spans that has it as its top right corner.
        let mut squares = vec![0_u16; compact.spans.len()];
        for (index, &CompactSpan { neighbours: [_, _, left, down], .. }) in compact.spans.iter().enumerate() {
            let across = compact.spans.get(left as usize).map_or(NONE, |span| span.neighbours[3]);
            let least =
                [left, down, across].map(|own| squares.get(own as usize).copied().unwrap_or(0)).into_iter().min();
            squares[index] = least.unwrap_or(0).saturating_add(1);
        }
        // Wherever a disc of this radius stands, it covers a square of whole cells with this side (from the inscribed
        // square), and at least this many whole cells. An island of under four cells is never kept.
        let radius = compact.tile.gauge.radius;
        let (side, area) = ((1.41 * radius - 1.0).floor(), (3.0 * (radius - 0.7).max(0.0) * (radius - 0.7)).max(4.0));
        let count = self.starts.len() - 1;
        let (mut is_seen, mut is_small) = (vec![false; count], vec![false; count]);
        for seed in 0..count as u32 {
            let mut is_new = |patch: u32| !std::mem::replace(&mut is_seen[patch as usize], true);
            let mut members = Vec::from_iter(is_new(seed).then_some(seed));
            self.spread(&mut members, is_new);
            let size: usize = members.iter().map(|&patch| self.spans(patch).len()).sum();
            let mut spans = members.iter().flat_map(|&patch| self.spans(patch));
            let fits = size as f64 >= area && spans.any(|&span| f64::from(squares[span as usize]) >= side);
            // Ground that goes on where there are no spans may be of any size.
            let goes_on = |&patch: &u32| self.areas[patch as usize].1 || self.area(patch) > self.spans(patch).len();
            let fits = fits || members.iter().any(goes_on);
            members.iter().for_each(|&patch| is_small[patch as usize] = !fits);
        }
        is_small
    }
}
