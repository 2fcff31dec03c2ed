//! Generated worlds of a million polygons: their memory, and journeys across them beside Detour's query on one level.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, bail};
use navbake_baker::{AgentShape, IndexBudget, Settings};
use navbake_lab::generate;
use navbake_runtime::{ChunkId, Journey, NavMesh, Options, Position, Query, World};

use crate::bakes::memory;
use crate::recast::{Detour, Question};
use crate::subject::{self, Subject, Trip};
use crate::timing::{ROUNDS, Timed, figure, mean, race, row, seconds, table};

const TRIPS: usize = 200;

/// The trips that are walked to the end, and compared with the shortest path.
const WALKED: usize = 20;

pub fn run(yardstick: &Subject) -> Result<()> {
    let mesh = subject::mesh(&yardstick.level()?, 0.0, IndexBudget::Off)?;
    let (trips, mut detour) = (yardstick.trips(&mesh), Detour::new(&mesh)?);
    let folder = tempfile::tempdir()?;
    let (mut sizes, mut journeys) = (Vec::new(), Vec::new());
    for (name, level, side) in [("rooms", generate::rooms(250, 1), 96.0), ("scatter", generate::scatter(470, 1), 80.0)]
    {
        let mut settings = Settings::default();
        (settings.agent, settings.chunk_size) = (AgentShape::with_radius(0.4)?, Some(side));
        let (baking, bake) = seconds(|| navbake_baker::bake(&level, &settings));
        let file = folder.path().join(name);
        std::fs::write(&file, bake?.bytes())?;
        let whole = NavMesh::load(&file)?;
        let (info, child) = (whole.info(), Command::new(std::env::current_exe()?).arg("--stream").arg(&file).output()?);
        let counts = [
            name.to_owned(),
            info.polygons.to_string(),
            info.chunks.to_string(),
            figure(baking),
            figure(info.file_bytes as f64 / 1e6),
        ];
        sizes.push([&counts[..], &[String::from_utf8(child.stdout)?.trim().to_owned()]].concat());

        let (mut query, mut world) = (Query::new(&whole), World::open(&file)?);
        let ways = navbake_lab::random_ends(&whole, TRIPS, 1);
        let first_steps = first_steps(&mut world, &ways, side)?;
        let [detour] = race(&trips, [&mut |trip| detour.ask(Question::Path, trip, 0.0)]);
        let shortest = |&[from, to]: &Trip| query.find_cost(from, to, Options::new());
        let shortest: Vec<f64> = ways[..WALKED].iter().map(shortest).collect::<Result<_, _>>()?;
        let mut excess = |knows_goal: bool| {
            let each =
                |(&trip, best): (&Trip, &f64)| Ok(100.0 * (walk(&mut world, trip, side, knows_goal)? / best - 1.0));
            let all: Vec<f64> = ways.iter().zip(&shortest).map(each).collect::<Result<_>>()?;
            anyhow::Ok(format!("{:.2} ({:.1})", mean(all.iter().copied()), all.iter().copied().fold(0.0, f64::max)))
        };
        let slowest = first_steps.micros.iter().copied().fold(0.0, f64::max);
        journeys.push([
            name.to_owned(),
            format!("{} ({})", figure(first_steps.mean()), figure(slowest)),
            figure(detour.mean()),
            excess(false)?,
            excess(true)?,
        ]);
    }
    table(
        "Worlds of chunks, at radius 0.4",
        "World | Polygons | Chunks | Baking, s | File, MB | Memory with 0, 9, 100 and all chunks, MB | Loading a chunk, µs",
    );
    sizes.iter().for_each(|cells| row(cells));
    let columns = format!(
        "World | First steps, µs: mean (slowest) | Detour on {}, µs | Excess length, %: mean (worst) | With the goal's chunk loaded too",
        yardstick.name()
    );
    table("Journeys between random points", &columns);
    journeys.iter().for_each(|cells| row(cells));
    Ok(())
}

/// Keeps loaded the chunks within `range` of a position, and those in `ahead`.
fn stream(world: &mut World, at: Position, range: f64, ahead: &[ChunkId]) -> Result<()> {
    let wanted = world.chunks().map(|chunk| (chunk, chunk.distance(at) <= range || ahead.contains(&chunk.id())));
    let changes: Vec<_> = wanted
        .filter(|(chunk, wanted)| chunk.is_loaded() != *wanted)
        .map(|(chunk, wanted)| (chunk.id(), wanted))
        .collect();
    changes.into_iter().try_for_each(
        |(chunk, wanted)| if wanted { Ok(world.load_chunk(chunk)?) } else { Ok(world.unload_chunk(chunk)?) },
    )
}

/// Planning each journey and finding its first stretch, with the chunks about its start loaded.
fn first_steps(world: &mut World, trips: &[Trip], side: f64) -> Result<Timed> {
    let (mut query, mut micros) = (Query::new(world.mesh()), vec![f64::INFINITY; trips.len()]);
    for _ in 0..ROUNDS {
        for (&[from, to], least) in trips.iter().zip(&mut micros) {
            stream(world, from, side, &[])?;
            let options = Options::new().world(world);
            let (time, found) =
                seconds(|| Journey::new(&mut query, from, to, options)?.path(&mut query, from, options).map(drop));
            *least = found.map(|()| least.min(time * 1e6))?;
        }
    }
    Ok(Timed { micros, answers: Vec::new() })
}

/// The length of a journey whose agent asks for its path again at every corner. One that `knows_goal` keeps the
/// goal's chunk loaded.
fn walk(world: &mut World, [mut at, goal]: Trip, side: f64, knows_goal: bool) -> Result<f64> {
    let kept = world.chunks().filter(|chunk| knows_goal && chunk.distance(goal) == 0.0);
    let kept = Vec::from_iter(kept.map(|chunk| chunk.id()));
    stream(world, at, side, &kept)?;
    let mut query = Query::new(world.mesh());
    let (mut journey, mut length) = (Journey::new(&mut query, at, goal, Options::new().world(world))?, 0.0);
    for _ in 0..100_000 {
        stream(world, at, side, &Vec::from_iter(journey.chunks().take(3).chain(kept.iter().copied())))?;
        let path = journey.path(&mut query, at, Options::new().world(world))?;
        if !path.is_partial() {
            return Ok(length + path.length());
        }
        let stride = path.points()[1].ground_distance(at);
        let share = (side / 8.0 / stride).min(1.0);
        (length, at) = (
            length + share * stride,
            [at.x + share * (path.points()[1].x - at.x), at.y + share * (path.points()[1].y - at.y)].into(),
        );
    }
    bail!("a journey did not end")
}

/// Runs in a process of its own, so that its memory can be told. Prints two cells of a table.
pub fn alone(file: &Path) -> Result<()> {
    let before = memory("VmRSS:")?;
    let mut world = World::open(file)?;
    let (chunks, mut cells, mut loading) = (Vec::from_iter(world.chunks().map(|chunk| chunk.id())), Vec::new(), 0.0);
    for count in [0, 9, 100, chunks.len()] {
        let (time, loaded) = seconds(|| chunks.iter().take(count).try_for_each(|&chunk| world.load_chunk(chunk)));
        loaded.context("a chunk did not load")?;
        cells.push(figure(memory("VmRSS:")? - before));
        loading += time;
    }
    println!("{} | {}", cells.join(", "), figure(1e6 * loading / chunks.len() as f64));
    Ok(())
}
