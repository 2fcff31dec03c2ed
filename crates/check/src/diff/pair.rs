//! One baked file before and after, and its part of a report.

use std::path::{Path, PathBuf};

use navbake_runtime::NavMesh;

use super::{Diff, Tolerance, total};
use crate::words::{self, amount};
use crate::{Entry, Finding, Kind, Severity};

/// One baked file, before and after.
#[derive(Clone, Debug)]
pub struct Pair {
    /// Its path inside the folders, or the new file's whole path if two files were given.
    pub name: PathBuf,
    /// The old mesh and the new one, if both could be loaded and they differ.
    pub meshes: Option<[NavMesh; 2]>,
    /// What changed. A file that is new, gone or damaged has a finding and no more.
    pub diff: Diff,
}

impl Pair {
    pub(super) fn of(name: PathBuf, files: [&Path; 2], tolerance: &Tolerance) -> Self {
        let [old, new] = match files.map(NavMesh::load) {
            [Ok(old), Ok(new)] => [old, new],
            [Err(error), _] | [_, Err(error)] => {
                return Self::with_finding(name, Finding::new(Severity::Error, Kind::Unusable, error.to_string(), ""));
            }
        };
        if matches!(files.map(std::fs::read), [Ok(old), Ok(new)] if old == new) {
            return Self { name, meshes: None, diff: Diff::default() };
        }
        Self { name, diff: super::meshes(&old, &new, tolerance), meshes: Some([old, new]) }
    }

    pub(super) fn with_finding(name: PathBuf, finding: Finding) -> Self {
        Self { name, meshes: None, diff: Diff { findings: vec![finding], ..Diff::default() } }
    }

    /// Its part of a report.
    pub fn entry(&self) -> Entry {
        let mut entry = Entry::new(words::path(&self.name), None);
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
