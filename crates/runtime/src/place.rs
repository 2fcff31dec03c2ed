//! Where a query starts or ends.

use navbake_mesh::{Ground, Spot};

use crate::{PolygonId, Position};

/// A position on the mesh, with its polygon. Give it to queries as a start or a goal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Location {
    position: Position,
    polygon: PolygonId,
}

impl Location {
    pub(crate) fn new(ground: Ground, spot: Spot) -> Self {
        Self { position: spot.position, polygon: PolygonId::new(ground, spot.polygon) }
    }

    /// A location that was taken apart, put together again. Queries check it as they do any other.
    pub fn from_parts(position: Position, polygon: PolygonId) -> Self {
        Self { position, polygon }
    }

    /// Where it is. Z is the height of the ground.
    pub fn position(self) -> Position {
        self.position
    }

    /// The polygon that holds it.
    pub fn polygon(self) -> PolygonId {
        self.polygon
    }
}

/// What a query takes as a start or a goal: a [`Position`], an array or vector that converts to one, or a
/// [`Location`]; or a reference to any of those.
///
/// A location saves looking its polygon up. It also keeps an agent on its own floor, and on its own side where two
/// pieces of ground touch at a point; a bare position there is put on one of them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    pub(crate) position: Position,
    /// The polygon to try first.
    pub(crate) hint: Option<PolygonId>,
}

impl From<Position> for Place {
    fn from(position: Position) -> Self {
        Self { position, hint: None }
    }
}

impl From<Location> for Place {
    fn from(location: Location) -> Self {
        Self { position: location.position, hint: Some(location.polygon) }
    }
}

impl From<Location> for Position {
    fn from(location: Location) -> Self {
        location.position
    }
}
