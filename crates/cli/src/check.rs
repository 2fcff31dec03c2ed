//! `navbake check`.

use anyhow::Result;
use navbake_viewer::Pictured;

use crate::answer::Answer;
use crate::report_flags::ReportFlags;
use crate::target::{self, Target};

/// Check that a level, or every level of a project, can still be played
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  navbake check keep.json --radius 0.4
  navbake check --format github --report junit.xml --report summary.md

Every marker must be on the mesh and within reach of \"spawn\", or of the first marker. A project's rules can ask for
more, and with [game] the check follows warps from level to level. Levels are baked in memory, and no baked file is read or written.

The flags from --radius to --index are for one level. A project has a key for each in navbake.toml.

Exit status: 0 passed, 1 a rule is broken, 2 a level cannot be read or baked.")]
pub struct Args {
    /// Fail on warnings too
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    target: Target,
    #[command(flatten, next_help_heading = "Reports")]
    report: ReportFlags,
}

pub fn run(args: &Args) -> Result<Answer> {
    args.target.start()?;
    let project = args.target.open(None)?;
    let mut report = target::with_bar(&project, |done| project.check(done))?;
    if args.strict {
        report.deny_warnings();
    }
    args.report.conclude(&report, Pictured::Levels(&project), &project.sources())
}
