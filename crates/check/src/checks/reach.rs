//! The checks that markers, levels and ground can be reached from the start. One cause gives one finding.

use navbake_runtime::Position;

use super::checker::Checker;
use super::routes::RuledPair;
use crate::game::cuts::{Cut, Reach, names_its_start};
use crate::game::survey::Means;
use crate::words::{self, amount};
use crate::{Finding, Kind, Severity};

/// Stranded islands that get a finding each. The smaller ones share one.
const ISLANDS_LISTED: usize = 5;

/// The markers in `ruled` are left to their own rules.
pub(super) fn check(checker: &mut Checker, ruled: &[RuledPair]) {
    let (survey, index) = (checker.whole.survey, checker.index);
    let Some(reach) = &checker.whole.reach else { return };
    let start = checker.start();
    let is_lone_start_lost =
        !checker.whole.is_game && start.is_some_and(|own| checker.subject.locate(own.position()).is_none());
    if is_lone_start_lost || (survey.game.start.is_none() && !reach.enters(survey, index)) {
        return;
    }
    let mut is_told = reach.is_behind_a_cut[survey.nodes(index)].to_vec();
    if let Some(severity) = checker.rules.unreachable {
        // Without a start, a game may have ways in that no warp shows.
        let is_certain = survey.game.start.is_some() || names_its_start(survey, index);
        let severity = if is_certain { severity } else { severity.min(Severity::Warning) };
        // A finding stands for the ground behind it only if it is as grave.
        if Some(severity) < checker.rules.stranded {
            is_told.fill(false);
        }
        let is_goal = |&(level, marker): &(usize, usize)| {
            level != index
                || !ruled.iter().any(|own| {
                    Some(own.from) == start.map(|own| own.name()) && own.to == checker.markers[marker].name()
                })
        };
        let goals = (0..checker.markers.len())
            .filter(|&marker| !checker.site.markers[marker].is_empty() && is_goal(&(index, marker)));
        let own_start = start.filter(|_| is_start_here(checker)).map(|own| own.name());
        let ways = goals.filter(|&marker| Some(checker.markers[marker].name()) != own_start).count();
        let cuts = reach.cuts.iter().filter(|cut| cut.level == index);
        let cuts = Vec::from_iter(
            cuts.map(|cut| (cut, Vec::from_iter(cut.markers.iter().map(|own| (own.0, own.1)).filter(is_goal)))),
        );
        checker.tested.ways += ways + usize::from(survey.game.start.is_some_and(|start| start != index));
        for (cut, markers) in cuts {
            match cut_off(checker, reach, severity, cut, &markers) {
                Some(finding) => checker.push(finding),
                None => cut.markers.iter().filter(|own| own.0 == index).for_each(|own| is_told[own.2.island] = false),
            }
        }
    } else {
        is_told.fill(false);
    }
    if reach.enters(survey, index) {
        stranded_ground(checker, reach, &is_told);
    }
}

/// Whether ways are tried from the level's own start.
fn is_start_here(checker: &Checker) -> bool {
    let survey = checker.whole.survey;
    survey.game.start.map_or_else(
        || names_its_start(survey, checker.index) || !has_a_way_in(checker),
        |start| start == checker.index,
    )
}

fn has_a_way_in(checker: &Checker) -> bool {
    let survey = checker.whole.survey;
    survey
        .all_ways()
        .any(|([from, to], _)| survey.level_of(to) == checker.index && survey.level_of(from) != checker.index)
}

/// What messages call the start.
fn start_name(checker: &Checker) -> String {
    let survey = checker.whole.survey;
    let own = checker.start().filter(|_| is_start_here(checker)).map(|marker| format!("{:?}", marker.name()));
    match (survey.game.start, own) {
        (Some(_), Some(own)) => own,
        (Some(level), None) => format!("the start in {:?}", survey.game.levels[level].name),
        (None, Some(own)) if has_a_way_in(checker) => format!("{own} or any way into the level"),
        (None, own) => own.unwrap_or_else(|| "any way into the level".to_owned()),
    }
}

/// `markers` are those of the cut that no other rule is for, as indexes of a level and of its marker.
fn cut_off(
    checker: &mut Checker,
    reach: &Reach,
    severity: Severity,
    cut: &Cut,
    markers: &[(usize, usize)],
) -> Option<Finding> {
    let (survey, index, from) = (checker.whole.survey, checker.index, start_name(checker));
    let name = |&(level, marker): &(usize, usize)| {
        let own = survey.sites[level]
            .as_ref()
            .and_then(|site| site.stands.mesh.markers().nth(marker))
            .map_or("", |own| own.name());
        if level == index { own.to_owned() } else { format!("{}/{own}", survey.game.levels[level].name) }
    };
    let mut others = Vec::from_iter(markers.iter().map(name));
    let start = checker.start().filter(|_| is_start_here(checker));
    let named = Vec::from_iter(start.map(|own| own.name().to_owned()).into_iter().chain(others.iter().cloned()));
    let first = markers.first().filter(|own| own.0 == index && !cut.levels.contains(&index));
    let goal = first.and_then(|first| cut.markers.iter().find(|own| (own.0, own.1) == *first));
    let mut finding = if let Some(&(_, marker, stand)) = goal {
        let marker = checker.markers[marker];
        let what = format!("marker {:?} at {}", others.remove(0), checker.subject.places.name(marker.position()));
        let is_point =
            checker.subject.level.markers.iter().any(|own| own.name == marker.name() && own.extent.is_empty());
        let at = if is_point { marker.position() } else { stand.at };
        walled_off(checker, reach, severity, &what, at).with_origin(&checker.subject.origin(marker))
    } else if let Some(exit) = cut.exit.filter(|_| !cut.levels.is_empty() || !markers.is_empty()) {
        let (what, origin) = match exit.means {
            Means::Warp(level, warp) if level == index => {
                let warp = &survey.game.levels[level].warps[warp];
                (format!("warp {:?}", warp.name), warp.origin.clone())
            }
            _ => ("the way out".to_owned(), checker.subject.level.origin()),
        };
        let what = format!("{what} at {}", checker.subject.places.name(exit.ends[0]));
        walled_off(checker, reach, severity, &what, exit.ends[0]).with_origin(&origin)
    } else if cut.levels.contains(&index) {
        let message = format!("the level cannot be reached from {from}: no warp or border leads to it from there");
        let help = "add a way into it; if a script leads there, give it `unreachable = \"off\"` in a table [[rules]]";
        Finding::new(severity, Kind::Unreachable, message, help).with_origin(&checker.subject.level.origin())
    } else {
        return None;
    };
    let levels = Vec::from_iter(
        cut.levels.iter().filter(|&&level| level != index).map(|&level| survey.game.levels[level].name.as_str()),
    );
    let also = words::lists([("marker", others.iter().map(String::as_str).collect()), ("level", levels)]);
    if !also.is_empty() {
        finding.message += &format!("; that also cuts off {also}");
    }
    Some(Finding { markers: named, ..finding })
}

/// The finding for `what`, which stands `at` a place that no way leads to from the rest of its level.
fn walled_off(checker: &mut Checker, reach: &Reach, severity: Severity, what: &str, at: Position) -> Finding {
    let is_reached = &reach.is_reached[checker.whole.survey.nodes(checker.index)];
    let start = checker.start().filter(|_| is_start_here(checker)).map(|own| own.position());
    let from = start.or_else(|| Some(checker.site.largest(|island| is_reached[island])?.at)).unwrap_or(at);
    let headline = format!("{what} cannot be reached from {}", start_name(checker));
    checker.explainer.no_way(severity, &headline, [from, at], &[])
}

/// `is_told` is for each island: whether another finding stands for it.
fn stranded_ground(checker: &mut Checker, reach: &Reach, is_told: &[bool]) {
    let Some(severity) = checker.rules.stranded else { return };
    let (islands, is_reached) = (checker.subject.islands, &reach.is_reached[checker.whole.survey.nodes(checker.index)]);
    let lost = (0..is_reached.len()).filter(|&own| !is_reached[own] && !is_told[own]);
    let mut stranded = Vec::from_iter(lost.map(|own| (islands.areas[own], islands.centres[own])));
    stranded.retain(|island| island.0 > checker.rules.max_stranded_area);
    stranded.sort_by(|a, b| b.0.total_cmp(&a.0));
    // A game's report is long enough with one for each level.
    let rest = stranded.split_off(stranded.len().min(if checker.whole.is_game { 0 } else { ISLANDS_LISTED }));
    for group in stranded.chunks(1).chain([&rest[..]]) {
        let Some(&(_, centre)) = group.first() else { continue };
        let (area, at) = (amount(group.iter().map(|island| island.0).sum()), checker.subject.places.name(centre));
        let what = match (group.len(), if stranded.is_empty() { "" } else { " more" }) {
            (1, _) => format!("ground of area {area} around {at}"),
            (count, more) => format!("{count}{more} islands, of area {area} in all, the largest around {at},"),
        };
        let message = format!("{what} cannot be reached from {}", start_name(checker));
        let help = "open a way to it, or cover it with an obstacle";
        checker.push_for_level(severity, Kind::Stranded, message, help.to_owned(), Some(centre));
    }
}
