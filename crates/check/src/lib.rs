//! Tells whether a level still works, and what an edit changed. Internal to navbake: use the `navbake` command.
//!
//! [`check`] holds a level to its [`Rules`], and [`diff::meshes`] compares two bakes. Both give [`Finding`]s, which a
//! [`Report`] writes for people or for a CI service.

mod astray;
mod barrier;
mod cause;
mod checker;
pub mod diff;
mod finding;
mod gap;
mod report;
mod routes;
mod rules;
mod survey;
pub mod words;

pub use checker::{Checked, check, check_mesh, load};
pub use finding::{Finding, Gap, Kind, Severity};
pub use report::{Entry, Format, Report};
pub use rules::{Route, Rules};
