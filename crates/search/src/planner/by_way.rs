//! Answers with a way that an index gave: slid along its borders, and mended round a world's obstacles.

use navbake_format::Site;
use navbake_mesh::{BakedMesh, Ground, NONE, Spot};

use super::state::{Planner, Stage};
use crate::cch::Cch;
use crate::index::Index;
use crate::line::SAME;
use crate::metric::Metric;
use crate::polyanya::Task;
use crate::request::{Mode, Request};
use crate::retrace::Retracer;
use crate::way::{Keeping, Waypoint};

/// A way that costs less than this many spacings of the borders' nodes, times an area's weight, is short. Crossing that
/// area's border at the wrong node is a large part of such a way, so Polyanya tries to beat it, for at most this many
/// items.
const SHORT_WAY: f64 = 1.0;
const SHORT_SEARCH: usize = 128;

/// Mending a way round obstacles may add this fraction to its cost. Past that, the whole way is searched for.
const MENDING_SLACK: f64 = 0.02;

/// A mended route of up to this many hops is searched for all the same, since that is quick, and exact.
const FEW_HOPS: usize = 32;

/// How hard Polyanya has to try to beat a way.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Doubt {
    None,
    Brief,
    Whole,
}

impl Doubt {
    fn of_short_way(metric: Metric, cost: f64, spacing: f64) -> Self {
        // An area so dear that a fraction of a spacing in it costs more than the whole way is on no better one.
        let bears = |weight: f64| {
            cost < SHORT_WAY * weight * spacing && (cost < SHORT_WAY * spacing || weight * spacing / 4.0 < cost)
        };
        if metric.area_weights().any(bears) { Self::Brief } else { Self::None }
    }
}

impl Index {
    /// The hierarchy, if it is the means for a query. With areas it is not exact, so it cannot serve [`Mode::Shortest`]
    /// there.
    #[inline]
    pub fn cch_for(&self, mesh: &BakedMesh, metric: Metric, mode: Mode) -> Option<&Cch> {
        let suits = mode == Mode::Auto || (mode == Mode::Shortest && mesh.legend.areas.is_empty());
        self.cch.as_ref().filter(|_| suits && !(metric.is_bare() && self.labels.is_some()))
    }
}

/// Whether an area that a game has placed makes any ground cheaper than it was baked.
#[inline]
fn cheapens(mesh: Ground, metric: Metric) -> bool {
    let is_cheaper = |&[placed, baked]: &[u32; 2]| metric.weight(placed) < metric.weight(baked);
    mesh.edited().is_some_and(|edited| edited.overlays.keys().any(is_cheaper))
}

impl Planner {
    /// The stage that answers by the hierarchy, unless there is none or it finds no way.
    #[inline]
    pub(super) fn by_hierarchy(&mut self, mesh: Ground, metric: Metric, request: &Request) -> Option<Stage> {
        // The index knows no placed area. One that only raises costs is mended round, as an obstacle is.
        let (whole_metric, metric) = (metric, metric.baked());
        let cch = self.index.cch_for(mesh.baked()?, metric, request.mode)?;
        let (base, ends) = self.on_base(mesh).filter(|_| !cheapens(mesh, whole_metric))?;
        let (spacing, has_free_border) = (cch.spacing(), cch.has_free_border);
        let cost = self.router.find(cch, base, metric, ends, &mut self.way)?;
        if self.by_new_ways < cost {
            return None;
        }
        let mut doubt = Doubt::None;
        if metric.uses_costs {
            self.way.refract(base, metric, cost);
            let legs = 1..self.way.points.len();
            let is_free = |zone: u32| zone != NONE && metric.weight(zone) == 1.0;
            // Only a link could beat a straight walk at the least cost, and the graph has the links.
            if !(legs.len() == 1 && is_free(self.way.points[1].zone)) {
                doubt = Doubt::of_short_way(metric, cost, spacing);
                // The border of an area that costs nothing extra is crossed at a node too, yet a walk that no cost
                // bears on is exact.
                let is_on_edge = |end: &Spot| {
                    let is_on_border = |edge: u32| base.vertices[base.edge(edge).vertex as usize].is_on_border;
                    base.sides(end.polygon).any(|(edge, a, b)| {
                        is_on_border(edge)
                            && (a == end.at || (is_on_border(base.next(edge)) && (b - a).cross(end.at - a) == 0.0))
                    })
                };
                let may_be_free = |end: &Spot| is_free(base.polygon(end.polygon).zone) || is_on_edge(end);
                if has_free_border && ends.iter().all(may_be_free) {
                    let cost: f64 = legs.map(|leg| self.way.leg_cost(base, metric, leg)).sum();
                    let walk = self.shortest_walk(mesh, request.mode);
                    if walk.is_some_and(|walk| walk < cost - SAME)
                        && let Some(stage) = self.check_walk(mesh, whole_metric, request.route)
                    {
                        return Some(stage);
                    }
                    // With no labels there is no walk to go by, and from an edge it may not start in the end's own
                    // polygon.
                    if self.index.labels.is_none() || ends.iter().any(is_on_edge) {
                        doubt = Doubt::Whole;
                    }
                }
            }
        }
        let is_as_found = mesh.flat.is_some() && !mesh.is_cut() && doubt == Doubt::None;
        if is_as_found && !request.route {
            return Some(Stage::Way);
        }
        let stage = self.retrace(mesh, whole_metric, request, Keeping::ToArea, cost, doubt)?;
        Some(if is_as_found { Stage::Way } else { stage })
    }

    /// The stage that answers by mending the labels' walk, which is `length` long and meets an obstacle or a placed area.
    pub(super) fn by_mending(&mut self, mesh: Ground, metric: Metric, request: &Request, length: f64) -> Option<Stage> {
        let (base, [start, goal]) = self.on_base(mesh).filter(|_| length <= self.by_new_ways)?;
        let waypoint =
            |&vertex: &u32| Waypoint::new(base.vertices[vertex as usize].at.into(), Some(Site::Vertex(vertex)), 0);
        self.way.start(start);
        self.way.points.extend(self.join.vertices.iter().map(waypoint));
        self.way.end(goal, 0);
        let keeping = if metric.uses_costs { Keeping::ToArea } else { Keeping::ToOpen };
        self.retrace(mesh, metric, request, keeping, length, Doubt::None)
    }

    /// Finds the way's route. If it is in doubt, or is short and had to be mended, starts a search for a cheaper one.
    fn retrace(
        &mut self,
        ground: Ground,
        metric: Metric,
        request: &Request,
        keeping: Keeping,
        cost: f64,
        doubt: Doubt,
    ) -> Option<Stage> {
        let may_mend = ground.is_cut() && request.mode == Mode::Auto;
        let slack = if may_mend { cost * MENDING_SLACK.max(request.heuristic_weight - 1.0) } else { 0.0 };
        let retracer = Retracer { ground, base: ground.baked()?, metric, way: &self.way, keeping, ends: self.ends };
        let is_mended = retracer.run(&mut self.polyanya, slack, &mut self.route)? > 0.0;
        let most_work = match doubt {
            _ if is_mended && self.route.len() <= FEW_HOPS => usize::MAX,
            Doubt::None => return Some(Stage::Route),
            Doubt::Brief => SHORT_SEARCH,
            Doubt::Whole => usize::MAX,
        };
        let limit = self.straightener.cost(&ground, metric, self.ends, &self.route);
        let task = Task { limit, most_work, heuristic_weight: request.heuristic_weight, ..Task::default() };
        self.polyanya.start(ground, metric, task, &self.ends[..1], &self.ends[1..]);
        Some(Stage::Polyanya { has_fallback: true })
    }
}
