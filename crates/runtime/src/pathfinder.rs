//! The planner, as the public queries use it: from places and options, to a [`Path`] that may be partial.

use navbake_mesh::{Ground, Spot};
use navbake_search::{Hop, Metric, Planner};

use crate::checked::{Locate, finite_units};
use crate::{Options, Path, Place, PolygonId, Position, QueryError};

pub(crate) struct Pathfinder {
    pub(crate) planner: Planner,
    /// The goal that was asked for, if the planner has been given another.
    pub(crate) short_of: Option<Position>,
}

impl Pathfinder {
    /// Locates the ends, and answers at once or starts a search.
    #[inline]
    pub(crate) fn begin(
        &mut self,
        ground: Ground,
        metric: Metric,
        options: &Options,
        [from, to]: [Place; 2],
    ) -> Result<(), QueryError> {
        finite_units(&ground.legend, to.position)?;
        let start = ground.locate(from, metric)?;
        let direct =
            ground.locate_goal(to, metric).and_then(|goal| self.begin_at(ground, metric, options, [start, goal]));
        if direct.is_ok() || !options.partial {
            return direct;
        }
        self.planner.reach.flood(&ground, metric, start.polygon);
        let nearest = ground.nearest(to.position, f64::INFINITY, |polygon| self.planner.reach.has(&ground, polygon));
        self.begin_at(ground, metric, options, [start, nearest.unwrap_or(start)])?;
        self.short_of = Some(to.position);
        Ok(())
    }

    #[inline]
    pub(crate) fn begin_at(
        &mut self,
        ground: Ground,
        metric: Metric,
        options: &Options,
        ends: [Spot; 2],
    ) -> Result<(), QueryError> {
        self.short_of = None;
        self.planner.begin(ground, metric, &options.request, ends).map_err(QueryError::unreachable)
    }

    /// Takes a route that is known already as the answer.
    pub(crate) fn follow(&mut self, ends: [Spot; 2], route: impl Iterator<Item = Hop>, short_of: Option<Position>) {
        self.short_of = short_of;
        self.planner.follow(ends, route);
    }

    /// Searches to the end, and writes the answer.
    #[inline]
    pub(crate) fn finish(
        &mut self,
        ground: Ground,
        metric: Metric,
        options: &Options,
        path: &mut Path,
    ) -> Result<(), QueryError> {
        self.planner.finish(ground, metric).map_err(QueryError::unreachable)?;
        self.write(ground, metric, options, path);
        Ok(())
    }

    /// Writes the answer or, while the search is on, its best way so far.
    #[inline]
    pub(crate) fn write(&mut self, ground: Ground, metric: Metric, options: &Options, path: &mut Path) {
        let [start, goal] = self.planner.ends;
        let (route, arrives) = self.planner.write(ground, metric, &options.request, &mut path.line);
        (path.is_partial, path.aim) = (self.short_of.is_some() || !arrives, self.short_of.unwrap_or(goal.position));
        path.name_parts(ground);
        path.polygons.clear();
        if options.request.route {
            let polygons = std::iter::once(start.polygon).chain(route.iter().map(|hop| hop.destination(&ground)));
            path.polygons.extend(polygons.map(|polygon| PolygonId::new(ground, polygon)));
        }
    }

    /// The cost of the best path, in the level's units. `path` is scratch.
    pub(crate) fn cost(
        &mut self,
        ground: Ground,
        metric: Metric,
        options: &Options,
        ends: [Spot; 2],
        path: &mut Path,
    ) -> Result<f64, QueryError> {
        self.planner.cost(ground, metric, &options.request, ends, &mut path.line).map_err(QueryError::unreachable)
    }
}
