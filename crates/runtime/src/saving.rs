//! A world as bytes, for saved games and for rollback.

use navbake_format::FormatError;
use navbake_format::saved::SavedWorld;

use crate::{LoadError, World};

impl World {
    /// Its edits, and which chunks are loaded. The bytes hold no polygons, and have a version and a checksum. Doors are
    /// not part of a world: see [`Doors::closed_names`](crate::Doors::closed_names).
    pub fn save(&self) -> Vec<u8> {
        self.state.save().encode()
    }

    /// Makes this world the one that was saved, which must have been of the same file. Only what differs is changed, so
    /// going back a few frames is quick.
    ///
    /// Every query then gives the same bits as in the saved world, since a world's answers depend only on what stands
    /// in it, and not on the order of its edits. The [keys](crate::EditId::key) of its edits are the same, and so are
    /// those of later ones. Its [`version`](Self::version) and the ids of its pieces of polygons are not.
    ///
    /// # Errors
    /// The bytes are foreign, truncated, damaged, of a newer version or of another file, or a chunk cannot be read. The
    /// world then stays as it was.
    pub fn restore(&mut self, bytes: &[u8]) -> Result<(), LoadError> {
        let (saved, legend) = (SavedWorld::decode(bytes).map_err(LoadError::saved)?, self.mesh().legend());
        if saved.file != (legend.file_tag, legend.file_bytes) {
            return Err(LoadError::other_file());
        }
        let (chunks, mut missing) =
            (Vec::from_iter(self.chunks().map(|chunk| (chunk.id(), chunk.is_loaded()))), Vec::new());
        for &chunk in &saved.chunks {
            match chunks.get(chunk as usize) {
                None => return Err(LoadError::saved(FormatError::Damaged("it names no chunk"))),
                Some(&(id, false)) => missing.push((chunk, self.read_chunk(id)?)),
                Some(_) => {}
            }
        }
        self.state.restore(saved, &missing).map_err(LoadError::saved)
    }
}
