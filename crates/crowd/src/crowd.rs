//! The crowd, and all that the game can tell it. Every number is checked here, so the steps need not.

use std::fmt;

use navbake_runtime::{Corridor, Filter, NavMesh, Options, Place, Position, Query, QueryError};

use crate::body::Body;
use crate::contacts::Contacts;
use crate::error::{at_least, checked_position, checked_velocity};
use crate::grid::Grid;
use crate::ground::Ground;
use crate::links::Links;
use crate::planning::Planner;
use crate::slots::{Slots, put};
use crate::steering::Steering;
use crate::walker::{Order, Walker};
use crate::{
    Agent, AgentId, AgentSettings, CrowdError, CrowdSettings, Event, FilterId, MovingObstacle, MovingObstacleId,
};

/// Agents and moving obstacles on one mesh.
///
/// The crowd owns the agents' positions: the game gives orders, calls [`update`](Self::update) each frame, and reads
/// where they are. Once its memory has grown to fit, an update allocates nothing.
pub struct Crowd {
    pub(crate) settings: CrowdSettings,
    filter_slots: Slots,
    pub(crate) filters: Vec<Filter>,
    pub(crate) agents: Slots,
    /// One of each for every slot of `agents`.
    pub(crate) walkers: Vec<Walker>,
    pub(crate) bodies: Vec<Body>,
    pub(crate) obstacles: Slots,
    pub(crate) obstacle_bodies: Vec<Body>,
    pub(crate) events: Vec<Event>,
    /// The seconds simulated so far.
    pub(crate) time: f64,
    /// How many times an agent has claimed the right of way.
    pub(crate) tickets: u64,
    pub(crate) query: Query,
    pub(crate) planner: Planner,
    pub(crate) links: Links,
    pub(crate) grid: Grid,
    pub(crate) contacts: Contacts,
    pub(crate) steering: Steering,
}

impl Crowd {
    /// An empty crowd for `mesh`, which may be that of a [`World`](navbake_runtime::World).
    pub fn new(mesh: &NavMesh) -> Self {
        Self {
            settings: CrowdSettings::default(),
            filter_slots: Slots::new(),
            filters: Vec::new(),
            agents: Slots::new(),
            walkers: Vec::new(),
            bodies: Vec::new(),
            obstacles: Slots::new(),
            obstacle_bodies: Vec::new(),
            events: Vec::new(),
            time: 0.0,
            tickets: 0,
            query: Query::new(mesh),
            planner: Planner::new(mesh),
            links: Links::default(),
            grid: Grid::default(),
            contacts: Contacts::default(),
            steering: Steering::default(),
        }
    }

    /// The mesh that it walks on.
    pub fn mesh(&self) -> &NavMesh {
        self.query.mesh()
    }

    /// Plans within the budget, then moves everything on by `seconds`. A long frame is cut into steps of at most a
    /// twentieth of a second, and one of over a second counts as a second. At 0 it only plans.
    ///
    /// The options give the doors and the world as they are now, how to search, and the filter of agents that
    /// have none.
    ///
    /// # Errors
    /// The time is negative or not finite, or the options are for another mesh.
    pub fn update(&mut self, seconds: f64, options: Options) -> Result<(), CrowdError> {
        at_least(0.0, seconds, "an update's time must be from 0 to 1e15 seconds")?;
        options.check(self.query.mesh())?;
        self.run(options, seconds.min(1.0));
        Ok(())
    }

    /// What happened in the last update, in order. To give orders in answer, copy them first.
    pub fn events(&self) -> &[Event] {
        &self.events
    }

    /// The crowd's settings.
    pub fn settings(&self) -> CrowdSettings {
        self.settings
    }

    /// Changes them.
    ///
    /// # Errors
    /// A setting is out of its range.
    pub fn set_settings(&mut self, settings: CrowdSettings) -> Result<(), CrowdError> {
        settings.check()?;
        self.settings = settings;
        Ok(())
    }

    /// Adds an idle agent. A position within the mesh's margin of the ground is moved onto it.
    ///
    /// # Errors
    /// The position is off the mesh or not finite, a setting is out of its range, or the options are for another mesh.
    pub fn add_agent(
        &mut self,
        position: impl Into<Place>,
        settings: AgentSettings,
        options: Options,
    ) -> Result<AgentId, CrowdError> {
        settings.check(&self.filter_slots)?;
        let options = Ground::new(options, &self.filters).options(&settings);
        let location = self.query.locate(position, options)?;
        let corridor = Corridor::new(&mut self.query, location, location, options)?;
        let key = self.agents.take()?;
        let mut walker = Walker::new(AgentId(key), settings, corridor);
        if let Some(earlier) = self.walkers.get_mut(key.index()) {
            walker.route.inherit(&mut earlier.route);
        }
        put(&mut self.bodies, key, walker.body());
        put(&mut self.walkers, key, walker);
        self.grid.forget();
        Ok(AgentId(key))
    }

    /// Takes an agent out of the crowd.
    ///
    /// # Errors
    /// The agent is unknown.
    pub fn remove_agent(&mut self, agent: AgentId) -> Result<(), CrowdError> {
        let index = self.find(agent)?;
        self.give(index, Order::Stand);
        (self.bodies[index], self.walkers[index].passage) = (Body::ABSENT, None);
        self.agents.release(index);
        Ok(())
    }

    /// One agent.
    ///
    /// # Errors
    /// The agent is unknown.
    pub fn agent(&self, agent: AgentId) -> Result<Agent<'_>, CrowdError> {
        Ok(Agent { crowd: self, index: self.find(agent)? })
    }

    /// Every agent, in the order of [`AgentId::index`].
    pub fn agents(&self) -> impl Iterator<Item = Agent<'_>> {
        self.agents.indexes().map(|index| Agent { crowd: self, index })
    }

    /// How many agents there are.
    pub fn agent_count(&self) -> usize {
        self.agents.count()
    }

    /// Sends an agent to a position, or as near to it as it can get.
    ///
    /// Call this every frame to chase something: a goal that has moved a little takes no search, and one that has not
    /// moved changes nothing. An agent on a link finishes that first. One that has arrived, and is still at the new
    /// goal, gives no second event.
    ///
    /// # Errors
    /// The agent is unknown, or the position is not finite.
    pub fn set_goal(&mut self, agent: AgentId, goal: impl Into<Position>) -> Result<(), CrowdError> {
        self.give(self.find(agent)?, Order::Reach(checked_position(goal.into())?));
        Ok(())
    }

    /// Has an agent keep to a velocity on the ground plane, as nearly as walls, others and its own speed allow: for
    /// a player's stick, or a [`FlowField`](navbake_runtime::FlowField). It drops its goal, and takes no links.
    ///
    /// # Errors
    /// The agent is unknown, or the velocity is not finite.
    pub fn set_velocity(&mut self, agent: AgentId, velocity: [f64; 2]) -> Result<(), CrowdError> {
        self.give(self.find(agent)?, Order::Steer(checked_velocity(velocity)?));
        Ok(())
    }

    /// Has an agent drop its goal or velocity, and come to rest.
    ///
    /// # Errors
    /// The agent is unknown.
    pub fn stop(&mut self, agent: AgentId) -> Result<(), CrowdError> {
        self.give(self.find(agent)?, Order::Stand);
        Ok(())
    }

    /// Puts an agent somewhere else, at rest and off any link. It keeps its goal.
    ///
    /// # Errors
    /// The agent is unknown, the position is off the mesh or not finite, or the options are for another mesh.
    pub fn teleport(&mut self, agent: AgentId, position: impl Into<Place>, options: Options) -> Result<(), CrowdError> {
        let index = self.find(agent)?;
        let walker = &mut self.walkers[index];
        let options = Ground::new(options, &self.filters).options(&walker.settings);
        walker.place(self.query.locate(position, options)?);
        walker.lose_route();
        self.bodies[index] = walker.body();
        self.planner.cancel(index);
        self.grid.forget();
        Ok(())
    }

    /// Changes an agent's settings. With another filter, it plans anew.
    ///
    /// # Errors
    /// The agent is unknown, or a setting is out of its range.
    pub fn set_agent_settings(&mut self, agent: AgentId, settings: AgentSettings) -> Result<(), CrowdError> {
        let index = self.find(agent)?;
        settings.check(&self.filter_slots)?;
        if std::mem::replace(&mut self.walkers[index].settings, settings).filter != settings.filter {
            self.reconsider(index);
        }
        (self.bodies[index].radius, self.bodies[index].height) = (settings.radius, settings.height as f32);
        Ok(())
    }

    /// Lands an agent at the far end of its link in the next update, once the game has played the jump or the climb.
    ///
    /// # Errors
    /// The agent is unknown, or is not on a link.
    pub fn finish_link(&mut self, agent: AgentId) -> Result<(), CrowdError> {
        let index = self.find(agent)?;
        self.walkers[index].passage.as_mut().ok_or(CrowdError::NotOnLink)?.finish();
        Ok(())
    }

    /// Keeps a filter, for any number of agents to name in their [settings](AgentSettings::filter).
    ///
    /// # Errors
    /// The filter was made for another mesh.
    pub fn add_filter(&mut self, filter: Filter) -> Result<FilterId, CrowdError> {
        self.check_filter(&filter)?;
        let key = self.filter_slots.take()?;
        put(&mut self.filters, key, filter);
        Ok(FilterId(key))
    }

    /// Replaces a filter. The agents that use it plan anew.
    ///
    /// # Errors
    /// The id is unknown, or the filter was made for another mesh.
    pub fn set_filter(&mut self, id: FilterId, filter: Filter) -> Result<(), CrowdError> {
        self.check_filter(&filter)?;
        self.filters[self.filter_slots.find(id.0).ok_or(CrowdError::UnknownFilter)?] = filter;
        for index in 0..self.walkers.len() {
            if self.walkers[index].settings.filter == Some(id) {
                self.reconsider(index);
            }
        }
        Ok(())
    }

    /// Adds something for agents to avoid.
    ///
    /// # Errors
    /// One of its numbers is out of its range.
    pub fn add_moving_obstacle(&mut self, obstacle: MovingObstacle) -> Result<MovingObstacleId, CrowdError> {
        let (body, key) = (obstacle.to_body()?, self.obstacles.take()?);
        put(&mut self.obstacle_bodies, key, body);
        Ok(MovingObstacleId(key))
    }

    /// A moving obstacle, where the last update left it.
    ///
    /// # Errors
    /// The obstacle is unknown.
    pub fn moving_obstacle(&self, id: MovingObstacleId) -> Result<MovingObstacle, CrowdError> {
        Ok(MovingObstacle::of(&self.obstacle_bodies[self.find_obstacle(id)?]))
    }

    /// Tells where a moving obstacle is now, and how it moves.
    ///
    /// # Errors
    /// The obstacle is unknown, or one of its numbers is out of its range.
    pub fn set_moving_obstacle(&mut self, id: MovingObstacleId, obstacle: MovingObstacle) -> Result<(), CrowdError> {
        let index = self.find_obstacle(id)?;
        self.obstacle_bodies[index] = obstacle.to_body()?;
        Ok(())
    }

    /// Takes a moving obstacle away.
    ///
    /// # Errors
    /// The obstacle is unknown.
    pub fn remove_moving_obstacle(&mut self, id: MovingObstacleId) -> Result<(), CrowdError> {
        let index = self.find_obstacle(id)?;
        self.obstacle_bodies[index] = Body::ABSENT;
        self.obstacles.release(index);
        Ok(())
    }

    fn find(&self, agent: AgentId) -> Result<usize, CrowdError> {
        self.agents.find(agent.0).ok_or(CrowdError::UnknownAgent)
    }

    fn find_obstacle(&self, id: MovingObstacleId) -> Result<usize, CrowdError> {
        self.obstacles.find(id.0).ok_or(CrowdError::UnknownMovingObstacle)
    }

    fn give(&mut self, index: usize, order: Order) {
        let walker = &mut self.walkers[index];
        match (std::mem::replace(&mut walker.order, order), order) {
            (Order::Reach(old), Order::Reach(new)) => walker.route.has_goal_moved |= old != new,
            _ => {
                walker.lose_route();
                self.planner.cancel(index);
            }
        }
    }

    /// Has an agent plan anew, since its filter has changed.
    fn reconsider(&mut self, index: usize) {
        let walker = &mut self.walkers[index];
        walker.route.is_wanted |= walker.goal().is_some() && (walker.route.is_partial || !walker.route.is_done);
        walker.route.forget_corner();
        walker.walls.forget();
        self.planner.cancel(index);
    }

    fn check_filter(&self, filter: &Filter) -> Result<(), CrowdError> {
        match Options::new().filter(filter).check(self.query.mesh()) {
            Ok(()) | Err(QueryError::NoWorld) => Ok(()),
            Err(error) => Err(error.into()),
        }
    }
}

impl fmt::Debug for Crowd {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Crowd").field("agents", &self.agent_count()).finish_non_exhaustive()
    }
}
