//! Bakes several sizes at once, so that the stages of one that use a single core overlap the others' work.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError, mpsc};
use std::time::Duration;

use crate::progress::{Halt, Progress, Report, Stage};

/// Each size that is under way takes the memory of a whole bake.
const MOST_AT_ONCE: usize = 3;

/// The time between two reports while the calling thread waits for the others.
const PAUSE: Duration = Duration::from_millis(2);

/// What `work` gives for each index below `count`, in order. Only the calling thread calls `report`.
pub(crate) fn each<T: Send>(
    count: usize,
    report: Report,
    work: impl Fn(usize, Report) -> T + Sync,
) -> Result<Vec<T>, Halt> {
    let (next, is_cancelled) = (AtomicUsize::new(0), AtomicBool::new(false));
    let latest = Mutex::new(Progress::new(Stage::Surface, 0, 1));
    let latest = || latest.lock().unwrap_or_else(PoisonError::into_inner);
    let go_on = || if is_cancelled.load(Ordering::Relaxed) { Err(Halt::Cancelled) } else { Ok(()) };
    let mut tell =
        |progress| go_on().and_then(|()| report(progress)).inspect_err(|_| is_cancelled.store(true, Ordering::Relaxed));
    let (sender, outcomes) = mpsc::channel();
    let take_turns = |report: Report| {
        let indexes = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        for index in indexes.take_while(|&index| index < count) {
            // A panic is sent too, or the calling thread would wait for ever.
            _ = sender.send((index, catch_unwind(AssertUnwindSafe(|| work(index, report)))));
        }
    };
    let mut done = Vec::new();
    rayon::in_place_scope(|scope| {
        for _ in 1..count.min(MOST_AT_ONCE).min(rayon::current_num_threads()) {
            scope.spawn(|_| {
                take_turns(&mut |progress| {
                    *latest() = progress;
                    go_on()
                });
            });
        }
        take_turns(&mut tell);
        done.extend(outcomes.try_iter());
        while done.len() < count {
            let progress = *latest();
            _ = tell(progress);
            // A thread of the pool lends a hand meanwhile.
            if rayon::yield_now() != Some(rayon::Yield::Executed) {
                done.extend(outcomes.recv_timeout(PAUSE));
            }
            done.extend(outcomes.try_iter());
        }
    });
    done.sort_by_key(|outcome| outcome.0);
    let done = done.into_iter().map(|outcome| outcome.1.unwrap_or_else(|panic| resume_unwind(panic))).collect();
    go_on().map(|()| done)
}
