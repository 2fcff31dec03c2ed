//! Finds the objects that a game uses for where the player starts and leaves.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use navbake_check::words;
use navbake_level::Level;
use navbake_level::internal::{contents, same, words_of};
use rayon::prelude::*;

use super::files::{Found, ending};

/// Chests and characters are left out, since they often stand where the player cannot.
const STARTS: [&str; 7] = ["player", "hero", "start", "spawn", "entrance", "entry", "spawnpoint"];
const GOALS: [&str; 5] = ["exit", "goal", "finish", "end", "checkpoint"];
/// Words that may stand beside those. Any other, as in `enemy spawn`, makes it something else.
const FILLERS: [&str; 8] = ["point", "position", "pos", "location", "level", "map", "stage", "zone"];

/// The names and classes to make markers of, for each ending. The files are read again with them.
pub(super) fn propose(folder: &Path, found: &mut [Found], seen: &mut Vec<String>) -> BTreeMap<String, Vec<String>> {
    let mut names = BTreeMap::<String, BTreeSet<String>>::new();
    for (file, level) in found.iter().flat_map(|own| own.levels.iter().map(|level| (&own.file, level))) {
        let marked = BTreeSet::from_iter(level.markers.iter().map(|marker| marker.origin.to_string()));
        // A warp that is called `Exit` is followed as a warp.
        for object in contents(level).objects.iter().filter(|own| !own.has_class("warp")) {
            let name = object
                .classes
                .iter()
                .chain([&object.name])
                .find(|name| is_about(name, &STARTS) || is_about(name, &GOALS));
            let name = name.filter(|name| !same(name, "spawn") && !marked.contains(&object.origin.to_string()));
            name.into_iter().for_each(|name| _ = names.entry(ending(file)).or_default().insert(name.clone()));
        }
    }
    let mut names = BTreeMap::from_iter(names.into_iter().map(|(kind, names)| (kind, Vec::from_iter(names))));
    found.par_iter_mut().for_each(|own| {
        if let Some(names) = names.get(&ending(&own.file)) {
            *own = Found::read(folder, &own.file, names);
        }
    });
    // An object with no class goes by its layer's name here, which picks no marker.
    for (kind, names) in &mut names {
        let levels = || found.iter().filter(|own| ending(&own.file) == *kind).flat_map(|own| &own.levels);
        let picks =
            |level: &Level, name: &String| !contents(level).unmatched.iter().any(|own| own.values.contains(name));
        names.retain(|name| levels().any(|level| picks(level, name)));
    }
    names.retain(|_, names| !names.is_empty());
    let levels = Vec::from_iter(found.iter().flat_map(|own| &own.levels));
    let (count, marked) = (
        levels.iter().map(|level| level.markers.len()).sum::<usize>(),
        levels.iter().filter(|level| !level.markers.is_empty()).count(),
    );
    let among = if names.is_empty() {
        String::new()
    } else {
        format!(", with the objects {}", words::names(names.values().flatten().map(String::as_str)))
    };
    if !levels.is_empty() {
        seen.push(format!("markers: {count} in {marked} of {}{among}", words::count(levels.len(), "level")));
    }
    names
}

/// The marker at which the player starts, if one plainly is.
pub(super) fn start_of(level: &Level) -> Option<&str> {
    let names = level.markers.iter().map(|marker| marker.name.as_str());
    names.filter(|name| is_about(name, &STARTS)).min_by_key(|&name| name != "spawn")
}

fn is_about(name: &str, subjects: &[&str]) -> bool {
    let words = words_of(name);
    let is_subject = |word: &String| subjects.contains(&word.as_str());
    let is_filler = |word: &String| FILLERS.contains(&word.as_str()) || word.chars().all(char::is_numeric);
    words.iter().any(is_subject) && words.iter().all(|word| is_subject(word) || is_filler(word))
}
