//! Grids of squares, hexagons and triangles, at one byte a cell.
//!
//! A cell is open if its centre is on the mesh, and two neighbours are joined if their centres see each other. Cells
//! have the same area in every tiling, and are laid from the level's origin, so that squares match a map's tiles.

use navbake_level::Level;
use navbake_runtime::{Info, Location, Options, Position};

use super::{Edge, Graph, Node};
use crate::budget::{Deadline, Halt};
use crate::ground::Ground;

/// In the level's bounds, open or not.
const MOST_CELLS: f64 = 2048.0 * 2048.0;

/// The most open cells in a grid whose cell is not given, and that follows no tiles.
const USUAL_CELLS: f64 = 40_000.0;

/// How many cells away an end looks for a centre that it can see.
const REACH: i32 = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tiling {
    Squares4,
    Squares8,
    /// Odd rows are shifted right by half a cell.
    Hexagons,
    /// A cell points up if its column and row add up to an even number.
    Triangles,
}

impl Tiling {
    /// The distance between columns and between rows, for cells of area 1.
    fn pitch(self) -> [f64; 2] {
        let width = match self {
            Self::Squares4 | Self::Squares8 => 1.0,
            Self::Hexagons => (2.0 / 3_f64.sqrt()).sqrt(),
            Self::Triangles => (1.0 / 3_f64.sqrt()).sqrt(),
        };
        [width, 1.0 / width]
    }

    /// In columns and rows.
    fn centre(self, [column, row]: [i32; 2]) -> [f64; 2] {
        let [x, y] = match self {
            Self::Squares4 | Self::Squares8 => [0.5, 0.5],
            Self::Hexagons => [f64::from(row & 1) / 2.0, 0.5],
            Self::Triangles => [0.5, f64::from(1 + ((column + row) & 1)) / 3.0],
        };
        [f64::from(column) + x, f64::from(row) + y]
    }

    /// The moves to a cell's neighbours. Move `k ^ 1` of that neighbour leads back.
    fn moves(self, [column, row]: [i32; 2]) -> &'static [[i32; 2]] {
        match self {
            Self::Squares4 => &[[1, 0], [-1, 0], [0, 1], [0, -1]],
            Self::Squares8 => &[[1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [-1, -1], [-1, 1], [1, -1]],
            Self::Hexagons if row & 1 == 0 => &[[1, 0], [-1, 0], [0, 1], [-1, -1], [-1, 1], [0, -1]],
            Self::Hexagons => &[[1, 0], [-1, 0], [1, 1], [0, -1], [0, 1], [1, -1]],
            // The move of no length stands for the side that such a triangle lacks.
            Self::Triangles if (column + row) & 1 == 0 => &[[1, 0], [-1, 0], [0, 0], [0, -1]],
            Self::Triangles => &[[1, 0], [-1, 0], [0, 1], [0, 0]],
        }
    }
}

pub(super) struct Grid<'a> {
    ground: &'a Ground,
    tiling: Tiling,
    corner: [f64; 2],
    pitch: [f64; 2],
    size: [i32; 2],
    /// The lengths of the first four moves and of the others.
    lengths: [f64; 2],
    /// For each cell, a bit for each move that can be made.
    exits: Vec<u8>,
}

impl<'a> Grid<'a> {
    /// `cell` is the side of a square of a cell's area, in the level's units.
    pub(super) fn new(ground: &'a Ground, tiling: Tiling, cell: f64, deadline: Deadline) -> Result<Self, Halt> {
        let (low, high): ([f64; 2], [f64; 2]) = (ground.info.low.into(), ground.info.high.into());
        let pitch = tiling.pitch().map(|pitch| pitch * cell);
        let corner = [0, 1].map(|axis| (low[axis] / pitch[axis]).floor() * pitch[axis]);
        let size = [0, 1].map(|axis| ((high[axis] - corner[axis]) / pitch[axis]).ceil().max(1.0));
        if size[0] * size[1] > MOST_CELLS || !corner.iter().all(|value| value.is_finite()) {
            return Err(Halt::TooLarge(format!("a grid may have {MOST_CELLS} cells; give a larger --grid-cell")));
        }
        let lengths = match tiling {
            Tiling::Squares4 | Tiling::Squares8 => [cell, cell * 2_f64.sqrt()],
            Tiling::Hexagons => [pitch[0]; 2],
            Tiling::Triangles => [pitch[1] * 2.0 / 3.0; 2],
        };
        let (exits, size) = (vec![0; (size[0] * size[1]) as usize], size.map(|count| count as i32));
        let mut grid = Self { ground, tiling, corner, pitch, size, lengths, exits };
        grid.join_cells(deadline)?;
        Ok(grid)
    }

    fn join_cells(&mut self, deadline: Deadline) -> Result<(), Halt> {
        // The latest centres, as far back as a neighbour can be.
        let mut recent = vec![None; self.size[0] as usize + 2];
        let window = recent.len();
        for node in 0..self.nodes() {
            deadline.check_at(node.into())?;
            let (cell, centre) = (self.cell(node), self.position(node));
            // The runtime moves a position that is near the mesh onto it.
            let found = self.ground.query.locate(centre, Options::new()).ok();
            let here = found.filter(|found| found.position().ground_distance(centre) == 0.0);
            recent[node as usize % window] = here;
            let Some(here) = here else { continue };
            for (k, offset) in self.tiling.moves(cell).iter().enumerate() {
                if let Some(other) = self.node([cell[0] + offset[0], cell[1] + offset[1]]).filter(|&other| other < node)
                    && recent[other as usize % window].is_some_and(|there| self.ground.sees(here, there))
                {
                    self.exits[node as usize] |= 1 << k;
                    self.exits[other as usize] |= 1 << (k ^ 1);
                }
            }
        }
        Ok(())
    }

    fn cell(&self, node: Node) -> [i32; 2] {
        [node as i32 % self.size[0], node as i32 / self.size[0]]
    }

    fn node(&self, [column, row]: [i32; 2]) -> Option<Node> {
        let is_inside = (0..self.size[0]).contains(&column) && (0..self.size[1]).contains(&row);
        is_inside.then(|| (row * self.size[0] + column) as Node)
    }
}

impl Graph for Grid<'_> {
    fn nodes(&self) -> Node {
        self.exits.len() as Node
    }

    fn position(&self, node: Node) -> Position {
        let [x, y] = self.tiling.centre(self.cell(node));
        [self.corner[0] + x * self.pitch[0], self.corner[1] + y * self.pitch[1]].into()
    }

    fn edges(&self, node: Node, edges: &mut Vec<Edge>) {
        let exits = self.exits[node as usize];
        for (k, [right, up]) in self.tiling.moves(self.cell(node)).iter().enumerate() {
            if exits >> k & 1 == 1 {
                let to = node.wrapping_add_signed(up * self.size[0] + right);
                edges.push(Edge { to, length: self.lengths[k / 4] });
            }
        }
    }

    /// The nearest centre in sight that leads anywhere.
    fn entries(&self, end: Location) -> Vec<Edge> {
        let at: [f64; 2] = end.position().into();
        let [column, row] = [0, 1].map(|axis| ((at[axis] - self.corner[axis]) / self.pitch[axis]) as i32);
        let cells = (-REACH..=REACH).flat_map(|up| (-REACH..=REACH).map(move |right| [column + right, row + up]));
        let open = cells.filter_map(|cell| self.node(cell)).filter(|&node| self.exits[node as usize] != 0);
        let mut near = Vec::from_iter(open.map(|to| Edge { to, length: self.position(to).ground_distance(at) }));
        near.sort_by(|a, b| a.length.total_cmp(&b.length));
        Vec::from_iter(near.into_iter().find(|edge| self.ground.sees(end, self.position(edge.to))))
    }

    fn bytes(&self) -> usize {
        self.exits.len()
    }
}

/// The level's tiles, if it is made of a fair number of them. Otherwise the power of two that gives 10,000 to 40,000
/// open cells, or fewer where the ground fills little of its bounds.
pub(crate) fn default_cell(level: &Level, info: &Info) -> f64 {
    let bounds = (info.high.x - info.low.x) * (info.high.y - info.low.y);
    let least = (2.0 * bounds / MOST_CELLS).sqrt();
    let mut values = level.shapes().flat_map(|shape| shape.figure.points()).flat_map(|point| [point.x, point.y]);
    let tile = values.try_fold(0.0, |tile, value| (value.fract() == 0.0).then(|| common_divisor(tile, value.abs())));
    // Whole coordinates may be pixels and not tiles, so a fine grid is taken only if most walls are axis-aligned.
    let edges = level.shapes().flat_map(|shape| shape.figure.points().zip(shape.figure.points().skip(1)));
    let (axis_aligned, all) = edges
        .fold((0, 0), |(axis_aligned, all), (a, b)| (axis_aligned + usize::from(a.x == b.x || a.y == b.y), all + 1));
    let cells = 100.0..=if 4 * axis_aligned >= 3 * all { 1e6 } else { USUAL_CELLS };
    let suits = |&tile: &f64| tile >= least.max(info.radius) && cells.contains(&(info.area / (tile * tile)));
    let power = libm::log2((info.area / USUAL_CELLS).sqrt().max(least)).ceil();
    tile.filter(suits).unwrap_or_else(|| libm::exp2(power))
}

fn common_divisor(a: f64, b: f64) -> f64 {
    if b == 0.0 { a } else { common_divisor(b, a % b) }
}
