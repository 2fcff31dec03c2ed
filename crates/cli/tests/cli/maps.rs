//! Small Tiled maps, drawn as text.

use std::fmt::Write;

/// Tiles are 10 pixels wide, and `#` is one of the layer `Collision`.
pub fn map(rows: &[impl AsRef<str>], objects: &str) -> String {
    let (width, height) = (rows[0].as_ref().len(), rows.len());
    let cells = Vec::from_iter(
        rows.iter().flat_map(|row| row.as_ref().chars()).map(|cell| if cell == '#' { "1" } else { "0" }),
    );
    format!(
        "<map orientation='orthogonal' width='{width}' height='{height}' tilewidth='10' tileheight='10'><tileset firstgid='1'/>\n\
         <layer name='Collision' width='{width}' height='{height}'><data encoding='csv'>{}</data></layer>\n\
         <objectgroup name='Things'>\n{objects}</objectgroup></map>",
        cells.join(",")
    )
}

/// An object that covers one tile.
pub fn object(class: &str, name: &str, [x, y]: [usize; 2], properties: &[(&str, &str)]) -> String {
    let mut text = format!(
        "<object class='{class}' name='{name}' x='{}' y='{}' width='10' height='10'><properties>",
        10 * x,
        10 * y
    );
    properties.iter().for_each(|(key, value)| _ = write!(text, "<property name='{key}' value='{value}'/>"));
    text + "</properties></object>\n"
}

pub fn marker(name: &str, at: [usize; 2]) -> String {
    object("marker", name, at, &[])
}

pub fn warp(at: [usize; 2], level: &str, [x, y]: [usize; 2]) -> String {
    object("Warp", &format!("to {level}"), at, &[("map", level), ("x", &x.to_string()), ("y", &y.to_string())])
}

/// A project of the maps in its folder, which starts in `a.tmx`.
pub const GAME: &str = "[agents.player]\nradius = 3\n[[levels]]\nfiles = '*.tmx'\n[game]\nstart = 'a'\n";
pub const WARPS: &str = "[[game.warps]]\nclass = 'warp'\nlevel = 'map'\nx = 'x'\ny = 'y'\nunit = 'tile'\n";
