//! Loads and unloads the chunks of a world.

use std::fmt;
use std::io::{self, Read, SeekFrom};
use std::ops::Range;
use std::sync::Arc;

use navbake_format::{Baked, FormatError};

use super::carving::lay_link_end;
use super::editor::{Editor, Joint};
use super::{Chart, World};
use crate::layout::{Bounds, Cell, Detail, Layout, NONE, ROUNDING, Sheet, dead_ends};
use crate::{LoadError, Position, QueryError};
use navbake_kernel::vec2::Vec2;

/// A chunk of one world's file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ChunkId {
    pub(super) tag: u32,
    pub(super) index: u32,
}

impl ChunkId {
    /// Its place among [`World::chunks`], for the game's own tables.
    pub fn index(self) -> usize {
        self.index as usize
    }
}

/// A part of a world that is loaded as one: a square of the grid, a level of an LDtk world, or a placed building.
#[derive(Clone, Copy)]
pub struct Chunk<'a> {
    layout: &'a Layout,
    chart: &'a Chart,
    index: u32,
}

impl<'a> Chunk<'a> {
    /// Its id.
    pub fn id(self) -> ChunkId {
        ChunkId { tag: self.layout.tag, index: self.index }
    }

    /// The name of its level or instance, or its column and row in the grid, such as `3,-1`.
    pub fn name(self) -> &'a str {
        &self.chart.atlas.chunks[self.index as usize].name
    }

    /// The least and the greatest X and Y of its polygons.
    pub fn bounds(self) -> [[f64; 2]; 2] {
        self.chart.atlas.chunks[self.index as usize]
            .bounds
            .map(|corner| self.layout.to_position(corner.into(), 0.0).into())
    }

    /// How far a position is from those bounds on the ground plane, in the level's units.
    pub fn distance(self, position: impl Into<Position>) -> f64 {
        self.chart.bounds(self.index).distance(self.layout.to_steps(position.into())) * self.layout.metadata.unit
    }

    /// Whether it is loaded.
    pub fn is_loaded(self) -> bool {
        self.layout.sheet_of(self.index).is_some()
    }

    /// Where it is in the file, for a game that reads it itself. Instances of one building have the same bytes.
    pub fn file_range(self) -> Range<u64> {
        self.chart.bytes(self.index)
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
        let layout = &*self.layout;
        layout.chart.iter().flat_map(move |chart| {
            (0..chart.atlas.chunks.len() as u32).map(move |index| Chunk { layout, chart, index })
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

    /// Reads a chunk from the world's file, unless it is loaded. It joins its loaded neighbours, and the obstacles that
    /// stand on it are carved.
    ///
    /// # Errors
    /// The chunk cannot be read, is damaged, or is another world's. The world then stays as it was.
    pub fn load_chunk(&mut self, chunk: ChunkId) -> Result<(), LoadError> {
        let range = self.chart(chunk).map_err(|_| LoadError::other_mesh())?.bytes(chunk.index);
        let mut bytes = Vec::new();
        if self.layout.sheet_of(chunk.index).is_none() {
            let unopened = || io::Error::new(io::ErrorKind::NotFound, "the world was not opened from one");
            let read = self.source.as_mut().ok_or_else(unopened).and_then(|file| {
                file.seek(SeekFrom::Start(range.start))?;
                file.take(range.end - range.start).read_to_end(&mut bytes)
            });
            read.map_err(LoadError::io)?;
        }
        self.load_chunk_bytes(chunk, &bytes)
    }

    /// As [`load_chunk`](Self::load_chunk), from the [bytes](Chunk::file_range) of the file that the game has read itself.
    ///
    /// # Errors
    /// The bytes are not the chunk's, or the chunk is another world's.
    pub fn load_chunk_bytes(&mut self, chunk: ChunkId, bytes: &[u8]) -> Result<(), LoadError> {
        let chart = self.chart(chunk).map_err(|_| LoadError::other_mesh())?;
        if self.layout.sheet_of(chunk.index).is_none() {
            let mesh = unpack(&chart, chunk.index, bytes).map_err(LoadError::format)?;
            let window = Bounds::around(&mesh.vertices, 0);
            self.change(|layout, editor, carver| {
                carver.around(layout, editor, window, |layout, editor| add(layout, editor, &chart, chunk.index, &mesh));
            });
        }
        Ok(())
    }

    /// Takes a chunk out of the world, if it is loaded. Its memory serves the chunks that are loaded later.
    ///
    /// # Errors
    /// The chunk is another world's.
    pub fn unload_chunk(&mut self, chunk: ChunkId) -> Result<(), QueryError> {
        let chart = self.chart(chunk)?;
        if let Some(window) = self.layout.sheet_of(chunk.index).map(|sheet| sheet.bounds) {
            self.change(|layout, editor, carver| {
                carver.around(layout, editor, window, |layout, editor| remove(layout, editor, &chart, chunk.index));
            });
        }
        Ok(())
    }

    fn chart(&self, chunk: ChunkId) -> Result<Arc<Chart>, QueryError> {
        let is_own = chunk.tag == self.layout.tag && chunk.index() < self.layout.chunk_count;
        self.layout.chart.clone().filter(|_| is_own).ok_or(QueryError::OtherMesh)
    }
}

/// One mesh of all the chunks in a world's file. `head` is the world's own layout.
pub(crate) fn assemble(head: &Layout, file: &[u8]) -> Result<Layout, FormatError> {
    let mut layout = head.clone();
    let Some(chart) = layout.chart.clone() else { return Ok(layout) };
    if (file.len() as u64) < head.file_bytes {
        return Err(FormatError::Truncated { expected: head.file_bytes, found: file.len() as u64 });
    }
    let mut editor = Editor::new(&mut layout);
    for chunk in 0..chart.atlas.chunks.len() as u32 {
        let Range { start, end } = chart.bytes(chunk);
        add(&mut layout, &mut editor, &chart, chunk, &unpack(&chart, chunk, &file[start as usize..end as usize])?);
    }
    editor.commit(&mut layout);
    (layout.chart, layout.chunk_sheets, layout.edge_exits) = Default::default();
    layout.sheets = vec![Sheet::new(&layout, 0..layout.polygon_count() as u32, 0)];
    dead_ends::mark(&mut layout);
    layout.group_whole();
    // A mesh's ids are the same on every load, and so must never be taken for a world's.
    layout.tag = !layout.tag;
    if layout.link_ends.iter().any(|end| !end.is_present) {
        return Err(FormatError::Damaged("a link is off the mesh"));
    }
    Ok(layout)
}

fn unpack(chart: &Chart, chunk: u32, bytes: &[u8]) -> Result<Baked, FormatError> {
    let exits = chart.exits_of(chunk);
    chart.atlas.chunks[chunk as usize].unpack(&chart.atlas.exits[exits.start as usize..exits.end as usize], bytes)
}

fn add(layout: &mut Layout, editor: &mut Editor, chart: &Chart, chunk: u32, mesh: &Baked) {
    let polygons = editor.take_cells(layout, mesh.polygon_zones.len());
    let first_edge = editor.take_edges(layout, mesh.edge_vertices.len()).start;
    for (index, polygon) in polygons.clone().enumerate() {
        let edges = [index, index + 1].map(|index| first_edge + mesh.polygon_starts[index]);
        let cell = Cell { edges, zone: mesh.polygon_zones[index], ..Cell::default() };
        let detail = Detail { chunk, ..Detail::of_whole(polygon, mesh.polygon_facets[index]) };
        editor.add(
            layout,
            polygon,
            cell,
            detail,
            mesh.ring(index).iter().map(|&vertex| mesh.vertices[vertex as usize]),
        );
    }
    for (along, &twin) in (first_edge..).zip(&mesh.edge_twins) {
        let twin = if twin == NONE { NONE } else { first_edge + twin };
        editor.joints[along as usize] = Joint { twin, along, whole_twin: twin };
    }
    for index in chart.exits_of(chunk).filter(|&exit| chart.exit(exit).link_end == NONE) {
        let edge = first_edge + chart.exit(index).edge;
        layout.edge_exits[edge as usize] = index;
        if let Some(twin) = layout.edge_of_exit(chart, chart.exit(index).other) {
            (editor.joints[edge as usize].whole_twin, editor.joints[twin as usize].whole_twin) = (twin, edge);
            // No obstacle is near the seam now, so a carved neighbour has it as one edge of one piece.
            let mut live = layout.pieces(layout.edge(twin).polygon).flat_map(|piece| layout.edges_of(piece));
            let ends = |edge: u32| [layout.next(edge), edge].map(|edge| layout.edge(edge).at);
            if let Some(twin) =
                live.find(|&other| editor.joints[other as usize].along == twin && ends(other) == chart.exit(index).ends)
            {
                editor.join(layout, [edge, twin]);
            }
        }
    }
    let sheet = Sheet::new(layout, polygons, chunk);
    for end in chart.link_ends_of(chunk).rev() {
        let stored = layout.metadata.links[end as usize / 2].ends[end as usize % 2];
        let (at, mut holder) = (Vec2::from(stored.at), (f64::INFINITY, None));
        sheet.overlapping(Bounds::around(&[stored.at], ROUNDING as i32), |polygon| {
            let aside = layout.distance_to(polygon, at);
            let distance = aside + (layout.position_in(polygon, at).z - stored.height).abs() / layout.metadata.unit;
            if aside <= ROUNDING && distance < holder.0 {
                holder = (distance, Some(polygon));
            }
        });
        holder.1.into_iter().for_each(|polygon| lay_link_end(layout, end, polygon));
    }
    layout.chunk_sheets[chunk as usize] = layout.sheets.len() as u32;
    layout.sheets.push(sheet);
}

/// No obstacle may touch the chunk.
fn remove(layout: &mut Layout, editor: &mut Editor, chart: &Chart, chunk: u32) {
    for exit in chart.exits_of(chunk).filter(|&exit| chart.exit(exit).link_end == NONE) {
        if let Some(twin) = layout.edge_of_exit(chart, chart.exit(exit).other) {
            editor.joints[twin as usize].whole_twin = NONE;
        }
    }
    chart.link_ends_of(chunk).for_each(|end| layout.lay_link_end(end, NONE));
    let place = std::mem::replace(&mut layout.chunk_sheets[chunk as usize], NONE);
    let polygons = layout.sheets.swap_remove(place as usize).polygons;
    if let Some(moved) = layout.sheets.get(place as usize) {
        layout.chunk_sheets[moved.chunk as usize] = place;
    }
    polygons.clone().for_each(|polygon| editor.hide(layout, polygon));
    polygons.for_each(|polygon| editor.discard(layout, polygon));
}

impl Layout {
    /// The edge of a whole polygon that an exit on a seam is, if its chunk is loaded.
    pub(crate) fn edge_of_exit(&self, chart: &Chart, exit: u32) -> Option<u32> {
        let sheet = self.sheet_of(chart.owners[exit as usize])?;
        Some(self.cell(sheet.polygons.start).edges[0] + chart.exit(exit).edge)
    }
}
