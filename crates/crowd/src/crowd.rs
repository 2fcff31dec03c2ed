//! The crowd, and all that the game can tell it. Every id and number is checked here, so that no stage has to.

use std::fmt;

use navbake_runtime::{Filter, NavMesh, Options, Place, Position, QueryError};

use crate::error::{at_least, checked_position, checked_velocity};
use crate::ground::Ground;
use crate::population::Population;
use crate::simulation::Simulation;
use crate::slots::{Slots, put};
use crate::walker::Order;
use crate::{
    Agent, AgentId, AgentSettings, CrowdError, CrowdSettings, Event, FilterId, GroupOrder, MovingObstacle,
    MovingObstacleId,
};

/// Agents and moving obstacles on one mesh.
///
/// The crowd owns the agents' positions: the game gives orders, calls [`update`](Self::update) each frame, and reads
/// where they are. Once its memory has grown to fit, an update on one thread allocates nothing, unless a
/// group sets out in it.
#[doc(alias = "dtCrowd")]
pub struct Crowd {
    pub(crate) mesh: NavMesh,
    pub(crate) settings: CrowdSettings,
    pub(crate) filter_slots: Slots,
    pub(crate) filters: Vec<Filter>,
    pub(crate) simulation: Simulation,
}

impl Crowd {
    /// An empty crowd for `mesh`, which may be that of a [`World`](navbake_runtime::World).
    pub fn new(mesh: &NavMesh) -> Self {
        Self {
            mesh: mesh.clone(),
            settings: CrowdSettings::default(),
            filter_slots: Slots::new(),
            filters: Vec::new(),
            simulation: Simulation::new(mesh, Population::new()),
        }
    }

    /// The mesh that it walks on.
    pub fn mesh(&self) -> &NavMesh {
        &self.mesh
    }

    /// Plans within the budget, then moves everything on by `seconds`. A long frame is cut into ticks of at most a
    /// twentieth of a second, and one of over a second counts as a second. At 0 it only plans.
    ///
    /// The options give the doors and the world as they are now, how to search, and the size and filter of agents
    /// that have none.
    ///
    /// # Errors
    /// The time is negative or not finite, or the options are for another mesh.
    pub fn update(&mut self, seconds: f64, options: Options) -> Result<(), CrowdError> {
        at_least(0.0, seconds, "an update's time must be from 0 to 1e15 seconds")?;
        options.check(self.mesh())?;
        self.simulation.update(Ground::new(&self.mesh, options, &self.filters), &self.settings, seconds.min(1.0));
        Ok(())
    }

    /// What happened in the last update, in order. To give orders in answer, copy them first.
    pub fn events(&self) -> &[Event] {
        &self.simulation.events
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
    #[doc(alias = "addAgent")]
    pub fn add_agent(
        &mut self,
        position: impl Into<Place>,
        settings: AgentSettings,
        options: Options,
    ) -> Result<AgentId, CrowdError> {
        settings.check(&self.mesh, &self.filter_slots)?;
        let ground = Ground::new(&self.mesh, options, &self.filters);
        let location = self.simulation.query().locate(position, ground.options(&settings))?;
        let id = self.simulation.add_agent(location, settings, ground.options(&settings))?;
        self.simulation.board(id.index(), ground);
        Ok(id)
    }

    /// Takes an agent out of the crowd.
    ///
    /// # Errors
    /// The agent is unknown.
    #[doc(alias = "removeAgent")]
    pub fn remove_agent(&mut self, agent: AgentId) -> Result<(), CrowdError> {
        self.simulation.remove_agent(self.find(agent)?);
        Ok(())
    }

    /// One agent.
    ///
    /// # Errors
    /// The agent is unknown.
    #[doc(alias = "getAgent")]
    pub fn agent(&self, agent: AgentId) -> Result<Agent<'_>, CrowdError> {
        Ok(self.view(self.find(agent)?))
    }

    /// Every agent, in the order of [`AgentId::index`].
    #[doc(alias = "getActiveAgents")]
    pub fn agents(&self) -> impl Iterator<Item = Agent<'_>> {
        self.simulation.population.agents.indexes().map(|index| self.view(index))
    }

    /// How many agents there are.
    pub fn agent_count(&self) -> usize {
        self.simulation.population.agents.count()
    }

    /// Sends an agent to a position, or as near to it as it can get.
    ///
    /// Call this every frame to chase something: a goal that has moved a little takes no search, and one that has not
    /// moved changes nothing. An agent on a link finishes that first. One that has arrived, and is still at the new
    /// goal, gives no second event.
    ///
    /// # Errors
    /// The agent is unknown, or the position is not finite.
    #[doc(alias = "requestMoveTarget")]
    pub fn set_goal(&mut self, agent: AgentId, goal: impl Into<Position>) -> Result<(), CrowdError> {
        self.simulation.order(self.find(agent)?, Order::Reach(checked_position(goal.into())?));
        Ok(())
    }

    /// Sends agents somewhere as one group. They share one search, keep their formation at the pace of the slowest,
    /// squeeze through what is too narrow for it, and stop in it.
    ///
    /// Each one's [goal](Agent::goal) becomes its own place, which it may trade with another's on the way. It leaves
    /// the group when it is given another order, or is teleported.
    ///
    /// # Errors
    /// An agent is unknown, or a part of the order is out of its range.
    pub fn order_group(&mut self, agents: &[AgentId], order: GroupOrder) -> Result<(), CrowdError> {
        order.check()?;
        let mut slots = agents.iter().map(|&agent| self.find(agent)).collect::<Result<Vec<_>, _>>()?;
        slots.sort_unstable();
        slots.dedup();
        self.simulation.order_group(slots, order);
        Ok(())
    }

    /// Has an agent keep to a velocity on the ground plane, as nearly as walls, others and its own speed allow: for
    /// a player's stick, or a [`FlowField`](navbake_runtime::FlowField). It drops its goal, and takes no links.
    ///
    /// # Errors
    /// The agent is unknown, or the velocity is not finite.
    #[doc(alias = "requestMoveVelocity")]
    pub fn set_velocity(&mut self, agent: AgentId, velocity: [f64; 2]) -> Result<(), CrowdError> {
        self.simulation.order(self.find(agent)?, Order::Steer(checked_velocity(velocity)?));
        Ok(())
    }

    /// Has an agent drop its goal or velocity, and come to rest.
    ///
    /// # Errors
    /// The agent is unknown.
    #[doc(alias = "resetMoveTarget")]
    pub fn stop(&mut self, agent: AgentId) -> Result<(), CrowdError> {
        self.simulation.order(self.find(agent)?, Order::Stand);
        Ok(())
    }

    /// Puts an agent somewhere else, at rest and off any link. It keeps its goal.
    ///
    /// # Errors
    /// The agent is unknown, the position is off the mesh or not finite, or the options are for another mesh.
    pub fn teleport(&mut self, agent: AgentId, position: impl Into<Place>, options: Options) -> Result<(), CrowdError> {
        let index = self.find(agent)?;
        let ground = Ground::new(&self.mesh, options, &self.filters);
        let options = ground.options(&self.simulation.population.walkers[index].settings);
        let location = self.simulation.query().locate(position, options)?;
        self.simulation.teleport(index, location);
        self.simulation.board(index, ground);
        Ok(())
    }

    /// Changes an agent's settings. With another size or filter, it plans anew.
    ///
    /// # Errors
    /// The agent is unknown, or a setting is out of its range.
    #[doc(alias = "updateAgentParameters")]
    pub fn set_agent_settings(&mut self, agent: AgentId, settings: AgentSettings) -> Result<(), CrowdError> {
        let index = self.find(agent)?;
        settings.check(&self.mesh, &self.filter_slots)?;
        self.simulation.set_agent_settings(index, settings);
        Ok(())
    }

    /// Lands an agent at the far end of its link in the next update, once the game has played the jump or the climb.
    ///
    /// # Errors
    /// The agent is unknown, or is not on a link.
    pub fn finish_link(&mut self, agent: AgentId) -> Result<(), CrowdError> {
        let index = self.find(agent)?;
        self.simulation.population.walkers[index].traversal.as_mut().ok_or(CrowdError::NotOnLink)?.finish();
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
    #[doc(alias = "getEditableFilter")]
    pub fn set_filter(&mut self, id: FilterId, filter: Filter) -> Result<(), CrowdError> {
        self.check_filter(&filter)?;
        self.filters[self.filter_slots.find(id.0).ok_or(CrowdError::UnknownFilter)?] = filter;
        for index in 0..self.simulation.population.walkers.len() {
            if self.simulation.population.walkers[index].settings.filter == Some(id) {
                self.simulation.note_new_filter(index);
            }
        }
        Ok(())
    }

    /// Adds something for agents to avoid.
    ///
    /// # Errors
    /// One of its numbers is out of its range.
    pub fn add_moving_obstacle(&mut self, obstacle: MovingObstacle) -> Result<MovingObstacleId, CrowdError> {
        self.simulation.population.add_obstacle(obstacle.to_body()?)
    }

    /// A moving obstacle, where the last update left it.
    ///
    /// # Errors
    /// The obstacle is unknown.
    pub fn moving_obstacle(&self, id: MovingObstacleId) -> Result<MovingObstacle, CrowdError> {
        Ok(MovingObstacle::of(&self.simulation.population.obstacle_bodies[self.find_obstacle(id)?]))
    }

    /// Tells where a moving obstacle is now, and how it moves.
    ///
    /// # Errors
    /// The obstacle is unknown, or one of its numbers is out of its range.
    pub fn set_moving_obstacle(&mut self, id: MovingObstacleId, obstacle: MovingObstacle) -> Result<(), CrowdError> {
        let index = self.find_obstacle(id)?;
        self.simulation.population.obstacle_bodies[index] = obstacle.to_body()?;
        Ok(())
    }

    /// Takes a moving obstacle away.
    ///
    /// # Errors
    /// The obstacle is unknown.
    pub fn remove_moving_obstacle(&mut self, id: MovingObstacleId) -> Result<(), CrowdError> {
        self.simulation.population.remove_obstacle(self.find_obstacle(id)?);
        Ok(())
    }

    fn find(&self, agent: AgentId) -> Result<usize, CrowdError> {
        self.simulation.population.agents.find(agent.0).ok_or(CrowdError::UnknownAgent)
    }

    fn find_obstacle(&self, id: MovingObstacleId) -> Result<usize, CrowdError> {
        self.simulation.population.obstacles.find(id.0).ok_or(CrowdError::UnknownMovingObstacle)
    }

    fn view(&self, index: usize) -> Agent<'_> {
        let population = &self.simulation.population;
        Agent { walker: &population.walkers[index], body: &population.bodies[index], mesh: self.mesh() }
    }

    fn check_filter(&self, filter: &Filter) -> Result<(), CrowdError> {
        match Options::new().filter(filter).check(self.mesh()) {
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
