//! An agent's progress over a link, like Detour's `dtCrowdAgentAnimation` for an off-mesh connection.

use navbake_kernel::{Vec2, planar};
use navbake_runtime::{LinkId, Location, Position};

use crate::codec::saved;
use crate::position::flat;

/// The most seconds that an agent waits at the end of its glide for others to leave the landing.
const HOVER: f64 = 1.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Traversal {
    pub(crate) link: LinkId,
    pub(crate) from: Position,
    pub(crate) landing: Location,
    /// In seconds. Infinite if the game plays the link.
    pub(crate) duration: f64,
    /// From 0 to 1.
    pub(crate) progress: f64,
    /// The seconds for which it has waited at the far end.
    hovered: f64,
}

saved!(Traversal { link, from, landing, duration, progress, hovered });

impl Traversal {
    pub(crate) fn new(link: LinkId, from: Position, landing: Location, duration: f64) -> Self {
        Self { link, from, landing, duration, progress: 0.0, hovered: 0.0 }
    }

    pub(crate) fn position(&self) -> Position {
        planar::between([self.from, self.landing.position()], self.progress)
    }

    pub(crate) fn velocity(&self) -> Vec2 {
        (flat(self.landing.position()) - flat(self.from)) * (1.0 / self.duration)
    }

    pub(crate) fn finish(&mut self) {
        (self.progress, self.hovered) = (1.0, HOVER);
    }

    /// Returns whether the agent lands now. `is_clear` tells whether there is room at the landing.
    pub(crate) fn advance(&mut self, seconds: f64, is_clear: impl FnOnce() -> bool) -> bool {
        self.progress = (self.progress + seconds / self.duration).min(1.0);
        if self.progress < 1.0 {
            return false;
        }
        self.hovered += seconds;
        self.hovered >= HOVER || is_clear()
    }
}
