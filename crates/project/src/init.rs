//! Drafts a project's file from the levels in a folder.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::Path;

use navbake_level::{Diagnostic, Origin};
use rayon::prelude::*;

use crate::discover::{Finder, Pattern, or_here};

/// Folders that engines and package managers fill with copies and with other people's files.
const GENERATED: [&str; 4] = ["node_modules", "target", "Library", "Temp"];

/// Endings that a game's art has too. Such levels are listed one by one, so that new art is not taken for more.
const PICTURES: [&str; 5] = ["png", "svg", "obj", "gltf", "glb"];

/// A new project's file.
#[derive(Clone, Debug)]
pub struct Draft {
    /// The text of `navbake.toml`.
    pub text: String,
    /// How many level files it names.
    pub levels: usize,
}

/// Finds the levels under `folder`, and drafts a project with one agent of the given radius.
///
/// # Errors
/// The folder cannot be listed, or holds no level.
pub fn draft(folder: &Path, radius: f64) -> Result<Draft, Diagnostic> {
    let origin = Origin::in_file(or_here(folder));
    if !or_here(folder).is_dir() {
        return Err(Diagnostic::new(&origin, "there is no such folder", "give the folder that holds the levels"));
    }
    let mut files = Finder::new(folder, None).files(&Pattern::new("**/*", &origin)?)?;
    files.retain(|file| !file.split('/').any(|part| GENERATED.contains(&part)));
    let files: Vec<_> =
        files.par_iter().map(|file| (file, navbake_level::internal::is_level_file(folder.join(file)))).collect();

    // By ending, then by folder, then by whether they are levels.
    let mut kinds = BTreeMap::<String, BTreeMap<&str, [Vec<&str>; 2]>>::new();
    for (file, is_level) in files {
        let ending = Path::new(file).extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
        let holder = &file[..file.rfind('/').map_or(0, |slash| slash + 1)];
        kinds.entry(ending).or_default().entry(holder).or_default()[usize::from(is_level)].push(file);
    }
    kinds.values_mut().for_each(|folders| folders.retain(|_, [_, levels]| !levels.is_empty()));
    kinds.retain(|_, folders| !folders.is_empty());
    if kinds.is_empty() {
        let help = "run this in the folder that holds the levels; `navbake bake --help` lists their formats";
        return Err(Diagnostic::new(&origin, "there is no level in this folder or under it", help));
    }

    let mut draft = Draft { text: HEAD.replace("RADIUS", &format!("{radius:?}")), levels: 0 };
    for (ending, folders) in &kinds {
        let (mut patterns, mut excluded) = (Vec::new(), Vec::new());
        for (holder, [others, levels]) in folders {
            let exact = |files: &[&str]| Vec::from_iter(files.iter().map(|file| glob::Pattern::escape(file)));
            draft.levels += levels.len();
            if others.len() > levels.len() || PICTURES.contains(&ending.as_str()) {
                patterns.extend(exact(levels));
            } else {
                patterns.push(format!("{}*.{ending}", glob::Pattern::escape(holder)));
                excluded.extend(exact(others));
            }
        }
        _ = writeln!(draft.text, "\n[[levels]]\nfiles = {}", list(&patterns));
        if !excluded.is_empty() {
            _ = writeln!(draft.text, "exclude = {}", list(&excluded));
        }
    }
    draft.text += TAIL;
    Ok(draft)
}

/// A TOML array. A JSON string is a TOML string too, but for the delete character.
fn list(texts: &[String]) -> String {
    let quote = |text: &String| serde_json::Value::from(text.as_str()).to_string().replace('\x7f', "\\u007f");
    match Vec::from_iter(texts.iter().map(quote)) {
        quoted if quoted.len() > 3 => format!("[\n    {},\n]", quoted.join(",\n    ")),
        quoted => format!("[{}]", quoted.join(", ")),
    }
}

const HEAD: &str = r#"# `navbake bake` bakes each level for each agent, and `navbake check` holds them to the rules.
output = "baked"

[agents.player]
radius = RADIUS # half its width, in the levels' units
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
