//! The one folder that a target reads from.

use std::fs;
use std::path::{Component, Path, PathBuf};

/// A folder that is removed when this is dropped. After a crash it stays, with the files that caused it.
pub struct Scratch(PathBuf);

impl Scratch {
    /// # Panics
    /// The target was not built by cargo-fuzz, and so a reader could follow a reference out of the folder.
    pub fn create() -> Self {
        if !cfg!(fuzzing) {
            panic!("build the targets with cargo-fuzz");
        }
        let folder = std::env::temp_dir().join(format!("navbake-fuzz-{}", std::process::id()));
        fs::create_dir(&folder).unwrap();
        Self(folder)
    }

    /// `None` if no file in the folder can have the name.
    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> Option<PathBuf> {
        if !Path::new(name).components().all(|part| matches!(part, Component::Normal(_))) {
            return None;
        }
        let file = self.0.join(name);
        if name.contains('/') {
            fs::create_dir_all(file.parent()?).ok()?;
        }
        fs::write(&file, bytes).ok().map(|()| file)
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        _ = fs::remove_dir_all(&self.0);
    }
}
