//! A layer of numbered cells, as Tiled and LDtk have them. The number 0 is an empty cell.

use std::collections::BTreeMap;

use crate::builder::{Builder, Thing};
use crate::convention::{Role, Tags};
use crate::diagnostic::Parsed;
use crate::grid::Grid;
use crate::{Figure, Origin};

/// A column and a row.
pub(crate) type Cell = [i64; 2];

/// The cells from `low` to `high`, both included.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Block {
    pub(crate) low: Cell,
    pub(crate) high: Cell,
}

impl Block {
    pub(crate) fn union(self, other: Self) -> Self {
        let low = [0, 1].map(|axis| self.low[axis].min(other.low[axis]));
        Self { low, high: [0, 1].map(|axis| self.high[axis].max(other.high[axis])) }
    }

    pub(crate) fn size(self) -> [usize; 2] {
        [0, 1].map(|axis| usize::try_from(self.high[axis] - self.low[axis] + 1).unwrap_or(usize::MAX))
    }
}

/// Where cells lie in the level.
pub(crate) trait Layout {
    /// The outline of a grid whose first cell is `low`.
    fn outline(&self, grid: &Grid, low: Cell, origin: &Origin) -> Parsed<Figure>;

    fn centre(&self, cell: Cell) -> [f64; 2];
}

/// Rectangles or diamonds, by the map from a column and a row to pixels.
impl Layout for crate::affine::Affine {
    fn outline(&self, grid: &Grid, low: Cell, origin: &Origin) -> Parsed<Figure> {
        grid.trace(origin, |column, row| self.apply([low[0] as f64 + column as f64, low[1] as f64 + row as f64]).into())
    }

    fn centre(&self, cell: Cell) -> [f64; 2] {
        self.apply(cell.map(|index| index as f64 + 0.5))
    }
}

/// Cells of one value, side by side in a row.
#[derive(Clone, Copy)]
struct Run {
    first: [i32; 2],
    length: u32,
}

/// The filled cells by their value. Runs keep a plain layer small, however many cells it has.
#[derive(Default)]
pub(crate) struct Cells(BTreeMap<u32, Vec<Run>>);

impl Cells {
    /// Adds rows of `width` values, from the cell `first` on.
    pub(crate) fn add(&mut self, first: [i32; 2], width: usize, values: &[u32]) {
        for (row, values) in values.chunks(width.max(1)).enumerate() {
            let mut at = [first[0], first[1].saturating_add(row as i32)];
            for run in values.chunk_by(|a, b| a == b) {
                if run[0] != 0 {
                    self.0.entry(run[0]).or_default().push(Run { first: at, length: run.len() as u32 });
                }
                at[0] = at[0].saturating_add(run.len() as i32);
            }
        }
    }

    /// In ascending order.
    pub(crate) fn values(&self) -> impl Iterator<Item = u32> {
        self.0.keys().copied()
    }

    pub(crate) fn with_value(&self, value: u32) -> impl Iterator<Item = Cell> {
        self.runs(value).flat_map(|Block { low, high }| (low[0]..=high[0]).map(move |column| [column, low[1]]))
    }

    /// The smallest block that holds all the cells with `values`.
    pub(crate) fn block(&self, values: impl Iterator<Item = u32>) -> Option<Block> {
        values.flat_map(|value| self.runs(value)).reduce(Block::union)
    }

    fn runs(&self, value: u32) -> impl Iterator<Item = Block> {
        self.0.get(&value).into_iter().flatten().map(|run| {
            let low = run.first.map(i64::from);
            Block { low, high: [low[0] + i64::from(run.length) - 1, low[1]] }
        })
    }

    /// Adds the cells to the level. All the values that have the same tags make one outline.
    pub(crate) fn build(
        &self,
        tagged: Vec<(Tags, u32)>,
        layout: &dyn Layout,
        origin: &Origin,
        builder: &mut Builder,
    ) -> Parsed<()> {
        let mut groups = BTreeMap::<Tags, Vec<u32>>::new();
        for (tags, value) in tagged.into_iter().filter(|entry| entry.0.role.is_some()) {
            groups.entry(tags).or_default().push(value);
        }
        for (tags, values) in groups {
            let Some(block) = self.block(values.iter().copied()) else { continue };
            let mut cells = values.iter().flat_map(|&value| self.with_value(value)).peekable();
            let centre = layout.centre(cells.peek().copied().unwrap_or(block.low));
            let mut thing = Thing { origin: origin.clone(), centre, ..Thing::default() };
            if tags.role != Some(Role::Link) {
                let [width, height] = block.size();
                let mut grid = Grid::new(width, height, origin)?;
                builder.count_cells(width * height, origin)?;
                cells.for_each(|[x, y]| grid.fill((x - block.low[0]) as usize, (y - block.low[1]) as usize));
                thing.figures.push(layout.outline(&grid, block.low, origin)?);
            }
            builder.add(&tags, thing)?;
        }
        Ok(())
    }
}
