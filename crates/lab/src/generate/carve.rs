//! Random spanning trees of a square grid, which are perfect mazes. Cells are numbered row by row.

use clap::ValueEnum;
use fastrand::Rng;

/// How a maze is carved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Algorithm {
    /// A diagonal grain, and two sides that are one corridor each
    BinaryTree,
    /// A vertical grain, and one side that is one corridor
    Sidewinder,
    /// Every maze is as likely as any other
    AldousBroder,
    /// The same, and faster
    Wilson,
    /// Long, winding passages with few dead ends
    #[default]
    Backtracker,
}

type Passages = Vec<(u32, u32)>;

impl Algorithm {
    /// The pairs of cells that passages join, in a grid of `size` by `size`.
    pub(super) fn spanning_tree(self, size: u32, rng: &mut Rng) -> Passages {
        match self {
            Self::BinaryTree => binary_tree(size, rng),
            Self::Sidewinder => sidewinder(size, rng),
            Self::AldousBroder => aldous_broder(size, rng),
            Self::Wilson => wilson(size, rng),
            Self::Backtracker => backtracker(size, rng),
        }
    }
}

/// The cells to the left, right, below and above.
fn sides(cell: u32, size: u32) -> [Option<u32>; 4] {
    let (column, row) = (cell % size, cell / size);
    [
        (column > 0).then(|| cell - 1),
        (column + 1 < size).then(|| cell + 1),
        (row > 0).then(|| cell - size),
        (row + 1 < size).then(|| cell + size),
    ]
}

pub(super) fn neighbours(cell: u32, size: u32) -> impl Iterator<Item = u32> {
    sides(cell, size).into_iter().flatten()
}

/// A random neighbour. The grid must have more than one cell.
fn wander(cell: u32, size: u32, rng: &mut Rng) -> u32 {
    let sides = sides(cell, size);
    loop {
        if let Some(next) = sides[rng.u32(..4) as usize] {
            return next;
        }
    }
}

/// Each cell opens to the left or below.
fn binary_tree(size: u32, rng: &mut Rng) -> Passages {
    let passage = |cell| {
        let [left, _, below, _] = sides(cell, size);
        Some((cell, if rng.bool() { left.or(below) } else { below.or(left) }?))
    };
    (0..size * size).filter_map(passage).collect()
}

/// Each row is cut into runs, and one cell of each run opens below.
fn sidewinder(size: u32, rng: &mut Rng) -> Passages {
    let (mut passages, mut run_start) = (Vec::new(), size);
    for cell in 0..size * size {
        let [_, right, below, _] = sides(cell, size);
        if let Some(right) = right.filter(|_| below.is_none() || rng.bool()) {
            passages.push((cell, right));
        } else if below.is_some() {
            let opening = rng.u32(run_start..=cell);
            passages.push((opening, opening - size));
            run_start = cell + 1;
        }
    }
    passages
}

/// A random walk, which carves the passage by which it first enters each cell.
fn aldous_broder(size: u32, rng: &mut Rng) -> Passages {
    let mut is_reached = vec![false; (size * size) as usize];
    let (mut cell, mut passages) = (0, Vec::new());
    is_reached[0] = true;
    while passages.len() + 1 < is_reached.len() {
        let next = wander(cell, size, rng);
        if !std::mem::replace(&mut is_reached[next as usize], true) {
            passages.push((cell, next));
        }
        cell = next;
    }
    passages
}

/// Random walks from each cell to the tree so far. Keeping only the last exit from each cell erases their loops.
fn wilson(size: u32, rng: &mut Rng) -> Passages {
    let mut is_reached = vec![false; (size * size) as usize];
    let (mut exits, mut passages) = (vec![0; is_reached.len()], Vec::new());
    is_reached[0] = true;
    for first in 1..size * size {
        let mut cell = first;
        while !is_reached[cell as usize] {
            exits[cell as usize] = wander(cell, size, rng);
            cell = exits[cell as usize];
        }
        cell = first;
        while !std::mem::replace(&mut is_reached[cell as usize], true) {
            passages.push((cell, exits[cell as usize]));
            cell = exits[cell as usize];
        }
    }
    passages
}

/// A depth-first search in random order.
fn backtracker(size: u32, rng: &mut Rng) -> Passages {
    let mut is_reached = vec![false; (size * size) as usize];
    let (mut stack, mut passages) = (vec![0], Vec::new());
    is_reached[0] = true;
    while let Some(&cell) = stack.last() {
        let open: Vec<u32> = neighbours(cell, size).filter(|&other| !is_reached[other as usize]).collect();
        if open.is_empty() {
            stack.pop();
            continue;
        }
        let next = open[rng.u32(..open.len() as u32) as usize];
        is_reached[next as usize] = true;
        passages.push((cell, next));
        stack.push(next);
    }
    passages
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    #[test]
    fn every_maze_is_perfect() {
        for algorithm in Algorithm::value_variants() {
            for (size, seed) in (1..=12).flat_map(|size| (0..10).map(move |seed| (size, seed))) {
                let mut groups: Vec<u32> = (0..size * size).collect();
                for (a, b) in algorithm.spanning_tree(size, &mut Rng::with_seed(seed)) {
                    assert_eq!((a % size).abs_diff(b % size) + (a / size).abs_diff(b / size), 1);
                    let (kept, merged) = (groups[a as usize], groups[b as usize]);
                    assert_ne!(kept, merged, "{algorithm:?} carves a loop at size {size}, seed {seed}");
                    groups.iter_mut().filter(|group| **group == merged).for_each(|group| *group = kept);
                }
                assert!(groups.iter().all(|&group| group == groups[0]), "{algorithm:?}, size {size}, seed {seed}");
            }
        }
    }

    /// A grid of 3 by 3 has 192 spanning trees. A binary tree makes four choices, and a sidewinder has 8 forms a row.
    #[test]
    fn each_algorithm_reaches_the_mazes_that_it_should() {
        use Algorithm::*;
        for (algorithm, kinds) in [(BinaryTree, 16), (Sidewinder, 64), (AldousBroder, 192), (Wilson, 192)] {
            let (mut rng, mut counts) = (Rng::with_seed(1), BTreeMap::new());
            for _ in 0..100 * kinds {
                let tree = algorithm.spanning_tree(3, &mut rng);
                let mut tree: Vec<_> = tree.into_iter().map(|(a, b)| (a.min(b), a.max(b))).collect();
                tree.sort_unstable();
                *counts.entry(tree).or_insert(0) += 1;
            }
            assert_eq!(counts.len(), kinds, "{algorithm:?}");
            let is_uniform = counts.values().all(|count| (60..140).contains(count));
            assert_eq!(is_uniform, algorithm != Sidewinder, "{algorithm:?}");
        }
    }
}
