//! Positions as the game gives and gets them.

use std::fmt;

/// A place in the level's own coordinates and units. X and Y span the ground, and Z is height.
///
/// It converts from and to arrays of two or three `f32` or `f64`, and, with the features `glam-0_34` and `mint`,
/// those crates' vectors. Where Z is left out it is 0.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Position {
    /// Along the ground.
    pub x: f64,
    /// Along the ground.
    pub y: f64,
    /// Height.
    pub z: f64,
}

impl Position {
    /// A position with its height.
    pub const fn new(x: f64, y: f64, z: f64) -> Self {
        Self { x, y, z }
    }

    /// From the axes of a right-handed, Y-up engine or file (Godot, Bevy, glTF, OBJ): (x, y, z) is (x, -z, y).
    ///
    /// ```
    /// # use navbake_mesh::Position;
    /// let position = Position::from_y_up([1.0, 2.0, 3.0]);
    /// assert_eq!(position, Position::new(1.0, -3.0, 2.0));
    /// assert_eq!(position.to_y_up::<[f32; 3]>(), [1.0, 2.0, 3.0]);
    /// ```
    pub fn from_y_up(vector: impl Into<Self>) -> Self {
        let Self { x, y, z } = vector.into();
        Self::new(x, -z, y)
    }

    /// Undoes [`from_y_up`](Self::from_y_up).
    pub fn to_y_up<T: From<Self>>(self) -> T {
        Self::new(self.x, self.z, -self.y).into()
    }

    /// The distance to `other` on the ground plane.
    #[inline]
    pub fn ground_distance(self, other: impl Into<Self>) -> f64 {
        let other = other.into();
        let (dx, dy) = (other.x - self.x, other.y - self.y);
        (dx * dx + dy * dy).sqrt()
    }

    /// The position `distance` along the straight line to `goal`, measured on the ground plane, or `goal` itself if
    /// that is no farther.
    ///
    /// ```
    /// # use navbake_mesh::Position;
    /// let start = Position::new(0.0, 0.0, 0.0);
    /// assert_eq!(start.toward([6.0, 8.0, 2.0], 5.0), Position::new(3.0, 4.0, 1.0));
    /// assert_eq!(format!("{:.1}", start.toward([6.0, 8.0], 50.0)), "(6.0, 8.0, 0.0)");
    /// ```
    #[must_use]
    pub fn toward(self, goal: impl Into<Self>, distance: f64) -> Self {
        let goal = goal.into();
        let whole = self.ground_distance(goal);
        if whole <= distance.max(0.0) {
            return goal;
        }
        let between = |from: f64, to: f64| from + (to - from) * (distance / whole);
        Self::new(between(self.x, goal.x), between(self.y, goal.y), between(self.z, goal.z))
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (before, value) in [("(", self.x), (", ", self.y), (", ", self.z)] {
            f.write_str(before)?;
            value.fmt(f)?;
        }
        f.write_str(")")
    }
}
