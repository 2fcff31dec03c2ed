//! Which ground an obstacle or an area stands on, where floors lie over each other.

use std::collections::BTreeSet;

use navbake_kernel::Vec2;
use navbake_mesh::{Mesh, Part};

use crate::rims::ends;

/// Whether a part comes near a polygon.
pub(crate) fn nears(mesh: &Mesh, part: &Part, polygon: u32) -> bool {
    part.nears(&Vec::from_iter(mesh.ring(polygon).iter().map(|edge| edge.at)))
}

/// Of the polygons that a part is `near`, those on the floor that is nearest to its height, and as far as seams lead
/// from that. `beyond` gives the polygon across an edge. Also returns the difference in height, in the level's units.
pub(crate) fn on_own_floor(
    mesh: &Mesh,
    part: &Part,
    mut near: Vec<u32>,
    beyond: impl Fn(u32) -> Option<u32>,
) -> (Vec<u32>, f64) {
    let middle = (Vec2::from(part.bounds.low) + part.bounds.high.into()) * 0.5;
    // Each deck is a floor of its own.
    let floor = |polygon: u32| match mesh.detail(polygon).facet {
        facet if facet as usize >= mesh.legend.facets.len() => (true, facet),
        _ => (false, mesh.facet(polygon).floor),
    };
    let drop = |&polygon: &u32| {
        let mut z = mesh.position_in(polygon, middle).z;
        // A plane goes on past the polygon, and must not be followed there.
        if mesh.detail_mesh(polygon).is_none() {
            let [low, high] = mesh.height_range(polygon);
            z = z.min(high).max(low);
        }
        ((z - part.z).abs().to_bits(), floor(polygon))
    };
    let Some((least, own)) = near.iter().map(drop).min() else { return (near, f64::INFINITY) };
    near.retain(|&polygon| floor(polygon) == own);
    let mut known = BTreeSet::from_iter(near.iter().copied());
    let mut next = 0;
    while let Some(&polygon) = near.get(next) {
        next += 1;
        for edge in mesh.edges_of(polygon) {
            let other = beyond(edge).filter(|other| !known.contains(other) && part.nears(&ends(mesh, edge)));
            known.extend(other);
            near.extend(other);
        }
    }
    (near, f64::from_bits(least))
}
