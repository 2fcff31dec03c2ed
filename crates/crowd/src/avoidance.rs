//! Picks an agent's velocity within the half-planes that its neighbours and walls leave it.
//!
//! Those of neighbours yield: the velocity is the one that best trades its distance from the wished one against how far
//! it breaks each. So a throng has an answer too, a collision a second away counts for less than one at hand, and
//! whoever has the right of way can lean on the others.

use crate::AgentSettings;
use crate::encounters::{Encounters, least, most};
use crate::following::Wish;
use crate::vec2::Vec2;

/// How far a neighbour that touches an agent bends its wish, as a share of that.
const REPULSION: f64 = 0.5;

/// Rounds over the limits. More move the velocity too little to matter, since the next step goes on from it.
const ROUNDS: usize = 2;

/// A limit that the wish keeps with this share of the agent's speed to spare is left out.
const AMPLE: f64 = 0.5;

/// More than an agent has neighbours, moving obstacles and walls.
const ROOM: usize = 32;

/// The velocities `v` with `normal · v >= least`, in the agent's radii a second.
#[derive(Clone, Copy, Debug, Default)]
struct Limit {
    normal: [f32; 2],
    least: f32,
    /// From 0 to 1: the share of a breach that is made good, if nothing else bears on the velocity.
    firmness: f32,
    /// How far it has moved the velocity so far.
    shift: f32,
}

impl Limit {
    fn breach(&self, [x, y]: [f32; 2]) -> f32 {
        self.least - self.normal[0] * x - self.normal[1] * y
    }
}

/// One agent's choice of a velocity, in the making.
#[derive(Default)]
pub(crate) struct Choice {
    radius: f64,
    wished: [f32; 2],
    ample: f32,
    count: usize,
    limits: [Limit; ROOM],
}

/// The velocity that an agent wishes, once bent away from those close by and round those in its way.
pub(crate) fn bend(wish: Wish, settings: &AgentSettings, encounters: &Encounters) -> Vec2 {
    let (asks, mut repulsion, mut left, mut right) = (&encounters.asks, [0.0; 2], 0.0, 0.0);
    for k in 0..encounters.count() {
        repulsion = [0, 1].map(|axis| repulsion[axis] + asks.repulsion[axis][k]);
        (left, right) = (most(asks.sidestep[k], left), least(asks.sidestep[k], right));
    }
    // Near its goal an agent puts up with company, or it would never get there.
    let strength = REPULSION * settings.separation * (wish.distance / (4.0 * settings.radius)).min(1.0);
    let repulsion = (Vec2::widen(repulsion) * strength).at_most(0.8);
    (wish.heading + wish.heading.perpendicular() * f64::from(left + right) + repulsion).at_most(1.0) * wish.speed
}

impl Choice {
    pub(crate) fn begin(&mut self, wished: Vec2, settings: &AgentSettings, encounters: &Encounters) {
        let (asks, per_radius) = (&encounters.asks, 1.0 / settings.radius);
        (self.radius, self.count) = (settings.radius, 0);
        (self.wished, self.ample) = ((wished * per_radius).narrow(), (AMPLE * settings.max_speed * per_radius) as f32);
        for k in 0..encounters.count() {
            self.heed([asks.normal[0][k], asks.normal[1][k]], asks.least[k], asks.firmness[k]);
        }
    }

    /// Adds a half-plane that does not yield, in the level's units.
    pub(crate) fn require(&mut self, (normal, least): (Vec2, f64)) {
        self.heed(normal.narrow(), (least / self.radius) as f32, 1.0);
    }

    fn heed(&mut self, normal: [f32; 2], least: f32, firmness: f32) {
        let limit = Limit { normal, least, firmness, shift: 0.0 };
        self.limits[self.count % ROOM] = limit;
        self.count += usize::from(limit.breach(self.wished) > -self.ample);
    }

    /// The best velocity, by Hildreth's method: each limit in turn moves it, or takes back what it no longer needs.
    pub(crate) fn settle(&mut self) -> Vec2 {
        let mut velocity = self.wished;
        for _ in 0..ROUNDS {
            for limit in &mut self.limits[..self.count.min(ROOM)] {
                let shift = limit.firmness * most(limit.breach(velocity) + limit.shift, 0.0);
                velocity = [0, 1].map(|axis| velocity[axis] + limit.normal[axis] * (shift - limit.shift));
                limit.shift = shift;
            }
        }
        // Only bodies of absurdly unlike sizes overflow.
        if (velocity[0] + velocity[1]).is_finite() { Vec2::widen(velocity) * self.radius } else { Vec2::ZERO }
    }
}
