//! The polygons of one chunk, with vertices of their own.

use std::collections::HashMap;

use navbake_format::{Baked, Exit, Metadata, NONE};
use navbake_kernel::lattice::{Vertex, distance, turn};
use navbake_kernel::ring::{corners, sides};

/// A corner that is nearer than this many lattice units to being straight may turn the wrong way once its chunk is
/// turned.
const STURDY: f64 = 4.0;

#[derive(Clone)]
pub(super) struct Polygon {
    pub(super) ring: Vec<u32>,
    /// Its zone and facet in the whole mesh.
    pub(super) kind: [u32; 2],
}

/// An edge with another chunk beyond it.
#[derive(Clone, Copy)]
pub(super) struct Seam {
    pub(super) ends: [u32; 2],
    /// In the whole mesh.
    pub(super) edge: u32,
    facet: u32,
}

#[derive(Clone)]
pub(super) struct Piece {
    pub(super) vertices: Vec<Vertex>,
    pub(super) polygons: Vec<Polygon>,
    pub(super) seams: Vec<Seam>,
}

/// A piece as it is stored.
pub(super) struct Packed {
    pub(super) mesh: Baked,
    /// The whole mesh's zones and facets that the mesh's numbers stand for.
    pub(super) kinds: [Vec<u32>; 2],
    /// The mesh's edge for each seam.
    pub(super) seams: Vec<u32>,
}

impl Piece {
    pub(super) fn of(whole: &Baked, members: &[u32]) -> Self {
        let mut piece = Self { vertices: Vec::new(), polygons: Vec::new(), seams: Vec::new() };
        let mut own = HashMap::new();
        for polygon in members.iter().map(|&polygon| polygon as usize) {
            let vertex = |&vertex: &u32| {
                *own.entry(vertex).or_insert_with(|| {
                    piece.vertices.push(whole.vertices[vertex as usize]);
                    piece.vertices.len() as u32 - 1
                })
            };
            let (ring, facet): (Vec<u32>, _) =
                (whole.ring(polygon).iter().map(vertex).collect(), whole.polygon_facets[polygon]);
            for (edge, (a, b)) in (whole.polygon_starts[polygon]..).zip(sides(&ring)) {
                let twin = whole.edge_twins[edge as usize];
                let beyond = || whole.polygon_starts.partition_point(|&start| start <= twin) as u32 - 1;
                if twin != NONE && members.binary_search(&beyond()).is_err() {
                    piece.seams.push(Seam { ends: [a, b], edge, facet });
                }
            }
            piece.polygons.push(Polygon { ring, kind: [whole.polygon_zones[polygon], facet] });
        }
        piece
    }

    pub(super) fn at(&self, vertex: u32) -> Vertex {
        self.vertices[vertex as usize]
    }

    /// In square lattice units.
    pub(super) fn twice_area(&self, polygon: &Polygon) -> i64 {
        sides(&polygon.ring).map(|(a, b)| turn(self.at(polygon.ring[0]), self.at(a), self.at(b))).sum()
    }

    /// The exit for a seam that is `edge` of the stored mesh, with nothing yet on its far side.
    pub(super) fn exit(&self, seam: &Seam, edge: u32, metadata: &Metadata) -> Exit {
        let ends = seam.ends.map(|end| self.at(end));
        let middle = [0, 1].map(|axis| f64::from(ends[0][axis] + ends[1][axis]) / 2.0);
        Exit { ends, height: metadata.height(seam.facet, middle), edge, link_end: NONE, other: NONE, island: 0 }
    }

    pub(super) fn pack(&self) -> Packed {
        let mut mesh = Baked { vertices: self.vertices.clone(), polygon_starts: vec![0], ..Baked::default() };
        let kinds = [0, 1].map(|part| {
            let mut distinct: Vec<u32> = self.polygons.iter().map(|polygon| polygon.kind[part]).collect();
            distinct.sort_unstable();
            distinct.dedup();
            distinct
        });
        let place =
            |polygon: &Polygon, part: usize| kinds[part].partition_point(|&kind| kind < polygon.kind[part]) as u32;
        for polygon in &self.polygons {
            mesh.edge_vertices.extend(&polygon.ring);
            mesh.polygon_starts.push(mesh.edge_vertices.len() as u32);
            mesh.polygon_zones.push(place(polygon, 0));
            mesh.polygon_facets.push(place(polygon, 1));
        }
        let edges: HashMap<(u32, u32), u32> = self.edges().zip(0..).collect();
        mesh.edge_twins = self.edges().map(|(a, b)| edges.get(&(b, a)).copied().unwrap_or(NONE)).collect();
        Packed { mesh, kinds, seams: self.seams.iter().map(|seam| edges[&seam.ends.into()]).collect() }
    }

    pub(super) fn edges(&self) -> impl Iterator<Item = (u32, u32)> {
        self.polygons.iter().flat_map(|polygon| sides(&polygon.ring))
    }

    /// How far a corner is from being straight, in lattice units.
    pub(super) fn sharpness(&self, corner: [u32; 3]) -> f64 {
        let [a, b, c] = corner.map(|vertex| self.at(vertex));
        turn(a, b, c) as f64 / distance(a, c).max(1.0)
    }

    /// Splits polygons at their straight corners, so that they stay convex when they are turned.
    pub(super) fn sturdy(&self) -> Self {
        let (mut polygons, mut waiting) = (Vec::new(), Vec::from_iter(self.polygons.iter().rev().cloned()));
        while let Some(Polygon { mut ring, kind }) = waiting.pop() {
            let straight = corners(&ring).position(|corner| self.sharpness(corner) < STURDY);
            ring.rotate_left(straight.unwrap_or(0));
            let (first, last) = (ring[0], ring.len() - 1);
            let least = |&far: &usize| {
                let made = [
                    [ring[far], first, ring[1]],
                    [ring[last], first, ring[far]],
                    [ring[far - 1], ring[far], first],
                    [first, ring[far], ring[far + 1]],
                ];
                made.map(|corner| self.sharpness(corner)).into_iter().fold(f64::INFINITY, f64::min)
            };
            let far = (2..last)
                .filter(|far| straight.is_some() && least(far) >= STURDY)
                .max_by(|a, b| least(a).total_cmp(&least(b)));
            match far {
                Some(far) => waiting.extend(
                    [[&ring[far..], &[first]].concat(), ring[..=far].to_vec()].map(|ring| Polygon { ring, kind }),
                ),
                None => polygons.push(Polygon { ring, kind }),
            }
        }
        Self { polygons, vertices: self.vertices.clone(), seams: self.seams.clone() }
    }
}
