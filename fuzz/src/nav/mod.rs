//! Mutations of a `.nav` file that leave its checksums and lengths right.
//!
//! Changed bytes try the loader's checks, but seldom pass them. So most mutations edit the decoded contents, in ways
//! that are meant to load and that no bake would give.

mod atlas;
mod mesh;
mod metadata;

use fastrand::Rng;
use libfuzzer_sys::fuzzer_mutate;
use navbake_format::{Baked, HEADER_BYTES, Header, LANDMARKS, Landmarks};

use crate::{EXTREMES, pick};

/// The body of a `fuzz_mutator!`.
pub fn mutate(data: &mut [u8], size: usize, max_size: usize, seed: u32) -> usize {
    let rng = &mut Rng::with_seed(seed.into());
    let file = match rng.u8(..16) {
        0 => None,
        1..3 => with_other_section(&data[..size], rng),
        _ => with_other_contents(&data[..size], rng),
    };
    let Some(file) = file.filter(|file| file.len() <= max_size) else { return fuzzer_mutate(data, size, max_size) };
    data[..file.len()].copy_from_slice(&file);
    file.len()
}

fn with_other_section(file: &[u8], rng: &mut Rng) -> Option<Vec<u8>> {
    let (head, stored) = file.split_at_checked(usize::try_from(Header::parse(file).ok()?.length).ok()?)?;
    let sections = mutate_section(head.get(HEADER_BYTES..)?, rng)?;
    let (checksum, length) = (crc32fast::hash(&sections), (HEADER_BYTES + sections.len()) as u64);
    Some([&file[..12], &checksum.to_le_bytes(), &length.to_le_bytes(), &sections, stored].concat())
}

/// Lets libFuzzer change the payload of one section.
fn mutate_section(mut rest: &[u8], rng: &mut Rng) -> Option<Vec<u8>> {
    let mut sections = Vec::new();
    while let Some(tag) = rest.split_off(..4) {
        let length = u64::from_le_bytes(rest.split_off(..8)?.try_into().ok()?);
        sections.push((tag, rest.split_off(..usize::try_from(length).ok()?)?.to_vec()));
    }
    let (_, payload) = rng.choice(&mut sections)?;
    let (size, room) = (payload.len(), pick(rng, &[0, 0, 40]));
    payload.resize((size + room).max(1), 0);
    let most = payload.len();
    let size = fuzzer_mutate(payload, size, most);
    payload.truncate(size);
    let coded = |(tag, payload): &(&[u8], Vec<u8>)| [tag, &(payload.len() as u64).to_le_bytes()[..], payload].concat();
    Some(sections.iter().flat_map(coded).collect())
}

fn with_other_contents(file: &[u8], rng: &mut Rng) -> Option<Vec<u8>> {
    let mut baked = Baked::decode(file).ok()?;
    let mut stored = file[Header::parse(file).ok()?.length as usize..].to_vec();
    for _ in 0..pick(rng, &[1, 2, 4, 12]) {
        let mut edited = baked.clone();
        match (rng.u8(..3), baked.atlas.is_some()) {
            (0, _) => metadata::edit(&mut edited.metadata, rng),
            (_, true) => _ = atlas::edit(&mut edited, &mut stored, rng),
            (_, false) => mesh::edit(&mut edited, rng),
        }
        fit_landmarks(&mut edited, rng);
        if edited.validate().is_ok() {
            baked = edited;
        } else if rng.u8(..16) == 0 {
            return Some([edited.encode()?, stored].concat());
        }
    }
    stored.truncate(baked.atlas.as_ref().map_or(0, |atlas| atlas.stored_bytes() as usize));
    Some([baked.encode()?, stored].concat())
}

/// Gives each table as many rows as it now needs, and now and then false ones.
fn fit_landmarks(baked: &mut Baked, rng: &mut Rng) {
    let portals = baked.edge_twins.iter().filter(|&&twin| twin != navbake_format::NONE).count() / 2;
    let tables = match &mut baked.atlas {
        Some(atlas) => vec![(&mut atlas.landmarks, atlas.exits.len())],
        None => vec![
            (&mut baked.portal_landmarks, portals + 2 * baked.metadata.links.len()),
            (&mut baked.vertex_landmarks, baked.vertices.len()),
            (&mut baked.cost_landmarks, baked.vertices.len()),
        ],
    };
    for (table, count) in tables {
        match rng.u8(..32) {
            0 | 1 => *table = None,
            2 => {
                let rows = (0..count).map(|_| [pick(rng, &[0, 1, 1000, i16::MAX]); LANDMARKS]).collect();
                *table = Some(Landmarks { unit: pick(rng, &[1.0, 1e3, 1e18]), rows });
            }
            _ => table.iter_mut().for_each(|table| table.rows.resize(count, [0; LANDMARKS])),
        }
    }
}

/// A number near `value`, or an extreme one.
fn other_number(value: f64, rng: &mut Rng) -> f64 {
    match rng.u8(..4) {
        0 => value * pick(rng, &[0.5, 2.0, 1000.0, -1.0]),
        1 => value + rng.f64(),
        _ => pick(rng, &EXTREMES) * pick(rng, &[1.0, 1.0, 1.0, -1.0]),
    }
}

/// A lattice point a step from `point`, or farther, or at the lattice's edge.
fn other_point(point: [i32; 2], rng: &mut Rng) -> [i32; 2] {
    let reach = pick(rng, &[1, 2, 40, 1 << 16, 1 << 22, 1 << 27]);
    point.map(|value| value.saturating_add(rng.i32(-reach..=reach)).clamp(-1 << 25, 1 << 25))
}
