//! Measures a project's bake: with nothing changed against in full, and on two cores against one.
//!
//! `cargo run --release -p navbake-project --example incremental [LEVELS]`

use std::error::Error;
use std::fs;
use std::path::Path;
use std::time::Instant;

use navbake_lab::generate;
use navbake_level::{Figure, Level, Point, Shape};
use navbake_project::{FILE_NAME, Mode, Project};
use serde_json::{Map, Value, json};

type Outcome<T> = Result<T, Box<dyn Error>>;

/// Each time is the median of this many runs, taken in turn so that a busy moment weighs on all alike.
const ROUNDS: usize = 3;

fn main() -> Outcome<()> {
    let levels: usize = std::env::args().nth(1).map_or(Ok(500), |count| count.parse())?;
    let folder = tempfile::tempdir()?;
    let root = folder.path();
    fs::write(root.join(FILE_NAME), "[agents.player]\nradius = 0.4\n\n[[levels]]\nfiles = \"*.json\"\n")?;
    for seed in 0..levels as u64 {
        let level = match seed % 3 {
            0 => generate::rooms(5, seed),
            1 => generate::maze(16, seed, generate::Algorithm::Backtracker),
            _ => generate::scatter(6, seed),
        };
        fs::write(root.join(format!("{seed}.json")), native(&level)?.to_string())?;
    }

    let mut rounds = Vec::new();
    for _ in 0..ROUNDS {
        let full = |threads| {
            ["baked", ".navbake-cache"].iter().for_each(|made| _ = fs::remove_dir_all(root.join(made)));
            bake(root, threads, levels)
        };
        rounds.push([full(1)?, full(2)?, bake(root, 2, 0)?]);
    }
    let [one, two, unchanged] = [0, 1, 2].map(|run| {
        rounds.sort_by(|a, b| a[run].total_cmp(&b[run]));
        rounds[ROUNDS / 2][run]
    });
    let project = Project::open(root, None)?;
    let polygons =
        |job: &&navbake_project::Job| navbake_runtime::NavMesh::load(&job.output).map(|own| own.info().polygons);
    let polygons: usize = project.jobs().iter().map(polygons).sum::<Result<_, _>>()?;
    println!("{levels} levels of {} polygons on average", polygons / levels);
    println!("full bake, one core    {one:8.3} s");
    println!("full bake, two cores   {two:8.3} s   {:.2} of one core", two / one);
    println!("nothing changed        {unchanged:8.3} s   {:.2}% of a full bake on two cores", 100.0 * unchanged / two);
    Ok(())
}

/// The seconds from opening the project to the end of its bake, which must bake `expected` levels.
fn bake(root: &Path, threads: usize, expected: usize) -> Outcome<f64> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build()?;
    let started = Instant::now();
    let report = pool.install(|| Project::open(root, None).map(|project| project.bake(Mode::Write, || {}).report))?;
    let seconds = started.elapsed().as_secs_f64();
    let baked = report.entries.iter().filter(|entry| !entry.is_unchanged && entry.passed()).count();
    if report.passed() && baked == expected { Ok(seconds) } else { Err(format!("baked {baked} of {expected}").into()) }
}

/// The parts of a level that the generators fill, as a native file holds them.
fn native(level: &Level) -> Outcome<Value> {
    let points = |points: &[Point]| Vec::from_iter(points.iter().map(|point| [point.x, point.y]));
    let shape = |shape: &Shape| match &shape.figure {
        Figure::Polygon { outline, holes } if holes.is_empty() => Ok(json!({"outline": points(outline)})),
        Figure::Line { points: line, width } => Ok(json!({"line": points(line), "width": width})),
        _ => Err("a generator drew a figure that this benchmark cannot save"),
    };
    let shapes = |shapes: &[Shape]| shapes.iter().map(shape).collect::<Result<Vec<_>, _>>();
    let markers = level.markers.iter().map(|own| (own.name.clone(), json!([own.position.x, own.position.y])));
    let (walkable, obstacles) = (shapes(&level.walkable)?, shapes(&level.obstacles)?);
    Ok(json!({"walkable": walkable, "obstacles": obstacles, "markers": Map::from_iter(markers)}))
}
