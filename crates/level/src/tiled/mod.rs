//! Tiled maps, in XML or JSON. Everything lies where Tiled draws it, and no image is ever opened.

mod data;
mod document;
mod library;
mod object;
mod projection;
mod tileset;

use self::document::origin_of;
use self::library::Library;
use self::object::{Object, Outline};
use self::projection::{Orientation, Projection};
use self::tileset::{NUMBER, Stamp, Tile, TilesetCache, Tilesets};
use crate::affine::{self, Affine};
use crate::builder::{Builder, Thing};
use crate::cells::{Block, Cells};
use crate::convention::{Role, Tags};
use crate::diagnostic::Parsed;
use crate::json::{Json, SAVE_AGAIN};
use crate::picker::{Picker, Scope};
use crate::{Diagnostic, Figure, Level, Origin, ReadOptions, limits};

const COLLISION_SHAPES: &str = "the tiles' collision shapes";
const SOLID_TILES: &str = "tiles with a true `collides` or `solid`";

pub(crate) fn parse(text: &str, file: &Origin, options: &ReadOptions) -> Parsed<Level> {
    let map = document::parse(text, file)?;
    if !matches!(map.get("type").text(), "map" | "") || !(map.has("orientation") || map.has("layers")) {
        return Err(Diagnostic::new(
            file,
            "this is no Tiled map",
            "give the map's own file, not a tileset or a template",
        ));
    }
    let origin = origin_of(&map, file);
    let (projection, layers) = (Projection::of(&map, &origin)?, map.list("layers", &origin)?);
    let is_infinite = map.get("infinite").is_true();
    let mut block = None;
    if !is_infinite {
        let size = [map.whole("width", &origin)?, map.whole("height", &origin)?];
        if limits::cells(size[0] as usize, size[1] as usize, &origin)? > 0 {
            block = Some(Block { low: [0; 2], high: size.map(|cells| i64::from(cells) - 1) });
        }
    }
    let (mut library, mut builder) = (Library::default(), Builder::default());
    builder.count_cells(data::stated_cells(layers), file)?;
    let mut tileset_cache = TilesetCache::default();
    let tilesets = Tilesets::read(map.list("tilesets", &origin)?, file, &mut library, &mut tileset_cache)?;
    let mut reader =
        Reader { picker: Picker::new(options), builder, library, tileset_cache, tilesets, is_infinite, block };
    for layer in layers {
        reader.layer(layer, &Scope::default(), projection, file)?;
    }

    let Reader { mut picker, mut builder, library, block, .. } = reader;
    if !picker.has(Role::Ground) {
        picker.choose(Role::Ground, "the map's cells");
        let cells = block.map(|block| projection.whole(block, file)).transpose()?;
        builder.add(&Tags::of_role(Role::Ground), Thing::new(file.clone(), Vec::from_iter(cells)))?;
    }
    Ok(Level { files: library.paths, ..builder.finish(picker.finish(file, ["layer", "layers"])?, true) })
}

struct Reader<'a> {
    picker: Picker<'a>,
    builder: Builder,
    library: Library,
    tileset_cache: TilesetCache,
    tilesets: Tilesets,
    is_infinite: bool,
    /// The map's cells. An infinite map's grow with each layer.
    block: Option<Block>,
}

impl Reader<'_> {
    fn layer(&mut self, layer: &Json, outer: &Scope, mut projection: Projection, file: &Origin) -> Parsed<()> {
        let name = layer.get("name").scalar().unwrap_or_default();
        let origin = origin_of(layer, file).in_layer(&name);
        let offset = layer.pair(["offsetx", "offsety"], &origin)?;
        projection.offset = [0, 1].map(|axis| projection.offset[axis] + offset[axis]);
        let properties = Tags::of_properties(&document::properties(layer.get("properties")));
        let (by_name, by_class) = (Tags::of_name(&name), feature(layer.get("class").text()));
        let mut own = Tags { name: None, ..properties }.or(by_name.clone()).or(by_class);
        if own.role.or(outer.tags.role).is_none() && self.is_costly(&own, &origin) {
            own.role = Some(Role::Area);
        }
        if by_name.role.is_none() && matches!(own.role, Some(Role::Area | Role::Door)) {
            own = own.or_named(&name);
        }
        let scope = self.picker.enter(outer, &[&name], own);
        match layer.get("type").text() {
            "group" => {
                layer.list("layers", &origin)?.iter().try_for_each(|inner| self.layer(inner, &scope, projection, file))
            }
            "tilelayer" => self.tiles(&data::read(layer, self.is_infinite, &origin)?, &scope, &projection, &origin),
            "objectgroup" => layer.list("objects", &origin)?.iter().try_for_each(|saved| {
                let object = self.library.object(saved, &origin)?;
                self.object(&object, &scope, &projection)
            }),
            "imagelayer" => {
                if scope.is_terrain() || scope.tags.role.is_some() {
                    let help = "draw its shapes in an object layer, or bake the image itself as a PNG mask";
                    self.builder.warn(Diagnostic::new(&origin, "an image layer has no shapes, and is skipped", help));
                }
                Ok(())
            }
            _ => Err(layer.unlike("type", "a kind of layer", &origin)),
        }
    }

    fn tiles(&mut self, cells: &Cells, scope: &Scope, projection: &Projection, origin: &Origin) -> Parsed<()> {
        let values = || cells.values().filter(|value| value & NUMBER != 0);
        if self.is_infinite {
            self.block = self.block.into_iter().chain(cells.block(values())).reduce(Block::union);
        }
        self.picker.allow(scope, |value| value.parse::<u32>().is_ok() || self.tilesets.has_class(value));
        let is_blocking = self.picker.is_choosing(Role::Obstacle) && scope.tags.role != Some(Role::Door);
        let (mut tagged, unknown) = (Vec::new(), Tile::default());
        for value in values() {
            let stamp = self.tilesets.find(value);
            let tile = stamp.as_ref().map_or(&unknown, Stamp::tile);
            let number = (value & NUMBER).to_string();
            let (tile_origin, first) = (origin.of_object(format!("tile {number}")), tagged.len());
            let own = self.tile_tags(tile, &tile_origin);
            let by_layer = self.picker.resolve(scope, &[&number, &tile.class], Tags::default());
            match by_layer.role {
                Some(Role::Obstacle) => tagged.push((by_layer, value)),
                // Ground may also be an area or a door.
                Some(Role::Ground) => tagged.extend([(by_layer, value), (own, value)]),
                _ => tagged.push((own.within(&by_layer), value)),
            }
            for warning in tagged[first..].iter().filter_map(|(tags, _)| unsaved_cost(tags, &tile.class, &tile_origin))
            {
                self.builder.warn(warning);
            }
            if is_blocking && self.block_with_tile(value, stamp.as_ref(), cells, projection, origin)? {
                tagged.push((Tags::of_role(Role::Obstacle), value));
            }
        }
        cells.build(tagged, projection, origin, &mut self.builder)
    }

    /// A tile with a cost is an area, which its class names.
    fn tile_tags(&mut self, tile: &Tile, origin: &Origin) -> Tags {
        match Tags::of_properties(&tile.properties).or(feature(&tile.class)) {
            tags if tags.role.is_some() => tags,
            tags if self.is_costly(&tags, origin) => Tags { role: Some(Role::Area), ..tags.or_named(&tile.class) },
            _ => Tags::default(),
        }
    }

    /// Whether a `cost` alone makes an area. It may be the game's own property, so a wrong one is only warned of.
    fn is_costly(&mut self, tags: &Tags, origin: &Origin) -> bool {
        let Some(cost) = &tags.cost else { return false };
        let is_valid = cost.parse::<f64>().is_ok_and(|cost| cost >= 1.0);
        if !is_valid {
            let help = "a cost is a number of 1 or more; to favour a road, raise the cost of the ground round it";
            self.builder.warn(Diagnostic::new(origin, format!("the cost {cost:?} is ignored"), help));
        }
        is_valid
    }

    /// Adds a tile's collision shapes wherever it is laid. Returns whether it blocks its whole cell, in which case it
    /// is left to be traced with its neighbours.
    fn block_with_tile(
        &mut self,
        value: u32,
        stamp: Option<&Stamp>,
        cells: &Cells,
        projection: &Projection,
        origin: &Origin,
    ) -> Parsed<bool> {
        let Some(stamp) = stamp else {
            let message = format!("tile {} is in none of the map's tilesets, so it has no shape", value & NUMBER);
            let foot = cells.with_value(value).next().map(|cell| projection.foot(cell));
            self.builder.warn(Diagnostic::new(origin, message, SAVE_AGAIN).near(foot.unwrap_or_default()));
            return Ok(false);
        };
        let (tile, place) = (stamp.tile(), stamp.in_cell(projection));
        tile.warnings.iter().for_each(|warning| self.builder.warn(warning.clone()));
        let mut shapes: Vec<Figure> = tile.shapes.iter().map(|shape| place.figure(shape.clone())).collect();
        shapes.retain(|shape| !fills_cell(shape, projection));
        if !tile.shapes.is_empty() {
            self.picker.choose(Role::Obstacle, COLLISION_SHAPES);
        }
        if tile.properties.is_solid() {
            self.picker.choose(Role::Obstacle, SOLID_TILES);
        }
        let points = shapes.iter().flat_map(Figure::points).count();
        if points > 0 && cells.with_value(value).nth(limits::POINTS / points).is_some() {
            return Err(limits::passed(origin, limits::POINTS, "points"));
        }
        for cell in cells.with_value(value).take_while(|_| points > 0) {
            let to_cell = Affine::shift(projection.foot(cell));
            let figures = shapes.iter().map(|shape| to_cell.figure(shape.clone())).collect();
            let origin = origin.of_object(format!("the tile in column {}, row {}", cell[0], cell[1]));
            self.builder.add(&Tags::of_role(Role::Obstacle), Thing::new(origin, figures))?;
        }
        Ok(tile.properties.is_solid() || shapes.len() < tile.shapes.len())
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
            let shapes = if tile.shapes.is_empty() { vec![affine::rectangle(tile.size)] } else { tile.shapes.clone() };
            thing.figures = shapes.into_iter().map(|shape| place.figure(shape)).collect();
            warnings.clone_from(&tile.warnings);
        } else {
            match object.outline(projection.objects())? {
                Outline::Figure(figure) => thing.figures.push(figure),
                Outline::Unreadable(warning) => warnings.push(warning),
                Outline::Point => {}
            }
        }
        thing.centre = affine::centre(&thing.figures).unwrap_or(thing.centre);
        if let [Figure::Line { points, .. }] = &thing.figures[..] {
            thing.ends = points.first().zip(points.last()).map(|(from, to)| [[from.x, from.y], [to.x, to.y]]);
        }
        thing.id = object.saved.get("id").scalar().map(|id| format!("object {id}"));
        thing.to = properties.get("to").filter(|id| !matches!(*id, "" | "0")).map(|id| format!("object {id}"));

        let by_class = feature(class);
        // A name such as `door: gate` says what the object is, but a bare `Door` may be only a name.
        let by_name = Some(feature(object.name())).filter(|tags| tags.name.is_some());
        let by_name = by_name.unwrap_or_else(|| Tags::default().or_named(object.name()));
        let own = Tags::of_properties(&properties).or(by_name).or(by_class);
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
            && self.picker.is_choosing(Role::Obstacle)
            && matches!(tags.role, None | Some(Role::Ground | Role::Area))
            && (!tile.shapes.is_empty() || properties.is_solid())
        {
            self.picker.choose(Role::Obstacle, if tile.shapes.is_empty() { SOLID_TILES } else { COLLISION_SHAPES });
            tags = Tags::of_role(Role::Obstacle);
        }
        warnings.extend(unsaved_cost(&tags, class, &thing.origin).map(|warning| warning.near(thing.centre)));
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

/// What a class says. In Tiled only a layer's name makes ground or obstacles.
fn feature(class: &str) -> Tags {
    Some(Tags::of_name(class)).filter(|tags| !tags.role.is_some_and(Role::is_terrain)).unwrap_or_default()
}

/// The warning for an area whose cost may be a default of its class. Tiled shows those, but does not save them in the
/// map.
fn unsaved_cost(tags: &Tags, class: &str, origin: &Origin) -> Option<Diagnostic> {
    (tags.role == Some(Role::Area) && tags.cost.is_none() && !class.is_empty()).then(|| {
        let help = "set `cost` on it or on its layer, even to 1: Tiled does not save a class's default in the map";
        Diagnostic::new(origin, "the area has no cost of its own, and costs 1", help)
    })
}

/// Whether a shape, in pixels from a cell's foot, is that cell's rectangle or diamond.
fn fills_cell(shape: &Figure, projection: &Projection) -> bool {
    let Figure::Polygon { outline, .. } = shape else { return false };
    let [width, height] = projection.tile;
    let fractions = match projection.orientation {
        Orientation::Orthogonal => [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]],
        Orientation::Hexagonal(_) => return false,
        _ => [[0.5, 0.0], [1.0, 0.5], [0.5, 1.0], [0.0, 0.5]],
    };
    let corner =
        |point: &crate::Point| fractions.iter().position(|[x, y]| point.x == x * width && point.y == -y * height);
    let corners: Option<Vec<usize>> = outline.iter().map(corner).collect();
    matches!(corners.as_deref(), Some(&[a, b, c, d]) if a ^ c == 2 && b ^ d == 2 && (a ^ b) & 1 == 1)
}
