//! The ground that every method is built from: the baked polygons as half-edges, with the runtime's line of sight.

use std::collections::HashMap;
use std::ops::Range;

use navbake_kernel::Vec2;
use navbake_kernel::planar::{self, middle, turn};
use navbake_runtime::{Info, Location, NavMesh, Options, Place, PolygonId, Position, Query};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree, RTreeObject};

/// An edge of a polygon, which lies to its left.
pub(crate) struct Side {
    pub(crate) from: Position,
    pub(crate) to: Position,
    pub(crate) polygon: usize,
    /// The same edge in the polygon beyond. A wall has none.
    pub(crate) twin: Option<usize>,
}

impl Side {
    pub(crate) fn middle(&self) -> Position {
        middle([self.from, self.to])
    }
}

/// Where two walls meet.
pub(crate) struct Corner {
    /// The walls that arrive and leave, among the ground's sides.
    pub(crate) walls: [usize; 2],
    /// The far end of the first, the corner itself, and the far end of the second.
    pub(crate) points: [Position; 3],
}

impl Corner {
    /// Whether it is a reflex vertex: the ground spans more than half a turn here.
    pub(crate) fn is_reflex(&self) -> bool {
        let [a, b, c] = self.points;
        let doubles_back = (flat(a) - flat(b)).dot(flat(c) - flat(b)) > 0.0;
        turn(a, b, c) < 0.0 || (turn(a, b, c) == 0.0 && doubles_back)
    }
}

pub(crate) struct Ground {
    pub(crate) query: Query,
    pub(crate) info: Info,
    pub(crate) sides: Vec<Side>,
    /// For each polygon.
    pub(crate) rings: Vec<Range<usize>>,
    pub(crate) ids: Vec<PolygonId>,
    pub(crate) islands: Vec<usize>,
}

impl Ground {
    pub(crate) fn new(mesh: &NavMesh) -> Self {
        let key = |polygon: usize, a: Position, b: Position| (polygon, [a.x, a.y, b.x, b.y].map(f64::to_bits));
        let (mut sides, mut rings, mut unmatched) = (Vec::<Side>::new(), Vec::new(), HashMap::<_, usize>::new());
        for (index, polygon) in mesh.polygons().enumerate() {
            let points: Vec<Position> = polygon.vertices().collect();
            rings.push(sides.len()..sides.len() + points.len());
            for ([from, to], beyond) in planar::sides(&points).zip(polygon.neighbours()) {
                let twin = beyond.and_then(|beyond| unmatched.remove(&key(beyond.index(), to, from)));
                match twin {
                    Some(twin) => sides[twin].twin = Some(sides.len()),
                    None => unmatched.extend(beyond.map(|_| (key(index, from, to), sides.len()))),
                }
                sides.push(Side { from, to, polygon: index, twin });
            }
        }
        let (ids, islands) = mesh.polygons().map(|polygon| (polygon.id(), polygon.island())).unzip();
        Self { query: Query::new(mesh), info: mesh.info(), sides, rings, ids, islands }
    }

    /// The diagonal of the bounds, in the level's units.
    pub(crate) fn extent(&self) -> f64 {
        self.info.low.ground_distance(self.info.high)
    }

    /// A distance that is only rounding: some tens of lattice units.
    pub(crate) fn rounding(&self) -> f64 {
        1e-6 * self.extent()
    }

    /// The memory that the polygons take here.
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.sides[..]) + size_of_val(&self.rings[..])
    }

    pub(crate) fn ring(&self, polygon: usize) -> &[Side] {
        &self.sides[self.rings[polygon].clone()]
    }

    pub(crate) fn centre(&self, polygon: usize) -> Position {
        middle(self.ring(polygon).iter().map(|side| side.from))
    }

    /// The polygon on the other side of a portal.
    pub(crate) fn beyond(&self, side: &Side) -> Option<usize> {
        side.twin.map(|twin| self.sides[twin].polygon)
    }

    /// The side of the same polygon that ends where this one starts.
    pub(crate) fn previous(&self, side: usize) -> usize {
        let ring = &self.rings[self.sides[side].polygon];
        if side == ring.start { ring.end - 1 } else { side - 1 }
    }

    /// The other sides that start where this one does, anticlockwise up to a wall. With no wall there, it never ends.
    pub(crate) fn fan(&self, side: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(side), |&side| self.sides[self.previous(side)].twin).skip(1)
    }

    pub(crate) fn corners(&self) -> impl Iterator<Item = Corner> {
        self.sides.iter().enumerate().filter(|(_, side)| side.twin.is_none()).map(|(leaving, side)| {
            let arriving = self.previous(self.fan(leaving).last().unwrap_or(leaving));
            Corner { walls: [arriving, leaving], points: [self.sides[arriving].from, side.from, side.to] }
        })
    }

    /// The location of a point of this polygon, even where another piece of ground touches it.
    pub(crate) fn locate_in(&self, polygon: usize, position: Position) -> Option<Location> {
        self.query.locate_from(self.ids[polygon], position, Options::new()).ok()
    }

    /// As [`locate_in`](Self::locate_in), for a line of sight, which then starts or ends on the right floor.
    pub(crate) fn place_in(&self, polygon: usize, position: Position) -> Place {
        self.locate_in(polygon, position).map_or(position.into(), Place::from)
    }

    pub(crate) fn sees(&self, from: impl Into<Place>, to: impl Into<Place>) -> bool {
        self.query.can_walk_straight(from, to, Options::new()) == Ok(true)
    }

    /// Whether any ground lies over other ground.
    pub(crate) fn is_stacked(&self) -> bool {
        let bounds = |polygon: usize| {
            let points: Vec<[f64; 2]> = self.ring(polygon).iter().map(|side| side.from.into()).collect();
            GeomWithData::new(Rectangle::from_aabb(AABB::from_points(&points)), polygon)
        };
        let boxes = RTree::bulk_load((0..self.rings.len()).map(bounds).collect());
        // Two convex polygons are apart only if a side of one has all of the other to its right.
        let parts = |a: usize, b: usize| {
            self.ring(a).iter().any(|side| {
                let slack = self.rounding() * side.from.ground_distance(side.to);
                self.ring(b).iter().all(|other| turn(side.from, side.to, other.from) <= slack)
            })
        };
        boxes.iter().any(|a| {
            let mut near = boxes.locate_in_envelope_intersecting(a.envelope());
            near.any(|b| a.data < b.data && !parts(a.data, b.data) && !parts(b.data, a.data))
        })
    }
}

/// Drops the height.
pub(crate) fn flat(Position { x, y, .. }: Position) -> Vec2 {
    Vec2 { x, y }
}

/// The cosine of the change of heading at `b`. It is 1 where a segment has no length.
pub(crate) fn straightness(a: Position, b: Position, c: Position) -> f64 {
    let lengths = a.ground_distance(b) * b.ground_distance(c);
    if lengths > 0.0 { ((flat(b) - flat(a)).dot(flat(c) - flat(b)) / lengths).min(1.0) } else { 1.0 }
}
