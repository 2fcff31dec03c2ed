//! Follows a straight line through the polygons, as Detour's `raycast` does. It may run along a wall and graze a
//! corner.

use navbake_format::NONE;
use navbake_kernel::vec2::{Vec2, crossing_fraction};

use crate::legend::ROUNDING;
use crate::mesh::Mesh;
use crate::spot::Spot;

/// Where a line ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// At its end, in this polygon.
    Arrived(u32),
    /// On this edge, which is a wall or may not be crossed.
    Blocked(u32),
}

impl Mesh {
    /// Follows the line from `from`, in `polygon`, to `to`. It crosses only into zones that `may_enter`, and
    /// tells `cross` each portal.
    #[inline]
    pub fn trace(
        &self,
        mut polygon: u32,
        from: Vec2,
        to: Vec2,
        may_enter: impl Fn(u32) -> bool,
        mut cross: impl FnMut(u32),
    ) -> Stop {
        let along = to - from;
        let mut exit = NONE;
        // A line meets a convex polygon once. The bound holds even if a far end makes products round.
        for _ in 0..self.polygons.len() {
            let leaves = |&(_, a, b): &(u32, Vec2, Vec2)| {
                along.cross(a - from) <= 0.0 && along.cross(b - from) >= 0.0 && (b - a).cross(to - a) < 0.0
            };
            let Some((edge, a, b)) = self.sides(polygon).find(leaves) else { return Stop::Arrived(polygon) };
            exit = edge;
            let through_vertex = if along.cross(a - from) == 0.0 {
                Some(edge)
            } else {
                (along.cross(b - from) == 0.0).then(|| self.next(edge))
            };
            if let Some(start) = through_vertex {
                match self.round_vertex(start, |edge| self.heads_into(edge, along), &may_enter, &mut cross) {
                    Ok(beyond) => polygon = beyond,
                    Err(barriers) => return Stop::Blocked(self.nearer(barriers, along)),
                }
                continue;
            }
            let portal = self.edge(edge).portal;
            match self.portals.get(portal as usize).filter(|portal| may_enter(portal.zone_beyond)) {
                Some(way) => polygon = way.beyond,
                None => break,
            }
            cross(portal);
        }
        Stop::Blocked(exit)
    }

    /// Whether a straight line joins two spots.
    #[inline]
    pub fn sees(&self, from: Spot, to: Spot, may_enter: impl Fn(u32) -> bool) -> bool {
        match self.trace(from.polygon, from.at, to.at, &may_enter, |_| {}) {
            Stop::Arrived(polygon) => self.cross_into(polygon, to, may_enter, |_| {}),
            Stop::Blocked(_) => false,
        }
    }

    /// Gets from `polygon`, which holds the spot's point, into the spot's own polygon. The two differ for a point on
    /// an edge. False if they touch only at a pinch, or lie on different floors.
    #[inline]
    pub fn cross_into(
        &self,
        polygon: u32,
        to: Spot,
        may_enter: impl Fn(u32) -> bool,
        mut cross: impl FnMut(u32),
    ) -> bool {
        if polygon == to.polygon {
            return true;
        }
        if let Some((edge, ..)) = self.sides(polygon).find(|&(_, start, _)| start == to.at) {
            let is_wanted = |edge: u32| self.edge(edge).polygon == to.polygon;
            return self.round_vertex(edge, is_wanted, &may_enter, &mut cross).is_ok();
        }
        let joins = |&portal: &u32| {
            let (way, (right, left)) = (self.portal(portal), self.portal(portal).segment());
            way.beyond == to.polygon && (right - to.at).dot(left - to.at) <= 0.0 && may_enter(way.zone_beyond)
        };
        self.portals_of(polygon).find(joins).map(cross).is_some()
    }

    /// Gets from a spot's polygon into one from which a line in `direction` can start in a zone that `is_wanted`. The
    /// two differ for a spot on an edge or a vertex. It passes only through zones that `may_enter`.
    pub fn set_off(
        &self,
        from: Spot,
        direction: Vec2,
        is_wanted: impl Fn(u32) -> bool,
        may_enter: impl Fn(u32) -> bool,
        mut cross: impl FnMut(u32),
    ) -> Option<u32> {
        if let Some((edge, ..)) = self.sides(from.polygon).find(|&(_, start, _)| start == from.at) {
            let suits =
                |edge: u32| self.heads_into(edge, direction) && is_wanted(self.polygon(self.edge(edge).polygon).zone);
            return if suits(edge) {
                Some(from.polygon)
            } else {
                self.round_vertex(edge, suits, &may_enter, &mut cross).ok()
            };
        }
        if is_wanted(self.polygon(from.polygon).zone) {
            return Some(from.polygon);
        }
        let holds = |&portal: &u32| {
            let (right, left) = self.portal(portal).segment();
            let (right, left) = (right - from.at, left - from.at);
            right.cross(left) == 0.0 && right.dot(left) <= 0.0 && is_wanted(self.portal(portal).zone_beyond)
        };
        self.portals_of(from.polygon)
            .find(holds)
            .inspect(|&portal| cross(portal))
            .map(|portal| self.portal(portal).beyond)
    }

    /// Turns round the vertex at which `start` begins, either way, to a polygon whose edge from that vertex
    /// `is_wanted`. The error is the two edges that bar the way.
    fn round_vertex(
        &self,
        start: u32,
        is_wanted: impl Fn(u32) -> bool,
        may_enter: &impl Fn(u32) -> bool,
        cross: &mut impl FnMut(u32),
    ) -> Result<u32, [u32; 2]> {
        let mut barriers = [start; 2];
        for clockwise in [false, true] {
            let turns = || {
                let all = std::iter::successors(self.rotate(start, clockwise).1, move |turn| {
                    self.rotate(turn.1, clockwise).1
                });
                all.take_while(|&(portal, edge)| edge != start && may_enter(self.portal(portal).zone_beyond))
            };
            if let Some((count, (_, edge))) = (1..).zip(turns()).find(|(_, turn)| is_wanted(turn.1)) {
                turns().take(count).for_each(|(portal, _)| cross(portal));
                return Ok(self.edge(edge).polygon);
            }
            barriers[usize::from(clockwise)] = self.rotate(turns().last().map_or(start, |turn| turn.1), clockwise).0;
        }
        Err(barriers)
    }

    /// Whether a direction from the start of `edge` leads into its polygon, or along a side of it.
    fn heads_into(&self, edge: u32, direction: Vec2) -> bool {
        let (at, ahead) = self.segment(edge);
        (ahead - at).cross(direction) >= 0.0
            && direction.cross(Vec2::from(self.edge(self.previous(edge)).at) - at) >= 0.0
    }

    /// Of the edges that arrive at a vertex and leave it, the one that runs more nearly in a direction.
    fn nearer(&self, [arriving, leaving]: [u32; 2], direction: Vec2) -> u32 {
        let [back, ahead] =
            [arriving, leaving].map(|edge| self.segment(edge)).map(|(a, b)| (b - a).normalised().dot(direction));
        if -back > ahead { arriving } else { leaving }
    }

    /// Moves toward `to`, sliding along walls for as long as that leads nearer. Tells `cross` each portal.
    pub fn slide(&self, from: Spot, to: Vec2, may_enter: impl Fn(u32) -> bool, mut cross: impl FnMut(u32)) -> Spot {
        let (mut polygon, mut at, mut has_slipped) = (from.polygon, from.at, false);
        loop {
            let mut reached = polygon;
            let stop = self.trace(polygon, at, to, &may_enter, |portal| {
                reached = self.portal(portal).beyond;
                cross(portal);
            });
            let Stop::Blocked(edge) = stop else { return self.spot(reached, to) };
            let (a, b) = self.segment(edge);
            polygon = self.edge(edge).polygon;
            // Stopped at a vertex, the line may be blaming a wall of another polygon round it.
            let struck = if crossing_fraction(a, b, at, to) < 0.5 { a } else { b };
            self.cross_into(reached, Spot { polygon, at: struck, ..from }, &may_enter, &mut cross);
            let nearest = to.nearest_on(a, b);
            // An agent that has reached a corner but for rounding slips round it, or it would stall there.
            if let Some(corner) =
                [a, b].into_iter().find(|&end| end != nearest && end.distance(nearest) <= ROUNDING + 2.0)
                && !std::mem::replace(&mut has_slipped, true)
            {
                at = corner;
                continue;
            }
            if (nearest != a && nearest != b) || nearest.distance(to) >= at.distance(to) {
                return self.settle(polygon, nearest);
            }
            at = nearest;
        }
    }

    /// A lattice point in the direction of `to`: that point itself, or one far enough to be beyond the mesh.
    pub fn within_range(from: Vec2, to: Vec2) -> Vec2 {
        const RANGE: f64 = (1 << 30) as f64;
        if from.distance(to) > RANGE { from + (to - from).normalised() * RANGE } else { to }.rounded()
    }
}
