//! A world's mesh, which is edited in place.
//!
//! A polygon as it was baked is *whole*. While obstacles touch it, it is not *live*, and its *pieces* stand in for it.
//! The whole polygons come in *sheets*: one for a baked mesh, or one for each loaded chunk.

use std::ops::{Deref, DerefMut, Range};
use std::sync::Arc;

use navbake_format::{Baked, NONE};
use navbake_kernel::Vec2;

use crate::baked::BakedMesh;
use crate::directory::Directory;
use crate::legend::Legend;
use crate::mesh::Mesh;
use crate::tree::PolygonTree;

/// The whole polygons in a block. They follow a Hilbert curve, and so lie together. A region keeps within one block, so
/// that a change has only its own blocks to group again.
const BLOCK: u32 = 64;

#[derive(Clone)]
pub struct EditedMesh {
    mesh: Mesh,
    pub source: Source,
    pub stamp: Stamp,
    /// For each polygon.
    pub lineages: Vec<Lineage>,
    pub sheets: Vec<Sheet>,
    /// The regions of each block, and those that are in none.
    block_regions: Vec<Vec<u32>>,
    unused_regions: Vec<u32>,
}

/// Where the whole polygons come from.
#[derive(Clone)]
pub enum Source {
    /// They have the same indexes in this mesh. Its landmarks and its index describe the ground with no obstacles.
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
    /// The world's versions at which it was made, and at which its portals were last numbered.
    pub born: u64,
    pub changed: u64,
    pub chunk: u32,
    /// Itself, or the polygon that it is a piece of.
    pub whole: u32,
    /// The first of its pieces or, for a piece, the next of the same whole; or [`NONE`].
    pub next_piece: u32,
    pub is_live: bool,
}

impl Lineage {
    pub fn of_whole(polygon: u32, chunk: u32) -> Self {
        Self { born: 0, changed: 0, chunk, whole: polygon, next_piece: NONE, is_live: true }
    }
}

/// Whole polygons that were loaded together.
#[derive(Clone)]
pub struct Sheet {
    pub tree: PolygonTree,
    pub chunk: u32,
    /// How many of them obstacles touch.
    pub carved: usize,
}

impl EditedMesh {
    /// A copy of a baked mesh's polygons.
    pub fn of_whole(baked: Arc<BakedMesh>, stamp: Stamp) -> Self {
        let (mesh, count) = (Mesh { regions: Vec::new(), ..Mesh::clone(&baked) }, baked.polygon_count() as u32);
        let sheets = vec![Sheet { tree: baked.tree.clone(), chunk: 0, carved: 0 }];
        let lineages = (0..count).map(|polygon| Lineage::of_whole(polygon, 0)).collect();
        let mut edited = Self { lineages, sheets, ..Self::new(mesh, Source::Whole(baked), stamp) };
        edited.group_blocks(&Vec::from_iter(0..count.div_ceil(BLOCK)));
        edited
    }

    /// With no chunk loaded.
    pub fn of_chunks(directory: Arc<Directory>, stamp: Stamp) -> Self {
        let mesh = Mesh::new(Arc::clone(&directory.legend), &Baked::default());
        let places = vec![NONE; directory.atlas.chunks.len()];
        Self::new(mesh, Source::Chunks { directory, places, edge_exits: Vec::new() }, stamp)
    }

    fn new(mesh: Mesh, source: Source, stamp: Stamp) -> Self {
        let (lineages, sheets, block_regions, unused_regions) = Default::default();
        Self { mesh, source, stamp, lineages, sheets, block_regions, unused_regions }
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

    /// Whether ground is missing, so that polygons of one island may not be joined.
    #[inline]
    pub fn is_cut(&self) -> bool {
        matches!(self.source, Source::Chunks { .. }) || self.sheets[0].carved > 0
    }

    #[inline]
    pub fn lineage(&self, polygon: u32) -> &Lineage {
        &self.lineages[polygon as usize]
    }

    /// The live polygons that stand for a whole one: itself, or its pieces.
    pub fn pieces(&self, whole: u32) -> impl Iterator<Item = u32> + Clone {
        let next = |&polygon: &u32| Some(self.lineage(polygon).next_piece).filter(|&next| next != NONE);
        std::iter::successors(Some(whole), next).skip(usize::from(!self.lineage(whole).is_live))
    }

    /// Where a chunk's sheet is in `sheets`, if it is loaded.
    #[inline]
    pub fn place_of(&self, chunk: u32) -> Option<usize> {
        match &self.source {
            Source::Whole(_) => Some(0),
            Source::Chunks { places, .. } => Some(places[chunk as usize]).filter(|&p| p != NONE).map(|p| p as usize),
        }
    }

    #[inline]
    pub fn sheet_of(&self, chunk: u32) -> Option<&Sheet> {
        self.place_of(chunk).map(|place| &self.sheets[place])
    }

    pub fn add_sheet(&mut self, sheet: Sheet) {
        if let Source::Chunks { places, .. } = &mut self.source {
            places[sheet.chunk as usize] = self.sheets.len() as u32;
            self.sheets.push(sheet);
        }
    }

    /// Returns its polygons, which the caller must then take out of use.
    pub fn remove_sheet(&mut self, chunk: u32) -> Range<u32> {
        let Source::Chunks { places, .. } = &mut self.source else { return 0..0 };
        let place = std::mem::replace(&mut places[chunk as usize], NONE);
        let polygons = self.sheets.swap_remove(place as usize).tree.polygons;
        if let Some(moved) = self.sheets.get(place as usize) {
            places[moved.chunk as usize] = place;
        }
        polygons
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

    /// Puts a link's end in a polygon's list, or with [`NONE`] in none.
    pub fn lay_link_end(&mut self, end: u32, polygon: u32) {
        let is_live = self.lineages.get(polygon as usize).is_some_and(|lineage| lineage.is_live);
        self.mesh.list_link_end(end, polygon, is_live);
    }

    /// Calls `visit` with the live polygons whose boxes may hold `point`, until it returns true.
    #[inline]
    pub(crate) fn any_holding(&self, point: Vec2, mut visit: impl FnMut(u32) -> bool) {
        let mut is_done = false;
        for sheet in &self.sheets {
            if !is_done {
                sheet.tree.any_holding(point, |whole| {
                    is_done = if sheet.carved == 0 { visit(whole) } else { self.pieces(whole).any(&mut visit) };
                    is_done
                });
            }
        }
    }

    /// As [`PolygonTree::near`], for the live polygons.
    pub(crate) fn near(&self, point: Vec2, reach: &mut f64, mut visit: impl FnMut(u32, &mut f64)) {
        // The sheets that hold the point come first, and as a rule bring the reach down before the rest are tried.
        for holding in [true, false] {
            for sheet in self.sheets.iter().filter(|sheet| (sheet.tree.bounds.distance(point) == 0.0) == holding) {
                sheet.tree.near(point, reach, |whole, reach| self.pieces(whole).for_each(|piece| visit(piece, reach)));
            }
        }
    }

    pub fn block_of(&self, polygon: u32) -> u32 {
        self.lineage(polygon).whole / BLOCK
    }

    /// Finds the regions of some blocks anew. The blocks must all differ.
    pub fn group_blocks(&mut self, blocks: &[u32]) {
        let (count, mut polygons) = (self.polygon_count() as u32, Vec::new());
        self.block_regions.resize_with(count.div_ceil(BLOCK) as usize, Vec::new);
        for &block in blocks {
            for region in self.block_regions[block as usize].drain(..) {
                self.mesh.dissolve(region);
                self.unused_regions.push(region);
            }
            let slots = BLOCK * block..count.min(BLOCK * (block + 1));
            let wholes = slots.filter(|&slot| self.lineage(slot).whole == slot);
            polygons.extend(wholes.flat_map(|whole| self.pieces(whole)));
        }
        let block = |polygon: u32| self.lineages[polygon as usize].whole / BLOCK;
        for region in self.mesh.group(&polygons, &mut self.unused_regions, |[a, b]| block(a) == block(b)) {
            self.block_regions[block(self.mesh.regions[region as usize].polygons[0].0) as usize].push(region);
        }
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
