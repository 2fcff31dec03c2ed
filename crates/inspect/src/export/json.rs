//! The mesh as plain JSON.

use navbake_runtime::{NavMesh, PolygonId};
use serde::Serialize;

use super::corners::Corners;

#[derive(Serialize)]
struct JsonMesh<'a> {
    vertices: Vec<[f64; 3]>,
    polygons: Vec<JsonPolygon<'a>>,
}

#[derive(Serialize)]
struct JsonPolygon<'a> {
    vertices: Vec<usize>,
    neighbours: Vec<Option<usize>>,
    island: usize,
    #[serde(skip_serializing_if = "str::is_empty")]
    floor: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    area: Option<&'a str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    doors: Vec<&'a str>,
    /// Only for a polygon that is not planar.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    planar_parts: Vec<Vec<[f64; 3]>>,
}

/// Vertices, and polygons with their neighbours, as one line of JSON.
///
/// # Errors
/// None in practice: every value of a loaded mesh can be written.
pub fn to_json(mesh: &NavMesh) -> serde_json::Result<String> {
    let (Corners { vertices, rings }, floors) = (Corners::of(mesh), Vec::from_iter(mesh.floor_names()));
    let polygons = mesh.polygons().zip(rings).map(|(polygon, vertices)| JsonPolygon {
        vertices,
        neighbours: polygon.neighbours().map(|neighbour| neighbour.map(PolygonId::index)).collect(),
        island: polygon.island(),
        floor: floors[polygon.floor()],
        area: polygon.area().map(|area| area.name()),
        doors: polygon.door_names().collect(),
        planar_parts: match polygon.planar_parts() {
            parts if parts.len() == 1 => Vec::new(),
            parts => parts.into_iter().map(|part| part.into_iter().map(Into::into).collect()).collect(),
        },
    });
    let mesh = JsonMesh { vertices: vertices.into_iter().map(Into::into).collect(), polygons: polygons.collect() };
    Ok(serde_json::to_string(&mesh)? + "\n")
}
