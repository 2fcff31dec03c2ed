//! `navbake init`.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Result, ensure};
use navbake_project::FILE_NAME;

use crate::answer::Answer;
use crate::{output, values};

/// Look at the levels in a folder, and write a navbake.toml for them
#[derive(clap::Args)]
#[command(after_help = "Example:\n  navbake init --radius 0.4 && navbake bake && navbake check")]
pub struct Args {
    /// The folder that holds the levels [default: this one]
    #[arg(value_name = "FOLDER")]
    folder: Option<PathBuf>,
    /// Half the player's width, in the levels' units [default: 3/8 of a tile, or 0 if there are none]
    #[arg(long, value_name = "R", value_parser = values::size, allow_negative_numbers = true)]
    radius: Option<f64>,
    /// Replace a navbake.toml that is there
    #[arg(long)]
    force: bool,
}

pub fn run(args: &Args) -> Result<Answer> {
    let folder = args.folder.clone().unwrap_or_default();
    let file = folder.join(FILE_NAME);
    ensure!(
        args.force || !file.exists(),
        "{} is there already; edit it, or pass --force to replace it",
        file.display()
    );
    let draft = navbake_project::draft(&folder, args.radius)?;
    output::write_file(&file, draft.text.as_bytes(), &[] as &[PathBuf])?;
    let levels = output::count(draft.levels, "level file");
    writeln!(io::stdout(), "{}: {levels}; set the agents' sizes in it, then run `navbake bake`", file.display())?;
    draft.seen.iter().try_for_each(|line| writeln!(io::stdout(), "- {}", navbake_check::words::inert(line)))?;
    Ok(Answer::Yes)
}
