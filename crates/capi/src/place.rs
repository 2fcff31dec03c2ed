//! Positions, polygon ids and places. These structs never change.

use navbake_runtime::{Location, Place, PolygonId, Position};

use crate::status::{Failure, NavbakeStatus, Outcome};

/// 0 or 1 in an answer. In an argument, anything but 0 is true.
pub type NavbakeBool = u32;

/// A point in the level's own coordinates. X and Y span the ground, and Z is height.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct NavbakePosition {
    pub x: f64,
    pub y: f64,
    pub z: f64,
}

/// A direction, a velocity or a size on the ground plane.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct NavbakeVector {
    pub x: f64,
    pub y: f64,
}

/// A polygon. All zeros is none. Copy and compare it, but read nothing into its bits and do not save them.
#[repr(C)]
#[derive(Clone, Copy, Default, PartialEq)]
pub struct NavbakePolygonId {
    pub first: u64,
    pub second: u64,
}

/// A position, with its polygon if that is known, as it is in every answer. Give an agent's place back to the next
/// query: that saves the look-up, and keeps the agent on its own floor. The polygon is only tried first, so the
/// position may be changed.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct NavbakePlace {
    pub position: NavbakePosition,
    pub polygon: NavbakePolygonId,
}

/// The place at a position, with no polygon.
#[unsafe(no_mangle)]
pub extern "C" fn navbake_at(x: f64, y: f64, z: f64) -> NavbakePlace {
    NavbakePlace { position: NavbakePosition { x, y, z }, polygon: NavbakePolygonId::default() }
}

impl From<Position> for NavbakePosition {
    fn from(Position { x, y, z }: Position) -> Self {
        Self { x, y, z }
    }
}

impl From<NavbakePosition> for Position {
    fn from(NavbakePosition { x, y, z }: NavbakePosition) -> Self {
        Self { x, y, z }
    }
}

impl From<[f64; 2]> for NavbakeVector {
    fn from([x, y]: [f64; 2]) -> Self {
        Self { x, y }
    }
}

impl From<NavbakeVector> for [f64; 2] {
    fn from(NavbakeVector { x, y }: NavbakeVector) -> Self {
        [x, y]
    }
}

impl From<PolygonId> for NavbakePolygonId {
    fn from(id: PolygonId) -> Self {
        // Inverted, since an id may be all zeros but never all ones.
        let bits = !id.to_bits();
        Self { first: bits as u64, second: (bits >> 64) as u64 }
    }
}

impl NavbakePolygonId {
    pub(crate) fn get(self) -> Outcome<PolygonId> {
        if self == Self::default() {
            return Err(Failure::Argument(
                NavbakeStatus::Null,
                "the polygon",
                "is none; take one from a query's answer",
            ));
        }
        Ok(PolygonId::from_bits(!(u128::from(self.second) << 64 | u128::from(self.first))))
    }
}

impl NavbakePlace {
    pub(crate) fn location(self) -> Outcome<Location> {
        Ok(Location::from_parts(self.position.into(), self.polygon.get()?))
    }
}

impl From<Location> for NavbakePlace {
    fn from(location: Location) -> Self {
        Self { position: location.position().into(), polygon: location.polygon().into() }
    }
}

impl From<NavbakePlace> for Place {
    fn from(place: NavbakePlace) -> Self {
        place.location().map_or_else(|_| Position::from(place.position).into(), Self::from)
    }
}
