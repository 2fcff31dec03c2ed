//! Bakes a level into a navmesh file.
//!
//! ```
//! use navbake_baker::{AgentShape, Settings};
//! use navbake_level::{Level, Shape};
//! use navbake_runtime::NavMesh;
//!
//! let mut level = Level::default();
//! level.walkable.push(Shape::rectangle([0.0, 0.0], [20.0, 10.0]));
//! level.obstacles.push(Shape::rectangle([8.0, 0.0], [9.0, 6.0]));
//!
//! let mut settings = Settings::default();
//! settings.agent = AgentShape::with_radius(0.5)?;
//! let bake = navbake_baker::bake(&level, &settings)?;
//!
//! let mesh = NavMesh::from_bytes(bake.bytes())?;
//! assert!(mesh.find_path([1.0, 1.0], [19.0, 1.0])?.length() > 18.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The same level and settings give the same bytes on every run, at any number of threads. The work runs in the
//! current rayon pool.

mod atomic;
mod chunks;
mod draft;
mod extents;
mod features;
mod ground;
mod index;
#[doc(hidden)]
pub mod internal;
mod landmarks;
mod leaps;
mod polygons;
mod prepare;
mod progress;
mod settings;
mod sizes;

use std::ops::ControlFlow;
use std::path::Path;
use std::{fmt, io};

use ground::Ground;
use navbake_format::Baked;
pub use navbake_geometry::{AgentShape, Triangulator};
use navbake_level::{Diagnostic, Level};
use prepare::Prepared;
use progress::{Halt, Report};
pub use progress::{Progress, Stage};
pub use settings::{IndexBudget, Settings};

/// A finished bake.
#[derive(Clone)]
pub struct Bake {
    bytes: Vec<u8>,
    warnings: Vec<Diagnostic>,
}

impl Bake {
    /// The `.nav` file.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The `.nav` file, without a copy.
    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    /// Writes the file, making its folder if need be. A reader, a crash or a full disk finds either the earlier file
    /// or the new one, whole.
    ///
    /// # Errors
    /// The folder or the file cannot be written.
    pub fn save(&self, file: impl AsRef<Path>) -> io::Result<()> {
        atomic::write_atomically(file, &self.bytes)
    }

    /// The level's own warnings, then the bake's.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

impl fmt::Debug for Bake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Bake").field("bytes", &self.bytes.len()).field("warnings", &self.warnings).finish()
    }
}

/// Bakes a level.
///
/// # Errors
/// The level or a setting is invalid, or no ground is left for the agent.
pub fn bake(level: &Level, settings: &Settings) -> Result<Bake, Diagnostic> {
    run(level, std::slice::from_ref(settings), &mut |_| Ok(())).map_err(|halt| halt.explain(level))
}

/// As [`bake`], calling `report` on the calling thread at each stage, and often during the long ones. If that breaks,
/// the bake is given up, and the answer is `None`.
///
/// # Errors
/// As [`bake`].
pub fn bake_with_progress(
    level: &Level,
    settings: &Settings,
    report: impl FnMut(Progress) -> ControlFlow<()>,
) -> Result<Option<Bake>, Diagnostic> {
    bake_sizes(level, std::slice::from_ref(settings), report)
}

/// As [`bake_with_progress`], for up to 32 sizes of agent in one file. The first is the default in a game. The stages
/// are reported for each size in turn.
///
/// # Errors
/// As [`bake`], or two sizes have one [name](Settings::name), or chunks are asked for with several sizes.
pub fn bake_sizes(
    level: &Level,
    sizes: &[Settings],
    mut report: impl FnMut(Progress) -> ControlFlow<()>,
) -> Result<Option<Bake>, Diagnostic> {
    match run(level, sizes, &mut |progress| report(progress).continue_value().ok_or(Halt::Cancelled)) {
        Err(Halt::Cancelled) => Ok(None),
        outcome => outcome.map(Some).map_err(|halt| halt.explain(level)),
    }
}

fn run(level: &Level, sizes: &[Settings], report: Report) -> Result<Bake, Halt> {
    sizes::check(level, sizes)?;
    let (first, stored, mut warnings) = bake_size(level, &sizes[0], report)?;
    let mut others = Vec::new();
    for size in &sizes[1..] {
        let (baked, _, mut own) = bake_size(level, size, report)?;
        own.retain(|warning| !warnings.contains(warning));
        warnings.extend(own);
        others.push(baked);
    }
    let mut bytes = encode(&sizes::gather(level, first, others)?, level)?;
    bytes.extend(stored);
    Ok(Bake { bytes, warnings })
}

/// The mesh, the stored meshes of its chunks if it has any, and the warnings.
fn bake_size(level: &Level, settings: &Settings, report: Report) -> Result<(Baked, Vec<u8>, Vec<Diagnostic>), Halt> {
    report(Progress::new(Stage::Surface, 0, 1))?;
    let Prepared { level, settings } = &Prepared::reporting(level, settings, None, report)?;
    let mut warnings = level.warnings.clone();

    let Ground { mut baked, polygon_chunks, chunks } = ground::build(level, settings, &mut warnings, report)?;

    if !chunks.is_empty() {
        baked.validate()?;
        let (head, stored) = chunks::build(baked, &polygon_chunks, &chunks, level, report)?;
        return Ok((head, stored, warnings));
    }
    report(Progress::new(Stage::Landmarks, 0, 1))?;
    let relaxed = landmarks::relax(&baked)?;
    let (portal_landmarks, sites) = landmarks::for_portals(&relaxed);
    baked.portal_landmarks = Some(portal_landmarks);
    warnings.extend(index::build(&mut baked, &relaxed, &sites, settings.index, &level.origin(), report)?);
    Ok((baked, Vec::new(), warnings))
}

fn encode(baked: &Baked, level: &Level) -> Result<Vec<u8>, Halt> {
    baked.validate()?;
    let message = "the level's areas, doors, links and markers pass the limit of 32 MiB";
    let help = "use fewer of them or shorter names, or split the level";
    baked.encode().ok_or_else(|| Diagnostic::new(&level.origin(), message, help).into())
}
