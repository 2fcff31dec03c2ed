//! The table of a file's chunks. Their polygons follow the file's sections, and are read one chunk at a time.

use navbake_kernel::arc::turned;
use navbake_kernel::lattice::Vertex;
use serde::{Deserialize, Serialize};

use crate::Landmarks;

/// An entry of [`Atlas::costs`] for two exits that no way inside their chunk joins.
pub const NO_WAY: u16 = u16::MAX;

/// Where a file's chunks lie, and what it costs to cross them.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Atlas {
    /// In the order of their exits and costs.
    pub chunks: Vec<Chunk>,
    /// Those of each chunk in turn.
    pub exits: Vec<Exit>,
    /// For each chunk, a row for each of its exits: the cost to each of them, in the chunk's unit.
    pub costs: Vec<u16>,
    /// A row for each exit.
    pub landmarks: Option<Landmarks>,
}

/// A stored mesh, placed in the level. The order of the fields is the order of the bytes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Chunk {
    /// The designer's name for it, or its column and row.
    pub name: String,
    /// Its least and greatest lattice point.
    pub bounds: [Vertex; 2],
    /// The mesh. Instances of one building share it.
    pub stored: Stored,
    /// The cosine and sine of the angle by which the stored vertices are turned.
    pub heading: [f64; 2],
    /// How far they are then moved, in lattice units.
    pub shift: [f64; 2],
    /// The file's zone for each that the stored mesh names.
    pub zones: Vec<u32>,
    /// The file's facet for each that the stored mesh names.
    pub facets: Vec<u32>,
    /// How many exits it has.
    pub exits: u32,
    /// Lattice units in one unit of its costs.
    pub unit: f64,
}

/// The bytes of a chunk's mesh.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Stored {
    /// From the end of the file's sections, in bytes.
    pub offset: u64,
    /// In bytes.
    pub length: u64,
    /// Their CRC-32.
    pub checksum: u32,
}

/// A way out of a chunk: an edge on a seam, or the end of a link to another chunk.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Exit {
    /// The edge's start and end, or the link's end twice.
    pub ends: [Vertex; 2],
    /// Of the ground at its middle, in the level's units.
    pub height: f64,
    /// The edge of the stored mesh, or [`NONE`](crate::NONE).
    pub edge: u32,
    /// Twice the link's number, plus one for its end; or [`NONE`](crate::NONE).
    pub link_end: u32,
    /// The exit on the far side.
    pub other: u32,
    /// Shared by all exits that any ways join, in either direction.
    pub island: u32,
}

impl Exit {
    pub(crate) const BYTES: usize = 40;

    pub(crate) fn encode(&self) -> impl Iterator<Item = u8> {
        let words = [self.edge, self.link_end, self.other, self.island].into_iter().flat_map(u32::to_le_bytes);
        self.ends.into_iter().flatten().flat_map(i32::to_le_bytes).chain(self.height.to_le_bytes()).chain(words)
    }

    pub(crate) fn decode(bytes: [u8; Self::BYTES]) -> Self {
        let word = |index: usize| u32::from_le_bytes(bytes.as_chunks().0[index]);
        Self {
            ends: [[0, 1], [2, 3]].map(|end| end.map(|index| word(index).cast_signed())),
            height: f64::from_le_bytes(bytes.as_chunks().0[2]),
            edge: word(6),
            link_end: word(7),
            other: word(8),
            island: word(9),
        }
    }
}

impl Atlas {
    /// The bytes of all stored meshes.
    pub fn stored_bytes(&self) -> u64 {
        self.chunks.iter().map(|chunk| chunk.stored.offset.saturating_add(chunk.stored.length)).max().unwrap_or(0)
    }

    /// For each chunk, its first exit and its first cost.
    pub fn firsts(&self) -> Vec<[usize; 2]> {
        let mut next = [0; 2];
        let advance = |chunk: &Chunk| {
            let after = [next[0] + chunk.exits as usize, next[1] + (chunk.exits as usize).pow(2)];
            std::mem::replace(&mut next, after)
        };
        self.chunks.iter().map(advance).collect()
    }

    /// The chunk of each exit.
    pub fn owners(&self) -> Vec<u32> {
        (0..).zip(&self.chunks).flat_map(|(index, chunk)| std::iter::repeat_n(index, chunk.exits as usize)).collect()
    }
}

impl Chunk {
    /// Where a stored vertex comes to lie, unless it is an end of an exit.
    pub fn place(&self, vertex: Vertex) -> Vertex {
        let turned = turned(vertex.map(f64::from), self.heading);
        [0, 1].map(|axis| (turned[axis] + self.shift[axis]).round() as i32)
    }
}
