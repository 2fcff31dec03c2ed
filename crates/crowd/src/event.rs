//! What an update tells the game.

use navbake_runtime::LinkId;

use crate::AgentId;

/// Something that happened to an agent in the last update.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Event {
    /// To whom.
    pub agent: AgentId,
    /// What.
    pub kind: EventKind,
    /// The link that it entered or left.
    pub link: Option<LinkId>,
}

/// The kinds of [`Event`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EventKind {
    /// It became [`Arrived`](crate::State::Arrived).
    Arrived,
    /// It became [`CutOff`](crate::State::CutOff).
    CutOff,
    /// It set out over a link. [`Agent::crossing`](crate::Agent::crossing) tells more, unless it has landed already.
    EnteredLink,
    /// It landed at the link's far end.
    LeftLink,
    /// A door, an obstacle or its filter took away the ground under it, and it was put on the nearest that is open.
    Displaced,
}
