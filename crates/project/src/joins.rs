//! What a project's file says of how its levels join.

use navbake_check::game::WarpRule;

use crate::Job;
use crate::world::World;

/// What `[game]` says.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Joins {
    /// The levels that it may start in, as indexes into [`levels_of`]. There are several if it names their file.
    pub(crate) start: Vec<usize>,
    pub(crate) warps: Vec<WarpRule>,
    pub(crate) worlds: Vec<World>,
}

/// The jobs of each level.
pub(crate) fn levels_of(jobs: &[Job]) -> impl Iterator<Item = &[Job]> {
    jobs.chunk_by(|one, other| one.name == other.name)
}
