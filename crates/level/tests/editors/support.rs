use std::path::Path;

use navbake_level::{Diagnostic, Figure, FillRule, Level, Point, ReadOptions, Shape};

/// Saves the files and reads the first. `flags` are as on the command line, with `;` between them.
pub fn try_read(files: &[(&str, impl AsRef<[u8]>)], flags: &str) -> Result<Level, Diagnostic> {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
    }
    keep_as_seed(files, folder.path());
    let mut options = ReadOptions::default();
    for flag in flags.split(';').map(str::trim).filter(|flag| !flag.is_empty()) {
        let (flag, value) = flag.split_once(' ').unwrap_or((flag, ""));
        match flag {
            "walkable" => options.walkable.push(value.parse()?),
            "obstacles" => options.obstacles.push(value.parse()?),
            "also-obstacles" => options.also_obstacles.push(value.parse()?),
            "bridges" => options.bridges.push(value.parse()?),
            "block-if" => options.block_if.push(value.parse()?),
            "markers" => options.markers.push(value.to_owned()),
            "degrees" => options.degrees = true,
            "strokes" => options.strokes = true,
            _ => options.level = Some(value.to_owned()),
        }
    }
    navbake_level::read(folder.path().join(files[0].0), &options)
}

/// For `fuzz/seed`, saves the files as one input in the folder that it names.
fn keep_as_seed(files: &[(&str, impl AsRef<[u8]>)], unique: &Path) {
    let Some(seeds) = std::env::var_os("NAVBAKE_FUZZ_SEEDS") else { return };
    let mut input = files[0].1.as_ref().to_vec();
    for (name, bytes) in &files[1..] {
        input.extend([format!("\n==== {name}\n").as_bytes(), bytes.as_ref()].concat());
    }
    let ending = Path::new(files[0].0).extension().unwrap_or_default();
    let name = format!("test{}.{}", unique.file_name().unwrap().display(), ending.display());
    std::fs::write(Path::new(&seeds).join(name), input).unwrap();
}

#[track_caller]
pub fn read(name: &str, bytes: impl AsRef<[u8]>, flags: &str) -> Level {
    try_read(&[(name, bytes)], flags).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
pub fn refuses(name: &str, bytes: impl AsRef<[u8]>, flags: &str, words: &str) {
    let error = try_read(&[(name, bytes)], flags).map(drop).unwrap_err().to_string();
    assert!(error.contains(words), "{words:?} is not in: {error}");
}

#[track_caller]
pub fn warns(level: &Level, words: &[&str]) {
    let warnings: Vec<String> = level.warnings.iter().map(ToString::to_string).collect();
    assert_eq!(warnings.len(), words.len(), "{warnings:#?}");
    assert!(warnings.iter().zip(words).all(|(warning, words)| warning.contains(words)), "{warnings:#?}");
}

#[track_caller]
pub fn assert_ground(level: &Level, on: &[[f64; 2]], off: &[[f64; 2]]) {
    on.iter().for_each(|&point| assert!(is_ground(level, point), "{point:?} is off the ground"));
    off.iter().for_each(|&point| assert!(!is_ground(level, point), "{point:?} is on the ground"));
}

pub fn is_ground(level: &Level, point: [f64; 2]) -> bool {
    level.walkable.iter().any(|shape| covers(shape, point)) && !level.obstacles.iter().any(|shape| covers(shape, point))
}

pub fn covers(shape: &Shape, [x, y]: [f64; 2]) -> bool {
    let winding = |ring: &Vec<Point>| -> i32 {
        let sides = ring.iter().zip(ring.iter().cycle().skip(1)).filter(|(a, b)| (a.y > y) != (b.y > y));
        sides
            .filter(|(a, b)| a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x) > x)
            .map(|(_, b)| if b.y > y { 1 } else { -1 })
            .sum()
    };
    match &shape.figure {
        Figure::Polygon { outline, holes } => winding(outline) != 0 && holes.iter().all(|hole| winding(hole) == 0),
        Figure::Compound { rings, fill: FillRule::NonZero } => rings.iter().map(winding).sum::<i32>() != 0,
        Figure::Compound { rings, .. } => rings.iter().map(winding).sum::<i32>() % 2 != 0,
        Figure::Circle { centre, radius } => (x - centre.x).hypot(y - centre.y) < *radius,
        Figure::Line { points, width } => points.windows(2).any(|pair| {
            let ([dx, dy], [px, py]) = ([pair[1].x - pair[0].x, pair[1].y - pair[0].y], [x - pair[0].x, y - pair[0].y]);
            (0.0..dx * dx + dy * dy).contains(&(px * dx + py * dy))
                && (px * dy - py * dx).abs() < width / 2.0 * dx.hypot(dy)
        }),
        _ => unreachable!(),
    }
}

/// The areas, doors, links and markers, one to a line.
pub fn features(level: &Level) -> Vec<String> {
    let areas = level.areas.iter().map(|area| format!("area {} x{}", area.name, area.cost));
    let doors = level.doors.iter().map(|door| format!("door {}", door.name));
    let links = level.links.iter().map(|link| {
        let (arrow, Point { x, y, .. }, to) = (if link.one_way { ">" } else { "<>" }, link.from, link.to);
        format!("link {} {x},{y} {arrow} {},{} {:?}", link.name, to.x, to.y, link.cost)
    });
    let markers = level.markers.iter().map(|m| format!("marker {} {:.0},{:.0}", m.name, m.position.x, m.position.y));
    areas.chain(doors).chain(links).chain(markers).collect()
}

/// A Tiled map with the given attributes, which default to 10 x 10 cells of 10 x 10 pixels.
pub fn map(attributes: &str, content: &str) -> String {
    let defaults =
        [("orientation", "orthogonal"), ("width", "10"), ("height", "10"), ("tilewidth", "10"), ("tileheight", "10")];
    let missing = defaults.iter().filter(|(key, _)| !format!(" {attributes}").contains(&format!(" {key}=")));
    let defaults: String = missing.map(|(key, value)| format!(" {key}='{value}'")).collect();
    format!("<map {attributes}{defaults}>\n{content}</map>")
}

pub fn tile_layer(name: &str, width: usize, cells: &[u32]) -> String {
    let (height, csv) = (cells.len() / width, format!("{cells:?}").replace(['[', ']'], ""));
    format!("<layer name='{name}' width='{width}' height='{height}'><data encoding='csv'>{csv}</data></layer>")
}
