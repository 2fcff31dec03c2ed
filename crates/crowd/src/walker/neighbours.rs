//! The few agents and moving obstacles that an agent avoids.

use navbake_kernel::space::greatest;

use super::boundary::Screen;
use crate::AgentSettings;
use crate::body::Body;
use crate::codec::saved;
use crate::grid::ProximityGrid;

/// Six discs of one size can touch a seventh. Two more let an agent in a dense crowd see what is coming.
const MOST_AGENTS: usize = 8;
const MOST_OBSTACLES: usize = 4;

/// The most seconds between two looks for neighbours. Agents take turns, which spreads the work evenly over the ticks.
const LOOK_INTERVAL: f64 = 0.2;

/// The `N` nearest of those offered, nearest first. A key has the gap between the two bodies in its high half, as the
/// bits of an `f32`, and the index in its low half. So keys sort by gap, and insertion needs no branch.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Nearest<const N: usize>([u64; N]);

saved!(Nearest<MOST_AGENTS> { 0 });

const VACANT: u64 = u64::MAX;

impl<const N: usize> Default for Nearest<N> {
    fn default() -> Self {
        Self([VACANT; N])
    }
}

impl<const N: usize> Nearest<N> {
    pub(crate) fn indexes(&self) -> impl DoubleEndedIterator<Item = u32> {
        let count = self.0.iter().filter(|&&key| key != VACANT).count();
        self.0[..count].iter().map(|&key| key as u32)
    }

    /// Infinite until it is full.
    fn widest_gap(&self) -> f64 {
        if self.0[N - 1] == VACANT { f64::INFINITY } else { f32::from_bits((self.0[N - 1] >> 32) as u32).into() }
    }

    /// All that overlap the agent count as equally near.
    pub(crate) fn offer(&mut self, index: u32, gap: f64) {
        let mut key = u64::from(greatest(0.0, gap as f32).to_bits()) << 32 | u64::from(index);
        for kept in &mut self.0 {
            (*kept, key) = (key.min(*kept), key.max(*kept));
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Neighbours {
    look_at: f64,
    pub(crate) agents: Nearest<MOST_AGENTS>,
    /// Filled anew in every tick.
    pub(crate) obstacles: Nearest<MOST_OBSTACLES>,
}

saved!(Neighbours { look_at, agents; obstacles: Nearest::default() });

impl Neighbours {
    /// The widest gap at which it looks for others. In a dense crowd that is just past its farthest neighbour.
    pub(crate) fn range(&self, settings: &AgentSettings) -> f64 {
        let when_dense = 1.25 * self.agents.widest_gap() + 0.5 * settings.radius;
        (settings.max_speed * settings.look_ahead).max(2.0 * settings.radius).min(when_dense)
    }

    pub(crate) fn is_due(&self, now: f64) -> bool {
        now >= self.look_at
    }

    /// Finds the nearest agents again. `candidates` is scratch memory.
    pub(crate) fn update(
        &mut self,
        (index, settings, screen): (usize, &AgentSettings, &mut Screen),
        bodies: &[Body],
        grid: &ProximityGrid,
        candidates: &mut Vec<u32>,
        now: f64,
    ) {
        let (own, range) = (&bodies[index], self.range(settings));
        let (mut nearest, reach) =
            (Nearest::default(), own.radius + range + grid.widest + settings.max_speed * grid.age(now));
        let mut hidden = f64::INFINITY;
        candidates.clear();
        grid.gather(own.at, reach, candidates);
        for &candidate in candidates.iter() {
            let other = &bodies[candidate as usize];
            let contact = own.radius + other.radius;
            let gap = (other.at - own.at).length() - contact;
            if (gap < range.min(nearest.widest_gap())) & (candidate as usize != index) & own.is_level_with(other) {
                if screen.hides(other.at, gap) {
                    // It has at least the wall's thickness to walk, to come round.
                    hidden = hidden.min(gap.max(own.radius));
                } else {
                    nearest.offer(candidate, gap);
                }
            }
        }
        // Agents that are not on the list are at least this far off. It must look again before one can touch it.
        let unseen = range.min(nearest.widest_gap()).min(hidden);
        let turn = (now / LOOK_INTERVAL + (index % 16) as f64 / 16.0) as i64 as f64 + 1.0;
        let in_turn = (turn - (index % 16) as f64 / 16.0) * LOOK_INTERVAL;
        self.look_at = in_turn.min(now + unseen / (settings.max_speed + own.velocity.length()));
        self.agents = nearest;
    }
}
