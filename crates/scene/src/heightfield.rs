//! Stage 2: rasterizes the triangles into a heightfield, as Recast's `rcRasterizeTriangles` does.
//!
//! A cell gets a span from every triangle that touches it, so no wall is too thin to count. Unlike Recast's, spans are
//! neither merged nor rounded to a cell height, and each remembers its triangle. That is how later stages find the true
//! height of the ground and the true place of a wall.

use std::ops::RangeInclusive;

use navbake_kernel::ring::sides;
use navbake_kernel::space::{Flat, Piece, Vector, bounds, greatest, least, normal};
use rayon::prelude::*;

use crate::grid::{Grid, Kind, PLAN_TOLERANCE, Triangle};

/// Rows that one parallel task rasterizes.
const BAND: usize = 16;

/// The range of heights that one triangle fills in one cell. Heights are in cells.
#[derive(Clone, Copy)]
pub(crate) struct Span {
    pub(crate) column: u16,
    pub(crate) kind: Kind,
    /// Indexes [`Grid::triangles`].
    pub(crate) triangle: u32,
    pub(crate) low: f32,
    pub(crate) high: f32,
}

/// What is solid in each cell.
pub(crate) struct Heightfield {
    /// Each row's spans, by column and then from the bottom up.
    pub(crate) rows: Vec<Vec<Span>>,
}

impl Heightfield {
    pub(crate) fn new(grid: &Grid) -> Self {
        Self { rows: rasterize(grid) }
    }

    /// The spans of the cell that holds a point, from the bottom up.
    pub(crate) fn spans_at(&self, [x, y]: Flat) -> impl Iterator<Item = &Span> {
        let (column, row) = (x as u16, self.rows.get(y as usize).map_or(&[][..], Vec::as_slice));
        row[row.partition_point(|span| span.column < column)..].iter().take_while(move |span| span.column == column)
    }
}

fn rasterize(grid: &Grid) -> Vec<Vec<Span>> {
    let mut bands = vec![Vec::new(); grid.rows.div_ceil(BAND)];
    for (index, triangle) in (0..).zip(&grid.triangles) {
        let [low, high] = bounds(triangle.corners);
        let rows = cells(low[1], high[1], normal(triangle.corners)[1]);
        bands[rows.start() / BAND..=rows.end() / BAND].iter_mut().for_each(|band| band.push((index, rows.clone())));
    }
    let cut_band = |(band, triangles): (usize, Vec<(u32, RangeInclusive<usize>)>)| {
        let mut spans = vec![Vec::new(); BAND];
        for (index, rows) in triangles {
            let Triangle { corners, kind, .. } = grid.triangles[index as usize];
            let facing = normal(corners)[0];
            for row in (band * BAND).max(*rows.start())..=(band * BAND + BAND - 1).min(*rows.end()) {
                // The first and last rows also take the slivers beyond them, which were too thin to count there.
                let bottom = if row > *rows.start() { row as f64 } else { f64::NEG_INFINITY };
                let top = if row < *rows.end() { (row + 1) as f64 } else { f64::INFINITY };
                let mut strip = Piece::new(corners);
                cut_strip(
                    strip.within(bottom, top, |corner| corner[1]).corners(),
                    (index, kind),
                    facing,
                    &mut spans[row % BAND],
                );
            }
        }
        spans.iter_mut().for_each(sort);
        spans
    };
    bands.into_par_iter().enumerate().flat_map_iter(cut_band).collect()
}

/// The cell that holds a coordinate. Processors convert to 32 bits with a sign far faster than to `usize`.
fn index(coordinate: f64) -> usize {
    coordinate as i32 as usize
}

/// The cells from `low` to `high` along an axis. A face that lies on a grid line goes to the cell behind it, inside its
/// solid. `facing` is its normal's part along the axis.
fn cells(low: f64, high: f64, facing: f64) -> RangeInclusive<usize> {
    let (first, last) = (index(low + PLAN_TOLERANCE), index(high - PLAN_TOLERANCE));
    match first <= last {
        true => first..=last,
        false if facing > 0.0 => last..=last,
        false => first..=first,
    }
}

/// By column and then by height: a counting sort, unless the row is sparse.
fn sort(row: &mut Vec<Span>) {
    let Some(&any) = row.first() else { return };
    let (first, last) =
        row.iter().fold((u16::MAX, 0), |(first, last), span| (first.min(span.column), last.max(span.column)));
    let (width, place) = ((last - first) as usize + 1, |span: &Span| (span.column - first) as usize);
    if width > 16 * row.len() {
        row.sort_by_key(place);
    } else {
        let (mut starts, mut sorted) = (vec![0_u32; width + 1], vec![any; row.len()]);
        row.iter().for_each(|span| starts[place(span) + 1] += 1);
        (0..width).for_each(|column| starts[column + 1] += starts[column]);
        for span in row.iter() {
            sorted[starts[place(span)] as usize] = *span;
            starts[place(span)] += 1;
        }
        *row = sorted;
    }
    row.chunk_by_mut(|a, b| a.column == b.column).for_each(|cell| cell.sort_by(|a, b| a.low.total_cmp(&b.low)));
}

/// Adds a span for each cell that a [`strip`] touches.
fn cut_strip(strip: &[Vector], (triangle, kind): (u32, Kind), facing: f64, spans: &mut Vec<Span>) {
    if strip.is_empty() {
        return;
    }
    let [low, high] = bounds(strip.iter().copied());
    let columns = cells(low[0], high[0], facing);
    let (first, last) = (*columns.start(), *columns.end());
    let start = spans.len();
    let is_level = first == last || high[2] - low[2] < 1e-6;
    let [low, high] = if is_level { [low[2] as f32, high[2] as f32] } else { [f32::INFINITY, f32::NEG_INFINITY] };
    spans.extend(columns.map(|column| Span { column: column as u16, kind, triangle, low, high }));
    if is_level {
        return;
    }
    // The extremes of each cell lie at the strip's corners, or where its sides pass from one cell to the next.
    let mut widen = |column: usize, z: f64| {
        let span = &mut spans[start + column - first];
        (span.low, span.high) = (least(span.low, z as f32), greatest(span.high, z as f32));
    };
    for (a, b) in sides(strip) {
        let [from, to] = [a, b].map(|corner| index(corner[0]).clamp(first, last));
        widen(from, a[2]);
        if from == to {
            continue;
        }
        let rise = (b[2] - a[2]) / (b[0] - a[0]);
        for line in from.min(to) + 1..=from.max(to) {
            let z = a[2] + rise * (f64::from(line as i32) - a[0]);
            widen(line - 1, z);
            widen(line, z);
        }
    }
}
