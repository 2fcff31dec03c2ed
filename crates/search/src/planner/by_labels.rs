//! Answers with the shortest walk, which the hub labels give.
//!
//! Costs are at least 1, so that walk is also the cheapest path if it meets no costly or blocked ground and no link can
//! beat it.

use navbake_kernel::{Bounds, Vec2};
use navbake_mesh::{BakedMesh, Ground, Kind, Mesh, NONE, Spot, Stop};

use super::state::{Planner, Stage};
use crate::landmarks::link_may_beat;
use crate::line::{Polyline, StepKind};
use crate::metric::Metric;
use crate::new_ways;
use crate::request::Mode;
use crate::route::Hop;

/// With more regions than this, following a walk through the mesh is cheaper than testing it against their boxes.
const FEW_REGIONS: usize = 48;

impl Planner {
    /// The length of the shortest walk with all doors open and no obstacles, if it is to be had without a search. The
    /// vertices at which it bends are left in the join.
    #[inline]
    pub(super) fn shortest_walk(&mut self, mesh: Ground, mode: Mode) -> Option<f64> {
        let [start, goal] = self.ends;
        let is_one_island = mesh.polygon(start.polygon).island == mesh.polygon(goal.polygon).island;
        if !(is_one_island || mesh.has_new_ways()) {
            return None;
        }
        if let Some(labels) = self.index.labels.as_ref().filter(|_| mode != Mode::AStar && is_one_island)
            && let Some((base, ends)) = self.on_base(mesh)
        {
            let walk = self.join.shortest(base, labels, &ends, true);
            if walk.unwrap_or(f64::INFINITY) <= self.by_new_ways {
                return walk;
            }
        }
        self.join.vertices.clear();
        mesh.sees(start, goal, |_| true).then(|| start.at.distance(goal.at))
    }

    /// The mesh that the index describes, and the ends on it. `None` if there is none, or an end is on added ground.
    #[inline]
    pub(super) fn on_base<'a>(&self, mesh: Ground<'a>) -> Option<(&'a BakedMesh, [Spot; 2])> {
        let base = mesh.baked()?;
        Some((base, [new_ways::on_base(mesh, base, self.ends[0])?, new_ways::on_base(mesh, base, self.ends[1])?]))
    }

    /// Whether some link may lie on a way that is cheaper than `length` lattice units.
    #[inline]
    pub(super) fn link_may_beat(&self, mesh: Ground, metric: Metric, length: f64) -> bool {
        match mesh.has_new_ways().then(|| self.on_base(mesh)).flatten() {
            Some((base, ends)) if length <= self.by_new_ways => {
                link_may_beat(base.into(), metric.baked(), ends, length)
            }
            _ => link_may_beat(mesh, metric, self.ends, length),
        }
    }

    /// The stage that gives the walk as the answer, unless it meets costly or blocked ground.
    #[inline]
    pub(super) fn check_walk(&mut self, mesh: Ground, metric: Metric, wants_route: bool) -> Option<Stage> {
        let has_marks = metric.blocks || mesh.has_areas;
        if wants_route || mesh.flat.is_none() || mesh.is_cut() || (has_marks && self.walk_nears_marks(mesh, metric)) {
            let is_plain = |zone: u32| metric.weight(zone) == 1.0;
            let are_ends_plain = self.ends.iter().all(|end| is_plain(mesh.polygon(end.polygon).zone));
            (are_ends_plain && self.trace_walk(mesh, is_plain)).then_some(Stage::Route)
        } else {
            Some(Stage::Vertices)
        }
    }

    fn walk_points<'a>(ends: &[Spot; 2], vertices: &'a [u32], mesh: &'a Mesh) -> impl Iterator<Item = Vec2> + use<'a> {
        let corners = vertices.iter().map(|&vertex| Vec2::from(mesh.vertices[vertex as usize].at));
        [ends[0].at].into_iter().chain(corners).chain([ends[1].at])
    }

    /// Whether the walk may touch an area or a closed door.
    fn walk_nears_marks(&self, mesh: Ground, metric: Metric) -> bool {
        let Kind::Baked(baked) = mesh.kind else { return true };
        if baked.marked_regions.len() > FEW_REGIONS {
            return true;
        }
        let points = || Self::walk_points(&self.ends, &self.join.vertices, &mesh);
        let whole = points().map(Bounds::at).fold(Bounds::EMPTY, Bounds::union);
        let regions = baked.marked_regions.iter().map(|&region| &mesh.regions[region as usize]);
        let mut near = regions.filter(|region| {
            !region.bounds.intersection(whole).is_empty()
                && (mesh.legend.zone(region.zone).area != NONE || !metric.is_open(region.zone))
        });
        near.any(|region| {
            points()
                .zip(points().skip(1))
                .any(|(a, b)| !region.bounds.intersection(Bounds::at(a).union(Bounds::at(b))).is_empty())
        })
    }

    /// Puts the walk's portals in `route`. False if it has to enter a zone that it may not.
    pub(super) fn trace_walk(&mut self, mesh: Ground, may_enter: impl Fn(u32) -> bool) -> bool {
        self.route.clear();
        self.trace_on(mesh, self.ends, may_enter)
    }

    /// The same for a walk between any two spots, whose portals it adds to those in `route`.
    pub(super) fn trace_on(&mut self, mesh: Ground, ends: [Spot; 2], may_enter: impl Fn(u32) -> bool) -> bool {
        let [start, goal] = ends;
        let (mut polygon, mut from) = (start.polygon, start.at);
        for to in Self::walk_points(&ends, &self.join.vertices, &mesh).skip(1) {
            match mesh.trace(polygon, from, to, &may_enter, |portal| self.route.push(Hop::through(portal))) {
                Stop::Arrived(reached) => (polygon, from) = (reached, to),
                Stop::Blocked(_) => return false,
            }
        }
        mesh.cross_into(polygon, goal, may_enter, |portal| self.route.push(Hop::through(portal)))
    }

    /// Puts the walk's portals in `route`, and returns the cost along them in lattice units. `None` if it is blocked.
    pub(super) fn price_walk(&mut self, mesh: Ground, metric: Metric) -> Option<f64> {
        let is_open = metric.uses_costs && self.trace_walk(mesh, |zone| metric.is_open(zone));
        is_open.then(|| self.straightener.cost(&mesh, metric, self.ends, &self.route))
    }

    #[inline]
    pub(super) fn write_vertices(&self, mesh: &Mesh, path: &mut Polyline) {
        let [start, goal] = self.ends;
        path.begin(start.position);
        let vertices = &self.join.vertices;
        let at = |index: usize| vertices.get(index).map_or(goal.at, |&vertex| mesh.vertices[vertex as usize].at.into());
        let (mut before, mut corner) = (start.at, at(0));
        for (index, &vertex) in vertices.iter().enumerate() {
            let after = at(index + 1);
            // The graph's ways pass through every vertex that they graze.
            if (corner - before).cross(after - corner) != 0.0 {
                path.push(mesh, mesh.vertex_position(vertex), StepKind::PLAIN);
            }
            (before, corner) = (corner, after);
        }
        path.push(mesh, goal.position, StepKind::PLAIN);
        path.end();
    }
}
