//! Each stage on a scene that is small enough to work out on paper.
//!
//! A cell is 1 wide, and the scenes lie in one tile. The grid's coordinates are the scene's own, plus [`SHIFT`].

mod borders;
mod floors;
mod grouping;
mod plains;
mod spans;

use navbake_kernel::space::{Flat, Vector};
use navbake_level::{Body, Origin, Point, Purpose};

use crate::compact::CompactHeightfield;
use crate::facets::{self, Facets};
use crate::heightfield::Heightfield;
use crate::outskirts::{Outskirts, TileGround};
use crate::pipeline::Scene;
use crate::plains::Plains;
use crate::spans::CompactSpan;
use crate::tiles::Tile;
use crate::triangles::NONE;
use crate::walker::{Sampling, Walker};

/// Where the level's origin is on the grid, along X and along Y.
const SHIFT: u32 = 768;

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

fn sampling() -> Sampling {
    Sampling { cell: Some(1.0), ..Sampling::default() }
}

fn on_grid(at: Flat) -> Flat {
    at.map(|own| own + f64::from(SHIFT))
}

fn tile_for(walker: Walker, bodies: &[Body]) -> Tile {
    let (bodies, file) = (Vec::from_iter(bodies), Origin::default());
    let scene = Scene::new(&bodies, &walker, &sampling(), &file).unwrap();
    assert_eq!((scene.frame.flat_to_level(on_grid([0.0; 2])), scene.tiles.len()), ([0.0; 2], 1));
    scene.tile(&scene.tiles[0])
}

fn tile(bodies: &[Body]) -> Tile {
    tile_for(WALKER, bodies)
}

fn heightfield(tile: &Tile) -> Heightfield {
    Heightfield::new(tile, Plains::of(tile).mask(tile)).unwrap()
}

fn compact(tile: &Tile) -> CompactHeightfield<'_> {
    CompactHeightfield::new(tile, &Plains::of(tile), heightfield(tile))
}

fn fitted(compact: &CompactHeightfield) -> Facets {
    facets::fit(compact, &Plains::of(compact.tile))
}

fn outskirts(bodies: &[Body]) -> Outskirts {
    let tile = tile(bodies);
    let compact = compact(&tile);
    Outskirts::join(&[TileGround::new(&compact, fitted(&compact)).into()])
}

/// The compact spans of one of the scene's cells with their indexes, from the bottom up.
fn spans_in<'a>(compact: &'a CompactHeightfield, cell: [u32; 2]) -> Vec<(usize, &'a CompactSpan)> {
    compact.spans.iter().enumerate().filter(|(_, span)| span.cell == cell.map(|own| own + SHIFT)).collect()
}
