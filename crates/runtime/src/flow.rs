//! One search that serves any number of agents.

use std::fmt;
use std::sync::Arc;

use navbake_mesh::{Ground, PlacedLink, ROUNDING, Spot};
use navbake_search::polyanya::{RootKind, Task};
use navbake_search::survey::Survey;

use crate::checked::{Locate, range_in_units};
use crate::options::KeptOptions;
use crate::{Link, NavMesh, Options, Place, Query, QueryError};

/// The way to the nearest of some goals from everywhere.
///
/// Reading it takes no search: a point is compared with the few corners that lead out of its polygon, however large
/// the level is and however far the goal. On ground of one cost, directions and costs are exact; borders between
/// costs are crossed at sampled points, so there they are a little high. It may be read from many threads, and keeps
/// the doors and filter that it was built with. Any change of its [`World`](crate::World) makes it stale; one that is
/// built on a [`Snapshot`](crate::Snapshot) lasts.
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
    survey: Survey,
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
        let (kept, survey, placed_links) = Default::default();
        let mut field = Self { mesh: query.mesh.clone(), options: kept, survey, placed_links };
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
        let sources = &mut query.spots.found;
        sources.clear();
        for goal in goals {
            sources.push(ground.locate_goal(goal.into(), metric)?);
        }
        self.survey.take(
            &mut query.pathfinder.planner.polyanya,
            ground,
            metric,
            Task { limit, backward: true, ..Task::default() },
            sources,
        );
        self.mesh = query.mesh.of_size(ground.legend.size);
        self.placed_links.clone_from(&ground.placed_links);
        self.options.keep(options, &self.mesh);
        Ok(())
    }

    /// The flow at a position. Given an agent's [`Location`](crate::Location), this takes constant time.
    ///
    /// # Errors
    /// The position is off the mesh or not finite, no goal is within range of it, or the field was built in a
    /// [`World`](crate::World) that has changed since.
    pub fn at(&self, position: impl Into<Place>) -> Result<Flow<'_>, QueryError> {
        self.options.with(&self.mesh, |_, ground, metric| self.read(ground, ground.locate(position.into(), metric)?))
    }

    #[inline]
    fn read(&self, ground: Ground, spot: Spot) -> Result<Flow<'_>, QueryError> {
        let roots = &self.survey.roots;
        let reading = self.survey.read(&ground, spot.polygon, spot.at).ok_or(QueryError::Unreachable)?;
        let (mut root, mut ahead) = (&roots[reading.root as usize], reading.toward - spot.at);
        while ahead.length() <= ROUNDING && matches!(root.kind, RootKind::Vertex | RootKind::Border { .. }) {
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
