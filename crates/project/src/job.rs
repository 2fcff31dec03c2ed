//! One level for one agent.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

use navbake_baker::Settings;
use navbake_check::{Entry, Finding, Rules, Severity, words};
use navbake_level::internal::Advice;
use navbake_level::{Diagnostic, Level, Origin, ReadOptions};

use crate::schema;

/// One level for one agent, which bakes to one file.
#[derive(Clone, Debug, PartialEq)]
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

    /// Its file's path from the project's folder.
    pub(crate) fn file_name(&self) -> &str {
        let level = self.read.level.as_ref().and_then(|level| self.name.strip_suffix(level)?.strip_suffix('/'));
        level.unwrap_or(&self.name)
    }

    /// The reader's and the baker's advice names flags. In a project, this rewrites it to name the matching keys.
    pub fn reworded(&self, advice: &str) -> String {
        self.with_keys(advice, |text| self.with_bare_keys(text))
    }

    /// Rewrites each flag that is given to be pasted, and passes the text between them through `rest`.
    fn with_keys(&self, mut text: &str, rest: impl Fn(&str) -> String) -> String {
        let mut done = String::new();
        let next =
            |text| str::match_indices(text, "`--").find_map(|(start, _)| Some((start, Advice::take(&text[start..])?)));
        while let Some((start, (advice, after))) = next(text).filter(|own| self.has_key(&own.1.0.key())) {
            done += &format!("{}`{}`", rest(&text[..start]), advice.as_toml());
            text = after;
        }
        done + &rest(text)
    }

    fn has_key(&self, key: &str) -> bool {
        self.agent.is_some() && schema::table_of(key).is_some()
    }

    fn with_bare_keys(&self, advice: &str) -> String {
        let mut pieces = advice.split("--");
        let first = pieces.next().unwrap_or_default().to_owned();
        pieces.fold(first, |text, piece| {
            let (flag, rest) = piece.split_at(piece.find(|c| !matches!(c, 'a'..='z' | '-')).unwrap_or(piece.len()));
            match flag.replace('-', "_") {
                key if self.has_key(&key) => format!("{text}`{key}`{rest}"),
                _ => format!("{text}--{piece}"),
            }
        })
    }

    pub(crate) fn entry(&self, summary: String, mut findings: Vec<Finding>) -> Entry {
        for finding in &mut findings {
            (finding.message, finding.help) =
                (self.with_keys(&finding.message, str::to_owned), self.reworded(&finding.help));
        }
        let mut entry = Entry::new(&self.name, self.agent.as_deref());
        (entry.summary, entry.findings) = (summary, findings);
        entry
    }

    pub(crate) fn failure(&self, error: &Diagnostic) -> Entry {
        self.entry(String::new(), vec![Finding::of_input(Severity::Error, error)])
    }
}

/// The error of a failed bake, and then the reader's warnings, one of which may tell its cause.
pub(crate) fn with_doubts(error: &Diagnostic, level: &Level) -> Vec<Finding> {
    let doubts = level.warnings.iter().map(|warning| Finding::of_input(Severity::Warning, warning));
    std::iter::once(Finding::of_input(Severity::Error, error)).chain(doubts).collect()
}

/// Turns a panic into an error, so that one level cannot end the work on the others, or on its own next save.
///
/// # Errors
/// That of `work`, or one at `origin` if it panics.
pub fn guarded<T>(origin: &Origin, work: impl FnOnce() -> Result<T, Diagnostic>) -> Result<T, Diagnostic> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(Diagnostic::new(origin, "the work on this level broke off", words::OUR_FAULT)))
}
