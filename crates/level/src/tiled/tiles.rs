//! Tile layers: cells that count whole, and tiles that block by their own shapes and properties.

use super::projection::{Orientation, Projection};
use super::reader::{Reader, feature};
use super::tileset::{NUMBER, SHAPES_VALUE, Stamp, Tile, turned_off};
use crate::affine::Affine;
use crate::blocking::Label;
use crate::builder::Thing;
use crate::cells::{Block, Cells};
use crate::convention::{Properties, Role, Tags};
use crate::diagnostic::Parsed;
use crate::json::SAVE_AGAIN;
use crate::picker::Scope;
use crate::{Diagnostic, Figure, Origin, limits};

const COLLISION_SHAPES: &str = "the tiles' collision shapes";

/// How much of a tile blocks.
#[derive(Clone, Copy, Default)]
pub(super) struct Blocks {
    pub(super) shapes: bool,
    pub(super) whole: bool,
}

impl Reader<'_> {
    pub(super) fn tiles(
        &mut self,
        cells: &Cells,
        scope: &Scope,
        projection: &Projection,
        origin: &Origin,
    ) -> Parsed<()> {
        let values = || cells.values().filter(|value| value & NUMBER != 0);
        if self.is_infinite {
            self.block = self.block.into_iter().chain(cells.block(values())).reduce(Block::union);
        }
        if values().next().is_some() {
            self.picker.consider(scope, origin.layer.as_deref().unwrap_or_default());
        }
        self.picker.allow(scope, |value| value.parse::<u32>().is_ok() || self.tilesets.has_class(value));
        let (mut tagged, unknown) = (Vec::new(), Tile::default());
        for value in values() {
            let stamp = self.tilesets.find(value);
            let tile = stamp.as_ref().map_or(&unknown, Stamp::tile);
            let label = Label { name: "", classes: &[&tile.class], properties: &tile.properties };
            let number = (value & NUMBER).to_string();
            let (tile_origin, first) = (origin.of_object(format!("tile {number}")), tagged.len());
            let own = self.tile_tags(tile, &tile_origin);
            let by_layer = self.picker.resolve(scope, &[&number, &tile.class], Tags::default());
            let (role, is_sensor) = (by_layer.role, scope.is_sensor || label.is_sensor());
            match role {
                Some(Role::Obstacle) if is_sensor => self.picker.spare("sensors"),
                Some(Role::Obstacle) => tagged.push((by_layer, value)),
                // Ground may also be an area or a door.
                Some(Role::Ground | Role::Bridge) => tagged.extend([(by_layer, value), (own, value)]),
                _ => tagged.push((own.within(&by_layer), value)),
            }
            for (tags, _) in &tagged[first..] {
                self.unsaved_cost(tags, &tile.class, &tile_origin).into_iter().for_each(|own| self.builder.warn(own));
            }
            if scope.tags.role == Some(Role::Door) {
                continue;
            }
            let Some(stamp) = &stamp else {
                self.warn_of_unknown_tile(value, cells, projection, origin);
                continue;
            };
            let is_door = tagged[first..].iter().any(|own| own.0.role == Some(Role::Door));
            let blocks = self.how_it_blocks(tile, label, scope, !is_door && role != Some(Role::Obstacle));
            let shapes =
                Vec::from_iter(tile.shapes.iter().map(|shape| stamp.in_cell(projection).figure(shape.clone())));
            if blocks.shapes {
                tile.warnings.iter().for_each(|warning| self.builder.warn(warning.clone()));
            } else if let Some(by) =
                turned_off(tile, label).filter(|_| !blocks.whole && !is_sensor && role != Some(Role::Obstacle))
            {
                let at = |cell| Affine::shift(projection.foot(cell));
                let laid =
                    cells.with_value(value).flat_map(|cell| shapes.iter().map(move |own| at(cell).figure(own.clone())));
                let whole = cells
                    .with_value(value)
                    .filter_map(|cell| projection.whole(Block { low: cell, high: cell }, origin).ok());
                if shapes.is_empty() {
                    self.doubts.add_turned_off(&by, whole)
                } else {
                    self.doubts.add_turned_off(&by, laid)
                }
            }
            let is_filled = blocks.shapes && self.lay_shapes(shapes, value, cells, projection, origin)?;
            if blocks.whole || is_filled {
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

    fn warn_of_unknown_tile(&mut self, value: u32, cells: &Cells, projection: &Projection, origin: &Origin) {
        if self.picker.is_choosing(Role::Obstacle) {
            let message = format!("tile {} is in none of the map's tilesets, so it has no shape", value & NUMBER);
            let foot = cells.with_value(value).next().map(|cell| projection.foot(cell));
            self.builder.warn(Diagnostic::new(origin, message, SAVE_AGAIN).near(foot.unwrap_or_default()));
        }
    }

    /// How a tile blocks of itself. `label` is the tile's own, or that of the object that shows it. Unless it
    /// `is_undecided`, only its shapes, flags, `collides` and `solid` count.
    pub(super) fn how_it_blocks(&mut self, tile: &Tile, label: Label, scope: &Scope, is_undecided: bool) -> Blocks {
        let (is_choosing, has_shapes) = (self.picker.is_choosing(Role::Obstacle), !tile.shapes.is_empty());
        let is_sensor = scope.is_sensor || label.is_sensor();
        if is_choosing && (tile.has_sensors || (is_sensor && (has_shapes || label.properties.is_solid()))) {
            self.picker.spare("sensors");
        }
        if is_sensor {
            return Blocks::default();
        }
        let shapes = Label { name: "", classes: &[SHAPES_VALUE], properties: &Properties::default() };
        let shapes = (has_shapes && self.picker.is_blocked_by_flag(shapes)) || is_choosing;
        if is_choosing && has_shapes {
            self.picker.choose(Role::Obstacle, COLLISION_SHAPES);
        }
        let is_solid = is_choosing && label.properties.is_solid();
        if is_solid {
            self.picker.choose(Role::Obstacle, "tiles with a true `collides` or `solid`");
        }
        // Where a designer has drawn shapes, they tell how much of the tile blocks.
        let may_say = is_undecided && !is_solid && !has_shapes && !tile.has_sensors;
        let whole = self.picker.is_blocked_by_flag(label)
            || is_solid
            || (may_say && self.picker.is_blocked_by_label(label, "tiles"));
        Blocks { shapes, whole }
    }

    /// Adds a tile's collision shapes wherever it is laid. Returns whether one of them fills its cell, in which case it
    /// is left to be traced with its neighbours.
    fn lay_shapes(
        &mut self,
        mut shapes: Vec<Figure>,
        value: u32,
        cells: &Cells,
        projection: &Projection,
        origin: &Origin,
    ) -> Parsed<bool> {
        let count = shapes.len();
        shapes.retain(|shape| !fills_cell(shape, projection));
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
        Ok(shapes.len() < count)
    }
}

/// Whether a shape, in pixels from a cell's foot, is that cell's rectangle or diamond.
fn fills_cell(shape: &Figure, projection: &Projection) -> bool {
    let Figure::Polygon { outline, .. } = shape else { return false };
    let [width, height] = projection.tile;
    let fractions = match projection.orientation {
        Orientation::Orthogonal => [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]],
        Orientation::Hexagonal(_) | Orientation::Oblique { .. } => return false,
        _ => [[0.5, 0.0], [1.0, 0.5], [0.5, 1.0], [0.0, 0.5]],
    };
    let corner =
        |point: &crate::Point| fractions.iter().position(|[x, y]| point.x == x * width && point.y == -y * height);
    let corners: Option<Vec<usize>> = outline.iter().map(corner).collect();
    matches!(corners.as_deref(), Some(&[a, b, c, d]) if a ^ c == 2 && b ^ d == 2 && (a ^ b) & 1 == 1)
}
