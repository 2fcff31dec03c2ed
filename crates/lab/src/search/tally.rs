//! What every search gives back: a route, and a count of its work.

use crate::budget::{Deadline, Halt};
use crate::graph::Node;

/// The nodes between the start and the goal, if there is a way.
pub(crate) type Route = Option<Vec<Node>>;

/// Counts the work of a query, and ends it at the deadline.
pub(crate) struct Tally {
    pub(crate) deadline: Deadline,
    pub(crate) expanded: u64,
    /// For each node, whether it was expanded. Empty unless a picture wants it.
    pub(crate) explored: Vec<bool>,
}

impl Tally {
    pub(crate) fn new(deadline: Deadline) -> Self {
        Self { deadline, expanded: 0, explored: Vec::new() }
    }

    pub(super) fn count(&mut self, node: Node) -> Result<(), Halt> {
        self.expanded += 1;
        if let Some(is_explored) = self.explored.get_mut(node as usize) {
            *is_explored = true;
        }
        self.deadline.check_at(self.expanded)
    }
}
