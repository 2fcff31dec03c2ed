//! The boxes into which a polygon is divided while many parts stand on it, so that a change cuts only a few of them.
//!
//! They form a k-d tree. A box is halved if more than a few small parts are near it, so the tree depends only on the
//! parts that stand there now.
//!
//! ```text
//!     +-----------------+--------+--------+
//!     |                 |  o  o  |   o    |       o  a part
//!     |        o        +---+----+  o     |
//!     |                 |o o| o  |     o  |       Each leaf is cut into pieces on its own.
//!     +-----------------+---+----+--------+
//! ```

use navbake_format::NONE;
use navbake_kernel::Bounds;

/// A run of polygons within which regions keep, so that a change has only its own blocks to group again. Blocks sort in
/// an order that depends on no slot.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Block {
    /// A chunk, or a kind of deck.
    pub sheet: u32,
    /// The run of whole polygons in the chunk. For a cell, the polygon in the chunk or the deck.
    pub place: u64,
    /// The low corner and the slot of the cell whose pieces it is, if it is a cell's.
    pub cell: Option<([i32; 2], u32)>,
}

#[derive(Clone)]
pub struct Cell {
    pub bounds: Bounds,
    /// The polygon that it divides, or [`NONE`] for a slot that is not in use.
    pub whole: u32,
    pub parent: u32,
    /// [`NONE`] for a leaf.
    pub children: [u32; 2],
    /// How many parts are near it and no larger than it.
    pub crowding: u32,
    /// The slots of the parts that are near a leaf.
    pub parts: Vec<u32>,
    /// The live polygons in a leaf.
    pub pieces: Vec<u32>,
    /// The block of those.
    pub block: Block,
}

/// The cells of all polygons, by their slots.
#[derive(Clone, Default)]
pub struct Cells {
    slots: Vec<Cell>,
    unused: Vec<u32>,
}

impl Cells {
    /// `make` is given the new cell's slot.
    pub fn insert(&mut self, make: impl FnOnce(u32) -> Cell) -> u32 {
        let slot = self.unused.pop().unwrap_or(self.slots.len() as u32);
        match self.slots.get_mut(slot as usize) {
            Some(own) => *own = make(slot),
            None => self.slots.push(make(slot)),
        }
        slot
    }

    pub fn remove(&mut self, slot: u32) {
        self[slot].whole = NONE;
        self.unused.push(slot);
    }

    pub fn is_leaf(&self, cell: u32) -> bool {
        self[cell].whole != NONE && self[cell].children[0] == NONE
    }

    /// The leaves of a tree whose boxes meet `window`, from low to high. The root may be [`NONE`].
    #[inline]
    pub fn leaves(&self, root: u32, window: Bounds) -> impl Iterator<Item = u32> + Clone {
        let next = move |&cell: &u32| {
            if self[cell].children[0] != NONE && self[cell].bounds.meets(window) {
                return Some(self[cell].children[0]);
            }
            let mut cell = cell;
            while cell != root && self[self[cell].parent].children[1] == cell {
                cell = self[cell].parent;
            }
            (cell != root).then(|| self[self[cell].parent].children[1])
        };
        std::iter::successors((root != NONE).then_some(root), next)
            .filter(move |&cell| self[cell].children[0] == NONE && self[cell].bounds.meets(window))
    }
}

impl std::ops::Index<u32> for Cells {
    type Output = Cell;

    #[inline]
    fn index(&self, slot: u32) -> &Cell {
        &self.slots[slot as usize]
    }
}

impl std::ops::IndexMut<u32> for Cells {
    fn index_mut(&mut self, slot: u32) -> &mut Cell {
        &mut self.slots[slot as usize]
    }
}
