//! Stage 7: traces the borders of the facets, which do the job of Recast's contours. A *wall* is a border at which the
//! ground ends, whether at a wall or at a drop. A *seam* is one between two facets. A *junction* is where borders meet.
//!
//! Each border is kept once, from one junction to the next, so the facets on its two sides agree exactly however it is
//! simplified. [`mod@trace`] has the method, [`probe`] finds the true edge within a cell, and [`chains`] refines it.

mod chains;
mod probe;
mod trace;

use std::collections::BTreeMap;
use std::ops::Range;

use navbake_kernel::space::{Flat, area};

pub(crate) use self::trace::trace;
use crate::compact::NONE;

/// A facet's outlines, which run anticlockwise, and then its holes.
pub(crate) type Rings<P> = [Vec<Vec<P>>; 2];

/// A point of a border, in cells.
#[derive(Clone, Copy)]
pub(crate) struct Sample {
    /// On the true edge, as the triangles have it.
    pub(crate) at: Flat,
    /// On the staircase outline of the cells. Those outlines never cross, so a sample is moved here as a last resort.
    pub(crate) fallback: Flat,
}

pub(crate) struct Border {
    /// Indexes into the samples. A closed border ends as it starts.
    pub(crate) points: Vec<u32>,
    /// The facet on its left.
    pub(crate) left: u32,
    /// The facet on its right, or [`NONE`] for a wall.
    pub(crate) right: u32,
}

#[derive(Default)]
pub(crate) struct Borders {
    pub(crate) samples: Vec<Sample>,
    pub(crate) borders: Vec<Border>,
    /// For each closed loop of wall, its range of `borders`, and whether it goes round a hole.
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

    /// Joins the borders of each of `count` facets end to end. A ring that has shrunk to nothing is left out.
    pub(crate) fn into_rings(self, count: usize) -> Vec<Rings<Sample>> {
        // Each border as it runs with a facet on its left, by that facet and its first sample.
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
