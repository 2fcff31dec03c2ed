//! `navbake bake`.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Result, bail};
use navbake_check::{Finding, Report, Severity};
use navbake_project::{Build, Mode, Project, Watcher};
use navbake_viewer::Pictured;

use crate::answer::Answer;
use crate::report_flags::ReportFlags;
use crate::target::{self, Target};
use crate::{bake_level, output};

/// Bake a level into a .nav file, or all that has changed in a project
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  navbake bake keep.json -o keep.nav --radius 0.4
  navbake bake crypt.map -o cart.nav --footprint \"-0.4,-0.2 0.4,-0.2 0.4,0.2 -0.4,0.2\"
  navbake bake keep.json -o army.nav --agent soldier=0.4 --agent tank=1.5
  navbake bake harbour.tmx --radius 10 --obstacles Walls --index off
  navbake bake mill.gltf --radius 0.4 --height 1.8 --step 0.3 --max-drop 2
  navbake bake
  navbake bake --check --format github
  navbake bake --watch

The flags from --radius to --index are for one level. A project has a key for each in navbake.toml.")]
pub struct Args {
    /// The file to write, or a folder, as several levels need [default: beside the level, or the project's output]
    #[arg(short, long, value_name = "OUT.nav")]
    output: Option<PathBuf>,
    /// Keep running, and bake again whenever a file is saved
    #[arg(long, conflicts_with_all = ["check", "depfile"])]
    watch: bool,
    /// Write nothing, and exit with 1 if a baked file is missing, out of date or left over
    #[arg(long, conflicts_with = "depfile")]
    check: bool,
    /// List the files that were read, for Make or Ninja
    #[arg(long, value_name = "FILE.d")]
    depfile: Option<PathBuf>,
    #[command(flatten)]
    target: Target,
    #[command(flatten, next_help_heading = "Reports")]
    report: ReportFlags,
}

pub fn run(args: &Args) -> Result<Answer> {
    args.target.start()?;
    let is_level = |file: &&PathBuf| target::LEVEL_ENDINGS.contains(&output::ending(file).as_str()) && !file.is_dir();
    if let Some(file) = args.output.as_ref().filter(is_level) {
        let file = file.display();
        bail!("{file} has a level's ending; bake to a .nav file, from which `export` and `render` write other formats");
    }
    let is_plain =
        !(args.watch || args.check || args.report.is_given()) && args.depfile.is_none() && args.target.shard.is_none();
    if let Some(level) = args.target.level().filter(|_| is_plain) {
        return bake_level::run(level, args.output.as_deref(), &args.target.flags);
    }
    let project = args.target.open(args.output.as_deref())?;
    if args.watch {
        return watch(args, &project);
    }
    let build = bake(&project, if args.check { Mode::Verify } else { Mode::Write })?;
    let answer = args.report.conclude(&build.report, Pictured::Levels(&project), &build.inputs)?;
    if let Some(depfile) = &args.depfile {
        project.write_depfile(depfile, &build)?;
    }
    Ok(answer)
}

fn bake(project: &Project, mode: Mode) -> Result<Build> {
    target::with_bar(project, |done| project.bake(mode, done))
}

/// Ends only if the report cannot be written. A broken save is told of, and the next one is waited for.
fn watch(args: &Args, project: &Project) -> Result<Answer> {
    let mut watched: BTreeSet<PathBuf> = project.sources();
    let mut watcher = Watcher::new(watched.clone());
    let (mut told, mut refusal) = (None, String::new());
    _ = writeln!(io::stderr(), "watching for changes; press Ctrl-C to stop");
    loop {
        match args.target.open(args.output.as_deref()) {
            Ok(project) => {
                let Build { report, inputs, .. } = bake(&project, Mode::Write)?;
                let has_baked =
                    report.entries.iter().any(|entry| entry.is_mesh && !entry.is_unchanged && entry.passed());
                if told.replace(errors(&report)) != told || has_baked {
                    args.report.write(&report, Pictured::Levels(&project), &inputs)?;
                }
                (watched, refusal) = (inputs, String::new());
            }
            Err(error) => {
                told = None;
                if std::mem::replace(&mut refusal, format!("{error:#}")) != refusal {
                    _ = writeln!(io::stderr(), "error: {}", output::inert_lines(&refusal));
                }
            }
        }
        watcher.wait(watched.clone());
    }
}

fn errors(report: &Report) -> Vec<Finding> {
    let findings = report.entries.iter().flat_map(|entry| &entry.findings);
    findings.filter(|finding| finding.severity == Severity::Error).cloned().collect()
}
