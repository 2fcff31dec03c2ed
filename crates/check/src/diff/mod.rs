//! What changed between two bakes of a level.

mod files;
mod games;
mod ground;
mod meshes;
mod pair;
mod routes;

pub use files::files;
pub use ground::{Patch, total};
pub use meshes::{Diff, meshes};
pub use pair::Pair;
pub use routes::Tolerance;
