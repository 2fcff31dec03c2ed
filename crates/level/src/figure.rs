//! The parts of the plane that shapes, zones and objects cover.

use crate::Point;

/// A part of the plane. A ring may run either way and may repeat its first point.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Figure {
    /// An outline less its holes. Each ring is filled on its own, by the non-zero rule.
    Polygon {
        /// The outer ring.
        outline: Vec<Point>,
        /// Rings cut from this outline alone.
        holes: Vec<Vec<Point>>,
    },
    /// Rings filled together, as in a drawing program or a traced grid.
    Compound {
        /// The rings.
        rings: Vec<Vec<Point>>,
        /// Which winding numbers are inside.
        fill: FillRule,
    },
    /// A disc.
    Circle {
        /// Its middle.
        centre: Point,
        /// In the level's units.
        radius: f64,
    },
    /// A stroke with flat ends and round joins.
    Line {
        /// Its middle line.
        points: Vec<Point>,
        /// In the level's units.
        width: f64,
    },
}

impl Figure {
    /// Every point that defines the figure.
    pub fn points(&self) -> impl Iterator<Item = &Point> {
        let (first, rest): (&[Point], &[Vec<Point>]) = match self {
            Self::Polygon { outline, holes } => (outline, holes),
            Self::Compound { rings, .. } => (&[], rings),
            Self::Circle { centre, .. } => (std::slice::from_ref(centre), &[]),
            Self::Line { points, .. } => (points, &[]),
        };
        first.iter().chain(rest.iter().flatten())
    }

    pub(crate) fn points_mut(&mut self) -> impl Iterator<Item = &mut Point> {
        let (first, rest): (&mut [Point], &mut [Vec<Point>]) = match self {
            Self::Polygon { outline, holes } => (outline, holes),
            Self::Compound { rings, .. } => (&mut [], rings),
            Self::Circle { centre, .. } => (std::slice::from_mut(centre), &mut []),
            Self::Line { points, .. } => (points, &mut []),
        };
        first.iter_mut().chain(rest.iter_mut().flatten())
    }

    /// How far the figure reaches beyond its points, in the level's units.
    pub fn reach(&self) -> f64 {
        match self {
            Self::Polygon { .. } | Self::Compound { .. } => 0.0,
            Self::Circle { radius, .. } => *radius,
            Self::Line { width, .. } => width / 2.0,
        }
    }
}

/// Which winding numbers count as inside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FillRule {
    /// Any but zero.
    NonZero,
    /// The odd ones.
    EvenOdd,
}
