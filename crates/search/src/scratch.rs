//! Containers that a query reuses, so that a warm one neither allocates nor clears memory in bulk.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A table that is emptied in constant time, by stamping each entry with the round that wrote it.
pub struct Stamped<T> {
    entries: Vec<(u32, T)>,
    round: u32,
}

impl<T> Default for Stamped<T> {
    fn default() -> Self {
        Self { entries: Vec::new(), round: 0 }
    }
}

impl<T: Copy + Default> Stamped<T> {
    /// Empties the table, and makes room for `count` keys.
    #[inline]
    pub fn reset(&mut self, count: usize) {
        if self.round == u32::MAX {
            self.entries.clear();
            self.round = 0;
        }
        self.grow(count);
        self.round += 1;
    }

    /// Makes room for `count` keys, and keeps what it holds.
    #[inline]
    pub fn grow(&mut self, count: usize) {
        if self.entries.len() < count {
            self.entries.resize(count, (0, T::default()));
        }
    }

    #[inline]
    pub fn get(&self, key: u32) -> Option<T> {
        let (round, value) = self.entries[key as usize];
        (round == self.round).then_some(value)
    }

    #[inline]
    pub fn set(&mut self, key: u32, value: T) {
        self.entries[key as usize] = (self.round, value);
    }
}

/// A queue of ids, least priority first. Priorities are not negative, and are compared to 24 significant bits.
#[derive(Default)]
pub struct Queue(BinaryHeap<Reverse<u64>>);

impl Queue {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    #[inline]
    pub fn push(&mut self, priority: f64, id: u32) {
        self.0.push(key(priority, id));
    }

    #[inline]
    pub fn pop(&mut self) -> Option<(f64, u32)> {
        self.0.pop().map(|Reverse(key)| (f64::from(f32::from_bits((key >> 32) as u32)), key as u32))
    }

    /// Gives every id a new priority.
    pub fn reorder(&mut self, priority: impl Fn(u32) -> f64) {
        let mut keys = std::mem::take(&mut self.0).into_vec();
        keys.iter_mut().for_each(|entry| *entry = key(priority(entry.0 as u32), entry.0 as u32));
        self.0 = keys.into();
    }
}

/// The bits of floats that are not negative sort as the floats do.
#[inline]
fn key(priority: f64, id: u32) -> Reverse<u64> {
    Reverse(u64::from((priority as f32).to_bits()) << 32 | u64::from(id))
}
