//! The project file, and incremental bakes of all its levels. Internal to navbake: use the `navbake` command.
//!
//! A [`Project`] is a list of [`Job`]s, one for each level and agent. It comes from a `navbake.toml`, or from one
//! level file. The work runs in the current rayon pool.

mod build;
mod cache;
mod check;
mod config;
mod depfile;
mod discover;
mod game;
mod game_file;
mod index_budget;
mod init;
mod job;
mod joins;
mod leftovers;
mod outputs;
mod paths;
mod plan;
mod project;
pub mod schema;
mod source;
mod steep;
mod tiles;
mod unmatched;
mod watch;
mod world;

pub use build::{Build, Mode};
pub use check::Memory;
pub use index_budget::index_budget;
pub use init::{Draft, draft};
pub use job::{Job, doubt_agents, guarded};
pub use outputs::{baked_file, is_among};
pub use project::{FILE_NAME, Project, Shard};
pub use steep::steep;
pub use watch::Watcher;
