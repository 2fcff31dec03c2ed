//! Answers with a chain of the links that a game has added.

use navbake_mesh::{BakedMesh, Ground, Spot};

use super::state::Planner;
use crate::chains::{Gate, MOST_ENDS, Walks};
use crate::landmarks::placed_ends;
use crate::metric::Metric;
use crate::new_ways;
use crate::request::Mode;
use crate::route::Hop;

impl Planner {
    /// Sets `by_new_ways`. True if a chain of added links is the answer, whose route is then in `route`.
    pub(super) fn by_added_links(&mut self, mesh: Ground, metric: Metric, mode: Mode) -> bool {
        let Some((base, ends)) = self.on_base(mesh) else { return false };
        let is_suited = mode == Mode::Auto
            && !metric.baked().uses_links
            && placed_ends(&mesh).len() <= MOST_ENDS
            && !new_ways::has_ground(mesh);
        let found = is_suited.then(|| self.best_chain(mesh, metric, base, ends)).flatten();
        let (least, chain) = found.unwrap_or_else(|| (new_ways::least_cost(mesh, base, metric, ends), None));
        self.by_new_ways = least;
        chain.and_then(|chain| self.trace_chain(mesh, metric, base, ends, chain)).is_some()
    }

    /// A lower bound on any way by an added link, and the chain that has that length if it beats the shortest walk.
    fn best_chain(
        &mut self,
        mesh: Ground,
        metric: Metric,
        base: &BakedMesh,
        ends: [Spot; 2],
    ) -> Option<(f64, Option<[usize; 2]>)> {
        let walks = &mut Walks { base, labels: self.index.labels.as_ref()?, join: &mut self.join };
        self.chains.refresh(mesh, metric, walks)?;
        let (walk, is_bare) = (walks.length(ends, false)?, metric.baked().is_bare());
        // On bare ground the walk is all that the bound is compared with.
        let (least, chain) = self.chains.best(ends, if is_bare { walk } else { f64::INFINITY }, walks)?;
        Some((chain.map_or(f64::INFINITY, |_| least), chain.filter(|_| least < walk)))
    }

    /// Puts a chain's hops in `route`. `None` if it meets costly or blocked ground.
    fn trace_chain(
        &mut self,
        mesh: Ground,
        metric: Metric,
        base: &BakedMesh,
        ends: [Spot; 2],
        [first, last]: [usize; 2],
    ) -> Option<()> {
        let (count, is_plain) = (self.chains.gates.len(), |zone: u32| metric.weight(zone) == 1.0);
        // Each place is given on the world's mesh and on the baked one.
        let (mut from, mut next) = ([self.ends[0], ends[0]], Some(first));
        self.route.clear();
        for _ in 0..=count {
            let place =
                |gate: Gate| [mesh.spot(mesh.link_end(gate.end).polygon, mesh.link_end(gate.end).at), gate.spot];
            let to = next.map_or([self.ends[1], ends[1]], |gate| place(self.chains.gates[gate]));
            self.join.shortest(base, self.index.labels.as_ref()?, &[from[1], to[1]], true)?;
            let are_ends_plain = [from[0], to[0]].iter().all(|end| is_plain(mesh.polygon(end.polygon).zone));
            (are_ends_plain && self.trace_on(mesh, [from[0], to[0]], is_plain)).then_some(())?;
            let Some(gate) = next else { return Some(()) };
            self.route.push(Hop::Link(self.chains.gates[gate].end));
            from = place(self.chains.gates[gate ^ 1]);
            next = self.chains.next(gate, last);
        }
        None
    }
}
