//! The shape of an obstacle.

use navbake_kernel::Vec2;
use navbake_kernel::arc::{circle, heading, turned};
use navbake_mesh::Legend;
use navbake_world::Outline;

use crate::checked::finite_units;
use crate::{Position, QueryError};

/// The most points of an obstacle.
const MOST_POINTS: usize = 256;

/// A convex shape that stands on the ground. Where floors lie over each other, its height picks the nearest.
#[derive(Clone, Debug, PartialEq)]
pub struct Obstacle {
    points: Vec<[f64; 2]>,
    z: f64,
}

impl Obstacle {
    /// A disc, with its radius in the level's units.
    pub fn circle(centre: impl Into<Position>, radius: f64) -> Self {
        let Position { x, y, z } = centre.into();
        Self { points: circle([x, y], radius), z }
    }

    /// A box of the given size along X and Y, turned about its centre from X toward Y.
    pub fn oriented_box(centre: impl Into<Position>, size: [f64; 2], radians: f64) -> Self {
        let Position { x, y, z } = centre.into();
        let offsets = [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]].map(|[u, v]| [u * size[0], v * size[1]]);
        Self { points: offsets.map(|offset| turned(offset, heading(radians))).map(|[u, v]| [x + u, y + v]).to_vec(), z }
    }

    /// The convex hull of up to 256 points. It stands at the height of the lowest.
    pub fn convex_hull(points: impl IntoIterator<Item = impl Into<Position>>) -> Self {
        let points: Vec<Position> = points.into_iter().take(MOST_POINTS + 1).map(Into::into).collect();
        let lowest = points.iter().map(|point| point.z).reduce(|a, b| if b < a || b.is_nan() { b } else { a });
        Self { points: points.iter().map(|point| [point.x, point.y]).collect(), z: lowest.unwrap_or(0.0) }
    }

    /// The places for the agent at which its body would overlap the obstacle.
    pub(crate) fn outline(&self, legend: &Legend) -> Result<Outline, QueryError> {
        if self.points.len() > MOST_POINTS {
            return Err(QueryError::OutOfRange { rule: "an obstacle may have at most 256 points" });
        }
        let in_units = |&[x, y]: &[f64; 2]| finite_units(legend, Position { x, y, z: self.z }).map(Vec2::rounded);
        let points = self.points.iter().map(in_units).collect::<Result<Vec<Vec2>, _>>()?;
        Outline::new(legend, points, self.z).map_err(|rule| QueryError::OutOfRange { rule })
    }
}

/// An obstacle of one world, from [`World::add_obstacle`](crate::World::add_obstacle).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[doc(alias("dtObstacleRef"))]
pub struct ObstacleId {
    pub(crate) world: u64,
    pub(crate) slot: u32,
    pub(crate) born: u64,
}
