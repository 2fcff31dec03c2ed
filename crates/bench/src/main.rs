//! Times navbake beside Recast, Detour and polyanya in one run, and prints the tables of `docs/performance.md`.
//!
//! It runs on Linux alone: it links Debian's Recast, and reads its memory from `/proc`.

mod bakes;
mod crowds;
mod detour_crowd;
mod edits;
mod furnished;
mod furniture;
mod landscape;
mod obstacles;
mod paths;
mod plot;
mod questions;
mod recast;
mod repairs;
mod scenes;
mod subject;
mod terrain;
mod tile;
mod timing;
mod worlds;

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::{Parser, ValueEnum};

use crate::subject::Subject;

/// Times navbake beside Recast, Detour and polyanya
#[derive(Parser)]
#[command(name = "cargo benchmark")]
struct Args {
    /// A folder of .map and .json levels, each perhaps with queries in a .tsv, or of 3D scenes [default: generated
    /// levels]
    folder: Option<PathBuf>,
    /// Print only these tables
    #[arg(long, value_enum, value_delimiter = ',')]
    only: Vec<Part>,
    /// Measure only the levels whose names hold this
    #[arg(long, default_value = "")]
    level: String,
    /// The agent's radius for the table of paths, in the level's units
    #[arg(long, default_value_t = 0.0)]
    radius: f64,
    /// Write the plot of path times to this SVG file
    #[arg(long)]
    plot: Option<PathBuf>,
    #[arg(long, hide = true, requires = "folder")]
    bake_copies: Option<u32>,
    #[arg(long, hide = true)]
    indexed: bool,
    #[arg(long, hide = true)]
    stream: Option<PathBuf>,
    #[arg(long, hide = true)]
    landscape: Option<f64>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    Paths,
    Bakes,
    Furnished,
    Questions,
    Obstacles,
    Edits,
    Repairs,
    Worlds,
    Crowds,
    Scenes,
    Terrain,
}

fn main() -> Result<()> {
    let args = Args::parse();
    if let (Some(copies), Some(level)) = (args.bake_copies, &args.folder) {
        return bakes::alone(level, args.radius, args.indexed, copies);
    }
    if let Some(file) = &args.stream {
        return worlds::alone(file);
    }
    if let Some(side) = args.landscape {
        return terrain::alone(side);
    }
    let mut subjects = Subject::all(args.folder.as_deref())?;
    subjects.retain(|subject| subject.name().contains(&args.level));
    let wants = |part: Part| args.only.is_empty() || args.only.contains(&part);
    if wants(Part::Scenes) {
        scenes::run(args.folder.as_deref(), &args.level)?;
    }
    if wants(Part::Terrain) {
        terrain::run()?;
    }
    if wants(Part::Crowds) {
        crowds::run(&args.level)?;
    }
    if !args.only.is_empty() && args.only.iter().all(|part| matches!(part, Part::Scenes | Part::Terrain | Part::Crowds))
    {
        return Ok(());
    }
    let largest = subjects.last().context("there is no flat level to measure; for scenes, give --only scenes")?;
    if wants(Part::Paths) {
        let means = paths::run(&subjects, args.radius)?;
        if let Some(file) = &args.plot {
            navbake_baker::internal::write_atomically(file, plot::svg(&means)?.as_bytes())?;
        }
    }
    if wants(Part::Bakes) {
        bakes::run(&subjects)?;
    }
    if wants(Part::Furnished) {
        furnished::run(&subjects)?;
    }
    if wants(Part::Questions) {
        questions::run(largest)?;
    }
    if wants(Part::Obstacles) {
        obstacles::run(largest)?;
    }
    if wants(Part::Edits) {
        edits::run(largest)?;
    }
    if wants(Part::Repairs) {
        repairs::run(largest)?;
    }
    if wants(Part::Worlds) {
        worlds::run(largest)?;
    }
    Ok(())
}
