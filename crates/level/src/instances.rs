//! Reads the levels that a native level places.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use crate::diagnostic::Parsed;
use crate::{Diagnostic, Instance, Level, ReadOptions, limits, references};

/// An instance, with the file that it names and the level in that file.
pub(crate) struct Reference {
    pub(crate) instance: Instance,
    pub(crate) file: String,
    pub(crate) level: Option<String>,
}

/// Places each in `level`. A file is given to `read` once, however often it is placed.
pub(crate) fn place(
    level: &mut Level,
    references: Vec<Reference>,
    options: &ReadOptions,
    read: impl Fn(&Path, &ReadOptions) -> Parsed<Level>,
) -> Parsed<()> {
    let mut known = HashMap::<(PathBuf, Option<String>), Level>::new();
    for Reference { instance, file, level: name } in references {
        if options.depth >= MOST_DEPTH {
            let message = format!("levels are placed in each other more than {MOST_DEPTH} deep");
            return Err(Diagnostic::new(
                &instance.origin,
                message,
                "see that no level places itself, or one that places it",
            ));
        }
        if instance.turn.abs() > limits::MAGNITUDE {
            return Err(Diagnostic::new(&instance.origin, "the turn is out of range", "give it in degrees"));
        }
        let key = (references::resolve(&file, "level", &instance.origin)?, name);
        if !known.contains_key(&key) {
            let (depth, is_in_game) = (options.depth + 1, options.is_in_game);
            let options = ReadOptions { level: key.1.clone(), depth, is_in_game, ..ReadOptions::default() };
            known.insert(key.clone(), read(&key.0, &options)?);
        }
        level.place(&known[&key], instance)?;
    }
    Ok(())
}

/// How deep levels may be placed in each other. A street of houses with furniture in them takes three.
const MOST_DEPTH: u8 = 4;
