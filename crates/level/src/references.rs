//! Finds the files that a level refers to, wherever the level was saved.

use std::path::{Component, Path, PathBuf};

use crate::diagnostic::Parsed;
use crate::{Diagnostic, Origin};

/// The file that `reference` names, from the folder of the file at `origin`. As on Windows, a backslash separates
/// folders, and letter case matters only where it tells two files apart. `kind` is what the designer calls the file.
pub(crate) fn resolve(reference: &str, kind: &str, origin: &Origin) -> Parsed<PathBuf> {
    let folder = origin.file.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
    let (mut path, relative) = (folder.to_owned(), PathBuf::from(reference.replace('\\', "/")));
    // A fuzzer makes references up, and has to stay in its own folder.
    if cfg!(fuzzing) && !relative.components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir)) {
        return Err(Diagnostic::new(origin, "the reference leaves the folder", "keep the file beside the level"));
    }
    for part in &relative {
        path = Some(path.join(part)).filter(|exact| exact.exists()).unwrap_or_else(|| {
            let wanted = part.to_string_lossy().to_lowercase();
            let names = path.join(".").read_dir().into_iter().flatten().flatten().map(|entry| entry.file_name());
            let alike = names.filter(|name| name.to_string_lossy().to_lowercase() == wanted).min();
            path.join(alike.as_deref().unwrap_or(part))
        });
    }
    // A pipe or a device would never end.
    if !path.is_file() {
        let message = format!("cannot find the {kind} {reference:?}: {} is no file", path.display());
        return Err(Diagnostic::new(origin, message, "put the file there, or locate it in the editor and save again"));
    }
    Ok(path)
}
