//! One search that serves any number of agents.

use std::fmt;
use std::sync::Arc;

use navbake_mesh::{Ground, PlacedLink, ROUNDING, Spot};
use navbake_search::polyanya::{RootKind, Task};
use navbake_search::repair::LastingSurvey;

use crate::checked::{Locate, range_in_units};
use crate::options::KeptOptions;
use crate::{Link, NavMesh, Options, Place, Position, Query, QueryError};

/// The way to the nearest of some goals from everywhere.
///
/// Reading it takes no search: a point is compared with the few corners that lead out of its polygon, however large
/// the level is and however far the goal. On ground of one cost, directions and costs are exact; borders between
/// costs are crossed at sampled points, so there they are a little high. It may be read from many threads, and keeps
/// the doors and filter that it was built with. After a change of its [`World`](crate::World) it is stale until it is
/// [repaired](Self::repair); one that is built on a [`Snapshot`](crate::Snapshot) lasts.
///
/// ```
/// # use navbake_runtime::{FlowField, Options, Position, Query, QueryError};
/// # fn example(query: &mut Query, player: Position, zombies: &mut [Position]) -> Result<(), QueryError> {
/// let field = FlowField::new(query, [player], f64::INFINITY, Options::new())?;
/// for zombie in zombies {
///     let [x, y] = field.at(*zombie)?.direction;
///     (zombie.x, zombie.y) = (zombie.x + 0.1 * x, zombie.y + 0.1 * y);
/// }
/// # Ok(()) }
/// ```
pub struct FlowField {
    mesh: NavMesh,
    options: KeptOptions,
    /// As they were given, but at the height of the ground that was found for them.
    goals: Vec<Position>,
    lasting: LastingSurvey,
    /// Those of its world, which a flow lends out.
    placed_links: Vec<Option<Arc<PlacedLink>>>,
}

/// What a [`FlowField`] says at one point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Flow<'a> {
    /// Which way to go on the ground plane, of length 1. It is zero at a goal, and at the start of `link`.
    pub direction: [f64; 2],
    /// How far to go that way before the next bend, in the level's units.
    pub distance: f64,
    /// What the rest of the way costs, in the level's units.
    pub cost: f64,
    /// The link to take at that bend, from whichever of its ends is there.
    pub link: Option<Link<'a>>,
    /// Which goal the way leads to, counted from 0 in the order given.
    pub goal: usize,
}

impl FlowField {
    /// Searches outward from `goals`, as far as ways that cost `range`, which may be infinite.
    ///
    /// # Errors
    /// A goal is off the mesh or not finite, the range is negative, or the options are for another mesh.
    pub fn new(
        query: &mut Query,
        goals: impl IntoIterator<Item = impl Into<Place>>,
        range: f64,
        options: Options,
    ) -> Result<Self, QueryError> {
        let (kept, lasting, placed_links) = Default::default();
        let mut field = Self { mesh: query.mesh.clone(), options: kept, goals: Vec::new(), lasting, placed_links };
        field.rebuild(query, goals, range, options)?;
        Ok(field)
    }

    /// As [`new`](Self::new), in this field's memory. On an error the field stays as it was.
    ///
    /// # Errors
    /// As `new`.
    pub fn rebuild(
        &mut self,
        query: &mut Query,
        goals: impl IntoIterator<Item = impl Into<Place>>,
        range: f64,
        options: Options,
    ) -> Result<(), QueryError> {
        let (ground, metric) = options.ground(&query.mesh)?;
        let limit = range_in_units(&ground.legend, range)?;
        let (sources, kept) = (&mut query.spots.found, self.goals.len());
        sources.clear();
        let located = goals.into_iter().map(Into::into).try_for_each(|goal: Place| {
            let spot = ground.locate_goal(goal, metric)?;
            sources.push(spot);
            self.goals.push(Position { z: spot.position.z, ..goal.position });
            Ok(())
        });
        located.inspect_err(|_: &QueryError| self.goals.truncate(kept))?;
        self.goals.drain(..kept);
        let task = Task { limit, backward: true, ..Task::default() };
        self.lasting.take(&mut query.pathfinder.planner.polyanya, ground, metric, task, sources);
        self.mesh = query.mesh.of_size(ground.legend.size);
        self.placed_links.clone_from(&ground.placed_links);
        self.options.keep(options, &self.mesh);
        Ok(())
    }

    /// Brings the field up to date with the options' world, doors and filter. It keeps its goals, its range and its
    /// size of agent, and gives what a new field would: the same costs on ground of one cost, and as near ones across
    /// areas.
    ///
    /// Only the ground whose ways led over a changed polygon is searched again, and that to which a change brings a
    /// cheaper way. So a change near a goal costs as much as a new field, as does a move to another world.
    ///
    /// ```
    /// # use navbake_runtime::{FlowField, Obstacle, Options, Query, QueryError, World};
    /// # fn build_tower(world: &mut World, query: &mut Query, field: &mut FlowField) -> Result<(), QueryError> {
    /// world.add_obstacle(&Obstacle::circle([12.0, 7.0], 1.0))?;
    /// field.repair(query, Options::new().world(world))?;
    /// # Ok(()) }
    /// ```
    ///
    /// # Errors
    /// A goal is now off the mesh, or the query or the options are for another mesh or size. The field then stays as it
    /// was, and can be repaired later.
    pub fn repair(&mut self, query: &mut Query, options: Options) -> Result<(), QueryError> {
        let (ground, metric) = options.own_ground(&self.mesh)?;
        if !query.mesh.legend().is_of_file(self.mesh.legend()) {
            return Err(QueryError::OtherMesh);
        }
        let sources = &mut query.spots.found;
        sources.clear();
        for &goal in &self.goals {
            sources.push(ground.locate_goal(goal.into(), metric)?);
        }
        self.lasting.repair(&mut query.pathfinder.planner.polyanya, ground, metric, sources);
        self.placed_links.clone_from(&ground.placed_links);
        self.options.keep(options, &self.mesh);
        Ok(())
    }

    /// The flow at a position. Given an agent's [`Location`](crate::Location), this takes constant time.
    ///
    /// # Errors
    /// The position is off the mesh or not finite, no goal is within range of it, or the field was built in a
    /// [`World`](crate::World) that has changed since it was last repaired.
    pub fn at(&self, position: impl Into<Place>) -> Result<Flow<'_>, QueryError> {
        self.options.with(&self.mesh, |_, ground, metric| self.read(ground, ground.locate(position.into(), metric)?))
    }

    #[inline]
    fn read(&self, ground: Ground, spot: Spot) -> Result<Flow<'_>, QueryError> {
        let roots = &self.lasting.survey.roots;
        let reading = self.lasting.survey.read(&ground, spot.polygon, spot.at).ok_or(QueryError::Unreachable)?;
        let (mut root, mut ahead) = (&roots[reading.root as usize], reading.toward - spot.at);
        while ahead.length() <= ROUNDING && matches!(root.kind, RootKind::Vertex { .. } | RootKind::Border { .. }) {
            root = &roots[root.parent as usize];
            ahead = root.at - spot.at;
        }
        let link = match root.kind {
            RootKind::Link(end) => Some(Link::of(self.mesh.legend(), &self.placed_links, ground.link_end(end).link)),
            _ => None,
        };
        let ahead = ahead * f64::from(ahead.length() > ROUNDING);
        let (direction, unit) = (ahead.normalised(), ground.legend.unit);
        Ok(Flow {
            direction: [direction.x, direction.y],
            distance: ahead.length() * unit,
            cost: reading.cost * unit,
            link,
            goal: root.source as usize,
        })
    }
}

impl fmt::Debug for FlowField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FlowField").field("mesh", &self.mesh).finish_non_exhaustive()
    }
}
