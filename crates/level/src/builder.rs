//! Gathers the things that a reader finds into a level, each by its role.

use std::collections::{HashMap, HashSet};

use crate::convention::{Role, Tags};
use crate::diagnostic::Parsed;
use crate::{Area, Diagnostic, Door, Figure, Level, Link, Marker, Origin, Shape, affine, limits};

/// Something drawn, in the level's coordinates.
#[derive(Clone, Default)]
pub(crate) struct Thing {
    pub(crate) origin: Origin,
    /// What it covers. A point covers nothing.
    pub(crate) figures: Vec<Figure>,
    /// Where it stands as a marker or as a link's end.
    pub(crate) centre: [f64; 2],
    /// The first and last points of a line.
    pub(crate) ends: Option<[[f64; 2]; 2]>,
    /// The heights of `ends`. The first is also that of `centre`.
    pub(crate) heights: [f64; 2],
    /// What other things refer to it by.
    pub(crate) id: Option<String>,
    /// The `id` that it leads to as a link.
    pub(crate) to: Option<String>,
}

impl Thing {
    /// A thing whose `centre` is the middle of the box round its figures.
    pub(crate) fn new(origin: Origin, figures: Vec<Figure>) -> Self {
        Self { origin, centre: affine::centre(&figures).unwrap_or_default(), figures, ..Self::default() }
    }

    fn position(&self) -> [f64; 3] {
        [self.centre[0], self.centre[1], self.heights[0]]
    }
}

#[derive(Default)]
pub(crate) struct Builder {
    level: Level,
    points: usize,
    cells: usize,
    name_bytes: usize,
    places: HashMap<String, [f64; 3]>,
    /// Kept until [`Self::finish`], since a link may lead to a thing that comes later in the file.
    links: Vec<(Link, Thing)>,
    marker_names: HashSet<String>,
    /// The last number given to each name that needed one.
    numbers: HashMap<String, usize>,
}

impl Builder {
    pub(crate) fn warn(&mut self, warning: Diagnostic) {
        self.level.warnings.push(warning);
    }

    /// Counts cells that are about to be visited against [`limits::TOTAL_CELLS`].
    pub(crate) fn count_cells(&mut self, cells: usize, origin: &Origin) -> Parsed<()> {
        self.cells = self.cells.saturating_add(cells);
        if self.cells > limits::TOTAL_CELLS {
            return Err(limits::passed(origin, limits::TOTAL_CELLS, "cells in all its layers"));
        }
        Ok(())
    }

    /// Adds a thing as what its tags say. With no role it is only a place that a link may lead to.
    pub(crate) fn add(&mut self, tags: &Tags, mut thing: Thing) -> Parsed<()> {
        self.places.extend(thing.id.clone().map(|id| (id, thing.position())));
        let Some(role) = tags.role else { return Ok(()) };
        self.points += thing.figures.iter().map(|figure| figure.points().count()).sum::<usize>();
        if self.points > limits::POINTS {
            return Err(limits::passed(&thing.origin, limits::POINTS, "points"));
        }
        let names: usize = [&tags.name, &thing.origin.object].into_iter().flatten().map(String::len).sum();
        limits::count_names(&mut self.name_bytes, names.saturating_mul(thing.figures.len().max(1)), &thing.origin)?;
        if thing.figures.is_empty() && matches!(role, Role::Area | Role::Door) {
            let message = format!("the {} is only a point, and is skipped", role.noun());
            self.warn(Diagnostic::new(&thing.origin, message, "draw it as a shape with some size").near(thing.centre));
        }
        let figures = std::mem::take(&mut thing.figures);
        let shapes = figures.into_iter().map(|figure| Shape::new(figure).with_origin(thing.origin.clone()));
        match role {
            Role::Ground => self.level.walkable.extend(shapes),
            Role::Obstacle => self.level.obstacles.extend(shapes),
            Role::Area => {
                let (name, cost) = (tags.name.as_deref().unwrap_or("area"), cost(tags, 1.0, &thing)?.unwrap_or(1.0));
                self.level.areas.extend(shapes.map(|shape| Area::new(name, cost, shape)));
            }
            Role::Door => {
                let name = tags.name.clone().unwrap_or_else(|| self.numbered("door", 1));
                self.level.doors.extend(shapes.map(|shape| Door::new(&name, shape)));
            }
            Role::Link => {
                let link = Link::new(tags.name.clone().unwrap_or_default(), thing.centre, thing.centre);
                let (one_way, cost) = (tags.one_way.unwrap_or(false), cost(tags, 0.0, &thing)?);
                self.links.push((Link { one_way, cost, origin: thing.origin.clone(), ..link }, thing));
            }
            Role::Marker => self.add_marker(tags.name.as_deref(), thing),
        }
        Ok(())
    }

    /// Copies of a marker are common in an editor, so they are numbered and not refused.
    fn add_marker(&mut self, given: Option<&str>, thing: Thing) {
        let mut name = given.map_or_else(|| self.numbered("marker", 1), str::to_owned);
        while !self.marker_names.insert(name.clone()) {
            name = self.numbered(given.unwrap_or("marker"), 2);
        }
        if let Some(given) = given.filter(|&given| given != name) {
            let message = format!("another marker is called {given:?}, so this one is {name:?}");
            self.warn(Diagnostic::new(&thing.origin, message, "give each marker a name of its own").near(thing.centre));
        }
        let marker = Marker::new(name, thing.position());
        self.level.markers.push(Marker { origin: thing.origin, ..marker });
    }

    pub(crate) fn numbered(&mut self, name: &str, first: usize) -> String {
        let number = self.numbers.entry(name.to_owned()).and_modify(|number| *number += 1).or_insert(first);
        format!("{name} {number}")
    }

    /// Where each thing that has an id is.
    pub(crate) fn places(&self) -> impl Iterator<Item = (&str, [f64; 2])> {
        self.places.iter().map(|(id, place)| (id.as_str(), [place[0], place[1]]))
    }

    /// Takes out the links that lead to nothing here, each with its start and the id that it leads to.
    pub(crate) fn take_leaving_links(&mut self) -> impl Iterator<Item = (Link, [f64; 2], String)> {
        let leaves = |(_, thing): &mut (Link, Thing)| thing.to.as_ref().is_some_and(|to| !self.places.contains_key(to));
        self.links.extract_if(.., leaves).filter_map(|(link, thing)| Some((link, thing.centre, thing.to?)))
    }

    pub(crate) fn finish(mut self, notes: Vec<String>, y_down: bool) -> Level {
        let links = std::mem::take(&mut self.links);
        let targets: HashSet<&String> = links.iter().filter_map(|(_, thing)| thing.to.as_ref()).collect();
        for (link, thing) in &links {
            let referred =
                thing.to.as_ref().map(|to| self.places.get(to).map(|&end| [thing.position(), end]).ok_or(to));
            let ends = thing.ends.map(|ends| [0, 1].map(|k| [ends[k][0], ends[k][1], thing.heights[k]]));
            let (message, help) = match referred.or(ends.map(Ok)) {
                Some(Ok([from, to])) => {
                    self.level.links.push(Link { from: from.into(), to: to.into(), ..link.clone() });
                    continue;
                }
                None if thing.id.as_ref().is_some_and(|id| targets.contains(id)) => continue,
                Some(Err(to)) => (
                    format!("the link leads to {to:?}, which is not in this level, so it is left out"),
                    "point its property `to` at something in the same level",
                ),
                None => (
                    "the link leads nowhere, so it is left out".to_owned(),
                    "draw it as a line, or give it a property `to` that refers to its other end",
                ),
            };
            self.warn(Diagnostic::new(&thing.origin, message, help).near(thing.centre));
        }
        Level { notes, y_down, ..self.level }
    }
}

pub(crate) fn cost(tags: &Tags, least: f64, thing: &Thing) -> Parsed<Option<f64>> {
    let parse = |text: &String| {
        text.parse().ok().filter(|cost| (least..=limits::MAGNITUDE).contains(cost)).ok_or_else(|| {
            let help = format!("give a number of {least} or more, such as 2.5");
            Diagnostic::new(&thing.origin, format!("{text:?} is no cost"), help).near(thing.centre)
        })
    };
    tags.cost.as_ref().map(parse).transpose()
}
