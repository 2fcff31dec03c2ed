//! Snap rounding (Hobby, "Practical segment intersection with finite precision output", 1999).
//!
//! Where two edges cross, the crossing is seldom a lattice point. Rounding it alone could make the bent edges cross
//! others. So the pixel round each vertex and each crossing is made *hot*, and every edge is bent through the centre of
//! each hot pixel that it passes. Afterwards two edges share an end, coincide, or do not meet, and no edge has moved
//! by more than half a pixel along either axis.
//!
//! ```text
//!     a ----____ +---+                  a ----____
//!               -|-__|                            --o__      o  the centre of a hot pixel
//!                | o |--____ b                         ---___ b
//!                +---+
//! ```

use crate::lattice::{Vertex, cross, crossing, difference, dot, turn};
use crate::{Bounds, ItemTree};

/// How far from an edge [`HotPixels::route_by`] looks, in lattice units.
pub const REACH: i32 = 3;

/// The pixels that edges are bent through, each known by the lattice point at its centre.
pub struct HotPixels(ItemTree<Vertex>);

impl HotPixels {
    /// `centres` may have repeats.
    pub fn new(mut centres: Vec<Vertex>) -> Self {
        centres.sort_unstable();
        centres.dedup();
        Self(ItemTree::new(centres.into_iter().map(|centre| (Bounds { low: centre, high: centre }, centre))))
    }

    /// Each once, in no set order.
    pub fn centres(&self) -> &[Vertex] {
        self.0.items()
    }

    /// Appends the bent edge to `route`: its start, and then in order the hot pixels that it passes before its end.
    pub fn route(&self, [a, b]: [Vertex; 2], route: &mut Vec<Vertex>) {
        self.route_by([a, b], |centre| passes_pixel(a, b, centre), route);
    }

    /// As [`route`](Self::route), through those that `belongs` picks among the pixels within [`REACH`] of the edge.
    pub fn route_by(&self, [a, b]: [Vertex; 2], belongs: impl Fn(Vertex) -> bool, route: &mut Vec<Vertex>) {
        route.push(a);
        let first = route.len();
        self.near([a, b], |centre| route.extend((centre != a && centre != b && belongs(centre)).then_some(centre)));
        // The second key makes the reverse edge take the same route.
        route[first..]
            .sort_unstable_by_key(|&centre| (dot(difference(centre, a), difference(b, a)), turn(a, b, centre)));
    }

    /// Calls `visit` with each pixel that may lie within [`REACH`] of a segment.
    pub fn near(&self, segment: [Vertex; 2], mut visit: impl FnMut(Vertex)) {
        self.0.near_segment(segment, REACH, |&centre| visit(centre));
    }
}

/// The pixel of each crossing among some edges, as it is found. Edges that coincide count once.
pub fn crossings(edges: impl IntoIterator<Item = [Vertex; 2]>) -> impl Iterator<Item = Vertex> {
    let mut edges = Vec::from_iter(edges.into_iter().map(|[a, b]| [a.min(b), a.max(b)]));
    edges.sort_unstable();
    edges.dedup();
    let tree = ItemTree::new(edges.iter().map(|&edge| (Bounds::around(&edge, 0), edge)));
    edges.into_iter().flat_map(move |edge @ [a, b]| {
        let mut found = Vec::new();
        tree.near_segment(edge, 0, |&other @ [c, d]| {
            found.extend((other > edge).then(|| crossing(a, b, c, d)).flatten())
        });
        found
    })
}

/// Whether the segment meets the unit square about `centre`, which holds its low sides but not its high ones.
pub fn passes_pixel(a: Vertex, b: Vertex, centre: Vertex) -> bool {
    if (0..2).any(|axis| centre[axis] < a[axis].min(b[axis]) || centre[axis] > a[axis].max(b[axis])) {
        return false;
    }
    line_passes_pixel([a, b], centre)
}

/// As [`passes_pixel`], for the endless line through two points.
#[inline]
pub(crate) fn line_passes_pixel([a, b]: [Vertex; 2], centre: Vertex) -> bool {
    let along = difference(b, a);
    let (offset, half_width) = (2 * turn(a, b, centre), along[0].abs() + along[1].abs());
    // A segment that only grazes a corner meets the pixel at its low corner alone.
    offset.abs() < half_width || (offset.abs() == half_width && offset + cross(along, [-1, -1]) == 0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edge_bends_through_the_pixels_that_it_passes_and_no_others() {
        let (pixels, mut route) = (HotPixels::new(vec![[7, 1], [3, 0], [5, 2], [10, 1]]), Vec::new());
        pixels.route([[0, 0], [10, 1]], &mut route);
        assert_eq!(route, [[0, 0], [3, 0], [7, 1]]);
    }

    #[test]
    fn no_two_bent_edges_cross() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut crossed = 0;
        for _ in 0..200 {
            let edges = Vec::from_iter((0..12).map(|_| [0; 2].map(|_| [0; 2].map(|_| rng.i32(0..16)))));
            let found = Vec::from_iter(crossings(edges.iter().copied()));
            crossed += found.len();
            let (pixels, mut bent) = (HotPixels::new([found, edges.concat()].concat()), Vec::new());
            for &edge in &edges {
                let mut route = Vec::new();
                pixels.route(edge, &mut route);
                route.push(edge[1]);
                bent.extend(route.windows(2).map(|pair| (pair[0], pair[1])));
            }
            assert!(bent.iter().all(|&(a, b)| bent.iter().all(|&(c, d)| crossing(a, b, c, d).is_none())), "{edges:?}");
        }
        assert!(crossed > 1000);
    }
}
