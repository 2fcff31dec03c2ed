//! The way across chunks that need not be loaded.

use navbake_runtime::Journey;

use crate::boundary::call;
use crate::handles::{Handle, handle};
use crate::memory::{List, Out, narrow};
use crate::options::{NavbakeOptions, hold};
use crate::path::NavbakePath;
use crate::place::{NavbakePlace, NavbakePosition};
use crate::query::NavbakeQuery;
use crate::status::NavbakeStatus;

/// The way to a goal that may lie beyond chunks which are not loaded.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct NavbakeJourney {
    pub id: u64,
}

handle!(NavbakeJourney, Journey, "the journey");

/// Plans from exit to exit. The start must be in a loaded chunk; the goal need not be.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_journey_create(
    query: NavbakeQuery,
    from: NavbakePlace,
    to: NavbakePosition,
    options: *const NavbakeOptions,
    journey: *mut NavbakeJourney,
) -> NavbakeStatus {
    call(|| NavbakeJourney::create(journey, || Ok(Journey::new(&mut *query.write()?, from, to, hold(options)?.get())?)))
}

/// Frees a journey.
#[unsafe(no_mangle)]
pub extern "C" fn navbake_journey_destroy(journey: NavbakeJourney) -> NavbakeStatus {
    call(|| journey.destroy())
}

/// The chunks still to cross, from the agent's own to the goal's. Keep the first two or three loaded.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_journey_chunks(
    journey: NavbakeJourney,
    chunks: *mut u32,
    capacity: u32,
    count: *mut u32,
) -> NavbakeStatus {
    call(|| List::new(chunks, capacity, count)?.fill(journey.read()?.chunks().map(|chunk| narrow(chunk.index()))))
}

/// What the rest of the way seems to cost from where the agent last asked for its path.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_journey_estimated_cost(journey: NavbakeJourney, cost: *mut f64) -> NavbakeStatus {
    call(|| Out::new(cost, "cost")?.set(journey.read()?.estimated_cost()))
}

/// Puts the next stretch in `path`. It is partial until it reaches the goal. Ask again in the next chunk.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_journey_path(
    journey: NavbakeJourney,
    query: NavbakeQuery,
    from: NavbakePlace,
    options: *const NavbakeOptions,
    path: NavbakePath,
) -> NavbakeStatus {
    call(|| path.write()?.keep(journey.write()?.path(&mut *query.write()?, from, hold(options)?.get())?))
}
