//! The mesh of one chunk, as it is stored after the file's sections.

use crate::error::{FormatError, require};
use crate::validate::is_on_lattice;
use crate::{Baked, Chunk, Exit, NONE, Stored};

impl Chunk {
    /// The chunk's mesh as it lies in the level, with no metadata. `exits` are its own.
    ///
    /// # Errors
    /// The bytes are not this chunk's, or do not make a sound mesh here.
    pub fn unpack(&self, exits: &[Exit], bytes: &[u8]) -> Result<Baked, FormatError> {
        if (bytes.len() as u64) < self.stored.length {
            return Err(FormatError::Truncated { expected: self.stored.length, found: bytes.len() as u64 });
        }
        require(crc32fast::hash(bytes) == self.stored.checksum, "a chunk's checksum is wrong")?;
        let mut mesh = Baked::from_sections(bytes)?.0;
        mesh.validate_arrays([self.zones.len(), self.facets.len()])?;
        mesh.polygon_zones.iter_mut().for_each(|zone| *zone = self.zones[*zone as usize]);
        mesh.polygon_facets.iter_mut().for_each(|facet| *facet = self.facets[*facet as usize]);
        mesh.vertices.iter_mut().for_each(|vertex| *vertex = self.place(*vertex));

        // Turning rounds each vertex, so those on a seam are put back where the neighbour has them.
        let mut seams = Vec::new();
        for exit in exits.iter().filter(|exit| exit.link_end == NONE) {
            require(mesh.edge_twins.get(exit.edge as usize) == Some(&NONE), "an exit is no wall of its chunk")?;
            let polygon = mesh.polygon_starts.partition_point(|&start| start <= exit.edge) - 1;
            let (ring, corner) = (mesh.ring(polygon), (exit.edge - mesh.polygon_starts[polygon]) as usize);
            let ends = [ring[corner], ring[(corner + 1) % ring.len()]].map(|vertex| vertex as usize);
            (mesh.vertices[ends[0]], mesh.vertices[ends[1]]) = exit.ends.into();
            seams.push((exit.edge, ends, exit.ends));
        }
        seams.sort_unstable();
        require(
            seams.is_sorted_by(|a, b| a.0 < b.0)
                && seams.iter().all(|(_, ends, places)| ends.map(|vertex| mesh.vertices[vertex]) == *places)
                && mesh.vertices.iter().all(|&vertex| is_on_lattice(vertex)),
            "a chunk does not fit its place",
        )?;
        mesh.validate_polygons()?;
        Ok(mesh)
    }
}

impl Baked {
    /// Appends the mesh alone to a file's stored meshes.
    pub fn store(&self, stored: &mut Vec<u8>) -> Stored {
        let offset = stored.len();
        self.write_arrays(stored);
        let bytes = &stored[offset..];
        Stored { offset: offset as u64, length: bytes.len() as u64, checksum: crc32fast::hash(bytes) }
    }
}
