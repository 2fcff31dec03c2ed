//! Searches from the goal as well, where that ends sooner.
//!
//! Polyanya covers all the ground that its heuristic cannot rule out. From open country to a goal in a yard whose gate
//! faces away, that is a wide ellipse. From the yard it is only the yard, since past the gate the straight line is nearly
//! right. So a search that does not end soon is raced against its reverse. Each bids a lower bound on the way's length,
//! and the higher bid is the nearer to its end.

use navbake_mesh::Ground;

use super::state::{Planner, Stage};
use crate::metric::Metric;
use crate::polyanya::Task;
use crate::route::{Hop, Outcome};

/// Items that the search from the start takes alone, and then in each turn of either.
const HEAD_START: usize = 384;
const TURN: usize = 96;

/// The search with the lower bid gets one turn in this many, since its bid may be about to leap.
const FAIRNESS: usize = 8;

impl Planner {
    /// Leaves the answer, or a search from the start that has only to be ended. It does nothing unless every way costs
    /// the same in both directions, and is exact in both.
    pub(super) fn race(&mut self, mesh: Ground, metric: Metric) {
        let Task { heuristic_weight, .. } = self.polyanya.task();
        let is_even = !metric.uses_links && !metric.uses_costs && heuristic_weight <= 1.0;
        if !is_even || self.stage != (Stage::Polyanya { has_fallback: false }) {
            return;
        }
        let mut outcome = self.polyanya.run(mesh, metric, &mut { HEAD_START });
        if outcome == Outcome::Paused {
            self.reverse.start(mesh, metric, self.polyanya.task(), &self.ends[1..], &self.ends[..1]);
        }
        let mut turn = 0;
        while outcome == Outcome::Paused {
            if (self.reverse.bid() > self.polyanya.bid()) == (turn % FAIRNESS == 0) && turn > 0 {
                outcome = self.polyanya.run(mesh, metric, &mut { TURN });
            } else if let done @ (Outcome::Reached(_) | Outcome::Exhausted) =
                self.reverse.run(mesh, metric, &mut { TURN })
            {
                if done != Outcome::Exhausted {
                    self.take_reverse(mesh);
                }
                return;
            }
            turn += 1;
        }
        if outcome != Outcome::Exhausted {
            self.polyanya.route(&mut self.route);
            self.stage = Stage::Route;
        }
    }

    fn take_reverse(&mut self, mesh: Ground) {
        self.reverse.route(&mut self.route);
        self.route.reverse();
        for hop in &mut self.route {
            if let Hop::Portal { portal, fraction } = hop {
                (*portal, *fraction) = (mesh.portal(*portal).twin, 1.0 - *fraction);
            }
        }
        self.stage = Stage::Route;
    }
}
