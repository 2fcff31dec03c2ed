//! Costs that no way to the goal can undercut.
//!
//! The landmark bound is the triangle inequality (Goldberg and Harrelson, 2005). Landmarks are measured with every
//! cost at 1, every door open and every link running both ways, so nothing that a game does can break it.

use navbake_format::{LANDMARKS, Landmarks};

use crate::layout::Layout;
use crate::terrain::Terrain;
use navbake_kernel::vec2::Vec2;

/// What is known of a point's distance from each landmark.
#[derive(Clone, Copy, Default)]
pub(super) struct Bracket {
    least: [i16; LANDMARKS],
    most: [i16; LANDMARKS],
}

impl Bracket {
    /// For a point that is the given number of steps, in a straight line, from each of some rows' places.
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
    pub(super) fn of_spot(layout: &Layout, landmarks: &Landmarks, polygon: u32, at: Vec2, weight: f64) -> Self {
        Self::around(
            landmarks,
            layout
                .baked()
                .ring(layout.baked_polygon(polygon))
                .iter()
                .map(|edge| (edge.vertex, weight * at.distance(edge.at.into()))),
        )
    }

    /// For any point among the places of some rows.
    pub(super) fn spanning(rows: &[[i16; LANDMARKS]]) -> Self {
        let column = |k: usize| rows.iter().map(move |row| row[k]);
        Self {
            least: std::array::from_fn(|k| column(k).min().unwrap_or(0)),
            most: std::array::from_fn(|k| column(k).max().unwrap_or(i16::MAX)),
        }
    }

    /// For a point that can only be reached by way of those places, so that its distances are known exactly.
    #[inline]
    pub(super) fn behind(landmarks: &Landmarks, neighbours: impl Iterator<Item = (u32, f64)>) -> Self {
        let most = Self::around(landmarks, neighbours).most;
        Self { least: most.map(|value| (value - 1).max(0)), most }
    }

    /// A lower bound on the way between this point and a row's place, in steps.
    #[inline]
    pub(super) fn bound(&self, landmarks: &Landmarks, row: u32) -> f64 {
        landmarks.rows.get(row as usize).map_or(0.0, |&row| self.apart(landmarks, &Self { least: row, most: row }))
    }

    /// A lower bound on the way between two points, in steps.
    #[inline]
    pub(super) fn apart(&self, landmarks: &Landmarks, other: &Self) -> f64 {
        let gaps = (0..LANDMARKS)
            .map(|k| other.least[k].wrapping_sub(self.most[k]).max(self.least[k].wrapping_sub(other.most[k])));
        let gap = gaps.fold(1, i16::max);
        // One unit makes up for the rows' rounding.
        f64::from(gap - 1) * landmarks.unit
    }
}

/// A lower bound, in steps, on any way to `goal` from the start of a link that is cheaper than its length. A way
/// that takes no such link costs at least its straight distance.
pub(super) fn by_shortcut(layout: &Layout, terrain: Terrain, goal: Vec2) -> f64 {
    if !terrain.uses_links {
        return f64::INFINITY;
    }
    let entrances = layout.link_ends.iter().filter(|end| end.is_shortcut && terrain.may_take(end));
    entrances.map(|end| end.cost + layout.link_end(end.other).at.distance(goal)).fold(f64::INFINITY, f64::min)
}
