//! Seeded levels of any size. Passages are at least 2 units wide, so they stay open for a radius of 0.4.
//!
//! The same size and seed give the same level on every machine.

mod carve;
mod native;

use std::f64::consts::TAU;

pub use carve::Algorithm;
use carve::neighbours;
use clap::ValueEnum;
use fastrand::Rng;
use navbake_level::{Level, Marker, Shape};

/// A kind of level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Kind {
    /// A perfect maze of N by N cells
    Maze,
    /// N by N furnished rooms, joined by corridors with some loops
    Rooms,
    /// An open field with N times N rocks and walls
    Scatter,
}

impl Kind {
    /// The largest size that the command takes, whose level bakes to about a million polygons.
    pub fn largest_size(self) -> u32 {
        match self {
            Self::Maze => 1000,
            Self::Rooms => 250,
            Self::Scatter => 500,
        }
    }

    /// The text of a native level. Only a maze heeds `algorithm`.
    pub fn to_json(self, size: u32, seed: u64, algorithm: Algorithm) -> String {
        native::write(&match self {
            Self::Maze => maze(size, seed, algorithm),
            Self::Rooms => rooms(size, seed),
            Self::Scatter => scatter(size, seed),
        })
    }
}

/// A perfect maze of `size` by `size` cells, each 3 units across.
pub fn maze(size: u32, seed: u64, algorithm: Algorithm) -> Level {
    const CELL: f64 = 3.0;
    let size = size.max(1);
    let mut level = Level::default();
    let corner = |cell: u32| [f64::from(cell % size) * CELL, f64::from(cell / size) * CELL];
    let mut carve = |a: u32, b: u32| {
        let [x, y] = corner(a.max(b));
        level.walkable.push(Shape::rectangle(corner(a.min(b)), [x + 2.0, y + 2.0]));
    };
    carve(0, 0);
    algorithm.spanning_tree(size, &mut Rng::with_seed(seed)).into_iter().for_each(|(a, b)| carve(a, b));
    let far = f64::from(size) * CELL - 2.0;
    level.markers = vec![Marker::new("spawn", [1.0, 1.0]), Marker::new("exit", [far, far])];
    level
}

/// A dungeon of `size` by `size` furnished rooms, each in a plot 24 units across, joined by corridors with some loops.
pub fn rooms(size: u32, seed: u64) -> Level {
    const PLOT: f64 = 24.0;
    let (size, mut rng, mut level) = (size.max(1), Rng::with_seed(seed), Level::default());
    let mut centres = Vec::new();
    for plot in 0..size * size {
        let centre = [plot % size, plot / size].map(|index| f64::from(index) * PLOT + f64::from(rng.u32(10..=14)));
        // Overlapping boxes give a room alcoves and inner corners.
        for _ in 0..3 {
            let [low, high] = [-1.0, 1.0].map(|sign| centre.map(|value| value + sign * f64::from(rng.u32(3..=9))));
            level.walkable.push(Shape::rectangle(low, high));
        }
        for _ in 0..rng.u32(0..4) {
            // Clear of the corridors, which run through the centre.
            let [x, y] = centre.map(|value| value + f64::from(rng.u32(3..=5)) * if rng.bool() { 1.0 } else { -1.0 });
            level.obstacles.push(Shape::rectangle([x - 0.5, y - 0.5], [x + 0.5, y + 0.5]));
        }
        centres.push(centre);
    }
    let mut passages = Algorithm::Backtracker.spanning_tree(size, &mut rng);
    let pairs = (0..size * size).flat_map(|plot| neighbours(plot, size).map(move |other| (plot, other)));
    passages.extend(pairs.filter(|_| rng.u32(..10) == 0));
    for (a, b) in passages {
        let ([x0, y0], [x1, y1]) = (centres[a as usize], centres[b as usize]);
        level.walkable.push(Shape::rectangle([x0.min(x1) - 1.0, y0 - 1.0], [x0.max(x1) + 1.0, y0 + 1.0]));
        level.walkable.push(Shape::rectangle([x1 - 1.0, y0.min(y1) - 1.0], [x1 + 1.0, y0.max(y1) + 1.0]));
    }
    level.markers = vec![Marker::new("spawn", centres[0]), Marker::new("exit", centres[centres.len() - 1])];
    level
}

/// An open field, `size` times 10 units across, strewn with about `size` squared rocks and walls that may overlap.
pub fn scatter(size: u32, seed: u64) -> Level {
    let (size, mut rng, mut level) = (size.max(1), Rng::with_seed(seed), Level::default());
    let side = f64::from(size) * 10.0;
    // The rim stays clear, so the markers there are always joined.
    level.walkable.push(Shape::rectangle([-10.0; 2], [side + 10.0; 2]));
    for _ in 0..size * size {
        let (centre, heading) = ([rng.f64() * side, rng.f64() * side], rng.f64() * TAU);
        let at = |angle: f64, reach: f64| [centre[0] + reach * libm::cos(angle), centre[1] + reach * libm::sin(angle)];
        level.obstacles.push(if rng.u32(..4) == 0 {
            Shape::line([at(heading, 7.0), at(heading, -7.0)], 1.0)
        } else {
            let corners = rng.u32(4..=7);
            Shape::polygon(
                (0..corners).map(|k| at(heading + TAU * f64::from(k) / f64::from(corners), 2.0 + 3.0 * rng.f64())),
            )
        });
    }
    level.markers = vec![Marker::new("spawn", [-9.0; 2]), Marker::new("exit", [side + 9.0; 2])];
    level
}
