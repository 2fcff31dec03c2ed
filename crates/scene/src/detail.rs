//! Stage 9: covers rough ground with few triangles that meet without a step. It does the job of Recast's detail mesh,
//! though here the triangles become the navmesh's own polygons.
//!
//! The method is greedy insertion (Garland and Heckbert, "Fast Polygonal Approximation of Terrains and Height Fields",
//! 1995): triangulate the outline, then keep adding the span that is farthest from its triangle until all are near.

use std::collections::BinaryHeap;

use navbake_kernel::ring::sides;
use navbake_kernel::space::{Flat, Plane, Vector, bounds, distance, flat, holds};
use spade::handles::{FaceHandle, InnerTag};
use spade::{CdtEdge, ConstrainedDelaunayTriangulation, HasPosition, Point2, Triangulation};

use crate::compact::{CompactHeightfield, CompactSpan, NONE};

/// How far a span may lie from its triangle, in cells.
const DETAIL_TOLERANCE: f64 = 0.7;

/// The spans of one facet of rough ground, by their cells.
pub(crate) struct RoughGround<'a> {
    compact: &'a CompactHeightfield<'a>,
    /// The first cell of the box round them, and its size in cells.
    corner: [i64; 2],
    size: [i64; 2],
    /// The span in each cell of the box, row by row, or [`NONE`].
    spans: Vec<u32>,
    /// Gives the height where no span is near.
    any: u32,
}

struct Corner(Vector);

impl HasPosition for Corner {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        Point2::new(self.0[0], self.0[1])
    }
}

type Face<'a> = FaceHandle<'a, InnerTag, Corner, (), CdtEdge<()>, ()>;

impl<'a> RoughGround<'a> {
    /// No two of `members` share a cell.
    pub(crate) fn new(compact: &'a CompactHeightfield<'a>, members: &[u32]) -> Self {
        let [low, high] =
            bounds(members.iter().map(|&span| compact.span(span).middle())).map(|at| at.map(|own| own as i64));
        let size = [0, 1].map(|axis| high[axis] - low[axis] + 1);
        let mut spans = vec![NONE; (size[0] * size[1]) as usize];
        for &span in members {
            let [x, y] = compact.span(span).cell.map(i64::from);
            spans[((y - low[1]) * size[0] + x - low[0]) as usize] = span;
        }
        Self { compact, corner: low, size, spans, any: members[0] }
    }

    fn span(&self, cell: [i64; 2]) -> Option<&'a CompactSpan> {
        let [x, y] = [0, 1].map(|axis| cell[axis] - self.corner[axis]);
        let is_within = (0..self.size[0]).contains(&x) && (0..self.size[1]).contains(&y);
        is_within.then(|| self.compact.spans.get(self.spans[(y * self.size[0] + x) as usize] as usize))?
    }

    /// The height at `at` of the plane of the span that is nearest to `near`.
    pub(crate) fn height(&self, at: Flat, near: Flat) -> f64 {
        let [x, y] = near.map(|value| value as i64);
        let nearest = [0, 1, 4].into_iter().find_map(|reach: i64| {
            let cells = (-reach..=reach).flat_map(|dy| (-reach..=reach).map(move |dx| [x + dx, y + dy]));
            let spans = cells.filter_map(|cell| self.span(cell));
            spans.min_by(|a, b| distance(a.middle(), near).total_cmp(&distance(b.middle(), near)))
        });
        nearest.map_or(self.compact.span(self.any).height.into(), |span| self.compact.plane(span).height(at))
    }

    /// Triangles that fill the `rings`, and keep near the spans.
    pub(crate) fn triangles(&self, rings: &[Vec<Vector>]) -> Vec<[Vector; 3]> {
        let mut mesh = ConstrainedDelaunayTriangulation::<Corner>::new();
        let handles = |ring: &Vec<Vector>| Vec::from_iter(ring.iter().filter_map(|&at| mesh.insert(Corner(at)).ok()));
        for ring in Vec::from_iter(rings.iter().map(handles)) {
            for (from, to) in sides(&ring).filter(|(from, to)| from != to) {
                mesh.add_constraint_and_split(from, to, |at| {
                    Corner([at.x, at.y, self.height([at.x, at.y], [at.x, at.y])])
                });
            }
        }
        let plans = Vec::from_iter(rings.iter().map(|ring| Vec::from_iter(ring.iter().copied().map(flat))));
        let corners = |face: Face| face.vertices().map(|vertex| vertex.data().0);
        let is_inside = |&face: &Face| {
            let middle = [0, 1].map(|axis| corners(face).iter().map(|corner| corner[axis]).sum::<f64>() / 3.0);
            plans.iter().filter(|ring| holds(ring, middle)).count() % 2 == 1
        };
        // Positive floats sort as their bits do, which lets the heap order the errors.
        let candidate = |face: Face| {
            let (error, cell) = self.worst(corners(face))?;
            Some((error.to_bits(), cell, face.fix(), face.vertices().map(|vertex| vertex.fix())))
        };
        let mut candidates = BinaryHeap::from_iter(mesh.inner_faces().filter(is_inside).filter_map(candidate));
        while let Some((_, cell, face, vertices)) = candidates.pop() {
            // An earlier insertion may have replaced the triangle.
            let is_current = mesh.face(face).vertices().map(|vertex| vertex.fix()) == vertices;
            let Some(span) = self.span(cell).filter(|_| is_current) else { continue };
            let ([x, y], count) = (span.middle(), mesh.num_vertices());
            let added = mesh.insert_with_hint(Corner([x, y, span.height.into()]), vertices[0]);
            if let Some(added) = added.ok().filter(|_| mesh.num_vertices() > count) {
                candidates.extend(mesh.vertex(added).out_edges().filter_map(|edge| candidate(edge.face().as_inner()?)));
            }
        }
        mesh.inner_faces().filter(is_inside).map(corners).collect()
    }

    /// The error and the cell of the span that is farthest over or under a triangle, if it is beyond the tolerance.
    fn worst(&self, triangle: [Vector; 3]) -> Option<(f64, [i64; 2])> {
        let ([low, high], plane, mut worst) = (bounds(triangle), Plane::of(triangle), (DETAIL_TOLERANCE, None));
        for row in (low[1] - 0.5).ceil() as i64..=(high[1] - 0.5).floor() as i64 {
            let y = row as f64 + 0.5;
            let passing = sides(&triangle).filter(|(a, b)| (a[1] > y) != (b[1] > y));
            let [[left], [right]] = bounds(passing.map(|(a, b)| [a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0])]));
            for column in (left - 0.5).ceil() as i64..=(right - 0.5).floor() as i64 {
                let Some(span) = self.span([column, row]) else { continue };
                let error = span.distance_to(&plane);
                if error > worst.0 && error.is_finite() {
                    worst = (error, Some([column, row]));
                }
            }
        }
        Some((worst.0, worst.1?))
    }
}
