//! Baking beside Recast, loading, and how both grow with the level.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use navbake_baker::IndexBudget;
use navbake_level::{Figure, Level, Point};
use navbake_runtime::NavMesh;

use crate::recast::Soup;
use crate::subject::{self, Subject};
use crate::timing::{ROUNDS, best_of, figure, row, seconds, table};

/// Recast's cell size, in the level's units.
const CELL: f32 = 0.2;

pub fn run(subjects: &[Subject]) -> Result<()> {
    table(
        "Baking and loading",
        "Level | Radius | Polygons | Recast, s | Mesh, s (MB) | With index, s (MB) | File, MB (bytes a polygon) | Index in memory, MB | Load, ms: mesh, with index",
    );
    for subject in subjects {
        let level = subject.level()?;
        let soup = Soup::new(&subject::mesh(&level, 0.0, IndexBudget::Off)?);
        for radius in [0.0, 0.4] {
            let (recast, baked) = seconds(|| soup.bake(CELL, radius as f32));
            let [bare, full] = [IndexBudget::Off, IndexBudget::Auto].map(|index| subject::bake(&level, radius, index));
            let ((bare_load, _), (full_load, mesh)) = (load(&bare?)?, load(&full?)?);
            let info = mesh.info();
            row(&[
                subject.name(),
                radius.to_string(),
                info.polygons.to_string(),
                baked.map_or("failed".to_owned(), |()| figure(recast)),
                apart(subject, radius, false, 1)?,
                apart(subject, radius, true, 1)?,
                format!("{} ({})", figure(info.file_bytes as f64 / 1e6), info.file_bytes / info.polygons as u64),
                format!("{}, {}", figure(info.index_bytes as f64 / 1e6), info.index),
                format!("{}, {}", figure(bare_load * 1e3), figure(full_load * 1e3)),
            ]);
        }
    }
    if let Some(largest) = subjects.last() {
        table(&format!("Copies of {} side by side, at radius 0.4", largest.name()), "Copies | Mesh, s (MB)");
        for copies in [1, 3, 10] {
            row(&[copies.to_string(), apart(largest, 0.4, false, copies)?]);
        }
    }
    Ok(())
}

fn load(bytes: &[u8]) -> Result<(f64, NavMesh)> {
    let (time, mesh) = best_of(|| NavMesh::from_bytes(bytes));
    Ok((time, mesh?))
}

/// Bakes in a process of its own, so that its peak memory can be told. Returns a table's cell.
fn apart(subject: &Subject, radius: f64, indexed: bool, copies: u32) -> Result<String> {
    let mut best = [f64::INFINITY; 2];
    for _ in 0..ROUNDS {
        let mut command = Command::new(std::env::current_exe()?);
        command.arg(&subject.0).args([format!("--radius={radius}"), format!("--bake-copies={copies}")]);
        let output = command.args(indexed.then_some("--indexed")).output()?;
        let text = String::from_utf8(output.stdout)?;
        let (time, peak) = text.trim().split_once(' ').context("the bake failed")?;
        best = [best[0].min(time.parse()?), best[1].min(peak.parse()?)];
    }
    Ok(format!("{} ({})", figure(best[0]), figure(best[1])))
}

/// The other side of [`apart`]: prints the seconds from the level's file to the mesh's bytes, and the peak in MB.
pub fn alone(level: &Path, radius: f64, indexed: bool, copies: u32) -> Result<()> {
    let index = if indexed { IndexBudget::Auto } else { IndexBudget::Off };
    let (time, bytes) = seconds(|| subject::bake(&side_by_side(&Subject(level.to_owned()), copies)?, radius, index));
    bytes?;
    println!("{time} {}", memory("VmHWM:")?);
    Ok(())
}

/// A line of Linux's account of this process, in MB.
pub fn memory(key: &str) -> Result<f64> {
    let status = std::fs::read_to_string("/proc/self/status")?;
    let kibibytes =
        status.lines().find_map(|line| line.strip_prefix(key)?.split_whitespace().next()?.parse::<f64>().ok());
    Ok(kibibytes.context("the system does not tell a process's memory")? * 1024.0 / 1e6)
}

/// Reads a level `copies` times, and lays the copies out four to a row.
pub fn side_by_side(subject: &Subject, copies: u32) -> Result<Level> {
    let mut whole = subject.level()?;
    let farthest = whole
        .walkable
        .iter()
        .flat_map(|shape| shape.figure.points())
        .fold(0.0, |most: f64, p| most.max(p.x.abs()).max(p.y.abs()));
    let pitch = (2.0 * farthest).ceil() + 4.0;
    for copy in 1..copies {
        let mut level = subject.level()?;
        let shift = |p: &mut Point| (p.x, p.y) = (p.x + pitch * f64::from(copy % 4), p.y + pitch * f64::from(copy / 4));
        for shape in level.walkable.iter_mut().chain(&mut level.obstacles) {
            match &mut shape.figure {
                Figure::Polygon { outline, holes, .. } => {
                    outline.iter_mut().chain(holes.iter_mut().flatten()).for_each(shift)
                }
                Figure::Compound { rings, .. } => rings.iter_mut().flatten().for_each(shift),
                Figure::Line { points, .. } => points.iter_mut().for_each(shift),
                Figure::Circle { centre, .. } => shift(centre),
                _ => anyhow::bail!("the level has a figure that cannot be copied"),
            }
        }
        whole.walkable.extend(level.walkable);
        whole.obstacles.extend(level.obstacles);
    }
    Ok(whole)
}
