//! Writes the points of a walk, with the area and the slope that it is on.

use navbake_kernel::Vec2;
use navbake_kernel::detail_mesh::DetailMesh;
use navbake_mesh::{Mesh, NONE, Position, Spot};

use super::polyline::{Polyline, SAME, StepKind};
use crate::metric::Metric;

/// A rise or a dip of a detail mesh of up to this many lattice units gets no point.
const FLUSH: f64 = 256.0;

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
    /// Portals near the steps ahead that lead to cheaper ground.
    borders: &'a mut Vec<u32>,
}

impl<'a> Pen<'a> {
    /// `start` must be the path's latest point.
    #[inline]
    pub(super) fn new(
        mesh: &'a Mesh,
        metric: Metric<'a>,
        start: Spot,
        path: &'a mut Polyline,
        borders: &'a mut Vec<u32>,
    ) -> Self {
        let kind = kind_of(mesh, metric, start.polygon);
        borders.clear();
        Self {
            mesh,
            metric,
            path,
            at: start.at,
            ground: start.polygon,
            kind,
            may_step: false,
            has_moved: false,
            borders,
        }
    }

    /// Whether the area or the plane is another in `polygon`.
    #[inline]
    pub(super) fn changes_in(&self, polygon: u32) -> bool {
        kind_of(self.mesh, self.metric, polygon) != self.kind || self.tilts_in(polygon)
    }

    fn tilts_in(&self, polygon: u32) -> bool {
        let plane = |polygon: u32| (self.mesh.facet(polygon).height, self.mesh.facet(polygon).slope);
        let detail = |polygon: u32| self.mesh.detail_mesh(polygon).map(std::ptr::from_ref);
        self.mesh.flat.is_none() && (plane(polygon) != plane(self.ground) || detail(polygon) != detail(self.ground))
    }

    pub(super) fn enter(&mut self, polygon: u32) {
        // An agent that stands at a step is not told to climb on the spot, which would stall it.
        self.may_step |= self.has_moved && self.tilts_in(polygon);
        (self.ground, self.kind) = (polygon, kind_of(self.mesh, self.metric, polygon));
    }

    /// Tells the polygons that the next steps cross.
    pub(super) fn heed_borders(&mut self, polygons: impl Iterator<Item = u32>) {
        let (mesh, metric) = (self.mesh, self.metric);
        self.borders.clear();
        for polygon in polygons.filter(|&polygon| mesh.polygon(polygon).zone != 0) {
            let weight = metric.weight(mesh.polygon(polygon).zone);
            let is_border = |&portal: &u32| {
                mesh.borders[portal as usize] != NONE && metric.weight(mesh.portal(portal).zone_beyond) < weight
            };
            self.borders.extend(mesh.portals_of(polygon).filter(is_border));
        }
    }

    /// Splits the step to `to` where it runs along a border, since it is then on both sides, and pays the lower cost.
    /// Writes all but the last part, and returns that part's kind.
    fn follow_borders(&mut self, to: Vec2) -> StepKind {
        let (mesh, from, (direction, length)) = (self.mesh, self.at, (to - self.at).split());
        let mut done = 0.0;
        loop {
            let stretch = |&portal: &u32| {
                let (right, left) = mesh.portal(portal).segment();
                let [a, b] = [right, left].map(|end| (end - from).dot(direction).max(done).min(length));
                let is_on_border = |along: f64| {
                    (from + direction * along).nearest_on(right, left).distance(from + direction * along) <= SAME
                };
                let kind = kind_of(mesh, self.metric, mesh.portal(portal).beyond);
                ((a - b).abs() > 4.0 * SAME && kind.weight < self.kind.weight && is_on_border(a) && is_on_border(b))
                    .then_some((a.min(b), a.max(b), kind))
            };
            let Some((start, end, kind)) = self.borders.iter().filter_map(stretch).min_by(|a, b| a.0.total_cmp(&b.0))
            else {
                return self.kind;
            };
            if start > done + SAME {
                self.step_to(mesh.spot(self.ground, from + direction * start), self.kind);
            }
            if end >= length - SAME {
                return kind;
            }
            self.step_to(mesh.spot(self.ground, from + direction * end), kind);
            done = end;
        }
    }

    #[inline]
    pub(super) fn line_to(&mut self, at: Vec2) {
        self.end_at(self.mesh.spot(self.ground, at));
    }

    #[inline]
    pub(super) fn end_at(&mut self, spot: Spot) {
        if std::mem::take(&mut self.may_step) && self.mesh.detail_mesh(self.ground).is_none() {
            self.path.push(self.mesh, self.mesh.position_in(self.ground, self.at), self.kind);
        }
        let kind = if self.borders.is_empty() { self.kind } else { self.follow_borders(spot.at) };
        self.step_to(spot, kind);
    }

    #[inline]
    fn step_to(&mut self, spot: Spot, kind: StepKind) {
        if let Some(detail) = self.mesh.detail_mesh(self.ground) {
            self.drape(detail, spot, kind);
        }
        self.path.push(self.mesh, spot.position, kind);
        (self.at, self.has_moved) = (spot.at, true);
    }

    /// Writes the points before `to` at which the ground bends.
    fn drape(&mut self, detail: &DetailMesh, to: Spot, kind: StepKind) {
        let legend = &*self.mesh.legend;
        if self.at.distance(to.at) <= SAME {
            return;
        }
        // An end that lies on a step's edge may have the height of its other side. Then the step is taken on the spot.
        let tolerance = FLUSH * legend.unit;
        detail.drape(self.at, to.at, tolerance, |at, z| {
            let end = if at == to.at { Some(&to.position) } else { self.path.points.last().filter(|_| at == self.at) };
            match end {
                None => self.path.push(self.mesh, legend.to_position(at, z), kind),
                Some(&end) if (end.z - z).abs() > tolerance && (self.has_moved || at == to.at) => {
                    self.path.push(self.mesh, Position { z, ..end }, kind);
                }
                Some(_) => {}
            }
        });
    }
}

#[inline]
fn kind_of(mesh: &Mesh, metric: Metric, polygon: u32) -> StepKind {
    let zone = mesh.polygon(polygon).zone;
    StepKind { area: mesh.legend.zone(zone).area, link: NONE, weight: metric.weight(zone) }
}
