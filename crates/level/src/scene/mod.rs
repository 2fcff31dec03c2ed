//! What the readers of 3D scenes share: axes, marks, and the way from an object to its part in the level.

pub(crate) mod gltf;
pub(crate) mod obj;

use std::collections::BTreeSet;

use navbake_kernel::space::{Vector, bounds};

use crate::blocking::Label;
use crate::builder::{Builder, Thing};
use crate::convention::{CLASS_KEYS, Properties, Role, Tags, is_ignored};
use crate::diagnostic::Parsed;
use crate::picker::{Picker, Scope};
use crate::text::list;
use crate::{Body, Diagnostic, Level, Origin, Point, Purpose, ReadOptions, UpAxis, limits};

/// An object of a scene, or a part of one, in the file's own axes.
#[derive(Default)]
struct Object<'a> {
    origin: Origin,
    /// What a link's `to` calls it.
    name: &'a str,
    /// Its faces, by the name of their material.
    faces: Vec<(&'a str, Vec<[Vector; 3]>)>,
    /// The first and last points of its lines.
    ends: Option<[Vector; 2]>,
    /// Where it stands, if it has no faces.
    position: Vector,
    /// The name of the object that it leads to.
    to: Option<&'a str>,
}

/// What an object inherits from its parents, and hands on to its children.
#[derive(Clone, Default)]
struct Marks {
    scope: Scope,
    is_ignored: bool,
}

/// Collects a scene's objects into a level.
struct Gatherer<'a> {
    picker: Picker<'a>,
    builder: Builder,
    up: UpAxis,
    /// Each with whether it is unmarked. Unmarked bodies are ground, unless some other is named as ground.
    bodies: Vec<(Body, bool)>,
    triangles: usize,
    ignored: BTreeSet<String>,
}

impl<'a> Gatherer<'a> {
    fn new(options: &'a ReadOptions) -> Self {
        let (picker, builder, up) = (Picker::new(options), Builder::default(), options.up);
        Self { picker, builder, up, bodies: Vec::new(), triangles: 0, ignored: BTreeSet::new() }
    }

    /// Enters an object or a group.
    fn enter(&mut self, outer: &Marks, name: &str, properties: &Properties) -> Marks {
        let mut own = Tags::of_object(name, properties);
        let is_own_ignored = is_ignored(name, properties);
        if is_own_ignored && !outer.is_ignored {
            self.ignored.insert(format!("{name:?}"));
        }
        if is_own_ignored || outer.is_ignored {
            return Marks { scope: outer.scope.clone(), is_ignored: true };
        }
        // The parts of one door close together.
        if own.role == Some(Role::Door) && own.name.is_none() && outer.scope.tags.role != Some(Role::Door) {
            own.name = (!name.trim().eq_ignore_ascii_case("doors")).then(|| self.builder.numbered("door", 1));
        }
        let classes = Vec::from_iter(CLASS_KEYS.iter().filter_map(|key| properties.get(key)));
        let label = Label { name, classes: &classes, properties };
        if let Some(name) = self.picker.marker_name(label) {
            own = Tags { role: Some(Role::Marker), ..own.or_named(name) };
        }
        let mut scope = self.picker.enter_as(&outer.scope, &[name], own, "object");
        if self.picker.is_blocked_by_flag(label) {
            scope.tags = Tags::of_role(Role::Obstacle);
        }
        Marks { scope, is_ignored: false }
    }

    /// Counts triangles that are about to be made against [`limits::TRIANGLES`].
    fn count(&mut self, triangles: usize, origin: &Origin) -> Parsed<()> {
        self.triangles = self.triangles.saturating_add(triangles);
        if self.triangles > limits::TRIANGLES {
            return Err(limits::passed(origin, limits::TRIANGLES, "triangles"));
        }
        Ok(())
    }

    /// From the file's axes to the level's.
    fn to_level(&self, [x, y, z]: Vector) -> Point {
        // Subtracting from zero gives no -0.
        if self.up == UpAxis::Z { Point { x, y, z } } else { Point { x, y: 0.0 - z, z: y } }
    }

    fn add(&mut self, marks: &Marks, object: Object) -> Parsed<()> {
        let corners = object.faces.iter().flat_map(|faces| faces.1.as_flattened());
        let foot = foot(corners.map(|&corner| self.to_level(corner))).unwrap_or(self.to_level(object.position));
        let ends = object.ends.map(|ends| ends.map(|end| self.to_level(end)));
        let thing = Thing {
            origin: object.origin.clone(),
            centre: [foot.x, foot.y],
            ends: ends.map(|ends| ends.map(|end| [end.x, end.y])),
            heights: ends.map_or([foot.z; 2], |ends| ends.map(|end| end.z)),
            id: Some(object.name.to_owned()),
            to: object.to.map(str::to_owned),
            ..Thing::default()
        };
        let tags = self.picker.resolve(&marks.scope, &[object.name], Tags::default());
        let is_place = !marks.is_ignored && matches!(tags.role, Some(Role::Link | Role::Marker));
        self.builder.add(&if is_place { tags } else { Tags::default() }, thing.clone())?;
        if is_place || marks.is_ignored {
            return Ok(());
        }
        let mut door = None;
        for (material, faces) in object.faces.into_iter().filter(|faces| !faces.1.is_empty()) {
            if is_ignored(material, &Properties::default()) {
                self.ignored.insert(format!("material {material:?}"));
                continue;
            }
            let tags = self.picker.resolve(&marks.scope, &[object.name, material], Tags::of_material(material));
            let purpose = match tags.role {
                Some(Role::Obstacle) => Purpose::Obstacle,
                Some(Role::Area) => {
                    let cost = crate::builder::cost(&tags, 1.0, &thing)?.unwrap_or(1.0);
                    Purpose::Area { name: tags.name.unwrap_or_else(|| "area".to_owned()), cost }
                }
                Some(Role::Door) => {
                    let name =
                        door.get_or_insert_with(|| tags.name.unwrap_or_else(|| self.builder.numbered("door", 1)));
                    Purpose::Door { name: name.clone() }
                }
                _ => Purpose::Ground,
            };
            let triangles = faces.into_iter().map(|face| face.map(|corner| self.to_level(corner))).collect();
            self.bodies.push((Body::new(purpose, triangles).with_origin(object.origin.clone()), tags.role.is_none()));
        }
        Ok(())
    }

    fn finish(mut self, file: &Origin) -> Parsed<Level> {
        if self.bodies.is_empty() {
            let help = "export the scene again with its meshes, and do not mark them all as ignored";
            return Err(Diagnostic::new(file, "the level has no ground: the scene has no faces", help));
        }
        if self.picker.has(Role::Ground) {
            self.bodies.iter_mut().filter(|body| body.1).for_each(|body| body.0.purpose = Purpose::Scenery);
        } else {
            self.picker.choose(Role::Ground, "every face that the agent can stand on");
        }
        if !self.picker.has(Role::Obstacle) {
            self.picker.choose(Role::Obstacle, "whatever is too steep, high or low for the agent");
        }
        let mut notes = self.picker.finish(&mut self.builder, file, ["object", "objects"])?;
        notes.extend((!self.ignored.is_empty()).then(|| format!("ignored: {}", list(self.ignored.into_iter()))));
        let scene = self.bodies.into_iter().map(|body| body.0).collect();
        Ok(Level { scene, ..self.builder.finish(notes, false) })
    }
}

/// The middle of the bottom of the box round some points.
fn foot(points: impl Iterator<Item = Point>) -> Option<Point> {
    let mut points = points.peekable();
    points.peek()?;
    let [low, high] = bounds(points.map(Vector::from));
    Some(Point { x: low[0].midpoint(high[0]), y: low[1].midpoint(high[1]), z: low[2] })
}
