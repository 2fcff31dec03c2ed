//! A way that an index has found: straight legs between points, with no route yet.

use navbake_format::Site;
use navbake_kernel::Vec2;
use navbake_kernel::vec2::crossing_fraction;
use navbake_mesh::{Mesh, NONE, Spot, Stop};

use crate::line::{Polyline, SAME, StepKind};
use crate::metric::Metric;
use crate::refraction;
use crate::route::Hop;
use crate::site::site_spot;

/// A crossing is slid along its border only if that saves this fraction of the whole way's cost, for this many rounds
/// at most.
const LEAST_GAIN: f64 = 5e-4;
const ROUNDS: usize = 4;

/// A way of up to this many points is tried as one straight line.
const FEW_POINTS: usize = 6;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Waypoint {
    pub(crate) at: Vec2,
    /// `None` for the start and the goal. On a border, `at` says where, and the site's own fraction is not kept up.
    pub(crate) site: Option<Site>,
    /// A zone of the area that the leg to here crosses, or [`NONE`] if that leg is a link.
    pub(crate) zone: u32,
    /// Whether the way came by here only because it is a node, and may do better without it.
    pub(crate) is_loose: bool,
}

impl Waypoint {
    #[inline]
    pub(crate) fn new(at: Vec2, site: Option<Site>, zone: u32) -> Self {
        Self { at, site, zone, is_loose: false }
    }
}

#[derive(Default)]
pub(crate) struct Way {
    /// From the start to the goal, both included.
    pub(crate) points: Vec<Waypoint>,
    ends: [Spot; 2],
}

/// Which zones a leg may enter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keeping {
    /// The open ones of its own area.
    ToArea,
    /// The open ones.
    ToOpen,
}

impl Way {
    #[inline]
    pub(crate) fn start(&mut self, start: Spot) {
        self.points.clear();
        self.points.push(Waypoint::new(start.at, None, 0));
        self.ends[0] = start;
    }

    #[inline]
    pub(crate) fn end(&mut self, goal: Spot, zone: u32) {
        self.points.push(Waypoint::new(goal.at, None, zone));
        self.ends[1] = goal;
    }

    /// The lattice point of a waypoint, on the side of the leg that ends at `leg`.
    pub(crate) fn spot(&self, mesh: &Mesh, index: usize, leg: usize) -> Option<Spot> {
        let area = mesh.legend.zones.get(self.points[leg].zone as usize).map_or(NONE, |zone| zone.area);
        match self.points[index] {
            Waypoint { site: Some(site), at, .. } => site_spot(mesh, site, at, area),
            Waypoint { site: None, .. } => Some(self.ends[usize::from(index > 0)]),
        }
    }

    /// The link end at which the leg that ends at `leg` starts, if it is a link.
    pub(crate) fn link(&self, leg: usize) -> Option<u32> {
        match self.points[leg - 1].site {
            Some(Site::LinkEnd(end)) if self.points[leg].zone == NONE => Some(end),
            _ => None,
        }
    }

    /// In lattice units.
    pub(crate) fn leg_cost(&self, mesh: &Mesh, metric: Metric, leg: usize) -> f64 {
        let walk = || metric.weight(self.points[leg].zone) * self.points[leg - 1].at.distance(self.points[leg].at);
        self.link(leg).map_or_else(walk, |end| mesh.link_end(end).cost)
    }

    /// Slides the crossings of borders to where Snell's law puts them. `cost` is that of the whole way, in lattice
    /// units.
    pub(crate) fn refract(&mut self, mesh: &Mesh, metric: Metric, cost: f64) {
        for index in [self.points.len().saturating_sub(3), 2] {
            self.drop_if_loose(mesh, metric, index);
        }
        self.try_straight(mesh, metric);
        for _ in 0..ROUNDS {
            let gain: f64 =
                (1..self.points.len() - 1).filter_map(|index| self.slide(mesh, metric, index, LEAST_GAIN * cost)).sum();
            if gain == 0.0 {
                break;
            }
        }
    }

    /// A way that only crosses a few borders becomes the straight line, if that costs no more. Square across a band of
    /// mud that is the answer, and slides would stop a visible hair short of it.
    fn try_straight(&mut self, mesh: &Mesh, metric: Metric) {
        let count = self.points.len();
        if !(3..=FEW_POINTS).contains(&count) {
            return;
        }
        let cost = |way: &Self| (1..count).map(|leg| way.leg_cost(mesh, metric, leg)).sum::<f64>();
        let mut bent = [self.points[0]; FEW_POINTS];
        bent[..count].copy_from_slice(&self.points);
        let (known, [start, goal]) = (cost(self), self.ends.map(|end| end.at));
        let is_moved = self.points[1..count - 1].iter_mut().all(|point| {
            let Some(Site::Border { edge, .. }) = point.site else { return false };
            let (right, left) = mesh.segment(edge);
            let fraction = crossing_fraction(right, left, start, goal);
            point.at = Vec2::between(right, left, fraction);
            0.0 < fraction && fraction < 1.0
        });
        if !(is_moved && cost(self) <= known && (1..count).all(|leg| self.is_clear(mesh, metric, leg))) {
            self.points.copy_from_slice(&bent[..count]);
        }
    }

    fn drop_if_loose(&mut self, mesh: &Mesh, metric: Metric, index: usize) {
        let area = |waypoint: &Waypoint| mesh.legend.zones.get(waypoint.zone as usize).map(|zone| zone.area);
        if let Some([own, after]) = self.points.get(index..index + 2)
            && own.is_loose
            && area(own).is_some()
            && area(own) == area(after)
        {
            let own = self.points.remove(index);
            if !self.is_clear(mesh, metric, index) {
                self.points.insert(index, own);
            }
        }
    }

    /// Whether the leg that ends at `leg` keeps to open ground of its own area.
    fn is_clear(&self, mesh: &Mesh, metric: Metric, leg: usize) -> bool {
        let ends = self.spot(mesh, leg - 1, leg).zip(self.spot(mesh, leg, leg));
        // It must end on the right floor, too.
        ends.is_some_and(|(from, to)| {
            let reached = self.trace_leg(mesh, metric, Keeping::ToArea, leg, [from, to], &mut |_| {});
            reached.is_some_and(|polygon| mesh.cross_into(polygon, to, |_| true, |_| {}))
        })
    }

    /// Returns what it saves.
    #[inline]
    fn slide(&mut self, mesh: &Mesh, metric: Metric, index: usize, least_gain: f64) -> Option<f64> {
        let [own, after] = [index, index + 1].map(|index| self.points[index]);
        let vertex = match own.site? {
            Site::Border { edge, .. } => return self.slide_along(mesh, metric, index, edge, least_gain),
            _ if own.zone == after.zone || own.zone == NONE || after.zone == NONE => return None,
            Site::Vertex(vertex) => vertex,
            Site::Corner(edge) => mesh.edge(edge).vertex,
            Site::LinkEnd(_) => return None,
        };
        // A way that changes area at a vertex may do better on one of the borders that meet there.
        let areas = [own.zone, after.zone].map(|zone| mesh.legend.zones[zone as usize].area);
        let is_border = |&edge: &u32| {
            let sides = mesh
                .portals
                .get(mesh.edge(edge).portal as usize)
                .map(|portal| [mesh.edge(edge).polygon, portal.beyond].map(|side| mesh.area_of(side)));
            areas[0] != areas[1] && (sides == Some(areas) || sides == Some([areas[1], areas[0]]))
        };
        mesh.fan(vertex).filter(is_border).find_map(|edge| self.slide_along(mesh, metric, index, edge, least_gain))
    }

    #[inline]
    fn slide_along(&mut self, mesh: &Mesh, metric: Metric, index: usize, edge: u32, least_gain: f64) -> Option<f64> {
        let [before, own, after] = [index - 1, index, index + 1].map(|index| self.points[index]);
        let (right, left) = mesh.segment(edge);
        let ends = [(before.at, metric.weight(own.zone)), (after.at, metric.weight(after.zone))];
        if refraction::likely_gain((right, left), own.at, ends) < least_gain {
            return None;
        }
        let best = refraction::crossing((right, left), [0.0, 1.0], ends);
        let from = own.at.fraction_along(right, left);
        // If a corner is in the way of the best place, half of the move still brings most of the gain.
        for fraction in [best, (from + best) / 2.0] {
            let at = Vec2::between(right, left, fraction);
            let gain: f64 = ends.iter().map(|&(end, weight)| weight * (end.distance(own.at) - end.distance(at))).sum();
            if gain < least_gain / 2.0 {
                break;
            }
            self.points[index] = Waypoint { at, site: Some(Site::Border { edge, fraction: 0 }), ..own };
            if self.is_clear(mesh, metric, index) && self.is_clear(mesh, metric, index + 1) {
                // From the border's end it may go on along the next.
                if at == right || at == left {
                    self.points[index].site = Some(Site::Corner(if at == right { edge } else { mesh.next(edge) }));
                }
                return Some(gain);
            }
        }
        self.points[index] = own;
        None
    }

    /// Follows the leg that ends at `leg` through the polygons of `mesh`, from the spot `from` to the point of `to`,
    /// and tells `cross` each hop. Returns the polygon that it ends in, or `None` if it is blocked.
    pub(crate) fn trace_leg(
        &self,
        mesh: &Mesh,
        metric: Metric,
        keeping: Keeping,
        leg: usize,
        [from, to]: [Spot; 2],
        cross: &mut impl FnMut(Hop),
    ) -> Option<u32> {
        let area_of = |zone: u32| mesh.legend.zone(zone).area;
        let may_enter = |zone: u32| {
            metric.is_open(zone) && (keeping == Keeping::ToOpen || area_of(zone) == area_of(self.points[leg].zone))
        };
        let mut hop = |portal: u32| {
            let (right, left) = mesh.portal(portal).segment();
            let is_at_start = (left - right).cross(from.at - right) == 0.0;
            let fraction = if is_at_start {
                from.at.fraction_along(right, left)
            } else {
                crossing_fraction(right, left, from.at, to.at)
            };
            cross(Hop::Portal { portal, fraction: fraction as f32 });
        };
        let polygon = mesh.set_off(from, to.at - from.at, may_enter, |zone| metric.is_open(zone), &mut hop)?;
        match mesh.trace(polygon, from.at, to.at, may_enter, hop) {
            Stop::Arrived(polygon) => Some(polygon),
            Stop::Blocked(_) => None,
        }
    }

    /// Writes the points as they are. The ground must be flat.
    #[inline]
    pub(crate) fn write(&self, mesh: &Mesh, metric: Metric, [start, goal]: [Spot; 2], path: &mut Polyline) {
        let (legend, z) = (&*mesh.legend, start.position.z);
        let kind = |leg: usize| match (self.link(leg), self.points[leg].zone) {
            (Some(end), _) => StepKind { link: end / 2, ..StepKind::PLAIN },
            (None, zone) => {
                StepKind { area: legend.zones[zone as usize].area, link: NONE, weight: metric.weight(zone) }
            }
        };
        path.begin(start.position);
        let (mut latest, mut own) = (start.at, kind(1));
        for index in 1..self.points.len() - 1 {
            let (at, next) = (self.points[index].at, kind(index + 1));
            let (behind, ahead) = (at - latest, self.points[index + 1].at - at);
            // The graph's ways pass through every vertex that they graze.
            let is_grazed = own == next && behind.cross(ahead) == 0.0 && behind.dot(ahead) >= 0.0;
            if own.link != NONE || next.link != NONE || !(is_grazed || behind.is_within(SAME)) {
                path.push(mesh, legend.to_position(at, z), own);
                latest = at;
            }
            own = next;
        }
        path.push(mesh, goal.position, own);
        path.end();
    }
}
