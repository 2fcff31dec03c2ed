//! A baked mesh or a world's, as a query sees it.

use std::ops::Deref;

use navbake_kernel::{Bounds, Vec2};

use crate::baked::BakedMesh;
use crate::edited::{EditedMesh, Stamp};
use crate::mesh::Mesh;

/// The arrays of either kind of mesh are reached with no test of which it is.
#[derive(Clone, Copy)]
pub struct Ground<'a> {
    pub mesh: &'a Mesh,
    pub kind: Kind<'a>,
}

#[derive(Clone, Copy)]
pub enum Kind<'a> {
    Baked(&'a BakedMesh),
    Edited(&'a EditedMesh),
}

impl<'a> From<&'a BakedMesh> for Ground<'a> {
    #[inline]
    fn from(mesh: &'a BakedMesh) -> Self {
        Self { mesh, kind: Kind::Baked(mesh) }
    }
}

impl<'a> From<&'a EditedMesh> for Ground<'a> {
    #[inline]
    fn from(mesh: &'a EditedMesh) -> Self {
        Self { mesh, kind: Kind::Edited(mesh) }
    }
}

impl Deref for Ground<'_> {
    type Target = Mesh;

    #[inline]
    fn deref(&self) -> &Mesh {
        self.mesh
    }
}

impl<'a> Ground<'a> {
    #[inline]
    pub fn edited(self) -> Option<&'a EditedMesh> {
        if let Kind::Edited(edited) = self.kind { Some(edited) } else { None }
    }

    /// The mesh with no edits, if no way here is shorter than there, so that its landmarks, its dead ends and its index
    /// still serve. A world of chunks has none.
    #[inline]
    pub fn base(self) -> Option<&'a BakedMesh> {
        self.baked().filter(|_| !self.has_new_ways())
    }

    /// The same, whatever ways have been added.
    #[inline]
    pub fn baked(self) -> Option<&'a BakedMesh> {
        match self.kind {
            Kind::Baked(baked) => Some(baked),
            Kind::Edited(edited) => edited.base(),
        }
    }

    /// The whole polygon that one is or lies in.
    #[inline]
    pub fn whole(self, polygon: u32) -> u32 {
        self.edited().map_or(polygon, |edited| edited.lineage(polygon).whole)
    }

    #[inline]
    pub fn stamp(self) -> Stamp {
        self.edited().map_or(Stamp::default(), |edited| edited.stamp)
    }

    /// Whether it has ways that the baked mesh lacks, so that islands may be joined and dead ends lead somewhere.
    #[inline]
    pub fn has_new_ways(self) -> bool {
        self.edited().is_some_and(EditedMesh::has_new_ways)
    }

    /// Whether its polygons differ from the baked ones, so that polygons of one island may not be joined.
    #[inline]
    pub fn is_cut(self) -> bool {
        self.edited().is_some_and(EditedMesh::is_cut)
    }

    /// The world's version at which a polygon was made, or `None` if no live polygon has that index.
    #[inline]
    pub fn born(self, polygon: u32) -> Option<u64> {
        match self.kind {
            Kind::Baked(baked) => ((polygon as usize) < baked.polygon_count()).then_some(0),
            Kind::Edited(edited) => edited.lineages.get(polygon as usize).filter(|own| own.is_live).map(|own| own.born),
        }
    }

    /// Calls `visit` with the polygons whose boxes may meet `window`.
    pub fn overlapping(self, window: Bounds, mut visit: impl FnMut(u32)) {
        match self.kind {
            Kind::Baked(baked) => baked.tree.overlapping(window, visit),
            Kind::Edited(edited) => {
                let mut visit_whole = |whole: u32| edited.pieces_in(whole, window).for_each(&mut visit);
                edited.sheets.iter().for_each(|sheet| sheet.tree.overlapping(window, &mut visit_whole));
                edited.decks.values().copied().for_each(visit_whole);
            }
        }
    }

    /// Calls `visit` with the polygons whose boxes may hold `point`, until it returns true.
    #[inline]
    pub(crate) fn any_holding(self, point: Vec2, visit: impl FnMut(u32) -> bool) {
        match self.kind {
            Kind::Baked(baked) => baked.tree.any_holding(point, visit),
            Kind::Edited(edited) => edited.any_holding(point, visit),
        }
    }

    /// Calls `visit` with the polygons whose boxes may lie within `reach` lattice units of `point`. It may lower the
    /// reach.
    pub(crate) fn near(self, point: Vec2, mut reach: f64, visit: impl FnMut(u32, &mut f64)) {
        match self.kind {
            Kind::Baked(baked) => baked.tree.near(point, &mut reach, visit),
            Kind::Edited(edited) => edited.near(point, &mut reach, visit),
        }
    }
}
