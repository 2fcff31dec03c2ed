//! Reads `[game]`.

use std::collections::BTreeSet;

use navbake_check::game::{Landing, LevelNames, WarpRule};
use navbake_check::{Finding, Kind, Severity, words};
use navbake_level::{Diagnostic, Origin};

use super::levels::{Planned, Planner, patterns};
use crate::Job;
use crate::config::{self, Unit};
use crate::discover::Pattern;
use crate::game::{Joins, levels_of};
use crate::world::World;

impl Planner<'_> {
    pub(super) fn game(&mut self, jobs: &[Job]) -> Planned<Option<Joins>> {
        let Some(table) = &self.config.game else { return Ok(None) };
        let (given, origin) = (table.get_ref(), self.source.of(table));
        let warps =
            given.warps.iter().map(|table| rule(table.get_ref(), self.source.of(table))).collect::<Planned<_>>()?;
        let start = given.start.as_ref().map(|written| self.start(written, jobs, &origin)).unwrap_or_default();
        Ok(Some(Joins { start, warps, worlds: self.worlds(given, jobs, &origin)? }))
    }

    /// The levels that `written` names: one, or all those of one file.
    fn start(&mut self, written: &str, jobs: &[Job], origin: &Origin) -> Vec<usize> {
        let levels = Vec::from_iter(levels_of(jobs).map(|jobs| &jobs[0]));
        let by = |name: fn(&Job) -> &str| LevelNames::new(levels.iter().map(|job| name(job))).find(written, None);
        let (by_name, by_file) = (by(|job| &job.name), by(Job::file_name));
        let (message, help) = match (&by_name[..], &by_file[..]) {
            ([_], _) => return by_name,
            ([], [first, ..]) if by_file.iter().all(|&level| levels[level].file == levels[*first].file) => {
                return by_file;
            }
            ([], []) => (
                "is no level of the project",
                words::choices(written, "levels", levels.iter().map(|job| job.name.as_str())),
            ),
            _ => ("may be any of several levels", "add its folder or its ending".to_owned()),
        };
        let message = format!("the game's start, {written:?}, {message}");
        self.findings.push(Finding::new(Severity::Error, Kind::UnknownName, message, help).with_origin(origin));
        Vec::new()
    }

    fn worlds(&mut self, given: &config::Game, jobs: &[Job], origin: &Origin) -> Planned<Vec<World>> {
        for pattern in patterns(given.worlds.as_ref(), origin)? {
            let found = self.finder.files(&pattern)?;
            if found.is_empty() {
                let (message, help) = (format!("no file matches {:?}", pattern.text), "mend `worlds`, or remove it");
                self.findings.push(Finding::new(Severity::Error, Kind::UnknownName, message, help).with_origin(origin));
            }
            self.worlds.extend(found);
        }
        let mut worlds = self.worlds.iter().map(|file| World::read(self.root, file)).collect::<Planned<Vec<_>>>()?;
        // Each folder on the way to a level, with its slash.
        let ends =
            |file: &'_ str| Vec::from_iter(std::iter::once(0).chain(file.match_indices('/').map(|slash| slash.0 + 1)));
        let folders =
            jobs.iter().map(Job::file_name).flat_map(|file| ends(file).into_iter().map(move |end| &file[..end]));
        for folder in BTreeSet::from_iter(folders.filter(|_| given.worlds.is_none())) {
            let pattern = Pattern::new(&format!("{}*.world", glob::Pattern::escape(folder)), origin)?;
            for file in self.finder.files(&pattern)?.into_iter().filter(|file| self.worlds.insert(file.clone())) {
                match World::read(self.root, &file) {
                    Ok(world) => worlds.push(world),
                    Err(error) => {
                        let message = format!("the world is left out: {}", error.message());
                        let warning = Finding::new(Severity::Warning, Kind::Input, message, error.help());
                        self.findings.push(warning.with_origin(error.origin()));
                    }
                }
            }
        }
        Ok(worlds)
    }
}

fn rule(given: &config::Warps, origin: Origin) -> Planned<WarpRule> {
    let refuse = |message, help| Err(Diagnostic::new(&origin, message, help));
    let landing = match (given.x.clone(), given.y.clone(), given.unit, given.object.clone()) {
        (Some(x), Some(y), Some(Unit::Tile), None) => Landing::Tile([x, y]),
        (Some(x), Some(y), Some(Unit::Pixel), None) => Landing::Pixel([x, y]),
        (None, None, None, Some(object)) => Landing::Object(object),
        (None, None, None, None) if given.level.is_some() => Landing::Spawn,
        (None, None, None, None) => {
            return refuse("the warps lead nowhere", "name their properties with `level`, and `x` and `y` or `object`");
        }
        (.., Some(_)) => {
            return refuse(
                "the warps land at an object, and at X and Y too",
                "remove `object`, or `x`, `y` and `unit`",
            );
        }
        (Some(_), Some(_), None, _) => {
            return refuse("the warps' X and Y have no unit", "add unit = \"tile\" or unit = \"pixel\"");
        }
        _ => return refuse("the warps lack `x` or `y`", "name both properties"),
    };
    Ok(WarpRule { class: given.class.clone(), level: given.level.clone(), landing, origin })
}
