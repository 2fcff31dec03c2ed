//! Keeps each polygon's tree of [cells](navbake_mesh::Cells) in step with the parts on it, and notes the leaves that
//! have to be cut again.

use navbake_kernel::Bounds;
use navbake_kernel::lattice::{Vertex, difference};
use navbake_mesh::{Block, Cell, EditedMesh, NONE, Part};

use crate::cutting::Fold;
use crate::editor::Editor;
use crate::ranges::grow;
use crate::rims::{Bend, Rims};

/// A cell is halved if more parts than this are near it and no larger than it.
const CROWDED: u32 = 4;

/// A cell with no side longer than this many lattice units is never halved.
const SMALLEST: i64 = 256;

/// What is kept of a leaf's last cut.
#[derive(Clone, Default)]
pub(crate) struct Cut {
    pub(crate) bends: Vec<Bend>,
    pub(crate) folds: Vec<Fold>,
}

#[derive(Default)]
pub(crate) struct Divider {
    /// For each cell.
    pub(crate) cuts: Vec<Cut>,
    pub(crate) rims: Rims,
    /// The leaves to cut again, with repeats, and with cells that are leaves no more.
    pub(crate) stale: Vec<u32>,
    /// The link ends whose pieces are gone, each with its whole polygon.
    pub(crate) loose_ends: Vec<(u32, u32)>,
}

impl Divider {
    /// The root of a baked polygon's cells. If it has none yet, it is taken out of use and gets one.
    pub(crate) fn open(&mut self, mesh: &mut EditedMesh, editor: &mut Editor, whole: u32) -> u32 {
        if mesh.lineage(whole).cell == NONE {
            let (bounds, block) = (mesh.bounds(whole).grown(2 * Part::NEAR), mesh.block_of(whole));
            editor.hide(mesh, whole);
            self.plant(mesh, whole, bounds, |_| block);
            mesh.place_of(block.sheet).into_iter().for_each(|sheet| mesh.sheets[sheet].carved += 1);
        }
        mesh.lineage(whole).cell
    }

    /// Gives a polygon its root. `block` is told the root's slot.
    pub(crate) fn plant(&mut self, mesh: &mut EditedMesh, whole: u32, bounds: Bounds, block: impl Fn(u32) -> Block) {
        mesh.lineages[whole as usize].cell = self.new_leaf(mesh, whole, NONE, bounds, block);
    }

    /// Takes away a root that is a leaf.
    pub(crate) fn uproot(&mut self, mesh: &mut EditedMesh, editor: &mut Editor, root: u32) {
        self.retire(mesh, editor, root);
        let whole = mesh.cells[root].whole;
        mesh.lineages[whole as usize].cell = NONE;
        mesh.cells.remove(root);
    }

    /// Puts the part in a slot into a cell and those under it, as far as it is near them.
    pub(crate) fn insert(&mut self, mesh: &mut EditedMesh, editor: &mut Editor, cell: u32, slot: u32, part: &Part) {
        let Some(crowds) = weigh(&mesh.cells[cell], part) else { return };
        mesh.cells[cell].crowding += crowds;
        if mesh.cells.is_leaf(cell) {
            mesh.cells[cell].parts.push(slot);
            self.stale.push(cell);
            if is_crowded(&mesh.cells[cell]) {
                self.split(mesh, editor, cell);
            }
        } else {
            mesh.cells[cell].children.into_iter().for_each(|child| self.insert(mesh, editor, child, slot, part));
        }
    }

    /// The reverse of [`insert`](Self::insert).
    pub(crate) fn remove(&mut self, mesh: &mut EditedMesh, editor: &mut Editor, cell: u32, slot: u32, part: &Part) {
        let Some(crowds) = weigh(&mesh.cells[cell], part) else { return };
        mesh.cells[cell].crowding -= crowds;
        if mesh.cells.is_leaf(cell) {
            mesh.cells[cell].parts.retain(|&own| own != slot);
            self.stale.push(cell);
        } else {
            mesh.cells[cell].children.into_iter().for_each(|child| self.remove(mesh, editor, child, slot, part));
            if !is_crowded(&mesh.cells[cell]) {
                self.merge(mesh, editor, cell);
            }
        }
    }

    /// Notes that the leaves of a polygon which hold a point have to be cut again.
    pub(crate) fn disturb(&mut self, mesh: &EditedMesh, whole: u32, point: Vertex) {
        self.stale.extend(mesh.cells.leaves(mesh.lineage(whole).cell, Bounds::around(&[point], 0)));
    }

    /// Discards a leaf's pieces.
    pub(crate) fn clear(&mut self, mesh: &mut EditedMesh, editor: &mut Editor, leaf: u32) {
        let whole = mesh.cells[leaf].whole;
        while let Some(piece) = mesh.cells[leaf].pieces.pop() {
            while let Some(end) = { mesh.link_ends_of(piece).next() } {
                mesh.lay_link_end(end, NONE);
                self.loose_ends.push((end, whole));
            }
            let pair = [piece, whole].map(|polygon| mesh.polygon(polygon).zone);
            if let Some(count) = mesh.overlays.remove(&pair).filter(|&count| count > 1) {
                mesh.overlays.insert(pair, count - 1);
            }
            editor.hide(mesh, piece);
            editor.discard(mesh, piece);
        }
    }

    fn retire(&mut self, mesh: &mut EditedMesh, editor: &mut Editor, leaf: u32) {
        self.clear(mesh, editor, leaf);
        self.rims.withdraw(&std::mem::take(&mut self.cuts[leaf as usize]).bends);
    }

    fn new_leaf(
        &mut self,
        mesh: &mut EditedMesh,
        whole: u32,
        parent: u32,
        bounds: Bounds,
        block: impl Fn(u32) -> Block,
    ) -> u32 {
        let (children, parts, pieces) = ([NONE; 2], Vec::new(), Vec::new());
        let leaf = mesh.cells.insert(|slot| Cell {
            bounds,
            whole,
            parent,
            children,
            crowding: 0,
            parts,
            pieces,
            block: block(slot),
        });
        grow(&mut self.cuts, leaf + 1, Cut::default());
        self.stale.push(leaf);
        leaf
    }

    fn split(&mut self, mesh: &mut EditedMesh, editor: &mut Editor, cell: u32) {
        self.retire(mesh, editor, cell);
        let Cell { bounds, whole, block, .. } = mesh.cells[cell];
        let place = if block.cell.is_some() { block.place } else { mesh.lineage(whole).place.into() };
        let children = halves(bounds).map(|half| {
            self.new_leaf(mesh, whole, cell, half, |slot| Block { place, cell: Some((half.low, slot)), ..block })
        });
        mesh.cells[cell].children = children;
        for slot in std::mem::take(&mut mesh.cells[cell].parts) {
            let Some(part) = mesh.parts.get(slot).cloned() else { continue };
            children.into_iter().for_each(|child| self.insert(mesh, editor, child, slot, &part));
        }
        self.disturb_beside(mesh, cell);
    }

    /// Makes a leaf of a cell.
    fn merge(&mut self, mesh: &mut EditedMesh, editor: &mut Editor, cell: u32) {
        let mut parts = Vec::new();
        for child in mesh.cells[cell].children {
            if !mesh.cells.is_leaf(child) {
                self.merge(mesh, editor, child);
            }
            self.retire(mesh, editor, child);
            parts.append(&mut mesh.cells[child].parts);
        }
        std::mem::replace(&mut mesh.cells[cell].children, [NONE; 2]).into_iter().for_each(|own| mesh.cells.remove(own));
        parts.sort_unstable();
        parts.dedup();
        mesh.cells[cell].parts = parts;
        self.disturb_beside(mesh, cell);
    }

    /// The line that halves a cell ends on the sides of its neighbours, which get a corner there or lose it.
    fn disturb_beside(&mut self, mesh: &EditedMesh, cell: u32) {
        let [low, high] = halves(mesh.cells[cell].bounds);
        [low.high, high.low].into_iter().for_each(|end| self.disturb(mesh, mesh.cells[cell].whole, end));
    }
}

/// What a part adds to a cell's crowding, or `None` if it is not near the cell.
fn weigh(cell: &Cell, part: &Part) -> Option<u32> {
    // A part that is near a cell is near one of its halves, so that a merge gets it back.
    let is_near = cell.parent == NONE || part.nears(&cell.bounds.corners());
    is_near.then(|| u32::from(longer_side(part.bounds) <= longer_side(cell.bounds)))
}

fn is_crowded(cell: &Cell) -> bool {
    cell.crowding > CROWDED && longer_side(cell.bounds) > SMALLEST
}

fn longer_side(bounds: Bounds) -> i64 {
    let [width, depth] = difference(bounds.high, bounds.low);
    width.max(depth)
}

/// Not quite at the middle, where a level's own lines often lie.
fn halves(bounds: Bounds) -> [Bounds; 2] {
    let size = difference(bounds.high, bounds.low);
    let (axis, mut halves) = (usize::from(size[1] > size[0]), [bounds; 2]);
    let line = bounds.low[axis] + (size[axis] * 127 / 257) as i32;
    (halves[0].high[axis], halves[1].low[axis]) = (line, line);
    halves
}
