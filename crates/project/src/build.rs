//! Bakes the jobs whose files or settings have changed.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use navbake_check::{Entry, Finding, Kind, Report, Severity, words};
use navbake_level::{Diagnostic, Level, Origin};
use rayon::prelude::*;

use crate::cache::{Cache, Input, hash_file};
use crate::discover::or_here;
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
    /// An entry for each job. Those that had nothing to do are unchanged.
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
        let run = |job: &Job| {
            let mut files = vec![job.file.clone()];
            let outcome = guarded(&Origin::in_file(&job.file), || bring_up(job, cache.as_ref(), mode, &mut files));
            let mut entry = outcome.unwrap_or_else(|error| {
                // A file that the level refers to may be the one at fault, or be yet to appear beside it.
                files.extend(error.origin().file.as_deref().map(Path::to_owned));
                files.extend(job.file.parent().map(|folder| or_here(folder).to_owned()));
                job.failure(&error)
            });
            entry.output = Some(job.output.clone());
            done();
            (entry, files)
        };
        let run_all = || -> (Vec<Entry>, Vec<_>) { self.jobs().into_par_iter().with_max_len(1).map(run).unzip() };
        let tidy = || cache.as_ref().filter(|_| self.shard.index == 0).map(|cache| self.leftovers(cache, mode));
        let (leftovers, (entries, files)) = rayon::join(tidy, run_all);
        let doubts = self.findings.iter().filter(|own| own.kind == Kind::Input).cloned();
        let findings = doubts.chain(leftovers.unwrap_or_default()).collect();
        let report = Report::new("bake", self.own_entry(findings).into_iter().chain(entries).collect());
        Build { report, inputs: self.sources().into_iter().chain(files.into_iter().flatten()).collect() }
    }
}

/// Leaves in `files` all that the job is known to read, even if it fails.
fn bring_up(job: &Job, cache: Option<&Cache>, mode: Mode, files: &mut Vec<PathBuf>) -> Result<Entry, Diagnostic> {
    let unchanged = || {
        let mut entry = job.entry("up to date".to_owned(), Vec::new());
        entry.is_unchanged = true;
        entry
    };
    if let Some((known, is_fresh)) = cache.and_then(|cache| cache.look_up(job)) {
        *files = known;
        if is_fresh {
            return Ok(unchanged());
        }
    }
    let is_remembered = cache.is_some() && mode == Mode::Write;
    let (level, inputs) = if is_remembered { read_steadily(job, files)? } else { (job.level()?, None) };
    files.clone_from(&level.files);
    let (bake, [fresh, total]) = tiles::bake(&level, job, cache, mode == Mode::Write)?;
    let earlier = fs::metadata(&job.output).ok().filter(fs::Metadata::is_file);
    let is_same = earlier.as_ref().is_some_and(|earlier| earlier.len() == bake.bytes().len() as u64)
        && fs::read(&job.output).is_ok_and(|earlier| earlier == bake.bytes());
    let output = words::path(&job.output);
    if mode == Mode::Verify {
        let message = format!("{output} is {}", if earlier.is_some() { "out of date" } else { "missing" });
        let stale =
            Finding::new(Severity::Error, Kind::Stale, message, "run `navbake bake`, and commit what it writes");
        return Ok(if is_same {
            unchanged()
        } else {
            job.entry(String::new(), vec![stale.with_origin(&level.origin())])
        });
    }

    let mesh = navbake_check::load(&level, &bake)?;
    if !is_same {
        write(&job.output, bake.bytes(), &level.files)?;
    }
    let mut findings = Vec::from_iter(bake.warnings().iter().map(|own| Finding::of_input(Severity::Warning, own)));
    findings.extend(level.notes.iter().map(|note| Finding::new(Severity::Note, Kind::Input, job.reworded(note), "")));
    if let Some(Err(error)) = cache.zip(inputs).map(|(cache, inputs)| cache.remember(job, &inputs, bake.bytes())) {
        let message = format!("cannot write to the cache, so this level will be baked again: {error}");
        findings.push(Finding::new(Severity::Warning, Kind::Input, message, "make the project's folder writable"));
    }
    let size = words::size(bake.bytes().len() as u64);
    let tiles = if fresh < total { format!(", {fresh} of {total} tiles anew") } else { String::new() };
    Ok(job.entry(format!("baked to {output}, {}, {size}{tiles}", words::summary(&mesh)), findings))
}

/// Reads a level, with the hashes of the very contents that were read. It has none if its files keep changing.
///
/// Each file is hashed before and after the read, so a level is read twice when it refers to a file for the first time.
fn read_steadily(job: &Job, files: &mut Vec<PathBuf>) -> Result<(Level, Option<Vec<Input>>), Diagnostic> {
    let hashes = |files: &[PathBuf]| -> Option<Vec<Input>> {
        files.iter().map(|file| Some((file.clone(), hash_file(file)?))).collect()
    };
    for _ in 0..3 {
        let before = hashes(files);
        let level = job.level()?;
        files.clone_from(&level.files);
        let after = hashes(files);
        if before == after {
            return Ok((level, after));
        }
    }
    Ok((job.level()?, None))
}

fn write(file: &Path, bytes: &[u8], inputs: &[PathBuf]) -> Result<(), Diagnostic> {
    let refuse = |message: String, help| Diagnostic::new(&Origin::in_file(file), message, help);
    if is_among(file, inputs) {
        return Err(refuse("the baked file would replace one of the level's own".to_owned(), "give another output"));
    }
    navbake_baker::internal::write_atomically(file, bytes)
        .map_err(|error| refuse(format!("cannot write the file: {error}"), words::CANNOT_WRITE))
}
