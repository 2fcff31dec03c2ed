//! The level as it was drawn, laid out to be searched by place.

use navbake_format::{Drawing, Metadata, Role};
use navbake_kernel::lattice::Vertex;
use navbake_kernel::ring::sides;
use navbake_kernel::{Bounds, ItemTree, Vec2};

/// A side takes its heights from this many lattice units to its left, since it may lie on the edge of a step.
const INSIDE: f64 = 16.0;

pub struct Drawn {
    /// The greatest rise at which ground joins, and how far the mesh may lie behind its margin, in the level's units.
    pub step: f64,
    pub retreat: f64,
    /// The walls and seams of every floor.
    pub sides: ItemTree<DrawnSide>,
    /// The areas and doors.
    pub marks: ItemTree<Mark>,
}

/// It has its floor, area or door on its left.
#[derive(Clone, Copy)]
pub struct DrawnSide {
    pub ends: [Vertex; 2],
    pub floor: u32,
    /// The floor beyond a seam, or [`NONE`](crate::NONE).
    pub beyond: u32,
    pub facet: u32,
}

pub struct Mark {
    pub role: Role,
    /// Of two areas that overlap, the one of the higher rank wins.
    pub rank: u32,
    pub sides: Vec<DrawnSide>,
}

impl Drawn {
    /// `None` if the file has no drawing, or a malformed one.
    pub(crate) fn of(metadata: &Metadata) -> Option<Self> {
        let Drawing { step, retreat, layers } = Drawing::decode(metadata.drawing.as_deref()?, metadata)?;
        let (mut ground, mut marks) = (Vec::new(), Vec::new());
        for (rank, layer) in (0..).zip(layers) {
            let own =
                layer.rings.iter().flat_map(|ring| sides(ring)).filter(|(a, b)| a.start != b.start).map(|(a, b)| {
                    DrawnSide { ends: [a.start, b.start], floor: layer.floor, beyond: a.beyond, facet: a.facet }
                });
            let bounds = |side: DrawnSide| Bounds::around(&side.ends, 0);
            match layer.role {
                Role::Ground => ground.extend(own.map(|side| (bounds(side), side))),
                role => marks.push((
                    own.clone().map(bounds).fold(Bounds::EMPTY, Bounds::union),
                    Mark { role, rank, sides: own.collect() },
                )),
            }
        }
        Some(Self { step, retreat, sides: ItemTree::new(ground), marks: ItemTree::new(marks) })
    }
}

impl DrawnSide {
    /// The height of the ground beside its point `at`, in the level's units.
    pub fn height(&self, metadata: &Metadata, at: Vec2) -> f64 {
        let inside = at + (Vec2::from(self.ends[1]) - self.ends[0].into()).perpendicular().normalised() * INSIDE;
        metadata.height(self.facet, [inside.x, inside.y])
    }
}
