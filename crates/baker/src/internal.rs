//! What navbake's other crates need of this one. They depend on its exact version: this is no part of the public API.

pub use navbake_scene::TileMemory;

pub use crate::atomic::write_atomically;
pub use crate::extents::{Foothold, Footholds};
pub use crate::features::far_from_ground;
pub use crate::ground::triangulate;
pub use crate::limited::unknown_agents;
pub use crate::pipeline::bake_remembering;
pub use crate::prepare::Prepared;
pub use crate::settings::USUAL_HEIGHT;
