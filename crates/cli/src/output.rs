//! Files, numbers and names as the commands write them.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

use anyhow::{Result, bail, ensure};
use navbake_check::words;
pub use navbake_check::words::{count, names, number, position, size};
use navbake_inspect::SIGNATURE;
use navbake_level::{Diagnostic, Origin};

/// Writes a file whole or not at all, and never over one that the command has read, or the level of one.
pub fn write_file(file: &Path, bytes: &[u8], inputs: &[impl AsRef<Path>]) -> Result<()> {
    let name = file.display();
    ensure!(!navbake_project::is_among(file, inputs), "{name} is an input of this command; write to another file");
    if let Some(baked) = inputs.iter().map(AsRef::as_ref).find(|input| could_be_level_of(file, input)) {
        bail!("{name} looks like the level of {}; write to another file, or delete it first", baked.display());
    }
    navbake_baker::internal::write_atomically(file, bytes).map_err(|error| {
        Diagnostic::new(&Origin::in_file(file), format!("cannot write the file: {error}"), words::CANNOT_WRITE).into()
    })
}

/// Most formats of pictures and exports are formats of levels too, so `render garden.nav -o garden.svg` is an easy
/// slip.
fn could_be_level_of(file: &Path, baked: &Path) -> bool {
    let is_signed = |bytes: Vec<u8>| bytes.windows(SIGNATURE.len()).any(|own| own == SIGNATURE.as_bytes());
    ending(baked) == "nav"
        && file.file_stem().zip(baked.file_stem()).is_some_and(|(one, other)| one.eq_ignore_ascii_case(other))
        && file.is_file()
        && !std::fs::read(file).is_ok_and(is_signed)
        && navbake_level::read(file, &Default::default()).is_ok()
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
    _ = writeln!(io::stderr(), "warning: {}", inert_lines(warning));
}

pub fn note(note: impl Display) {
    _ = writeln!(io::stderr(), "note: {}", inert_lines(note));
}

/// A message whose names can steer neither a terminal nor a CI service. Its help stays on a line of its own.
pub fn inert_lines(message: impl Display) -> String {
    Vec::from_iter(message.to_string().split("\n  help: ").map(words::inert)).join("\n  help: ")
}

pub fn duration(time: Duration) -> String {
    match time.as_secs_f64() {
        seconds @ 1.0.. => format!("{seconds:.2} s"),
        seconds @ 1e-3.. => format!("{:.1} ms", seconds * 1e3),
        seconds => format!("{:.1} µs", seconds * 1e6),
    }
}
