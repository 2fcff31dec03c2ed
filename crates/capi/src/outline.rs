//! The shape of an obstacle, of an area or of added ground.

use navbake_runtime::Outline;

use crate::boundary::call;
use crate::handles::{Handle, handle};
use crate::memory::read_list;
use crate::place::{NavbakePosition, NavbakeVector};
use crate::status::NavbakeStatus;

/// A shape on the ground plane, at a height. A world copies it, so one serves many edits.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct NavbakeOutline {
    pub id: u64,
}

handle!(NavbakeOutline, Outline, "the outline");

/// A polygon, which may be concave. It stands at the height of its lowest corner, and may have 1,024 corners with those
/// of its holes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_outline_create_polygon(
    corners: *const NavbakePosition,
    corner_count: u32,
    outline: *mut NavbakeOutline,
) -> NavbakeStatus {
    call(|| NavbakeOutline::create(outline, || Ok(Outline::polygon(read_list(corners, corner_count, "corners")?))))
}

/// A disc.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_outline_create_circle(
    centre: NavbakePosition,
    radius: f64,
    outline: *mut NavbakeOutline,
) -> NavbakeStatus {
    call(|| NavbakeOutline::create(outline, || Ok(Outline::circle(centre, radius))))
}

/// A box with these sides along X and Y, turned about its centre from X toward Y.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_outline_create_oriented_box(
    centre: NavbakePosition,
    sides: NavbakeVector,
    radians: f64,
    outline: *mut NavbakeOutline,
) -> NavbakeStatus {
    call(|| NavbakeOutline::create(outline, || Ok(Outline::oriented_box(centre, sides.into(), radians))))
}

/// Takes a polygon out of an outline.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_outline_add_hole(
    outline: NavbakeOutline,
    corners: *const NavbakePosition,
    corner_count: u32,
) -> NavbakeStatus {
    call(|| {
        let (corners, mut held) = (read_list(corners, corner_count, "corners")?, outline.write()?);
        *held = Outline::clone(&held).with_hole(corners);
        Ok(())
    })
}

/// Frees an outline.
#[unsafe(no_mangle)]
pub extern "C" fn navbake_outline_destroy(outline: NavbakeOutline) -> NavbakeStatus {
    call(|| outline.destroy())
}
