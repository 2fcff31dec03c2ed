//! Everyone in a crowd: its agents and its moving obstacles, in arrays that their ids index.

use navbake_runtime::Corridor;

use crate::body::Body;
use crate::grid::ProximityGrid;
use crate::slots::{Slots, put};
use crate::stance::Stance;
use crate::walker::Walker;
use crate::{AgentId, AgentSettings, CrowdError, MovingObstacleId};

#[derive(Clone)]
pub(crate) struct Population {
    pub(crate) agents: Slots,
    /// One of each for every slot of `agents`.
    pub(crate) walkers: Vec<Walker>,
    pub(crate) bodies: Vec<Body>,
    pub(crate) stances: Vec<Stance>,
    pub(crate) obstacles: Slots,
    /// One for every slot of `obstacles`.
    pub(crate) obstacle_bodies: Vec<Body>,
}

impl Population {
    pub(crate) fn new() -> Self {
        let (walkers, bodies, stances, obstacle_bodies) = Default::default();
        Self { agents: Slots::new(), walkers, bodies, stances, obstacles: Slots::new(), obstacle_bodies }
    }

    /// Adds an idle agent at the start of `corridor`.
    pub(crate) fn add_agent(&mut self, settings: AgentSettings, corridor: Corridor) -> Result<AgentId, CrowdError> {
        let key = self.agents.take()?;
        let mut walker = Walker::new(AgentId(key), settings, corridor);
        if let Some(earlier) = self.walkers.get_mut(key.index()) {
            walker.route.inherit(&mut earlier.route);
        }
        put(&mut self.bodies, key, walker.body());
        put(&mut self.stances, key, walker.stance());
        put(&mut self.walkers, key, walker);
        Ok(AgentId(key))
    }

    pub(crate) fn remove_agent(&mut self, index: usize) {
        (self.bodies[index], self.stances[index]) = (Body::ABSENT, Stance::default());
        (self.walkers[index].traversal, self.walkers[index].is_present) = (None, false);
        self.agents.release(index);
    }

    pub(crate) fn add_obstacle(&mut self, body: Body) -> Result<MovingObstacleId, CrowdError> {
        let key = self.obstacles.take()?;
        put(&mut self.obstacle_bodies, key, body);
        Ok(MovingObstacleId(key))
    }

    pub(crate) fn remove_obstacle(&mut self, index: usize) {
        self.obstacle_bodies[index] = Body::ABSENT;
        self.obstacles.release(index);
    }

    /// The side of a cell of the proximity grid, in the level's units: how far a sample of agents look, on average.
    pub(crate) fn cell_size(&self) -> f64 {
        let reach = |walker: &Walker| walker.neighbours.range(&walker.settings) + 2.0 * walker.settings.radius;
        let sample = || self.walkers.iter().step_by(1 + self.walkers.len() / 64);
        sample().map(reach).sum::<f64>().max(1e-9) / sample().count().max(1) as f64
    }

    /// Adds each moving obstacle to the neighbours of the agents that it may soon meet. The obstacle looks for the
    /// agents, and not they for it, since it may be of any size and speed.
    pub(crate) fn announce_obstacles(&mut self, grid: &ProximityGrid) {
        let Self { walkers, bodies, obstacle_bodies: obstacles, .. } = self;
        // The greatest speed and horizon of any agent, worked out only if there is an obstacle.
        let mut greatest: Option<[f64; 2]> = None;
        for (index, obstacle) in obstacles.iter().enumerate().filter(|(_, obstacle)| obstacle.is_present()) {
            let [speed, look_ahead] = *greatest.get_or_insert_with(|| {
                let each = walkers.iter().map(|walker| &walker.settings);
                each.fold([0.0; 2], |most, own| [own.max_speed.max(most[0]), own.look_ahead.max(most[1])])
            });
            let own_speed = obstacle.velocity.length();
            let reach = obstacle.radius + 2.0 * grid.widest + (speed + own_speed) * look_ahead;
            grid.near(obstacle.at, reach, |run| {
                for entry in run.iter().filter(|entry| (entry.at - obstacle.at).is_within(reach)) {
                    let (body, walker) = (&bodies[entry.index as usize], &mut walkers[entry.index as usize]);
                    let gap = (body.at - obstacle.at).length() - body.radius - obstacle.radius;
                    let range = body.radius + (walker.settings.max_speed + own_speed) * walker.settings.look_ahead;
                    if gap < range && body.is_level_with(obstacle) {
                        walker.neighbours.obstacles.offer(index as u32, gap);
                    }
                }
            });
        }
    }
}
