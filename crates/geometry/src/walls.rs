//! Follows the walls from floor to floor, and finds the ground round each of their corners.
//!
//! Seams that end at a corner part the ground there into *sectors*, one for each floor. Their angles can add up to a
//! whole turn or more, as where a ramp rises from the middle of a hall:
//!
//! ```text
//!                :  seam                 Clockwise from the hall's wall, the hall's sector takes three
//!        hall    :    ramp               quarters of a turn up to the seam. The ramp's takes one more,
//!                o==========  two walls  up to the ramp's own wall, which lies over the hall's.
//!                     hall
//! ```

use navbake_kernel::lattice::{Ring, Vertex, cross, difference, dot};
use navbake_kernel::ring::{corners, sides};
use navbake_kernel::{Bounds, ItemTree};

use crate::ground::Floor;

/// A direction from a corner, as an exact clockwise angle from the wall that arrives there. It may pass a whole turn.
#[derive(Clone, Copy)]
pub(crate) struct Bearing {
    /// The angle, rounded down.
    half_turns: i32,
    direction: [i64; 2],
    /// The direction back along the wall.
    zero: [i64; 2],
}

impl Bearing {
    fn along(zero: [i64; 2]) -> Self {
        Self { half_turns: 0, direction: zero, zero }
    }

    pub(crate) fn zero(self) -> Self {
        Self::along(self.zero)
    }

    pub(crate) fn half_turns(self) -> i32 {
        self.half_turns
    }

    pub(crate) fn direction(self) -> Vertex {
        self.direction.map(|value| value as i32)
    }

    /// The next bearing with this direction, at most a whole turn on.
    pub(crate) fn after(self, direction: [i64; 2]) -> Self {
        let is_odd = (cross(self.zero, direction), -dot(self.zero, direction)) > (0, 0);
        let onward = match is_odd == (self.half_turns % 2 != 0) {
            false => 1,
            true if cross(self.direction, direction) < 0 => 0,
            true => 2,
        };
        Self { half_turns: self.half_turns + onward, direction, ..self }
    }

    pub(crate) fn lap_before(self) -> Self {
        Self { half_turns: self.half_turns - 2, ..self }
    }

    /// The bearing with the direction of `offset` that is within half a turn of this one.
    pub(crate) fn nearest(self, offset: Vertex) -> Self {
        match offset.map(i64::from) {
            [0, 0] => self,
            direction if cross(self.direction, direction) < 0 => self.after(direction),
            direction => self.after(direction).lap_before(),
        }
    }

    pub(crate) fn is_before(self, other: Self) -> bool {
        (self.half_turns, cross(self.direction, other.direction)) < (other.half_turns, 0)
    }

    /// Whether it falls short of a whole turn by a thousandth of a radian at most.
    pub(crate) fn is_nearly_whole_turn(self) -> bool {
        let is_near = cross(self.zero, self.direction) < dot(self.zero, self.direction) / 1000;
        self.half_turns >= 2 || self.half_turns == 1 && is_near
    }
}

/// Where one wall ends and the next begins. The ground lies to the left of both.
pub(crate) struct Corner {
    pub(crate) at: Vertex,
    /// The bearing of the wall that leaves, which is the angle of the ground between the two.
    pub(crate) angle: Bearing,
    /// Clockwise, the floor of each sector and the bearing at which it ends.
    pub(crate) sectors: Vec<(u32, Bearing)>,
    /// The floor beside the wall that leaves. `None` for an edge of a door that has no ground beside it.
    pub(crate) floor: Option<u32>,
}

impl Corner {
    /// Whether there is more than half a turn of ground round it.
    pub(crate) fn is_reflex(&self) -> bool {
        self.angle.zero().after(self.angle.zero.map(|value| -value)).is_before(self.angle)
    }

    /// Whether ground leads all the way round it, from one wall to the other. Only a door's corner can lack that.
    pub(crate) fn is_unbroken(&self) -> bool {
        self.sectors.last().is_some_and(|&(floor, end)| self.floor == Some(floor) && !end.is_before(self.angle))
    }

    /// Whether the wall merely runs on, along one floor.
    fn is_straight(&self) -> bool {
        let Bearing { half_turns, direction, zero } = self.angle;
        half_turns == 1 && cross(zero, direction) == 0 && self.sectors.len() == 1 && self.is_unbroken()
    }
}

/// The ends of a seam, which has its own floor on the left, and the floor beyond it.
pub(crate) type Seam = ([Vertex; 2], u32);

/// An edge of a floor, with the floor on its left.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Side {
    floor: u32,
    ends: [Vertex; 2],
    /// `None` for a wall.
    beyond: Option<u32>,
}

/// The edges of the floors that have seams. On any other floor, the rings are the walls.
pub(crate) struct Sides {
    /// Ascending.
    sides: Vec<Side>,
    /// For each floor.
    seams: Vec<ItemTree<Seam>>,
}

impl Sides {
    pub(crate) fn of(floors: &[Floor]) -> Self {
        let mut all = Vec::new();
        for (floor, own) in (0..).zip(floors).filter(|(_, own)| !own.seams.is_empty()) {
            let edges = own.rings.iter().flat_map(|ring| sides(ring)).map(<[Vertex; 2]>::from);
            all.extend(edges.map(|ends| Side { floor, ends, beyond: own.seams.get(&ends).copied() }));
        }
        all.sort_unstable();
        let tree = |floor: &Floor| {
            ItemTree::new(floor.seams.iter().map(|(&ends, &beyond)| (Bounds::around(&ends, 0), (ends, beyond))))
        };
        Self { sides: all, seams: floors.iter().map(tree).collect() }
    }

    /// Calls `visit` with each seam of a floor whose box meets `bounds`.
    pub(crate) fn seams_in(&self, floor: u32, bounds: Bounds, visit: impl FnMut(&Seam)) {
        self.seams[floor as usize].meeting(bounds, visit);
    }

    pub(crate) fn has_seam_in(&self, floor: u32, bounds: Bounds) -> bool {
        let mut found = false;
        self.seams_in(floor, bounds, |_| found = true);
        found
    }

    /// Each ring of walls, with one of the floors that it runs along. `None` if one does not close.
    pub(crate) fn wall_rings(&self) -> Option<Vec<(u32, Vec<Corner>)>> {
        let mut is_unseen = Vec::from_iter(self.sides.iter().map(|side| side.beyond.is_none()));
        let mut rings = Vec::new();
        for first in 0..self.sides.len() {
            let (mut ring, mut wall) = (Vec::new(), first);
            while std::mem::take(&mut is_unseen[wall]) {
                let Side { floor, ends: [from, at], .. } = self.sides[wall];
                let (sectors, next) = self.sectors(floor, [from, at], None);
                wall = next?;
                let &(floor, angle) = sectors.last()?;
                ring.extend(Some(Corner { at, angle, sectors, floor: Some(floor) }).filter(|own| !own.is_straight()));
            }
            if wall != first {
                return None;
            }
            rings.extend((!ring.is_empty()).then_some((self.sides[first].floor, ring)));
        }
        Some(rings)
    }

    /// The corners of a door on `floor`, from a ring that has the door on its right.
    pub(crate) fn door_ring(&self, floor: u32, ring: &Ring) -> Vec<Corner> {
        // An edge that lies on a side of the floor faces whatever is beyond that side.
        let faced = |from: Vertex, to: Vertex| {
            self.leaving(floor, to).find(|(_, side)| side.ends[1] == from).map_or(Some(floor), |(_, side)| side.beyond)
        };
        let corner = |[a, b, c]: [Vertex; 3]| {
            let angle = Bearing::along(difference(a, b)).after(difference(c, b));
            let sectors = faced(a, b).map(|floor| self.sectors(floor, [a, b], Some(angle)).0).unwrap_or_default();
            Corner { at: b, angle, sectors, floor: faced(b, c) }
        };
        corners(ring).map(corner).filter(|corner| !corner.is_straight()).collect()
    }

    /// Turns clockwise round the end of an edge, across seams, until the bearing `limit` or a wall. Returns the sectors
    /// and that wall.
    fn sectors(
        &self,
        mut floor: u32,
        [from, at]: [Vertex; 2],
        limit: Option<Bearing>,
    ) -> (Vec<(u32, Bearing)>, Option<usize>) {
        let (mut sectors, mut start) = (Vec::new(), Bearing::along(difference(from, at)));
        while sectors.len() <= self.sides.len() {
            let leaving =
                self.leaving(floor, at).map(|(index, side)| (start.after(difference(side.ends[1], at)), index));
            let first = leaving.reduce(|first, other| if other.0.is_before(first.0) { other } else { first });
            let Some((end, side)) = first.filter(|(end, _)| limit.is_none_or(|limit| end.is_before(limit))) else {
                sectors.extend(limit.map(|limit| (floor, limit)));
                break;
            };
            sectors.push((floor, end));
            match self.sides[side].beyond {
                Some(beyond) => (floor, start) = (beyond, end),
                None => return (sectors, Some(side)),
            }
        }
        (sectors, None)
    }

    /// The sides of a floor that start at a vertex, each with its index.
    fn leaving(&self, floor: u32, at: Vertex) -> impl Iterator<Item = (usize, &Side)> {
        let first = self.sides.partition_point(|side| (side.floor, side.ends[0]) < (floor, at));
        (first..).zip(&self.sides[first..]).take_while(move |(_, side)| (side.floor, side.ends[0]) == (floor, at))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bearings_keep_their_order_past_a_whole_turn() {
        let clockwise = [[-1, 1], [0, 1], [1, 0], [0, -1], [-1, 0]].repeat(2);
        let mut bearing = Bearing::along([-1, 0]);
        let half_turns = clockwise.into_iter().map(|direction| {
            let next = bearing.after(direction);
            assert!(bearing.is_before(next) && !next.is_before(bearing) && !next.is_before(next));
            bearing = next;
            next.half_turns()
        });
        assert_eq!(Vec::from_iter(half_turns), [0, 0, 1, 1, 2, 2, 2, 3, 3, 4]);
    }

    #[test]
    fn the_foot_of_a_ramp_has_a_whole_turn_of_ground_on_two_floors() {
        let (outline, ramp) = (vec![[0, 0], [9, 0], [9, 9], [0, 9]], vec![[3, 3], [6, 3], [6, 6], [3, 6]]);
        let mut floors: [Floor; 2] = Default::default();
        floors[0].rings = vec![outline, ramp.iter().rev().copied().collect()];
        floors[0].seams.insert([[3, 3], [3, 6]], 1);
        floors[1].rings = vec![ramp];
        floors[1].seams.insert([[3, 6], [3, 3]], 0);

        let rings = Sides::of(&floors).wall_rings().unwrap();
        assert_eq!(Vec::from_iter(rings.iter().map(|ring| ring.1.len())), [4, 6]);
        let foot = rings[1].1.iter().find(|corner| corner.at == [3, 3]).unwrap();
        assert_eq!((foot.angle.half_turns(), Vec::from_iter(foot.sectors.iter().map(|own| own.0))), (2, vec![0, 1]));
    }
}
