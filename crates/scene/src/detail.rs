//! Stage 13: covers each facet with few triangles that keep near the ground. Those of a floor are its detail mesh.
//!
//! The method is greedy insertion (Garland and Heckbert, "Fast Polygonal Approximation of Terrains and Height Fields",
//! 1995): triangulate the outline, then keep adding the point that is farthest from its triangle until all are near.

use std::collections::BinaryHeap;

use navbake_kernel::ring::sides;
use navbake_kernel::space::{Plane, Vector, between, bounds, distance, encloses, flat, turn};
use navbake_kernel::{Bounds, ItemTree};
use spade::handles::{FaceHandle, FixedFaceHandle, InnerTag};
use spade::{CdtEdge, ConstrainedDelaunayTriangulation, HasPosition, Point2, Triangulation};

use crate::facets::Surface;

/// A point is added no nearer than this to a corner, in cells. So the insertions end, even across a small step.
const LEAST_GAP: f64 = 0.25;

/// A triangle that is narrower than this, in cells, comes of rounding.
const LEAST_WIDTH: f64 = 1e-3;

struct Corner(Vector);

impl HasPosition for Corner {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        Point2::new(self.0[0], self.0[1])
    }
}

type Mesh = ConstrainedDelaunayTriangulation<Corner>;
type Face<'a> = FaceHandle<'a, InnerTag, Corner, (), CdtEdge<()>, ()>;

fn corners(face: Face) -> [Vector; 3] {
    face.vertices().map(|vertex| vertex.data().0)
}

/// Triangles that fill the `rings`, and keep within `tolerance` cells of the surface.
pub(crate) fn triangles(surface: &Surface, rings: &[Vec<Vector>], tolerance: f64) -> Vec<[Vector; 3]> {
    let mut mesh = Mesh::new();
    let handles = |ring: &Vec<Vector>| Vec::from_iter(ring.iter().filter_map(|&at| mesh.insert(Corner(at)).ok()));
    for ring in Vec::from_iter(rings.iter().map(handles)) {
        for (from, to) in sides(&ring).filter(|(from, to)| from != to) {
            let [a, b] = [from, to].map(|end| mesh.vertex(end).data().0);
            mesh.add_constraint_and_split(from, to, |at| {
                Corner([at.x, at.y, between(a, b, distance(flat(a), [at.x, at.y]) / distance(flat(a), flat(b)))[2]])
            });
        }
    }
    if let Surface::Rough(creases) = surface {
        refine(&mut mesh, rings, creases, tolerance);
    }
    // Points along a straight border make triangles of no width, whose heights are those of its ends.
    let has_width = |triangle: &[Vector; 3]| {
        let [a, b, c] = triangle.map(flat);
        turn(a, b, c) > LEAST_WIDTH * distance(a, b).max(distance(b, c)).max(distance(c, a))
    };
    inside(&mesh, rings).into_iter().map(|face| corners(mesh.face(face))).filter(has_width).collect()
}

/// The faces within the rings. The rings part the faces into groups, and only the largest face of each is tested.
fn inside(mesh: &Mesh, rings: &[Vec<Vector>]) -> Vec<FixedFaceHandle<InnerTag>> {
    let (mut found, mut is_seen) = (Vec::new(), vec![false; mesh.num_all_faces()]);
    let mut is_new = |face: &FixedFaceHandle<InnerTag>| !std::mem::replace(&mut is_seen[face.index()], true);
    for seed in mesh.fixed_inner_faces() {
        let (first, mut visited) = (found.len(), found.len());
        found.extend(Some(seed).filter(&mut is_new));
        while let Some(&face) = found.get(visited) {
            let open = mesh.face(face).adjacent_edges().into_iter().filter(|edge| !edge.is_constraint_edge());
            found.extend(open.filter_map(|edge| Some(edge.rev().face().as_inner()?.fix())).filter(&mut is_new));
            visited += 1;
        }
        let faces = found[first..].iter().map(|&face| mesh.face(face));
        let Some(middle) = faces.max_by(|a, b| a.area().total_cmp(&b.area())).map(|face| face.center()) else {
            continue;
        };
        if !encloses(rings.iter().flat_map(|ring| sides(ring)).map(|(a, b)| (flat(a), flat(b))), [middle.x, middle.y]) {
            found.truncate(first);
        }
    }
    found
}

fn box_round(points: impl IntoIterator<Item = Vector>) -> Bounds {
    let [low, high] = bounds(points).map(|corner| flat(corner).map(|own| own as i32));
    Bounds { low, high }
}

fn refine(mesh: &mut Mesh, rings: &[Vec<Vector>], creases: &[[[f32; 3]; 2]], tolerance: f64) {
    let creases = creases.iter().map(|ends| ends.map(|end| end.map(f64::from)));
    let creases = ItemTree::new(creases.map(|ends| (box_round(ends), ends)));
    // Positive floats sort as their bits do, which lets the heap order the errors.
    let candidate = |face: Face| {
        let (error, point) = worst(&creases, face, tolerance)?;
        Some((error.to_bits(), point.map(f64::to_bits), face.fix(), face.vertices().map(|vertex| vertex.fix())))
    };
    let mut candidates =
        BinaryHeap::from_iter(inside(mesh, rings).into_iter().filter_map(|own| candidate(mesh.face(own))));
    while let Some((_, point, face, vertices)) = candidates.pop() {
        // An earlier insertion may have replaced the triangle.
        if mesh.face(face).vertices().map(|vertex| vertex.fix()) != vertices {
            continue;
        }
        let count = mesh.num_vertices();
        let added = mesh.insert_with_hint(Corner(point.map(f64::from_bits)), vertices[0]);
        if let Some(added) = added.ok().filter(|_| mesh.num_vertices() > count) {
            candidates.extend(mesh.vertex(added).out_edges().filter_map(|edge| candidate(edge.face().as_inner()?)));
        }
    }
}

/// The point of a crease that is farthest over or under a triangle, and how far, if that is beyond the tolerance. The
/// error changes evenly along a crease, so it is greatest at an end or where the crease leaves the triangle.
fn worst(creases: &ItemTree<[Vector; 2]>, face: Face, tolerance: f64) -> Option<(f64, Vector)> {
    let triangle = corners(face);
    // A point on the facet's outline might be rounded to beyond it. One on any other side counts for both triangles.
    let insets = face.adjacent_edges().map(|edge| if edge.is_constraint_edge() { 1e-4 } else { -1e-9 });
    let (plane, plan, mut worst) = (Plane::of(triangle), triangle.map(flat), (tolerance, None));
    // A box is clear of the triangle if even its corner that lies farthest inside some side is outside it.
    let is_near = |own: Bounds| {
        let ([left, bottom], [right, top]) = (own.low.map(f64::from), own.high.map(|cell| f64::from(cell + 1)));
        (0..3).fold(true, |is_near, side| {
            let (a, b) = (plan[side], plan[(side + 1) % 3]);
            is_near
                & (turn(a, b, [if b[1] < a[1] { right } else { left }, if b[0] > a[0] { top } else { bottom }]) >= 0.0)
        })
    };
    let whole = box_round(triangle);
    creases.search(
        |own| own.meets(whole) && is_near(own),
        |&[from, to]| {
            if plane.depth_under(from).abs().max(plane.depth_under(to).abs()) <= worst.0 {
                return;
            }
            let mut range = [0.0_f64, 1.0];
            for side in 0..3 {
                let [first, last] =
                    [from, to].map(|end| turn(plan[side], plan[(side + 1) % 3], flat(end)) - insets[side]);
                range = match (first < 0.0, last < 0.0) {
                    (true, true) => return,
                    (true, false) => [range[0].max(first / (first - last)), range[1]],
                    (false, true) => [range[0], range[1].min(first / (first - last))],
                    (false, false) => range,
                };
            }
            for point in range.map(|fraction| between(from, to, fraction)) {
                let error = plane.depth_under(point).abs();
                let is_apart = || plan.iter().all(|&corner| distance(corner, flat(point)) >= LEAST_GAP);
                if range[0] <= range[1] && error > worst.0 && error.is_finite() && is_apart() {
                    worst = (error, Some(point));
                }
            }
        },
    );
    Some((worst.0, worst.1?))
}
