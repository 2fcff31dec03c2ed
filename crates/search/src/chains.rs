//! The best chain of the links that a game has added, which no index knows.
//!
//! Between two links a way is a shortest walk, whose length the hub labels give. So the walks between all the links'
//! ends are kept in a table, with the best chains through them (Floyd, "Algorithm 97: shortest path", 1962). A query then
//! needs only the walks from its own two ends, and landmarks rule out most of those.
//!
//! ```text
//!     start . . . . a ===> b ------- c ===> d . . . . goal        ===  a link     ---  a walk in the table
//!                                                                 . .  a walk that the query looks up
//! ```

use navbake_mesh::{BakedMesh, Ground, Spot};

use crate::labels::{HubLabels, Join};
use crate::landmarks::{Bracket, placed_ends};
use crate::metric::Metric;
use crate::new_ways;

/// With more ends than this, making the tables would take longer than many searches.
pub(crate) const MOST_ENDS: usize = 128;

/// A link's end on the baked mesh.
#[derive(Clone, Copy)]
pub(crate) struct Gate {
    pub(crate) end: u32,
    pub(crate) spot: Spot,
    bracket: Bracket,
    /// Of taking the link from here. Infinite if that is not allowed.
    cost: f64,
}

impl Gate {
    fn is_at(&self, other: &Self) -> bool {
        (self.spot.polygon, self.spot.at) == (other.spot.polygon, other.spot.at)
    }
}

/// The tables have a row for each gate. All lengths are in lattice units.
#[derive(Default)]
pub(crate) struct Chains {
    /// That of the mesh which the tables are for.
    tag: u32,
    /// A link's two ends are neighbours. The order depends on no slot.
    pub(crate) gates: Vec<Gate>,
    /// Those of this query, until they have been compared.
    fresh: Vec<Gate>,
    walks: Vec<f64>,
    /// The least cost from taking the link at one gate to arriving at another, and the next gate on that way.
    ways: Vec<(f64, u8)>,
    /// For each gate, at least how far it is from the start and from the goal, and whether that is exact.
    reaches: Vec<[(f64, bool); 2]>,
}

/// The shortest walks on a baked mesh.
pub(crate) struct Walks<'a> {
    pub(crate) base: &'a BakedMesh,
    pub(crate) labels: &'a HubLabels,
    pub(crate) join: &'a mut Join,
}

impl Walks<'_> {
    /// `None` if the labels cannot tell.
    pub(crate) fn length(&mut self, ends: [Spot; 2], with_vertices: bool) -> Option<f64> {
        let [one, other] = ends.map(|end| self.base.polygon(end.polygon).island);
        if one == other {
            self.join.shortest(self.base, self.labels, &ends, with_vertices)
        } else {
            Some(f64::INFINITY)
        }
    }

    fn bracket(&self, spot: Spot) -> Bracket {
        let of = |landmarks| Bracket::of_spot(self.base.into(), landmarks, spot.polygon, spot.at, 1.0);
        self.base.landmarks.vertices.as_ref().map(of).unwrap_or_default()
    }
}

impl Chains {
    /// Brings the tables up to date. `None` if a link ends on added ground, or the labels cannot tell a walk.
    pub(crate) fn refresh(&mut self, mesh: Ground, metric: Metric, walks: &mut Walks) -> Option<()> {
        if std::mem::replace(&mut self.tag, mesh.legend.tag) != mesh.legend.tag {
            self.gates.clear();
        }
        self.fresh.clear();
        for end in placed_ends(&mesh).filter(|&end| mesh.link_end(end).is_laid) {
            let own = mesh.link_end(end);
            let spot = new_ways::on_base(mesh, walks.base, mesh.spot(own.polygon, own.at))?;
            let cost = if metric.may_take(own) { own.cost } else { f64::INFINITY };
            self.fresh.push(Gate { end, spot, bracket: Bracket::default(), cost });
        }
        self.fresh.sort_unstable_by_key(|gate| (mesh.placed_link(gate.end / 2).map(|link| link.key), gate.end));
        let (count, pairs) = (self.fresh.len(), || self.fresh.iter().zip(&self.gates));
        if count == self.gates.len() && pairs().all(|(new, old)| new.is_at(old)) {
            let are_costs_kept = pairs().all(|(new, old)| new.cost == old.cost);
            self.gates.iter_mut().zip(&self.fresh).for_each(|(old, new)| (old.end, old.cost) = (new.end, new.cost));
            if are_costs_kept {
                return Some(());
            }
        } else {
            self.measure(walks)?;
        }
        self.close();
        Some(())
    }

    /// Makes the table of walks for the fresh gates, and takes over what the old one knows.
    fn measure(&mut self, walks: &mut Walks) -> Option<()> {
        let (count, old_count) = (self.fresh.len(), self.gates.len());
        let rows = Vec::from_iter(self.fresh.iter().map(|new| self.gates.iter().position(|old| old.is_at(new))));
        let mut table = vec![0.0; count * count];
        for (a, b) in (0..count).flat_map(|a| (0..a).map(move |b| (a, b))) {
            // A walk is always measured from the same end, since its last bits depend on that.
            let mut ends = [a, b].map(|gate| self.fresh[gate].spot);
            ends.sort_by_key(|end| (end.polygon, end.at.x.to_bits(), end.at.y.to_bits()));
            let known = rows[a].zip(rows[b]).filter(|(a, b)| a != b).map(|(a, b)| self.walks[a * old_count + b]);
            let length = known.or_else(|| walks.length(ends, false))?;
            (table[a * count + b], table[b * count + a]) = (length, length);
        }
        self.fresh.iter_mut().for_each(|gate| gate.bracket = walks.bracket(gate.spot));
        std::mem::swap(&mut self.gates, &mut self.fresh);
        self.walks = table;
        Some(())
    }

    /// Finds the best chains.
    fn close(&mut self) {
        let count = self.gates.len();
        let direct = |(from, to): (usize, usize)| {
            (if from == to { 0.0 } else { self.gates[from].cost + self.walks[(from ^ 1) * count + to] }, to as u8)
        };
        self.ways.clear();
        self.ways.extend((0..count).flat_map(|from| (0..count).map(move |to| (from, to))).map(direct));
        for (via, from) in (0..count).flat_map(|via| (0..count).map(move |from| (via, from))) {
            let (first, next) = self.ways[from * count + via];
            for to in 0..if first.is_finite() { count } else { 0 } {
                let cost = first + self.ways[via * count + to].0;
                if cost < self.ways[from * count + to].0 {
                    self.ways[from * count + to] = (cost, next);
                }
            }
        }
    }

    /// The cost of the best chain with its first and last gates, or `limit` if none is cheaper.
    pub(crate) fn best(&mut self, ends: [Spot; 2], limit: f64, walks: &mut Walks) -> Option<(f64, Option<[usize; 2]>)> {
        let (count, brackets) = (self.gates.len(), ends.map(|end| walks.bracket(end)));
        let landmarks = walks.base.landmarks.vertices.as_ref();
        let bound = |gate: &Gate, side: usize| {
            let apart = landmarks.map_or(0.0, |all| gate.bracket.apart(all, &brackets[side]));
            (apart.max(gate.spot.at.distance(ends[side].at)), false)
        };
        self.reaches.clear();
        self.reaches.extend(self.gates.iter().map(|gate| [bound(gate, 0), bound(gate, 1)]));
        let mut best = (limit, None);
        for (first, last) in (0..count).flat_map(|first| (0..count).map(move |last| (first, last))) {
            let between = self.ways[first * count + last].0 + self.gates[last].cost;
            let total = |reaches: &[[(f64, bool); 2]]| reaches[first][0].0 + between + reaches[last ^ 1][1].0;
            for (side, gate) in [first, last ^ 1].into_iter().enumerate() {
                if total(&self.reaches) < best.0 && !self.reaches[gate][side].1 {
                    self.reaches[gate][side] = (walks.length([ends[side], self.gates[gate].spot], false)?, true);
                }
            }
            if total(&self.reaches) < best.0 {
                best = (total(&self.reaches), Some([first, last]));
            }
        }
        Some(best)
    }

    /// The gate that comes after another on the best chain to `last`.
    pub(crate) fn next(&self, gate: usize, last: usize) -> Option<usize> {
        (gate != last).then(|| self.ways[gate * self.gates.len() + last].1.into())
    }
}
