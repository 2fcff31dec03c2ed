//! Refuses a scene that is too large, before any cell is filled.

use navbake_kernel::space::{Vector, bounds, minus};
use navbake_level::{Body, Diagnostic, Origin};

use crate::bodies::triangles_of;
use crate::walker::round_sizes;

/// The most cells along any axis. With more, the lattice could not keep the two faces of a thin wall apart.
const MOST_CELLS_A_SIDE: f64 = 250_000.0;

/// The most tiles, and the most spans in one: cells that the triangles touch, counted once for each triangle.
pub(crate) const MOST_TILES: usize = 40_000;
pub(crate) const MOST_SPANS: usize = 48_000_000;

/// The most triangles of all tiles together. One counts for each tile that it touches.
pub(crate) const MOST_TILE_TRIANGLES: usize = 64_000_000;

/// The lowest corner of the box round some bodies.
///
/// # Errors
/// The box is too large for `cell`.
pub(crate) fn corner(bodies: &[&Body], cell: f64, file: &Origin) -> Result<Vector, Diagnostic> {
    let [low, high] = bounds(bodies.iter().flat_map(|body| triangles_of(body)).flatten());
    let extent = minus(high, low);
    let fits = |cell: f64| extent.iter().all(|side| side / cell <= MOST_CELLS_A_SIDE);
    if fits(cell) {
        return Ok(if low[0].is_finite() { low } else { [0.0; 3] });
    }
    let [x, y, z] = extent.map(|side| format!("{side:.0}"));
    let limit = format!("{MOST_CELLS_A_SIDE} cells along a side");
    let larger = round_sizes(cell).find(|&size| fits(size)).map(|size| format!("give --cell-size {size} or more; or "));
    Err(refusal(&format!("the scene, of {x} x {y} x {z},"), cell, &limit, &larger.unwrap_or_default(), file))
}

/// The error for a scene that passes a limit on its tiles.
pub(crate) fn too_dense(limit: &str, cell: f64, file: &Origin) -> Diagnostic {
    refusal("the scene", cell, limit, "give a larger --cell-size; or ", file)
}

fn refusal(what: &str, cell: f64, limit: &str, advice: &str, file: &Origin) -> Diagnostic {
    let message = format!("{what} is too large for a cell size of {cell}: it passes the limit of {limit}");
    let help = "give the agent's size in the scene's own units, mark distant objects as ignored, or split the scene";
    Diagnostic::new(file, message, format!("{advice}{help}"))
}
