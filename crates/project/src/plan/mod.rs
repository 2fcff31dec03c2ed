//! From the project's file to its jobs.

mod levels;
mod rules;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use levels::{Planned, Planner};
use navbake_check::Finding;
use navbake_level::Diagnostic;

use crate::Job;
use crate::discover::Finder;
use crate::outputs::name_outputs;
use crate::source::Source;

/// What a project's file asks for.
pub(crate) struct Plan {
    /// The output folder.
    pub(crate) output: PathBuf,
    pub(crate) jobs: Vec<Job>,
    /// The folders in which a new file could be a level.
    pub(crate) folders: BTreeSet<PathBuf>,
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
    let mut planner =
        Planner { source, config: &config, root, finder: Finder::new(root, Some(&output)), findings: Vec::new() };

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
    Ok(Plan { output, jobs, folders: planner.finder.folders, findings: planner.findings })
}
