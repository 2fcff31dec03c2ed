//! LDtk projects, from the first releases to those with several worlds. Each level is in its own pixels.

mod world;

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::Path;

use crate::affine::{self, Affine};
use crate::builder::{Builder, Thing};
use crate::cells::{Cells, Layout};
use crate::convention::{Properties, Role, Tags};
use crate::diagnostic::Parsed;
use crate::json::{Json, SAVE_AGAIN};
use crate::picker::{Picker, Scope};
use crate::text::read_text;
use crate::text::{list, suggest};
use crate::{Diagnostic, Level, Origin, ReadOptions, limits, references};

pub(crate) struct Project<'a> {
    root: Json,
    path: &'a Path,
    file: Origin,
}

impl<'a> Project<'a> {
    pub(crate) fn parse(text: &str, path: &'a Path) -> Parsed<Self> {
        let file = Origin::in_file(path);
        Ok(Self { root: Json::parse(text, &file)?, path, file })
    }

    pub(crate) fn names(&self) -> Parsed<Vec<String>> {
        Ok(self.levels()?.into_iter().map(|level| level.0).collect())
    }

    pub(crate) fn all_levels(&self, options: &ReadOptions) -> Parsed<Vec<Level>> {
        self.levels()?.into_iter().map(|(name, saved)| self.read(name, saved, options)).collect()
    }

    pub(crate) fn one_level(&self, options: &ReadOptions) -> Parsed<Level> {
        let levels = self.levels()?;
        let names: Vec<&String> = levels.iter().map(|level| &level.0).collect();
        let (name, saved) = match (&options.level, &levels[..]) {
            (None, [only]) => only,
            (None, _) => {
                let help = format!("pick one with --level: {}", list(names.iter().map(|name| format!("{name:?}"))));
                return Err(Diagnostic::new(&self.file, format!("the project holds {} levels", names.len()), help));
            }
            (Some(wanted), _) => levels.iter().find(|level| level.0 == *wanted).ok_or_else(|| {
                Diagnostic::new(&self.file, format!("there is no level {wanted:?}"), suggest(wanted, "levels", &names))
            })?,
        };
        self.read(name.clone(), saved, options)
    }

    /// The levels, each with a name that is fit for a file, and unique in any letter case. Where two worlds have a
    /// level of the same name, it is `World-Level`.
    fn levels(&self) -> Parsed<Vec<(String, &Json)>> {
        let mut levels = Vec::new();
        for world in std::iter::once(&self.root).chain(self.root.list("worlds", &self.file)?) {
            levels.extend(world.list("levels", &self.file)?.iter().map(|level| (identifier(world), level)));
        }
        if levels.is_empty() {
            return Err(Diagnostic::new(&self.file, "the project has no levels", "give a project that LDtk saved"));
        }
        let mut counts = HashMap::<&str, usize>::new();
        levels.iter().for_each(|level| *counts.entry(identifier(level.1)).or_default() += 1);
        let mut taken = HashSet::new();
        let named = levels.iter().zip(1..).map(|(&(world, level), number)| {
            let own = identifier(level);
            let name = if counts[own] > 1 && !world.is_empty() { format!("{world}-{own}") } else { own.to_owned() };
            let mut name = name.replace(|c: char| !c.is_alphanumeric() && !matches!(c, '-' | ' '), "_");
            while name.is_empty() || !taken.insert(name.to_lowercase()) {
                name += &format!("_{number}");
            }
            (name, level)
        });
        Ok(named.collect())
    }

    fn read(&self, name: String, saved: &Json, options: &ReadOptions) -> Parsed<Level> {
        self.read_with(name, saved, options, |_| {})
    }

    /// Reads one level. `finish` may look at and change what was gathered, before the links are resolved.
    fn read_with(
        &self,
        name: String,
        saved: &Json,
        options: &ReadOptions,
        finish: impl FnOnce(&mut Builder),
    ) -> Parsed<Level> {
        let mut file = Origin { level: Some(name.as_str().into()), ..self.file.clone() };
        let mut files = vec![self.path.to_owned()];
        let mut external = None;
        if !saved.has("layerInstances") && saved.has("externalRelPath") {
            let path = references::resolve(saved.get("externalRelPath").text(), "level file", &file)?;
            file.file = Some(path.as_path().into());
            external = Some(Json::parse(&read_text(&path)?, &file)?);
            files.push(path);
        }
        let saved = external.as_ref().unwrap_or(saved);
        if !saved.has("layerInstances") {
            return Err(saved.unlike("layerInstances", "a list", &file));
        }
        let size = [saved.whole("pxWid", &file)?, saved.whole("pxHei", &file)?];
        let mut reader =
            Reader { picker: Picker::new(options), builder: Builder::default(), defs: self.root.get("defs") };
        // LDtk lists the top layer first, and the later of two areas wins.
        for layer in saved.list("layerInstances", &file)?.iter().rev() {
            reader.layer(layer, &file.in_layer(layer.get("__identifier").text()))?;
        }
        let Reader { mut picker, mut builder, .. } = reader;
        if !picker.has(Role::Ground) {
            picker.choose(Role::Ground, "the whole level");
            let extent = affine::rectangle(size.map(f64::from));
            builder.add(&Tags::of_role(Role::Ground), Thing::new(file.clone(), vec![extent]))?;
        }
        finish(&mut builder);
        Ok(Level { name: Some(name), files, ..builder.finish(picker.finish(&file, ["layer", "layers"])?, true) })
    }
}

struct Reader<'a> {
    picker: Picker<'a>,
    builder: Builder,
    defs: &'a Json,
}

impl Reader<'_> {
    fn layer(&mut self, layer: &Json, origin: &Origin) -> Parsed<()> {
        let (name, kind) = (layer.get("__identifier").text(), layer.get("__type").text());
        // An auto-layer only decorates another layer, whatever it is called.
        let own = if kind == "AutoLayer" { Tags::default() } else { Tags::of_name(name) };
        let scope = self.picker.enter(&Scope::default(), &[name], own);
        let has_totals = layer.has("__pxTotalOffsetX");
        let keys = if has_totals { ["__pxTotalOffsetX", "__pxTotalOffsetY"] } else { ["pxOffsetX", "pxOffsetY"] };
        let offset = Affine::shift(layer.pair(keys, origin)?);
        let side = f64::from(layer.whole("__gridSize", origin)?.max(1));
        let layout = Affine::scale([side; 2]).then(offset);
        let (cells, tagged) = match kind {
            "Entities" => {
                self.picker.allow(&scope, |value| {
                    let defined = self.defs.get("entities").items();
                    defined
                        .iter()
                        .any(|entity| identifier(entity) == value || texts(entity.get("tags")).any(|tag| tag == value))
                });
                let entities = layer.list("entityInstances", origin)?;
                return entities.iter().try_for_each(|entity| self.entity(entity, &scope, offset, layout, origin));
            }
            "IntGrid" => {
                let cells = self.int_grid(layer, origin)?;
                let tagged = self.tag_values(&cells, layer, &scope);
                (cells, tagged)
            }
            "Tiles" | "AutoLayer" => {
                let tags = self.picker.resolve(&scope, &[], Tags::default());
                (if tags.role.is_some() { tiles(layer, side, origin)? } else { Cells::default() }, vec![(tags, 1)])
            }
            _ => return Err(layer.unlike("__type", "a kind of layer", origin)),
        };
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
    fn tag_values(&mut self, cells: &Cells, layer: &Json, scope: &Scope) -> Vec<(Tags, u32)> {
        let definition = find(self.defs.get("layers"), layer.get("layerDefUid"));
        let mut values: BTreeMap<u32, [&str; 2]> = cells.values().map(|value| (value, [""; 2])).collect();
        for (position, value) in (1..).zip(definition.get("intGridValues").items()) {
            let group = find(definition.get("intGridValuesGroups"), value.get("groupUid"));
            let number = value.get("value").as_number().map_or(position, |number| number as u32);
            values.insert(number, [identifier(value), identifier(group)]);
        }
        let tag = |(number, [name, group]): (u32, [&str; 2])| {
            let own = Tags::of_identifier(name).or(Tags::of_identifier(group));
            let own = if own.role.is_none() { Tags::of_details(name) } else { own };
            let is_implied = own.role == scope.tags.role;
            let what = || format!("{name:?} in layer {:?}", layer.get("__identifier").text());
            let own = if is_implied { own } else { self.picker.admit(own, what) };
            (self.picker.resolve(scope, &[&number.to_string(), name, group], own), number)
        };
        values.into_iter().map(tag).collect()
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
        fields.iter().for_each(|field| properties.add(field.get("__identifier").text(), field.get("__value").scalar()));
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
        let own = self.picker.admit(own, || format!("entities {name:?}"));
        let tags = self.picker.resolve(scope, &labels, own);
        // `Door` says what it is, but not which one.
        let is_generic = Tags::of_name(name).role.is_some();
        self.builder.add(&if is_generic { tags } else { tags.or_named(name) }, thing)
    }
}

/// The cells of a tile layer or an auto-layer that hold any tile, all with the value 1.
fn tiles(layer: &Json, side: f64, origin: &Origin) -> Parsed<Cells> {
    if !layer.get("autoTiles").items().is_empty() {
        return Err(Diagnostic::new(origin, "this early form of auto-layer cannot be read", SAVE_AGAIN));
    }
    let mut cells = Cells::default();
    for tile in layer.list("gridTiles", origin)?.iter().chain(layer.list("autoLayerTiles", origin)?) {
        let cell = two(tile.get("px")).map(|corner| corner.map(|pixels| (pixels / side).round() as i32));
        cells.add(cell.map_or_else(|| place_of(tile, layer, origin), Ok)?, 1, &[1]);
    }
    Ok(cells)
}

/// The column and row of a cell that an early version saved by its index.
fn place_of(cell: &Json, layer: &Json, origin: &Origin) -> Parsed<[i32; 2]> {
    let (index, width) = (cell.whole("coordId", origin)?, layer.whole("__cWid", origin)?.max(1));
    Ok([index % width, index / width].map(|index| i32::try_from(index).unwrap_or(i32::MAX)))
}

/// The definition with the given `uid`, or `Null`.
fn find<'a>(definitions: &'a Json, uid: &Json) -> &'a Json {
    let is_it = |definition: &&Json| uid.as_number().is_some() && definition.get("uid").as_number() == uid.as_number();
    definitions.items().iter().find(is_it).unwrap_or(&Json::Null)
}

fn identifier(node: &Json) -> &str {
    node.get("identifier").text()
}

fn texts(list: &Json) -> impl Iterator<Item = &str> {
    list.items().iter().map(Json::text)
}

fn two(list: &Json) -> Option<[f64; 2]> {
    let [x, y] = list.items() else { return None };
    Some([x.as_number()?, y.as_number()?])
}
