//! Stage 12: joins the simplified borders into rings: those of each floor, from which the polygons are made, and those of
//! each facet with their heights, from which the detail mesh is.

use std::collections::{BTreeMap, HashMap};

use navbake_kernel::space::{Flat, Vector, area, between, distance, flat, fraction_nearest};
use rayon::prelude::*;

use crate::borders::{Border, Borders};
use crate::outskirts::Outskirts;
use crate::triangles::NONE;

/// A point of a floor's wall is dropped if that moves the wall by no more than this many cells, which is less than it
/// was moved onto the ground. A straight wall has such a point wherever a seam between two facets meets it.
const STRAIGHT: f64 = 0.012;

/// The borders of all facets, and the places of the points that each keeps.
pub(crate) struct Outlines<'a> {
    pub(crate) traced: &'a Borders,
    pub(crate) kept: &'a [Vec<usize>],
}

impl Outlines<'_> {
    fn at(&self, border: &Border, place: usize) -> Flat {
        self.traced.samples[border.points[place] as usize].at
    }

    /// The points that each border keeps.
    pub(crate) fn lines(&self) -> impl Iterator<Item = (&Border, Vec<Flat>)> {
        let borders = self.traced.borders.iter().zip(self.kept);
        borders.map(|(border, kept)| (border, kept.iter().map(|&place| self.at(border, place)).collect()))
    }

    /// The rings of each of `count` floors. `floors` has each facet's.
    pub(crate) fn of_floors(&self, floors: &[usize], count: usize) -> Vec<Vec<Vec<Flat>>> {
        let mut chains = Chains::default();
        for (border, line) in self.lines() {
            let sides = [border.left, border.right].map(|facet| floors.get(facet as usize).copied());
            if sides[0] != sides[1] {
                let points = Vec::from_iter(line.into_iter().map(|at| (at, border.right == NONE)));
                chains.add(border, sides, [points.clone(), points]);
            }
        }
        let floors = chains.into_rings(count).into_iter();
        floors.map(|rings| rings.into_iter().map(straightened).filter(|ring| ring.len() > 2).collect()).collect()
    }

    /// The rings of each facet. Along them the heights are within `tolerance` cells of the ground.
    pub(crate) fn of_facets(&self, ground: &Outskirts, tolerance: f64) -> Vec<Vec<Vec<Vector>>> {
        let borders = self.traced.borders.par_iter().zip(self.kept);
        let mut lines: Vec<_> = borders.map(|(border, kept)| self.lifted(ground, border, kept, tolerance)).collect();
        // Where rough ground shares a corner with another facet at nearly its own height, it takes that facet's, so that
        // no step is left between them. The planes go first.
        let mut heights = HashMap::<[u64; 2], Vec<f64>>::new();
        for is_plane in [true, false] {
            for (border, sides) in self.traced.borders.iter().zip(&mut lines) {
                let is_due =
                    |facet: u32| ground.facet(facet).is_some_and(|own| own.surface.plane().is_some() == is_plane);
                let lines = [border.left, border.right].into_iter().zip(sides).filter(|own| is_due(own.0));
                for point in lines.flat_map(|own| own.1) {
                    let known = heights.entry(flat(*point).map(f64::to_bits)).or_default();
                    match known.iter().find(|other| !is_plane && (*other - point[2]).abs() <= tolerance) {
                        Some(&other) => point[2] = other,
                        None => known.push(point[2]),
                    }
                }
            }
        }
        let mut chains = Chains::default();
        for (border, lines) in self.traced.borders.iter().zip(lines) {
            chains.add(border, [border.left, border.right].map(|own| (own != NONE).then_some(own as usize)), lines);
        }
        chains.into_rings(ground.facets.len())
    }

    /// A border with the heights of its left side, and with those of its right. Rough ground would sag or bulge between
    /// two corners, so points are added along the chords until it does not.
    fn lifted(&self, ground: &Outskirts, border: &Border, kept: &[usize], tolerance: f64) -> [Vec<Vector>; 2] {
        let lift =
            |place: usize, [x, y]: Flat| border.spans[place].map(|span| [x, y, ground.plane(span).height([x, y])]);
        let is_rough = [border.left, border.right]
            .iter()
            .any(|&own| ground.facet(own).is_some_and(|own| own.surface.plane().is_none()));
        let mut points = vec![lift(0, self.at(border, 0))];
        for (&first, &last) in kept.iter().zip(&kept[1..]) {
            let [a, b] = [first, last].map(|place| self.at(border, place));
            let mut along = vec![(0.0, lift(first, a))];
            for place in (first + 1..last).filter(|_| is_rough) {
                let fraction = fraction_nearest(a, b, self.at(border, place));
                if along[along.len() - 1].0 < fraction && fraction < 1.0 {
                    along.push((fraction, lift(place, between(a, b, fraction))));
                }
            }
            along.push((1.0, lift(last, b)));
            let error = |[from, own, to]: [&(f64, [Vector; 2]); 3]| {
                let sag = |side: usize| {
                    own.1[side][2] - between(from.1[side], to.1[side], (own.0 - from.0) / (to.0 - from.0))[2]
                };
                sag(0).abs().max(sag(1).abs())
            };
            points.extend(thinned(&along, tolerance, error).into_iter().skip(1).map(|own| own.1));
        }
        [0, 1].map(|side| points.iter().map(|own| own[side]).collect())
    }
}

/// Douglas and Peucker's method. `error` measures how far the second point lies from a chord between the others.
fn thinned<P: Copy>(points: &[P], tolerance: f64, error: impl Fn([&P; 3]) -> f64) -> Vec<P> {
    let (mut kept, mut pending) = (vec![points[0]], vec![[0, points.len() - 1]]);
    while let Some([first, last]) = pending.pop() {
        let errors = (first + 1..last).map(|place| (error([first, place, last].map(|own| &points[own])), place));
        match errors.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|worst| worst.0 > tolerance) {
            Some((_, place)) => pending.extend([[place, last], [first, place]]),
            None => kept.push(points[last]),
        }
    }
    kept
}

/// A ring without the needless points of its walls. Each point comes with whether the edge that leads to it is a wall.
fn straightened(mut ring: Vec<(Flat, bool)>) -> Vec<Flat> {
    // The least point is a true corner.
    let start = (0..ring.len())
        .min_by(|&a, &b| (ring[a].0[0] + 0.7 * ring[a].0[1]).total_cmp(&(ring[b].0[0] + 0.7 * ring[b].0[1])));
    ring.rotate_left(start.unwrap_or(0));
    ring.extend(ring.first().copied());
    let (mut kept, mut first) = (Vec::new(), 0);
    for last in (1..ring.len()).filter(|&last| !(ring[last].1 && ring.get(last + 1).is_some_and(|next| next.1))) {
        let error =
            |[a, own, b]: [&(Flat, bool); 3]| distance(own.0, between(a.0, b.0, fraction_nearest(a.0, b.0, own.0)));
        kept.extend(thinned(&ring[first..=last], STRAIGHT, error).into_iter().skip(1).map(|own| own.0));
        first = last;
    }
    kept.dedup();
    // A cliff that dies out at both ends is a ring of hardly any width, and would be straightened away.
    let whole = Vec::from_iter(ring.into_iter().skip(1).map(|own| own.0));
    if kept.len() > 2 && area(&kept) / area(&whole) > 0.5 { kept } else { whole }
}

/// Borders as they run with some ground on their left, by that ground and their first sample. Each has its last sample,
/// and its points but for the first.
struct Chains<P>(BTreeMap<(usize, u32), Vec<Chain<P>>>);
type Chain<P> = (u32, Vec<P>);

impl<P> Default for Chains<P> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<P: Copy> Chains<P> {
    /// Both lines run as the border does, and are for the ground on its left and on its right.
    fn add(&mut self, border: &Border, sides: [Option<usize>; 2], [left, mut right]: [Vec<P>; 2]) {
        let [first, last] = [border.points[0], border.points[border.points.len() - 1]];
        right.reverse();
        for (side, from, to, line) in [(sides[0], first, last, left), (sides[1], last, first, right)] {
            side.into_iter().for_each(|side| self.0.entry((side, from)).or_default().push((to, line[1..].to_vec())));
        }
    }

    fn into_rings(mut self, count: usize) -> Vec<Vec<Vec<P>>> {
        let mut all = vec![Vec::new(); count];
        for (side, start) in Vec::from_iter(self.0.keys().copied()) {
            let (mut ring, mut at) = (Vec::new(), start);
            while let Some((end, points)) = self.0.get_mut(&(side, at)).and_then(Vec::pop) {
                ring.extend(points);
                at = end;
            }
            all[side].extend((ring.len() > 2).then_some(ring));
        }
        all
    }
}
