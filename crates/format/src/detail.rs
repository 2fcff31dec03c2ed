//! The bytes of the detail meshes.

use std::sync::Arc;

use navbake_kernel::detail_mesh::{Corner, DetailMesh, Face};
use navbake_kernel::lattice::HALF_SPAN;

use crate::contents::MAGNITUDE;

/// For each facet: its numbers of corners and of faces, then those.
pub(crate) fn encode(meshes: &[Option<Arc<DetailMesh>>]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for mesh in meshes {
        let (corners, faces) = mesh.as_ref().map(|mesh| mesh.parts()).unwrap_or_default();
        bytes.extend([corners.len(), faces.len()].into_iter().flat_map(|count| (count as u32).to_le_bytes()));
        for Corner { at, height } in corners {
            bytes.extend(at.iter().flat_map(|value| value.to_le_bytes()).chain(height.to_le_bytes()));
        }
        for Face { corners, neighbours } in faces {
            bytes.extend(corners.iter().chain(neighbours).flat_map(|index| index.to_le_bytes()));
        }
    }
    bytes
}

/// `None` if they are malformed, or a number is out of range.
pub(crate) fn decode(mut bytes: &[u8]) -> Option<Vec<Option<Arc<DetailMesh>>>> {
    fn words<const N: usize>(bytes: &[u8]) -> [u32; N] {
        std::array::from_fn(|index| u32::from_le_bytes(bytes.as_chunks().0[index]))
    }
    let corner = |own: &[u8]| {
        let (at, height) = (words(own).map(u32::cast_signed), f64::from_le_bytes(own.as_chunks().0[1]));
        let is_sane = at.iter().all(|&value| f64::from(value).abs() <= HALF_SPAN) && height.abs() <= MAGNITUDE;
        is_sane.then_some(Corner { at, height })
    };
    let face = |own: &[u8]| Face { corners: words(own), neighbours: words(&own[12..]) };
    let mut meshes = Vec::new();
    while !bytes.is_empty() {
        let counts: [u32; 2] = words(bytes.split_off(..8)?);
        let mut items =
            |count: u32, size: usize| Some(bytes.split_off(..(count as usize).checked_mul(size)?)?.chunks(size));
        let corners = items(counts[0], 16)?.map(corner).collect::<Option<_>>()?;
        let faces = items(counts[1], 24)?.map(face).collect();
        meshes.push(if counts == [0; 2] { None } else { Some(Arc::new(DetailMesh::new(corners, faces)?)) });
    }
    Some(meshes)
}
