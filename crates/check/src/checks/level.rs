//! The checks of a level as a whole: stranded ground, links, budgets and the bake's warnings.

use std::collections::HashSet;

use navbake_level::Diagnostic;
use navbake_runtime::{Marker, Position};

use super::checker::Checker;
use crate::explain::off_its_floor;
use crate::subject::{is_warned_of, position};
use crate::words::{self, amount};
use crate::{Finding, Kind, Severity};

/// Stranded islands that get a finding each. The smaller ones share one.
const ISLANDS_LISTED: usize = 5;

pub(super) fn stranded_ground(checker: &mut Checker, start: Marker) {
    let (Some(severity), Some(from)) = (checker.rules.stranded, checker.subject.locate(start.position())) else {
        return;
    };
    let reached = checker.subject.islands.reached_from(checker.subject.islands.at(from));
    let islands =
        checker.subject.islands.areas.iter().copied().zip(checker.subject.islands.centres.iter().copied()).zip(reached);
    let mut stranded: Vec<(f64, Position)> = islands
        .filter(|&((area, _), reached)| !reached && area > checker.rules.max_stranded_area)
        .map(|(island, _)| island)
        .collect();
    stranded.sort_by(|a, b| b.0.total_cmp(&a.0));
    let rest = stranded.split_off(stranded.len().min(ISLANDS_LISTED));
    for group in stranded.chunks(1).chain([&rest[..]]) {
        let Some(&(_, centre)) = group.first() else { continue };
        let (area, at) = (amount(group.iter().map(|island| island.0).sum()), checker.subject.places.name(centre));
        let what = match group.len() {
            1 => format!("ground of area {area} around {at}"),
            more => format!("{more} more islands, of area {area} in all, the largest around {at},"),
        };
        let message = format!("{what} cannot be reached from {:?}", start.name());
        let help = "open a way to it, or cover it with an obstacle";
        checker.push_for_level(severity, Kind::Stranded, message, help.to_owned(), Some(centre));
    }
}

pub(super) fn links(checker: &mut Checker) {
    let Some(severity) = checker.rules.dead_link else { return };
    for link in &checker.subject.level.links {
        for ((end, drawn), floor) in [("start", link.from), ("end", link.to)].into_iter().zip(&link.floors) {
            let point = position(drawn);
            let floor = floor.as_deref().filter(|_| is_warned_of(checker.subject.warnings, &link.origin, drawn));
            if floor.is_some() || checker.subject.locate(point).is_none() {
                let (why, help) = floor.map_or_else(|| checker.explainer.why_off_mesh(point), off_its_floor);
                let at = checker.subject.places.name(point);
                let message = format!("the link is left out, since its {end} at {at} is off the mesh: {why}");
                checker.push(Finding::new(severity, Kind::DeadLink, message, help).with_origin(&link.origin).at(point));
            }
        }
    }
}

pub(super) fn budgets(checker: &mut Checker) {
    let info = checker.subject.mesh.info();
    if let Some(most) = checker.rules.max_polygons.filter(|&most| info.polygons > most) {
        let message = format!("the mesh has {}, and its budget is {most}", words::count(info.polygons, "polygon"));
        let help = "simplify the outlines, use fewer small obstacles, or raise max_polygons";
        checker.push_for_level(Severity::Error, Kind::Budget, message, help.to_owned(), None);
    }
    if let Some(most) = checker.rules.max_bytes.filter(|&most| info.file_bytes > most) {
        let message = format!("the baked file has {} bytes, and its budget is {most}", info.file_bytes);
        let help = "give the index less room, simplify the level, or raise max_bytes";
        checker.push_for_level(Severity::Error, Kind::Budget, message, help.to_owned(), None);
    }
}

/// Reports the bake's warnings, except those about markers and links off the mesh, which have checks of their own.
pub(super) fn bake_warnings(checker: &mut Checker) {
    let Some(severity) = checker.rules.input else { return };
    let markers = checker.subject.level.markers.iter().map(|marker| (&marker.origin, marker.position));
    let ends = checker.subject.level.links.iter().flat_map(|link| [(&link.origin, link.from), (&link.origin, link.to)]);
    let places = HashSet::<_>::from_iter(
        markers.chain(ends).map(|(origin, at)| (origin.to_string(), [at.x, at.y].map(f64::to_bits))),
    );
    let has_rule = |warning: &Diagnostic| {
        let is_off_mesh = warning.message().contains("off the mesh");
        is_off_mesh
            && warning
                .position()
                .is_some_and(|at| places.contains(&(warning.origin().to_string(), at.map(f64::to_bits))))
    };
    for warning in checker.subject.warnings.iter().filter(|warning| !has_rule(warning)) {
        checker.push(Finding { severity, ..Finding::of_input(Severity::Warning, warning) });
    }
}
