//! Writes the points of a walk, with the area and the slope that it is on.

use navbake_kernel::Vec2;
use navbake_mesh::{Mesh, NONE, Spot};

use super::polyline::{Polyline, StepKind};
use crate::metric::Metric;

pub(super) struct Pen<'a> {
    mesh: &'a Mesh,
    metric: Metric<'a>,
    path: &'a mut Polyline,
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
    pub(super) fn new(mesh: &'a Mesh, metric: Metric<'a>, start: Spot, path: &'a mut Polyline) -> Self {
        let kind = kind_of(mesh, metric, start.polygon);
        Self { mesh, metric, path, at: start.at, ground: start.polygon, kind, may_step: false, has_moved: false }
    }

    /// Whether the area or the plane is another in `polygon`.
    #[inline]
    pub(super) fn changes_in(&self, polygon: u32) -> bool {
        kind_of(self.mesh, self.metric, polygon) != self.kind || self.tilts_in(polygon)
    }

    fn tilts_in(&self, polygon: u32) -> bool {
        let plane = |polygon: u32| (self.mesh.facet(polygon).height, self.mesh.facet(polygon).slope);
        self.mesh.flat.is_none() && plane(polygon) != plane(self.ground)
    }

    pub(super) fn enter(&mut self, polygon: u32) {
        // An agent that stands at a step is not told to climb on the spot, which would stall it.
        self.may_step |= self.has_moved && self.tilts_in(polygon);
        (self.ground, self.kind) = (polygon, kind_of(self.mesh, self.metric, polygon));
    }

    #[inline]
    pub(super) fn line_to(&mut self, at: Vec2) {
        self.end_at(self.mesh.spot(self.ground, at));
    }

    #[inline]
    pub(super) fn end_at(&mut self, spot: Spot) {
        if std::mem::take(&mut self.may_step) {
            self.path.push(&self.mesh.legend, self.mesh.position_in(self.ground, self.at), self.kind);
        }
        self.path.push(&self.mesh.legend, spot.position, self.kind);
        (self.at, self.has_moved) = (spot.at, true);
    }
}

#[inline]
fn kind_of(mesh: &Mesh, metric: Metric, polygon: u32) -> StepKind {
    let zone = mesh.polygon(polygon).zone;
    StepKind { area: mesh.legend.zones[zone as usize].area, link: NONE, weight: metric.weight(zone) }
}
