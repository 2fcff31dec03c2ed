//! Outdoor levels of growing size, beside Recast in tiles and Detour on Recast's mesh.

use std::process::Command;

use anyhow::{Context, Result, ensure};
use navbake_baker::internal::{Prepared, TileMemory};
use navbake_baker::{AgentShape, IndexBudget, Settings};
use navbake_runtime::{Mode, NavMesh, Options, Query};

use crate::bakes::memory;
use crate::landscape::Landscape;
use crate::recast::{Question, Soup, Walker};
use crate::subject::Trip;
use crate::timing::{Timed, best_of, figure, race, row, seconds, table};

const WALKER: Walker = Walker { radius: 0.4, height: 1.8, step: 0.3, slope: 45.0 };

/// Recast's, in metres. It is navbake's default for this agent.
const CELL: f64 = 0.125;

/// The sides of the levels in metres. Recast would take ten minutes over a larger one than the second.
const SIDES: [f64; 4] = [250.0, 1000.0, 2000.0, 4000.0];

fn settings(index: IndexBudget) -> Result<Settings> {
    let mut settings = Settings::default();
    (settings.agent, settings.index) = (AgentShape::with_radius(WALKER.radius)?, index);
    Ok(settings)
}

pub fn run() -> Result<()> {
    table(
        "Landscapes",
        "Side, m | Triangles | Polygons | File, MB | One thread, s | All threads, s (MB) | Recast, s | Recast's polygons",
    );
    let (mut paths, mut edits) = (Vec::new(), Vec::new());
    for side in SIDES {
        let output = Command::new(std::env::current_exe()?).arg(format!("--landscape={side}")).output()?;
        let mut cells = Vec::from_iter(String::from_utf8(output.stdout)?.trim().split('|').map(str::to_owned));
        if side > SIDES[1] {
            cells.extend([String::new(), String::new()]);
        } else {
            let land = Landscape::new(side);
            let level = land.level();
            let soup = Soup::of_scene(&Vec::from_iter(level.scene.iter().flat_map(navbake_scene::triangles_of)));
            let (time, baked) = seconds(|| soup.bake_tiles(CELL, &WALKER));
            let (mut detour, polygons) = baked?;
            cells.extend([figure(time), polygons.to_string()]);
            let (mesh, trips) = (
                NavMesh::from_bytes(navbake_baker::bake(&level, &settings(IndexBudget::Auto)?)?.bytes())?,
                land.trips(100),
            );
            let ours = |mode: Mode| {
                let mut query = Query::new(&mesh);
                move |[from, to]: Trip| {
                    query.find_path(from, to, Options::new().mode(mode)).ok().map(|path| path.length())
                }
            };
            let mut theirs = |trip: Trip| detour.ask(Question::Path, trip, 0.0);
            // Recast's rounding shuts some of the gates, and a search that fails covers the whole level.
            let (open, shut): (Vec<Trip>, Vec<Trip>) = trips.iter().partition(|&&trip| theirs(trip).is_some());
            ensure!(!open.is_empty(), "Detour finds none of the ways");
            let timed = race(&open, [&mut theirs, &mut ours(Mode::AStar), &mut ours(Mode::Auto)]);
            let times = |own: &Timed| format!("{} ({})", figure(own.mean()), figure(own.p99()));
            let excess = |own: &Timed| format!("{:.2} ({:.1})", own.excess(&timed[2])[0], own.excess(&timed[2])[1]);
            let found = [side.to_string(), format!("{} of {}", open.len(), trips.len())];
            let rest = [excess(&timed[0]), excess(&timed[1]), times(&race(&shut, [&mut ours(Mode::Auto)])[0])];
            paths.push([&found[..], &timed.each_ref().map(times), &rest].concat());
            edits.push(edit(land, side)?);
        }
        row(&cells);
    }
    table(
        "Microseconds a path: mean (99th percentile); percent over the shortest: mean (worst)",
        "Side, m | Detour finds | Detour | astar | auto | Detour's excess | astar's excess | auto on the rest",
    );
    paths.iter().for_each(|cells| row(cells));
    table("Moving one yard", "Side, m | Tiles anew | Whole bake, s | Bake after the move, s | Share");
    edits.iter().for_each(|cells| row(cells));
    Ok(())
}

fn edit(mut land: Landscape, side: f64) -> Result<Vec<String>> {
    let (settings, memory) = (settings(IndexBudget::Off)?, TileMemory::default());
    let mut bake = |memory: &TileMemory| {
        land.yards[0].0[0] += 1.0;
        let level = land.level();
        let (time, baked) = seconds(|| {
            Prepared::remembering(&level, &settings, Some(memory))
                .and_then(|own| navbake_baker::bake(&own.level, &own.settings))
        });
        baked.map(|_| time)
    };
    let whole = bake(&TileMemory::default())?.min(bake(&memory)?);
    let moved = bake(&memory)?.min(bake(&memory)?);
    let [fresh, total] = memory.counts();
    Ok(vec![side.to_string(), format!("{fresh} of {total}"), figure(whole), figure(moved), figure(moved / whole)])
}

/// Prints the first cells of a landscape's row. It runs in a process of its own, so that the peak of memory is its own.
pub fn alone(side: f64) -> Result<()> {
    let (level, settings) = (Landscape::new(side).level(), settings(IndexBudget::Auto)?);
    let bake = || navbake_baker::bake(&level, &settings);
    let (all, baked) = if side > SIDES[1] { seconds(bake) } else { best_of(bake) };
    let (peak, info) = (memory("VmHWM:")?, NavMesh::from_bytes(baked?.bytes()).context("the bake is unsound")?.info());
    let one = rayon::ThreadPoolBuilder::new().num_threads(1).build()?.install(|| seconds(bake).0);
    let triangles: usize = level.scene.iter().map(|body| body.triangles.len()).sum();
    let [size, one, all, peak] = [info.file_bytes as f64 / 1e6, one, all, peak].map(figure);
    println!("{side}|{triangles}|{}|{size}|{one}|{all} ({peak})", info.polygons);
    Ok(())
}
