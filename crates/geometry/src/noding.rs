//! Makes edges meet at shared vertices, where snapping or crossing left them a hair apart.

use std::collections::BTreeMap;

use navbake_kernel::snap_rounding::{HotPixels, crossings, passes_pixel};

use crate::lattice::{Ring, Vertex, difference, distance, dot, is_axis_aligned, sides, turn};

/// Snapping moves a vertex, and the edge that it touched, by up to 0.71 steps each.
const WELD_STEPS: f64 = 1.5;

/// The edges of floors have been rounded up to three times more, where one covers another and where covers cross.
const SEAM_STEPS: f64 = 3.0;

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
                |vertex| !is_axis_aligned(a, b) && touches([a, b], vertex, WELD_STEPS),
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
        thread_all(&pixels, edges, |(ends, _), vertex| touches(ends, vertex, SEAM_STEPS));
        pixels
    };
    // Threading comes first, so that a vertex which is merged takes along the edges that it touched.
    let pixels = thread(edges);
    let mut pairs = Vec::new();
    for &vertex in pixels.centres() {
        let is_near = |other: Vertex| other < vertex && distance(other, vertex) < 1.25 * SEAM_STEPS;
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

/// Welds each layer of closed chains, and then snap-rounds it (Hobby, 1999): every edge is threaded through each
/// vertex or crossing whose pixel it passes. Afterwards two edges of a layer share an end, coincide, or do not meet.
/// An edge that `is_shared` takes the same route in every layer that has it.
pub(crate) fn snap_round<T: Copy>(layers: &mut [&mut Vec<Edge<T>>], is_shared: impl Fn(T) -> bool) {
    let (mut own_pixels, mut shared_pixels) = (Vec::new(), Vec::new());
    for edges in layers.iter_mut() {
        let may_weld = |([a, b], tag): Edge<T>| !is_axis_aligned(a, b) && !is_shared(tag);
        if edges.iter().copied().any(may_weld) {
            thread_all(&HotPixels::new(starts(edges)), edges, |edge, vertex| {
                may_weld(edge) && touches(edge.0, vertex, WELD_STEPS)
            });
        }
        let pixels =
            HotPixels::new(starts(edges).into_iter().chain(crossings(edges.iter().map(|edge| edge.0))).collect());
        for &([a, b], _) in edges.iter().filter(|edge| is_shared(edge.1)) {
            pixels.route([a, b], &mut shared_pixels);
        }
        own_pixels.push(pixels);
    }
    let shared_pixels = HotPixels::new(shared_pixels);
    for (edges, mut pixels) in layers.iter_mut().zip(own_pixels) {
        // Only those that some edge passes are added, since a level may have thousands of floors.
        let mut passed = Vec::new();
        for &([a, b], _) in edges.iter().filter(|_| !shared_pixels.centres().is_empty()) {
            shared_pixels.route([a, b], &mut passed);
        }
        let mut known = Vec::from_iter(pixels.centres().iter().copied().filter(|_| !passed.is_empty()));
        known.sort_unstable();
        passed.retain(|pixel| known.binary_search(pixel).is_err());
        if !passed.is_empty() {
            pixels = HotPixels::new([known, passed].concat());
        }
        thread_all(&pixels, edges, |([a, b], _), pixel| passes_pixel(a, b, pixel));
    }
}

fn starts<T>(edges: &[Edge<T>]) -> Vec<Vertex> {
    edges.iter().map(|edge| edge.0[0]).collect()
}

fn touches([a, b]: [Vertex; 2], vertex: Vertex, steps: f64) -> bool {
    turn(a, b, vertex).abs() as f64 <= steps * distance(a, b)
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
