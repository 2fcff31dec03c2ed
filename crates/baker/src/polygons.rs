//! Merges the triangles, and numbers polygons and vertices so that neighbours lie close in memory.

use std::collections::HashMap;
use std::error::Error;

use navbake_format::{Baked, NONE};
use navbake_geometry::Surface;
use navbake_hertel_mehlhorn::Region;
use navbake_kernel::lattice::{Vertex, turn};

/// The mesh's arrays, with the metadata left empty, and the chunk of each polygon.
pub(crate) fn merge(surface: &Surface) -> Result<(Baked, Vec<u32>), Box<dyn Error + Send + Sync>> {
    let points: Vec<[f64; 2]> = surface.vertices.iter().map(|vertex| vertex.map(f64::from)).collect();
    let kinds = &surface.kinds;
    let regions = navbake_hertel_mehlhorn::merge(&points, &surface.triangles, |a, b| kinds[a] == kinds[b])?;

    let mut order: Vec<Region> = regions.iter().collect();
    order.sort_by_cached_key(|region| hilbert(middle(region.vertices().iter().map(|&v| surface.vertices[v as usize]))));
    let mut baked = Baked { polygon_starts: vec![0], ..Baked::default() };
    let (mut first_edges, mut previous) = (vec![0; regions.len()], Vec::new());
    for region in &order {
        let (first, count) = (previous.len() as u32, region.vertices().len() as u32);
        first_edges[region.index()] = first;
        previous.extend((0..count).map(|k| first + (k + count - 1) % count));
        baked.polygon_starts.push(first + count);
        baked.polygon_zones.push(kinds[region.triangle()].zone);
        baked.polygon_facets.push(kinds[region.triangle()].facet);
    }
    let neighbours = order.iter().flat_map(|region| region.neighbours());
    baked.edge_twins =
        neighbours.map(|far| far.map_or(NONE, |far| first_edges[far.region] + far.edge as u32)).collect();
    let shared: Vec<u32> = order.iter().flat_map(|region| region.vertices()).copied().collect();
    join_floors(&mut baked.edge_twins, surface, &shared, &previous);
    split_vertices(&mut baked, surface, &shared, &previous);

    let merged = (0..regions.len()).map(|polygon| twice_area(&baked.vertices, baked.ring(polygon)));
    if merged.sum::<i64>()
        != surface.triangles.iter().map(|triangle| twice_area(&surface.vertices, triangle)).sum::<i64>()
    {
        return Err("the polygons do not cover the triangles".into());
    }
    Ok((baked, order.iter().map(|region| kinds[region.triangle()].chunk).collect()))
}

fn join_floors(twins: &mut [u32], surface: &Surface, starts: &[u32], previous: &[u32]) {
    let edges = previous.iter().zip(starts).map(|(&edge, &end)| ([starts[edge as usize], end], edge));
    let walls: HashMap<[u32; 2], u32> =
        edges.filter(|&(_, edge)| !surface.seams.is_empty() && twins[edge as usize] == NONE).collect();
    for seam in &surface.seams {
        if let [Some(&own), Some(&other)] = seam.map(|side| walls.get(&side)) {
            (twins[own as usize], twins[other as usize]) = (other, own);
        }
    }
}

/// Gives each fan of polygons round a point a vertex of its own, so that nothing passes where the ground pinches.
fn split_vertices(baked: &mut Baked, surface: &Surface, shared: &[u32], previous: &[u32]) {
    // The edge that starts at the same vertex in the next polygon anticlockwise, and the reverse of that.
    let ahead: Vec<u32> = previous.iter().map(|&edge| baked.edge_twins[edge as usize]).collect();
    let mut behind = vec![NONE; ahead.len()];
    for (edge, &next) in (0..).zip(&ahead).filter(|&(_, &next)| next != NONE) {
        behind[next as usize] = edge;
    }
    baked.edge_vertices = vec![NONE; shared.len()];
    for (first, &point) in shared.iter().enumerate() {
        if baked.edge_vertices[first] != NONE {
            continue;
        }
        let vertex = baked.vertices.len() as u32;
        baked.vertices.push(surface.vertices[point as usize]);
        baked.edge_vertices[first] = vertex;
        for turns in [&ahead, &behind] {
            let mut edge = turns[first];
            while edge != NONE && std::mem::replace(&mut baked.edge_vertices[edge as usize], vertex) == NONE {
                edge = turns[edge as usize];
            }
        }
    }
}

fn twice_area(vertices: &[Vertex], ring: &[u32]) -> i64 {
    let at = |vertex: u32| vertices[vertex as usize];
    ring.windows(2).map(|pair| turn(at(ring[0]), at(pair[0]), at(pair[1]))).sum()
}

/// The middle of the points' bounding box.
fn middle(points: impl Iterator<Item = Vertex> + Clone) -> Vertex {
    [0, 1].map(|axis| {
        let values = points.clone().map(|point| point[axis]);
        values.clone().min().unwrap_or(0).midpoint(values.max().unwrap_or(0))
    })
}

/// A lattice point's place along a Hilbert curve.
fn hilbert(point: Vertex) -> u64 {
    const BITS: u32 = 26;
    let [mut x, mut y] = point.map(|value| (value + (1 << (BITS - 1))) as u32);
    let mut place = 0;
    for bit in (0..BITS).rev() {
        let (right, up) = (x >> bit & 1, y >> bit & 1);
        place = place << 2 | u64::from((3 * right) ^ up);
        if up == 0 {
            (x, y) = if right == 1 { (!y, !x) } else { (y, x) };
        }
    }
    place
}
