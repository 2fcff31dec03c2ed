//! Stores the chunks of a whole mesh apart, with the costs between their exits.

mod exits;
mod piece;
mod sharing;

use std::collections::HashMap;

use navbake_format::{Atlas, Baked, Chunk, Exit, NONE};
use navbake_kernel::lattice;
use navbake_level::{Diagnostic, Level};

use self::piece::Piece;
use crate::progress::{Halt, Report};

/// The most entries in all the chunks' tables of costs, and the most polygons that filling those may visit.
const MOST_COSTS: usize = 1 << 27;
const MOST_WORK: usize = 2_000_000_000;

/// The file's head, and the stored meshes that follow it in the file. `names` are those of the chunks that
/// `polygon_chunks` refers to, the level's parts last.
pub(crate) fn build(
    mut whole: Baked,
    polygon_chunks: &[u32],
    names: &[String],
    level: &Level,
    report: Report,
) -> Result<(Baked, Vec<u8>), Halt> {
    let mut members = vec![Vec::new(); names.len()];
    (0..).zip(polygon_chunks).for_each(|(polygon, &chunk)| members[chunk as usize].push(polygon));
    let parts = navbake_level::internal::parts(level);
    let first_part = names.len() - parts.len();
    let used: Vec<usize> = (0..names.len()).filter(|&chunk| !members[chunk].is_empty()).collect();
    let pieces: Vec<Piece> = used.iter().map(|&chunk| Piece::of(&whole, &members[chunk])).collect();
    let instances = used.iter().map(|chunk| chunk.checked_sub(first_part).map(|part| &parts[part].instance));

    let mut metadata = std::mem::take(&mut whole.metadata);
    let mut link_ends = vec![Vec::new(); used.len()];
    for (index, link) in (0..).zip(&mut metadata.links) {
        let place =
            |polygon: u32| used.partition_point(|&chunk| chunk < polygon_chunks[polygon as usize] as usize) as u32;
        link.ends.iter_mut().for_each(|end| end.polygon = place(end.polygon));
        for side in (0..2).filter(|_| link.ends[0].polygon != link.ends[1].polygon) {
            link_ends[link.ends[side].polygon as usize].push((2 * index + side as u32, link.ends[side]));
        }
    }

    let (mut atlas, mut stored) = (Atlas::default(), Vec::new());
    let placements = sharing::store(&pieces, &Vec::from_iter(instances), &metadata, &mut stored);
    // Each exit by its edge in the whole mesh, and by its link end.
    let (mut of_edges, mut of_links, mut twins) = (HashMap::new(), HashMap::new(), Vec::new());
    for (index, (piece, (chunk, edges))) in pieces.iter().zip(placements).enumerate() {
        let first = atlas.exits.len();
        for (seam, edge) in piece.seams.iter().zip(edges) {
            of_edges.insert(seam.edge, atlas.exits.len() as u32);
            twins.push(whole.edge_twins[seam.edge as usize]);
            atlas.exits.push(piece.exit(seam, edge, &metadata));
        }
        for &(link_end, end) in &link_ends[index] {
            of_links.insert(link_end, atlas.exits.len() as u32);
            twins.push(NONE);
            atlas.exits.push(Exit {
                ends: [end.at; 2],
                height: end.height,
                edge: NONE,
                link_end,
                other: NONE,
                island: 0,
            });
        }
        let (name, exits) = (names[used[index]].clone(), (atlas.exits.len() - first) as u32);
        atlas.chunks.push(Chunk { name, exits, bounds: bounds(&piece.vertices), ..chunk });
    }
    for (exit, twin) in atlas.exits.iter_mut().zip(twins) {
        exit.other = *of_edges.get(&twin).or_else(|| of_links.get(&(exit.link_end ^ 1))).unwrap_or(&NONE);
    }

    let total = |each: &dyn Fn(usize) -> usize| (0..pieces.len()).map(each).fold(0, usize::saturating_add);
    let exits_of = |chunk: usize| atlas.chunks[chunk].exits as usize;
    let costs = total(&|chunk| exits_of(chunk).saturating_pow(2));
    if costs > MOST_COSTS || total(&|chunk| exits_of(chunk).saturating_mul(pieces[chunk].polygons.len())) > MOST_WORK {
        let limit = format!("{MOST_COSTS} pairs of exits, or of {MOST_WORK} pairs of an exit and a polygon");
        let message = format!("the chunks have too many exits: they pass the limit of {limit}");
        return Err(Halt::Refused(Diagnostic::new(&level.origin(), message, "give a smaller chunk size")));
    }
    drop((pieces, whole));
    atlas.costs = vec![0; costs];
    let mut head = Baked { metadata, atlas: Some(atlas), ..Baked::default() };
    exits::measure(&mut head, &stored, report)?;
    Ok((head, stored))
}

fn bounds(vertices: &[lattice::Vertex]) -> [lattice::Vertex; 2] {
    let along = |axis: usize| vertices.iter().map(move |vertex| vertex[axis]);
    [[0, 1].map(|axis| along(axis).min().unwrap_or(0)), [0, 1].map(|axis| along(axis).max().unwrap_or(0))]
}
