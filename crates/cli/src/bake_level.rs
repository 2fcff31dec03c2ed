//! Bakes one level file, with its progress, warnings and summary.

use std::collections::HashSet;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use indicatif::{ProgressBar, ProgressStyle};
use navbake_baker::{Bake, Settings};
use navbake_check::words;
use navbake_level::Level;
use navbake_runtime::NavMesh;

use crate::answer::Answer;
use crate::level_flags::LevelFlags;
use crate::output;

/// Warnings printed for one level. A broken export can have thousands alike.
const WARNINGS_SHOWN: usize = 50;

/// With no `output`, the baked file goes beside the level. Several levels go into a folder, a file for each.
pub fn run(file: &Path, output: Option<&Path>, flags: &LevelFlags) -> Result<Answer> {
    let mut started = Instant::now();
    let read = flags.read_options();
    let (mut levels, sizes) = (navbake_level::read_levels(file, &read)?, flags.sizes());
    let agents = Vec::from_iter(sizes.iter().map(|size| size.name.clone()));
    levels.iter_mut().for_each(|level| navbake_project::doubt_agents(level, &agents, false));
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
        let bake = bake_with_bar(level, &sizes).inspect_err(tell_doubts)?;
        bake.warnings().iter().take(WARNINGS_SHOWN).for_each(output::warn);
        if let Some(more @ 1..) = bake.warnings().len().checked_sub(WARNINGS_SHOWN) {
            output::warn(format!("{more} more are not shown"));
        }
        let mesh = navbake_check::load(level, &bake)?;
        let name = if read.whole_world { &read.level } else { &level.name };
        let file = navbake_project::baked_file(file, name.as_deref(), levels.len() > 1, output);
        let summary = format!(
            "{}: {}, in {}",
            words::path(&file),
            contents(&mesh),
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

/// What a file holds. With one size, its length comes before its index.
fn contents(mesh: &NavMesh) -> String {
    let (size, is_several) = (output::size(mesh.info().file_bytes), mesh.sizes().len() > 1);
    let each = words::each_size(mesh, |mesh| {
        let info = mesh.info();
        let index = if info.chunks > 0 { output::count(info.chunks, "chunk") } else { format!("index {}", info.index) };
        let counts = [output::count(info.polygons, "polygon"), output::count(info.islands, "island")].join(", ");
        if is_several { format!("{counts}, {index}") } else { format!("{counts}, {size}, {index}") }
    });
    if is_several { format!("{each}, {size}") } else { each }
}

/// The bar shows only on a terminal.
fn bake_with_bar(level: &Level, sizes: &[Settings]) -> Result<Bake> {
    let bar = ProgressBar::new(1000).with_style(ProgressStyle::with_template("{spinner} {msg:10} {bar:30} {elapsed}")?);
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(100));
    }
    let bake = navbake_baker::bake_sizes(level, sizes, |progress| {
        bar.set_message(progress.stage.to_string());
        bar.set_position((progress.fraction * 1000.0) as u64);
        ControlFlow::Continue(())
    });
    bar.finish_and_clear();
    bake?.context("the bake was cancelled")
}
