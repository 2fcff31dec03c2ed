//! The borders of the facets: walls, where the ground ends, and seams, where one facet meets the next.
//!
//! A border is kept once, from one junction to the next, so that the facets on its two sides agree exactly.

mod chains;
mod trace;

use std::collections::BTreeMap;
use std::ops::Range;

pub(crate) use self::trace::trace;
use crate::field::NONE;
use crate::space::{Flat, area};

#[derive(Clone, Copy)]
pub(crate) struct Sample {
    pub(crate) at: Flat,
    /// A place on the cells' own outline. With every sample there, no two borders cross.
    pub(crate) safe: Flat,
}

pub(crate) struct Border {
    /// Indexes into the samples. A closed border ends as it starts.
    pub(crate) points: Vec<u32>,
    pub(crate) left: u32,
    /// [`NONE`] for a wall.
    pub(crate) right: u32,
}

#[derive(Default)]
pub(crate) struct Borders {
    pub(crate) samples: Vec<Sample>,
    pub(crate) borders: Vec<Border>,
    /// The borders of each closed wall, and whether the ground is outside it.
    pub(crate) walls: Vec<(Range<usize>, bool)>,
}

impl Borders {
    fn add(&mut self, sample: Sample) -> u32 {
        self.samples.push(sample);
        self.samples.len() as u32 - 1
    }

    fn add_border(&mut self, [first, last]: [u32; 2], inner: Vec<Sample>, left: u32, right: u32) {
        let points = [first].into_iter().chain(inner.into_iter().map(|own| self.add(own))).chain([last]).collect();
        self.borders.push(Border { points, left, right });
    }

    /// The outlines of each of `count` facets, and then its holes. One that has shrunk to nothing has none.
    pub(crate) fn into_rings(self, count: usize) -> Vec<[Vec<Vec<Sample>>; 2]> {
        // By facet and first point.
        let mut chains = BTreeMap::<(u32, u32), Vec<Vec<u32>>>::new();
        for Border { points, left, right } in self.borders {
            let backward = (right != NONE).then(|| (right, points.iter().rev().copied().collect()));
            for (facet, chain) in backward.into_iter().chain([(left, points)]) {
                chains.entry((facet, chain[0])).or_default().push(chain);
            }
        }
        let mut facets = vec![[Vec::new(), Vec::new()]; count];
        for (facet, start) in Vec::from_iter(chains.keys().copied()) {
            let (mut ring, mut at) = (Vec::<Sample>::new(), start);
            while let Some(chain) = chains.get_mut(&(facet, at)).and_then(Vec::pop) {
                ring.extend(chain[1..].iter().map(|&point| self.samples[point as usize]));
                at = chain[chain.len() - 1];
            }
            ring.dedup_by_key(|sample| sample.at);
            let area = area(&Vec::from_iter(ring.iter().map(|sample| sample.at)));
            facets[facet as usize][usize::from(area < 0.0)].extend((area.abs() > 1e-9).then_some(ring));
        }
        facets
    }
}
