//! Ranks the nodes by nested dissection: a small set that cuts the graph in two comes last, and each half is ranked
//! likewise.
//!
//! The sets are found by inertial flow (Schild and Sommer, "On balanced separators in road networks", 2015). The nodes
//! are sorted along a line, and the fewest that part the first few from the last few are a minimum cut. The best of
//! several lines wins.

use navbake_format::NONE;
use navbake_kernel::Vec2;
use rayon::prelude::*;

use super::flow::{Flow, Graph, Side};

/// A part of up to this many nodes is one front, which fills about a block of vector lanes.
const LEAF: usize = 12;

const DIRECTIONS: [[f64; 2]; 4] = [[1.0, 0.0], [0.0, 1.0], [1.0, 1.0], [1.0, -1.0]];

/// How many of the nodes at each end of the line are held apart, in turn. Fewer let the cut find a narrower place.
const FRACTIONS: [f64; 4] = [0.1, 0.2, 0.3, 0.4];

/// The fronts, from the lowest, each a list of nodes.
pub(super) fn order(points: &[Vec2], edges: impl Iterator<Item = [u32; 2]>) -> Vec<Vec<u32>> {
    let mut pairs = Vec::from_iter(edges.flat_map(|[a, b]| [[a, b], [b, a]]));
    pairs.par_sort_unstable();
    pairs.dedup();
    let starts = (0..=points.len() as u32).map(|node| pairs.partition_point(|pair| pair[0] < node) as u32).collect();
    let graph = Graph { starts, neighbours: pairs.into_iter().map(|pair| pair[1]).collect() };
    Part { nodes: (0..points.len() as u32).collect(), graph }.without(&[], points)
}

/// Some of the nodes, with the graph among them alone.
struct Part {
    nodes: Vec<u32>,
    graph: Graph,
}

impl Part {
    /// The fronts of a connected part.
    fn dissect(self, points: &[Vec2]) -> Vec<Vec<u32>> {
        if self.nodes.len() <= LEAF {
            return vec![self.nodes];
        }
        let cuts = DIRECTIONS.par_iter().map(|&[x, y]| self.best_cut(points, Vec2 { x, y })).collect::<Vec<_>>();
        let best = cuts.into_iter().flatten().min_by(|a, b| a.0.total_cmp(&b.0));
        // Nodes that nearly all see each other have no cut.
        let Some((_, separator)) = best else { return vec![self.nodes] };
        let own = separator.iter().map(|&node| self.nodes[node as usize]).collect();
        let mut fronts = self.without(&separator, points);
        fronts.push(own);
        fronts
    }

    /// A cut across a direction, after its size for each node that it parts from the larger side.
    fn best_cut(&self, points: &[Vec2], direction: Vec2) -> Option<(f64, Vec<u32>)> {
        let along = |node: &u32| points[self.nodes[*node as usize] as usize].dot(direction);
        let mut line = Vec::from_iter(0..self.nodes.len() as u32);
        line.sort_by(|a, b| along(a).total_cmp(&along(b)));
        let (mut flow, mut best) = (Flow::new(&self.graph), None::<(f64, Vec<u32>)>);
        for fraction in FRACTIONS {
            let held = (fraction * line.len() as f64).ceil() as usize;
            flow.saturate(&line[..held], &line[line.len() - held..]);
            let count = |side: Side| line.iter().filter(|&&node| flow.side(node) == side).count() as f64;
            let score = count(Side::Cut) / count(Side::Source).min(count(Side::Sink));
            if score < best.as_ref().map_or(f64::INFINITY, |best| best.0) {
                best = Some((score, (0..line.len() as u32).filter(|&node| flow.side(node) == Side::Cut).collect()));
            }
        }
        best
    }

    /// The fronts of what is left without some nodes, one connected piece after another.
    fn without(self, removed: &[u32], points: &[Vec2]) -> Vec<Vec<u32>> {
        // Each node's place in its piece.
        let (mut places, mut is_removed, mut pieces) =
            (vec![NONE; self.nodes.len()], vec![false; self.nodes.len()], Vec::new());
        removed.iter().for_each(|&node| is_removed[node as usize] = true);
        for seed in 0..self.nodes.len() as u32 {
            if is_removed[seed as usize] || places[seed as usize] != NONE {
                continue;
            }
            let (mut members, mut graph) = (vec![seed], Graph { starts: vec![0], neighbours: Vec::new() });
            places[seed as usize] = 0;
            while let Some(&node) = members.get(graph.starts.len() - 1) {
                for &next in self.graph.neighbours(node).iter().filter(|&&next| !is_removed[next as usize]) {
                    if places[next as usize] == NONE {
                        places[next as usize] = members.len() as u32;
                        members.push(next);
                    }
                    graph.neighbours.push(places[next as usize]);
                }
                graph.starts.push(graph.neighbours.len() as u32);
            }
            pieces.push(Self { nodes: members.iter().map(|&node| self.nodes[node as usize]).collect(), graph });
        }
        drop(self);
        pieces.into_par_iter().flat_map_iter(|piece| piece.dissect(points)).collect()
    }
}
