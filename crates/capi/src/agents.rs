//! A crowd's agents: their settings, their orders and where they are.

use navbake_crowd::{Agent, AgentId, AgentSettings, FilterId, State};
use navbake_runtime::NavMesh;

use crate::boundary::call;
use crate::corridor::path_along;
use crate::crowd::{NavbakeAgentId, NavbakeCrowd, NavbakeFilterId};
use crate::handles::Handle;
use crate::memory::{Growing, List, Out, invalid, narrow, read_sized, unsupported};
use crate::names::{NavbakeName, name};
use crate::options::{NavbakeOptions, hold};
use crate::path::NavbakePath;
use crate::place::{NavbakeBool, NavbakePlace, NavbakePosition, NavbakeVector};
use crate::query::NavbakeQuery;
use crate::status::{Failure, NavbakeStatus, Outcome};

/// An agent's body and manners. Start from `navbake_agent_settings_init`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct NavbakeAgentSettings {
    /// The size of this struct, in bytes.
    pub size: u32,
    /// From 0 to 255. Agents of a lower one make way for it.
    pub priority: u32,
    /// Its size among other agents. Its distance from walls is that of `agent_size`.
    pub radius: f64,
    /// Two agents ignore each other if one's feet are above the other's head.
    pub height: f64,
    /// Units a second. At 0 it stands fast, and others go round.
    pub max_speed: f64,
    /// Units a second squared.
    pub max_acceleration: f64,
    /// How far short of its goal it stops.
    pub stopping_distance: f64,
    /// How many seconds ahead it avoids collisions, from 0.1 to 10.
    pub look_ahead: f64,
    /// How strongly it keeps room round itself as it walks, from 0 to 10.
    pub separation: f64,
    /// An id from `navbake_crowd_add_filter`, or 0 for the filter of the update's options.
    pub filter: NavbakeFilterId,
    /// Whether it waits on each link until `navbake_crowd_finish_link`.
    pub manual_links: NavbakeBool,
    /// Must be 0.
    pub reserved: u32,
    /// Whether its speed in an area is `max_speed` divided by what that costs it.
    pub slowed_by_cost: NavbakeBool,
    /// The name of the baked size whose ground it walks, from `navbake_mesh_sizes`, or 0 for that of the update's options.
    pub agent_size: NavbakeName,
}

impl Growing for NavbakeAgentSettings {
    const FIRST_SIZE: usize = 80;
}

impl NavbakeAgentSettings {
    fn new(own: AgentSettings, agent_size: NavbakeName, size: u32) -> Self {
        Self {
            size,
            priority: own.priority.into(),
            radius: own.radius,
            height: own.height,
            max_speed: own.max_speed,
            max_acceleration: own.max_acceleration,
            stopping_distance: own.stopping_distance,
            look_ahead: own.look_ahead,
            separation: own.separation,
            filter: own.filter.map_or(0, FilterId::to_bits),
            manual_links: own.manual_links.into(),
            reserved: 0,
            slowed_by_cost: own.slowed_by_cost.into(),
            agent_size,
        }
    }
}

unsafe fn read_settings(settings: *const NavbakeAgentSettings, mesh: &NavMesh) -> Outcome<AgentSettings> {
    let given = read_sized(settings, "settings")?;
    if given.reserved != 0 {
        return Err(unsupported("settings.reserved"));
    }
    let mut own = AgentSettings::new(given.radius, given.max_speed);
    own.priority = given.priority.try_into().map_err(|_| invalid("settings.priority", "must be from 0 to 255"))?;
    own.height = given.height;
    own.max_acceleration = given.max_acceleration;
    own.stopping_distance = given.stopping_distance;
    own.look_ahead = given.look_ahead;
    own.separation = given.separation;
    own.filter = (given.filter != 0).then(|| FilterId::from_bits(given.filter));
    own.manual_links = given.manual_links != 0;
    own.slowed_by_cost = given.slowed_by_cost != 0;
    if given.agent_size != 0 {
        let size = mesh.sizes().find(|size| name(size.name()) == given.agent_size);
        own.size = Some(
            size.ok_or_else(|| invalid("settings.agent_size", "must be 0 or the name of one of the mesh's sizes"))?
                .id(),
        );
    }
    Ok(own)
}

/// What an agent is doing, or why it is not moving. Later revisions may add states.
#[repr(u32)]
#[derive(Clone, Copy)]
pub enum NavbakeState {
    /// It has no goal.
    Idle = 0,
    /// It waits for its path, and meanwhile keeps to its old one.
    Planning = 1,
    /// It follows its path.
    Walking = 2,
    /// It is crossing a link.
    OnLink = 3,
    /// It has reached its goal, or those who already stand on it.
    Arrived = 4,
    /// It is as near as it can get to a goal that no way leads to.
    CutOff = 5,
    /// It keeps to the game's velocity.
    Steered = 6,
    /// It has no ground, as when its chunk is not loaded.
    Suspended = 7,
    /// A state with no code in this revision.
    Other = 255,
}

/// An agent, as the last update left it.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct NavbakeAgent {
    pub id: NavbakeAgentId,
    /// Where to draw it.
    pub position: NavbakePosition,
    /// Units a second.
    pub velocity: NavbakeVector,
    /// What to give to queries. On a link, that is where it left the ground.
    pub place: NavbakePlace,
    /// As it was given, if `has_goal`.
    pub goal: NavbakePosition,
    /// On a link, where it left the ground.
    pub link_from: NavbakePosition,
    /// On a link, where it will land.
    pub link_to: NavbakePosition,
    /// On a link, from 0 to 1. It stays 0 with `manual_links`.
    pub link_progress: f64,
    /// For how many seconds it has been walking without getting anywhere.
    pub stuck_for: f64,
    /// A small number for the game's own tables. After a removal it is given out again.
    pub index: u32,
    pub state: NavbakeState,
    /// The link that it is on, or 0.
    pub link: NavbakeName,
    pub has_goal: NavbakeBool,
    /// Whether its path stops short of its goal.
    pub is_partial: NavbakeBool,
    pub reserved: u32,
}

impl Growing for NavbakeAgent {
    const FIRST_SIZE: usize = 200;
}

impl From<Agent<'_>> for NavbakeAgent {
    fn from(agent: Agent) -> Self {
        let crossing = agent.crossing();
        Self {
            id: agent.id().to_bits(),
            position: agent.position().into(),
            velocity: agent.velocity().into(),
            place: agent.location().into(),
            goal: agent.goal().unwrap_or_default().into(),
            link_from: crossing.map(|crossing| crossing.from).unwrap_or_default().into(),
            link_to: crossing.map(|crossing| crossing.to).unwrap_or_default().into(),
            link_progress: crossing.map_or(0.0, |crossing| crossing.progress),
            stuck_for: agent.stuck_for(),
            index: narrow(agent.id().index()),
            state: match agent.state() {
                State::Idle => NavbakeState::Idle,
                State::Planning => NavbakeState::Planning,
                State::Walking => NavbakeState::Walking,
                State::OnLink => NavbakeState::OnLink,
                State::Arrived => NavbakeState::Arrived,
                State::CutOff => NavbakeState::CutOff,
                State::Steered => NavbakeState::Steered,
                State::Suspended => NavbakeState::Suspended,
                _ => NavbakeState::Other,
            },
            link: crossing.map_or(0, |crossing| name(crossing.link.name())),
            has_goal: agent.goal().is_some().into(),
            is_partial: agent.is_partial().into(),
            reserved: 0,
        }
    }
}

/// The defaults for an agent of this size and speed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_agent_settings_init(
    radius: f64,
    max_speed: f64,
    settings: *mut NavbakeAgentSettings,
    size: u32,
) -> NavbakeStatus {
    call(|| {
        Out::sized(settings, size, "settings")?.set(NavbakeAgentSettings::new(
            AgentSettings::new(radius, max_speed),
            0,
            size,
        ))
    })
}

/// Adds an idle agent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_crowd_add_agent(
    crowd: NavbakeCrowd,
    at: NavbakePlace,
    settings: *const NavbakeAgentSettings,
    options: *const NavbakeOptions,
    agent: *mut NavbakeAgentId,
) -> NavbakeStatus {
    call(|| {
        let (agent, mut crowd) = (Out::new(agent, "agent")?, crowd.write()?);
        let settings = read_settings(settings, crowd.mesh())?;
        agent.set(crowd.add_agent(at, settings, hold(options)?.get())?.to_bits())
    })
}

/// Takes an agent out of the crowd.
#[unsafe(no_mangle)]
pub extern "C" fn navbake_crowd_remove_agent(crowd: NavbakeCrowd, agent: NavbakeAgentId) -> NavbakeStatus {
    call(|| Ok(crowd.write()?.remove_agent(AgentId::from_bits(agent))?))
}

/// One agent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_crowd_agent(
    crowd: NavbakeCrowd,
    agent: NavbakeAgentId,
    found: *mut NavbakeAgent,
    size: u32,
) -> NavbakeStatus {
    call(|| Out::sized(found, size, "found")?.set(crowd.read()?.agent(AgentId::from_bits(agent))?))
}

/// Every agent, in the order of their indexes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_crowd_agents(
    crowd: NavbakeCrowd,
    agents: *mut NavbakeAgent,
    capacity: u32,
    item_size: u32,
    count: *mut u32,
) -> NavbakeStatus {
    call(|| List::sized(agents, capacity, item_size, count)?.fill(crowd.read()?.agents()))
}

/// As `navbake_corridor_path`, for the way that an agent follows. `NAVBAKE_STATUS_NOT_FOUND` if it has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_crowd_agent_path(
    crowd: NavbakeCrowd,
    agent: NavbakeAgentId,
    query: NavbakeQuery,
    corners: u32,
    options: *const NavbakeOptions,
    path: NavbakePath,
) -> NavbakeStatus {
    call(|| {
        let crowd = crowd.read()?;
        let none = Failure::Argument(NavbakeStatus::NotFound, "the agent", "has no path; give it a goal, and update");
        path_along(crowd.agent(AgentId::from_bits(agent))?.corridor().ok_or(none)?, query, corners, options, path)
    })
}

/// An agent's settings.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_crowd_agent_settings(
    crowd: NavbakeCrowd,
    agent: NavbakeAgentId,
    settings: *mut NavbakeAgentSettings,
    size: u32,
) -> NavbakeStatus {
    call(|| {
        let crowd = crowd.read()?;
        let own = crowd.agent(AgentId::from_bits(agent))?.settings();
        let agent_size =
            crowd.mesh().sizes().find(|size| Some(size.id()) == own.size).map_or(0, |size| name(size.name()));
        Out::sized(settings, size, "settings")?.set(NavbakeAgentSettings::new(own, agent_size, size))
    })
}

/// Changes them. With another filter, it plans anew.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_crowd_set_agent_settings(
    crowd: NavbakeCrowd,
    agent: NavbakeAgentId,
    settings: *const NavbakeAgentSettings,
) -> NavbakeStatus {
    call(|| {
        let mut crowd = crowd.write()?;
        let settings = read_settings(settings, crowd.mesh())?;
        Ok(crowd.set_agent_settings(AgentId::from_bits(agent), settings)?)
    })
}

/// Sends an agent to a position, or as near as it can get. Call this every frame to chase something.
#[unsafe(no_mangle)]
pub extern "C" fn navbake_crowd_set_goal(
    crowd: NavbakeCrowd,
    agent: NavbakeAgentId,
    goal: NavbakePosition,
) -> NavbakeStatus {
    call(|| Ok(crowd.write()?.set_goal(AgentId::from_bits(agent), goal)?))
}

/// Has an agent drop its goal and keep to a velocity, as walls and others allow.
#[unsafe(no_mangle)]
pub extern "C" fn navbake_crowd_set_velocity(
    crowd: NavbakeCrowd,
    agent: NavbakeAgentId,
    velocity: NavbakeVector,
) -> NavbakeStatus {
    call(|| Ok(crowd.write()?.set_velocity(AgentId::from_bits(agent), velocity.into())?))
}

/// Has an agent drop its goal or velocity, and come to rest.
#[unsafe(no_mangle)]
pub extern "C" fn navbake_crowd_stop(crowd: NavbakeCrowd, agent: NavbakeAgentId) -> NavbakeStatus {
    call(|| Ok(crowd.write()?.stop(AgentId::from_bits(agent))?))
}

/// Puts an agent somewhere else, at rest and off any link. It keeps its goal.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_crowd_teleport(
    crowd: NavbakeCrowd,
    agent: NavbakeAgentId,
    to: NavbakePlace,
    options: *const NavbakeOptions,
) -> NavbakeStatus {
    call(|| Ok(crowd.write()?.teleport(AgentId::from_bits(agent), to, hold(options)?.get())?))
}

/// Lands an agent at the far end of its link in the next update, once the game has played the jump or the climb.
#[unsafe(no_mangle)]
pub extern "C" fn navbake_crowd_finish_link(crowd: NavbakeCrowd, agent: NavbakeAgentId) -> NavbakeStatus {
    call(|| Ok(crowd.write()?.finish_link(AgentId::from_bits(agent))?))
}
