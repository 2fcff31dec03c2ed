//! The table of a file's chunks, with what is needed to look things up in it.

use std::ops::Range;
use std::sync::Arc;

use navbake_format::{Atlas, Exit, Landmarks, NONE};
use navbake_kernel::Bounds;

use crate::legend::Legend;
use crate::mesh::bytes;

/// All that is known of a chunked mesh before any chunk is loaded.
pub struct Directory {
    pub legend: Arc<Legend>,
    pub atlas: Atlas,
    /// Where the stored meshes start in the file, in bytes.
    first_byte: u64,
    /// For each chunk, its first exit and its first cost.
    firsts: Vec<[usize; 2]>,
    /// The chunk of each exit.
    pub owners: Vec<u32>,
    /// The exit of each link end, or [`NONE`] if its link keeps within one chunk.
    pub link_exits: Vec<u32>,
    /// Each link end after its chunk, ascending.
    link_ends: Vec<(u32, u32)>,
}

impl Directory {
    pub fn new(legend: Arc<Legend>, atlas: Atlas, first_byte: u64) -> Self {
        let mut link_ends: Vec<(u32, u32)> =
            legend.links.iter().flat_map(|link| &link.ends).map(|end| end.polygon).zip(0..).collect();
        link_ends.sort_unstable();
        let mut link_exits = vec![NONE; link_ends.len()];
        for (index, exit) in (0..).zip(&atlas.exits).filter(|(_, exit)| exit.link_end != NONE) {
            link_exits[exit.link_end as usize] = index;
        }
        Self { legend, firsts: atlas.firsts(), owners: atlas.owners(), atlas, first_byte, link_exits, link_ends }
    }

    /// The memory that it takes, names apart, in bytes.
    pub fn bytes(&self) -> u64 {
        bytes(&self.atlas.exits) + bytes(&self.atlas.costs) + self.atlas.landmarks.as_ref().map_or(0, Landmarks::bytes)
    }

    /// A chunk's bytes in the file.
    pub fn file_range(&self, chunk: u32) -> Range<u64> {
        let stored = self.atlas.chunks[chunk as usize].stored;
        let start = self.first_byte.saturating_add(stored.offset);
        start..start.saturating_add(stored.length)
    }

    pub fn bounds(&self, chunk: u32) -> Bounds {
        Bounds::around(&self.atlas.chunks[chunk as usize].bounds, 0)
    }

    /// Each chunk with its bounds.
    pub fn boxes(&self) -> impl Iterator<Item = (u32, Bounds)> {
        (0..self.atlas.chunks.len() as u32).map(|chunk| (chunk, self.bounds(chunk)))
    }

    pub fn exit(&self, exit: u32) -> &Exit {
        &self.atlas.exits[exit as usize]
    }

    pub fn exits_of(&self, chunk: u32) -> Range<u32> {
        let first = self.firsts[chunk as usize][0] as u32;
        first..first + self.atlas.chunks[chunk as usize].exits
    }

    /// The costs from an exit to each exit of its chunk, in the chunk's unit.
    pub fn costs_from(&self, exit: u32) -> &[u16] {
        let chunk = self.owners[exit as usize];
        let (exits, first) = (self.exits_of(chunk), self.firsts[chunk as usize][1]);
        &self.atlas.costs[first + (exit - exits.start) as usize * exits.len()..][..exits.len()]
    }

    pub fn link_ends_of(&self, chunk: u32) -> impl DoubleEndedIterator<Item = u32> {
        let [first, end] = [chunk, chunk + 1].map(|chunk| self.link_ends.partition_point(|end| end.0 < chunk));
        self.link_ends[first..end].iter().map(|end| end.1)
    }
}
