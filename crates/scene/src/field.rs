//! The places in each cell where the agent can stand, and the steps between them.

use rayon::prelude::*;

use crate::grid::{Grid, Kind, SLACK};
use crate::raster::Fragment;
use crate::space::{Flat, Plane, flat, greatest, sides, turn};

pub(crate) const NONE: u32 = u32::MAX;

/// The four ways out of a cell, anticlockwise.
pub(crate) const WAYS: [Flat; 4] = [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]];

/// A place to stand in one cell.
pub(crate) struct Spot {
    pub(crate) cell: [u32; 2],
    /// The triangle under the cell's middle, or else the highest that can be stood on.
    pub(crate) triangle: u32,
    /// The triangle whose plane it is given: that one, but for a spot within the agent's margin.
    pub(crate) surface: u32,
    /// That of this plane, at the cell's middle.
    pub(crate) height: f32,
    /// The spot that each way leads to, or [`NONE`].
    pub(crate) next: [u32; 4],
}

impl Spot {
    pub(crate) fn middle(&self) -> Flat {
        self.cell.map(|index| f64::from(index) + 0.5)
    }

    /// How far over or under a plane it lies.
    pub(crate) fn distance_to(&self, plane: &Plane) -> f64 {
        (plane.height(self.middle()) - f64::from(self.height)).abs()
    }
}

/// The heights that decide whether a step leads from one spot to another.
#[derive(Clone, Copy)]
struct Room {
    /// The lowest and the highest of the ground.
    ground: [f32; 2],
    ceiling: f32,
}

pub(crate) struct Field<'a> {
    pub(crate) grid: &'a Grid,
    rows: Vec<Vec<Fragment>>,
    /// By row, then column, then height.
    pub(crate) spots: Vec<Spot>,
}

impl<'a> Field<'a> {
    pub(crate) fn new(grid: &'a Grid, rows: Vec<Vec<Fragment>>) -> Self {
        let found: Vec<_> = rows.par_iter().enumerate().map(|(row, own)| spots_in(grid, row as u32, own)).collect();
        let mut spots: Vec<Spot> = Vec::with_capacity(found.iter().map(|row| row.0.len()).sum());
        // The rooms of the row before and of this one, and the first of those spots.
        let (mut rooms, mut first) = (Vec::new(), 0);
        for (own, own_rooms) in found {
            let start = spots.len();
            spots.extend(own);
            rooms.extend(own_rooms);
            let mut behind = [start, first];
            for index in start..spots.len() {
                let [column, row] = spots[index].cell;
                for (way, cell) in
                    [[row, column.wrapping_sub(1)], [row.wrapping_sub(1), column]].into_iter().enumerate()
                {
                    let key = |spot: &Spot| [spot.cell[1], spot.cell[0]];
                    while behind[way] < index && key(&spots[behind[way]]) < cell {
                        behind[way] += 1;
                    }
                    let mut near = (behind[way]..index).take_while(|&other| key(&spots[other]) == cell);
                    let leads = |&other: &usize| {
                        spots[other].next[way] == NONE && is_step(grid, rooms[other - first], rooms[index - first])
                    };
                    if let Some(other) = near.find(leads) {
                        (spots[other].next[way], spots[index].next[way + 2]) = (index as u32, other as u32);
                    }
                }
            }
            rooms.drain(..start - first);
            first = start;
        }
        Self { grid, rows, spots }
    }

    pub(crate) fn spot(&self, index: u32) -> &Spot {
        &self.spots[index as usize]
    }

    /// The other spots in the cells of one spot and of those that it leads to.
    pub(crate) fn over_and_under(&self, index: u32) -> impl Iterator<Item = usize> {
        let near = self.spot(index).next.into_iter().chain([index]).filter(|&own| own != NONE);
        near.map(|own| own as usize).flat_map(move |own| {
            let in_cell = move |&other: &usize| self.spots[other].cell == self.spots[own].cell;
            (0..own).rev().take_while(in_cell).chain((own + 1..self.spots.len()).take_while(in_cell))
        })
    }

    pub(crate) fn plane(&self, spot: &Spot) -> Plane {
        self.grid.triangles[spot.surface as usize].plane()
    }

    /// The fragments in the cell that holds a point.
    pub(crate) fn fragments(&self, [x, y]: Flat) -> impl Iterator<Item = &Fragment> {
        let (column, row) = (x as u16, self.rows.get(y as usize).map_or(&[][..], Vec::as_slice));
        row[row.partition_point(|own| own.column < column)..].iter().take_while(move |own| own.column == column)
    }
}

fn is_step(grid: &Grid, a: Room, b: Room) -> bool {
    let rise = (a.ground[0] - b.ground[1]).max(b.ground[0] - a.ground[1]);
    let headroom = a.ceiling.min(b.ceiling) - a.ground[1].max(b.ground[1]);
    f64::from(rise) <= grid.step + SLACK && f64::from(headroom) >= grid.height - SLACK
}

fn spots_in(grid: &Grid, row: u32, fragments: &[Fragment]) -> (Vec<Spot>, Vec<Room>) {
    let mut found = (Vec::new(), Vec::new());
    for mut rest in fragments.chunk_by(|a, b| a.column == b.column) {
        // A heap is fragments with too little room between them for the agent. Only its top can be stood on.
        while let Some(bottom) = rest.first() {
            let (mut top, mut count) = (bottom.high, 1);
            while let Some(next) = rest.get(count).filter(|next| f64::from(next.low - top) < grid.height - SLACK) {
                (top, count) = (greatest(top, next.high), count + 1);
            }
            let heap = rest.split_off(..count).unwrap_or_default();
            let ceiling = rest.first().map_or(f32::INFINITY, |next| next.low);
            found.extend(
                spot_on(grid, [bottom.column.into(), row], heap, top)
                    .map(|(spot, ground)| (spot, Room { ground, ceiling })),
            );
        }
    }
    found
}

/// With the lowest and the highest of its ground.
fn spot_on(grid: &Grid, cell: [u32; 2], heap: &[Fragment], top: f32) -> Option<(Spot, [f32; 2])> {
    let triangle = |fragment: &Fragment| &grid.triangles[fragment.triangle as usize];
    let of_kind = |kind: Kind| heap.iter().filter(move |&fragment| fragment.kind == kind);
    let highest = of_kind(Kind::Tread).max_by(|a, b| a.high.total_cmp(&b.high))?;
    let (step, slack) = ((grid.step + SLACK) as f32, SLACK as f32);
    if top - highest.high > step || of_kind(Kind::Obstacle).any(|obstacle| obstacle.high > highest.high + slack) {
        return None;
    }
    // Ground that slopes on down within the cell is no step.
    let low = of_kind(Kind::Tread)
        .rev()
        .fold(highest.low, |low, own| if own.high >= low - slack { low.min(own.low) } else { low });
    let mut spot = Spot { cell, triangle: highest.triangle, surface: NONE, height: 0.0, next: [NONE; 4] };
    let middle = spot.middle();
    let height = |fragment: &Fragment| triangle(fragment).plane().height(middle) as f32;
    let covers = |own: &&Fragment| sides(&triangle(own).corners.map(flat)).all(|(a, b)| turn(a, b, middle) >= 0.0);
    let others = of_kind(Kind::Tread).filter(|own| heap.len() > 1 && own.high >= low - step).filter(covers);
    let under = others.map(|own| (own.triangle, height(own))).max_by(|a, b| a.1.total_cmp(&b.1));
    (spot.triangle, spot.height) = under.unwrap_or_else(|| (highest.triangle, height(highest)));
    spot.surface = spot.triangle;
    Some((spot, [low, highest.high]))
}
