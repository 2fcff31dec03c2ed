//! What either way of finding the ground hands on.

use navbake_kernel::space::Vector;

/// Where the agent can stand, before erosion, in the level's coordinates.
pub(crate) struct Ground {
    pub(crate) polygons: Vec<FloorPolygon>,
    /// From the lowest floor up.
    pub(crate) floor_names: Vec<String>,
}

/// A planar piece of ground.
pub(crate) struct FloorPolygon {
    /// Its outline, then its holes.
    pub(crate) rings: Vec<Vec<Vector>>,
    /// Indexes [`Ground::floor_names`].
    pub(crate) floor: usize,
}
