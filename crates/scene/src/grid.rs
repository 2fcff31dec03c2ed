//! Stage 1: scales the scene so that a cell is 1 wide, and tells the walkable triangles from the rest by their slope.
//! Recast does the second in `rcMarkWalkableTriangles`.

use navbake_kernel::space::{Flat, Plane, Vector, bounds, length, minus, normal};
use navbake_level::{Body, Diagnostic, Origin, Purpose};

use crate::bodies::triangles_of;
use crate::walker::{Walker, round_sizes};

/// The most cells along any axis. With the empty border round the scene, a column's number still fits 16 bits.
const MOST_CELLS_A_SIDE: f64 = 65_000.0;

/// The most spans: cells that the triangles touch, counted once for each triangle.
const MOST_SPANS: f64 = 48e6;

/// How far a triangle must reach into a cell to count there, in cells. Without it, a wall that was drawn on a grid line
/// and saved as `f32` would block the cells on both sides.
pub(crate) const PLAN_TOLERANCE: f64 = 1.0 / 512.0;

/// Heights that differ by less than this many cells are equal, so a step or a ceiling that is at its limit passes.
pub(crate) const HEIGHT_TOLERANCE: f64 = 1.0 / 100.0;

/// What a triangle is to the agent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Faces up, and is no steeper than the slope limit.
    Walkable,
    /// Too steep to stand on, or only scenery. The agent steps over it where it is low.
    Solid,
    /// Blocks wherever it rises above the ground, however little.
    Obstacle,
}

pub(crate) struct Triangle {
    pub(crate) corners: [Vector; 3],
    pub(crate) kind: Kind,
    /// The gradient of its plane. Not finite if it is vertical.
    slope: Flat,
}

impl Triangle {
    /// The plane of a walkable triangle.
    pub(crate) fn plane(&self) -> Plane {
        Plane { anchor: self.corners[0], slope: self.slope }
    }
}

/// The triangles and the agent's size, all in cells. The scene is shifted so that every X and Y is at least 1, which
/// leaves a cell on every side of each one that is filled.
pub(crate) struct Grid {
    pub(crate) triangles: Vec<Triangle>,
    /// How many cells there are along Y.
    pub(crate) rows: usize,
    pub(crate) radius: f64,
    pub(crate) height: f64,
    pub(crate) step: f64,
    /// Where the grid's origin lies, in cells from the level's.
    corner: Vector,
    /// The side of a cell, in the level's units.
    cell: f64,
}

impl Grid {
    /// # Errors
    /// The scene is too large for `cell`.
    pub(crate) fn new(bodies: &[&Body], walker: &Walker, cell: f64, file: &Origin) -> Result<Self, Diagnostic> {
        // A slope of exactly the limit is within it, whatever the rounding of its corners.
        let least_cosine = libm::cos((walker.slope + 0.01).min(89.99).to_radians());
        let mut triangles = Vec::with_capacity(bodies.iter().map(|body| body.triangles.len()).sum());
        for body in bodies {
            triangles.extend(triangles_of(body).filter_map(|corners| {
                let normal = normal(corners);
                let kind = match body.purpose {
                    Purpose::Obstacle => Kind::Obstacle,
                    Purpose::Scenery => Kind::Solid,
                    _ if normal[2] > least_cosine * length(normal) => Kind::Walkable,
                    _ => Kind::Solid,
                };
                (normal != [0.0; 3]).then_some(Triangle { corners, kind, slope: Plane::of(corners).slope })
            }));
        }
        let [low, high] = bounds(triangles.iter().flat_map(|triangle| triangle.corners));
        check_size(&triangles, minus(high, low), cell, file)?;
        let mut corner = low.map(|value| (value / cell).floor() - 1.0);
        // Spans keep heights in `f32`, so a scene that lies high or deep is shifted. Any other keeps 0 at exactly 0.
        corner[2] = if corner[2].abs() < 4096.0 { 0.0 } else { corner[2] };
        for point in triangles.iter_mut().flat_map(|triangle| &mut triangle.corners) {
            *point = minus(point.map(|value| value / cell), corner);
        }
        let rows = if triangles.is_empty() { 0 } else { (high[1] / cell - corner[1]) as usize + 2 };
        let [radius, height, step] = [walker.radius, walker.height, walker.step].map(|size| size / cell);
        Ok(Self { triangles, rows, radius, height, step, corner, cell })
    }

    /// A point of the grid in the level's coordinates.
    pub(crate) fn to_level(&self, point: Vector) -> Vector {
        [0, 1, 2].map(|axis| (point[axis] + self.corner[axis]) * self.cell)
    }

    /// The error for a scene with nowhere to stand.
    pub(crate) fn no_ground(&self, file: &Origin) -> Diagnostic {
        let (cause, help) = if self.triangles.iter().any(|triangle| triangle.kind == Kind::Walkable) {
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

/// Refuses a scene that would pass a limit, before any cell is filled, and names a cell size that would do.
fn check_size(triangles: &[Triangle], extent: Vector, cell: f64, file: &Origin) -> Result<(), Diagnostic> {
    // A convex shape touches about as many cells as its area, its width and its depth come to, and one more.
    let (mut area, mut extents) = (0.0, 0.0);
    for triangle in triangles {
        let [low, high] = bounds(triangle.corners);
        area += normal(triangle.corners)[2].abs() / 2.0;
        extents += high[0] - low[0] + high[1] - low[1];
    }
    let side = extent.into_iter().fold(0.0, f64::max);
    let fits = |cell: f64| {
        side / cell <= MOST_CELLS_A_SIDE && (area / cell + extents) / cell + triangles.len() as f64 <= MOST_SPANS
    };
    if fits(cell) {
        return Ok(());
    }
    let limit = if side / cell > MOST_CELLS_A_SIDE {
        format!("{MOST_CELLS_A_SIDE} cells along a side")
    } else {
        format!("{MOST_SPANS} cells on its faces")
    };
    let [x, y, z] = extent.map(|side| format!("{side:.0}"));
    let message = format!(
        "the scene, of {x} x {y} x {z}, is too large for a cell size of {cell}: it passes the limit of {limit}"
    );
    let larger = round_sizes(cell).find(|&size| fits(size)).map(|size| format!("give --cell-size {size} or more; or "));
    let help = "give the agent's size in the scene's own units, mark distant objects as ignored, or split the scene";
    Err(Diagnostic::new(file, message, larger.unwrap_or_default() + help))
}
