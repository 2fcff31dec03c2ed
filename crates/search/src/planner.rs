//! Picks the cheapest means that answers a query rightly.
//!
//! Costs are at least 1, so the shortest walk is also the cheapest path if it meets no costly or blocked ground and
//! no link can beat it. The index gives that walk in microseconds, and only the other queries are searched for.

use std::sync::Arc;

use navbake_kernel::{Bounds, Vec2};
use navbake_mesh::{Ground, Kind, Mesh, NONE, Spot, Stop};

use crate::astar::AStar;
use crate::index::Index;
use crate::labels::Join;
use crate::landmarks::{self, Bracket};
use crate::line::{Polyline, Smoother, StepKind, Straightener};
use crate::metric::Metric;
use crate::polyanya::{Polyanya, Task};
use crate::reach::Reach;
use crate::request::{Mode, Request};
use crate::route::{Hop, Outcome};

/// No way leads from the start to the goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unreachable;

/// With more regions than this, following a walk through the mesh is cheaper than testing it against their boxes.
const FEW_REGIONS: usize = 48;

/// A route from A* of up to this many hops is replaced if it costs this many times the best.
const SHORT_ROUTE: usize = 20;
const TOLERATED_DETOUR: f64 = 1.25;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Stage {
    /// The answer is the walk by the index's vertices, all on plain ground.
    #[default]
    Vertices,
    /// The answer is along `route`.
    Route,
    AStar,
    /// `has_fallback` says that `route` is the answer unless the search beats it.
    Polyanya {
        has_fallback: bool,
    },
}

#[derive(Default)]
pub struct Planner {
    index: Arc<Index>,
    stage: Stage,
    /// The start and the goal, as located.
    pub ends: [Spot; 2],
    pub route: Vec<Hop>,
    route_so_far: Vec<Hop>,
    join: Join,
    astar: AStar,
    pub polyanya: Polyanya,
    pub reach: Reach,
    pub straightener: Straightener,
    smoother: Smoother,
}

impl Planner {
    /// A planner for the mesh whose index this is, and for its worlds.
    pub fn new(index: Arc<Index>) -> Self {
        Self { index, ..Self::default() }
    }

    /// Makes room for ordinary queries, so that even the first need not allocate.
    pub fn prepare(&mut self, mesh: &Mesh) {
        if self.index.labels.is_some() {
            self.join.prepare(mesh);
        }
    }

    /// Answers at once, or starts a search.
    #[inline]
    pub fn begin(
        &mut self,
        mesh: Ground,
        metric: Metric,
        request: &Request,
        ends: [Spot; 2],
    ) -> Result<(), Unreachable> {
        self.ends = ends;
        let walk = self.shortest_walk(mesh, request.mode);
        let clear = walk.and_then(|_| self.check_walk(mesh, metric, request.route));
        if let Some((length, stage)) = walk.zip(clear)
            && !(metric.uses_links && self.link_may_beat(mesh, metric, length))
        {
            self.stage = stage;
            return Ok(());
        }
        if !self.reach.connects(mesh, metric, ends[0].polygon, ends[1].polygon) {
            return Err(Unreachable);
        }
        if request.mode == Mode::AStar {
            self.astar.start(mesh, metric, ends, request.heuristic_weight);
            self.stage = Stage::AStar;
            return Ok(());
        }
        // The walk is a path too if nothing blocks it, and the search then has only to beat it.
        let limit = match (walk, clear) {
            (Some(length), Some(Stage::Route)) => Some(length),
            (Some(length), Some(_)) => self.trace_walk(mesh, |zone| metric.weight(zone) == 1.0).then_some(length),
            (Some(_), None) => self.price_walk(mesh, metric),
            (None, _) => None,
        };
        let exact_up_to = walk.filter(|_| request.mode == Mode::Auto && self.index.labels.is_some());
        let task = Task {
            limit: limit.unwrap_or(f64::INFINITY),
            heuristic_weight: request.heuristic_weight,
            exact_up_to,
            ..Task::default()
        };
        self.polyanya.start(mesh, metric, task, &ends[..1], &ends[1..]);
        self.stage = Stage::Polyanya { has_fallback: limit.is_some() };
        Ok(())
    }

    /// Takes a route that is known already as the answer.
    pub fn follow(&mut self, ends: [Spot; 2], route: impl Iterator<Item = Hop>) {
        (self.stage, self.ends) = (Stage::Route, ends);
        self.route.clear();
        self.route.extend(route);
    }

    /// The length of the shortest walk with all doors open and no obstacles, if it is to be had without a search. The
    /// vertices at which it bends are left in the join.
    #[inline]
    fn shortest_walk(&mut self, mesh: Ground, mode: Mode) -> Option<f64> {
        let [start, goal] = self.ends;
        if mesh.polygon(start.polygon).island != mesh.polygon(goal.polygon).island {
            return None;
        }
        match (self.index.labels.as_ref().filter(|_| mode != Mode::AStar), mesh.kind) {
            (Some(labels), Kind::Baked(baked)) => self.join.shortest(baked, labels, &self.ends, true),
            (Some(labels), Kind::Edited(edited)) => {
                let base = edited.base()?;
                // Carving may have moved a wall by a lattice unit, and the end with it.
                let ends = self.ends.map(|end| Spot { polygon: mesh.whole(end.polygon), ..end });
                let ends = ends
                    .map(|end| if base.contains(end.polygon, end.at) { end } else { base.settle(end.polygon, end.at) });
                self.join.shortest(base, labels, &ends, true)
            }
            (None, _) => {
                self.join.vertices.clear();
                mesh.sees(start, goal, |_| true).then(|| start.at.distance(goal.at))
            }
        }
    }

    /// The cost of the best path, in the level's units. `path` is scratch.
    pub fn cost(
        &mut self,
        mesh: Ground,
        metric: Metric,
        request: &Request,
        ends: [Spot; 2],
        path: &mut Polyline,
    ) -> Result<f64, Unreachable> {
        if self.index_settles(mesh, metric, request.mode)
            && mesh.polygon(ends[0].polygon).island == mesh.polygon(ends[1].polygon).island
            && let Some(labels) = &self.index.labels
            && let Some(length) = self.join.shortest(&mesh, labels, &ends, false)
        {
            return Ok(length * mesh.legend.unit);
        }
        self.begin(mesh, metric, request, ends)?;
        self.finish(mesh, metric)?;
        self.write(mesh, metric, &Request::PLAIN, path);
        Ok(path.cost)
    }

    /// Whether the index answers every query, with nothing to check.
    pub fn index_settles(&self, mesh: Ground, metric: Metric, mode: Mode) -> bool {
        self.index.labels.is_some()
            && mesh.edited().is_none()
            && mode != Mode::AStar
            && !(metric.blocks || metric.uses_costs || metric.uses_links)
    }

    /// Searches to the end.
    #[inline]
    pub fn finish(&mut self, mesh: Ground, metric: Metric) -> Result<(), Unreachable> {
        self.advance(mesh, metric, &mut { usize::MAX }).map(drop)
    }

    /// The stage that gives the walk as the answer, unless it meets costly or blocked ground.
    #[inline]
    fn check_walk(&mut self, mesh: Ground, metric: Metric, wants_route: bool) -> Option<Stage> {
        let has_marks = metric.blocks || !mesh.legend.areas.is_empty();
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
                && (mesh.legend.zones[region.zone as usize].area != NONE || !metric.is_open(region.zone))
        });
        near.any(|region| {
            points()
                .zip(points().skip(1))
                .any(|(a, b)| !region.bounds.intersection(Bounds::at(a).union(Bounds::at(b))).is_empty())
        })
    }

    /// Puts the walk's portals in `route`. False if it has to enter a zone that it may not.
    fn trace_walk(&mut self, mesh: Ground, may_enter: impl Fn(u32) -> bool) -> bool {
        let [start, goal] = self.ends;
        let (mut polygon, mut from) = (start.polygon, start.at);
        self.route.clear();
        for to in Self::walk_points(&self.ends, &self.join.vertices, &mesh).skip(1) {
            match mesh.trace(polygon, from, to, &may_enter, |portal| self.route.push(Hop::through(portal))) {
                Stop::Arrived(reached) => (polygon, from) = (reached, to),
                Stop::Blocked(_) => return false,
            }
        }
        mesh.cross_into(polygon, goal, may_enter, |portal| self.route.push(Hop::through(portal)))
    }

    /// Puts the walk's portals in `route`, and returns the cost along them in lattice units. `None` if it is blocked.
    fn price_walk(&mut self, mesh: Ground, metric: Metric) -> Option<f64> {
        let is_open = metric.uses_costs && self.trace_walk(mesh, |zone| metric.is_open(zone));
        is_open.then(|| self.straightener.cost(&mesh, metric, self.ends, &self.route))
    }

    /// Whether some link may lie on a way that is cheaper than `length` lattice units.
    fn link_may_beat(&self, mesh: Ground, metric: Metric, length: f64) -> bool {
        let [start, goal] = self.ends;
        // A way that takes no shortcut costs at least its straight distance; one that does is bounded at its first.
        let by_shortcut = landmarks::by_shortcut(&mesh, metric, goal.at);
        let landmarks = mesh.base().and_then(|base| base.landmarks.vertices.as_ref());
        let bracket = |polygon: u32, at: Vec2| {
            landmarks.map(|landmarks| (landmarks, Bracket::of_spot(mesh, landmarks, polygon, at, 1.0)))
        };
        let ends = [start, goal].map(|end| bracket(end.polygon, end.at));
        mesh.link_ends.iter().filter(|end| metric.may_take(end)).any(|entrance| {
            let exit = mesh.link_end(entrance.other);
            let straight = [start.at.distance(entrance.at), exit.at.distance(goal.at).min(by_shortcut)];
            let at_least = |side: usize, polygon: u32, at: Vec2| match ends[side].zip(bracket(polygon, at)) {
                Some(((landmarks, end), (_, own))) => end.apart(landmarks, &own).max(straight[side]),
                None => straight[side],
            };
            straight[0] + entrance.cost + straight[1] < length
                && at_least(0, entrance.polygon, entrance.at) + entrance.cost + at_least(1, exit.polygon, exit.at)
                    < length
        })
    }

    /// Searches on, taking the work done from `budget`. True once the answer is known.
    #[inline]
    pub fn advance(&mut self, mesh: Ground, metric: Metric, budget: &mut usize) -> Result<bool, Unreachable> {
        let outcome = match self.stage {
            Stage::Vertices | Stage::Route => return Ok(true),
            Stage::AStar => self.astar.run(mesh, metric, budget),
            Stage::Polyanya { .. } => self.polyanya.run(mesh, metric, budget),
        };
        match (outcome, self.stage) {
            (Outcome::Paused, _) => return Ok(false),
            (Outcome::Reached(_), Stage::AStar) => {
                self.astar.route(&mesh, &mut self.route);
                if self.doubt_route(mesh, metric) {
                    return self.advance(mesh, metric, budget);
                }
            }
            (Outcome::Reached(_), _) => self.polyanya.route(&mut self.route),
            (Outcome::Exhausted, Stage::Polyanya { has_fallback: true }) => {}
            (Outcome::Exhausted, _) => return Err(Unreachable),
        }
        self.stage = Stage::Route;
        Ok(true)
    }

    /// Midpoints misjudge a way that is short beside its portals. If A*'s route is short and far from straight, this
    /// starts a search for a much better one, which the tight limit keeps small.
    fn doubt_route(&mut self, mesh: Ground, metric: Metric) -> bool {
        if self.route.len() > SHORT_ROUTE {
            return false;
        }
        let limit = self.straightener.cost(&mesh, metric, self.ends, &self.route) / TOLERATED_DETOUR;
        if limit <= self.ends[0].at.distance(self.ends[1].at) && !metric.uses_links {
            return false;
        }
        self.polyanya.start(mesh, metric, Task { limit, ..Task::default() }, &self.ends[..1], &self.ends[1..]);
        self.stage = Stage::Polyanya { has_fallback: true };
        true
    }

    /// Writes the answer or, while the search is on, its best way so far. Returns the route of that, if it was
    /// requested, and whether it reaches the goal.
    #[inline]
    pub fn write(&mut self, mesh: Ground, metric: Metric, request: &Request, path: &mut Polyline) -> (&[Hop], bool) {
        let (route, arrives) = match self.stage {
            Stage::Vertices => {
                self.write_vertices(&mesh, path);
                (&[][..], true)
            }
            Stage::Route | Stage::Polyanya { has_fallback: true } => {
                self.straightener.write(&mesh, metric, self.ends, &self.route, path);
                (&self.route[..], true)
            }
            Stage::AStar | Stage::Polyanya { .. } => {
                match self.stage {
                    Stage::AStar => self.astar.best_so_far(&mesh, &mut self.route_so_far),
                    _ => self.polyanya.route(&mut self.route_so_far),
                }
                let end = self.route_so_far.last().map_or(self.ends[0], |hop| hop.landing(&mesh));
                self.straightener.write(&mesh, metric, [self.ends[0], end], &self.route_so_far, path);
                (&self.route_so_far[..], false)
            }
        };
        if request.smooth {
            self.smoother.smooth(mesh, metric, path);
        }
        (route, arrives)
    }

    #[inline]
    fn write_vertices(&self, mesh: &Mesh, path: &mut Polyline) {
        let [start, goal] = self.ends;
        path.begin(start.position);
        let vertices = &self.join.vertices;
        let at = |index: usize| vertices.get(index).map_or(goal.at, |&vertex| mesh.vertices[vertex as usize].at.into());
        let (mut before, mut corner) = (start.at, at(0));
        for (index, &vertex) in vertices.iter().enumerate() {
            let after = at(index + 1);
            // The graph's ways pass through every vertex that they graze.
            if (corner - before).cross(after - corner) != 0.0 {
                path.push(&mesh.legend, mesh.vertex_position(vertex), StepKind::PLAIN);
            }
            (before, corner) = (corner, after);
        }
        path.push(&mesh.legend, goal.position, StepKind::PLAIN);
        path.end();
    }
}
