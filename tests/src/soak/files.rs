//! Writes a case as a file that `navbake bake` reads.

use std::fmt::Write;
use std::path::Path;

use navbake_baker::{IndexBudget, Triangulator};
use navbake_level::{Figure, Level, Link, Point, Purpose, Shape};

use super::{Case, Kind};

impl Case {
    /// Returns the command that bakes the file as the case does.
    pub fn save(&self, folder: &Path) -> std::io::Result<String> {
        let (ending, text) = match self.kind {
            Kind::Scene => ("obj", obj(&self.level)),
            _ => ("json", native(&self.level)),
        };
        let file = folder.join(format!("{}.{ending}", self.seed));
        std::fs::create_dir_all(folder)?;
        std::fs::write(&file, text)?;
        Ok(format!("navbake bake {} {}", file.display(), self.flags().join(" ")))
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
            (self.kind == Kind::Scene, "--up z".to_owned()),
        ];
        let given = |(name, value): (&str, Option<f64>)| Some(format!("--{name} {}", value.filter(|&own| own > 0.0)?));
        numbers.into_iter().filter_map(given).chain(others.into_iter().filter(|own| own.0).map(|own| own.1)).collect()
    }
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
