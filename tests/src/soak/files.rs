//! Keeps a case as two files: its level, which `navbake bake` reads, and beside it `NAME.case.json` with its settings.
//!
//! A seed names a case only until the generator changes, so a case that showed a fault is kept in `fixtures/soak`.

use std::fmt::Write;
use std::path::Path;

use navbake_baker::{AgentShape, IndexBudget, Settings, Triangulator};
use navbake_level::{Figure, Level, Link, Point, Purpose, ReadOptions, Shape, UpAxis};
use serde_json::{Value, from_value, json};

use super::case::{Case, Frame, Kind};
use crate::plane::P;

/// A case from a file is checked at this many times the usual points, since those move with any change to the mesh.
const ROUNDS: usize = 40;

/// A case in `fixtures/soak`.
pub fn saved(name: &str) -> Case {
    let file = Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures/soak").join(name);
    Case::load(&file).unwrap_or_else(|error| panic!("{}: {error}", file.display()))
}

impl Case {
    /// Returns the command that bakes the file as the case does.
    pub fn save(&self, folder: &Path) -> std::io::Result<String> {
        let text = if self.kind.is_scene() { obj(&self.level) } else { native(&self.level) };
        let file = folder.join(format!("{}.{}", self.seed, ending(self.kind)));
        std::fs::create_dir_all(folder)?;
        std::fs::write(&file, text)?;
        std::fs::write(file.with_extension("case.json"), format!("{}\n", self.description()))?;
        Ok(format!("navbake bake {} {}", file.display(), self.flags().join(" ")))
    }

    /// Reads what [`save`](Self::save) wrote. `name` is the files' path without their endings.
    pub fn load(name: &Path) -> Result<Self, Box<dyn std::error::Error>> {
        let own: Value = serde_json::from_slice(&std::fs::read(name.with_extension("case.json"))?)?;
        let number = |key: &str| own[key].as_f64().ok_or(format!("no number {key:?}"));
        let kind = Kind::all().find(|kind| own["kind"] == format!("{kind:?}")).ok_or("no kind")?;
        let mut options = ReadOptions::default();
        options.up = if kind.is_scene() { UpAxis::Z } else { options.up };
        let level = navbake_level::read(name.with_extension(ending(kind)), &options)?;

        let mut settings = Settings::default();
        settings.agent = match &from_value::<Vec<P>>(own["footprint"].clone())?[..] {
            [] => AgentShape::with_radius(number("radius")?)?,
            corners => AgentShape::with_footprint(corners)?,
        };
        (settings.step, settings.simplify) = (number("step")?, number("simplify")?);
        (settings.max_drop, settings.max_jump) = (number("max_drop")?, number("max_jump")?);
        [settings.height, settings.cell_size, settings.chunk_size] =
            ["height", "cell_size", "chunk_size"].map(|key| own[key].as_f64());
        settings.faces = own["faces"] == true;
        settings.triangulator = if own["earcut"] == true { Triangulator::Earcut } else { Triangulator::Delaunay };
        settings.index = if own["index"] == true { IndexBudget::Auto } else { IndexBudget::Off };

        let frame =
            Frame { scale: number("scale")?, angle: number("angle")?, shift: from_value(own["shift"].clone())? };
        let (seed, probes) = (from_value(own["seed"].clone())?, from_value(own["probes"].clone())?);
        Ok(Self { seed, kind, level, settings, probes, rounds: ROUNDS, frame, grain: number("grain")? })
    }

    fn description(&self) -> Value {
        let Self { seed, kind, settings, probes, frame, grain, .. } = self;
        json!({
            "kind": format!("{kind:?}"), "seed": seed, "probes": probes,
            "scale": frame.scale, "angle": frame.angle, "shift": frame.shift, "grain": grain,
            "radius": settings.agent.radius(), "footprint": settings.agent.footprint(),
            "step": settings.step, "height": settings.height, "simplify": settings.simplify,
            "max_drop": settings.max_drop, "max_jump": settings.max_jump,
            "cell_size": settings.cell_size, "chunk_size": settings.chunk_size, "faces": settings.faces,
            "earcut": settings.triangulator == Triangulator::Earcut, "index": settings.index != IndexBudget::Off,
        })
    }

    fn flags(&self) -> Vec<String> {
        let settings = &self.settings;
        let footprint = Vec::from_iter(settings.agent.footprint().iter().map(|[x, y]| format!("{x},{y}"))).join(" ");
        let numbers = [
            ("radius", footprint.is_empty().then_some(settings.agent.radius())),
            ("step", Some(settings.step)),
            ("height", settings.height),
            ("cell-size", settings.cell_size),
            ("chunk-size", settings.chunk_size),
            ("simplify", Some(settings.simplify)),
            ("max-drop", Some(settings.max_drop)),
            ("max-jump", Some(settings.max_jump)),
        ];
        let others = [
            (!footprint.is_empty(), format!("--footprint {footprint:?}")),
            (settings.triangulator == Triangulator::Earcut, "--triangulator earcut".to_owned()),
            (settings.index == IndexBudget::Off, "--index off".to_owned()),
            (settings.faces, "--faces".to_owned()),
            (self.kind.is_scene(), "--up z".to_owned()),
        ];
        let given = |(name, value): (&str, Option<f64>)| Some(format!("--{name} {}", value.filter(|&own| own > 0.0)?));
        numbers.into_iter().filter_map(given).chain(others.into_iter().filter(|own| own.0).map(|own| own.1)).collect()
    }
}

fn ending(kind: Kind) -> &'static str {
    if kind.is_scene() { "obj" } else { "json" }
}

fn native(level: &Level) -> String {
    let link = |link: &Link| {
        let cost = link.cost.map_or(String::new(), |cost| format!(r#", "cost": {cost}"#));
        let [from, to] = [&link.from, &link.to].map(point);
        format!(r#""name": {:?}, "from": {from}, "to": {to}, "one_way": {}{cost}"#, link.name, link.one_way)
    };
    let areas =
        level.areas.iter().map(|own| format!(r#""name": {:?}, "cost": {}, {}"#, own.name, own.cost, shape(&own.shape)));
    let doors = level.doors.iter().map(|door| format!(r#""name": {:?}, {}"#, door.name, shape(&door.shape)));
    let lists: [(&str, Vec<String>); 5] = [
        ("walkable", level.walkable.iter().map(shape).collect()),
        ("obstacles", level.obstacles.iter().map(shape).collect()),
        ("areas", areas.collect()),
        ("doors", doors.collect()),
        ("links", level.links.iter().map(link).collect()),
    ];
    let lists = lists.iter().filter(|list| !list.1.is_empty());
    let lists = lists.map(|(key, items)| format!("{key:?}: [\n  {{{}}}\n]", items.join("},\n  {")));
    format!("{{{}}}\n", Vec::from_iter(lists).join(", "))
}

fn shape(shape: &Shape) -> String {
    let chain = |points: &Vec<Point>| format!("[{}]", Vec::from_iter(points.iter().map(point)).join(","));
    let floor = shape.floor.as_ref().map_or(String::new(), |floor| format!(r#""floor": {floor:?}, "#));
    match &shape.figure {
        Figure::Polygon { outline, holes } => {
            let holes = Vec::from_iter(holes.iter().map(chain)).join(",");
            format!(r#"{floor}"outline": {}, "holes": [{holes}]"#, chain(outline))
        }
        Figure::Circle { centre, radius } => format!(r#"{floor}"circle": {}, "radius": {radius}"#, point(centre)),
        Figure::Line { points, width } => format!(r#"{floor}"line": {}, "width": {width}"#, chain(points)),
        _ => panic!("the heaps have no other figure"),
    }
}

fn point(Point { x, y, z }: &Point) -> String {
    format!("[{x},{y},{z}]")
}

/// Scenery is what has no word in a scene that names its ground.
fn obj(level: &Level) -> String {
    let mut text = String::new();
    for (index, body) in level.scene.iter().enumerate() {
        let name = match &body.purpose {
            Purpose::Ground => format!("walkable.{index:03}"),
            Purpose::Obstacle => format!("obstacle.{index:03}"),
            Purpose::Door { name } => format!("door: {name}"),
            Purpose::Area { name, cost } => format!("area: {name} cost={cost}"),
            _ => format!("scenery.{index:03}"),
        };
        writeln!(text, "o {name}").unwrap();
        for corners in &body.triangles {
            corners.iter().for_each(|Point { x, y, z }| writeln!(text, "v {x} {y} {z}").unwrap());
            text += "f -3 -2 -1\n";
        }
    }
    text
}
