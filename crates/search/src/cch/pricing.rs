//! The weights of the graph's edges under one metric.

use navbake_format::Site;
use navbake_mesh::Mesh;

use super::graph::{Edge, Graph, LINK};
use crate::metric::Metric;

/// The weight of no way. Two of these still add up within 32 bits. A way that would weigh more counts as none, and is
/// left to Polyanya.
pub(super) const INFINITE: u32 = (1 << 31) - 1;

/// A cost in units of weight, rounded up. It is never 0, so no cheapest way goes round in a circle.
#[inline]
pub(super) fn whole(cost: f64) -> u32 {
    // No length times an infinite factor is NaN, which `min` drops.
    (cost + 1.0).min(f64::from(INFINITE)) as u32
}

#[derive(PartialEq)]
pub(super) struct Pricing {
    /// For each class, what a length in lattice units is multiplied by.
    pub(super) factors: Vec<f64>,
    /// For each link end, the weight of taking the link from there.
    pub(super) links: Vec<u32>,
    /// Each area's weight.
    pub(super) areas: Vec<f64>,
    pub(super) uses_links: bool,
}

impl Pricing {
    /// Whether two differ only at doors and links, and so in few places.
    pub(super) fn is_akin(&self, other: &Self) -> bool {
        self.areas == other.areas && self.uses_links == other.uses_links
    }

    pub(super) fn new(mesh: &Mesh, graph: &Graph, metric: Metric) -> Self {
        let factor = |zones: &Vec<u32>| zones.iter().map(|&zone| metric.weight(zone)).fold(1.0, f64::max) / graph.unit;
        let links =
            mesh.link_ends.iter().map(|end| if metric.may_take(end) { whole(end.cost / graph.unit) } else { INFINITE });
        Self {
            factors: graph.classes.iter().map(factor).collect(),
            links: links.collect(),
            areas: metric.area_weights().collect(),
            uses_links: metric.uses_links,
        }
    }

    /// The weight of an edge of `node`'s, walked away from that node and back toward it.
    #[inline]
    pub(super) fn weigh(&self, graph: &Graph, node: u32, edge: Edge) -> [u32; 2] {
        let own = &graph.nodes[node as usize];
        match own.site {
            Site::LinkEnd(end) if edge.class == LINK => [end, end ^ 1].map(|end| self.links[end as usize]),
            _ => [whole(own.at.distance(graph.nodes[edge.to as usize].at) * self.factors[edge.class as usize]); 2],
        }
    }
}
