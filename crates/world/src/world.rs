//! The meshes of all sizes, with their edits and loaded chunks.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use navbake_format::saved::{Edit, SavedWorld};
use navbake_format::{Baked, FormatError};
use navbake_kernel::Bounds;
use navbake_mesh::{BakedMesh, Directory, EditedMesh, Stamp};

use crate::carving::Carver;
use crate::chunks;
use crate::placing::{self, Placing, Refusal};

/// A number from 1 that is higher than any before. Worlds and their changes draw on one count, so that no world takes
/// another's pieces of polygons for its own.
fn serial() -> u64 {
    static LATEST: AtomicU64 = AtomicU64::new(0);
    LATEST.fetch_add(1, Ordering::Relaxed) + 1
}

/// Edits are named by their keys, which count up from 1.
pub struct World {
    /// For each size. Shared only weakly, by the searches and flow fields that a change makes stale.
    pub meshes: Vec<Arc<EditedMesh>>,
    /// How many changes there have been.
    pub changes: u64,
    carvers: Vec<Carver>,
    edits: BTreeMap<u64, Standing>,
    latest_key: u64,
    /// How many of the edits are areas.
    areas: usize,
}

struct Standing {
    edit: Edit,
    /// For each size, the slots of its parts and of its link.
    slots: Vec<(Vec<u32>, Option<u32>)>,
}

/// An edit that has been checked, and what it is at each size.
type Checked = (Edit, Vec<Placing>);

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
        let carvers = meshes.iter_mut().map(Carver::new).collect();
        let meshes = meshes.into_iter().map(Arc::new).collect();
        Self { meshes, changes: 0, carvers, edits: BTreeMap::new(), latest_key: 0, areas: 0 }
    }

    pub fn edit(&self, key: u64) -> Option<&Edit> {
        self.edits.get(&key).map(|standing| &standing.edit)
    }

    /// Ascending.
    pub fn keys(&self) -> impl ExactSizeIterator<Item = u64> {
        self.edits.keys().copied()
    }

    /// Returns its key.
    pub fn add(&mut self, edit: Edit) -> Result<u64, Refusal> {
        self.replace(self.latest_key + 1, edit)?;
        self.latest_key += 1;
        Ok(self.latest_key)
    }

    pub fn replace(&mut self, key: u64, edit: Edit) -> Result<(), Refusal> {
        if self.edit(key) != Some(&edit) {
            let checked = self.check(key, edit)?;
            self.change(|world| world.set(key, Some(checked)));
        }
        Ok(())
    }

    pub fn remove(&mut self, key: u64) {
        self.change(|world| world.set(key, None));
    }

    /// Loads a chunk from its bytes, unless it is loaded.
    ///
    /// # Errors
    /// The bytes are not the chunk's.
    pub fn load_chunk(&mut self, chunk: u32, bytes: &[u8]) -> Result<(), FormatError> {
        if let Some(directory) = self.meshes[0].directory().filter(|_| self.meshes[0].sheet_of(chunk).is_none()) {
            let stored = chunks::unpack(directory, chunk, bytes)?;
            self.change(|world| world.set_chunk(chunk, Some(&stored)));
        }
        Ok(())
    }

    /// Takes a chunk out, if it is loaded.
    pub fn unload_chunk(&mut self, chunk: u32) {
        if self.meshes[0].directory().is_some() && self.meshes[0].sheet_of(chunk).is_some() {
            self.change(|world| world.set_chunk(chunk, None));
        }
    }

    pub fn save(&self) -> SavedWorld {
        let (mesh, legend) = (&self.meshes[0], &self.meshes[0].legend);
        SavedWorld {
            file: (legend.file_tag, legend.file_bytes),
            chunks: mesh.sheets.iter().filter(|_| mesh.directory().is_some()).map(|sheet| sheet.chunk).collect(),
            latest_key: self.latest_key,
            edits: self.edits.iter().map(|(&key, standing)| (key, standing.edit.clone())).collect(),
        }
    }

    /// Changes what differs from a saved world of the same file. `missing` has the bytes of each of its chunks that is
    /// not loaded.
    ///
    /// # Errors
    /// An edit or a chunk is unsound. The world then stays as it was.
    pub fn restore(&mut self, saved: SavedWorld, missing: &[(u32, Vec<u8>)]) -> Result<(), FormatError> {
        let is_kept = |key: &u64| saved.edits.binary_search_by_key(key, |edit| edit.0).is_ok();
        let mut edits = Vec::from_iter(self.keys().filter(|key| !is_kept(key)).map(|key| (key, None)));
        for (key, edit) in saved.edits.into_iter().filter(|(key, edit)| self.edit(*key) != Some(edit)) {
            edits
                .push((key, Some(self.check(key, edit).map_err(|_| FormatError::Damaged("an edit is out of range"))?)));
        }
        let mut loads = Vec::new();
        if let Some(directory) = self.meshes[0].directory() {
            let loaded = self.meshes[0].sheets.iter().map(|sheet| sheet.chunk);
            loads.extend(loaded.filter(|chunk| saved.chunks.binary_search(chunk).is_err()).map(|chunk| (chunk, None)));
            for (chunk, bytes) in missing {
                loads.push((*chunk, Some(chunks::unpack(directory, *chunk, bytes)?)));
            }
        }
        self.latest_key = saved.latest_key;
        if !(edits.is_empty() && loads.is_empty()) {
            self.change(|world| {
                loads.iter().for_each(|(chunk, stored)| world.set_chunk(*chunk, stored.as_ref()));
                edits.into_iter().for_each(|(key, checked)| world.set(key, checked));
            });
        }
        Ok(())
    }

    fn check(&self, key: u64, edit: Edit) -> Result<Checked, Refusal> {
        let placings = self.meshes.iter().map(|mesh| placing::place(mesh, key, &edit)).collect::<Result<_, _>>()?;
        Ok((edit, placings))
    }

    fn sizes(&mut self) -> impl Iterator<Item = (&mut EditedMesh, &mut Carver)> {
        self.meshes.iter_mut().map(Arc::make_mut).zip(&mut self.carvers)
    }

    /// Takes away the edit with this key if there is one, and puts another in its place if one is given.
    fn set(&mut self, key: u64, checked: Option<Checked>) {
        if let Some(Standing { edit, slots }) = self.edits.remove(&key) {
            self.areas -= usize::from(matches!(edit, Edit::Area(..)));
            for ((mesh, carver), (parts, link)) in self.sizes().zip(slots) {
                parts.into_iter().for_each(|slot| carver.remove(mesh, slot));
                link.into_iter().for_each(|slot| carver.links.remove(mesh, &mut carver.editor, slot));
                mesh.poses.remove(&key);
            }
        }
        if let Some((edit, placings)) = checked {
            self.areas += usize::from(matches!(edit, Edit::Area(..)));
            let slots = self.sizes().zip(placings).map(|((mesh, carver), Placing { parts, link })| {
                if let Edit::Platform { pose, .. } = edit {
                    mesh.poses.insert(key, pose);
                }
                let parts = parts.into_iter().map(|part| carver.insert(mesh, part)).collect();
                (parts, link.map(|order| carver.links.insert(mesh, key, order)))
            });
            let slots = slots.collect();
            self.edits.insert(key, Standing { edit, slots });
        }
    }

    /// Loads a chunk that is not loaded or, with no mesh, unloads one that is.
    fn set_chunk(&mut self, chunk: u32, stored: Option<&Baked>) {
        for (mesh, carver) in self.sizes() {
            let Some(directory) = mesh.directory().cloned() else { continue };
            let loaded = || mesh.sheet_of(chunk).map_or(Bounds::EMPTY, |sheet| sheet.tree.bounds);
            let window = stored.map_or_else(loaded, |stored| Bounds::around(&stored.vertices, 0));
            carver.around(mesh, window, |mesh, editor| match stored {
                Some(stored) => chunks::add(mesh, editor, &directory, chunk, stored),
                None => chunks::remove(mesh, editor, &directory, chunk),
            });
        }
    }

    fn change(&mut self, edit: impl FnOnce(&mut Self)) {
        let version = serial();
        self.changes += 1;
        self.sizes().for_each(|(mesh, _)| mesh.stamp.version = version);
        edit(self);
        let has_areas = self.areas > 0;
        for (mesh, carver) in self.sizes() {
            mesh.has_areas = has_areas || !mesh.legend.areas.is_empty();
            carver.commit(mesh);
        }
    }
}
