//! One level for one agent.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

use navbake_baker::Settings;
use navbake_check::{Checked, Entry, Finding, Rules, Severity, words};
use navbake_level::{Diagnostic, Level, Origin, ReadOptions};

use crate::schema;

/// One level for one agent, which bakes to one file.
#[derive(Clone, Debug)]
pub struct Job {
    /// The level's path from the project's folder. A level of a file that holds several adds `/` and its name.
    pub name: String,
    /// The agent's name in the project.
    pub agent: Option<String>,
    /// The level's file.
    pub file: PathBuf,
    /// How to read it.
    pub read: ReadOptions,
    /// How to bake it.
    pub settings: Settings,
    /// What to hold it to.
    pub rules: Rules,
    /// The baked file.
    pub output: PathBuf,
}

impl Job {
    /// Reads the level.
    ///
    /// # Errors
    /// As [`navbake_level::read`].
    pub fn level(&self) -> Result<Level, Diagnostic> {
        navbake_level::read(&self.file, &self.read)
    }

    /// Reads the level, bakes it in memory and holds it to its rules.
    pub(crate) fn check(&self) -> Entry {
        let check = || navbake_check::check(&self.level()?, &self.settings, &self.rules);
        match guarded(&Origin::in_file(&self.file), check) {
            Ok(Checked { mesh, findings }) => self.entry(words::summary(&mesh), findings),
            Err(error) => self.failure(&error),
        }
    }

    /// The reader's and the baker's advice names flags. In a project, this rewrites it to name the matching keys.
    pub fn reworded(&self, advice: &str) -> String {
        let mut pieces = advice.split("--");
        let first = pieces.next().unwrap_or_default().to_owned();
        pieces.fold(first, |text, piece| {
            let (flag, rest) = piece.split_at(piece.find(|c| !matches!(c, 'a'..='z' | '-')).unwrap_or(piece.len()));
            match flag.replace('-', "_") {
                key if self.agent.is_some() && schema::table_of(&key).is_some() => format!("{text}`{key}`{rest}"),
                _ => format!("{text}--{piece}"),
            }
        })
    }

    pub(crate) fn entry(&self, summary: String, mut findings: Vec<Finding>) -> Entry {
        findings.iter_mut().for_each(|finding| finding.help = self.reworded(&finding.help));
        let mut entry = Entry::new(&self.name, self.agent.as_deref());
        (entry.summary, entry.findings) = (summary, findings);
        entry
    }

    pub(crate) fn failure(&self, error: &Diagnostic) -> Entry {
        self.entry(String::new(), vec![Finding::of_input(Severity::Error, error)])
    }
}

/// Turns a panic into an error, so that one level cannot end the work on the others, or on its own next save.
///
/// # Errors
/// That of `work`, or one at `origin` if it panics.
pub fn guarded<T>(origin: &Origin, work: impl FnOnce() -> Result<T, Diagnostic>) -> Result<T, Diagnostic> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(Diagnostic::new(origin, "the work on this level broke off", words::OUR_FAULT)))
}
