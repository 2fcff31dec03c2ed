//! One level of the soak, with its settings and how far rounding may move its mesh.

use navbake_baker::Settings;
use navbake_level::Level;

use crate::heaps::SIDE;
use crate::plane::{P, bounds};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// Shapes that touch, repeat and cross themselves.
    Heap,
    /// The same, with each point moved by about a lattice unit.
    Hairline,
    /// A heap with specks, needles and shapes far larger than the level.
    Extremes,
    /// Long rings and lines that cross themselves at a few points.
    Scribble,
    /// Squares and half squares, edge to edge.
    Tiles,
    /// A heap with each walkable shape on a floor of its own, within a step of the others.
    Patchwork,
    /// Decks, and ramps that pierce them.
    Tower,
    /// A spiral of treads or ramps over a hall.
    Stairs,
    /// Floors whose outlines are not planar.
    Warped,
    /// A 3D scene: a heap of boxes and loose faces.
    Scene,
    /// Closed solids, in and on each other.
    Solids,
    /// Hills across several tiles, with walls, trees, kerbs and decks on them.
    Landscape,
}

impl Kind {
    pub(super) fn all() -> impl Iterator<Item = Self> {
        WEIGHTS.into_iter().map(|entry| entry.0)
    }

    pub fn is_scene(self) -> bool {
        self >= Self::Scene
    }

    /// Whether it has gaps and walls so thin that rounding decides if they are there.
    pub(super) fn has_slivers(self) -> bool {
        matches!(self, Self::Hairline | Self::Extremes)
    }
}

/// Each kind, and how many seeds in a hundred are of it.
pub(super) const WEIGHTS: [(Kind, usize); 12] = [
    (Kind::Heap, 19),
    (Kind::Hairline, 14),
    (Kind::Extremes, 12),
    (Kind::Scribble, 10),
    (Kind::Tiles, 10),
    (Kind::Patchwork, 8),
    (Kind::Tower, 12),
    (Kind::Stairs, 5),
    (Kind::Warped, 4),
    (Kind::Scene, 3),
    (Kind::Solids, 2),
    (Kind::Landscape, 1),
];

pub struct Case {
    pub seed: u64,
    pub kind: Kind,
    pub level: Level,
    pub settings: Settings,
    /// Points that are checked, besides those drawn at random.
    pub probes: Vec<P>,
    /// How many sets of points are drawn.
    pub(super) rounds: usize,
    pub(super) frame: Frame,
    /// No less than a lattice unit, in the level's units.
    pub(super) grain: f64,
}

/// Where a level is put, which was drawn [`SIDE`] units across at the origin.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub(super) scale: f64,
    pub(super) angle: f64,
    pub(super) shift: P,
}

impl Frame {
    pub(super) fn place(self, [x, y]: P) -> P {
        let (sin, cos) = self.angle.sin_cos();
        [self.shift[0] + self.scale * (x * cos - y * sin), self.shift[1] + self.scale * (x * sin + y * cos)]
    }
}

impl Case {
    /// A given level of shapes, to be checked as those of a kind are.
    pub fn of(kind: Kind, level: Level, settings: Settings) -> Self {
        let [low, high] = bounds(level.walkable.iter().flat_map(|shape| shape.figure.points()).map(|at| [at.x, at.y]));
        let frame = Frame { scale: (high[0] - low[0]).max(high[1] - low[1]) / SIDE, angle: 0.0, shift: low };
        Self { seed: 0, kind, grain: grain(&level, frame), level, settings, probes: Vec::new(), rounds: 1, frame }
    }

    /// How far rounding may move an edge.
    pub fn hair(&self) -> f64 {
        8.0 * self.grain
    }

    /// Heights this far apart may be taken for one.
    pub fn height_hair(&self) -> f64 {
        128.0 * self.grain + 1e-4 * self.frame.scale
    }
}

/// See [`Case::grain`].
pub(super) fn grain(level: &Level, frame: Frame) -> f64 {
    let reaches = level.walkable.iter().flat_map(|shape| {
        let reach = 1.1 * shape.figure.reach();
        shape.figure.points().flat_map(move |p| [[p.x - reach, p.y - reach], [p.x + reach, p.y + reach]])
    });
    let [low, high] = bounds(reaches.chain([[-2.0; 2], [SIDE + 2.0; 2]].map(|corner| frame.place(corner))));
    let farthest = low.iter().chain(&high).fold(0.0, |most, value| value.abs().max(most));
    ((high[0] - low[0]).max(high[1] - low[1]) / f64::from(1 << 25)).max(2.0 * f64::EPSILON * farthest)
}
