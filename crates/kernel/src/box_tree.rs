//! A packed tree of bounding boxes on the lattice, which never changes once it is built. Detour's is the BV tree.
//!
//! Unlike a grid, it costs the same on a dense town in a wide plain. The baker also uses rstar's R-tree, for the jobs
//! that this does not do: boxes in space, and trees that change.

use crate::lattice::{Vertex, difference};
use crate::{Bounds, Vec2};

/// Children of a node. Their boxes are tested in one vector pass.
const FAN: usize = 8;

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Node {
    low: [[i32; FAN]; 2],
    high: [[i32; FAN]; 2],
}

impl Node {
    fn child(&self, slot: usize) -> Bounds {
        Bounds { low: self.low.map(|axis| axis[slot]), high: self.high.map(|axis| axis[slot]) }
    }

    /// A bit for each child whose box holds the point.
    #[inline]
    fn holding(&self, [x, y]: [i32; 2]) -> u32 {
        let mut bits = [0; FAN];
        for (slot, bit) in bits.iter_mut().enumerate() {
            let holds = (self.low[0][slot] <= x)
                & (x <= self.high[0][slot])
                & (self.low[1][slot] <= y)
                & (y <= self.high[1][slot]);
            *bit = u32::from(holds) << slot;
        }
        bits.iter().fold(0, |mask, bit| mask | bit)
    }
}

/// Finds items by their boxes. An item is known by its place among those that the tree was built from.
#[derive(Clone)]
pub struct BoxTree {
    /// Leaves first. Child `slot` of node `n` is item `FAN * n + slot` of the level below.
    levels: Vec<Vec<Node>>,
}

impl BoxTree {
    /// Items that are close in the list should be close on the ground, as a mesh's polygons are.
    pub fn new(items: &[Bounds]) -> Self {
        let (mut levels, mut boxes) = (Vec::new(), items.to_vec());
        boxes.extend(items.is_empty().then_some(Bounds::EMPTY));
        while levels.is_empty() || boxes.len() > 1 {
            let node = |children: &[Bounds]| {
                let child = |slot: usize| children.get(slot).unwrap_or(&Bounds::EMPTY);
                Node {
                    low: [0, 1].map(|axis| std::array::from_fn(|slot| child(slot).low[axis])),
                    high: [0, 1].map(|axis| std::array::from_fn(|slot| child(slot).high[axis])),
                }
            };
            levels.push(boxes.chunks(FAN).map(node).collect());
            boxes =
                boxes.chunks(FAN).map(|children| children.iter().copied().fold(Bounds::EMPTY, Bounds::union)).collect();
        }
        Self { levels }
    }

    /// The memory that it takes, in bytes.
    pub fn bytes(&self) -> u64 {
        self.levels.iter().map(|level| size_of_val(&level[..]) as u64).sum()
    }

    /// The box round all items.
    pub fn bounds(&self) -> Bounds {
        let root = &self.levels[self.levels.len() - 1][0];
        (0..FAN).map(|slot| root.child(slot)).fold(Bounds::EMPTY, Bounds::union)
    }

    /// Calls `visit` with each item whose box holds `point`, until it returns true.
    #[inline]
    pub fn any_holding(&self, point: [i32; 2], mut visit: impl FnMut(u32) -> bool) {
        // Nine levels hold more items than a file can.
        let mut pending = [0; 12];
        let (mut level, mut node) = (self.levels.len() - 1, 0);
        pending[level] = self.levels[level][0].holding(point);
        loop {
            while pending[level] == 0 {
                (level, node) = (level + 1, node / FAN);
                if level == self.levels.len() {
                    return;
                }
            }
            let child = FAN * node + pending[level].trailing_zeros() as usize;
            pending[level] &= pending[level] - 1;
            if level > 0 {
                (level, node) = (level - 1, child);
                pending[level] = self.levels[level][node].holding(point);
            } else if visit(child as u32) {
                return;
            }
        }
    }

    /// Calls `visit` with each item whose box `is_wanted`. That must also hold of any box round a wanted one.
    #[inline]
    pub fn search(&self, is_wanted: impl Fn(Bounds) -> bool, mut visit: impl FnMut(u32)) {
        self.search_below(self.levels.len() - 1, 0, &is_wanted, &mut visit);
    }

    fn search_below(
        &self,
        level: usize,
        node: usize,
        is_wanted: &impl Fn(Bounds) -> bool,
        visit: &mut impl FnMut(u32),
    ) {
        let children = &self.levels[level][node];
        for slot in (0..FAN).filter(|&slot| is_wanted(children.child(slot))) {
            match level {
                0 => visit((FAN * node + slot) as u32),
                _ => self.search_below(level - 1, FAN * node + slot, is_wanted, visit),
            }
        }
    }

    /// Calls `visit` with the items whose boxes lie within `reach` lattice units of `point`, nearer ones first as a
    /// rule. It may lower the reach.
    pub fn near(&self, point: Vec2, reach: &mut f64, visit: &mut impl FnMut(u32, &mut f64)) {
        self.descend(self.levels.len() - 1, 0, point, reach, visit);
    }

    fn descend(&self, level: usize, node: usize, point: Vec2, reach: &mut f64, visit: &mut impl FnMut(u32, &mut f64)) {
        let (mut children, mut count) = ([(0.0, 0); FAN], 0);
        for slot in 0..FAN {
            let bounds = self.levels[level][node].child(slot);
            let distance = bounds.distance(point);
            if !bounds.is_empty() && distance <= *reach {
                children[count] = (distance, FAN * node + slot);
                count += 1;
            }
        }
        children[..count].sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        for &(distance, child) in &children[..count] {
            match level {
                _ if distance > *reach => break,
                0 => visit(child as u32, reach),
                _ => self.descend(level - 1, child, point, reach, visit),
            }
        }
    }
}

/// A [`BoxTree`] that keeps its items, which may come in any order.
#[derive(Clone)]
pub struct ItemTree<T> {
    tree: BoxTree,
    items: Vec<T>,
}

impl<T> ItemTree<T> {
    /// Each item comes with its box.
    pub fn new(items: impl IntoIterator<Item = (Bounds, T)>) -> Self {
        let mut items = Vec::from_iter(items);
        gather_neighbours(&mut items);
        let (boxes, items): (Vec<Bounds>, _) = items.into_iter().unzip();
        Self { tree: BoxTree::new(&boxes), items }
    }

    /// In no set order.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    /// Calls `visit` with each item whose box meets `bounds`.
    #[inline]
    pub fn meeting(&self, bounds: Bounds, mut visit: impl FnMut(&T)) {
        self.tree.search(|own| own.meets(bounds), |item| visit(&self.items[item as usize]));
    }

    /// As [`BoxTree::search`].
    #[inline]
    pub fn search(&self, is_wanted: impl Fn(Bounds) -> bool, mut visit: impl FnMut(&T)) {
        self.tree.search(is_wanted, |item| visit(&self.items[item as usize]));
    }

    /// As [`BoxTree::near`].
    pub fn near(&self, point: Vec2, reach: &mut f64, mut visit: impl FnMut(&T, &mut f64)) {
        self.tree.near(point, reach, &mut |item, reach| visit(&self.items[item as usize], reach));
    }

    /// Calls `visit` with each item whose box a segment comes within `slack` lattice units of, along both axes.
    #[inline]
    pub fn near_segment(&self, segment: [Vertex; 2], slack: i32, mut visit: impl FnMut(&T)) {
        self.tree.search(|bounds| bounds.is_near_segment(segment, slack), |item| visit(&self.items[item as usize]));
    }
}

/// Splits the items across their longer side, again and again. Each split is at a power of two, so no node straddles
/// one.
fn gather_neighbours<T>(items: &mut [(Bounds, T)]) {
    if items.len() > FAN {
        let Bounds { low, high } = items.iter().map(|item| item.0).fold(Bounds::EMPTY, Bounds::union);
        let (size, half) = (difference(high, low), items.len().next_power_of_two() / 2);
        let axis = usize::from(size[1] > size[0]);
        items.select_nth_unstable_by_key(half, |(own, _)| i64::from(own.low[axis]) + i64::from(own.high[axis]));
        let (first, second) = items.split_at_mut(half);
        gather_neighbours(first);
        gather_neighbours(second);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn boxes(count: usize) -> Vec<Bounds> {
        let mut rng = fastrand::Rng::with_seed(count as u64);
        Vec::from_iter((0..count).map(|_| Bounds::around(&[[0; 2].map(|_| rng.i32(-50..50))], rng.i32(0..9))))
    }

    #[test]
    fn every_search_finds_what_a_scan_does() {
        for count in [0, 1, 8, 9, 64, 700] {
            let boxes = boxes(count);
            let (tree, items) = (BoxTree::new(&boxes), ItemTree::new(boxes.iter().copied().zip(0..)));
            let scan = |holds: &dyn Fn(Bounds) -> bool| {
                Vec::from_iter((0..count as u32).filter(|&k| holds(boxes[k as usize])))
            };
            let (point, segment) = (Vec2::from([3, -7]), [[-40, -30], [45, 20]]);
            let mut found = [0; 3].map(|_| Vec::new());
            tree.any_holding(point.to_vertex(), |item| {
                found[0].push(item);
                false
            });
            tree.near(point, &mut 12.0, &mut |item, _| found[1].push(item));
            items.near_segment(segment, 2, |&item| found[2].push(item));
            found.iter_mut().for_each(|found| found.sort_unstable());
            assert_eq!(found[0], scan(&|bounds| bounds.distance(point) == 0.0));
            assert_eq!(found[1], scan(&|bounds| bounds.distance(point) <= 12.0));
            assert_eq!(found[2], scan(&|bounds| bounds.is_near_segment(segment, 2)));
        }
    }
}
