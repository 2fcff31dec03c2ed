//! Exact shortest paths from hub labels on the visibility graph of the corners (Abraham and others, 2011).
//!
//! Each corner lists its distances to a few hubs, such that the shortest way between any two corners passes a hub of
//! both. A query joins the labels of the corners that its two ends see. A label is kept in two halves, by the side
//! on which the way to the hub passes the corner's wall, since a taut way can go on along only one of them.

use navbake_format::{Forest, FormatError};

use super::cone::{LEFT, RIGHT};
use super::sight::{Corner, Openings, Sight};
use crate::layout::{Layout, Spot};
use navbake_kernel::vec2::Vec2;

/// Hubs, vertices and places in a tree. Most meshes need only 16 bits, which saves two fifths of the memory.
pub(crate) trait Id: Copy + Default + Into<u32> + TryFrom<usize> {}
impl Id for u16 {}
impl Id for u32 {}

#[derive(Clone, Copy, Default)]
struct Entry<I> {
    /// In the labels' unit. Below 2^30.
    distance: u32,
    hub: I,
    /// The corner's place in the hub's tree.
    node: I,
}

#[derive(Clone, Copy)]
struct Node<I> {
    vertex: I,
    /// The hub is its own parent.
    parent: I,
}

pub(crate) struct Labels<I> {
    /// Steps in one unit of distance.
    unit: f64,
    /// Where each half label starts in `entries`. Its hubs ascend.
    label_starts: Vec<u32>,
    entries: Vec<Entry<I>>,
    tree_starts: Vec<u32>,
    /// In preorder, so that a way to the hub stays within a few cache lines.
    nodes: Vec<Node<I>>,
    openings: Openings,
}

pub(crate) enum HubLabels {
    Narrow(Labels<u16>),
    Wide(Labels<u32>),
}

impl HubLabels {
    pub(crate) fn unpack(layout: &Layout, forest: &Forest) -> Result<Self, FormatError> {
        if is_narrow(layout.vertices.len()) {
            Labels::unpack(layout, forest).map(Self::Narrow)
        } else {
            Labels::unpack(layout, forest).map(Self::Wide)
        }
    }

    /// The most tree nodes whose labels fit in `bytes`.
    #[cfg(feature = "baking")]
    pub(crate) fn entries_within(bytes: u64, layout: &Layout) -> Option<u64> {
        let vertices = layout.vertices.len();
        let sizes =
            [(size_of::<Entry<u32>>(), size_of::<Node<u32>>()), (size_of::<Entry<u16>>(), size_of::<Node<u16>>())];
        let (entry, node) = sizes[usize::from(is_narrow(vertices))];
        // Each vertex has two starts of half labels and, as a hub, a start of a tree and a second entry of its own.
        let fixed = (vertices + 1) * (3 * size_of::<u32>() + entry) + Openings::bytes_for(layout.portals.len());
        Some((bytes.checked_sub(fixed as u64)? / (entry + node) as u64).min(MOST_NODES as u64))
    }

    /// The memory that they take.
    pub(crate) fn bytes(&self, layout: &Layout) -> u64 {
        Openings::bytes_for(layout.portals.len()) as u64
            + match self {
                Self::Narrow(labels) => labels.bytes(),
                Self::Wide(labels) => labels.bytes(),
            }
    }
}

/// Keeps the number of entries within 32 bits.
const MOST_NODES: usize = 1 << 30;

fn is_narrow(vertices: usize) -> bool {
    vertices <= usize::from(u16::MAX)
}

/// A direction into the wall at each corner. The side of a way that touches the corner is the side that this is on.
fn inward_directions(layout: &Layout) -> Vec<Vec2> {
    let inward = |vertex: u32| layout.walls_at(vertex).map_or(Vec2::ZERO, |[leaving, arriving]| leaving + arriving);
    (0..)
        .zip(&layout.vertices)
        .map(|(index, vertex)| if vertex.is_corner { inward(index) } else { Vec2::ZERO })
        .collect()
}

impl<I: Id> Labels<I> {
    fn unpack(layout: &Layout, forest: &Forest) -> Result<Self, FormatError> {
        let inward = inward_directions(layout);
        let mut label_starts = vec![0; 2 * layout.vertices.len() + 2];
        let (mut tree_starts, mut nodes) = (Vec::new(), Vec::new());
        // Each node's half label and distance, and each ancestor's place, position and distance.
        let (mut members, mut ancestors) = (Vec::<(u32, f64)>::new(), Vec::<(I, Vec2, f64)>::new());
        let (mut fits, mut farthest, mut first) = (true, 0.0_f64, 0);
        forest.for_each(layout.vertices.len(), |node| {
            let mut id = |index: usize| I::try_from(index).inspect_err(|_| fits = false).unwrap_or_default();
            let at = Vec2::from(layout.vertices[node.vertex as usize].at);
            ancestors.truncate(node.depth as usize);
            let (parent, side, distance) = match ancestors.last() {
                Some(&(parent, ahead, rest)) => {
                    let side = if (ahead - at).cross(inward[node.vertex as usize]) > 0.0 { LEFT } else { RIGHT };
                    (parent, side, rest + ahead.distance(at))
                }
                None => {
                    first = nodes.len();
                    tree_starts.push(first as u32);
                    id(tree_starts.len());
                    // A hub is in both halves of its own label.
                    label_starts[2 * node.vertex as usize + LEFT + 2] += 1;
                    (I::default(), RIGHT, 0.0)
                }
            };
            let label = 2 * node.vertex + side as u32;
            label_starts[label as usize + 2] += 1;
            farthest = farthest.max(distance);
            ancestors.push((id(nodes.len() - first), at, distance));
            nodes.push(Node { vertex: id(node.vertex as usize), parent });
            members.push((label, distance));
        })?;
        if !fits || nodes.len() > MOST_NODES {
            return Err(FormatError::Damaged("the hub trees are too large for their mesh"));
        }
        tree_starts.push(nodes.len() as u32);
        nodes.shrink_to_fit();

        // Counts sit two places on, so that filling each label moves its start into place.
        for label in 1..label_starts.len() {
            label_starts[label] += label_starts[label - 1];
        }
        let mut entries = vec![Entry::default(); nodes.len() + tree_starts.len() - 1];
        // No straight line on the lattice is longer than 2^27 steps, so the way to a corner fits this unit too.
        let unit = farthest.max(f64::from(1 << 27)) / f64::from((1 << 30) - 1);
        let id = |index: usize| I::try_from(index).unwrap_or_default();
        for (hub, range) in tree_starts.windows(2).enumerate() {
            let tree = &members[range[0] as usize..range[1] as usize];
            for (node, &(label, distance)) in tree.iter().enumerate().chain([(0, &(tree[0].0 + 1, 0.0))]) {
                let free = &mut label_starts[label as usize + 1];
                entries[*free as usize] =
                    Entry { distance: (distance / unit + 0.5) as u32, hub: id(hub), node: id(node) };
                *free += 1;
            }
        }
        Ok(Self { unit, label_starts, entries, tree_starts, nodes, openings: Openings::new(layout) })
    }

    fn bytes(&self) -> u64 {
        let starts = size_of_val(&self.label_starts[..]) + size_of_val(&self.tree_starts[..]);
        (starts + size_of_val(&self.entries[..]) + size_of_val(&self.nodes[..])) as u64
    }

    #[inline]
    fn label(&self, corner: &Corner) -> &[Entry<I>] {
        &self.entries
            [self.label_starts[corner.label as usize] as usize..self.label_starts[corner.label as usize + 1] as usize]
    }

    #[inline]
    fn units(&self, corner: &Corner) -> u64 {
        u64::from((corner.distance / self.unit + 0.5) as u32)
    }

    /// Appends the vertices from an entry's corner to its hub.
    #[inline]
    fn climb(&self, entry: Entry<I>, vertices: &mut Vec<u32>) {
        let tree = &self.nodes[self.tree_starts[entry.hub.into() as usize] as usize..];
        let mut place: u32 = entry.node.into();
        loop {
            let node = tree[place as usize];
            vertices.push(node.vertex.into());
            if place == 0 {
                return;
            }
            place = node.parent.into();
        }
    }
}

/// The bits of an offer, from the lowest: which corner made it, its distance, and the round.
const CORNER_BITS: u32 = 20;
const DISTANCE_BITS: u32 = 32;
const ROUNDS: u64 = 1 << (64 - CORNER_BITS - DISTANCE_BITS);

/// Scratch for queries of the labels.
#[derive(Default)]
pub(crate) struct Join {
    sights: [Sight; 2],
    /// The start's best offer for each hub. Rounds count down, so an earlier query's offer loses by itself.
    offers: Vec<u64>,
    round: u64,
    /// The corners of the latest path, if they were asked for.
    pub(super) vertices: Vec<u32>,
}

impl Join {
    /// Makes room for ordinary queries, so that even the first need not allocate.
    pub(super) fn prepare(&mut self, layout: &Layout) {
        if layout.labels.is_some() {
            self.offers.resize(layout.vertices.len(), u64::MAX);
            self.round = ROUNDS - 1;
            self.sights.iter_mut().for_each(|sight| sight.reserve(256));
            self.vertices.reserve(256);
        }
    }

    /// The length in steps of the shortest walk between two spots of one island. `None` without labels.
    #[inline]
    pub(super) fn shortest(&mut self, layout: &Layout, ends: &[Spot; 2], with_corners: bool) -> Option<f64> {
        match layout.labels.as_deref()? {
            HubLabels::Narrow(labels) => self.join(layout, labels, ends, with_corners),
            HubLabels::Wide(labels) => self.join(layout, labels, ends, with_corners),
        }
    }

    fn join<I: Id>(
        &mut self,
        layout: &Layout,
        labels: &Labels<I>,
        [start, goal]: &[Spot; 2],
        with_corners: bool,
    ) -> Option<f64> {
        self.vertices.clear();
        if self.sights[0].look(layout, &labels.openings, start, goal)
            || self.sights[1].look(layout, &labels.openings, goal, start)
        {
            return Some(start.at.distance(goal.at));
        }
        let [firsts, lasts] = [&self.sights[0].corners, &self.sights[1].corners];
        if firsts.len() >> CORNER_BITS > 0 {
            return None;
        }
        if self.round == 0 || self.offers.len() < labels.tree_starts.len() {
            self.offers.clear();
            self.offers.resize(layout.vertices.len().max(labels.tree_starts.len()), u64::MAX);
            self.round = ROUNDS - 1;
        }
        self.round -= 1;
        let round = self.round << DISTANCE_BITS;
        let offers = &mut self.offers[..];
        for (index, corner) in (0..).zip(firsts) {
            let base = (round + labels.units(corner)) << CORNER_BITS | index;
            for entry in labels.label(corner) {
                let offer = &mut offers[entry.hub.into() as usize];
                *offer = (*offer).min(base + (u64::from(entry.distance) << CORNER_BITS));
            }
        }
        let by = |entry: &Entry<I>| (offers[entry.hub.into() as usize] >> CORNER_BITS) + u64::from(entry.distance);
        let totals = lasts
            .iter()
            .filter_map(|corner| Some((labels.label(corner).iter().map(by).min()? + labels.units(corner), corner)));
        let (total, last) = totals.min_by_key(|total| total.0).filter(|total| total.0 - round < 1 << DISTANCE_BITS)?;
        if with_corners {
            let down = *labels.label(last).iter().find(|entry| by(entry) + labels.units(last) == total)?;
            let first = labels.label(&firsts[offers[down.hub.into() as usize] as usize % (1 << CORNER_BITS)]);
            let up = *first.get(first.partition_point(|entry| entry.hub.into() < down.hub.into()))?;
            labels.climb(up, &mut self.vertices);
            self.vertices.pop();
            let hub = self.vertices.len();
            labels.climb(down, &mut self.vertices);
            self.vertices[hub..].reverse();
        }
        Some((total - round) as f64 * labels.unit)
    }
}
