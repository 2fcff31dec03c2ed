//! The time that a method may take, and why one ends early.

use std::time::{Duration, Instant};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    OutOfTime,
    /// The limit that it would pass, and what to do.
    TooLarge(String),
}

#[derive(Clone, Copy)]
pub(crate) struct Deadline(Option<Instant>);

impl Deadline {
    pub(crate) fn after(time: Duration) -> Self {
        Self(Instant::now().checked_add(time))
    }

    pub(crate) fn check(self) -> Result<(), Halt> {
        if self.0.is_some_and(|end| Instant::now() >= end) { Err(Halt::OutOfTime) } else { Ok(()) }
    }

    /// For a tight loop, where reading the clock at every iteration would show in the times.
    pub(crate) fn check_at(self, iteration: u64) -> Result<(), Halt> {
        if iteration % 1024 == 1023 { self.check() } else { Ok(()) }
    }
}

pub(crate) fn timed<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    let started = Instant::now();
    (work(), started.elapsed())
}
