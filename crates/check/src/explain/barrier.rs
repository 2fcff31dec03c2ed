//! Finds where two pieces of ground that no way joins come nearest to each other.

use navbake_kernel::planar;
use navbake_runtime::{NavMesh, Options, Position, Query};
use rstar::RTree;
use rstar::primitives::Line;

use crate::survey::{self, Islands, Segment};

/// A point on the edge of all that can be reached from the first end, and one on the edge of the second end's
/// island. Where the wall between them is evenly thick, the pair is the one that makes the least detour between the
/// ends.
pub(super) fn thinnest(mesh: &NavMesh, ends: [Position; 2]) -> Option<Segment> {
    let (islands, query) = (Islands::of(mesh), Query::new(mesh));
    let [start, goal] = ends.map(|end| query.locate(end, Options::new()).ok().map(|end| islands.at(end)));
    let (reached, goal) = (islands.reached_from(start?), goal?);
    if reached[goal] {
        return None;
    }
    let walls_of = |picks: &dyn Fn(usize) -> bool| {
        survey::walls(mesh, &Vec::from_iter(mesh.polygons().map(|polygon| picks(polygon.island()))))
    };
    let (near, far) = (walls_of(&|island| reached[island]), walls_of(&|island| island == goal));
    let mut pairs = nearest_pairs(&near, &far, ends);
    pairs.extend(nearest_pairs(&far, &near, ends).into_iter().map(|[far, near]| [near, far]));

    let thickness = |&[a, b]: &Segment| a.ground_distance(b).hypot(a.z - b.z);
    let least = pairs.iter().map(thickness).min_by(f64::total_cmp)?;
    let slack = 0.01 * least + 1e-7 * survey::extent(mesh);
    let detour = |&[a, b]: &Segment| ends[0].ground_distance(a) + b.ground_distance(ends[1]);
    pairs.into_iter().filter(|pair| thickness(pair) <= least + slack).min_by(|a, b| detour(a).total_cmp(&detour(b)))
}

/// Some points of each of `walls`, each with the nearest point of `others`.
fn nearest_pairs(walls: &[Segment], others: &[Segment], way: Segment) -> Vec<Segment> {
    let tree = RTree::<Line<[f64; 3]>>::bulk_load(others.iter().map(|&[a, b]| Line::new(a.into(), b.into())).collect());
    let points =
        walls.iter().flat_map(|&wall| [wall[0], planar::crossing(wall, way).unwrap_or(planar::between(wall, 0.5))]);
    let pair = |point: Position| {
        let at: [f64; 3] = point.into();
        Some([point, tree.nearest_neighbor(at)?.nearest_point(&at).into()])
    };
    points.filter_map(pair).collect()
}
