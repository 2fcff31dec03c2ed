//! Tiled maps, in XML or JSON. Everything lies where Tiled draws it, and no image is ever opened.

mod data;
mod document;
mod library;
mod object;
mod project;
mod projection;
mod reader;
mod tiles;
mod tileset;
mod world;

use std::sync::Arc;

use self::document::origin_of;
use self::library::Library;
pub use self::project::project_of;
pub(crate) use self::projection::Projection;
use self::reader::Reader;
use self::tileset::{TilesetCache, Tilesets};
pub use self::world::read_world;
use crate::builder::{Builder, Thing};
use crate::cells::Block;
use crate::convention::{Role, Tags};
use crate::diagnostic::Parsed;
use crate::doubts::Doubts;
use crate::picker::{Picker, Scope};
use crate::{Diagnostic, Level, Origin, ReadOptions, limits};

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
    let (mut library, mut builder) = (Library::new(file)?, Builder::default());
    builder.count_cells(data::stated_cells(layers), file)?;
    let mut tileset_cache = TilesetCache::default();
    let tilesets = Tilesets::read(map.list("tilesets", &origin)?, file, &mut library, &mut tileset_cache)?;
    let (picker, doubts) = (Picker::new(options), Doubts::default());
    let mut reader =
        Reader { picker, builder, doubts, library, tileset_cache, tilesets, is_infinite, block, unplaced: 0 };
    for layer in layers {
        reader.layer(layer, &Scope::default(), projection, file)?;
    }

    let Reader { mut picker, mut builder, doubts, library, block, unplaced, .. } = reader;
    if !picker.has(Role::Ground) {
        picker.choose(Role::Ground, "the map's cells");
        let cells = block.map(|block| projection.whole(block, file)).transpose()?;
        builder.add(&Tags::of_role(Role::Ground), Thing::new(file.clone(), Vec::from_iter(cells)))?;
    }
    doubts.raise(&mut builder, &picker, projection.tile[0] * projection.tile[1], file);
    builder.contents().tiling = Some(Arc::new(projection));
    let mut notes = picker.finish(&mut builder, file, ["layer", "layers"])?;
    notes.extend((unplaced > 0).then(|| format!("markers left out, as they lie at 0,0 and have no size: {unplaced}")));
    Ok(Level { files: library.paths, ..builder.finish(notes, true) })
}
