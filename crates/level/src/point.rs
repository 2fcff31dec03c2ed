//! A point of a level, and its conversions from and to arrays.

/// A point in the level's units. X and Y span the ground and Z is height.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    /// Along the ground.
    pub x: f64,
    /// Along the ground.
    pub y: f64,
    /// Height.
    pub z: f64,
}

impl From<[f64; 2]> for Point {
    fn from([x, y]: [f64; 2]) -> Self {
        Self { x, y, z: 0.0 }
    }
}

impl From<[f64; 3]> for Point {
    fn from([x, y, z]: [f64; 3]) -> Self {
        Self { x, y, z }
    }
}

impl From<[f32; 2]> for Point {
    fn from(point: [f32; 2]) -> Self {
        point.map(f64::from).into()
    }
}

impl From<[f32; 3]> for Point {
    fn from(point: [f32; 3]) -> Self {
        point.map(f64::from).into()
    }
}

impl From<Point> for [f64; 3] {
    fn from(Point { x, y, z }: Point) -> Self {
        [x, y, z]
    }
}
