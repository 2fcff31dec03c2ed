//! Walks round a ring: a closed chain whose first item is not repeated at its end.

/// Each item with the one after it.
#[inline]
pub fn sides<T: Copy>(ring: &[T]) -> impl Iterator<Item = (T, T)> + Clone {
    (0..ring.len()).map(|k| (ring[k], ring[if k + 1 == ring.len() { 0 } else { k + 1 }]))
}

/// Each item between its two neighbours.
pub fn corners<T: Copy>(ring: &[T]) -> impl Iterator<Item = [T; 3]> {
    let count = ring.len();
    (0..count).map(move |i| [ring[(i + count - 1) % count], ring[i], ring[(i + 1) % count]])
}
