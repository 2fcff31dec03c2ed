//! Ear clipping through earcutr, which promises no correctness: each face's result is repaired, then proved.

use std::collections::{BTreeMap, BTreeSet};

use navbake_kernel::lattice::{Vertex, difference, dot, turn, twice_area};
use navbake_kernel::ring::sides;

use crate::kinds::OUTSIDE;
use crate::triangles::{TriangleMesh, after};

/// Cuts each face of `mesh` anew, and returns a vertex of each face that earcut got wrong and that is left as it was.
/// The mesh's twins are void afterwards.
pub(crate) fn recut(mesh: &mut TriangleMesh) -> Vec<Vertex> {
    let faces = mesh.components(|kind, other| kind == other);
    let (mut failed, mut cuts) = (Vec::new(), Vec::new());
    for face in faces {
        let rings = rings(mesh, &face);
        match cut(&mesh.vertices, &rings) {
            Some(triangles) => cuts.push((face, triangles)),
            None => failed.push(mesh.vertices[rings[0][0] as usize]),
        }
    }
    for (face, triangles) in cuts {
        let kind = mesh.labels[face[0]];
        face.iter().for_each(|&triangle| mesh.labels[triangle] = OUTSIDE);
        mesh.labels.extend(triangles.iter().map(|_| kind));
        mesh.triangles.extend(triangles);
    }
    failed.sort_unstable();
    failed
}

/// The face's outline and then its holes, in an order that does not depend on the triangles'.
fn rings(mesh: &TriangleMesh, face: &[usize]) -> Vec<Vec<u32>> {
    let is_border = |side: usize| mesh.label_beyond(side) != Some(mesh.labels[face[0]]);
    let sides = face.iter().flat_map(|&triangle| 3 * triangle..3 * triangle + 3);
    let mut borders: BTreeMap<[u32; 2], usize> = sides.filter(|&s| is_border(s)).map(|s| (mesh.ends(s), s)).collect();
    let mut rings = Vec::new();
    while let Some((_, &first)) = borders.first_key_value() {
        let (mut ring, mut side) = (Vec::new(), first);
        while borders.remove(&mesh.ends(side)).is_some() {
            ring.push(mesh.ends(side)[0]);
            side = after(side);
            while !is_border(side) {
                side = after(mesh.twins[side] as usize);
            }
        }
        rings.push(ring);
    }
    rings.sort_by_cached_key(|ring| {
        twice_area(&ring.iter().map(|&v| mesh.vertices[v as usize]).collect::<Vec<_>>()) < 0
    });
    rings
}

fn cut(vertices: &[Vertex], rings: &[Vec<u32>]) -> Option<Vec<[u32; 3]>> {
    let ids = rings.concat();
    let coordinates: Vec<f64> = ids.iter().flat_map(|&id| vertices[id as usize]).map(f64::from).collect();
    let starts = rings.iter().scan(0, |start, ring| Some(std::mem::replace(start, *start + ring.len())));
    let corners = earcutr::earcut(&coordinates, &starts.skip(1).collect::<Vec<_>>(), 2).ok()?;
    let area = |[a, b, c]: [u32; 3]| turn(vertices[a as usize], vertices[b as usize], vertices[c as usize]);
    let triangles = corners.chunks_exact(3).map(|t| [ids[t[0]], ids[t[1]], ids[t[2]]]);
    let triangles: Vec<[u32; 3]> = triangles.filter(|&triangle| area(triangle) != 0).collect();
    let triangles = split_at_junctions(vertices, &triangles, &unmatched(&triangles, rings));
    // Triangles of positive area whose sides cancel down to the face's rings cover it exactly once.
    (triangles.iter().all(|&triangle| area(triangle) > 0) && unmatched(&triangles, rings).is_empty())
        .then_some(triangles)
}

/// The edges, lesser end first, along which the triangles' sides and the rings do not cancel.
fn unmatched(triangles: &[[u32; 3]], rings: &[Vec<u32>]) -> BTreeSet<[u32; 2]> {
    let mut sums = BTreeMap::<[u32; 2], i32>::new();
    let backward = rings.iter().flat_map(|ring| sides(ring)).map(|(a, b)| (b, a));
    for (a, b) in triangles.iter().flat_map(|triangle| sides(triangle)).chain(backward) {
        *sums.entry([a.min(b), a.max(b)]).or_default() += if a < b { 1 } else { -1 };
    }
    sums.into_iter().filter(|entry| entry.1 != 0).map(|entry| entry.0).collect()
}

/// Earcut skips vertices that lie in line with their neighbours, which leaves them inside other triangles' sides.
fn split_at_junctions(vertices: &[Vertex], triangles: &[[u32; 3]], unmatched: &BTreeSet<[u32; 2]>) -> Vec<[u32; 3]> {
    let loose: BTreeSet<u32> = unmatched.iter().flatten().copied().collect();
    let at = |id: u32| vertices[id as usize];
    // Vertices are in ascending order, so one inside an edge has an id between those of its ends.
    let inside = |a: u32, b: u32| {
        let between =
            |&v: &u32| turn(at(a), at(b), at(v)) == 0 && dot(difference(at(v), at(a)), difference(at(b), at(v))) > 0;
        loose.range(a.min(b)..a.max(b)).copied().find(between)
    };
    let (mut done, mut stack) = (Vec::new(), Vec::new());
    for &triangle in triangles {
        let is_suspect = sides(&triangle).any(|(a, b)| unmatched.contains(&[a.min(b), a.max(b)]));
        if is_suspect { &mut stack } else { &mut done }.push(triangle);
    }
    while let Some([a, b, c]) = stack.pop() {
        match [[a, b, c], [b, c, a], [c, a, b]].into_iter().find_map(|[a, b, c]| Some((a, inside(a, b)?, b, c))) {
            Some((a, middle, b, c)) => stack.extend([[a, middle, c], [middle, b, c]]),
            None => done.push([a, b, c]),
        }
    }
    done
}
