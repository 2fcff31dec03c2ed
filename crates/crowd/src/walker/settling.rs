//! How far an agent has got with finding a place among those who stand at its goal.

use crate::codec::saved;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Settling {
    /// Whether it stands behind others, short of its goal, until they are gone.
    pub(crate) is_waiting: bool,
    /// The seconds for which nobody has stood in its way, while it waits.
    pub(crate) clear_for: f64,
    /// The seconds for which it has tried to get past those in its way.
    pub(crate) tried_for: f64,
    /// 1 if it goes round the heap by its own left, -1 if by its right, and 0 if it has yet to choose.
    pub(crate) side: f64,
    /// How much farther the heap reaches than in the open, as a fraction, and when to measure that again.
    pub(crate) cramp: f64,
    pub(crate) survey_at: f64,
    /// The name of the heap that it has joined, if that is not its own goal's.
    pub(crate) heap: Option<u64>,
    /// The most agents that the heap has had since this one last looked for a place.
    pub(crate) company: u32,
    /// When it arrived, in seconds on the crowd's clock. 0 if it only gave up.
    pub(crate) admitted_at: f64,
}

saved!(Settling { is_waiting, clear_for, tried_for, side, cramp, survey_at, heap, company, admitted_at });
