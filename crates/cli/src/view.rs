//! `navbake view`.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use navbake_level::{Diagnostic, Origin};
use navbake_runtime::NavMesh;
use navbake_viewer::{Server, Subject};

use crate::answer::Answer;
use crate::level_flags::LevelFlags;
use crate::output;
use crate::target::Target;

/// The same port each time lets a tab that was left open carry on.
const USUAL_PORT: u16 = 7428;

/// Show a level in the browser, and redraw it whenever it is saved
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  navbake view keep.json --radius 0.4
  navbake view
  navbake view keep.nav --port 8000 --no-open

The page is served to this machine alone, until Ctrl-C. No file is written.

The flags from --radius to --index are for one level. A project has a key for each in navbake.toml.")]
pub struct Args {
    /// A level, a project's folder or navbake.toml, or a baked file [default: the project in this folder or above]
    #[arg(value_name = "LEVEL|PROJECT|FILE.nav")]
    path: Option<PathBuf>,
    /// The port to listen on, or 0 for any [default: 7428, or any if that is taken]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Only print the address. Without this, a run in a terminal opens the browser too
    #[arg(long)]
    no_open: bool,
    #[command(flatten)]
    flags: LevelFlags,
}

pub fn run(args: Args) -> Result<Answer> {
    let subject = subject(args.path, args.flags)?;
    let server = match args.port {
        Some(port) => Server::bind(port).with_context(|| format!("cannot listen on port {port}; give another --port")),
        None => {
            Server::bind(USUAL_PORT).or_else(|_| Server::bind(0)).context("cannot listen on this machine's loopback")
        }
    }?;
    writeln!(io::stdout(), "{}", server.url())?;
    _ = writeln!(io::stderr(), "watching for changes; press Ctrl-C to stop");
    if !args.no_open
        && io::stdout().is_terminal()
        && let Err(error) = open::that_detached(server.url())
    {
        output::warn(format!("cannot start a browser: {error}; open the address in one"));
    }
    match server.run(subject).context("cannot start the viewer")? {}
}

fn subject(path: Option<PathBuf>, flags: LevelFlags) -> Result<Subject> {
    if let Some(file) = path.clone().filter(|path| output::ending(path) == "nav" && !path.is_dir()) {
        ensure!(
            !flags.is_given(),
            "{} is baked already, so the flags for a level do nothing; leave them out, or view its level",
            file.display()
        );
        NavMesh::load(&file)?;
        return Ok(Subject::Baked(file));
    }
    let target = Target::new(path, flags);
    target.start()?;
    let project = target.open(None)?;
    // A level with a fault in it is shown with its error, to be mended. A file that is no level is refused.
    if target.level().is_some_and(|level| !navbake_level::internal::is_level_file(level)) {
        project.jobs().first().map(|job| job.level()).transpose()?;
    }
    let explain = |error: anyhow::Error| {
        error.downcast().unwrap_or_else(|error| Diagnostic::new(&Origin::default(), format!("{error:#}"), ""))
    };
    Ok(Subject::Levels(Box::new(project), Box::new(move || target.open(None).map_err(explain))))
}
