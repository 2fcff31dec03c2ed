//! The grid of cells that a scene is laid on, and the agent's size in those cells.

use navbake_kernel::space::{Flat, Plane, Vector, flat, minus};

use crate::walker::Walker;

/// How far a triangle must reach into a cell to count there, in cells. Without it, a wall that was drawn on a grid line
/// and saved as `f32` would block the cells on both sides.
pub(crate) const PLAN_TOLERANCE: f64 = 1.0 / 512.0;

/// Heights that differ by less than this many cells are equal, so a step or a ceiling that is at its limit passes.
pub(crate) const HEIGHT_TOLERANCE: f64 = 1.0 / 100.0;

/// Cells along a side of a tile.
pub(crate) const TILE: u32 = 512;

/// How far the detail mesh may lie from the scene by default, and at least, in cells.
const USUAL_ERROR: f64 = 0.7;
const LEAST_ERROR: f64 = 0.05;

/// A ledge is a tread if it is this fraction of the agent's height deep: 6 cm for a person.
const LEAST_TREAD: f64 = 1.0 / 30.0;

/// The most cells that a look for a tread, or for the far side of a kerb, may cover.
const FARTHEST_LOOK: f64 = 60.0;

/// The cells from `low` up to but not including `high`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Cells {
    pub(crate) low: [u32; 2],
    pub(crate) high: [u32; 2],
}

impl Cells {
    pub(crate) fn holds(self, cell: [u32; 2]) -> bool {
        (0..2).all(|axis| (self.low[axis]..self.high[axis]).contains(&cell[axis]))
    }

    pub(crate) fn grown(self, by: u32) -> Self {
        Self { low: self.low.map(|own| own - by), high: self.high.map(|own| own + by) }
    }

    pub(crate) fn size(self) -> [u32; 2] {
        [0, 1].map(|axis| self.high[axis] - self.low[axis])
    }

    pub(crate) fn rectangle(self) -> [Flat; 2] {
        [self.low, self.high].map(|corner| corner.map(f64::from))
    }

    /// Cut across its longer side at a multiple of `unit` cells. `None` if it is one such square.
    pub(crate) fn halves(self, unit: u32) -> Option<[Self; 2]> {
        let axis = usize::from(self.size()[1] > self.size()[0]);
        let (mut first, mut second) = (self, self);
        first.high[axis] = self.low[axis] + self.size()[axis] / unit / 2 * unit;
        second.low[axis] = first.high[axis];
        (self.size()[axis] > unit).then_some([first, second])
    }
}

/// The agent and the tolerances. All are in cells.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Gauge {
    pub(crate) radius: f64,
    pub(crate) height: f64,
    pub(crate) step: f64,
    /// The least depth of a tread.
    pub(crate) tread: f64,
    /// The widest that steep ground no higher than a step can be: a ridge, crossed aslant.
    pub(crate) kerb: u32,
    /// How far the detail mesh may lie from the scene.
    pub(crate) error: f64,
}

impl Gauge {
    /// `error` is in the level's units.
    pub(crate) fn new(walker: &Walker, cell: f64, error: Option<f64>) -> Self {
        let [radius, height, step] = [walker.radius, walker.height, walker.step].map(|size| size / cell);
        let kerb = (3.0 * step / libm::tan(walker.slope.max(1.0).to_radians()) + 2.0).min(FARTHEST_LOOK) as u32;
        let error = error.map_or(USUAL_ERROR, |error| (error / cell).max(LEAST_ERROR));
        Self { radius, height, step, tread: (LEAST_TREAD * height).min(FARTHEST_LOOK), kerb, error }
    }

    /// How far ground may lie from the plane that stands for it. Two spans of one cell must never share a plane.
    pub(crate) fn fit(&self) -> f64 {
        (self.error.min(USUAL_ERROR) * (0.5 / USUAL_ERROR)).min(self.height / 8.0)
    }

    /// How far from a cell the triangles can bear on it and on its links, kerbs apart.
    pub(crate) fn sway(&self) -> u32 {
        self.tread as u32 + 2
    }
}

/// Where the grid lies in the level.
#[derive(Clone, Copy)]
pub(crate) struct Frame {
    /// The grid's origin, in cells from the level's.
    corner: Vector,
    /// The side of a cell, in the level's units.
    pub(crate) cell: f64,
}

impl Frame {
    /// For a scene that starts at `low`. The level's origin is the middle of a tile, so an edit moves no tile, and a
    /// small scene round the origin has only one. There is a tile to spare before the scene.
    pub(crate) fn new(low: Vector, cell: f64) -> Self {
        let tile = f64::from(TILE);
        let [x, y] = flat(low).map(|own| ((own / cell / tile + 0.5).floor() - 1.5) * tile);
        // Spans keep heights in `f32`, so a scene that lies high or deep is shifted. Any other keeps 0 at exactly 0.
        Self { corner: [x, y, (low[2] / cell / 4096.0).trunc() * 4096.0], cell }
    }

    pub(crate) fn to_grid(self, point: Vector) -> Vector {
        minus(point.map(|value| value / self.cell), self.corner)
    }

    pub(crate) fn to_level(self, point: Vector) -> Vector {
        [0, 1, 2].map(|axis| (point[axis] + self.corner[axis]) * self.cell)
    }

    pub(crate) fn flat_to_level(self, [x, y]: Flat) -> Flat {
        flat(self.to_level([x, y, 0.0]))
    }

    pub(crate) fn plane_to_level(self, plane: Plane) -> Plane {
        Plane { anchor: self.to_level(plane.anchor), ..plane }
    }
}
