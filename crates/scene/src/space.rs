//! A level's points and bodies as the kernel's arrays.

pub(crate) use navbake_kernel::ring::sides;
pub use navbake_kernel::space::*;
use navbake_level::{Body, Point};

/// A point as an array.
pub fn vector(point: Point) -> Vector {
    [point.x, point.y, point.z]
}

/// A body's triangles as arrays.
pub fn faces(body: &Body) -> impl Iterator<Item = [Vector; 3]> {
    body.triangles.iter().map(|corners| corners.map(vector))
}
