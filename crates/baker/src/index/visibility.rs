//! The visibility graph of the corners, with only the edges that a taut string can lie along.

use std::ops::Range;

use navbake_format::{Baked, NONE};
use navbake_kernel::lattice::cross;
use navbake_runtime::baking::Draft;
use rayon::prelude::*;

use crate::progress::{Halt, Progress, Report, Stage};

/// Corners looked from between two checks of the budget.
const CHUNK: usize = 1024;

/// Edges that may be looked at for each label entry of the budget. A level past that is so open that its labels are
/// unlikely to fit either, and stopping here keeps the time to find that out linear in the budget.
const WORK_PER_ENTRY: f64 = 200.0;

type Vector = [i64; 2];

#[derive(Clone)]
pub(super) struct Edge {
    pub(super) to: u32,
    /// In steps.
    pub(super) length: f64,
    /// The edges from `to` that keep the string taut after this one.
    pub(super) onward: Range<u32>,
}

pub(super) struct Graph {
    /// The vertex of each corner.
    pub(super) vertices: Vec<u32>,
    /// Two runs for each corner: with its wall on the right, then on the left. Each starts along the wall.
    starts: Vec<u32>,
    pub(super) edges: Vec<Edge>,
}

struct Corner {
    at: Vector,
    walls: [Vector; 2],
}

impl Corner {
    fn toward(&self, other: &Self) -> Vector {
        [other.at[0] - self.at[0], other.at[1] - self.at[1]]
    }

    /// For a line through the corner: 0 if both walls are on its right, 1 if on its left, and none if it cuts in.
    fn side(&self, direction: Vector) -> Option<usize> {
        let [first, second] = self.walls.map(|wall| cross(direction, wall).signum());
        (first + second != 0).then_some(usize::from(first + second > 0))
    }
}

/// Positive if `to` turns from `from` toward a wall on the given side.
fn inward(side: usize, from: Vector, to: Vector) -> i64 {
    if side == 1 { cross(from, to) } else { cross(to, from) }
}

impl Graph {
    /// `None` if it is too dense for labels of at most `entries`.
    pub(super) fn new(baked: &Baked, draft: &Draft, entries: u64, report: Report) -> Result<Option<Self>, Halt> {
        let (vertices, walls): (Vec<u32>, Vec<_>) = draft.corners().into_iter().unzip();
        let corner = |(&vertex, walls): (&u32, [[i32; 2]; 2])| Corner {
            at: baked.vertices[vertex as usize].map(i64::from),
            walls: walls.map(|wall| wall.map(i64::from)),
        };
        let corners: Vec<Corner> = vertices.iter().zip(walls).map(corner).collect();
        let mut corner_of = vec![NONE; baked.vertices.len()];
        (0..).zip(&vertices).for_each(|(corner, &vertex)| corner_of[vertex as usize] = corner);

        let (mut starts, mut targets, mut work) = (vec![0], Vec::new(), 0);
        for first in (0..corners.len()).step_by(CHUNK) {
            report(Progress::new(Stage::Visibility, first, corners.len()))?;
            let chunk = (first..corners.len().min(first + CHUNK)).into_par_iter();
            let found: Vec<_> =
                chunk.map(|from| neighbours(draft, vertices[from], &corners[from], &corners, &corner_of)).collect();
            for (runs, seen) in found {
                work += seen;
                for run in runs {
                    targets.extend(run);
                    starts.push(targets.len() as u32);
                }
            }
            // Some parts of a level are more open than others, so the allowance runs well ahead of the progress.
            let allowance =
                WORK_PER_ENTRY * entries as f64 * (4.0 * (first + CHUNK) as f64 / corners.len() as f64).min(1.0);
            if targets.len() as u64 > entries.saturating_mul(4).min(1 << 30) || work as f64 > allowance {
                return Ok(None);
            }
        }

        let run = |index: usize| &targets[starts[index] as usize..starts[index + 1] as usize];
        let edges_of = |index: usize| {
            let (corners, starts, side) = (&corners, &starts, index % 2);
            run(index).iter().map(move |&to| {
                let (along, target) = (corners[index / 2].toward(&corners[to as usize]), &corners[to as usize]);
                let side = target.side(along).unwrap_or(side);
                let onward = 2 * to as usize + side;
                let taut = run(onward)
                    .partition_point(|&next| inward(side, along, target.toward(&corners[next as usize])) >= 0);
                let length = ((along[0] * along[0] + along[1] * along[1]) as f64).sqrt();
                Edge { to, length, onward: starts[onward]..starts[onward] + taut as u32 }
            })
        };
        let edges = (0..2 * corners.len()).into_par_iter().flat_map_iter(edges_of).collect();
        Ok(Some(Self { vertices, starts, edges }))
    }

    pub(super) fn edges_of(&self, corner: u32) -> Range<u32> {
        self.starts[2 * corner as usize]..self.starts[2 * corner as usize + 2]
    }
}

/// The corners joined to one, by side, and how many edges were looked at to find them.
fn neighbours(
    draft: &Draft,
    vertex: u32,
    from: &Corner,
    corners: &[Corner],
    corner_of: &[u32],
) -> ([Vec<u32>; 2], u64) {
    let mut runs = [Vec::new(), Vec::new()];
    let work = draft.look_from(vertex, |seen| {
        let to = corner_of[seen as usize];
        if let Some(target) = corners.get(to as usize)
            && let along = from.toward(target)
            && let Some(side) = from.side(along).filter(|_| target.side(along).is_some())
        {
            runs[side].push((along, to));
        }
    });
    let sorted = |side: usize| {
        let run: &mut Vec<(Vector, u32)> = &mut runs[side];
        let reach = |along: Vector| along[0].abs() + along[1].abs();
        run.sort_unstable_by(|a, b| inward(side, a.0, b.0).cmp(&0).then((reach(a.0), a.1).cmp(&(reach(b.0), b.1))));
        // Of corners in one line only the nearest is joined. The way to the others passes through it.
        run.dedup_by(|later, earlier| cross(later.0, earlier.0) == 0);
        run.iter().map(|entry| entry.1).collect()
    };
    ([0, 1].map(sorted), work as u64)
}
