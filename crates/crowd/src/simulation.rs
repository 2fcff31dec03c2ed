//! Runs the stages of an update in order, and keeps their caches true when the game changes an agent.
//!
//! An update plans once, and then moves the crowd on in *ticks*. In a tick every agent chooses its move from where the
//! others were at its start, and only then does anyone move.

use navbake_kernel::Vec2;
use navbake_runtime::{Corridor, Location, NavMesh, Options, Query};

use crate::arrival::{self, Joining};
use crate::body::{Bearing, Body};
use crate::contacts::{Contacts, Move};
use crate::grid::ProximityGrid;
use crate::ground::Ground;
use crate::links::Links;
use crate::planning::Planner;
use crate::population::Population;
use crate::position::flat;
use crate::right_of_way::{Headway, Patience, Rank};
use crate::steering::{CrowdView, Intent, Steering};
use crate::walker::Order;
use crate::{AgentId, AgentSettings, CrowdError, CrowdSettings, Event, EventKind, following, footing, goal};

/// In seconds. Longer ticks let agents overlap.
const LONGEST_TICK: f64 = 0.05;

/// In seconds. An update that is shorter only plans, since a move is divided by its time.
const SHORTEST_TICK: f64 = 1e-9;

/// It trusts its arguments: an `index` is an agent's slot, and every number is in its range.
pub(crate) struct Simulation {
    pub(crate) population: Population,
    /// Those of the last update.
    pub(crate) events: Vec<Event>,

    // Carried from one update to the next, so a run depends on them.
    /// The crowd's clock: the seconds simulated so far.
    time: f64,
    /// How many times an agent has claimed the right of way.
    tickets: u64,
    planner: Planner,
    links: Links,
    grid: ProximityGrid,

    // Scratch memory.
    pub(crate) query: Query,
    /// The agents near one agent, among which it picks its neighbours.
    candidates: Vec<u32>,
    steering: Steering,
    contacts: Contacts,
}

impl Simulation {
    pub(crate) fn new(mesh: &NavMesh) -> Self {
        Self {
            population: Population::new(),
            events: Vec::new(),
            time: 0.0,
            tickets: 0,
            planner: Planner::new(mesh),
            links: Links::default(),
            grid: ProximityGrid::default(),
            query: Query::new(mesh),
            candidates: Vec::new(),
            steering: Steering::default(),
            contacts: Contacts::default(),
        }
    }

    pub(crate) fn add_agent(
        &mut self,
        at: Location,
        settings: AgentSettings,
        options: Options,
    ) -> Result<AgentId, CrowdError> {
        let corridor = Corridor::new(&mut self.query, at, at, options)?;
        let id = self.population.add_agent(settings, corridor)?;
        self.grid.forget();
        Ok(id)
    }

    pub(crate) fn remove_agent(&mut self, index: usize) {
        self.order(index, Order::Stand);
        self.population.remove_agent(index);
    }

    pub(crate) fn order(&mut self, index: usize, order: Order) {
        let walker = &mut self.population.walkers[index];
        match (std::mem::replace(&mut walker.order, order), order) {
            (Order::Reach(old), Order::Reach(new)) => walker.route.has_goal_moved |= old != new,
            _ => {
                walker.lose_route();
                self.planner.cancel(index);
            }
        }
    }

    pub(crate) fn teleport(&mut self, index: usize, to: Location) {
        let walker = &mut self.population.walkers[index];
        walker.place(to);
        walker.lose_route();
        self.note_jump(index);
    }

    pub(crate) fn set_agent_settings(&mut self, index: usize, settings: AgentSettings) {
        if std::mem::replace(&mut self.population.walkers[index].settings, settings).filter != settings.filter {
            self.note_new_filter(index);
        }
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
        self.planner.cancel(index);
    }

    /// After an agent has moved other than by walking: its body, its search and the grid are out of date.
    fn note_jump(&mut self, index: usize) {
        self.population.bodies[index] = self.population.walkers[index].body();
        self.planner.cancel(index);
        self.grid.forget();
    }

    pub(crate) fn update(&mut self, ground: Ground, settings: &CrowdSettings, seconds: f64) {
        self.events.clear();
        self.events.reserve(2 * self.population.walkers.len());
        self.plan(ground, settings);
        if seconds >= SHORTEST_TICK && self.population.agents.count() + self.population.obstacles.count() > 0 {
            let ticks = (seconds / LONGEST_TICK).ceil();
            for _ in 0..ticks as u32 {
                self.tick(ground, seconds / ticks);
            }
        }
    }

    /// Catches up with the game's changes to the ground and to goals, and searches for paths.
    fn plan(&mut self, ground: Ground, settings: &CrowdSettings) {
        for index in 0..self.population.walkers.len() {
            if !self.population.agents.is_taken(index) {
                continue;
            }
            let walker = &mut self.population.walkers[index];
            if walker.traversal.is_none() && footing::relocate(walker, ground, &self.query, self.time, &mut self.events)
            {
                self.note_jump(index);
            }
            let walker = &mut self.population.walkers[index];
            goal::track(walker, ground, &self.query, self.time);
            self.planner.enqueue(index, walker, self.time);
        }
        self.planner.run(ground, settings, &mut self.population.walkers, self.time, &mut self.events);
    }

    fn tick(&mut self, ground: Ground, seconds: f64) {
        self.choose_moves(ground, seconds);
        self.cross_links(ground, seconds);
        for index in 0..self.population.walkers.len() {
            if let Some(intent) = self.steering.intents[index] {
                self.walk(ground, index, intent, seconds);
            }
        }
        self.population.obstacle_bodies.iter_mut().for_each(|obstacle| obstacle.at += obstacle.velocity * seconds);
        self.time += seconds;
    }

    /// Has every agent on foot look round and steer, and then takes the overlaps out of their moves. No body changes.
    fn choose_moves(&mut self, ground: Ground, seconds: f64) {
        let Self { population, grid, candidates, contacts, steering, query, time, .. } = self;
        grid.refresh(&population.bodies, *time, || population.cell_size());
        population.announce_obstacles(grid);
        let Population { agents, walkers, bodies, obstacle_bodies, .. } = population;
        contacts.reset(walkers.len());
        steering.reset(walkers.len());
        for index in agents.indexes() {
            let walker = &mut walkers[index];
            if walker.is_on_foot() {
                following::update_corner(walker, ground, query, *time);
                walker.boundary.update(walker.location, &walker.settings, ground, query, *time);
                walker.neighbours.update((index, &walker.settings, &walker.boundary), bodies, grid, candidates, *time);
                steering.steer(index, CrowdView { walkers, bodies, obstacles: obstacle_bodies, seconds }, contacts);
            }
            walkers[index].neighbours.obstacles = Default::default();
        }
        contacts.resolve(&mut steering.moves);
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
            footing::relocate(walker, ground, &self.query, self.time, &mut self.events);
            bodies[index] = Body { velocity, ..walker.body() };
            false
        });
    }

    /// Makes an agent's move, and then settles its arrival, its rank and whether it enters a link.
    fn walk(&mut self, ground: Ground, index: usize, intent: Intent, seconds: f64) {
        let (walker, body) = (&mut self.population.walkers[index], &mut self.population.bodies[index]);
        let Move { by, most } = self.steering.moves[index];
        body.velocity = footing::slide(walker, ground, &self.query, by.at_most(most)) * (1.0 / seconds);
        (body.at, body.feet) = (flat(walker.location.position()), walker.location.position().z);

        if arrival::is_at_end(walker) {
            arrival::arrive(walker, &mut self.events);
        } else if let Some(joining) = intent.joining {
            arrival::arrive(walker, &mut self.events);
            walker.route.is_followed = joining == Joining::Wait;
        }
        let (rank, heading) = if walker.is_under_way() {
            let headway = Headway {
                at: body.at,
                heading: intent.desired.heading,
                is_held_up: intent.desired.is_held_up(body.velocity),
                is_opposed: intent.is_opposed,
                gave_way: body.push != body.heading,
            };
            (walker.patience.note(&walker.settings, headway, seconds, &mut self.tickets), intent.desired.heading)
        } else {
            walker.patience = Patience::default();
            (if arrival::is_pushed_off(walker) { Rank::returning } else { Rank::at_rest }(&walker.settings), Vec2::ZERO)
        };
        let (rank, push) = intent.inherited.filter(|inherited| inherited.0 < rank).unwrap_or((rank, heading));
        (body.rank, body.heading, body.push) = (rank, Bearing::new(heading), Bearing::new(push));

        if self.links.enter(ground, &mut self.query, &mut self.population.walkers, index) {
            self.events.push(self.population.walkers[index].event(EventKind::EnteredLink));
            self.note_jump(index);
        }
    }
}
