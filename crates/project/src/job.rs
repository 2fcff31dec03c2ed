//! One level for one agent.

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::Arc;

use navbake_baker::Settings;
use navbake_baker::internal::{Prepared, TileMemory, unknown_agents};
use navbake_check::{Baked, Entry, Finding, Rules, Severity, words};
use navbake_level::internal::Advice;
use navbake_level::{Diagnostic, Level, Origin, ReadOptions};

use crate::schema;

/// One level for one agent. Jobs that have one `output` are baked together.
#[derive(Clone, Debug, PartialEq)]
pub struct Job {
    /// The level's path from the project's folder. A level of a file that holds several adds `/` and its name.
    pub name: String,
    /// The agent's name. That of a lone level may have none.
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
    /// All the sizes in that file, in their order. Empty if it is in the agent's own folder, and so holds no name.
    pub(crate) sizes: Arc<[Settings]>,
    /// The names of all the project's agents, or of those that a lone level is given.
    pub(crate) known_agents: Arc<[String]>,
    /// Whether its settings are a project's keys, and not flags.
    pub(crate) has_keys: bool,
}

impl Job {
    /// Reads the level.
    ///
    /// # Errors
    /// As [`navbake_level::read`].
    pub fn level(&self) -> Result<Level, Diagnostic> {
        let mut level = navbake_level::read(&self.file, &self.read)?;
        doubt_agents(&mut level, &self.known_agents, self.has_keys);
        Ok(level)
    }

    /// Gives its `level` the ground and the links that it has in the baked file. `settings` stand in for its own.
    ///
    /// # Errors
    /// The level cannot be baked.
    pub fn prepare<'a>(
        &self,
        level: &'a Level,
        settings: &Settings,
        tiles: Option<&TileMemory>,
    ) -> Result<Prepared<'a>, Diagnostic> {
        let mut prepared = Prepared::among(level, settings, &self.sizes, tiles)?;
        // A file in an agent's folder has the same bytes as a bake with that agent's --radius.
        if self.sizes.is_empty() {
            prepared.settings.name.clear();
        }
        Ok(prepared)
    }

    /// Whether a rule limits the size of a file that holds other agents too.
    pub fn has_shared_budget(&self) -> bool {
        self.rules.max_bytes.is_some() && self.sizes.len() > 1
    }

    /// Bakes its `level` in memory, to be checked.
    ///
    /// # Errors
    /// The level cannot be baked.
    pub fn bake_to_check(&self, level: &Level) -> Result<Baked, Diagnostic> {
        let prepared = self.prepare(level, &self.settings, None)?;
        let mut baked = Baked::new(&prepared.level, &prepared.settings, &self.rules)?;
        if self.has_shared_budget() {
            let whole =
                navbake_check::load(level, &navbake_baker::internal::bake_remembering(level, &self.sizes, &[])?)?;
            baked.mesh = whole.size(&self.settings.name).map_or(baked.mesh, |size| size.mesh());
        }
        Ok(baked)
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
        self.has_keys && schema::table_of(key).is_some()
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

/// Tells of the names on a level's links that none of the `known` agents has. Outside a project, one agent alone may
/// well be one of several that are baked in turn, so that gets only a note.
pub fn doubt_agents(level: &mut Level, known: &[String], is_project: bool) {
    match known {
        // The bake itself warns of each such link.
        [only] if only.is_empty() => {}
        [only] if !is_project => {
            let others = level.links.iter().filter(|link| !link.agents.is_empty() && !link.agents.contains(only));
            let (count, names) = (others.clone().count(), BTreeSet::from_iter(others.flat_map(|link| &link.agents)));
            let names = words::names(names.into_iter().map(String::as_str));
            let note = format!("left out for {only:?}: {} for {names}", words::count(count, "link"));
            level.notes.extend((count > 0).then_some(note));
        }
        _ => level.warnings.extend(unknown_agents(level, known)),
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
