//! The two promises: programs that were written against a release keep working, and files that were stored with one
//! open whole. A later release adds to these tests, and takes nothing from them.

mod baked;
mod game;
mod levels;
mod programs;

use std::path::{Path, PathBuf};

fn in_repository(file: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(file)
}
