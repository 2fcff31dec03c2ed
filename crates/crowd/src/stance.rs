//! What other agents may know of an agent's errand. As with bodies, these have an array of their own, which stays as it
//! is while threads steer the agents.

use navbake_runtime::Position;

use crate::body::Body;
use crate::position::flat;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Stance {
    pub(crate) doing: Doing,
    /// Where its corridor ends, if it has a goal.
    pub(crate) end: Position,
    /// Names the heap that it is in or is making for.
    pub(crate) heap: u64,
    /// When it won a place there, in seconds on the crowd's clock.
    pub(crate) admitted_at: f64,
    /// How far short of its goal it stops.
    pub(crate) stopping_distance: f32,
    /// The fraction of its desired speed that it has lately made good.
    pub(crate) pace: f32,
    /// Whether it has a goal of which it stops short, as an attacker does.
    pub(crate) keeps_off: bool,
    /// Whether it is at rest, and does not make way for everyone.
    pub(crate) stands_fast: bool,
    /// Whether it looks for a place in a heap or waits for a better one, and so needs the heaps measured.
    pub(crate) minds_heap: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Doing {
    /// It is on a link, suspended, removed or waiting for its first path.
    #[default]
    Nothing,
    /// It has no goal, and stands.
    Idling,
    /// It keeps to the game's velocity.
    Steering,
    /// It is on the way to its goal.
    Walking,
    /// It has arrived, or is cut off.
    Settled,
}

impl Stance {
    /// Whether another agent is at rest on the goal of which this one stops short. A target is never pushed by its
    /// attackers, or they would drive it before them for ever.
    pub(crate) fn besieges(&self, body: &Body, stance: &Self) -> bool {
        self.keeps_off && stance.is_at_rest() && !stance.keeps_off && (flat(self.end) - body.at).is_within(body.radius)
    }

    pub(crate) fn is_at_rest(&self) -> bool {
        matches!(self.doing, Doing::Idling | Doing::Settled)
    }
}
