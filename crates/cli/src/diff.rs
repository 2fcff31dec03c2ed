//! `navbake diff`.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use navbake_check::Report;
use navbake_check::diff::{self, Pair, Tolerance};
use navbake_inspect::Changes;
use navbake_runtime::NavMesh;
use navbake_viewer::Pictured;

use crate::answer::Answer;
use crate::report_flags::ReportFlags;
use crate::{picture, values};

/// Tell what changed between two baked files, or two output folders
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  navbake diff old/keep.nav keep.nav -o changes.png
  navbake diff main/baked baked -o pictures --format markdown

Exit status: 0 no route broke, 1 a marker could be reached from another and no longer can, 2 a file cannot be read.")]
pub struct Args {
    /// The earlier baked file, or output folder
    #[arg(value_name = "OLD")]
    old: PathBuf,
    /// The later one
    #[arg(value_name = "NEW")]
    new: PathBuf,
    /// Draw the changes: a .svg or .png file, or for two folders a folder with a .png for each mesh that changed
    #[arg(short, long, value_name = "PICTURE")]
    output: Option<PathBuf>,
    /// Warn of a route that grew by more than this
    #[arg(long, value_name = "PERCENT", default_value = "10", value_parser = values::size, allow_negative_numbers = true)]
    longer: f64,
    /// Do not fail when a marker was deleted or renamed
    #[arg(long)]
    allow_removed: bool,
    /// Fail on warnings too: a longer route, a split island, a file that is gone
    #[arg(long)]
    strict: bool,
    #[command(flatten, next_help_heading = "Reports")]
    report: ReportFlags,
}

pub fn run(args: &Args) -> Result<Answer> {
    if let Some(output) = &args.output {
        let (name, is_file) = (output.display(), picture::has_format(output));
        ensure!(is_file || args.new.is_dir(), "{name}: {}", picture::NO_FORMAT);
        ensure!(
            !(is_file && args.new.is_dir()),
            "{name}: two folders have a picture for each mesh; give a folder to -o"
        );
    }
    let tolerance = Tolerance { longer_percent: args.longer, allow_removed: args.allow_removed };
    let pairs = diff::files(&args.old, &args.new, &tolerance)?;
    if let Some(output) = &args.output {
        pairs.iter().try_for_each(|pair| draw(args, pair, output))?;
    }
    let mut report = Report::new("diff", pairs.iter().map(Pair::entry).collect());
    if args.strict {
        report.deny_warnings();
    }
    args.report.conclude(&report, Pictured::Changes(&pairs), &[args.old.clone(), args.new.clone()].into())
}

fn draw(args: &Args, pair: &Pair, output: &Path) -> Result<()> {
    let (file, meshes) = if args.new.is_dir() {
        (output.join(&pair.name).with_extension("png"), pair.meshes.clone())
    } else {
        // The one picture that was asked for is drawn even if nothing changed.
        let same = || Some([NavMesh::load(&args.old).ok()?, NavMesh::load(&args.new).ok()?]);
        (output.to_owned(), pair.meshes.clone().or_else(same))
    };
    let Some([old, new]) = &meshes else { return Ok(()) };
    picture::write(&file, Changes::new(old, new, &pair.diff).to_svg(), &[&args.old, &args.new])
}
