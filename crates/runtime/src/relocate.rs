//! Where an agent stands once the ground under it may have changed.

use crate::layout::Layout;
use crate::{Location, Options, Position, Query, QueryError};

/// An agent is moved to another floor only if its own has no open ground within this many of its heights.
const OWN_FLOOR_REACH: f64 = 32.0;

impl Query {
    /// Where an agent stands now. That is `location`, at almost no cost, unless a door, a filter or an obstacle has
    /// taken the ground there; then it is the nearest open ground, on the same floor if that has any near. The
    /// agent's `height`, in the level's units, tells its floor from others; on a flat level it may be 0.
    ///
    /// # Errors
    /// [`StartOffMesh`](QueryError::StartOffMesh) if the ground there is in a chunk that is not loaded, or if none is
    /// open at all. Or the height is negative, or the location or the options are for another mesh.
    #[inline]
    pub fn relocate(&self, location: Location, height: f64, options: Options) -> Result<Location, QueryError> {
        let (layout, terrain) = options.ground(&self.mesh)?;
        let is_open = |polygon: u32| !terrain.blocks || terrain.is_open(layout.cell(polygon).zone);
        if location.polygon().live_index_in(layout)?.is_some_and(is_open) {
            return Ok(location);
        }
        step_out(layout, location.position(), height, is_open)
    }
}

#[cold]
fn step_out(
    layout: &Layout,
    from: Position,
    height: f64,
    is_open: impl Fn(u32) -> bool,
) -> Result<Location, QueryError> {
    let is_on_floor = |polygon: u32| {
        let rises = || layout.ring(polygon).iter().map(|edge| layout.corner_position(edge).z - from.z);
        is_open(polygon) && rises().any(|rise| rise >= -0.5 * height) && rises().any(|rise| rise <= 0.5 * height)
    };
    let reach = OWN_FLOOR_REACH * layout.range_in_steps(height)?;
    let mut spot = layout.nearest(from, layout.margin(), is_on_floor)?;
    if spot.is_none() && !is_unloaded(layout, from) {
        spot = match layout.nearest(from, reach, is_on_floor)? {
            None => layout.nearest(from, f64::INFINITY, &is_open)?,
            found => found,
        };
    }
    spot.map(|spot| Location::new(layout, spot)).ok_or(QueryError::StartOffMesh)
}

fn is_unloaded(layout: &Layout, position: Position) -> bool {
    let mut boxes = layout.chart.iter().flat_map(|chart| chart.boxes());
    boxes.any(|(chunk, bounds)| bounds.distance(layout.to_steps(position)) <= 1.0 && layout.sheet_of(chunk).is_none())
}
