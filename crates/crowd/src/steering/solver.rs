//! Picks an agent's velocity within the half-planes that its neighbours and walls leave it.
//!
//! A wall's half-plane is a hard constraint, and a neighbour's a soft one: the velocity is the best trade between its
//! distance from the preferred one and how far it violates each. So a dense crowd has an answer too, a collision a
//! second away counts for less than one at hand, and whoever has the right of way can push the others.

use navbake_kernel::Vec2;
use navbake_kernel::space::{greatest, least};

use super::orca::Encounters;
use crate::AgentSettings;
use crate::following::Desired;

/// How strongly a touching neighbour repels an agent, as a fraction of its desired speed.
const REPULSION: f64 = 0.5;

/// Passes over the half-planes. More would move the velocity too little to matter, since the next tick goes on from it.
const ROUNDS: usize = 2;

/// A half-plane is left out if the preferred velocity is inside it by this fraction of the agent's top speed.
const SLACK: f64 = 0.5;

/// More than an agent has neighbours, moving obstacles and walls.
const CAPACITY: usize = 32;

/// The velocities `v` with `normal · v >= least`, in the agent's radii a second.
#[derive(Clone, Copy, Debug, Default)]
struct HalfPlane {
    normal: [f32; 2],
    least: f32,
    /// From 0 to 1: the fraction of a violation that is undone, if no other half-plane acts.
    weight: f32,
    /// How far it has moved the velocity so far.
    shift: f32,
}

impl HalfPlane {
    fn violation(&self, [x, y]: [f32; 2]) -> f32 {
        self.least - self.normal[0] * x - self.normal[1] * y
    }
}

/// One agent's half-planes in one tick.
#[derive(Default)]
pub(crate) struct Solver {
    radius: f64,
    preferred: [f32; 2],
    slack: f32,
    count: usize,
    /// Whether the preferred velocity is outside any of them.
    is_violated: bool,
    planes: [HalfPlane; CAPACITY],
}

/// The *preferred* velocity: the desired one, turned away from neighbours that are close and round those that are in
/// the way.
pub(crate) fn bend(desired: Desired, settings: &AgentSettings, encounters: &Encounters) -> Vec2 {
    let (constraints, mut repulsion, mut left, mut right) = (&encounters.constraints, [0.0; 2], 0.0, 0.0);
    for k in 0..encounters.count() {
        repulsion = [0, 1].map(|axis| repulsion[axis] + constraints.repulsion[axis][k]);
        (left, right) = (greatest(left, constraints.veer[k]), least(right, constraints.veer[k]));
    }
    // Separation fades near the goal, or an agent would never reach one that others stand beside.
    let strength = REPULSION * settings.separation * (desired.distance / (4.0 * settings.radius)).min(1.0);
    let repulsion = (Vec2::widen(repulsion) * strength).at_most(0.8);
    (desired.heading + desired.heading.perpendicular() * f64::from(left + right) + repulsion).at_most(1.0)
        * desired.speed
}

impl Solver {
    pub(crate) fn begin(&mut self, preferred: Vec2, settings: &AgentSettings, encounters: &Encounters) {
        let (constraints, per_radius) = (&encounters.constraints, 1.0 / settings.radius);
        (self.radius, self.count, self.is_violated) = (settings.radius, 0, false);
        (self.preferred, self.slack) =
            ((preferred * per_radius).narrow(), (SLACK * settings.max_speed * per_radius) as f32);
        for k in 0..encounters.count() {
            self.add([constraints.normal[0][k], constraints.normal[1][k]], constraints.least[k], constraints.weight[k]);
        }
    }

    /// Adds a hard constraint, in the level's units.
    pub(crate) fn require(&mut self, (normal, least): (Vec2, f64)) {
        self.add(normal.narrow(), (least / self.radius) as f32, 1.0);
    }

    fn add(&mut self, normal: [f32; 2], least: f32, weight: f32) {
        let plane = HalfPlane { normal, least, weight, shift: 0.0 };
        self.planes[self.count % CAPACITY] = plane;
        let violation = plane.violation(self.preferred);
        self.count += usize::from(violation > -self.slack);
        self.is_violated |= violation > 0.0;
    }

    /// The best velocity, by Hildreth's method: each half-plane in turn pushes it inside, or takes back as much of its
    /// earlier push as is no longer needed.
    pub(crate) fn solve(&mut self) -> Vec2 {
        let mut velocity = self.preferred;
        for _ in 0..if self.is_violated { ROUNDS } else { 0 } {
            for plane in &mut self.planes[..self.count.min(CAPACITY)] {
                let shift = plane.weight * greatest(0.0, plane.violation(velocity) + plane.shift);
                velocity = [0, 1].map(|axis| velocity[axis] + plane.normal[axis] * (shift - plane.shift));
                plane.shift = shift;
            }
        }
        // Only bodies of absurdly unlike sizes overflow.
        if (velocity[0] + velocity[1]).is_finite() { Vec2::widen(velocity) * self.radius } else { Vec2::ZERO }
    }
}
