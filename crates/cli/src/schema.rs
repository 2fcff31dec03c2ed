//! `navbake schema`.

use std::io::{self, Write};

use anyhow::Result;
use clap::ValueEnum;
use navbake_project::schema;

use crate::answer::Answer;

/// Print a JSON Schema, with which an editor completes and checks a file
#[derive(clap::Args)]
#[command(after_help = "Example:\n  navbake schema project > project.schema.json")]
pub struct Args {
    /// Which file's schema
    #[arg(value_enum)]
    file: File,
}

#[derive(Clone, Copy, ValueEnum)]
enum File {
    /// navbake.toml
    Project,
    /// A native level
    Level,
}

pub fn run(args: &Args) -> Result<Answer> {
    let text = match args.file {
        File::Project => schema::project(),
        File::Level => schema::level(),
    };
    io::stdout().write_all(text.as_bytes())?;
    Ok(Answer::Yes)
}
