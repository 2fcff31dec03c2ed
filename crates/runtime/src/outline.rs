//! The shape of an obstacle, of an area or of added ground.

use navbake_format::saved::Figure;
use navbake_kernel::arc::{circle, heading, turned};
use navbake_world::{MOST_HULL_POINTS, MOST_POINTS};

use crate::Position;

/// A shape on the ground plane, at a height. Where floors lie over each other, that height picks the nearest.
#[derive(Clone, Debug, PartialEq)]
pub struct Outline(pub(crate) Figure);

/// An [`Outline`], by the name that it has in release 0.1.
pub type Obstacle = Outline;

impl Outline {
    /// A disc, with its radius in the level's units.
    pub fn circle(centre: impl Into<Position>, radius: f64) -> Self {
        let Position { x, y, z } = centre.into();
        Self::hull(circle([x, y], radius), z)
    }

    /// A box of the given size along X and Y, turned about its centre from X toward Y.
    pub fn oriented_box(centre: impl Into<Position>, size: [f64; 2], radians: f64) -> Self {
        let Position { x, y, z } = centre.into();
        let offsets = [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]].map(|[u, v]| [u * size[0], v * size[1]]);
        Self::hull(offsets.map(|offset| turned(offset, heading(radians))).map(|[u, v]| [x + u, y + v]).to_vec(), z)
    }

    /// The convex hull of up to 256 points. It stands at the height of the lowest.
    pub fn convex_hull(points: impl IntoIterator<Item = impl Into<Position>>) -> Self {
        let (ring, z) = ring(points, MOST_HULL_POINTS);
        Self::hull(ring, z)
    }

    /// A polygon, which may be concave and may run either way round. Where it crosses itself, all that it winds round is
    /// inside. It stands at the height of its lowest corner, and may have 1,024 corners with those of its holes.
    pub fn polygon(corners: impl IntoIterator<Item = impl Into<Position>>) -> Self {
        let (ring, z) = ring(corners, MOST_POINTS);
        Self(Figure { rings: vec![ring], z, ..Figure::default() })
    }

    /// The same, less a polygon.
    #[must_use]
    pub fn with_hole(mut self, corners: impl IntoIterator<Item = impl Into<Position>>) -> Self {
        self.0.holes.push(ring(corners, MOST_POINTS).0);
        self
    }

    fn hull(points: Vec<[f64; 2]>, z: f64) -> Self {
        Self(Figure { rings: vec![points], holes: Vec::new(), is_hull: true, z })
    }
}

/// One point more than the `most` is kept, so that a world can refuse it. Also returns the least height.
fn ring(points: impl IntoIterator<Item = impl Into<Position>>, most: usize) -> (Vec<[f64; 2]>, f64) {
    let points: Vec<Position> = points.into_iter().take(most + 1).map(Into::into).collect();
    let lowest = points.iter().map(|point| point.z).reduce(|a, b| if b < a || b.is_nan() { b } else { a });
    (points.iter().map(|point| [point.x, point.y]).collect(), lowest.unwrap_or(0.0))
}
