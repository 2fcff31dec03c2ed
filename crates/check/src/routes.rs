//! The rules on who must reach whom, how soon, and who must not.

use navbake_runtime::{Marker, Options};

use crate::checker::{Checker, Spared};
use crate::words::{self, amount};
use crate::{Finding, Kind, Route, Severity, survey};

impl<'a> Checker<'a> {
    /// Checks every route, and gives those that overrule the general rule.
    pub(crate) fn routes(&mut self) -> Vec<Spared<'a>> {
        let mut spared = Vec::new();
        for route in &self.rules.routes {
            let markers: Vec<Marker> = self.mesh.markers().collect();
            let starts = self.pick(route, &route.from, "marker", &markers, Marker::name);
            let goals = self.pick(route, &route.to, "marker", &markers, Marker::name);
            let doors: Vec<&str> = self.mesh.door_names().collect();
            let closed = self.pick(route, &route.close, "door", &doors, |name| name);
            let (Some(starts), Some(goals), Some(closed)) = (starts, goals, closed) else { continue };
            for &from in &starts {
                for &to in goals.iter().filter(|&&to| to != from) {
                    if let Some(finding) = self.route(route, [from, to], &closed) {
                        self.push_once(finding);
                    }
                    if closed.is_empty() {
                        spared.push(Spared { from: from.name(), to: to.name(), reachable: route.reachable });
                    }
                }
            }
        }
        spared
    }

    /// The `known` things that the patterns name. A pattern that names nothing is an error, since its rule could
    /// never fail.
    fn pick<T: Copy>(
        &mut self,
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
                self.push_once(
                    Finding::new(Severity::Error, Kind::UnknownName, message, help).with_origin(&route.origin),
                );
                return None;
            }
            found.into_iter().for_each(|index| is_picked[index] = true);
        }
        Some(known.iter().zip(is_picked).filter(|entry| entry.1).map(|entry| *entry.0).collect())
    }

    fn route(&mut self, route: &Route, ends @ [from, to]: [Marker<'a>; 2], closed: &[&'a str]) -> Option<Finding> {
        let needed = if route.reachable { &ends[..] } else { &ends[..1] };
        if let Some(&astray) = needed.iter().find(|marker| self.locate(marker.position()).is_none()) {
            return Some(self.off_mesh(Severity::Error, astray));
        }
        let doors = survey::doors(self.mesh, closed);
        let options = Options::new().doors(&doors).polygons(true);
        let Ok(path) = self.query.find_path(from.position(), to.position(), options).cloned() else {
            return route.reachable.then(|| self.unreachable(Severity::Error, ends, closed));
        };
        let (goal, start) = (to.name(), from.name());
        let (at, doors, length) = (self.places.name(to.position()), with_doors(closed), amount(path.length()));
        let (kind, message, help) = if route.reachable {
            let most = route.max_length.filter(|&most| path.length() > most)?;
            let message =
                format!("the way from {start:?} to marker {goal:?} at {at}{doors} is {length} long, and may be {most}");
            (Kind::TooLong, message, "open a shorter way, or raise max_length".to_owned())
        } else {
            let message = format!("marker {goal:?} at {at} can be reached from {start:?}{doors}, and must not be");
            let corners = &path.points()[1..path.points().len() - 1];
            let mut by: Vec<String> = corners.iter().take(6).map(|&corner| self.places.name(corner)).collect();
            by.extend((corners.len() > by.len()).then(|| "more".to_owned()));
            by.extend(path.steps().filter_map(|step| step.link).map(|link| format!("link {:?}", link.name())));
            let way = if by.is_empty() { "straight there".to_owned() } else { format!("by {}", by.join(" and ")) };
            (Kind::Reachable, message, format!("block the way, which is {length} long and goes {way}"))
        };
        let finding = Finding::new(Severity::Error, kind, message, help).with_origin(&self.origin(to));
        Some(finding.at(to.position()).naming(&[start, goal]).along(path.points()))
    }
}

/// The clause that tells which doors are closed, if any are.
pub(crate) fn with_doors(closed: &[&str]) -> String {
    if closed.is_empty() { String::new() } else { format!(" with {} closed", words::names(closed.iter().copied())) }
}
