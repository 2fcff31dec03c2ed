//! Disjoint sets of small numbers: union-find.

/// Each number is in one set.
pub struct Sets(Vec<u32>);

impl Sets {
    /// Each number below `count` is a set of its own.
    pub fn new(count: usize) -> Self {
        Self((0..count as u32).collect())
    }

    /// The least number in an item's set.
    pub fn root(&mut self, mut item: u32) -> u32 {
        while self.0[item as usize] != item {
            self.0[item as usize] = self.0[self.0[item as usize] as usize];
            item = self.0[item as usize];
        }
        item
    }

    /// Makes one set of those of two items.
    pub fn unite(&mut self, one: u32, other: u32) {
        let [one, other] = [one, other].map(|item| self.root(item));
        self.0[one.max(other) as usize] = one.min(other);
    }

    /// The set of each item, numbered in the order of their roots, and how many sets there are.
    pub fn numbered(mut self) -> (Vec<u32>, usize) {
        let mut count = 0;
        // An item's parent comes before it, and so has its number already.
        for item in 0..self.0.len() {
            let is_root = self.0[item] as usize == item;
            self.0[item] = if is_root { count } else { self.0[self.0[item] as usize] };
            count += u32::from(is_root);
        }
        (self.0, count as usize)
    }
}
