//! From a position to the nearest spot, as Detour's `findNearestPoly` does. Every position must be finite.

use navbake_kernel::Vec2;

use crate::ground::Ground;
use crate::legend::ROUNDING;
use crate::position::Position;
use crate::spot::{Spot, UNMOVED};

/// A distance aside counts as this many times as much up or down, so that a position under a ramp is not moved
/// downhill.
const SIDEWAYS: f64 = 1.5;

impl Ground<'_> {
    /// The spot for a position in the polygon `hint` or a neighbour, or on its edge but for rounding.
    pub fn beside(&self, hint: u32, position: Position, is_open: impl Fn(u32) -> bool) -> Option<Spot> {
        let exact = self.legend.to_bounded_units(position);
        let neighbours = self.portals_of(hint).map(|portal| self.portal(portal).beyond);
        let holds = |&polygon: &u32| self.contains(polygon, exact.rounded()) && is_open(polygon);
        if let Some(polygon) = std::iter::once(hint).chain(neighbours).find(holds) {
            return Some(self.unmoved(polygon, exact.rounded(), position));
        }
        let mut on_edges = self.sides(hint).map(|(_, a, b)| exact.nearest_on(a, b));
        let on_edge = on_edges.find(|point| point.distance(exact) <= UNMOVED).filter(|_| is_open(hint));
        on_edge.map(|point| self.unmoved(hint, self.settle(hint, point).at, position))
    }

    /// The nearest point within `reach` lattice units on the ground plane, among the polygons that `accepts` picks. Of
    /// floors that lie over each other, the position's height picks the nearest.
    #[inline]
    pub fn nearest(&self, position: Position, reach: f64, accepts: impl Fn(u32) -> bool) -> Option<Spot> {
        let exact = self.legend.to_bounded_units(position);
        let at = exact.rounded();
        let (mut best, mut least) = (None, f64::INFINITY);
        self.any_holding(at, |polygon| {
            if !(self.contains(polygon, at) && accepts(polygon)) {
                return false;
            }
            let spot = self.unmoved(polygon, at, position);
            let drop = self.drop(spot.position, position);
            if drop < least {
                (best, least) = (Some(spot), drop);
            }
            least <= ROUNDING
        });
        if least <= ROUNDING {
            return best;
        }
        self.nearest_on_edge(position, exact, [reach, least], accepts).or(best)
    }

    /// How far a position is above or below a point of the ground, in lattice units. Only ground with several heights
    /// can lie over itself, so on any other it is 0.
    #[inline]
    fn drop(&self, ground: Position, position: Position) -> f64 {
        if self.flat.is_some() { 0.0 } else { ((ground.z - position.z).abs() / self.legend.unit).min(1e15) }
    }

    /// The point on an edge of the accepted ground whose weighted distance is least, if that is below `least`.
    #[cold]
    fn nearest_on_edge(
        &self,
        position: Position,
        exact: Vec2,
        [reach, mut least]: [f64; 2],
        accepts: impl Fn(u32) -> bool,
    ) -> Option<Spot> {
        let mut best = None;
        self.near(exact, reach.min(least / SIDEWAYS), |polygon, reach| {
            if !accepts(polygon) {
                return;
            }
            for (edge, a, b) in self.sides(polygon) {
                let point = exact.nearest_on(a, b);
                let aside = point.distance(exact);
                let beyond = || self.portals.get(self.edge(edge).portal as usize).map(|portal| portal.beyond);
                if aside > *reach || (self.flat.is_none() && aside > ROUNDING && beyond().is_some_and(&accepts)) {
                    continue;
                }
                let distance = SIDEWAYS * aside + self.drop(self.position_in(polygon, point), position);
                if distance <= least {
                    (best, least, *reach) = (Some((polygon, point)), distance, reach.min(distance / SIDEWAYS));
                }
            }
        });
        let spot = best.map(|(polygon, point)| self.settle_nearby(polygon, point))?;
        Some(if spot.at.distance(exact) <= UNMOVED { self.unmoved(spot.polygon, spot.at, position) } else { spot })
    }
}
