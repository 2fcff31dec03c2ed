//! How the hierarchical search goes on from a node: across a polygon, or across a whole chunk.

use navbake_format::NO_WAY;
use navbake_kernel::Vec2;
use navbake_mesh::NONE;

use super::state::{Crossing, Foothold, Label, Worker};
use crate::barriers::{Gate, Threshold, thresholds};
use crate::taut::Sight;

impl Worker<'_> {
    /// Works through the other nodes in the queue, up to the next exit that may still lead to a better way.
    pub(super) fn next_exit(&mut self) -> Option<Label> {
        loop {
            let state = &mut *self.state;
            let (_, index) = state.queue.pop().filter(|next| next.0 < state.arrival.0 || self.within.is_some())?;
            let label = state.labels[index as usize];
            if state.costs.get(label.node) != Some(label.cost) {
                continue;
            }
            if label.node < self.first_gate {
                state.costs.set(label.node, 0.0);
                return Some(label);
            }
            match state.footholds.get(label.foothold as usize) {
                Some(&Foothold { polygon, edge, sight }) => self.cross_polygon(polygon, edge, sight, label.crossing),
                None => self.cross_from_memory(label),
            }
        }
    }

    /// Leaves a chunk from the middle of one of its gates.
    pub(super) fn pass(&mut self, gate: Gate, cost: f64, before: u32) {
        if self.within.is_some() {
            return self.state.reached.push((gate, cost));
        }
        let (mesh, directory, exit) = (self.mesh, self.directory, self.directory.exit(gate.exit));
        let link = mesh.link_ends.get(exit.link_end as usize);
        if link.is_some_and(|end| !self.metric.permits(end)) {
            return;
        }
        let into = directory.owners[exit.other as usize];
        // The way to the middle of a gate on the far side, by a point that the two share.
        let over = |far: &Gate, at: Vec2| {
            let crossing = Crossing { into, at, height: exit.height, cost: cost + gate.middle().distance(at), before };
            (crossing, crossing.cost + link.map_or_else(|| at.distance(far.middle()), |end| end.cost))
        };
        if self.is_fine(into) {
            for threshold in thresholds(mesh, directory, exit.other) {
                if let Some((crossing, cost)) = gate.meets(&threshold.gate).map(|at| over(&threshold.gate, at)) {
                    let crossing = self.cross(crossing);
                    self.step_in(threshold, cost, crossing);
                }
            }
        } else if let Some(table) = self.barriers.of(into).filter(|_| mesh.sheet_of(into).is_none()) {
            let nodes = self.first_gate + table.first_gate..;
            for (node, far) in nodes.zip(&table.gates).filter(|(_, far)| far.exit == exit.other) {
                let way = gate.meets(far).map(|at| over(far, at));
                if let Some((crossing, cost)) = way.filter(|way| self.improves(node, way.1)) {
                    let crossing = self.cross(crossing);
                    self.push(node, far.middle(), cost, crossing, None);
                }
            }
        } else {
            let (crossing, cost) = over(&Gate::whole(directory, exit.other), gate.middle());
            let crossing = self.cross(crossing);
            self.cross_as_baked(exit.other, cost, crossing, gate != Gate::whole(directory, gate.exit));
        }
    }

    /// A way that came in by a part of an exit `may_return` by another, round whatever parts the two.
    fn cross_as_baked(&mut self, entry: u32, cost: f64, crossing: u32, may_return: bool) {
        let (directory, chunk) = (self.directory, self.directory.owners[entry as usize]);
        if let Some(goal) = self.goal.filter(|goal| goal.chunk == chunk) {
            self.arrive(cost + self.state.detour * Gate::whole(directory, entry).middle().distance(goal.at), crossing);
        }
        let unit = directory.atlas.chunks[chunk as usize].unit;
        for (next, &units) in directory.exits_of(chunk).zip(directory.costs_from(entry)) {
            let cost = cost + unit * f64::from(units);
            if units != NO_WAY && self.improves(next, cost) && (next != entry || may_return) {
                self.push(next, Gate::whole(directory, next).middle(), cost, crossing, None);
            }
        }
    }

    fn cross_from_memory(&mut self, label: Label) {
        let (chunk, cost) = (self.state.crossings[label.crossing as usize].into, f64::from(label.cost));
        let Some(table) = self.barriers.of(chunk) else { return };
        let (own, count) = ((label.node - self.first_gate - table.first_gate) as usize, table.gates.len());
        if let Some(goal) = self.goal.filter(|goal| goal.chunk == chunk) {
            let guess = self.state.detour * table.gates[own].middle().distance(goal.at);
            self.arrive(cost + table.to_goal.get(own).map_or(guess, |&rest| rest.into()), label.crossing);
        }
        for (next, (&gate, &across)) in table.gates.iter().zip(&table.costs[own * count..]).enumerate() {
            if next != own && across.is_finite() {
                self.pass(gate, cost + f64::from(across), label.crossing);
            }
        }
    }

    /// Starts across a loaded chunk from the middle of a gate.
    pub(super) fn step_in(&mut self, Threshold { gate, polygon, edge }: Threshold, cost: f64, crossing: u32) {
        let node = match edge {
            NONE => self.first_link_end + self.directory.exit(gate.exit).link_end,
            edge => self.first_edge + edge,
        };
        if self.improves(node, cost) {
            let sight = Sight::from_inside(gate.middle(), cost);
            self.push(node, gate.middle(), cost, crossing, Some(Foothold { polygon, edge, sight }));
        }
    }

    /// Goes on by every link of a polygon, and by every edge but the one `behind`.
    pub(super) fn cross_polygon(&mut self, polygon: u32, behind: u32, sight: Sight, crossing: u32) {
        let (mesh, directory) = (self.mesh, self.directory);
        let weight = self.metric.weight(mesh.polygon(polygon).zone);
        if weight.is_infinite() {
            return;
        }
        let cost_to = |at: Vec2| sight.turned_to(at, weight).cost_to(at, weight);
        if let Some(goal) = self.goal.filter(|goal| goal.polygon == Some(polygon)) {
            self.arrive(cost_to(goal.at), crossing);
        }
        for (edge, right, left) in mesh.sides(polygon).filter(|side| side.0 != behind) {
            let (exit, portal) = (mesh.exit_on(edge), mesh.portals.get(mesh.edge(edge).portal as usize));
            let middle = (right + left) * 0.5;
            if exit != NONE && self.leaves_by(exit, portal.map(|portal| portal.beyond)) {
                self.pass(Gate { exit, span: [right, left] }, cost_to(middle), crossing);
            } else if let Some(portal) = portal {
                let (sight, twin) = (sight.turned_to(middle, weight), mesh.portal(portal.twin).edge);
                // The two sides of a portal are one node, but on a seam, where a way may start from either.
                let node = self.first_edge + if exit == NONE { edge.min(twin) } else { twin };
                let cost = sight.cost_to(middle, weight);
                if self.improves(node, cost) {
                    let sight = match self.metric.weight(portal.zone_beyond) == weight {
                        true => sight.through([right, left], weight),
                        false => Sight::from_inside(middle, cost),
                    };
                    if let Some(crossing) = self.crossing_to(portal.beyond, (polygon, middle), cost, crossing) {
                        self.push(
                            node,
                            middle,
                            cost,
                            crossing,
                            Some(Foothold { polygon: portal.beyond, edge: twin, sight }),
                        );
                    }
                }
            }
        }
        for index in mesh.link_ends_of(polygon) {
            let (end, exit) = (mesh.link_end(index), directory.link_exits.get(index as usize).copied().unwrap_or(NONE));
            let (node, far, cost) = (self.first_link_end + end.other, mesh.link_end(end.other), cost_to(end.at));
            if exit != NONE {
                self.pass(Gate { exit, span: [end.at; 2] }, cost, crossing);
            } else if self.metric.may_take(end)
                && self.improves(node, cost + end.cost)
                && let Some(crossing) = self.crossing_to(far.polygon, (polygon, end.at), cost, crossing)
            {
                let sight = Sight::from_inside(far.at, cost + end.cost);
                self.push(
                    node,
                    far.at,
                    cost + end.cost,
                    crossing,
                    Some(Foothold { polygon: far.polygon, edge: NONE, sight }),
                );
            }
        }
    }

    /// Whether a way over an edge on an exit goes on by [`pass`](Self::pass). If not, the edge is a portal or a wall.
    fn leaves_by(&mut self, exit: u32, beyond: Option<u32>) -> bool {
        let far = self.directory.owners[self.directory.exit(exit).other as usize];
        let chunk = beyond.map_or(far, |polygon| self.mesh.lineage(polygon).chunk);
        self.within.is_some() || (!self.is_fine(chunk) && (beyond.is_some() || self.mesh.sheet_of(far).is_none()))
    }

    /// The last crossing of a way that steps into `polygon` from a point of another. `None` if it may not go there.
    #[inline]
    fn crossing_to(&mut self, polygon: u32, (from, at): (u32, Vec2), cost: f64, before: u32) -> Option<u32> {
        let into = self.mesh.lineage(polygon).chunk;
        match self.within {
            _ if into == NONE => Some(before),
            Some(chunk) => (into == chunk).then_some(before),
            None if into == self.state.crossings[before as usize].into => Some(before),
            None => Some(self.cross(Crossing { into, at, height: self.mesh.position_in(from, at).z, cost, before })),
        }
    }
}
