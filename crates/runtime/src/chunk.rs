//! The chunks of a world, as a game names, loads and unloads them.

use std::fmt;
use std::io::{self, Read, SeekFrom};
use std::ops::Range;

use navbake_mesh::{Directory, EditedMesh};

use crate::{LoadError, Position, QueryError, World};

/// A chunk of one world's file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[doc(alias("dtTileRef"))]
pub struct ChunkId {
    pub(crate) tag: u32,
    pub(crate) index: u32,
}

impl ChunkId {
    /// Its place among [`World::chunks`], for the game's own tables.
    pub fn index(self) -> usize {
        self.index as usize
    }
}

/// A part of a world that is loaded as one: a square of the grid, a level of an LDtk world, or a placed building.
#[derive(Clone, Copy)]
#[doc(alias("dtMeshTile", "tile"))]
pub struct Chunk<'a> {
    mesh: &'a EditedMesh,
    directory: &'a Directory,
    index: u32,
}

impl<'a> Chunk<'a> {
    /// Its id.
    pub fn id(self) -> ChunkId {
        ChunkId { tag: self.mesh.legend.tag, index: self.index }
    }

    /// The name of its level or instance, or its column and row in the grid, such as `3,-1`.
    pub fn name(self) -> &'a str {
        &self.directory.atlas.chunks[self.index as usize].name
    }

    /// The least and the greatest X and Y of its polygons.
    pub fn bounds(self) -> [[f64; 2]; 2] {
        self.directory.atlas.chunks[self.index as usize]
            .bounds
            .map(|corner| self.mesh.to_position(corner.into(), 0.0).into())
    }

    /// How far a position is from those bounds on the ground plane, in the level's units.
    pub fn distance(self, position: impl Into<Position>) -> f64 {
        self.directory.bounds(self.index).distance(self.mesh.to_units(position.into())) * self.mesh.legend.unit
    }

    /// Whether it is loaded.
    pub fn is_loaded(self) -> bool {
        self.mesh.sheet_of(self.index).is_some()
    }

    /// Where it is in the file, for a game that reads it itself. Instances of one building have the same bytes.
    pub fn file_range(self) -> Range<u64> {
        self.directory.file_range(self.index)
    }
}

impl fmt::Debug for Chunk<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Chunk").field(&self.name()).finish()
    }
}

impl World {
    /// Every chunk, loaded or not. A world that was not baked in chunks has none.
    pub fn chunks(&self) -> impl Iterator<Item = Chunk<'_>> {
        let mesh = &*self.state.meshes[0];
        mesh.directory().into_iter().flat_map(move |directory| {
            (0..directory.atlas.chunks.len() as u32).map(move |index| Chunk { mesh, directory, index })
        })
    }

    /// The chunk of this name.
    ///
    /// # Errors
    /// No chunk has the name.
    pub fn chunk(&self, name: &str) -> Result<Chunk<'_>, QueryError> {
        self.chunks()
            .find(|chunk| chunk.name() == name)
            .ok_or_else(|| QueryError::UnknownChunk { name: name.to_owned() })
    }

    /// Reads a chunk from the world's file, unless it is loaded. It joins its loaded neighbours, and the edits that
    /// stand on it take effect.
    ///
    /// # Errors
    /// The chunk cannot be read, is damaged, or is another world's. The world then stays as it was.
    #[doc(alias("addTile"))]
    pub fn load_chunk(&mut self, chunk: ChunkId) -> Result<(), LoadError> {
        let bytes = self.read_chunk(chunk)?;
        self.load_chunk_bytes(chunk, &bytes)
    }

    /// Nothing is read for a chunk that is loaded.
    pub(crate) fn read_chunk(&mut self, chunk: ChunkId) -> Result<Vec<u8>, LoadError> {
        let range = self.directory(chunk).map_err(|_| LoadError::other_mesh())?.file_range(chunk.index);
        let mut bytes = Vec::new();
        if self.state.meshes[0].sheet_of(chunk.index).is_none() {
            let unopened = || io::Error::new(io::ErrorKind::NotFound, "the world was not opened from one");
            let read = self.source.as_mut().ok_or_else(unopened).and_then(|file| {
                file.seek(SeekFrom::Start(range.start))?;
                file.take(range.end - range.start).read_to_end(&mut bytes)
            });
            read.map_err(LoadError::io)?;
        }
        Ok(bytes)
    }

    /// As [`load_chunk`](Self::load_chunk), from the [bytes](Chunk::file_range) of the file that the game has read
    /// itself.
    ///
    /// # Errors
    /// The bytes are not the chunk's, or the chunk is another world's.
    pub fn load_chunk_bytes(&mut self, chunk: ChunkId, bytes: &[u8]) -> Result<(), LoadError> {
        self.directory(chunk).map_err(|_| LoadError::other_mesh())?;
        self.state.load_chunk(chunk.index, bytes).map_err(LoadError::format)
    }

    /// Takes a chunk out of the world, if it is loaded. Its memory serves the chunks that are loaded later.
    ///
    /// # Errors
    /// The chunk is another world's.
    #[doc(alias("removeTile"))]
    pub fn unload_chunk(&mut self, chunk: ChunkId) -> Result<(), QueryError> {
        self.directory(chunk)?;
        self.state.unload_chunk(chunk.index);
        Ok(())
    }

    fn directory(&self, chunk: ChunkId) -> Result<&Directory, QueryError> {
        let holds =
            |directory: &&Directory| chunk.tag == directory.legend.tag && chunk.index() < directory.atlas.chunks.len();
        self.state.meshes[0].directory().map(|directory| &**directory).filter(holds).ok_or(QueryError::OtherMesh)
    }
}
