//! What an obstacle would cut off, before it is placed.

use navbake_world::Trial;

use crate::checked::Locate;
use crate::{Options, Outline, Place, Query, QueryError};

impl Query {
    /// Whether an obstacle here would leave any of `starts` with no way to `goal`, or would stand on one of them or on
    /// the goal. A start that has no way even now does not count. This changes nothing, and searches no path.
    ///
    /// ```
    /// # use navbake_runtime::{Options, Outline, Position, Query, QueryError, World};
    /// # fn example(world: &mut World, query: &mut Query, spawns: &[Position], base: Position) -> Result<(), QueryError> {
    /// let tower = Outline::oriented_box([12.0, 7.0], [2.0, 2.0], 0.0);
    /// if !query.would_block(&tower, spawns, base, Options::new().world(world))? {
    ///     world.add_obstacle(&tower)?;
    /// }
    /// # Ok(()) }
    /// ```
    ///
    /// # Errors
    /// As [`World::add_obstacle`](crate::World::add_obstacle) and [`is_reachable`](Self::is_reachable).
    pub fn would_block(
        &mut self,
        obstacle: &Outline,
        starts: impl IntoIterator<Item = impl Into<Place>>,
        goal: impl Into<Place>,
        options: Options,
    ) -> Result<bool, QueryError> {
        let (ground, metric) = options.ground(&self.mesh)?;
        let goal = ground.locate_goal(goal.into(), metric)?;
        let (trial, mut blocks) = (Trial::new(ground, metric, &obstacle.0, goal).map_err(QueryError::refused)?, false);
        for start in starts {
            let start = ground.locate(start.into(), metric)?;
            blocks = blocks
                || (!trial.leads_from(start)
                    && self.pathfinder.planner.reach.connects(ground, metric, start.polygon, goal.polygon));
        }
        Ok(blocks)
    }
}
