//! Refuses shapes whose edges cross so often that uniting them would take minutes.

use navbake_level::internal::limits;
use navbake_level::{Diagnostic, Origin};
use rstar::RTree;

use crate::lattice::{Lattice, Ring, Vertex, sides};
use crate::noding::{Along, as_line, as_vertex, crossing};

/// A first count takes one edge in this many, which spares an ordinary level the full one.
const SAMPLING: usize = 16;

/// # Errors
/// The rings pass [`limits::CROSSINGS`].
pub(crate) fn check(rings: &[Ring], lattice: Lattice, file: &Origin) -> Result<(), Diagnostic> {
    let edges = || rings.iter().flat_map(|ring| sides(ring));
    // A scrambled index, since a plain stride could take only the short side of every rectangle.
    let is_sampled = |index: u64| ((index.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize).is_multiple_of(SAMPLING);
    let sample = edges().zip(0..).filter(|&(_, index)| is_sampled(index)).map(|(edge, _)| edge).collect();
    if nth_crossing(sample, limits::CROSSINGS / (4 * SAMPLING * SAMPLING)).is_some()
        && let Some(place) = nth_crossing(edges().collect(), limits::CROSSINGS)
    {
        let message = format!("the shapes' edges pass the limit of {} crossings", limits::CROSSINGS);
        let help = "put each ring's points in order round it, or merge overlapping shapes in the editor";
        return Err(Diagnostic::new(file, message, help).near(lattice.to_level(place)));
    }
    Ok(())
}

/// Where the crossing after `skipped` others lies.
fn nth_crossing(edges: Vec<(Vertex, Vertex)>, skipped: usize) -> Option<Vertex> {
    let tree = RTree::bulk_load(edges.iter().copied().map(as_line).collect());
    let on_edge = |&(a, b): &(Vertex, Vertex)| {
        let others =
            tree.locate_with_selection_function(Along(a, b)).map(|line| (as_vertex(line.from), as_vertex(line.to)));
        others.filter(move |&other| (a, b) < other).filter_map(move |(c, d)| crossing(a, b, c, d))
    };
    edges.iter().flat_map(on_edge).nth(skipped)
}
