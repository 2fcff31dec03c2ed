//! Finds polygons by place.

use std::ops::Range;

use navbake_kernel::{Bounds, BoxTree, Vec2};

use crate::mesh::Mesh;

/// A box tree over a run of polygons, as Detour has one over each tile's.
#[derive(Clone)]
pub struct PolygonTree {
    pub polygons: Range<u32>,
    /// Round them all.
    pub bounds: Bounds,
    tree: BoxTree,
}

impl PolygonTree {
    pub fn new(mesh: &Mesh, polygons: Range<u32>) -> Self {
        let tree = BoxTree::new(&polygons.clone().map(|polygon| mesh.bounds(polygon)).collect::<Vec<_>>());
        Self { polygons, bounds: tree.bounds(), tree }
    }

    pub(crate) fn bytes(&self) -> u64 {
        self.tree.bytes()
    }

    /// Calls `visit` with each polygon whose box meets `window`.
    pub fn overlapping(&self, window: Bounds, mut visit: impl FnMut(u32)) {
        if self.bounds.meets(window) {
            self.tree.search(|bounds| bounds.meets(window), |index| visit(self.polygons.start + index));
        }
    }

    /// Calls `visit` with the polygons whose boxes may hold `point`, until it returns true.
    #[inline]
    pub(crate) fn any_holding(&self, point: Vec2, mut visit: impl FnMut(u32) -> bool) {
        if self.bounds.meets(Bounds::at(point)) {
            self.tree.any_holding(point.to_vertex(), |index| visit(self.polygons.start + index));
        }
    }

    /// Calls `visit` with the polygons whose boxes may lie within `reach` lattice units of `point`. It may lower the
    /// reach.
    pub(crate) fn near(&self, point: Vec2, reach: &mut f64, mut visit: impl FnMut(u32, &mut f64)) {
        if self.bounds.distance(point) <= *reach {
            self.tree.near(point, reach, &mut |index, reach| visit(self.polygons.start + index, reach));
        }
    }
}
