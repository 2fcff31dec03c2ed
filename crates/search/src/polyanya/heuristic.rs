//! Polyanya's heuristic: lower bounds on the rest of the way, from a point and through a window.

use navbake_format::Landmarks;
use navbake_kernel::{LEFT, RIGHT, Vec2};
use navbake_mesh::{Ground, Portal, Spot};

use crate::landmarks::{self, Bracket};
use crate::metric::Metric;

/// Steers a search toward its one goal. All bounds are in lattice units.
#[derive(Clone, Copy)]
pub(super) struct Heuristic {
    pub(super) goal: Vec2,
    /// The goal's, unless dead ends may lead somewhere.
    pub(super) rank: Option<u32>,
    bracket: Bracket,
    by_shortcut: f64,
    /// Whether the bracket is in the landmarks that heed costs.
    heeds_costs: bool,
    /// A border that costs less than this to walk along is too small to be worth several points.
    pub(super) grain: f64,
}

/// The part of a portal that a root sees.
pub(super) struct Sighted {
    /// From the root to its right and left ends.
    pub(super) ends: [Vec2; 2],
    /// The lengths of those.
    pub(super) distances: [f64; 2],
    /// How far its right end is from the portal's left, and its left end from the portal's right.
    pub(super) from_far_vertex: [f64; 2],
}

impl Sighted {
    /// The distance from the root to its nearest point.
    #[inline]
    pub(super) fn nearest(&self) -> f64 {
        let [right, left] = self.ends;
        let along = left - right;
        if right.dot(along) >= 0.0 {
            self.distances[RIGHT]
        } else if left.dot(along) <= 0.0 {
            self.distances[LEFT]
        } else {
            right.cross(left).abs() / along.length()
        }
    }
}

/// The grain, as a fraction of the least that the whole way can cost.
const GRAIN: f64 = 0.06;

impl Heuristic {
    /// Landmarks that heed costs are sampled, and so a little too high at times. Only a search that `may_err` uses
    /// them.
    pub(super) fn new(mesh: Ground, metric: Metric, [start, goal]: [Spot; 2], may_err: bool) -> Self {
        let mut heuristic = Self {
            goal: goal.at,
            rank: (!mesh.has_new_ways()).then_some(mesh.polygon(goal.polygon).rank),
            bracket: Bracket::default(),
            by_shortcut: landmarks::by_shortcut(&mesh, metric, goal.at),
            heeds_costs: may_err
                && metric.keeps_costs()
                && mesh.edited().is_none_or(|edited| edited.overlays.is_empty())
                && mesh.base().is_some_and(|base| base.landmarks.costs.is_some()),
            grain: 0.0,
        };
        if let Some(landmarks) = heuristic.landmarks(mesh) {
            let weight = heuristic.slope(metric.weight(mesh.polygon(goal.polygon).zone));
            heuristic.bracket = Bracket::of_spot(mesh, landmarks, goal.polygon, goal.at, weight);
        }
        if metric.uses_costs {
            let (corner, weight) = (mesh.ring(start.polygon)[0], metric.weight(mesh.polygon(start.polygon).zone));
            heuristic.grain =
                GRAIN * heuristic.beside(mesh, start.at, corner.vertex, weight, start.at.distance(corner.at.into()));
        }
        heuristic
    }

    #[inline]
    fn landmarks<'a>(&self, mesh: Ground<'a>) -> Option<&'a Landmarks> {
        let sets = &mesh.base()?.landmarks;
        if self.heeds_costs { &sets.costs } else { &sets.vertices }.as_ref()
    }

    /// How fast the landmarks' distances can change on ground of a given weight.
    #[inline]
    fn slope(&self, weight: f64) -> f64 {
        if self.heeds_costs { weight } else { 1.0 }
    }

    /// From a point that is `distance` from a vertex in plain sight, over ground of the given weight.
    #[inline]
    pub(super) fn beside(&self, mesh: Ground, at: Vec2, vertex: u32, weight: f64, distance: f64) -> f64 {
        let by_landmarks = self.landmarks(mesh).map_or(0.0, |landmarks| self.bracket.bound(landmarks, vertex));
        at.distance(self.goal).min(self.by_shortcut).max(by_landmarks - self.slope(weight) * distance)
    }

    /// From `root` by way of the part of `portal` that it sees, over ground of the given weight.
    #[inline]
    pub(super) fn through(&self, mesh: Ground, root: Vec2, weight: f64, portal: &Portal, sighted: &Sighted) -> f64 {
        let Sighted { ends: [right, left], distances, from_far_vertex } = *sighted;
        let (first, last) = portal.segment();
        let along = last - first;
        // A goal on the root's side of the portal is as far as its mirror image.
        let behind = along.cross(self.goal - first).max(0.0);
        let goal = self.goal - root - along.perpendicular() * (2.0 * behind / along.dot(along));
        let mut bound = if right.cross(goal) < 0.0 {
            distances[RIGHT] + right.distance(goal)
        } else if left.cross(goal) > 0.0 {
            distances[LEFT] + left.distance(goal)
        } else {
            goal.length()
        };
        if self.by_shortcut < bound {
            bound = bound.min(sighted.nearest() + self.by_shortcut);
        }
        let surcharge = if weight > 1.0 { (weight - 1.0) * sighted.nearest() } else { 0.0 };
        bound += surcharge;
        if let Some(landmarks) = self.landmarks(mesh) {
            // The rest of the way from a point is at least a vertex's less their distance. With the way to that
            // point added, this is least at the end of the stretch that is farthest from the vertex.
            let by_vertices = portal.ends.map(|vertex| self.bracket.bound(landmarks, vertex));
            let [by_right, by_left] = [RIGHT, LEFT]
                .map(|side| by_vertices[side] + self.slope(weight) * (distances[1 - side] - from_far_vertex[1 - side]));
            bound = bound.max(by_right.max(by_left) + if self.heeds_costs { 0.0 } else { surcharge });
        }
        bound
    }
}
