//! The sizes of agent that one file was baked for.

use std::ffi::c_char;

use navbake_runtime::{NavMesh, Size};

use crate::boundary::call;
use crate::handles::Handle;
use crate::memory::{Growing, List, read_text};
use crate::mesh::NavbakeMesh;
use crate::names::{NavbakeName, name};
use crate::status::{Failure, NavbakeStatus, Outcome};

/// A size of agent, which has ground of its own.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct NavbakeSize {
    /// How far the agent reaches from its reference point.
    pub radius: f64,
    /// That of a file's only size may have an empty text.
    pub name: NavbakeName,
    pub reserved: u32,
}

impl Growing for NavbakeSize {
    const FIRST_SIZE: usize = 16;
}

unsafe fn pick(mesh: NavbakeMesh, sized: *mut NavbakeMesh, size: impl FnOnce(&NavMesh) -> Outcome<Size>) -> Outcome {
    NavbakeMesh::create(sized, || Ok(size(&*mesh.read()?)?.mesh()))
}

/// Every size in the file. There is at least one, and a mesh that has just been loaded shows the first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_mesh_sizes(
    mesh: NavbakeMesh,
    sizes: *mut NavbakeSize,
    capacity: u32,
    item_size: u32,
    count: *mut u32,
) -> NavbakeStatus {
    call(|| {
        let describe = |size: Size| NavbakeSize { radius: size.radius(), name: name(size.name()), reserved: 0 };
        List::sized(sizes, capacity, item_size, count)?.fill(mesh.read()?.sizes().map(describe))
    })
}

/// A new handle of the same file, to be destroyed, which shows the size of this name. Give it as `agent_size` in the
/// options, or make queries from it. It copies nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_mesh_size(
    mesh: NavbakeMesh,
    name: *const c_char,
    sized: *mut NavbakeMesh,
) -> NavbakeStatus {
    call(|| pick(mesh, sized, |mesh| Ok(mesh.size(read_text(name, "name")?)?)))
}

/// The same for the smallest size whose body covers a disc of this radius.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_mesh_size_holding(
    mesh: NavbakeMesh,
    radius: f64,
    sized: *mut NavbakeMesh,
) -> NavbakeStatus {
    let none = Failure::Argument(NavbakeStatus::NotFound, "radius", "is too large for every size; bake a larger one");
    call(|| pick(mesh, sized, |mesh| mesh.size_holding(radius).ok_or(none)))
}
