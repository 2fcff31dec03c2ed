//! A world held still.

use navbake_runtime::Snapshot;

use crate::boundary::call;
use crate::handles::{Handle, handle};
use crate::status::NavbakeStatus;
use crate::world::NavbakeWorld;

/// A world as it was at one moment. Any thread may search it while the world changes, and a search or flow field of it
/// never goes stale.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct NavbakeSnapshot {
    pub id: u64,
}

handle!(NavbakeSnapshot, Snapshot, "the snapshot");

/// Copies a world's polygons as they are now.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_snapshot_create(world: NavbakeWorld, snapshot: *mut NavbakeSnapshot) -> NavbakeStatus {
    call(|| NavbakeSnapshot::create(snapshot, || Ok(world.read()?.world.snapshot())))
}

/// Frees a snapshot, once no search or flow field uses it.
#[unsafe(no_mangle)]
pub extern "C" fn navbake_snapshot_destroy(snapshot: NavbakeSnapshot) -> NavbakeStatus {
    call(|| snapshot.destroy())
}
