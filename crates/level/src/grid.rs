//! Traces the outlines of a grid's filled cells, in time linear in the cells.

use crate::{Diagnostic, Figure, FillRule, Origin, Point, limits};

/// A rectangle of cells, each filled or empty.
pub(crate) struct Grid {
    width: usize,
    height: usize,
    /// Row by row, with a border of empty cells so that tracing needs no edge cases.
    cells: Vec<bool>,
}

impl Grid {
    /// An empty grid, if it is within [`limits::CELLS`].
    pub(crate) fn new(width: usize, height: usize, origin: &Origin) -> Result<Self, Diagnostic> {
        limits::cells(width, height, origin)?;
        Ok(Self { width, height, cells: vec![false; (width + 2) * (height + 2)] })
    }

    pub(crate) fn fill(&mut self, column: usize, row: usize) {
        self.cells[(row + 1) * (self.width + 2) + column + 1] = true;
    }

    /// The filled cells as one figure. `place` says where the grid's corner (column, row) lies in the level.
    pub(crate) fn trace(&self, origin: &Origin, place: impl Fn(usize, usize) -> Point) -> Result<Figure, Diagnostic> {
        let stride = self.width + 2;
        // Headings +X, +Y, -X, -Y: the offset of the next cell, and the corner at which the cell's side ends.
        let offsets = [1, stride as isize, -1, -(stride as isize)];
        let ends = [(1, 0), (1, 1), (0, 1), (0, 0)];
        let mut traced = vec![false; self.cells.len()];
        let (mut rings, mut points) = (Vec::new(), 0);
        for start in stride..stride * (self.height + 1) {
            if !self.cells[start] || self.cells[start - stride] || traced[start] {
                continue;
            }
            // Walk along the sides of filled cells with the empty ones on the right.
            let (mut cell, mut heading, mut ring) = (start, 0, Vec::new());
            loop {
                traced[cell] |= heading == 0;
                let right = (heading + 3) % 4;
                let ahead = cell.wrapping_add_signed(offsets[heading]);
                let diagonal = ahead.wrapping_add_signed(offsets[right]);
                let next = match (self.cells[ahead], self.cells[diagonal]) {
                    (false, _) => (cell, (heading + 1) % 4),
                    (true, false) => (ahead, heading),
                    (true, true) => (diagonal, right),
                };
                if next.1 != heading {
                    ring.push(place(cell % stride - 1 + ends[heading].0, cell / stride - 1 + ends[heading].1));
                    points += 1;
                    if points > limits::POINTS {
                        return Err(limits::passed(origin, limits::POINTS, "points"));
                    }
                }
                (cell, heading) = next;
                if next == (start, 0) {
                    break;
                }
            }
            rings.push(ring);
        }
        Ok(Figure::Compound { rings, fill: FillRule::NonZero })
    }

    /// The same for hexagons, whose sides and corners are numbered round the cell so that side `k` ends at corner
    /// `k`. `beyond(cell, side)` is the cell across a side, and `corner(cell, k)` is in whole pixels. Sides of no
    /// length make diamonds.
    pub(crate) fn trace_hexagons(
        &self,
        origin: &Origin,
        beyond: impl Fn([i64; 2], usize) -> [i64; 2],
        corner: impl Fn([i64; 2], usize) -> [i64; 2],
    ) -> Result<Figure, Diagnostic> {
        let index = |[column, row]: [i64; 2]| (row + 1) as usize * (self.width + 2) + (column + 1) as usize;
        let mut traced = vec![0_u8; self.cells.len()];
        let (mut rings, mut points) = (Vec::new(), 0);
        let cells = (0..self.height as i64).flat_map(|row| (0..self.width as i64).map(move |column| [column, row]));
        for start in cells.filter(|&cell| self.cells[index(cell)]) {
            for first_side in (0..6).filter(|&side| !self.cells[index(beyond(start, side))]) {
                let (mut cell, mut side, mut ring) = (start, first_side, Vec::<Point>::new());
                while traced[index(cell)] & (1 << side) == 0 {
                    traced[index(cell)] |= 1 << side;
                    let point = corner(cell, side).map(|pixels| pixels as f64).into();
                    if ring.last() != Some(&point) {
                        ring.push(point);
                    }
                    let ahead = beyond(cell, (side + 1) % 6);
                    (cell, side) =
                        if self.cells[index(ahead)] { (ahead, (side + 5) % 6) } else { (cell, (side + 1) % 6) };
                }
                points += ring.len();
                if points > limits::POINTS {
                    return Err(limits::passed(origin, limits::POINTS, "points"));
                }
                rings.extend((!ring.is_empty()).then_some(ring));
            }
        }
        Ok(Figure::Compound { rings, fill: FillRule::NonZero })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn outlines_wind_once_round_exactly_the_filled_cells() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let (width, height) = (random.usize(1..9), random.usize(1..9));
            let filled: Vec<bool> = (0..width * height).map(|_| random.bool()).collect();
            let mut grid = Grid::new(width, height, &Origin::default()).unwrap();
            (0..filled.len()).filter(|&i| filled[i]).for_each(|i| grid.fill(i % width, i / width));
            let figure = grid.trace(&Origin::default(), |x, y| [x as f64, y as f64].into()).unwrap();
            let Figure::Compound { rings, .. } = figure else { panic!("not a compound") };
            for (i, &expected) in filled.iter().enumerate() {
                let (x, y) = ((i % width) as f64 + 0.5, (i / width) as f64 + 0.5);
                let sides = rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
                let winding: i32 = sides.filter(|s| s.0.x > x).map(|(a, b)| (b.y > y) as i32 - (a.y > y) as i32).sum();
                assert_eq!(winding, expected as i32);
            }
        }
    }
}
