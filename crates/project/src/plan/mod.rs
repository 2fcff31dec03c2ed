//! From the project's file to its jobs.

mod game;
mod levels;
mod rules;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use levels::{Planned, Planner};
use navbake_check::Finding;
use navbake_level::Diagnostic;

use crate::Job;
use crate::discover::{Finder, or_here};
use crate::joins::Joins;
use crate::outputs::name_outputs;
use crate::source::Source;

/// What a project's file asks for.
pub(crate) struct Plan {
    /// The output folder.
    pub(crate) output: PathBuf,
    pub(crate) jobs: Vec<Job>,
    pub(crate) joins: Option<Joins>,
    /// The `.world` files, and the folders in which a new file could be a level.
    pub(crate) watched: BTreeSet<PathBuf>,
    /// What is doubtful in the file.
    pub(crate) findings: Vec<Finding>,
}

/// `output` overrides the file's output folder.
pub(crate) fn plan(file: &Path, output: Option<&Path>) -> Planned<Plan> {
    let source = Source::read(file)?;
    let config = source.config()?;
    let root = file.parent().unwrap_or(Path::new(""));
    let own_output = || root.join(config.output.as_deref().unwrap_or("baked").replace('\\', "/"));
    let output = output.map_or_else(own_output, Path::to_owned);
    let (finder, (findings, worlds)) = (Finder::new(root, Some(&output)), Default::default());
    let mut planner = Planner { source, config: &config, root, finder, findings, worlds };

    let mut levels = BTreeMap::new();
    for group in &config.levels {
        levels.extend(planner.group(group)?);
    }
    if levels.values().all(Vec::is_empty) {
        let (origin, why) = match planner.findings.first() {
            Some(finding) => (&finding.origin, finding.message.as_str()),
            None => (&planner.source.file, "every file is left out"),
        };
        let help = "give paths from this file's folder under [[levels]], such as files = [\"maps/*.tmx\"]";
        return Err(Diagnostic::new(origin, format!("the project has no levels: {why}"), help));
    }
    name_outputs(&mut levels, &output, &planner.source.file)?;
    let mut jobs: Vec<Job> = levels.into_values().flatten().collect();
    planner.rules(&mut jobs)?;
    let joins = planner.game(&jobs)?;
    // A world's patterns take in any new map beside it.
    let worlds = planner.worlds.iter().map(|file| root.join(file));
    let worlds = worlds.flat_map(|file| [or_here(file.parent().unwrap_or(root)).to_owned(), file]);
    let watched = planner.finder.folders.into_iter().chain(worlds).collect();
    Ok(Plan { output, jobs, joins, watched, findings: planner.findings })
}
