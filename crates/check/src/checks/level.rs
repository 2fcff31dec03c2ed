//! The checks of a level as a whole: its links, its budgets, the bake's warnings, and whether anything was tried.

use std::collections::HashSet;

use navbake_level::Diagnostic;
use navbake_level::internal::{Advice, INVERTED};

use super::checker::Checker;
use crate::explain::off_its_floor;
use crate::subject::{is_warned_of, position};
use crate::{Finding, Kind, Severity, Tested, words};

/// A pass must not look as if a way had been tried. It comes last, since a finding about ways says enough.
pub(super) fn untested(checker: &mut Checker) {
    let islands = checker.subject.islands.areas.len();
    let is_about_ways =
        |own: &Finding| matches!(own.kind, Kind::Stranded | Kind::OffMesh | Kind::Unreachable | Kind::UnknownName);
    let is_in_the_dark =
        checker.whole.is_game && checker.whole.survey.game.start.is_some() && checker.whole.reach.is_none();
    let is_untested =
        checker.tested == Tested::default() && !checker.findings().iter().any(is_about_ways) && !is_in_the_dark;
    let is_behind_a_cut = checker
        .whole
        .reach
        .iter()
        .any(|reach| !reach.is_behind_a_cut[checker.whole.survey.nodes(checker.index)].contains(&false));
    if let Some(severity) = checker.rules.untested.filter(|_| islands > 1 && is_untested && !is_behind_a_cut) {
        let markers =
            ["no marker", "only one marker"].get(checker.markers.len()).unwrap_or(&"no two markers on the mesh");
        let message = format!("no way was tried: the level has {islands} islands, and {markers}");
        let help = format!(
            "add the markers \"spawn\" and \"exit\", or pick the game's own objects, as with {}",
            Advice::new("markers", ["Player"])
        );
        checker.push_for_level(severity, Kind::Untested, message, help, None);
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
    // A marker that the reader left out is one that was not tried.
    for note in checker.subject.level.notes.iter().filter(|note| note.starts_with("markers left out")) {
        checker.push_for_level(Severity::Note, Kind::Input, note.clone(), String::new(), None);
    }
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
    let is_inverted = checker.findings().iter().any(|finding| finding.message.starts_with(INVERTED));
    let is_told = |warning: &Diagnostic| has_rule(warning) || (is_inverted && warning.message().starts_with(INVERTED));
    for warning in checker.subject.warnings.iter().filter(|warning| !is_told(warning)) {
        checker.push(Finding { severity, ..Finding::of_input(Severity::Warning, warning) });
    }
}
