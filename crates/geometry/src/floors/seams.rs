//! Finds which edges of the floors are seams, and which are walls.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use navbake_format::Facet;

use crate::facets::height;
use crate::ground::Ground;
use crate::kinds::{Kinds, OUTSIDE};
use crate::lattice::{Vertex, cross, difference, distance, dot};
use crate::noding;
use crate::zones::{self, Role};

/// A seam that would end within this many steps of a vertex ends at the vertex.
const NEAR_VERTEX: f64 = 16.0;

/// An edge of a floor, with the floor on its left.
#[derive(Clone, Copy)]
pub(super) struct Side {
    pub(super) ends: [Vertex; 2],
    pub(super) floor: u32,
    /// The side that runs back along it on the floor that it joins. `None` for a wall.
    pub(super) twin: Option<usize>,
}

/// The edges of all floors, by floor and then by their ends.
pub(super) struct Edges {
    pub(super) sides: Vec<Side>,
}

/// Where a wall ends and the next begins.
pub(super) struct Corner {
    pub(super) next: usize,
    /// Of the ground between the two, in radians. Where a ramp leaves a floor it is more than a whole turn.
    pub(super) angle: f64,
    /// The floors that meet there.
    pub(super) floors: Vec<u32>,
}

impl Edges {
    /// Floors join where they differ in height by no more than `most_rise`, in the level's units.
    pub(super) fn find(ground: &Ground, most_rise: f64, kinds: &mut Kinds) -> Option<Self> {
        let mut edges: Vec<([Vertex; 2], u32)> = Vec::new();
        for floor in &ground.floors {
            let mut plan = floor.plan_of_facets();
            plan.add(&floor.rings, Role::Ground);
            let borders = zones::cut(&mut [plan], kinds).ok()?.borders.into_iter().flatten();
            edges.extend(borders.filter(|border| border.right == OUTSIDE).map(|b| (b.ends, kinds.facet(b.left))));
        }
        noding::weld_seams(&mut edges);
        let facet = |facet: u32| ground.facets[facet as usize];
        let mut shared = BTreeMap::<[Vertex; 2], Vec<(bool, Facet)>>::new();
        for ([a, b], index) in edges {
            let (owners, own) = (shared.entry([a.min(b), a.max(b)]).or_default(), facet(index));
            // Welding can fold a spike of a floor flat.
            match owners.iter().position(|&(forward, other)| other.floor == own.floor && forward != (a < b)) {
                Some(index) => drop(owners.remove(index)),
                None => owners.push((a < b, own)),
            }
        }

        let mut found: Vec<(u32, [Vertex; 2], Option<u32>)> = Vec::new();
        for (ends, owners) in shared {
            for pair in splits(ends, &owners, most_rise).windows(2) {
                let joined = partners([pair[0], pair[1]], &owners, most_rise);
                for (&(forward, own), partner) in owners.iter().zip(joined) {
                    let ends = if forward { [pair[0], pair[1]] } else { [pair[1], pair[0]] };
                    found.push((own.floor, ends, partner.map(|index| owners[index].1.floor)));
                }
            }
        }
        found.sort_unstable();
        let side = |&(floor, [a, b], beyond): &(u32, [Vertex; 2], Option<u32>)| {
            let twin = beyond.and_then(|beyond| found.binary_search(&(beyond, [b, a], Some(floor))).ok());
            Side { ends: [a, b], floor, twin }
        };
        Some(Self { sides: found.iter().map(side).collect() })
    }

    /// Turns round the end of a wall, from floor to floor, to the next wall.
    pub(super) fn corner_after(&self, wall: usize) -> Option<Corner> {
        let (mut arriving, mut angle, mut floors) = (wall, 0.0, Vec::new());
        for _ in 0..self.sides.len() {
            let Side { ends: [from, at], floor, .. } = self.sides[arriving];
            let first = self.sides.partition_point(|side| (side.floor, side.ends[0]) < (floor, at));
            let leaving = (first..).zip(&self.sides[first..]).take_while(|(_, s)| (s.floor, s.ends[0]) == (floor, at));
            let inside = |(index, side): (usize, &Side)| {
                let (ahead, back) = (difference(side.ends[1], at), difference(from, at));
                let angle = libm::atan2(cross(ahead, back) as f64, dot(ahead, back) as f64);
                (if angle > 0.0 { angle } else { angle + TAU }, index)
            };
            let (turn, next) = leaving.map(inside).min_by(|a, b| a.0.total_cmp(&b.0))?;
            angle += turn;
            floors.push(floor);
            match self.sides[next].twin {
                Some(twin) => arriving = twin,
                None => return Some(Corner { next, angle, floors }),
            }
        }
        None
    }
}

/// Each owner that runs forward with each that runs back, and the rise between them at the two ends.
fn pairs(ends: [Vertex; 2], owners: &[(bool, Facet)]) -> impl Iterator<Item = ([usize; 2], [f64; 2])> {
    let facing = move |forward: bool| owners.iter().enumerate().filter(move |(_, owner)| owner.0 == forward);
    facing(true).flat_map(move |(first, (_, near))| {
        facing(false)
            .map(move |(second, (_, far))| ([first, second], ends.map(|end| height(far, end) - height(near, end))))
    })
}

/// An edge's ends, and between them the points at which two of its floors come within a step or part.
fn splits([a, b]: [Vertex; 2], owners: &[(bool, Facet)], most_rise: f64) -> Vec<Vertex> {
    let crossings = pairs([a, b], owners)
        .flat_map(|(_, [first, last])| [most_rise, -most_rise].map(|rise| (rise - first) / (last - first)));
    let slack = NEAR_VERTEX / distance(a, b);
    let mut shares: Vec<f64> = crossings.filter(|share| (slack..1.0 - slack).contains(share)).collect();
    shares.sort_unstable_by(f64::total_cmp);
    shares.dedup_by(|later, earlier| *later - *earlier < slack);
    let point = |share: f64| [0, 1].map(|axis| a[axis] + (f64::from(b[axis] - a[axis]) * share).round() as i32);
    [a].into_iter().chain(shares.into_iter().map(point)).chain([b]).collect()
}

/// For each owner of an edge, the one that it joins. The least rises are joined first.
fn partners(ends: [Vertex; 2], owners: &[(bool, Facet)], most_rise: f64) -> Vec<Option<usize>> {
    let rises = pairs(ends, owners).map(|(pair, [first, last])| (first.midpoint(last).abs(), pair));
    let mut joinable: Vec<(f64, [usize; 2])> = rises.filter(|entry| entry.0 <= most_rise).collect();
    joinable.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut partners = vec![None; owners.len()];
    for (_, [first, second]) in joinable {
        if partners[first].is_none() && partners[second].is_none() {
            (partners[first], partners[second]) = (Some(second), Some(first));
        }
    }
    partners
}
