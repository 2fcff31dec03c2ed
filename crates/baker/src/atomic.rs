//! Writes a file whole or not at all.

use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;
use std::{fs, thread};

/// On Windows, a virus scanner or an indexer holds a new file for a moment.
const RETRIES: usize = if cfg!(windows) { 20 } else { 0 };
const PAUSE: Duration = Duration::from_millis(50);

/// Replaces `file` with `bytes`, making its folder if need be. A reader, a crash or a full disk finds either the
/// earlier file or the new one, whole. A link is followed, and a device or pipe is written to as it is.
///
/// # Errors
/// The folder or the file cannot be written.
pub fn write_atomically(file: impl AsRef<Path>, bytes: &[u8]) -> io::Result<()> {
    let earlier = fs::metadata(&file).ok();
    if earlier.as_ref().is_some_and(|earlier| !earlier.is_file()) {
        return fs::write(file, bytes);
    }
    let file = fs::canonicalize(&file).unwrap_or_else(|_| file.as_ref().to_owned());
    let folder = file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    // Opened as any new file is, since a temporary file's own permissions would hide the result from other users.
    let mut draft = tempfile::Builder::new().prefix(".navbake-").make_in(folder, |path| fs::File::create_new(path))?;
    draft.write_all(bytes)?;
    if let Some(earlier) = earlier {
        draft.as_file().set_permissions(earlier.permissions())?;
    }
    draft.as_file().sync_all()?;
    let mut draft = draft.into_temp_path();
    // Unlike the temporary file's own move, this replaces a file that a game has open on Windows.
    let rename = || fs::rename(&draft, &file);
    let mut outcome = rename();
    for _ in std::iter::repeat_n((), RETRIES) {
        if outcome.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::PermissionDenied) {
            thread::sleep(PAUSE);
            outcome = rename();
        }
    }
    draft.disable_cleanup(outcome.is_ok());
    outcome
}
