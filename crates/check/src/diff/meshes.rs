//! All that changed between two meshes: their ground, their islands and the routes between their markers.

use std::collections::{BTreeMap, BTreeSet};

use navbake_runtime::{NavMesh, Position};

use super::ground::{self, Patch, total};
use super::routes::{self, Tolerance};
use crate::survey::{Islands, Places};
use crate::words::{self, amount};
use crate::{Finding, Kind, Severity};

/// The changes from an old mesh to a new one.
#[derive(Clone, Debug, Default)]
pub struct Diff {
    /// Ground that only the new mesh has.
    pub gained: Vec<Patch>,
    /// Ground that only the old mesh has.
    pub lost: Vec<Patch>,
    /// The gravest first. Only a broken route is an error.
    pub findings: Vec<Finding>,
}

/// Compares two meshes, with all doors open.
pub fn meshes(old: &NavMesh, new: &NavMesh, tolerance: &Tolerance) -> Diff {
    let (islands, places) = ([old, new].map(Islands::of), Places::of(new));
    let ground::Change { gained, lost, shared } = ground::compare(old, new);
    let mut findings = routes::compare([old, new], &islands, &lost, tolerance);
    findings.extend(island_changes(&shared, &islands, places));
    for (kind, verb, patches) in [(Kind::GroundLost, "lost", &lost), (Kind::GroundGained, "gained", &gained)] {
        if let Some(largest) = patches.iter().max_by(|a, b| a.area.total_cmp(&b.area)) {
            let (area, at) = (amount(total(patches)), places.name(largest.middle));
            let message = format!("ground of area {area} was {verb}, the largest piece around {at}");
            findings.push(Finding::new(Severity::Note, kind, message, "").at(largest.middle));
        }
    }
    findings.sort_by_key(|finding| std::cmp::Reverse(finding.severity));
    Diff { gained, lost, findings }
}

/// `shared` holds each old island and new island that have ground in common.
fn island_changes(shared: &BTreeSet<[usize; 2]>, islands: &[Islands; 2], places: Places) -> Vec<Finding> {
    let mut findings = Vec::new();
    for (whole, part) in [(0, 1), (1, 0)] {
        let mut parts_of = BTreeMap::<usize, Vec<usize>>::new();
        shared.iter().for_each(|pair| parts_of.entry(pair[whole]).or_default().push(pair[part]));
        let Islands { areas, centres, .. } = &islands[part];
        for mut parts in parts_of.into_values().filter(|parts| parts.len() > 1) {
            parts.sort_by(|&a, &b| areas[b].total_cmp(&areas[a]));
            let (centre, count): (Position, _) = (centres[parts[1]], words::count(parts.len(), "island"));
            let lesser = format!("ground of area {} around {}", amount(areas[parts[1]]), places.name(centre));
            let finding = if whole == 0 {
                let message = format!("an island split into {count}: {lesser} is now apart from the largest");
                Finding::new(Severity::Warning, Kind::IslandSplit, message, "if that is not meant, open a way to it")
            } else {
                let message = format!("{count} became one: {lesser} is now joined to the largest");
                Finding::new(Severity::Note, Kind::IslandsJoined, message, "")
            };
            findings.push(finding.at(centre));
        }
    }
    findings
}
