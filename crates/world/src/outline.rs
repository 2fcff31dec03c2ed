//! The ground that an obstacle denies the agent.

use navbake_kernel::arc::round_corner;
use navbake_kernel::lattice::{GUARD, Vertex, convex_hull, normal, outward, turn};
use navbake_kernel::ring::corners;
use navbake_kernel::{Bounds, Vec2};
use navbake_mesh::Legend;

/// The farthest that an outline reaches from the lattice's origin, in lattice units: four times the level's width.
const RANGE: f64 = (1 << 28) as f64;

/// An obstacle with the agent's margin, on the lattice.
pub struct Outline {
    /// Convex and anticlockwise. Empty for an obstacle that is far from the level.
    pub(crate) ring: Vec<Vertex>,
    /// Round all that is near it.
    pub(crate) bounds: Bounds,
    pub(crate) z: f64,
}

impl Outline {
    /// An edge that is farther than this many lattice units from an outline passes no pixel that the outline does.
    const NEAR: i32 = 2;

    /// The places for the agent at which its body would overlap the convex hull of some lattice points, which stands at
    /// the height `z`.
    ///
    /// # Errors
    /// The rule that the points break.
    pub fn new(legend: &Legend, points: Vec<Vec2>, z: f64) -> Result<Self, &'static str> {
        let body = legend.footprint.iter().map(|corner| corner.map(|value| -value / legend.unit));
        let reach = body.clone().flatten().fold(legend.radius / legend.unit, |most, value| most.max(value.abs()));
        let reach = 1.1 * reach + 2.0 * GUARD;
        if points.iter().any(|point| point.x.abs().max(point.y.abs()) + reach > RANGE) {
            let is_beyond = |along: fn(&Vec2) -> f64| points.iter().all(|point| along(point) - reach > RANGE / 8.0);
            return if is_beyond(|p| p.x) || is_beyond(|p| -p.x) || is_beyond(|p| p.y) || is_beyond(|p| -p.y) {
                Ok(Self { ring: Vec::new(), bounds: Bounds::EMPTY, z })
            } else {
                Err("an obstacle on the level must keep within four of its widths")
            };
        }
        let shape = convex_hull(points.into_iter().map(Vec2::to_vertex).collect());
        if shape.len() < 3 {
            return Err("an obstacle must have some area");
        }
        let plus = |at: Vertex, by: Vertex| [at[0] + by[0], at[1] + by[1]];
        let mut grown = Vec::new();
        if legend.footprint.is_empty() && legend.radius > 0.0 {
            let radius = (legend.radius / legend.unit + GUARD).ceil();
            for [c, b, a] in corners(&shape) {
                let rim = round_corner(normal(a, b), normal(b, c));
                grown.extend(rim.map(|by| plus(b, outward(by.map(|value| radius * value)))));
            }
        } else {
            // The guard makes an obstacle that touches a wall close the gap, however either was rounded.
            let guard =
                [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]].map(|by| by.map(|unit| unit * GUARD / 2.0));
            let body = body.chain(legend.footprint.is_empty().then_some([0.0; 2]));
            let body = convex_hull(
                body.flat_map(|[x, y]| guard.map(|[u, v]| [x + u, y + v].map(|w| w.round() as i32))).collect(),
            );
            grown.extend(shape.iter().flat_map(|&at| body.iter().map(move |&by| plus(at, by))));
        }
        let ring = convex_hull(grown);
        Ok(Self { bounds: Bounds::around(&ring, Self::NEAR), ring, z })
    }

    /// Whether a convex ring, or the edge between two vertices, comes near the outline.
    pub(crate) fn nears(&self, ring: &[Vertex]) -> bool {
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
