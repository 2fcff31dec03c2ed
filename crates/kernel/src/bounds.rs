//! Axis-aligned boxes on the lattice.

use crate::lattice::{Vertex, difference};
use crate::vec2::Vec2;

/// An axis-aligned box of lattice points, its edges included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    /// The least coordinates.
    pub low: Vertex,
    /// The greatest coordinates.
    pub high: Vertex,
}

impl Bounds {
    /// Holds no point, and changes no union.
    pub const EMPTY: Self = Self { low: [i32::MAX; 2], high: [i32::MIN; 2] };

    /// Holds every point.
    pub const ALL: Self = Self { low: [i32::MIN; 2], high: [i32::MAX; 2] };

    /// The box round some vertices, and `slack` lattice units more.
    #[inline]
    pub fn around(vertices: &[Vertex], slack: i32) -> Self {
        let boxes = vertices.iter().map(|at| Self { low: at.map(|v| v - slack), high: at.map(|v| v + slack) });
        boxes.fold(Self::EMPTY, Self::union)
    }

    /// The box of one point, which saturates far beyond the lattice.
    #[inline]
    pub fn at(point: Vec2) -> Self {
        Self { low: point.to_vertex(), high: point.to_vertex() }
    }

    /// The same, with `slack` lattice units more on every side.
    #[inline]
    #[must_use]
    pub fn grown(self, slack: i32) -> Self {
        Self { low: self.low.map(|v| v.saturating_sub(slack)), high: self.high.map(|v| v.saturating_add(slack)) }
    }

    /// Anticlockwise from the low one.
    pub fn corners(self) -> [Vertex; 4] {
        [self.low, [self.high[0], self.low[1]], self.high, [self.low[0], self.high[1]]]
    }

    /// Whether it holds a point.
    #[inline]
    pub fn holds(self, point: Vertex) -> bool {
        self.meets(Self { low: point, high: point })
    }

    /// The box round both.
    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self {
            low: [0, 1].map(|k| self.low[k].min(other.low[k])),
            high: [0, 1].map(|k| self.high[k].max(other.high[k])),
        }
    }

    /// The points that are in both.
    #[inline]
    pub fn intersection(self, other: Self) -> Self {
        Self {
            low: [0, 1].map(|k| self.low[k].max(other.low[k])),
            high: [0, 1].map(|k| self.high[k].min(other.high[k])),
        }
    }

    /// Whether it holds no point.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.low[0] > self.high[0] || self.low[1] > self.high[1]
    }

    /// Whether any point is in both.
    #[inline]
    pub fn meets(self, other: Self) -> bool {
        !self.intersection(other).is_empty()
    }

    /// Whether a segment meets the box, once that has grown by `slack` lattice units on every side.
    #[inline]
    pub fn is_near_segment(self, [a, b]: [Vertex; 2], slack: i32) -> bool {
        self.meets(Self::around(&[a, b], slack)) && {
            // The box's middle must be no farther from the line than its corners are from its middle. Both are doubled.
            let (along, size, slack) = (difference(b, a), difference(self.high, self.low), 2 * i64::from(slack));
            let [from, to] = [self.low, self.high].map(|corner| difference(corner, a));
            let [x, y] = [0, 1].map(|axis| along[1 - axis] * (from[axis] + to[axis]));
            (x - y).abs() <= along[1].abs() * (size[0] + slack) + along[0].abs() * (size[1] + slack)
        }
    }

    /// From a point to the nearest point of the box, in lattice units.
    #[inline]
    pub fn distance(self, point: Vec2) -> f64 {
        let (below, above) = (Vec2::from(self.low) - point, point - Vec2::from(self.high));
        Vec2 { x: below.x.max(above.x).max(0.0), y: below.y.max(above.y).max(0.0) }.length()
    }
}
