//! What a bake gives.

use std::path::Path;
use std::{fmt, io};

use navbake_level::Diagnostic;

use crate::atomic;

/// A finished bake.
#[derive(Clone)]
pub struct Bake {
    pub(crate) bytes: Vec<u8>,
    pub(crate) warnings: Vec<Diagnostic>,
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
