//! What an update tells the game.

use navbake_runtime::LinkId;

use crate::codec::{Reader, Saved, Taken, Writer, saved};
use crate::{AgentId, CrowdError};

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

saved!(Event { agent, kind, link });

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

impl Saved for EventKind {
    fn put(&self, to: &mut Writer) {
        (*self as u8).put(to);
    }

    fn take(from: &mut Reader) -> Taken<Self> {
        let (code, all) =
            (from.take::<u8>()?, [Self::Arrived, Self::CutOff, Self::EnteredLink, Self::LeftLink, Self::Displaced]);
        all.into_iter().find(|&kind| kind as u8 == code).ok_or(CrowdError::SaveDamaged)
    }
}
