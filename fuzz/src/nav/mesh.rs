//! Edits of a mesh's arrays: slivers, cuts, ground that lies on itself or winds twice round a point, and false indexes.

use fastrand::Rng;
use navbake_format::{Baked, Forest, Link, LinkEnd, NONE, TreeNode};

use super::other_point;
use crate::pick;

/// The mesh must be valid. The result need not be.
pub(super) fn edit(mesh: &mut Baked, rng: &mut Rng) {
    let (polygon, edge) = (rng.usize(..mesh.polygon_zones.len()), rng.usize(..mesh.edge_twins.len()));
    let vertex = mesh.edge_vertices[edge] as usize;
    match rng.u8(..15) {
        0 => mesh.polygon_zones[polygon] = rng.u32(..mesh.metadata.zones.len() as u32),
        1 => mesh.polygon_facets[polygon] = rng.u32(..mesh.metadata.facets.len().max(1) as u32),
        2 => mesh.vertices[vertex] = other_point(mesh.vertices[vertex], rng),
        3 => mesh.vertices[vertex] = other_point(pick(rng, &mesh.vertices), rng),
        4 => join(mesh, edge, NONE),
        5 if mesh.polygon_zones.len() < 100 => double(mesh),
        5 | 6 => copy(mesh, polygon),
        7 | 8 => {
            let [start, end] = ends(mesh, edge);
            let backs = (0..mesh.edge_twins.len()).filter(|&other| ends(mesh, other) == [end, start]);
            rng.choice(Vec::from_iter(backs)).into_iter().for_each(|twin| join(mesh, edge, twin as u32));
        }
        9 => {
            let ([start, end], wall) = (ends(mesh, edge), mesh.edge_twins.len());
            let tip = mesh.edge_vertices[rng.usize(..wall)];
            mesh.vertices.push(other_point(mesh.vertices[tip as usize], rng));
            add(mesh, &[end, start, if rng.bool() { tip } else { mesh.vertices.len() as u32 - 1 }], polygon);
            join(mesh, edge, wall as u32);
        }
        10 => {
            let (axes, shift) = (pick(rng, &[0..1, 1..2, 0..2]), rng.u32(1..24));
            let is_shrunk = rng.u8(..4) > 0;
            let link_ends = mesh.metadata.links.iter_mut().flat_map(|link| &mut link.ends).map(|end| &mut end.at);
            for value in mesh.vertices.iter_mut().chain(link_ends).flat_map(|point| &mut point[axes.clone()]) {
                *value = if is_shrunk { *value >> shift } else { value.saturating_mul(2) };
            }
        }
        11 | 12 => {
            let ends = [polygon, rng.usize(..mesh.polygon_zones.len())].map(|polygon| {
                let [a, b] = [0; 2].map(|_| mesh.vertices[pick(rng, mesh.ring(polygon)) as usize]);
                LinkEnd { at: [0, 1].map(|axis| a[axis].midpoint(b[axis])), height: 0.0, polygon: polygon as u32 }
            });
            let cost = pick(rng, &[0.0, 1e-9, 1.0, 1e18]);
            mesh.metadata.links.push(Link { name: "jump".into(), ends, one_way: rng.bool(), cost });
        }
        13 => mesh.hub_trees = None,
        _ => {
            let mut most_depth = 0;
            let node = |_| {
                let depth = if rng.bool() { most_depth } else { rng.u32(..=most_depth) };
                most_depth = depth + 1;
                TreeNode { vertex: rng.u32(..mesh.vertices.len() as u32), depth }
            };
            mesh.hub_trees = Some(Forest::from_nodes((0..4 * mesh.vertices.len()).map(node)));
        }
    }
}

/// The vertices at an edge's start and end.
fn ends(mesh: &Baked, edge: usize) -> [u32; 2] {
    let polygon = mesh.polygon_starts.partition_point(|&start| start as usize <= edge) - 1;
    let (ring, corner) = (mesh.ring(polygon), edge - mesh.polygon_starts[polygon] as usize);
    [ring[corner], ring[(corner + 1) % ring.len()]]
}

/// Makes twins of two edges, and of the two that they leave. With [`NONE`], it makes walls.
fn join(mesh: &mut Baked, edge: usize, twin: u32) {
    let left = [edge, twin as usize].map(|edge| mesh.edge_twins.get(edge).copied().unwrap_or(NONE));
    for (own, other) in [left.into(), (left[1], left[0]), (edge as u32, twin), (twin, edge as u32)] {
        mesh.edge_twins.get_mut(own as usize).into_iter().for_each(|slot| *slot = other);
    }
}

/// Lays a second mesh on the first, with the same vertices.
fn double(mesh: &mut Baked) {
    let edges = mesh.edge_twins.len();
    (0..mesh.polygon_zones.len()).for_each(|polygon| copy(mesh, polygon));
    (0..edges).for_each(|edge| mesh.edge_twins[edges + edge] = mesh.edge_twins[edge].saturating_add(edges as u32));
}

fn copy(mesh: &mut Baked, polygon: usize) {
    let ring = mesh.ring(polygon).to_vec();
    add(mesh, &ring, polygon);
}

/// Adds a polygon with walls all round, in the zone and facet of another.
fn add(mesh: &mut Baked, ring: &[u32], like: usize) {
    mesh.edge_vertices.extend(ring);
    mesh.edge_twins.resize(mesh.edge_vertices.len(), NONE);
    mesh.polygon_starts.push(mesh.edge_vertices.len() as u32);
    mesh.polygon_zones.push(mesh.polygon_zones[like]);
    mesh.polygon_facets.push(mesh.polygon_facets[like]);
}
