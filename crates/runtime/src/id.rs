//! The id of an edit.

/// An obstacle, area, link, platform or piece of added ground in one [`World`](crate::World).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[doc(alias("dtObstacleRef"))]
pub struct EditId {
    pub(crate) world: u64,
    pub(crate) key: u64,
}

/// An [`EditId`], by the name that it has in release 0.1.
pub type ObstacleId = EditId;

impl EditId {
    /// The number to keep in a saved game, from which [`World::edit`](crate::World::edit) gives the id again. A world
    /// counts these up from 1, so machines in lockstep agree on them.
    pub fn key(self) -> u64 {
        self.key
    }
}
