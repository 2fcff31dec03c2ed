//! The `navbake` command: flags, messages and exit status.

mod answer;
mod bake;
mod bake_level;
mod baked_file;
mod check;
mod compare;
mod diff;
mod export;
mod generate;
mod info;
mod init;
mod level_flags;
mod manual;
mod output;
mod path;
mod picture;
mod queries;
mod render;
mod report_flags;
mod route;
mod schema;
mod target;
mod values;
mod view;

use std::io::{self, Write};
use std::process::ExitCode;

use answer::Answer;
use clap::{CommandFactory, Parser, Subcommand};

/// Bakes game levels into navmeshes, and finds exact shortest paths on them.
#[derive(Parser)]
#[command(
    version,
    max_term_width = 110,
    after_help = "\
Examples:
  navbake bake keep.json -o keep.nav --radius 0.4
  navbake path keep.nav --from spawn --to exit
  navbake render keep.nav -o keep.png --from spawn --to exit
  navbake init && navbake bake && navbake check

Exit status: 0 done, 1 the answer is no, 2 bad input or usage."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Bake(bake::Args),
    Info(info::Args),
    Path(path::Args),
    Export(export::Args),
    Render(render::Args),
    View(view::Args),
    Init(init::Args),
    Check(check::Args),
    Diff(diff::Args),
    Compare(compare::Args),
    Generate(generate::Args),
    Schema(schema::Args),
    Completions(manual::CompletionsArgs),
    Man(manual::ManArgs),
}

fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Bake(args) => bake::run(&args),
        Command::Info(args) => info::run(&args),
        Command::Path(args) => path::run(&args),
        Command::Export(args) => export::run(&args),
        Command::Render(args) => render::run(&args),
        Command::View(args) => view::run(args),
        Command::Init(args) => init::run(&args),
        Command::Check(args) => check::run(&args),
        Command::Diff(args) => diff::run(&args),
        Command::Compare(args) => compare::run(&args),
        Command::Generate(args) => generate::run(&args),
        Command::Schema(args) => schema::run(&args),
        Command::Completions(args) => manual::completions(&args, Cli::command()),
        Command::Man(args) => manual::man(&args, Cli::command()),
    };
    match outcome {
        Ok(Answer::Yes) => ExitCode::SUCCESS,
        Ok(Answer::No) => ExitCode::from(1),
        Err(error) if output::is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            _ = writeln!(io::stderr(), "error: {}", output::inert_lines(format!("{error:#}")));
            ExitCode::from(2)
        }
    }
}
