//! Tells whether a level still works, and what an edit changed. Internal to navbake: use the `navbake` command.
//!
//! [`check`] holds a level to its [`Rules`], [`check_game`] does so for levels that warps join, and [`diff::meshes`]
//! compares two bakes. All give [`Finding`]s, which a [`Report`] writes for people or for a CI service.

// Each group of modules imports from none above it.

// The two commands' work, and how it is written.
mod checks;
pub mod diff;
mod report;

// How a game's levels join.
pub mod game;

// Why a check failed.
mod explain;

// What is known of a level and of a mesh.
mod subject;
mod survey;

// Plain values.
mod finding;
mod rules;
pub mod words;

pub use checks::{Checked, check, check_game};
pub use finding::{Finding, Gap, Kind, Severity};
pub use report::{Entry, Format, Report, Tested};
pub use rules::{Route, Rules};
pub use subject::{Baked, load};
