//! Finds the route of a way that an index gave, and mends it where a world's obstacles stand on it.
//!
//! Obstacles only take ground away, so no way among them is cheaper than the index's. If short searches round those
//! that are in the way add only a little to its cost, the result is within that little of the cheapest, with no search
//! of the whole.

use navbake_kernel::Bounds;
use navbake_mesh::{BakedMesh, Ground, ROUNDING, Spot};

use crate::metric::Metric;
use crate::polyanya::{Polyanya, Task};
use crate::route::{Hop, Outcome};
use crate::way::{Keeping, Way};

/// The most polygons that the searches round obstacles may look into for one way.
const MENDING_BUDGET: usize = 4096;

/// How many waypoints in turn a search tries to get back to. The first may have been shut into a pocket.
const ATTEMPTS: usize = 2;

pub(crate) struct Retracer<'a> {
    pub(crate) ground: Ground<'a>,
    /// The mesh that the way was found on.
    pub(crate) base: &'a BakedMesh,
    pub(crate) metric: Metric<'a>,
    pub(crate) way: &'a Way,
    pub(crate) keeping: Keeping,
    /// The start and the goal on the ground.
    pub(crate) ends: [Spot; 2],
}

impl Retracer<'_> {
    /// Puts the way's hops in `route`. Returns what mending added to its cost, in lattice units, or `None` if it is
    /// blocked and cannot be mended for `slack` or less.
    pub(crate) fn run(&self, search: &mut Polyanya, slack: f64, route: &mut Vec<Hop>) -> Option<f64> {
        let (mut at, mut leg, mut added, mut budget) = (self.ends[0], 1, 0.0, MENDING_BUDGET);
        route.clear();
        while leg < self.way.points.len() {
            let behind = route.len();
            if let Some(reached) = self.follow(leg, at, route) {
                (at, leg) = (reached, leg + 1);
                continue;
            }
            route.truncate(behind);
            let standing = (leg..self.way.points.len()).filter_map(|index| Some((index, self.place(index, index)?)));
            let (index, target, more) =
                standing.take(ATTEMPTS * usize::from(slack > 0.0)).find_map(|(index, target)| {
                    let planned: f64 = (leg..=index).map(|leg| self.way.leg_cost(self.base, self.metric, leg)).sum();
                    let task = Task { limit: planned + slack - added, ..Task::default() };
                    search.start(self.ground, self.metric, task, &[at], &[target]);
                    let is_reached = search.run(self.ground, self.metric, &mut budget) == Outcome::Reached(0);
                    is_reached.then(|| (index, target, (search.cost_to_only_target() - planned).max(f64::MIN_POSITIVE)))
                })?;
            search.extend_route(route);
            (at, leg, added) = (target, index + 1, added + more);
        }
        if added > 0.0 {
            self.drop_returns(route);
        }
        Some(added)
    }

    /// Where a waypoint is on the ground, on the side of the leg that ends at `leg`. `None` if an obstacle covers it.
    fn place(&self, index: usize, leg: usize) -> Option<Spot> {
        if index + 1 == self.way.points.len() {
            return Some(self.ends[1]);
        }
        let spot = self.way.spot(self.base, index, leg)?;
        let holder = match self.ground.edited() {
            Some(edited) => {
                edited.pieces_in(spot.polygon, Bounds::at(spot.at)).find(|&piece| edited.contains(piece, spot.at))?
            }
            None => spot.polygon,
        };
        self.metric.is_open(self.ground.polygon(holder).zone).then_some(Spot { polygon: holder, ..spot })
    }

    /// Takes one leg from `at`, and returns where it ends.
    fn follow(&self, leg: usize, mut at: Spot, route: &mut Vec<Hop>) -> Option<Spot> {
        let (mesh, metric, way) = (self.ground.mesh, self.metric, self.way);
        let walk = |keeping: Keeping, from: Spot, to: Spot, route: &mut Vec<Hop>| {
            Some(Spot {
                polygon: way.trace_leg(mesh, metric, keeping, leg, [from, to], &mut |hop| route.push(hop))?,
                ..to
            })
        };
        let enter = |from: Spot, to: Spot, route: &mut Vec<Hop>| {
            mesh.cross_into(from.polygon, to, |zone| metric.is_open(zone), |portal| route.push(Hop::through(portal)))
                .then_some(to)
        };
        if let Some(end) = way.link(leg) {
            let entrance = Some(mesh.link_end(end)).filter(|end| end.is_laid && end.at.distance(at.at) <= ROUNDING)?;
            let entrance = mesh.spot(entrance.polygon, entrance.at);
            enter(walk(Keeping::ToOpen, at, entrance, route)?, entrance, route)?;
            route.push(Hop::Link(end));
            return Some(Hop::Link(end).landing(mesh));
        }
        // The two sides of a border have a lattice point each.
        if leg > 1
            && let from = way.spot(self.base, leg - 1, leg)?
            && from.at != at.at
        {
            at = walk(Keeping::ToOpen, at, from, route)?;
        }
        if leg + 1 == way.points.len() {
            return enter(walk(self.keeping, at, self.ends[1], route)?, self.ends[1], route);
        }
        walk(self.keeping, at, way.spot(self.base, leg, leg)?, route)
    }

    /// A search may end in a polygon that the next leg leaves by the same portal, which would pin the line to that
    /// portal.
    fn drop_returns(&self, route: &mut Vec<Hop>) {
        let mut kept = 0;
        for index in 0..route.len() {
            let is_return = match (route[..kept].last(), route[index]) {
                (Some(&Hop::Portal { portal: out, .. }), Hop::Portal { portal: back, .. }) => {
                    let [out, back] = [out, back].map(|portal| self.ground.portal(portal));
                    out.edge == self.ground.portal(back.twin).edge
                        && self.metric.weight(out.zone_beyond) >= self.metric.weight(back.zone_beyond)
                }
                _ => false,
            };
            route[kept] = route[index];
            kept = if is_return { kept - 1 } else { kept + 1 };
        }
        route.truncate(kept);
    }
}
