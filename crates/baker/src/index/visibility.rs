//! The visibility graph of the reflex vertices, with only the edges that a taut string can lie along.

use std::ops::{ControlFlow, Range};

use navbake_format::NONE;
use navbake_kernel::Vec2;
use navbake_kernel::lattice::cross;
use navbake_mesh::BakedMesh;
use navbake_search::cone::Cone;
use navbake_search::walk::{Exit, Viewer, Walk};
use rayon::prelude::*;

use crate::progress::{Halt, Progress, Report, Stage};

/// Reflex vertices looked from between two checks of the budget.
const CHUNK: usize = 1024;

/// Edges that may be looked at for each label entry of the budget. A level past that is so open that its labels are
/// unlikely to fit either, and stopping here keeps the time to find that out linear in the budget.
const WORK_PER_ENTRY: f64 = 200.0;

type Vector = [i64; 2];

#[derive(Clone)]
pub(super) struct Edge {
    pub(super) to: u32,
    /// In lattice units.
    pub(super) length: f64,
    /// The edges from `to` that keep the string taut after this one.
    pub(super) onward: Range<u32>,
}

pub(super) struct Graph {
    /// The vertex of each reflex vertex.
    pub(super) vertices: Vec<u32>,
    /// Two runs for each reflex vertex: with its wall on the right, then on the left. Each starts along the wall.
    starts: Vec<u32>,
    pub(super) edges: Vec<Edge>,
}

struct Reflex {
    at: Vector,
    walls: [Vector; 2],
}

impl Reflex {
    fn toward(&self, other: &Self) -> Vector {
        [other.at[0] - self.at[0], other.at[1] - self.at[1]]
    }

    /// For a line through the reflex vertex: 0 if both walls are on its right, 1 if on its left, and none if it cuts
    /// in.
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
    pub(super) fn new(mesh: &BakedMesh, entries: u64, report: Report) -> Result<Option<Self>, Halt> {
        let reflex = (0..).zip(&mesh.vertices).filter(|(_, vertex)| vertex.is_reflex);
        let (vertices, walls): (Vec<u32>, Vec<_>) =
            reflex.filter_map(|(index, _)| Some((index, mesh.walls_at(index)?.map(Vec2::to_vertex)))).unzip();
        let reflex = |(&vertex, walls): (&u32, [[i32; 2]; 2])| Reflex {
            at: mesh.vertices[vertex as usize].at.map(i64::from),
            walls: walls.map(|wall| wall.map(i64::from)),
        };
        let reflexes: Vec<Reflex> = vertices.iter().zip(walls).map(reflex).collect();
        let mut reflex_of = vec![NONE; mesh.vertices.len()];
        (0..).zip(&vertices).for_each(|(reflex, &vertex)| reflex_of[vertex as usize] = reflex);

        let (mut starts, mut targets, mut work) = (vec![0], Vec::new(), 0);
        for first in (0..reflexes.len()).step_by(CHUNK) {
            report(Progress::new(Stage::Visibility, first, reflexes.len()))?;
            let chunk = (first..reflexes.len().min(first + CHUNK)).into_par_iter();
            let found: Vec<_> =
                chunk.map(|from| neighbours(mesh, vertices[from], &reflexes[from], &reflexes, &reflex_of)).collect();
            for (runs, seen) in found {
                work += seen;
                for run in runs {
                    targets.extend(run);
                    starts.push(targets.len() as u32);
                }
            }
            // Some parts of a level are more open than others, so the allowance runs well ahead of the progress.
            let allowance =
                WORK_PER_ENTRY * entries as f64 * (4.0 * (first + CHUNK) as f64 / reflexes.len() as f64).min(1.0);
            if targets.len() as u64 > entries.saturating_mul(4).min(1 << 30) || work as f64 > allowance {
                return Ok(None);
            }
        }

        let run = |index: usize| &targets[starts[index] as usize..starts[index + 1] as usize];
        let edges_of = |index: usize| {
            let (reflexes, starts, side) = (&reflexes, &starts, index % 2);
            run(index).iter().map(move |&to| {
                let (along, target) = (reflexes[index / 2].toward(&reflexes[to as usize]), &reflexes[to as usize]);
                let side = target.side(along).unwrap_or(side);
                let onward = 2 * to as usize + side;
                let taut = run(onward)
                    .partition_point(|&next| inward(side, along, target.toward(&reflexes[next as usize])) >= 0);
                let length = ((along[0] * along[0] + along[1] * along[1]) as f64).sqrt();
                Edge { to, length, onward: starts[onward]..starts[onward] + taut as u32 }
            })
        };
        let edges = (0..2 * reflexes.len()).into_par_iter().flat_map_iter(edges_of).collect();
        Ok(Some(Self { vertices, starts, edges }))
    }

    pub(super) fn edges_of(&self, reflex: u32) -> Range<u32> {
        self.starts[2 * reflex as usize]..self.starts[2 * reflex as usize + 2]
    }
}

/// The reflex vertices joined to one, by side, and how many edges were looked at to find them.
fn neighbours(
    mesh: &BakedMesh,
    vertex: u32,
    from: &Reflex,
    reflexes: &[Reflex],
    reflex_of: &[u32],
) -> ([Vec<u32>; 2], u64) {
    let mut runs = [Vec::new(), Vec::new()];
    let work = look_from(mesh, vertex, |seen| {
        let to = reflex_of[seen as usize];
        if let Some(target) = reflexes.get(to as usize)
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
        // Of reflex vertices in one line only the nearest is joined. The way to the others passes through it.
        run.dedup_by(|later, earlier| cross(later.0, earlier.0) == 0);
        run.iter().map(|entry| entry.1).collect()
    };
    ([0, 1].map(sorted), work as u64)
}

/// Calls `see` with the vertices in sight of a reflex vertex, some of them more than once. It may skip those that lie
/// in line behind another reflex vertex, and those in directions that are not tangent to the reflex vertex. Returns how
/// many edges it looked at.
fn look_from(mesh: &BakedMesh, vertex: u32, see: impl FnMut(u32)) -> usize {
    let Some(walls) = mesh.walls_at(vertex) else { return 0 };
    let first = mesh.edge(mesh.vertices[vertex as usize].edge);
    let mut lookout = Lookout { mesh, apex: first.at.into(), walls, see, work: 0 };
    _ = Walk::default().look(&mut lookout, first.at.into(), first.polygon, ());
    lookout.work
}

struct Lookout<'a, F> {
    mesh: &'a BakedMesh,
    apex: Vec2,
    walls: [Vec2; 2],
    see: F,
    work: usize,
}

impl<F: FnMut(u32)> Viewer for Lookout<'_, F> {
    type Carried = ();

    fn enter(&mut self, polygon: u32, cone: Cone, (): ()) -> ControlFlow<(), ([bool; 2], Range<u32>)> {
        let ring = self.mesh.ring(polygon);
        self.work += ring.len();
        let seen = ring.iter().filter(|edge| cone.hides(Vec2::from(edge.at) - self.apex) == [false; 2]);
        seen.for_each(|edge| (self.see)(edge.vertex));
        ControlFlow::Continue(([false; 2], self.mesh.portals_of(polygon)))
    }

    fn exit(&self, portal: u32) -> Exit {
        self.mesh.portal(portal).into()
    }

    fn follow(&mut self, _: u32, cone: Cone, (): ()) -> Option<()> {
        // Between the two walls' extensions, no line is tangent to the reflex vertex.
        let [leaving, arriving] = self.walls;
        let is_slack = |ray: Vec2| arriving.cross(ray) < 0.0 && ray.cross(leaving) < 0.0;
        (!(is_slack(cone.right) && is_slack(cone.left))).then_some(())
    }
}
