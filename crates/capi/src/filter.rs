//! One kind of character's costs, and what it may not use.

use std::ffi::c_char;

use navbake_runtime::Filter;

use crate::boundary::call;
use crate::handles::{Handle, handle};
use crate::memory::read_text;
use crate::mesh::NavbakeMesh;
use crate::status::NavbakeStatus;

/// One kind of character's view of a mesh's areas and links.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct NavbakeFilter {
    pub id: u64,
}

handle!(NavbakeFilter, Filter, "the filter");

/// A filter with the level's own costs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_filter_create(mesh: NavbakeMesh, filter: *mut NavbakeFilter) -> NavbakeStatus {
    call(|| NavbakeFilter::create(filter, || Ok(Filter::new(&*mesh.read()?))))
}

/// Frees a filter.
#[unsafe(no_mangle)]
pub extern "C" fn navbake_filter_destroy(filter: NavbakeFilter) -> NavbakeStatus {
    call(|| filter.destroy())
}

/// Lets the calls below take a name that the level lacks, for the areas and links that a game adds to its world.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_filter_declare(filter: NavbakeFilter, name: *const c_char) -> NavbakeStatus {
    call(|| Ok(_ = filter.write()?.declare(read_text(name, "name")?)))
}

/// Sets what distance is multiplied by in every area of this name, from 1 to 1e15, and allows it if it was forbidden.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_filter_set_area_cost(
    filter: NavbakeFilter,
    area: *const c_char,
    cost: f64,
) -> NavbakeStatus {
    call(|| Ok(filter.write()?.set_area_cost(read_text(area, "area")?, cost).map(drop)?))
}

/// Keeps the character's reference point out of every area of this name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_filter_forbid_area(filter: NavbakeFilter, area: *const c_char) -> NavbakeStatus {
    call(|| Ok(filter.write()?.forbid_area(read_text(area, "area")?).map(drop)?))
}

/// Gives every area of this name the level's own cost again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_filter_allow_area(filter: NavbakeFilter, area: *const c_char) -> NavbakeStatus {
    call(|| Ok(filter.write()?.allow_area(read_text(area, "area")?).map(drop)?))
}

/// Keeps the character off every link of this name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_filter_forbid_link(filter: NavbakeFilter, link: *const c_char) -> NavbakeStatus {
    call(|| Ok(filter.write()?.forbid_link(read_text(link, "link")?).map(drop)?))
}

/// Undoes `navbake_filter_forbid_link`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_filter_allow_link(filter: NavbakeFilter, link: *const c_char) -> NavbakeStatus {
    call(|| Ok(filter.write()?.allow_link(read_text(link, "link")?).map(drop)?))
}
