//! Measures the costs across one loaded chunk, for the baker and for a journey's memory.

use navbake_mesh::{Directory, EditedMesh, NONE, Spot};
use navbake_search::Metric;

use super::state::{Goal, HierarchicalAStar, Worker};
use crate::barriers::{Barriers, Table, Threshold, is_altered, thresholds};

impl HierarchicalAStar {
    /// Remembers the loaded chunks that the latest search crossed finely, and those among `others`. It looks again at
    /// those that it knows.
    pub fn learn(
        &mut self,
        mesh: &EditedMesh,
        metric: Metric,
        goal: Goal,
        others: impl Iterator<Item = u32>,
        barriers: &mut Barriers,
    ) {
        let Some(directory) = mesh.directory() else { return };
        let mut chunks = std::mem::take(&mut self.entered);
        chunks.extend(others.chain(barriers.chunks()));
        chunks.retain(|&chunk| chunk != NONE && mesh.sheet_of(chunk).is_some());
        chunks.sort_unstable();
        chunks.dedup();
        let seen = (mesh.stamp.version, metric.serials());
        for &chunk in &chunks {
            let goal = Some(goal).filter(|goal| goal.chunk == chunk && goal.polygon.is_some());
            if goal.is_none() && !is_altered(mesh, metric, directory, chunk) {
                barriers.set(chunk, None);
            } else if barriers.of(chunk).is_none_or(|known| known.seen != seen) {
                barriers.set(chunk, Some(Table { seen, ..self.measure(mesh, metric, directory, chunk, goal) }));
            }
        }
        self.entered = chunks;
    }

    /// For a loaded chunk with no obstacles: the middle of each exit, and a row for each with the cost to each in
    /// lattice units, by ways inside the chunk. Those are nearly the cheapest.
    pub fn costs_across(
        &mut self,
        mesh: &EditedMesh,
        metric: Metric,
        directory: &Directory,
        chunk: u32,
    ) -> (Vec<Option<Spot>>, Vec<f64>) {
        let (exits, mut costs) = (directory.exits_of(chunk), Vec::new());
        let entries = Vec::from_iter(exits.clone().map(|exit| thresholds(mesh, directory, exit).next()));
        for (own, entry) in entries.iter().enumerate() {
            let first = costs.len();
            costs.resize(first + exits.len(), f64::INFINITY);
            let (Some(entry), row) = (*entry, &mut costs[first..]) else { continue };
            self.flood(mesh, metric, directory, entry, None);
            row[own] = 0.0;
            for (gate, cost) in self.reached.iter().filter(|way| exits.contains(&way.0.exit)) {
                let least = &mut row[(gate.exit - exits.start) as usize];
                *least = least.min(*cost);
            }
        }
        let middle = |entry: Threshold| mesh.settle(entry.polygon, entry.gate.middle());
        (entries.into_iter().map(|entry| entry.map(middle)).collect(), costs)
    }

    fn measure(
        &mut self,
        mesh: &EditedMesh,
        metric: Metric,
        directory: &Directory,
        chunk: u32,
        goal: Option<Goal>,
    ) -> Table {
        let mut entries = Vec::from_iter(directory.exits_of(chunk).flat_map(|exit| thresholds(mesh, directory, exit)));
        entries.retain(|entry| metric.is_open(mesh.polygon(entry.polygon).zone));
        let mut table = Table { gates: entries.iter().map(|entry| entry.gate).collect(), ..Table::default() };
        table.costs.resize(entries.len().pow(2), f32::INFINITY);
        for (own, &entry) in entries.iter().enumerate() {
            self.flood(mesh, metric, directory, entry, goal);
            table.to_goal.extend(goal.map(|_| self.arrival.0 as f32));
            for &(gate, cost) in &self.reached {
                let first = table.gates.partition_point(|other| other.exit < gate.exit);
                if let Some(place) = table.gates[first..].iter().position(|&other| other == gate) {
                    let least = &mut table.costs[own * entries.len() + first + place];
                    *least = least.min(cost as f32);
                }
            }
        }
        table
    }

    /// Finds the ways from a gate to the others of its chunk, and to the goal.
    fn flood(&mut self, mesh: &EditedMesh, metric: Metric, directory: &Directory, from: Threshold, goal: Option<Goal>) {
        let (barriers, chunk) = (Barriers::default(), directory.owners[from.gate.exit as usize]);
        let mut worker = Worker::new(self, mesh, metric, directory, &barriers, goal, Some(chunk));
        worker.step_in(from, 0.0, NONE);
        while worker.next_exit().is_some() {}
    }
}
