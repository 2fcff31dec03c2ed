//! Arithmetic on paths.

use std::io;
use std::path::{Component, Path, PathBuf};

use crate::discover::or_here;

/// The way from a folder to `path`. It goes by their spelling alone, so that a linked folder keeps its name.
pub(crate) fn relative(path: &Path, folder: &Path) -> io::Result<PathBuf> {
    let (path, folder) = (absolute(path)?, absolute(folder)?);
    let shared = path.components().zip(folder.components()).take_while(|(one, other)| one == other).count();
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    Ok(up.chain(path.components().skip(shared)).collect())
}

/// With no `..` in it.
fn absolute(path: &Path) -> io::Result<PathBuf> {
    let mut plain = PathBuf::new();
    for part in std::path::absolute(or_here(path))?.components() {
        if part == Component::ParentDir {
            plain.pop();
        } else {
            plain.push(part);
        }
    }
    Ok(plain)
}
