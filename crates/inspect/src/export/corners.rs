//! The vertices of an export.

use std::collections::HashMap;

use navbake_runtime::{NavMesh, Position};

/// The mesh's vertices, and after them one more for each further height that a vertex has at a step.
pub(super) struct Corners {
    pub(super) vertices: Vec<Position>,
    /// Each polygon's corners, as places among `vertices`.
    pub(super) rings: Vec<Vec<usize>>,
}

impl Corners {
    pub(super) fn of(mesh: &NavMesh) -> Self {
        let mut vertices = Vec::from_iter(mesh.vertices());
        // Planes that meet at a vertex agree on its height only as closely as the vertex was snapped.
        let info = mesh.info();
        let rounding = 1e-6 * info.low.ground_distance(info.high);
        let mut twins = vec![Vec::new(); vertices.len()];
        let mut place = |(index, corner): (usize, Position)| {
            let mut known = [index].into_iter().chain(twins[index].iter().copied());
            known.find(|&own: &usize| (vertices[own].z - corner.z).abs() <= rounding).unwrap_or_else(|| {
                twins[index].push(vertices.len());
                vertices.push(corner);
                vertices.len() - 1
            })
        };
        let rings = mesh
            .polygons()
            .map(|polygon| polygon.vertex_indexes().zip(polygon.vertices()).map(&mut place).collect())
            .collect();
        Self { vertices, rings }
    }

    /// For each polygon, the rings of its planar parts. Their corners are added to the vertices.
    pub(super) fn planar_parts(&mut self, mesh: &NavMesh) -> Vec<Vec<Vec<usize>>> {
        // Two parts work out a corner that they share each for itself, and differ in the last bits.
        let grain = 1e-9 * mesh.info().low.ground_distance(mesh.info().high);
        let key = |corner: Position| <[f64; 3]>::from(corner).map(|value| (value / grain).round() as i64);
        let mut places: HashMap<_, _> = self.vertices.iter().map(|&corner| key(corner)).zip(0..).collect();
        let mut place = |corner: Position| {
            *places.entry(key(corner)).or_insert_with(|| {
                self.vertices.push(corner);
                self.vertices.len() - 1
            })
        };
        let parts = mesh.polygons().zip(&self.rings).map(|(polygon, whole)| match polygon.planar_parts() {
            parts if parts.len() == 1 && parts[0].iter().copied().eq(polygon.vertices()) => vec![whole.clone()],
            parts => {
                let rings = parts.into_iter().map(|part| {
                    let mut ring = Vec::from_iter(part.into_iter().map(&mut place));
                    ring.dedup();
                    ring
                });
                rings.filter(|ring| ring.len() > 2).collect()
            }
        });
        parts.collect()
    }
}
