//! One baked file before and after, and its part of a report.

use std::path::{Path, PathBuf};

use navbake_runtime::{NavMesh, Size};

use super::{Diff, Tolerance, total};
use crate::words::{self, amount};
use crate::{Entry, Finding, Kind, Severity};

/// One size of agent in a baked file, before and after.
#[derive(Clone, Debug)]
pub struct Pair {
    /// Its path inside the folders, or the new file's whole path if two files were given.
    pub name: PathBuf,
    /// The size's name, if either file has several.
    pub agent: Option<String>,
    /// The old mesh and the new one, if both could be loaded and the files differ.
    pub meshes: Option<[NavMesh; 2]>,
    /// What changed. A file that is new, gone or damaged has a finding and no more.
    pub diff: Diff,
}

impl Pair {
    /// A pair for each size of the new file, and then for each that is gone.
    pub(super) fn of(name: &Path, files: [&Path; 2], tolerance: &Tolerance) -> Vec<Self> {
        let told = |severity, kind, message: String, help| {
            Self::with_finding(name.to_owned(), Finding::new(severity, kind, message, help))
        };
        let [old, new] = match files.map(NavMesh::load) {
            [Ok(old), Ok(new)] => [old, new],
            [Err(error), _] | [_, Err(error)] => {
                return vec![told(Severity::Error, Kind::Unusable, error.to_string(), "")];
            }
        };
        let is_same = matches!(files.map(std::fs::read), [Ok(old), Ok(new)] if old == new);
        let is_several = old.sizes().len() > 1 || new.sizes().len() > 1;
        let named = |size: Size, pair| Self { agent: is_several.then(|| size.name().to_owned()), ..pair };
        let compare = |before: Size, after: Size| {
            let meshes = (!is_same).then(|| [before.mesh(), after.mesh()]);
            let diff = meshes.as_ref().map(|[old, new]| super::meshes(old, new, tolerance)).unwrap_or_default();
            Self { name: name.to_owned(), agent: None, meshes, diff }
        };
        // A game that names no size gets the first, so that is the match of a lone size which has no name.
        let is_unnamed = |mesh: &NavMesh| mesh.sizes().len() == 1 && mesh.own_size().name().is_empty();
        let is_by_place = !is_several || is_unnamed(&old) || is_unnamed(&new);
        let is_match = |before: Size, after: Size| {
            if is_by_place { before.id().index() == after.id().index() } else { before.name() == after.name() }
        };

        let mut pairs = Vec::new();
        for after in new.sizes() {
            let pair = match old.sizes().find(|&before| is_match(before, after)) {
                Some(before) => compare(before, after),
                None => told(Severity::Note, Kind::Added, "the agent is new".to_owned(), ""),
            };
            pairs.push(named(after, pair));
        }
        if !is_match(old.own_size(), new.own_size()) {
            let message = format!("it is now the file's default agent, in place of {:?}", old.own_size().name());
            let help = "if that is not meant, put the agents back in their order";
            pairs[0].diff.findings.push(Finding::new(Severity::Warning, Kind::Input, message, help));
            pairs[0].diff.findings.sort_by_key(|finding| std::cmp::Reverse(finding.severity));
        }
        let (severity, help) = if tolerance.allow_removed {
            (Severity::Note, "")
        } else {
            (Severity::Error, "if that is meant, give --allow-removed")
        };
        for before in old.sizes().filter(|&before| !new.sizes().any(|after| is_match(before, after))) {
            pairs
                .push(named(before, told(severity, Kind::Removed, "the agent is gone from the file".to_owned(), help)));
        }
        pairs
    }

    pub(super) fn with_finding(name: PathBuf, finding: Finding) -> Self {
        Self { name, agent: None, meshes: None, diff: Diff { findings: vec![finding], ..Diff::default() } }
    }

    /// Its part of a report.
    pub fn entry(&self) -> Entry {
        let mut entry = Entry::new(words::path(&self.name), self.agent.as_deref());
        entry.findings.clone_from(&self.diff.findings);
        entry.is_unchanged = self.meshes.is_none() && entry.findings.is_empty();
        if let Some([old, new]) = self.meshes.as_ref().map(|meshes| meshes.each_ref().map(NavMesh::info)) {
            let (gained, lost) = (total(&self.diff.gained), total(&self.diff.lost));
            entry.summary = format!(
                "ground +{} -{}, islands {} to {}, polygons {} to {}",
                amount(gained),
                amount(lost),
                old.islands,
                new.islands,
                old.polygons,
                new.polygons
            );
            entry.ground_change = Some([gained, lost]);
        } else if entry.is_unchanged {
            "unchanged".clone_into(&mut entry.summary);
        }
        entry
    }
}
