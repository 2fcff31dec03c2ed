//! A game laid on its meshes: one graph, with a node for each island of each level.

use std::ops::Range;

use navbake_runtime::{NavMesh, Position};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;
use rayon::prelude::*;

use super::{Destination, Game, Member, borders};
use crate::survey::{self, Stand, Stands};

/// One level's markers and warps on its mesh.
pub(crate) struct Site<'a> {
    pub(crate) stands: Stands<'a>,
    /// The stands of each of the mesh's markers.
    pub(crate) markers: Vec<Vec<Stand>>,
    /// The stands from which each of its warps is taken.
    pub(crate) triggers: Vec<Vec<Stand>>,
}

/// What takes an agent from one island to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Means {
    Link,
    Border,
    /// Indexes of a level and of its warp.
    Warp(usize, usize),
    /// Where a broken warp was most likely meant to lead. Its own error tells of it, and nothing behind it need do so.
    Mended,
}

/// An edge of the graph.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Way {
    pub(crate) means: Means,
    /// Where it starts and where it ends, each in its own level.
    pub(crate) ends: [Position; 2],
}

pub(crate) struct Survey<'a> {
    pub(crate) game: &'a Game,
    /// `None` for a level with no mesh.
    pub(crate) sites: Vec<Option<Site<'a>>>,
    /// The stands at which each warp of each level lands.
    pub(crate) landings: Vec<Vec<Vec<Stand>>>,
    /// A node's weight is its level.
    pub(crate) graph: DiGraph<usize, Way>,
    /// Each level's first node, and then the number of nodes.
    firsts: Vec<usize>,
}

impl<'a> Survey<'a> {
    /// `meshes` are those of the game's levels. Broken warps of the levels for which `mends` holds are taken as mended.
    pub(crate) fn new(game: &'a Game, meshes: &[Option<&'a NavMesh>], mends: impl Fn(usize) -> bool) -> Self {
        let sites: Vec<_> =
            game.levels.par_iter().zip(meshes).map(|(member, mesh)| Some(Site::new(member, (*mesh)?))).collect();
        let landing = |to: &Destination| match to {
            Destination::Landing { level, place } => {
                sites[*level].as_ref().map(|site| site.stands.of(place.at.into(), &place.extent)).unwrap_or_default()
            }
            _ => Vec::new(),
        };
        let landings =
            game.levels.iter().map(|member| member.warps.iter().map(|warp| landing(&warp.to)).collect()).collect();
        let (mut graph, mut firsts) = (DiGraph::default(), vec![0]);
        for (level, site) in sites.iter().enumerate() {
            site.iter().flat_map(|site| &site.stands.islands.areas).for_each(|_| _ = graph.add_node(level));
            firsts.push(graph.node_count());
        }
        let mut survey = Self { game, sites, landings, graph, firsts };
        for (means, sides) in survey.ways(mends) {
            let [from, to] = sides.map(|(level, stand)| NodeIndex::new(survey.node(level, stand)));
            survey.graph.add_edge(from, to, Way { means, ends: sides.map(|side| side.1.at) });
        }
        survey
    }

    fn ways(&self, mends: impl Fn(usize) -> bool) -> Vec<(Means, [(usize, Stand); 2])> {
        let mut ways = Vec::new();
        for (level, site) in self.sites() {
            let islands = &site.stands.islands;
            let side = |island: usize| (level, Stand { island, at: islands.centres[island] });
            for (island, next) in islands.next.iter().enumerate() {
                ways.extend(next.iter().map(|&next| (Means::Link, [side(island), side(next)])));
            }
            for (index, warp) in self.game.levels[level].warps.iter().enumerate() {
                let (Some(target), mut landings) = (warp.to.level(), self.landings[level][index].clone()) else {
                    continue;
                };
                let means = if landings.is_empty() { Means::Mended } else { Means::Warp(level, index) };
                if landings.is_empty() && mends(level) {
                    landings.extend(self.sites[target].as_ref().and_then(|site| site.likeliest_landing(&warp.to)));
                }
                for from in one_for_each_island(&site.triggers[index]) {
                    for to in one_for_each_island(&landings) {
                        ways.push((means, [(level, from), (target, to)]));
                        ways.extend(warp.is_two_way.then_some((means, [(target, to), (level, from)])));
                    }
                }
            }
        }
        let stands = Vec::from_iter(self.sites.iter().map(|site| site.as_ref().map(|site| &site.stands)));
        for [one, other] in borders::crossings(&self.game.levels, &stands) {
            ways.extend([(Means::Border, [one, other]), (Means::Border, [other, one])]);
        }
        ways
    }

    /// The levels that have a mesh.
    pub(crate) fn sites(&self) -> impl Iterator<Item = (usize, &Site<'a>)> {
        self.sites.iter().enumerate().filter_map(|(level, site)| Some((level, site.as_ref()?)))
    }

    pub(crate) fn node(&self, level: usize, stand: Stand) -> usize {
        self.firsts[level] + stand.island
    }

    /// A level's nodes, in the order of its islands.
    pub(crate) fn nodes(&self, level: usize) -> Range<usize> {
        self.firsts[level]..self.firsts[level + 1]
    }

    pub(crate) fn level_of(&self, node: usize) -> usize {
        self.graph[NodeIndex::new(node)]
    }

    /// Each way with the nodes at its start and its end, in the order of the levels and their warps.
    pub(crate) fn all_ways(&self) -> impl Iterator<Item = ([usize; 2], Way)> {
        self.graph.edge_references().map(|edge| ([edge.source().index(), edge.target().index()], *edge.weight()))
    }

    /// For each node, the one that it is first reached from. A start is reached from itself.
    pub(crate) fn flood(&self, starts: impl IntoIterator<Item = usize>) -> Vec<Option<usize>> {
        let (mut parents, mut queue) = (vec![None; self.graph.node_count()], Vec::from_iter(starts));
        queue.iter().for_each(|&start| parents[start] = Some(start));
        for place in 0.. {
            let Some(&node) = queue.get(place) else { break };
            for next in self.graph.neighbors(NodeIndex::new(node)).map(NodeIndex::index) {
                if parents[next].is_none() {
                    parents[next] = Some(node);
                    queue.push(next);
                }
            }
        }
        parents
    }

    /// For each node, a number that it shares with all that it can reach and be reached from.
    pub(crate) fn component_of_each(&self) -> Vec<usize> {
        let mut component_of = vec![0; self.graph.node_count()];
        for (index, nodes) in components(&self.graph).into_iter().enumerate() {
            nodes.into_iter().for_each(|node| component_of[node] = index);
        }
        component_of
    }

    /// The index of the marker that the rules name for a level, or else of `spawn`, or else of its first.
    pub(crate) fn start_marker(&self, level: usize) -> Option<usize> {
        let mesh = self.sites[level].as_ref()?.stands.mesh;
        let name = self.game.levels[level].start.as_deref().or_else(|| Some(survey::start(mesh)?.name()))?;
        mesh.markers().position(|marker| marker.name() == name)
    }

    /// The nodes that a marker stands on.
    pub(crate) fn marker_nodes(&self, level: usize, marker: usize) -> impl Iterator<Item = usize> {
        self.sites[level].iter().flat_map(move |site| &site.markers[marker]).map(move |&stand| self.node(level, stand))
    }
}

/// The graph's strongly connected components, each before those that it leads to.
pub(crate) fn components<N, E>(graph: &DiGraph<N, E>) -> Vec<Vec<usize>> {
    let sorted = |nodes: Vec<NodeIndex>| {
        let mut nodes = Vec::from_iter(nodes.into_iter().map(NodeIndex::index));
        nodes.sort_unstable();
        nodes
    };
    kosaraju_scc(graph).into_iter().rev().map(sorted).collect()
}

impl<'a> Site<'a> {
    fn new(member: &Member, mesh: &'a NavMesh) -> Self {
        let stands = Stands::new(mesh);
        let extent = |name: &str| member.zones.get(name).map_or(&[][..], Vec::as_slice);
        let markers = mesh.markers().map(|marker| stands.of(marker.position(), extent(marker.name()))).collect();
        let triggers =
            member.warps.iter().map(|warp| stands.of(warp.trigger.at.into(), &warp.trigger.extent)).collect();
        Self { stands, markers, triggers }
    }

    /// The middle of its largest island among those for which `is_fit` holds.
    pub(crate) fn largest(&self, is_fit: impl Fn(usize) -> bool) -> Option<Stand> {
        let islands = &self.stands.islands;
        let island = (0..islands.areas.len())
            .filter(|&own| is_fit(own))
            .max_by(|&a, &b| islands.areas[a].total_cmp(&islands.areas[b]))?;
        Some(Stand { island, at: islands.centres[island] })
    }

    fn likeliest_landing(&self, to: &Destination) -> Option<Stand> {
        match to {
            Destination::Landing { place, .. } => self.stands.nearest(place.at.into()),
            _ => self.largest(|_| true),
        }
    }
}

fn one_for_each_island(stands: &[Stand]) -> Vec<Stand> {
    let mut stands = stands.to_vec();
    stands.sort_by_key(|stand| stand.island);
    stands.dedup_by_key(|stand| stand.island);
    stands
}
