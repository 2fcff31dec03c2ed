//! Cuts a sketch into convex pieces, by snap rounding (Hobby, 1999).
//!
//! Every stroke is bent through the hot pixels that it passes, so the pieces have lattice points for corners and every
//! search on them stays exact. Only the fragments that have different ground on their two sides are triangulated.

use std::cell::RefCell;
use std::ops::Range;

use navbake_kernel::Vec2;
use navbake_kernel::lattice::{Vertex, cross, difference, turn};
use navbake_kernel::ring::sides;
use navbake_kernel::snap_rounding::HotPixels;
use navbake_mesh::{Legend, NONE};

use crate::sketch::{Paint, Sketch, Stroke};
use crate::triangulation::Triangulation;

/// A stretch along which two edges of a polygon have come to lie on each other.
#[derive(Clone, Copy)]
pub(crate) struct Fold {
    /// As the first of `edges` runs.
    pub(crate) ends: [Vertex; 2],
    pub(crate) edges: [u32; 2],
}

#[derive(Default)]
pub(crate) struct Cutter {
    triangulation: Triangulation,
    /// The bent strokes, and the range of each shape's.
    fragments: Vec<[Vertex; 2]>,
    ranges: Vec<Range<usize>>,
    /// The fragments of the rim as a piece would run along them, each with its edge. Ascending.
    rim: Vec<([Vertex; 2], u32)>,
    /// The corners of the pieces, each with the rim's edge that the piece's own edge from there lies on.
    corners: Vec<(Vertex, u32)>,
    /// Each piece's zone, and its range of `corners`.
    pieces: Vec<(u32, Range<usize>)>,
}

/// What is painted on one point.
#[derive(Default)]
struct Coats {
    is_ground: bool,
    is_blocked: bool,
    area: Option<(u64, u32)>,
    doors: Vec<u32>,
}

impl Cutter {
    /// Each with its zone.
    pub(crate) fn pieces(&self) -> impl Iterator<Item = (u32, &[(Vertex, u32)])> {
        self.pieces.iter().map(|(zone, range)| (*zone, &self.corners[range.clone()]))
    }

    pub(crate) fn folds(&self) -> Vec<Fold> {
        let folds =
            self.rim.iter().map(|&([a, b], edge)| Fold { ends: [a, b], edges: [edge, self.edge_under([b, a])] });
        folds.filter(|fold| fold.edges[1] != NONE).collect()
    }

    fn edge_under(&self, ends: [Vertex; 2]) -> u32 {
        self.rim.binary_search_by_key(&ends, |fragment| fragment.0).map_or(NONE, |at| self.rim[at].1)
    }

    /// `bends` gives the pixels that a stroke of the rim is bent through, since the polygon beyond must bend it alike.
    /// A face is kept only if `may_stand` on a point of it.
    pub(crate) fn cut(
        &mut self,
        legend: &Legend,
        sketch: &Sketch,
        mut pixels: Vec<Vertex>,
        bends: impl Fn(&Stroke) -> Vec<Vertex>,
        may_stand: impl Fn(Vec2) -> bool,
    ) {
        let rim_bends = Vec::from_iter(sketch.rim().map(bends));
        pixels.extend(sketch.rim().flat_map(|stroke| stroke.ends).filter(|&corner| sketch.wants(corner)));
        pixels.extend(rim_bends.iter().flatten());
        let candidates = self.bend(sketch, &HotPixels::new(pixels), &rim_bends);

        let (fragments, ranges, known) = (&self.fragments, &self.ranges, RefCell::new(Vec::new()));
        let zones_beside = |corners: &[Vertex]| {
            coats_beside(sketch, fragments, ranges, corners).map(|coats| coats.zone(legend, sketch.zone, &known))
        };
        let mut borders = candidates;
        borders.retain(|ends| matches!(zones_beside(ends), [one, other] if one != other));
        let is_shared = |point: Vertex| {
            (0..2).any(|axis| point[axis] == sketch.window.low[axis] || point[axis] == sketch.window.high[axis])
                || self.rim.iter().any(|fragment| fragment.0.contains(&point))
        };
        let (points, fixed) = straighten(&borders, is_shared);
        self.corners.clear();
        self.pieces.clear();
        if points.is_empty() {
            return;
        }
        self.triangulation.reset(&points, &fixed);
        self.triangulation.label(|triangle| {
            let middle = triangle.iter().fold(Vec2::ZERO, |sum, &corner| sum + corner.into()) * (1.0 / 3.0);
            Some(zones_beside(&triangle)[0]).filter(|&zone| zone != NONE && may_stand(middle)).unwrap_or(NONE)
        });
        let mut corners = std::mem::take(&mut self.corners);
        let mut pieces = std::mem::take(&mut self.pieces);
        self.triangulation.merge(|zone, piece| {
            pieces.push((zone, corners.len()..corners.len() + piece.len()));
            corners.extend(sides(piece).map(|(a, b)| (a, self.edge_under([a, b]))));
        });
        (self.corners, self.pieces) = (corners, pieces);
    }

    /// Bends the strokes into fragments. Returns each of those in the window once, its lesser end first, ascending.
    fn bend(&mut self, sketch: &Sketch, hot: &HotPixels, rim_bends: &[Vec<Vertex>]) -> Vec<[Vertex; 2]> {
        let (mut rim_bends, mut route, mut inside) = (rim_bends.iter(), Vec::new(), Vec::new());
        self.fragments.clear();
        self.ranges.clear();
        self.rim.clear();
        for shape in &sketch.shapes {
            let first = self.fragments.len();
            for &Stroke { ends, along, is_near } in &sketch.strokes[shape.strokes.clone()] {
                route.clear();
                match (is_near && along != NONE).then(|| rim_bends.next()).flatten() {
                    Some(bends) => hot.route_by(ends, |pixel| bends.contains(&pixel), &mut route),
                    None if is_near => hot.route(ends, &mut route),
                    None => route.push(ends[0]),
                }
                route.push(ends[1]);
                for [a, b] in route.windows(2).map(|pair| [pair[0], pair[1]]) {
                    self.fragments.push([a, b]);
                    if sketch.window.holds(a) && sketch.window.holds(b) {
                        inside.push([a.min(b), a.max(b)]);
                        let forward = if shape.paint == Paint::Ground { [a, b] } else { [b, a] };
                        self.rim.extend((along != NONE).then_some((forward, along)));
                    }
                }
            }
            self.ranges.push(first..self.fragments.len());
        }
        self.rim.sort_unstable();
        inside.sort_unstable();
        inside.dedup();
        inside
    }
}

/// What is painted a hair to the north-east of the middle of two or three points, and a hair to the south-west. The hair
/// is far longer along X than along Y, so the two lie on opposite sides of any fragment through that middle.
fn coats_beside(sketch: &Sketch, fragments: &[[Vertex; 2]], ranges: &[Range<usize>], points: &[Vertex]) -> [Coats; 2] {
    // Every coordinate is multiplied by the number of points, so that their middle is whole.
    let scale = points.len() as i64;
    let middle = [0, 1].map(|axis| points.iter().map(|point| i64::from(point[axis])).sum::<i64>());
    let (near, mut both) = (middle.map(|value| (value / scale) as i32), [Coats::default(), Coats::default()]);
    for (shape, range) in sketch.shapes.iter().zip(ranges) {
        let mut windings = [0; 2];
        for &[a, b] in &fragments[if shape.bounds.grown(1).holds(near) { range.clone() } else { 0..0 }] {
            let [from, to] = [a, b].map(|end| scale * i64::from(end[1]) - middle[1]);
            if from.min(to) <= 0 && from.max(to) >= 0 && from != to {
                let sign = (to - from).signum();
                let east = sign * cross(difference(b, a), [middle[0] - scale * i64::from(a[0]), -from]).signum();
                windings[0] += sign * i64::from(from.max(to) > 0 && east > 0);
                windings[1] += sign * i64::from(from.min(to) < 0 && east >= 0);
            }
        }
        for (coats, winding) in both.iter_mut().zip(windings) {
            match (shape.paint, winding != 0) {
                (Paint::Window, false) | (Paint::Blocked, true) => coats.is_blocked = true,
                (Paint::Ground, true) => coats.is_ground = true,
                (Paint::Area { rank, area }, true) => coats.area = coats.area.max(Some((rank, area))),
                (Paint::Door(door), true) => coats.doors.push(door),
                _ => {}
            }
        }
        if both.iter().all(|coats| coats.is_blocked) {
            break;
        }
    }
    both
}

impl Coats {
    /// [`NONE`] if it is no ground. `known` saves asking the legend twice.
    fn zone(mut self, legend: &Legend, plain: u32, known: &RefCell<Vec<u32>>) -> u32 {
        if self.is_blocked || !self.is_ground {
            return NONE;
        }
        if self.area.is_none() && self.doors.is_empty() {
            return plain;
        }
        let (area, mut known) = (self.area.map_or(legend.zone(plain).area, |area| area.1), known.borrow_mut());
        self.doors.extend(&legend.zone(plain).doors);
        self.doors.sort_unstable();
        self.doors.dedup();
        let is_same = |&zone: &u32| legend.zone(zone).area == area && legend.zone(zone).doors == self.doors;
        known.iter().copied().find(is_same).unwrap_or_else(|| {
            known.push(legend.zone_for(area, &self.doors));
            known[known.len() - 1]
        })
    }
}

/// The ascending points of some fragments, and the fragments as pairs of those. A point at which one merely runs on
/// into the next is left out, unless it `is_shared` with a neighbour.
fn straighten(fragments: &[[Vertex; 2]], is_shared: impl Fn(Vertex) -> bool) -> (Vec<Vertex>, Vec<[u32; 2]>) {
    let mut spokes = Vec::from_iter(fragments.iter().flat_map(|&[a, b]| [(a, b), (b, a)]));
    spokes.sort_unstable();
    let (mut points, mut passed) = (Vec::new(), Vec::new());
    for star in spokes.chunk_by(|one, other| one.0 == other.0) {
        match *star {
            [(at, before), (_, after)]
                if before < at && at < after && turn(before, at, after) == 0 && !is_shared(at) =>
            {
                passed.push((at, after));
            }
            _ => points.push(star[0].0),
        }
    }
    let join = |&[from, mut to]: &[Vertex; 2]| {
        let first = points.binary_search(&from).ok()?;
        while let Ok(place) = passed.binary_search_by_key(&to, |own| own.0) {
            to = passed[place].1;
        }
        Some([first as u32, points.binary_search(&to).ok()? as u32])
    };
    let fixed = fragments.iter().filter_map(join).collect();
    (points, fixed)
}
