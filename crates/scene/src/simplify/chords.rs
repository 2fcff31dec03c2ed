//! Replaces each border by chords that keep near its samples.

use navbake_kernel::space::{Flat, between, bounds, distance, fraction_nearest, holds};
use rayon::prelude::*;

use crate::borders::{Border, Sample};
use crate::outskirts::Outskirts;
use crate::triangles::NONE;

/// The tightest and the loosest limit on how far a wall may move, in cells.
const WALL_SHIFT: [f64; 2] = [0.04, 0.5];

/// Between those, the limit is this many square cells over the length of the chord. So a long wall stays where it was
/// built, and clutter is smoothed.
const WALL_AREA: f64 = 8.0;

/// How far any seam may move, in cells.
const SEAM_SHIFT: f64 = 0.7;

/// How far a seam may move where its two facets are of nearly one height, so that moving it changes little.
const FLUSH_SEAM_SHIFT: f64 = 12.0;

/// A straight line that stands for a stretch of a border. `ends` are places in the border's list of points.
#[derive(Clone, Copy)]
pub(super) struct Chord {
    pub(super) border: usize,
    pub(super) ends: [usize; 2],
}

pub(super) struct Simplifier<'a> {
    pub(super) samples: &'a mut [Sample],
    pub(super) borders: &'a [Border],
    pub(super) ground: &'a Outskirts,
    /// Two facets whose heights differ by no more than this many cells are flush.
    flush: f64,
    /// For each facet, the first sample of each of its borders, sorted by X. A chord must not sweep over one.
    anchors: Vec<Vec<(Flat, u32)>>,
    /// `None` once replaced.
    pub(super) chords: Vec<Option<Chord>>,
}

impl Chord {
    pub(super) fn halves(self, place: usize) -> [Self; 2] {
        [[self.ends[0], place], [place, self.ends[1]]].map(|ends| Self { ends, ..self })
    }
}

impl<'a> Simplifier<'a> {
    /// Simplifies every border, each with no regard to whether it crosses another.
    pub(super) fn new(samples: &'a mut [Sample], borders: &'a [Border], ground: &'a Outskirts, flush: f64) -> Self {
        let mut anchors = vec![Vec::new(); ground.facets.len()];
        for border in borders {
            for facet in [border.left, border.right].into_iter().filter(|&facet| facet != NONE) {
                anchors[facet as usize].push((samples[border.points[0] as usize].at, border.points[0]));
            }
        }
        anchors.iter_mut().for_each(|own| own.sort_by(|a: &(Flat, u32), b| a.0[0].total_cmp(&b.0[0])));
        let mut work = Self { samples, borders, ground, flush, anchors, chords: Vec::new() };
        let whole = |(index, border): (usize, &Border)| Chord { border: index, ends: [0, border.points.len() - 1] };
        work.chords = borders.par_iter().enumerate().flat_map_iter(|own| work.fitting(whole(own))).map(Some).collect();
        work
    }

    /// The height of a facet at a point near a chord of its border.
    pub(super) fn height(&self, chord: Chord, facet: u32, at: Flat) -> f64 {
        let (border, nearness) =
            (&self.borders[chord.border], |&place: &usize| distance(self.at(chord, place), at).to_bits());
        let place = (chord.ends[0]..=chord.ends[1]).min_by_key(nearness).unwrap_or(0);
        self.ground.plane(border.spans[place][usize::from(facet != border.left)]).height(at)
    }

    fn sample(&self, chord: Chord, place: usize) -> Sample {
        self.samples[self.borders[chord.border].points[place] as usize]
    }

    fn at(&self, chord: Chord, place: usize) -> Flat {
        self.sample(chord, place).at
    }

    pub(super) fn line(&self, chord: Chord) -> [Flat; 2] {
        chord.ends.map(|end| self.at(chord, end))
    }

    pub(super) fn points(&self, chord: Chord) -> [u32; 2] {
        chord.ends.map(|end| self.borders[chord.border].points[end])
    }

    /// The samples that a chord passes by, each with its place and the chord's nearest point.
    fn skipped(&self, chord: Chord) -> impl Iterator<Item = (usize, Flat, Flat)> {
        let [a, b] = self.line(chord);
        (chord.ends[0] + 1..chord.ends[1]).map(move |place| {
            let at = self.at(chord, place);
            (place, at, between(a, b, fraction_nearest(a, b, at)))
        })
    }

    /// The place of the sample that is farthest from a chord, and how far it is.
    pub(super) fn farthest(&self, chord: Chord) -> Option<(usize, f64)> {
        self.skipped(chord).map(|(place, at, foot)| (place, distance(at, foot))).max_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// The place at which a chord must be split, or `None` if it fits its samples.
    fn split_to_fit(&self, chord: Chord) -> Option<usize> {
        let (place, shift) = self.farthest(chord)?;
        let (Border { left, right, .. }, [a, b]) = (&self.borders[chord.border], self.line(chord));
        let facets = [left, right].map(|&facet| self.ground.facet(facet).and_then(|facet| facet.surface.plane()));
        let fits = if a == b {
            shift == 0.0
        } else if *right == NONE {
            shift <= (WALL_AREA / distance(a, b)).clamp(WALL_SHIFT[0], WALL_SHIFT[1])
        } else {
            let planes = facets[0].zip(facets[1]);
            let apart = |at| planes.map_or(f64::INFINITY, |(one, other)| (one.height(at) - other.height(at)).abs());
            let is_harmless =
                |(_, at, foot)| distance(at, foot) <= SEAM_SHIFT || apart(at).max(apart(foot)) <= self.flush;
            shift <= FLUSH_SEAM_SHIFT && self.skipped(chord).all(is_harmless) && !self.passes_a_border(chord)
        };
        (!fits).then_some(place)
    }

    /// Whether another border of its facets lies between a chord and the samples that it skips.
    fn passes_a_border(&self, chord: Chord) -> bool {
        let ring = Vec::from_iter((chord.ends[0]..=chord.ends[1]).map(|place| self.at(chord, place)));
        let ([low, high], border) = (bounds(ring.iter().copied()), &self.borders[chord.border]);
        let is_inside = |at: Flat| (low[1]..high[1]).contains(&at[1]) && holds(&ring, at);
        [border.left, border.right].into_iter().any(|facet| {
            let anchors = &self.anchors[facet as usize];
            let near =
                anchors[anchors.partition_point(|own| own.0[0] < low[0])..].iter().take_while(|own| own.0[0] < high[0]);
            near.filter(|own| !self.points(chord).contains(&own.1)).any(|own| is_inside(own.0))
        })
    }

    /// Chords that fit, from one end of `whole` to the other.
    pub(super) fn fitting(&self, whole: Chord) -> Vec<Chord> {
        let (mut stack, mut done) = (vec![whole], Vec::<Chord>::new());
        while let Some(chord) = stack.pop() {
            if let Some(place) = self.split_to_fit(chord) {
                stack.extend(chord.halves(place).into_iter().rev());
                continue;
            }
            // An earlier split may have fallen in the middle of a straight run. If so, the two halves are joined again.
            let joined = done.last().map(|last| Chord { ends: [last.ends[0], chord.ends[1]], ..chord });
            let is_straight = |&joined: &Chord| {
                let ([a, b], bend) = (self.line(joined), self.at(chord, chord.ends[0]));
                distance(between(a, b, fraction_nearest(a, b, bend)), bend) < 0.25
                    && self.split_to_fit(joined).is_none()
            };
            match joined.filter(is_straight).zip(done.last_mut()) {
                Some((joined, last)) => *last = joined,
                None => done.push(chord),
            }
        }
        done
    }
}
