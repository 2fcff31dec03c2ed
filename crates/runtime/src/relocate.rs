//! Where an agent stands once the ground under it may have changed.

use navbake_mesh::Ground;

use crate::checked::{finite_units, range_in_units};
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
        let (ground, metric) = options.ground(&self.mesh)?;
        let is_open = |polygon: u32| !metric.blocks || metric.is_open(ground.polygon(polygon).zone);
        if location.polygon().live_index_in(ground)?.is_some_and(is_open) {
            return Ok(location);
        }
        step_out(ground, location.position(), height, is_open)
    }
}

#[cold]
fn step_out(
    ground: Ground,
    from: Position,
    height: f64,
    is_open: impl Fn(u32) -> bool,
) -> Result<Location, QueryError> {
    let is_on_floor = |polygon: u32| {
        let meets = |[low, high]: [f64; 2]| high - from.z >= -0.5 * height && low - from.z <= 0.5 * height;
        is_open(polygon) && meets(ground.height_range(polygon))
    };
    let reach = OWN_FLOOR_REACH * range_in_units(&ground.legend, height)?;
    finite_units(&ground.legend, from)?;
    let mut spot = ground.nearest(from, ground.legend.snap_distance(), is_on_floor);
    if spot.is_none() && !is_unloaded(ground, from) {
        spot = match ground.nearest(from, reach, is_on_floor) {
            None => ground.nearest(from, f64::INFINITY, &is_open),
            found => found,
        };
    }
    spot.map(|spot| Location::new(ground, spot)).ok_or(QueryError::StartOffMesh)
}

fn is_unloaded(ground: Ground, position: Position) -> bool {
    let Some(edited) = ground.edited() else { return false };
    let mut boxes = edited.directory().into_iter().flat_map(|directory| directory.boxes());
    boxes.any(|(chunk, bounds)| bounds.distance(ground.to_units(position)) <= 1.0 && edited.sheet_of(chunk).is_none())
}
