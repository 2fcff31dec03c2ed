//! `navbake completions` and `navbake man`. Both come from the same definitions as `--help`.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Command;
use clap_complete::Shell;

use crate::answer::Answer;

/// Print a script that completes commands and flags in a shell
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  navbake completions bash > ~/.local/share/bash-completion/completions/navbake
  navbake completions fish > ~/.config/fish/completions/navbake.fish")]
pub struct CompletionsArgs {
    /// The shell
    #[arg(value_enum)]
    shell: Shell,
}

/// Print the manual page, or write one for each command
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  navbake man | man -l -
  navbake man -o ~/.local/share/man/man1")]
pub struct ManArgs {
    /// The folder for navbake.1, navbake-bake.1 and the rest
    #[arg(short, long, value_name = "FOLDER")]
    output: Option<PathBuf>,
}

pub fn completions(args: &CompletionsArgs, mut command: Command) -> Result<Answer> {
    // The generator panics if it cannot write, as to a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "navbake", &mut script);
    io::stdout().write_all(&script)?;
    Ok(Answer::Yes)
}

pub fn man(args: &ManArgs, command: Command) -> Result<Answer> {
    let command = command.disable_help_subcommand(true);
    match &args.output {
        Some(folder) => std::fs::create_dir_all(folder)
            .and_then(|()| clap_mangen::generate_to(command, folder))
            .with_context(|| format!("cannot write to {}", folder.display()))?,
        None => clap_mangen::Man::new(command).render(&mut io::stdout())?,
    }
    Ok(Answer::Yes)
}
