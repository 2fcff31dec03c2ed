//! The table of a file's chunks. Their polygons follow the file's sections, and are read one chunk at a time.

use serde::{Deserialize, Serialize};

use crate::error::{FormatError, require};
use crate::validate::{MOST_EDGES, is_on_lattice, is_sane, validate_landmarks};
use crate::{Baked, Landmarks, Metadata, NONE};
use navbake_kernel::arc::turned;
use navbake_kernel::lattice::Vertex;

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
    /// The edge of the stored mesh, or [`NONE`].
    pub edge: u32,
    /// Twice the link's number, plus one for its end; or [`NONE`].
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

    pub(crate) fn validate(&self, metadata: &Metadata) -> Result<(), FormatError> {
        let total = |each: fn(&Chunk) -> u128| self.chunks.iter().map(each).sum::<u128>();
        require(
            !self.chunks.is_empty()
                && total(|chunk| chunk.exits.into()) == self.exits.len() as u128
                && total(|chunk| u128::from(chunk.exits).pow(2)) == self.costs.len() as u128,
            "its chunks do not divide its exits",
        )?;
        // Each edge takes at least eight bytes.
        require(total(|chunk| chunk.stored.length.into()) <= 16 * MOST_EDGES as u128, "its chunks are too large")?;
        for chunk in &self.chunks {
            require(
                chunk.heading.iter().chain(&chunk.shift).all(|&value| is_sane(value))
                    && chunk.unit >= 0.0
                    && is_sane(chunk.unit)
                    && chunk.bounds.into_iter().all(is_on_lattice)
                    && chunk.zones.iter().all(|&zone| (zone as usize) < metadata.zones.len())
                    && chunk.facets.iter().all(|&facet| (facet as usize) < metadata.facets.len()),
                "a chunk is out of range",
            )?;
        }
        let link_ends = || metadata.links.iter().flat_map(|link| &link.ends);
        let is_placed = link_ends().all(|end| (end.polygon as usize) < self.chunks.len() && is_on_lattice(end.at));
        require(is_placed, "a link is off the mesh")?;
        let (owners, link_chunks) = (self.owners(), Vec::from_iter(link_ends().map(|end| end.polygon)));
        let is_mutual = |(index, exit): (usize, &Exit)| {
            self.exits.get(exit.other as usize).is_some_and(|other| {
                other.other as usize == index
                    && owners[exit.other as usize] != owners[index]
                    && exit.ends.into_iter().all(is_on_lattice)
                    && is_sane(exit.height)
                    && match exit.link_end {
                        NONE => other.link_end == NONE && other.ends == [exit.ends[1], exit.ends[0]],
                        end => other.link_end == end ^ 1 && link_chunks.get(end as usize) == Some(&owners[index]),
                    }
            })
        };
        require(self.exits.iter().enumerate().all(is_mutual), "two chunks disagree about their seam")?;
        validate_landmarks(self.landmarks.as_ref(), self.exits.len())
    }
}

impl Chunk {
    /// Where a stored vertex comes to lie, unless it is an end of an exit.
    pub fn place(&self, vertex: Vertex) -> Vertex {
        let turned = turned(vertex.map(f64::from), self.heading);
        [0, 1].map(|axis| (turned[axis] + self.shift[axis]).round() as i32)
    }

    /// The chunk's mesh as it lies in the level, with no metadata. `exits` are its own.
    ///
    /// # Errors
    /// The bytes are not this chunk's, or do not make a sound mesh here.
    pub fn unpack(&self, exits: &[Exit], bytes: &[u8]) -> Result<Baked, FormatError> {
        if (bytes.len() as u64) < self.stored.length {
            return Err(FormatError::Truncated { expected: self.stored.length, found: bytes.len() as u64 });
        }
        require(crc32fast::hash(bytes) == self.stored.checksum, "a chunk's checksum is wrong")?;
        let mut mesh = Baked::from_sections(bytes)?;
        mesh.validate_arrays([self.zones.len(), self.facets.len()])?;
        mesh.polygon_zones.iter_mut().for_each(|zone| *zone = self.zones[*zone as usize]);
        mesh.polygon_facets.iter_mut().for_each(|facet| *facet = self.facets[*facet as usize]);
        mesh.vertices.iter_mut().for_each(|vertex| *vertex = self.place(*vertex));

        // Turning rounds each vertex, so those on a seam are put back where the neighbour has them.
        let mut seams = Vec::new();
        for exit in exits.iter().filter(|exit| exit.link_end == NONE) {
            require(mesh.edge_twins.get(exit.edge as usize) == Some(&NONE), "an exit is no wall of its chunk")?;
            let polygon = mesh.polygon_starts.partition_point(|&start| start <= exit.edge) - 1;
            let (ring, corner) = (mesh.ring(polygon), (exit.edge - mesh.polygon_starts[polygon]) as usize);
            let ends = [ring[corner], ring[(corner + 1) % ring.len()]].map(|vertex| vertex as usize);
            (mesh.vertices[ends[0]], mesh.vertices[ends[1]]) = exit.ends.into();
            seams.push((exit.edge, ends, exit.ends));
        }
        seams.sort_unstable();
        require(
            seams.is_sorted_by(|a, b| a.0 < b.0)
                && seams.iter().all(|(_, ends, places)| ends.map(|vertex| mesh.vertices[vertex]) == *places)
                && mesh.vertices.iter().all(|&vertex| is_on_lattice(vertex)),
            "a chunk does not fit its place",
        )?;
        mesh.validate_polygons()?;
        Ok(mesh)
    }
}

impl Baked {
    /// Appends the mesh alone to a file's stored meshes.
    pub fn store(&self, stored: &mut Vec<u8>) -> Stored {
        let offset = stored.len();
        self.write_arrays(stored);
        let bytes = &stored[offset..];
        Stored { offset: offset as u64, length: bytes.len() as u64, checksum: crc32fast::hash(bytes) }
    }
}
