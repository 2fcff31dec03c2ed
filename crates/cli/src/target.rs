//! What `bake` and `check` work on: a level with its flags, or a project.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use indicatif::{ProgressBar, ProgressStyle};
use navbake_project::{FILE_NAME, Project, Shard};

use crate::level_flags::LevelFlags;
use crate::output;

/// The endings of the files that are read as levels.
pub const LEVEL_ENDINGS: [&str; 11] =
    ["json", "map", "tmx", "tmj", "ldtk", "svg", "geojson", "png", "obj", "gltf", "glb"];

#[derive(clap::Args)]
pub struct Target {
    /// A level (.json, .map, .tmx, .tmj, .ldtk, .svg, .geojson, .png, .obj, .gltf or .glb), or a project's folder or
    /// navbake.toml [default: the project in this folder or above]
    #[arg(value_name = "LEVEL|PROJECT")]
    path: Option<PathBuf>,
    /// What a shell makes of a pattern. It is taken only to say what to do instead.
    #[arg(hide = true)]
    others: Vec<PathBuf>,
    /// Do only the I-th of N equal shares of the levels, for a CI matrix
    #[arg(long, value_name = "I/N")]
    pub shard: Option<Shard>,
    /// Threads to use; 0 uses all cores
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = clap::value_parser!(u16).range(0..=1024))]
    threads: u16,
    #[command(flatten)]
    pub flags: LevelFlags,
}

impl Target {
    pub fn new(path: Option<PathBuf>, flags: LevelFlags) -> Self {
        Self { path, others: Vec::new(), shard: None, threads: 0, flags }
    }

    /// Refuses what is plainly no level or project, and starts the threads.
    pub fn start(&self) -> Result<()> {
        if let Some(other) = self.others.first() {
            bail!("{} is a second level; give one, or make a project of them with `navbake init`", other.display());
        }
        if let Some(level) = self.level() {
            refuse_other_than_level(level)?;
            let beside = level.ancestors().skip(1).map(|folder| folder.join(FILE_NAME)).find(|file| file.is_file());
            if let Some(project) = beside.or_else(Project::find).filter(|_| !self.flags.is_given()) {
                let project = navbake_check::words::path(&project);
                output::note(format!(
                    "one level is taken alone, at radius 0; give {project} to use its agents and rules"
                ));
            }
        }
        let threads = rayon::ThreadPoolBuilder::new().num_threads(self.threads.into());
        threads.build_global().context("cannot start the threads; ask for fewer with --threads")
    }

    /// The level's file, unless a project is meant.
    pub fn level(&self) -> Option<&Path> {
        self.path.as_deref().filter(|path| !Project::is_at(path))
    }

    pub fn open(&self, output: Option<&Path>) -> Result<Project> {
        let project = if let Some(level) = self.level() {
            Project::of_level(level, output, &self.flags.read_options(), &self.flags.sizes())
        } else {
            let path = self.path.clone().or_else(Project::find).with_context(|| {
                format!("there is no {FILE_NAME} in this folder or above; give a level, or run `navbake init`")
            })?;
            ensure!(
                !self.flags.is_given(),
                "a project takes its agents and import settings from {FILE_NAME}; set them there, or give one level"
            );
            Project::open(&path, output)?
        };
        Ok(project.sharded(self.shard.unwrap_or_default()))
    }
}

/// For the mistakes of which a reader could say only that the ending is unknown.
pub fn refuse_other_than_level(path: &Path) -> Result<()> {
    let (name, ending) = (path.display(), output::ending(path));
    ensure!(!Project::is_at(path), "{name} is a folder or a project; give one level");
    ensure!(ending != "nav", "{name} is baked already; give the level that it was baked from");
    ensure!(path.exists() || !ending.is_empty(), "there is no file or folder {name}; check its path");
    Ok(())
}

/// Runs `work` with a bar, which shows only on a terminal. `work` is given a function to call after each job.
pub fn with_bar<T>(project: &Project, work: impl FnOnce(&(dyn Fn() + Sync)) -> T) -> Result<T> {
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {elapsed}")?;
    let bar = ProgressBar::new(project.jobs().len() as u64).with_style(style);
    let result = work(&|| bar.inc(1));
    bar.finish_and_clear();
    Ok(result)
}
