//! Local avoidance: from an agent's surroundings in one tick to its move, what it may touch, and whom it gives way to.
//!
//! It changes no agent: what it decides is an [`Intent`], a [`Move`] and some [`Contacts`].

mod orca;
mod solver;

use navbake_kernel::Vec2;
use orca::Encounters;
use solver::{Solver, bend};

use crate::arrival::{self, Joining};
use crate::body::{Bearing, Body};
use crate::contacts::{Contacts, Move};
use crate::following::{Desired, desired_velocity};
use crate::ground::ROUNDING;
use crate::right_of_way::Rank;
use crate::walker::{WALL_HORIZON, Walker};

/// Two bodies count as touching at a gap of this many radii, for inheriting a rank or arriving behind another.
const TOUCHING: f64 = 0.4;

/// An agent pushes another if its push points at it within the angle that has this cosine.
const PUSH_COSINE: f64 = 0.3;

/// An agent that is stuck takes turns of this many seconds at veering aside and at pushing straight on.
const SHOVE: f64 = 2.0;

/// The time constant of a change of velocity, in seconds. Without it an agent would jitter in a dense crowd.
const RESPONSE: f64 = 0.08;

/// What an agent has decided in this tick.
#[derive(Clone, Copy)]
pub(crate) struct Intent {
    pub(crate) desired: Desired,
    /// The best rank of those that push it, and the direction in which they do.
    pub(crate) inherited: Option<(Rank, Vec2)>,
    pub(crate) joining: Option<Joining>,
    pub(crate) is_opposed: bool,
}

#[derive(Default)]
pub(crate) struct Steering {
    /// One of each for every slot. No intent for an agent that does not walk in this tick.
    pub(crate) intents: Vec<Option<Intent>>,
    pub(crate) moves: Vec<Move>,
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
    pub(crate) walkers: &'a [Walker],
    pub(crate) bodies: &'a [Body],
    pub(crate) obstacles: &'a [Body],
    /// The length of the tick.
    pub(crate) seconds: f64,
}

impl Steering {
    pub(crate) fn reset(&mut self, slots: usize) {
        self.others.reserve(16);
        self.intents.clear();
        self.intents.resize(slots, None);
        self.moves.clear();
        self.moves.resize(slots, Move::default());
    }

    /// Decides an agent's move, and lists what it may touch.
    pub(crate) fn steer(&mut self, index: usize, view: CrowdView, contacts: &mut Contacts) {
        let (walker, own, seconds) = (&view.walkers[index], &view.bodies[index], view.seconds);
        let (settings, desired) = (&walker.settings, desired_velocity(walker, seconds));
        let intent = self.intents[index].insert(Intent { desired, inherited: None, joining: None, is_opposed: false });
        let max_move = settings.max_speed * seconds;
        if max_move == 0.0 {
            return;
        }
        let (encounters, others) = (&mut self.encounters, &mut self.others);
        encounters.begin(own);
        others.clear();
        // An agent at rest has a quarter of the horizon, since one that comes toward it may well stop or turn.
        let per_look_ahead = 1.0 / settings.look_ahead;
        let per_horizon = if desired.speed > 0.0 { 1.0 } else { 4.0 } * per_look_ahead;
        // The solver favours the half-planes that come last, so those are the nearest agents and the obstacles.
        for agent in walker.neighbours.agents.indexes().rev() {
            view.meet(index, Other::Agent(agent), per_horizon, encounters, others);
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
                view.touch(index, other, intent, contacts);
            }
        }
        if walker.patience.stuck_for() > 0.0 {
            // Veering aside has not helped, so by turns it simply pushes.
            if (walker.patience.stuck_for() / SHOVE) as u64 % 2 == 1 {
                preferred = desired.heading * desired.speed;
            }
            preferred =
                others.iter().rev().find_map(|&other| view.way_round(index, other, desired)).unwrap_or(preferred);
        }

        self.solver.begin(preferred, settings, encounters);
        let wall_reach = settings.max_speed * WALL_HORIZON;
        for wall in walker.boundary.all() {
            let local = wall.local_point(own.at);
            if (local.y >= -ROUNDING * own.radius) & (wall.squared_distance(local) < wall_reach * wall_reach) {
                self.solver.require(wall.half_plane(local, own.velocity));
                if local.y < max_move && (0.0..wall.length).contains(&local.x) {
                    contacts.add_stop(index, -wall.along.perpendicular(), local.y.max(0.0));
                }
            }
        }
        let change = self.solver.solve().at_most(settings.max_speed) - own.velocity;
        // The last of a change is made at once, or an agent would never quite come to rest.
        let fraction = if change.is_within(0.02 * settings.max_speed) { 1.0 } else { (seconds / RESPONSE).min(1.0) };
        let velocity = own.velocity + (change * fraction).at_most(settings.max_acceleration * seconds);
        self.moves[index] = Move { by: velocity * seconds, most: max_move };
    }
}

impl<'a> CrowdView<'a> {
    fn body(self, other: Other) -> &'a Body {
        match other {
            Other::Agent(index) => &self.bodies[index as usize],
            Other::Obstacle(index) => &self.obstacles[index as usize],
        }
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
    /// rank or has arrived behind it.
    fn touch(self, index: usize, other: Other, intent: &mut Intent, contacts: &mut Contacts) {
        let (walker, body, (toward, mut gap)) =
            (&self.walkers[index], self.body(other), self.direction_and_gap(index, other));
        let (max_move, touching) = (walker.settings.max_speed * self.seconds, TOUCHING * walker.settings.radius);
        let is_pushed = match other {
            Other::Obstacle(_) => {
                gap += body.velocity.dot(toward) * self.seconds;
                if gap < max_move {
                    contacts.add_stop(index, toward, gap);
                }
                body.velocity.dot(toward) < 0.0
            }
            Other::Agent(_) if body.rank == Rank::IMMOVABLE => {
                // A link's landing may appear on top of the agent. Leaving it at full speed would crush its neighbours.
                contacts.add_stop(index, toward, gap.max(-0.25 * max_move));
                gap < 0.0
            }
            Other::Agent(other) => {
                contacts.add_pair([index, other as usize], toward, gap);
                Vec2::widen(body.push.direction()).dot(toward) < -PUSH_COSINE
            }
        };
        if let Some(rank) = body.rank.inherited()
            && is_pushed & (gap <= touching) & intent.inherited.is_none_or(|best| rank < best.0)
        {
            intent.inherited = Some((rank, -toward));
        }
        if let (Other::Agent(other), None) = (other, intent.joining)
            && arrival::may_join(walker)
            && gap <= touching
        {
            intent.joining = arrival::joining(walker, &self.walkers[other as usize]);
        }
    }

    /// For an agent that is stuck, a velocity at a tangent to a neighbour that blocks it and will not give way.
    fn way_round(self, index: usize, other: Other, desired: Desired) -> Option<Vec2> {
        let (own, body, (toward, gap)) = (&self.bodies[index], self.body(other), self.direction_and_gap(index, other));
        let blocks =
            gap < own.radius && toward.dot(desired.heading) > 0.0 && body.push == Bearing::NONE && body.rank < own.rank;
        // It tries each side in turn, and longer each time, so that one try is long enough for a thing of any size.
        let tries = self.walkers[index].patience.stuck_for().sqrt() as u64;
        blocks.then(|| toward.perpendicular() * if tries.is_multiple_of(2) { desired.speed } else { -desired.speed })
    }
}

/// The direction from one agent to another that stands at the very same point. Each pair has its own, so that agents
/// spawned on one point spread every way.
fn apart(own: usize, other: usize) -> Vec2 {
    let bits = (own.min(other) as u32).wrapping_mul(0x9e37_79b9) ^ (own.max(other) as u32).wrapping_mul(0x85eb_ca6b);
    let direction = Vec2 { x: f64::from((bits >> 16) as i16) + 0.5, y: f64::from((bits >> 4) as i16) + 0.5 }.split().0;
    if own < other { direction } else { -direction }
}
