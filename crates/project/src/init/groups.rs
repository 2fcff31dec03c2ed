//! Writes the tables `[[levels]]`: one for each kind of file, and one more for the files that need keys of their own.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use navbake_check::words;
use navbake_level::internal::{Advice, contents};

use super::draft::{Draft, exactly, list, round};
use super::files::{Found, Inventory, ending};

/// Endings that a game's art has too. Such levels are listed one by one, so that new art is not taken for more.
const PICTURES: [&str; 5] = ["png", "svg", "obj", "gltf", "glb"];

/// `markers` are the values of that key for each ending. With `is_scaled`, the agent's size is in tiles.
pub(super) fn write(
    inventory: &Inventory,
    markers: &BTreeMap<String, Vec<String>>,
    is_scaled: bool,
    draft: &mut Draft,
) {
    // By ending, and then by the lines that they need.
    let mut kinds = BTreeMap::<String, BTreeMap<Vec<String>, Vec<&str>>>::new();
    let mut proposed = BTreeMap::<String, usize>::new();
    for found in &inventory.found {
        let mut lines = proposals(found);
        lines.iter().for_each(|line| *proposed.entry(line.clone()).or_default() += 1);
        lines.extend(markers.get(&ending(&found.file)).map(|names| Advice::new("markers", names).as_toml()));
        lines.extend(found.tile().filter(|_| is_scaled).map(|width| format!("scale = {}", round(width))));
        kinds.entry(ending(&found.file)).or_default().entry(lines).or_default().push(&found.file);
    }
    tell_of_obstacles(&inventory.found, &proposed, &mut draft.seen);
    for (kind, groups) in &kinds {
        let mut groups = Vec::from_iter(groups);
        groups.sort_by_key(|group| std::cmp::Reverse(group.1.len()));
        // The largest has the patterns, and so takes in new levels. A later table overrides it.
        let (patterns, excluded) =
            patterns(kind, groups.iter().flat_map(|group| group.1).copied().collect(), &inventory.others);
        for (place, (lines, files)) in groups.into_iter().enumerate() {
            let is_first = place == 0;
            _ = writeln!(
                draft.text,
                "\n[[levels]]\nfiles = {}",
                list(&if is_first { patterns.clone() } else { exactly(files) })
            );
            if is_first && !excluded.is_empty() {
                _ = writeln!(draft.text, "exclude = {}", list(&excluded));
            }
            lines.iter().for_each(|line| _ = writeln!(draft.text, "{line}"));
        }
    }
}

/// The lines that settle the doubts about a file's levels.
fn proposals(found: &Found) -> Vec<String> {
    let mut flags = BTreeMap::<&str, BTreeSet<&String>>::new();
    for advice in found.levels.iter().flat_map(|level| &contents(level).proposals) {
        flags.entry(&advice.flag).or_default().extend(&advice.values);
    }
    flags.into_iter().map(|(flag, values)| Advice::new(flag, values).as_toml()).collect()
}

fn tell_of_obstacles(found: &[Found], proposed: &BTreeMap<String, usize>, seen: &mut Vec<String>) {
    let mut notes = BTreeMap::<&str, usize>::new();
    let levels = found.iter().filter(|own| proposals(own).is_empty()).flat_map(|own| &own.levels);
    for note in levels.flat_map(|level| &level.notes).filter(|note| note.starts_with("obstacles")) {
        *notes.entry(note).or_default() += 1;
    }
    let mut notes = Vec::from_iter(notes);
    notes.sort_by_key(|note| std::cmp::Reverse(note.1));
    seen.extend(notes.into_iter().take(5).map(|(note, count)| {
        format!("{}, in {}", note.split(" (--").next().unwrap_or(note), words::count(count, "level"))
    }));
    seen.extend(
        proposed.iter().map(|(line, &count)| {
            format!("a guess, for you to look over: `{line}`, in {}", words::count(count, "file"))
        }),
    );
    let is_bare =
        |own: &&Found| proposals(own).is_empty() && own.levels.iter().any(|level| contents(level).lacks_obstacles);
    let bare = Vec::from_iter(found.iter().filter(is_bare).map(|own| own.file.as_str()));
    seen.extend(
        (!bare.is_empty())
            .then(|| format!("no obstacles, and `navbake check` names the likely layers: {}", words::names(bare))),
    );
}

/// The patterns for the `levels` of one ending, and those that keep the `others` out.
fn patterns(kind: &str, levels: BTreeSet<&str>, others: &[String]) -> (Vec<String>, Vec<String>) {
    fn folder(file: &str) -> &str {
        &file[..file.rfind('/').map_or(0, |slash| slash + 1)]
    }
    let mut folders = BTreeMap::<&str, [Vec<&str>; 2]>::new();
    levels.into_iter().for_each(|file| folders.entry(folder(file)).or_default()[0].push(file));
    for file in others.iter().filter(|file| ending(file) == kind) {
        folders.entry(folder(file)).and_modify(|files| files[1].push(file));
    }
    let (mut patterns, mut excluded) = (Vec::new(), Vec::new());
    for (folder, [levels, others]) in folders {
        if others.len() > levels.len() || PICTURES.contains(&kind) {
            patterns.extend(exactly(levels));
        } else {
            patterns.push(format!("{}*.{kind}", glob::Pattern::escape(folder)));
            excluded.extend(exactly(others));
        }
    }
    (patterns, excluded)
}
