//! Who gives way to whom, which is what undoes a jam.
//!
//! Agents that avoid each other as equals deadlock where there is no room to pass. So one that is held up takes a
//! numbered ticket and pushes on until it is clear, and the earliest ticket goes first. An agent that is pushed
//! inherits the pusher's rank, and with it pushes those behind, so that a whole queue backs out of a passage:
//!
//! ```text
//!     ----------------------------------
//!        A -->   <-- B    <-- C
//!     ----------------------------------
//!     ticket 1   ticket 2   ticket 3       own ranks
//!     1, 0 hops  1, 1 hop   1, 2 hops      ranks in force: B and C back out to the right
//! ```
//!
//! One that is pushed from behind by another who goes the same way *leads* it: it takes that rank, goes before its
//! owner and keeps its own heading. If it gave way, it would be wedged into the outside of the next bend.
//!
//! The idea is that of priority inheritance in Okumura, Machida, Défago and Tamura's PIBT, which plans on graphs.

use navbake_kernel::Vec2;

use crate::AgentSettings;
use crate::codec::saved;

/// An agent starts to push after being held up for this many seconds.
const CLAIM: f64 = 0.4;

/// It stops pushing after walking freely for this many seconds.
const RELEASE: f64 = 1.0;

/// An agent that gets nowhere in this many seconds, though all give way to it, has pushed someone into a dead end. It
/// takes a new ticket, which lets that one out.
const FORFEIT: f64 = 2.5;

/// The longest chain of inheritance. Without a limit, a rank could go round a ring of agents for ever.
const MOST_HOPS: u64 = 24;

/// The low byte of a rank in its owner's hands. Leading takes 1 from that and giving way adds 2, so a rank that two
/// hand back and forth wears out.
const OWN: u64 = 128;

/// An agent is held up while it makes good less than this fraction of its desired speed.
const HELD_UP: f64 = 0.35;

/// The time constant of an agent's average pace, in seconds.
const PACE_MEMORY: f64 = 1.0;

/// The ticket that the agent in a slot gets if it asks in a tick. No counter is shared, so threads need not take turns.
/// The numbers come round after 2^26 ticks, which only lets a few newcomers go first.
pub(crate) fn ticket(ticks: u64, index: usize) -> u64 {
    ((ticks % (1 << 26)) << 20) | (index as u64 % (1 << 20))
}

/// The lesser goes first. From the high bits down: 9 bits of priority, 47 of ticket, and 8 that count the hops from
/// the rank's owner.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank(u64);

saved!(Rank { 0 });

/// The tickets of agents that are not pushing, which come after every real one. An agent is *returning* when it has
/// arrived, been pushed off its goal, and is walking back.
const RESTING: u64 = (1 << 47) - 1;
const RETURNING: u64 = RESTING - 1;
const WALKING: u64 = RESTING - 2;

impl Rank {
    /// Of what nothing can push: a moving obstacle, an agent with no speed, the landing of one on a link.
    pub(crate) const IMMOVABLE: Self = Self(0);

    fn new(settings: &AgentSettings, ticket: u64) -> Self {
        if settings.max_speed == 0.0 {
            return Self::IMMOVABLE;
        }
        Self((256 - u64::from(settings.priority)) << 55 | ticket << 8 | OWN)
    }

    pub(crate) fn at_rest(settings: &AgentSettings) -> Self {
        Self::new(settings, RESTING)
    }

    pub(crate) fn returning(settings: &AgentSettings) -> Self {
        Self::new(settings, RETURNING)
    }

    /// The rank that an agent inherits when one of this rank pushes it.
    pub(crate) fn inherited(self) -> Option<Self> {
        (self.0 & 0xff < OWN + 2 * MOST_HOPS).then(|| Self(self.0.saturating_add(2)))
    }

    /// The rank that an agent takes when it leads one of this rank.
    pub(crate) fn led(self) -> Option<Self> {
        (self.0 & 0xff > 1).then(|| Self(self.0 - 1))
    }
}

/// How long an agent has been held up, from which its own rank follows.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Patience {
    /// In seconds, up to [`RELEASE`]: it rises while the agent is held up, and falls while it is not.
    strain: f64,
    /// It keeps this for its whole trip, so that no two can take the right of way from each other for ever.
    ticket: Option<u64>,
    /// Whether it is using its ticket.
    is_pushing: bool,
    /// The seconds for which it has pushed without getting past `stuck_at`.
    stuck_for: f64,
    stuck_at: Vec2,
    /// The seconds for which it has been stuck without giving way to anyone.
    deadlocked_for: f64,
    /// The fraction of its desired speed that it has lately failed to make good.
    lag: f64,
}

saved!(Patience { strain, ticket, is_pushing, stuck_for, stuck_at, deadlocked_for, lag });

/// How a tick went for an agent that is under way.
#[derive(Clone, Copy)]
pub(crate) struct Headway {
    pub(crate) at: Vec2,
    pub(crate) heading: Vec2,
    /// The fraction of its desired speed that it made good.
    pub(crate) pace: f64,
    /// Whether someone was close ahead, and coming the other way.
    pub(crate) is_opposed: bool,
    pub(crate) gave_way: bool,
}

impl Patience {
    /// In seconds. A short wait counts as none.
    pub(crate) fn stuck_for(&self) -> f64 {
        if self.stuck_for > RELEASE { self.stuck_for } else { 0.0 }
    }

    /// The fraction of its desired speed that it has lately made good.
    pub(crate) fn pace(&self) -> f64 {
        1.0 - self.lag
    }

    /// Records one tick, and returns the agent's own rank. `ticket` is the one that it may take.
    pub(crate) fn note(&mut self, settings: &AgentSettings, headway: Headway, seconds: f64, ticket: u64) -> Rank {
        self.lag += (1.0 - headway.pace - self.lag) * (seconds / PACE_MEMORY);
        if headway.pace < HELD_UP {
            self.strain = RELEASE.min(self.strain + seconds);
        } else if !(headway.is_opposed && self.is_pushing) {
            self.strain = 0f64.max(self.strain - seconds);
        }
        if self.strain == 0.0 {
            self.is_pushing = false;
            return Rank::new(settings, WALKING);
        }
        let has_moved = (headway.at - self.stuck_at).dot(headway.heading) > 2.0 * settings.radius;
        if has_moved || !self.is_pushing {
            (self.stuck_at, self.stuck_for, self.deadlocked_for) = (headway.at, 0.0, 0.0);
        }
        if !self.is_pushing {
            if self.strain < CLAIM {
                return Rank::new(settings, WALKING);
            }
            (self.is_pushing, self.strain) = (true, RELEASE);
        }
        self.stuck_for += seconds;
        self.deadlocked_for = if headway.gave_way { 0.0 } else { self.deadlocked_for + seconds };
        if self.deadlocked_for > FORFEIT {
            (self.ticket, self.deadlocked_for) = (None, 0.0);
        }
        Rank::new(settings, *self.ticket.get_or_insert(ticket))
    }
}
