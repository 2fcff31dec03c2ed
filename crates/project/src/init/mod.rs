//! Drafts a project's file from the levels in a folder.

mod draft;
mod files;
mod groups;
mod markers;
mod warps;

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::Path;

pub use draft::Draft;
use draft::{exactly, list, round};
use files::{Found, Inventory};
use navbake_check::words;
use navbake_level::internal::{contents, toml_string};
use navbake_level::{Diagnostic, Level};

/// The agent's radius as a share of a tile: it passes a corridor one tile wide, with room to spare.
const RADIUS_IN_TILES: f64 = 0.375;

/// Finds the levels under `folder`, and drafts a project with one agent. With no `radius`, it suits their tiles.
///
/// # Errors
/// The folder cannot be listed, or holds no level.
pub fn draft(folder: &Path, radius: Option<f64>) -> Result<Draft, Diagnostic> {
    let mut draft = Draft::default();
    let mut inventory = Inventory::take(folder, &mut draft.seen)?;
    let markers = markers::propose(folder, &mut inventory.found, &mut draft.seen);
    let (radius, is_scaled) =
        radius.map_or_else(|| radius_for(&inventory.found, &mut draft.seen), |radius| (radius, false));
    let unit = if is_scaled { "tiles, or the units of a level that has none" } else { "the levels' units" };
    draft.text = format!("{HEAD}radius = {radius:?} # half its width, in {unit}\n");
    draft.levels = inventory.found.len();
    groups::write(&inventory, &markers, is_scaled, &mut draft);
    game(&inventory, &mut draft);
    draft.text += TAIL;
    Ok(draft)
}

/// The radius, and whether it is in tiles because the levels differ in their units.
fn radius_for(found: &[Found], seen: &mut Vec<String>) -> (f64, bool) {
    let mut widths = Vec::from_iter(found.iter().map(Found::tile));
    widths.dedup();
    let (radius, why) = match widths[..] {
        [None] => (0.0, "since no level has tiles to tell the player's size by".to_owned()),
        [Some(width)] => (round(RADIUS_IN_TILES * width), format!("which passes between tiles {} apart", round(width))),
        _ => (RADIUS_IN_TILES, "in tiles, since the levels differ in their units".to_owned()),
    };
    seen.push(format!("radius: {radius}, {why}"));
    (radius, widths.len() > 1)
}

/// Writes `[game]`, if anything joins the levels.
fn game(inventory: &Inventory, draft: &mut Draft) {
    let levels: Vec<(String, &Level)> = inventory.found.iter().flat_map(Found::named_levels).collect();
    let warps = warps::propose(&levels, &mut draft.seen);
    let mut planes = BTreeMap::<_, usize>::new();
    for found in &inventory.found {
        let placements = found.levels.iter().filter_map(|level| contents(level).placement.as_ref());
        placements.for_each(|placement| *planes.entry((&found.file, &placement.plane)).or_default() += 1);
    }
    let neighbours: usize = planes.into_values().filter(|&count| count > 1).sum();
    let refers = |found: &Found| {
        found.levels.len() > 1
            && found.levels.iter().flat_map(|own| &contents(own).objects).any(|own| !own.references.is_empty())
    };
    if warps.is_empty() && inventory.worlds.is_empty() && neighbours == 0 && !inventory.found.iter().any(refers) {
        return;
    }
    let Draft { text, seen, .. } = draft;
    *text += "\n# The levels are one game, so `check` and `diff` follow the ways between them.\n[game]\n";
    if neighbours > 0 {
        seen.push(format!(
            "neighbours: {} lie side by side, and join where they touch",
            words::count(neighbours, "level")
        ));
    }
    if !inventory.worlds.is_empty() {
        seen.push(format!("worlds: {}", words::names(inventory.worlds.iter().map(String::as_str))));
        _ = writeln!(text, "worlds = {}", list(&exactly(&inventory.worlds)));
    }
    let starts = Vec::from_iter(levels.iter().filter_map(|(name, level)| Some((name, markers::start_of(level)?))));
    // With a start, every level must be reached, which warps that are only suggested would not let it be.
    if let ([(level, marker)], false) = (&starts[..], warps.contains("\n# ")) {
        let (level, marker) = (*level, *marker);
        seen.push(format!("start: {marker:?} in {level:?}, the only level that has one"));
        _ = writeln!(text, "start = {}", toml_string(level));
        *text += &warps;
        if marker != "spawn" {
            _ = writeln!(text, "\n[[rules]]\nlevels = {}\nstart = {}", list(&exactly([level])), toml_string(marker));
        }
    } else {
        seen.push("start: not known; set `start` to have every level checked from there".to_owned());
        let likely = starts.first().map(|start| start.0).or(levels.first().map(|level| &level.0));
        _ = writeln!(text, "# start = {} # at its marker \"spawn\"", toml_string(likely.map_or("", |name| name)));
        *text += &warps;
    }
}

const HEAD: &str = r#"# `navbake bake` bakes each level for each agent, and `navbake check` holds them to the rules.
output = "baked"

[agents.player]
"#;

const TAIL: &str = r#"
# Each marker must be on the mesh, and within reach of "spawn". These go further:
#
# [[rules]]
# stranded = "error"
# dead_link = "error"
# max_polygons = 5000
#
# [[routes]]
# from = "spawn"
# to = "exit"
# max_length = 200
#
# [[routes]]
# from = "spawn"
# to = "treasure"
# close = ["vault door"]
# reachable = false
"#;
