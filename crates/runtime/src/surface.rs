//! Straight lines over the ground: rays and sliding moves.

use navbake_kernel::vec2::{Vec2, crossing_fraction};
use navbake_mesh::{Ground, Mesh, Spot, Stop};
use navbake_search::Metric;

use crate::checked::{Locate, finite_units};
use crate::{Blocker, Location, Options, Place, Position, Query, QueryError};

/// A point on the edge of open ground: on a wall's margin, a closed door's or a forbidden area's border.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias("dtRaycastHit"))]
pub struct Hit {
    /// Where it is.
    pub location: Location,
    /// Out of the wall on the ground plane, of length 1.
    pub normal: [f64; 2],
    /// From the position asked about, on the ground plane and in the level's units.
    pub distance: f64,
    /// What it is the margin or the border of.
    pub blocker: Blocker,
}

impl Hit {
    pub(crate) fn new(ground: Ground, metric: Metric, from: Spot, edge: u32, point: Vec2, normal: Vec2) -> Self {
        let (spot, normal) = (ground.settle_nearby(ground.edge(edge).polygon, point), normal.normalised());
        Self {
            location: Location::new(ground, spot),
            normal: [normal.x, normal.y],
            distance: from.position.ground_distance(spot.position),
            blocker: Blocker::beyond(ground, metric, edge, point),
        }
    }
}

impl Query {
    /// Where a straight walk toward `to` first meets a wall, or `None` if it gets there. `to` may be off the mesh.
    /// The walk follows the ground from the start, over ramps and seams, whatever the height of `to`. It may graze a
    /// corner and run along a wall.
    ///
    /// # Errors
    /// The start is off the mesh, a position is not finite, or the options are for another mesh.
    pub fn raycast(
        &self,
        from: impl Into<Place>,
        to: impl Into<Position>,
        options: Options,
    ) -> Result<Option<Hit>, QueryError> {
        let (ground, metric) = options.ground(&self.mesh)?;
        let to = finite_units(&ground.legend, to.into())?;
        let start = ground.locate(from.into(), metric)?;
        let to = Mesh::within_range(start.at, to);
        let Stop::Blocked(edge) = ground.trace(start.polygon, start.at, to, |zone| metric.is_open(zone), |_| {}) else {
            return Ok(None);
        };
        let (a, b) = ground.segment(edge);
        Ok(Some(Hit::new(
            ground,
            metric,
            start,
            edge,
            a + (b - a) * crossing_fraction(a, b, start.at, to),
            (b - a).perpendicular(),
        )))
    }

    /// Whether the agent can walk straight from one position to the other, which it cannot if that is off the mesh.
    /// A forbidden area blocks it as a wall does, and so does a gap that the agent does not fit: for what it can see, ask
    /// [`line_of_sight`](Self::line_of_sight).
    ///
    /// # Errors
    /// The start is off the mesh, a position is not finite, or the options are for another mesh.
    pub fn can_walk_straight(
        &self,
        from: impl Into<Place>,
        to: impl Into<Place>,
        options: Options,
    ) -> Result<bool, QueryError> {
        let (ground, metric) = options.ground(&self.mesh)?;
        let goal = ground.find_open(to.into(), metric)?;
        let start = ground.locate(from.into(), metric)?;
        Ok(goal.is_some_and(|goal| ground.sees(start, goal, |zone| metric.is_open(zone))))
    }

    /// Where an agent ends up that moves toward `to` and slides along the walls that it meets. It is meant for one
    /// frame's move: it never walks round anything, and never ends farther from `to` than it began.
    ///
    /// # Errors
    /// The start is off the mesh, a position is not finite, or the options are for another mesh.
    #[doc(alias("moveAlongSurface"))]
    pub fn move_along_surface(
        &self,
        from: impl Into<Place>,
        to: impl Into<Position>,
        options: Options,
    ) -> Result<Location, QueryError> {
        let (ground, metric) = options.ground(&self.mesh)?;
        let to = finite_units(&ground.legend, to.into())?;
        let start = ground.locate(from.into(), metric)?;
        let end = ground.slide(start, Mesh::within_range(start.at, to), |zone| metric.is_open(zone), |_| {});
        Ok(Location::new(ground, end))
    }
}
