//! Each stage on a scene that is small enough to work out on paper.
//!
//! A cell is 1 wide and every scene starts between 1 and 2 along X and Y, so the grid's coordinates are the scene's
//! own.

mod borders;
mod floors;
mod grouping;
mod spans;

use navbake_kernel::space::{Flat, Vector};
use navbake_level::{Body, Origin, Point, Purpose};

use crate::compact::{CompactHeightfield, CompactSpan};
use crate::grid::Grid;
use crate::heightfield::Heightfield;
use crate::walker::Walker;

const WALKER: Walker = Walker { radius: 0.0, height: 8.0, step: 2.0, slope: 45.0 };

/// Convex faces, whose corners run anticlockwise from outside.
fn body(faces: &[Vec<Vector>]) -> Body {
    let fans = faces.iter().flat_map(|face| (2..face.len()).map(|k| [face[0], face[k - 1], face[k]].map(Point::from)));
    Body::new(Purpose::Ground, fans.collect())
}

fn rectangle([left, bottom]: Flat, [right, top]: Flat) -> [Flat; 4] {
    [[left, bottom], [right, bottom], [right, top], [left, top]]
}

/// One face that looks up.
fn sheet(outline: &[Flat], height: impl Fn(Flat) -> f64) -> Body {
    body(&[outline.iter().map(|&[x, y]| [x, y, height([x, y])]).collect()])
}

fn floor(low: Flat, high: Flat, height: f64) -> Body {
    sheet(&rectangle(low, high), |_| height)
}

/// A closed box.
fn block(low: Flat, high: Flat, [bottom, top]: [f64; 2]) -> Body {
    let [under, over] = [bottom, top].map(|z| rectangle(low, high).map(|[x, y]| [x, y, z]));
    let mut faces = vec![over.to_vec(), under.into_iter().rev().collect()];
    faces.extend((0..4).map(|k| vec![under[k], under[(k + 1) % 4], over[(k + 1) % 4], over[k]]));
    body(&faces)
}

fn used_as(purpose: Purpose, body: Body) -> Body {
    Body::new(purpose, body.triangles)
}

fn grid_for(walker: Walker, bodies: &[Body]) -> Grid {
    let grid = Grid::new(&Vec::from_iter(bodies), &walker, 1.0, &Origin::default()).unwrap();
    assert_eq!(grid.to_level([0.0; 3]), [0.0; 3], "the scene must start between 1 and 2");
    grid
}

fn grid(bodies: &[Body]) -> Grid {
    grid_for(WALKER, bodies)
}

fn compact(grid: &Grid) -> CompactHeightfield<'_> {
    CompactHeightfield::new(grid, Heightfield::new(grid))
}

/// The compact spans of a cell with their indexes, from the bottom up.
fn spans_in<'a>(compact: &'a CompactHeightfield, cell: [u32; 2]) -> Vec<(usize, &'a CompactSpan)> {
    compact.spans.iter().enumerate().filter(|(_, span)| span.cell == cell).collect()
}
