//! Follows the sides of the cells round each facet, and samples the true border along them.

use std::collections::HashMap;

use rayon::prelude::*;

use super::chains::{GAP, GRAIN, Placed, outermost, sharpen, stand_back};
use super::{Borders, Sample};
use crate::facets::{Facets, is_smooth};
use crate::field::{Field, NONE, WAYS};
use crate::rim::{self, beside};
use crate::space::{Flat, area, between, cross, distance, dot, fraction_nearest, minus};

/// A spot and a way out of it. As a piece of border it runs with the spot on its left.
type Side = (u32, usize);

struct Tracer<'a> {
    field: &'a Field<'a>,
    facets: &'a Facets<'a>,
    traced: Borders,
    /// The sample at each junction, by the side that [`Tracer::junction`] names it after.
    junctions: HashMap<Side, u32>,
}

pub(crate) fn trace(field: &Field, facets: &Facets) -> Borders {
    let mut tracer = Tracer { field, facets, traced: Borders::default(), junctions: HashMap::new() };
    let (mut walls, mut seams) = (Vec::new(), Vec::new());
    for (index, &facet) in (0..).zip(&facets.of_spot).filter(|spot| *spot.1 != NONE) {
        for (way, next) in field.spot(index).next.into_iter().enumerate() {
            if next == NONE {
                walls.push((index, way));
            } else if facet < facets.of_spot[next as usize] {
                seams.push((index, way));
            }
        }
    }
    let mut seen = vec![[false; 4]; field.spots.len()];
    let mut is_new = |&(spot, way): &Side| !std::mem::replace(&mut seen[spot as usize][way], true);
    let mut loops = Vec::new();
    for first in walls {
        let sides = std::iter::successors(Some(first), |&side| tracer.round_end(side).last());
        loops.extend(Some(Vec::from_iter(sides.take_while(&mut is_new))).filter(|own| !own.is_empty()));
    }
    let sampled: Vec<_> = loops.par_iter().map(|sides| tracer.sample_wall(sides)).collect();
    loops.iter().zip(sampled).for_each(|(sides, samples)| tracer.add_wall(sides, &samples));
    // What is left after the seams that start at a junction is closed.
    for is_closed in [false, true] {
        for &first in &seams {
            if (is_closed || tracer.junction(tracer.twin(first)).is_some()) && is_new(&first) {
                let next = |&side: &Side| match tracer.junction(side) {
                    Some(_) => None,
                    None => tracer.round_end(side).find(|&side| tracer.is_seam(side)),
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
    fn facet(&self, spot: u32) -> u32 {
        self.facets.of_spot.get(spot as usize).copied().unwrap_or(NONE)
    }

    fn twin(&self, (spot, way): Side) -> Side {
        (self.field.spot(spot).next[way], (way + 2) % 4)
    }

    fn is_seam(&self, side: Side) -> bool {
        let beyond = self.twin(side).0;
        beyond != NONE && self.facet(beyond) != self.facet(side.0)
    }

    /// The sides that start where `side` ends, clockwise, until one is a wall or they have come full circle.
    fn round_end(&self, (spot, way): Side) -> impl Iterator<Item = Side> {
        let first = (spot, (way + 1) % 4);
        std::iter::successors(Some(first), move |&side| {
            let (beyond, way) = self.twin(side);
            Some((beyond, (way + 1) % 4)).filter(|&next| beyond != NONE && next != first)
        })
    }

    /// If the end of a side of a seam is a junction, the side that stands for it: the wall that starts there, or else
    /// the least of the sides that do.
    fn junction(&self, side: Side) -> Option<Side> {
        let (mut seams, mut least) = (0, (NONE, 0));
        for side in self.round_end(side) {
            if self.twin(side).0 == NONE {
                return Some(side);
            }
            (seams, least) = (seams + usize::from(self.is_seam(side)), least.min(side));
        }
        (seams > 2).then_some(least)
    }

    /// How far a seam lies from the middle of a side's spot, in cells.
    fn seam_reach(&self, side: Side) -> f64 {
        let indexes = [side.0, self.twin(side).0];
        let spots = indexes.map(|spot| self.field.spot(spot));
        match indexes.map(|spot| self.facets.forms[self.facet(spot) as usize].plane()) {
            [None, None] if is_smooth(self.field, spots) => 0.5,
            planes => {
                rim::seam(self.field, spots, [0, 1].map(|k| planes[k].unwrap_or_else(|| self.field.plane(spots[k]))))
            }
        }
    }

    /// Where the seams among some sides that start at one corner would meet.
    fn meeting(&self, sides: impl Iterator<Item = Side>) -> Option<Sample> {
        let (mut corner, mut sums) = (None, [[0.0; 2]; 2]);
        for side @ (spot, way) in sides.filter(|&side| self.is_seam(side)) {
            let spot = self.field.spot(spot);
            let [sum, count] = &mut sums[way % 2];
            (*sum, *count) = (*sum + beside(spot, way, [self.seam_reach(side), 0.0])[way % 2], *count + 1.0);
            corner = Some(beside(spot, way, [0.5, -0.5]));
        }
        corner.map(|safe| Sample {
            at: [0, 1].map(|k| if sums[k][1] > 0.0 { sums[k][0] / sums[k][1] } else { safe[k] }),
            safe,
        })
    }

    /// The corner of the cells at which a wall's side starts, moved in by [`GAP`].
    fn corner(&self, sides: &[Side], place: usize) -> Flat {
        let (before, (spot, way)) = (sides[(place + sides.len() - 1) % sides.len()], sides[place % sides.len()]);
        let aside = match (way + 4 - before.1) % 4 {
            0 => 0.0,
            1 => GAP,
            _ => -GAP,
        };
        // At the tip of a slit, both its sides start from the corner itself.
        let ahead = if (way + 2) % 4 == before.1 { 0.5 } else { 0.5 - GAP };
        beside(self.field.spot(spot), way, [ahead, aside - 0.5])
    }

    fn sample_wall(&self, sides: &[Side]) -> Vec<Placed> {
        let ends = |(place, &(spot, way)): (usize, &Side)| {
            rim::wall(self.field, self.field.spot(spot), way).map(|at| (at, place))
        };
        let mut found = Vec::from_iter(sides.iter().enumerate().flat_map(ends));
        // A side that grazes the wall can find a point that lies beyond those of the next sides.
        let is_behind = |next: Placed, last: Placed| {
            let mut onward = sides[last.1..=next.1].iter().map(|side| WAYS[(side.1 + 1) % 4]);
            let step = minus(next.0, last.0);
            next.1 - last.1 <= 3
                && onward.clone().all(|way| dot(step, way) < GRAIN)
                && onward.any(|way| dot(step, way) < -GRAIN / 3.0)
        };
        found.dedup_by(|next, last| distance(next.0, last.0) < GRAIN || next.1 > last.1 && is_behind(*next, *last));
        while found.len() > 1 && distance(found[0].0, found[found.len() - 1].0) < GRAIN {
            found.pop();
        }
        if found.len() < 3 {
            return (0..sides.len()).map(|place| (self.corner(sides, place), place)).collect();
        }
        stand_back(&sharpen(&found, true))
    }

    /// Cuts a closed wall at each seam that meets it.
    fn add_wall(&mut self, sides: &[Side], found: &[Placed]) {
        // Both go on round the wall, for more than one turn.
        let (count, turn) = (found.len() as isize, sides.len() as isize);
        let point = |index: isize| found[index.rem_euclid(count) as usize].0;
        let place_of =
            |index: isize| found[index.rem_euclid(count) as usize].1 as isize + turn * index.div_euclid(count);
        // Each with how many points along the wall it lies, and the place of the side that starts there.
        let mut cuts: Vec<(f64, usize)> = Vec::new();
        for (place, &side) in sides.iter().enumerate() {
            let before = sides[(place + sides.len() - 1) % sides.len()];
            let Some(meeting) = self.meeting(self.round_end(before)) else { continue };
            let after = found.partition_point(|own| own.1 < place) as isize;
            let nearest = |index: isize| {
                let share = fraction_nearest(point(index), point(index + 1), meeting.at);
                (distance(between(point(index), point(index + 1), share), meeting.at), index as f64 + share)
            };
            // The other face of a thin wall is as near, and must not be taken for this one.
            let faces_it = |&index: &isize| {
                let along = minus(point(index + 1), point(index));
                index == after - 1 || [before, side].iter().any(|own| cross(WAYS[own.1], along) > 0.0)
            };
            let near = [after - 1, after - 2, after].into_iter().filter(faces_it).map(nearest);
            let along = near.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(after as f64, |own| own.1);
            let ends = cuts.first().zip(cuts.last());
            cuts.push((ends.map_or(along, |(first, last)| along.max(last.0).min(first.0 + count as f64)), place));
        }
        if cuts.is_empty() {
            let start = outermost(found);
            cuts.push((start as f64, found[start].1));
        }
        let ends = Vec::from_iter(cuts.iter().map(|&(along, place)| {
            let at = between(point(along.floor() as isize), point(along.floor() as isize + 1), along - along.floor());
            let junction = self.traced.add(Sample { at, safe: self.corner(sides, place) });
            *self.junctions.entry(sides[place]).or_insert(junction)
        }));
        let first = self.traced.borders.len();
        cuts.push((cuts[0].0 + count as f64, cuts[0].1 + sides.len()));
        for (index, pair) in cuts.windows(2).enumerate() {
            let (mut inner, mut at) = (Vec::new(), self.traced.samples[ends[index] as usize].at);
            let mut indexes = (pair[0].0.floor() as isize + 1..pair[1].0.ceil() as isize).peekable();
            // Every corner of the cells is the safe place of some sample.
            for place in pair[0].1..pair[1].1 {
                let (safe, known, is_last) = (self.corner(sides, place), inner.len(), place + 1 == pair[1].1);
                while let Some(index) = indexes.next_if(|&index| is_last || place_of(index) <= place as isize) {
                    at = point(index);
                    inner.push(Sample { at, safe });
                }
                inner.extend((inner.len() == known).then_some(Sample { at, safe }));
            }
            self.traced.add_border(
                [ends[index], ends[(index + 1) % ends.len()]],
                inner,
                self.facet(sides[pair[0].1].0),
                NONE,
            );
        }
        // A slit that is one cell long has no area.
        let is_hole = area(&Vec::from_iter((0..sides.len()).map(|place| self.corner(sides, place)))) <= 0.0;
        self.traced.walls.push((first..self.traced.borders.len(), is_hole));
    }

    fn add_seam(&mut self, sides: &[Side]) {
        let across = |side: Side, ahead: f64| beside(self.field.spot(side.0), side.1, [ahead, 0.0]);
        let found =
            Vec::from_iter(sides.iter().enumerate().map(|(place, &side)| (across(side, self.seam_reach(side)), place)));
        let (left, right) = (self.facet(sides[0].0), self.facet(self.twin(sides[0]).0));
        let ends = [self.twin(sides[0]), sides[sides.len() - 1]].map(|side| {
            let key = self.junction(side)?;
            if !self.junctions.contains_key(&key) {
                let junction = self.meeting(self.round_end(side))?;
                self.junctions.insert(key, self.traced.add(junction));
            }
            self.junctions.get(&key).copied()
        });
        let mut found = sharpen(&found, ends[0].is_none());
        let start = if ends[0].is_none() { outermost(&found) } else { 0 };
        found.rotate_left(start);
        let mut inner =
            Vec::from_iter(found.into_iter().map(|(at, place)| Sample { at, safe: across(sides[place], 0.5) }));
        let ends = match ends {
            [Some(first), Some(last)] => [first, last],
            _ => [self.traced.add(inner.remove(0)); 2],
        };
        self.traced.add_border(ends, inner, left, right);
    }
}
