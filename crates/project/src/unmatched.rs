//! Keys that pick nothing in any level. One level may lack a game's layer or class, but if all do it is misspelt.

use std::collections::BTreeSet;

use navbake_check::{Finding, Kind, Severity};
use navbake_level::internal::Advice;
use navbake_level::{LayerChoice, ReadOptions};

use crate::Project;

/// The flags that picked nothing in one job's level. `None` if it has not been read.
pub(crate) type Unmatched = Option<Vec<Advice>>;

/// `each` is for the project's jobs. A shard that has read only its own cannot tell, and finds nothing.
pub(crate) fn findings(project: &Project, each: &[Unmatched], severity: Severity) -> Vec<Finding> {
    let is_idle = |advice: &&Advice| {
        let mut asking = project.jobs.iter().zip(each).filter(|(job, _)| asks(&job.read, advice));
        asking.all(|(_, unmatched)| unmatched.as_ref().is_some_and(|own| own.contains(advice)))
    };
    let finding = |advice: &Advice| {
        let message = format!("`{}` picks nothing in any of its levels", advice.as_toml());
        let kind = if severity == Severity::Error { Kind::UnknownName } else { Kind::Input };
        Finding::new(severity, kind, message, "mend its spelling, or remove it").with_origin(&project.origin())
    };
    let all = BTreeSet::from_iter(each.iter().flatten().flatten().filter(|_| each.len() == project.jobs.len()));
    all.into_iter().filter(is_idle).map(finding).collect()
}

fn asks(read: &ReadOptions, advice: &Advice) -> bool {
    let has = |choices: &[LayerChoice]| choices.iter().any(|choice| advice.values.contains(&choice.to_string()));
    match advice.flag.as_str() {
        "also-obstacles" => has(&read.also_obstacles),
        "bridges" => has(&read.bridges),
        "block-if" => has(&read.block_if),
        "markers" => read.markers.iter().any(|name| advice.values.contains(name)),
        "degrees" => read.degrees,
        "strokes" => read.strokes,
        _ => true,
    }
}
