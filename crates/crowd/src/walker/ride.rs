//! The platform that an agent stands on.

use navbake_runtime::{Pose, Position};

use crate::codec::{Reader, Saved, Taken, Writer, saved};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Ride {
    /// Its key in the world.
    pub(crate) platform: u64,
    /// Where it was when the agent was last found on it.
    pub(crate) pose: Pose,
    /// The agent's goal then, if that was aboard too.
    pub(crate) goal: Option<Position>,
}

saved!(Ride { platform, pose, goal });

impl Saved for Pose {
    fn put(&self, to: &mut Writer) {
        (self.position, self.radians).put(to);
    }

    fn take(from: &mut Reader) -> Taken<Self> {
        from.take().map(|(position, radians): (Position, f64)| Self::new(position, radians))
    }
}
