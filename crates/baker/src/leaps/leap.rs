//! What a generated link is made from.

use navbake_kernel::space::Vector;
use navbake_mesh::Mesh;

/// A way from a ledge to other ground.
pub(super) struct Leap {
    pub(super) ends: [Vector; 2],
    pub(super) polygons: [u32; 2],
    /// Along the ground, and 1 long.
    pub(super) direction: [f64; 2],
}

/// A polygon's edges in order, in the level's coordinates.
pub(super) fn sides(mesh: &Mesh, polygon: u32) -> impl Iterator<Item = [Vector; 2]> {
    mesh.edges_of(polygon).map(|edge| [edge, mesh.next(edge)].map(|edge| mesh.corner_position(mesh.edge(edge)).into()))
}
