//! Picks the cheapest means that answers a query rightly.
//!
//! Costs are at least 1, so the shortest walk is also the cheapest path if it meets no costly or blocked ground and
//! no link can beat it. The index gives that walk in microseconds, and only the other queries are searched for.

use super::astar::AStar;
use super::intervals::{Intervals, Task};
use super::labels::Join;
use super::lower_bound::{self, Bracket};
use super::straighten::Straightener;
use super::{Hop, Outcome};
use crate::layout::{Bounds, Layout, NONE, Reach, Spot, Stop};
use crate::path::StepKind;
use crate::terrain::Terrain;
use crate::{Mode, Options, Path, Place, Position, QueryError};
use navbake_kernel::vec2::Vec2;

/// With more regions than this, following a walk through the mesh is cheaper than testing it against their boxes.
const FEW_REGIONS: usize = 48;

/// A route from A* of up to this many hops is replaced if it costs this many times the best.
const SHORT_ROUTE: usize = 20;
const TOLERATED_DETOUR: f64 = 1.25;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Stage {
    /// The answer is the walk by the index's corners, all on plain ground.
    #[default]
    Corners,
    /// The answer is along `route`.
    Route,
    AStar,
    /// `has_fallback` says that `route` is the answer unless the search beats it.
    Intervals {
        has_fallback: bool,
    },
}

#[derive(Default)]
pub(crate) struct Planner {
    stage: Stage,
    /// The start and the goal, as located.
    pub(crate) ends: [Spot; 2],
    is_partial: bool,
    /// The goal that was asked for.
    aim: Position,
    pub(crate) route: Vec<Hop>,
    route_so_far: Vec<Hop>,
    join: Join,
    astar: AStar,
    pub(crate) intervals: Intervals,
    pub(crate) reach: Reach,
    pub(crate) straightener: Straightener,
}

impl Planner {
    pub(crate) fn prepare(&mut self, layout: &Layout) {
        self.join.prepare(layout);
    }

    /// Locates the ends, and answers at once or starts a search.
    #[inline]
    pub(crate) fn begin(
        &mut self,
        layout: &Layout,
        terrain: Terrain,
        options: &Options,
        [from, to]: [Place; 2],
    ) -> Result<(), QueryError> {
        layout.finite_steps(to.position)?;
        let start = layout.locate(from, terrain)?;
        let direct =
            layout.locate_goal(to, terrain).and_then(|goal| self.begin_at(layout, terrain, options, [start, goal]));
        if direct.is_ok() || !options.partial {
            return direct;
        }
        self.reach.flood(layout, terrain, start.polygon);
        let nearest = layout.nearest(to.position, f64::INFINITY, |polygon| self.reach.has(layout, polygon))?;
        self.begin_at(layout, terrain, options, [start, nearest.unwrap_or(start)])?;
        (self.is_partial, self.aim) = (true, to.position);
        Ok(())
    }

    #[inline]
    pub(crate) fn begin_at(
        &mut self,
        layout: &Layout,
        terrain: Terrain,
        options: &Options,
        ends: [Spot; 2],
    ) -> Result<(), QueryError> {
        (self.ends, self.is_partial, self.aim) = (ends, false, ends[1].position);
        let walk = self.shortest_walk(layout, options.mode);
        let clear = walk.and_then(|_| self.check_walk(layout, terrain, options.polygons));
        if let Some((length, stage)) = walk.zip(clear)
            && !(terrain.uses_links && self.link_may_beat(layout, terrain, length))
        {
            self.stage = stage;
            return Ok(());
        }
        if !self.reach.connects(layout, terrain, ends[0].polygon, ends[1].polygon) {
            return Err(QueryError::Unreachable);
        }
        if options.mode == Mode::AStar {
            self.astar.start(layout, terrain, ends, options.weight);
            self.stage = Stage::AStar;
            return Ok(());
        }
        // The walk is a path too if nothing blocks it, and the search then has only to beat it.
        let limit = match (walk, clear) {
            (Some(length), Some(Stage::Route)) => Some(length),
            (Some(length), Some(_)) => self.trace_walk(layout, |zone| terrain.weight(zone) == 1.0).then_some(length),
            (Some(_), None) => self.price_walk(layout, terrain),
            (None, _) => None,
        };
        let exact_up_to = walk.filter(|_| options.mode == Mode::Auto && layout.baked().labels.is_some());
        let task =
            Task { limit: limit.unwrap_or(f64::INFINITY), weight: options.weight, exact_up_to, ..Task::default() };
        self.intervals.start(layout, terrain, task, &ends[..1], &ends[1..]);
        self.stage = Stage::Intervals { has_fallback: limit.is_some() };
        Ok(())
    }

    /// Searches to the end, and leaves the answer in `route`.
    pub(crate) fn route_between(
        &mut self,
        layout: &Layout,
        terrain: Terrain,
        options: &Options,
        ends: [Place; 2],
    ) -> Result<(), QueryError> {
        self.begin(layout, terrain, &options.polygons(true), ends)?;
        self.advance(layout, terrain, &mut { usize::MAX }).map(drop)
    }

    /// The goal that the answer stops short of, if it is partial.
    pub(crate) fn short_of(&self) -> Option<Position> {
        self.is_partial.then_some(self.aim)
    }

    /// Takes a route that is known already as the answer.
    pub(crate) fn follow(&mut self, ends: [Spot; 2], route: impl Iterator<Item = Hop>, short_of: Option<Position>) {
        (self.stage, self.ends) = (Stage::Route, ends);
        (self.is_partial, self.aim) = (short_of.is_some(), short_of.unwrap_or(ends[1].position));
        self.route.clear();
        self.route.extend(route);
    }

    /// The length in steps of the shortest walk with all doors open, if it is to be had without a search. Its
    /// corners are left in the join.
    #[inline]
    fn shortest_walk(&mut self, layout: &Layout, mode: Mode) -> Option<f64> {
        let [start, goal] = self.ends;
        if layout.cell(start.polygon).island != layout.cell(goal.polygon).island {
            return None;
        }
        if mode != Mode::AStar && layout.labels.is_some() {
            return self.join.shortest(layout, &self.ends, true);
        }
        if let Some(base) = layout.base.as_deref().filter(|base| mode != Mode::AStar && base.labels.is_some()) {
            // Carving may have moved a wall by a step, and the end with it.
            let ends = self.ends.map(|end| Spot { polygon: layout.baked_polygon(end.polygon), ..end });
            let ends =
                ends.map(|end| if base.contains(end.polygon, end.at) { end } else { base.settle(end.polygon, end.at) });
            return self.join.shortest(base, &ends, true);
        }
        self.join.vertices.clear();
        layout.sees(start, goal, |_| true).then(|| start.at.distance(goal.at))
    }

    /// The cost of the best path, in the level's units. `path` is scratch.
    pub(crate) fn cost(
        &mut self,
        layout: &Layout,
        terrain: Terrain,
        options: &Options,
        ends: [Spot; 2],
        path: &mut Path,
    ) -> Result<f64, QueryError> {
        if Self::index_settles(layout, terrain, options.mode)
            && layout.cell(ends[0].polygon).island == layout.cell(ends[1].polygon).island
            && let Some(length) = self.join.shortest(layout, &ends, false)
        {
            return Ok(length * layout.metadata.unit);
        }
        self.begin_at(layout, terrain, options, ends)?;
        self.finish(layout, terrain, &Options::new(), path)?;
        Ok(path.cost())
    }

    /// Whether the index answers every query, with nothing to check.
    pub(crate) fn index_settles(layout: &Layout, terrain: Terrain, mode: Mode) -> bool {
        layout.labels.is_some() && mode != Mode::AStar && !(terrain.blocks || terrain.uses_costs || terrain.uses_links)
    }

    /// Searches to the end, and writes the answer.
    #[inline]
    pub(crate) fn finish(
        &mut self,
        layout: &Layout,
        terrain: Terrain,
        options: &Options,
        path: &mut Path,
    ) -> Result<(), QueryError> {
        self.advance(layout, terrain, &mut { usize::MAX })?;
        self.write(layout, terrain, options, path);
        Ok(())
    }

    /// The stage that gives the walk as the answer, unless it meets costly or blocked ground.
    #[inline]
    fn check_walk(&mut self, layout: &Layout, terrain: Terrain, wants_route: bool) -> Option<Stage> {
        let has_marks = terrain.blocks || !layout.metadata.areas.is_empty();
        if wants_route
            || layout.flat.is_none()
            || layout.is_cut
            || (has_marks && self.walk_nears_marks(layout, terrain))
        {
            let is_plain = |zone: u32| terrain.weight(zone) == 1.0;
            let are_ends_plain = self.ends.iter().all(|end| is_plain(layout.cell(end.polygon).zone));
            (are_ends_plain && self.trace_walk(layout, is_plain)).then_some(Stage::Route)
        } else {
            Some(Stage::Corners)
        }
    }

    fn walk_points<'a>(
        ends: &[Spot; 2],
        vertices: &'a [u32],
        layout: &'a Layout,
    ) -> impl Iterator<Item = Vec2> + use<'a> {
        let corners = vertices.iter().map(|&vertex| Vec2::from(layout.vertices[vertex as usize].at));
        [ends[0].at].into_iter().chain(corners).chain([ends[1].at])
    }

    /// Whether the walk may touch an area or a closed door.
    fn walk_nears_marks(&self, layout: &Layout, terrain: Terrain) -> bool {
        if layout.regions.marked.len() > FEW_REGIONS || layout.regions.totals.is_empty() {
            return true;
        }
        let points = || Self::walk_points(&self.ends, &self.join.vertices, layout);
        let whole = points().map(Bounds::at).fold(Bounds::EMPTY, Bounds::union);
        let regions = layout.regions.marked.iter().map(|&region| &layout.regions.all[region as usize]);
        let mut near = regions.filter(|region| {
            !region.bounds.intersection(whole).is_empty()
                && (layout.metadata.zones[region.zone as usize].area != NONE || !terrain.is_open(region.zone))
        });
        near.any(|region| {
            points()
                .zip(points().skip(1))
                .any(|(a, b)| !region.bounds.intersection(Bounds::at(a).union(Bounds::at(b))).is_empty())
        })
    }

    /// Puts the walk's portals in `route`. False if it has to enter a zone that it may not.
    fn trace_walk(&mut self, layout: &Layout, may_enter: impl Fn(u32) -> bool) -> bool {
        let [start, goal] = self.ends;
        let (mut polygon, mut from) = (start.polygon, start.at);
        self.route.clear();
        for to in Self::walk_points(&self.ends, &self.join.vertices, layout).skip(1) {
            match layout.trace(polygon, from, to, &may_enter, |portal| self.route.push(Hop::through(portal))) {
                Stop::Arrived(reached) => (polygon, from) = (reached, to),
                Stop::Blocked(_) => return false,
            }
        }
        layout.step_over(polygon, goal, may_enter, |portal| self.route.push(Hop::through(portal)))
    }

    /// Puts the walk's portals in `route`, and returns the cost along them in steps. `None` if it is blocked.
    fn price_walk(&mut self, layout: &Layout, terrain: Terrain) -> Option<f64> {
        let is_open = terrain.uses_costs && self.trace_walk(layout, |zone| terrain.is_open(zone));
        is_open.then(|| self.straightener.cost(layout, terrain, self.ends, &self.route))
    }

    /// Whether some link may lie on a way that is cheaper than `length` steps.
    fn link_may_beat(&self, layout: &Layout, terrain: Terrain, length: f64) -> bool {
        let [start, goal] = self.ends;
        // A way that takes no shortcut costs at least its straight distance; one that does is bounded at its first.
        let by_shortcut = lower_bound::by_shortcut(layout, terrain, goal.at);
        let landmarks = layout.vertex_landmarks.as_ref();
        let bracket = |polygon: u32, at: Vec2| {
            landmarks.map(|landmarks| (landmarks, Bracket::of_spot(layout, landmarks, polygon, at, 1.0)))
        };
        let ends = [start, goal].map(|end| bracket(end.polygon, end.at));
        layout.link_ends.iter().filter(|end| terrain.may_take(end)).any(|entrance| {
            let exit = layout.link_end(entrance.other);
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
    pub(crate) fn advance(
        &mut self,
        layout: &Layout,
        terrain: Terrain,
        budget: &mut usize,
    ) -> Result<bool, QueryError> {
        let outcome = match self.stage {
            Stage::Corners | Stage::Route => return Ok(true),
            Stage::AStar => self.astar.run(layout, terrain, budget),
            Stage::Intervals { .. } => self.intervals.run(layout, terrain, budget),
        };
        match (outcome, self.stage) {
            (Outcome::Paused, _) => return Ok(false),
            (Outcome::Reached(_), Stage::AStar) => {
                self.astar.route(layout, &mut self.route);
                if self.doubt_route(layout, terrain) {
                    return self.advance(layout, terrain, budget);
                }
            }
            (Outcome::Reached(_), _) => self.intervals.route(&mut self.route),
            (Outcome::Exhausted, Stage::Intervals { has_fallback: true }) => {}
            (Outcome::Exhausted, _) => return Err(QueryError::Unreachable),
        }
        self.stage = Stage::Route;
        Ok(true)
    }

    /// Midpoints misjudge a way that is short beside its portals. If A*'s route is short and far from straight, this
    /// starts a search for a much better one, which the tight limit keeps small.
    fn doubt_route(&mut self, layout: &Layout, terrain: Terrain) -> bool {
        if self.route.len() > SHORT_ROUTE {
            return false;
        }
        let limit = self.straightener.cost(layout, terrain, self.ends, &self.route) / TOLERATED_DETOUR;
        if limit <= self.ends[0].at.distance(self.ends[1].at) && !terrain.uses_links {
            return false;
        }
        self.intervals.start(layout, terrain, Task { limit, ..Task::default() }, &self.ends[..1], &self.ends[1..]);
        self.stage = Stage::Intervals { has_fallback: true };
        true
    }

    /// Writes the answer or, while the search is on, its best way so far.
    #[inline]
    pub(crate) fn write(&mut self, layout: &Layout, terrain: Terrain, options: &Options, path: &mut Path) {
        let (mut ends, mut route, mut is_partial) = (self.ends, &self.route, self.is_partial);
        path.aim = self.aim;
        match self.stage {
            Stage::Corners => {
                self.write_corners(layout, path);
                return self.straightener.dress(layout, terrain, options, ends[0].polygon, &[], path);
            }
            Stage::Route | Stage::Intervals { has_fallback: true } => {}
            Stage::AStar | Stage::Intervals { .. } => {
                match self.stage {
                    Stage::AStar => self.astar.best_so_far(layout, &mut self.route_so_far),
                    _ => self.intervals.route(&mut self.route_so_far),
                }
                (route, is_partial) = (&self.route_so_far, true);
                ends[1] = route.last().map_or(ends[0], |hop| hop.landing(layout));
            }
        }
        self.straightener.write(layout, terrain, ends, route, path);
        path.is_partial = is_partial;
        self.straightener.dress(layout, terrain, options, ends[0].polygon, route, path);
    }

    #[inline]
    fn write_corners(&self, layout: &Layout, path: &mut Path) {
        let [start, goal] = self.ends;
        path.begin(start.position);
        let vertices = &self.join.vertices;
        let at =
            |index: usize| vertices.get(index).map_or(goal.at, |&vertex| layout.vertices[vertex as usize].at.into());
        let (mut before, mut corner) = (start.at, at(0));
        for (index, &vertex) in vertices.iter().enumerate() {
            let after = at(index + 1);
            // The graph's ways pass through every corner that they graze.
            if (corner - before).cross(after - corner) != 0.0 {
                path.push(layout.vertex_position(vertex), StepKind::PLAIN);
            }
            (before, corner) = (corner, after);
        }
        path.push(goal.position, StepKind::PLAIN);
        path.end();
        path.is_partial = self.is_partial;
    }
}
