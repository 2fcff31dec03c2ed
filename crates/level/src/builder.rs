//! Gathers the things that a reader finds into a level, each by its role.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use crate::advice::Advice;
use crate::blocking::Label;
use crate::bridges::{self, Bridge};
use crate::contents::{Contents, Object};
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
    /// Whether a flag has made markers of all things with its name or class.
    pub(crate) may_share_name: bool,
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
    bridges: Vec<Bridge>,
    /// How many obstacles came before the layer that is being read.
    obstacles_below: usize,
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

    /// Adds a warning, with the flags that `navbake init` should propose for it.
    pub(crate) fn doubt(&mut self, warning: Diagnostic, proposals: impl IntoIterator<Item = Advice>) {
        self.warn(warning);
        self.contents().proposals.extend(proposals);
    }

    /// The level so far, with no links or bridges yet.
    pub(crate) fn level(&self) -> &Level {
        &self.level
    }

    pub(crate) fn contents(&mut self) -> &mut Contents {
        Arc::make_mut(&mut self.level.contents)
    }

    /// Says that what follows lies above all that came before. Gives the number of obstacles so far.
    pub(crate) fn begin_layer(&mut self) -> usize {
        self.obstacles_below = self.level.obstacles.len();
        self.obstacles_below
    }

    /// Keeps a thing among the level's [objects](Contents::objects), whatever its role.
    pub(crate) fn keep(&mut self, thing: &Thing, label: Label) -> Parsed<&mut Object> {
        self.count_points(thing)?;
        let classes = label.classes.iter().copied().filter(|class| !class.is_empty());
        let mut classes = Vec::from_iter(classes.map(str::to_owned));
        classes.extend(thing.origin.layer.as_deref().filter(|_| classes.is_empty()).map(str::to_owned));
        let texts = label.properties.entries().flat_map(|(key, _, value)| [key, value]);
        let bytes = texts.chain(classes.iter().map(String::as_str)).chain([label.name]).map(str::len).sum();
        limits::count_names(&mut self.name_bytes, bytes, &thing.origin)?;
        let objects = &mut self.contents().objects;
        objects.push(Object {
            name: label.name.to_owned(),
            classes,
            id: thing.id.clone(),
            centre: thing.position().into(),
            extent: thing.figures.clone(),
            origin: thing.origin.clone(),
            properties: label.properties.clone(),
            ..Object::default()
        });
        let last = objects.len() - 1;
        Ok(&mut objects[last])
    }

    fn count_points(&mut self, thing: &Thing) -> Parsed<()> {
        self.points += thing.figures.iter().map(|figure| figure.points().count()).sum::<usize>();
        if self.points > limits::POINTS { Err(limits::passed(&thing.origin, limits::POINTS, "points")) } else { Ok(()) }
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
        self.count_points(&thing)?;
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
            Role::Bridge => {
                self.bridges.extend(shapes.map(|shape| Bridge { shape, obstacles_below: self.obstacles_below }))
            }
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
                self.links.push((
                    Link { one_way, agents: tags.agent_names(), cost, origin: thing.origin.clone(), ..link },
                    thing,
                ));
            }
            Role::Marker => {
                let figures = shapes.map(|shape| shape.figure).collect();
                self.add_marker(tags.name.as_deref(), Thing { figures, ..thing });
            }
        }
        Ok(())
    }

    /// Copies of a marker are common in an editor, so they are numbered and not refused. Zones often share a name.
    fn add_marker(&mut self, given: Option<&str>, thing: Thing) {
        let mut name = given.map_or_else(|| self.numbered("marker", 1), str::to_owned);
        while !self.marker_names.insert(name.clone()) {
            name = self.numbered(given.unwrap_or("marker"), 2);
        }
        if let Some(given) = given.filter(|&given| given != name && thing.figures.is_empty() && !thing.may_share_name) {
            let message = format!("another marker is called {given:?}, so this one is {name:?}");
            self.warn(Diagnostic::new(&thing.origin, message, "give each marker a name of its own").near(thing.centre));
        }
        let marker = Marker::new(name, thing.position());
        self.level.markers.push(Marker { origin: thing.origin, extent: thing.figures, ..marker });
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
        bridges::lay(&mut self.level, std::mem::take(&mut self.bridges));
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
