//! Measures the graph of a world's exits: the costs across each chunk, and the landmarks that steer a search of it.

use navbake_format::{Atlas, Baked, Metadata, NO_WAY};
use navbake_runtime::baking::{Draft, Surveyor};
use orx_priority_queue::{PriorityQueue, PriorityQueueDecKey, QuaternaryHeapOfIndices};
use rayon::prelude::*;

use crate::landmarks::{self, DEAREST_LINK};
use crate::progress::{Halt, Progress, Report, Stage};

/// Chunks measured by one thread in turn, and between two reports of progress.
const TURN: usize = 16;
const BATCH: usize = 16 * TURN;

pub(super) fn measure(head: &mut Baked, stored: &[u8], report: Report) -> Result<(), Halt> {
    let draft = Draft::new(head.clone())?;
    let Some(atlas) = &mut head.atlas else { return Ok(()) };
    let chunks = Vec::from_iter(0..atlas.chunks.len());
    atlas.costs.clear();
    for batch in chunks.chunks(BATCH) {
        report(Progress::new(Stage::Chunks, batch[0], chunks.len()))?;
        let turns = batch.par_chunks(TURN).flat_map_iter(|turn| {
            let mut surveyor = Surveyor::new(&draft);
            turn.iter().map(move |&chunk| surveyor.costs(chunk, stored))
        });
        for (&chunk, costs) in batch.iter().zip(turns.collect::<Result<Vec<_>, _>>().map_err(Halt::Unsound)?) {
            let dearest = costs.iter().copied().filter(|cost| cost.is_finite()).fold(0.0, f64::max);
            let unit = (dearest / f64::from(NO_WAY - 1)).clamp(1.0, 1e18);
            let in_units =
                |cost: f64| if cost.is_finite() { ((cost / unit).round() as u16).min(NO_WAY - 1) } else { NO_WAY };
            atlas.costs.extend(costs.into_iter().map(in_units));
            atlas.chunks[chunk].unit = unit;
        }
    }
    let mut graph = Graph::new(atlas, &head.metadata);
    let (landmarks, parts, _) =
        landmarks::spread(atlas.exits.len(), |source, costs, reach| graph.flood(source, costs, reach));
    for (island, part) in (0..).zip(parts) {
        part.into_iter().for_each(|exit| atlas.exits[exit as usize].island = island);
    }
    atlas.landmarks = Some(landmarks);
    Ok(())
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
