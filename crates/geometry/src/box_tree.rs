//! A tree of boxes on the lattice that never changes, for one question: what lies along an edge.

use crate::lattice::{Vertex, difference};

/// Items in a leaf.
const LEAF: usize = 8;

/// How far from a segment an item may be and still be found, in steps.
const REACH: i64 = 3;

/// The least corner and the greatest.
type Bounds = [Vertex; 2];

/// Each node holds a run of the items, and its children hold the halves of that run.
pub(crate) struct BoxTree<T> {
    items: Vec<(Bounds, T)>,
    /// The children of node `n` are `2n` and `2n + 1`, from 1.
    nodes: Vec<Bounds>,
}

impl<T> BoxTree<T> {
    /// Each item comes with two opposite corners of its box.
    pub(crate) fn new(items: impl Iterator<Item = ([Vertex; 2], T)>) -> Self {
        let items = Vec::from_iter(items.map(|([a, b], item)| (unite([a, a], [b, b]), item)));
        let mut tree = Self { nodes: vec![[[0; 2]; 2]; 2 * items.len().div_ceil(LEAF).next_power_of_two()], items };
        tree.build(1, 0, tree.items.len());
        tree
    }

    fn build(&mut self, node: usize, start: usize, end: usize) {
        let items = &mut self.items[start..end];
        let Some(bounds @ [low, high]) = items.iter().map(|item| item.0).reduce(unite) else { return };
        self.nodes[node] = bounds;
        if items.len() > LEAF {
            let size = difference(high, low);
            let (axis, half) = (usize::from(size[1] > size[0]), items.len() / 2);
            items.select_nth_unstable_by_key(half, |([low, high], _)| i64::from(low[axis]) + i64::from(high[axis]));
            self.build(2 * node, start, start + half);
            self.build(2 * node + 1, start + half, end);
        }
    }

    pub(crate) fn items(&self) -> impl Iterator<Item = &T> {
        self.items.iter().map(|item| &item.1)
    }

    /// Calls `see` with each item whose box may lie within three steps of a segment, in no set order.
    pub(crate) fn along(&self, [a, b]: [Vertex; 2], mut see: impl FnMut(&T)) {
        let ([least, most], run) = (unite([a, a], [b, b]), difference(b, a));
        let is_near = |[low, high]: Bounds| {
            let (under, over) = (difference(low, most), difference(least, high));
            under[0].max(under[1]).max(over[0]).max(over[1]) <= REACH && {
                // Twice the way to the box's middle, and its size. Its bounding box alone would be slow for a diagonal.
                let ([from, to], size) = ([low, high].map(|corner| difference(corner, a)), difference(high, low));
                let [x, y] = [0, 1].map(|axis| run[1 - axis] * (from[axis] + to[axis]));
                (x - y).abs() <= run[1].abs() * (size[0] + 2 * REACH) + run[0].abs() * (size[1] + 2 * REACH)
            }
        };
        self.visit(1, &self.items, &is_near, &mut see);
    }

    fn visit(&self, node: usize, items: &[(Bounds, T)], is_near: &impl Fn(Bounds) -> bool, see: &mut impl FnMut(&T)) {
        if items.len() <= LEAF {
            return items.iter().filter(|item| is_near(item.0)).for_each(|item| see(&item.1));
        }
        let (first, second) = items.split_at(items.len() / 2);
        for (child, items) in [(2 * node, first), (2 * node + 1, second)] {
            if is_near(self.nodes[child]) {
                self.visit(child, items, is_near, see);
            }
        }
    }
}

fn unite(one: Bounds, other: Bounds) -> Bounds {
    [[0, 1].map(|axis| one[0][axis].min(other[0][axis])), [0, 1].map(|axis| one[1][axis].max(other[1][axis]))]
}
