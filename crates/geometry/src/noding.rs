//! Makes edges meet at shared vertices, where snapping or crossing left them a hair apart.

use std::collections::BTreeMap;

use navbake_kernel::lattice::{Ring, Vertex, difference, distance, dot, is_axis_aligned, turn};
use navbake_kernel::line::Segment;
use navbake_kernel::ring::sides;
use navbake_kernel::snap_rounding::{HotPixels, passes_pixel};
use navbake_kernel::{Bounds, ItemTree};

/// How near an edge a vertex counts as on it, in lattice units. Snapping moves each of the two by up to 0.71.
const WELD_REACH: f64 = 1.5;

/// The same between the edges of two floors, which were rounded again where one floor covers another.
const SEAM_REACH: f64 = 3.0;

/// An edge, with whatever its owner keeps on it.
type Edge<T> = ([Vertex; 2], T);

/// Threads every slanted edge through the vertices that touch it but for rounding.
///
/// Without this, a tip drawn on a slanted wall would leave a gap, and tiles along one a crack.
pub(crate) fn weld(rings: &mut [Ring]) {
    if rings.iter().flat_map(|ring| sides(ring)).all(|(a, b)| is_axis_aligned(a, b)) {
        return;
    }
    let vertices = rings.iter().flatten().copied().collect();
    weld_to(rings.iter_mut(), vertices);
}

/// As [`weld`], but only through the given vertices.
pub(crate) fn weld_to<'a>(rings: impl Iterator<Item = &'a mut Ring>, vertices: Vec<Vertex>) {
    if vertices.is_empty() {
        return;
    }
    let pixels = HotPixels::new(vertices);
    for ring in rings {
        let mut threaded = Vec::with_capacity(ring.len());
        for (a, b) in sides(ring) {
            pixels.route_by(
                [a, b],
                |vertex| !is_axis_aligned(a, b) && touches([a, b], vertex, WELD_REACH),
                &mut threaded,
            );
        }
        *ring = threaded;
    }
}

/// Makes the edges of floors that coincide but for rounding coincide exactly, end for end.
pub(crate) fn weld_seams<T: Copy>(edges: &mut Vec<Edge<T>>) {
    let thread = |edges: &mut Vec<Edge<T>>| {
        let pixels = HotPixels::new(starts(edges));
        thread_all(&pixels, edges, |(ends, _), vertex| touches(ends, vertex, SEAM_REACH));
        pixels
    };
    // Threading comes first, so that a vertex which is merged takes along the edges that it touched.
    let pixels = thread(edges);
    let mut pairs = Vec::new();
    for &vertex in pixels.centres() {
        let is_near = |other: Vertex| other < vertex && distance(other, vertex) < 1.25 * SEAM_REACH;
        pixels.near([vertex; 2], |other| pairs.extend(is_near(other).then_some((vertex, other))));
    }
    pairs.sort_unstable();
    let mut merged = BTreeMap::new();
    for (vertex, earlier) in pairs {
        if !merged.contains_key(&earlier) {
            merged.entry(vertex).or_insert(earlier);
        }
    }
    if !merged.is_empty() {
        edges.iter_mut().for_each(|edge| edge.0 = edge.0.map(|end| merged.get(&end).copied().unwrap_or(end)));
        edges.retain(|([a, b], _)| a != b);
        thread(edges);
    }
}

/// As [`weld`], for the edges of one layer whose tags `may_bend`.
pub(crate) fn weld_edges<T: Copy>(edges: &mut Vec<Edge<T>>, may_bend: impl Fn(T) -> bool) {
    let may_weld = |([a, b], tag): Edge<T>| !is_axis_aligned(a, b) && may_bend(tag);
    if edges.iter().copied().any(may_weld) {
        let pixels = HotPixels::new(starts(edges));
        thread_all(&pixels, edges, |edge, vertex| may_weld(edge) && touches(edge.0, vertex, WELD_REACH));
    }
}

/// Snap-rounds each layer of closed chains. Afterwards two edges of a layer share an end, coincide, or do not meet. An
/// edge that `is_shared` takes the same route in every layer that has it.
pub(crate) fn snap_round<T: Copy>(layers: &mut [&mut Vec<Edge<T>>], is_shared: impl Fn(T) -> bool) {
    let segments = |edges: &&mut Vec<Edge<T>>| edges.iter().map(|&(ends, tag)| (ends.into(), is_shared(tag))).collect();
    let pixels = hot_pixels(layers.iter().map(segments).collect());
    for (edges, pixels) in layers.iter_mut().zip(pixels) {
        thread_all(&pixels, edges, |([a, b], _), pixel| passes_pixel(a, b, pixel));
    }
}

/// The hot pixels of each layer of segments: its ends, its crossings, and those that any layer has on a shared segment.
/// Each segment comes with whether it is shared.
pub(crate) fn hot_pixels(layers: Vec<Vec<(Segment, bool)>>) -> Vec<HotPixels> {
    let own = Vec::from_iter(layers.iter().map(|layer| {
        let ends = layer.iter().flat_map(|(segment, _)| segment.ends);
        HotPixels::new(ends.chain(crossings(layer.iter().map(|entry| entry.0))).collect())
    }));
    let on_shared = layers.iter().zip(&own).flat_map(|(layer, pixels)| {
        layer.iter().filter(|entry| entry.1).flat_map(move |&(segment, _)| route(segment, pixels))
    });
    let shared = HotPixels::new(on_shared.collect());
    if shared.centres().is_empty() {
        return own;
    }
    // A layer takes only those that its segments pass, since a level may have thousands of floors.
    let with_shared = |(layer, own): (&Vec<(Segment, bool)>, HotPixels)| {
        let mut centres = own.centres().to_vec();
        for &(segment, _) in layer {
            shared.near(segment.ends, |centre| centres.extend(segment.passes(centre).then_some(centre)));
        }
        HotPixels::new(centres)
    };
    layers.iter().zip(own).map(with_shared).collect()
}

/// The hot pixels that a segment passes, in order and with both its ends.
pub(crate) fn route(segment: Segment, pixels: &HotPixels) -> Vec<Vertex> {
    let mut route = Vec::new();
    pixels.route_by(segment.ends, |centre| segment.passes(centre), &mut route);
    route.push(segment.ends[1]);
    route
}

/// The pixel of each crossing among some segments. The kernel's `crossings` takes only those that end on the lattice.
fn crossings(segments: impl Iterator<Item = Segment>) -> Vec<Vertex> {
    let ascending = |[a, b]: [Vertex; 2]| [a.min(b), a.max(b)];
    let mut segments =
        Vec::from_iter(segments.map(|own| Segment { ends: ascending(own.ends), line: ascending(own.line) }));
    segments.sort_unstable();
    segments.dedup();
    let tree = ItemTree::new(segments.iter().map(|&segment| (Bounds::around(&segment.ends, 0), segment)));
    let mut found = Vec::new();
    for segment in segments {
        tree.near_segment(segment.ends, 1, |&other| {
            // Two whole edges that share an end meet there, and that pixel is hot already.
            let is_whole = segment.ends == segment.line && other.ends == other.line;
            if other > segment && !(is_whole && segment.ends.iter().any(|end| other.ends.contains(end))) {
                found.extend(segment.crossing(other));
            }
        });
    }
    found
}

fn starts<T>(edges: &[Edge<T>]) -> Vec<Vertex> {
    edges.iter().map(|edge| edge.0[0]).collect()
}

fn touches([a, b]: [Vertex; 2], vertex: Vertex, reach: f64) -> bool {
    turn(a, b, vertex).abs() as f64 <= reach * distance(a, b)
        && dot(difference(vertex, b), difference(a, b)) > 0
        && dot(difference(vertex, a), difference(b, a)) > 0
}

/// Bends each edge through the pixels that `belongs` picks for it.
fn thread_all<T: Copy>(pixels: &HotPixels, edges: &mut Vec<Edge<T>>, belongs: impl Fn(Edge<T>, Vertex) -> bool) {
    let mut route = Vec::new();
    for edge in std::mem::take(edges) {
        route.clear();
        pixels.route_by(edge.0, |vertex| belongs(edge, vertex), &mut route);
        route.push(edge.0[1]);
        edges.extend(route.windows(2).map(|pair| ([pair[0], pair[1]], edge.1)));
    }
}
