//! The constraint that each neighbour puts on an agent's velocity.
//!
//! A neighbour rules out a half-plane of velocities, as in van den Berg, Guy, Lin and Manocha's optimal reciprocal
//! collision avoidance (ORCA); Detour samples velocities instead. A neighbour also repels the agent if it is close by,
//! and urges it aside if it is in the way, since with half-planes alone two agents that meet head on slow to a stop.
//!
//! The relative velocities that lead to a collision within the horizon are the *velocity obstacle*, a cone with a round
//! tip. The half-plane is tangent to it at the point nearest to the present relative velocity:
//!
//! ```text
//!                          __--  side
//!                    __--''####
//!                 .-'##########
//!      o         (## + ########     o  zero relative velocity
//!             tip '-.##########     +  the centre of the tip: the neighbour's offset, divided by the horizon
//!                    ''--__####
//!                          ''--  side
//! ```
//!
//! This is most of a tick's arithmetic, so it is laid out for the compiler to do four neighbours at once: in `f32`,
//! with an array for each quantity and no branches. Lengths are in the agent's own radii, which suits any scale.

use navbake_kernel::Vec2;
use navbake_kernel::space::{greatest, least};

use crate::body::Body;
use crate::following::Desired;
use crate::right_of_way::Rank;

/// Agents aim to pass each other at this many times the sum of their radii.
const CLEARANCE: f32 = 1.1;

/// A neighbour is in the way within this many times that sum of the line that the agent wants to walk.
const IN_THE_WAY: f32 = 1.2;

/// Two agents that are inside their clearance part at this many times the shortfall a second.
const PARTING: f32 = 3.0;

/// Neighbours repel an agent within this many radii.
const PERSONAL_SPACE: f32 = 2.0;

/// A neighbour's half-plane has half its weight at a gap of this many radii.
const HALF_WEIGHT_GAP: f32 = 2.0;

/// More than an agent has neighbours and moving obstacles.
const CAPACITY: usize = 16;

/// One number for each neighbour.
type Lanes = [f32; CAPACITY];

/// One agent's neighbours in one tick.
#[derive(Default)]
pub(crate) struct Encounters {
    count: usize,
    per_radius: f64,
    /// Of each neighbour: where it is from the agent, its velocity and its heading.
    offset: [Lanes; 2],
    velocity: [Lanes; 2],
    heading: [Lanes; 2],
    /// The distance at which the two touch.
    contact: Lanes,
    /// 1 over the seconds for which they must not collide.
    per_horizon: Lanes,
    /// The fraction of the avoiding that falls to the agent.
    responsibility: Lanes,
    /// The weight of the half-plane when the two touch. `f32::MAX` keeps it at 1 at any distance.
    contact_weight: Lanes,
    pub(crate) constraints: Constraints,
}

/// What [`Encounters::weigh`] works out for each neighbour.
#[derive(Default)]
pub(crate) struct Constraints {
    /// The room between their bodies: negative if they overlap.
    pub(crate) gap: Lanes,
    /// The velocities `v` with `normal · v >= least`.
    pub(crate) normal: [Lanes; 2],
    pub(crate) least: Lanes,
    /// The weight of that half-plane, from 0 to 1. At 1 it is a hard constraint.
    pub(crate) weight: Lanes,
    /// Away from it, of length up to 1.
    pub(crate) repulsion: [Lanes; 2],
    /// How strongly the agent veers to pass it: from -1, to the right, to 1, to the left.
    pub(crate) veer: Lanes,
    /// 1 if it is close ahead and coming the other way, and otherwise 0.
    pub(crate) opposition: Lanes,
}

impl Encounters {
    pub(crate) fn begin(&mut self, own: &Body) {
        (self.count, self.per_radius) = (0, 1.0 / own.radius);
    }

    pub(crate) fn count(&self) -> usize {
        self.count.min(CAPACITY)
    }

    /// `offset` must not be zero.
    #[inline]
    pub(crate) fn add(&mut self, own: &Body, other: &Body, offset: Vec2, per_horizon: f64) {
        // The responsibility and the weight, for a neighbour that is immovable, goes first, is equal, or gives way.
        const TERMS: [[f32; 2]; 4] = [[1.0, f32::MAX], [1.0, 1.0], [0.5, 0.8], [0.5, 0.5]];
        let standing = [other.rank > Rank::IMMOVABLE, other.rank >= own.rank, other.rank > own.rank];
        let k = self.count % CAPACITY;
        self.count += 1;
        [self.responsibility[k], self.contact_weight[k]] = TERMS[standing.map(usize::from).iter().sum::<usize>()];
        [self.offset[0][k], self.offset[1][k]] = (offset * self.per_radius).narrow();
        [self.velocity[0][k], self.velocity[1][k]] = (other.velocity * self.per_radius).narrow();
        [self.heading[0][k], self.heading[1][k]] = other.heading.direction();
        self.contact[k] = (1.0 + other.radius * self.per_radius) as f32;
        self.per_horizon[k] = per_horizon as f32;
    }

    /// Fills `constraints`. `look_ahead` is in seconds.
    #[inline(never)]
    pub(crate) fn weigh(&mut self, own: &Body, desired: Desired, look_ahead: f64) {
        let ([own_x, own_y], [ahead_x, ahead_y]) =
            ((own.velocity * self.per_radius).narrow(), desired.heading.narrow());
        let per_speed = if desired.speed > 0.0 { (own.radius / desired.speed) as f32 } else { 0.0 };
        let (to_go, per_sight) = ((desired.distance * self.per_radius) as f32, per_speed / look_ahead as f32);
        let constraints = &mut self.constraints;
        // The lanes past the count hold leftovers, whose answers are not read.
        for k in 0..4 * self.count.div_ceil(4).min(CAPACITY / 4) {
            let (x, y, contact) = (self.offset[0][k], self.offset[1][k], self.contact[k]);
            let distance = (x * x + y * y).sqrt();
            let (per_distance, gap) = (1.0 / distance, distance - contact);
            let (toward_x, toward_y) = (x * per_distance, y * per_distance);
            let crowding = least(1.0, greatest(0.0, 1.0 - gap / PERSONAL_SPACE));
            constraints.gap[k] = gap;
            constraints.repulsion[0][k] = -toward_x * crowding * crowding;
            constraints.repulsion[1][k] = -toward_y * crowding * crowding;

            let (ahead, aside) = (ahead_x * x + ahead_y * y, ahead_x * y - ahead_y * x);
            let is_in_the_way = (ahead > 0.0) & (ahead <= to_go) & (aside.abs() < IN_THE_WAY * contact);
            let is_oncoming = self.heading[0][k] * ahead_x + self.heading[1][k] * ahead_y < -0.5;
            // All keep to the right of those who come at them, which sorts two streams into lanes.
            let side = pick(is_oncoming | (aside > -0.01 * contact), -1.0, 1.0);
            let closing = 1.0 - (self.velocity[0][k] * ahead_x + self.velocity[1][k] * ahead_y) * per_speed;
            let urgency = least(1.0, greatest(0.0, least(1.0, closing) - gap * per_sight));
            let to_clear = least(1.0, 1.0 + side * aside / (IN_THE_WAY * contact));
            constraints.veer[k] = pick(is_in_the_way, side * urgency * to_clear, 0.0);
            constraints.opposition[k] = pick(is_in_the_way & is_oncoming & (gap < contact), 1.0, 0.0);

            // The relative velocity is `depth` inside the velocity obstacle, measured from its tip or from a side. Two
            // agents inside their clearance have no cone, and must simply part.
            let (relative_x, relative_y) = (own_x - self.velocity[0][k], own_y - self.velocity[1][k]);
            let (clearance, per_horizon) = (CLEARANCE * contact, self.per_horizon[k]);
            let (from_tip_x, from_tip_y) = (relative_x - x * per_horizon, relative_y - y * per_horizon);
            let from_tip = (from_tip_x * from_tip_x + from_tip_y * from_tip_y).sqrt();
            let (per_from_tip, sine) = (1.0 / from_tip, least(1.0, clearance * per_distance));
            let cosine = (1.0 - sine * sine).sqrt().copysign(toward_x * from_tip_y - toward_y * from_tip_x);
            let is_clear = distance > clearance;
            let is_by_tip = is_clear & (from_tip_x * toward_x + from_tip_y * toward_y < -sine * from_tip);
            let normal_x = pick(is_by_tip, from_tip_x * per_from_tip, -toward_y * cosine - toward_x * sine);
            let normal_y = pick(is_by_tip, from_tip_y * per_from_tip, toward_x * cosine - toward_y * sine);
            let by_side =
                greatest(0.0, clearance - distance) * PARTING - (relative_x * normal_x + relative_y * normal_y);
            let depth = pick(is_by_tip, clearance * per_horizon - from_tip, by_side);
            (constraints.normal[0][k], constraints.normal[1][k]) = (normal_x, normal_y);
            constraints.least[k] = own_x * normal_x + own_y * normal_y + self.responsibility[k] * depth;
            constraints.weight[k] =
                least(1.0, self.contact_weight[k] * (HALF_WEIGHT_GAP / (HALF_WEIGHT_GAP + greatest(0.0, gap))));
        }
    }
}

/// Both values are worked out before the call, so this compiles to a select and not a branch.
fn pick(is_first: bool, first: f32, second: f32) -> f32 {
    if is_first { first } else { second }
}
