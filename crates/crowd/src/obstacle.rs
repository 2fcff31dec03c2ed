//! Things that the game moves and agents avoid.

use navbake_runtime::Position;

use crate::CrowdError;
use crate::body::Body;
use crate::error::{at_least, checked_position, checked_velocity};
use crate::position::{at_height, flat};
use crate::settings::DEFAULT_HEIGHT;

/// A vertical cylinder that agents keep clear of and that gives way to nobody: the player, a cart, a rolling barrel.
///
/// It need not be on the mesh, and paths go round it only while it is at rest. Each update moves it on by its velocity.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias = "dtObstacleCircle")]
pub struct MovingObstacle {
    /// The middle of its base.
    pub position: Position,
    /// On the ground plane, in the level's units a second.
    pub velocity: [f64; 2],
    /// In the level's units, from 1e-9 to 1e15.
    pub radius: f64,
    /// Likewise, and kept to the precision of an `f32`. By default 4.5 radii.
    pub height: f64,
}

impl MovingObstacle {
    /// One that is at rest.
    pub fn new(position: impl Into<Position>, radius: f64) -> Self {
        Self { position: position.into(), velocity: [0.0; 2], radius, height: DEFAULT_HEIGHT * radius }
    }

    pub(crate) fn to_body(self) -> Result<Body, CrowdError> {
        at_least(1e-9, self.radius, "a moving obstacle's radius must be from 1e-9 to 1e15")?;
        at_least(1e-9, self.height, "a moving obstacle's height must be from 1e-9 to 1e15")?;
        Ok(Body {
            at: flat(checked_position(self.position)?),
            velocity: checked_velocity(self.velocity)?,
            radius: self.radius,
            feet: self.position.z,
            height: self.height as f32,
            ..Body::ABSENT
        })
    }

    pub(crate) fn of(body: &Body) -> Self {
        let Body { at, velocity, radius, feet, height, .. } = *body;
        Self { position: at_height(at, feet), velocity: [velocity.x, velocity.y], radius, height: height.into() }
    }
}
