//! Measures the graph of the chunks' exits: the costs across each chunk, and the landmarks that steer a search of it.

use std::sync::Arc;

use navbake_format::{Atlas, Baked, FormatError, Metadata, NO_WAY};
use navbake_mesh::Directory;
use navbake_search::polyanya::{Polyanya, Task};
use navbake_search::{Metric, Outcome};
use navbake_world::{HierarchicalAStar, World};
use orx_priority_queue::{PriorityQueue, PriorityQueueDecKey, QuaternaryHeapOfIndices};
use rayon::prelude::*;

use crate::draft;
use crate::landmarks::{self, DEAREST_LINK};
use crate::progress::{Halt, Progress, Report, Stage};

/// Chunks measured by one thread in turn, and between two reports of progress.
const TURN: usize = 16;
const BATCH: usize = 16 * TURN;

/// Polyanya may take this many items for each edge of a chunk, from each exit. Only wide open ground and many areas
/// need more, and a near cost then stands in for the exact one.
const WORK_AN_EDGE: usize = 4;

pub(super) fn measure(head: &mut Baked, stored: &[u8], report: Report) -> Result<(), Halt> {
    head.validate()?;
    let Some(atlas) = head.atlas.take() else { return Ok(()) };
    let (directory, mut measured) = (Arc::new(Directory::new(draft::legend(&head.metadata), atlas, 0)), Vec::new());
    let atlas = &directory.atlas;
    let chunks = Vec::from_iter(0..atlas.chunks.len());
    let mut units = Vec::new();
    for batch in chunks.chunks(BATCH) {
        report(Progress::new(Stage::Chunks, batch[0], chunks.len()))?;
        let turns = batch.par_chunks(TURN).flat_map_iter(|turn| {
            let (mut world, mut search, directory) =
                (World::of_chunks(Arc::clone(&directory)), Default::default(), &*directory);
            turn.iter().map(move |&chunk| costs_across(&mut world, &mut search, directory, chunk as u32, stored))
        });
        for costs in turns.collect::<Result<Vec<_>, _>>()? {
            let dearest = costs.iter().copied().filter(|cost| cost.is_finite()).fold(0.0, f64::max);
            let unit = (dearest / f64::from(NO_WAY - 1)).clamp(1.0, 1e18);
            let in_units =
                |cost: f64| if cost.is_finite() { ((cost / unit).round() as u16).min(NO_WAY - 1) } else { NO_WAY };
            measured.extend(costs.into_iter().map(in_units));
            units.push(unit);
        }
    }
    let (chunks, exits) = (atlas.chunks.clone(), atlas.exits.clone());
    let atlas = head.atlas.insert(Atlas { chunks, exits, costs: measured, landmarks: None });
    atlas.chunks.iter_mut().zip(units).for_each(|(chunk, unit)| chunk.unit = unit);
    let mut graph = Graph::new(atlas, &head.metadata);
    let (landmarks, parts, _) =
        landmarks::spread(atlas.exits.len(), |source, costs, reach| graph.flood(source, costs, reach));
    for (island, part) in (0..).zip(parts) {
        part.into_iter().for_each(|exit| atlas.exits[exit as usize].island = island);
    }
    atlas.landmarks = Some(landmarks);
    Ok(())
}

/// A row for each exit of a chunk, with the cost from its middle to the middle of each, in lattice units.
/// `stored` is all the stored meshes.
fn costs_across(
    world: &mut World,
    (search, polyanya): &mut (HierarchicalAStar, Polyanya),
    directory: &Directory,
    chunk: u32,
    stored: &[u8],
) -> Result<Vec<f64>, FormatError> {
    let (bytes, metric) = (directory.file_range(chunk), Metric::of_level(&directory.legend));
    world.load_chunk(chunk, &stored[bytes.start as usize..bytes.end as usize])?;
    let mesh = &*world.meshes[0];
    let (middles, mut costs) = search.costs_across(mesh, metric, directory, chunk);
    if let Some(middles) = middles.into_iter().collect::<Option<Vec<_>>>().filter(|middles| middles.len() > 1) {
        let polygons = mesh.sheet_of(chunk).map_or(0..0, |sheet| sheet.tree.polygons.clone());
        let edges: usize = polygons.map(|polygon| mesh.edges_of(polygon).len()).sum();
        for (row, &from) in costs.chunks_mut(middles.len()).zip(&middles) {
            let limit = row.iter().copied().filter(|cost| cost.is_finite()).fold(0.0, f64::max);
            let task = Task { limit, most_work: WORK_AN_EDGE * edges, ..Task::default() };
            polyanya.start(mesh.into(), metric, task, &[from], &middles);
            while let Outcome::Reached(exit) = polyanya.run(mesh.into(), metric, &mut { usize::MAX }) {
                row[exit as usize] = row[exit as usize].min(polyanya.bid());
            }
        }
    }
    world.unload_chunk(chunk);
    Ok(costs)
}

/// The exits, with every way running in both directions.
struct Graph<'a> {
    atlas: &'a Atlas,
    metadata: &'a Metadata,
    owners: Vec<u32>,
    /// For each chunk, its first exit and its first cost.
    firsts: Vec<[usize; 2]>,
    queue: QuaternaryHeapOfIndices<u32, f64>,
}

impl<'a> Graph<'a> {
    fn new(atlas: &'a Atlas, metadata: &'a Metadata) -> Self {
        let queue = QuaternaryHeapOfIndices::with_index_bound(atlas.exits.len());
        Self { atlas, metadata, owners: atlas.owners(), firsts: atlas.firsts(), queue }
    }

    /// Dijkstra's algorithm from `source`, over the exits that `costs` has as infinite. Tells `reach` each of them.
    fn flood(&mut self, source: u32, costs: &mut [f64], reach: &mut dyn FnMut(u32)) {
        costs[source as usize] = 0.0;
        self.queue.push(source, 0.0);
        while let Some((index, cost)) = self.queue.pop() {
            reach(index);
            let (exit, chunk) = (&self.atlas.exits[index as usize], self.owners[index as usize] as usize);
            let ([first, table], count) = (self.firsts[chunk], self.atlas.chunks[chunk].exits as usize);
            let (own, table) = (index as usize - first, &self.atlas.costs[table..]);
            let units =
                (0..count).map(|other| (first + other, table[own * count + other].min(table[other * count + own])));
            let inside = units
                .filter(|way| way.1 != NO_WAY)
                .map(|(next, units)| (next, self.atlas.chunks[chunk].unit * f64::from(units)));
            let link = self.metadata.links.get(exit.link_end as usize / 2);
            for (next, length) in
                inside.chain([(exit.other as usize, link.map_or(0.0, |link| link.cost / self.metadata.unit))])
            {
                if cost + length.min(DEAREST_LINK) < costs[next] {
                    costs[next] = cost + length.min(DEAREST_LINK);
                    self.queue.decrease_key_or_push(&(next as u32), costs[next]);
                }
            }
        }
    }
}
