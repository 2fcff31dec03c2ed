//! `navbake diff`.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use navbake_check::Report;
use navbake_check::diff::{self, Pair, Tolerance};
use navbake_inspect::Changes;
use navbake_runtime::NavMesh;
use navbake_viewer::Pictured;

use crate::answer::Answer;
use crate::report_flags::ReportFlags;
use crate::{output, picture, values};

/// Tell what changed between two baked files, or two output folders
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  navbake diff old/keep.nav keep.nav -o changes.png
  navbake diff main/baked baked -o pictures --format markdown

Every agent of a file is compared, by its name.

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
    /// Do not fail when a marker, or an agent of a file, was deleted or renamed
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
        if args.new.is_dir() { draw_each(args, &pairs, output) } else { draw_one(args, &pairs, output) }?;
    }
    let mut report = Report::new("diff", pairs.iter().map(Pair::entry).collect());
    if args.strict {
        report.deny_warnings();
    }
    args.report.conclude(&report, Pictured::Changes(&pairs), &[args.old.clone(), args.new.clone()].into())
}

/// A picture for each mesh that changed. That of `keep.nav` for the agent `tank` is `keep.tank.png`.
fn draw_each(args: &Args, pairs: &[Pair], folder: &Path) -> Result<()> {
    // A name comes from a file, and must not lead out of the folder.
    let plain = |c: char| {
        if c.is_alphanumeric() || "-_ ".contains(c) { c.to_string() } else { format!("%{:02X}", u32::from(c)) }
    };
    for pair in pairs {
        let Some(meshes) = &pair.meshes else { continue };
        let agent = pair.agent.as_ref().map(|name| String::from_iter(name.chars().map(plain)) + ".");
        draw(args, pair, meshes, &folder.join(&pair.name).with_extension(agent.unwrap_or_default() + "png"))?;
    }
    Ok(())
}

/// The one picture that was asked for, even if nothing changed. Of several agents, it is of the one that fared worst.
fn draw_one(args: &Args, pairs: &[Pair], file: &Path) -> Result<()> {
    let gravest = |pair: &&Pair| Reverse((pair.meshes.is_some(), pair.diff.findings.first().map(|own| own.severity)));
    let Some(pair) = pairs.iter().min_by_key(gravest) else { return Ok(()) };
    let same = || Some([NavMesh::load(&args.old).ok()?, NavMesh::load(&args.new).ok()?]);
    let Some(meshes) = pair.meshes.clone().or_else(|| pair.diff.findings.is_empty().then(same)?) else { return Ok(()) };
    pair.agent.iter().for_each(|agent| output::note(format!("the picture is for the agent {agent:?}")));
    draw(args, pair, &meshes, file)
}

fn draw(args: &Args, pair: &Pair, [old, new]: &[NavMesh; 2], file: &Path) -> Result<()> {
    picture::write(file, Changes::new(old, new, &pair.diff).to_svg(), &[&args.old, &args.new])
}
