//! What one agent makes of its surroundings in one step: its move, what it may touch, and whom it gives way to.

use crate::arrival::Joining;
use crate::avoidance::{Choice, bend};
use crate::body::{Bearing, Body};
use crate::contacts::{Contacts, Move};
use crate::encounters::Encounters;
use crate::following::Wish;
use crate::ground::ROUNDING;
use crate::right_of_way::Rank;
use crate::vec2::Vec2;
use crate::walker::Walker;
use crate::walls::WALL_HORIZON;

/// Two bodies touch, for lending a rank or joining a gathering, at a gap of this many radii.
const TOUCHING: f64 = 0.4;

/// One presses on another if it pushes within the angle that has this cosine.
const PRESSING: f64 = 0.3;

/// The seconds for which an agent that is stuck pushes straight on, and then does not.
const SHOVE: f64 = 2.0;

/// The seconds in which an agent takes up a small change of velocity. With none, it would shiver in a throng.
const RESPONSE: f64 = 0.08;

/// What an agent has decided in this step.
#[derive(Clone, Copy)]
pub(crate) struct Intent {
    pub(crate) wish: Wish,
    /// The best rank of those that press on it, and the direction in which they do.
    pub(crate) borrowed: Option<(Rank, Vec2)>,
    pub(crate) joining: Option<Joining>,
    pub(crate) is_opposed: bool,
}

#[derive(Default)]
pub(crate) struct Steering {
    /// One of each for every slot. No intent for an agent that does not walk in this step.
    pub(crate) intents: Vec<Option<Intent>>,
    pub(crate) moves: Vec<Move>,
    /// Those near the agent in hand, among whom it picks its neighbours.
    pub(crate) candidates: Vec<u32>,
    /// Those whom the agent in hand meets, in the order of its encounters.
    others: Vec<Other>,
    encounters: Encounters,
    choice: Choice,
}

#[derive(Clone, Copy)]
enum Other {
    Agent(u32),
    Obstacle(u32),
}

/// The crowd at the start of a step.
#[derive(Clone, Copy)]
pub(crate) struct Scene<'a> {
    pub(crate) walkers: &'a [Walker],
    pub(crate) bodies: &'a [Body],
    pub(crate) obstacles: &'a [Body],
    /// The length of the step.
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
    pub(crate) fn steer(&mut self, index: usize, scene: Scene, contacts: &mut Contacts) {
        let (walker, own, seconds) = (&scene.walkers[index], &scene.bodies[index], scene.seconds);
        let (settings, wish) = (&walker.settings, walker.wish(seconds));
        let intent = self.intents[index].insert(Intent { wish, borrowed: None, joining: None, is_opposed: false });
        let stride = settings.max_speed * seconds;
        if stride == 0.0 {
            return;
        }
        let (encounters, others) = (&mut self.encounters, &mut self.others);
        encounters.begin(own);
        others.clear();
        let mut meet = |other: Other, per_horizon: f64| {
            let body = scene.body(other);
            if own.is_level_with(body) {
                encounters.add(own, body, scene.offset(index, other), per_horizon);
                others.push(other);
            }
        };
        // One at rest is slow to take fright, since an agent that comes toward it may well stop or turn.
        let per_look_ahead = 1.0 / settings.look_ahead;
        let per_horizon = if wish.speed > 0.0 { 1.0 } else { 4.0 } * per_look_ahead;
        // Those that come last have the last word: the nearest, and what will not yield.
        walker.neighbours.agents.indexes().rev().for_each(|agent| meet(Other::Agent(agent), per_horizon));
        walker.neighbours.obstacles.indexes().for_each(|thing| meet(Other::Obstacle(thing), per_look_ahead));
        encounters.weigh(own, wish, settings.look_ahead);

        let mut wished = bend(wish, settings, encounters);
        let close = (2.0 * stride / own.radius).max(TOUCHING) as f32;
        for (k, &other) in others.iter().enumerate() {
            intent.is_opposed |= encounters.asks.opposition[k] > 0.0;
            if encounters.asks.gap[k] <= close || matches!(other, Other::Obstacle(_)) {
                scene.touch(index, other, intent, contacts);
            }
        }
        if walker.patience.stuck_for() > 0.0 {
            // Stepping aside has not helped, so by turns it simply pushes.
            if (walker.patience.stuck_for() / SHOVE) as u64 % 2 == 1 {
                wished = wish.heading * wish.speed;
            }
            wished = others.iter().rev().find_map(|&other| scene.way_round(index, other, wish)).unwrap_or(wished);
        }

        self.choice.begin(wished, settings, encounters);
        let wall_reach = settings.max_speed * WALL_HORIZON;
        for wall in walker.walls.all() {
            let place = wall.place_of(own.at);
            if (place.y >= -ROUNDING * own.radius) & (wall.squared_distance(place) < wall_reach * wall_reach) {
                self.choice.require(wall.half_plane(place, own.velocity));
                if place.y < stride && (0.0..wall.length).contains(&place.x) {
                    contacts.add_stop(index, -wall.along.perpendicular(), place.y.max(0.0));
                }
            }
        }
        let change = self.choice.settle().at_most(settings.max_speed) - own.velocity;
        // The last of a change is made at once, or an agent would never quite come to rest.
        let share = if change.is_within(0.02 * settings.max_speed) { 1.0 } else { (seconds / RESPONSE).min(1.0) };
        let velocity = own.velocity + (change * share).at_most(settings.max_acceleration * seconds);
        self.moves[index] = Move { by: velocity * seconds, most: stride };
    }
}

impl<'a> Scene<'a> {
    fn body(self, other: Other) -> &'a Body {
        match other {
            Other::Agent(index) => &self.bodies[index as usize],
            Other::Obstacle(index) => &self.obstacles[index as usize],
        }
    }

    /// Where another is from an agent. It is never quite at the same point.
    #[inline]
    fn offset(self, index: usize, other: Other) -> Vec2 {
        let own = &self.bodies[index];
        let (offset, hair) = (self.body(other).at - own.at, 1e-6 * own.radius);
        match other {
            _ if !offset.is_within(hair) => offset,
            Other::Agent(other) => apart(index, other as usize) * hair,
            Other::Obstacle(_) => apart(index, usize::MAX) * hair,
        }
    }

    /// The direction to another from an agent, and the room between their bodies.
    fn whereabouts(self, index: usize, other: Other) -> (Vec2, f64) {
        let (toward, distance) = self.offset(index, other).split();
        (toward, distance - self.bodies[index].radius - self.body(other).radius)
    }

    /// Notes what follows from another being so close to an agent that they may touch.
    fn touch(self, index: usize, other: Other, intent: &mut Intent, contacts: &mut Contacts) {
        let (walker, body, (toward, mut gap)) =
            (&self.walkers[index], self.body(other), self.whereabouts(index, other));
        let (stride, touching) = (walker.settings.max_speed * self.seconds, TOUCHING * walker.settings.radius);
        let is_pressed = match other {
            Other::Obstacle(_) => {
                gap += body.velocity.dot(toward) * self.seconds;
                if gap < stride {
                    contacts.add_stop(index, toward, gap);
                }
                body.velocity.dot(toward) < 0.0
            }
            Other::Agent(_) if body.rank == Rank::IMMOVABLE => {
                // A landing may be claimed under its feet, and leaving that at full speed would crush those round it.
                contacts.add_stop(index, toward, gap.max(-0.25 * stride));
                gap < 0.0
            }
            Other::Agent(other) => {
                contacts.add_pair([index, other as usize], toward, gap);
                Vec2::widen(body.push.direction()).dot(toward) < -PRESSING
            }
        };
        if let Some(rank) = body.rank.lent()
            && is_pressed & (gap <= touching) & intent.borrowed.is_none_or(|best| rank < best.0)
        {
            intent.borrowed = Some((rank, -toward));
        }
        if let (Other::Agent(other), None) = (other, intent.joining)
            && walker.may_join()
            && gap <= touching
        {
            intent.joining = walker.joining(&self.walkers[other as usize]);
        }
    }

    /// For an agent that is stuck, a velocity along the rim of another, if that is in its way and will not give way.
    fn way_round(self, index: usize, other: Other, wish: Wish) -> Option<Vec2> {
        let (own, body, (toward, gap)) = (&self.bodies[index], self.body(other), self.whereabouts(index, other));
        let blocks =
            gap < own.radius && toward.dot(wish.heading) > 0.0 && body.push == Bearing::NONE && body.rank < own.rank;
        // It tries each side in turn, and longer each time, so that one try is long enough for a thing of any size.
        let tries = self.walkers[index].patience.stuck_for().sqrt() as u64;
        blocks.then(|| toward.perpendicular() * if tries.is_multiple_of(2) { wish.speed } else { -wish.speed })
    }
}

/// The direction from one agent to another that stands at the very same point. Each pair has its own, so that a heap
/// spreads every way.
fn apart(own: usize, other: usize) -> Vec2 {
    let bits = (own.min(other) as u32).wrapping_mul(0x9e37_79b9) ^ (own.max(other) as u32).wrapping_mul(0x85eb_ca6b);
    let direction = Vec2 { x: f64::from((bits >> 16) as i16) + 0.5, y: f64::from((bits >> 4) as i16) + 0.5 }.split().0;
    if own < other { direction } else { -direction }
}
