//! The shape of an obstacle, and the ground that it denies the agent.

use navbake_kernel::arc::{circle, heading, round_corner, turned};
use navbake_kernel::lattice::{GUARD, Vertex, convex_hull, normal, outward, turn};
use navbake_kernel::ring::corners;

use crate::layout::{Bounds, Layout};
use crate::{Position, QueryError};
use navbake_kernel::vec2::Vec2;

/// The most points of an obstacle.
const MOST_POINTS: usize = 256;

/// The farthest that an outline reaches from the lattice's origin, in steps: four times the level's width.
const RANGE: f64 = (1 << 28) as f64;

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
    pub(super) fn outline(&self, layout: &Layout) -> Result<Outline, QueryError> {
        if self.points.len() > MOST_POINTS {
            return Err(QueryError::OutOfRange { rule: "an obstacle may have at most 256 points" });
        }
        let in_steps = |&[x, y]: &[f64; 2]| layout.finite_steps(Position { x, y, z: self.z }).map(Vec2::rounded);
        let points = self.points.iter().map(in_steps).collect::<Result<Vec<Vec2>, _>>()?;
        let metadata = &layout.metadata;
        let body = metadata.footprint.iter().map(|corner| corner.map(|value| -value / metadata.unit));
        let reach = body.clone().flatten().fold(metadata.radius / metadata.unit, |most, value| most.max(value.abs()));
        let reach = 1.1 * reach + 2.0 * GUARD;
        if points.iter().any(|point| point.x.abs().max(point.y.abs()) + reach > RANGE) {
            let is_beyond = |along: fn(&Vec2) -> f64| points.iter().all(|point| along(point) - reach > RANGE / 8.0);
            return if is_beyond(|p| p.x) || is_beyond(|p| -p.x) || is_beyond(|p| p.y) || is_beyond(|p| -p.y) {
                Ok(Outline { ring: Vec::new(), bounds: Bounds::EMPTY, z: self.z })
            } else {
                Err(QueryError::OutOfRange { rule: "an obstacle on the level must keep within four of its widths" })
            };
        }
        let shape = convex_hull(points.into_iter().map(Vec2::to_vertex).collect());
        if shape.len() < 3 {
            return Err(QueryError::OutOfRange { rule: "an obstacle must have some area" });
        }
        let plus = |at: Vertex, by: Vertex| [at[0] + by[0], at[1] + by[1]];
        let mut grown = Vec::new();
        if metadata.footprint.is_empty() && metadata.radius > 0.0 {
            let radius = (metadata.radius / metadata.unit + GUARD).ceil();
            for [c, b, a] in corners(&shape) {
                let rim = round_corner(normal(a, b), normal(b, c));
                grown.extend(rim.map(|by| plus(b, outward(by.map(|value| radius * value)))));
            }
        } else {
            // The guard makes an obstacle that touches a wall close the gap, however either was rounded.
            let guard =
                [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]].map(|by| by.map(|unit| unit * GUARD / 2.0));
            let body = body.chain(metadata.footprint.is_empty().then_some([0.0; 2]));
            let body = convex_hull(
                body.flat_map(|[x, y]| guard.map(|[u, v]| [x + u, y + v].map(|w| w.round() as i32))).collect(),
            );
            grown.extend(shape.iter().flat_map(|&at| body.iter().map(move |&by| plus(at, by))));
        }
        let ring = convex_hull(grown);
        Ok(Outline { bounds: Bounds::around(&ring, Outline::NEAR), ring, z: self.z })
    }
}

/// An obstacle of one world, from [`World::add_obstacle`](crate::World::add_obstacle).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ObstacleId {
    pub(super) world: u64,
    pub(super) slot: u32,
    pub(super) born: u64,
}

/// An obstacle with the agent's margin, on the lattice.
pub(super) struct Outline {
    /// Convex and anticlockwise. Empty for an obstacle that is far from the level.
    pub(super) ring: Vec<Vertex>,
    /// Round all that is near it.
    pub(super) bounds: Bounds,
    pub(super) z: f64,
}

impl Outline {
    /// An edge that is farther than this many steps from an outline passes no pixel that the outline does.
    const NEAR: i32 = 2;

    /// Whether a convex ring, or the edge between two vertices, comes near the outline.
    pub(super) fn nears(&self, ring: &[Vertex]) -> bool {
        let shuts_out = |own: &[Vertex], other: &[Vertex]| {
            navbake_kernel::ring::sides(own).any(|(a, b)| {
                let slack = i64::from(Self::NEAR) * (i64::from(a[0].abs_diff(b[0])) + i64::from(a[1].abs_diff(b[1])));
                other.iter().all(|&point| turn(a, b, point) < -slack)
            })
        };
        !(self.bounds.intersection(Bounds::around(ring, 0)).is_empty()
            || shuts_out(&self.ring, ring)
            || shuts_out(ring, &self.ring))
    }
}
