//! The mesh as Wavefront OBJ.

use std::collections::BTreeMap;
use std::fmt::Write;

use navbake_runtime::NavMesh;

use super::corners::Corners;

/// One face for each planar part of each polygon, facing up, in a group called `ground` or after its area.
pub fn to_obj(mesh: &NavMesh) -> String {
    let mut text = format!("# {}\no navmesh\n", crate::SIGNATURE);
    let mut corners = Corners::of(mesh);
    let rings = corners.planar_parts(mesh);
    for vertex in corners.vertices {
        // Adding zero turns -0 into 0.
        let [x, y, z] = vertex.to_y_up::<[f64; 3]>().map(|value| value + 0.0);
        _ = writeln!(text, "v {x} {y} {z}");
    }
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    mesh.polygons().for_each(|polygon| groups.entry(polygon.area().map(|area| area.name())).or_default().push(polygon));
    for (area, polygons) in groups {
        // The format has no quotes, so a name must be one plain word.
        let name = area.filter(|name| !name.is_empty()).unwrap_or("ground");
        let name = name.replace(|c: char| !c.is_alphanumeric() && c != '-', "_");
        // An area that is called `wall` or `ignore` must not be read back as one.
        _ = writeln!(text, "g {}{name}", if navbake_level::internal::is_marked(&name) { "area:" } else { "" });
        for ring in polygons.into_iter().flat_map(|polygon| &rings[polygon.id().index()]) {
            text.push('f');
            ring.iter().for_each(|index| _ = write!(text, " {}", index + 1));
            text.push('\n');
        }
    }
    text
}
