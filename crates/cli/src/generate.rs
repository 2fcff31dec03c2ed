//! `navbake generate`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use navbake_lab::generate::{Algorithm, Kind};

use crate::answer::Answer;
use crate::output;

/// Write a seeded level of any size, to test with
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  navbake generate maze --size 40 --seed 7 --algorithm wilson -o maze.json
  navbake generate scatter --size 100 -o field.json

Every level has the markers spawn and exit, with a way between them for a radius of 0.4. The largest sizes
make about a million polygons, whose index is slow to build: bake them with --index off or --chunk-size.")]
pub struct Args {
    /// The kind of level
    kind: Kind,
    /// Cells, rooms or rocks along one side: up to 1000 for a maze, 250 for rooms and 500 for a scatter
    #[arg(long, value_name = "N", default_value_t = 20, allow_negative_numbers = true)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    size: u32,
    /// The same seed gives the same level on every machine
    #[arg(long, value_name = "S", default_value_t = 1, allow_negative_numbers = true)]
    seed: u64,
    /// How to carve a maze [default: backtracker]
    #[arg(long)]
    algorithm: Option<Algorithm>,
    /// The native level to write
    #[arg(short, long, value_name = "LEVEL.json")]
    output: PathBuf,
}

pub fn run(args: &Args) -> Result<Answer> {
    let (file, largest) = (args.output.display(), args.kind.largest_size());
    ensure!(
        args.size <= largest,
        "--size {} is too large; give at most {largest}, for about a million polygons",
        args.size
    );
    ensure!(args.algorithm.is_none() || args.kind == Kind::Maze, "--algorithm is for a maze; leave it out");
    ensure!(output::ending(&args.output) == "json", "{file}: a native level's name ends in .json; give one that does");
    let text = args.kind.to_json(args.size, args.seed, args.algorithm.unwrap_or_default());
    output::write_file(&args.output, text.as_bytes(), &[] as &[&Path])?;
    writeln!(io::stdout(), "{file}: {}", output::size(text.len() as u64))?;
    Ok(Answer::Yes)
}
