//! The checks that every marker is on the mesh, and that there is one to start from.

use navbake_baker::internal::{USUAL_HEIGHT, far_from_ground};
use navbake_level::internal::INVERTED;
use navbake_runtime::Marker;

use super::checker::Checker;
use super::routes::RuledPair;
use crate::game::cuts::names_its_start;
use crate::{Finding, Kind, Severity, words};

/// Reports a start that is missing, guessed or off the mesh.
pub(super) fn start(checker: &mut Checker) {
    let survey = checker.whole.survey;
    let is_first_level = survey.game.start == Some(checker.index);
    let (severity, kind, message) = match (checker.start(), &checker.rules.start) {
        (None, Some(name)) => {
            (Severity::Error, Kind::UnknownName, format!("the rules start from marker {name:?}, which the level lacks"))
        }
        (None, None) if is_first_level && checker.whole.is_game => (
            Severity::Error,
            Kind::UnknownName,
            "the game starts in this level, which has no marker \"spawn\"".to_owned(),
        ),
        (Some(start), _) if checker.subject.locate(start.position()).is_none() => {
            let severity = checker.rules.unreachable.filter(|_| is_first_level);
            let finding = severity.map(|severity| checker.explainer.off_mesh(severity, start));
            return finding.into_iter().for_each(|finding| checker.push_once(finding));
        }
        (Some(start), _) if is_first_level && checker.whole.is_game && !names_its_start(survey, checker.index) => {
            let message =
                format!("the level has no marker \"spawn\", so the game starts at its first, {:?}", start.name());
            (Severity::Warning, Kind::Input, message)
        }
        _ => return,
    };
    let help = match &checker.rules.start {
        Some(name) => words::choices(name, "markers", checker.subject.mesh.markers().map(Marker::name)),
        None => "add one, or name another with `start` in a table [[rules]] for this level".to_owned(),
    };
    checker.push_for_level(severity, kind, message, help, None);
}

/// Where the reader suspects a layer of being the wrong way round and no marker is on the mesh, that is the one
/// finding. Returns whether it was made.
pub(super) fn all_off_the_ground(checker: &mut Checker) -> bool {
    let doubt = checker.subject.warnings.iter().find(|warning| warning.message().starts_with(INVERTED));
    let is_all_off = checker.site.markers.iter().all(Vec::is_empty);
    let (Some(doubt), Some(severity)) = (doubt.filter(|_| is_all_off), checker.rules.off_mesh) else { return false };
    let names = Vec::from_iter(checker.markers.iter().map(|marker| marker.name()));
    let message = format!("{}, which leaves {} off the mesh", doubt.message(), words::names(names.iter().copied()));
    let finding = Finding { severity, kind: Kind::OffMesh, message, ..Finding::of_input(severity, doubt) };
    checker.push(finding.naming(&names));
    true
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
