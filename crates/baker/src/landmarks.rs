//! Picks landmarks far from each other, and measures the distances from them that steer searches.

use navbake_format::{Baked, FormatError, LANDMARKS, Landmarks, NONE};
use navbake_kernel::Vec2;
use navbake_mesh::BakedMesh;
use navbake_search::polyanya::{Polyanya, Task};
use navbake_search::{Metric, Outcome, Rules, astar};
use orx_priority_queue::{PriorityQueue, PriorityQueueDecKey, QuaternaryHeapOfIndices};
use rayon::prelude::*;

use crate::draft;

/// Links count as at most this many lattice units, about twice the level's width, so that one dear link does not
/// coarsen every distance. A cheaper link leaves the bounds true.
pub(crate) const DEAREST_LINK: f64 = (1u32 << 27) as f64;

/// For each landmark, its vertex in each connected part of the mesh.
pub(crate) type Sites = Vec<Vec<u32>>;

/// The mesh with every link running both ways, so that no game's links can undercut its distances.
pub(crate) fn relax(baked: &Baked) -> Result<BakedMesh, FormatError> {
    let mut mesh = draft::mesh(baked)?;
    mesh.link_ends.iter_mut().for_each(|end| (end.is_entrance, end.cost) = (true, end.cost.min(DEAREST_LINK)));
    Ok(mesh)
}

/// A*'s graph: every two nodes of a polygon are joined, and so are the ends of a link.
struct Graph {
    /// The nodes of each polygon, with their places.
    members: Vec<(u32, Vec2)>,
    starts: Vec<usize>,
    /// For each node, its place and the polygons that it is in. A link's end is in one.
    nodes: Vec<(Vec2, [u32; 2])>,
    first_link_end: usize,
    /// In lattice units.
    link_costs: Vec<f64>,
}

struct Frontier {
    /// With a decrease of keys, since a node of a long polygon is improved on by nearly every other.
    queue: QuaternaryHeapOfIndices<u32, f64>,
    /// The polygon that each node was reached through, in which nothing is nearer by way of it.
    behind: Vec<u32>,
}

impl Graph {
    fn new(mesh: &BakedMesh) -> Self {
        let (mut members, mut starts) = (Vec::new(), vec![0]);
        let mut nodes = vec![(Vec2::ZERO, [NONE; 2]); mesh.node_count];
        for polygon in 0..mesh.polygon_count() as u32 {
            for (node, at) in astar::nodes_in(mesh, polygon) {
                nodes[node as usize] = (at, [polygon, nodes[node as usize].1[0]]);
                members.push((node, at));
            }
            starts.push(members.len());
        }
        let links = &mesh.legend.links;
        let link_costs = links.iter().map(|link| (link.cost / mesh.legend.unit).min(DEAREST_LINK)).collect();
        Self { members, starts, first_link_end: nodes.len() - 2 * links.len(), nodes, link_costs }
    }

    /// Dijkstra's algorithm from `source`, over the nodes that `costs` has as infinite. Tells `reach` each of them.
    fn flood(&self, source: u32, costs: &mut [f64], frontier: &mut Frontier, mut reach: impl FnMut(u32)) {
        let Frontier { queue, behind } = frontier;
        (costs[source as usize], behind[source as usize]) = (0.0, NONE);
        queue.push(source, 0.0);
        while let Some((node, cost)) = queue.pop() {
            let ((at, polygons), through) = (self.nodes[node as usize], behind[node as usize]);
            reach(node);
            let mut relax = |next: u32, cost: f64, through: u32| {
                if cost < costs[next as usize] {
                    (costs[next as usize], behind[next as usize]) = (cost, through);
                    queue.decrease_key_or_push(&next, cost);
                }
            };
            for polygon in polygons.into_iter().filter(|&polygon| polygon != NONE && polygon != through) {
                for &(next, place) in &self.members[self.starts[polygon as usize]..self.starts[polygon as usize + 1]] {
                    relax(next, cost + at.distance(place), polygon);
                }
            }
            if let Some(end) = (node as usize).checked_sub(self.first_link_end) {
                relax((self.first_link_end + (end ^ 1)) as u32, cost + self.link_costs[end / 2], NONE);
            }
        }
    }
}

pub(crate) fn for_portals(mesh: &BakedMesh) -> (Landmarks, Sites) {
    let graph = Graph::new(mesh);
    let count = graph.nodes.len();
    let mut frontier = Frontier { queue: QuaternaryHeapOfIndices::with_index_bound(count), behind: vec![NONE; count] };
    let (landmarks, _, mut sites) =
        spread(count, |source, costs, reach| graph.flood(source, costs, &mut frontier, reach));
    sites.iter_mut().flatten().for_each(|site| *site = mesh.ring(graph.nodes[*site as usize].1[0])[0].vertex);
    (landmarks, sites)
}

/// Landmarks for a graph of `count` nodes, its connected parts, and for each landmark its node in each part. Each is
/// the node that is farthest from those before it. `flood` is Dijkstra's algorithm from a source, over the nodes whose
/// costs are infinite, and tells each of them.
pub(crate) fn spread(
    count: usize,
    mut flood: impl FnMut(u32, &mut [f64], &mut dyn FnMut(u32)),
) -> (Landmarks, Vec<Vec<u32>>, Sites) {
    let (mut remoteness, mut parts) = (vec![f64::INFINITY; count], Vec::new());
    for seed in 0..count {
        if remoteness[seed].is_infinite() {
            let mut part = Vec::new();
            flood(seed as u32, &mut remoteness, &mut |node| part.push(node));
            parts.push(part);
        }
    }
    let (mut columns, mut sites) = (Vec::new(), Vec::new());
    for round in 0..LANDMARKS {
        let farthest = |part: &Vec<u32>| part.iter().copied().max_by_key(|&node| remoteness[node as usize].to_bits());
        let sources: Vec<u32> = parts.iter().filter_map(farthest).collect();
        let mut costs = vec![f64::INFINITY; count];
        sources.iter().for_each(|&source| flood(source, &mut costs, &mut |_| {}));
        for (remoteness, &cost) in remoteness.iter_mut().zip(&costs) {
            // The seeds only served to find the first landmarks.
            *remoteness = if round == 0 { cost } else { remoteness.min(cost) };
        }
        sites.push(sources);
        columns.push(costs);
    }
    (quantise(&columns), parts, sites)
}

/// Distances with every area at its cost in the level, but at most `dearest`. `None` for a mesh so open, or with
/// polygons so large, that measuring it would take quadratic time.
pub(crate) fn for_vertices(relaxed: &BakedMesh, sites: &Sites, dearest: f64) -> Option<Landmarks> {
    let costs = Vec::from_iter(relaxed.legend.area_costs.iter().map(|cost| cost.min(dearest)));
    let metric = Metric::new(&relaxed.legend, Rules { area_costs: Some(&costs), ..Rules::default() });
    let columns = sites.par_iter().map(|sources| vertex_costs(relaxed, metric, sources));
    Some(quantise(&columns.collect::<Option<Vec<_>>>()?))
}

/// The cost of the cheapest way to each vertex from any of the vertices `sources`, infinite where there is none.
fn vertex_costs(mesh: &BakedMesh, metric: Metric, sources: &[u32]) -> Option<Vec<f64>> {
    // The levels of shipped games look at a small fraction of this many.
    let mut edges_left = 200 * mesh.edges.len() + 2_000_000;
    let mut costs = vec![f64::INFINITY; mesh.vertices.len()];
    let edges = sources.iter().filter_map(|&vertex| mesh.edges.get(mesh.vertices[vertex as usize].edge as usize));
    let sources = Vec::from_iter(edges.map(|edge| mesh.spot(edge.polygon, edge.at.into())));
    let mut search = Polyanya::default();
    search.start(mesh.into(), metric, Task { surveys: true, ..Task::default() }, &sources, &[]);
    loop {
        let outcome = search.run(mesh.into(), metric, &mut 64);
        for view in search.views.drain(..) {
            let root = &search.roots[view.root as usize];
            edges_left = edges_left.checked_sub(mesh.ring(view.polygon).len())?;
            for edge in mesh.ring(view.polygon) {
                let (ray, cost) = (Vec2::from(edge.at) - root.at, &mut costs[edge.vertex as usize]);
                if view.cone.hides(ray) == [false; 2] {
                    *cost = cost.min(root.cost + root.weight * ray.length());
                }
            }
        }
        if outcome == Outcome::Exhausted {
            return Some(costs);
        }
    }
}

/// `None` for a level without a costly area.
pub(crate) fn for_costs(relaxed: &BakedMesh, sites: &Sites) -> Option<Landmarks> {
    /// A dearer area counts as this, so that it does not coarsen every distance.
    const DEAREST_AREA: f64 = 16.0;
    relaxed.legend.areas.iter().find(|area| area.cost > 1.0)?;
    for_vertices(relaxed, sites, DEAREST_AREA)
}

/// An island of one polygon has no landmark, and its infinite distances become 0.
fn quantise(columns: &[Vec<f64>]) -> Landmarks {
    let finite = |cost: f64| if cost.is_finite() { cost } else { 0.0 };
    let farthest = columns.iter().flatten().fold(0.0, |most: f64, &cost| most.max(finite(cost)));
    let unit = (farthest / f64::from(i16::MAX - 1)).max(1.0);
    let row = |index: usize| std::array::from_fn(|k| (finite(columns[k][index]) / unit) as i16);
    Landmarks { unit, rows: (0..columns[0].len()).map(row).collect() }
}
