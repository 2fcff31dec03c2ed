//! A list that any thread may add to, and whose items can be borrowed meanwhile.

use std::collections::BTreeMap;
use std::sync::{Mutex, OnceLock, PoisonError};

/// Each item is known by a key, and is added once. Items never move, so they lie in boxes that double in size.
pub(crate) struct Shelf<K, T> {
    boxes: [OnceLock<Box<[OnceLock<T>]>>; 32],
    places: Mutex<BTreeMap<K, u32>>,
}

impl<K, T> Default for Shelf<K, T> {
    fn default() -> Self {
        Self { boxes: Default::default(), places: Mutex::default() }
    }
}

impl<K: Ord, T> Shelf<K, T> {
    pub(crate) fn get(&self, place: u32) -> Option<&T> {
        let (number, within) = split(place);
        self.boxes.get(number)?.get()?[within].get()
    }

    /// The place of the item with this key, which `make` gives if it is new.
    pub(crate) fn place(&self, key: K, make: impl FnOnce(&K) -> T) -> u32 {
        let mut places = self.places.lock().unwrap_or_else(PoisonError::into_inner);
        let next = places.len() as u32;
        *places.entry(key).or_insert_with_key(|key| {
            let (number, within) = split(next);
            let slots = self.boxes[number].get_or_init(|| (0..1_usize << number).map(|_| OnceLock::new()).collect());
            slots[within].get_or_init(|| make(key));
            next
        })
    }
}

/// The box of a place, and the place in that.
fn split(place: u32) -> (usize, usize) {
    let number = (u64::from(place) + 1).ilog2();
    (number as usize, (u64::from(place) + 1 - (1 << number)) as usize)
}
