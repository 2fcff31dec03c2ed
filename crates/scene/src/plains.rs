//! Stage 3: finds the parts of a tile that need no cells.
//!
//! The tile is halved until each piece is [plain](crate::sheets) or is one block. The clear sheets of neighbouring plain
//! pieces join into *plains*. Only the busy blocks are filled with cells, and a *rim* one cell wide round each plain.
//!
//! ```text
//!    o o o o o o o o o o o o o o     o  the rim of a plain, along the tile's edge and round the busy blocks
//!    o                         o     #  a busy block, with a tree in it
//!    o       o o o o o         o
//!    o       o # # # o         o     A span of the rim has a link to itself where the plain goes on with no cells.
//!    o       o # # # o         o     All spans of one plain go into one facet, so no border ever leads inside it.
//!    o       o o o o o         o
//!    o o o o o o o o o o o o o o
//! ```

use std::ops::Range;

use navbake_kernel::sets::Sets;
use navbake_kernel::space::{Plane, Vector, between};

use crate::grid::Cells;
use crate::sheets::{self, Verdict};
use crate::tiles::{BLOCK, Tile};
use crate::triangles::{NONE, Triangle};

/// In place of a piece's index: a block that has cells, and one with nothing to stand on.
const BUSY: u32 = NONE;
const EMPTY: u32 = NONE - 1;

/// How far ground may lie from a plane and still be that plane, in cells.
pub(crate) const FLATNESS: f64 = 0.02;

/// A plain rectangle.
struct Piece {
    cells: Cells,
    /// The triangles of each clear sheet, ascending.
    sheets: Vec<Vec<u32>>,
    /// The number of its first sheet among those of all pieces.
    first: u32,
}

/// Connected plain ground of one tile, which does not lie over itself.
#[derive(Clone, Default)]
pub(crate) struct Plain {
    /// In cells, the rim included.
    pub(crate) area: usize,
    /// `None` if it is rough.
    pub(crate) plane: Option<Plane>,
    /// The sides of its triangles, as far as they lie in it or within a cell of it, where its border may lie.
    pub(crate) creases: Vec<[Vector; 2]>,
}

pub(crate) struct Plains {
    window: Cells,
    /// The blocks along X and along Y. A wide tile is all one.
    counts: [u32; 2],
    /// The piece that holds each block, row by row.
    blocks: Vec<u32>,
    pieces: Vec<Piece>,
    /// The plain of each sheet.
    of_sheet: Vec<u32>,
    pub(crate) all: Vec<Plain>,
    /// For each triangle, whether a rough plain has it.
    pub(crate) is_rough: Vec<bool>,
}

impl Plains {
    pub(crate) fn of(tile: &Tile) -> Self {
        let window = tile.window();
        let counts = if tile.is_wide() { [1; 2] } else { window.size().map(|size| size / BLOCK) };
        let (blocks, is_rough) = (vec![EMPTY; (counts[0] * counts[1]) as usize], vec![false; tile.triangles.len()]);
        let mut plains =
            Self { window, counts, blocks, pieces: Vec::new(), of_sheet: Vec::new(), all: Vec::new(), is_rough };
        let twins = sheets::twins(&tile.triangles);
        plains.divide(tile, &twins, window, &Vec::from_iter(0..tile.triangles.len() as u32));
        while !plains.join(tile.cells) {}
        plains.measure(tile, &twins);
        plains
    }

    fn divide(&mut self, tile: &Tile, twins: &[[u32; 3]], cells: Cells, candidates: &[u32]) {
        let reach = cells.grown(tile.gauge.sway()).rectangle();
        let members =
            Vec::from_iter(candidates.iter().copied().filter(|&own| tile.triangles[own as usize].meets(reach)));
        match (sheets::judge(&tile.triangles, twins, &members, reach, &tile.gauge), cells.halves(BLOCK)) {
            (Verdict::Empty, _) => {}
            (Verdict::Plain(sheets), _) => {
                let first = self.pieces.last().map_or(0, |last| last.first + last.sheets.len() as u32);
                self.fill(cells, self.pieces.len() as u32);
                self.pieces.push(Piece { cells, sheets, first });
            }
            // Among this many triangles little would be plain, and looking for it costs as much as the cells.
            (Verdict::Busy, Some(halves))
                if cells.size().iter().product::<u32>() > (4 * members.len() as u32).min(4096) =>
            {
                halves.into_iter().for_each(|half| self.divide(tile, twins, half, &members));
            }
            (Verdict::Busy, _) => self.fill(cells, BUSY),
        }
    }

    fn block_of(&self, cell: [u32; 2]) -> [u32; 2] {
        [0, 1].map(|axis| (cell[axis].saturating_sub(self.window.low[axis]) / BLOCK).min(self.counts[axis] - 1))
    }

    fn block(&self, [x, y]: [u32; 2]) -> u32 {
        self.blocks[(y * self.counts[0] + x) as usize]
    }

    fn fill(&mut self, cells: Cells, value: u32) {
        let [low, high] = [cells.low, cells.high.map(|own| own - 1)].map(|cell| self.block_of(cell));
        for start in (low[1]..=high[1]).map(|y| y * self.counts[0]) {
            self.blocks[(start + low[0]) as usize..=(start + high[0]) as usize].fill(value);
        }
    }

    /// Joins the sheets into plains within `core`. Where a plain would lie over itself, as a spiral ramp does, it makes
    /// those pieces busy and returns false.
    fn join(&mut self, core: Cells) -> bool {
        let [low, high] = [core.low, core.high.map(|own| own - 1)].map(|cell| self.block_of(cell));
        let mut pairs = Vec::new();
        for [x, y] in (low[1]..=high[1]).flat_map(|y| (low[0]..=high[0]).map(move |x| [x, y])) {
            let beside = [[(x + 1).min(high[0]), y], [x, (y + 1).min(high[1])]]
                .map(|next| [self.block([x, y]), self.block(next)]);
            pairs.extend(beside.into_iter().filter(|&[own, next]| own != next && own.max(next) < EMPTY));
        }
        pairs.sort_unstable();
        pairs.dedup();
        let mut sets = Sets::new(self.pieces.iter().map(|piece| piece.sheets.len()).sum());
        for [one, other] in pairs.into_iter().map(|pair| pair.map(|piece| &self.pieces[piece as usize])) {
            for (sheet, triangles) in (one.first..).zip(&one.sheets) {
                let goes_on = |next: &Vec<u32>| triangles.iter().any(|own| next.binary_search(own).is_ok());
                other
                    .sheets
                    .iter()
                    .position(goes_on)
                    .into_iter()
                    .for_each(|next| sets.unite(sheet, other.first + next as u32));
            }
        }
        let (of_sheet, count) = sets.numbered();
        let lies_over_itself = |piece: &&Piece| {
            let own = &of_sheet[piece.first as usize..][..piece.sheets.len()];
            (1..own.len()).any(|place| own[..place].contains(&own[place]))
        };
        let faulty = Vec::from_iter(self.pieces.iter().filter(lies_over_itself).map(|piece| piece.cells));
        faulty.iter().for_each(|&cells| self.fill(cells, BUSY));
        (self.of_sheet, self.all) = (of_sheet, vec![Plain::default(); count]);
        faulty.is_empty()
    }

    fn measure(&mut self, tile: &Tile, twins: &[[u32; 3]]) {
        let triangle = |&index: &u32| &tile.triangles[index as usize];
        let mut sheets = Vec::new();
        for piece in self.pieces.iter().filter(|piece| self.block(self.block_of(piece.cells.low)) != BUSY) {
            let low = [0, 1].map(|axis| piece.cells.low[axis].max(tile.cells.low[axis]));
            let cells = Cells { low, high: [0, 1].map(|k| piece.cells.high[k].min(tile.cells.high[k]).max(low[k])) };
            let own = self.of_sheet[piece.first as usize..].iter().zip(&piece.sheets);
            sheets.extend(own.filter(|_| !cells.size().contains(&0)).map(|(&plain, own)| (plain as usize, own, cells)));
        }
        for &(plain, triangles, cells) in &sheets {
            let plain = &mut self.all[plain];
            let plane = if plain.area == 0 { triangles.first().map(|own| triangle(own).plane()) } else { plain.plane };
            let corners = || triangles.iter().flat_map(|own| triangle(own).corners);
            plain.plane = plane.filter(|plane| corners().all(|corner| plane.depth_under(corner).abs() <= FLATNESS));
            plain.area += cells.size().map(|size| size as usize).iter().product::<usize>();
        }
        for (plain, triangles, cells) in sheets {
            for index in triangles.iter().filter(|_| self.all[plain].plane.is_none()).copied().collect::<Vec<_>>() {
                self.is_rough[index as usize] = true;
                let sides = (0..3).filter(|&side| twins[index as usize][side] < index);
                self.all[plain]
                    .creases
                    .extend(sides.filter_map(|side| part_within(triangle(&index), side, cells.grown(1))));
            }
        }
    }

    /// The plain whose rim a span would be on, or [`NONE`].
    pub(crate) fn at(&self, cell: [u32; 2], triangle: u32) -> u32 {
        let Some(piece) = self.pieces.get(self.block(self.block_of(cell)) as usize) else { return NONE };
        let sheet = piece.sheets.iter().position(|own| own.binary_search(&triangle).is_ok());
        sheet.map_or(NONE, |sheet| self.of_sheet[piece.first as usize + sheet])
    }

    /// For each row of the window, the runs of its columns that get cells, ascending.
    pub(crate) fn mask(&self, tile: &Tile) -> Vec<Vec<Range<u32>>> {
        let (window, Cells { low, high }) = (self.window, tile.cells);
        // The steep side of a kerb may have no walkable triangle in its block.
        let reach = tile.gauge.kerb.div_ceil(BLOCK);
        let near = |own: u32, axis: usize| own.saturating_sub(reach)..(own + reach + 1).min(self.counts[axis]);
        let mut is_filled = Vec::from_iter(self.blocks.iter().map(|&block| block == BUSY));
        for index in (0..self.blocks.len() as u32).filter(|&index| self.blocks[index as usize] == BUSY) {
            for y in near(index / self.counts[0], 1) {
                for other in near(index % self.counts[0], 0).map(|x| (y * self.counts[0] + x) as usize) {
                    is_filled[other] |= self.blocks[other] == EMPTY;
                }
            }
        }
        let runs = Vec::from_iter(is_filled.chunks(self.counts[0] as usize).map(|row| {
            let starts = (window.low[0]..).step_by(BLOCK as usize).zip(row).filter(|own| *own.1);
            merged(starts.map(|(x, _)| (x - 1).max(window.low[0])..(x + BLOCK + 1).min(window.high[0])).collect())
        }));
        let row = |y: u32| {
            let mut own = [y - 1, y + 1].map(|y| &runs[self.block_of([0, y])[1] as usize][..]).concat();
            if [low[1], high[1]].iter().any(|edge| (edge - 1..=*edge).contains(&y)) {
                own.push(low[0] - 1..high[0] + 1);
            } else if (low[1]..high[1]).contains(&y) {
                own.extend([low[0], high[0]].map(|edge| edge - 1..edge + 1));
            }
            merged(own)
        };
        (window.low[1]..window.high[1]).map(row).collect()
    }
}

fn merged(mut runs: Vec<Range<u32>>) -> Vec<Range<u32>> {
    runs.sort_unstable_by_key(|run| run.start);
    runs.dedup_by(|next, last| {
        let touches = next.start <= last.end;
        last.end = if touches { last.end.max(next.end) } else { last.end };
        touches
    });
    runs
}

/// The part of a triangle's side that lies in some cells.
fn part_within(triangle: &Triangle, side: usize, cells: Cells) -> Option<[Vector; 2]> {
    let ([a, b], [low, high], mut range) = (triangle.side(side), cells.rectangle(), [0.0_f64, 1.0]);
    for axis in 0..2 {
        let [from, to] = [low[axis], high[axis]].map(|edge| (edge - a[axis]) / (b[axis] - a[axis]));
        range = match a[axis] == b[axis] {
            true => (low[axis]..=high[axis]).contains(&a[axis]).then_some(range)?,
            false => [range[0].max(from.min(to)), range[1].min(from.max(to))],
        };
    }
    (range[0] < range[1]).then(|| range.map(|fraction| between(a, b, fraction)))
}
