//! `navbake info`.

use std::io::{self, Write};

use anyhow::Result;
use navbake_runtime::{Area, Link, Marker, Size};
use serde_json::json;

use crate::answer::Answer;
use crate::baked_file::BakedFile;
use crate::output;

/// Describe a baked file
#[derive(clap::Args)]
#[command(after_help = "Example:\n  navbake info keep.nav --json")]
pub struct Args {
    #[command(flatten)]
    baked: BakedFile,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Result<Answer> {
    let mesh = args.baked.load()?;
    let (info, mut out) = (mesh.info(), io::stdout().lock());
    if args.json {
        let point = <[f64; 3]>::from;
        let link = |link: Link| {
            let [from, to] = link.ends().map(point);
            json!({"name": link.name(), "from": from, "to": to, "one_way": link.is_one_way(), "cost": link.cost()})
        };
        let agent = |size: Size| json!({"name": size.name(), "radius": size.radius(), "footprint": size.footprint()});
        let object = json!({
            "polygons": info.polygons,
            "vertices": info.vertices,
            "triangles": info.triangles,
            "area": info.area,
            "islands": info.islands,
            "bytes": info.file_bytes,
            "chunks": info.chunks,
            "radius": info.radius,
            "agent": mesh.own_size().name(),
            "agents": Vec::from_iter(mesh.sizes().map(agent)),
            "bounds": [point(info.low), point(info.high)],
            "index": info.index.to_string(),
            "memory_bytes": info.memory_bytes,
            "index_bytes": info.index_bytes,
            "floors": Vec::from_iter(mesh.floor_names()),
            "areas": Vec::from_iter(mesh.areas().map(|area| json!({"name": area.name(), "cost": area.cost()}))),
            "doors": Vec::from_iter(mesh.door_names()),
            "links": Vec::from_iter(mesh.links().map(link)),
            "markers": serde_json::Map::from_iter(mesh.markers().map(|m| (m.name().to_owned(), json!(point(m.position()))))),
        });
        writeln!(out, "{object}")?;
        return Ok(Answer::Yes);
    }
    let scale = info.low.ground_distance(info.high);
    if mesh.sizes().any(|size| !size.name().is_empty()) {
        let agents = mesh.sizes().map(|size| {
            let body =
                if size.footprint().is_empty() { format!("radius {}", size.radius()) } else { "footprint".to_owned() };
            format!("{:?} ({body})", size.name())
        });
        writeln!(out, "agents    {}", Vec::from_iter(agents).join(", "))?;
        writeln!(out, "shown     {:?}", mesh.own_size().name())?;
    }
    for (name, value) in [
        ("polygons", format!("{}, from {}", info.polygons, output::count(info.triangles, "triangle"))),
        ("vertices", info.vertices.to_string()),
        ("islands", info.islands.to_string()),
        ("area", output::number(info.area, info.area)),
        ("bounds", format!("{} to {}", output::position(info.low, scale), output::position(info.high, scale))),
        ("radius", info.radius.to_string()),
        ("file", output::size(info.file_bytes)),
        ("memory", output::size(info.memory_bytes)),
        ("index", format!("{}, {} in memory", info.index, output::size(info.index_bytes))),
        ("chunks", if info.chunks == 0 { "none".to_owned() } else { info.chunks.to_string() }),
        ("floors", output::names(mesh.floor_names().filter(|name| mesh.floor_names().len() > 1 || !name.is_empty()))),
        ("areas", output::names(mesh.areas().map(Area::name))),
        ("doors", output::names(mesh.door_names())),
        ("links", output::names(mesh.links().map(Link::name))),
        ("markers", output::names(mesh.markers().map(Marker::name))),
    ] {
        writeln!(out, "{name:9} {value}")?;
    }
    Ok(Answer::Yes)
}
