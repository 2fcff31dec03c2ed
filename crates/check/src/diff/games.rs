//! What a change in one level cuts off in the others, and which broken routes a way through them mends.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::Path;

use navbake_level::{Diagnostic, Origin};
use navbake_runtime::NavMesh;
use rayon::prelude::*;

use super::Pair;
use crate::game::survey::{Means, Survey};
use crate::game::{Destination, Game, Member};
use crate::{Finding, Kind, Severity, words};

/// A marker or a level that both games have, or a place at which both let the player into a level.
struct Anchor<'a> {
    /// In the new game.
    level: usize,
    marker: Option<&'a str>,
    /// Its nodes in the old game, and in the new.
    nodes: [Vec<usize>; 2],
    /// A landing is only a place to start from.
    is_goal: bool,
}

struct Comparison<'a> {
    surveys: [Survey<'a>; 2],
    /// For each node of each survey.
    components: [Vec<usize>; 2],
    /// For each of the new game's levels: its index in the old one, and that of its pair.
    earlier: Vec<Option<usize>>,
    pairs: Vec<Option<usize>>,
}

/// Adds to the `pairs` of two output folders what their games show. `name` is that of the game's file in them.
pub(super) fn compare(folders: [&Path; 2], name: &Path, pairs: &mut [Pair]) -> Result<(), Diagnostic> {
    let (games, home) =
        ([Game::load(&folders[0].join(name))?, Game::load(&folders[1].join(name))?], name.parent().unwrap_or(name));
    let above = home.parent();
    if above.is_none() && games.iter().flat_map(|game| &game.levels).any(|own| own.size.is_some()) {
        let message = "some of the game's levels are baked to the folder above this one";
        return Err(Diagnostic::new(&Origin::in_file(folders[1]), message, "give the two whole output folders"));
    }
    let file_of = |own: &Member| Some(if own.size.is_some() { above? } else { home }.join(own.baked.as_ref()?));
    // A file that cannot be loaded has a finding of its own.
    let load = |folder: &Path, own: &Member| {
        let mesh = NavMesh::load(folder.join(file_of(own)?)).ok()?;
        Some(match &own.size {
            Some(name) => mesh.size(name).ok()?.mesh(),
            None => mesh,
        })
    };
    let meshes: [Vec<Option<NavMesh>>; 2] =
        [0, 1].map(|k| games[k].levels.par_iter().map(|own| load(folders[k], own)).collect());
    let surveys =
        [0, 1].map(|k| Survey::new(&games[k], &Vec::from_iter(meshes[k].iter().map(Option::as_ref)), |_| false));
    let old_levels: HashMap<&str, usize> = games[0].levels.iter().map(|own| own.name.as_str()).zip(0..).collect();
    let by_name: HashMap<_, usize> =
        pairs.iter().map(|pair| (pair.name.clone(), pair.agent.clone())).zip(0..).collect();
    let pair_of = |own: &Member| {
        let file = file_of(own)?;
        by_name.get(&(file.clone(), own.size.clone())).or_else(|| by_name.get(&(file, None))).copied()
    };
    let comparison = Comparison {
        components: surveys.each_ref().map(Survey::component_of_each),
        surveys,
        earlier: games[1].levels.iter().map(|own| old_levels.get(own.name.as_str()).copied()).collect(),
        pairs: games[1].levels.iter().map(pair_of).collect(),
    };
    let anchors = comparison.anchors();
    let told = comparison.excuse(&anchors, pairs);
    for (level, finding) in comparison.broken_warps().into_iter().chain(comparison.cut_off(&anchors, told, pairs)) {
        comparison.pairs[level].into_iter().for_each(|pair| pairs[pair].diff.findings.push(finding.clone()));
    }
    pairs.iter_mut().for_each(|pair| pair.diff.findings.sort_by_key(|finding| std::cmp::Reverse(finding.severity)));
    Ok(())
}

impl<'a> Comparison<'a> {
    fn name(&self, level: usize) -> &'a str {
        &self.surveys[1].game.levels[level].name
    }

    /// The start first, and then those from which most could be reached.
    fn anchors(&self) -> Vec<Anchor<'a>> {
        let [old, new] = &self.surveys;
        let (mut anchors, mut landings) = (Vec::new(), HashSet::new());
        for (level, site) in new.sites() {
            let Some((before, old_site)) = self.earlier[level].and_then(|own| Some((own, old.sites[own].as_ref()?)))
            else {
                continue;
            };
            let old_markers: HashMap<&str, usize> =
                old_site.stands.mesh.markers().map(|own| own.name()).zip(0..).collect();
            for (index, name) in site.stands.mesh.markers().map(|own| own.name()).enumerate() {
                let Some(&earlier) = old_markers.get(name) else { continue };
                let nodes = [old.marker_nodes(before, earlier).collect(), new.marker_nodes(level, index).collect()];
                anchors.push(Anchor { level, marker: Some(name), nodes, is_goal: true });
            }
            anchors.push(Anchor {
                level,
                marker: None,
                nodes: [old.nodes(before).collect(), new.nodes(level).collect()],
                is_goal: true,
            });
        }
        for ([_, node], way) in new.all_ways().filter(|own| matches!(own.1.means, Means::Warp(..))) {
            let level = new.level_of(node);
            let before = self.earlier[level]
                .and_then(|own| Some(old.node(own, *old.sites[own].as_ref()?.stands.of(way.ends[1], &[]).first()?)));
            let before = before.filter(|&before| landings.insert([before, node]));
            anchors.extend(before.map(|before| Anchor {
                level,
                marker: None,
                nodes: [vec![before], vec![node]],
                is_goal: false,
            }));
        }
        let start = new.game.start.and_then(|level| {
            Some((level, new.sites[level].as_ref()?.stands.mesh.markers().nth(new.start_marker(level)?)?.name()))
        });
        let sizes = self.components.each_ref().map(|component_of| {
            let mut sizes = vec![0; component_of.len()];
            component_of.iter().for_each(|&component| sizes[component] += 1);
            sizes
        });
        anchors.sort_by_cached_key(|anchor| {
            let size = |k: usize| anchor.nodes[k].iter().map(|&node| sizes[k][self.components[k][node]]).max();
            let is_start = start.is_some() && start == anchor.marker.map(|name| (anchor.level, name));
            std::cmp::Reverse((is_start, size(0), size(1), anchor.marker == Some("spawn")))
        });
        anchors
    }

    /// Makes a note of each broken route in a level that a way through other levels still serves. Gives the goals of
    /// the others, as indexes into `anchors`.
    fn excuse(&self, anchors: &[Anchor], pairs: &mut [Pair]) -> Vec<bool> {
        let markers: HashMap<(usize, &str), usize> =
            anchors.iter().zip(0..).filter_map(|(own, index)| Some(((own.level, own.marker?), index))).collect();
        let mut is_told = vec![false; anchors.len()];
        for (level, pair) in self.pairs.iter().enumerate().filter_map(|(level, pair)| Some((level, (*pair)?))) {
            for finding in pairs[pair].diff.findings.iter_mut().filter(|finding| finding.kind == Kind::RouteBroken) {
                let ends = Vec::from_iter(
                    finding.markers.iter().filter_map(|name| markers.get(&(level, name.as_str())).copied()),
                );
                let &[from, to] = &ends[..] else { continue };
                let parents = self.surveys[1].flood(anchors[from].nodes[1].iter().copied());
                is_told[to] = anchors[to].nodes[1].iter().all(|&node| parents[node].is_none());
                if !is_told[to] {
                    finding.message += "; a way through the game still leads there";
                    (finding.severity, finding.help) = (Severity::Note, String::new());
                }
            }
        }
        is_told
    }

    /// The warps that worked, and no longer do, each with its level.
    fn broken_warps(&self) -> Vec<(usize, Finding)> {
        let [old, new] = &self.surveys;
        let mut findings = Vec::new();
        for (level, before) in self.earlier.iter().enumerate().filter_map(|(level, before)| Some((level, (*before)?))) {
            let worked =
                old.game.levels[before].warps.iter().zip(&old.landings[before]).filter(|own| !own.1.is_empty());
            let worked = Vec::from_iter(worked.map(|own| own.0.trigger.at));
            let warps = new.game.levels[level].warps.iter().zip(&new.landings[level]);
            for (warp, _) in warps.filter(|(warp, landings)| landings.is_empty() && worked.contains(&warp.trigger.at)) {
                let why = match &warp.to {
                    Destination::Nowhere { why, .. } => why.clone(),
                    Destination::Landing { level, .. } if new.sites[*level].is_some() => {
                        format!("it lands off the mesh of {:?}", self.name(*level))
                    }
                    _ => continue,
                };
                let message = format!("warp {:?} no longer works: {why}", warp.name);
                findings.push((
                    level,
                    Finding::new(Severity::Error, Kind::Warp, message, "`navbake check` tells more")
                        .at(warp.trigger.at.into()),
                ));
            }
        }
        findings
    }

    /// What could be reached and no longer can. Each goal is named once, in a finding for the level where its way ends.
    fn cut_off(&self, anchors: &[Anchor], mut is_told: Vec<bool>, pairs: &[Pair]) -> Vec<(usize, Finding)> {
        let (mut findings, mut tried) = (Vec::new(), HashSet::new());
        let mut is_lost = [0, 1].map(|_| HashSet::<usize>::new());
        for (index, from) in anchors.iter().enumerate() {
            let key = [0, 1].map(|k| BTreeSet::from_iter(from.nodes[k].iter().map(|&node| self.components[k][node])));
            // From behind a cut, all the rest is cut off by the same cause.
            let is_behind = is_told[index]
                || from.nodes[0].iter().any(|node| is_lost[0].contains(node))
                    && from.nodes[1].iter().any(|node| is_lost[1].contains(node));
            if is_behind || from.nodes[1].is_empty() || !tried.insert(key) {
                continue;
            }
            let parents = [0, 1].map(|k| self.surveys[k].flood(from.nodes[k].iter().copied()));
            let reached =
                |k: usize, goal: &Anchor| goal.nodes[k].iter().copied().find(|&node| parents[k][node].is_some());
            let is_cut_off = |&goal: &usize| {
                anchors[goal].is_goal
                    && !is_told[goal]
                    && reached(0, &anchors[goal]).is_some()
                    && reached(1, &anchors[goal]).is_none()
            };
            let lost = Vec::from_iter((0..anchors.len()).filter(is_cut_off));
            let Some(node) = lost.first().and_then(|&first| reached(0, &anchors[first])) else { continue };
            lost.iter().for_each(|&goal| is_told[goal] = true);
            is_lost[0].extend((0..parents[0].len()).filter(|&node| parents[0][node].is_some()));
            is_lost[1].extend((0..parents[1].len()).filter(|&node| parents[1][node].is_none()));
            let way = std::iter::successors(Some(node), |&node| parents[0][node].filter(|&parent| parent != node));
            let level = self.last_change(way, &parents[1], pairs).unwrap_or(from.level);
            findings.push((level, self.finding(from, lost.into_iter().map(|goal| &anchors[goal]).collect())));
        }
        findings
    }

    /// Of the levels on an old `way`, from its end back, the first that has changed and can still be entered.
    fn last_change(
        &self,
        way: impl Iterator<Item = usize>,
        parents: &[Option<usize>],
        pairs: &[Pair],
    ) -> Option<usize> {
        let [old, new] = &self.surveys;
        let later: HashMap<usize, usize> =
            self.earlier.iter().zip(0..).filter_map(|(before, level)| Some(((*before)?, level))).collect();
        let levels = way.map(|node| old.level_of(node)).filter_map(|before| Some((before, *later.get(&before)?)));
        let has_changed = |&(before, level): &(usize, usize)| {
            self.pairs[level].is_some_and(|pair| pairs[pair].meshes.is_some())
                || !warps_of(old.game, before).eq(warps_of(new.game, level))
        };
        let is_entered = |&(_, level): &(usize, usize)| new.nodes(level).any(|node| parents[node].is_some());
        levels.min_by_key(|own| (!has_changed(own), !is_entered(own))).map(|own| own.1)
    }

    fn finding(&self, from: &Anchor, lost: Vec<&Anchor>) -> Finding {
        let levels =
            BTreeSet::from_iter(lost.iter().filter(|goal| goal.marker.is_none()).map(|goal| self.name(goal.level)));
        let elsewhere = lost.iter().filter(|goal| !levels.contains(self.name(goal.level)));
        let markers =
            Vec::from_iter(elsewhere.filter_map(|goal| Some(format!("{}/{}", self.name(goal.level), goal.marker?))));
        let what =
            words::lists([("level", Vec::from_iter(levels)), ("marker", markers.iter().map(String::as_str).collect())]);
        let source = match (from.marker, from.is_goal) {
            (Some(marker), _) => format!("{marker:?} in "),
            (None, false) => "a landing in ".to_owned(),
            (None, true) => String::new(),
        };
        let message = format!("{what} can no longer be reached from {source}{:?}", self.name(from.level));
        let finding =
            Finding::new(Severity::Error, Kind::RouteBroken, message, "`navbake check` tells what is in the way");
        Finding { markers, ..finding }
    }
}

/// Where each warp of a level starts and lands, in terms that hold across two versions of a game.
fn warps_of(game: &Game, level: usize) -> impl Iterator<Item = ([f64; 3], Option<(&str, [f64; 3])>)> {
    game.levels[level].warps.iter().map(|warp| match &warp.to {
        Destination::Landing { level, place } => (warp.trigger.at, Some((game.levels[*level].name.as_str(), place.at))),
        _ => (warp.trigger.at, None),
    })
}
