//! Landmark distances that heed one filter's costs and the direction of links, with all doors open.
//!
//! The file's own landmarks know only lengths, so across dear ground they bound a way far too low to steer by. These
//! are measured on the customized hierarchy, for all sixteen landmarks at once, by one sweep up and one down (PHAST:
//! Delling and others, "Hardware-accelerated shortest path trees", 2011).
//!
//! A node's weight to a landmark, and the negative of its weight from one, are both *potentials*: along any way they
//! fall by no more than that way weighs. Closing doors leaves them so.

use navbake_format::LANDMARKS;

use super::customize::{Weights, Work};
use super::fronts::{DOWN, Fronts, UP};
use super::pricing::INFINITE;
use super::simd::{self, Block, Kernel, LANES, Simd};

pub(super) type Row = [i16; 2 * LANDMARKS];

pub(super) struct Potentials {
    /// Weight in one of their units.
    pub(super) unit: f64,
    /// For each node, rounded down.
    pub(super) rows: Vec<Row>,
    /// The same for each potential, with a block of lanes to spare.
    pub(super) columns: Vec<Vec<i16>>,
}

impl Potentials {
    pub(super) fn bytes(nodes: usize) -> usize {
        2 * (nodes + LANES) * size_of::<Row>()
    }
}

/// A measurement under way.
pub(super) struct Sweep {
    /// Each node's weights from the landmarks and, if those can differ, to them.
    tables: Vec<Vec<Block<u32>>>,
    /// How many fronts have been taken, in all: each is taken on the way up and on the way down, for each table.
    taken: usize,
    /// The weights of the front in hand.
    local: Vec<Block<u32>>,
}

impl Sweep {
    /// `sources` has the node of each landmark in each connected part of the graph.
    pub(super) fn new(fronts: &Fronts, sources: &[[u32; LANDMARKS]]) -> Self {
        let mut table = vec![Block([INFINITE; LANES]); fronts.owners.len()];
        sources
            .iter()
            .flat_map(|part| part.iter().enumerate())
            .for_each(|(lane, &node)| table[node as usize].0[lane] = 0);
        Self { tables: vec![table; fronts.directions], taken: 0, local: Vec::new() }
    }

    /// Goes on for about `work`, and takes that from it. Gives the potentials once they are done.
    pub(super) fn advance(&mut self, fronts: &Fronts, weights: &Weights, work: &mut Work) -> Option<Potentials> {
        while self.taken < 2 * self.tables.len() * fronts.all.len() {
            if *work == 0 {
                return None;
            }
            *work = work.saturating_sub(simd::run((&mut *self, fronts, weights)));
            self.taken += 1;
        }
        let (from, to) = (&self.tables[0], &self.tables[self.tables.len() - 1]);
        let farthest =
            self.tables.iter().flatten().map(|block| block.0.map(|weight| if weight < INFINITE { weight } else { 0 }));
        // A power of two, so that dividing is a shift. Where no way leads, the largest value is a potential too.
        let shift = (farthest.flatten().max().unwrap_or(0) >> 15).checked_ilog2().map_or(0, |power| power + 1);
        let narrow = |block: &Block<u32>| block.0.map(|weight| (weight >> shift).min(i16::MAX as u32) as i16);
        let row = |(to, from): (&Block<u32>, &Block<u32>)| {
            let mut row = [0; 2 * LANDMARKS];
            row[..LANDMARKS].copy_from_slice(&narrow(to));
            row[LANDMARKS..].copy_from_slice(&narrow(from).map(|value| !value));
            row
        };
        let rows = Vec::from_iter(to.iter().zip(from).map(row));
        let column = |k: usize| rows.iter().map(|row| row[k]).chain([0; LANES]).collect();
        Some(Potentials { unit: f64::from(1 << shift), columns: (0..2 * LANDMARKS).map(column).collect(), rows })
    }
}

/// Takes the next front.
impl Kernel for (&mut Sweep, &Fronts, &Weights) {
    type Output = Work;

    #[inline(always)]
    fn run(self, simd: impl Simd) -> Work {
        let (Sweep { tables, taken, local }, fronts, weights) = self;
        let (pass, place) = (*taken / fronts.all.len(), *taken % fronts.all.len());
        let (table, is_rising) = (&mut tables[pass / 2], pass % 2 == 0);
        let index = if is_rising { place } else { fronts.all.len() - 1 - place };
        let (front, side) = (&fronts.all[index], if is_rising == (pass < 2) { UP } else { DOWN });
        let (pivots, boundary) = (front.first as usize..(front.first + front.pivots) as usize, fronts.boundary(front));
        if is_rising && table[pivots.clone()].iter().all(|block| *block == Block([INFINITE; LANES])) {
            return pivots.len();
        }
        let arcs = fronts.side(front, &weights.fronts[index].weights, side);
        local.clear();
        local.extend(table[pivots.clone()].iter().chain(boundary.iter().map(|&node| &table[node as usize])));
        for turn in 0..pivots.len() {
            let pivot = if is_rising { turn } else { pivots.len() - 1 - turn };
            let (row, mut own) = (&arcs[front.row_start(pivot) - pivot / LANES..], local[pivot]);
            for (column, other) in local.iter_mut().enumerate().skip(pivot + 1) {
                let weight = row[column / LANES].0[column % LANES];
                if is_rising {
                    *other = simd.lowered(*other, weight, &own);
                } else {
                    own = simd.lowered(own, weight, other);
                }
            }
            local[pivot] = own;
        }
        table[pivots.clone()].copy_from_slice(&local[..pivots.len()]);
        boundary.iter().zip(&local[pivots.len()..]).for_each(|(&node, &block)| table[node as usize] = block);
        pivots.len() * front.width()
    }
}
