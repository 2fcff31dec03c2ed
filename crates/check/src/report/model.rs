//! What a command found, in no format yet.

use std::path::PathBuf;

use crate::{Finding, Severity, words};

/// All that one command found.
#[derive(Clone, Debug)]
pub struct Report {
    /// `bake`, `check` or `diff`.
    pub(super) command: &'static str,
    /// One for each level and agent, or each baked file.
    pub entries: Vec<Entry>,
}

/// What was found for one level and agent, or one baked file.
#[derive(Clone, Debug)]
pub struct Entry {
    /// The level or the file.
    pub name: String,
    /// The agent's name in the project.
    pub agent: Option<String>,
    /// What came of it, in a few words.
    pub summary: String,
    /// Whether nothing changed or was done, so that people need no line for it.
    pub is_unchanged: bool,
    /// Whether it is for a mesh, and not for a project as a whole.
    pub is_mesh: bool,
    /// The baked file, in the report of a bake.
    pub output: Option<PathBuf>,
    /// The areas of ground gained and lost, for two meshes that a diff compared.
    pub(crate) ground_change: Option<[f64; 2]>,
    /// The gravest first.
    pub findings: Vec<Finding>,
}

impl Report {
    /// The report of a command.
    pub fn new(command: &'static str, entries: Vec<Entry>) -> Self {
        Self { command, entries }
    }

    /// Makes an error of every warning.
    pub fn deny_warnings(&mut self) {
        let findings = self.entries.iter_mut().flat_map(|entry| &mut entry.findings);
        findings.filter(|own| own.severity == Severity::Warning).for_each(|own| own.severity = Severity::Error);
    }

    /// Whether there is no error.
    pub fn passed(&self) -> bool {
        self.entries.iter().all(Entry::passed)
    }

    /// The errors that are about a file that could not be used at all.
    pub fn bad_input(&self) -> impl Iterator<Item = &Finding> {
        self.findings().filter(|finding| finding.is_bad_input())
    }

    fn findings(&self) -> impl Iterator<Item = &Finding> {
        self.entries.iter().flat_map(|entry| &entry.findings)
    }

    pub(super) fn count(&self, severity: Severity) -> usize {
        self.findings().filter(|finding| finding.severity == severity).count()
    }

    /// Such as "check failed: 1 of 4 meshes, 2 errors, 0 warnings".
    pub fn verdict(&self) -> String {
        let all = self.entries.iter().filter(|entry| entry.is_mesh).count();
        let meshes = format!("{all} {}", if all == 1 { "mesh" } else { "meshes" });
        let mut parts = vec![match self.entries.iter().filter(|entry| entry.is_mesh && !entry.passed()).count() {
            0 => format!("{} {}: {meshes}", self.command, if self.passed() { "passed" } else { "failed" }),
            failed => format!("{} failed: {failed} of {meshes}", self.command),
        }];
        let unchanged = self.entries.iter().filter(|entry| entry.is_unchanged).count();
        parts.extend((unchanged > 0).then(|| format!("{unchanged} unchanged")));
        let counts = [Severity::Error, Severity::Warning].map(|severity| (self.count(severity), severity.name()));
        parts.extend(counts.into_iter().filter(|count| count.0 > 0).map(|(number, noun)| words::count(number, noun)));
        parts.join(", ")
    }
}

impl Entry {
    /// An entry with nothing found yet.
    pub fn new(name: impl Into<String>, agent: Option<&str>) -> Self {
        let (name, agent) = (name.into(), agent.map(str::to_owned));
        Self {
            name,
            agent,
            summary: String::new(),
            is_unchanged: false,
            is_mesh: true,
            output: None,
            ground_change: None,
            findings: vec![],
        }
    }

    /// Whether it has no error.
    pub fn passed(&self) -> bool {
        self.findings.iter().all(|finding| finding.severity != Severity::Error)
    }

    /// Its name, with its agent's.
    pub fn title(&self) -> String {
        self.agent.as_ref().map_or_else(|| self.name.clone(), |agent| format!("{} for {agent}", self.name))
    }
}
