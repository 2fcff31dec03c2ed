//! Follows the sides of the cells round each facet, and samples the true border along them.
//!
//! The cells decide what is joined to what, and the triangles decide where the border lies.
//!
//! **1. Sides.** A [`Side`] is one edge of one span, and runs with that span on its left. It is part of a wall if the
//! span has no link across it, and part of a seam if the link leads to another facet.
//!
//! **2. The next side.** Side 0 of span A ends at the corner `*`. To find the sides that start there, turn left within
//! the span. If that side has a link, cross it and turn left in the new span, and so on, clockwise round the corner:
//!
//! ```text
//!   +-------+-------+
//!   |       ^       |     1  A's north side: a left turn
//!   |   B   2   C   |     2  B's east side, if A is linked to B: straight on
//!   |       |       |     3  C's south side, if B is linked to C: a right turn
//!   +<--1---*---3-->+     4  D's west side, if C is linked to D: back along side 0
//!   |       ^       |
//!   |   A   0   D   |
//!   |       |       |
//!   +-------+-------+
//! ```
//!
//! A wall goes on along the first of these that has no link. Links run both ways, so the same walk backwards finds the
//! one side that came before. Every side of a wall thus has one successor and one predecessor, and walls are closed
//! loops. The walk follows links and never looks up a cell, so a storey overhead cannot lead it astray.
//!
//! **3. Junctions.** A seam goes on along the next side that is a seam. It ends at a corner where a wall starts, or
//! where more than two seams do. Walls are cut at those corners too. A seam that meets no junction is a closed loop.
//!
//! **4. Samples.** The sides make a staircase. For each one, [`crate::probe`] looks straight out from the span's middle, one
//! cell wide, for the true edge. Along a straight wall all that it finds lies on one line, whatever the wall's angle:
//!
//! ```text
//!   +---+---+ x             |  the sides that were followed
//!   | o | o |  \            o  the middles of spans
//!   +---+---+---x           x  samples
//!   | o | o | o |\          \  the true wall
//!   +---+---+---+-x
//! ```
//!
//! [`sharpen`] puts back a corner that fell between two samples, and [`inset`] keeps the two faces of a thin wall
//! apart. Each sample also remembers a corner of the staircase, to fall back on if borders turn out to cross.

use std::collections::HashMap;

use navbake_kernel::space::{Flat, area, between, cross, distance, dot, fraction_nearest, minus};
use rayon::prelude::*;

use super::chains::{Placed, WALL_INSET, WELD_DISTANCE, inset, outermost, sharpen};
use super::{Borders, Sample};
use crate::outskirts::{BorderSpan, Outskirts};
use crate::spans::{DIRECTIONS, beside};
use crate::triangles::NONE;

/// A walk round a corner passes at most this many spans. It takes four for each turn of a spiral.
const MOST_TURNS: usize = 64;

/// One edge of a span: the span's index, and the direction that leads out across the edge.
type Side = (u32, usize);

struct Tracer<'a> {
    spans: &'a [BorderSpan],
    traced: Borders,
    /// The sample at each junction, by the key that [`Tracer::junction`] gives it.
    junctions: HashMap<Side, u32>,
}

/// The borders of all facets, with every sample that was found along them.
pub(crate) fn trace(Outskirts { spans, .. }: &Outskirts) -> Borders {
    let mut tracer = Tracer { spans, traced: Borders::default(), junctions: HashMap::new() };
    let (mut walls, mut seams) = (Vec::new(), Vec::new());
    for (index, span) in (0..).zip(spans).filter(|span| span.1.facet != NONE) {
        for (direction, next) in span.neighbours.into_iter().enumerate() {
            if next == NONE {
                walls.push((index, direction));
            } else if span.facet < spans[next as usize].facet {
                // A seam is traced from one of its two facets only.
                seams.push((index, direction));
            }
        }
    }
    let mut seen = vec![[false; 4]; spans.len()];
    let mut is_new = |&(span, direction): &Side| !std::mem::replace(&mut seen[span as usize][direction], true);
    let mut loops = Vec::new();
    for first in walls {
        let sides = std::iter::successors(Some(first), |&side| tracer.sides_from_end(side).last());
        loops.extend(Some(Vec::from_iter(sides.take_while(&mut is_new))).filter(|own| !own.is_empty()));
    }
    let sampled: Vec<_> = loops.par_iter().map(|sides| tracer.sample_wall(sides)).collect();
    loops.iter().zip(sampled).for_each(|(sides, samples)| tracer.add_wall(sides, &samples));
    // First the seams that start at a junction. Any side that is left over is part of a closed loop.
    for is_closed in [false, true] {
        for &first in &seams {
            if (is_closed || tracer.junction(tracer.twin(first)).is_some()) && is_new(&first) {
                let next = |&side: &Side| match tracer.junction(side) {
                    Some(_) => None,
                    None => tracer.sides_from_end(side).find(|&side| tracer.is_seam(side)),
                };
                let rest = std::iter::successors(next(&first), next).take_while(&mut is_new);
                let sides = Vec::from_iter([first].into_iter().chain(rest));
                tracer.add_seam(&sides);
            }
        }
    }
    tracer.traced
}

impl Tracer<'_> {
    fn facet(&self, span: u32) -> u32 {
        self.spans.get(span as usize).map_or(NONE, |span| span.facet)
    }

    fn span(&self, span: u32) -> &BorderSpan {
        &self.spans[span as usize]
    }

    /// The same edge as the neighbour has it, running the other way. Its span is [`NONE`] if the side is a wall.
    fn twin(&self, (span, direction): Side) -> Side {
        (self.span(span).neighbours[direction], (direction + 2) % 4)
    }

    fn is_seam(&self, side: Side) -> bool {
        let beyond = self.twin(side).0;
        beyond != NONE && self.facet(beyond) != self.facet(side.0)
    }

    /// The sides that start where `side` ends, clockwise, until one is a wall or they have come full circle.
    fn sides_from_end(&self, (span, direction): Side) -> impl Iterator<Item = Side> {
        let first = (span, (direction + 1) % 4);
        std::iter::successors(Some(first), move |&side| {
            let (beyond, direction) = self.twin(side);
            Some((beyond, (direction + 1) % 4)).filter(|&next| beyond != NONE && next != first)
        })
        .take(MOST_TURNS)
    }

    /// If a side of a seam ends at a junction, a key that is the same for every seam that ends there: the side of wall
    /// that starts there or, with no wall, the least of the sides that do.
    fn junction(&self, side: Side) -> Option<Side> {
        let (mut seams, mut least) = (0, (NONE, 0));
        for side in self.sides_from_end(side) {
            if self.twin(side).0 == NONE {
                return Some(side);
            }
            (seams, least) = (seams + usize::from(self.is_seam(side)), least.min(side));
        }
        (seams > 2).then_some(least)
    }

    /// How far a seam lies from the middle of a side's span, in cells.
    fn seam_reach(&self, side: Side) -> f64 {
        self.span(side.0).probe(side.1)[0]
    }

    /// Where the seams among some sides that start at one corner meet. A seam that is crossed along X tells the X of
    /// that point, and one that is crossed along Y its Y. `None` if no side is a seam.
    fn meeting(&self, sides: impl Iterator<Item = Side>) -> Option<Sample> {
        let (mut corner, mut sums) = (None, [[0.0; 2]; 2]);
        for side @ (span, direction) in sides.filter(|&side| self.is_seam(side)) {
            let span = self.span(span).cell;
            let [sum, count] = &mut sums[direction % 2];
            (*sum, *count) =
                (*sum + beside(span, direction, [self.seam_reach(side), 0.0])[direction % 2], *count + 1.0);
            corner = Some(beside(span, direction, [0.5, -0.5]));
        }
        corner.map(|fallback| Sample {
            at: [0, 1].map(|k| if sums[k][1] > 0.0 { sums[k][0] / sums[k][1] } else { fallback[k] }),
            fallback,
        })
    }

    /// The corner of the staircase at which the side `place` of a wall starts, moved onto the ground by [`WALL_INSET`].
    fn corner(&self, sides: &[Side], place: usize) -> Flat {
        let (before, (span, direction)) = (sides[(place + sides.len() - 1) % sides.len()], sides[place % sides.len()]);
        let aside = match (direction + 4 - before.1) % 4 {
            0 => 0.0,
            1 => WALL_INSET,
            _ => -WALL_INSET,
        };
        // At the tip of a slit, both its sides start from the corner itself.
        let ahead = if (direction + 2) % 4 == before.1 { 0.5 } else { 0.5 - WALL_INSET };
        beside(self.span(span).cell, direction, [ahead, aside - 0.5])
    }

    /// Points on the true edge along a closed loop of wall, in order.
    fn sample_wall(&self, sides: &[Side]) -> Vec<Placed> {
        let ends = |(place, &(span, direction)): (usize, &Side)| {
            let [ahead, first, second] = self.span(span).probe(direction);
            [first, second].map(|aside| (beside(self.span(span).cell, direction, [ahead, aside]), place))
        };
        let mut found = Vec::from_iter(sides.iter().enumerate().flat_map(ends));
        // Where the wall is nearly parallel to a probe, that probe can find a point farther along than the next few do.
        // Their points would make the border double back, and are dropped.
        let is_behind = |next: Placed, last: Placed| {
            let mut onward = sides[last.1..=next.1].iter().map(|side| DIRECTIONS[(side.1 + 1) % 4]);
            let offset = minus(next.0, last.0);
            next.1 - last.1 <= 3
                && onward.clone().all(|direction| dot(offset, direction) < WELD_DISTANCE)
                && onward.any(|direction| dot(offset, direction) < -WELD_DISTANCE / 3.0)
        };
        found.dedup_by(|next, last| {
            distance(next.0, last.0) < WELD_DISTANCE || next.1 > last.1 && is_behind(*next, *last)
        });
        while found.len() > 1 && distance(found[0].0, found[found.len() - 1].0) < WELD_DISTANCE {
            found.pop();
        }
        if found.len() < 3 {
            // A post thinner than a cell may give too few points for a ring.
            return (0..sides.len()).map(|place| (self.corner(sides, place), place)).collect();
        }
        inset(&sharpen(&found, true))
    }

    /// Adds a closed loop of wall as borders, cut at each seam that meets it. `found` is from [`Self::sample_wall`].
    fn add_wall(&mut self, sides: &[Side], found: &[Placed]) {
        // Indexes wrap round the loop, so that the last border can run on past its start.
        let (count, turn) = (found.len() as isize, sides.len() as isize);
        let point = |index: isize| found[index.rem_euclid(count) as usize].0;
        let place_of =
            |index: isize| found[index.rem_euclid(count) as usize].1 as isize + turn * index.div_euclid(count);
        // Each cut is a position among `found`, where 2.5 is midway from point 2 to point 3, and the place of the side
        // that starts there.
        let mut cuts: Vec<(f64, usize)> = Vec::new();
        for (place, &side) in sides.iter().enumerate() {
            let before = sides[(place + sides.len() - 1) % sides.len()];
            let Some(meeting) = self.meeting(self.sides_from_end(before)) else { continue };
            let after = found.partition_point(|own| own.1 < place) as isize;
            let nearest = |index: isize| {
                let fraction = fraction_nearest(point(index), point(index + 1), meeting.at);
                (distance(between(point(index), point(index + 1), fraction), meeting.at), index as f64 + fraction)
            };
            // The other face of a thin wall is as near, and must not be taken for this one.
            let faces_it = |&index: &isize| {
                let along = minus(point(index + 1), point(index));
                index == after - 1 || [before, side].iter().any(|own| cross(DIRECTIONS[own.1], along) > 0.0)
            };
            let near = [after - 1, after - 2, after].into_iter().filter(faces_it).map(nearest);
            let along = near.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(after as f64, |own| own.1);
            // Cuts must stay in order, and within one turn of the first.
            let ends = cuts.first().zip(cuts.last());
            cuts.push((ends.map_or(along, |(first, last)| along.max(last.0).min(first.0 + count as f64)), place));
        }
        if cuts.is_empty() {
            let start = outermost(found);
            cuts.push((start as f64, found[start].1));
        }
        let ends = Vec::from_iter(cuts.iter().map(|&(along, place)| {
            let at = between(point(along.floor() as isize), point(along.floor() as isize + 1), along - along.floor());
            let junction = self.traced.add(Sample { at, fallback: self.corner(sides, place) });
            *self.junctions.entry(sides[place]).or_insert(junction)
        }));
        let (first, spans) = (self.traced.borders.len(), |place: usize| [sides[place % sides.len()].0; 2]);
        cuts.push((cuts[0].0 + count as f64, cuts[0].1 + sides.len()));
        for (index, pair) in cuts.windows(2).enumerate() {
            let (mut inner, mut at) = (Vec::new(), self.traced.samples[ends[index] as usize].at);
            let mut indexes = (pair[0].0.floor() as isize + 1..pair[1].0.ceil() as isize).peekable();
            // Every corner of the staircase must be the fallback of some sample, so a side with none repeats the last.
            for place in pair[0].1..pair[1].1 {
                let (fallback, known, is_last) = (self.corner(sides, place), inner.len(), place + 1 == pair[1].1);
                while let Some(index) = indexes.next_if(|&index| is_last || place_of(index) <= place as isize) {
                    at = point(index);
                    inner.push((Sample { at, fallback }, spans(place)));
                }
                inner.extend((inner.len() == known).then_some((Sample { at, fallback }, spans(place))));
            }
            self.traced.add_border(
                [ends[index], ends[(index + 1) % ends.len()]],
                [pair[0].1, pair[1].1 - 1].map(spans),
                inner,
                [self.facet(sides[pair[0].1].0), NONE],
            );
        }
        // A loop that runs clockwise is a hole. So is a slit one cell long, which has no area.
        let is_hole = area(&Vec::from_iter((0..sides.len()).map(|place| self.corner(sides, place)))) <= 0.0;
        self.traced.walls.push((first..self.traced.borders.len(), is_hole));
    }

    /// Adds one seam, from a junction to a junction or round a closed loop.
    fn add_seam(&mut self, sides: &[Side]) {
        let all = self.spans;
        let across = |side: Side, ahead: f64| beside(all[side.0 as usize].cell, side.1, [ahead, 0.0]);
        let found =
            Vec::from_iter(sides.iter().enumerate().map(|(place, &side)| (across(side, self.seam_reach(side)), place)));
        let (left, right) = (self.facet(sides[0].0), self.facet(self.twin(sides[0]).0));
        let ends = [self.twin(sides[0]), sides[sides.len() - 1]].map(|side| {
            let key = self.junction(side)?;
            if !self.junctions.contains_key(&key) {
                let junction = self.meeting(self.sides_from_end(side))?;
                self.junctions.insert(key, self.traced.add(junction));
            }
            self.junctions.get(&key).copied()
        });
        let mut found = sharpen(&found, ends[0].is_none());
        let start = if ends[0].is_none() { outermost(&found) } else { 0 };
        found.rotate_left(start);
        let spans = |place: usize| [sides[place].0, all[sides[place].0 as usize].neighbours[sides[place].1]];
        let sample = |(at, place): Placed| (Sample { at, fallback: across(sides[place], 0.5) }, spans(place));
        let (mut inner, at_ends) = (Vec::from_iter(found.into_iter().map(sample)), [0, sides.len() - 1].map(spans));
        let (ends, spans) = match ends {
            [Some(first), Some(last)] => ([first, last], at_ends),
            _ => {
                let (start, spans) = inner.remove(0);
                ([self.traced.add(start); 2], [spans; 2])
            }
        };
        self.traced.add_border(ends, spans, inner, [left, right]);
    }
}
