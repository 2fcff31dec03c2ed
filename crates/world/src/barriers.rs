//! What a journey has learnt of chunks whose baked costs do not hold, and of the chunk that holds its goal.
//!
//! The baked costs know nothing of doors, filters and obstacles. Without this, a journey would be led back to each
//! barrier as soon as its chunk was unloaded.

use std::collections::BTreeMap;

use navbake_kernel::Vec2;
use navbake_mesh::{Directory, EditedMesh, NONE};
use navbake_search::Metric;

#[derive(Clone, Debug, Default)]
pub struct Barriers {
    tables: BTreeMap<u32, Table>,
    /// The gates of all the tables.
    gate_count: usize,
}

/// An open part of an exit. An obstacle on a seam may leave two, with no way from one to the other.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Gate {
    pub(crate) exit: u32,
    /// Its start and end, or a link's end twice.
    pub(crate) span: [Vec2; 2],
}

/// The costs across a chunk as it was last seen, in lattice units.
#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    pub(crate) gates: Vec<Gate>,
    /// A row for each gate, with the cost to each.
    pub(crate) costs: Vec<f32>,
    /// From each gate. Empty unless the goal is in this chunk.
    pub(crate) to_goal: Vec<f32>,
    /// The gates of the tables before it.
    pub(crate) first_gate: u32,
    /// The versions of the world and of the rules that it was measured in.
    pub(crate) seen: (u64, [u64; 3]),
}

/// Where a gate leads into a loaded chunk.
#[derive(Clone, Copy)]
pub(crate) struct Threshold {
    pub(crate) gate: Gate,
    pub(crate) polygon: u32,
    /// [`NONE`] at a link's end.
    pub(crate) edge: u32,
}

impl Barriers {
    #[inline]
    pub(crate) fn of(&self, chunk: u32) -> Option<&Table> {
        self.tables.get(&chunk)
    }

    pub(crate) fn chunks(&self) -> impl Iterator<Item = u32> {
        self.tables.keys().copied()
    }

    pub(crate) fn gate_count(&self) -> usize {
        self.gate_count
    }

    /// With `None`, the chunk's baked costs hold again.
    pub(crate) fn set(&mut self, chunk: u32, table: Option<Table>) {
        match table {
            Some(table) => self.tables.insert(chunk, table),
            None => self.tables.remove(&chunk),
        };
        self.gate_count = 0;
        for table in self.tables.values_mut() {
            table.first_gate = self.gate_count as u32;
            self.gate_count += table.gates.len();
        }
    }
}

impl Gate {
    #[inline]
    pub(crate) fn whole(directory: &Directory, exit: u32) -> Self {
        Self { exit, span: directory.exit(exit).ends.map(Vec2::from) }
    }

    #[inline]
    pub(crate) fn middle(&self) -> Vec2 {
        (self.span[0] + self.span[1]) * 0.5
    }

    /// The middle of what it shares with a gate on the far side of its exit, if that is more than a point.
    pub(crate) fn meets(&self, other: &Self) -> Option<Vec2> {
        let [start, end] = self.span;
        if start == end {
            return Some(start);
        }
        let [a, b] = other.span.map(|at| at.fraction_along(start, end).clamp(0.0, 1.0));
        (a != b).then(|| Vec2::between(start, end, a.midpoint(b)))
    }
}

/// The gates of an exit, if its chunk is loaded.
pub(crate) fn thresholds(mesh: &EditedMesh, directory: &Directory, exit: u32) -> impl Iterator<Item = Threshold> {
    let link_end = mesh.link_ends.get(directory.exit(exit).link_end as usize);
    let by_link = link_end.filter(|end| end.is_present).map(|end| Threshold {
        gate: Gate { exit, span: [end.at; 2] },
        polygon: end.polygon,
        edge: NONE,
    });
    let seam = if link_end.is_none() { mesh.edge_of_exit(directory, exit) } else { None };
    let pieces = seam.into_iter().flat_map(|edge| mesh.pieces(mesh.edge(edge).polygon));
    let edges = pieces.flat_map(|piece| mesh.edges_of(piece)).filter(move |&edge| mesh.exit_on(edge) == exit);
    by_link.into_iter().chain(edges.map(move |edge| Threshold {
        gate: Gate { exit, span: mesh.segment(edge).into() },
        polygon: mesh.edge(edge).polygon,
        edge,
    }))
}

/// Whether a chunk is loaded, and may differ from what was baked.
pub(crate) fn is_altered(mesh: &EditedMesh, metric: Metric, directory: &Directory, chunk: u32) -> bool {
    let has_other_rules = || {
        let (level, zones) = (Metric::of_level(&mesh.legend), &directory.atlas.chunks[chunk as usize].zones);
        let mut ends = directory.link_ends_of(chunk).map(|end| mesh.link_end(end));
        zones.iter().any(|&zone| metric.weight(zone) != level.weight(zone))
            || ends.any(|end| metric.permits(end) != level.permits(end))
    };
    let has_new_link = || {
        let mut added = mesh.link_ends.iter().skip(directory.link_exits.len());
        added.any(|end| end.is_present && mesh.lineage(end.polygon).chunk == chunk)
    };
    let nears_deck = |bounds| mesh.decks.values().any(|&deck| mesh.pieces_in(deck, bounds).next().is_some());
    mesh.sheet_of(chunk)
        .is_some_and(|sheet| sheet.carved > 0 || has_other_rules() || has_new_link() || nears_deck(sheet.tree.bounds))
}
