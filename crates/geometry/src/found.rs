//! The floors that were found in a scene: each is one facet, whatever its heights, and their seams are known.

use std::sync::Arc;

use navbake_format::Facet;
use navbake_kernel::detail_mesh::{Corner, DetailMesh};
use navbake_kernel::lattice::{Lattice, Vertex, snap};
use navbake_kernel::space::Vector;
use navbake_kernel::{Bounds, ItemTree, Vec2};
use navbake_level::internal::{FoundGround, Heights};

/// Snapping and welding leave an edge within this many lattice units of the seam that it was made of.
const STRAY: i32 = 8;

/// The only edges at which floors join, each with its two floors, the lesser first.
pub(crate) struct KnownSeams(ItemTree<([Vertex; 2], [u32; 2])>);

impl KnownSeams {
    /// `floors` has the floor that each of `found`'s has become, if it has any ground.
    pub(crate) fn new(found: &FoundGround, floors: &[Option<u32>], lattice: Lattice) -> Self {
        Self(ItemTree::new(found.seams.iter().filter_map(|&(ends, sides)| {
            let (ends, a, b) = (ends.map(|end| snap(lattice.to_units(end))), floors[sides[0]]?, floors[sides[1]]?);
            Some((Bounds::around(&ends, STRAY), (ends, [a.min(b), a.max(b)])))
        })))
    }

    /// Whether two floors join along an edge that both have.
    pub(crate) fn join(&self, ends: [Vertex; 2], [a, b]: [u32; 2]) -> bool {
        let (middle, mut is_known) = (Vec2::between(ends[0].into(), ends[1].into(), 0.5), false);
        self.0.meeting(Bounds::at(middle.rounded()), |&([from, to], floors)| {
            let is_near = middle.nearest_on(from.into(), to.into()).distance(middle) <= STRAY.into();
            is_known |= is_near && floors == [a.min(b), a.max(b)];
        });
        is_known
    }
}

/// The facet of a whole floor, with its detail mesh if it is no plane.
pub(crate) fn facet(floor: u32, heights: &Heights, lattice: Lattice) -> (Facet, Option<Arc<DetailMesh>>) {
    match heights {
        Heights::Plane(plane) => {
            // Adding zero turns -0 into 0.
            let slope = plane.slope.map(|rise| rise * lattice.unit + 0.0);
            (Facet { floor, height: plane.height(lattice.origin), slope }, None)
        }
        Heights::Triangles(triangles) => {
            let corner = |[x, y, height]: Vector| Corner { at: snap(lattice.to_units([x, y])), height };
            let detail = DetailMesh::of_triangles(triangles.iter().map(|triangle| triangle.map(corner)));
            let height = triangles.first().map_or(0.0, |triangle| triangle[0][2]);
            (Facet { floor, height, slope: [0.0; 2] }, detail.map(Arc::new))
        }
    }
}
