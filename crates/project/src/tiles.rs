//! Bakes a scene with the tiles of its latest bake at hand, so that an edit costs only those that it touches.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use navbake_baker::Bake;
use navbake_baker::internal::{TileMemory, bake_remembering};
use navbake_level::{Diagnostic, Level};

use crate::Job;
use crate::cache::Cache;

/// A scene of fewer tiles than this is as soon baked as read back.
const LEAST_STORED: usize = 4;

/// One for each size in a file.
type Memories = Vec<Arc<TileMemory>>;

/// With no project file there is no cache. A watch then has the tiles of the scene that was baked last, by its output.
static LATEST: Mutex<Option<(PathBuf, Memories)>> = Mutex::new(None);

/// The bake of the job's file, and how many tiles had to be worked out, of how many. It writes to the cache only if it
/// `may_write`.
pub(crate) fn bake(
    level: &Level,
    job: &Job,
    cache: Option<&Cache>,
    may_write: bool,
) -> Result<(Bake, [usize; 2]), Diagnostic> {
    let memories = if level.scene.is_empty() { Vec::new() } else { recall(job, cache) };
    if job.sizes.is_empty() {
        let prepared = job.prepare(level, &job.settings, memories.first().map(Arc::as_ref))?;
        // The tiles are freed before the rest of the bake needs memory.
        let counts = keep(job, memories, cache.filter(|_| may_write));
        return Ok((navbake_baker::bake(&prepared.level, &prepared.settings)?, counts));
    }
    let bake = bake_remembering(level, &job.sizes, &Vec::from_iter(memories.iter().map(Arc::as_ref)));
    let counts = keep(job, memories, cache.filter(|_| may_write));
    Ok((bake?, counts))
}

/// Stores the tiles of a bake, and counts those that were worked out, and all.
fn keep(job: &Job, memories: Memories, cache: Option<&Cache>) -> [usize; 2] {
    let mut counts = [0; 2];
    for (size, memory) in memories.iter().enumerate() {
        let [fresh, total] = memory.counts();
        counts = [counts[0] + fresh, counts[1] + total];
        if let Some(cache) = cache.filter(|_| fresh > 0 && total >= LEAST_STORED) {
            // A cache that cannot be written is warned of when the job's record is added to it.
            _ = cache.keep_tiles(job, size, memory);
        }
    }
    counts
}

fn recall(job: &Job, cache: Option<&Cache>) -> Memories {
    let sizes = 0..job.sizes.len().max(1);
    if let Some(cache) = cache {
        return sizes.map(|size| Arc::new(cache.tiles(job, size))).collect();
    }
    let mut latest = LATEST.lock().unwrap_or_else(PoisonError::into_inner);
    latest.take_if(|own| own.0 != job.output);
    latest.get_or_insert_with(|| (job.output.clone(), sizes.map(|_| Arc::default()).collect())).1.clone()
}
