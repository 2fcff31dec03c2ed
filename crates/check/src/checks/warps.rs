//! The checks that a level's warps can be stepped on, land on a mesh, and have a way back.

use navbake_runtime::Position;

use super::checker::Checker;
use crate::game::survey::Means;
use crate::game::{Destination, Warp};
use crate::survey::{Places, Stands};
use crate::words::amount;
use crate::{Finding, Kind, Severity};

pub(super) fn check(checker: &mut Checker) {
    let (survey, index) = (checker.whole.survey, checker.index);
    let warps = survey.game.levels[index].warps.iter().zip(&survey.landings[index]).zip(&checker.site.triggers);
    for ((warp, landings), triggers) in warps {
        let fault = match &warp.to {
            Destination::Nowhere { why, help, .. } => Some((format!("leads nowhere: {why}"), help.clone())),
            Destination::Landing { level, place } => {
                let Some(site) = &survey.sites[*level] else { continue };
                landings.is_empty().then(|| {
                    let (at, name) = (Position::from(place.at), &survey.game.levels[*level].name);
                    let message =
                        format!("lands off the mesh, at {} in {name:?}", Places::of(site.stands.mesh).name(at));
                    (message, format!("move its landing{}", nearest(&site.stands, at)))
                })
            }
            Destination::Unknown { .. } => continue,
        };
        checker.tested.warps += 1;
        if let (Some((message, help)), Some(severity)) = (fault, checker.rules.warp) {
            checker.push(finding(checker, warp, severity, Kind::Warp, &message, help));
        } else if let Some(severity) = checker.rules.dead_link.filter(|_| triggers.is_empty()) {
            let help = format!("move it or make it larger{}", nearest(&checker.site.stands, warp.trigger.at.into()));
            checker.push(finding(
                checker,
                warp,
                severity,
                Kind::DeadLink,
                "is off the mesh, so no agent can step on it",
                help,
            ));
        }
    }
    ways_back(checker);
}

fn ways_back(checker: &mut Checker) {
    let (survey, index) = (checker.whole.survey, checker.index);
    let Some(severity) = checker.rules.no_way_back.filter(|_| checker.whole.is_game) else { return };
    let points = checker.whole.reach.iter().flat_map(|reach| &reach.points_of_no_return);
    for &([_, to], way) in points.filter(|own| survey.level_of(own.0[0]) == index) {
        let level = survey.level_of(to);
        let Some(site) = &survey.sites[level] else { continue };
        let (at, name) = (Places::of(site.stands.mesh).name(way.ends[1]), &survey.game.levels[level].name);
        let message = format!("leads to {at} in {name:?}, and no way leads back from there");
        let help =
            "add a way back; if none is meant, give this level `no_way_back = \"off\"` in a table [[rules]]".to_owned();
        if let Means::Warp(level, warp) = way.means {
            checker.push(finding(
                checker,
                &survey.game.levels[level].warps[warp],
                severity,
                Kind::NoWayBack,
                &message,
                help,
            ));
        } else {
            checker.push_for_level(
                severity,
                Kind::NoWayBack,
                format!("a one-way link {message}"),
                help,
                Some(way.ends[1]),
            );
        }
    }
}

fn finding(checker: &Checker, warp: &Warp, severity: Severity, kind: Kind, fault: &str, help: String) -> Finding {
    let at = Position::from(warp.trigger.at);
    let message = format!("warp {:?} at {} {fault}", warp.name, checker.subject.places.name(at));
    Finding::new(severity, kind, message, help).with_origin(&warp.origin).at(at)
}

/// The clause that tells where the mesh is.
fn nearest(stands: &Stands, position: Position) -> String {
    let Some(stand) = stands.nearest(position) else { return String::new() };
    let (place, distance) = (Places::of(stands.mesh).name(stand.at), amount(stand.at.ground_distance(position)));
    format!("; the nearest point of the mesh is {place}, {distance} away")
}
