//! Hands out runs of slots in an array, and takes them back.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

#[derive(Default)]
pub(crate) struct Ranges {
    /// The free runs as start and length, and again as length and start. No two touch.
    by_start: BTreeMap<u32, u32>,
    by_length: BTreeSet<(u32, u32)>,
    /// Every slot from here on is free.
    end: u32,
}

impl Ranges {
    /// With the first `count` slots taken.
    pub(crate) fn after(count: usize) -> Self {
        Self { end: count as u32, ..Self::default() }
    }

    /// The shortest free run that is long enough. The array must then be grown to hold it.
    pub(crate) fn take(&mut self, count: usize) -> Range<u32> {
        let count = count as u32;
        if count == 0 {
            return 0..0;
        }
        let Some(&(length, start)) = self.by_length.range((count, 0)..).next() else {
            self.end += count;
            return self.end - count..self.end;
        };
        self.remove(start, length);
        self.insert(start + count, length - count);
        start..start + count
    }

    pub(crate) fn give_back(&mut self, Range { mut start, mut end }: Range<u32>) {
        if start == end {
            return;
        }
        if let Some((&before, &length)) = self.by_start.range(..start).next_back().filter(|run| run.0 + run.1 == start)
        {
            self.remove(before, length);
            start = before;
        }
        if let Some(&length) = self.by_start.get(&end) {
            self.remove(end, length);
            end += length;
        }
        if end == self.end { self.end = start } else { self.insert(start, end - start) }
    }

    fn insert(&mut self, start: u32, length: u32) {
        if length > 0 {
            self.by_start.insert(start, length);
            self.by_length.insert((length, start));
        }
    }

    fn remove(&mut self, start: u32, length: u32) {
        self.by_start.remove(&start);
        self.by_length.remove(&(length, start));
    }
}

/// Lengthens an array to hold the slots before `end`.
pub(crate) fn grow<T: Clone>(array: &mut Vec<T>, end: u32, filler: T) {
    if array.len() < end as usize {
        array.resize(end as usize, filler);
    }
}
