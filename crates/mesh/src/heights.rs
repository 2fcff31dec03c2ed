//! The heights of the ground. A polygon lies in its facet's plane or, if the facet has one, follows its detail mesh.

use navbake_format::Facet;
use navbake_kernel::Vec2;
use navbake_kernel::detail_mesh::DetailMesh;

use crate::elements::{Edge, Vertex};
use crate::mesh::Mesh;
use crate::position::Position;

/// A corner takes its height from this many lattice units inside its polygon.
const INSIDE: f64 = 16.0;

impl Mesh {
    #[inline]
    pub fn facet(&self, polygon: u32) -> &Facet {
        let (facet, baked) = (self.detail(polygon).facet as usize, &self.legend.facets);
        baked.get(facet).unwrap_or_else(|| &self.placed_facets[facet - baked.len()])
    }

    #[inline]
    pub fn detail_mesh(&self, polygon: u32) -> Option<&DetailMesh> {
        self.legend.detail_mesh(self.detail(polygon).facet)
    }

    /// At a step, its height is that of one of the sides.
    #[inline]
    pub fn vertex_position(&self, vertex: u32) -> Position {
        let Vertex { at, edge, .. } = self.vertices[vertex as usize];
        let height = || self.edges.get(edge as usize).map_or(0.0, |edge| self.corner_position(edge).z);
        self.to_position(at.into(), self.flat.unwrap_or_else(height))
    }

    /// The point `at` on the surface of a polygon.
    #[inline]
    pub fn position_in(&self, polygon: u32, at: Vec2) -> Position {
        let height = || self.facet(polygon).height_at(self.detail_mesh(polygon), [at.x, at.y]);
        self.to_position(at, self.flat.unwrap_or_else(height))
    }

    /// Where an edge starts, on the surface of its own polygon.
    pub fn corner_position(&self, edge: &Edge) -> Position {
        let at = Vec2::from(edge.at);
        let Some(detail) = self.detail_mesh(edge.polygon) else { return self.position_in(edge.polygon, at) };
        // The corner may lie on the edge of a step, which has two heights.
        let ring = self.ring(edge.polygon);
        let inward =
            ring.iter().fold(Vec2::ZERO, |sum, other| sum + (Vec2::from(other.at) - at)) * (1.0 / ring.len() as f64);
        self.to_position(at, detail.height(at + inward.at_most(INSIDE)))
    }

    /// Convex, planar rings that cover a polygon and follow the ground.
    pub fn planar_parts(&self, polygon: u32) -> Vec<Vec<Position>> {
        let mut parts = Vec::new();
        if let Some(detail) = self.detail_mesh(polygon) {
            detail.under(&Vec::from_iter(self.ring(polygon).iter().map(|edge| edge.at)), |_, part| {
                parts.push(Vec::from_iter(part.into_iter().map(|[x, y, z]| self.to_position(Vec2 { x, y }, z))));
            });
        }
        let ring = self.ring(polygon).iter();
        match parts.first().map(|part: &Vec<Position>| part[0].z) {
            None => vec![ring.map(|edge| self.corner_position(edge)).collect()],
            Some(z) if parts.iter().flatten().all(|own| own.z == z) => {
                vec![ring.map(|edge| self.to_position(edge.at.into(), z)).collect()]
            }
            Some(_) => parts,
        }
    }

    /// The least and the greatest height of a polygon, in the level's units.
    pub fn height_range(&self, polygon: u32) -> [f64; 2] {
        let widen = |[low, high]: [f64; 2], at: Position| [low.min(at.z), high.max(at.z)];
        let none = [f64::INFINITY, f64::NEG_INFINITY];
        match self.detail_mesh(polygon) {
            Some(_) => self.planar_parts(polygon).into_iter().flatten().fold(none, widen),
            None => self.ring(polygon).iter().map(|edge| self.corner_position(edge)).fold(none, widen),
        }
    }
}
