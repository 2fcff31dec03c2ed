//! A mesh with its obstacles and loaded chunks.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use navbake_format::FormatError;
use navbake_kernel::Bounds;
use navbake_mesh::{BakedMesh, Directory, EditedMesh, Stamp};

use crate::carving::Carver;
use crate::chunks;
use crate::editor::Editor;
use crate::outline::Outline;

/// A number from 1 that is higher than any before. Worlds and their changes draw on one count, so that no world takes
/// another's pieces of polygons for its own.
fn serial() -> u64 {
    static LATEST: AtomicU64 = AtomicU64::new(0);
    LATEST.fetch_add(1, Ordering::Relaxed) + 1
}

/// Obstacles are named by their slots, which are used again.
pub struct World {
    /// Shared only weakly, by the searches and flow fields that a change makes stale.
    pub mesh: Arc<EditedMesh>,
    /// How many changes there have been.
    pub changes: u64,
    editor: Editor,
    carver: Carver,
}

impl World {
    pub fn of_whole(baked: Arc<BakedMesh>) -> Self {
        Self::new(EditedMesh::of_whole(baked, Stamp { world: serial(), version: 0 }))
    }

    /// With no chunk loaded.
    pub fn of_chunks(directory: Arc<Directory>) -> Self {
        Self::new(EditedMesh::of_chunks(directory, Stamp { world: serial(), version: 0 }))
    }

    fn new(mut mesh: EditedMesh) -> Self {
        let editor = Editor::new(&mut mesh);
        Self { mesh: Arc::new(mesh), changes: 0, editor, carver: Carver::default() }
    }

    /// The version at which the obstacle in a slot was added, if there is one.
    pub fn obstacle_born(&self, slot: u32) -> Option<u64> {
        self.carver.born(slot)
    }

    /// Returns its slot.
    pub fn add_obstacle(&mut self, outline: Outline) -> u32 {
        self.change(|mesh, editor, carver| carver.add(mesh, editor, outline))
    }

    pub fn move_obstacle(&mut self, slot: u32, outline: Outline) {
        if !self.carver.has(slot, &outline) {
            self.change(|mesh, editor, carver| carver.replace(mesh, editor, slot, Some(outline)));
        }
    }

    pub fn remove_obstacle(&mut self, slot: u32) {
        self.change(|mesh, editor, carver| carver.replace(mesh, editor, slot, None));
    }

    /// Loads a chunk from its bytes, unless it is loaded.
    ///
    /// # Errors
    /// The bytes are not the chunk's.
    pub fn load_chunk(&mut self, chunk: u32, bytes: &[u8]) -> Result<(), FormatError> {
        if let Some(directory) = self.mesh.directory().filter(|_| self.mesh.sheet_of(chunk).is_none()).cloned() {
            let stored = chunks::unpack(&directory, chunk, bytes)?;
            self.change(|mesh, editor, carver| {
                let add = |mesh: &mut _, editor: &mut _| chunks::add(mesh, editor, &directory, chunk, &stored);
                carver.around(mesh, editor, Bounds::around(&stored.vertices, 0), add);
            });
        }
        Ok(())
    }

    /// Takes a chunk out, if it is loaded.
    pub fn unload_chunk(&mut self, chunk: u32) {
        let window = self.mesh.sheet_of(chunk).map(|sheet| sheet.tree.bounds);
        if let Some((directory, window)) = self.mesh.directory().cloned().zip(window) {
            self.change(|mesh, editor, carver| {
                carver.around(mesh, editor, window, |mesh, editor| chunks::remove(mesh, editor, &directory, chunk));
            });
        }
    }

    fn change<T>(&mut self, edit: impl FnOnce(&mut EditedMesh, &mut Editor, &mut Carver) -> T) -> T {
        let mesh = Arc::make_mut(&mut self.mesh);
        (mesh.stamp.version, self.changes) = (serial(), self.changes + 1);
        let result = edit(mesh, &mut self.editor, &mut self.carver);
        self.carver.recut(mesh, &mut self.editor);
        self.editor.commit(mesh);
        result
    }
}
