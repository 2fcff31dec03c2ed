//! The checks that every marker is on the mesh, and can be reached from the start.

use navbake_baker::internal::{USUAL_HEIGHT, far_from_ground};
use navbake_runtime::Marker;

use super::checker::Checker;
use super::routes::RuledPair;
use crate::{Finding, Kind, Severity, survey, words};

/// The marker from which all others must be reached.
pub(super) fn start<'a>(checker: &mut Checker<'a>) -> Option<Marker<'a>> {
    let Some(name) = &checker.rules.start else { return survey::start(checker.subject.mesh) };
    let start = checker.subject.mesh.markers().find(|marker| marker.name() == name);
    if start.is_none() {
        let message = format!("the rules start from marker {name:?}, which the level lacks");
        let help = words::choices(name, "markers", checker.subject.mesh.markers().map(Marker::name));
        checker.push_for_level(Severity::Error, Kind::UnknownName, message, help, None);
    }
    start
}

/// `ruled` are the pairs of markers that have a route's rule.
pub(super) fn on_the_mesh(checker: &mut Checker, ruled: &[RuledPair]) {
    let Some(severity) = checker.rules.off_mesh else { return };
    let (level, height) = (checker.subject.level, checker.subject.settings.height.unwrap_or(USUAL_HEIGHT));
    for (marker, drawn) in checker.subject.mesh.markers().zip(&level.markers) {
        let is_forbidden = ruled.iter().any(|route| route.to == marker.name() && !route.reachable);
        if let Some(found) = checker.subject.locate(marker.position()) {
            if let Some(doubt) = far_from_ground(level, drawn, found.position().z, height).filter(|_| !is_forbidden) {
                let finding = Finding::new(severity, Kind::OffMesh, doubt.message(), doubt.help());
                checker.push_once(finding.with_origin(&drawn.origin).at(marker.position()).naming(&[marker.name()]));
            }
            continue;
        }
        // A place that the agent must not reach may well be too tight for it.
        if !(is_forbidden && checker.explainer.is_on_the_ground(marker.position())) {
            let finding = checker.explainer.off_mesh(severity, marker);
            checker.push_once(finding);
        }
    }
}

/// The pairs in `ruled` are left to their own rules.
pub(super) fn in_reach<'a>(checker: &mut Checker<'a>, start: Marker<'a>, ruled: &[RuledPair]) {
    let Some(severity) = checker.rules.unreachable else { return };
    let Some(from) = checker.subject.locate(start.position()) else {
        let finding = checker.explainer.off_mesh(severity, start);
        return checker.push_once(finding);
    };
    let reached = checker.subject.islands.reached_from(checker.subject.islands.at(from));
    for goal in checker.subject.mesh.markers() {
        let is_cut_off =
            checker.subject.locate(goal.position()).is_some_and(|to| !reached[checker.subject.islands.at(to)]);
        if is_cut_off && !ruled.iter().any(|route| route.from == start.name() && route.to == goal.name()) {
            let finding = checker.explainer.unreachable(severity, [start, goal], &[]);
            checker.push(finding);
        }
    }
}
