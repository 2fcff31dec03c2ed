//! Bakes the jobs whose files or settings have changed.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use navbake_check::{Entry, Finding, Kind, Report, Severity, words};
use navbake_level::internal::contents;
use navbake_level::{Diagnostic, Origin};
use rayon::prelude::*;

use crate::cache::{Cache, read_steadily};
use crate::discover::or_here;
use crate::job::with_doubts;
use crate::unmatched::{self, Unmatched};
use crate::{Job, Project, guarded, is_among, tiles};

/// What a bake does about a baked file that is not what its level bakes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Writes it.
    Write,
    /// Reports an error, and writes nothing.
    Verify,
}

/// What came of a bake.
#[derive(Clone, Debug)]
pub struct Build {
    /// An entry for each baked file. Those that had nothing to do are unchanged.
    pub report: Report,
    /// The project's [sources](Project::sources), and every file that its levels refer to.
    pub inputs: BTreeSet<PathBuf>,
}

impl Project {
    /// Brings every job's file up to date, in parallel, calling `done` after each. A job that fails keeps its
    /// earlier file, and does not stop the others.
    pub fn bake(&self, mode: Mode, done: impl Fn() + Sync) -> Build {
        let cache = self.root().map(|root| Cache::new(root, &self.output));
        cache.iter().filter(|_| mode == Mode::Write).for_each(Cache::compact);
        let run = |jobs: &[Job]| {
            // Any job of a file bakes all of it.
            let job = &jobs[0];
            let mut read = Read { files: vec![job.file.clone()], unmatched: None };
            let outcome = guarded(&Origin::in_file(&job.file), || bring_up(job, cache.as_ref(), mode, &mut read));
            let mut entry = outcome.unwrap_or_else(|error| {
                // A file that the level refers to may be the one at fault, or be yet to appear beside it.
                read.files.extend(error.origin().file.as_deref().map(Path::to_owned));
                read.files.extend(job.file.parent().map(|folder| or_here(folder).to_owned()));
                job.failure(&error)
            });
            entry.output = Some(job.output.clone());
            entry.agent.take_if(|_| jobs.len() > 1);
            jobs.iter().for_each(|_| done());
            (entry, (read.files, vec![read.unmatched; jobs.len()]))
        };
        let run_all =
            || -> (Vec<Entry>, (Vec<_>, Vec<_>)) { self.files().into_par_iter().with_max_len(1).map(run).unzip() };
        let first_shard = cache.as_ref().filter(|_| self.shard.index == 0);
        let (leftovers, (entries, (files, unmatched))) =
            rayon::join(|| first_shard.map(|cache| self.leftovers(cache, mode)), run_all);
        let mut files = BTreeSet::from_iter(files.into_iter().flatten());
        let doubts = self.findings.iter().filter(|own| own.kind == Kind::Input).cloned();
        let mut findings = Vec::from_iter(doubts.chain(leftovers.unwrap_or_default()));
        findings.extend(unmatched::findings(self, &unmatched.concat(), Severity::Warning));
        // The game's file must not describe a level whose earlier bake has been kept.
        if let Some(cache) = first_shard.filter(|_| mode == Mode::Verify || entries.iter().all(Entry::passed)) {
            findings.extend(self.bring_up_games(cache, mode, &mut files));
        }
        let report = Report::new("bake", self.own_entry(findings).into_iter().chain(entries).collect());
        Build { report, inputs: self.sources().into_iter().chain(files).collect() }
    }
}

/// What is known of a job's level, even if the job fails.
struct Read {
    files: Vec<PathBuf>,
    unmatched: Unmatched,
}

fn bring_up(job: &Job, cache: Option<&Cache>, mode: Mode, read: &mut Read) -> Result<Entry, Diagnostic> {
    let unchanged = || {
        let mut entry = job.entry("up to date".to_owned(), Vec::new());
        entry.is_unchanged = true;
        entry
    };
    let recipe = cache.map(|cache| (cache, cache.recipe(job)));
    if let Some((known, is_fresh)) = recipe.as_ref().and_then(|(cache, recipe)| cache.look_up(recipe)) {
        read.files = known;
        if is_fresh {
            return Ok(unchanged());
        }
    }
    let level = |files: &mut Vec<PathBuf>| job.level().inspect(|level| files.clone_from(&level.files));
    let is_remembered = cache.is_some() && mode == Mode::Write;
    let (level, inputs) =
        if is_remembered { read_steadily(&mut read.files, level)? } else { (level(&mut read.files)?, None) };
    read.unmatched = Some(contents(&level).unmatched.clone());
    let (bake, [fresh, total]) = match tiles::bake(&level, job, cache, mode == Mode::Write) {
        Ok(baked) => baked,
        Err(error) => return Ok(job.entry(String::new(), with_doubts(&error, &level))),
    };
    let (stale, output) = (staleness(&job.output, bake.bytes()), words::path(&job.output));
    if mode == Mode::Verify {
        return Ok(
            stale.map_or_else(unchanged, |stale| job.entry(String::new(), vec![stale.with_origin(&level.origin())]))
        );
    }

    let mesh = navbake_check::load(&level, &bake)?;
    if stale.is_some() {
        write(&job.output, bake.bytes(), &level.files)?;
    }
    let mut findings = Vec::from_iter(bake.warnings().iter().map(|own| Finding::of_input(Severity::Warning, own)));
    findings.extend(level.notes.iter().map(|note| Finding::new(Severity::Note, Kind::Input, job.reworded(note), "")));
    if let Some(Err(error)) =
        recipe.zip(inputs).map(|((cache, recipe), inputs)| cache.remember(&recipe, &inputs, bake.bytes()))
    {
        let message = format!("cannot write to the cache, so this level will be baked again: {error}");
        findings.push(Finding::new(Severity::Warning, Kind::Input, message, "make the project's folder writable"));
    }
    let size = words::size(bake.bytes().len() as u64);
    let tiles = if fresh < total { format!(", {fresh} of {total} tiles anew") } else { String::new() };
    Ok(job.entry(format!("baked to {output}, {}, {size}{tiles}", words::each_size(&mesh, words::summary)), findings))
}

/// The error for a file that does not hold these bytes.
pub(crate) fn staleness(file: &Path, bytes: &[u8]) -> Option<Finding> {
    let earlier = fs::metadata(file).ok().filter(fs::Metadata::is_file);
    let is_same = earlier.as_ref().is_some_and(|earlier| earlier.len() == bytes.len() as u64)
        && fs::read(file).is_ok_and(|earlier| earlier == bytes);
    let message = format!("{} is {}", words::path(file), if earlier.is_some() { "out of date" } else { "missing" });
    (!is_same)
        .then(|| Finding::new(Severity::Error, Kind::Stale, message, "run `navbake bake`, and commit what it writes"))
}

pub(crate) fn write(file: &Path, bytes: &[u8], inputs: &[PathBuf]) -> Result<(), Diagnostic> {
    let refuse = |message: String, help| Diagnostic::new(&Origin::in_file(file), message, help);
    if is_among(file, inputs) {
        return Err(refuse("the baked file would replace one of the level's own".to_owned(), "give another output"));
    }
    navbake_baker::internal::write_atomically(file, bytes)
        .map_err(|error| refuse(format!("cannot write the file: {error}"), words::CANNOT_WRITE))
}
