//! The Tiled project that a map belongs to. Tiled saves a custom class's default values there, and not in the map.

use std::collections::{BTreeMap, HashMap};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, SystemTime};

use super::document;
use crate::Origin;
use crate::convention::Properties;
use crate::diagnostic::Parsed;
use crate::json::Json;
use crate::text::read_text;

/// How many folders above a map are looked into. A fuzzer has to stay in its own.
const FOLDERS_ABOVE: usize = if cfg!(fuzzing) { 0 } else { 8 };

/// A folder that changed more lately than this may change again within the same time stamp.
const SETTLED: Duration = Duration::from_secs(3);

/// The default properties of each class.
pub(super) type Classes = HashMap<String, Properties>;

/// The nearest `.tiled-project` in the map's folder or above it that counts the map's folder among its own.
pub fn project_of(map: &Path) -> Option<PathBuf> {
    let mut path = map.parent()?.to_owned();
    let home = path.join(".").canonicalize().ok()?;
    for folder in home.ancestors().take(1 + FOLDERS_ABOVE) {
        if let Some(name) = projects_in(folder).into_iter().find(|name| includes(&folder.join(name), &home)) {
            return Some(path.join(name));
        }
        path.push("..");
    }
    None
}

pub(super) fn classes(project: &Path) -> Parsed<Classes> {
    let root = Json::parse(&read_text(project)?, &Origin::in_file(project))?;
    let classes = root.get("propertyTypes").items().iter().filter(|own| own.get("type").text() == "class");
    Ok(classes.map(|class| (class.get("name").text().to_owned(), document::properties(class.get("members")))).collect())
}

/// A project that cannot be read counts, so that its fault is reported.
fn includes(project: &Path, folder: &Path) -> bool {
    let Ok(root) = read_text(project).and_then(|text| Json::parse(&text, &Origin::default())) else { return true };
    let (own, listed) = (project.parent().unwrap_or(project), root.get("folders").items());
    let holds = |listed: &Json| own.join(listed.text()).canonicalize().is_ok_and(|listed| folder.starts_with(listed));
    listed.is_empty() || own == folder || listed.iter().any(holds)
}

/// The names of a folder's projects. Listing a folder of thousands of maps for each of them would take quadratic time,
/// so a listing is kept until the folder changes.
fn projects_in(folder: &Path) -> Vec<OsString> {
    static KNOWN: Mutex<BTreeMap<PathBuf, (SystemTime, Vec<OsString>)>> = Mutex::new(BTreeMap::new());
    let known = || KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    let changed = folder.metadata().and_then(|folder| folder.modified()).ok();
    if let Some((_, names)) = known().get(folder).filter(|own| Some(own.0) == changed) {
        return names.clone();
    }
    let names = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.file_name());
    let is_project =
        |name: &OsString| name.to_string_lossy().ends_with(".tiled-project") && folder.join(name).is_file();
    let mut names = Vec::from_iter(names.filter(is_project));
    names.sort();
    if let Some(changed) = changed.filter(|changed| changed.elapsed().is_ok_and(|age| age > SETTLED)) {
        known().insert(folder.to_owned(), (changed, names.clone()));
    }
    names
}
