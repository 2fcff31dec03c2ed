//! Finds the twins of the edges of new pieces.

use navbake_kernel::lattice::Vertex;
use navbake_kernel::{Bounds, Vec2};
use navbake_mesh::{EditedMesh, NONE};

use crate::decks::Storey;
use crate::dividing::Cut;
use crate::editor::Editor;
use crate::rims::ends;

/// The most polygons in a row that rounding may have squeezed flat. Those of a damaged file could lead round in a ring.
const MOST_FOLDS: usize = 64;

/// Joins the pieces of one leaf to each other.
pub(crate) fn within_leaf(mesh: &EditedMesh, editor: &mut Editor, leaf: u32) {
    let edges = mesh.cells[leaf].pieces.iter().flat_map(|&piece| mesh.edges_of(piece));
    let keyed = edges.filter(|&edge| editor.joints[edge as usize].along == NONE).map(|edge| {
        let [a, b] = ends(mesh, edge);
        ([a.min(b), a.max(b)], edge)
    });
    let mut inner: Vec<([Vertex; 2], u32)> = keyed.collect();
    inner.sort_unstable();
    for pair in inner.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
        editor.join(mesh, [pair[0].1, pair[1].1]);
    }
}

/// Joins each wall of a live polygon to whatever runs back along it in another leaf, another polygon or a deck.
pub(crate) fn outward(mesh: &EditedMesh, editor: &mut Editor, cuts: &[Cut], polygon: u32) {
    for edge in mesh.edges_of(polygon) {
        if editor.joints[edge as usize].twin == NONE
            && let Some(twin) = find_twin(mesh, editor, cuts, edge)
        {
            editor.join(mesh, [edge, twin]);
        }
    }
}

fn find_twin(mesh: &EditedMesh, editor: &Editor, cuts: &[Cut], edge: u32) -> Option<u32> {
    let ([a, b], own) = (ends(mesh, edge), mesh.lineage(mesh.edge(edge).polygon));
    let (window, mut along) = (Bounds::around(&[a], 0), editor.joints[edge as usize].along);
    let find = |whole: u32, along: u32| {
        mesh.pieces_in(whole, window).flat_map(|piece| mesh.edges_of(piece)).find(|&other| {
            let joint = editor.joints[other as usize];
            mesh.edge(other).at == b && joint.along == along && joint.twin == NONE && ends(mesh, other) == [b, a]
        })
    };
    if along == NONE {
        let Bounds { low, high } = mesh.cells[own.cell].bounds;
        let is_on_side = (0..2).any(|axis| a[axis] == b[axis] && (a[axis] == low[axis] || a[axis] == high[axis]));
        return is_on_side.then(|| find(own.whole, NONE)).flatten();
    }
    let is_added = own.chunk == NONE;
    let mut facing = if is_added { along } else { editor.joints[along as usize].whole_twin };
    for _ in 0..MOST_FOLDS {
        if facing == NONE {
            let added = mesh.decks.values().filter(|_| !is_added).filter_map(|&deck| find(deck, along));
            return { added }.find(|&twin| is_within_step(mesh, edge, twin));
        }
        let beyond = mesh.edge(facing).polygon;
        if let Some(twin) = find(beyond, facing) {
            return (!is_added || is_within_step(mesh, twin, edge)).then_some(twin);
        }
        let mut folds =
            mesh.cells.leaves(mesh.lineage(beyond).cell, window).flat_map(|leaf| &cuts[leaf as usize].folds);
        along = folds.find(|fold| fold.edges[0] == facing && fold.ends == [b, a])?.edges[1];
        facing = editor.joints[along as usize].whole_twin;
    }
    None
}

/// Whether an agent can step between an edge of the baked ground and its twin on a deck.
fn is_within_step(mesh: &EditedMesh, baked: u32, added: u32) -> bool {
    let (a, b) = mesh.segment(baked);
    let z = mesh.position_in(mesh.edge(baked).polygon, Vec2::between(a, b, 0.5)).z;
    let parts = &mesh.cells[mesh.lineage(mesh.edge(added).polygon).cell].parts;
    let storey = parts.iter().find_map(|&slot| Storey::of(mesh, mesh.parts.get(slot)?));
    storey.is_some_and(|storey| storey.reaches([z; 2]))
}
