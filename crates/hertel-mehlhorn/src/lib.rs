//! Merges the triangles of a planar mesh into convex regions, in O(n log n).
//!
//! This is the method of Hertel and Mehlhorn ("Fast triangulation of simple polygons", 1983): remove each diagonal
//! whose two ends stay convex without it. Removing one only widens angles, so after one pass every diagonal that
//! is left is essential. Long diagonals go first, which gives fewer and rounder regions. A region may have any
//! number of corners, straight ones among them. All tests of convexity are exact.
//!
//! ```
//! // An L of four triangles becomes two convex regions.
//! let vertices = [[0.0, 0.0], [2.0, 0.0], [2.0, 1.0], [1.0, 1.0], [1.0, 2.0], [0.0, 2.0]];
//! let triangles = [[0, 1, 2], [0, 2, 3], [0, 3, 4], [0, 4, 5]];
//! let regions = navbake_hertel_mehlhorn::merge(&vertices, &triangles, |_, _| true)?;
//! let rings: Vec<&[u32]> = regions.iter().map(|region| region.vertices()).collect();
//! assert_eq!(rings, [[0, 1, 2, 3], [0, 3, 4, 5]]);
//! # Ok::<(), navbake_hertel_mehlhorn::Error>(())
//! ```

mod regions;

use std::fmt;

pub use regions::{Neighbour, Region, Regions};

const NONE: u32 = u32::MAX;

/// Why triangles cannot be merged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// There are more than a billion triangles.
    TooLarge,
    /// The triangle with this index names a vertex that does not exist.
    MissingVertex(usize),
    /// The triangle with this index is flat, runs clockwise, or has a corner that is not finite.
    NoPositiveArea(usize),
    /// The triangle with this index runs along an edge the same way as another, so the two overlap.
    Overlap(usize),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLarge => write!(f, "there are more than a billion triangles: merge the mesh in parts"),
            Self::MissingVertex(index) => write!(f, "triangle {index} names a vertex that does not exist"),
            Self::NoPositiveArea(index) => write!(f, "triangle {index} has no positive area: turn it round or drop it"),
            Self::Overlap(index) => write!(f, "triangle {index} overlaps another along an edge"),
        }
    }
}

impl std::error::Error for Error {}

/// Merges anticlockwise `triangles` into convex regions. Two triangles are neighbours if they share both vertex
/// indexes of an edge. That edge is kept unless `may_join` holds for the two triangles' indexes.
///
/// # Errors
/// A triangle names no vertex, has no positive area, or overlaps another along an edge.
pub fn merge(
    vertices: &[[f64; 2]],
    triangles: &[[u32; 3]],
    mut may_join: impl FnMut(usize, usize) -> bool,
) -> Result<Regions, Error> {
    let mut mesh = HalfEdges::new(vertices, triangles)?;
    let diagonals = (0..mesh.twins.len()).filter(|&edge| edge < mesh.twins[edge] as usize && mesh.twins[edge] != NONE);
    let mut diagonals: Vec<(f64, usize)> = diagonals
        .filter(|&edge| may_join(edge / 3, mesh.twins[edge] as usize / 3))
        .map(|edge| {
            let ([x0, y0], [x1, y1]) = (mesh.start(edge as u32), mesh.start(mesh.twins[edge]));
            ((x1 - x0) * (x1 - x0) + (y1 - y0) * (y1 - y0), edge)
        })
        .collect();
    diagonals.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
    for (_, edge) in diagonals {
        mesh.remove_if_inessential(edge);
    }
    Ok(mesh.into_regions())
}

/// Half-edge `3 * t + k` starts at corner `k` of triangle `t`. A removed one has no `next`.
struct HalfEdges<'a> {
    vertices: &'a [[f64; 2]],
    starts: &'a [u32],
    twins: Vec<u32>,
    next: Vec<u32>,
    previous: Vec<u32>,
}

impl<'a> HalfEdges<'a> {
    fn new(vertices: &'a [[f64; 2]], triangles: &'a [[u32; 3]]) -> Result<Self, Error> {
        if triangles.len() > 1_000_000_000 {
            return Err(Error::TooLarge);
        }
        for (index, triangle) in triangles.iter().enumerate() {
            let [Some(&a), Some(&b), Some(&c)] = triangle.map(|vertex| vertices.get(vertex as usize)) else {
                return Err(Error::MissingVertex(index));
            };
            if !([a, b, c].as_flattened().iter().all(|value| value.is_finite()) && turn(a, b, c) > 0.0) {
                return Err(Error::NoPositiveArea(index));
            }
        }
        let starts = triangles.as_flattened();
        let round =
            |by: u32| (0..starts.len() as u32).map(|edge| edge - edge % 3 + (edge + by) % 3).collect::<Vec<_>>();
        let (next, previous) = (round(1), round(2));
        let key = |edge: usize| {
            let (from, to) = (starts[edge], starts[next[edge] as usize]);
            (u64::from(from.min(to)) << 32 | u64::from(from.max(to)), edge as u32)
        };
        let mut edges: Vec<(u64, u32)> = (0..starts.len()).map(key).collect();
        edges.sort_unstable();
        let mut twins = vec![NONE; starts.len()];
        for alike in edges.chunk_by(|a, b| a.0 == b.0) {
            match *alike {
                [_] => {}
                [(_, a), (_, b)] if starts[a as usize] != starts[b as usize] => {
                    (twins[a as usize], twins[b as usize]) = (b, a);
                }
                _ => return Err(Error::Overlap(alike[1].1 as usize / 3)),
            }
        }
        Ok(Self { vertices, starts, twins, next, previous })
    }

    fn start(&self, edge: u32) -> [f64; 2] {
        self.vertices[self.starts[edge as usize] as usize]
    }

    fn remove_if_inessential(&mut self, edge: usize) {
        let twin = self.twins[edge] as usize;
        // At each end of the diagonal, the edge that would arrive and the one that would leave.
        let joints = [(self.previous[edge], self.next[twin]), (self.previous[twin], self.next[edge])];
        let is_convex = |&(arriving, leaving): &(u32, u32)| {
            // An edge that meets its own twin would be a slit, whose angle is a whole turn.
            self.twins[arriving as usize] != leaving
                && turn(self.start(arriving), self.start(leaving), self.start(self.next[leaving as usize])) >= 0.0
        };
        if joints.iter().all(is_convex) {
            for (arriving, leaving) in joints {
                (self.next[arriving as usize], self.previous[leaving as usize]) = (leaving, arriving);
            }
            (self.next[edge], self.next[twin]) = (NONE, NONE);
        }
    }

    fn into_regions(self) -> Regions {
        let mut places: Vec<Option<[u32; 2]>> = vec![None; self.next.len()];
        let (mut starts, mut triangles, mut edges) = (vec![0], Vec::new(), Vec::new());
        for first in (0..self.next.len()).filter(|&edge| self.next[edge] != NONE) {
            let (mut edge, mut count) = (first, 0);
            while places[edge].is_none() {
                places[edge] = Some([triangles.len() as u32, count]);
                edges.push(edge);
                (edge, count) = (self.next[edge] as usize, count + 1);
            }
            if count > 0 {
                starts.push(edges.len());
                triangles.push(first / 3);
            }
        }
        let vertices = edges.iter().map(|&edge| self.starts[edge]).collect();
        let neighbours = edges.iter().map(|&edge| places.get(self.twins[edge] as usize).copied().flatten()).collect();
        Regions { starts, vertices, neighbours, triangles }
    }
}

/// Positive if `c` is left of the line from `a` to `b`. The sign is exact.
fn turn(a: [f64; 2], b: [f64; 2], c: [f64; 2]) -> f64 {
    let [a, b, c] = [a, b, c].map(|[x, y]| robust::Coord { x, y });
    robust::orient2d(a, b, c)
}
