//! Straight lines over the ground: rays and sliding moves.

use crate::layout::{Layout, Spot, Stop};
use crate::{Location, Options, Place, Position, Query, QueryError};
use navbake_kernel::vec2::{Vec2, crossing_fraction};

/// A point on the edge of open ground: on a wall's margin, a closed door's or a forbidden area's border.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hit {
    /// Where it is.
    pub location: Location,
    /// Out of the wall on the ground plane, of length 1.
    pub normal: [f64; 2],
    /// From the position asked about, on the ground plane and in the level's units.
    pub distance: f64,
}

impl Hit {
    pub(crate) fn new(layout: &Layout, from: Spot, edge: u32, point: Vec2, normal: Vec2) -> Self {
        let (spot, normal) = (layout.settle_nearby(layout.edge(edge).polygon, point), normal.normalised());
        Self {
            location: Location::new(layout, spot),
            normal: [normal.x, normal.y],
            distance: from.position.ground_distance(spot.position),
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
        let (layout, terrain) = options.ground(&self.mesh)?;
        let to = layout.finite_steps(to.into())?;
        let start = layout.locate(from.into(), terrain)?;
        let to = Layout::within_range(start.at, to);
        let Stop::Blocked(edge) = layout.trace(start.polygon, start.at, to, |zone| terrain.is_open(zone), |_| {})
        else {
            return Ok(None);
        };
        let (a, b) = layout.span(edge);
        Ok(Some(Hit::new(
            layout,
            start,
            edge,
            a + (b - a) * crossing_fraction(a, b, start.at, to),
            (b - a).perpendicular(),
        )))
    }

    /// Whether the agent can walk straight from one position to the other, which it cannot if that is off the mesh.
    /// This is line of sight along the ground: a chasm or a forbidden area blocks it as a wall does.
    ///
    /// # Errors
    /// The start is off the mesh, a position is not finite, or the options are for another mesh.
    #[doc(alias = "line_of_sight")]
    pub fn can_walk_straight(
        &self,
        from: impl Into<Place>,
        to: impl Into<Place>,
        options: Options,
    ) -> Result<bool, QueryError> {
        let (layout, terrain) = options.ground(&self.mesh)?;
        let goal = layout.find_open(to.into(), terrain)?;
        let start = layout.locate(from.into(), terrain)?;
        Ok(goal.is_some_and(|goal| layout.sees(start, goal, |zone| terrain.is_open(zone))))
    }

    /// Where an agent ends up that moves toward `to` and slides along the walls that it meets. It is meant for one
    /// frame's move: it never walks round anything, and never ends farther from `to` than it began.
    ///
    /// # Errors
    /// The start is off the mesh, a position is not finite, or the options are for another mesh.
    pub fn move_along_surface(
        &self,
        from: impl Into<Place>,
        to: impl Into<Position>,
        options: Options,
    ) -> Result<Location, QueryError> {
        let (layout, terrain) = options.ground(&self.mesh)?;
        let to = layout.finite_steps(to.into())?;
        let start = layout.locate(from.into(), terrain)?;
        let end = layout.slide(start, Layout::within_range(start.at, to), |zone| terrain.is_open(zone), |_| {});
        Ok(Location::new(layout, end))
    }
}
