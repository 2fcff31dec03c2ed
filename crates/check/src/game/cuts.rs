//! What can be reached in a game, and the fewest causes that account for the rest.

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::Dfs;

use super::survey::{Means, Survey, Way, components};
use crate::survey::Stand;

/// The reach of a game's start. With no start, that of every level's own, and of every way into a level.
pub(crate) struct Reach {
    /// For each node.
    pub(crate) is_reached: Vec<bool>,
    /// For each node: whether it is cut off, and one of the `cuts` stands for it.
    pub(crate) is_behind_a_cut: Vec<bool>,
    pub(crate) cuts: Vec<Cut>,
    /// A way into each part of the game from which the start cannot be reached, with the nodes at its ends.
    pub(crate) points_of_no_return: Vec<([usize; 2], Way)>,
}

/// A place that cannot be reached, with all that one could go on to from there.
pub(crate) struct Cut {
    pub(crate) level: usize,
    /// A way from there to another level. `None` if there is none, or the whole level is cut off.
    pub(crate) exit: Option<Way>,
    /// Indexes of levels and of their markers, with a stand for each. Those at the place itself come first.
    pub(crate) markers: Vec<(usize, usize, Stand)>,
    /// The levels of which nothing can be reached.
    pub(crate) levels: Vec<usize>,
}

impl Reach {
    /// `None` if there is nowhere to start, or the way leads through a level whose warps are not known.
    pub(crate) fn of(survey: &Survey) -> Option<Self> {
        let starts = starts(survey);
        let is_reached = Vec::from_iter(survey.flood(starts.iter().copied()).iter().map(Option::is_some));
        let is_unknown = |level: usize| survey.sites[level].is_none() && survey.game.levels[level].baked.is_some();
        let is_in_the_dark = survey.game.start.is_some() && (0..survey.sites.len()).any(is_unknown);
        if starts.is_empty() || is_in_the_dark {
            return None;
        }
        let is_behind_a_cut = vec![false; is_reached.len()];
        let mut reach = Self { is_reached, is_behind_a_cut, cuts: Vec::new(), points_of_no_return: Vec::new() };
        reach.find_cuts(survey);
        if survey.game.start.is_some() {
            reach.find_points_of_no_return(survey, &starts);
        }
        Some(reach)
    }

    pub(crate) fn enters(&self, survey: &Survey, level: usize) -> bool {
        self.is_reached[survey.nodes(level)].contains(&true)
    }

    /// Goes through what is cut off in the order in which one could walk it, so that each cut is a first cause.
    fn find_cuts(&mut self, survey: &Survey) {
        let is_lost = Vec::from_iter(
            (0..survey.sites.len()).map(|level| survey.game.start.is_some() && !self.enters(survey, level)),
        );
        let count = self.is_reached.len();
        let (mut graph, mut exits) = (DiGraph::<(), ()>::default(), vec![None; count]);
        (0..count).for_each(|_| _ = graph.add_node(()));
        let mut join = |from: usize, to: usize| graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), ());
        for ([from, to], way) in survey.all_ways().filter(|(ends, _)| ends.iter().all(|&end| !self.is_reached[end])) {
            join(from, to);
            exits[from] = exits[from].or(Some(way).filter(|way| way.means != Means::Link));
        }
        let mut markers = vec![Vec::new(); count];
        for (level, site) in survey.sites() {
            // A level that is cut off as a whole is one place, however many islands it has.
            let nodes = survey.nodes(level);
            nodes
                .clone()
                .filter(|_| is_lost[level])
                .for_each(|node| _ = (join(nodes.start, node), join(node, nodes.start)));
            for (marker, stands) in site.markers.iter().enumerate().filter(|_| !is_lost[level]) {
                let is_cut_off = survey.marker_nodes(level, marker).all(|node| !self.is_reached[node]);
                let stand = stands.first().filter(|_| is_cut_off);
                stand.into_iter().for_each(|&stand| markers[survey.node(level, stand)].push((level, marker, stand)));
            }
        }
        let mut search = Dfs::empty(&graph);
        for nodes in components(&graph) {
            let matters =
                |&node: &usize| !markers[node].is_empty() || exits[node].is_some() || is_lost[survey.level_of(node)];
            // A wall in a level that can be entered says more than a level that cannot.
            let telling = nodes
                .into_iter()
                .filter(matters)
                .min_by_key(|&node| (is_lost[survey.level_of(node)], markers[node].is_empty()));
            let Some(root) = telling.filter(|&root| !search.discovered.contains(root)) else { continue };
            search.move_to(NodeIndex::new(root));
            let behind = Vec::from_iter(std::iter::from_fn(|| search.next(&graph)).map(NodeIndex::index));
            let level = survey.level_of(root);
            let mut levels =
                Vec::from_iter(behind.iter().map(|&node| survey.level_of(node)).filter(|&own| is_lost[own]));
            levels.sort_unstable();
            levels.dedup();
            let markers = Vec::from_iter(behind.iter().flat_map(|&node| markers[node].iter().copied()));
            if !levels.is_empty() || !markers.is_empty() {
                behind.into_iter().for_each(|node| self.is_behind_a_cut[node] = true);
                self.cuts.push(Cut { level, exit: exits[root].filter(|_| !is_lost[level]), markers, levels });
            }
        }
    }

    fn find_points_of_no_return(&mut self, survey: &Survey, starts: &[usize]) {
        let (component_of, mut is_told) = (survey.component_of_each(), vec![false; self.is_reached.len()]);
        starts.iter().for_each(|&start| is_told[component_of[start]] = true);
        for (ends @ [from, to], way) in survey.all_ways().filter(|(_, way)| way.means != Means::Mended) {
            let [here, there] = ends.map(|node| component_of[node]);
            if self.is_reached[from] && here != there && !std::mem::replace(&mut is_told[there], true) {
                self.points_of_no_return.push(([from, to], way));
            }
        }
    }
}

fn starts(survey: &Survey) -> Vec<usize> {
    let own_start =
        |level: usize| survey.start_marker(level).into_iter().flat_map(move |own| survey.marker_nodes(level, own));
    if let Some(level) = survey.game.start {
        return own_start(level).collect();
    }
    let mut starts = Vec::from_iter(
        survey.all_ways().filter(|(ends, _)| survey.level_of(ends[0]) != survey.level_of(ends[1])).map(|own| own.0[1]),
    );
    let mut has_a_way_in = vec![false; survey.sites.len()];
    starts.iter().for_each(|&node| has_a_way_in[survey.level_of(node)] = true);
    for (level, _) in survey.sites().filter(|&(level, _)| !has_a_way_in[level] || names_its_start(survey, level)) {
        starts.extend(own_start(level));
    }
    starts
}

/// Whether a level's start is a marker that the rules name, or `spawn`, and not merely its first.
pub(crate) fn names_its_start(survey: &Survey, level: usize) -> bool {
    survey.game.levels[level].start.is_some()
        || survey.sites[level].iter().any(|site| site.stands.mesh.marker("spawn").is_ok())
}
