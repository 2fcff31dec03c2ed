//! Routes between markers that broke, opened or grew.

use std::collections::{HashMap, HashSet};

use navbake_kernel::planar;
use navbake_runtime::{Marker, NavMesh, Options, Path, Position, Query};

use super::Patch;
use crate::survey::{self, Islands, Places, Segment};
use crate::words::amount;
use crate::{Finding, Kind, Severity};

/// With more markers than this, lengths are compared from the start alone, and not between every two.
const MARKERS_PAIRED: usize = 32;

/// What counts as a regression.
#[derive(Clone, Debug, PartialEq)]
pub struct Tolerance {
    /// A route that grew by more than this is a warning.
    pub longer_percent: f64,
    /// Whether a marker that could be reached may be deleted or renamed.
    pub allow_removed: bool,
}

/// A marker that both meshes have. Each pair is its old value and its new one.
struct Kept<'a> {
    name: &'a str,
    positions: [Position; 2],
    /// `None` off the mesh.
    islands: [Option<usize>; 2],
}

struct Comparison<'a> {
    queries: [Query; 2],
    islands: &'a [Islands; 2],
    places: Places,
    findings: Vec<Finding>,
}

pub(super) fn compare(
    meshes @ [old, new]: [&NavMesh; 2],
    islands: &[Islands; 2],
    lost: &[Patch],
    tolerance: &Tolerance,
) -> Vec<Finding> {
    let mut comparison =
        Comparison { queries: meshes.map(Query::new), islands, places: Places::of(new), findings: Vec::new() };
    let mut unmatched: HashMap<&str, Position> = new.markers().map(|own| (own.name(), own.position())).collect();
    let (mut kept, mut removed) = (Vec::new(), Vec::new());
    for marker in old.markers() {
        let Some(now) = unmatched.remove(marker.name()) else {
            removed.push(marker);
            continue;
        };
        let positions = [marker.position(), now];
        let mut islands = [0, 1].map(|k| comparison.island(k, positions[k]));
        islands[1].take_if(|_| now == marker.position() && comparison.has_fallen(now));
        kept.push(Kept { name: marker.name(), positions, islands });
    }
    let start = survey::start(old).map(Marker::name);
    kept.sort_by_key(|marker| Some(marker.name) != start);

    for [from, to] in comparison.only_in(0, &kept) {
        comparison.broken([from, to], lost);
    }
    for [from, to] in comparison.only_in(1, &kept) {
        let (goal, at) = (to.name, comparison.places.name(to.positions[1]));
        let message = format!("marker {goal:?} at {at} can now be reached from {:?}", from.name);
        let finding = Finding::new(Severity::Note, Kind::RouteOpened, message, "");
        comparison.findings.push(finding.at(to.positions[1]).naming(&[from.name, goal]));
    }
    comparison.longer(&kept, tolerance.longer_percent);
    removed.into_iter().for_each(|marker| comparison.removed(marker, old, tolerance.allow_removed));
    for marker in new.markers().filter(|marker| unmatched.contains_key(marker.name())) {
        let message = format!("marker {:?} at {} is new", marker.name(), comparison.places.name(marker.position()));
        let finding = Finding::new(Severity::Note, Kind::Added, message, "");
        comparison.findings.push(finding.at(marker.position()).naming(&[marker.name()]));
    }
    comparison.findings
}

impl Comparison<'_> {
    fn island(&self, mesh: usize, position: Position) -> Option<usize> {
        self.queries[mesh].locate(position, Options::new()).ok().map(|found| self.islands[mesh].at(found))
    }

    /// Whether the ground at a position is gone, so that the new mesh puts it on another floor that was there before.
    fn has_fallen(&self, position: Position) -> bool {
        let ground = |mesh: usize, at| self.queries[mesh].locate(at, Options::new()).ok().map(|found| found.position());
        let (Some(before), Some(after)) = (ground(0, position), ground(1, position)) else { return false };
        let (moved, remoteness) = ((after.z - before.z).abs(), |at: Position| (at.z - position.z).abs());
        let was_there = ground(0, after).is_some_and(|old| (old.z - after.z).abs() < 0.25 * moved);
        was_there
            && remoteness(after) > remoteness(before)
            && moved > 2.0 * before.ground_distance(after) + 1e-4 * survey::extent(self.queries[0].mesh())
    }

    fn path(&mut self, mesh: usize, [from, to]: [&Kept; 2]) -> Option<Path> {
        let options = Options::new().polygons(true);
        self.queries[mesh].find_path(from.positions[mesh], to.positions[mesh], options).ok().cloned()
    }

    /// Routes that one mesh has and the other lacks. A marker that has been named as a goal is left out from then on,
    /// so one closed door gives a route for each marker behind it, and not one for every two markers.
    fn only_in<'k>(&self, mesh: usize, kept: &'k [Kept<'k>]) -> Vec<[&'k Kept<'k>; 2]> {
        let (mut routes, mut is_named, mut tried) = (Vec::new(), vec![false; kept.len()], HashSet::new());
        // A marker that left the mesh is itself at fault, so it is tried as a start only after being tried as a goal.
        let mut starts: Vec<usize> = (0..kept.len()).collect();
        starts.sort_by_key(|&start| kept[start].islands[1 - mesh].is_none());
        for start in starts {
            let from = &kept[start];
            if is_named[start] || !tried.insert(from.islands) {
                continue;
            }
            let reached = [0, 1].map(|k| from.islands[k].map(|island| self.islands[k].reached_from(island)));
            let reaches = |k: usize, to: &Kept| reached[k].as_ref().zip(to.islands[k]).is_some_and(|(all, at)| all[at]);
            for (goal, to) in kept.iter().enumerate() {
                if goal != start && !is_named[goal] && reaches(mesh, to) && !reaches(1 - mesh, to) {
                    is_named[goal] = true;
                    routes.push([from, to]);
                }
            }
        }
        routes
    }

    fn broken(&mut self, ends @ [from, to]: [&Kept; 2], lost: &[Patch]) {
        let before = self.path(0, ends);
        let (why, place) = match ends.iter().rfind(|end| end.islands[1].is_none()) {
            Some(off_mesh) => (format!(": {:?} is off the mesh", off_mesh.name), off_mesh.positions[1]),
            None => match before.as_ref().and_then(|path| self.cut(path, from, lost)) {
                Some(cut) => (format!(": its way is cut at {}", self.places.name(cut)), cut),
                None => (String::new(), to.positions[1]),
            },
        };
        let (goal, at) = (to.name, self.places.name(to.positions[1]));
        let message = format!("marker {goal:?} at {at} can no longer be reached from {:?}{why}", from.name);
        let help = "`navbake check` on the level tells what is in the way";
        let finding = Finding::new(Severity::Error, Kind::RouteBroken, message, help).naming(&[from.name, goal]);
        self.findings.push(finding.at(place).along(before.as_ref().map_or(&[], Path::points)));
    }

    /// The last point of an old path that can still be reached. Any ground that was lost before it has a way round.
    fn cut(&self, path: &Path, from: &Kept, lost: &[Patch]) -> Option<Position> {
        let reached = self.islands[1].reached_from(from.islands[1]?);
        let slack = 1e-6 * path.length();
        let is_reached = |&stretch: &Segment| {
            let middle = planar::between(stretch, 0.5);
            let found = self.queries[1].locate(middle, Options::new());
            found.is_ok_and(|at| at.position().ground_distance(middle) <= slack && reached[self.islands[1].at(at)])
                && !self.has_fallen(middle)
        };
        stretches(path, lost, slack).into_iter().rfind(is_reached).map(|[_, end]| end)
    }

    /// For each marker, reports the route between it and an earlier marker that grew the most.
    fn longer(&mut self, kept: &[Kept], percent: f64) {
        for (index, to) in kept.iter().enumerate() {
            let starts = &kept[..if kept.len() <= MARKERS_PAIRED { index } else { index.min(1) }];
            let both_ways = starts.iter().flat_map(|from| [[from, to], [to, from]]);
            let (mut worst, mut most) = (None, 1.0 + percent / 100.0);
            for ends in both_ways {
                let Some((before, after)) = self.path(0, ends).zip(self.path(1, ends)) else { continue };
                let growth = after.length() / before.length();
                if growth > most * (1.0 + 1e-6) && growth.is_finite() {
                    (worst, most) = (Some((ends, before.length(), after)), growth);
                }
            }
            let Some(([from, to], before, after)) = worst else { continue };
            let (lengths, more) = ([before, after.length()].map(amount), 100.0 * (most - 1.0));
            let message = format!(
                "the way from {:?} to marker {:?} grew by {more:.0}%, from {} to {}",
                from.name, to.name, lengths[0], lengths[1]
            );
            let finding = Finding::new(Severity::Warning, Kind::RouteLonger, message, "").naming(&[from.name, to.name]);
            self.findings.push(finding.at(to.positions[1]).along(after.points()));
        }
    }

    fn removed(&mut self, marker: Marker, old: &NavMesh, is_allowed: bool) {
        let mut others = old.markers().filter(|other| !is_allowed && *other != marker);
        let query = &mut self.queries[0];
        let start =
            others.find(|other| query.is_reachable(other.position(), marker.position(), Options::new()) == Ok(true));
        let gone = format!("marker {:?} at {} is gone", marker.name(), self.places.name(marker.position()));
        let finding = match start {
            Some(start) => {
                let message = format!("{gone}, so it can no longer be reached from {:?}", start.name());
                let help = "put it back, or pass --allow-removed if it is meant to go";
                Finding::new(Severity::Error, Kind::Removed, message, help)
            }
            None => Finding::new(Severity::Note, Kind::Removed, gone, ""),
        };
        self.findings.push(finding.at(marker.position()).naming(&[marker.name()]));
    }
}

/// The walked parts of an old path, in order, cut wherever they come within `slack` of the edge of lost ground.
fn stretches(path: &Path, lost: &[Patch], slack: f64) -> Vec<Segment> {
    let corridor: HashSet<usize> = path.polygons().iter().map(|id| id.index()).collect();
    let rings = lost.iter().filter(|patch| corridor.contains(&patch.polygon)).flat_map(|patch| &patch.rings);
    let edges: Vec<_> = rings.flat_map(|ring| planar::sides(ring)).collect();
    let mut stretches = Vec::new();
    for walk in path.steps().filter(|step| step.link.is_none()).map(|step| [step.from, step.to]) {
        // A path that hugs a wall runs along the edge of what was lost, and rounding decides whether it crosses.
        let touch = |corner| (planar::distance_to(walk, corner) <= slack).then_some(corner);
        let meetings = edges.iter().filter_map(|&edge| planar::crossing(walk, edge).or_else(|| touch(edge[0])));
        let mut points = Vec::from_iter(meetings.chain(walk));
        points.sort_by(|a, b| walk[0].ground_distance(*a).total_cmp(&walk[0].ground_distance(*b)));
        stretches.extend(points.windows(2).map(|ends| [ends[0], ends[1]]));
    }
    stretches
}
