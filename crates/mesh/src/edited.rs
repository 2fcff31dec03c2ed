//! A world's mesh, which is edited in place.
//!
//! A polygon as it was baked is *whole*. While parts touch it, it is not *live*, and its *pieces* stand in for it.
//! The whole polygons come in *sheets*: one for a baked mesh, or one for each loaded chunk. The pieces of added ground
//! belong to a *deck*, which has a whole polygon of no corners that is never live.

use std::collections::BTreeMap;
use std::ops::{Deref, DerefMut, Range};
use std::sync::Arc;

use navbake_format::{Baked, NONE};
use navbake_kernel::{Bounds, Vec2};

use crate::baked::BakedMesh;
use crate::cells::{Block, Cells};
use crate::directory::Directory;
use crate::legend::Legend;
use crate::mesh::Mesh;
use crate::parts::{Deck, Parts};
use crate::tree::PolygonTree;

/// The whole polygons in a block. They follow a Hilbert curve, and so lie together.
const BLOCK: u32 = 64;

#[derive(Clone)]
pub struct EditedMesh {
    mesh: Mesh,
    pub source: Source,
    pub stamp: Stamp,
    /// For each polygon.
    pub lineages: Vec<Lineage>,
    /// By ascending chunk.
    pub sheets: Vec<Sheet>,
    /// The whole polygon of each.
    pub decks: BTreeMap<Deck, u32>,
    pub cells: Cells,
    pub parts: Parts,
    /// Where each platform's origin is and the radians by which it is turned, by its key.
    pub poses: BTreeMap<u64, ([f64; 3], f64)>,
    /// Each zone that a placed area makes with the baked zone under it, and how many pieces have that pair.
    pub overlays: BTreeMap<[u32; 2], u32>,
    /// The regions of each block that has any, and those that are in none.
    block_regions: BTreeMap<Block, Vec<u32>>,
    unused_regions: Vec<u32>,
}

/// Where the whole polygons come from.
#[derive(Clone)]
pub enum Source {
    /// They have the same indexes in this mesh. Its landmarks and its index describe the ground with no edits.
    Whole(Arc<BakedMesh>),
    Chunks {
        directory: Arc<Directory>,
        /// For each chunk, its place in [`EditedMesh::sheets`], or [`NONE`] if it is not loaded.
        places: Vec<u32>,
        /// For each edge, the exit that it lies on, or [`NONE`].
        edge_exits: Vec<u32>,
    },
}

/// A world at one moment. A baked mesh has the default.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stamp {
    /// Unique in the process.
    pub world: u64,
    /// Rises with each change, from 0. No other world has the same, but for 0.
    pub version: u64,
}

/// Where a polygon came from, and what has become of it.
#[derive(Clone, Copy, Default)]
pub struct Lineage {
    /// The world's versions at which it was made, and at which its portals or links last changed.
    pub born: u64,
    pub changed: u64,
    /// [`NONE`] for added ground.
    pub chunk: u32,
    /// Itself, or the polygon that it is a piece of.
    pub whole: u32,
    /// That polygon's place in its sheet.
    pub place: u32,
    /// The root of its cells or, for a piece, its leaf; or [`NONE`].
    pub cell: u32,
    pub is_live: bool,
}

impl Lineage {
    pub fn of_whole(polygon: u32, chunk: u32, place: u32) -> Self {
        Self { born: 0, changed: 0, chunk, whole: polygon, place, cell: NONE, is_live: true }
    }
}

/// Whole polygons that were loaded together.
#[derive(Clone)]
pub struct Sheet {
    pub tree: PolygonTree,
    pub chunk: u32,
    /// How many of them are not live.
    pub carved: usize,
}

impl EditedMesh {
    /// A copy of a baked mesh's polygons.
    pub fn of_whole(baked: Arc<BakedMesh>, stamp: Stamp) -> Self {
        let (mesh, count) = (Mesh { regions: Vec::new(), ..Mesh::clone(&baked) }, baked.polygon_count() as u32);
        let sheets = vec![Sheet { tree: baked.tree.clone(), chunk: 0, carved: 0 }];
        let lineages = (0..count).map(|polygon| Lineage::of_whole(polygon, 0, polygon)).collect();
        let mut edited = Self { lineages, sheets, ..Self::new(mesh, Source::Whole(baked), stamp) };
        edited.group_blocks(&Vec::from_iter((0..count).step_by(BLOCK as usize).map(|first| edited.block_of(first))));
        edited
    }

    /// With no chunk loaded.
    pub fn of_chunks(directory: Arc<Directory>, stamp: Stamp) -> Self {
        let mesh = Mesh::new(Arc::clone(&directory.legend), &Baked::default());
        let places = vec![NONE; directory.atlas.chunks.len()];
        Self::new(mesh, Source::Chunks { directory, places, edge_exits: Vec::new() }, stamp)
    }

    fn new(mesh: Mesh, source: Source, stamp: Stamp) -> Self {
        let (lineages, sheets, decks, cells, parts, poses, overlays, block_regions, unused_regions) =
            Default::default();
        Self {
            mesh,
            source,
            stamp,
            lineages,
            sheets,
            decks,
            cells,
            parts,
            poses,
            overlays,
            block_regions,
            unused_regions,
        }
    }

    /// The loaded chunks as one baked mesh. None may ever have been carved or unloaded.
    pub fn into_baked(mut self) -> BakedMesh {
        // Its ids are the same on every load, and so must never be taken for a world's.
        let mut legend = Legend::clone(&self.legend);
        (legend.tag, legend.file_tag) = (!legend.tag, !legend.tag);
        self.mesh.legend = Arc::new(legend);
        BakedMesh::from_mesh(self.mesh, self.sheets.len())
    }

    pub fn base(&self) -> Option<&BakedMesh> {
        if let Source::Whole(baked) = &self.source { Some(baked) } else { None }
    }

    pub fn directory(&self) -> Option<&Arc<Directory>> {
        if let Source::Chunks { directory, .. } = &self.source { Some(directory) } else { None }
    }

    /// Whether its polygons differ from the baked ones, so that polygons of one island may not be joined.
    #[inline]
    pub fn is_cut(&self) -> bool {
        matches!(self.source, Source::Chunks { .. }) || self.sheets[0].carved > 0 || !self.decks.is_empty()
    }

    /// Whether it has ways that the baked mesh lacks, so that a way may be shorter than it was there.
    #[inline]
    pub fn has_new_ways(&self) -> bool {
        !self.decks.is_empty() || !self.placed_links.is_empty()
    }

    #[inline]
    pub fn lineage(&self, polygon: u32) -> &Lineage {
        &self.lineages[polygon as usize]
    }

    /// The live polygons that stand for a whole one: itself, or its pieces.
    pub fn pieces(&self, whole: u32) -> impl Iterator<Item = u32> + Clone {
        self.pieces_in(whole, Bounds::ALL)
    }

    /// Those of them that may meet a window.
    #[inline]
    pub fn pieces_in(&self, whole: u32, window: Bounds) -> impl Iterator<Item = u32> + Clone {
        let leaves = self.cells.leaves(self.lineage(whole).cell, window);
        let pieces = leaves.flat_map(|leaf| self.cells[leaf].pieces.iter().copied());
        self.lineage(whole).is_live.then_some(whole).into_iter().chain(pieces)
    }

    /// Where a chunk's sheet is in `sheets`, if it is loaded.
    #[inline]
    pub fn place_of(&self, chunk: u32) -> Option<usize> {
        match &self.source {
            Source::Whole(_) => (chunk != NONE).then_some(0),
            Source::Chunks { places, .. } => places.get(chunk as usize).filter(|&&p| p != NONE).map(|&p| p as usize),
        }
    }

    #[inline]
    pub fn sheet_of(&self, chunk: u32) -> Option<&Sheet> {
        self.place_of(chunk).map(|place| &self.sheets[place])
    }

    pub fn add_sheet(&mut self, sheet: Sheet) {
        let place = self.sheets.partition_point(|own| own.chunk < sheet.chunk);
        self.sheets.insert(place, sheet);
        self.number_sheets(place);
    }

    /// Returns its polygons, which the caller must then take out of use.
    pub fn remove_sheet(&mut self, chunk: u32) -> Range<u32> {
        let Source::Chunks { places, .. } = &mut self.source else { return 0..0 };
        let place = std::mem::replace(&mut places[chunk as usize], NONE) as usize;
        let polygons = self.sheets.remove(place).tree.polygons;
        self.number_sheets(place);
        polygons
    }

    fn number_sheets(&mut self, first: usize) {
        if let Source::Chunks { places, .. } = &mut self.source {
            (first as u32..).zip(&self.sheets[first..]).for_each(|(place, own)| places[own.chunk as usize] = place);
        }
    }

    /// The exit that an edge lies on, or [`NONE`].
    #[inline]
    pub fn exit_on(&self, edge: u32) -> u32 {
        match &self.source {
            Source::Whole(_) => NONE,
            Source::Chunks { edge_exits, .. } => edge_exits.get(edge as usize).copied().unwrap_or(NONE),
        }
    }

    pub fn set_exit_on(&mut self, edge: u32, exit: u32) {
        if let Source::Chunks { edge_exits, .. } = &mut self.source {
            edge_exits.resize(self.mesh.edges.len(), NONE);
            edge_exits[edge as usize] = exit;
        }
    }

    /// The edge of a whole polygon that an exit on a seam is, if its chunk is loaded.
    pub fn edge_of_exit(&self, directory: &Directory, exit: u32) -> Option<u32> {
        let sheet = self.sheet_of(directory.owners[exit as usize])?;
        Some(self.polygon(sheet.tree.polygons.start).edges[0] + directory.exit(exit).edge)
    }

    /// Moves a link's end into a polygon's list, or with [`NONE`] into none. A list's order depends on no slot.
    pub fn lay_link_end(&mut self, end: u32, polygon: u32) {
        let left = self.link_end(end).polygon;
        for own in [left, polygon].into_iter().filter(|&own| own != NONE) {
            let mut ends = Vec::from_iter(self.link_ends_of(own).filter(|&other| other != end));
            ends.extend((own == polygon).then_some(end));
            ends.sort_unstable_by_key(|&end| (self.placed_link(end / 2).map_or(0, |link| link.key), end));
            self.mesh.details[own as usize].first_link_end = NONE;
            let is_live = self.lineage(own).is_live;
            ends.into_iter().rev().for_each(|end| self.mesh.list_link_end(end, own, is_live));
        }
        if polygon == NONE {
            self.mesh.list_link_end(end, NONE, false);
        }
    }

    /// Calls `visit` with the live polygons whose boxes may hold `point`, until it returns true.
    #[inline]
    pub(crate) fn any_holding(&self, point: Vec2, mut visit: impl FnMut(u32) -> bool) {
        let (window, mut is_done) = (Bounds::at(point), false);
        for sheet in &self.sheets {
            if !is_done {
                sheet.tree.any_holding(point, |whole| {
                    let is_whole = sheet.carved == 0 || self.lineage(whole).is_live;
                    is_done = if is_whole { visit(whole) } else { self.pieces_in(whole, window).any(&mut visit) };
                    is_done
                });
            }
        }
        _ = is_done || self.decks.values().any(|&deck| self.pieces_in(deck, window).any(&mut visit));
    }

    /// As [`PolygonTree::near`], for the live polygons.
    pub(crate) fn near(&self, point: Vec2, reach: &mut f64, mut visit: impl FnMut(u32, &mut f64)) {
        let mut visit_whole = |whole: u32, reach: &mut f64| match self.lineage(whole).cell {
            NONE => visit(whole, reach),
            root => self.near_in_cell(root, point, reach, &mut visit),
        };
        // The sheets that hold the point come first, and as a rule bring the reach down before the rest are tried.
        for holding in [true, false] {
            for sheet in self.sheets.iter().filter(|sheet| (sheet.tree.bounds.distance(point) == 0.0) == holding) {
                sheet.tree.near(point, reach, &mut visit_whole);
            }
        }
        self.decks.values().for_each(|&deck| visit_whole(deck, reach));
    }

    fn near_in_cell(&self, cell: u32, point: Vec2, reach: &mut f64, visit: &mut impl FnMut(u32, &mut f64)) {
        let (own, distance) = (&self.cells[cell], |cell: u32| self.cells[cell].bounds.distance(point));
        if distance(cell) <= *reach {
            own.pieces.iter().for_each(|&piece| visit(piece, reach));
            if let [low, high] = own.children
                && low != NONE
            {
                let order = if distance(high) < distance(low) { [high, low] } else { [low, high] };
                order.into_iter().for_each(|child| self.near_in_cell(child, point, reach, visit));
            }
        }
    }

    #[inline]
    pub fn block_of(&self, polygon: u32) -> Block {
        block_of(&self.lineages, &self.cells, polygon)
    }

    /// Every region that is in use, in an order that depends on no slot.
    pub fn ordered_regions(&self) -> impl Iterator<Item = u32> + Clone {
        self.block_regions.values().flatten().copied()
    }

    /// Finds the regions of some blocks anew. The blocks must all differ.
    pub fn group_blocks(&mut self, blocks: &[Block]) {
        let mut polygons = Vec::new();
        for &block in blocks {
            for region in self.block_regions.remove(&block).unwrap_or_default() {
                self.mesh.dissolve(region);
                self.unused_regions.push(region);
            }
            match (block.cell, self.sheet_of(block.sheet)) {
                (Some((_, cell)), _) => {
                    polygons.extend(self.cells[cell].pieces.iter().filter(|&&piece| self.block_of(piece) == block));
                }
                (None, Some(sheet)) => {
                    let wholes = sheet.tree.polygons.clone().skip((BLOCK * block.place as u32) as usize);
                    for whole in wholes.take(BLOCK as usize) {
                        match self.lineage(whole).cell {
                            NONE => polygons.push(whole),
                            root if self.cells[root].block == block => polygons.extend(&self.cells[root].pieces),
                            _ => {}
                        }
                    }
                }
                (None, None) => {}
            }
        }
        let block = |polygon: u32| block_of(&self.lineages, &self.cells, polygon);
        for region in self.mesh.group(&polygons, &mut self.unused_regions, |[a, b]| block(a) == block(b)) {
            self.block_regions.entry(block(self.mesh.regions[region as usize].polygons[0].0)).or_default().push(region);
        }
    }
}

#[inline]
fn block_of(lineages: &[Lineage], cells: &Cells, polygon: u32) -> Block {
    match lineages[polygon as usize] {
        Lineage { whole, chunk, place, .. } if whole == polygon => {
            Block { sheet: chunk, place: (place / BLOCK).into(), cell: None }
        }
        Lineage { cell, .. } => cells[cell].block,
    }
}

impl Deref for EditedMesh {
    type Target = Mesh;

    #[inline]
    fn deref(&self) -> &Mesh {
        &self.mesh
    }
}

impl DerefMut for EditedMesh {
    #[inline]
    fn deref_mut(&mut self) -> &mut Mesh {
        &mut self.mesh
    }
}

impl std::fmt::Debug for EditedMesh {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("EditedMesh").field("stamp", &self.stamp).finish_non_exhaustive()
    }
}
