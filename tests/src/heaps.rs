//! Random heaps of shapes, about [`SIDE`] units across. Most lie on a coarse grid, so that they touch, repeat and
//! line up far more often than chance would have it.

use fastrand::Rng;
use navbake_level::{Area, Door, Figure, Level, Link, Point, Shape};

use crate::plane::P;

pub const SIDE: f64 = 16.0;

pub struct Heap {
    pub rng: Rng,
    /// 0: boxes on whole numbers. 1: any figure on whole numbers. 2: any figure anywhere.
    style: u64,
}

impl Heap {
    pub fn new(seed: u64) -> Self {
        Self { rng: Rng::with_seed(seed), style: seed % 3 }
    }

    /// Anywhere in the level or a little outside.
    pub fn anywhere(&mut self) -> P {
        [0, 1].map(|_| self.rng.f64() * (SIDE + 2.0) - 1.0)
    }

    /// On a grid of halves as often as not, and always on one fine enough to be exact in every mesh.
    pub fn end(&mut self) -> P {
        let grid = if self.rng.bool() { 2.0 } else { 4096.0 };
        self.anywhere().map(|value| (value * grid).round() / grid)
    }

    fn near(&mut self, centre: P, reach: f64) -> P {
        let point = centre.map(|value| value + reach * (2.0 * self.rng.f64() - 1.0));
        if self.style == 2 { point } else { point.map(f64::round) }
    }

    fn ring(&mut self, centre: P, reach: f64) -> Vec<Point> {
        (0..self.rng.u32(3..7)).map(|_| self.near(centre, reach).into()).collect()
    }

    pub fn shape(&mut self, reach: f64) -> Shape {
        let centre = self.anywhere();
        match if self.style == 0 { 0 } else { self.rng.u32(..10) } {
            0..3 => Shape::rectangle(self.near(centre, reach), self.near(centre, reach)),
            3 => Shape::circle(self.near(centre, 0.0), f64::from(self.rng.u32(1..4)) * reach / 6.0),
            4 => Shape::line([self.near(centre, reach), self.near(centre, reach)], 0.5),
            5 => Shape::new(Figure::Polygon {
                outline: self.ring(centre, reach),
                holes: vec![self.ring(centre, reach / 2.0)],
            }),
            _ => Shape::polygon(self.ring(centre, reach)),
        }
    }

    /// Ground and obstacles.
    pub fn level(&mut self) -> Level {
        let mut level = Level::default();
        if self.rng.u32(..4) > 0 {
            level.walkable.push(Shape::rectangle([0.0; 2], [SIDE; 2]));
        }
        (0..self.rng.u32(1..7)).for_each(|_| level.walkable.push(self.shape(8.0)));
        (0..self.rng.u32(..if self.style == 0 { 40 } else { 14 })).for_each(|_| level.obstacles.push(self.shape(3.0)));
        level
    }

    /// Decks, and ramps that cross them, pierce them and rest on them. Each is a floor, in the order of its name.
    pub fn tower(&mut self) -> Level {
        let mut level = Level::default();
        for index in 0..self.rng.u32(3..10) {
            let (floor, centre) = (format!("f{index}"), self.anywhere());
            let [x, y] = self.near(centre, 0.0);
            let [width, depth] = [0, 1].map(|_| f64::from(self.rng.u32(2..9)));
            let (sin, cos) = if self.style == 0 { (0.0, 1.0) } else { (self.rng.f64() * 6.0).sin_cos() };
            let (base, slope) =
                ([0.0, 0.25, 1.0, 2.0][self.rng.usize(..4)], [0.0, 0.0, 0.25, -0.5, 1.0][self.rng.usize(..5)]);
            let corner = |[u, v]: P| [x + u * cos - v * sin, y + u * sin + v * cos, base + slope * u];
            let outline = match index {
                0 => [[0.0, 0.0], [SIDE, 0.0], [SIDE, SIDE], [0.0, SIDE]].map(|[x, y]| [x, y, 0.0]),
                _ => [[0.0, 0.0], [width, 0.0], [width, depth], [0.0, depth]].map(corner),
            };
            let mut deck = Shape::polygon(outline);
            deck.floor = Some(floor.clone());
            level.walkable.push(deck);
            level.obstacles.extend((0..3).map(|_| on_floor(&self.shape(3.0), &floor, 0.0)));
        }
        level
    }

    /// The same ground and doors, with each walkable shape on a floor of its own and within a step of the others.
    pub fn in_floors(&mut self, level: &Level) -> Level {
        let mut split = Level::default();
        for (index, shape) in level.walkable.iter().enumerate() {
            let (floor, height) = (format!("f{index}"), [0.0, 0.0, 0.1, 0.3][self.rng.usize(..4)]);
            let moved = |shape: &Shape| on_floor(shape, &floor, height);
            split.walkable.push(moved(shape));
            split.obstacles.extend(level.obstacles.iter().map(moved));
            split.doors.extend(level.doors.iter().map(|door| Door::new(&door.name, moved(&door.shape))));
        }
        split
    }

    /// A level with three areas `a0`.., three doors `d0`.. and up to three links `l0`..
    pub fn furnished_level(&mut self) -> Level {
        let mut level = self.level();
        for index in 0..3 {
            let cost = [1.0, 1.3, 2.0, 4.0, 20.0][self.rng.usize(..5)];
            level.areas.push(Area::new(format!("a{index}"), cost, self.shape(7.0)));
            level.doors.push(Door::new(format!("d{index}"), self.shape(4.0)));
            let mut link = Link::new(format!("l{index}"), self.end(), self.end());
            (link.one_way, link.cost) = (self.rng.bool(), self.rng.bool().then(|| f64::from(self.rng.u32(..12))));
            level.links.extend(self.rng.bool().then_some(link));
        }
        level
    }
}

/// A copy of one of a heap's shapes, on a floor and at a height.
pub fn on_floor(shape: &Shape, floor: &str, height: f64) -> Shape {
    let mut moved = shape.clone();
    moved.floor = Some(floor.to_owned());
    points_mut(&mut moved).for_each(|point| point.z = height);
    moved
}

pub fn points_mut(shape: &mut Shape) -> impl Iterator<Item = &mut Point> {
    let (first, holes): (&mut [Point], &mut [Vec<Point>]) = match &mut shape.figure {
        Figure::Polygon { outline, holes } => (outline, holes),
        Figure::Line { points, .. } => (points, &mut []),
        Figure::Circle { centre, .. } => (std::slice::from_mut(centre), &mut []),
        _ => panic!("the heaps have no other figure"),
    };
    first.iter_mut().chain(holes.iter_mut().flatten())
}

/// Multiplies a circle's radius or a line's width.
pub fn widen(shape: &mut Shape, factor: f64) {
    if let Figure::Circle { radius: size, .. } | Figure::Line { width: size, .. } = &mut shape.figure {
        *size *= factor;
    }
}
