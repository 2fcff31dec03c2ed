//! Bakes random levels of every kind, and holds each to soundness.
//!
//! `cargo run --release -p navbake-tests --example soak -- [COUNT [FIRST_SEED [KIND...]]]`
//!
//! A failure prints its seed, and the command that bakes its level, which is written to `target/soak`. Once the fault
//! is mended, move the level and its `.case.json` to `tests/fixtures/soak`, and name them in
//! `tests/properties/soak.rs`.

use std::collections::BTreeMap;
use std::error::Error;
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

use navbake_tests::soak::{Case, Kind};
use rayon::prelude::*;

/// Levels between two lines of progress.
const BATCH: u64 = 5000;

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let number = |place: usize, usual: u64| std::env::args().nth(place).map_or(Ok(usual), |text| text.parse());
    let (count, first) = (number(1, 100_000)?, number(2, 0)?);
    let kinds = Vec::from_iter(std::env::args().skip(3));
    let is_wanted = |case: &Case| kinds.is_empty() || kinds.contains(&format!("{:?}", case.kind));
    let (start, mut outcomes) = (Instant::now(), BTreeMap::<Kind, Vec<Option<usize>>>::new());
    for done in (0..count).step_by(BATCH as usize) {
        let seeds = first + done..first + count.min(done + BATCH);
        for (kind, polygons) in
            seeds.clone().into_par_iter().map(Case::new).filter(is_wanted).map(run).collect::<Vec<_>>()
        {
            outcomes.entry(kind).or_default().push(polygons);
        }
        eprintln!("seeds {first}..{} in {:.0} s", seeds.end, start.elapsed().as_secs_f64());
    }
    if outcomes.is_empty() {
        return Err("no level was baked: give more seeds, or kinds such as Tower and Stairs".into());
    }
    println!("{:<10} {:>8} {:>10} {:>10} {:>7}", "kind", "levels", "no ground", "polygons", "failed");
    for (kind, own) in &outcomes {
        let [empty, failed] = [Some(0), None].map(|outcome| own.iter().filter(|&&other| other == outcome).count());
        let (kind, polygons) = (format!("{kind:?}"), own.iter().flatten().sum::<usize>());
        println!("{kind:<10} {:>8} {empty:>10} {polygons:>10} {failed:>7}", own.len());
    }
    Ok(if outcomes.values().flatten().all(Option::is_some) { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// The kind of level, and how many polygons it has if it is sound.
fn run(case: Case) -> (Kind, Option<usize>) {
    let outcome = case.run().inspect_err(|fault| {
        let command = case.save(Path::new("target/soak")).unwrap_or_else(|error| format!("not saved: {error}"));
        println!("seed {} ({:?}): {fault}\n  {command}", case.seed, case.kind);
    });
    (case.kind, outcome.ok())
}
