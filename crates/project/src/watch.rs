//! Waits for files to change.
//!
//! It polls, which works alike on every system, on network drives and in containers, and whether an editor saves in
//! place or by renaming. A time stamp only prompts a bake; the cache decides what there is to do.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

/// The least time between two looks.
const INTERVAL: Duration = Duration::from_millis(100);

/// A file's time and length. `None` if it is not there.
type Stamp = Option<(Option<SystemTime>, u64)>;

/// Files and folders, as they were at one moment. A folder changes when a file in it is added, removed or renamed.
#[derive(Clone, Debug, Default)]
pub struct Watcher(BTreeMap<PathBuf, Stamp>);

impl Watcher {
    /// Notes how the paths are now. Do this before reading them, so that a save during the read is not missed.
    pub fn new(paths: impl IntoIterator<Item = PathBuf>) -> Self {
        Self(paths.into_iter().map(|path| (stamp(&path), path)).map(|(stamp, path)| (path, stamp)).collect())
    }

    /// Notes how those of the paths are that it does not know yet.
    pub(crate) fn add(&mut self, paths: &[PathBuf]) {
        paths.iter().for_each(|path| _ = self.0.entry(path.clone()).or_insert_with(|| stamp(path)));
    }

    /// Whether any path differs from how it was.
    pub fn has_changed(&self) -> bool {
        self.0.iter().any(|(path, then)| stamp(path) != *then)
    }

    /// Blocks until a path has changed and the editor has done writing, then notes how `paths` are, and those alone.
    /// A path that is new to the watcher counts as changed, since it may have been saved after it was read.
    pub fn wait(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        let mut next = Self::new(paths);
        while next.0.iter().all(|(path, now)| self.0.get(path) == Some(now)) {
            next.pause_and_look();
        }
        // A file that is never at rest must not hold up the bake for ever.
        for _ in 0..20 {
            if !next.pause_and_look() {
                break;
            }
        }
        *self = next;
    }

    /// Whether anything changed. The pause grows with the project, to keep to a tenth of one core.
    fn pause_and_look(&mut self) -> bool {
        std::thread::sleep(INTERVAL);
        let (started, mut has_changed) = (Instant::now(), false);
        for (path, then) in &mut self.0 {
            let now = stamp(path);
            has_changed |= std::mem::replace(then, now) != now;
        }
        if !has_changed {
            std::thread::sleep((started.elapsed() * 9).saturating_sub(INTERVAL));
        }
        has_changed
    }
}

fn stamp(path: &Path) -> Stamp {
    path.metadata().ok().map(|metadata| (metadata.modified().ok(), metadata.len()))
}
