//! Where Tiled draws cells and objects, in each of the five orientations.

use crate::affine::{self, Affine};
use crate::cells::{Block, Cell, Layout};
use crate::contents::Tiling;
use crate::diagnostic::Parsed;
use crate::grid::Grid;
use crate::json::Json;
use crate::{Diagnostic, Figure, Origin};

/// The widest tile, in pixels. It keeps whole-pixel arithmetic on any cell exact.
const WIDEST_TILE: u32 = 1 << 20;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Projection {
    /// A cell's width and height, in pixels.
    pub(super) tile: [f64; 2],
    pub(super) orientation: Orientation,
    /// The offsets of a layer and its groups, in pixels.
    pub(super) offset: [f64; 2],
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Orientation {
    Orthogonal,
    /// Each row lies `skew[0]` pixels right of the one above, and each column `skew[1]` below the one before.
    Oblique {
        skew: [f64; 2],
    },
    Isometric {
        rows: f64,
    },
    Staggered(Hexagons),
    Hexagonal(Hexagons),
}

/// Described for rows of which every other is shifted. Where columns are, X and Y are swapped on the way in and out.
/// Tiled rounds each measure down to whole pixels.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hexagons {
    is_swapped: bool,
    shifts_even: bool,
    half_width: i64,
    /// The height of the pointed end.
    tip: i64,
    /// The length of the vertical sides.
    side: i64,
}

impl Projection {
    pub(super) fn of(map: &Json, origin: &Origin) -> Parsed<Self> {
        let size = |key| match map.whole(key, origin)? {
            size @ 1..=WIDEST_TILE => Ok(size),
            _ => Err(map.unlike(key, &format!("from 1 to {WIDEST_TILE} pixels"), origin)),
        };
        let tile = [size("tilewidth")?, size("tileheight")?];
        let hexagons = |side: f64| {
            let is_swapped = map.get("staggeraxis").text() == "x";
            let [width, height] = if is_swapped { [tile[1], tile[0]] } else { tile }.map(i64::from);
            let side = (side as i64).clamp(0, height);
            let shifts_even = map.get("staggerindex").text() == "even";
            Hexagons { is_swapped, shifts_even, half_width: width / 2, tip: (height - side) / 2, side }
        };
        let orientation = match map.get("orientation").text() {
            "orthogonal" | "" => Orientation::Orthogonal,
            "oblique" => Orientation::Oblique { skew: map.pair(["skewx", "skewy"], origin)? },
            "isometric" => Orientation::Isometric { rows: map.whole("height", origin)?.into() },
            "staggered" => Orientation::Staggered(hexagons(0.0)),
            "hexagonal" => Orientation::Hexagonal(hexagons(map.number("hexsidelength", origin)?.unwrap_or(0.0))),
            other => {
                let help = "make the map orthogonal, oblique, isometric, staggered or hexagonal";
                return Err(Diagnostic::new(origin, format!("the orientation {other:?} cannot be read"), help));
            }
        };
        Ok(Self { tile: tile.map(f64::from), orientation, offset: [0.0; 2] })
    }

    /// Square cells of a side, in pixels.
    pub(crate) fn squares(side: f64) -> Self {
        Self { tile: [side; 2], orientation: Orientation::Orthogonal, offset: [0.0; 2] }
    }

    /// From an object's saved coordinates to pixels. An isometric map saves them along its grid's axes, with a tile's
    /// height as the length of a cell on both.
    pub(super) fn objects(&self) -> Affine {
        match self.orientation {
            Orientation::Isometric { .. } => Affine::scale([1.0 / self.tile[1]; 2]).then(self.cells()),
            Orientation::Oblique { skew: [x, y] } => {
                Affine([1.0, y / self.tile[0], x / self.tile[1], 1.0, 0.0, 0.0]).then(Affine::shift(self.offset))
            }
            _ => Affine::shift(self.offset),
        }
    }

    /// The bottom left corner of the box round a cell, on which a tile's image stands.
    pub(super) fn foot(&self, cell: Cell) -> [f64; 2] {
        if matches!(self.orientation, Orientation::Oblique { .. }) {
            return self.cells().apply([cell[0] as f64, cell[1] as f64 + 1.0]);
        }
        let [width, height] = self.hexagons().map_or(self.tile, Hexagons::size);
        let [x, y] = self.centre(cell);
        [x - width / 2.0, y + height / 2.0]
    }

    /// The outline of all the cells of a block.
    pub(super) fn whole(&self, block: Block, origin: &Origin) -> Parsed<Figure> {
        let [width, height] = block.size();
        if self.hexagons().is_none() {
            let place = Affine::shift(block.low.map(|index| index as f64)).then(self.cells());
            return Ok(place.figure(affine::rectangle([width as f64, height as f64])));
        }
        let mut grid = Grid::new(width, height, origin)?;
        (0..height).for_each(|row| (0..width).for_each(|column| grid.fill(column, row)));
        self.outline(&grid, block.low, origin)
    }

    /// From a column and a row to pixels, where the cells are not staggered.
    fn cells(&self) -> Affine {
        let [width, height] = self.tile;
        match self.orientation {
            Orientation::Isometric { rows } => {
                Affine([width / 2.0, height / 2.0, -width / 2.0, height / 2.0, rows * width / 2.0, 0.0])
            }
            Orientation::Oblique { skew: [x, y] } => Affine([width, y, x, height, 0.0, 0.0]),
            _ => Affine::scale(self.tile),
        }
        .then(Affine::shift(self.offset))
    }

    fn hexagons(&self) -> Option<Hexagons> {
        match self.orientation {
            Orientation::Staggered(hexagons) | Orientation::Hexagonal(hexagons) => Some(hexagons),
            _ => None,
        }
    }
}

impl Tiling for Projection {
    fn middle(&self, tile: Cell) -> [f64; 2] {
        self.centre(tile)
    }

    fn corridor_width(&self) -> f64 {
        let [width, height] = self.tile;
        match self.orientation {
            Orientation::Orthogonal | Orientation::Oblique { .. } => width.min(height),
            // The way from one hexagon to the next is as wide as their common side.
            Orientation::Hexagonal(Hexagons { side: side @ 1.., half_width, tip, .. }) => {
                libm::hypot(half_width as f64, tip as f64).min(side as f64)
            }
            _ => width * height / libm::hypot(width, height),
        }
    }
}

impl Layout for Projection {
    fn outline(&self, grid: &Grid, low: Cell, origin: &Origin) -> Parsed<Figure> {
        let Some(hexagons) = self.hexagons() else { return self.cells().outline(grid, low, origin) };
        let moved = |cell: Cell, sign: i64| [cell[0] + sign * low[0], cell[1] + sign * low[1]];
        let beyond = |cell, side| moved(hexagons.beyond(moved(cell, 1), side), -1);
        let outline = grid.trace_hexagons(origin, beyond, |cell, corner| hexagons.corner(moved(cell, 1), corner))?;
        Ok(Affine::shift(self.offset).figure(outline))
    }

    fn centre(&self, cell: Cell) -> [f64; 2] {
        let Some(hexagons) = self.hexagons() else { return self.cells().centre(cell) };
        let [top, bottom] = [0, 3].map(|corner| hexagons.corner(cell, corner));
        [0, 1].map(|axis| (top[axis] + bottom[axis]) as f64 / 2.0 + self.offset[axis])
    }
}

impl Hexagons {
    fn swap(self, [x, y]: [i64; 2]) -> [i64; 2] {
        if self.is_swapped { [y, x] } else { [x, y] }
    }

    /// 1 for a row that is shifted, else 0.
    fn shift(self, row: i64) -> i64 {
        (row + i64::from(self.shifts_even)) & 1
    }

    fn size(self) -> [f64; 2] {
        self.swap([2 * self.half_width, 2 * self.tip + self.side]).map(|pixels| pixels as f64)
    }

    /// Corner 0 is the top, and the rest follow clockwise.
    fn corner(self, cell: Cell, corner: usize) -> [i64; 2] {
        let ([column, row], Self { tip, side, .. }) = (self.swap(cell), self);
        let (halves, down) =
            [(1, 0), (2, tip), (2, tip + side), (1, 2 * tip + side), (0, tip + side), (0, tip)][corner];
        self.swap([(2 * column + self.shift(row) + halves) * self.half_width, row * (tip + side) + down])
    }

    /// The cell across the side that ends at the corner of the same number.
    fn beyond(self, cell: Cell, side: usize) -> Cell {
        let [column, row] = self.swap(cell);
        let shift = self.shift(row);
        let (right, down) = [(shift - 1, -1), (shift, -1), (1, 0), (shift, 1), (shift - 1, 1), (-1, 0)][side];
        self.swap([column + right, row + down])
    }
}
