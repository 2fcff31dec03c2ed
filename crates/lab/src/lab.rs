//! One level, baked, with the queries that every method is asked.

use std::time::Duration;

use anyhow::Result;
use navbake_baker::{IndexBudget, Settings};
use navbake_level::{Diagnostic, Level};
use navbake_runtime::{Mode, NavMesh, Options, Position, Query, QueryError, Rng};

use crate::budget::timed;
use crate::graph::default_cell;
use crate::ground::Ground;
use crate::{Method, Pairings, Partition};

/// The numbers that methods take. Lengths are in the level's units, and are chosen to suit it if left out.
#[derive(Clone, Debug)]
pub struct Tuning {
    /// The side of a square cell. Other cells have the same area.
    pub cell: Option<f64>,
    /// Between waypoints in the open.
    pub spacing: Option<f64>,
    /// The cost of turning a right angle.
    pub turn_penalty: Option<f64>,
    /// What weighted A* multiplies its heuristic by.
    pub weight: f64,
    /// The nodes that a beam search keeps at each depth.
    pub beam: u32,
    /// For one method's build and all its queries.
    pub budget: Duration,
}

/// A query that has an answer.
#[derive(Clone, Copy, Debug)]
pub struct Trip {
    pub(crate) ends: [Position; 2],
    /// The length of the shortest walk, in the level's units.
    pub(crate) shortest: f64,
}

impl Trip {
    /// The trip of median length.
    pub fn typical(trips: &[Self]) -> Option<Self> {
        let mut trips = trips.to_vec();
        trips.sort_by(|a, b| a.shortest.total_cmp(&b.shortest));
        trips.get(trips.len() / 2).copied()
    }
}

/// A level on which to measure methods.
pub struct Lab {
    /// From the mesh with no index.
    pub(crate) ground: Ground,
    pub(crate) plain_time: Duration,
    pub(crate) indexed: NavMesh,
    pub(crate) indexed_time: Duration,
    pub(crate) tuning: Tuning,
    is_stacked: bool,
    cell: f64,
    warnings: Vec<Diagnostic>,
}

impl Lab {
    /// Bakes the level without its areas, doors and links, so that every method has the same task: the shortest walk.
    ///
    /// # Errors
    /// The level does not bake.
    pub fn new(mut level: Level, settings: &Settings, tuning: Tuning) -> Result<Self> {
        (level.areas, level.doors, level.links) = Default::default();
        // The other methods are built on one thread too.
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
        let bake = |index| -> Result<_> {
            let mut settings = settings.clone();
            (settings.index, settings.max_drop, settings.max_jump, settings.max_climb) = (index, 0.0, 0.0, 0.0);
            let (bake, time) = pool.install(|| timed(|| navbake_baker::bake(&level, &settings)));
            let bake = bake?;
            Ok((NavMesh::from_bytes(bake.bytes())?, time, bake.warnings().to_vec()))
        };
        let (indexed, indexed_time, warnings) = bake(settings.index)?;
        let (plain, plain_time, _) = bake(IndexBudget::Off)?;
        let ground = Ground::new(&plain);
        let is_stacked = ground.info.low.z < ground.info.high.z && ground.is_stacked();
        let cell = tuning.cell.unwrap_or_else(|| default_cell(&level, &ground.info));
        Ok(Self { ground, plain_time, indexed, indexed_time, tuning, is_stacked, cell, warnings })
    }

    /// The baked level.
    pub fn mesh(&self) -> &NavMesh {
        &self.indexed
    }

    /// What the bake found doubtful.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    pub(crate) fn cell(&self) -> f64 {
        self.cell
    }

    pub(crate) fn spacing(&self) -> f64 {
        self.tuning.spacing.unwrap_or(8.0 * self.cell)
    }

    pub(crate) fn turn_penalty(&self) -> f64 {
        self.tuning.turn_penalty.unwrap_or(self.cell)
    }

    /// The pairings that can work on this level, and a sentence for each reason why others cannot.
    pub fn methods(&self, pairings: &Pairings) -> (Vec<Method>, Vec<String>) {
        let (mut methods, mut faults) = (Vec::new(), Vec::<(&str, Method, usize)>::new());
        for method in pairings.methods(self.is_stacked) {
            let Some(fault) = method.fault(self.is_stacked) else {
                methods.push(method);
                continue;
            };
            match faults.iter_mut().find(|known| known.0 == fault) {
                Some((.., others)) => *others += 1,
                None => faults.push((fault, method, 0)),
            }
        }
        let sentence = |(fault, first, others)| match others {
            0 => format!("\"{first}\" is left out: {fault}"),
            _ => format!("\"{first}\" and {others} more are left out: {fault}"),
        };
        (methods, faults.into_iter().map(sentence).collect())
    }

    /// The trip between each two positions, or why there is none.
    pub fn trips(&self, ends: &[[Position; 2]]) -> Vec<Result<Trip, QueryError>> {
        let (mut query, walk) = (Query::new(&self.indexed), Options::new().mode(Mode::Shortest));
        ends.iter()
            .map(|&ends| Ok(Trip { ends, shortest: query.find_path(ends[0], ends[1], walk)?.length() }))
            .collect()
    }

    /// How well the ground is cut into convex polygons.
    pub fn partition(&self) -> Partition {
        Partition::of(&self.ground, self.is_stacked)
    }
}

/// Seeded pairs of points, uniform by area, with a way between them.
pub fn random_ends(mesh: &NavMesh, count: usize, seed: u64) -> Vec<[Position; 2]> {
    let (mut query, mut rng) = (Query::new(mesh), Rng::new(seed));
    let pair = |_| {
        let start = query.random_point(&mut rng, Options::new()).ok()?;
        Some([start.position(), query.random_reachable_point(start, &mut rng, Options::new()).ok()?.position()])
    };
    (0..count).filter_map(pair).collect()
}
