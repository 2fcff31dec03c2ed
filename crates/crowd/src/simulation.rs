//! Runs the stages of an update in order, and keeps their caches true when the game changes an agent.
//!
//! An update plans once, and then moves the crowd on in *ticks*. In a tick every agent chooses its move from where the
//! others were at its start, and only then does anyone move.

use navbake_runtime::{Corridor, Location, NavMesh, Options, Query};

use crate::body::Body;
use crate::contacts::{self, Move};
use crate::grid::ProximityGrid;
use crate::ground::{Access, Ground};
use crate::groups::Groups;
use crate::heaps::Heaps;
use crate::links::Links;
use crate::planning::Planner;
use crate::population::Population;
use crate::steering::CrowdView;
use crate::threads::{BATCH, share_out};
use crate::tick::{Batch, Changes, Scratch};
use crate::walker::Order;
use crate::{AgentId, AgentSettings, CrowdError, CrowdSettings, Event, EventKind, GroupOrder, footing, riding};

/// In seconds. Longer ticks let agents overlap.
const LONGEST_TICK: f64 = 0.05;

/// Ticks are shortened until nobody moves more than this many radii in one, but to no less than so many seconds.
const LONGEST_MOVE: f64 = 0.35;
const BRISKEST_TICK: f64 = 0.02;

/// In seconds. An update that is shorter only plans, since a move is divided by its time.
const SHORTEST_TICK: f64 = 1e-9;

/// It trusts its arguments: an `index` is an agent's slot, and every number is in its range.
pub(crate) struct Simulation {
    pub(crate) population: Population,
    /// Those of the last update.
    pub(crate) events: Vec<Event>,

    // Carried from one update to the next, so a run depends on them.
    /// The crowd's clock: the seconds simulated so far.
    pub(crate) time: f64,
    pub(crate) ticks: u64,
    /// The world in which corridors were last checked, if any.
    pub(crate) stamp: Option<[u64; 2]>,
    pub(crate) planner: Planner,
    pub(crate) groups: Groups,
    pub(crate) links: Links,
    pub(crate) grid: ProximityGrid,

    // Scratch memory.
    /// The doors and filter under which every agent was last found on open ground, unless one was placed since.
    rules: Option<u64>,
    /// One for each thread, so never none.
    scratches: Vec<Scratch>,
    batches: Vec<Batch>,
    /// One for each slot.
    moves: Vec<Move>,
    heaps: Heaps,
}

impl Simulation {
    pub(crate) fn new(mesh: &NavMesh, population: Population) -> Self {
        Self {
            population,
            events: Vec::new(),
            time: 0.0,
            ticks: 0,
            stamp: None,
            planner: Planner::new(mesh),
            groups: Groups::default(),
            links: Links::default(),
            grid: ProximityGrid::default(),
            rules: None,
            scratches: vec![Scratch::new(mesh)],
            batches: Vec::new(),
            moves: Vec::new(),
            heaps: Heaps::default(),
        }
    }

    pub(crate) fn query(&mut self) -> &mut Query {
        &mut self.scratches[0].query
    }

    pub(crate) fn add_agent(
        &mut self,
        at: Location,
        settings: AgentSettings,
        options: Options,
    ) -> Result<AgentId, CrowdError> {
        let corridor = Corridor::new(self.query(), at, at, options)?;
        let id = self.population.add_agent(settings, corridor)?;
        self.grid.forget();
        self.rules = None;
        Ok(id)
    }

    pub(crate) fn remove_agent(&mut self, index: usize) {
        self.order(index, Order::Stand);
        self.population.remove_agent(index);
    }

    pub(crate) fn order(&mut self, index: usize, order: Order) {
        let walker = &mut self.population.walkers[index];
        walker.march = None;
        match (std::mem::replace(&mut walker.order, order), order) {
            (Order::Reach(old), Order::Reach(new)) => walker.route.has_goal_moved |= old != new,
            _ => {
                walker.lose_route();
                self.planner.cancel(index);
            }
        }
    }

    /// No slot may be given twice.
    pub(crate) fn order_group(&mut self, mut slots: Vec<usize>, order: GroupOrder) {
        for &index in &slots {
            self.order(index, Order::Reach(order.goal));
            self.planner.cancel(index);
            self.population.walkers[index].route.needs_path = true;
        }
        slots.retain(|&index| self.population.walkers[index].settings.max_speed > 0.0);
        self.groups.add(&slots, order, &mut self.population.walkers);
    }

    pub(crate) fn teleport(&mut self, index: usize, to: Location) {
        let walker = &mut self.population.walkers[index];
        (walker.march, self.rules) = (None, None);
        walker.place(to);
        walker.lose_route();
        self.note_jump(index);
    }

    pub(crate) fn set_agent_settings(&mut self, index: usize, settings: AgentSettings) {
        let old = std::mem::replace(&mut self.population.walkers[index].settings, settings);
        if Access::of(&old) != Access::of(&settings) {
            self.note_new_filter(index);
        }
        // A group keeps the pace of its slowest.
        self.population.walkers[index].march.take_if(|_| settings.max_speed == 0.0);
        let body = &mut self.population.bodies[index];
        (body.radius, body.height) = (settings.radius, settings.height as f32);
    }

    /// Has an agent plan anew, and drop what it found with its old filter.
    pub(crate) fn note_new_filter(&mut self, index: usize) {
        let walker = &mut self.population.walkers[index];
        walker.route.needs_path |=
            walker.goal().is_some() && (walker.route.is_partial || !walker.route.has_reached_end);
        walker.route.forget_corner();
        walker.boundary.forget();
        self.rules = None;
        self.planner.cancel(index);
    }

    /// After an agent has moved other than by walking: its body, its search and the grid are out of date.
    fn note_jump(&mut self, index: usize) {
        self.population.bodies[index] = self.population.walkers[index].body();
        self.population.stances[index] = self.population.walkers[index].stance();
        self.planner.cancel(index);
        self.grid.forget();
    }

    pub(crate) fn update(&mut self, ground: Ground, settings: &CrowdSettings, seconds: f64) {
        self.events.clear();
        self.events.reserve(2 * self.population.walkers.len());
        self.make_room(settings.threads);
        if self.stamp != Some(ground.stamp()) {
            self.carry_riders(ground);
        }
        self.plan(ground, settings, seconds);
        if seconds >= SHORTEST_TICK && self.population.agents.count() + self.population.obstacles.count() > 0 {
            let fastest = self.batches.iter().map(|batch| batch.fastest).fold(0.0, f64::max);
            let ticks = (seconds / (LONGEST_MOVE / fastest).clamp(BRISKEST_TICK, LONGEST_TICK)).ceil();
            for tick in 0..ticks as u32 {
                if tick > 0 {
                    let Population { walkers, stances, .. } = &mut self.population;
                    stances.iter_mut().zip(walkers).for_each(|(stance, walker)| *stance = walker.stance());
                }
                self.groups.direct(&mut self.population.walkers, ground, &mut self.scratches[0].query, self.time);
                self.tick(ground, seconds / ticks);
            }
        }
        if ground.has_platforms() {
            (0..self.population.walkers.len()).for_each(|index| self.board(index, ground));
        }
    }

    /// Notes which platform an agent stands on, if any.
    pub(crate) fn board(&mut self, index: usize, ground: Ground) {
        riding::board(&mut self.population.walkers[index], ground, &self.scratches[0].query);
    }

    fn carry_riders(&mut self, ground: Ground) {
        let Population { walkers, bodies, .. } = &mut self.population;
        for (index, (walker, body)) in walkers.iter_mut().zip(bodies).enumerate() {
            if riding::carry(walker, body, ground) {
                self.planner.cancel(index);
                self.grid.forget();
            }
        }
    }

    fn make_room(&mut self, threads: usize) {
        let slots = self.population.walkers.len();
        self.moves.resize(slots, Move::default());
        self.batches.extend((self.batches.len()..slots.div_ceil(BATCH)).map(|batch| Batch::new(batch * BATCH)));
        let mesh = self.query().mesh().clone();
        self.scratches.resize_with(threads.min(self.batches.len()).max(1), || Scratch::new(&mesh));
    }

    /// Catches up with the game's changes to the ground and to goals, and searches for paths.
    fn plan(&mut self, ground: Ground, settings: &CrowdSettings, seconds: f64) {
        let (now, stamp, rules) = (self.time, ground.stamp(), ground.rules());
        let changes = Changes {
            world: self.stamp.replace(stamp) != Some(stamp),
            rules: self.rules.replace(rules) != Some(rules),
        };
        let Population { walkers, stances, .. } = &mut self.population;
        let batches = self.batches.iter_mut().zip(walkers.chunks_mut(BATCH).zip(stances.chunks_mut(BATCH)));
        share_out(&mut self.scratches, batches, |scratch, (batch, agents)| {
            batch.catch_up(agents, (ground, changes), &scratch.query, now);
        });
        for batch in 0..self.batches.len() {
            self.events.append(&mut self.batches[batch].events);
            while let Some(index) = self.batches[batch].jumpers.pop() {
                self.note_jump(index);
            }
            for index in self.batches[batch].askers.drain(..) {
                self.planner.enqueue(index, &mut self.population.walkers[index], now);
            }
        }
        self.groups.choose_leaders(&mut self.population.walkers, |index, leader| {
            self.planner.cancel(index);
            self.planner.enqueue(index, leader, now);
        });
        let query = &mut self.scratches[0].query;
        self.planner.run((ground, query), settings, &mut self.population, [now, seconds], &mut self.events);
        self.groups.direct(&mut self.population.walkers, ground, query, now);
    }

    fn tick(&mut self, ground: Ground, seconds: f64) {
        self.choose_moves(ground, seconds);
        self.cross_links(ground, seconds);
        self.walk(ground, seconds);
        self.population.obstacle_bodies.iter_mut().for_each(|obstacle| obstacle.at += obstacle.velocity * seconds);
        (self.time, self.ticks) = (self.time + seconds, self.ticks.wrapping_add(1));
    }

    /// Has every agent on foot look round and steer, and then takes the overlaps out of their moves.
    fn choose_moves(&mut self, ground: Ground, seconds: f64) {
        let Self { population, grid, heaps, batches, moves, scratches, time, .. } = self;
        grid.refresh(&population.bodies, *time, || population.cell_size());
        population.announce_obstacles(grid);
        let Population { walkers, bodies, stances, obstacle_bodies, .. } = population;
        heaps.measure(stances, bodies);
        let view = CrowdView { bodies, stances, obstacles: obstacle_bodies, heaps, now: *time, seconds };
        let each = batches.iter_mut().zip(walkers.chunks_mut(BATCH).zip(moves.chunks_mut(BATCH)));
        share_out(scratches, each, |scratch, (batch, agents)| batch.steer(agents, (ground, grid, view), scratch));
        contacts::resolve(batches.iter().map(|batch| &batch.contacts), moves);
    }

    /// Moves on the agents that are on links, and lands those that are across.
    fn cross_links(&mut self, ground: Ground, seconds: f64) {
        let Population { walkers, bodies, .. } = &mut self.population;
        // An agent that was teleported off a link and has entered another is listed twice.
        self.links.crossers.sort_unstable();
        self.links.crossers.dedup();
        self.links.crossers.retain(|&index| {
            let walker = &mut walkers[index];
            let Some(traversal) = &mut walker.traversal else { return false };
            let is_clear = || {
                let (own, mut is_clear) = (&bodies[index], true);
                self.grid.near(own.at, 2.0 * (own.radius + self.grid.widest), |entries| {
                    is_clear &= !entries.iter().any(|entry| own.crushes(&bodies[entry.index as usize]));
                });
                is_clear
            };
            if !traversal.advance(seconds, is_clear) {
                return true;
            }
            let (landing, velocity) = (traversal.landing, traversal.velocity().at_most(walker.settings.max_speed));
            self.events.push(walker.event(EventKind::LeftLink));
            walker.place(landing);
            footing::relocate(walker, ground, &self.scratches[0].query, self.time, &mut self.events);
            bodies[index] = Body { velocity, ..walker.body() };
            false
        });
    }

    /// Makes the moves, and starts agents over the links that they have come to.
    fn walk(&mut self, ground: Ground, seconds: f64) {
        let (Population { walkers, bodies, .. }, moves) = (&mut self.population, &self.moves);
        let agents = walkers.chunks_mut(BATCH).zip(bodies.chunks_mut(BATCH));
        let (each, clock) = (self.batches.iter_mut().zip(agents), (self.ticks, self.time, seconds));
        share_out(&mut self.scratches, each, |scratch, (batch, agents)| {
            batch.walk(agents, (ground, moves, &scratch.query), clock);
        });
        for batch in 0..self.batches.len() {
            self.events.append(&mut self.batches[batch].events);
            for entrant in 0..self.batches[batch].entrants.len() {
                let index = self.batches[batch].entrants[entrant];
                if self.links.enter(ground, &mut self.scratches[0].query, &mut self.population.walkers, index) {
                    self.events.push(self.population.walkers[index].event(EventKind::EnteredLink));
                    self.note_jump(index);
                }
            }
            self.batches[batch].entrants.clear();
        }
    }
}
