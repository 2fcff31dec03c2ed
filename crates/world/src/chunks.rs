//! Adds a chunk's polygons to a mesh and joins them to their neighbours, and takes them out again.

use std::ops::Range;
use std::sync::Arc;

use navbake_format::{Baked, FormatError};
use navbake_kernel::{Bounds, Vec2};
use navbake_mesh::{BakedMesh, Directory, EditedMesh, Lineage, NONE, Polygon, PolygonTree, ROUNDING, Sheet, Stamp};

use crate::editor::{Editor, Joint};
use crate::links::lay_baked_end;

/// One mesh of all the chunks in a file.
///
/// # Errors
/// A chunk is cut short or damaged.
pub fn assemble(directory: &Arc<Directory>, file: &[u8]) -> Result<BakedMesh, FormatError> {
    if (file.len() as u64) < directory.legend.file_bytes {
        return Err(FormatError::Truncated { expected: directory.legend.file_bytes, found: file.len() as u64 });
    }
    let mut mesh = EditedMesh::of_chunks(Arc::clone(directory), Stamp::default());
    let mut editor = Editor::new(&mut mesh);
    for chunk in 0..directory.atlas.chunks.len() as u32 {
        let Range { start, end } = directory.file_range(chunk);
        add(&mut mesh, &mut editor, directory, chunk, &unpack(directory, chunk, &file[start as usize..end as usize])?);
    }
    editor.commit(&mut mesh);
    if mesh.link_ends.iter().any(|end| !end.is_present) {
        return Err(FormatError::Damaged("a link is off the mesh"));
    }
    Ok(mesh.into_baked())
}

pub(crate) fn unpack(directory: &Directory, chunk: u32, bytes: &[u8]) -> Result<Baked, FormatError> {
    let exits = directory.exits_of(chunk);
    directory.atlas.chunks[chunk as usize]
        .unpack(&directory.atlas.exits[exits.start as usize..exits.end as usize], bytes)
}

pub(crate) fn add(mesh: &mut EditedMesh, editor: &mut Editor, directory: &Directory, chunk: u32, stored: &Baked) {
    let polygons = editor.take_polygons(mesh, stored.polygon_zones.len());
    let first_edge = editor.take_edges(mesh, stored.edge_vertices.len()).start;
    for (index, polygon) in polygons.clone().enumerate() {
        let edges = [index, index + 1].map(|index| first_edge + stored.polygon_starts[index]);
        let slots = Polygon { edges, zone: stored.polygon_zones[index], ..Polygon::default() };
        editor.add(
            mesh,
            polygon,
            (slots, stored.polygon_facets[index]),
            Lineage::of_whole(polygon, chunk, index as u32),
            stored.ring(index).iter().map(|&vertex| stored.vertices[vertex as usize]),
        );
    }
    for (along, &twin) in (first_edge..).zip(&stored.edge_twins) {
        let twin = if twin == NONE { NONE } else { first_edge + twin };
        editor.joints[along as usize] = Joint { twin, along, whole_twin: twin };
    }
    for index in directory.exits_of(chunk).filter(|&exit| directory.exit(exit).link_end == NONE) {
        let edge = first_edge + directory.exit(index).edge;
        mesh.set_exit_on(edge, index);
        if let Some(twin) = mesh.edge_of_exit(directory, directory.exit(index).other) {
            (editor.joints[edge as usize].whole_twin, editor.joints[twin as usize].whole_twin) = (twin, edge);
            // No part is near the seam now, so a carved neighbour has it as one edge of one piece.
            let mut live = mesh.pieces(mesh.edge(twin).polygon).flat_map(|piece| mesh.edges_of(piece));
            let ends = |edge: u32| [mesh.next(edge), edge].map(|edge| mesh.edge(edge).at);
            if let Some(twin) = live
                .find(|&other| editor.joints[other as usize].along == twin && ends(other) == directory.exit(index).ends)
            {
                editor.join(mesh, [edge, twin]);
            }
        }
    }
    let tree = PolygonTree::new(mesh, polygons);
    for end in directory.link_ends_of(chunk).rev() {
        let stored = mesh.legend.links[end as usize / 2].ends[end as usize % 2];
        let (at, mut holder) = (Vec2::from(stored.at), (f64::INFINITY, None));
        tree.overlapping(Bounds::around(&[stored.at], ROUNDING as i32), |polygon| {
            let aside = mesh.distance_to(polygon, at);
            let distance = aside + (mesh.position_in(polygon, at).z - stored.height).abs() / mesh.legend.unit;
            if aside <= ROUNDING && distance < holder.0 {
                holder = (distance, Some(polygon));
            }
        });
        holder.1.into_iter().for_each(|polygon| lay_baked_end(mesh, end, polygon));
    }
    mesh.add_sheet(Sheet { tree, chunk, carved: 0 });
}

/// No part may touch the chunk.
pub(crate) fn remove(mesh: &mut EditedMesh, editor: &mut Editor, directory: &Directory, chunk: u32) {
    for exit in directory.exits_of(chunk).filter(|&exit| directory.exit(exit).link_end == NONE) {
        if let Some(twin) = mesh.edge_of_exit(directory, directory.exit(exit).other) {
            editor.joints[twin as usize].whole_twin = NONE;
        }
    }
    directory.link_ends_of(chunk).for_each(|end| mesh.lay_link_end(end, NONE));
    let polygons = mesh.remove_sheet(chunk);
    polygons.clone().for_each(|polygon| editor.hide(mesh, polygon));
    polygons.for_each(|polygon| editor.discard(mesh, polygon));
}
