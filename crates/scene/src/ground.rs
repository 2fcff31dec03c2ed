//! What either way of finding the ground hands on.

use navbake_kernel::space::{Flat, Plane, Vector};

/// Where the agent can stand, before erosion, in the level's coordinates.
pub(crate) struct Ground {
    /// From the lowest up.
    pub(crate) floors: Vec<Floor>,
    /// The edges at which floors join, each with its two. `None` if the floors have only their triangles, and join
    /// wherever those meet.
    pub(crate) seams: Option<Vec<([Flat; 2], [usize; 2])>>,
}

pub(crate) struct Floor {
    pub(crate) name: String,
    /// They cover it, and give its heights.
    pub(crate) triangles: Vec<[Vector; 3]>,
    /// Its outlines and holes, which keep it on their left.
    pub(crate) rings: Vec<Vec<Flat>>,
    /// The one that all of it lies in, if there is one.
    pub(crate) plane: Option<Plane>,
}

impl Floor {
    pub(crate) fn new(name: String) -> Self {
        Self { name, triangles: Vec::new(), rings: Vec::new(), plane: None }
    }
}
