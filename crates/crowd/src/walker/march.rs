//! What an agent's group asks of it.

use navbake_kernel::Vec2;

use crate::codec::saved;

#[derive(Clone, Copy, Debug)]
pub(crate) struct March {
    /// The number of the order that made the group.
    pub(crate) group: u64,
    /// Whether it waits for the leader's path, and so asks for none of its own.
    pub(crate) is_led: bool,
    /// Whether the ground has changed under the way that it was given.
    pub(crate) has_lost_way: bool,
    /// Whether it makes for its place by a way of its own.
    pub(crate) is_apart: bool,
    /// A point ahead in its file, if it can walk straight there. Otherwise it follows its corridor.
    pub(crate) aim: Option<Vec2>,
    /// The speed that keeps it in its rank.
    pub(crate) speed: f64,
}

saved!(March { group, is_led, has_lost_way, is_apart, aim, speed });

impl March {
    pub(crate) fn new(group: u64) -> Self {
        Self { group, is_led: true, has_lost_way: false, is_apart: false, aim: None, speed: f64::MAX }
    }
}
