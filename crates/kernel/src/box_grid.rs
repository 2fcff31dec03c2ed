//! Finds boxes that come and go, in a hierarchical grid (Ericson, "Real-time collision detection", 2005, 7.2).
//!
//! Each box is filed under the square that holds its low corner, in the finest grid whose squares are larger than it.
//! So a box is filed once, and a search looks only at the squares in its window and one row and column before them.

use std::collections::BTreeMap;

use crate::Bounds;
use crate::lattice::difference;

/// Items by their boxes. A change takes time logarithmic in their number.
#[derive(Clone, Default)]
pub struct BoxGrid {
    /// By the logarithm of the squares' side, the column, the row and the item.
    boxes: BTreeMap<(u32, i64, i64, u32), Bounds>,
}

impl BoxGrid {
    /// An item may be in it with several boxes, if they lie apart.
    pub fn insert(&mut self, bounds: Bounds, item: u32) {
        self.boxes.insert(key(bounds, item), bounds);
    }

    /// `bounds` must be those that the item was inserted with.
    pub fn remove(&mut self, bounds: Bounds, item: u32) {
        self.boxes.remove(&key(bounds, item));
    }

    /// Calls `visit` with each item whose box meets `window`, in no set order.
    pub fn meeting(&self, window: Bounds, mut visit: impl FnMut(u32)) {
        let mut from = (0, i64::MIN, i64::MIN, 0);
        // Each turn reads on until it leaves the window, and then skips to where it may come in again.
        'skip: loop {
            for (&(scale, column, row, item), bounds) in self.boxes.range(from..) {
                let [low, high] = [window.low, window.high].map(|corner| corner.map(|value| i64::from(value) >> scale));
                from = if column > high[0] {
                    (scale + 1, i64::MIN, i64::MIN, 0)
                } else if column < low[0] - 1 {
                    (scale, low[0] - 1, low[1] - 1, 0)
                } else if row > high[1] {
                    (scale, column + 1, low[1] - 1, 0)
                } else if row < low[1] - 1 {
                    (scale, column, low[1] - 1, 0)
                } else {
                    if bounds.meets(window) {
                        visit(item);
                    }
                    continue;
                };
                continue 'skip;
            }
            return;
        }
    }
}

fn key(Bounds { low, high }: Bounds, item: u32) -> (u32, i64, i64, u32) {
    let [width, depth] = difference(high, low);
    let scale = i64::BITS - width.max(depth).max(0).leading_zeros();
    (scale, i64::from(low[0]) >> scale, i64::from(low[1]) >> scale, item)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_exactly_the_boxes_that_meet_a_window() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut random = || Bounds::around(&[[0; 2].map(|_| rng.i32(-300..300))], 1 << rng.u32(..8));
        let (boxes, mut grid) = (Vec::from_iter((0..300).map(|_| random())), BoxGrid::default());
        (0..).zip(&boxes).for_each(|(item, &bounds)| grid.insert(bounds, item));
        (0..100).zip(&boxes).for_each(|(item, &bounds)| grid.remove(bounds, item));
        for window in (0..200).map(|_| random()).chain([Bounds::EMPTY]) {
            let mut found = Vec::new();
            grid.meeting(window, |item| found.push(item));
            found.sort_unstable();
            assert_eq!(found, Vec::from_iter((100..300).filter(|&item| boxes[item as usize].meets(window))));
        }
    }
}
