//! What a bake tells while it runs, and how it ends early.

use std::error::Error;
use std::fmt;

use navbake_format::FormatError;
use navbake_level::{Diagnostic, Level};

/// How far a bake has come.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// What it is doing.
    pub stage: Stage,
    /// How much of that stage is done, from 0 to 1.
    pub fraction: f64,
}

impl Progress {
    pub(crate) fn new(stage: Stage, done: usize, total: usize) -> Self {
        Self { stage, fraction: done as f64 / total.max(1) as f64 }
    }
}

/// The stages of a bake, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// Finding the ground of a 3D scene, and generating links.
    Surface,
    /// Uniting shapes, taking off the margin and triangulating.
    Ground,
    /// Merging triangles into convex polygons.
    Polygons,
    /// Measuring distances that steer searches.
    Landmarks,
    /// Finding which corners see each other.
    Visibility,
    /// Building the index's hub labels.
    Index,
    /// With chunks, measuring the ways across each chunk, in place of the stages of the index.
    Chunks,
    /// Building the index for doors, areas and links.
    Hierarchy,
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Surface => "surface",
            Self::Ground => "ground",
            Self::Hierarchy => "hierarchy",
            Self::Polygons => "polygons",
            Self::Landmarks => "landmarks",
            Self::Visibility => "visibility",
            Self::Index => "index",
            Self::Chunks => "chunks",
        })
    }
}

/// Tells the caller how far the bake has come, and fails if that wants it to stop.
pub(crate) type Report<'a> = &'a mut dyn FnMut(Progress) -> Result<(), Halt>;

/// Why a bake ends with no file.
pub(crate) enum Halt {
    Cancelled,
    /// The level's fault.
    Refused(Diagnostic),
    /// The baker's own fault.
    Unsound(Box<dyn Error + Send + Sync>),
}

impl From<Diagnostic> for Halt {
    fn from(error: Diagnostic) -> Self {
        Self::Refused(error)
    }
}

impl From<FormatError> for Halt {
    fn from(error: FormatError) -> Self {
        Self::Unsound(error.into())
    }
}

impl Halt {
    pub(crate) fn explain(self, level: &Level) -> Diagnostic {
        let message = match self {
            Self::Refused(error) => return error,
            Self::Unsound(cause) => format!("the mesh failed its own check: {cause}"),
            Self::Cancelled => "the bake stopped unasked".to_owned(),
        };
        Diagnostic::new(&level.origin(), message, "this is a fault in navbake: please report it with the level")
    }
}
