//! Meshes that are compressed with meshopt or with Draco.

use draco_core::{DataType, DecodeLimits, DecoderBuffer, MeshDecoder};
use navbake_kernel::space::Vector;
use optimesh::{indexcodec, vertexcodec, vertexfilter};

use crate::limits;

/// The names of the extensions. The second of meshopt's has a newer codec, and is otherwise the same.
pub(super) const MESHOPT: [&str; 2] = ["EXT_meshopt_compression", "KHR_meshopt_compression"];
pub(super) const DRACO: &str = "KHR_draco_mesh_compression";

/// The bytes of a buffer view with `count` elements of `stride` bytes each. `None` if it is damaged.
pub(super) fn meshopt(packed: &[u8], [count, stride]: [usize; 2], mode: &str, filter: &str) -> Option<Vec<u8>> {
    if mode != "ATTRIBUTES" {
        let mut indexes = vec![0_u32; Some(count).filter(|_| matches!(stride, 2 | 4))?];
        match mode {
            "TRIANGLES" if count.is_multiple_of(3) => indexcodec::decode_index_buffer(&mut indexes, packed).ok()?,
            "INDICES" => indexcodec::decode_index_sequence(&mut indexes, packed).ok()?,
            _ => return None,
        }
        return Some(indexes.into_iter().flat_map(|index| index.to_le_bytes().into_iter().take(stride)).collect());
    }
    let mut bytes = vec![0; count * Some(stride).filter(|&own| (4..=256).contains(&own) && own.is_multiple_of(4))?];
    vertexcodec::decode_vertex_buffer(&mut bytes, count, stride, packed).ok()?;
    match (filter, stride) {
        ("" | "NONE", _) => Some(bytes),
        ("EXPONENTIAL", _) => {
            Some(filtered(&bytes, u32::from_le_bytes, vertexfilter::decode_filter_exp, u32::to_le_bytes))
        }
        ("QUATERNION", 8) => {
            Some(filtered(&bytes, i16::from_le_bytes, vertexfilter::decode_filter_quat, i16::to_le_bytes))
        }
        // The other filters are for normals and colours, which are never read.
        _ => None,
    }
}

fn filtered<T, const N: usize>(
    bytes: &[u8],
    read: fn([u8; N]) -> T,
    filter: fn(&mut [T]),
    write: fn(T) -> [u8; N],
) -> Vec<u8> {
    let mut numbers = Vec::from_iter(bytes.as_chunks().0.iter().copied().map(read));
    filter(&mut numbers);
    numbers.into_iter().flat_map(write).collect()
}

/// The points of a primitive, which are its attribute of the given id, and the indexes of its triangles' corners.
/// Whole numbers that are `normalized` stand for fractions. `None` if it is damaged, or passes the limit on triangles.
pub(super) fn draco(packed: &[u8], attribute: u32, normalized: bool) -> Option<(Vec<Vector>, Vec<[f64; 1]>)> {
    let most =
        DecodeLimits::default().with_max_faces(limits::TRIANGLES as u64).with_max_points(3 * limits::TRIANGLES as u64);
    let mut buffer = DecoderBuffer::new(packed).with_limits(most.with_max_decoded_bytes(limits::BUFFER_BYTES));
    let mut mesh = draco_core::Mesh::new();
    MeshDecoder::new().decode(&mut buffer, &mut mesh).ok()?;
    let positions = mesh.attribute_by_unique_id(attribute).filter(|own| own.num_components() == 3)?;
    let full = match positions.data_type() {
        DataType::Int8 if normalized => 127.0,
        DataType::Uint8 if normalized => 255.0,
        DataType::Int16 if normalized => 32767.0,
        DataType::Uint16 if normalized => 65535.0,
        _ => 1.0,
    };
    let numbers = positions.read_f32s(mesh.num_points(), 3);
    let points = numbers.as_chunks().0.iter().map(|point: &[f32; 3]| point.map(|own| f64::from(own) / full));
    Some((points.collect(), mesh.faces().iter().flatten().map(|corner| [corner.0.into()]).collect()))
}
