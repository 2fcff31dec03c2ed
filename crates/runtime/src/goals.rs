//! Questions about many goals at once.
//!
//! One search can serve all goals, and is exact on ground of one cost. With costly areas each pair is asked on its
//! own, since only a search for one goal picks its border crossings to suit that goal.

use crate::layout::{Layout, Spot};
use crate::routing::Outcome;
use crate::routing::intervals::{Task, View};
use crate::routing::planner::Planner;
use crate::terrain::Terrain;
use crate::{Mode, Options, Path, Place, PolygonId, Query, QueryError};
use navbake_kernel::vec2::Vec2;

/// Asking the index of each pair beats one search while there is at most one goal for this many polygons.
const POLYGONS_PER_GOAL: usize = 4;

/// Scratch for located goals.
#[derive(Default)]
pub(crate) struct Spots {
    pub(crate) found: Vec<Spot>,
    /// For each, its place among the goals as they were given.
    places: Vec<usize>,
    /// Straight distances to them in steps, with their places in `found`.
    order: Vec<(f64, usize)>,
    in_range: Vec<ReachedPolygon>,
    /// Boxes to draw random points from: a polygon, a corner and a size, with the area.
    pub(crate) windows: Vec<((u32, Vec2, Vec2), f64)>,
}

/// A polygon that [`Query::polygons_in_range`] found.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ReachedPolygon {
    /// Which.
    pub polygon: PolygonId,
    /// The least cost of a path to any of its points, in the level's units.
    pub cost: f64,
}

/// The cost of the best path from each of some starts to each of some goals.
#[derive(Clone, Debug, PartialEq)]
pub struct CostTable {
    columns: usize,
    costs: Vec<Option<f64>>,
}

impl CostTable {
    /// From start number `from` to goal number `to`, in the level's units. `None` if there is no way, an end is off
    /// the mesh, or the table has no such entry.
    pub fn get(&self, from: usize, to: usize) -> Option<f64> {
        *self.costs.get(from.checked_mul(self.columns)?.checked_add(to)?).filter(|_| to < self.columns)?
    }
}

impl Query {
    /// Which of `goals` is cheapest to reach, counted from 0, and the path to it. Goals off the mesh are passed over.
    ///
    /// # Errors
    /// The start is off the mesh, a position is not finite, no goal is reachable, or the options are for another mesh.
    pub fn find_nearest(
        &mut self,
        from: impl Into<Place>,
        goals: impl IntoIterator<Item = impl Into<Place>>,
        options: Options,
    ) -> Result<(usize, &Path), QueryError> {
        let Self { mesh, planner, path, spots, .. } = self;
        let (layout, terrain) = options.ground(mesh)?;
        let start = layout.locate(from.into(), terrain)?;
        spots.keep_reachable(
            planner,
            layout,
            terrain,
            start,
            goals.into_iter().map(|goal| layout.find_open(goal.into(), terrain)),
        )?;
        let nearest = if terrain.uses_costs || Planner::index_settles(layout, terrain, options.mode) {
            spots.order.clear();
            spots.order.extend(spots.found.iter().map(|goal| goal.at.distance(start.at)).zip(0..));
            spots.order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            let mut best = (f64::INFINITY, None);
            for &(straight, goal) in &spots.order {
                if straight * layout.metadata.unit >= best.0 && !terrain.uses_links {
                    break;
                }
                let cost = planner.cost(layout, terrain, &options, [start, spots.found[goal]], path)?;
                if cost < best.0 {
                    best = (cost, Some(goal));
                }
            }
            best.1
        } else if spots.found.is_empty() {
            None
        } else {
            planner.intervals.start(layout, terrain, Task::default(), &[start], &spots.found);
            match planner.intervals.run(layout, terrain, &mut { usize::MAX }) {
                Outcome::Reached(goal) => Some(goal as usize),
                Outcome::Exhausted | Outcome::Paused => None,
            }
        };
        let nearest = nearest.ok_or(QueryError::Unreachable)?;
        planner.begin_at(layout, terrain, &options, [start, spots.found[nearest]])?;
        planner.finish(layout, terrain, &options, path)?;
        Ok((spots.places[nearest], path))
    }

    /// The cost from each of `starts` to each of `goals`. The table is newly allocated.
    ///
    /// # Errors
    /// A position is not finite, the table does not fit in memory, or the options are for another mesh.
    pub fn cost_table(
        &mut self,
        starts: impl IntoIterator<Item = impl Into<Place>>,
        goals: impl IntoIterator<Item = impl Into<Place>>,
        options: Options,
    ) -> Result<CostTable, QueryError> {
        let Self { mesh, planner, path, spots, .. } = self;
        let options = if options.mode == Mode::AStar { options.mode(Mode::Auto) } else { options };
        let (layout, terrain) = options.ground(mesh)?;
        let starts: Vec<Place> = starts.into_iter().map(Into::into).collect();
        let goals =
            goals.into_iter().map(|goal| layout.find_open(goal.into(), terrain)).collect::<Result<Vec<_>, _>>()?;
        let (mut costs, entries) = (Vec::new(), starts.len().saturating_mul(goals.len()));
        costs
            .try_reserve_exact(entries)
            .map_err(|_| QueryError::OutOfRange { rule: "the table does not fit in memory; ask for it in parts" })?;
        let are_few = POLYGONS_PER_GOAL * goals.len() <= layout.polygon_count();
        let by_pairs = terrain.uses_costs || (are_few && Planner::index_settles(layout, terrain, options.mode));
        for start in starts {
            let first = costs.len();
            costs.resize(first + goals.len(), None);
            let Some(start) = layout.find_open(start, terrain)? else { continue };
            spots.keep_reachable(planner, layout, terrain, start, goals.iter().map(|&goal| Ok(goal)))?;
            if !by_pairs {
                planner.intervals.start(layout, terrain, Task::default(), &[start], &spots.found);
            }
            for turn in 0..spots.found.len() {
                let (goal, cost) = if by_pairs {
                    (turn, planner.cost(layout, terrain, &options, [start, spots.found[turn]], path)?)
                } else {
                    let Outcome::Reached(goal) = planner.intervals.run(layout, terrain, &mut { usize::MAX }) else {
                        break;
                    };
                    planner.intervals.route(&mut planner.route);
                    planner.straightener.write(
                        layout,
                        terrain,
                        [start, spots.found[goal as usize]],
                        &planner.route,
                        path,
                    );
                    (goal as usize, path.cost())
                };
                costs[first + spots.places[goal]] = Some(cost);
            }
        }
        Ok(CostTable { columns: goals.len(), costs })
    }

    /// Every polygon that has a point within a path cost of `range`. The cheapest come first. For the cost at a
    /// given point, use a [`FlowField`](crate::FlowField).
    ///
    /// # Errors
    /// The position is off the mesh or not finite, the range is negative, or the options are for another mesh.
    pub fn polygons_in_range(
        &mut self,
        from: impl Into<Place>,
        range: f64,
        options: Options,
    ) -> Result<&[ReachedPolygon], QueryError> {
        self.survey_from(from.into(), range, &options)?;
        let (layout, _) = options.ground(&self.mesh)?;
        let entry = |views: &[View]| ReachedPolygon {
            polygon: PolygonId::new(layout, views[0].polygon),
            cost: views[0].least * layout.metadata.unit,
        };
        self.spots.in_range.clear();
        self.spots.in_range.extend(self.survey.polygons().map(entry));
        Ok(&self.spots.in_range)
    }

    pub(crate) fn survey_from(&mut self, from: Place, range: f64, options: &Options) -> Result<Spot, QueryError> {
        let (layout, terrain) = options.ground(&self.mesh)?;
        let limit = layout.range_in_steps(range)?;
        let start = layout.locate(from, terrain)?;
        self.survey.take(&mut self.planner.intervals, layout, terrain, Task { limit, ..Task::default() }, &[start]);
        Ok(start)
    }
}

impl Spots {
    /// Keeps the goals that can be reached, since a search for any other would cover all the ground in vain.
    fn keep_reachable(
        &mut self,
        planner: &mut Planner,
        layout: &Layout,
        terrain: Terrain,
        start: Spot,
        goals: impl Iterator<Item = Result<Option<Spot>, QueryError>>,
    ) -> Result<(), QueryError> {
        planner.reach.flood(layout, terrain, start.polygon);
        self.found.clear();
        self.places.clear();
        for (place, goal) in goals.enumerate() {
            if let Some(goal) = goal?.filter(|goal| planner.reach.has(layout, goal.polygon)) {
                self.found.push(goal);
                self.places.push(place);
            }
        }
        Ok(())
    }
}
