//! Pairs the baked files of two folders by their names.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use navbake_level::{Diagnostic, Origin};
use rayon::prelude::*;
use walkdir::WalkDir;

use super::{Pair, Tolerance, games};
use crate::{Finding, Kind, Severity, game};

/// Compares two baked files, or all those in two folders, in the order of their names, with a pair for each size of
/// agent. Where both hold a game, ways through its levels count too.
///
/// # Errors
/// One is a file and the other a folder, or neither folder holds a baked file.
pub fn files(old: &Path, new: &Path, tolerance: &Tolerance) -> Result<Vec<Pair>, Diagnostic> {
    if !old.is_dir() && !new.is_dir() {
        return Ok(Pair::of(new, [old, new], tolerance));
    }
    if let Some(odd) = [old, new].into_iter().find(|path| !path.is_dir()) {
        let message =
            if odd.exists() { "this is a file, and the other is a folder" } else { "there is no such folder" };
        return Err(Diagnostic::new(&Origin::in_file(odd), message, "give two .nav files or two folders"));
    }
    let ([before, old_games], [after, new_games]) = (baked_files(old)?, baked_files(new)?);
    if before.is_empty() && after.is_empty() {
        let help = "give two output folders of `navbake bake`";
        return Err(Diagnostic::new(&Origin::in_file(new), "neither folder holds a .nav file", help));
    }
    let pair = |name: &PathBuf| match (before.contains(name), after.contains(name)) {
        (true, true) => Pair::of(name, [&old.join(name), &new.join(name)], tolerance),
        (true, false) => {
            vec![Pair::with_finding(
                name.clone(),
                Finding::new(Severity::Warning, Kind::Removed, "the file is gone", ""),
            )]
        }
        (false, _) => {
            vec![Pair::with_finding(name.clone(), Finding::new(Severity::Note, Kind::Added, "the file is new", ""))]
        }
    };
    let mut pairs: Vec<Pair> = Vec::from_iter(before.union(&after)).into_par_iter().flat_map_iter(pair).collect();
    for name in &old_games {
        if new_games.contains(name) {
            games::compare([old, new], name, &mut pairs)?;
        } else {
            let message = "the game's file is gone, so ways between levels are not compared";
            pairs.push(Pair::with_finding(name.clone(), Finding::new(Severity::Warning, Kind::Removed, message, "")));
        }
    }
    Ok(pairs)
}

/// The `.nav` files under a folder, and the games' files, by their paths inside it. Hidden folders are passed over.
fn baked_files(folder: &Path) -> Result<[BTreeSet<PathBuf>; 2], Diagnostic> {
    let is_shown =
        |entry: &walkdir::DirEntry| entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with('.');
    let mut names = [BTreeSet::new(), BTreeSet::new()];
    for entry in WalkDir::new(folder).into_iter().filter_entry(is_shown) {
        let entry = entry.map_err(|error| {
            Diagnostic::new(
                &Origin::in_file(folder),
                format!("cannot list the folder: {error}"),
                "check its permissions",
            )
        })?;
        let is_game = entry.file_name() == game::FILE_NAME;
        if !entry.file_type().is_dir()
            && (is_game || entry.path().extension().is_some_and(|own| own.eq_ignore_ascii_case("nav")))
        {
            names[usize::from(is_game)].extend(entry.path().strip_prefix(folder).map(Path::to_owned));
        }
    }
    Ok(names)
}
