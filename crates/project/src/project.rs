//! A list of jobs, and where it came from.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::Arc;

use navbake_baker::Settings;
use navbake_check::{Entry, Finding, Rules, words};
use navbake_level::{Diagnostic, Origin, ReadOptions};

use crate::joins::Joins;
use crate::plan::{Plan, plan};
use crate::{Job, baked_file};

/// The name of a project's file.
pub const FILE_NAME: &str = "navbake.toml";

/// Levels and agents to bake and check.
#[derive(Clone, Debug)]
pub struct Project {
    /// `None` for a lone level.
    pub(crate) file: Option<PathBuf>,
    /// The output folder, or empty for a lone level.
    pub(crate) output: PathBuf,
    pub(crate) jobs: Vec<Job>,
    /// For each job, the place of its baked file among them all. The jobs of one file are side by side.
    file_places: Vec<usize>,
    pub(crate) shard: Shard,
    pub(crate) joins: Option<Joins>,
    /// The `.world` files, and the folders in which a new file could be a level.
    watched: BTreeSet<PathBuf>,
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
        if path.is_dir() && !file.exists() {
            let help = "run `navbake init` there, or give one level";
            return Err(Diagnostic::new(&Origin::in_file(path), format!("this folder has no {FILE_NAME}"), help));
        }
        let file = file.strip_prefix(".").unwrap_or(&file);
        let Plan { output, jobs, joins, watched, findings } = plan(file, output)?;
        Ok(Self {
            file: Some(file.to_owned()),
            output,
            file_places: file_places(&jobs),
            jobs,
            shard: Shard::default(),
            joins,
            watched,
            findings,
        })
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

    /// A lone level file, with the default rules and no cache. If it holds several levels and `read` picks none,
    /// each has a job for each of the `sizes`. They bake to where [`baked_file`] says.
    pub fn of_level(file: &Path, output: Option<&Path>, read: &ReadOptions, sizes: &[Settings]) -> Self {
        let names = if read.level.is_some() || read.whole_world {
            Vec::new()
        } else {
            navbake_level::internal::level_names(file).unwrap_or_default()
        };
        let known_agents: Arc<[String]> = sizes.iter().map(|size| size.name.clone()).collect();
        let sizes: Arc<[Settings]> = sizes.into();
        let jobs_of = |name: String, level: Option<&str>, read: &ReadOptions| {
            Vec::from_iter(sizes.iter().map(|settings| Job {
                name: name.clone(),
                agent: Some(settings.name.clone()).filter(|name| !name.is_empty()),
                file: file.to_owned(),
                output: baked_file(file, level, names.len() > 1, output),
                read: read.clone(),
                settings: settings.clone(),
                rules: Rules::default(),
                sizes: Arc::clone(&sizes),
                known_agents: Arc::clone(&known_agents),
                has_keys: false,
            }))
        };
        let part = |level: &String| {
            let mut read = read.clone();
            read.level = Some(level.clone());
            jobs_of(format!("{}/{level}", words::path(file)), Some(level), &read)
        };
        let jobs = match names.len() {
            0 | 1 => jobs_of(words::path(file), read.level.as_deref().or(names.first().map(String::as_str)), read),
            _ => names.iter().flat_map(part).collect(),
        };
        let (output, watched, findings) = Default::default();
        Self {
            file: None,
            output,
            file_places: file_places(&jobs),
            jobs,
            shard: Shard::default(),
            joins: None,
            watched,
            findings,
        }
    }

    /// The same project, with only one shard's jobs to do.
    #[must_use]
    pub fn sharded(self, shard: Shard) -> Self {
        Self { shard, ..self }
    }

    /// The jobs to do, by level and then by agent.
    pub fn jobs(&self) -> Vec<&Job> {
        self.files().into_iter().flatten().collect()
    }

    /// The jobs to do, by their baked files.
    pub(crate) fn files(&self) -> Vec<&[Job]> {
        by_file(&self.jobs).skip(self.shard.index).step_by(self.shard.count).collect()
    }

    /// Whether the job of this index is one to do.
    pub(crate) fn is_in_shard(&self, job: usize) -> bool {
        self.file_places[job] % self.shard.count == self.shard.index
    }

    /// The project's file, its levels' own files, and the folders in which a new file could be a level. The files
    /// that a level refers to are known only once it is read: see [`Build::inputs`](crate::Build::inputs).
    pub fn sources(&self) -> BTreeSet<PathBuf> {
        self.file.iter().chain(&self.watched).chain(self.jobs().into_iter().map(|job| &job.file)).cloned().collect()
    }

    /// What is doubtful in the project's file: a pattern that matches nothing, or a rule that is for no level.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    pub(crate) fn origin(&self) -> Origin {
        self.file.as_deref().map(Origin::in_file).unwrap_or_default()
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

fn by_file(jobs: &[Job]) -> impl Iterator<Item = &[Job]> {
    jobs.chunk_by(|one, other| (&one.name, &one.output) == (&other.name, &other.output))
}

fn file_places(jobs: &[Job]) -> Vec<usize> {
    by_file(jobs).enumerate().flat_map(|(place, jobs)| std::iter::repeat_n(place, jobs.len())).collect()
}

/// One of several equal parts of a project's baked files, written `I/N` with I from 1 to N. The default is all of them.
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
