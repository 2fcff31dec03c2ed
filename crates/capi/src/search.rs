//! A search that is spread over frames.

use navbake_runtime::{Search, SearchStatus};

use crate::boundary::call;
use crate::handles::{Handle, handle};
use crate::memory::Out;
use crate::mesh::NavbakeMesh;
use crate::options::{NavbakeOptions, hold};
use crate::path::NavbakePath;
use crate::place::{NavbakeBool, NavbakePlace};
use crate::status::NavbakeStatus;

/// A search that does a bounded amount of work at a time. It heeds the doors and filter as they were when it started,
/// and is stale once its world changes.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct NavbakeSearch {
    pub id: u64,
}

handle!(NavbakeSearch, Search, "the search");

/// A search of a mesh, not yet started.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_search_create(mesh: NavbakeMesh, search: *mut NavbakeSearch) -> NavbakeStatus {
    call(|| NavbakeSearch::create(search, || Ok(Search::new(&*mesh.read()?))))
}

/// Frees a search.
#[unsafe(no_mangle)]
pub extern "C" fn navbake_search_destroy(search: NavbakeSearch) -> NavbakeStatus {
    call(|| search.destroy())
}

/// Drops any search under way, and starts another. An unreachable goal is known at once.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_search_start(
    search: NavbakeSearch,
    from: NavbakePlace,
    to: NavbakePlace,
    options: *const NavbakeOptions,
) -> NavbakeStatus {
    call(|| Ok(search.write()?.start(from, to, hold(options)?.get())?))
}

/// Searches on through at most `budget` polygons.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_search_advance(
    search: NavbakeSearch,
    budget: u32,
    is_done: *mut NavbakeBool,
) -> NavbakeStatus {
    call(|| Out::new(is_done, "is_done")?.set(search.write()?.advance(budget as usize)? == SearchStatus::Done))
}

/// Puts the answer in `path` or, until it is done, the best way so far.
#[unsafe(no_mangle)]
pub extern "C" fn navbake_search_path(search: NavbakeSearch, path: NavbakePath) -> NavbakeStatus {
    call(|| path.write()?.keep(search.write()?.path()?))
}
