//! Levels made of other levels: the buildings that a native level places, and the levels of an LDtk world.

use std::sync::Arc;

use crate::affine::{self, Affine};
use crate::contents::Object;
use crate::diagnostic::Parsed;
use crate::model::Part;
use crate::{Area, Diagnostic, Door, Figure, Instance, Level, Link, Marker, Point, Shape, limits};

impl Instance {
    fn apply(&self, point: Point) -> Point {
        let [x, y] = Affine::turn(self.turn).apply([point.x, point.y]);
        Point { x: x + self.at.x, y: y + self.at.y, z: point.z + self.at.z }
    }

    fn floor_for(&self, own: &Option<String>) -> Option<String> {
        own.as_ref().map(|own| format!("{}/{own}", self.name)).or_else(|| self.floor.clone())
    }

    /// An upper bound on the bytes of names that this instance of `level` adds.
    fn name_bytes(&self, level: &Level) -> usize {
        let shapes = level.shapes().flat_map(|shape| [&shape.floor, &shape.origin.object]);
        let links = level.links.iter().flat_map(|link| link.floors.iter().chain([&link.origin.object]));
        let markers = level.markers.iter().flat_map(|marker| [&marker.floor, &marker.origin.object]);
        let names = (shapes.chain(links).chain(markers).map(Option::as_ref))
            .chain(level.areas.iter().map(|area| Some(&area.name)))
            .chain(level.doors.iter().map(|door| Some(&door.name)))
            .chain(level.links.iter().flat_map(|link| link.agents.iter().chain([&link.name])).map(Some))
            .chain(level.markers.iter().map(|marker| Some(&marker.name)));
        let own = self.name.len() + self.floor.as_ref().map_or(0, String::len);
        names.map(|name| own + name.map_or(0, String::len)).fold(0, usize::saturating_add)
    }

    fn shape(&self, shape: &Shape) -> Shape {
        Shape { figure: self.figure(&shape.figure), floor: self.floor_for(&shape.floor), origin: shape.origin.clone() }
    }

    fn figure(&self, original: &Figure) -> Figure {
        let mut figure = match *original {
            // A circle's polygon has to turn with the rest, or two instances would differ.
            Figure::Circle { centre, radius } if radius > 0.0 => {
                let mut disc = affine::disc([centre.x, centre.y], radius);
                disc.points_mut().for_each(|point| point.z = centre.z);
                disc
            }
            _ => original.clone(),
        };
        figure.points_mut().for_each(|point| *point = self.apply(*point));
        figure
    }
}

impl Level {
    /// Adds all that `other` holds, moved and turned. Its ground joins this level's as any shapes do. Baked in chunks,
    /// the instance is the walkable shapes at the places where this put them, so add others only after those.
    ///
    /// # Errors
    /// The name is empty or taken, `other` is a 3D scene, or the level would pass the limit on points or instances.
    pub fn place(&mut self, other: &Self, instance: Instance) -> Result<(), Diagnostic> {
        let name = instance.name.clone();
        self.include(other, instance, |own| format!("{name}/{own}"))
    }

    /// As [`place`](Self::place), with `rename` giving the names of its doors and markers.
    pub(crate) fn include(&mut self, other: &Self, instance: Instance, rename: impl Fn(&str) -> String) -> Parsed<()> {
        if instance.name.is_empty() || self.parts.iter().any(|part| part.instance.name == instance.name) {
            let message = format!("an instance cannot be called {:?}", instance.name);
            return Err(Diagnostic::new(&instance.origin, message, "give each instance a name of its own"));
        }
        if !other.scene.is_empty() {
            let help = "place it in the scene's own editor, and bake the scene whole";
            return Err(Diagnostic::new(&instance.origin, "a 3D scene cannot be an instance", help));
        }
        let objects = &other.contents.objects;
        let extents = other.markers.iter().map(|own| &own.extent).chain(objects.iter().map(|own| &own.extent));
        let figures = other.shapes().map(|shape| &shape.figure).chain(extents.flatten());
        self.placed_points += figures.map(|figure| figure.points().count().max(4)).sum::<usize>()
            + other.placed_points
            + 4 * (1 + other.links.len() + other.markers.len() + objects.len());
        if self.placed_points > limits::POINTS {
            return Err(limits::passed(&instance.origin, limits::POINTS, "points"));
        }
        if self.parts.len() >= limits::INSTANCES {
            return Err(limits::passed(&instance.origin, limits::INSTANCES, "instances"));
        }
        limits::count_names(&mut self.placed_names, instance.name_bytes(other), &instance.origin)?;
        let first = self.walkable.len();
        self.walkable.extend(other.walkable.iter().map(|shape| instance.shape(shape)));
        self.obstacles.extend(other.obstacles.iter().map(|shape| instance.shape(shape)));
        self.areas.extend(other.areas.iter().map(|area| Area::new(&area.name, area.cost, instance.shape(&area.shape))));
        self.doors.extend(other.doors.iter().map(|door| Door::new(rename(&door.name), instance.shape(&door.shape))));
        self.links.extend(other.links.iter().map(|link| Link {
            from: instance.apply(link.from),
            to: instance.apply(link.to),
            floors: link.floors.each_ref().map(|floor| floor.as_ref().and_then(|_| instance.floor_for(floor))),
            ..link.clone()
        }));
        self.markers.extend(other.markers.iter().map(|marker| Marker {
            name: rename(&marker.name),
            position: instance.apply(marker.position),
            extent: marker.extent.iter().map(|figure| instance.figure(figure)).collect(),
            floor: marker.floor.as_ref().and_then(|_| instance.floor_for(&marker.floor)),
            origin: marker.origin.clone(),
        }));
        Arc::make_mut(&mut self.contents).objects.extend(objects.iter().map(|object| Object {
            centre: instance.apply(object.centre),
            extent: object.extent.iter().map(|figure| instance.figure(figure)).collect(),
            ..object.clone()
        }));
        if other.files.iter().any(|file| !self.files.contains(file)) || other.name.is_some() {
            extend_with_new(&mut self.files, &other.files);
            extend_with_new(&mut self.notes, &other.notes);
            self.warnings.extend_from_slice(&other.warnings);
        }
        self.parts.push(Part { instance, walkable: first..self.walkable.len() });
        Ok(())
    }
}

fn extend_with_new<T: Clone + PartialEq>(list: &mut Vec<T>, items: &[T]) {
    for item in items {
        if !list.contains(item) {
            list.push(item.clone());
        }
    }
}
