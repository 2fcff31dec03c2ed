//! What can be seen from the ground.

use navbake_kernel::Vec2;
use navbake_mesh::Mesh;
use navbake_world::sight::{Eye, Screen};

use crate::checked::{Locate, finite_units};
use crate::{Blocker, DoorId, EditId, Options, Place, Position, Query, QueryError};

/// Where a line of sight ends.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Obstruction {
    /// On the wall, door or obstacle itself, and so as a rule off the mesh. Z is the height of the ground.
    pub position: Position,
    /// Out of it on the ground plane, of length 1.
    pub normal: [f64; 2],
    /// From the eye, on the ground plane and in the level's units.
    pub distance: f64,
    /// What it is.
    pub blocker: Blocker,
}

impl Query {
    /// What first hides `to` from an agent at `from`, or `None` if it is in sight. Unlike a [`raycast`](Self::raycast),
    /// this goes by the walls, closed doors and obstacles as they were drawn, with no margin, so it passes through a slit
    /// that no agent fits. No area blocks it.
    ///
    /// The line follows the ground, over ramps and seams. Every edge of the ground stops it, that of a chasm too, and no
    /// hill does. It may graze a corner and run along a wall.
    ///
    /// # Errors
    /// The eye is off the mesh, a position is not finite, the options are for another mesh, or the file has
    /// [no walls](QueryError::NoWalls).
    pub fn line_of_sight(
        &self,
        from: impl Into<Place>,
        to: impl Into<Position>,
        options: Options,
    ) -> Result<Option<Obstruction>, QueryError> {
        let ((ground, metric), from) = (options.ground(&self.mesh)?, from.into());
        let to = finite_units(&ground.legend, to.into())?;
        let (spot, at) = (ground.locate(from, metric)?, ground.to_units(from.position).rounded().to_vertex());
        let eye = Eye::new(ground, metric.closed_doors(), spot, at).ok_or(QueryError::NoWalls)?;
        let (start, end) = (Vec2::from(eye.at), Mesh::within_range(eye.at.into(), to));
        Ok(eye.look(end.to_vertex()).map(|stop| {
            let normal = (Vec2::from(stop.side[1]) - stop.side[0].into()).perpendicular().normalised();
            Obstruction {
                position: ground.to_position(Vec2::between(start, end, stop.fraction), stop.z),
                normal: [normal.x, normal.y],
                distance: start.distance(end) * stop.fraction * ground.legend.unit,
                blocker: match stop.screen {
                    Screen::Wall => Blocker::Wall,
                    Screen::Door(index) => Blocker::Door(DoorId { tag: ground.legend.file_tag, index }),
                    Screen::Obstacle(key) => Blocker::Obstacle(EditId { world: ground.stamp().world, key }),
                },
            }
        }))
    }
}
