//! Edits of a world: its table of chunks, its exits, and its stored meshes.

use fastrand::Rng;
use navbake_format::{Atlas, Baked, Chunk, Exit, Link, LinkEnd, NO_WAY, NONE, Stored};

use super::{mesh, mutate_section, other_number, other_point};
use crate::pick;

/// The world must be valid. The result need not be. `stored` only grows.
pub(super) fn edit(world: &mut Baked, stored: &mut Vec<u8>, rng: &mut Rng) -> Option<()> {
    let (atlas, metadata) = (world.atlas.as_mut()?, &mut world.metadata);
    let (index, exit) = (rng.usize(..atlas.chunks.len()), rng.usize(..atlas.exits.len().max(1)));
    let chunk = &mut atlas.chunks[index];
    let bytes = stored.get(chunk.stored.offset as usize..)?.get(..chunk.stored.length as usize)?;
    match rng.u8(..14) {
        0 => {
            let (offset, bytes) = (stored.len() as u64, mutate_section(bytes, rng)?);
            chunk.stored = Stored { offset, length: bytes.len() as u64, checksum: crc32fast::hash(&bytes) };
            stored.extend(bytes);
        }
        1..4 => {
            let [zones, facets] = [&chunk.zones, &chunk.facets].map(|own| Vec::from_iter(0..own.len() as u32));
            let unplaced = Chunk { stored: chunk.stored, heading: [1.0, 0.0], zones, facets, ..Chunk::default() };
            let mut mesh = unplaced.unpack(&[], bytes).ok()?;
            mesh.metadata.zones = vec![metadata.zones[0].clone(); chunk.zones.len()];
            mesh::edit(&mut mesh, rng);
            chunk.stored = mesh.store(stored);
        }
        4 => {
            let number = rng.choice(Vec::from_iter(chunk.heading.iter_mut().chain(&mut chunk.shift)))?;
            *number = other_number(*number, rng);
        }
        5 => (chunk.unit, chunk.bounds) = (other_number(chunk.unit, rng), chunk.bounds.map(|at| other_point(at, rng))),
        6 => *rng.choice(&mut chunk.zones)? = rng.u32(..metadata.zones.len() as u32),
        7 => *rng.choice(&mut chunk.facets)? = rng.choice(0..metadata.facets.len() as u32)?,
        8 => {
            let copy = Chunk { exits: 0, ..chunk.clone() };
            atlas.chunks.push(copy);
        }
        9 => {
            let cost = pick(rng, &[0, 1, NO_WAY - 1, NO_WAY]);
            atlas.costs.iter_mut().filter(|_| rng.bool()).for_each(|own| *own = cost);
        }
        10 => {
            let own = atlas.exits.get_mut(exit)?;
            (own.island, own.height) = (rng.u32(..3), other_number(own.height, rng));
            own.edge = if rng.bool() { own.edge } else { rng.u32(..20) };
        }
        11 => {
            let (from, other) = (atlas.exits.get(exit)?.ends[0], atlas.exits[exit].other as usize);
            let to = other_point(from, rng);
            let moved = if rng.bool() { 0..atlas.exits.len() } else { other..other + 1 };
            let ends = atlas.exits[moved].iter_mut().flat_map(|exit| &mut exit.ends);
            ends.filter(|end| **end == from).for_each(|end| *end = to);
        }
        12 => {
            let end = &mut rng.choice(&mut metadata.links)?.ends[rng.usize(..2)];
            (end.at, end.polygon) = (other_point(end.at, rng), pick(rng, &[end.polygon, index as u32]));
        }
        _ => {
            let ends = [index, rng.usize(..atlas.chunks.len())].map(|chunk| {
                let [low, high] = atlas.chunks[chunk].bounds;
                LinkEnd { at: [0, 1].map(|axis| low[axis].midpoint(high[axis])), height: 0.0, polygon: chunk as u32 }
            });
            if rng.bool() {
                add_exits(atlas, ends, 2 * metadata.links.len() as u32);
            }
            metadata.links.push(Link { name: "jump".into(), ends, one_way: rng.bool(), cost: pick(rng, &[0.0, 9.0]) });
        }
    }
    Some(())
}

/// Gives each end of a link an exit, which costs nothing to reach.
fn add_exits(atlas: &mut Atlas, ends: [LinkEnd; 2], first_end: u32) {
    for (link_end, end) in (first_end..).zip(ends) {
        let [exit, cost] = atlas.firsts()[end.polygon as usize];
        let count = &mut atlas.chunks[end.polygon as usize].exits;
        atlas.costs.splice(cost..cost, vec![0; 2 * *count as usize + 1]);
        *count += 1;
        atlas.exits.iter_mut().filter(|own| own.other as usize >= exit).for_each(|own| own.other += 1);
        atlas.exits.insert(exit, Exit { ends: [end.at; 2], height: 0.0, edge: NONE, link_end, other: 0, island: 0 });
    }
    let places = [first_end, first_end + 1].map(|end| atlas.exits.iter().position(|exit| exit.link_end == end));
    if let [Some(start), Some(end)] = places {
        (atlas.exits[start].other, atlas.exits[end].other) = (end as u32, start as u32);
    }
}
