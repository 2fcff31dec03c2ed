//! What navbake's other crates need of this one. They depend on its exact version: this is no part of the public API.

use navbake_geometry::Surface;
use navbake_level::{Diagnostic, Level};

use crate::Settings;
pub use crate::atomic::write_atomically;
pub use crate::prepare::{Prepared, USUAL_HEIGHT};

/// The triangles that a bake of a [prepared](Prepared) level merges.
pub fn triangulate(level: &Level, settings: &Settings, warnings: &mut Vec<Diagnostic>) -> Result<Surface, Diagnostic> {
    let (climb, tidying, chunking) = (settings.climb(), settings.tidying(), settings.chunking());
    navbake_geometry::triangulate(level, &settings.agent, climb, settings.triangulator, tidying, chunking, warnings)
}
