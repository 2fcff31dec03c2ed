//! What wraps every exported function: it keeps a panic from crossing into C, and keeps each thread's last message.

use std::cell::RefCell;
use std::ffi::c_char;
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::memory::write_text;
use crate::status::{Failure, NAVBAKE_REVISION, NavbakeStatus, Outcome};

thread_local! {
    static LAST: RefCell<Option<Failure>> = const { RefCell::new(None) };
}

fn guarded(body: impl FnOnce() -> Outcome) -> Outcome {
    // What a panic leaves half changed is behind a poisoned lock.
    catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Err(Failure::Panic(text.unwrap_or("a panic").to_owned()))
    })
}

/// Runs the body of an exported function.
pub(crate) fn call(body: impl FnOnce() -> Outcome) -> NavbakeStatus {
    let Err(failure) = guarded(body) else { return NavbakeStatus::Ok };
    let status = failure.status();
    // A C++ destructor may call in after the thread's locals have gone.
    let _ = LAST.try_with(|last| last.replace(Some(failure)));
    status
}

/// The library's `NAVBAKE_REVISION`. It serves a program built with that revision's header, or an earlier one.
#[unsafe(no_mangle)]
pub extern "C" fn navbake_revision() -> u32 {
    NAVBAKE_REVISION
}

/// What went wrong in this thread's last call that failed, and what to do. This call never replaces that message.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_last_message(text: *mut c_char, capacity: u32, count: *mut u32) -> NavbakeStatus {
    let written = guarded(|| {
        let message = LAST.try_with(|last| last.borrow().as_ref().map(Failure::to_string));
        write_text(&message.ok().flatten().unwrap_or_default(), text, capacity, count)
    });
    written.map_or_else(|failure| failure.status(), |()| NavbakeStatus::Ok)
}
