//! The scene in units of one cell, and the limits on its size.

use navbake_level::{Body, Diagnostic, Origin, Purpose};

use crate::Walker;
use crate::space::{Flat, Plane, Vector, bounds, faces, length, minus, normal};

/// Cells along any axis. With those round the scene, they are counted in 16 bits.
const SIDE: f64 = 65_000.0;

/// Cells that the triangles touch, counted once for each triangle.
const FRAGMENTS: f64 = 48e6;

/// Rounding in the scene's own numbers, in cells. Along the ground, a face must reach this far into a cell to count.
pub(crate) const HAIR: f64 = 1.0 / 512.0;

/// The same for heights, which are kept in `f32`.
pub(crate) const SLACK: f64 = 1.0 / 100.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    /// It can be stood on.
    Tread,
    /// It can be stepped over.
    Solid,
    Obstacle,
}

pub(crate) struct Triangle {
    pub(crate) corners: [Vector; 3],
    pub(crate) kind: Kind,
    /// That of its plane, if it is a tread.
    slope: Flat,
}

impl Triangle {
    /// That of a tread.
    pub(crate) fn plane(&self) -> Plane {
        Plane { anchor: self.corners[0], slope: self.slope }
    }
}

/// Every length is in cells, and no X or Y is under 1.
pub(crate) struct Grid {
    pub(crate) triangles: Vec<Triangle>,
    pub(crate) rows: usize,
    pub(crate) radius: f64,
    pub(crate) height: f64,
    pub(crate) step: f64,
    /// In cells from the level's origin.
    corner: Vector,
    /// In the level's units.
    cell: f64,
}

impl Grid {
    /// # Errors
    /// The scene is too large for `cell`.
    pub(crate) fn new(bodies: &[&Body], walker: &Walker, cell: f64, file: &Origin) -> Result<Self, Diagnostic> {
        // A slope of exactly the limit is within it, whatever the rounding of its corners.
        let least_rise = libm::cos((walker.slope + 0.01).min(89.99).to_radians());
        let mut triangles = Vec::with_capacity(bodies.iter().map(|body| body.triangles.len()).sum());
        for body in bodies {
            triangles.extend(faces(body).filter_map(|corners| {
                let normal = normal(corners);
                let kind = match body.purpose {
                    Purpose::Obstacle => Kind::Obstacle,
                    Purpose::Scenery => Kind::Solid,
                    _ if normal[2] > least_rise * length(normal) => Kind::Tread,
                    _ => Kind::Solid,
                };
                (normal != [0.0; 3]).then_some(Triangle {
                    corners,
                    kind,
                    slope: [0, 1].map(|axis| -normal[axis] / normal[2]),
                })
            }));
        }
        let [low, high] = bounds(triangles.iter().flat_map(|triangle| triangle.corners));
        check_size(&triangles, minus(high, low), cell, file)?;
        let mut corner = low.map(|value| (value / cell).floor() - 1.0);
        // Heights near the origin are left as they are, so that 0 stays exactly 0.
        corner[2] = if corner[2].abs() < 4096.0 { 0.0 } else { corner[2] };
        for point in triangles.iter_mut().flat_map(|triangle| &mut triangle.corners) {
            *point = minus(point.map(|value| value / cell), corner);
        }
        let rows = if triangles.is_empty() { 0 } else { (high[1] / cell - corner[1]) as usize + 2 };
        let [radius, height, step] = [walker.radius, walker.height, walker.step].map(|size| size / cell);
        Ok(Self { triangles, rows, radius, height, step, corner, cell })
    }

    pub(crate) fn to_level(&self, point: Vector) -> Vector {
        [0, 1, 2].map(|axis| (point[axis] + self.corner[axis]) * self.cell)
    }

    /// The error for a scene with nowhere to stand.
    pub(crate) fn no_ground(&self, file: &Origin) -> Diagnostic {
        let (cause, help) = if self.triangles.iter().any(|triangle| triangle.kind == Kind::Tread) {
            (
                "the agent is too wide or too tall for every part of it",
                "give --radius and --height in the scene's own units, and a --cell-size well under both",
            )
        } else {
            (
                "no face that may be stood on looks up",
                "check --up and --slope, and that the faces' normals point outward",
            )
        };
        Diagnostic::new(file, format!("the level has no ground left: {cause}"), help)
    }
}

/// 1, 1.25, 2, 2.5 and 5 times the powers of ten, rising from below `size`.
pub(crate) fn round_sizes(size: f64) -> impl Iterator<Item = f64> {
    let first = libm::log10(size).floor() as i32 - 3;
    // Through text, so that each is the very number that a designer would type.
    (first..first + 40)
        .flat_map(|exponent| [100, 125, 200, 250, 500].map(|digits| format!("{digits}e{exponent}")))
        .filter_map(|text| text.parse().ok())
}

fn check_size(triangles: &[Triangle], extent: Vector, cell: f64, file: &Origin) -> Result<(), Diagnostic> {
    // A convex shape touches about as many cells as its area, its width and its depth come to, and one more.
    let (mut area, mut reach) = (0.0, 0.0);
    for triangle in triangles {
        let [low, high] = bounds(triangle.corners);
        area += normal(triangle.corners)[2].abs() / 2.0;
        reach += high[0] - low[0] + high[1] - low[1];
    }
    let side = extent.into_iter().fold(0.0, f64::max);
    let fits = |cell: f64| side / cell <= SIDE && (area / cell + reach) / cell + triangles.len() as f64 <= FRAGMENTS;
    if fits(cell) {
        return Ok(());
    }
    let limit = if side / cell > SIDE {
        format!("{SIDE} cells along a side")
    } else {
        format!("{FRAGMENTS} cells on its faces")
    };
    let [x, y, z] = extent.map(|side| format!("{side:.0}"));
    let message = format!(
        "the scene, of {x} x {y} x {z}, is too large for a cell size of {cell}: it passes the limit of {limit}"
    );
    let larger = round_sizes(cell).find(|&size| fits(size)).map(|size| format!("give --cell-size {size} or more; or "));
    let help = "give the agent's size in the scene's own units, mark distant objects as ignored, or split the scene";
    Err(Diagnostic::new(file, message, larger.unwrap_or_default() + help))
}
