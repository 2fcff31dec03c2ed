//! A world held still.

use std::sync::Arc;

use navbake_mesh::EditedMesh;

/// A [`World`](crate::World) as it was at one moment. It never changes, and a clone is only another handle.
///
/// Queries see it through [`Options::snapshot`](crate::Options::snapshot), on any thread, and a search or flow field of
/// it never goes stale. What they find serves in the world itself wherever that has not changed since.
///
/// ```
/// # use navbake_runtime::{Corridor, Options, Query, QueryError, World};
/// # fn example(world: &World) -> Result<(), QueryError> {
/// let (mut query, snapshot) = (Query::new(world.mesh()), world.snapshot());
/// let planner = std::thread::spawn(move || {
///     query.find_path([1.0, 1.0], [19.0, 9.0], Options::new().snapshot(&snapshot).polygons(true)).cloned()
/// });
/// // The game goes on, and changes the world.
/// let corridor = Corridor::from_path(&planner.join().unwrap()?, Options::new().world(world))?;
/// # Ok(()) }
/// ```
#[derive(Clone, Debug)]
pub struct Snapshot {
    /// For each size.
    pub(crate) meshes: Vec<Arc<EditedMesh>>,
    pub(crate) version: u64,
}

impl Snapshot {
    /// The world's [version](crate::World::version) when it was taken.
    pub fn version(&self) -> u64 {
        self.version
    }
}
