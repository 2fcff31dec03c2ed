//! Generational indexes: a slot is used again after a removal, but the key of its earlier item is refused.

use std::sync::atomic::{AtomicU16, Ordering};

use crate::CrowdError;
use crate::codec::saved;

/// How many indexes and generations a key has room for.
const CAPACITY: u32 = 1 << 24;

/// From the high bits down: 24 of index, 24 of generation, and 16 that tell which [`Slots`] gave it out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Key(pub(crate) u64);

saved!(Key { 0 });

impl Key {
    pub(crate) fn index(self) -> usize {
        (self.0 >> 40) as usize
    }
}

#[derive(Clone)]
pub(crate) struct Slots {
    owner: u16,
    /// Odd while the slot is taken, so no key is all zeros.
    generations: Vec<u32>,
    free: Vec<u32>,
    taken: usize,
}

saved!(Slots { owner, generations, free, taken });

impl Slots {
    pub(crate) fn new() -> Self {
        static OWNERS: AtomicU16 = AtomicU16::new(0);
        Self { owner: OWNERS.fetch_add(1, Ordering::Relaxed), generations: Vec::new(), free: Vec::new(), taken: 0 }
    }

    /// Takes a freed slot, or else a new one at the end.
    pub(crate) fn take(&mut self) -> Result<Key, CrowdError> {
        let index = self.free.pop().unwrap_or(self.generations.len() as u32) as usize;
        if index == CAPACITY as usize {
            let rule = "a crowd may have at most 16,777,216 agents, and as many filters and moving obstacles";
            return Err(CrowdError::OutOfRange { rule });
        }
        if index == self.generations.len() {
            self.generations.push(0);
            self.free.reserve(self.generations.len());
        }
        self.generations[index] += 1;
        self.taken += 1;
        Ok(self.key(index))
    }

    pub(crate) fn release(&mut self, index: usize) {
        self.generations[index] += 1;
        self.taken -= 1;
        // A slot that has run out of generations is retired, or an old key would become valid again.
        if self.generations[index] < CAPACITY {
            self.free.push(index as u32);
        }
    }

    pub(crate) fn find(&self, key: Key) -> Option<usize> {
        let index = key.index();
        (index < self.generations.len() && self.is_taken(index) && self.key(index) == key).then_some(index)
    }

    fn key(&self, index: usize) -> Key {
        Key((index as u64) << 40 | u64::from(self.generations[index]) << 16 | u64::from(self.owner))
    }

    pub(crate) fn is_taken(&self, index: usize) -> bool {
        self.generations[index] % 2 == 1
    }

    /// Whether restored slots are as they could have been, for so many items.
    pub(crate) fn is_sound(&self, items: usize) -> bool {
        let mut free = self.free.clone();
        free.sort_unstable();
        let is_free = |&index: &u32| self.generations[index as usize] < CAPACITY && !self.is_taken(index as usize);
        (self.generations.len(), self.indexes().count()) == (items, self.taken)
            && items <= CAPACITY as usize
            && self.generations.iter().all(|&generation| generation <= CAPACITY)
            && free.into_iter().eq((0..items as u32).filter(is_free))
    }

    pub(crate) fn count(&self) -> usize {
        self.taken
    }

    pub(crate) fn indexes(&self) -> impl Iterator<Item = usize> {
        (0..self.generations.len()).filter(|&index| self.is_taken(index))
    }
}

/// Stores the item for a slot that was just taken.
pub(crate) fn put<T>(items: &mut Vec<T>, key: Key, item: T) {
    match items.get_mut(key.index()) {
        Some(place) => *place = item,
        None => items.push(item),
    }
}
