//! The hierarchy's graph, laid out from the file.

use navbake_format::{Hierarchy, Site};
use navbake_kernel::Vec2;
use navbake_mesh::{Mesh, NONE};

use crate::site::site_point;

/// The class of the two edges along each link. The file's classes follow it.
pub(super) const LINK: u32 = 0;

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub(super) at: Vec2,
    pub(super) site: Site,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Edge {
    pub(super) to: u32,
    pub(super) class: u32,
}

pub(super) struct Graph {
    /// Lattice units in one unit of weight.
    pub(super) unit: f64,
    /// The most that two nodes on a border are apart, in lattice units.
    pub(super) spacing: f64,
    pub(super) nodes: Vec<Node>,
    /// The zones that the edges of each class cross.
    pub(super) classes: Vec<Vec<u32>>,
    /// The node of each link end, or [`NONE`].
    pub(super) link_nodes: Vec<u32>,
    starts: Vec<u32>,
    /// Every edge from both its ends, ascending for each node. A one-way link's way back has no finite weight.
    edges: Vec<Edge>,
}

impl Graph {
    /// `stored` must have been validated with the file of `mesh`.
    pub(super) fn new(mesh: &Mesh, stored: &Hierarchy) -> Self {
        let nodes = Vec::from_iter(stored.sites.iter().map(|&site| Node { at: site_point(mesh, site), site }));
        let mut link_nodes = vec![NONE; mesh.link_ends.len()];
        for (node, site) in (0..).zip(&stored.sites) {
            if let Site::LinkEnd(end) = *site {
                link_nodes[end as usize] = node;
            }
        }
        let links = link_nodes.as_chunks::<2>().0.iter().filter(|ends| !ends.contains(&NONE)).map(|&ends| (ends, LINK));
        let all = stored.sightlines.iter().map(|line| (line.nodes, line.class + 1)).chain(links);
        // Counts sit two places on, so that filling each node's run moves its start into place.
        let mut starts = vec![0; nodes.len() + 2];
        all.clone().flat_map(|edge| edge.0).for_each(|node| starts[node as usize + 2] += 1);
        (1..starts.len()).for_each(|node| starts[node] += starts[node - 1]);
        let mut edges = vec![Edge::default(); starts[nodes.len() + 1] as usize];
        for ([a, b], class) in all {
            for (from, to) in [(a, b), (b, a)] {
                edges[starts[from as usize + 1] as usize] = Edge { to, class };
                starts[from as usize + 1] += 1;
            }
        }
        for &node in link_nodes.iter().filter(|&&node| node != NONE) {
            edges[starts[node as usize] as usize..starts[node as usize + 1] as usize].sort_unstable();
        }
        let classes = [Vec::new()].into_iter().chain(stored.classes.iter().cloned()).collect();
        Self { unit: stored.unit, spacing: stored.spacing, nodes, classes, link_nodes, starts, edges }
    }

    #[inline]
    pub(super) fn edges_of(&self, node: u32) -> &[Edge] {
        &self.edges[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }

    /// Its edges to higher nodes.
    #[inline]
    pub(super) fn edges_up(&self, node: u32) -> &[Edge] {
        let edges = self.edges_of(node);
        &edges[edges.partition_point(|edge| edge.to < node)..]
    }

    /// Whether its classes and nodes together are too many to number in 16 bits.
    pub(super) fn has_wide_codes(&self) -> bool {
        self.classes.len() + self.nodes.len() > 1 << 16
    }

    pub(super) fn bytes(&self) -> usize {
        let classes = self.classes.iter().map(|zones| size_of_val(zones) + size_of_val(&zones[..]));
        let lists = size_of_val(&self.starts[..]) + size_of_val(&self.link_nodes[..]) + classes.sum::<usize>();
        size_of_val(&self.nodes[..]) + size_of_val(&self.edges[..]) + lists
    }
}
