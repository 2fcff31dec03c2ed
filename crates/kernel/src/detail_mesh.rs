//! The height of ground that is not one plane, as triangles that lie side by side. Recast calls this the detail mesh.
//!
//! Recast has one for each polygon. Here a whole floor has one, so polygons can be cut and merged with no regard to it.
//! Two triangles that share a side need not share its heights, which is how a step is kept upright.

use std::collections::HashMap;

use crate::clip::clip;
use crate::lattice::{Vertex, turn};
use crate::space::Vector;
use crate::{Bounds, BoxTree, ItemTree, Vec2};

/// Beyond a side that has no triangle there.
pub const NO_NEIGHBOUR: u32 = u32::MAX;

/// How far outside a triangle a line may run and still count as on it, in lattice units. The corners of the triangles
/// and those of the polygons were rounded apart.
const SLACK: f64 = 2.0;

/// How far past a side the next triangle is looked for, in lattice units.
const NUDGE: f64 = 8.0;

/// A lattice point with a height.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Corner {
    /// In lattice units.
    pub at: Vertex,
    /// In the level's units.
    pub height: f64,
}

/// One triangle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Face {
    /// Indexes of its corners, anticlockwise.
    pub corners: [u32; 3],
    /// The face beyond the side from each corner to the next, or [`NO_NEIGHBOUR`]. It is only a hint.
    pub neighbours: [u32; 3],
}

/// Triangles that cover some ground. There is at least one.
pub struct DetailMesh {
    corners: Vec<Corner>,
    faces: Vec<Face>,
    tree: BoxTree,
}

impl DetailMesh {
    /// `None` unless there is a face, and each has an area and names corners that exist. Faces that are near each other
    /// should be near in the list too.
    pub fn new(corners: Vec<Corner>, faces: Vec<Face>) -> Option<Self> {
        let bounds = |face: &Face| {
            let [a, b, c] = face.corners.map(|corner| corners.get(corner as usize).map(|corner| corner.at));
            (turn(a?, b?, c?) > 0).then_some(Bounds::around(&[a?, b?, c?], 0))
        };
        let boxes: Vec<Bounds> = faces.iter().map(bounds).collect::<Option<_>>()?;
        (!faces.is_empty()).then(|| Self { tree: BoxTree::new(&boxes), corners, faces })
    }

    /// Of those among some triangles that run anticlockwise. `None` if none does.
    pub fn of_triangles(triangles: impl Iterator<Item = [Corner; 3]>) -> Option<Self> {
        let upright = triangles.filter(|[a, b, c]| turn(a.at, b.at, c.at) > 0);
        let sorted = ItemTree::new(upright.map(|own| (Bounds::around(&own.map(|corner| corner.at), 0), own)));
        let (mut corners, mut indexes, mut sides) = (Vec::new(), HashMap::new(), Vec::new());
        let mut faces = Vec::from_iter((0..).zip(sorted.items()).map(|(face, triangle): (usize, _)| {
            sides.extend((0..3).map(|side| {
                let [a, b] = [side, (side + 1) % 3].map(|end| triangle[end].at);
                ([a.min(b), a.max(b)], 3 * face + side)
            }));
            let index = |corner: Corner| {
                *indexes.entry((corner.at, corner.height.to_bits())).or_insert_with(|| {
                    corners.push(corner);
                    corners.len() as u32 - 1
                })
            };
            Face { corners: triangle.map(index), neighbours: [NO_NEIGHBOUR; 3] }
        }));
        sides.sort_unstable();
        for pair in sides.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            for [own, other] in [[pair[0].1, pair[1].1], [pair[1].1, pair[0].1]] {
                faces[own / 3].neighbours[own % 3] = (other / 3) as u32;
            }
        }
        Self::new(corners, faces)
    }

    /// As they were given to [`new`](Self::new).
    pub fn parts(&self) -> (&[Corner], &[Face]) {
        (&self.corners, &self.faces)
    }

    /// The memory that it takes, in bytes.
    pub fn bytes(&self) -> u64 {
        (size_of_val(&self.corners[..]) + size_of_val(&self.faces[..])) as u64 + self.tree.bytes()
    }

    /// The corners of a face.
    #[inline]
    pub fn triangle(&self, face: u32) -> [Corner; 3] {
        self.faces[face as usize].corners.map(|corner| self.corners[corner as usize])
    }

    /// The height of the triangle that holds a point or, if none does, of the nearest.
    pub fn height(&self, at: Vec2) -> f64 {
        height(self.triangle(self.face_at(at)), at)
    }

    fn face_at(&self, at: Vec2) -> u32 {
        let mut found = None;
        self.tree.any_holding(at.to_vertex(), |face| {
            found = holds(self.triangle(face), at).then_some(face);
            found.is_some()
        });
        found.unwrap_or_else(|| self.nearest_face(at))
    }

    #[cold]
    fn nearest_face(&self, at: Vec2) -> u32 {
        let mut nearest = 0;
        self.tree.near(at, &mut { f64::INFINITY }, &mut |face, reach| {
            let to_sides = sides(self.triangle(face)).map(|(a, b)| at.nearest_on(a, b).distance(at));
            let distance = to_sides.into_iter().fold(f64::INFINITY, f64::min);
            if distance < *reach {
                (nearest, *reach) = (face, distance);
            }
        });
        nearest
    }

    /// Lays a straight line on the ground. It tells `visit` the line's start, each point between at which it bends up
    /// or down, and its end, each with its height. A step has two points at one place. Between points, the line is
    /// within twice `tolerance` of the ground, in the level's units.
    pub fn drape(&self, from: Vec2, to: Vec2, tolerance: f64, mut visit: impl FnMut(Vec2, f64)) {
        let (direction, length) = (to - from).split();
        let point = |along: f64| from + direction * along;
        let mut face = self.face_at(point(NUDGE.min(length / 2.0)));
        // The straight stretch in hand: where it starts, its height there, and its rise over a lattice unit.
        let mut stretch: Option<[f64; 3]> = None;
        let (mut entry, mut before, mut stride) = (0.0, 0.0, NUDGE);
        loop {
            let triangle = self.triangle(face);
            let (exit, side) = exit(triangle, from, direction, entry + NUDGE / 2.0);
            // Off the triangles, ever longer strides lead back onto them.
            stride = if exit > entry + NUDGE / 2.0 { NUDGE } else { 2.0 * stride };
            let exit = exit.max(entry + stride / 2.0);
            let exit = if exit < length - NUDGE { exit } else { length };
            let [first, last] = [entry, exit].map(|along| height(triangle, point(along)));
            let goes_on = |[start, height, rise]: [f64; 3]| {
                let is_near = |along: f64, own: f64| (height + rise * (along - start) - own).abs() <= tolerance;
                is_near(entry, first) && is_near(exit, last)
            };
            if !stretch.is_some_and(goes_on) {
                if stretch.is_some() && (first - before).abs() > tolerance {
                    visit(point(entry), before);
                }
                visit(point(entry), first);
                stretch = Some([entry, first, (last - first) / (exit - entry)]);
            }
            if exit >= length || !length.is_finite() {
                return visit(to, last);
            }
            let (hint, ahead) = (self.faces[face as usize].neighbours[side], point(exit + NUDGE));
            let is_right = (hint as usize) < self.faces.len() && holds(self.triangle(hint), ahead);
            (face, entry, before) = (if is_right { hint } else { self.face_at(ahead) }, exit, last);
        }
    }

    /// Tells `visit` each face that has ground in common with a convex ring, and that part of it: anticlockwise, in
    /// lattice units but for the heights.
    pub fn under(&self, ring: &[Vertex], mut visit: impl FnMut(u32, Vec<Vector>)) {
        let bounds = Bounds::around(ring, 0);
        let each = |face: u32| {
            let triangle = self.triangle(face);
            let is_outside = |(a, b): (Vertex, Vertex)| triangle.iter().all(|corner| turn(a, b, corner.at) <= 0);
            if crate::ring::sides(ring).any(is_outside) {
                return;
            }
            let mut part = Vec::from_iter(ring.iter().map(|vertex| vertex.map(f64::from)));
            for (a, b) in sides(triangle) {
                part = clip(&part, |[x, y]| (b - a).cross(Vec2 { x, y } - a));
            }
            part.dedup();
            // Less than this is only rounding.
            if part.len() > 2 && crate::space::area(&part) > 1.0 {
                visit(face, part.into_iter().map(|[x, y]| [x, y, height(triangle, Vec2 { x, y })]).collect());
            }
        };
        self.tree.search(|own| own.meets(bounds), each);
    }
}

impl std::fmt::Debug for DetailMesh {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("DetailMesh").field("faces", &self.faces.len()).finish()
    }
}

impl PartialEq for DetailMesh {
    fn eq(&self, other: &Self) -> bool {
        self.parts() == other.parts()
    }
}

#[inline]
fn sides(triangle: [Corner; 3]) -> [(Vec2, Vec2); 3] {
    let [a, b, c] = triangle.map(|corner| Vec2::from(corner.at));
    [(a, b), (b, c), (c, a)]
}

#[inline]
fn holds(triangle: [Corner; 3], at: Vec2) -> bool {
    sides(triangle).into_iter().fold(true, |inside, (a, b)| inside & ((b - a).cross(at - a) >= 0.0))
}

/// By the triangle's plane, but never beyond its corners' heights, so a sliver cannot throw it far.
#[inline]
fn height(triangle: [Corner; 3], at: Vec2) -> f64 {
    let ([a, b, c], [p, q, r]) = (triangle.map(|own| Vec2::from(own.at)), triangle.map(|own| own.height));
    let rise = ((at - a).cross(c - a) * (q - p) + (b - a).cross(at - a) * (r - p)) / (b - a).cross(c - a);
    (p + rise).max(p.min(q).min(r)).min(p.max(q).max(r))
}

/// How far along a ray it leaves a triangle, and by which side. A side that it has crossed before `least` counts only
/// where the ray is [`SLACK`] beyond it.
#[inline]
fn exit(triangle: [Corner; 3], from: Vec2, direction: Vec2, least: f64) -> (f64, usize) {
    let mut first = (f64::INFINITY, 0);
    for (side, (a, b)) in sides(triangle).into_iter().enumerate() {
        let (depth, pace) = ((b - a).cross(from - a), direction.cross(b - a));
        if pace > 0.0 {
            let along = if depth > least * pace { depth } else { depth + SLACK * a.distance(b) } / pace;
            first = if along < first.0 { (along, side) } else { first };
        }
    }
    first
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A floor, a ramp up to 1, and a step up to a landing at 2. Each is 1,000 long and wide.
    fn stairs() -> DetailMesh {
        let quad = |(x, [near, far]): (i32, [f64; 2])| {
            let corners = [([x, 0], near), ([x + 1000, 0], far), ([x + 1000, 1000], far), ([x, 1000], near)];
            let [a, b, c, d] = corners.map(|(at, height)| Corner { at, height });
            [[a, b, c], [a, c, d]]
        };
        DetailMesh::of_triangles([(0, [0.0; 2]), (1000, [0.0, 1.0]), (2000, [2.0; 2])].into_iter().flat_map(quad))
            .unwrap()
    }

    #[test]
    fn a_line_bends_at_creases_and_steps_and_nowhere_else() {
        // Through the middle, along a wall, and a hair outside it.
        for y in [400, 0, -1] {
            let mut points = Vec::new();
            stairs().drape([100, y].into(), [2900, y].into(), 0.01, |at, height| {
                points.push([at.x.round(), (height * 100.0).round()]);
            });
            assert_eq!(points, [[100.0, 0.0], [1000.0, 0.0], [2000.0, 100.0], [2000.0, 200.0], [2900.0, 200.0]]);
        }
    }

    #[test]
    fn a_point_off_the_ground_gets_a_height_of_the_nearest_triangle() {
        assert_eq!([[1500, 500], [1500, -700], [9000, 9000]].map(|at| stairs().height(at.into())), [0.5, 0.5, 2.0]);
    }

    #[test]
    fn the_parts_under_a_ring_cover_it() {
        let mut area = 0.0;
        stairs().under(&[[500, 100], [2500, 100], [500, 900]], |_, part| {
            area += crate::space::area(&Vec::from_iter(part.into_iter().map(crate::space::flat)));
        });
        assert!((area - 800_000.0).abs() < 1e-3);
    }
}
