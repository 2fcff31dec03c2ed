//! One update, stage by stage. Every agent chooses from where the others were at the start of the step, so none has
//! the advantage of its place in the order.

use navbake_runtime::Options;

use crate::arrival::Joining;
use crate::body::{Bearing, Body};
use crate::contacts::Move;
use crate::ground::Ground;
use crate::neighbours::announce;
use crate::right_of_way::{Headway, Patience, Rank};
use crate::steering::{Intent, Scene};
use crate::vec2::{Vec2, flat};
use crate::walker::Walker;
use crate::{Crowd, EventKind};

/// In seconds. Longer steps let agents overlap, and shorter ones than the second are too short to divide by.
const LONGEST_STEP: f64 = 0.05;
const SHORTEST_STEP: f64 = 1e-9;

impl Crowd {
    pub(crate) fn run(&mut self, options: Options, seconds: f64) {
        // The stages borrow the crowd whole, and none of them changes the filters.
        let filters = std::mem::take(&mut self.filters);
        let ground = Ground::new(options, &filters);
        self.events.clear();
        self.events.reserve(2 * self.walkers.len());
        self.plan(ground);
        if seconds >= SHORTEST_STEP && self.agents.count() + self.obstacles.count() > 0 {
            let steps = (seconds / LONGEST_STEP).ceil();
            for _ in 0..steps as u32 {
                self.step(ground, seconds / steps);
            }
        }
        self.filters = filters;
    }

    /// Catches up with what the game has changed, and searches.
    fn plan(&mut self, ground: Ground) {
        for index in self.agents.indexes() {
            let walker = &mut self.walkers[index];
            if walker.passage.is_none() && ground.support(&self.query, walker, self.time, &mut self.events) {
                self.bodies[index] = walker.body();
                self.planner.cancel(index);
                self.grid.forget();
            }
            walker.track_goal(ground, &self.query, self.time);
            self.planner.enlist(index, walker, self.time);
        }
        self.planner.run(ground, &self.settings, &mut self.walkers, self.time, &mut self.events);
    }

    fn step(&mut self, ground: Ground, seconds: f64) {
        let Self { agents, walkers, bodies, obstacle_bodies, grid, contacts, steering, query, time, .. } = self;
        grid.refresh(bodies, *time, || {
            let reach = |walker: &Walker| walker.neighbours.range(&walker.settings) + 2.0 * walker.settings.radius;
            let sample = || walkers.iter().step_by(1 + walkers.len() / 64);
            sample().map(reach).sum::<f64>().max(1e-9) / sample().count().max(1) as f64
        });
        announce(obstacle_bodies, bodies, grid, walkers);
        contacts.reset(walkers.len());
        steering.reset(walkers.len());
        for index in agents.indexes() {
            let walker = &mut walkers[index];
            if walker.is_on_foot() {
                walker.look_ahead(ground, query, *time);
                walker.look_for_walls(ground, query, *time);
                walker.look_for_neighbours(index, bodies, grid, &mut steering.candidates, *time);
                steering.steer(index, Scene { walkers, bodies, obstacles: obstacle_bodies, seconds }, contacts);
            }
            walkers[index].neighbours.obstacles = Default::default();
        }
        contacts.resolve(&mut steering.moves);

        self.cross_links(ground, seconds);
        for index in 0..self.walkers.len() {
            if let Some(intent) = self.steering.intents[index] {
                self.walk(ground, index, intent, seconds);
            }
        }
        self.obstacle_bodies.iter_mut().for_each(|obstacle| obstacle.at += obstacle.velocity * seconds);
        self.time += seconds;
    }

    fn cross_links(&mut self, ground: Ground, seconds: f64) {
        // One that was teleported off a link and has entered another is listed twice.
        self.links.crossers.sort_unstable();
        self.links.crossers.dedup();
        self.links.crossers.retain(|&index| {
            let walker = &mut self.walkers[index];
            let Some(passage) = &mut walker.passage else { return false };
            let is_clear = || {
                let (own, mut is_clear) = (&self.bodies[index], true);
                self.grid.near(own.at, 2.0 * (own.radius + self.grid.widest), |run| {
                    is_clear &= !run.iter().any(|entry| own.crushes(&self.bodies[entry.index as usize]));
                });
                is_clear
            };
            if !passage.advance(seconds, is_clear) {
                return true;
            }
            let (landing, velocity) = (passage.landing, passage.velocity().at_most(walker.settings.max_speed));
            self.events.push(walker.event(EventKind::LeftLink));
            walker.place(landing);
            ground.support(&self.query, walker, self.time, &mut self.events);
            self.bodies[index] = Body { velocity, ..walker.body() };
            false
        });
    }

    /// Makes an agent's move, and notes where that has got it.
    fn walk(&mut self, ground: Ground, index: usize, intent: Intent, seconds: f64) {
        let (walker, body) = (&mut self.walkers[index], &mut self.bodies[index]);
        let Move { by, most } = self.steering.moves[index];
        body.velocity = walker.slide(ground, &self.query, by.at_most(most)) * (1.0 / seconds);
        (body.at, body.feet) = (flat(walker.location.position()), walker.location.position().z);

        if walker.is_at_end() {
            walker.arrive(&mut self.events);
        } else if let Some(joining) = intent.joining {
            walker.arrive(&mut self.events);
            walker.route.is_followed = joining == Joining::Wait;
        }
        let (rank, heading) = if walker.is_under_way() {
            let headway = Headway {
                at: body.at,
                heading: intent.wish.heading,
                is_held_up: intent.wish.is_held_up(body.velocity),
                is_opposed: intent.is_opposed,
                gave_way: body.push != body.heading,
            };
            (walker.patience.note(&walker.settings, headway, seconds, &mut self.tickets), intent.wish.heading)
        } else {
            walker.patience = Patience::default();
            (if walker.is_astray() { Rank::returning } else { Rank::at_rest }(&walker.settings), Vec2::ZERO)
        };
        let (rank, push) = intent.borrowed.filter(|borrowed| borrowed.0 < rank).unwrap_or((rank, heading));
        (body.rank, body.heading, body.push) = (rank, Bearing::new(heading), Bearing::new(push));

        if self.links.enter(ground, &mut self.query, &mut self.walkers, index) {
            self.bodies[index] = self.walkers[index].body();
            self.events.push(self.walkers[index].event(EventKind::EnteredLink));
            self.planner.cancel(index);
            self.grid.forget();
        }
    }
}
