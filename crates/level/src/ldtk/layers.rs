//! The layers of one LDtk level: IntGrids, tiles and entities.

use std::collections::BTreeMap;

use super::values::{find, identifier, texts, two};
use crate::affine::{self, Affine};
use crate::blocking::Label;
use crate::builder::{Builder, Thing};
use crate::cells::{Cells, Layout};
use crate::convention::{Properties, Role, Tags};
use crate::diagnostic::Parsed;
use crate::doubts::{self, Doubts};
use crate::json::{Json, SAVE_AGAIN};
use crate::picker::{Picker, Scope};
use crate::{Diagnostic, Origin, limits};

pub(super) struct Reader<'a> {
    pub(super) picker: Picker<'a>,
    pub(super) builder: Builder,
    pub(super) doubts: Doubts,
    pub(super) defs: &'a Json,
}

impl Reader<'_> {
    pub(super) fn layer(&mut self, layer: &Json, origin: &Origin) -> Parsed<()> {
        let (name, kind) = (layer.get("__identifier").text(), layer.get("__type").text());
        // An auto-layer only decorates another layer, whatever it is called.
        let scope = if kind == "AutoLayer" {
            self.picker.enter(&Scope::default(), &[name], Tags::default())
        } else {
            let label = Label { name, classes: &[], properties: &Properties::default() };
            self.picker.enter_layer(&Scope::default(), &[name], label, Tags::of_name(name))
        };
        let first = self.builder.begin_layer();
        let has_totals = layer.has("__pxTotalOffsetX");
        let keys = if has_totals { ["__pxTotalOffsetX", "__pxTotalOffsetY"] } else { ["pxOffsetX", "pxOffsetY"] };
        let offset = Affine::shift(layer.pair(keys, origin)?);
        let side = f64::from(layer.whole("__gridSize", origin)?.max(1));
        let layout = Affine::scale([side; 2]).then(offset);
        match kind {
            "Entities" => {
                self.picker.allow(&scope, |value| {
                    let defined = self.defs.get("entities").items();
                    defined
                        .iter()
                        .any(|entity| identifier(entity) == value || texts(entity.get("tags")).any(|tag| tag == value))
                });
                let entities = layer.list("entityInstances", origin)?;
                entities.iter().try_for_each(|entity| self.entity(entity, &scope, offset, layout, origin))?;
            }
            "IntGrid" => {
                let cells = self.int_grid(layer, origin)?;
                let tagged = self.tag_values(&cells, layer, &scope, origin);
                // The tiles that an IntGrid of obstacles paints are only its looks.
                let has_obstacles = tagged.iter().any(|own| own.0.role == Some(Role::Obstacle));
                cells.build(tagged, &layout, origin, &mut self.builder)?;
                if !has_obstacles {
                    self.tiles(layer, &Scope::default(), layout, origin)?;
                }
            }
            "Tiles" | "AutoLayer" => self.tiles(layer, &scope, layout, origin)?,
            _ => return Err(layer.unlike("__type", "a kind of layer", origin)),
        }
        if matches!(kind, "IntGrid" | "Tiles") {
            self.picker.consider(&scope, name);
        }
        self.doubts.add_layer(&scope, kind == "Tiles", first..self.builder.level().obstacles.len());
        Ok(())
    }

    /// A tile answers to the tags that its tileset gives it.
    fn tiles(&mut self, layer: &Json, scope: &Scope, layout: Affine, origin: &Origin) -> Parsed<()> {
        let mut tags_of = BTreeMap::<u32, Vec<&str>>::new();
        let defined = find(self.defs.get("tilesets"), layer.get("__tilesetDefUid")).get("enumTags").items();
        for tag in defined {
            for id in tag.get("tileIds").items().iter().filter_map(Json::as_number) {
                tags_of.entry(value_of_tile(id)).or_default().push(tag.get("enumValueId").text());
            }
        }
        self.picker.allow(scope, |value| defined.iter().any(|tag| tag.get("enumValueId").text() == value));
        if tags_of.is_empty() && self.picker.resolve(scope, &[], Tags::default()).role.is_none() {
            return Ok(());
        }
        let cells = tile_cells(layer, layout.stretch(), origin)?;
        let tag = |value: u32| {
            let classes = tags_of.get(&value).map_or(&[][..], Vec::as_slice);
            let tags = self.picker.resolve(scope, classes, Tags::default());
            let label = Label { name: "", classes, properties: &Properties::default() };
            (self.picker.judge(scope, label, "tiles", tags), value)
        };
        let tagged = cells.values().map(tag).collect();
        cells.build(tagged, &layout, origin, &mut self.builder)
    }

    fn int_grid(&mut self, layer: &Json, origin: &Origin) -> Parsed<Cells> {
        let [width, height] = [layer.whole("__cWid", origin)? as usize, layer.whole("__cHei", origin)? as usize];
        let count = limits::cells(width, height, origin)?;
        let mut cells = Cells::default();
        match layer.get("intGridCsv") {
            Json::Cells(values) if values.len() == count => cells.add([0; 2], width, values),
            // Before 0.8, filled cells were listed one by one, and their values counted from 0.
            Json::Null if layer.has("intGrid") => {
                for cell in layer.list("intGrid", origin)?.iter().filter(|cell| cell.get("v").as_number() != Some(-1.0))
                {
                    cells.add(place_of(cell, layer, origin)?, 1, &[cell.whole("v", origin)?.saturating_add(1)]);
                }
            }
            _ => return Err(layer.unlike("intGridCsv", &format!("{width} x {height} whole numbers"), origin)),
        }
        Ok(cells)
    }

    /// A value answers to its number, its identifier and its group's.
    fn tag_values(&mut self, cells: &Cells, layer: &Json, scope: &Scope, origin: &Origin) -> Vec<(Tags, u32)> {
        let definition = find(self.defs.get("layers"), layer.get("layerDefUid"));
        let mut values: BTreeMap<u32, [&str; 2]> = cells.values().map(|value| (value, [""; 2])).collect();
        for (position, value) in (1..).zip(definition.get("intGridValues").items()) {
            let group = find(definition.get("intGridValuesGroups"), value.get("groupUid"));
            let number = value.get("value").as_number().map_or(position, |number| number as u32);
            values.insert(number, [identifier(value), identifier(group)]);
        }
        let tag = |(&number, &[name, group]): (&u32, &[&str; 2])| {
            let own = Tags::of_identifier(name).or(Tags::of_identifier(group));
            let own = if own.role.is_none() { Tags::of_details(name) } else { own };
            let is_implied = own.role == scope.tags.role;
            let what = || format!("{name:?} in layer {:?}", layer.get("__identifier").text());
            let own = if is_implied { own } else { self.picker.admit(own, what) };
            let tags = self.picker.resolve(scope, &[&number.to_string(), name, group], own);
            let label = Label { name: "", classes: &[name, group], properties: &Properties::default() };
            (self.picker.judge(scope, label, "values", tags), number)
        };
        let tagged = Vec::from_iter(values.iter().map(tag));
        if let Some(name) = &scope.chosen_as {
            let blocking = || tagged.iter().filter(|own| own.0.role == Some(Role::Obstacle)).map(|own| own.1);
            let called = |number: u32| {
                Some(values[&number][0]).filter(|own| !own.is_empty()).map_or(number.to_string(), str::to_owned)
            };
            let used = blocking().filter(|&number| cells.with_value(number).next().is_some());
            let uses = Vec::from_iter(used.map(|number| values[&number][0]));
            doubts::mixed_values(&mut self.builder, name, &Vec::from_iter(blocking().map(called)), &uses, origin);
        }
        tagged
    }

    fn entity(&mut self, entity: &Json, scope: &Scope, offset: Affine, layout: Affine, layer: &Origin) -> Parsed<()> {
        let name = entity.get("__identifier").text();
        let id = Some(entity.get("iid").text()).filter(|id| !id.is_empty());
        let origin =
            layer.of_object(id.map_or_else(|| format!("entity {name:?}"), |id| format!("entity {name:?} {id}")));
        let definition = find(self.defs.get("entities"), entity.get("defUid"));
        let anchor = match two(entity.get("px")) {
            Some(anchor) => anchor,
            None if entity.has("x") => entity.pair(["x", "y"], &origin)?,
            None => return Err(entity.unlike("px", "two numbers", &origin)),
        };
        let size = if entity.has("width") { entity } else { definition }.pair(["width", "height"], &origin)?;
        let pivot = two(entity.get("__pivot")).unwrap_or(definition.pair(["pivotX", "pivotY"], &origin)?);
        let is_round = definition.get("renderMode").text() == "Ellipse";
        let shape = if is_round { affine::ellipse(size, 1.0) } else { affine::rectangle(size) };
        let place = Affine::shift([0, 1].map(|axis| anchor[axis] - pivot[axis] * size[axis])).then(offset);
        let mut thing = Thing { id: id.map(str::to_owned), ..Thing::new(origin, vec![place.figure(shape)]) };

        let (mut properties, fields) = (Properties::default(), entity.get("fieldInstances").items());
        for field in fields {
            let key = field.get("__identifier").text();
            properties.add(key, field.get("__value").as_property(key));
        }
        // The field `to` holds the other end, or failing that the first field that can.
        let ends =
            fields.iter().filter(|field| field.get("__value").has("entityIid") || field.get("__value").has("cx"));
        if let Some(field) = ends.min_by_key(|field| !field.get("__identifier").text().eq_ignore_ascii_case("to")) {
            let end = field.get("__value");
            thing.to = end.get("entityIid").scalar();
            thing.ends =
                Some([thing.centre, layout.centre(end.pair(["cx", "cy"], &thing.origin)?.map(|index| index as i64))]);
        }

        let labels: Vec<&str> =
            [name].into_iter().chain(texts(entity.get("__tags"))).chain(texts(definition.get("tags"))).collect();
        let by_label = labels.iter().map(|label| Tags::of_name(label)).find(|tags| tags.role.is_some());
        let own = Tags::of_properties(&properties).or(by_label.unwrap_or_default());
        let mut own = self.picker.admit(own, || format!("entities {name:?}"));
        let label = Label { name: properties.get("name").unwrap_or(name), classes: &labels, properties: &properties };
        if let Some(name) = self.picker.marker_name(label) {
            own = Tags { role: Some(Role::Marker), ..own.or_named(name) };
        }
        let tags = self.picker.resolve(scope, &labels, own);
        let tags = self.picker.judge(scope, label, "entities", tags);
        if self.picker.options().is_in_game {
            let object = self.builder.keep(&thing, label)?;
            object.link =
                thing.to.clone().filter(|_| tags.role == Some(Role::Link)).map(|to| (to, tags.one_way == Some(true)));
            object.agents = object.link.as_ref().map(|_| tags.agent_names()).unwrap_or_default();
            for field in fields {
                let values = std::iter::once(field.get("__value")).chain(field.get("__value").items());
                let ids = values.filter_map(|value| value.get("entityIid").scalar());
                object.references.extend(ids.map(|id| (field.get("__identifier").text().to_owned(), id)));
            }
        }
        // `Door` says what it is, but not which one.
        let is_generic = Tags::of_name(name).role.is_some();
        self.builder.add(&if is_generic { tags } else { tags.or_named(name) }, thing)
    }
}

/// The cells of a layer that hold a tile, each with the [value](value_of_tile) of its tile.
fn tile_cells(layer: &Json, side: f64, origin: &Origin) -> Parsed<Cells> {
    if !layer.get("autoTiles").items().is_empty() {
        return Err(Diagnostic::new(origin, "this early form of auto-layer cannot be read", SAVE_AGAIN));
    }
    let mut cells = Cells::default();
    for tile in layer.list("gridTiles", origin)?.iter().chain(layer.list("autoLayerTiles", origin)?) {
        let cell = two(tile.get("px")).map(|corner| corner.map(|pixels| (pixels / side).round() as i32));
        let value = value_of_tile(tile.get("t").as_number().unwrap_or(0.0));
        cells.add(cell.map_or_else(|| place_of(tile, layer, origin), Ok)?, 1, &[value]);
    }
    Ok(cells)
}

/// Tiles count from 0, which as a cell's value means none.
fn value_of_tile(id: f64) -> u32 {
    (id as u32).saturating_add(1)
}

/// The column and row of a cell that an early version saved by its index.
fn place_of(cell: &Json, layer: &Json, origin: &Origin) -> Parsed<[i32; 2]> {
    let (index, width) = (cell.whole("coordId", origin)?, layer.whole("__cWid", origin)?.max(1));
    Ok([index % width, index / width].map(|index| i32::try_from(index).unwrap_or(i32::MAX)))
}
