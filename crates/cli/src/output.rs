//! Files, numbers and names as the commands write them.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, bail};
pub use navbake_check::words::{count, names, number, position, size};

/// Writes a file whole or not at all, and never over one that the command has read.
pub fn write_file(file: &Path, bytes: &[u8], inputs: &[impl AsRef<Path>]) -> Result<()> {
    if file
        .canonicalize()
        .is_ok_and(|file| inputs.iter().any(|input| input.as_ref().canonicalize().is_ok_and(|input| input == file)))
    {
        bail!("{} is an input of this command; write to another file", file.display());
    }
    navbake_baker::internal::write_atomically(file, bytes).with_context(|| format!("cannot write {}", file.display()))
}

/// A file's ending in lower case.
pub fn ending(file: &Path) -> String {
    file.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

/// Whether a reader such as `head` has seen all that it wants.
pub fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}

pub fn warn(warning: impl Display) {
    _ = writeln!(io::stderr(), "warning: {warning}");
}

pub fn duration(time: Duration) -> String {
    match time.as_secs_f64() {
        seconds @ 1.0.. => format!("{seconds:.2} s"),
        seconds @ 1e-3.. => format!("{:.1} ms", seconds * 1e3),
        seconds => format!("{:.1} µs", seconds * 1e6),
    }
}
