//! Tiled's `.world` files, which lay maps out side by side.

use std::path::{Path, PathBuf};

use regex_lite::RegexBuilder;

use crate::json::{Json, SAVE_AGAIN};
use crate::text::read_text;
use crate::{Diagnostic, Origin, references};

/// The most patterns in a world, and the most bytes that one may compile to.
const MOST_PATTERNS: usize = 100;
const PATTERN_BYTES: usize = 100_000;

/// The maps of a world, each with the place of its top left corner in pixels.
///
/// # Errors
/// The file is no world, or names a map that is not there.
pub fn read_world(path: &Path) -> Result<Vec<(PathBuf, [f64; 2])>, Diagnostic> {
    let file = Origin::in_file(path);
    let root = Json::parse(&read_text(path)?, &file)?;
    if !root.has("maps") && !root.has("patterns") && root.get("type").text() != "world" {
        return Err(Diagnostic::new(&file, "this is no Tiled world", "give a .world file that Tiled saved"));
    }
    let mut maps = Vec::new();
    for map in root.list("maps", &file)? {
        maps.push((references::resolve(map.get("fileName").text(), "map", &file)?, map.pair(["x", "y"], &file)?));
    }
    let (folder, patterns) = (path.parent().unwrap_or(Path::new("")), root.list("patterns", &file)?);
    if patterns.len() > MOST_PATTERNS {
        return Err(crate::limits::passed(&file, MOST_PATTERNS, "patterns"));
    }
    let entries = folder.join(".").read_dir().into_iter().flatten().flatten();
    let mut names = Vec::from_iter(entries.filter_map(|entry| entry.file_name().into_string().ok()));
    names.sort();
    for pattern in patterns {
        let text = pattern.get("regexp").text();
        let regex =
            RegexBuilder::new(text).size_limit(PATTERN_BYTES).build().ok().filter(|own| own.captures_len() == 3);
        let regex = regex.ok_or_else(|| {
            let help = format!("write a regular expression with two groups, for X and Y; or {SAVE_AGAIN}");
            Diagnostic::new(&file, format!("the pattern {text:?} cannot be used"), help)
        })?;
        let multiplier = [pattern.number("multiplierX", &file)?, pattern.number("multiplierY", &file)?];
        let offset = pattern.pair(["offsetX", "offsetY"], &file)?;
        for (name, found) in names.iter().filter_map(|name| Some((name, regex.captures(name)?))) {
            let index = |axis: usize| found.get(axis + 1).and_then(|own| own.as_str().parse::<i32>().ok()).unwrap_or(0);
            let at = [0, 1].map(|axis| f64::from(index(axis)) * multiplier[axis].unwrap_or(1.0) + offset[axis]);
            maps.push((folder.join(name), at));
        }
    }
    Ok(maps)
}
