//! Shares a stage out among threads.
//!
//! Agents are cut into *batches* of slots, whatever the number of threads. A batch changes only its own agents, and
//! what it has to tell the rest is read afterward, batch by batch. So no result depends on which thread had which.

use std::sync::{Mutex, PoisonError};

/// The slots in a batch.
pub(crate) const BATCH: usize = 128;

/// Starting a thread takes about as long as steering half a batch, so each must have this many to pay.
const BATCHES_A_THREAD: usize = 2;

/// Calls `work` once for each batch, with the scratch memory of the thread that it runs on. There is a thread for each
/// of `scratches` at most, and the first is the caller's.
pub(crate) fn share_out<Scratch: Send, Batch>(
    scratches: &mut [Scratch],
    batches: impl ExactSizeIterator<Item = Batch> + DoubleEndedIterator + Send,
    work: impl Fn(&mut Scratch, Batch) + Sync,
) {
    let threads = scratches.len().min(batches.len() / BATCHES_A_THREAD);
    let Some((own, others)) = scratches.split_first_mut() else { return };
    if threads <= 1 {
        return batches.for_each(|batch| work(own, batch));
    }
    let batches = Mutex::new(batches);
    // Threads work from both ends, so that a core mostly gets the agents that its cache holds from the last stage.
    let next = |is_from_back: bool| {
        let mut batches = batches.lock().unwrap_or_else(PoisonError::into_inner);
        if is_from_back { batches.next_back() } else { batches.next() }
    };
    let drain = &|scratch: &mut Scratch, is_from_back: bool| {
        std::iter::from_fn(|| next(is_from_back)).for_each(|batch| work(scratch, batch));
    };
    std::thread::scope(|scope| {
        for (k, scratch) in others[..threads - 1].iter_mut().enumerate() {
            // If the system has no thread to give, the others do its share.
            let _ = std::thread::Builder::new().spawn_scoped(scope, move || drain(scratch, k % 2 == 0));
        }
        drain(own, false);
    });
}
