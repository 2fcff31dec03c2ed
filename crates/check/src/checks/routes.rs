//! The rules on who must reach whom, how soon, and who must not.

use navbake_runtime::{Marker, Options, Position};

use super::checker::Checker;
use crate::words::{self, amount, with_doors};
use crate::{Finding, Kind, Route, Severity, survey};

/// Two markers that have a route's rule with all doors open. It overrides the rule that every marker must be reached.
pub(super) struct RuledPair<'a> {
    pub(super) from: &'a str,
    pub(super) to: &'a str,
    pub(super) reachable: bool,
}

/// Checks every route of the rules.
pub(super) fn check<'a>(checker: &mut Checker<'a>) -> Vec<RuledPair<'a>> {
    let mut ruled = Vec::new();
    for route in &checker.rules.routes {
        let markers = checker.markers.clone();
        let starts = pick(checker, route, &route.from, "marker", &markers, Marker::name);
        let goals = pick(checker, route, &route.to, "marker", &markers, Marker::name);
        let doors: Vec<&str> = checker.subject.mesh.door_names().collect();
        let closed = pick(checker, route, &route.close, "door", &doors, |name| name);
        let (Some(starts), Some(goals), Some(closed)) = (starts, goals, closed) else { continue };
        for &from in &starts {
            for &to in goals.iter().filter(|&&to| to != from) {
                if let Some(finding) = check_pair(checker, route, [from, to], &closed) {
                    checker.push_once(finding);
                }
                if closed.is_empty() {
                    ruled.push(RuledPair { from: from.name(), to: to.name(), reachable: route.reachable });
                }
            }
        }
    }
    ruled
}

/// The `known` things that the patterns name. A pattern that names nothing is an error, since its rule could
/// never fail.
fn pick<'a, T: Copy>(
    checker: &mut Checker,
    route: &Route,
    patterns: &[String],
    noun: &str,
    known: &[T],
    name: fn(T) -> &'a str,
) -> Option<Vec<T>> {
    let mut is_picked = vec![false; known.len()];
    for pattern in patterns {
        let is_exact = known.iter().any(|&item| name(item) == pattern);
        let glob = glob::Pattern::new(pattern).ok().filter(|_| !is_exact);
        let fits = |own: &str| own == pattern || glob.as_ref().is_some_and(|glob| glob.matches(own));
        let found: Vec<usize> = (0..known.len()).filter(|&index| fits(name(known[index]))).collect();
        if found.is_empty() {
            let message = format!("a route names {noun} {pattern:?}, which the level lacks");
            let choices = words::choices(pattern, &format!("{noun}s"), known.iter().map(|&item| name(item)));
            let help = format!("{choices}. A route's `levels` can keep it to the levels that it is for");
            checker
                .push_once(Finding::new(Severity::Error, Kind::UnknownName, message, help).with_origin(&route.origin));
            return None;
        }
        found.into_iter().for_each(|index| is_picked[index] = true);
    }
    Some(known.iter().zip(is_picked).filter(|entry| entry.1).map(|entry| *entry.0).collect())
}

fn check_pair<'a>(
    checker: &mut Checker<'a>,
    route: &Route,
    ends @ [from, to]: [Marker<'a>; 2],
    closed: &[&'a str],
) -> Option<Finding> {
    let needed = if route.reachable { &ends[..] } else { &ends[..1] };
    if let Some(&off_mesh) = needed.iter().find(|marker| checker.subject.locate(marker.position()).is_none()) {
        return Some(checker.explainer.off_mesh(Severity::Error, off_mesh));
    }
    let doors = survey::doors(checker.subject.mesh, closed);
    let options = Options::new().doors(&doors).polygons(true);
    checker.tested.ways += 1;
    let (goal, start) = (to.name(), from.name());
    let (at, doors) = (checker.subject.places.name(to.position()), with_doors(closed));
    let [starts, goals] = ends.map(|marker| places_of(checker, marker));
    let mut pairs = starts.iter().flat_map(|&from| goals.iter().map(move |&to| [from, to]));
    let Some(path) = pairs.find_map(|[from, to]| checker.query.find_path(from, to, options).ok().cloned()) else {
        let headline = format!("marker {goal:?} at {at} cannot be reached from {start:?}{doors}");
        let finding = route
            .reachable
            .then(|| checker.explainer.no_way(Severity::Error, &headline, [starts[0], goals[0]], closed))?;
        return Some(finding.with_origin(&checker.subject.origin(to)).naming(&[start, goal]));
    };
    let length = amount(path.length());
    let (kind, message, help) = if route.reachable {
        let most = route.max_length.filter(|&most| path.length() > most)?;
        let message =
            format!("the way from {start:?} to marker {goal:?} at {at}{doors} is {length} long, and may be {most}");
        (Kind::TooLong, message, "open a shorter way, or raise max_length".to_owned())
    } else {
        let message = format!("marker {goal:?} at {at} can be reached from {start:?}{doors}, and must not be");
        let corners = &path.points()[1..path.points().len() - 1];
        let mut by: Vec<String> = corners.iter().take(6).map(|&corner| checker.subject.places.name(corner)).collect();
        by.extend((corners.len() > by.len()).then(|| "more".to_owned()));
        by.extend(path.steps().filter_map(|step| step.link).map(|link| format!("link {:?}", link.name())));
        let way = if by.is_empty() { "straight there".to_owned() } else { format!("by {}", by.join(" and ")) };
        (Kind::Reachable, message, format!("block the way, which is {length} long and goes {way}"))
    };
    let finding = Finding::new(Severity::Error, kind, message, help).with_origin(&checker.subject.origin(to));
    Some(finding.at(to.position()).naming(&[start, goal]).along(path.points()))
}

/// A marker's position, and then other places in it if it is a zone.
fn places_of(checker: &Checker, marker: Marker) -> Vec<Position> {
    let is_zone = checker.whole.survey.game.levels[checker.index].zones.contains_key(marker.name());
    let index = is_zone.then(|| checker.markers.iter().position(|own| *own == marker)).flatten();
    let stands = index.into_iter().flat_map(|index| &checker.site.markers[index]).map(|stand| stand.at);
    std::iter::once(marker.position()).chain(stands).collect()
}
