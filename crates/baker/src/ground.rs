//! From a level of shapes to convex polygons with their areas, doors, links and markers: all of a bake but the index.

use navbake_format::Baked;
use navbake_geometry::Surface;
use navbake_level::{Diagnostic, Level};

use crate::progress::{Halt, Progress, Report, Stage};
use crate::settings::{Settings, USUAL_HEIGHT};
use crate::{features, polygons};

pub(crate) struct Ground {
    pub(crate) baked: Baked,
    /// For each polygon, an index into `chunks`.
    pub(crate) polygon_chunks: Vec<u32>,
    /// Their names. There are none unless chunks were asked for.
    pub(crate) chunks: Vec<String>,
}

/// The triangles that a bake of a [prepared](crate::internal::Prepared) level merges.
pub fn triangulate(level: &Level, settings: &Settings, warnings: &mut Vec<Diagnostic>) -> Result<Surface, Diagnostic> {
    let (climb, tidying, chunking) = (settings.climb(), settings.tidying(), settings.chunking());
    navbake_geometry::triangulate(level, &settings.agent, climb, settings.triangulator, tidying, chunking, warnings)
}

pub(crate) fn build(
    level: &Level,
    settings: &Settings,
    warnings: &mut Vec<Diagnostic>,
    report: Report,
) -> Result<Ground, Halt> {
    report(Progress::new(Stage::Ground, 0, 1))?;
    let surface = triangulate(level, settings, warnings)?;
    let unmendable = navbake_scene::surface_origin(level);
    warnings.retain(|warning| *warning.origin() != unmendable);

    report(Progress::new(Stage::Polygons, 0, 1))?;
    let (mut baked, polygon_chunks) = polygons::merge(&surface).map_err(Halt::Unsound)?;
    baked.metadata = features::describe(level, settings, &surface);
    // The triangles are freed before the next stage needs memory.
    let Surface { chunks, .. } = { surface };
    features::place(level, settings.height.unwrap_or(USUAL_HEIGHT), &mut baked, warnings)?;
    Ok(Ground { baked, polygon_chunks, chunks })
}
