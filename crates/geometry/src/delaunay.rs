//! Constrained Delaunay triangulation through spade, with a label flooded into each triangle.

use navbake_kernel::lattice::Vertex;
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation};

use crate::triangles::{NO_TWIN, TriangleMesh};

/// Triangulates `edges`, which must be distinct and meet only at their ends; `None` if they do not.
///
/// Labels spread from `outside`. `beyond(label, edge, leftward)` gives the label on the far side of an edge, for
/// crossing it from the side that has `label`.
pub(crate) fn triangulate(
    edges: &[[Vertex; 2]],
    outside: u32,
    mut beyond: impl FnMut(u32, usize, bool) -> u32,
) -> Option<TriangleMesh> {
    let mut ends: Vec<(Vertex, usize)> = edges.iter().flatten().copied().zip(0..).collect();
    ends.sort_unstable();
    let (mut vertices, mut constraints) = (Vec::new(), vec![[0; 2]; edges.len()]);
    for (vertex, end) in ends {
        if vertices.last() != Some(&vertex) {
            vertices.push(vertex);
        }
        constraints[end / 2][end % 2] = vertices.len() - 1;
    }
    let points = vertices.iter().map(|&[x, y]| Point2::new(f64::from(x), f64::from(y))).collect();
    let mut crossed = false;
    let cdt = ConstrainedDelaunayTriangulation::<Point2<f64>>::try_bulk_load_cdt(points, constraints.clone(), |_| {
        crossed = true;
    })
    .ok()?;
    if crossed || cdt.num_constraints() != edges.len() {
        return None;
    }

    let mut side_of = vec![NO_TWIN; cdt.num_directed_edges()];
    let mut triangles = Vec::with_capacity(cdt.num_inner_faces());
    for face in cdt.inner_faces() {
        for (k, edge) in face.adjacent_edges().into_iter().enumerate() {
            side_of[edge.index()] = (3 * triangles.len() + k) as u32;
        }
        triangles.push(face.adjacent_edges().map(|edge| edge.from().index() as u32));
    }
    let spade_sides = || cdt.inner_faces().flat_map(|face| face.adjacent_edges());
    let twins: Vec<u32> = spade_sides().map(|edge| side_of[edge.rev().index()]).collect();
    let is_constraint: Vec<bool> = spade_sides().map(|edge| edge.is_constraint_edge()).collect();

    let mut by_ends: Vec<([usize; 2], usize)> =
        constraints.iter().map(|&[a, b]| [a.min(b), a.max(b)]).zip(0..).collect();
    by_ends.sort_unstable();
    // The label in the triangle of `side`, for entering it over that side.
    let mut enter = |label: u32, side: usize| {
        if !is_constraint[side] {
            return Some(label);
        }
        let [a, b] = [side % 3, (side + 1) % 3].map(|corner| triangles[side / 3][corner] as usize);
        let edge = by_ends[by_ends.binary_search_by_key(&[a.min(b), a.max(b)], |entry| entry.0).ok()?].1;
        Some(beyond(label, edge, constraints[edge][0] == a))
    };
    let mut labels = vec![outside; triangles.len()];
    let mut seen = vec![false; triangles.len()];
    let mut stack = Vec::from_iter(twins.iter().position(|&twin| twin == NO_TWIN).map(|side| (side, outside)));
    while let Some((side, label)) = stack.pop() {
        let triangle = side / 3;
        if !std::mem::replace(&mut seen[triangle], true) {
            labels[triangle] = enter(label, side)?;
            let onward = twins[3 * triangle..][..3].iter().filter(|&&twin| twin != NO_TWIN && !seen[twin as usize / 3]);
            stack.extend(onward.map(|&twin| (twin as usize, labels[triangle])));
        }
    }
    Some(TriangleMesh { vertices, triangles, twins, labels })
}
