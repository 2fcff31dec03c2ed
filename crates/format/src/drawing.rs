//! The level as it was drawn, before the agent's margin came off it. Lines of sight and added ground need its walls.

use navbake_kernel::lattice::Vertex;

use crate::contents::MAGNITUDE;
use crate::numbers::{read_number, write_number};
use crate::{Metadata, NONE};

/// The farthest that a corner lies from the lattice's origin along an axis, in lattice units.
const RANGE: i64 = 1 << 28;

/// Regions on the mesh's lattice.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Drawing {
    /// The greatest rise at which floors join, in the level's units.
    pub step: f64,
    /// How far the mesh's edge may have retreated beyond the margin, in the level's units.
    pub retreat: f64,
    /// Of two areas that overlap, the later wins.
    pub layers: Vec<Layer>,
}

/// One region on one floor.
#[derive(Clone, Debug, PartialEq)]
pub struct Layer {
    /// What it is.
    pub role: Role,
    /// An index into [`Metadata::floors`].
    pub floor: u32,
    /// Each keeps the region on its left.
    pub rings: Vec<Vec<Side>>,
}

/// What a [`Layer`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The floor's ground, less its obstacles.
    Ground,
    /// An index into [`Metadata::areas`].
    Area(u32),
    /// An index into [`Metadata::doors`].
    Door(u32),
}

/// A side of a ring, which ends where the next starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Side {
    /// Where it starts.
    pub start: Vertex,
    /// The floor beyond a seam, or [`NONE`] for a wall.
    pub beyond: u32,
    /// The facet that gives its height.
    pub facet: u32,
}

impl Drawing {
    /// The payload of its section.
    pub fn encode(&self) -> Vec<u8> {
        let mut bytes = [self.step, self.retreat].map(f64::to_le_bytes).concat();
        let mut write = |number: u64| write_number(&mut bytes, number);
        let zigzag = |value: i64| ((value << 1) ^ (value >> 63)).cast_unsigned();
        let mut before = Side { start: [0; 2], beyond: NONE, facet: 0 };
        for Layer { role, floor, rings } in &self.layers {
            let role = match *role {
                Role::Ground => 0,
                Role::Area(area) => 2 * u64::from(area) + 1,
                Role::Door(door) => 2 * u64::from(door) + 2,
            };
            [role, u64::from(*floor), rings.len() as u64].into_iter().for_each(&mut write);
            for ring in rings {
                write(ring.len() as u64);
                for &side in ring {
                    let [x, y] = navbake_kernel::lattice::difference(side.start, before.start).map(zigzag);
                    let differs = (side.beyond, side.facet) != (before.beyond, before.facet);
                    write(2 * x + u64::from(differs));
                    write(y);
                    if differs {
                        write(side.beyond.wrapping_add(1).into());
                        write(side.facet.into());
                    }
                    before = side;
                }
            }
        }
        bytes
    }

    /// `None` if the bytes are malformed, or name what `metadata` lacks.
    pub fn decode(mut bytes: &[u8], metadata: &Metadata) -> Option<Self> {
        let mut length = || {
            let value = f64::from_le_bytes(bytes.split_off(..8)?.try_into().ok()?);
            (0.0..=MAGNITUDE).contains(&value).then_some(value)
        };
        let mut drawing = Self { step: length()?, retreat: length()?, layers: Vec::new() };
        let below = |number: u64, count: usize| (number < count as u64).then_some(number as u32);
        let mut side = Side { start: [0; 2], beyond: NONE, facet: 0 };
        below(0, metadata.facets.len())?;
        while !bytes.is_empty() {
            let mut read = || read_number(&mut bytes);
            let role = match read()? {
                0 => Role::Ground,
                odd if odd % 2 == 1 => Role::Area(below(odd / 2, metadata.areas.len())?),
                even => Role::Door(below(even / 2 - 1, metadata.doors.len())?),
            };
            let mut layer = Layer { role, floor: below(read()?, metadata.floors.len())?, rings: Vec::new() };
            for _ in 0..read()? {
                let mut ring = Vec::new();
                for _ in 0..read().filter(|&count| count > 0)? {
                    let (x, y) = (read()?, read()?);
                    for (value, coded) in side.start.iter_mut().zip([x / 2, y]) {
                        let moved = i64::from(*value) + ((coded >> 1).cast_signed() ^ -(coded & 1).cast_signed());
                        *value = (moved.abs() <= RANGE).then_some(moved as i32)?;
                    }
                    if x % 2 == 1 {
                        side.beyond = below(read()?, metadata.floors.len() + 1)?.wrapping_sub(1);
                        side.facet = below(read()?, metadata.facets.len())?;
                    }
                    ring.push(side);
                }
                layer.rings.push(ring);
            }
            drawing.layers.push(layer);
        }
        Some(drawing)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Facet;

    #[test]
    fn a_drawing_comes_back_from_its_bytes_unless_it_names_what_is_not_there() {
        let side = |start: Vertex, beyond: u32| Side { start, beyond, facet: 0 };
        let ring = vec![side([-9, 4], NONE), side([1 << 27, 4], 0), side([3, -(1 << 27)], NONE)];
        let layers = [Role::Ground, Role::Door(0)].map(|role| Layer { role, floor: 0, rings: vec![ring.clone()] });
        let drawing = Drawing { step: 0.3, retreat: 0.0, layers: layers.to_vec() };
        let facets = vec![Facet { floor: 0, height: 0.0, slope: [0.0; 2] }];
        let mut metadata = Metadata { floors: vec![String::new()], facets, ..Metadata::default() };
        assert_eq!(Drawing::decode(&drawing.encode(), &metadata), None);
        metadata.doors.push("gate".to_owned());
        assert_eq!(Drawing::decode(&drawing.encode(), &metadata), Some(drawing));
    }
}
