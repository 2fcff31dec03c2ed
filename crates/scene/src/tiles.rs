//! Stage 2: cuts the grid into tiles, and gives each the triangles that can bear on it.
//!
//! Ground with no walkable triangle gets no tile, and a wide expanse with nothing on it gets one large one.

use navbake_kernel::space::{bounds, flat};

use crate::grid::{Cells, Gauge, TILE};
use crate::limits::{MOST_TILE_TRIANGLES, MOST_TILES};
use crate::sheets::{self, Verdict};
use crate::triangles::{Kind, Triangle};

/// Cells along a side of a block, which is the least piece of a tile that can do without them.
pub(crate) const BLOCK: u32 = 8;

/// A tile is larger than [`TILE`] only if it has at most this many triangles.
const FEW_TRIANGLES: usize = 64;

/// All that the stages up to the facets read.
pub(crate) struct Tile {
    pub(crate) cells: Cells,
    pub(crate) gauge: Gauge,
    pub(crate) triangles: Vec<Triangle>,
}

impl Tile {
    /// Its cells, and the *halo* of those round it that are needed to tell what its own are linked to.
    pub(crate) fn window(&self) -> Cells {
        window(self.cells, &self.gauge)
    }

    /// Whether it was made larger than usual, since all of it is plain.
    pub(crate) fn is_wide(&self) -> bool {
        self.cells.size() != [TILE; 2]
    }
}

fn window(cells: Cells, gauge: &Gauge) -> Cells {
    cells.grown((gauge.kerb + 2 * gauge.sway()).next_multiple_of(BLOCK))
}

/// Each tile's cells, with the indexes of its triangles.
///
/// # Errors
/// The limit that they pass.
pub(crate) fn plan(triangles: &[Triangle], gauge: &Gauge) -> Result<Vec<(Cells, Vec<u32>)>, String> {
    let walkable = triangles.iter().filter(|triangle| triangle.kind == Kind::Walkable);
    let [low, high] = bounds(walkable.flat_map(|triangle| triangle.corners.map(flat)));
    let whole =
        Cells { low: low.map(|own| own as u32 / TILE * TILE), high: high.map(|own| (own as u32 / TILE + 1) * TILE) };
    let (mut tiles, mut total) = (Vec::new(), 0);
    let mut pending = Vec::from_iter(low[0].is_finite().then(|| (whole, Vec::from_iter(0..triangles.len() as u32))));
    while let Some((cells, mut members)) = pending.pop() {
        let reach = window(cells, gauge).grown(gauge.sway()).rectangle();
        members.retain(|&index| triangles[index as usize].meets(reach));
        let own = || members.iter().map(|&index| triangles[index as usize]);
        if own().all(|triangle| triangle.kind != Kind::Walkable) {
            continue;
        }
        let is_plain = || {
            let own = Vec::from_iter(own());
            let all = Vec::from_iter(0..own.len() as u32);
            matches!(sheets::judge(&own, &sheets::twins(&own), &all, reach, gauge), Verdict::Plain(_))
        };
        match cells.halves(TILE).filter(|_| members.len() > FEW_TRIANGLES || !is_plain()) {
            Some([first, second]) => pending.extend([(second, members.clone()), (first, members)]),
            None => {
                total += members.len();
                members.shrink_to_fit();
                tiles.push((cells, members));
            }
        }
        if tiles.len() > MOST_TILES || total > MOST_TILE_TRIANGLES {
            return Err(format!("{MOST_TILES} tiles of {TILE} cells a side, with {MOST_TILE_TRIANGLES} triangles"));
        }
    }
    Ok(tiles)
}
