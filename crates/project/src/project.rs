//! A list of jobs, and where it came from.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use navbake_baker::Settings;
use navbake_check::{Entry, Finding, Report, Rules, words};
use navbake_level::{Diagnostic, ReadOptions};
use rayon::prelude::*;

use crate::Job;

/// The name of a project's file.
pub const FILE_NAME: &str = "navbake.toml";

/// Levels and agents to bake and check.
#[derive(Clone, Debug)]
pub struct Project {
    /// `None` for a lone level.
    pub(crate) file: Option<PathBuf>,
    pub(crate) output: PathBuf,
    pub(crate) jobs: Vec<Job>,
    pub(crate) shard: Shard,
    /// The folders in which a new file could be a level.
    pub(crate) folders: BTreeSet<PathBuf>,
    /// What is doubtful in the project's file.
    pub(crate) findings: Vec<Finding>,
}

impl Project {
    /// Reads a project's file, or the one in a folder, and finds its levels. `output` overrides its output folder.
    ///
    /// # Errors
    /// The file cannot be read, breaks its schema, or names no level that exists.
    pub fn open(path: &Path, output: Option<&Path>) -> Result<Self, Diagnostic> {
        let file = if path.is_dir() { path.join(FILE_NAME) } else { path.to_owned() };
        crate::plan::plan(file.strip_prefix(".").unwrap_or(&file), output)
    }

    /// Whether a path is for [`open`](Self::open), being a folder or a `.toml` file.
    pub fn is_at(path: &Path) -> bool {
        path.is_dir() || path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("toml"))
    }

    /// The project's file in the current folder, or in the nearest above it that has one.
    pub fn find() -> Option<PathBuf> {
        let depth = std::env::current_dir().ok()?.ancestors().position(|folder| folder.join(FILE_NAME).is_file())?;
        Some(std::iter::repeat_n("..", depth).chain([FILE_NAME]).collect())
    }

    /// A lone level file, with the default rules and no cache. With no `output`, the baked file goes beside it. If
    /// the file holds several levels and `read` picks none, `output` is a folder with a file for each.
    pub fn of_level(file: &Path, output: Option<&Path>, read: &ReadOptions, settings: &Settings) -> Self {
        let names = if read.level.is_some() || read.whole_world {
            Vec::new()
        } else {
            navbake_level::internal::level_names(file).unwrap_or_default()
        };
        let is_several = names.len() > 1 || (names.len() == 1 && output.is_some_and(Path::is_dir));
        let output = output.map_or_else(|| file.with_extension(if is_several { "" } else { "nav" }), Path::to_owned);
        let whole = Job {
            name: words::path(file),
            agent: None,
            file: file.to_owned(),
            read: read.clone(),
            settings: settings.clone(),
            rules: Rules::default(),
            output: output.clone(),
        };
        let part = |name: String| {
            let mut job = whole.clone();
            (job.name, job.output) = (format!("{}/{name}", whole.name), output.join(format!("{name}.nav")));
            job.read.level = Some(name);
            job
        };
        let jobs = if is_several { names.into_iter().map(part).collect() } else { vec![whole] };
        Self { file: None, output, jobs, shard: Shard::default(), folders: BTreeSet::new(), findings: Vec::new() }
    }

    /// The same project, with only one shard's jobs to do.
    #[must_use]
    pub fn sharded(self, shard: Shard) -> Self {
        Self { shard, ..self }
    }

    /// The jobs to do, by level and then by agent.
    pub fn jobs(&self) -> Vec<&Job> {
        self.jobs.iter().skip(self.shard.index).step_by(self.shard.count).collect()
    }

    /// The project's file, its levels' own files, and the folders in which a new file could be a level. The files
    /// that a level refers to are known only once it is read: see [`Build::inputs`](crate::Build::inputs).
    pub fn sources(&self) -> BTreeSet<PathBuf> {
        self.file.iter().chain(&self.folders).chain(self.jobs().into_iter().map(|job| &job.file)).cloned().collect()
    }

    /// Checks every job, in parallel, calling `done` after each. Nothing is written.
    pub fn check(&self, done: impl Fn() + Sync) -> Report {
        let check = |job: &Job| {
            let entry = job.entry_of_check(job.check().as_ref());
            done();
            entry
        };
        let entries: Vec<Entry> = self.jobs().into_par_iter().with_max_len(1).map(check).collect();
        Report::new("check", self.own_entry(self.findings.clone()).into_iter().chain(entries).collect())
    }

    /// What is doubtful in the project's file: a pattern that matches nothing, or a rule that is for no level.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// The folder that the project's paths start from.
    pub(crate) fn root(&self) -> Option<&Path> {
        self.file.as_deref()?.parent()
    }

    /// An entry for the project as a whole. Of several shards, only the first has it.
    pub(crate) fn own_entry(&self, findings: Vec<Finding>) -> Option<Entry> {
        let mut entry = Entry::new(words::path(self.file.as_ref()?), None);
        (entry.findings, entry.is_mesh) = (findings, false);
        (self.shard.index == 0 && !entry.findings.is_empty()).then_some(entry)
    }
}

/// One of several equal shares of a project's jobs, written `I/N` with I from 1 to N. The default is all of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    /// From 0.
    pub(crate) index: usize,
    count: usize,
}

impl Default for Shard {
    fn default() -> Self {
        Self { index: 0, count: 1 }
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.split_once('/').map(|(number, count)| (number.trim().parse::<usize>(), count.trim().parse())) {
            Some((Ok(number @ 1..), Ok(count))) if number <= count => Ok(Self { index: number - 1, count }),
            _ => Err("write I/N with I from 1 to N, such as 2/4"),
        }
    }
}
