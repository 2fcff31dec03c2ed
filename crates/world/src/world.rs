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
    /// For each size. Shared only weakly, by the searches and flow fields that a change makes stale.
    pub meshes: Vec<Arc<EditedMesh>>,
    /// How many changes there have been.
    pub changes: u64,
    tools: Vec<(Editor, Carver)>,
}

impl World {
    pub fn of_whole(sizes: impl Iterator<Item = Arc<BakedMesh>>) -> Self {
        let stamp = Stamp { world: serial(), version: 0 };
        Self::new(sizes.map(|baked| EditedMesh::of_whole(baked, stamp)).collect())
    }

    /// With no chunk loaded.
    pub fn of_chunks(directory: Arc<Directory>) -> Self {
        Self::new(vec![EditedMesh::of_chunks(directory, Stamp { world: serial(), version: 0 })])
    }

    fn new(mut meshes: Vec<EditedMesh>) -> Self {
        let tools = meshes.iter_mut().map(|mesh| (Editor::new(mesh), Carver::default())).collect();
        Self { meshes: meshes.into_iter().map(Arc::new).collect(), changes: 0, tools }
    }

    /// The version at which the obstacle in a slot was added, if there is one.
    pub fn obstacle_born(&self, slot: u32) -> Option<u64> {
        self.tools[0].1.born(slot)
    }

    /// Takes an outline for each size, and returns its slot.
    pub fn add_obstacle(&mut self, outlines: Vec<Outline>) -> u32 {
        let (mut outlines, mut slot) = (outlines.into_iter(), 0);
        self.change(|mesh, editor, carver| slot = outlines.next().map_or(slot, |own| carver.add(mesh, editor, own)));
        slot
    }

    pub fn move_obstacle(&mut self, slot: u32, outlines: Vec<Outline>) {
        if !self.tools[0].1.has(slot, &outlines[0]) {
            let mut outlines = outlines.into_iter();
            self.change(|mesh, editor, carver| carver.replace(mesh, editor, slot, outlines.next()));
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
        if let Some(directory) =
            self.meshes[0].directory().filter(|_| self.meshes[0].sheet_of(chunk).is_none()).cloned()
        {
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
        let window = self.meshes[0].sheet_of(chunk).map(|sheet| sheet.tree.bounds);
        if let Some((directory, window)) = self.meshes[0].directory().cloned().zip(window) {
            self.change(|mesh, editor, carver| {
                carver.around(mesh, editor, window, |mesh, editor| chunks::remove(mesh, editor, &directory, chunk));
            });
        }
    }

    fn change(&mut self, mut edit: impl FnMut(&mut EditedMesh, &mut Editor, &mut Carver)) {
        let version = serial();
        self.changes += 1;
        for (mesh, (editor, carver)) in self.meshes.iter_mut().zip(&mut self.tools) {
            let mesh = Arc::make_mut(mesh);
            mesh.stamp.version = version;
            edit(mesh, editor, carver);
            carver.recut(mesh, editor);
            editor.commit(mesh);
        }
    }
}
