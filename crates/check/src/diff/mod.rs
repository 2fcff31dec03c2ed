//! What changed between two bakes of a level.

mod files;
mod games;
mod ground;
mod meshes;
mod routes;

pub use files::{Pair, files};
pub use ground::{Patch, total};
pub use meshes::{Diff, meshes};
pub use routes::Tolerance;
