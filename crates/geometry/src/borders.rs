//! The borders between kinds of ground, and the triangles within them, which depend on nothing but those borders.

use std::collections::BTreeSet;

use navbake_kernel::lattice::{Vertex, turn};

use crate::delaunay;
use crate::kinds::OUTSIDE;
use crate::triangles::TriangleMesh;

/// An edge with the kinds to its left and right. Only the right can be [`OUTSIDE`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Border {
    pub(crate) ends: [Vertex; 2],
    pub(crate) left: u32,
    pub(crate) right: u32,
}

/// The constrained Delaunay triangulation of the borders. `None` if two cross, or the triangles do not fill them.
/// A vertex in the middle of a straight border is left out, unless it is `pinned`.
pub(crate) fn triangulate(borders: Vec<Border>, pinned: &BTreeSet<Vertex>) -> Option<TriangleMesh> {
    let borders = straighten(borders, pinned);
    let edges: Vec<[Vertex; 2]> = borders.iter().map(|border| border.ends).collect();
    let kind = |_, edge: usize, leftward| if leftward { borders[edge].left } else { borders[edge].right };
    let mut mesh = delaunay::triangulate(&edges, OUTSIDE, kind)?;
    mesh.break_ties();
    let sign = |border: &Border| i128::from(border.left != OUTSIDE) - i128::from(border.right != OUTSIDE);
    let enclosed: i128 = borders.iter().map(|b| sign(b) * i128::from(turn([0, 0], b.ends[0], b.ends[1]))).sum();
    let ground = (0..mesh.triangles.len()).filter(|&triangle| mesh.labels[triangle] != OUTSIDE);
    if ground.map(|triangle| i128::from(mesh.twice_area(triangle))).sum::<i128>() != enclosed {
        return None;
    }
    Some(mesh)
}

/// Joins borders that go straight on through a vertex that nothing else touches.
fn straighten(mut borders: Vec<Border>, pinned: &BTreeSet<Vertex>) -> Vec<Border> {
    for border in borders.iter_mut().filter(|border| border.ends[0] > border.ends[1]) {
        *border = Border { ends: [border.ends[1], border.ends[0]], left: border.right, right: border.left };
    }
    let mut ends: Vec<(Vertex, usize)> = borders.iter().flat_map(|border| border.ends).zip(0..).collect();
    ends.sort_unstable();
    let mut absorbed = vec![false; borders.len()];
    // In ascending order, the border that leaves a vertex has not been touched yet, and takes over the arriving one.
    for meeting in ends.chunk_by(|a, b| a.0 == b.0) {
        if let &[(vertex, one), (_, other)] = meeting
            && one % 2 != other % 2
            && !pinned.contains(&vertex)
        {
            let (arriving, leaving) = if one % 2 == 1 { (one / 2, other / 2) } else { (other / 2, one / 2) };
            if turn(borders[arriving].ends[0], vertex, borders[leaving].ends[1]) == 0 {
                borders[leaving].ends[0] = borders[arriving].ends[0];
                absorbed[arriving] = true;
            }
        }
    }
    borders.into_iter().zip(absorbed).filter(|entry| !entry.1).map(|entry| entry.0).collect()
}
