//! The index's weights for each filter and state of the doors.

use crate::boundary::call;
use crate::handles::Handle;
use crate::memory::{Out, narrow};
use crate::mesh::NavbakeMesh;
use crate::options::{NavbakeOptions, hold};
use crate::status::NavbakeStatus;

/// Brings the index up to date for these options' doors and filter now, such as on another thread. It copies them
/// first, so they may change while it works. No game has to call it, and no answer depends on it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_mesh_prepare(mesh: NavbakeMesh, options: *const NavbakeOptions) -> NavbakeStatus {
    call(|| {
        let (mesh, (rest, doors, filter)) = (mesh.read()?.clone(), hold(options)?.into_copies());
        let options = doors.as_ref().map_or(rest, |doors| rest.doors(doors));
        Ok(mesh.prepare(filter.as_ref().map_or(options, |filter| options.filter(filter)))?)
    })
}

/// For how many combinations of a filter and a state of the doors the index is kept up to date at once, and the most
/// bytes that each takes. Both are 0 on a mesh that needs none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_mesh_weights_capacity(
    mesh: NavbakeMesh,
    sets: *mut u32,
    bytes: *mut u64,
) -> NavbakeStatus {
    call(|| {
        let (mesh, sets, bytes) = (mesh.read()?, Out::new(sets, "sets")?, Out::new(bytes, "bytes")?);
        sets.set(narrow(mesh.weights_capacity()))?;
        bytes.set(mesh.info().weights_bytes)
    })
}

/// Sets that number. With more combinations in use, the rest are searched for.
#[unsafe(no_mangle)]
pub extern "C" fn navbake_mesh_set_weights_capacity(mesh: NavbakeMesh, sets: u32) -> NavbakeStatus {
    call(|| mesh.read().map(|mesh| mesh.set_weights_capacity(sets as usize)))
}
