//! Finds polygons by place, in every loaded chunk and through the pieces of carved polygons.

use std::ops::Range;

use super::{Bounds, Layout};
use navbake_kernel::BoxTree as Bvh;
use navbake_kernel::vec2::Vec2;

/// The whole polygons of a mesh or of one chunk.
#[derive(Clone)]
pub(crate) struct Sheet {
    pub(crate) polygons: Range<u32>,
    pub(crate) bounds: Bounds,
    pub(crate) chunk: u32,
    /// How many of them obstacles touch.
    pub(crate) carved: usize,
    bvh: Bvh,
}

impl Sheet {
    pub(crate) fn new(layout: &Layout, polygons: Range<u32>, chunk: u32) -> Self {
        let bvh = Bvh::new(&polygons.clone().map(|polygon| layout.bounds(polygon)).collect::<Vec<_>>());
        Self { polygons, bounds: bvh.bounds(), chunk, carved: 0, bvh }
    }

    pub(super) fn bytes(&self) -> u64 {
        self.bvh.bytes()
    }

    /// Calls `visit` with each of its polygons whose box meets `window`.
    pub(crate) fn overlapping(&self, window: Bounds, mut visit: impl FnMut(u32)) {
        self.bvh.search(|bounds| bounds.meets(window), |index| visit(self.polygons.start + index));
    }
}

impl Layout {
    /// The sheet of a loaded chunk.
    pub(crate) fn sheet_of(&self, chunk: u32) -> Option<&Sheet> {
        self.sheets.get(self.chunk_sheets.get(chunk as usize).map_or(0, |&sheet| sheet as usize))
    }

    /// Calls `visit` with the polygons whose boxes may hold `point`, until it returns true.
    #[inline]
    pub(super) fn any_holding(&self, point: Vec2, mut visit: impl FnMut(u32) -> bool) {
        let mut is_done = false;
        for sheet in &self.sheets {
            if !is_done && !sheet.bounds.intersection(Bounds::at(point)).is_empty() {
                sheet.bvh.any_holding(point.to_vertex(), |index| {
                    let whole = sheet.polygons.start + index;
                    is_done = if sheet.carved == 0 { visit(whole) } else { self.pieces(whole).any(&mut visit) };
                    is_done
                });
            }
        }
    }

    /// Calls `visit` with each whole polygon whose box meets `window`.
    pub(crate) fn wholes_overlapping(&self, window: Bounds, mut visit: impl FnMut(u32)) {
        for sheet in self.sheets.iter().filter(|sheet| !sheet.bounds.intersection(window).is_empty()) {
            sheet.overlapping(window, &mut visit);
        }
    }

    /// Calls `visit` with the polygons whose boxes may lie within `reach` steps of `point`. It may lower the reach.
    pub(super) fn near(&self, point: Vec2, mut reach: f64, mut visit: impl FnMut(u32, &mut f64)) {
        // The sheets that hold the point come first, and as a rule bring the reach down before the rest are tried.
        for holding in [true, false] {
            for sheet in &self.sheets {
                let distance = sheet.bounds.distance(point);
                if (distance == 0.0) == holding && distance <= reach {
                    sheet.bvh.near(point, &mut reach, &mut |index, reach| {
                        self.pieces(sheet.polygons.start + index).for_each(|polygon| visit(polygon, reach));
                    });
                }
            }
        }
    }
}
