//! The mesh as GeoJSON, in the level's coordinates and not in degrees.

use navbake_runtime::{NavMesh, Position};
use serde_json::{Value, json};

/// A feature for each polygon, link and marker. Its `kind` property tells which.
pub fn to_geojson(mesh: &NavMesh) -> String {
    let info = mesh.info();
    let is_flat = info.low.z == 0.0 && info.high.z == 0.0;
    let point = |Position { x, y, z }| if is_flat { json!([x, y]) } else { json!([x, y, z]) };
    let feature = |shape: &str, coordinates: Value, properties: Value| json!({"type": "Feature", "geometry": {"type": shape, "coordinates": coordinates}, "properties": properties});
    let floors = Vec::from_iter(mesh.floor_names());
    let polygons = mesh.polygons().map(|polygon| {
        let ring = Vec::from_iter(polygon.vertices().chain(polygon.vertices().take(1)).map(point));
        let properties = json!({
            "kind": "polygon",
            "island": polygon.island(),
            "floor": Some(floors[polygon.floor()]).filter(|name| !name.is_empty()),
            "area": polygon.area().map(|area| area.name()),
            "cost": polygon.area().map_or(1.0, |area| area.cost()),
            "doors": Vec::from_iter(polygon.door_names()),
        });
        feature("Polygon", json!([ring]), properties)
    });
    let links = mesh.links().map(|link| {
        let properties =
            json!({"kind": "link", "name": link.name(), "one_way": link.is_one_way(), "cost": link.cost()});
        feature("LineString", json!(link.ends().map(point)), properties)
    });
    let markers = mesh
        .markers()
        .map(|marker| feature("Point", point(marker.position()), json!({"kind": "marker", "name": marker.name()})));
    let features = Vec::from_iter(polygons.chain(links).chain(markers));
    format!("{}\n", json!({"type": "FeatureCollection", "generator": crate::SIGNATURE, "features": features}))
}
