//! The sets of weights that a mesh keeps, one for each filter and state of the doors that is in use.
//!
//! What is kept decides only how fast a query is, and never its answer. So any thread may add to it at any time.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError, TryLockError};

use super::customize::Work;
use super::job::{Job, Prepared, Shape};
use super::pricing::Pricing;

/// The first query that finds a set unfinished works on it for this long, and each later one for twice as long, up to
/// the most. So a filter that is used once costs little, and no query stalls a frame. The most is about a millisecond.
const FIRST_SLICE: Work = 1 << 16;
const MOST_SLICE: Work = 1 << 19;

/// A full cache gives up another's set only if that went unused for this many ticks of its clock. With
/// more filters in use than there is room for, some are then searched for, instead of all pushing each other out.
const IDLE: u64 = 256;

/// By default there is room for this many sets, or for as many as fit in these bytes if that is more, up to the most.
const LEAST_SETS: usize = 8;
const USUAL_BYTES: usize = 64 << 20;
const MOST_SETS: usize = 256;

/// The weights for one pricing, ready or not.
pub(super) struct Set {
    pub(super) pricing: Arc<Pricing>,
    pub(super) weights: OnceLock<Prepared>,
    /// The doors and the filter that it was made for. Once those have changed, it is unlikely to be needed again.
    owners: [u64; 2],
    /// The cache's clock at its latest use.
    used: AtomicU64,
    progress: Mutex<Progress>,
}

enum Progress {
    /// With the ready set that it can start from.
    Waiting(Option<Arc<Set>>),
    /// With the length of the next slice.
    Running(Box<Job>, Work),
}

pub(super) struct Cache {
    sets: Mutex<Vec<Arc<Set>>>,
    capacity: AtomicUsize,
    /// Counts the times that a set was asked for, which a query does only while it knows of no ready one.
    clock: AtomicU64,
}

/// A panic elsewhere leaves nothing here half done that would give a wrong answer, so a poisoned lock is taken as it
/// is.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Cache {
    pub(super) fn new(set_bytes: usize) -> Self {
        let capacity = (USUAL_BYTES / set_bytes.max(1)).clamp(LEAST_SETS, MOST_SETS);
        Self { sets: Mutex::default(), capacity: capacity.into(), clock: AtomicU64::new(0) }
    }

    pub(super) fn capacity(&self) -> usize {
        self.capacity.load(Relaxed)
    }

    pub(super) fn set_capacity(&self, capacity: usize) {
        let mut sets = lock(&self.sets);
        self.capacity.store(capacity, Relaxed);
        sets.sort_by_key(|set| std::cmp::Reverse(set.used.load(Relaxed)));
        sets.truncate(capacity);
    }

    pub(super) fn find(&self, pricing: &Pricing) -> Option<Arc<Set>> {
        lock(&self.sets).iter().find(|set| *set.pricing == *pricing).cloned()
    }

    /// The set for a pricing, which is added if there is room. One who `insists` always makes room.
    pub(super) fn admit(&self, pricing: &Arc<Pricing>, owners: [u64; 2], insists: bool) -> Option<Arc<Set>> {
        let (mut sets, now) = (lock(&self.sets), self.clock.fetch_add(1, Relaxed) + 1);
        if let Some(set) = sets.iter().find(|set| set.pricing == *pricing) {
            return Some(Arc::clone(set));
        }
        // Doors that change faster than a first set can be made would otherwise start it over and over.
        let kin = || sets.iter().filter(|set| set.pricing.is_akin(pricing));
        if !insists
            && kin().all(|set| set.weights.get().is_none())
            && let Some(first) = kin().next()
        {
            return Some(Arc::clone(first));
        }
        // The set to start from may be the very one that has to make room.
        let progress = Mutex::new(Progress::Waiting(nearest(&sets, pricing)));
        sets.retain(|set| set.owners != owners || set.weights.get().is_some());
        if sets.len() >= self.capacity() {
            let oldest = |may_go: &dyn Fn(&Set) -> bool| {
                (0..sets.len())
                    .filter(|&place| may_go(&sets[place]))
                    .min_by_key(|&place| sets[place].used.load(Relaxed))
            };
            let idle = oldest(&|set| set.used.load(Relaxed) + IDLE < now);
            let leaving = idle.or_else(|| oldest(&|set| set.owners == owners)).or_else(|| oldest(&|_| insists))?;
            sets.swap_remove(leaving);
        }
        sets.push(Arc::new(Set {
            pricing: Arc::clone(pricing),
            weights: OnceLock::new(),
            owners,
            used: now.into(),
            progress,
        }));
        sets.last().cloned()
    }

    #[inline]
    pub(super) fn touch(&self, set: &Set) {
        // The clock stands still while all weights are ready, so threads do not contend for the line.
        let now = self.clock.load(Relaxed);
        if set.used.load(Relaxed) != now {
            set.used.store(now, Relaxed);
        }
    }

    /// Works on a set for one slice, unless another thread is at it. With `to_the_end`, waits for that one and finishes
    /// it.
    pub(super) fn work_on(&self, shape: Shape, set: &Set, opened: impl FnOnce() -> Pricing, to_the_end: bool) {
        self.touch(set);
        let mut progress = match set.progress.try_lock() {
            Ok(progress) => progress,
            Err(TryLockError::Poisoned(progress)) => progress.into_inner(),
            Err(TryLockError::WouldBlock) if to_the_end => lock(&set.progress),
            Err(TryLockError::WouldBlock) => return,
        };
        if set.weights.get().is_some() {
            return;
        }
        // It is out of its place while it is worked on, so after a panic it would start again.
        let (mut job, slice) = match std::mem::replace(&mut *progress, Progress::Waiting(None)) {
            Progress::Running(job, slice) => (job, slice),
            Progress::Waiting(earlier) => {
                let earlier = earlier.as_ref().and_then(|set| set.weights.get());
                (Box::new(Job::new(shape, Arc::clone(&set.pricing), opened, earlier)), FIRST_SLICE)
            }
        };
        match job.advance(shape, if to_the_end { Work::MAX } else { slice }) {
            Some(weights) => _ = set.weights.set(weights),
            None => *progress = Progress::Running(job, MOST_SLICE.min(2 * slice)),
        }
    }
}

/// The ready set whose pricing differs in the fewest places.
fn nearest(sets: &[Arc<Set>], pricing: &Pricing) -> Option<Arc<Set>> {
    fn differences<T: PartialEq>(one: &[T], other: &[T]) -> usize {
        one.iter().zip(other).filter(|(a, b)| a != b).count()
    }
    let distance = |own @ Pricing { factors, links, areas, .. }: &Pricing| {
        (
            !own.is_akin(pricing),
            differences(areas, &pricing.areas),
            differences(factors, &pricing.factors) + differences(links, &pricing.links),
        )
    };
    sets.iter().filter(|set| set.weights.get().is_some()).min_by_key(|set| distance(&set.pricing)).cloned()
}
