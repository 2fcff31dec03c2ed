//! Tiles with their collision shapes, and how Tiled draws one under each flip.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use super::document::{self, origin_of};
use super::library::Library;
use super::object::Outline;
use super::projection::{Orientation, Projection};
use crate::affine::Affine;
use crate::blocking::Label;
use crate::convention::Properties;
use crate::diagnostic::Parsed;
use crate::json::Json;
use crate::{Diagnostic, Figure, Origin};

/// The value of `--block-if` that picks the tiles' collision shapes.
pub(super) const SHAPES_VALUE: &str = "collision-shapes";

const FLIPPED_ACROSS: u32 = 1 << 31;
const FLIPPED_DOWN: u32 = 1 << 30;
/// On a hexagonal map, turned by 60 degrees.
const FLIPPED_DIAGONALLY: u32 = 1 << 29;
/// Has a meaning only on a hexagonal map, but may be set on any.
const TURNED_120: u32 = 1 << 28;
/// The bits of a global id that number the tile.
pub(super) const NUMBER: u32 = TURNED_120 - 1;

#[derive(Default)]
pub(super) struct Tileset {
    /// Stands for every tile that the file does not list.
    plain: Tile,
    tiles: BTreeMap<u32, Tile>,
    /// Where images are drawn from their place, in pixels.
    offset: [f64; 2],
    alignment: String,
    is_drawn_at_grid_size: bool,
    keeps_aspect: bool,
}

#[derive(Default)]
pub(super) struct Tile {
    /// The size of its image, in pixels.
    pub(super) size: [f64; 2],
    pub(super) class: String,
    pub(super) properties: Properties,
    /// Its collision shapes, in the image's pixels.
    pub(super) shapes: Vec<Figure>,
    /// Whether it has shapes that are sensors. They are not among `shapes`.
    pub(super) has_sensors: bool,
    /// About shapes that could not be read. They are reported only if the tile's shapes are used.
    pub(super) warnings: Vec<Diagnostic>,
}

impl Tileset {
    fn read(saved: &Json, origin: &Origin, library: &mut Library) -> Parsed<Self> {
        let size = saved.pair(["tilewidth", "tileheight"], origin)?;
        let grid = saved.get("grid");
        let diamond = grid.pair(["width", "height"], origin)?;
        let is_isometric = grid.get("orientation").text() == "isometric" && diamond[1] > 0.0;
        // Before 1.2, tiles and their properties were two objects with the tiles' numbers as keys.
        let listed =
            saved.get("tiles").items().iter().map(|tile| Ok((tile.whole("id", &origin_of(tile, origin))?, tile)));
        let keyed =
            |key| saved.get(key).entries().iter().filter_map(|(id, tile)| Some((id.parse::<u32>().ok()?, tile)));
        let mut tiles = BTreeMap::new();
        for entry in listed.chain(keyed("tiles").map(Parsed::Ok)) {
            let (id, entry) = entry?;
            let origin = origin_of(entry, origin).of_object(format!("tile {id}"));
            let sizes =
                [entry.pair(["width", "height"], &origin)?, entry.pair(["imagewidth", "imageheight"], &origin)?];
            let mut tile = Tile {
                size: sizes.into_iter().find(|size| size[0] > 0.0 && size[1] > 0.0).unwrap_or(size),
                class: document::class(entry).to_owned(),
                properties: library.with_defaults(
                    document::properties(entry.get("properties")),
                    document::class(entry),
                    &origin,
                )?,
                ..Tile::default()
            };
            // With an isometric grid, shapes are drawn on one diamond at the foot of the image.
            let (orientation, offset) = (Orientation::Isometric { rows: 1.0 }, [0.0, tile.size[1] - diamond[1]]);
            let projection = if is_isometric {
                Projection { tile: diamond, orientation, offset }.objects()
            } else {
                Affine::IDENTITY
            };
            for object in entry.get("objectgroup").list("objects", &origin)? {
                let object = library.object(object, &origin)?;
                let properties = library.with_defaults(object.properties(), object.class(), &origin)?;
                let label = Label { name: "", classes: &[object.class(), object.name()], properties: &properties };
                match object.outline(projection)? {
                    _ if label.is_sensor() => tile.has_sensors = true,
                    Outline::Figure(figure) => tile.shapes.push(figure),
                    Outline::Unreadable(warning) => tile.warnings.push(warning),
                    Outline::Point => {}
                }
            }
            tiles.insert(id, tile);
        }
        for (id, properties) in keyed("tileproperties") {
            tiles.entry(id).or_insert_with(|| Tile { size, ..Tile::default() }).properties =
                document::properties(properties);
        }
        Ok(Self {
            plain: Tile { size, ..Tile::default() },
            tiles,
            offset: saved.get("tileoffset").pair(["x", "y"], origin)?,
            alignment: saved.get("objectalignment").text().to_owned(),
            is_drawn_at_grid_size: saved.get("tilerendersize").text() == "grid",
            keeps_aspect: saved.get("fillmode").text() == "preserve-aspect-fit",
        })
    }
}

/// The tilesets that have been read from files of their own, which a map and its templates may share.
#[derive(Default)]
pub(super) struct TilesetCache(HashMap<String, Rc<Tileset>>);

impl TilesetCache {
    /// A tileset that is embedded in the file at `origin`, or that it refers to.
    fn get(&mut self, saved: &Json, origin: &Origin, library: &mut Library) -> Parsed<Rc<Tileset>> {
        let origin = origin_of(saved, origin);
        // Tiled's own tiles for automapping are built into it, and have no shapes.
        if [":/", "qrc:"].iter().any(|prefix| saved.get("source").text().starts_with(prefix)) {
            return Ok(Rc::default());
        }
        let Some(file) = library.chain(saved, "source", "tileset", &origin)?.pop() else {
            return Ok(Rc::new(Tileset::read(saved, &origin, library)?));
        };
        let key = file.origin.to_string();
        if !self.0.contains_key(&key) {
            self.0.insert(key.clone(), Rc::new(Tileset::read(&file.root, &file.origin, library)?));
        }
        Ok(self.0[&key].clone())
    }
}

/// A map's tilesets by the global id of each one's first tile.
#[derive(Default)]
pub(super) struct Tilesets(BTreeMap<u32, Rc<Tileset>>);

impl Tilesets {
    pub(super) fn read(
        saved: &[Json],
        origin: &Origin,
        library: &mut Library,
        cache: &mut TilesetCache,
    ) -> Parsed<Self> {
        let read = |saved| {
            Ok((Json::whole(saved, "firstgid", &origin_of(saved, origin))?, cache.get(saved, origin, library)?))
        };
        Ok(Self(saved.iter().map(read).collect::<Parsed<_>>()?))
    }

    pub(super) fn find(&self, global_id: u32) -> Option<Stamp> {
        let (first, tileset) = self.0.range(..=global_id & NUMBER).next_back()?;
        Some(Stamp { tileset: tileset.clone(), id: (global_id & NUMBER) - first, flips: global_id & !NUMBER })
    }

    pub(super) fn has_class(&self, class: &str) -> bool {
        self.0.values().flat_map(|tileset| tileset.tiles.values()).any(|tile| tile.class == class)
    }
}

/// A tile with its flips.
pub(super) struct Stamp {
    tileset: Rc<Tileset>,
    id: u32,
    flips: u32,
}

impl Stamp {
    pub(super) fn tile(&self) -> &Tile {
        self.tileset.tiles.get(&self.id).unwrap_or(&self.tileset.plain)
    }

    /// From the image's pixels to pixels from the foot of a cell.
    pub(super) fn in_cell(&self, map: &Projection) -> Affine {
        self.drawn(if self.tileset.is_drawn_at_grid_size { map.tile } else { self.tile().size }, map)
    }

    /// From the image's pixels to pixels from the anchor of an object. A `size` of 0 is the image's own.
    pub(super) fn as_object(&self, size: [f64; 2], map: &Projection) -> Affine {
        let size = [0, 1].map(|axis| if size[axis] == 0.0 { self.tile().size[axis] } else { size[axis] });
        let alignment = match (self.tileset.alignment.as_str(), map.orientation) {
            ("" | "unspecified", Orientation::Isometric { .. }) => "bottom",
            ("" | "unspecified", _) => "bottomleft",
            (alignment, _) => alignment,
        };
        let fraction = |none, all| {
            if alignment.contains(none) {
                0.0
            } else if alignment.contains(all) {
                1.0
            } else {
                0.5
            }
        };
        self.drawn(size, map)
            .then(Affine::shift([-size[0] * fraction("left", "right"), size[1] * fraction("bottom", "top")]))
    }

    /// From the image's pixels, with its flips, into a box of `size` whose bottom left corner is the origin.
    fn drawn(&self, size: [f64; 2], map: &Projection) -> Affine {
        let (image, is_set) = (self.tile().size, |flag: u32| self.flips & flag != 0);
        let mut scale = [0, 1].map(|axis| if image[axis] > 0.0 { size[axis] / image[axis] } else { 1.0 });
        if self.tileset.keeps_aspect {
            scale = [scale[0].min(scale[1]); 2];
        }
        let mirror = Affine::scale([FLIPPED_ACROSS, FLIPPED_DOWN].map(|flag| if is_set(flag) { -1.0 } else { 1.0 }));
        let (flip, [width, height]) = if matches!(map.orientation, Orientation::Hexagonal(_)) {
            let sixths = u8::from(is_set(FLIPPED_DIAGONALLY)) + 2 * u8::from(is_set(TURNED_120));
            (mirror.then(Affine::turn(60.0 * f64::from(sixths))), size)
        } else if is_set(FLIPPED_DIAGONALLY) {
            (Affine([0.0, 1.0, 1.0, 0.0, 0.0, 0.0]).then(mirror), [size[1], size[0]])
        } else {
            (mirror, size)
        };
        let [right, down] = [0, 1].map(|axis| self.tileset.offset[axis] * scale[axis]);
        let centred = Affine::shift(image.map(|side| -side / 2.0)).then(Affine::scale(scale));
        centred.then(flip).then(Affine::shift([right + width / 2.0, down - height / 2.0]))
    }
}

/// For a tile that says of itself that it blocks, the value of `--block-if` that picks it.
pub(super) fn turned_off(tile: &Tile, label: Label) -> Option<String> {
    match label.by_property() {
        _ if !tile.shapes.is_empty() => Some(SHAPES_VALUE.to_owned()),
        Some((true, key, true)) => Some(key.to_owned()),
        Some((true, key, false)) => Some(format!("{key}=false")),
        _ => None,
    }
}
