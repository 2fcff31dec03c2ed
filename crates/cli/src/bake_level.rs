//! Bakes one level file, with its progress, warnings and summary.

use std::collections::HashSet;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use indicatif::{ProgressBar, ProgressStyle};
use navbake_baker::{Bake, Settings};
use navbake_level::Level;

use crate::answer::Answer;
use crate::level_flags::LevelFlags;
use crate::output;

/// Warnings printed for one level. A broken export can have thousands alike.
const WARNINGS_SHOWN: usize = 50;

/// With no `output`, the baked file goes beside the level. Several levels go into a folder, a file for each.
pub fn run(file: &Path, output: Option<&Path>, flags: &LevelFlags) -> Result<Answer> {
    let mut started = Instant::now();
    let read = flags.read_options();
    let levels = navbake_level::read_levels(file, &read)?;
    if let Some(output) = output.filter(|output| levels.len() > 1 && output.is_file()) {
        let (file, output, count) = (file.display(), output.display(), levels.len());
        bail!("{file} holds {count} levels, and {output} is no folder; give a folder to -o, or pick one with --level");
    }
    // Notes that the levels share are said once.
    let mut noted = HashSet::new();
    // All are baked before any is written, so that a failure leaves the earlier files as they were.
    let mut bakes = Vec::new();
    for level in &levels {
        level.notes.iter().filter(|&note| noted.insert(note)).for_each(output::note);
        // What the reader found doubtful may be why the bake failed.
        let tell_doubts = |_: &_| level.warnings.iter().take(WARNINGS_SHOWN).for_each(output::warn);
        let bake = bake_with_bar(level, &flags.settings()).inspect_err(tell_doubts)?;
        bake.warnings().iter().take(WARNINGS_SHOWN).for_each(output::warn);
        if let Some(more @ 1..) = bake.warnings().len().checked_sub(WARNINGS_SHOWN) {
            output::warn(format!("{more} more are not shown"));
        }
        let info = navbake_check::load(level, &bake)?.info();
        let name = if read.whole_world { &read.level } else { &level.name };
        let file = navbake_project::baked_file(file, name.as_deref(), levels.len() > 1, output);
        let index = if info.chunks > 0 { output::count(info.chunks, "chunk") } else { format!("index {}", info.index) };
        let summary = format!(
            "{}: {}, {}, {}, {index}, in {}",
            navbake_check::words::path(&file),
            output::count(info.polygons, "polygon"),
            output::count(info.islands, "island"),
            output::size(info.file_bytes),
            output::duration(std::mem::replace(&mut started, Instant::now()).elapsed()),
        );
        bakes.push((file, bake, summary));
    }
    for ((file, bake, _), level) in bakes.iter().zip(&levels) {
        output::write_file(file, bake.bytes(), &level.files)?;
    }
    bakes.iter().try_for_each(|(.., summary)| writeln!(io::stdout(), "{summary}"))?;
    Ok(Answer::Yes)
}

/// The bar shows only on a terminal.
fn bake_with_bar(level: &Level, settings: &Settings) -> Result<Bake> {
    let bar = ProgressBar::new(1000).with_style(ProgressStyle::with_template("{spinner} {msg:10} {bar:30} {elapsed}")?);
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(100));
    }
    let bake = navbake_baker::bake_with_progress(level, settings, |progress| {
        bar.set_message(progress.stage.to_string());
        bar.set_position((progress.fraction * 1000.0) as u64);
        ControlFlow::Continue(())
    });
    bar.finish_and_clear();
    bake?.context("the bake was cancelled")
}
