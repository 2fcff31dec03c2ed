//! Numbered places that are used again, and keys that tell one tenant from the next.

use std::sync::atomic::{AtomicU16, Ordering};

use crate::CrowdError;

/// How many indexes and generations a key has room for.
const ROOM: u32 = 1 << 24;

/// From the high bits down: 24 of index, 24 of generation, and 16 that tell whose slots it is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Key(pub(crate) u64);

impl Key {
    pub(crate) fn index(self) -> usize {
        (self.0 >> 40) as usize
    }
}

pub(crate) struct Slots {
    owner: u16,
    /// Odd while the slot is taken, so no key is all zeros.
    generations: Vec<u32>,
    free: Vec<u32>,
    taken: usize,
}

impl Slots {
    pub(crate) fn new() -> Self {
        static OWNERS: AtomicU16 = AtomicU16::new(0);
        Self { owner: OWNERS.fetch_add(1, Ordering::Relaxed), generations: Vec::new(), free: Vec::new(), taken: 0 }
    }

    /// The key's index is that of a freed slot, or one more than the highest so far.
    pub(crate) fn take(&mut self) -> Result<Key, CrowdError> {
        let index = self.free.pop().unwrap_or(self.generations.len() as u32) as usize;
        if index == ROOM as usize {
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
        // A slot that has run out of generations is retired, or an old key would come to life.
        if self.generations[index] < ROOM {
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

/// Declares a public id round a [`Key`].
macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub(crate) $crate::slots::Key);

        impl $name {
            /// A small number for the game's own tables. After a removal it is given out again.
            pub fn index(self) -> usize {
                self.0.index()
            }

            /// The id as one number, which is never 0, for a script or another language to hold. It means nothing
            /// outside this process.
            pub fn to_bits(self) -> u64 {
                self.0.0
            }

            /// Undoes [`to_bits`](Self::to_bits). Any number is safe: the crowd refuses an id that it does not have.
            pub fn from_bits(bits: u64) -> Self {
                Self($crate::slots::Key(bits))
            }
        }
    };
}
pub(crate) use id;
