//! A map of a mesh in the browser. Internal to navbake: use the `navbake` command.
//!
//! One page, whose files are in `page/`, has two uses. A [`Server`] serves it and keeps it current with a level's
//! files. [`html_report`] writes it, with its scenes inside, as a file that needs no server.

mod draft;
mod guard;
mod outline;
mod page;
mod questions;
mod rebake;
mod refine;
mod report;
mod scene;
mod server;
mod source;
mod status;

pub use rebake::Subject;
pub use report::{Pictured, html_report};
pub use server::Server;
