//! The agent's margin on floors that join.
//!
//! The margin is a strip along each wall and a fan at each corner that juts. Each is made of rays from the wall, and
//! is carried onto another floor only where those rays cross a seam. So a ramp is not narrowed by a wall beneath it.

use std::collections::BTreeMap;
use std::f64::consts::{PI, TAU};

use i_overlay::core::fill_rule::FillRule;
use rstar::primitives::{GeomWithData, Line};
use rstar::{AABB, RTree};

use super::pieces::{Piece, blades, is_clear_of, within};
use super::seams::Edges;
use crate::boolean::Booleans;
use crate::lattice::{Position, Ring, Vertex, as_line, corners, distance, turn, twice_area};
use crate::margin::{GUARD, Margin};

/// The least steps that an agent keeps from a corner with a whole turn of ground round it, since searches take every
/// corner to have less. Rounding could close a smaller notch.
const NOTCH: i32 = 8;

/// A bundle of rays that is narrower than this, in steps, only grazes a seam.
const GRAZE: f64 = 0.5;

/// A narrower bundle casts no shadow, since it may have been lost where it grazed a seam, and not come back.
const LEAST_SHADOW: f64 = 2.0;

/// The most seams that one ray is followed across.
const MOST_SEAMS: u32 = 256;

/// The pieces of margin on each floor that has any.
type Pieces = BTreeMap<u32, Vec<Ring>>;

pub(super) struct Sweeper<'a> {
    edges: &'a Edges,
    body: &'a Margin,
    /// For each floor.
    seams: Vec<RTree<GeomWithData<Line<Position>, usize>>>,
}

impl<'a> Sweeper<'a> {
    /// `body` must hold its reference point.
    pub(super) fn new(edges: &'a Edges, body: &'a Margin, floors: usize) -> Self {
        let mut seams = vec![Vec::new(); floors];
        for (index, side) in edges.sides.iter().enumerate().filter(|(_, side)| side.twin.is_some()) {
            seams[side.floor as usize].push(GeomWithData::new(as_line(side.ends.into()), index));
        }
        Self { edges, body, seams: seams.into_iter().map(RTree::bulk_load).collect() }
    }

    /// For each floor, the pieces of all the walls' margin that lie on it.
    pub(super) fn walls(&self, booleans: &mut Booleans) -> Vec<Vec<Ring>> {
        let mut pieces = Pieces::new();
        for (index, wall) in self.edges.sides.iter().enumerate().filter(|(_, side)| side.twin.is_none()) {
            let [a, b] = wall.ends;
            let mut lay = |piece: Piece, floors: &[u32]| {
                for &floor in floors {
                    self.carry(&piece, floor, &mut pieces, booleans);
                }
            };
            if let Some(by) = self.body.offset_of(a, b) {
                lay(Piece::Strip { ends: [a, b], by, is_wall: true }, &[wall.floor]);
            }
            let Some(corner) = self.edges.corner_after(index) else { continue };
            let c = self.edges.sides[corner.next].ends[1];
            let rim = if corner.angle > TAU - 1e-3 {
                let rim = self.body.whole_rim(a, b).unwrap_or_default();
                if rim.iter().all(|&by| distance([0, 0], by) < f64::from(NOTCH)) {
                    vec![[NOTCH, 0], [0, -NOTCH], [-NOTCH, 0], [0, NOTCH], [NOTCH, 0]]
                } else {
                    rim
                }
            } else if corner.angle > PI / 2.0 {
                self.body.rim([a, b, c])
            } else {
                Vec::new()
            };
            blades(b, &rim).for_each(|blade| lay(blade, &corner.floors));
        }
        (0..self.seams.len() as u32).map(|floor| pieces.remove(&floor).unwrap_or_default()).collect()
    }

    /// An obstacle that stands on a floor, and the pieces of its margin.
    pub(super) fn obstacle(&self, floor: u32, rings: Vec<Ring>, booleans: &mut Booleans) -> Pieces {
        let mut pieces = Pieces::new();
        for [c, b, a] in rings.iter().flat_map(|ring| corners(ring)) {
            if let Some(by) = self.body.offset_of(a, b) {
                self.carry(&Piece::Strip { ends: [a, b], by, is_wall: false }, floor, &mut pieces, booleans);
            }
            for blade in blades(b, &self.body.rim([a, b, c])) {
                self.floors_at(floor, b).into_iter().for_each(|floor| self.carry(&blade, floor, &mut pieces, booleans));
            }
        }
        pieces.entry(floor).or_default().extend(rings);
        pieces
    }

    /// A floor, and those that seams through a point of it lead to. Rays that run along such a seam do not cross it.
    fn floors_at(&self, floor: u32, at: Vertex) -> Vec<u32> {
        let (mut floors, mut next) = (vec![floor], 0);
        while let Some(&floor) = floors.get(next) {
            next += 1;
            for seam in self.seams[floor as usize].locate_within_distance(at.map(f64::from), GUARD * GUARD) {
                let beyond = self.edges.sides[seam.data].twin.map(|twin| self.edges.sides[twin].floor);
                floors.extend(beyond.filter(|beyond| !floors.contains(beyond)));
            }
        }
        floors
    }

    /// Follows a piece's rays from `floor` across seams, and lays it on each floor that they reach.
    fn carry(&self, piece: &Piece, floor: u32, pieces: &mut Pieces, booleans: &mut Booleans) {
        // Each with the outline to lay, which overlaps the rays' own, and the seam that they came by.
        let mut beams = vec![(floor, piece.beam(), piece.beam(), None::<usize>, 0)];
        while let Some((floor, outline, beam, entry, crossed)) = beams.pop() {
            let (mut shadows, mut hidden, mut exits) = (Vec::new(), Vec::new(), Vec::new());
            let seams = self.seams[floor as usize].locate_in_envelope_intersecting(AABB::from_points(&outline));
            for seam in seams.filter(|seam| Some(seam.data) != entry) {
                let ends = [seam.geom().from, seam.geom().to];
                let met = within(ends, &beam);
                // A seam is left with its start on the right. Rays that only graze it cross nothing.
                if let Some(part) = met.filter(|&part| piece.width_across(part) >= GRAZE && crossed < MOST_SEAMS) {
                    exits.extend(self.edges.sides[seam.data].twin.map(|twin| (twin, part)));
                }
                // Rays that come back onto the floor here are carried here, unless a wall has stopped them. The overlap
                // meets the seams next to the entry too, but those let in the same rays.
                let is_past_entry =
                    |&part: &_| entry.is_some_and(|entry| is_clear_of(self.edges.sides[entry].ends, part));
                let back = within(ends, &outline).filter(is_past_entry).or(met).map(|[from, to]| [to, from]);
                if let Some(part) = back.filter(|&part| piece.width_across(part) >= LEAST_SHADOW)
                    && let Some(shadow) = piece.shadow(part)
                {
                    shadows.push(shadow);
                    hidden.push(piece.beyond(&beam, part));
                }
            }
            for region in &hidden {
                let in_sight = |(twin, ends @ [right, left]): (usize, [Position; 2])| {
                    let [first, last] = within(ends, region).unwrap_or([left; 2]);
                    [[right, first], [last, left]].map(|part| (twin, part))
                };
                exits =
                    exits.into_iter().flat_map(in_sight).filter(|exit| piece.width_across(exit.1) >= GRAZE).collect();
            }
            for (twin, ends) in exits {
                let (outline, onward) = (piece.outline_beyond(ends), piece.beyond(&beam, ends));
                if outline.len() >= 3 {
                    beams.push((self.edges.sides[twin].floor, outline, onward, Some(twin), crossed + 1));
                }
            }
            let ring = if entry.is_none() { piece.ring([0.0, 1.0]) } else { piece.round(&outline) };
            if twice_area(&ring) <= 0 {
                continue;
            }
            let rings = if shadows.is_empty() { vec![ring] } else { booleans.difference(&[ring], &shadows) };
            pieces.entry(floor).or_default().extend(rings);
        }
    }
}

/// The union of pieces, without the vertices that only rounding keeps off a straight edge.
pub(super) fn unite(pieces: &[Ring], booleans: &mut Booleans) -> Vec<Ring> {
    let mut rings = booleans.fill(pieces, FillRule::Positive);
    for ring in &mut rings {
        let is_on = |a: Vertex, b: Vertex, at: Vertex| {
            turn(a, b, at).abs() as f64 <= distance(a, b) && distance(a, at).max(distance(at, b)) < distance(a, b)
        };
        // The sharpest corner is surely one to keep.
        let sharpest = corners(ring).zip(0..).max_by_key(|&([a, b, c], _)| turn(a, b, c).abs());
        ring.rotate_left(sharpest.map_or(0, |corner| corner.1));
        let (mut kept, mut last) = (vec![ring[0]], 0);
        for index in 1..ring.len() {
            let after = ring[(index + 1) % ring.len()];
            if index - last > 64 || !ring[last + 1..=index].iter().all(|&at| is_on(ring[last], after, at)) {
                kept.push(ring[index]);
                last = index;
            }
        }
        *ring = kept;
    }
    rings
}
