//! Picks the reader for a file by its ending, and by its content where formats share an ending.

use std::path::Path;
use std::sync::Arc;

use jsonc_parser::tokens::Token;
use jsonc_parser::{Scanner, ScannerOptions};

use crate::advice::Advice;
use crate::convention::{Role, Tags};
use crate::diagnostic::Parsed;
use crate::scene::{gltf, obj};
use crate::text::{read_bytes, read_text, read_text_lossy};
use crate::{
    Body, Diagnostic, Level, Origin, Purpose, ReadOptions, geojson, instances, ldtk, mask, moving_ai, native, svg,
    tiled,
};

/// A file in a known format, not yet parsed.
enum Source {
    Native(String),
    MovingAi(String),
    Tiled(String),
    Ldtk(String),
    Svg(String),
    GeoJson(String),
    Png(Vec<u8>),
    Obj(String),
    Gltf(Vec<u8>),
}

/// Reads a level file. Its ending, in any letter case, names the format:
///
/// | Ending | Format |
/// | --- | --- |
/// | `.json` | A native level, or by its content Tiled, LDtk or GeoJSON |
/// | `.tmx`, `.tmj` | A Tiled map |
/// | `.ldtk` | An LDtk project |
/// | `.svg`, `.geojson`, `.png` | A drawing, features, or a mask |
/// | `.map` | A Moving AI grid |
/// | `.obj`, `.gltf`, `.glb` | A 3D scene |
///
/// # Errors
/// The file cannot be read, is in no known format, breaks its format's rules, or is past a limit on size.
/// `options` name a layer or a level that it lacks, or name no level where it has several.
pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Level, Diagnostic> {
    let path = path.as_ref();
    parse(open(path)?, path, options)
}

/// As [`read`], but where `options` name no level it reads all that the file holds: one or more, in the file's order.
///
/// # Errors
/// As [`read`].
pub fn read_levels(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Vec<Level>, Diagnostic> {
    let path = path.as_ref();
    match open(path)? {
        Source::Ldtk(text) if options.level.is_none() && !options.whole_world => {
            ldtk::Project::parse(&text, path)?.all_levels(options)
        }
        source => Ok(vec![parse(source, path, options)?]),
    }
}

/// The levels in a file of a format that holds several, in the file's order. Each is a value for
/// [`ReadOptions::level`], and holds no separator of paths. Empty for a format whose files hold one level.
///
/// # Errors
/// The file is of such a format and cannot be read.
pub fn level_names(path: impl AsRef<Path>) -> Result<Vec<String>, Diagnostic> {
    let path = path.as_ref();
    match matches!(ending(path).as_str(), "ldtk" | "json").then(|| open(path)).transpose()? {
        Some(Source::Ldtk(text)) => ldtk::Project::parse(&text, path)?.names(),
        _ => Ok(Vec::new()),
    }
}

/// Whether a file looks like a level. Where other files share its ending, its content decides: an SVG must name
/// ground or obstacles. A PNG must have a word such as `mask`, `navmesh` or `collision` in its name. A 3D
/// scene must name ground, an area, a link or a marker, which a prop does not.
pub fn is_level_file(path: impl AsRef<Path>) -> bool {
    let path = path.as_ref();
    match ending(path).as_str() {
        "tmx" | "tmj" | "ldtk" | "geojson" => true,
        "json" => read_text(path).is_ok_and(|text| json_format(&text).is_some()),
        "map" => read_text(path).is_ok_and(|text| text.trim_start().to_ascii_lowercase().starts_with("type")),
        "svg" => read_text(path).is_ok_and(|text| svg::names_terrain(&text)),
        "png" => {
            let name = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
            name.split(|c: char| !c.is_alphabetic()).any(|word| {
                matches!(word, "mask" | "collision" | "collisions") || Tags::of_name(word).role == Some(Role::Ground)
            })
        }
        "obj" | "gltf" | "glb" => read(path, &ReadOptions::default()).is_ok_and(|level| {
            let is_marked = |body: &Body| matches!(body.purpose, Purpose::Scenery | Purpose::Area { .. });
            !level.markers.is_empty() || !level.links.is_empty() || level.scene.iter().any(is_marked)
        }),
        _ => false,
    }
}

fn open(path: &Path) -> Parsed<Source> {
    let refuse = |help| Err(Diagnostic::new(&Origin::in_file(path), "the file's ending names no level format", help));
    if path.metadata().is_ok_and(|file| file.is_file() && file.len() == 0) {
        return Err(Diagnostic::new(&Origin::in_file(path), "the file is empty", "save the level again"));
    }
    Ok(match ending(path).as_str() {
        "json" => {
            let text = read_text(path)?;
            json_format(&text).unwrap_or(Source::Native)(text)
        }
        "map" => Source::MovingAi(read_text(path)?),
        "tmx" | "tmj" => Source::Tiled(read_text(path)?),
        "ldtk" => Source::Ldtk(read_text(path)?),
        "svg" => Source::Svg(read_text(path)?),
        "geojson" => Source::GeoJson(read_text(path)?),
        "png" => Source::Png(read_bytes(path)?),
        // A comment or a plain name in an old code page does no harm.
        "obj" => Source::Obj(read_text_lossy(path)?),
        "gltf" | "glb" => Source::Gltf(read_bytes(path)?),
        "blend" | "fbx" | "dae" | "usd" | "usdz" => return refuse("export the scene as .glb, .gltf or .obj"),
        "tsx" | "tsj" | "tx" | "tj" | "tiled-project" => return refuse("give a Tiled map: .tmx or .tmj"),
        "world" => return refuse("give one of its maps, or run `navbake init` to check them all as one game"),
        "ldtkl" => return refuse("give the project's .ldtk file, and pick this level with --level"),
        _ => {
            return refuse(
                "give a level that ends in .json, .tmx, .tmj, .ldtk, .svg, .geojson, .png, .map, .obj, .gltf or .glb",
            );
        }
    })
}

fn parse(source: Source, path: &Path, options: &ReadOptions) -> Parsed<Level> {
    let file = Origin::in_file(path);
    if let Some(name) = options.level.as_ref().filter(|_| !matches!(source, Source::Ldtk(_))) {
        let message = format!("the level {name:?} is asked for, but only an LDtk project holds several");
        return Err(Diagnostic::new(&file, message, "leave out --level"));
    }
    let idle = idle_flags(&source, options, &file)?;
    let mut level = match &source {
        Source::Ldtk(text) if options.whole_world => return ldtk::Project::parse(text, path)?.whole_world(options),
        Source::Ldtk(text) => return ldtk::Project::parse(text, path)?.one_level(options),
        Source::Native(text) => {
            let (mut level, references) = native::parse(text, &file)?;
            instances::place(&mut level, references, options, |path, options| read(path, options))?;
            level
        }
        Source::MovingAi(text) => moving_ai::parse(text, &file)?,
        Source::Tiled(text) => tiled::parse(text, &file, options)?,
        Source::Svg(text) => svg::parse(text, &file, options)?,
        Source::GeoJson(text) => geojson::parse(text, &file, options)?,
        Source::Png(bytes) => mask::parse(bytes, &file, options)?,
        Source::Obj(text) => obj::parse(text, &file, options)?,
        Source::Gltf(bytes) => gltf::parse(bytes, path, options)?,
    };
    Arc::make_mut(&mut level.contents).unmatched.extend(idle);
    level.files.insert(0, path.to_owned());
    Ok(level)
}

/// The flags that mean nothing in a file's format. A project's group may mix formats, and so may have them.
///
/// # Errors
/// There is such a flag, and it was given for this file or decides what the ground is.
fn idle_flags(source: &Source, options: &ReadOptions, file: &Origin) -> Parsed<Vec<Advice>> {
    let has_layers = !matches!(source, Source::Native(_) | Source::MovingAi(_));
    let has_objects = has_layers && !matches!(source, Source::Png(_));
    let is_stacked = has_objects && !matches!(source, Source::Obj(_) | Source::Gltf(_));
    let mut idle = Vec::new();
    for (flag, choices) in options.layer_flags() {
        let is_idle = if flag == "bridges" { !is_stacked } else { !has_layers };
        idle.extend(
            choices.iter().filter(|_| is_idle).map(|choice| (Advice::new(flag, [choice.to_string()]), "layers")),
        );
    }
    if !has_objects {
        idle.extend(options.block_if.iter().map(|own| (Advice::new("block-if", [own.to_string()]), "properties")));
        idle.extend(options.markers.iter().map(|own| (Advice::new("markers", [own]), "objects")));
    }
    idle.extend(
        (options.degrees && !matches!(source, Source::GeoJson(_))).then(|| (Advice::switch("degrees"), "degrees")),
    );
    idle.extend((options.strokes && !matches!(source, Source::Svg(_))).then(|| (Advice::switch("strokes"), "strokes")));
    match idle.iter().find(|own| !options.is_shared || ["walkable", "obstacles"].contains(&own.0.flag.as_str())) {
        Some((advice, lacking)) => {
            let message = format!("{advice} is asked for, but this format has no {lacking}");
            Err(Diagnostic::new(file, message, format!("leave out --{}", advice.flag)))
        }
        None => Ok(idle.into_iter().map(|own| own.0).collect()),
    }
}

/// Tells the formats that end in `.json` apart, by the first key of the outermost object that only one of them has.
/// A syntax error after that key is left for the format's own reader to report.
fn json_format(text: &str) -> Option<fn(String) -> Source> {
    let mut scanner = Scanner::new(text, &ScannerOptions::default());
    let (mut depth, mut last_string) = (0_i64, None);
    loop {
        match scanner.scan().ok()?? {
            Token::OpenBrace | Token::OpenBracket => depth += 1,
            Token::CloseBrace | Token::CloseBracket => depth -= 1,
            Token::String(text) => last_string = Some(text),
            Token::Colon if depth == 1 => match last_string.as_deref()? {
                "walkable" | "instances" => return Some(Source::Native),
                "compressionlevel" | "infinite" | "orientation" | "nextobjectid" => return Some(Source::Tiled),
                "jsonVersion" | "defs" => return Some(Source::Ldtk),
                "features" | "geometry" | "geometries" | "coordinates" if is_geojson(text) => {
                    return Some(Source::GeoJson);
                }
                _ => {}
            },
            _ => {}
        }
    }
}

fn is_geojson(text: &str) -> bool {
    ["\"Feature", "Polygon\""].iter().any(|word| text.contains(word))
}

fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}
