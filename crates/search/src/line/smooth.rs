//! Bends a path's steps into curves through its corners.
//!
//! A shortest path hugs its corners, so a curve that cut them would leave the mesh. Each step instead becomes a
//! cubic that bulges outward, and is flattened until it fits.

use navbake_kernel::Vec2;
use navbake_mesh::{Ground, NONE, Position, ROUNDING, Stop};

use super::polyline::{Polyline, StepKind};
use crate::metric::Metric;

/// A piece of a curve is split until its direction changes by less than the angle with this cosine: 8 degrees.
const STRAIGHT: f64 = 0.99;

/// A curve is split at most this often, and never into pieces of under this many lattice units, where the lattice
/// shows.
const DEEPEST: u32 = 7;
const SHORTEST: f64 = 256.0;

/// How far a curve's handles reach, as a fraction of the shorter step at each corner, in the order tried.
const HANDLES: [f64; 5] = [0.33, 0.16, 0.08, 0.04, 0.01];

#[derive(Default)]
pub(crate) struct Smoother {
    /// The sharp path: each point with the kind of the step that ends there.
    corners: Vec<(Position, StepKind)>,
    curve: Vec<Vec2>,
    placed: Vec<Position>,
}

impl Smoother {
    #[cold]
    pub(crate) fn smooth(&mut self, mesh: Ground, metric: Metric, path: &mut Polyline) {
        self.corners.clear();
        self.corners
            .extend(path.points.iter().enumerate().map(|(index, &point)| (point, path.kind(index.wrapping_sub(1)))));
        path.begin(self.corners[0].0);
        for end in 1..self.corners.len() {
            let (to, kind) = self.corners[end];
            if kind.link == NONE && self.fit(mesh, metric, end) {
                self.placed.iter().for_each(|&point| path.push(&mesh, point, kind));
            }
            path.push(&mesh, to, kind);
        }
        path.end();
    }

    /// Fills `placed` with the inner points of a curve for the step that ends at `end`. False if none fits.
    fn fit(&mut self, mesh: Ground, metric: Metric, end: usize) -> bool {
        let at = |index: usize| mesh.to_units(self.corners[index].0);
        let on_foot = |end: usize| (end > 0 && self.corners.get(end)?.1.link == NONE).then(|| at(end) - at(end - 1));
        let (from, to) = (at(end - 1), at(end));
        // At a corner the curve heads halfway between the two steps, as the neighbouring curve does.
        let [leaving, arriving] = [end - 1, end + 1].map(|neighbour| {
            let (own, other) = (to - from, on_foot(neighbour).unwrap_or(to - from));
            (own.normalised() + other.normalised()).normalised() * own.length().min(other.length())
        });
        let area = self.corners[end].1.area;
        let may_enter = |zone: u32| metric.is_open(zone) && mesh.legend.zone(zone).area == area;
        let locate = |index: usize| {
            mesh.nearest(self.corners[index].0, ROUNDING, |polygon| may_enter(mesh.polygon(polygon).zone))
        };
        let (Some(start), Some(goal)) = (locate(end - 1), locate(end)) else { return false };
        HANDLES.into_iter().any(|reach| {
            self.curve.clear();
            flatten([from, from + leaving * reach, to - arriving * reach, to], 0, &mut self.curve);
            self.curve.pop();
            self.placed.clear();
            let mut spot = start;
            for &point in &self.curve {
                match mesh.trace(spot.polygon, spot.at, point.rounded(), may_enter, |_| {}) {
                    Stop::Arrived(polygon) => spot = mesh.spot(polygon, point.rounded()),
                    Stop::Blocked(_) => return false,
                }
                self.placed.push(spot.position);
            }
            mesh.sees(spot, goal, may_enter)
        })
    }
}

/// Appends the end of each nearly straight piece of a cubic Bézier curve.
fn flatten([a, b, c, d]: [Vec2; 4], depth: u32, points: &mut Vec<Vec2>) {
    let chord = (d - a).normalised();
    let [first, last] = [b - a, d - c].map(Vec2::normalised);
    if depth == DEEPEST
        || a.distance(d) < SHORTEST
        || first.dot(last).min(first.dot(chord)).min(last.dot(chord)) > STRAIGHT
    {
        return points.push(d);
    }
    let half = |u: Vec2, v: Vec2| (u + v) * 0.5;
    let (ab, bc, cd) = (half(a, b), half(b, c), half(c, d));
    let (abc, bcd) = (half(ab, bc), half(bc, cd));
    flatten([a, ab, abc, half(abc, bcd)], depth + 1, points);
    flatten([half(abc, bcd), bcd, cd, d], depth + 1, points);
}
