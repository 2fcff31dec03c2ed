//! What the game chooses, for each agent and for the whole crowd.

use navbake_runtime::{NavMesh, QueryError, Size, SizeId};

use crate::codec::saved;
use crate::error::at_least;
use crate::slots::Slots;
use crate::{CrowdError, FilterId};

/// The height of an agent or obstacle that is given none, in radii: 1.8 for a radius of 0.4.
pub(crate) const DEFAULT_HEIGHT: f64 = 4.5;

/// The search budget is spent this many polygons at a time, so it can be no smaller. An answer from the mesh's index
/// takes about as long as one slice.
pub(crate) const SLICE: usize = 64;

/// An agent's size, speed and behaviour. Lengths are in the level's units, and no number may be above 1e15.
///
/// ```
/// # use navbake_crowd::AgentSettings;
/// let mut ogre = AgentSettings::new(0.8, 2.0);
/// ogre.priority = 1;
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias = "dtCrowdAgentParams")]
pub struct AgentSettings {
    /// How near others may come to its centre, from 1e-9. Its distance from walls is that of its `size`.
    pub radius: f64,
    /// The baked size whose ground it walks. By default that of the update's options.
    pub size: Option<SizeId>,
    /// Two agents ignore each other if one's feet are above the other's head. From 1e-9; by default 4.5 radii.
    pub height: f64,
    /// Units a second: 0, or from 1e-9. Nothing pushes it faster, so at 0 it stands fast and others go round.
    #[doc(alias = "maxSpeed")]
    pub max_speed: f64,
    /// Units a second squared, from 1e-9. A bump into a wall or a neighbour may change its velocity faster. By
    /// default it reaches full speed in a quarter of a second.
    #[doc(alias = "maxAcceleration")]
    pub max_acceleration: f64,
    /// How far short of its goal it stops, from 0, the default. A follower needs the two radii or more.
    pub stopping_distance: f64,
    /// How many seconds ahead it avoids collisions, from 0.1 to 10. By default 1.5.
    #[doc(alias = "horizTime", alias = "collisionQueryRange")]
    pub look_ahead: f64,
    /// How strongly it keeps room round itself as it walks, from 0 to 10. By default 1.
    #[doc(alias = "separationWeight")]
    pub separation: f64,
    /// Agents of a lower priority make way for it, even when it is at rest. By default 0.
    pub priority: u8,
    /// Its costs, and the areas and links that it may not use. By default those of the update's options.
    #[doc(alias = "queryFilterType")]
    pub filter: Option<FilterId>,
    /// Whether it waits on each link until the game calls [`Crowd::finish_link`](crate::Crowd::finish_link). By
    /// default it glides over, in the time that walking the link's cost would take.
    pub manual_links: bool,
    /// Whether areas slow it: its speed in one is `max_speed` divided by what that costs it. Its cheapest path is then
    /// its quickest. By default costs only steer its paths.
    pub slowed_by_cost: bool,
}

saved!(AgentSettings {
    radius,
    size,
    height,
    max_speed,
    max_acceleration,
    stopping_distance,
    look_ahead,
    separation,
    priority,
    filter,
    manual_links,
    slowed_by_cost
});

impl AgentSettings {
    /// The defaults for an agent of this size and speed. They suit any unit of length.
    pub fn new(radius: f64, max_speed: f64) -> Self {
        Self {
            radius,
            size: None,
            height: DEFAULT_HEIGHT * radius,
            max_speed,
            max_acceleration: 4.0 * max_speed.max(radius),
            stopping_distance: 0.0,
            look_ahead: 1.5,
            separation: 1.0,
            priority: 0,
            filter: None,
            manual_links: false,
            slowed_by_cost: false,
        }
    }

    /// The defaults for an agent that walks a baked size's ground, and has that size's radius.
    pub fn of_size(size: Size, max_speed: f64) -> Self {
        Self { size: Some(size.id()), ..Self::new(size.radius(), max_speed) }
    }

    pub(crate) fn check(&self, mesh: &NavMesh, filters: &Slots) -> Result<(), CrowdError> {
        if self.size.is_some_and(|size| mesh.sizes().all(|own| own.id() != size)) {
            return Err(QueryError::OtherMesh.into());
        }
        at_least(1e-9, self.radius, "an agent's radius must be from 1e-9 to 1e15")?;
        if self.max_speed != 0.0 {
            at_least(1e-9, self.max_speed, "an agent's max_speed must be 0, or from 1e-9 to 1e15")?;
        }
        at_least(0.0, self.stopping_distance, "an agent's stopping_distance must be from 0 to 1e15")?;
        at_least(1e-9, self.height, "an agent's height must be from 1e-9 to 1e15")?;
        at_least(1e-9, self.max_acceleration, "an agent's max_acceleration must be from 1e-9 to 1e15")?;
        if !(0.1..=10.0).contains(&self.look_ahead) {
            return Err(CrowdError::OutOfRange { rule: "an agent's look_ahead must be from 0.1 to 10 seconds" });
        }
        if !(0.0..=10.0).contains(&self.separation) {
            return Err(CrowdError::OutOfRange { rule: "an agent's separation must be from 0 to 10" });
        }
        self.filter.map_or(Ok(()), |filter| filters.find(filter.0).map(drop).ok_or(CrowdError::UnknownFilter))
    }
}

/// How much a crowd plans, and on how many threads it runs.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CrowdSettings {
    /// The most that one update spends on paths, in polygons searched, from 64. A longer search goes on in the next
    /// update, and other agents wait their turn. Every path costs at least 64, even one from the mesh's index. By
    /// default 4,096.
    #[doc(alias = "MAX_ITERS_PER_UPDATE")]
    pub search_budget: usize,
    /// The seconds after which a walking agent looks for a better way, such as through a door that has opened, if
    /// the budget has room. From 0.1, and may be infinite; by default 5.
    pub replan_interval: f64,
    /// The most threads that an update runs on, the caller's included, from 1, the default, to 256. Any number gives
    /// the same run, bit for bit.
    pub threads: usize,
}

saved!(CrowdSettings { search_budget, replan_interval; threads: 1 });

impl Default for CrowdSettings {
    fn default() -> Self {
        Self { search_budget: 4096, replan_interval: 5.0, threads: 1 }
    }
}

impl CrowdSettings {
    pub(crate) fn check(&self) -> Result<(), CrowdError> {
        if self.search_budget < SLICE {
            return Err(CrowdError::OutOfRange { rule: "a crowd's search_budget must be 64 or more" });
        }
        if !(1..=256).contains(&self.threads) {
            return Err(CrowdError::OutOfRange { rule: "a crowd's threads must be from 1 to 256" });
        }
        if self.replan_interval >= 0.1 {
            Ok(())
        } else {
            Err(CrowdError::OutOfRange { rule: "a crowd's replan_interval must be 0.1 seconds or more" })
        }
    }
}
