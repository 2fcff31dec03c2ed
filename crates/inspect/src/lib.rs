//! Pictures and exports of a baked navmesh. Internal to navbake: use the `navbake` command instead.

mod changes;
pub mod export;
mod picture;
mod raster;
pub mod storeys;
mod svg;

pub use changes::Changes;
pub use picture::Picture;
pub use raster::{RasterError, svg_to_png};

/// Stands in every picture and export that could also be read as a level, and so tells the two apart.
pub const SIGNATURE: &str = "navbake, from a baked mesh";
