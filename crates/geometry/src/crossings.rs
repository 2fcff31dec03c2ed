//! Refuses shapes whose edges cross so often that uniting them would take minutes or gigabytes.

use navbake_kernel::lattice::{Lattice, Ring, Vertex, crossing};
use navbake_kernel::ring::sides;
use navbake_kernel::{Bounds, ItemTree};
use navbake_level::internal::limits;
use navbake_level::{Diagnostic, Origin};

/// Crossings are first counted among one edge in this many. Only a level that seems near the limit is counted in full.
const SAMPLING: usize = 16;

/// # Errors
/// The rings pass [`limits::CROSSINGS`].
pub(crate) fn check(rings: &[Ring], lattice: Lattice, file: &Origin) -> Result<(), Diagnostic> {
    if let Some(place) = crossing_past(rings, limits::CROSSINGS) {
        let message = format!("the shapes' edges pass the limit of {} crossings", limits::CROSSINGS);
        let help = "put each ring's points in order round it, or merge overlapping shapes in the editor";
        return Err(Diagnostic::new(file, message, help).near(lattice.to_level(place)));
    }
    Ok(())
}

/// Where one crossing lies, if the rings have more than `limit`.
pub(crate) fn crossing_past(rings: &[Ring], limit: usize) -> Option<Vertex> {
    let edges = || rings.iter().flat_map(|ring| sides(ring));
    // A scrambled index, since a plain stride could take only the short side of every rectangle.
    let is_sampled = |index: u64| ((index.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize).is_multiple_of(SAMPLING);
    let sample = edges().zip(0..).filter(|&(_, index)| is_sampled(index)).map(|(edge, _)| edge).collect();
    nth_crossing(sample, limit / (4 * SAMPLING * SAMPLING))?;
    nth_crossing(edges().collect(), limit)
}

/// Where the crossing after `skipped` others lies.
fn nth_crossing(edges: Vec<(Vertex, Vertex)>, skipped: usize) -> Option<Vertex> {
    let tree = ItemTree::new(edges.iter().map(|&(a, b)| (Bounds::around(&[a, b], 0), (a, b))));
    let on_edge = |&(a, b): &(Vertex, Vertex)| {
        let mut found = Vec::new();
        tree.near_segment([a, b], 0, |&(c, d)| found.extend(((a, b) < (c, d)).then(|| crossing(a, b, c, d)).flatten()));
        found
    };
    edges.iter().flat_map(on_edge).nth(skipped)
}
