//! A seeded outdoor level in metres: hills, trees, and walled yards with narrow gates.

use std::f64::consts::TAU;

use fastrand::Rng;
use navbake_kernel::space::{Flat, Vector, distance};
use navbake_level::{Body, Level, Point, Purpose};

use crate::subject::Trip;

/// Between the terrain's vertices, and between the yards.
const PITCH: f64 = 4.0;
const YARD_PITCH: f64 = 80.0;

/// Square metres for each tree.
const ROOM_PER_TREE: f64 = 500.0;

/// Half the width of a yard, of its walls and of its gate.
const YARD: f64 = 4.0;
const WALL: f64 = 0.15;
const GATE: f64 = 0.475;

pub struct Landscape {
    side: f64,
    /// The middle of each, and the way that its gate faces in radians.
    pub yards: Vec<(Flat, f64)>,
    trees: Vec<Flat>,
}

fn height([x, y]: Flat) -> f64 {
    16.0 * (x / 85.0 + 1.0).sin() * (y / 120.0).cos()
        + 5.0 * (x / 33.0).cos() * (y / 26.0).sin()
        + 0.8 * (x / 9.0 + y / 10.0).sin() * (y / 7.0).cos()
}

fn on_ground(at: Flat) -> Vector {
    [at[0], at[1], height(at)]
}

impl Landscape {
    pub fn new(side: f64) -> Self {
        let (mut rng, count) = (Rng::with_seed(1), (side / YARD_PITCH) as u32);
        let mut yard = |index: u32| {
            let middle =
                [index % count, index / count].map(|own| YARD_PITCH * (f64::from(own) + 0.25 + 0.5 * rng.f64()));
            (middle, TAU * rng.f64())
        };
        let mut land = Self { side, yards: (0..count * count).map(&mut yard).collect(), trees: Vec::new() };
        land.trees = (0..(side * side / ROOM_PER_TREE) as usize).map(|_| land.open_place(&mut rng)).collect();
        land
    }

    /// Clear of the yards.
    fn open_place(&self, rng: &mut Rng) -> Flat {
        loop {
            let at = [0, 1].map(|_| 5.0 + (self.side - 10.0) * rng.f64());
            if self.yards.iter().all(|yard| distance(yard.0, at) > 2.0 * YARD) {
                return at;
            }
        }
    }

    /// Every other one leads into a yard, and the rest from open ground to open ground.
    pub fn trips(&self, count: usize) -> Vec<Trip> {
        let mut rng = Rng::with_seed(2);
        let mut open = || loop {
            let at = self.open_place(&mut rng);
            if self.trees.iter().all(|&tree| distance(tree, at) > 1.0) {
                return at;
            }
        };
        let trip = |index: usize| {
            [open(), if index.is_multiple_of(2) { self.yards[index * 31 % self.yards.len()].0 } else { open() }]
        };
        (0..count).map(trip).map(|ends| ends.map(|end| on_ground(end).into())).collect()
    }

    pub fn level(&self) -> Level {
        let count = (self.side / PITCH) as u32;
        let corner = |at: [u32; 2]| Point::from(on_ground(at.map(|own| PITCH * f64::from(own))));
        let cells = (0..count * count).map(|index| (index % count, index / count));
        let halves =
            cells.flat_map(|(i, j)| [[[i, j], [i + 1, j], [i + 1, j + 1]], [[i, j], [i + 1, j + 1], [i, j + 1]]]);
        let mut level = Level::default();
        level.scene.push(Body::new(Purpose::Ground, halves.map(|half| half.map(corner)).collect()));
        let placed = |middle: Flat, angle: f64, [x, y]: Flat| {
            [middle[0] + x * angle.cos() - y * angle.sin(), middle[1] + x * angle.sin() + y * angle.cos()]
        };
        for &(middle, angle) in &self.yards {
            let (outer, inner) = (YARD + WALL, YARD - WALL);
            let sides =
                [[-outer, -outer, outer, -inner], [-outer, inner, outer, outer], [-outer, -outer, -inner, outer]];
            for [x0, y0, x1, y1] in
                sides.into_iter().chain([[inner, -outer, outer, -GATE], [inner, GATE, outer, outer]])
            {
                level.scene.push(prism(
                    &[[x0, y0], [x1, y0], [x1, y1], [x0, y1]].map(|own| placed(middle, angle, own)),
                    height(middle),
                ));
            }
        }
        for &tree in &self.trees {
            level.scene.push(prism(
                &[0, 1, 2, 3, 4, 5].map(|k| placed(tree, TAU * f64::from(k) / 6.0, [0.3, 0.0])),
                height(tree),
            ));
        }
        level
    }
}

/// With a lid and no bottom, sunk in ground of the given height.
fn prism(ring: &[Flat], ground: f64) -> Body {
    let [low, high] = [-4.0, 6.0]
        .map(|rise| move |k: usize| Point::from([ring[k % ring.len()][0], ring[k % ring.len()][1], ground + rise]));
    let walls = (0..ring.len()).flat_map(|k| [[low(k), low(k + 1), high(k + 1)], [low(k), high(k + 1), high(k)]]);
    Body::new(Purpose::Ground, walls.chain((2..ring.len()).map(|k| [0, k - 1, k].map(high))).collect())
}
