//! Picks landmarks far from each other, and measures the distances from them that steer searches.

use navbake_format::{Baked, FormatError, LANDMARKS, Landmarks, NONE};
use navbake_runtime::baking::Draft;
use orx_priority_queue::{PriorityQueue, PriorityQueueDecKey, QuaternaryHeapOfIndices};
use rayon::prelude::*;

/// Links count as at most this many steps, about twice the level's width, so that one dear link does not coarsen
/// every distance. A cheaper link leaves the bounds true.
pub(crate) const DEAREST_LINK: f64 = (1u32 << 27) as f64;

/// For each landmark, its vertex in each connected part of the mesh.
pub(crate) type Sites = Vec<Vec<u32>>;

/// The mesh at its most open, whose distances no game can undercut: no costs, and every link both ways.
pub(crate) fn relax(baked: &Baked) -> Result<Draft, FormatError> {
    relax_costs(baked, 1.0)
}

/// As [`relax`], but areas keep their costs, up to `dearest`.
fn relax_costs(baked: &Baked, dearest: f64) -> Result<Draft, FormatError> {
    let mut relaxed = baked.clone();
    if dearest == 1.0 {
        relaxed.polygon_zones.fill(0);
    }
    relaxed.metadata.areas.iter_mut().for_each(|area| area.cost = area.cost.min(dearest));
    for link in &mut relaxed.metadata.links {
        (link.one_way, link.cost) = (false, link.cost.min(DEAREST_LINK * baked.metadata.unit));
    }
    Draft::new(relaxed)
}

/// A*'s graph: every two nodes of a polygon are joined, and so are the ends of a link.
struct Graph {
    /// The nodes of each polygon, with their places.
    members: Vec<(u32, [f64; 2])>,
    starts: Vec<usize>,
    /// For each node, its place and the polygons that it is in. A link's end is in one.
    nodes: Vec<([f64; 2], [u32; 2])>,
    first_link_end: usize,
    /// In steps.
    link_costs: Vec<f64>,
}

struct Frontier {
    /// With a decrease of keys, since a node of a long polygon is improved on by nearly every other.
    queue: QuaternaryHeapOfIndices<u32, f64>,
    /// The polygon that each node was reached through, in which nothing is nearer by way of it.
    behind: Vec<u32>,
}

impl Graph {
    fn new(baked: &Baked, draft: &Draft) -> Self {
        let (mut members, mut starts) = (Vec::new(), vec![0]);
        let mut nodes = vec![([0.0; 2], [NONE; 2]); draft.node_count()];
        for polygon in 0..baked.polygon_zones.len() as u32 {
            for (node, at) in draft.nodes_in(polygon) {
                nodes[node as usize] = (at, [polygon, nodes[node as usize].1[0]]);
                members.push((node, at));
            }
            starts.push(members.len());
        }
        let links = &baked.metadata.links;
        let link_costs = links.iter().map(|link| (link.cost / baked.metadata.unit).min(DEAREST_LINK)).collect();
        Self { members, starts, first_link_end: nodes.len() - 2 * links.len(), nodes, link_costs }
    }

    /// Dijkstra's algorithm from `source`, over the nodes that `costs` has as infinite. Tells `reach` each of them.
    fn flood(&self, source: u32, costs: &mut [f64], frontier: &mut Frontier, mut reach: impl FnMut(u32)) {
        let Frontier { queue, behind } = frontier;
        (costs[source as usize], behind[source as usize]) = (0.0, NONE);
        queue.push(source, 0.0);
        while let Some((node, cost)) = queue.pop() {
            let (([x, y], polygons), through) = (self.nodes[node as usize], behind[node as usize]);
            reach(node);
            let mut relax = |next: u32, cost: f64, through: u32| {
                if cost < costs[next as usize] {
                    (costs[next as usize], behind[next as usize]) = (cost, through);
                    queue.decrease_key_or_push(&next, cost);
                }
            };
            for polygon in polygons.into_iter().filter(|&polygon| polygon != NONE && polygon != through) {
                for &(next, [u, v]) in &self.members[self.starts[polygon as usize]..self.starts[polygon as usize + 1]] {
                    relax(next, cost + ((u - x) * (u - x) + (v - y) * (v - y)).sqrt(), polygon);
                }
            }
            if let Some(end) = (node as usize).checked_sub(self.first_link_end) {
                relax((self.first_link_end + (end ^ 1)) as u32, cost + self.link_costs[end / 2], NONE);
            }
        }
    }
}

pub(crate) fn for_portals(baked: &Baked, relaxed: &Draft) -> (Landmarks, Sites) {
    let graph = Graph::new(baked, relaxed);
    let count = graph.nodes.len();
    let mut frontier = Frontier { queue: QuaternaryHeapOfIndices::with_index_bound(count), behind: vec![NONE; count] };
    let (landmarks, _, mut sites) =
        spread(count, |source, costs, reach| graph.flood(source, costs, &mut frontier, reach));
    sites.iter_mut().flatten().for_each(|site| *site = baked.ring(graph.nodes[*site as usize].1[0] as usize)[0]);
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

/// `None` for a mesh so open, or with polygons so large, that measuring it would take quadratic time.
pub(crate) fn for_vertices(baked: &Baked, relaxed: &Draft, sites: &Sites) -> Option<Landmarks> {
    // The levels of shipped games take a small fraction of this.
    let most_edges = 200 * baked.edge_vertices.len() + 2_000_000;
    let columns = sites.par_iter().map(|sources| relaxed.vertex_costs(sources, most_edges));
    Some(quantise(&columns.collect::<Option<Vec<_>>>()?))
}

/// `None` for a level without a costly area.
pub(crate) fn for_costs(baked: &Baked, sites: &Sites) -> Option<Landmarks> {
    /// A dearer area counts as this, so that it does not coarsen every distance.
    const DEAREST_AREA: f64 = 16.0;
    baked.metadata.areas.iter().find(|area| area.cost > 1.0)?;
    for_vertices(baked, &relax_costs(baked, DEAREST_AREA).ok()?, sites)
}

/// An island of one polygon has no landmark, and its infinite distances become 0.
fn quantise(columns: &[Vec<f64>]) -> Landmarks {
    let finite = |cost: f64| if cost.is_finite() { cost } else { 0.0 };
    let farthest = columns.iter().flatten().fold(0.0, |most: f64, &cost| most.max(finite(cost)));
    let unit = (farthest / f64::from(i16::MAX - 1)).max(1.0);
    let row = |index: usize| std::array::from_fn(|k| (finite(columns[k][index]) / unit) as i16);
    Landmarks { unit, rows: (0..columns[0].len()).map(row).collect() }
}
