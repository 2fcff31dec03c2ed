//! What is known of the floors that were found in a scene, beyond their shapes. No reader makes this.

use navbake_kernel::space::{Flat, Plane, Vector};

/// The heights of a scene's floors, and where they join. The heights of their shapes then count for nothing.
#[derive(Debug, Default)]
pub struct FoundGround {
    /// Each floor's name and heights.
    pub floors: Vec<(String, Heights)>,
    /// The only edges at which floors join, each with the places of its two floors among `floors`.
    pub seams: Vec<([Flat; 2], [usize; 2])>,
}

/// In the level's coordinates.
#[derive(Debug)]
pub enum Heights {
    /// The whole floor lies in it.
    Plane(Plane),
    /// They lie side by side, and run anticlockwise.
    Triangles(Vec<[Vector; 3]>),
}
