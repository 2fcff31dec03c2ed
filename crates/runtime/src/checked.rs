//! Checks what a game gives, and brings it onto the lattice. The crates below this one trust their input.

use navbake_kernel::Vec2;
use navbake_mesh::{Ground, Legend, Spot};
use navbake_search::Metric;

use crate::{Place, Position, QueryError};

/// A position in lattice units, not rounded.
#[inline]
pub(crate) fn finite_units(legend: &Legend, position: Position) -> Result<Vec2, QueryError> {
    let is_finite = position.x.is_finite() && position.y.is_finite() && position.z.is_finite();
    if is_finite { Ok(legend.to_bounded_units(position)) } else { Err(QueryError::NotFinite) }
}

pub(crate) fn range_in_units(legend: &Legend, range: f64) -> Result<f64, QueryError> {
    if range >= 0.0 {
        Ok(range / legend.unit)
    } else {
        Err(QueryError::OutOfRange { rule: "a range must be 0 or more" })
    }
}

/// Finds the spots for a game's places.
pub(crate) trait Locate: Copy {
    /// The spot for a place on open ground, or within the snap distance of it.
    fn find_open(self, place: Place, metric: Metric) -> Result<Option<Spot>, QueryError>;

    /// As [`find_open`](Self::find_open), for a start.
    #[inline]
    fn locate(self, place: Place, metric: Metric) -> Result<Spot, QueryError> {
        self.find_open(place, metric)?.ok_or(QueryError::StartOffMesh)
    }

    /// As [`find_open`](Self::find_open), for a goal.
    #[inline]
    fn locate_goal(self, place: Place, metric: Metric) -> Result<Spot, QueryError> {
        self.find_open(place, metric)?.ok_or(QueryError::GoalOffMesh)
    }

    /// A start and a goal. A goal that is not finite is reported before a start that is off the mesh.
    fn locate_ends(self, from: Place, to: Place, metric: Metric) -> Result<[Spot; 2], QueryError>;
}

impl Locate for Ground<'_> {
    #[inline]
    fn find_open(self, Place { position, hint }: Place, metric: Metric) -> Result<Option<Spot>, QueryError> {
        let hint = hint.map(|hint| hint.live_index_in(self)).transpose()?.flatten();
        finite_units(&self.legend, position)?;
        let is_open = |polygon: u32| metric.is_open(self.polygon(polygon).zone);
        let beside = hint.and_then(|hint| self.beside(hint, position, is_open));
        Ok(beside.or_else(|| self.nearest(position, self.legend.snap_distance(), is_open)))
    }

    #[inline]
    fn locate_ends(self, from: Place, to: Place, metric: Metric) -> Result<[Spot; 2], QueryError> {
        finite_units(&self.legend, to.position)?;
        Ok([self.locate(from, metric)?, self.locate_goal(to, metric)?])
    }
}
