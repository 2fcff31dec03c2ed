//! Trips such as a game asks for, on which an index is tried.

use navbake_kernel::Vec2;
use navbake_mesh::{BakedMesh, Spot};

const TRIPS: usize = 64;

/// Between random points of the ground, each on one island. A mesh always gets the same ones.
pub(super) fn sample(mesh: &BakedMesh) -> Vec<[Spot; 2]> {
    let mut polygons =
        Vec::from_iter((0..mesh.polygon_count() as u32).map(|polygon| (mesh.polygon(polygon).island, polygon, 0.0)));
    polygons.sort_by_key(|polygon| polygon.0);
    let mut total = 0.0;
    for (_, polygon, before) in &mut polygons {
        (*before, total) = (total, total + mesh.twice_area(*polygon));
    }
    let mut rng = fastrand::Rng::with_seed(1);
    let mut draw = |first: usize, end: usize| {
        let (low, high) = (polygons[first].2, polygons.get(end).map_or(total, |next| next.2));
        let mark = low + rng.f64() * (high - low);
        let polygon = polygons[first + polygons[first + 1..end].partition_point(|own| own.2 <= mark)].1;
        let (sum, weights) = mesh.ring(polygon).iter().fold((Vec2::ZERO, 0.0), |(sum, weights), edge| {
            let weight = rng.f64() + 1e-3;
            (sum + Vec2::from(edge.at) * weight, weights + weight)
        });
        mesh.settle(polygon, sum * (1.0 / weights))
    };
    let trip = |_| {
        let start = draw(0, polygons.len());
        let island = mesh.polygon(start.polygon).island;
        [start, draw(polygons.partition_point(|own| own.0 < island), polygons.partition_point(|own| own.0 <= island))]
    };
    (0..TRIPS).map(trip).collect()
}
