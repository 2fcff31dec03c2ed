//! The mesh as glTF 2.0: one mesh of triangles that face up, and an empty node for each marker.

use base64::Engine;
use navbake_kernel::planar::turn;
use navbake_runtime::{NavMesh, Position};
use serde_json::{Value, json};

use super::corners::Corners;

// The specification's numbers for component types and buffer targets.
const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;

/// A `.gltf` file, with its buffer inside it.
pub fn to_gltf(mesh: &NavMesh) -> String {
    let (mut document, buffer) = parts(mesh);
    let data = base64::engine::general_purpose::STANDARD.encode(buffer);
    document["buffers"][0]["uri"] = json!(format!("data:application/octet-stream;base64,{data}"));
    format!("{document}\n")
}

/// A `.glb` file.
pub fn to_glb(mesh: &NavMesh) -> Vec<u8> {
    let (document, buffer) = parts(mesh);
    let mut text = document.to_string().into_bytes();
    text.resize(text.len().next_multiple_of(4), b' ');
    let word = |number: usize| (number as u32).to_le_bytes();
    let length = 12 + 8 + text.len() + 8 + buffer.len();
    [&b"glTF"[..], &word(2), &word(length), &word(text.len()), b"JSON", &text, &word(buffer.len()), b"BIN\0", &buffer]
        .concat()
}

fn parts(mesh: &NavMesh) -> (Value, Vec<u8>) {
    // Vertices are `f32`, so those of a level far from the origin are stored from its corner, which the node adds back.
    let info = mesh.info();
    let is_far = info.low.ground_distance([0.0, 0.0]) > 16.0 * info.low.ground_distance(info.high);
    let shift: [f64; 3] = if is_far { info.low.to_y_up() } else { [0.0; 3] };
    let mut corners = Corners::of(mesh);
    let rings = corners.planar_parts(mesh);
    let vertices = corners.vertices.iter().map(|vertex| vertex.to_y_up::<[f64; 3]>());
    let vertices = Vec::from_iter(vertices.map(|vertex| [0, 1, 2].map(|axis| (vertex[axis] - shift[axis]) as f32)));
    let bound = |pick: fn(f32, f32) -> f32| [0, 1, 2].map(|axis| vertices.iter().map(|own| own[axis]).reduce(pick));
    let indexes = Vec::from_iter(rings.iter().flatten().flat_map(|ring| triangles(ring, &corners.vertices)).flatten());

    let mut buffer = Vec::from_iter(vertices.iter().flatten().flat_map(|value| value.to_le_bytes()));
    let vertex_bytes = buffer.len();
    buffer.extend(indexes.iter().flat_map(|&index| (index as u32).to_le_bytes()));
    let mut nodes = vec![json!({"name": "navmesh", "mesh": 0, "translation": shift})];
    nodes.extend(
        mesh.markers().map(|own| json!({"name": own.name(), "translation": own.position().to_y_up::<[f64; 3]>()})),
    );
    let document = json!({
        "asset": {"version": "2.0", "generator": crate::SIGNATURE},
        "scene": 0,
        "scenes": [{"nodes": Vec::from_iter(0..nodes.len())}],
        "nodes": nodes,
        "meshes": [{"name": "navmesh", "primitives": [{"attributes": {"POSITION": 0}, "indices": 1}]}],
        "accessors": [
            {"bufferView": 0, "componentType": FLOAT, "type": "VEC3", "count": vertices.len(),
             "min": bound(f32::min), "max": bound(f32::max)},
            {"bufferView": 1, "componentType": UNSIGNED_INT, "type": "SCALAR", "count": indexes.len()},
        ],
        "bufferViews": [
            {"buffer": 0, "byteLength": vertex_bytes, "target": ARRAY_BUFFER},
            {"buffer": 0, "byteOffset": vertex_bytes, "byteLength": buffer.len() - vertex_bytes,
             "target": ELEMENT_ARRAY_BUFFER},
        ],
        "buffers": [{"byteLength": buffer.len()}],
    });
    (document, buffer)
}

/// Cuts off one corner at a time. A fan would make triangles of no area where corners lie along a straight side, and
/// without those corners the mesh would have cracks.
fn triangles(ring: &[usize], vertices: &[Position]) -> Vec<[usize; 3]> {
    let mut ring = Vec::from_iter(ring.iter().map(|&index| (index, vertices[index])));
    let mut triangles = Vec::new();
    while ring.len() >= 3 {
        let ear = |tip: usize| [0, 1, 2].map(|k| ring[(tip + ring.len() + k - 1) % ring.len()]);
        let is_bent = |&tip: &usize| {
            let [a, b, c] = ear(tip).map(|corner| corner.1);
            turn(a, b, c) > 0.0
        };
        // Straight sides go first, or the last cut could leave nothing but a line.
        let bends = || (0..ring.len()).filter(is_bent);
        let before_straight = bends().find(|tip| !is_bent(&((tip + 1) % ring.len())));
        let Some(tip) = before_straight.or_else(|| bends().next()) else { break };
        triangles.push(ear(tip).map(|corner| corner.0));
        ring.remove(tip);
    }
    triangles
}
