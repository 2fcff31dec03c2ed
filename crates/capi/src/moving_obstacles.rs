//! What the game moves through a crowd.

use navbake_crowd::{MovingObstacle, MovingObstacleId};

use crate::boundary::call;
use crate::crowd::NavbakeCrowd;
use crate::handles::Handle;
use crate::memory::{Growing, Out, read_sized, unsupported};
use crate::place::{NavbakePosition, NavbakeVector};
use crate::status::{NavbakeStatus, Outcome};

/// A moving obstacle. It is never 0, its crowd never gives it out twice, and another crowd refuses it.
pub type NavbakeMovingObstacleId = u64;

/// A vertical cylinder that agents keep clear of. Paths take no account of it. Each update moves it by its velocity.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct NavbakeMovingObstacle {
    /// The size of this struct, in bytes.
    pub size: u32,
    /// Must be 0.
    pub reserved: u32,
    /// The middle of its base.
    pub position: NavbakePosition,
    /// Units a second.
    pub velocity: NavbakeVector,
    pub radius: f64,
    /// 0 is 4.5 radii.
    pub height: f64,
}

impl Growing for NavbakeMovingObstacle {
    const FIRST_SIZE: usize = 64;
}

unsafe fn read_obstacle(obstacle: *const NavbakeMovingObstacle) -> Outcome<MovingObstacle> {
    let given = read_sized(obstacle, "obstacle")?;
    if given.reserved != 0 {
        return Err(unsupported("obstacle.reserved"));
    }
    let mut own = MovingObstacle::new(given.position, given.radius);
    own.velocity = given.velocity.into();
    if given.height != 0.0 {
        own.height = given.height;
    }
    Ok(own)
}

/// Adds something for agents to avoid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_crowd_add_moving_obstacle(
    crowd: NavbakeCrowd,
    obstacle: *const NavbakeMovingObstacle,
    id: *mut NavbakeMovingObstacleId,
) -> NavbakeStatus {
    call(|| Out::new(id, "id")?.set(crowd.write()?.add_moving_obstacle(read_obstacle(obstacle)?)?.to_bits()))
}

/// A moving obstacle, where the last update left it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_crowd_moving_obstacle(
    crowd: NavbakeCrowd,
    id: NavbakeMovingObstacleId,
    obstacle: *mut NavbakeMovingObstacle,
    size: u32,
) -> NavbakeStatus {
    call(|| {
        let own = crowd.read()?.moving_obstacle(MovingObstacleId::from_bits(id))?;
        Out::sized(obstacle, size, "obstacle")?.set(NavbakeMovingObstacle {
            size,
            reserved: 0,
            position: own.position.into(),
            velocity: own.velocity.into(),
            radius: own.radius,
            height: own.height,
        })
    })
}

/// Tells where a moving obstacle is now, and how it moves.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_crowd_set_moving_obstacle(
    crowd: NavbakeCrowd,
    id: NavbakeMovingObstacleId,
    obstacle: *const NavbakeMovingObstacle,
) -> NavbakeStatus {
    call(|| Ok(crowd.write()?.set_moving_obstacle(MovingObstacleId::from_bits(id), read_obstacle(obstacle)?)?))
}

/// Takes a moving obstacle away.
#[unsafe(no_mangle)]
pub extern "C" fn navbake_crowd_remove_moving_obstacle(
    crowd: NavbakeCrowd,
    id: NavbakeMovingObstacleId,
) -> NavbakeStatus {
    call(|| Ok(crowd.write()?.remove_moving_obstacle(MovingObstacleId::from_bits(id))?))
}
