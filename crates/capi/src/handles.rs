//! The tables behind handles. A handle is a number that is never given out twice, so a stale one finds nothing.
//!
//! Finding an object takes no lock but its own, and never waits for that: a clash is an error, not a deadlock.

use std::ops::{Deref, DerefMut};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard, TryLockError, TryLockResult};

use crate::memory::Out;
use crate::status::{Failure, NavbakeStatus, Outcome};

/// The low bits of a handle are its slot, and the rest a serial number.
const SLOT_BITS: u32 = 24;

/// A number from 1 that this process has not had before.
pub(crate) fn serial() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

/// Aligned so that two threads' objects share no cache line.
#[repr(align(64))]
struct Slot<T> {
    /// The tenant's handle, or 0.
    id: AtomicU64,
    object: RwLock<Option<T>>,
}

pub(crate) struct Table<T> {
    /// Shelf `n` has slots `2^n` up to `2^(n+1)`, so the table grows and no slot moves.
    shelves: [OnceLock<Box<[Slot<T>]>>; SLOT_BITS as usize],
    /// The highest slot used so far, and the free ones below it.
    vacancies: Mutex<(u64, Vec<u64>)>,
}

impl<T> Table<T> {
    pub(crate) const fn new() -> Self {
        Self { shelves: [const { OnceLock::new() }; SLOT_BITS as usize], vacancies: Mutex::new((0, Vec::new())) }
    }

    fn insert(&self, object: T) -> Option<u64> {
        let serial = serial().checked_mul(1 << SLOT_BITS)?;
        let mut vacancies = self.vacancies.lock().unwrap_or_else(PoisonError::into_inner);
        let number = vacancies.1.pop().unwrap_or(vacancies.0 + 1);
        let shelf = number.ilog2();
        let vacant = |_| Slot { id: AtomicU64::new(0), object: RwLock::new(None) };
        let slots = self.shelves.get(shelf as usize)?.get_or_init(|| (0..1 << shelf).map(vacant).collect());
        vacancies.0 = vacancies.0.max(number);
        let slot = &slots[(number - (1 << shelf)) as usize];
        *slot.object.write().unwrap_or_else(PoisonError::into_inner) = Some(object);
        slot.id.store(serial | number, Ordering::Release);
        Some(serial | number)
    }

    fn find(&self, id: u64) -> Option<&Slot<T>> {
        let number = id % (1 << SLOT_BITS);
        let shelf = number.checked_ilog2()?;
        let slot = &self.shelves[shelf as usize].get()?[(number - (1 << shelf)) as usize];
        (slot.id.load(Ordering::Acquire) == id).then_some(slot)
    }
}

/// An object under its lock.
pub(crate) struct Held<G>(G);

pub(crate) type Shared<T> = Held<RwLockReadGuard<'static, Option<T>>>;
pub(crate) type Exclusive<T> = Held<RwLockWriteGuard<'static, Option<T>>>;

impl<T, G: Deref<Target = Option<T>>> Deref for Held<G> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0.as_ref().expect("a slot with an id has an object")
    }
}

impl<T, G: DerefMut<Target = Option<T>>> DerefMut for Held<G> {
    fn deref_mut(&mut self) -> &mut T {
        self.0.as_mut().expect("a slot with an id has an object")
    }
}

pub(crate) trait Handle: Copy {
    type Object: 'static;
    /// What messages call it.
    const NAME: &'static str;

    fn table() -> &'static Table<Self::Object>;
    fn from_id(id: u64) -> Self;
    fn id(self) -> u64;

    /// Makes an object, unless there is nowhere to put its handle. That is null if it fails.
    unsafe fn create(handle: *mut Self, make: impl FnOnce() -> Outcome<Self::Object>) -> Outcome {
        let handle = Out::new(handle, Self::NAME)?;
        handle.set(Self::from_id(0))?;
        let full = || fault::<Self>(NavbakeStatus::Failed, "cannot be made: there are no more handles");
        handle.set(Self::from_id(Self::table().insert(make()?).ok_or_else(full)?))
    }

    fn read(self) -> Outcome<Shared<Self::Object>> {
        Ok(Held(lock(self, RwLock::try_read)?.1))
    }

    /// `None` for a null handle.
    fn read_if_given(self) -> Outcome<Option<Shared<Self::Object>>> {
        (self.id() != 0).then(|| self.read()).transpose()
    }

    fn write(self) -> Outcome<Exclusive<Self::Object>> {
        Ok(Held(lock(self, RwLock::try_write)?.1))
    }

    fn destroy(self) -> Outcome {
        if self.id() == 0 {
            return Ok(());
        }
        let (slot, mut guard) = lock(self, |object| match object.try_write() {
            Err(TryLockError::Poisoned(poisoned)) => Ok(poisoned.into_inner()),
            locked => locked,
        })?;
        slot.id.store(0, Ordering::Release);
        slot.object.clear_poison();
        let _dropped_last = guard.take();
        drop(guard);
        Self::table().vacancies.lock().unwrap_or_else(PoisonError::into_inner).1.push(self.id() % (1 << SLOT_BITS));
        Ok(())
    }
}

fn fault<H: Handle>(status: NavbakeStatus, fault: &'static str) -> Failure {
    Failure::Argument(status, H::NAME, fault)
}

fn lock<H: Handle, G>(
    handle: H,
    try_lock: impl FnOnce(&'static RwLock<Option<H::Object>>) -> TryLockResult<G>,
) -> Outcome<(&'static Slot<H::Object>, G)> {
    let invalid = || match handle.id() {
        0 => fault::<H>(NavbakeStatus::Null, "is a null handle; create one first"),
        _ => fault::<H>(NavbakeStatus::InvalidHandle, "was destroyed, or is a handle of another type"),
    };
    let slot = H::table().find(handle.id()).ok_or_else(invalid)?;
    match try_lock(&slot.object) {
        // Another thread may have destroyed it since it was found.
        _ if slot.id.load(Ordering::Acquire) != handle.id() => Err(invalid()),
        Ok(guard) => Ok((slot, guard)),
        Err(TryLockError::WouldBlock) => {
            Err(fault::<H>(NavbakeStatus::Busy, "is in use on another thread; a call that changes it must be alone"))
        }
        Err(TryLockError::Poisoned(_)) => {
            Err(fault::<H>(NavbakeStatus::Panic, "was spoilt by a bug in an earlier call; destroy it"))
        }
    }
}

/// Gives a handle's struct its table. The struct is declared apart, since cbindgen does not look inside macros.
macro_rules! handle {
    ($handle:ident, $object:ty, $name:literal) => {
        impl $crate::handles::Handle for $handle {
            type Object = $object;
            const NAME: &'static str = $name;

            fn table() -> &'static $crate::handles::Table<$object> {
                static TABLE: $crate::handles::Table<$object> = $crate::handles::Table::new();
                &TABLE
            }

            fn from_id(id: u64) -> Self {
                Self { id }
            }

            fn id(self) -> u64 {
                self.id
            }
        }
    };
}
pub(crate) use handle;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::boundary::call;

    #[derive(Clone, Copy)]
    struct Counter {
        id: u64,
    }
    handle!(Counter, u64, "the counter");

    fn counter(start: u64) -> Counter {
        Counter { id: Counter::table().insert(start).unwrap() }
    }

    #[test]
    fn a_panic_is_a_status_and_spoils_only_what_it_was_changing() {
        let (changed, read) = (counter(0), counter(0));
        let status = call(|| {
            let _held = (changed.write()?, read.read()?);
            panic!("a bug");
        });
        assert_eq!(status, NavbakeStatus::Panic);
        assert_eq!(call(|| changed.read().map(drop)), NavbakeStatus::Panic);
        assert_eq!(call(|| read.write().map(drop)), NavbakeStatus::Ok);
        assert_eq!(call(|| changed.destroy()), NavbakeStatus::Ok);
        assert_eq!(call(|| counter(0).write().map(drop)), NavbakeStatus::Ok);
    }

    #[test]
    fn readers_share_an_object_and_keep_a_writer_out() {
        let shared = counter(0);
        let held = shared.read();
        assert_eq!(call(|| shared.read().map(drop)), NavbakeStatus::Ok);
        assert_eq!(call(|| shared.write().map(drop)), NavbakeStatus::Busy);
        assert_eq!(call(|| shared.destroy()), NavbakeStatus::Busy);
        drop(held);
        assert_eq!(call(|| shared.destroy()), NavbakeStatus::Ok);
    }

    #[test]
    fn threads_that_reuse_slots_never_see_each_others_objects() {
        let churn = || {
            for _ in 0..50 {
                let values: Vec<u64> = (0..100).map(|_| serial()).collect();
                let handles: Vec<Counter> = values.iter().copied().map(counter).collect();
                for (handle, value) in handles.into_iter().zip(values) {
                    assert_eq!(handle.write().ok().map(|held| *held), Some(value));
                    assert_eq!(call(|| handle.destroy()), NavbakeStatus::Ok);
                    assert_eq!(call(|| handle.write().map(drop)), NavbakeStatus::InvalidHandle);
                }
            }
        };
        std::thread::scope(|scope| (0..4).for_each(|_| drop(scope.spawn(churn))));
    }
}
