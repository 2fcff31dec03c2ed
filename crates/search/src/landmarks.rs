//! Lower bounds for the heuristics: costs that no way to the goal can undercut.
//!
//! If the goal is `g` from a landmark and a point is `p` from it, no way between the two is shorter than `|g - p|`.
//! This is ALT (Goldberg and Harrelson, "Computing the shortest path: A* search meets graph theory", 2005). Landmarks
//! are measured with every cost at 1, every door open and every link running both ways, so only a link or ground that a
//! game adds can break the bound.

use std::cell::Cell;
use std::ops::Range;

use navbake_format::{LANDMARKS, Landmarks};
use navbake_kernel::{Bounds, Vec2};
use navbake_mesh::{Ground, Mesh, ROUNDING, Spot};

use crate::metric::Metric;

/// What is known of a point's distance from each landmark.
#[derive(Clone, Copy, Default)]
pub struct Bracket {
    least: [i16; LANDMARKS],
    most: [i16; LANDMARKS],
}

impl Bracket {
    /// For a point that is the given distance, in a straight line, from each of some rows' places.
    #[inline]
    fn around(landmarks: &Landmarks, neighbours: impl Iterator<Item = (u32, f64)>) -> Self {
        let mut bracket = Self { least: [0; LANDMARKS], most: [i16::MAX; LANDMARKS] };
        for (row, distance) in neighbours {
            let units = ((distance / landmarks.unit) as i16).saturating_add(1);
            for (k, &value) in landmarks.rows[row as usize].iter().enumerate() {
                bracket.least[k] = bracket.least[k].max(value - units);
                bracket.most[k] = bracket.most[k].min(value.saturating_add(units));
            }
        }
        bracket
    }

    /// For a point in a polygon, from the landmarks of the vertices. `weight` is the polygon's in them.
    pub fn of_spot(ground: Ground, landmarks: &Landmarks, polygon: u32, at: Vec2, weight: f64) -> Self {
        let ring = ground.base().map_or(&[][..], |base| base.ring(ground.whole(polygon)));
        Self::around(landmarks, ring.iter().map(|edge| (edge.vertex, weight * at.distance(edge.at.into()))))
    }

    /// Lower bounds on its distance from each landmark, and then on the negatives of those.
    pub(crate) fn signed(&self) -> [i16; 2 * LANDMARKS] {
        std::array::from_fn(|k| if k < LANDMARKS { self.least[k] } else { -self.most[k - LANDMARKS] })
    }

    /// For any point among the places of some rows.
    pub fn spanning(rows: &[[i16; LANDMARKS]]) -> Self {
        let column = |k: usize| rows.iter().map(move |row| row[k]);
        Self {
            least: std::array::from_fn(|k| column(k).min().unwrap_or(0)),
            most: std::array::from_fn(|k| column(k).max().unwrap_or(i16::MAX)),
        }
    }

    /// For a point that is reached by way of one of some rows' places, and is at least the given distance from each.
    /// Only [`bound`](Self::bound) may be asked of it.
    pub fn by_way_of(landmarks: &Landmarks, places: impl Iterator<Item = (u32, f64)>) -> Self {
        let each = places.map(|(row, distance)| {
            let (row, units) = (landmarks.rows[row as usize], (distance / landmarks.unit) as i16);
            Self { least: row.map(|value| value.saturating_add(units)), most: row.map(|value| (value - units).max(0)) }
        });
        let widest = each.reduce(|a, b| Self {
            least: std::array::from_fn(|k| a.least[k].min(b.least[k])),
            most: std::array::from_fn(|k| a.most[k].max(b.most[k])),
        });
        widest.unwrap_or(Self { least: [0; LANDMARKS], most: [i16::MAX; LANDMARKS] })
    }

    /// For a point that can only be reached by way of those places, so that its distances are known exactly.
    #[inline]
    pub fn behind(landmarks: &Landmarks, neighbours: impl Iterator<Item = (u32, f64)>) -> Self {
        let most = Self::around(landmarks, neighbours).most;
        Self { least: most.map(|value| (value - 1).max(0)), most }
    }

    /// A lower bound on the way between this point and a row's place, in lattice units.
    #[inline]
    pub fn bound(&self, landmarks: &Landmarks, row: u32) -> f64 {
        landmarks.rows.get(row as usize).map_or(0.0, |&row| self.apart(landmarks, &Self { least: row, most: row }))
    }

    /// A lower bound on the way between two points, in lattice units.
    #[inline]
    pub fn apart(&self, landmarks: &Landmarks, other: &Self) -> f64 {
        let gaps = (0..LANDMARKS)
            .map(|k| other.least[k].wrapping_sub(self.most[k]).max(self.least[k].wrapping_sub(other.most[k])));
        let gap = gaps.fold(1, i16::max);
        // One unit makes up for the rows' rounding.
        f64::from(gap - 1) * landmarks.unit
    }
}

/// A lower bound, in lattice units, on any way to `goal` from the start of a link that is cheaper than its length. A
/// way that takes no such link costs at least its straight distance.
pub(crate) fn by_shortcut(mesh: &Mesh, metric: Metric, goal: Vec2) -> f64 {
    let mut least = f64::INFINITY;
    if metric.uses_shortcuts() {
        let lower = |&end: &u32, least: &mut f64| {
            let end = mesh.link_end(end);
            let landing = mesh.link_end(end.other).at;
            if metric.may_take(end) && end.cost < end.at.distance(landing) + ROUNDING {
                *least = least.min(end.cost + landing.distance(goal));
            }
        };
        placed_ends(mesh).for_each(|end| lower(&end, &mut least));
        mesh.legend.shortcuts.near(goal, &mut least, lower);
    }
    least
}

/// The ends of the links that a game has placed, which are in no tree.
pub(crate) fn placed_ends(mesh: &Mesh) -> Range<u32> {
    2 * mesh.legend.links.len() as u32..mesh.link_ends.len() as u32
}

/// Whether some link may lie on a way between two spots that is cheaper than `length` lattice units.
pub(crate) fn link_may_beat(mesh: Ground, metric: Metric, [start, goal]: [Spot; 2], length: f64) -> bool {
    // A way that takes no shortcut costs at least its straight distance; one that does is bounded at its first.
    let by_shortcut = by_shortcut(&mesh, metric, goal.at);
    let landmarks = mesh.base().and_then(|base| base.landmarks.vertices.as_ref());
    let bracket = |polygon: u32, at: Vec2| {
        landmarks.map(|landmarks| (landmarks, Bracket::of_spot(mesh, landmarks, polygon, at, 1.0)))
    };
    let (ends, is_found) = ([start, goal].map(|end| bracket(end.polygon, end.at)), Cell::new(false));
    let may_hold = |bounds: Bounds| {
        !is_found.get()
            && !bounds.is_empty()
            && bounds.distance(start.at) + bounds.distance(goal.at).min(by_shortcut) < length
    };
    let try_end = |&end: &u32| {
        let (entrance, exit) = (mesh.link_end(end), mesh.link_end(end ^ 1));
        let straight = [start.at.distance(entrance.at), exit.at.distance(goal.at).min(by_shortcut)];
        let at_least = |side: usize, polygon: u32, at: Vec2| match ends[side].zip(bracket(polygon, at)) {
            Some(((landmarks, end), (_, own))) => end.apart(landmarks, &own).max(straight[side]),
            None => straight[side],
        };
        is_found.set(
            is_found.get()
                || metric.may_take(entrance)
                    && straight[0] + entrance.cost + straight[1] < length
                    && at_least(0, entrance.polygon, entrance.at) + entrance.cost + at_least(1, exit.polygon, exit.at)
                        < length,
        );
    };
    placed_ends(&mesh).for_each(|end| try_end(&end));
    mesh.legend.link_ends.search(may_hold, try_end);
    is_found.get()
}
