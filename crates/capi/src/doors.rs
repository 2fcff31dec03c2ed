//! Which doors are closed.

use std::ffi::c_char;

use navbake_runtime::Doors;

use crate::boundary::call;
use crate::handles::{Handle, handle};
use crate::memory::{Out, read_text};
use crate::mesh::NavbakeMesh;
use crate::place::NavbakeBool;
use crate::status::NavbakeStatus;

/// The state of a mesh's doors in one game.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct NavbakeDoors {
    pub id: u64,
}

handle!(NavbakeDoors, Doors, "the set of doors");

/// The doors of a mesh, all open.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_doors_create(mesh: NavbakeMesh, doors: *mut NavbakeDoors) -> NavbakeStatus {
    call(|| NavbakeDoors::create(doors, || Ok(Doors::new(&*mesh.read()?))))
}

/// Frees a set of doors.
#[unsafe(no_mangle)]
pub extern "C" fn navbake_doors_destroy(doors: NavbakeDoors) -> NavbakeStatus {
    call(|| doors.destroy())
}

/// Closes or opens a door. A closed door blocks the agent's whole body.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_doors_set_closed(
    doors: NavbakeDoors,
    door: *const c_char,
    is_closed: NavbakeBool,
) -> NavbakeStatus {
    call(|| {
        let mut doors = doors.write()?;
        let door = doors.mesh().door(read_text(door, "door")?)?;
        Ok(doors.set_closed(door, is_closed != 0)?)
    })
}

/// Whether a door is closed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_doors_is_closed(
    doors: NavbakeDoors,
    door: *const c_char,
    is_closed: *mut NavbakeBool,
) -> NavbakeStatus {
    call(|| {
        let doors = doors.read()?;
        Out::new(is_closed, "is_closed")?.set(doors.is_closed(doors.mesh().door(read_text(door, "door")?)?)?)
    })
}
