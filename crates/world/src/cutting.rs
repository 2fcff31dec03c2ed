//! Cuts obstacles out of one convex polygon, by snap rounding (Hobby, 1999).
//!
//! Every edge is bent through the hot pixels of the vertices and crossings that it passes, so the pieces have lattice
//! points for corners and every search on them stays exact. An edge of the polygon is bent by what lies on both its
//! sides, so its neighbour bends it alike without knowing of this cut.

use navbake_kernel::Bounds;
use navbake_kernel::lattice::{Vertex, crossing, distance, turn};
use navbake_kernel::ring::sides;
use navbake_kernel::snap_rounding::{HotPixels, passes_pixel};
use navbake_mesh::{EditedMesh, NONE};

use crate::editor::Editor;
use crate::outline::Outline;
use crate::triangulation::Triangulation;

/// A whole polygon.
pub(crate) struct Whole<'a> {
    mesh: &'a EditedMesh,
    editor: &'a Editor,
    polygon: u32,
}

impl<'a> Whole<'a> {
    pub(crate) fn new(mesh: &'a EditedMesh, editor: &'a Editor, polygon: u32) -> Self {
        Self { mesh, editor, polygon }
    }

    fn ring(&self) -> Vec<Vertex> {
        self.mesh.ring(self.polygon).iter().map(|edge| edge.at).collect()
    }

    fn beyond(&self, edge: u32) -> Option<Self> {
        let twin = self.mesh.edges.get(self.editor.joints[edge as usize].whole_twin as usize)?;
        Some(Self { polygon: twin.polygon, ..*self })
    }
}

/// A stretch along which two edges of a polygon have come to lie on each other.
pub(crate) struct Fold {
    /// As the first of `edges` runs.
    pub(crate) ends: [Vertex; 2],
    pub(crate) edges: [u32; 2],
}

#[derive(Default)]
pub(crate) struct Cutter {
    triangulation: Triangulation,
    /// The corners of the pieces, each with the polygon's edge that the piece's own edge from there lies on.
    corners: Vec<(Vertex, u32)>,
    /// Where each piece ends in `corners`.
    ends: Vec<usize>,
    pub(crate) folds: Vec<Fold>,
}

impl Cutter {
    pub(crate) fn pieces(&self) -> impl Iterator<Item = &[(Vertex, u32)]> {
        [0].iter().chain(&self.ends).zip(&self.ends).map(|(&start, &end)| &self.corners[start..end])
    }

    pub(crate) fn cut(&mut self, whole: &Whole, outlines: &[&Outline]) {
        let ring = whole.ring();
        let mut pixels = own_pixels(&ring, outlines);
        let mut rim: Vec<([Vertex; 2], u32)> = Vec::new();
        for (edge, ends) in whole.mesh.edges_of(whole.polygon).zip(sides(&ring)) {
            let route = bend(ends.into(), &pixels, whole.beyond(edge), outlines);
            rim.extend(route.windows(2).map(|pair| ([pair[0], pair[1]], edge)));
        }
        let boundary: Vec<Vertex> = rim.iter().map(|fragment| fragment.0[0]).collect();
        pixels.extend(&boundary);
        pixels.sort_unstable();
        pixels.dedup();
        let hot = HotPixels::new(pixels.clone());
        let thread = |outline: &&Outline| {
            let mut route = Vec::new();
            sides(&outline.ring).for_each(|ends| hot.route(ends.into(), &mut route));
            (outline.bounds, route)
        };
        let blocked: Vec<(Bounds, Vec<Vertex>)> = outlines.iter().map(thread).collect();

        let index = |point: Vertex| pixels.binary_search(&point).ok().map(|index| index as u32);
        let fragments = sides(&boundary).chain(blocked.iter().flat_map(|(_, route)| sides(route)));
        let mut fixed: Vec<[u32; 2]> =
            fragments.filter_map(|(a, b)| Some([index(a.min(b))?, index(a.max(b))?])).collect();
        fixed.sort_unstable();
        fixed.dedup();
        self.triangulation.reset(&pixels, &fixed);
        self.triangulation.keep(|triangle| {
            let blocks = |(bounds, route): &(Bounds, Vec<Vertex>)| {
                !bounds.intersection(Bounds::around(&triangle, 0)).is_empty() && winding(route, triangle) > 0
            };
            winding(&boundary, triangle) > 0 && !blocked.iter().any(blocks)
        });

        rim.sort_unstable();
        let edge_under =
            |ends: [Vertex; 2]| rim.binary_search_by_key(&ends, |fragment| fragment.0).map_or(NONE, |at| rim[at].1);
        self.corners.clear();
        self.ends.clear();
        self.triangulation.merge(|piece| {
            self.corners.extend(sides(piece).map(|(a, b)| (a, edge_under([a, b]))));
            self.ends.push(self.corners.len());
        });
        let folds = rim.iter().map(|&([a, b], edge)| Fold { ends: [a, b], edges: [edge, edge_under([b, a])] });
        self.folds = folds.filter(|fold| fold.edges[1] != NONE).collect();
    }
}

/// The polygon's corners, and the outlines' corners and crossings on it, in ascending order.
fn own_pixels(ring: &[Vertex], outlines: &[&Outline]) -> Vec<Vertex> {
    let mut pixels = Vec::new();
    for (index, outline) in outlines.iter().enumerate() {
        pixels.extend(&outline.ring);
        for other in outlines[..index].iter().filter(|other| !other.bounds.intersection(outline.bounds).is_empty()) {
            pixels.extend(crossings(&outline.ring, &other.ring));
        }
    }
    let bounds = Bounds::around(ring, 1);
    pixels.retain(|&pixel| {
        let is_near = |(a, b): (Vertex, Vertex)| turn(a, b, pixel) >= 0 || -turn(a, b, pixel) as f64 <= distance(a, b);
        !bounds.intersection(Bounds::around(&[pixel], 0)).is_empty() && sides(ring).all(is_near)
    });
    pixels.extend(outlines.iter().flat_map(|outline| crossings(ring, &outline.ring)));
    pixels.extend(ring);
    pixels.sort_unstable();
    pixels.dedup();
    pixels
}

fn crossings<'a>(one: &'a [Vertex], other: &'a [Vertex]) -> impl Iterator<Item = Vertex> + 'a {
    sides(one).flat_map(move |(a, b)| sides(other).filter_map(move |(c, d)| crossing(a, b, c, d)))
}

/// The route of an edge of the polygon, with both its ends. An edge that no outline comes near stays as it is.
fn bend(ends: [Vertex; 2], pixels: &[Vertex], beyond: Option<Whole>, outlines: &[&Outline]) -> Vec<Vertex> {
    let near: Vec<&&Outline> = outlines.iter().filter(|outline| outline.nears(&ends)).collect();
    if near.is_empty() {
        return ends.to_vec();
    }
    let far_ring = beyond.map(|polygon| polygon.ring()).unwrap_or_default();
    let far_pixels =
        near.iter().flat_map(|outline| crossings(&far_ring, &outline.ring)).chain(far_ring.iter().copied());
    let passed: Vec<Vertex> =
        pixels.iter().copied().chain(far_pixels).filter(|&pixel| passes_pixel(ends[0], ends[1], pixel)).collect();
    let mut route = Vec::new();
    HotPixels::new(passed).route(ends, &mut route);
    route.push(ends[1]);
    route
}

/// How often a ring winds round the middle of a triangle.
fn winding(ring: &[Vertex], [a, b, c]: [Vertex; 3]) -> i32 {
    let middle = [0, 1].map(|axis| a[axis] + b[axis] + c[axis]);
    let crossing = |(from, to): (Vertex, Vertex)| {
        let [from, to] = [from, to].map(|vertex| vertex.map(|value| 3 * value));
        match (from[1] <= middle[1], to[1] <= middle[1]) {
            (true, false) => i32::from(turn(from, to, middle) > 0),
            (false, true) => -i32::from(turn(from, to, middle) < 0),
            _ => 0,
        }
    };
    sides(ring).map(crossing).sum()
}
