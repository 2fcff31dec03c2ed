//! Stage 4: rasterizes the triangles into a heightfield, as Recast's `rcRasterizeTriangles` does.
//!
//! A cell gets a span from every triangle that touches it, so no wall is too thin to count. Unlike Recast's, spans are
//! neither merged nor rounded to a cell height, and each remembers its triangle. That is how later stages find the true
//! height of the ground and the true place of a wall.

use std::ops::{Range, RangeInclusive};
use std::sync::atomic::{AtomicUsize, Ordering};

use navbake_kernel::ring::sides;
use navbake_kernel::space::{Flat, Piece, Vector, bounds, greatest, least, normal};
use rayon::prelude::*;

use crate::grid::PLAN_TOLERANCE;
use crate::limits::MOST_SPANS;
use crate::tiles::Tile;
use crate::triangles::{Kind, Triangle};

/// Rows that one parallel task rasterizes.
const BAND: usize = 32;

/// The range of heights that one triangle fills in one cell. Heights are in cells.
#[derive(Clone, Copy)]
pub(crate) struct Span {
    pub(crate) column: u32,
    pub(crate) kind: Kind,
    /// Indexes [`Tile::triangles`].
    pub(crate) triangle: u32,
    pub(crate) low: f32,
    pub(crate) high: f32,
}

/// What is solid in each cell that a tile fills.
pub(crate) struct Heightfield {
    pub(crate) first_row: u32,
    /// Each row's spans, by column and then from the bottom up.
    pub(crate) rows: Vec<Vec<Span>>,
    /// For each row, the runs of its columns that are filled, ascending.
    mask: Vec<Vec<Range<u32>>>,
}

impl Heightfield {
    /// `mask` has each row of the tile's window. `None` if there would be more than [`MOST_SPANS`].
    pub(crate) fn new(tile: &Tile, mask: Vec<Vec<Range<u32>>>) -> Option<Self> {
        Some(Self { first_row: tile.window().low[1], rows: rasterize(tile, &mask)?, mask })
    }

    pub(crate) fn has_cell(&self, [column, row]: [u32; 2]) -> bool {
        let runs = self.mask.get(row.wrapping_sub(self.first_row) as usize);
        runs.is_some_and(|runs| runs.iter().any(|run| run.contains(&column)))
    }

    /// The spans of the cell that holds a point, from the bottom up.
    pub(crate) fn spans_at(&self, [x, y]: Flat) -> impl Iterator<Item = &Span> + use<'_> {
        let row = self.rows.get((y as u32).wrapping_sub(self.first_row) as usize).map_or(&[][..], Vec::as_slice);
        let column = x as u32;
        row[row.partition_point(|span| span.column < column)..].iter().take_while(move |span| span.column == column)
    }
}

/// The columns and the rows that a triangle may touch.
type Window = [RangeInclusive<usize>; 2];

/// A span does not depend on the tile or on the mask, so two tiles agree on the cells that both fill.
fn rasterize(tile: &Tile, mask: &[Vec<Range<u32>>]) -> Option<Vec<Vec<Span>>> {
    let (first_row, mut bands) = (tile.window().low[1] as usize, vec![Vec::new(); mask.len().div_ceil(BAND)]);
    for (index, triangle) in (0..).zip(&tile.triangles) {
        let [low, high] = bounds(triangle.corners);
        let facing = normal(triangle.corners);
        let [columns, rows] = [0, 1].map(|axis| cells(low[axis].max(1.0), high[axis], facing[axis]));
        let own = bands.iter_mut().take(rows.end().saturating_sub(first_row) / BAND + 1);
        own.skip(rows.start().saturating_sub(first_row) / BAND)
            .for_each(|band| band.push((index, [columns.clone(), rows.clone()])));
    }
    let total = AtomicUsize::new(0);
    let cut_band = |(band, triangles): (usize, Vec<(u32, Window)>)| {
        let (start, mask) = (first_row + band * BAND, &mask[band * BAND..mask.len().min((band + 1) * BAND)]);
        let mut spans = vec![Vec::new(); mask.len()];
        for (index, [columns, rows]) in triangles {
            let Triangle { corners, kind, .. } = tile.triangles[index as usize];
            let (facing, mut added) = (normal(corners)[0], 0);
            for row in start.max(*rows.start())..(start + mask.len()).min(rows.end() + 1) {
                let (runs, spans) = (&mask[row - start], &mut spans[row - start]);
                let runs = &runs[runs.partition_point(|run| (run.end as usize) < *columns.start())..];
                if runs.first().is_none_or(|run| run.start as usize > columns.end() + 1) {
                    continue;
                }
                // The first and last rows also take the slivers beyond them, which were too thin to count there.
                let bottom = if row > *rows.start() { row as f64 } else { f64::NEG_INFINITY };
                let top = if row < *rows.end() { (row + 1) as f64 } else { f64::INFINITY };
                let (mut strip, known) = (Piece::new(corners), spans.len());
                cut_strip(strip.within(bottom, top, |corner| corner[1]).corners(), (index, kind), facing, runs, spans);
                added += spans.len() - known;
            }
            if added > 0 && total.fetch_add(added, Ordering::Relaxed) + added > MOST_SPANS {
                return None;
            }
        }
        spans.iter_mut().for_each(sort);
        Some(spans)
    };
    let bands: Option<Vec<_>> = bands.into_par_iter().enumerate().map(cut_band).collect();
    Some(bands?.into_iter().flatten().collect())
}

/// The cell that holds a coordinate. Processors convert to 32 bits with a sign far faster than to `usize`.
fn index(coordinate: f64) -> usize {
    (coordinate as i32).max(0) as usize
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
        row.iter().fold((u32::MAX, 0), |(first, last), span| (first.min(span.column), last.max(span.column)));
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

/// Adds a span for each cell of `runs` that one row's strip of a triangle touches.
fn cut_strip(strip: &[Vector], (triangle, kind): (u32, Kind), facing: f64, runs: &[Range<u32>], spans: &mut Vec<Span>) {
    if strip.is_empty() {
        return;
    }
    let [low, high] = bounds(strip.iter().copied());
    let (first, last) = cells(low[0], high[0], facing).into_inner();
    let is_level = first == last || high[2] - low[2] < 1e-6;
    let [low, high] = if is_level { [low[2] as f32, high[2] as f32] } else { [f32::INFINITY, f32::NEG_INFINITY] };
    for run in runs.iter().take_while(|run| run.start as usize <= last) {
        let (own, start) = (first.max(run.start as usize)..(last + 1).min(run.end as usize), spans.len());
        spans.extend(own.clone().map(|column| Span { column: column as u32, kind, triangle, low, high }));
        if is_level || own.is_empty() {
            continue;
        }
        // The extremes of each cell lie at the strip's corners, or where its sides pass from one cell to the next.
        let mut widen = |column: usize, z: f64| {
            if let Some(span) = spans[start..].get_mut(column.wrapping_sub(own.start)) {
                (span.low, span.high) = (least(span.low, z as f32), greatest(span.high, z as f32));
            }
        };
        for (a, b) in sides(strip) {
            let [from, to] = [a, b].map(|corner| index(corner[0]).clamp(first, last));
            widen(from, a[2]);
            let rise = (b[2] - a[2]) / (b[0] - a[0]);
            for line in (from.min(to) + 1).max(own.start)..=from.max(to).min(own.end) {
                let z = a[2] + rise * (f64::from(line as i32) - a[0]);
                widen(line - 1, z);
                widen(line, z);
            }
        }
    }
}
