//! The regions into which a chunked mesh is cut: a grid, or the whole ground. Each of the level's instances, or
//! *parts*, is a chunk of its own that lies over these.

use navbake_kernel::lattice::{HALF_SPAN, Lattice, Ring};
use navbake_level::{Diagnostic, Origin};

/// The most squares of a grid.
const MOST_SQUARES: f64 = 65_536.0;

/// How the ground is cut into chunks.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Chunking {
    /// It is not.
    #[default]
    Off,
    /// Each part of the level is one, and the rest is one.
    Parts,
    /// Each part is one, and the rest is cut into squares of this side, in the level's units.
    Grid(f64),
}

/// The name and region of each chunk that is no part of the level. `bounds` is the box round the walkable shapes, in
/// the level's units.
pub(crate) fn grid(
    chunking: Chunking,
    lattice: Lattice,
    bounds: [[f64; 2]; 2],
    file: &Origin,
) -> Result<Vec<(String, Vec<Ring>)>, Diagnostic> {
    let rectangle = |corners: [[f64; 2]; 2]| {
        let in_range = |units: f64| units.clamp(-2.0 * HALF_SPAN, 2.0 * HALF_SPAN).round() as i32;
        let [[x0, y0], [x1, y1]] = corners.map(|corner| lattice.to_units(corner).map(in_range));
        vec![vec![[x0, y0], [x1, y0], [x1, y1], [x0, y1]]]
    };
    Ok(match chunking {
        Chunking::Off => Vec::new(),
        Chunking::Parts => vec![(String::new(), rectangle([[f64::MIN; 2], [f64::MAX; 2]]))],
        Chunking::Grid(side) => {
            let [low, high] = [bounds[0].map(|at| (at / side).floor()), bounds[1].map(|at| (at / side).ceil())];
            let [columns, rows] = [0, 1].map(|axis| (high[axis] - low[axis]).max(1.0));
            if !(side > 0.0 && side.is_finite() && columns * rows <= MOST_SQUARES) {
                let extent = (bounds[1][0] - bounds[0][0]).max(bounds[1][1] - bounds[0][1]);
                let message = format!("a chunk size of {side} does not cut the level into 1 to {MOST_SQUARES} squares");
                return Err(Diagnostic::new(file, message, format!("give a size of {:.3} or more", extent / 250.0)));
            }
            let squares = (0..rows as u32).flat_map(|row| (0..columns as u32).map(move |column| [column, row]));
            let square = |index: [u32; 2]| {
                let [column, row] = [0, 1].map(|axis| low[axis] + f64::from(index[axis]) + 0.0);
                (
                    format!("{column},{row}"),
                    rectangle([[column, row], [column + 1.0, row + 1.0]].map(|at| at.map(|k| k * side))),
                )
            };
            squares.map(square).collect()
        }
    })
}
