//! Bakes a scene with the tiles of its latest bake at hand, so that an edit costs only those that it touches.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use navbake_baker::Bake;
use navbake_baker::internal::{Prepared, TileMemory};
use navbake_level::{Diagnostic, Level};

use crate::Job;
use crate::cache::Cache;

/// A scene of fewer tiles than this is as soon baked as read back.
const LEAST_STORED: usize = 4;

/// With no project file there is no cache. A watch then has the tiles of the scene that was baked last, by its output.
static LATEST: Mutex<Option<(PathBuf, Arc<TileMemory>)>> = Mutex::new(None);

/// The bake, and how many tiles had to be worked out, of how many. It writes to the cache only if it `may_write`.
pub(crate) fn bake(
    level: &Level,
    job: &Job,
    cache: Option<&Cache>,
    may_write: bool,
) -> Result<(Bake, [usize; 2]), Diagnostic> {
    if level.scene.is_empty() {
        return Ok((navbake_baker::bake(level, &job.settings)?, [0; 2]));
    }
    let memory = cache.map(|cache| Arc::new(cache.tiles(job))).unwrap_or_else(|| {
        let mut latest = LATEST.lock().unwrap_or_else(PoisonError::into_inner);
        latest.take_if(|own| own.0 != job.output);
        Arc::clone(&latest.get_or_insert_with(|| (job.output.clone(), Arc::default())).1)
    });
    let prepared = Prepared::remembering(level, &job.settings, Some(&memory))?;
    let counts @ [fresh, total] = memory.counts();
    if let Some(cache) = cache.filter(|_| may_write && fresh > 0 && total >= LEAST_STORED) {
        // A cache that cannot be written is warned of when the job's record is added to it.
        _ = cache.keep_tiles(job, &memory);
    }
    drop(memory);
    Ok((navbake_baker::bake(&prepared.level, &prepared.settings)?, counts))
}
