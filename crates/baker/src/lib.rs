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

mod abreast;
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
mod limited;
mod output;
mod pipeline;
mod polygons;
mod prepare;
mod progress;
mod settings;
mod sizes;

use std::ops::ControlFlow;

pub use navbake_geometry::{AgentShape, Triangulator};
use navbake_level::{Diagnostic, Level};
pub use output::Bake;
use progress::Halt;
pub use progress::{Progress, Stage};
pub use settings::{IndexBudget, Settings};

/// Bakes a level.
///
/// # Errors
/// The level or a setting is invalid, or no ground is left for the agent.
pub fn bake(level: &Level, settings: &Settings) -> Result<Bake, Diagnostic> {
    pipeline::bake_remembering(level, std::slice::from_ref(settings), &[])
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

/// As [`bake_with_progress`], for up to 32 sizes of agent in one file. The first is the default in a game. Up to
/// three are baked at once, and the stages that are reported are those of one at a time.
///
/// A warning or an error that only some sizes have names them. Sizes that differ only in their shape share the ground
/// of a 3D scene, which is found for the narrowest.
///
/// # Errors
/// As [`bake`], or two sizes have one [name](Settings::name), or chunks are asked for with several sizes.
pub fn bake_sizes(
    level: &Level,
    sizes: &[Settings],
    mut report: impl FnMut(Progress) -> ControlFlow<()>,
) -> Result<Option<Bake>, Diagnostic> {
    match pipeline::run(level, sizes, &[], &mut |progress| report(progress).continue_value().ok_or(Halt::Cancelled)) {
        Err(Halt::Cancelled) => Ok(None),
        outcome => outcome.map(Some).map_err(|halt| halt.explain(level)),
    }
}
