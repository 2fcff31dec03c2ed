//! What a command found, in no format yet.

use std::collections::BTreeMap;
use std::path::PathBuf;

use crate::game::Chart;
use crate::{Finding, Severity, words};

/// With more errors and warnings than this, a report opens with a summary by kind.
const SHORT: usize = 10;

/// All that one command found.
#[derive(Clone, Debug)]
pub struct Report {
    /// `bake`, `check` or `diff`.
    pub(super) command: &'static str,
    /// One for each level and agent, or each baked file.
    pub entries: Vec<Entry>,
    /// For a check of a game: how its levels join for each agent.
    pub charts: Vec<(String, Chart)>,
}

/// What a check has tried.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tested {
    /// Ways from the start to a marker or a level, and those that routes ask for.
    pub ways: usize,
    /// Warps that were followed.
    pub warps: usize,
}

impl Tested {
    /// Such as "3 ways and 1 warp tried".
    pub fn phrase(self) -> String {
        let counts = [(self.ways, "way"), (self.warps, "warp")].into_iter().filter(|count| count.0 > 0);
        let counts = Vec::from_iter(counts.map(|(number, noun)| words::count(number, noun)));
        format!("{} tried", if counts.is_empty() { "no way".to_owned() } else { counts.join(" and ") })
    }
}

/// The findings of one kind and severity.
pub(super) struct Tally {
    pub(super) severity: Severity,
    pub(super) kind: &'static str,
    pub(super) findings: usize,
    /// How many entries have one.
    pub(super) entries: usize,
}

/// What was found for one level and agent, or one baked file.
#[derive(Clone, Debug)]
pub struct Entry {
    /// The level or the file.
    pub name: String,
    /// The agent's name, if it is for one that has a name.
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
    /// What was tried, in the report of a check.
    pub tested: Option<Tested>,
    /// The gravest first.
    pub findings: Vec<Finding>,
}

impl Report {
    /// The report of a command.
    pub fn new(command: &'static str, entries: Vec<Entry>) -> Self {
        Self { command, entries, charts: Vec::new() }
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

    /// All that a check has tried. `None` for another command.
    pub(super) fn tested(&self) -> Option<Tested> {
        let each = self.entries.iter().filter_map(|entry| entry.tested);
        each.reduce(|sum, own| Tested { ways: sum.ways + own.ways, warps: sum.warps + own.warps })
    }

    /// The errors and warnings by kind: the gravest first, and then the most frequent.
    pub(super) fn tallies(&self) -> Vec<Tally> {
        let mut tallies = BTreeMap::<_, (usize, Vec<usize>)>::new();
        for (index, entry) in self.entries.iter().enumerate() {
            for finding in entry.findings.iter().filter(|finding| finding.severity > Severity::Note) {
                let (findings, entries) = tallies.entry((finding.severity, finding.kind.name())).or_default();
                *findings += 1;
                entries.extend((entries.last() != Some(&index)).then_some(index));
            }
        }
        let tally = |((severity, kind), (findings, entries)): (_, (_, Vec<_>))| Tally {
            severity,
            kind,
            findings,
            entries: entries.len(),
        };
        let mut tallies = Vec::from_iter(tallies.into_iter().map(tally));
        tallies.sort_by_key(|tally| std::cmp::Reverse((tally.severity, tally.findings)));
        tallies
    }

    /// The lines with which a long report opens, such as "14 errors of kind warp, in 9 meshes". A short one has none.
    pub fn summary(&self) -> Vec<String> {
        let line = |Tally { severity, kind, findings, entries }| {
            format!("{} of kind {kind}, in {}", words::count(findings, severity.name()), meshes(entries))
        };
        let is_long = self.count(Severity::Error) + self.count(Severity::Warning) > SHORT;
        self.tallies().into_iter().filter(|_| is_long).map(line).collect()
    }

    /// Such as "check failed: 1 of 4 meshes, 2 errors, 7 ways tried".
    pub fn verdict(&self) -> String {
        let all = self.entries.iter().filter(|entry| entry.is_mesh).count();
        let meshes = meshes(all);
        let mut parts = vec![match self.entries.iter().filter(|entry| entry.is_mesh && !entry.passed()).count() {
            0 => format!("{} {}: {meshes}", self.command, if self.passed() { "passed" } else { "failed" }),
            failed => format!("{} failed: {failed} of {meshes}", self.command),
        }];
        let unchanged = self.entries.iter().filter(|entry| entry.is_unchanged).count();
        parts.extend((unchanged > 0).then(|| format!("{unchanged} unchanged")));
        let counts = [Severity::Error, Severity::Warning].map(|severity| (self.count(severity), severity.name()));
        parts.extend(counts.into_iter().filter(|count| count.0 > 0).map(|(number, noun)| words::count(number, noun)));
        parts.extend(self.tested().map(Tested::phrase));
        parts.join(", ")
    }
}

fn meshes(count: usize) -> String {
    format!("{count} {}", if count == 1 { "mesh" } else { "meshes" })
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
            tested: None,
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
