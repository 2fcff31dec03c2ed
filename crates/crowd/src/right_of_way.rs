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
//! The idea is that of priority inheritance in Okumura, Machida, Défago and Tamura's PIBT, which plans on graphs.

use navbake_kernel::Vec2;

use crate::AgentSettings;

/// An agent starts to push after being held up for this many seconds.
const CLAIM: f64 = 0.4;

/// It stops pushing after walking freely for this many seconds.
const RELEASE: f64 = 1.0;

/// An agent that gets nowhere in this many seconds, though all give way to it, has pushed someone into a dead end. It
/// takes a new ticket, which lets that one out.
const FORFEIT: f64 = 2.5;

/// The longest chain of inheritance. Without a limit, a rank could go round a ring of agents for ever.
const MOST_HOPS: u64 = 24;

/// The lesser goes first. From the high bits down: 9 bits of priority, 47 of ticket, and 8 of hops from the rank's
/// owner.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank(u64);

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
        Self((256 - u64::from(settings.priority)) << 55 | ticket << 8)
    }

    pub(crate) fn at_rest(settings: &AgentSettings) -> Self {
        Self::new(settings, RESTING)
    }

    pub(crate) fn returning(settings: &AgentSettings) -> Self {
        Self::new(settings, RETURNING)
    }

    /// The rank that an agent inherits when one of this rank pushes it.
    pub(crate) fn inherited(self) -> Option<Self> {
        (self.0 & 0xff < MOST_HOPS).then_some(Self(self.0 + 1))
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
}

/// How a tick went for an agent that is under way.
#[derive(Clone, Copy)]
pub(crate) struct Headway {
    pub(crate) at: Vec2,
    pub(crate) heading: Vec2,
    pub(crate) is_held_up: bool,
    /// Whether someone was close ahead, and coming the other way.
    pub(crate) is_opposed: bool,
    pub(crate) gave_way: bool,
}

impl Patience {
    /// In seconds. A short wait counts as none.
    pub(crate) fn stuck_for(&self) -> f64 {
        if self.stuck_for > RELEASE { self.stuck_for } else { 0.0 }
    }

    /// Records one tick, and returns the agent's own rank. `tickets` counts those taken in the whole crowd.
    pub(crate) fn note(&mut self, settings: &AgentSettings, headway: Headway, seconds: f64, tickets: &mut u64) -> Rank {
        if headway.is_held_up {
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
        let take = || {
            *tickets += 1;
            *tickets % WALKING
        };
        Rank::new(settings, *self.ticket.get_or_insert_with(take))
    }
}
