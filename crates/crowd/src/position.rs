//! From the runtime's positions to the kernel's vectors on the ground plane, and back.

use navbake_kernel::Vec2;
use navbake_runtime::Position;

/// Drops the height.
pub(crate) fn flat(Position { x, y, .. }: Position) -> Vec2 {
    Vec2 { x, y }
}

pub(crate) fn at_height(Vec2 { x, y }: Vec2, z: f64) -> Position {
    Position::new(x, y, z)
}

/// Whether two positions are within `reach` of each other, height included.
pub(crate) fn is_near(a: Position, b: Position, reach: f64) -> bool {
    (flat(a) - flat(b)).squared() + (a.z - b.z) * (a.z - b.z) <= reach * reach
}
