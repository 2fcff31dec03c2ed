//! Triangulates each floor, and joins the triangles across the seams.

use std::collections::{BTreeMap, BTreeSet};

use navbake_kernel::lattice::{Vertex, turn};

use crate::borders;
use crate::chain::{FloorEdge, open_seams};
use crate::kinds::OUTSIDE;
use crate::triangles::TriangleMesh;
use crate::zones::Cut;

/// The triangles of all floors, each floor with vertices of its own. `None` if a floor's borders cross.
pub(crate) fn stitch(cut: Cut) -> Option<TriangleMesh> {
    let seams = open_seams(cut.seams.iter().copied(), &outer_edges(&cut));
    let pinned = pins(&cut, &seams);
    let mut all = TriangleMesh::default();
    let mut sides = BTreeMap::<FloorEdge, u32>::new();
    for (floor, borders) in (0..).zip(cut.borders) {
        let mesh = borders::triangulate(borders, &pinned)?;
        let on_edge = |&side: &usize| {
            mesh.labels[side / 3] != OUTSIDE && mesh.label_beyond(side).is_none_or(|kind| kind == OUTSIDE)
        };
        for side in (0..mesh.twins.len()).filter(|_| !seams.is_empty()).filter(on_edge) {
            let ends = mesh.ends(side).map(|end| mesh.vertices[end as usize]);
            sides.insert((floor, ends), (all.twins.len() + side) as u32);
        }
        all.append(mesh);
    }
    for (&(floor, [start, mut end]), &beyond) in seams.iter().filter(|((_, [start, _]), _)| pinned.contains(start)) {
        while !pinned.contains(&end) {
            end = seams.range((floor, [end, [i32::MIN; 2]])..).next()?.0.1[1];
        }
        if let (Some(&own), Some(&other)) = (sides.get(&(floor, [start, end])), sides.get(&(beyond, [end, start]))) {
            all.twins[own as usize] = other;
        }
    }
    // Only now, since a sliver of one floor that joins another is no island, and would leave a slit.
    all.drop_slivers();
    Some(all)
}

/// The edges of the ground on every floor. Empty if there is no seam to look for among them.
fn outer_edges(cut: &Cut) -> BTreeSet<FloorEdge> {
    let floors = (0..).zip(&cut.borders).filter(|_| !cut.seams.is_empty());
    let edges = floors.flat_map(|(floor, borders)| borders.iter().map(move |border| (floor, border)));
    edges.filter(|(_, border)| border.right == OUTSIDE).map(|(floor, border)| (floor, border.ends)).collect()
}

/// The vertices of seams that some floor needs. The rest lie in the middle of a straight run on both sides.
fn pins(cut: &Cut, seams: &BTreeMap<FloorEdge, u32>) -> BTreeSet<Vertex> {
    let mut meetings = BTreeMap::<(u32, Vertex), Vec<(Vertex, Option<u32>)>>::new();
    for &(floor, ends) in seams.keys() {
        meetings.extend(ends.map(|end| ((floor, end), Vec::new())));
    }
    for (floor, borders) in (0..).zip(&cut.borders).filter(|_| !seams.is_empty()) {
        for border in borders {
            let ([a, b], beyond) = (border.ends, seams.get(&(floor, border.ends)).copied());
            for (at, far) in [(a, b), (b, a)] {
                meetings.entry((floor, at)).and_modify(|edges| edges.push((far, beyond)));
            }
        }
    }
    let runs_on = |at: Vertex, edges: &[(Vertex, Option<u32>)]| matches!(*edges, [(a, first), (b, second)] if first == second && turn(a, at, b) == 0);
    meetings.iter().filter(|&(&(_, at), edges)| !runs_on(at, edges)).map(|(&(_, at), _)| at).collect()
}
