//! Writes the points of a walk, with the area and the slope that it is on.

use crate::Path;
use crate::layout::{Layout, NONE, Spot};
use crate::path::StepKind;
use crate::terrain::Terrain;
use navbake_kernel::vec2::Vec2;

pub(super) struct Pen<'a> {
    layout: &'a Layout,
    terrain: Terrain<'a>,
    path: &'a mut Path,
    /// The latest point.
    pub(super) at: Vec2,
    /// A polygon with the area and the plane of the ground ahead.
    ground: u32,
    kind: StepKind,
    /// Whether the plane has changed since the latest point, and so perhaps the height there.
    may_step: bool,
    has_moved: bool,
}

impl<'a> Pen<'a> {
    /// `start` must be the path's latest point.
    #[inline]
    pub(super) fn new(layout: &'a Layout, terrain: Terrain<'a>, start: Spot, path: &'a mut Path) -> Self {
        let kind = kind_of(layout, terrain, start.polygon);
        Self { layout, terrain, path, at: start.at, ground: start.polygon, kind, may_step: false, has_moved: false }
    }

    /// Whether the area or the plane is another in `polygon`.
    #[inline]
    pub(super) fn changes_in(&self, polygon: u32) -> bool {
        kind_of(self.layout, self.terrain, polygon) != self.kind || self.tilts_in(polygon)
    }

    fn tilts_in(&self, polygon: u32) -> bool {
        let plane = |polygon: u32| (self.layout.facet(polygon).height, self.layout.facet(polygon).slope);
        self.layout.flat.is_none() && plane(polygon) != plane(self.ground)
    }

    pub(super) fn enter(&mut self, polygon: u32) {
        // An agent that stands at a step is not told to climb on the spot, which would stall it.
        self.may_step |= self.has_moved && self.tilts_in(polygon);
        (self.ground, self.kind) = (polygon, kind_of(self.layout, self.terrain, polygon));
    }

    #[inline]
    pub(super) fn line_to(&mut self, at: Vec2) {
        self.end_at(self.layout.spot(self.ground, at));
    }

    #[inline]
    pub(super) fn end_at(&mut self, spot: Spot) {
        if std::mem::take(&mut self.may_step) {
            self.path.push(self.layout.position_in(self.ground, self.at), self.kind);
        }
        self.path.push(spot.position, self.kind);
        (self.at, self.has_moved) = (spot.at, true);
    }
}

#[inline]
fn kind_of(layout: &Layout, terrain: Terrain, polygon: u32) -> StepKind {
    let zone = layout.cell(polygon).zone;
    StepKind { area: layout.metadata.zones[zone as usize].area, link: NONE, weight: terrain.weight(zone) }
}
