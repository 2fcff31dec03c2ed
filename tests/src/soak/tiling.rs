//! A mesh as plain polygons, and what holds for every mesh whatever it was baked from.

use navbake_runtime::{NavMesh, Polygon};

use super::verdict::{Verdict, ensure};
use crate::plane::{P, area, bounds, sides, turn};

#[derive(Clone)]
pub struct Tile {
    pub ring: Vec<P>,
    /// Of each corner.
    pub heights: Vec<f64>,
    /// The corners of its planar parts, with their heights.
    pub parts: Vec<Vec<[f64; 3]>>,
    /// The tile beyond each edge.
    pub beyond: Vec<Option<usize>>,
    pub floor: String,
    pub area: Option<String>,
    pub doors: Vec<String>,
}

#[derive(Clone, Default)]
pub struct Tiling {
    pub tiles: Vec<Tile>,
}

impl Tile {
    pub fn holds(&self, at: P) -> bool {
        sides(&self.ring).all(|(a, b)| turn(a, b, at) >= 0.0)
    }

    /// The mean of its corners, and the height there.
    pub fn middle(&self) -> (P, f64) {
        let (first, count) = (self.ring[0], self.ring.len() as f64);
        let at = [0, 1].map(|k| first[k] + self.ring.iter().map(|corner| corner[k] - first[k]).sum::<f64>() / count);
        (at, self.heights.iter().sum::<f64>() / count)
    }

    /// Each edge, with the heights of its ends and what lies beyond it.
    pub fn edges(&self) -> impl Iterator<Item = ((P, P), [f64; 2], Option<usize>)> {
        let heights = |k: usize| [self.heights[k], self.heights[(k + 1) % self.ring.len()]];
        sides(&self.ring).enumerate().map(move |(k, edge)| (edge, heights(k), self.beyond[k]))
    }

    fn has_side_that_parts(&self, other: &Self) -> bool {
        sides(&self.ring).any(|(a, b)| other.ring.iter().all(|&corner| turn(a, b, corner) <= 0.0))
    }
}

impl Tiling {
    pub fn of(mesh: Option<&NavMesh>) -> Self {
        let Some(mesh) = mesh else { return Self::default() };
        let floors = Vec::from_iter(mesh.floor_names());
        let tile = |polygon: Polygon| Tile {
            ring: polygon.vertices().map(P::from).collect(),
            heights: polygon.vertices().map(|at| at.z).collect(),
            parts: polygon.planar_parts().into_iter().map(|part| part.into_iter().map(Into::into).collect()).collect(),
            beyond: polygon.neighbours().map(|id| id.map(|id| id.index())).collect(),
            floor: floors[polygon.floor()].to_owned(),
            area: polygon.area().map(|area| area.name().to_owned()),
            doors: polygon.door_names().map(str::to_owned).collect(),
        };
        Self { tiles: mesh.polygons().map(tile).collect() }
    }

    /// Tiles are convex with positive area, neighbours name each other, and no two of one floor overlap. Differences
    /// of a mesh's coordinates have few enough bits for these tests to be exact.
    pub fn check(&self) -> Verdict {
        for (index, tile) in self.tiles.iter().enumerate() {
            let is_convex = sides(&tile.ring).all(|(a, b)| a != b) && tile.ring.iter().all(|&at| tile.holds(at));
            ensure!(is_convex && area(&tile.ring) > 0.0, "not convex: {:?}", tile.ring);
            ensure!(tile.heights.iter().all(|z| z.is_finite()), "no height: {:?}", tile.ring);
            for ((a, b), _, beyond) in tile.edges() {
                let leads_back = |other: usize| self.tiles[other].edges().any(|e| (e.0, e.2) == ((b, a), Some(index)));
                ensure!(beyond.is_none_or(leads_back), "not mutual: the edge from {a:?} to {b:?}");
            }
        }
        let mut boxed = Vec::from_iter(self.tiles.iter().map(|tile| (bounds(tile.ring.iter().copied()), tile)));
        boxed.sort_by(|a, b| a.0[0][0].total_cmp(&b.0[0][0]));
        for (index, &([low, high], tile)) in boxed.iter().enumerate() {
            for &([least, most], other) in boxed[index + 1..].iter().take_while(|other| other.0[0][0] < high[0]) {
                let is_apart = least[1] >= high[1]
                    || most[1] <= low[1]
                    || tile.has_side_that_parts(other)
                    || other.has_side_that_parts(tile)
                    || tile.floor != other.floor;
                ensure!(is_apart, "overlap: {:?} and {:?}", tile.ring, other.ring);
            }
        }
        Ok(())
    }

    /// No two neighbours are more than `most` apart in height at an end of their edge.
    pub fn check_rises(&self, most: f64) -> Verdict {
        for ((a, b), [z, _], beyond) in self.tiles.iter().flat_map(Tile::edges) {
            let back = beyond.and_then(|other| self.tiles[other].edges().find(|edge| edge.0 == (b, a)));
            let rise = back.map_or(0.0, |(_, [_, other], _)| (other - z).abs());
            ensure!(rise <= most, "a cliff is joined: a rise of {rise} at {a:?}, {z} high");
        }
        Ok(())
    }

    pub fn holding(&self, floor: &str, at: P) -> Option<usize> {
        self.tiles.iter().position(|tile| tile.holds(at) && tile.floor == floor)
    }

    /// The tiles that `first` leads to, through the edges that `passes` lets it into a tile by.
    pub fn flood(&self, first: usize, passes: impl Fn((P, P), &Tile) -> bool) -> Vec<usize> {
        let (mut reached, mut next) = (vec![first], 0);
        while let Some(&index) = reached.get(next) {
            next += 1;
            for (edge, _, beyond) in self.tiles[index].edges() {
                reached.extend(beyond.filter(|other| !reached.contains(other) && passes(edge, &self.tiles[*other])));
            }
        }
        reached
    }
}
