//! The objects of a 3D scene.

use crate::{Origin, Point};

/// Some faces of a 3D scene. The baker finds where on them an agent can stand.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Body {
    /// What it is for.
    pub purpose: Purpose,
    /// With Z up. Seen from outside, the corners run anticlockwise.
    pub triangles: Vec<[Point; 3]>,
    /// Its place in the source.
    pub origin: Origin,
}

impl Body {
    /// A body with no place in a source.
    pub fn new(purpose: Purpose, triangles: Vec<[Point; 3]>) -> Self {
        Self { purpose, triangles, origin: Origin::default() }
    }

    /// The same body, drawn at `origin`.
    #[must_use]
    pub fn with_origin(self, origin: Origin) -> Self {
        Self { origin, ..self }
    }
}

/// What a [`Body`] is for.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Purpose {
    /// Solid, and stood on wherever the agent can.
    Ground,
    /// Solid, and never stood on. The agent steps over it where it is low.
    Scenery,
    /// Solid, and neither stood on nor stepped over.
    Obstacle,
    /// An area. A closed body that is taller than the agent's step marks the ground inside it, and is not solid. Any
    /// other is ground itself.
    Area {
        /// Several areas may share a name.
        name: String,
        /// Multiplies distance. At least 1.
        cost: f64,
    },
    /// A door, which is not solid. It blocks the ground under it while it is closed.
    Door {
        /// Doors that share a name open and close together.
        name: String,
    },
}
