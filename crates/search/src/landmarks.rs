//! Lower bounds for the heuristics: costs that no way to the goal can undercut.
//!
//! If the goal is `g` from a landmark and a point is `p` from it, no way between the two is shorter than `|g - p|`.
//! This is ALT (Goldberg and Harrelson, "Computing the shortest path: A* search meets graph theory", 2005). Landmarks
//! are measured with every cost at 1, every door open and every link running both ways, so nothing that a game does can
//! break the bound.

use navbake_format::{LANDMARKS, Landmarks};
use navbake_kernel::Vec2;
use navbake_mesh::{Ground, Mesh};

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

    /// For any point among the places of some rows.
    pub fn spanning(rows: &[[i16; LANDMARKS]]) -> Self {
        let column = |k: usize| rows.iter().map(move |row| row[k]);
        Self {
            least: std::array::from_fn(|k| column(k).min().unwrap_or(0)),
            most: std::array::from_fn(|k| column(k).max().unwrap_or(i16::MAX)),
        }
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
    if !metric.uses_links {
        return f64::INFINITY;
    }
    let entrances = mesh.link_ends.iter().filter(|end| end.is_shortcut && metric.may_take(end));
    entrances.map(|end| end.cost + mesh.link_end(end.other).at.distance(goal)).fold(f64::INFINITY, f64::min)
}
