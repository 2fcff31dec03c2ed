//! Local avoidance: from an agent's surroundings in one tick to its move, what it may touch, and whom it gives way to.
//!
//! It changes no body: what it decides is an [`Intent`], a [`Move`] and some [`Contacts`].

mod orca;
mod solver;

use navbake_kernel::Vec2;
use orca::Encounters;
use solver::{Solver, bend};

use crate::arrival::{self, Approach, Bystander};
use crate::body::{Bearing, Body};
use crate::contacts::{Contacts, Move};
use crate::following::{Desired, desired_velocity};
use crate::ground::ROUNDING;
use crate::heaps::Heaps;
use crate::position::flat;
use crate::right_of_way::Rank;
use crate::stance::Stance;
use crate::walker::{WALL_HORIZON, Walker};

/// Two bodies count as touching at a gap of this many radii, for inheriting a rank.
const TOUCHING: f64 = 0.4;

/// An agent pushes another if its push points at it within the angle that has this cosine.
const PUSH_COSINE: f64 = 0.3;

/// An agent that is stuck takes turns of this many seconds at veering aside and at pushing straight on.
const SHOVE: f64 = 2.0;

/// The time constant of a change of velocity, in seconds. Without it an agent would jitter in a dense crowd.
const RESPONSE: f64 = 0.08;

/// An agent at rest takes no notice of speeds under this fraction of its own top speed,
const CRAWL: f64 = 0.04;

/// nor of an overlap under this fraction of the sum of two radii.
const SNUG: f64 = 0.01;

/// What an agent has decided in this tick.
#[derive(Clone, Copy)]
pub(crate) struct Intent {
    pub(crate) desired: Desired,
    /// The best rank of those that push it, and the direction in which they do.
    pub(crate) inherited: Option<(Rank, Vec2)>,
    pub(crate) approach: Approach,
    pub(crate) is_opposed: bool,
}

#[derive(Default)]
pub(crate) struct Steering {
    /// The neighbours of the agent that is being steered, in the order of `encounters`.
    others: Vec<Other>,
    encounters: Encounters,
    solver: Solver,
}

#[derive(Clone, Copy)]
enum Other {
    Agent(u32),
    Obstacle(u32),
}

/// The crowd at the start of a tick.
#[derive(Clone, Copy)]
pub(crate) struct CrowdView<'a> {
    pub(crate) bodies: &'a [Body],
    pub(crate) obstacles: &'a [Body],
    pub(crate) stances: &'a [Stance],
    pub(crate) heaps: &'a Heaps,
    /// The crowd's clock.
    pub(crate) now: f64,
    /// The length of the tick.
    pub(crate) seconds: f64,
}

impl Steering {
    /// Decides an agent's move, and lists what it may touch. `top_speed` is its own on the ground where it stands.
    pub(crate) fn steer(
        &mut self,
        (index, walker, top_speed): (usize, &mut Walker, f64),
        view: CrowdView,
        step: &mut Move,
        contacts: &mut Contacts,
    ) -> Intent {
        let (own, seconds) = (&view.bodies[index], view.seconds);
        let approach = if arrival::is_approaching(walker) { view.approach(index, walker) } else { Approach::Straight };
        let mut desired = desired_velocity(walker, top_speed, seconds);
        match approach {
            Approach::Straight => {}
            Approach::Round(heading) => desired.heading = heading,
            Approach::Stop => desired = Desired::default(),
        }
        let mut intent = Intent { desired, inherited: None, approach, is_opposed: false };
        let (settings, max_move) = (&walker.settings, top_speed * seconds);
        *step = Move { by: Vec2::ZERO, most: max_move };
        if max_move == 0.0 || (desired.speed == 0.0 && view.is_undisturbed(index, walker)) {
            return intent;
        }
        let (encounters, others) = (&mut self.encounters, &mut self.others);
        encounters.begin(own);
        others.clear();
        // An agent at rest has a quarter of the horizon, since one that comes toward it may well stop or turn.
        let per_look_ahead = 1.0 / settings.look_ahead;
        let per_horizon = if desired.speed > 0.0 { 1.0 } else { 4.0 } * per_look_ahead;
        // The solver favours the half-planes that come last, so those are the nearest agents and the obstacles.
        let stance = &view.stances[index];
        for agent in walker.neighbours.agents.indexes().rev() {
            let (its_body, its_stance) = (&view.bodies[agent as usize], &view.stances[agent as usize]);
            if !(stance.is_at_rest() && its_stance.besieges(own, stance)) {
                // It means to stop short of its target, and need not creep up to that.
                let per_horizon = if stance.besieges(its_body, its_stance) { 1.0 / RESPONSE } else { per_horizon };
                view.meet(index, Other::Agent(agent), per_horizon, encounters, others);
            }
        }
        for obstacle in walker.neighbours.obstacles.indexes() {
            view.meet(index, Other::Obstacle(obstacle), per_look_ahead, encounters, others);
        }
        encounters.weigh(own, desired, settings.look_ahead);

        let mut preferred = bend(desired, settings, encounters);
        let close = (2.0 * max_move / own.radius).max(TOUCHING) as f32;
        for (k, &other) in others.iter().enumerate() {
            intent.is_opposed |= encounters.constraints.opposition[k] > 0.0;
            if encounters.constraints.gap[k] <= close || matches!(other, Other::Obstacle(_)) {
                view.touch(index, other, max_move, &mut intent, contacts);
            }
        }
        let stuck_for = walker.patience.stuck_for();
        if stuck_for > 0.0 {
            // Veering aside has not helped, so by turns it simply pushes.
            if (stuck_for / SHOVE) as u64 % 2 == 1 {
                preferred = desired.heading * desired.speed;
            }
            preferred = others
                .iter()
                .rev()
                .find_map(|&other| view.way_round(index, other, desired, stuck_for))
                .unwrap_or(preferred);
        }

        self.solver.begin(preferred, settings, encounters);
        let wall_reach = top_speed * WALL_HORIZON;
        for wall in walker.boundary.all() {
            let local = wall.local_point(own.at);
            if (local.y >= -ROUNDING * own.radius) & (wall.squared_distance(local) < wall_reach * wall_reach) {
                self.solver.require(wall.half_plane(local, own.velocity));
                if local.y < max_move && (0.0..wall.length).contains(&local.x) {
                    contacts.add_stop(index, -wall.along.perpendicular(), local.y.max(0.0));
                }
            }
        }
        let change = self.solver.solve().at_most(top_speed) - own.velocity;
        // The last of a change is made at once, or an agent would never quite come to rest.
        let fraction = if change.is_within(0.02 * top_speed) { 1.0 } else { (seconds / RESPONSE).min(1.0) };
        let velocity = own.velocity + (change * fraction).at_most(settings.max_acceleration * seconds);
        step.by = velocity * seconds;
        intent
    }
}

impl<'a> CrowdView<'a> {
    fn body(self, other: Other) -> &'a Body {
        match other {
            Other::Agent(index) => &self.bodies[index as usize],
            Other::Obstacle(index) => &self.obstacles[index as usize],
        }
    }

    fn approach(self, index: usize, walker: &mut Walker) -> Approach {
        let (own, neighbours) = (&self.bodies[index], walker.neighbours.agents);
        let others = neighbours.indexes().map(|other| other as usize);
        // The common case, told from bodies alone: it walks freely, far from its goal, among others who walk.
        let is_near = (flat(walker.route.end) - own.at).is_within(walker.settings.stopping_distance + 8.0 * own.radius);
        let is_any_at_rest = || neighbours.indexes().any(|other| self.bodies[other as usize].heading == Bearing::NONE);
        if !(is_near || walker.route.has_reached_end || walker.patience.stuck_for() > 0.0 || is_any_at_rest()) {
            return Approach::Straight;
        }
        let others = others.map(|other| Bystander { body: &self.bodies[other], stance: &self.stances[other] });
        let others = others.filter(|other| own.is_level_with(other.body));
        arrival::approach(walker, (own, &self.stances[index]), others, self.heaps, [self.now, self.seconds])
    }

    /// Whether an agent that wants to stand can: it is all but still, and nobody near walks or presses on it. Without
    /// this, the last small adjustments would ripple through a heap for ever.
    fn is_undisturbed(self, index: usize, walker: &Walker) -> bool {
        let (own, crawl) = (&self.bodies[index], CRAWL * walker.settings.max_speed);
        let is_calm = |other: &Body| {
            let is_apart = !(other.at - own.at).is_within((1.0 - SNUG) * (own.radius + other.radius));
            !own.is_level_with(other) || (is_apart && other.push == Bearing::NONE && other.velocity.is_within(crawl))
        };
        own.velocity.is_within(crawl.min(walker.settings.max_acceleration * self.seconds))
            && walker.neighbours.obstacles.indexes().next().is_none()
            && walker.neighbours.agents.indexes().all(|other| is_calm(&self.bodies[other as usize]))
    }

    /// Lists a neighbour, if it is on the agent's floor. As a call, this adds 8% to an update's instructions.
    #[inline(always)]
    fn meet(self, index: usize, other: Other, per_horizon: f64, encounters: &mut Encounters, others: &mut Vec<Other>) {
        let (own, body) = (&self.bodies[index], self.body(other));
        if own.is_level_with(body) {
            encounters.add(own, body, self.offset(index, other), per_horizon);
            others.push(other);
        }
    }

    /// From an agent to a neighbour. It is never zero, so it has a direction.
    #[inline(always)]
    fn offset(self, index: usize, other: Other) -> Vec2 {
        let own = &self.bodies[index];
        let (offset, tiny) = (self.body(other).at - own.at, 1e-6 * own.radius);
        match other {
            _ if !offset.is_within(tiny) => offset,
            Other::Agent(other) => apart(index, other as usize) * tiny,
            Other::Obstacle(_) => apart(index, usize::MAX) * tiny,
        }
    }

    /// The direction to another from an agent, and the room between their bodies.
    fn direction_and_gap(self, index: usize, other: Other) -> (Vec2, f64) {
        let (toward, distance) = self.offset(index, other).split();
        (toward, distance - self.bodies[index].radius - self.body(other).radius)
    }

    /// For a neighbour that an agent may touch in this tick: adds the contact, and notes whether the agent inherits its
    /// rank.
    fn touch(self, index: usize, other: Other, max_move: f64, intent: &mut Intent, contacts: &mut Contacts) {
        let (body, (toward, mut gap)) = (self.body(other), self.direction_and_gap(index, other));
        let touching = TOUCHING * self.bodies[index].radius;
        let is_pushed = match other {
            Other::Obstacle(_) => {
                gap += body.velocity.dot(toward) * self.seconds;
                if gap < max_move {
                    contacts.add_stop(index, toward, gap);
                }
                body.velocity.dot(toward) < 0.0
            }
            Other::Agent(other)
                if body.rank == Rank::IMMOVABLE
                    || self.stances[index].besieges(body, &self.stances[other as usize]) =>
            {
                // A link's landing may appear on top of the agent. Leaving it at full speed would crush its neighbours.
                contacts.add_stop(index, toward, gap.max(-0.25 * max_move));
                gap < 0.0
            }
            Other::Agent(other) => {
                contacts.add_pair([index, other as usize], toward, gap);
                Vec2::widen(body.push.direction()).dot(toward) < -PUSH_COSINE
            }
        };
        if is_pushed & (gap <= touching) {
            let leads = body.push == body.heading && leads(intent.desired.heading, toward, body);
            let (rank, push) =
                if leads { (body.rank.led(), intent.desired.heading) } else { (body.rank.inherited(), -toward) };
            if let Some(rank) = rank.filter(|&rank| intent.inherited.is_none_or(|best| rank < best.0)) {
                intent.inherited = Some((rank, push));
            }
        }
    }

    /// For an agent that is stuck, a velocity at a tangent to a neighbour that blocks it and will not give way.
    fn way_round(self, index: usize, other: Other, desired: Desired, stuck_for: f64) -> Option<Vec2> {
        let (own, body, (toward, gap)) = (&self.bodies[index], self.body(other), self.direction_and_gap(index, other));
        let is_on_goal = (flat(self.stances[index].end) - body.at).is_within(body.radius);
        let blocks = !is_on_goal
            && gap < own.radius
            && toward.dot(desired.heading) > 0.0
            && body.push == Bearing::NONE
            && body.rank < own.rank;
        // It tries each side in turn, and longer each time, so that one try is long enough for a thing of any size.
        let tries = stuck_for.sqrt() as u64;
        blocks.then(|| toward.perpendicular() * if tries.is_multiple_of(2) { desired.speed } else { -desired.speed })
    }
}

/// Whether an agent with this heading is ahead of a neighbour on a way that they share, though that may bend. The
/// neighbour lies in the direction `toward`. Of two agents, at most one leads the other.
fn leads(heading: Vec2, toward: Vec2, other: &Body) -> bool {
    let its_heading = Vec2::widen(other.heading.direction());
    heading != Vec2::ZERO
        && other.heading != Bearing::NONE
        && heading.dot(its_heading) > -0.5
        && -its_heading.dot(toward) > heading.dot(toward) + 0.1
}

/// The direction from one agent to another that stands at the very same point. Each pair has its own, so that agents
/// spawned on one point spread every way.
fn apart(own: usize, other: usize) -> Vec2 {
    let bits = (own.min(other) as u32).wrapping_mul(0x9e37_79b9) ^ (own.max(other) as u32).wrapping_mul(0x85eb_ca6b);
    let direction = Vec2 { x: f64::from((bits >> 16) as i16) + 0.5, y: f64::from((bits >> 4) as i16) + 0.5 }.split().0;
    if own < other { direction } else { -direction }
}
