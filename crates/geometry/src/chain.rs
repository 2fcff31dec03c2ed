//! Turns sums of edges into the floors' rings, so that both floors of a seam still agree on it.
//!
//! A *chain* is a sum of directed edges in which as many leave each point as arrive. It gives every other point a
//! winding number, and an edge cancels its reverse.

use std::collections::{BTreeMap, BTreeSet};

use i_overlay::core::fill_rule::FillRule;
use navbake_kernel::lattice::{Ring, Vertex, difference, dot};
use navbake_kernel::line::{Line, Segment};
use navbake_kernel::ring::sides;
use navbake_kernel::snap_rounding::HotPixels;

use crate::boolean::Booleans;
use crate::ground::Floor;
use crate::noding;

#[derive(Default)]
pub(crate) struct Chain {
    rings: Vec<Ring>,
    /// The other edges, each as 1 where it starts on its line and -1 where it ends.
    ends: Vec<(Line, Vertex, i32)>,
}

impl Chain {
    pub(crate) fn of_rings(rings: Vec<Ring>) -> Self {
        Self { rings, ends: Vec::new() }
    }

    pub(crate) fn of_edges(edges: impl IntoIterator<Item = [Vertex; 2]>) -> Self {
        let mut chain = Self::default();
        edges.into_iter().for_each(|ends| chain.add(ends.into()));
        chain
    }

    pub(crate) fn add_ring(&mut self, ring: Ring) {
        self.rings.push(ring);
    }

    pub(crate) fn add(&mut self, Segment { ends: [from, to], line: [a, b] }: Segment) {
        let line = [a.min(b), a.max(b)];
        self.ends.extend([(line, from, 1), (line, to, -1)]);
    }

    /// Its edges, each with how often it is run. Those on one line are summed, so a cut that parted two cells leaves no
    /// vertex behind.
    fn into_segments(mut self) -> Vec<(Segment, i32)> {
        let edges = self.rings.iter().flat_map(|ring| sides(ring)).filter(|(a, b)| a != b);
        let mut segments = Vec::from_iter(edges.map(|(a, b)| (Segment::from([a, b]), 1)));
        self.ends.sort_unstable_by_key(|&(line @ [a, b], at, _)| (line, dot(difference(at, a), difference(b, a))));
        let (mut from, mut count) = ([0, 0], 0);
        for meeting in self.ends.chunk_by(|one, other| (one.0, one.1) == (other.0, other.1)) {
            let ((line, at, _), change) = (meeting[0], meeting.iter().map(|end| end.2).sum::<i32>());
            if change != 0 {
                segments.extend((count != 0).then_some((Segment { ends: [from, at], line }, count)));
                (from, count) = (at, count + change);
            }
        }
        segments
    }
}

/// What one floor is to become.
#[derive(Default)]
pub(crate) struct Outlines {
    /// The ground is where this winds positively.
    pub(crate) ground: Chain,
    /// Each door is where its chain winds negatively, as an obstacle's does.
    pub(crate) doors: BTreeMap<usize, Chain>,
}

/// Gives each floor that has outlines its new rings and doors, and keeps the seams that still have ground on both
/// sides. Every floor with seams must have outlines.
///
/// A fill rounds the crossings in its own way, and two fills would each bend a seam differently. So the floors with
/// seams are snap-rounded first, all together, which leaves their fills nothing to round.
pub(crate) fn fill(floors: &mut [Floor], outlines: Vec<Option<Outlines>>, booleans: &mut Booleans) {
    let mut set = |floor: &mut Floor, door: Option<usize>, rings: &[Ring]| match door {
        Some(door) => drop(floor.doors.insert(door, booleans.fill(rings, FillRule::Negative))),
        None => floor.rings = booleans.fill(rings, FillRule::Positive),
    };
    let (mut joined, mut layers) = (Vec::new(), Vec::new());
    for ((index, floor), outlines) in (0..).zip(floors.iter_mut()).zip(outlines) {
        let Some(Outlines { ground, doors }) = outlines else { continue };
        let chains = doors.into_iter().map(|(door, chain)| (Some(door), chain)).chain([(None, ground)]);
        if floor.seams.is_empty() {
            chains.for_each(|(door, chain)| set(floor, door, &chain.rings));
            continue;
        }
        let chains = Vec::from_iter(chains.map(|(door, chain)| (door, chain.into_segments())));
        let edges = chains.iter().flat_map(|chain| &chain.1).map(|&(segment, _)| (segment, false));
        layers.push(edges.chain(floor.seams.keys().map(|&ends| (ends.into(), true))).collect());
        joined.push((index, chains));
    }

    let (mut seams, mut edges) = (BTreeSet::new(), BTreeSet::new());
    for ((index, chains), pixels) in joined.into_iter().zip(noding::hot_pixels(layers)) {
        let floor = &mut floors[index as usize];
        chains.into_iter().for_each(|(door, segments)| set(floor, door, &rings(segments, &pixels)));
        edges.extend(floor.rings.iter().flat_map(|ring| sides(ring)).map(|(a, b)| (index, [a, b])));
        for (ends, beyond) in std::mem::take(&mut floor.seams) {
            seams
                .extend(noding::route(ends.into(), &pixels).windows(2).map(|pair| (index, [pair[0], pair[1]], beyond)));
        }
    }
    let bridged =
        seams.iter().map(|&(floor, ends, beyond)| (floor, ends, past_flattened(beyond, ends, &seams, &edges)));
    for ((floor, ends), beyond) in open_seams(bridged, &edges) {
        floors[floor as usize].seams.insert(ends, beyond);
    }
}

/// A floor and an edge that has the floor on its left.
pub(crate) type FloorEdge = (u32, [Vertex; 2]);

/// An edge between the floors on its left and on its right.
pub(crate) type SeamEdge = (u32, [Vertex; 2], u32);

/// Those of `seams` that are among the `edges` of both their floors, each with the floor beyond.
pub(crate) fn open_seams(
    seams: impl Iterator<Item = SeamEdge>,
    edges: &BTreeSet<FloorEdge>,
) -> BTreeMap<FloorEdge, u32> {
    let mut open = BTreeMap::new();
    for (floor, [a, b], beyond) in seams {
        let pair = [(floor, [a, b]), (beyond, [b, a])];
        if pair.iter().all(|side| edges.contains(side) && !open.contains_key(side)) {
            open.extend(pair.into_iter().zip([beyond, floor]));
        }
    }
    open
}

/// Rounding can flatten the thin tip of a floor between two seams. Its neighbours then join each other, since a wall
/// there would get a whole margin. Returns the first floor, from `floor` on, that still has ground beyond the edge.
fn past_flattened(mut floor: u32, [a, b]: [Vertex; 2], seams: &BTreeSet<SeamEdge>, edges: &BTreeSet<FloorEdge>) -> u32 {
    let mut passed = Vec::new();
    while !edges.contains(&(floor, [b, a])) {
        passed.push(floor);
        let mut onward = seams.range((floor, [a, b], 0)..=(floor, [a, b], u32::MAX)).map(|seam| seam.2);
        let Some(next) = onward.find(|next| !passed.contains(next)) else { break };
        floor = next;
    }
    floor
}

/// Bends a chain's edges through the hot pixels, and links them into rings.
fn rings(segments: Vec<(Segment, i32)>, pixels: &HotPixels) -> Vec<Ring> {
    let mut edges = Vec::new();
    for (segment, count) in segments {
        for pair in noding::route(segment, pixels).windows(2) {
            let edge = if count > 0 { (pair[0], pair[1]) } else { (pair[1], pair[0]) };
            edges.extend(std::iter::repeat_n(edge, count.unsigned_abs() as usize));
        }
    }
    edges.sort_unstable();
    // At the first edge that leaves each vertex, how many of those are in a ring already.
    let (mut taken, mut rings) = (vec![0; edges.len()], Vec::new());
    let mut leave = |at: Vertex| {
        let first = edges.partition_point(|edge| edge.0 < at);
        let &(_, to) = edges.get(first + taken.get(first)?).filter(|edge| edge.0 == at)?;
        taken[first] += 1;
        Some(to)
    };
    for &(start, _) in &edges {
        // As many edges leave each vertex as arrive, so a walk can only end where it began.
        let ring = Ring::from_iter(std::iter::successors(leave(start), |&at| leave(at)));
        rings.extend((!ring.is_empty()).then_some(ring));
    }
    rings
}
