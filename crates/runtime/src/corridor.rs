//! The way ahead of an agent, kept up as the agent and its goal move.

mod steering;

use std::collections::VecDeque;

use navbake_mesh::{Ground, Mesh, Spot, Stamp};
use navbake_search::line::SAME;
use navbake_search::{Hop, Metric};

use crate::checked::{Locate, finite_units};
use crate::{Location, NavMesh, Options, Path, Place, PolygonId, Position, Query, QueryError};

/// How many polygons from its own end a moving end looks for the one that it has stepped into. This finds the way
/// back when it has gone round a small obstacle on the other side.
const LOOK_AHEAD: usize = 16;

/// The polygons and links between an agent and its goal.
///
/// Moving either end mends the corridor locally and needs no search, so an agent that is pushed about keeps a good
/// path. After large moves the path still arrives but may not be the best: [`replan`](Self::replan) now and then.
///
/// ```
/// # use navbake_runtime::{Corridor, Doors, Options, Position, Query, QueryError};
/// # fn frame(corridor: &mut Corridor, query: &mut Query, doors: &Doors, prey: Position) -> Result<(), QueryError> {
/// let options = Options::new().doors(doors);
/// corridor.move_goal(prey, options)?;
/// if corridor.is_blocked(options)? {
///     corridor.replan(query, options)?;
/// }
/// let next_corner = corridor.path(query, options)?.points()[1];
/// corridor.move_agent(next_corner, options)?;
/// # Ok(()) }
/// ```
#[derive(Clone, Debug)]
#[doc(alias("dtPathCorridor"))]
pub struct Corridor {
    mesh: NavMesh,
    agent: Spot,
    goal: Spot,
    /// The two ends as the game is told them.
    locations: [Location; 2],
    route: VecDeque<Hop>,
    /// The goal that was asked for, if the route stops short of it.
    short_of: Option<Position>,
    /// The world in which its polygons and portals were last known to be as it has them.
    seen: Stamp,
    /// Whether its ground has changed, and the route is lost.
    is_spoilt: bool,
}

impl Corridor {
    /// Plans the way between two positions.
    ///
    /// # Errors
    /// As [`Query::find_path`].
    pub fn new(
        query: &mut Query,
        from: impl Into<Place>,
        to: impl Into<Place>,
        options: Options,
    ) -> Result<Self, QueryError> {
        let mut corridor = Self::blank(&query.mesh);
        corridor.reset(query, from, to, options)?;
        Ok(corridor)
    }

    /// As [`new`](Self::new), in this corridor's memory. On an error it stays as it was.
    ///
    /// # Errors
    /// As [`Query::find_path`].
    pub fn reset(
        &mut self,
        query: &mut Query,
        from: impl Into<Place>,
        to: impl Into<Place>,
        options: Options,
    ) -> Result<(), QueryError> {
        let ((ground, metric), pathfinder) = (options.ground(&query.mesh)?, &mut query.pathfinder);
        pathfinder.begin(ground, metric, &options.polygons(true), [from.into(), to.into()])?;
        pathfinder.planner.finish(ground, metric).map_err(QueryError::unreachable)?;
        self.mesh = query.mesh.of_size(ground.legend.size);
        self.start_over(ground, pathfinder.planner.ends, pathfinder.short_of);
        self.route.extend(&pathfinder.planner.route);
        Ok(())
    }

    /// Plans anew from where the agent and the goal are now. A [partial](Self::is_partial) corridor tries again for
    /// the goal that was asked for, and stays partial if that is still out of reach. On an error it stays as it was.
    ///
    /// # Errors
    /// As [`Query::find_path`], or the query is for another mesh.
    pub fn replan(&mut self, query: &mut Query, options: Options) -> Result<(), QueryError> {
        self.check(query)?;
        let options = options.or_size_of(&self.mesh);
        match self.short_of {
            Some(aim) => self.reset(query, self.agent(), aim, options.partial(true)),
            None => self.reset(query, self.agent(), self.goal(), options),
        }
    }

    /// Where the agent is.
    pub fn agent(&self) -> Location {
        self.locations[0]
    }

    /// Where it ends: at the goal, unless it is partial.
    pub fn goal(&self) -> Location {
        self.locations[1]
    }

    /// Whether it stops short of the goal that was asked for.
    pub fn is_partial(&self) -> bool {
        self.short_of.is_some()
    }

    /// Moves the agent as [`Query::move_along_surface`] does, and returns where it got to. One that a door or an
    /// obstacle has shut in first steps out, and the corridor is then blocked.
    ///
    /// # Errors
    /// The position is not finite, or the options are for another mesh.
    #[doc(alias("movePosition"))]
    pub fn move_agent(&mut self, to: impl Into<Position>, options: Options) -> Result<Location, QueryError> {
        self.catch_up(options)?;
        let ((ground, metric), route) = (options.own_ground(&self.mesh)?, &mut self.route);
        let ahead = |route: &VecDeque<Hop>, portal: u32| {
            let mut on_foot = route.iter().take(LOOK_AHEAD).take_while(|hop| matches!(hop, Hop::Portal { .. }));
            on_foot.position(|hop| hop.destination(&ground) == ground.portal(portal).beyond)
        };
        self.agent = slide(ground, metric, self.agent, to.into(), |portal| match ahead(route, portal) {
            Some(index) => drop(route.drain(..=index)),
            None => route.push_front(Hop::through(ground.portal(portal).twin)),
        })?;
        // An agent that walks along a border may be on either side of it, and can step over wherever it is.
        let at = self.agent.at;
        for portal in ground.portals_of(self.agent.polygon) {
            let (right, left) = ground.portal(portal).segment();
            // The first test is rough, and spares nearly every portal the division and the root of the second.
            if (left - right).cross(at - right).abs() <= SAME * ((left.x - right.x).abs() + (left.y - right.y).abs())
                && at.nearest_on(right, left).distance(at) <= SAME
                && let Some(index) = ahead(route, portal)
            {
                route.drain(..=index);
                route.push_front(Hop::Portal { portal, fraction: at.fraction_along(right, left) as f32 });
            }
        }
        self.locations[0] = Location::new(ground, self.agent);
        Ok(self.agent())
    }

    /// Moves the goal likewise. For a goal that has jumped, use [`reset`](Self::reset).
    ///
    /// # Errors
    /// The position is not finite, or the options are for another mesh.
    #[doc(alias("moveTargetPosition"))]
    pub fn move_goal(&mut self, to: impl Into<Position>, options: Options) -> Result<Location, QueryError> {
        self.catch_up(options)?;
        let ((ground, metric), route) = (options.own_ground(&self.mesh)?, &mut self.route);
        let to = to.into();
        self.goal = slide(ground, metric, self.goal, to, |portal| {
            let mut origins = route.iter().rev().take(LOOK_AHEAD).map_while(|hop| match *hop {
                Hop::Portal { portal, .. } => Some(ground.edge(ground.portal(portal).edge).polygon),
                Hop::Link(_) => None,
            });
            match origins.position(|polygon| polygon == ground.portal(portal).beyond) {
                Some(index) => route.truncate(route.len() - 1 - index),
                None => route.push_back(Hop::through(portal)),
            }
        })?;
        (self.locations[1], self.short_of) = (Location::new(ground, self.goal), self.short_of.and(Some(to)));
        Ok(self.goal())
    }

    /// Puts the agent at the far end of the next link, however far off its start is: call this once the game has
    /// played it. `None` if no link lies ahead.
    ///
    /// # Errors
    /// The corridor's ground has changed, or the options are for another mesh.
    #[doc(alias("moveOverOffmeshConnection"))]
    pub fn take_link(&mut self, options: Options) -> Result<Option<Location>, QueryError> {
        let (ground, _) = options.own_ground(&self.mesh)?;
        if !self.is_intact(ground) {
            return Err(QueryError::Blocked);
        }
        let Some(index) = self.route.iter().position(|hop| matches!(hop, Hop::Link(_))) else { return Ok(None) };
        self.agent = self.route[index].landing(&ground);
        self.locations[0] = Location::new(ground, self.agent);
        self.route.drain(..=index);
        Ok(Some(self.agent()))
    }

    /// Whether a closed door, or a forbidden area or link, lies on the way, or a [`World`](crate::World) has changed
    /// any polygon of it.
    ///
    /// # Errors
    /// The options are for another mesh.
    #[doc(alias("isValid"))]
    pub fn is_blocked(&self, options: Options) -> Result<bool, QueryError> {
        let (ground, metric) = options.own_ground(&self.mesh)?;
        let is_open = |polygon: u32| metric.is_open(ground.polygon(polygon).zone);
        let is_clear = |hop: &Hop| match *hop {
            Hop::Portal { portal, .. } => metric.is_open(ground.portal(portal).zone_beyond),
            Hop::Link(end) => metric.may_take(ground.link_end(end)) && is_open(hop.destination(&ground)),
        };
        Ok(!(self.is_intact(ground) && is_open(self.agent.polygon) && self.route.iter().all(is_clear)))
    }

    /// The best path along the corridor, from where the agent is now. It takes no search.
    ///
    /// # Errors
    /// The corridor [is blocked](Self::is_blocked), or the query or the options are for another mesh.
    pub fn path<'q>(&self, query: &'q mut Query, options: Options) -> Result<&'q Path, QueryError> {
        self.check(query)?;
        if self.is_blocked(options)? {
            return Err(QueryError::Blocked);
        }
        let Query { pathfinder, path, .. } = query;
        pathfinder.follow([self.agent, self.goal], self.route.iter().copied(), self.short_of);
        let (ground, metric) = options.own_ground(&self.mesh)?;
        pathfinder.write(ground, metric, &options, path);
        Ok(path)
    }

    /// One that has yet to be given its ends.
    fn blank(mesh: &NavMesh) -> Self {
        let (end, nowhere) = (Spot::default(), Location::from_parts(Position::default(), PolygonId::from_bits(0)));
        Self {
            mesh: mesh.clone(),
            agent: end,
            goal: end,
            locations: [nowhere; 2],
            route: VecDeque::new(),
            short_of: None,
            seen: Stamp::default(),
            is_spoilt: true,
        }
    }

    /// Empties the route, for one between new ends.
    fn start_over(&mut self, ground: Ground, ends: [Spot; 2], short_of: Option<Position>) {
        ([self.agent, self.goal], self.locations) = (ends, ends.map(|end| Location::new(ground, end)));
        (self.short_of, self.seen, self.is_spoilt) = (short_of, ground.stamp(), false);
        self.route.clear();
    }

    /// Whether its polygons and portals are still as it has them.
    fn is_intact(&self, ground: Ground) -> bool {
        if self.is_spoilt || ground.stamp() == self.seen {
            return !self.is_spoilt;
        }
        let Some(edited) = ground.edited() else { return false };
        let stands = |polygon: &u32| {
            edited.lineages.get(*polygon as usize).is_some_and(|own| own.is_live && own.changed <= self.seen.version)
        };
        let cross = |from: u32, hop: &Hop| {
            let leaves = match *hop {
                Hop::Portal { portal, .. } => ground.portals_of(from).contains(&portal),
                Hop::Link(end) => ground.link_end(end).is_laid && ground.link_end(end).polygon == from,
            };
            leaves.then(|| hop.destination(&ground)).filter(stands)
        };
        // An earlier snapshot cannot tell what has changed since.
        ground.stamp().world == self.seen.world
            && ground.stamp().version >= self.seen.version
            && stands(&self.agent.polygon)
            && self.route.iter().try_fold(self.agent.polygon, cross) == Some(self.goal.polygon)
    }

    /// Readies the ends to be moved on ground that may have changed. One under an obstacle or a shut door steps out.
    #[inline]
    fn catch_up(&mut self, options: Options) -> Result<(), QueryError> {
        let (ground, metric) = options.own_ground(&self.mesh)?;
        let is_shut_in = || metric.blocks && !metric.is_open(ground.polygon(self.agent.polygon).zone);
        if (ground.stamp() != self.seen && !self.is_intact(ground)) || is_shut_in() {
            let find = |location: Location| {
                let is_open = |polygon: u32| metric.is_open(ground.polygon(polygon).zone);
                let found = ground.find_open(location.into(), metric)?;
                Ok(found.or_else(|| ground.nearest(location.position(), f64::INFINITY, is_open)))
            };
            let [Some(agent), Some(goal)] = [find(self.agent())?, find(self.goal())?] else {
                return Err(QueryError::StartOffMesh);
            };
            // The goal is still where the game put it, should the obstacle go again.
            (self.agent, self.goal, self.locations[0], self.is_spoilt) =
                (agent, goal, Location::new(ground, agent), true);
            self.route.clear();
        }
        self.seen = ground.stamp();
        Ok(())
    }

    fn check(&self, query: &Query) -> Result<(), QueryError> {
        if query.mesh.legend().is_of_file(self.mesh.legend()) { Ok(()) } else { Err(QueryError::OtherMesh) }
    }
}

fn slide(ground: Ground, metric: Metric, from: Spot, to: Position, cross: impl FnMut(u32)) -> Result<Spot, QueryError> {
    let to = Mesh::within_range(from.at, finite_units(&ground.legend, to)?);
    if ground.contains(from.polygon, to) {
        return Ok(ground.spot(from.polygon, to));
    }
    Ok(ground.slide(from, to, |zone| metric.is_open(zone), cross))
}
