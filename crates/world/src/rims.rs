//! The pixels that the edges of whole polygons are bent through.
//!
//! The cells on the two sides of an edge are cut apart, and must bend it alike. So each cell first enters here the hot
//! pixels of its own that an edge passes, and is then cut with all that are entered.

use std::collections::BTreeMap;

use navbake_kernel::Bounds;
use navbake_kernel::lattice::{Vertex, difference};
use navbake_kernel::snap_rounding::passes_pixel;
use navbake_mesh::{Mesh, NONE};

use crate::editor::Editor;
use crate::sketch::Sketch;

/// An edge, a pixel's coordinate along the axis that the edge mostly follows, and the pixel.
pub(crate) type Bend = (u32, i32, Vertex);

#[derive(Default)]
pub(crate) struct Rims {
    /// How many cells have entered each.
    counts: BTreeMap<Bend, u32>,
    /// Those that came or went since the last look, once for each time.
    flips: Vec<Bend>,
}

impl Rims {
    pub(crate) fn enter(&mut self, bends: &[Bend]) {
        for &bend in bends {
            let count = self.counts.entry(bend).or_default();
            *count += 1;
            self.flips.extend((*count == 1).then_some(bend));
        }
    }

    pub(crate) fn withdraw(&mut self, bends: &[Bend]) {
        for bend in bends {
            match self.counts.get_mut(bend) {
                Some(count @ 2..) => *count -= 1,
                _ => self.flips.extend(self.counts.remove(bend).map(|_| *bend)),
            }
        }
    }

    /// Each edge with each point at which it is bent otherwise than at the last call.
    pub(crate) fn take_changes(&mut self, mesh: &Mesh, editor: &Editor) -> Vec<(u32, Vertex)> {
        self.flips.sort_unstable();
        let changed = self.flips.chunk_by(|a, b| a == b).filter(|same| same.len() % 2 == 1);
        let mut changes = Vec::from_iter(changed.map(|same| (same[0].0, same[0].2)));
        self.flips.clear();
        let edges = Vec::from_iter(changes.chunk_by(|a, b| a.0 == b.0).map(|same| same[0].0));
        changes.extend(edges.into_iter().flat_map(|edge| grazed(mesh, editor, edge).map(move |at| (edge, at))));
        changes
    }

    pub(crate) fn is_bent(&self, edge: u32) -> bool {
        self.counts.range((edge, i32::MIN, [i32::MIN; 2])..).next().is_some_and(|(bend, _)| bend.0 == edge)
    }

    /// The pixels in a window that an edge is bent through. One that none is entered for stays as it is.
    pub(crate) fn bends(&self, mesh: &Mesh, editor: &Editor, edge: u32, window: Bounds) -> Vec<Vertex> {
        if !self.is_bent(edge) {
            return Vec::new();
        }
        let axis = axis(ends(mesh, edge));
        let range = (edge, window.low[axis], [i32::MIN; 2])..=(edge, window.high[axis], [i32::MAX; 2]);
        let entered = self.counts.range(range).map(|(bend, _)| bend.2);
        entered.chain(grazed(mesh, editor, edge)).filter(|&pixel| window.holds(pixel)).collect()
    }
}

/// What a cell has to enter. A pixel on its rim may also be on the far edge of a thin neighbour, and so on.
pub(crate) fn bends_of(mesh: &Mesh, editor: &Editor, sketch: &Sketch, pixels: &[Vertex]) -> Vec<Bend> {
    let passes = |[a, b]: [Vertex; 2], pixel: Vertex| pixel != a && pixel != b && passes_pixel(a, b, pixel);
    let (mut bends, mut polygons) = (Vec::new(), Vec::new());
    let rim = Vec::from_iter(sketch.rim());
    for &pixel in pixels {
        polygons.clear();
        polygons.extend(rim.iter().filter(|own| passes(own.ends, pixel)).map(|own| mesh.edge(own.along).polygon));
        polygons.dedup();
        let mut next = 0;
        while let Some(&polygon) = polygons.get(next) {
            next += 1;
            for edge in mesh.edges_of(polygon).filter(|&edge| passes(ends(mesh, edge), pixel)) {
                bends.push((edge, pixel[axis(ends(mesh, edge))], pixel));
                polygons.extend(editor.whole_beyond(mesh, edge).filter(|beyond| !polygons.contains(beyond)));
            }
        }
    }
    bends
}

/// The corners of an edge's two polygons that it passes between its ends. Once it is bent at all, it must go through
/// them, or it might come to lie on their wrong side.
fn grazed(mesh: &Mesh, editor: &Editor, edge: u32) -> impl Iterator<Item = Vertex> {
    let ([a, b], beyond) = (ends(mesh, edge), editor.whole_beyond(mesh, edge).unwrap_or(NONE));
    let polygons = [mesh.edge(edge).polygon, beyond].into_iter().filter(|&polygon| polygon != NONE);
    let corners = polygons.flat_map(|polygon| mesh.ring(polygon)).map(|corner| corner.at);
    corners.filter(move |&at| at != a && at != b && passes_pixel(a, b, at))
}

pub(crate) fn ends(mesh: &Mesh, edge: u32) -> [Vertex; 2] {
    [edge, mesh.next(edge)].map(|own| mesh.edge(own).at)
}

fn axis([a, b]: [Vertex; 2]) -> usize {
    let [x, y] = difference(b, a);
    usize::from(y.abs() > x.abs())
}
