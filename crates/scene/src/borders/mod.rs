//! Stage 10: traces the borders of the facets, which do the job of Recast's contours. A *wall* is a border at which the
//! ground ends, whether at a wall or at a drop. A *seam* is one between two facets. A *junction* is where borders meet.
//!
//! Each border is kept once, from one junction to the next, so the facets on its two sides agree exactly however it is
//! simplified. [`mod@trace`] has the method, [`crate::probe`] finds the true edge within a cell, and [`chains`] refines it.

mod chains;
mod trace;

use std::ops::Range;

use navbake_kernel::space::Flat;

pub(crate) use self::trace::trace;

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
    /// For each point, a span beside it on the left and on the right, which tell the heights there.
    pub(crate) spans: Vec<[u32; 2]>,
    /// The facet on its left.
    pub(crate) left: u32,
    /// The facet on its right, or `NONE` for a wall.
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

    /// Each of the `inner` samples comes with its spans, and `spans` are those of the two ends.
    fn add_border(
        &mut self,
        ends: [u32; 2],
        spans: [[u32; 2]; 2],
        inner: Vec<(Sample, [u32; 2])>,
        [left, right]: [u32; 2],
    ) {
        let inner = inner.into_iter().map(|(sample, spans)| (self.add(sample), spans));
        let (points, spans) = [(ends[0], spans[0])].into_iter().chain(inner).chain([(ends[1], spans[1])]).unzip();
        self.borders.push(Border { points, spans, left, right });
    }
}
