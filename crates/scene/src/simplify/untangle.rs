//! Mends what simplifying broke: borders that cross, rings that are inside out, and facets that lie in each other.
//!
//! Each repair splits a chord at a sample that it skipped or, once none is left, moves a sample to its fallback on the
//! staircase of cells. Neither is ever undone, so the repairs come to an end, at worst with the staircase itself.

use std::collections::{BTreeSet, VecDeque};
use std::ops::Range;

use navbake_kernel::space::{Flat, between, distance, encloses, just_left_of, turn};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::chords::{Chord, Simplifier};
use crate::triangles::NONE;

/// The farthest that a wall lies from the staircase of cells, in cells.
const STRAY: f64 = 2.0;

/// A chord with its index, and its ends in the order that has a facet on their left.
type Side = ((usize, Chord), [Flat; 2]);

struct Untangler<'a> {
    work: Simplifier<'a>,
    floors: &'a [usize],
    /// Floors that are farther apart than this, in cells, can never be joined.
    most_rise: f64,
    /// The chords' boxes. Repairs add to it, which the kernel's `BoxTree` does not allow.
    tree: RTree<GeomWithData<Rectangle<Flat>, usize>>,
    /// The chords that are still to be tested for crossings.
    waiting: VecDeque<usize>,
}

pub(super) fn untangle<'a>(
    work: Simplifier<'a>,
    walls: &[(Range<usize>, bool)],
    floors: &'a [usize],
    most_rise: f64,
) -> Simplifier<'a> {
    let boxes = (0..).zip(work.chords.iter().flatten()).map(|(index, &chord)| entry(&work, index, chord));
    let (tree, waiting) = (RTree::bulk_load(boxes.collect()), (0..work.chords.len()).collect());
    let mut untangler = Untangler { work, floors, most_rise, tree, waiting };
    while !untangler.waiting.is_empty() {
        while let Some(index) = untangler.waiting.pop_front() {
            untangler.clear(index);
        }
        untangler.mend_thin_rings(walls);
    }
    untangler.work
}

fn entry(work: &Simplifier, index: usize, chord: Chord) -> GeomWithData<Rectangle<Flat>, usize> {
    GeomWithData::new(AABB::from_points(&work.line(chord)).into(), index)
}

fn twice_area(sides: &[Side]) -> f64 {
    sides.iter().map(|&(_, [a, b])| turn(sides[0].1[0], a, b)).sum()
}

/// The sides of a facet that could lie in another and cross nothing: the longest of a thin facet, and those that start
/// where the facet pinches.
fn suspects(sides: &[Side]) -> impl Iterator<Item = Side> {
    let length = |side: &Side| distance(side.1[0], side.1[1]);
    let is_thin = twice_area(sides) <= STRAY * sides.iter().map(length).sum::<f64>();
    let mut sorted = Vec::from_iter(sides.iter().copied().filter(|side| length(side) > 0.0));
    let longest = sorted.iter().copied().max_by(|a, b| length(a).total_cmp(&length(b))).filter(|_| is_thin);
    sorted.sort_by_key(|side| side.1[0].map(f64::to_bits));
    let pinched = sorted.chunk_by(|a, b| a.1[0] == b.1[0]).filter(|own| own.len() > 1).flatten().copied();
    Vec::from_iter(longest.into_iter().chain(pinched)).into_iter()
}

impl Untangler<'_> {
    fn near(&self, line: &[Flat]) -> impl Iterator<Item = (usize, Chord)> {
        let found = self.tree.locate_in_envelope_intersecting(AABB::from_points(line));
        found.filter_map(|own| Some((own.data, self.work.chords[own.data]?)))
    }

    /// Mends the first clash of a chord that can be mended, and queues the chord again for the rest.
    fn clear(&mut self, index: usize) {
        let Some(chord) = self.work.chords[index] else { return };
        let line = self.work.line(chord);
        let mut rivals =
            Vec::from_iter(self.near(&line).filter(|rival| rival.0 != index && self.clash(chord, rival.1)));
        rivals.sort_by_key(|rival| rival.0);
        if rivals.into_iter().any(|rival| self.mend(&[(index, chord), rival])) {
            self.waiting.push_back(index);
        }
    }

    /// Whether two chords cross or coincide where that would change what is joined to what.
    fn clash(&self, one: Chord, other: Chord) -> bool {
        let work = &self.work;
        let borders = [one, other].map(|chord| &work.borders[chord.border]);
        let ([a, b], [c, d]) = (work.line(one), work.line(other));
        // Two walls between the same points would leave a wall of no width.
        if [a, b] == [d, c] && a != b && borders.iter().all(|border| border.right == NONE) {
            return self.meet([(one, borders[0].left), (other, borders[1].left)], a);
        }
        let (from, to) = (turn(c, d, a), turn(c, d, b));
        if from * to > 0.0
            || from == to
            || turn(a, b, c) * turn(a, b, d) > 0.0
            || [a, b].iter().any(|end| [c, d].contains(end))
        {
            return false;
        }
        let [own, others] =
            borders.map(|border| [border.left, if border.right == NONE { border.left } else { border.right }]);
        own.iter().any(|&own| {
            others.iter().any(|&facet| self.meet([(one, own), (other, facet)], between(a, b, from / (from - to))))
        })
    }

    /// Whether it matters that two facets overlap at a point: they are on one floor, or near enough in height to
    /// be joined. Each comes with a chord of its border that is near.
    fn meet(&self, facets: [(Chord, u32); 2], at: Flat) -> bool {
        let heights = || facets.map(|(chord, facet)| self.work.height(chord, facet, at));
        self.floors[facets[0].1 as usize] == self.floors[facets[1].1 as usize]
            || matches!(heights(), [one, other] if (one - other).abs() < self.most_rise)
    }

    /// Mends the two faults that make no crossing. A thin ring can be turned inside out, so that a wall no longer
    /// blocks. And a border can jump right over a thin part of a facet, which then lies in its neighbour.
    fn mend_thin_rings(&mut self, walls: &[(Range<usize>, bool)]) {
        let work = &self.work;
        let (mut by_border, mut by_facet) =
            (vec![Vec::new(); work.borders.len()], vec![Vec::new(); work.ground.facets.len()]);
        for (index, chord) in work.chords.iter().enumerate().filter_map(|(index, &chord)| Some((index, chord?))) {
            let (border, [a, b]) = (&work.borders[chord.border], work.line(chord));
            by_border[chord.border].push(((index, chord), [a, b]));
            by_facet[border.left as usize].push(((index, chord), [a, b]));
            by_facet.get_mut(border.right as usize).into_iter().for_each(|sides| sides.push(((index, chord), [b, a])));
        }
        let chords = |sides: &[Side]| Vec::from_iter(sides.iter().map(|side| side.0));
        let walls = walls.iter().map(|(borders, is_hole)| (by_border[borders.clone()].concat(), *is_hole));
        let is_inside_out =
            |sides: &[Side], is_hole| if is_hole { twice_area(sides) > -1e-3 } else { twice_area(sides) < -1e-6 };
        let mut faults =
            Vec::from_iter(walls.filter(|wall| is_inside_out(&wall.0, wall.1)).map(|wall| chords(&wall.0)));
        for (facet, sides) in (0..).zip(&by_facet) {
            if is_inside_out(sides, false) {
                faults.push(chords(sides));
            } else if let Some(over) = suspects(sides).find_map(|side| self.passing_over(facet, side, &by_facet)) {
                faults.push(over);
            }
        }
        for chords in faults {
            if chords.iter().all(|own| self.work.chords[own.0].is_some()) {
                self.mend(&chords);
            }
        }
    }

    /// If the ground beside a facet's side lies in another facet too, the chords of both that are near.
    fn passing_over(
        &self,
        facet: u32,
        ((_, own), [a, b]): Side,
        by_facet: &[Vec<Side>],
    ) -> Option<Vec<(usize, Chord)>> {
        let at = just_left_of(a, b);
        let mut near = Vec::from_iter(self.near(&[at.map(|own| own - STRAY), at.map(|own| own + STRAY)]));
        near.sort_by_key(|own| own.0);
        let facets_of = |chord: Chord| [self.work.borders[chord.border].left, self.work.borders[chord.border].right];
        let others = BTreeSet::from_iter(near.iter().flat_map(|own| facets_of(own.1)));
        let other = others.into_iter().filter(|&other| other != facet && other != NONE).find(|&other| {
            let mut chords = near.iter().map(|own| own.1).filter(|&chord| facets_of(chord).contains(&other));
            encloses(by_facet[other as usize].iter().map(|side| side.1.into()), at)
                && chords.any(|chord| self.meet([(own, facet), (chord, other)], at))
        })?;
        near.retain(|own| facets_of(own.1).iter().any(|side| [facet, other].contains(side)));
        Some(near)
    }

    /// Splits the one of some chords that strays most. If none skips a sample, moves the end that has strayed most to
    /// its fallback. Returns whether there was anything to do.
    fn mend(&mut self, chords: &[(usize, Chord)]) -> bool {
        let work = &self.work;
        let splits = chords.iter().filter_map(|&(index, chord)| Some((index, chord, work.farthest(chord)?)));
        if let Some((index, chord, (place, shift))) = splits.max_by(|a, b| a.2.1.total_cmp(&b.2.1)) {
            // In a straight run every sample is as far as any, and halving finds the fault soonest.
            let place = if shift < 1e-6 { chord.ends[0].midpoint(chord.ends[1]) } else { place };
            self.replace(index, &chord.halves(place));
            return true;
        }
        let strayed = |&point: &u32| distance(work.samples[point as usize].at, work.samples[point as usize].fallback);
        let ends = chords.iter().flat_map(|own| work.points(own.1));
        let Some(point) = ends.max_by(|a, b| strayed(a).total_cmp(&strayed(b))).filter(|own| strayed(own) > 0.0) else {
            return false;
        };
        let at = [work.samples[point as usize].at];
        let mut moved = Vec::from_iter(self.near(&at).filter(|own| work.points(own.1).contains(&point)));
        moved.sort_by_key(|own| own.0);
        self.work.samples[point as usize].at = self.work.samples[point as usize].fallback;
        moved.into_iter().for_each(|(index, chord)| self.replace(index, &[chord]));
        true
    }

    fn replace(&mut self, index: usize, parts: &[Chord]) {
        let first = self.work.chords.len();
        self.work.chords[index] = None;
        let parts = Vec::from_iter(parts.iter().flat_map(|&part| self.work.fitting(part)).map(Some));
        self.work.chords.extend(parts);
        for (index, &chord) in (first..).zip(self.work.chords[first..].iter().flatten()) {
            self.tree.insert(entry(&self.work, index, chord));
            self.waiting.push_back(index);
        }
    }
}
