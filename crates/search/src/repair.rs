//! Brings a [`Survey`] up to date with a change of the ground, as Ramalingam and Reps do a tree of shortest paths ("An
//! incremental algorithm for a generalization of the shortest-path problem", 1996).
//!
//! ```text
//!                 . . . . . . . . . . .         #  changed polygons
//!                 . . . s s s s s s s s         x  damaged: a view of it came by way of those
//!      source  o  . . . s # # x x x x x         s  its views are taken up again
//!                 . . . s s s s x x x x         .  not searched, unless a cheaper way comes to it
//!                 . . . . . . s s s s s
//! ```
//!
//! Views that came by way of a changed polygon are dropped. All others are still ways that can be walked. A best way
//! that never meets damaged ground is among them. Any other is among them up to where it first does, so the search goes
//! on from the views in and beside the damage. The costs that are known stop it wherever it gains nothing.

use navbake_mesh::{Ground, NONE, Spot, Stamp};

use crate::metric::Metric;
use crate::polyanya::{Polyanya, Resumed, Root, Task, View};
use crate::scratch::Stamped;
use crate::survey::Survey;

/// Repairs leave dropped views in memory, and outdone ones in use. A survey is taken anew once it has grown to this many
/// times its first size, and this many views more.
const MOST_GROWTH: usize = 3;
const SPARE_VIEWS: usize = 4096;

/// A survey that can follow changes, with what it last saw of the ground.
#[derive(Default)]
pub struct LastingSurvey {
    pub survey: Survey,
    task: Task,
    stamp: Stamp,
    sources: Vec<Spot>,
    /// The weight of each zone, and for each link end whether the link could be taken from it.
    weights: Vec<f64>,
    entrances: Vec<bool>,
    /// For each root, its first view, or [`NONE`] if it has none.
    first_views: Vec<u32>,
    /// The views that it had when it was last taken whole.
    first_size: usize,
    scratch: Scratch,
}

#[derive(Default)]
struct Scratch {
    /// For each polygon.
    marks: Vec<Mark>,
    /// The polygons that are changed or damaged, and then those beside them.
    marked: Vec<u32>,
    seeds: Vec<View>,
    recalled: Stamped<()>,
}

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    Sound,
    Changed,
    Searched,
}

impl LastingSurvey {
    pub fn take(&mut self, search: &mut Polyanya, mesh: Ground, metric: Metric, task: Task, sources: &[Spot]) {
        self.survey.take(search, mesh, metric, task, sources);
        (self.task, self.first_size) = (Task { surveys: true, ..task }, search.views.len());
        self.survey.descents.clone_from(&search.descents);
        self.first_views.clear();
        self.note(search, mesh, metric, sources);
    }

    /// The mesh must be the one that was surveyed, or a world of it. There must be as many sources as there were.
    pub fn repair(&mut self, search: &mut Polyanya, mesh: Ground, metric: Metric, sources: &[Spot]) {
        let is_later = mesh.stamp().world == self.stamp.world && mesh.stamp().version >= self.stamp.version;
        let size = self.survey.size().max(self.survey.descents.len());
        if !is_later || size > MOST_GROWTH * self.first_size + SPARE_VIEWS {
            return self.take(search, mesh, metric, self.task, sources);
        }
        self.survey.make_room(&mesh);
        self.mark_changes(mesh, metric, sources);
        let [dropped, kept] = self.drop_descendants();
        if dropped > 2 * kept {
            return self.take(search, mesh, metric, self.task, sources);
        }
        self.gather_seeds(mesh);
        self.search_again(search, mesh, metric, sources);
        self.survey.merge(&mut search.views);
        self.note(search, mesh, metric, sources);
    }

    /// Keeps what the next repair needs of the search that has just ended.
    fn note(&mut self, search: &Polyanya, mesh: Ground, metric: Metric, sources: &[Spot]) {
        self.stamp = mesh.stamp();
        self.sources.clear();
        self.sources.extend(sources);
        self.weights.clear();
        // A world may have zones beyond the level's.
        let last_zone = mesh.edited().and_then(|mesh| mesh.polygons.iter().map(|polygon| polygon.zone).max());
        let zones = (mesh.legend.zones.len() as u32).max(last_zone.map_or(0, |last| last + 1));
        self.weights.extend((0..zones).map(|zone| metric.weight(zone)));
        self.entrances.clear();
        self.entrances.extend(mesh.link_ends.iter().map(|end| metric.may_take(end)));
        self.first_views.resize(self.survey.roots.len(), NONE);
        for view in &search.views {
            let first = &mut self.first_views[view.root as usize];
            *first = view.id.min(*first);
        }
    }

    fn mark_changes(&mut self, mesh: Ground, metric: Metric, sources: &[Spot]) {
        let Scratch { marks, marked, .. } = &mut self.scratch;
        marks.clear();
        marks.resize(mesh.polygon_count(), Mark::Sound);
        marked.clear();
        let mut change = |polygon: u32| {
            if let Some(mark @ Mark::Sound) = marks.get_mut(polygon as usize) {
                *mark = Mark::Changed;
                marked.push(polygon);
            }
        };
        for (polygon, lineage) in (0..).zip(mesh.edited().map_or(&[][..], |edited| &edited.lineages)) {
            if lineage.changed > self.stamp.version || (!lineage.is_live && !self.survey.views_of(polygon).is_empty()) {
                change(polygon);
            }
        }
        let differs = |zone: u32| self.weights.get(zone as usize).is_some_and(|&was| was != metric.weight(zone));
        if (0..self.weights.len() as u32).any(differs) {
            (0..).zip(&mesh.polygons).filter(|(_, polygon)| differs(polygon.zone)).for_each(|(index, _)| change(index));
        }
        for (index, end) in mesh.link_ends.iter().enumerate() {
            if metric.may_take(end) != (self.entrances.get(index) == Some(&true)) {
                change(if self.task.backward { end.polygon } else { mesh.link_end(end.other).polygon });
            }
        }
        for (was, is) in self.sources.iter().zip(sources).filter(|(a, b)| (a.polygon, a.at) != (b.polygon, b.at)) {
            change(was.polygon);
            change(is.polygon);
        }
    }

    /// Returns how many views were dropped, and how many kept.
    fn drop_descendants(&mut self) -> [usize; 2] {
        let (Scratch { marks, marked, .. }, descents) = (&mut self.scratch, &mut self.survey.descents);
        let (mut dropped, mut kept) = (0, 0);
        for index in 0..descents.len() {
            let descent = descents[index];
            if descent.is_dropped() {
                continue;
            }
            let mark = marks.get_mut(descent.polygon as usize);
            let is_orphan = descents.get(descent.parent as usize).is_some_and(|parent| parent.is_dropped());
            if !is_orphan && mark.as_deref().is_some_and(|&mark| mark != Mark::Changed) {
                kept += 1;
                continue;
            }
            (descents[index].polygon, dropped) = (NONE, dropped + 1);
            if let Some(mark @ Mark::Sound) = mark {
                *mark = Mark::Searched;
                marked.push(descent.polygon);
            }
        }
        [dropped, kept]
    }

    /// Finds the views in the damaged polygons, and in those that share a vertex or a link with one.
    fn gather_seeds(&mut self, mesh: Ground) {
        let Scratch { marks, marked, seeds, .. } = &mut self.scratch;
        for index in 0..marked.len() {
            let polygon = marked[index];
            self.survey.sweep(polygon);
            if mesh.born(polygon).is_none() {
                continue;
            }
            let fans = mesh.ring(polygon).iter().flat_map(|corner| mesh.fan(corner.vertex));
            let far_ends = mesh.link_ends_of(polygon).map(|end| mesh.link_end(mesh.link_end(end).other));
            for other in fans.map(|edge| mesh.edge(edge).polygon).chain(far_ends.map(|end| end.polygon)) {
                if let Some(mark @ Mark::Sound) = marks.get_mut(other as usize) {
                    *mark = Mark::Searched;
                    marked.push(other);
                }
            }
        }
        seeds.clear();
        seeds.extend(marked.iter().flat_map(|&polygon| self.survey.views_of(polygon)));
        // One look round from a root gives all its views that are not windows.
        for seed in seeds.iter_mut().filter(|seed| !seed.is_window()) {
            seed.id = self.first_views[seed.root as usize];
            seed.polygon = self.survey.descents[seed.id as usize].polygon;
        }
        // In the order of the search, so that ties do not hang on the numbers of the polygons.
        seeds.sort_unstable_by_key(|seed| seed.id);
        seeds.dedup_by_key(|seed| seed.id);
    }

    fn search_again(&mut self, search: &mut Polyanya, mesh: Ground, metric: Metric, sources: &[Spot]) {
        let (survey, Scratch { seeds, recalled, .. }) = (&mut self.survey, &mut self.scratch);
        for first in &mut self.first_views {
            if survey.descents.get(*first as usize).is_some_and(|descent| descent.is_dropped()) {
                *first = NONE;
            }
        }
        let lost = || (0..).zip(sources).filter(|&(index, _)| self.first_views[index as usize] == NONE);
        lost().for_each(|(index, &spot)| survey.roots[index as usize] = Root::of_source(&mesh, metric, index, spot));
        search.exchange(&mut survey.roots, &mut survey.descents);
        let mut resumed = Resumed::new(search, mesh, metric, self.task, |polygon| survey.views_of(polygon), recalled);
        (0..).zip(&self.first_views).filter(|(_, first)| **first != NONE).for_each(|(root, _)| resumed.hold(root));
        lost().for_each(|(index, spot)| resumed.spread(index, spot.polygon, NONE));
        for seed in seeds {
            if seed.is_window() { resumed.look(seed) } else { resumed.spread(seed.root, seed.polygon, seed.id) }
        }
        resumed.finish();
        search.exchange(&mut survey.roots, &mut survey.descents);
    }
}
