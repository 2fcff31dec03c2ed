//! Walks a map's layers and objects, and decides what each is.

use super::data;
use super::document::{self, origin_of};
use super::library::Library;
use super::object::{Object, Outline};
use super::projection::Projection;
use super::tileset::{NUMBER, Stamp, TilesetCache, Tilesets, turned_off};
use crate::blocking::Label;
use crate::builder::{Builder, Thing};
use crate::cells::Block;
use crate::convention::{Role, Tags};
use crate::diagnostic::Parsed;
use crate::doubts::Doubts;
use crate::json::{Json, SAVE_AGAIN};
use crate::picker::{Picker, Scope};
use crate::{Diagnostic, Figure, Origin, affine};

pub(super) struct Reader<'a> {
    pub(super) picker: Picker<'a>,
    pub(super) builder: Builder,
    pub(super) doubts: Doubts,
    pub(super) library: Library,
    pub(super) tileset_cache: TilesetCache,
    pub(super) tilesets: Tilesets,
    pub(super) is_infinite: bool,
    /// The map's cells. An infinite map's grow with each layer.
    pub(super) block: Option<Block>,
    /// How many markers were never given a place.
    pub(super) unplaced: usize,
}

impl Reader<'_> {
    pub(super) fn layer(
        &mut self,
        layer: &Json,
        outer: &Scope,
        mut projection: Projection,
        file: &Origin,
    ) -> Parsed<()> {
        let name = layer.get("name").scalar().unwrap_or_default();
        let origin = origin_of(layer, file).in_layer(&name);
        let offset = layer.pair(["offsetx", "offsety"], &origin)?;
        projection.offset = [0, 1].map(|axis| projection.offset[axis] + offset[axis]);
        let class = layer.get("class").text();
        let properties = self.library.with_defaults(document::properties(layer.get("properties")), class, &origin)?;
        let by_name = Tags::of_name(&name);
        let mut own = Tags { name: None, ..Tags::of_properties(&properties) }.or(by_name.clone()).or(feature(class));
        if own.role.or(outer.tags.role).is_none() && self.is_costly(&own, &origin) {
            own.role = Some(Role::Area);
        }
        if by_name.role.is_none() && matches!(own.role, Some(Role::Area | Role::Door)) {
            own = own.or_named(&name);
        }
        let kind = layer.get("type").text();
        // A picture called `Castle walls` is no news, but one called `Walls` is warned of below.
        let label = Label { name: &name, classes: &[class], properties: &properties };
        let scope = if kind == "imagelayer" {
            self.picker.enter(outer, &[&name], own)
        } else {
            self.picker.enter_layer(outer, &[&name], label, own)
        };
        let first = self.builder.begin_layer();
        match kind {
            "group" => {
                let layers = layer.list("layers", &origin)?;
                return layers.iter().try_for_each(|inner| self.layer(inner, &scope, projection, file));
            }
            "tilelayer" => self.tiles(&data::read(layer, self.is_infinite, &origin)?, &scope, &projection, &origin)?,
            "objectgroup" => {
                for saved in layer.list("objects", &origin)? {
                    let object = self.library.object(saved, &origin)?;
                    self.object(&object, &scope, &projection)?;
                }
                if !layer.get("objects").items().is_empty() {
                    self.picker.consider(&scope, &name);
                }
            }
            "imagelayer" if scope.is_terrain() || scope.tags.role.is_some() => {
                let help = "draw its shapes in an object layer, or bake the image itself as a PNG mask";
                self.builder.warn(Diagnostic::new(&origin, "an image layer has no shapes, and is skipped", help));
            }
            "imagelayer" => {}
            _ => return Err(layer.unlike("type", "a kind of layer", &origin)),
        }
        self.doubts.add_layer(&scope, kind == "tilelayer", first..self.builder.level().obstacles.len());
        Ok(())
    }

    /// Whether a `cost` alone makes an area. It may be the game's own property, so a wrong one is only warned of.
    pub(super) fn is_costly(&mut self, tags: &Tags, origin: &Origin) -> bool {
        let Some(cost) = &tags.cost else { return false };
        let is_valid = cost.parse::<f64>().is_ok_and(|cost| cost >= 1.0);
        if !is_valid {
            let help = "a cost is a number of 1 or more; to favour a road, raise the cost of the ground round it";
            self.builder.warn(Diagnostic::new(origin, format!("the cost {cost:?} is ignored"), help));
        }
        is_valid
    }

    /// The warning for an area whose cost may be a default of its class, in a Tiled project that was not found.
    pub(super) fn unsaved_cost(&self, tags: &Tags, class: &str, origin: &Origin) -> Option<Diagnostic> {
        let is_unknown = !class.is_empty() && !self.library.knows_class(class);
        (tags.role == Some(Role::Area) && tags.cost.is_none() && is_unknown).then(|| {
            let help = "set `cost` on it or on its layer, even to 1; or keep the map in the folders of the Tiled project \
                        that has its class's default";
            Diagnostic::new(origin, "the area has no cost of its own, and costs 1", help)
        })
    }

    fn object(&mut self, object: &Object, scope: &Scope, projection: &Projection) -> Parsed<()> {
        let stamp = self.stamp_of(object)?;
        let (mut properties, mut class) = (object.properties(), object.class());
        let placement = object.placement(projection.objects())?;
        let mut thing = Thing { origin: object.origin.clone(), centre: placement.apply([0.0; 2]), ..Thing::default() };
        let mut warnings = Vec::new();
        if let Some(stamp) = &stamp {
            let (tile, place) = (stamp.tile(), stamp.as_object(object.size()?, projection).then(placement));
            let points = tile.shapes.iter().flat_map(Figure::points).count();
            self.library.count_copied(points + tile.properties.len() + tile.warnings.len(), &object.origin)?;
            properties.inherit(&tile.properties);
            class = if class.is_empty() { &tile.class } else { class };
            let shapes = if tile.shapes.is_empty() && !tile.has_sensors {
                vec![affine::rectangle(tile.size)]
            } else {
                tile.shapes.clone()
            };
            thing.figures = shapes.into_iter().map(|shape| place.figure(shape)).collect();
            warnings.clone_from(&tile.warnings);
        } else {
            match object.outline(projection.objects())? {
                Outline::Figure(figure) => thing.figures.push(figure),
                Outline::Unreadable(warning) => warnings.push(warning),
                Outline::Point => {}
            }
        }
        let properties = self.library.with_defaults(properties, class, &object.origin)?;
        let label = Label { name: object.name(), classes: &[class], properties: &properties };
        thing.centre = affine::centre(&thing.figures).unwrap_or(thing.centre);
        if let [Figure::Line { points, .. }] = &thing.figures[..] {
            thing.ends = points.first().zip(points.last()).map(|(from, to)| [[from.x, from.y], [to.x, to.y]]);
        }
        thing.id = object.saved.get("id").scalar().map(|id| format!("object {id}"));
        thing.to = properties.get("to").filter(|id| !matches!(*id, "" | "0")).map(|id| format!("object {id}"));

        if self.picker.options().is_in_game {
            self.builder.keep(&thing, label)?;
        }

        let by_class = feature(class);
        // A name such as `door: gate` says what the object is, but a bare `Door` may be only a name.
        let by_name = Some(feature(object.name())).filter(|tags| tags.name.is_some());
        let by_name = by_name.unwrap_or_else(|| Tags::default().or_named(object.name()));
        let mut own = Tags::of_properties(&properties).or(by_name).or(by_class);
        if let Some(name) = self.picker.marker_name(label) {
            (own, thing.may_share_name) = (Tags { role: Some(Role::Marker), ..own.or_named(name) }, true);
        }
        // A layer of ground or obstacles counts every shape in it, whatever its class.
        let is_overruled = scope.tags.role.is_some_and(Role::is_terrain);
        let mut tags = self.picker.resolve(
            scope,
            &[class, object.name()],
            if is_overruled { Tags::default() } else { own.clone() },
        );
        match (tags.role, own.role) {
            (Some(role), Some(_)) if role.is_terrain() && thing.figures.is_empty() => tags = own,
            (Some(role), Some(meant)) if role.is_terrain() => {
                let message = format!("this lies in a layer of {} shapes, and so is no {}", role.noun(), meant.noun());
                warnings.push(Diagnostic::new(&thing.origin, message, "move it to another layer").near(thing.centre));
            }
            (Some(Role::Area), None) => tags = tags.or_named(class),
            _ => {}
        }
        if let Some(tile) = stamp.as_ref().map(Stamp::tile)
            && matches!(tags.role, None | Some(Role::Ground | Role::Area))
        {
            let blocks = self.how_it_blocks(tile, label, scope, false);
            if blocks.whole || (blocks.shapes && !tile.shapes.is_empty()) {
                tags = Tags::of_role(Role::Obstacle);
            } else if let Some(by) = turned_off(tile, label).filter(|_| !blocks.shapes && !label.is_sensor()) {
                self.doubts.add_turned_off(&by, thing.figures.iter().cloned());
            }
        }
        if !thing.figures.is_empty() {
            tags = self.picker.judge(scope, label, "objects", tags);
        }
        // Games use such an object to hold properties for the whole map, such as the monsters that roam it.
        if tags.role == Some(Role::Marker) && tags.name.as_deref() != Some("spawn") && object.is_unplaced()? {
            self.unplaced += 1;
            return Ok(());
        }
        warnings.extend(self.unsaved_cost(&tags, class, &thing.origin).map(|warning| warning.near(thing.centre)));
        if tags.role.is_some() {
            warnings.into_iter().for_each(|warning| self.builder.warn(warning));
        }
        self.builder.add(&tags, thing)
    }

    /// A tile object's tile. A template numbers tiles by a tileset of its own.
    fn stamp_of(&mut self, object: &Object) -> Parsed<Option<Stamp>> {
        if !object.with("gid").has("gid") {
            return Ok(None);
        }
        let global_id = object.with("gid").whole("gid", &object.origin)?;
        let template = object.templates.iter().find(|file| file.root.get("object").has("gid"));
        let stamp = match template.filter(|_| !object.saved.has("gid")) {
            _ if global_id & NUMBER == 0 => return Ok(None),
            Some(file) => {
                let tileset = std::slice::from_ref(file.root.get("tileset"));
                Tilesets::read(tileset, &file.origin, &mut self.library, &mut self.tileset_cache)?.find(global_id)
            }
            None => self.tilesets.find(global_id),
        };
        let message = || format!("tile {} is in none of the tilesets", global_id & NUMBER);
        stamp.map(Some).ok_or_else(|| Diagnostic::new(&object.origin, message(), SAVE_AGAIN))
    }
}

/// What a class says, but for ground and obstacles, which the picker decides.
pub(super) fn feature(class: &str) -> Tags {
    Some(Tags::of_name(class)).filter(|tags| !tags.role.is_some_and(Role::is_terrain)).unwrap_or_default()
}
