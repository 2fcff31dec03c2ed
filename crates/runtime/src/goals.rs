//! Questions about many goals at once.
//!
//! One search can serve all goals, and is exact on ground of one cost. With costly areas each pair is asked on its
//! own, since only a search for one goal picks its border crossings to suit that goal.

use navbake_mesh::{Ground, Spot};
use navbake_search::polyanya::{Task, View};
use navbake_search::{Metric, Outcome};

use crate::buffers::Spots;
use crate::checked::{Locate, range_in_units};
use crate::pathfinder::Pathfinder;
use crate::{Mode, Options, Path, Place, PolygonId, Query, QueryError, ReachedPolygon};

/// Asking the index of each pair beats one search while there is at most one goal for this many polygons.
const POLYGONS_PER_GOAL: usize = 4;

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
        let Self { mesh, pathfinder, path, spots, .. } = self;
        let (ground, metric) = options.ground(mesh)?;
        let start = ground.locate(from.into(), metric)?;
        spots.keep_reachable(
            pathfinder,
            ground,
            metric,
            start,
            goals.into_iter().map(|goal| ground.find_open(goal.into(), metric)),
        )?;
        let nearest = if metric.uses_costs || pathfinder.planner.index_settles(ground, metric, options.request.mode) {
            spots.order.clear();
            spots.order.extend(spots.found.iter().map(|goal| goal.at.distance(start.at)).zip(0..));
            spots.order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            let mut best = (f64::INFINITY, None);
            for &(straight, goal) in &spots.order {
                if straight * ground.legend.unit >= best.0 && !metric.uses_shortcuts() {
                    break;
                }
                let cost = pathfinder.cost(ground, metric, &options, [start, spots.found[goal]], path)?;
                if cost < best.0 {
                    best = (cost, Some(goal));
                }
            }
            best.1
        } else if spots.found.is_empty() {
            None
        } else {
            pathfinder.planner.polyanya.start(ground, metric, Task::default(), &[start], &spots.found);
            match pathfinder.planner.polyanya.run(ground, metric, &mut { usize::MAX }) {
                Outcome::Reached(goal) => Some(goal as usize),
                Outcome::Exhausted | Outcome::Paused => None,
            }
        };
        let nearest = nearest.ok_or(QueryError::Unreachable)?;
        pathfinder.begin_at(ground, metric, &options, [start, spots.found[nearest]])?;
        pathfinder.finish(ground, metric, &options, path)?;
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
        let Self { mesh, pathfinder, path, spots, .. } = self;
        let options = if options.request.mode == Mode::AStar { options.mode(Mode::Auto) } else { options };
        let (ground, metric) = options.ground(mesh)?;
        let starts: Vec<Place> = starts.into_iter().map(Into::into).collect();
        let goals =
            goals.into_iter().map(|goal| ground.find_open(goal.into(), metric)).collect::<Result<Vec<_>, _>>()?;
        let (mut costs, entries) = (Vec::new(), starts.len().saturating_mul(goals.len()));
        costs
            .try_reserve_exact(entries)
            .map_err(|_| QueryError::OutOfRange { rule: "the table does not fit in memory; ask for it in parts" })?;
        let are_few = POLYGONS_PER_GOAL * goals.len() <= ground.polygon_count();
        let by_pairs =
            metric.uses_costs || (are_few && pathfinder.planner.index_settles(ground, metric, options.request.mode));
        for start in starts {
            let first = costs.len();
            costs.resize(first + goals.len(), None);
            let Some(start) = ground.find_open(start, metric)? else { continue };
            spots.keep_reachable(pathfinder, ground, metric, start, goals.iter().map(|&goal| Ok(goal)))?;
            if !by_pairs {
                pathfinder.planner.polyanya.start(ground, metric, Task::default(), &[start], &spots.found);
            }
            for turn in 0..spots.found.len() {
                let (goal, cost) = if by_pairs {
                    (turn, pathfinder.cost(ground, metric, &options, [start, spots.found[turn]], path)?)
                } else {
                    let Outcome::Reached(goal) = pathfinder.planner.polyanya.run(ground, metric, &mut { usize::MAX })
                    else {
                        break;
                    };
                    pathfinder.planner.polyanya.route(&mut pathfinder.planner.route);
                    pathfinder.planner.straightener.write(
                        &ground,
                        metric,
                        [start, spots.found[goal as usize]],
                        &pathfinder.planner.route,
                        &mut path.line,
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
    #[doc(alias("findPolysAroundCircle"))]
    pub fn polygons_in_range(
        &mut self,
        from: impl Into<Place>,
        range: f64,
        options: Options,
    ) -> Result<&[ReachedPolygon], QueryError> {
        self.survey_from(from.into(), range, &options)?;
        let (ground, _) = options.ground(&self.mesh)?;
        let entry = |views: &[View]| ReachedPolygon {
            polygon: PolygonId::new(ground, views[0].polygon),
            cost: views[0].least * ground.legend.unit,
        };
        self.spots.in_range.clear();
        self.spots.in_range.extend(self.survey.polygons().map(entry));
        Ok(&self.spots.in_range)
    }

    pub(crate) fn survey_from(&mut self, from: Place, range: f64, options: &Options) -> Result<Spot, QueryError> {
        let (ground, metric) = options.ground(&self.mesh)?;
        let limit = range_in_units(&ground.legend, range)?;
        let start = ground.locate(from, metric)?;
        self.survey.take(
            &mut self.pathfinder.planner.polyanya,
            ground,
            metric,
            Task { limit, ..Task::default() },
            &[start],
        );
        Ok(start)
    }
}

impl Spots {
    /// Keeps the goals that can be reached, since a search for any other would cover all the ground in vain.
    fn keep_reachable(
        &mut self,
        pathfinder: &mut Pathfinder,
        ground: Ground,
        metric: Metric,
        start: Spot,
        goals: impl Iterator<Item = Result<Option<Spot>, QueryError>>,
    ) -> Result<(), QueryError> {
        pathfinder.planner.reach.flood(&ground, metric, start.polygon);
        self.found.clear();
        self.places.clear();
        for (place, goal) in goals.enumerate() {
            if let Some(goal) = goal?.filter(|goal| pathfinder.planner.reach.has(&ground, goal.polygon)) {
                self.found.push(goal);
                self.places.push(place);
            }
        }
        Ok(())
    }
}
