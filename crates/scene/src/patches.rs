//! Groups the spots whose triangles lie in one plane.

use crate::field::{Field, NONE, Spot};
use crate::space::{length, minus};

/// How far a spot may lie from its patch's plane, in cells, and the most by which its triangles' slopes differ.
const FLATNESS: f64 = 0.02;

pub(crate) struct Patches {
    /// Each patch's spots together.
    spots: Vec<u32>,
    starts: Vec<usize>,
    /// Each patch's neighbours together.
    neighbours: Vec<u32>,
    neighbour_starts: Vec<usize>,
}

impl Patches {
    pub(crate) fn of(field: &Field) -> Self {
        let mut of_spot = vec![NONE; field.spots.len()];
        let (mut spots, mut starts, mut borders) = (Vec::with_capacity(of_spot.len()), vec![0], Vec::new());
        for seed in 0..of_spot.len() {
            if of_spot[seed] != NONE {
                continue;
            }
            let (patch, plane) = (starts.len() as u32 - 1, field.plane(&field.spots[seed]));
            let mut visited = spots.len();
            of_spot[seed] = patch;
            spots.push(seed as u32);
            while let Some(spot) = spots.get(visited).map(|&index| field.spot(index)) {
                visited += 1;
                for index in spot.next.into_iter().filter(|&index| index != NONE) {
                    let (next, owner) = (field.spot(index), &mut of_spot[index as usize]);
                    let is_parallel = || length(minus(field.plane(next).slope, plane.slope)) <= FLATNESS;
                    if *owner == NONE
                        && next.distance_to(&plane) <= FLATNESS
                        && (next.surface == spot.surface || is_parallel())
                    {
                        *owner = patch;
                        spots.push(index);
                    } else if *owner < patch && borders.last() != Some(&[patch, *owner]) {
                        borders.extend([[*owner, patch], [patch, *owner]]);
                    }
                }
            }
            starts.push(spots.len());
        }
        borders.sort_unstable();
        borders.dedup();
        let neighbour_starts = (0..starts.len()).map(|patch| borders.partition_point(|own| (own[0] as usize) < patch));
        Self {
            neighbour_starts: neighbour_starts.collect(),
            neighbours: borders.iter().map(|own| own[1]).collect(),
            spots,
            starts,
        }
    }

    pub(crate) fn spots(&self, patch: u32) -> &[u32] {
        &self.spots[self.starts[patch as usize]..self.starts[patch as usize + 1]]
    }

    /// Adds to `members` all the patches that are joined to them through patches that `takes`.
    pub(crate) fn spread(&self, members: &mut Vec<u32>, mut takes: impl FnMut(u32) -> bool) {
        let mut visited = 0;
        while let Some(patch) = members.get(visited).map(|&patch| patch as usize) {
            let neighbours = &self.neighbours[self.neighbour_starts[patch]..self.neighbour_starts[patch + 1]];
            members.extend(neighbours.iter().copied().filter(|&other| takes(other)));
            visited += 1;
        }
    }

    /// For each patch, whether its island is too small or too thin for the agent. Most scenes have many such: the tops
    /// of walls, and every sill.
    pub(crate) fn on_small_islands(&self, field: &Field) -> Vec<bool> {
        // The side of the largest square of spots that ends at each.
        let mut squares = vec![0_u16; field.spots.len()];
        for (index, &Spot { next: [_, _, left, down], .. }) in field.spots.iter().enumerate() {
            let across = field.spots.get(left as usize).map_or(NONE, |spot| spot.next[3]);
            let least =
                [left, down, across].map(|own| squares.get(own as usize).copied().unwrap_or(0)).into_iter().min();
            squares[index] = least.unwrap_or(0).saturating_add(1);
        }
        // The whole cells that are sure to lie under the agent.
        let radius = field.grid.radius;
        let (side, area) = ((1.41 * radius - 1.0).floor(), (3.0 * (radius - 0.7).max(0.0) * (radius - 0.7)).max(4.0));
        let count = self.starts.len() - 1;
        let (mut is_seen, mut is_small) = (vec![false; count], vec![false; count]);
        for seed in 0..count as u32 {
            let mut is_new = |patch: u32| !std::mem::replace(&mut is_seen[patch as usize], true);
            let mut members = Vec::from_iter(is_new(seed).then_some(seed));
            self.spread(&mut members, is_new);
            let size: usize = members.iter().map(|&patch| self.spots(patch).len()).sum();
            let mut spots = members.iter().flat_map(|&patch| self.spots(patch));
            let fits = size as f64 >= area && spots.any(|&spot| f64::from(squares[spot as usize]) >= side);
            members.iter().for_each(|&patch| is_small[patch as usize] = !fits);
        }
        is_small
    }
}
