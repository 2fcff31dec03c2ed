//! Files in the output folder that no job bakes to: those of levels and agents that are gone, and of killed runs.

use std::collections::HashSet;
use std::fs;
use std::path::Path;
use std::time::Duration;

use navbake_check::{Finding, Kind, Severity, game, words};
use walkdir::{DirEntry, WalkDir};

use crate::cache::Cache;
use crate::discover::or_here;
use crate::{Mode, Project};

/// A half-written file that is older than this belongs to no run that is still going.
const ABANDONED: Duration = Duration::from_secs(3600);

impl Project {
    /// Deletes those that the cache shows this project to have baked, and reports the others.
    pub(crate) fn leftovers(&self, cache: &Cache, mode: Mode) -> Vec<Finding> {
        let key = |path: &Path| words::path(path).to_lowercase();
        let outputs: HashSet<String> = self
            .jobs
            .iter()
            .map(|job| key(&job.output))
            .chain(self.game_files().iter().map(|own| key(&own.1)))
            .collect();
        let is_owned = |file: &Path| {
            // While a file of several levels is broken it is one job, and the folder of its levels stays.
            let of_whole_file = || {
                let whole = file.parent().map(|folder| key(folder) + ".nav");
                let job = self.jobs.iter().find(|job| Some(key(&job.output)) == whole);
                job.is_some_and(|job| job.level().is_err())
            };
            outputs.contains(&key(file)) || of_whole_file()
        };
        let is_seen = |entry: &DirEntry| entry.depth() == 0 || !(entry.file_type().is_dir() && begins(entry, "."));
        let walk = WalkDir::new(or_here(&self.output)).sort_by_file_name().into_iter().filter_entry(is_seen);
        let mut findings = Vec::new();
        for entry in walk.flatten().filter(|entry| entry.file_type().is_file()) {
            let file = entry.path();
            if mode == Mode::Write && is_abandoned_draft(&entry) {
                _ = fs::remove_file(file);
            }
            let is_baked =
                file.extension().is_some_and(|ending| ending == "nav") || entry.file_name() == game::FILE_NAME;
            if !is_baked || is_owned(file) {
                continue;
            }
            let message = format!("no level bakes to {}", words::path(file));
            findings.push(if mode == Mode::Write && cache.made(file) && fs::remove_file(file).is_ok() {
                Finding::new(Severity::Note, Kind::Removed, message + " any more, so it was deleted", "")
            } else {
                let severity = if mode == Mode::Write { Severity::Warning } else { Severity::Error };
                Finding::new(severity, Kind::Stale, message, "delete it, or move it out of the output folder")
            });
        }
        findings
    }
}

fn begins(entry: &DirEntry, prefix: &str) -> bool {
    entry.file_name().to_string_lossy().starts_with(prefix)
}

/// The name is the one that [`navbake_baker::internal::write_atomically`] gives a file until it is whole.
fn is_abandoned_draft(entry: &DirEntry) -> bool {
    let age = || entry.metadata().ok()?.modified().ok()?.elapsed().ok();
    begins(entry, ".navbake-") && age().is_some_and(|age| age > ABANDONED)
}
