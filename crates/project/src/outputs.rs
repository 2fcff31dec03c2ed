//! Where baked files go. Their names are the same on every system, and are fit for all.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

use navbake_check::words;
use navbake_level::{Diagnostic, Origin};

use crate::Job;

/// A level's file from the project's folder, and its name in that file if the file holds several.
pub(crate) type LevelKey = (String, Option<String>);

/// The baked file of a level that is in no project. `name` is the level's own, in a `file` that can hold several.
///
/// With no `output` it goes beside `file`. One of several goes into a folder, as does any level if `output` is one.
pub fn baked_file(file: &Path, name: Option<&str>, is_one_of_several: bool, output: Option<&Path>) -> PathBuf {
    let is_folder = |output: &Path| output.is_dir() || output.to_string_lossy().ends_with(std::path::is_separator);
    let beside = file.with_extension("nav");
    let inside = |folder: &Path| match name {
        Some(name) => folder.join(portable(name) + ".nav"),
        None => folder.join(beside.file_name().unwrap_or_default()),
    };
    match output {
        Some(output) if is_one_of_several || is_folder(output) => inside(output),
        Some(output) => output.to_owned(),
        None if is_one_of_several => inside(&file.with_extension("")),
        None => beside,
    }
}

/// Whether `file` exists and is one of `others`, however each is spelt or linked to.
pub fn is_among(file: &Path, others: impl IntoIterator<Item = impl AsRef<Path>>) -> bool {
    let is_same = |file: PathBuf| others.into_iter().flat_map(|own| own.as_ref().canonicalize()).any(|own| own == file);
    file.canonicalize().is_ok_and(is_same)
}

/// `maps/keep.tmx` bakes to `AGENT/maps/keep.nav`, or with all its agents in one file to `maps/keep.nav`. Levels that
/// would share a file keep their endings in its name.
pub(crate) fn name_outputs(
    levels: &mut BTreeMap<LevelKey, Vec<Job>>,
    output: &Path,
    project: &Origin,
) -> Result<(), Diagnostic> {
    let name = |(file, level): &LevelKey, keeps_ending: bool| {
        let file = if keeps_ending { file.clone() } else { words::path(&Path::new(file).with_extension("")) };
        let level = level.as_deref().map(portable);
        let parts = file.split('/').chain(level.iter().flat_map(|level| level.split(['/', '\\'])));
        Vec::from_iter(parts.filter(|part| !["", ".."].contains(part))).join("/") + ".nav"
    };
    // Letter case is ignored, as it is by some of the file systems that the folder will be copied to.
    let mut uses = HashMap::<String, usize>::new();
    levels.keys().for_each(|key| *uses.entry(name(key, false).to_lowercase()).or_default() += 1);
    let mut taken = HashMap::new();
    for (key, jobs) in levels {
        let name = name(key, uses[&name(key, false).to_lowercase()] > 1);
        for (place, job) in jobs.iter_mut().enumerate() {
            let folder = job.agent.as_deref().filter(|_| job.sizes.is_empty());
            job.output = folder.map_or_else(|| output.to_owned(), |folder| output.join(folder)).join(&name);
            if (place == 0 || folder.is_some())
                && let Some(other) = taken.insert(job.output.to_string_lossy().to_lowercase(), &key.0)
            {
                let message = format!("{other:?} and {:?} would both bake to {}", key.0, words::path(&job.output));
                return Err(Diagnostic::new(project, message, "rename one of the levels or agents, or exclude it"));
            }
        }
    }
    Ok(())
}

/// A level's name as the stem of a file's. No level has a `~` of its own.
fn portable(name: &str) -> String {
    if is_device(name) { format!("{}~", name.trim_end()) } else { name.to_owned() }
}

/// Whether Windows takes a file or folder of this name for a device, whatever its ending.
pub(crate) fn is_device(name: &str) -> bool {
    let name = name.trim_end().to_ascii_uppercase();
    let port = name.strip_prefix("COM").or_else(|| name.strip_prefix("LPT"));
    let is_digit = |text: &str| text.parse().is_ok_and(|c: char| c.is_ascii_digit() || "¹²³".contains(c));
    ["CON", "PRN", "AUX", "NUL"].contains(&name.as_str()) || port.is_some_and(is_digit)
}
