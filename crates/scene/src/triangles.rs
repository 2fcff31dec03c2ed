//! Stage 1: scales the scene so that a cell is 1 wide, and tells the walkable triangles from the rest by their slope.
//! Recast does the second in `rcMarkWalkableTriangles`.

use navbake_kernel::space::{Flat, Plane, Vector, bounds, flat, length, minus, normal};
use navbake_level::{Body, Purpose};

use crate::bodies::triangles_of;

/// In place of an index: no span, no facet, no twin.
pub(crate) const NONE: u32 = u32::MAX;

/// A slope under this is level.
const LEVEL_SLOPE: f64 = 1e-3;

/// What a triangle is to the agent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Faces up, and is no steeper than the slope limit.
    Walkable,
    /// Faces up, but is too steep to stand on. The agent crosses it where it is part of a kerb.
    Steep,
    /// Any other face, or scenery. The agent steps over it where it is low.
    Solid,
    /// Blocks wherever it rises above the ground, however little.
    Obstacle,
}

#[derive(Clone, Copy)]
pub(crate) struct Triangle {
    pub(crate) corners: [Vector; 3],
    pub(crate) kind: Kind,
    /// The gradient of its plane. Not finite if it is vertical.
    slope: Flat,
}

impl Triangle {
    pub(crate) fn new(corners: [Vector; 3], kind: Kind) -> Self {
        Self { corners, kind, slope: Plane::of(corners).slope }
    }

    /// It must not be vertical.
    pub(crate) fn plane(&self) -> Plane {
        Plane { anchor: self.corners[0], slope: self.slope }
    }

    pub(crate) fn is_level(&self) -> bool {
        length(self.slope) <= LEVEL_SLOPE
    }

    pub(crate) fn is_vertical(&self) -> bool {
        !(0.0..1e6).contains(&length(self.slope))
    }

    pub(crate) fn side(&self, side: usize) -> [Vector; 2] {
        [self.corners[side], self.corners[(side + 1) % 3]]
    }

    /// Whether it meets a rectangle in plan.
    pub(crate) fn meets(&self, rectangle: [Flat; 2]) -> bool {
        meets(self.corners.map(flat), rectangle)
    }
}

/// Whether a segment or a triangle meets a rectangle. They are apart only if a side of one of them parts them.
pub(crate) fn meets<const N: usize>(corners: [Flat; N], [low, high]: [Flat; 2]) -> bool {
    let own = bounds(corners);
    let (middle, half) = ([0, 1].map(|k| low[k].midpoint(high[k])), minus(high, low).map(|size| size / 2.0));
    (0..2).all(|k| own[0][k] <= high[k] && low[k] <= own[1][k])
        && (0..N).all(|side| {
            let [x, y] = minus(corners[(side + 1) % N], corners[side]);
            let [[least], [most]] = bounds(corners.map(|at| [(at[1] - middle[1]) * x - (at[0] - middle[0]) * y]));
            let reach = half[1] * x.abs() + half[0] * y.abs();
            least <= reach && -reach <= most
        })
}

/// The cosine of a slope limit in degrees. A slope of exactly the limit is within it, whatever the rounding of its
/// corners.
pub(crate) fn least_cosine(slope: f64) -> f64 {
    libm::cos((slope + 0.01).min(89.99).to_radians())
}

/// The faces of some bodies that have any area. `place` takes a corner from the level's coordinates to the grid's.
pub(crate) fn of_bodies(bodies: &[&Body], slope: f64, place: impl Fn(Vector) -> Vector) -> Vec<Triangle> {
    let mut triangles = Vec::with_capacity(bodies.iter().map(|body| body.triangles.len()).sum());
    let least_cosine = least_cosine(slope);
    for body in bodies {
        triangles.extend(triangles_of(body).filter_map(|corners| {
            let normal = normal(corners);
            let kind = match body.purpose {
                Purpose::Obstacle => Kind::Obstacle,
                Purpose::Scenery => Kind::Solid,
                _ if normal[2] > least_cosine * length(normal) => Kind::Walkable,
                _ if normal[2] > 1e-3 * length(normal) => Kind::Steep,
                _ => Kind::Solid,
            };
            (normal != [0.0; 3]).then(|| Triangle::new(corners.map(&place), kind))
        }));
    }
    triangles
}

/// The same for a side and for the one that runs back along it.
pub(crate) fn side_key(ends: [Vector; 2]) -> u64 {
    let mix = |sum: u64, value: f64| {
        let product = (sum ^ (value + 0.0).to_bits()).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        product ^ product >> 32
    };
    let [a, b] = ends.map(|end| end.into_iter().chain([1.0]).fold(0, mix));
    a.wrapping_add(b)
}

/// For each side of each triangle, the one triangle of the same class that runs back along it, or [`NONE`]. A triangle
/// with no class has no twins.
pub(crate) fn twins(triangles: &[Triangle], class: impl Fn(&Triangle) -> Option<u64>) -> Vec<[u32; 3]> {
    let mut sides = Vec::new();
    for (index, triangle) in (0_u32..).zip(triangles) {
        if let Some(class) = class(triangle) {
            sides.extend((0..3).map(|side| (side_key(triangle.side(side)) ^ class, index, side as u8)));
        }
    }
    sides.sort_unstable_by_key(|side| side.0);
    let mut twins = vec![[NONE; 3]; triangles.len()];
    for same in sides.chunk_by(|a, b| a.0 == b.0) {
        let &[(_, one, side), (_, other, back)] = same else { continue };
        let [a, b] = triangles[one as usize].side(side.into());
        if triangles[other as usize].side(back.into()) == [b, a] {
            (twins[one as usize][side as usize], twins[other as usize][back as usize]) = (other, one);
        }
    }
    twins
}
