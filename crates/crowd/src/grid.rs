//! A spatial hash that finds the bodies near a point, like Detour's `dtProximityGrid`.
//!
//! Cells are numbered row by row, modulo the size of a table that has about twice as many slots as there are bodies.
//! So its cost depends on neither the level's size nor the crowd's spread. Entries are sorted by slot, which makes a
//! row of cells one slice.

use navbake_kernel::Vec2;

use crate::body::Body;
use crate::codec::saved;

/// The seconds for which the grid is used before it is built again. Meanwhile bodies have moved a little.
const LIFETIME: f64 = 0.05;

#[derive(Clone, Copy, Default)]
pub(crate) struct Entry {
    /// Where the body was when the grid was built.
    pub(crate) at: Vec2,
    pub(crate) index: u32,
}

saved!(Entry { at, index });

#[derive(Clone, Default)]
pub(crate) struct ProximityGrid {
    expires_at: f64,
    cells_per_unit: f64,
    /// How far apart in the table two rows start.
    pitch: usize,
    /// For each slot of the table, where its entries start. The last item is the number of entries.
    starts: Vec<u32>,
    /// The slots in the table, or 0 if it was never built.
    size: usize,
    entries: Vec<Entry>,
    /// The largest radius of any body.
    pub(crate) widest: f64,
}

saved!(ProximityGrid { expires_at, cells_per_unit, size, entries, widest; starts: Vec::new(), pitch: 0 });

impl ProximityGrid {
    /// Has the next [`refresh`](Self::refresh) build it again.
    pub(crate) fn forget(&mut self) {
        self.expires_at = 0.0;
    }

    /// The seconds since it was built.
    pub(crate) fn age(&self, now: f64) -> f64 {
        now - (self.expires_at - LIFETIME)
    }

    /// Builds the grid if it is too old. `cell` gives the side of a cell, in the level's units.
    pub(crate) fn refresh(&mut self, bodies: &[Body], now: f64, cell: impl FnOnce() -> f64) {
        if now < self.expires_at {
            return;
        }
        (self.expires_at, self.cells_per_unit, self.size) = (now + LIFETIME, 1.0 / cell(), size_for(bodies.len()));
        self.clear();
        let present = || bodies.iter().enumerate().filter(|(_, body)| body.is_present());
        self.widest = 0.0;
        for (_, body) in present() {
            let slot = self.slot(self.cell(body.at));
            self.starts[slot] += 1;
            self.widest = self.widest.max(body.radius);
        }
        let mut total = 0;
        for start in &mut self.starts {
            total += *start;
            *start = total;
        }
        self.entries.resize(total as usize, Entry::default());
        for (index, body) in present() {
            let slot = self.slot(self.cell(body.at));
            self.starts[slot] -= 1;
            self.entries[self.starts[slot] as usize] = Entry { at: body.at, index: index as u32 };
        }
    }

    fn clear(&mut self) {
        self.pitch = self.size.isqrt() | 1;
        self.starts.clear();
        self.starts.resize(self.size + 1, 0);
    }

    /// Rebuilds the table of a restored grid from its entries. Returns whether those suit a crowd of so many slots.
    pub(crate) fn mend(&mut self, slots: usize) -> bool {
        if self.expires_at == 0.0 {
            return true;
        }
        let is_sized = self.size.is_power_of_two() && (size_for(0)..=size_for(slots)).contains(&self.size);
        if !(is_sized && self.cells_per_unit >= 0.0 && self.widest >= 0.0 && self.expires_at > 0.0) {
            return false;
        }
        self.clear();
        for index in 0..self.entries.len() {
            let slot = self.slot(self.cell(self.entries[index].at));
            self.starts[slot + 1] += 1;
        }
        (0..self.size).for_each(|slot| self.starts[slot + 1] += self.starts[slot]);
        self.entries.iter().all(|entry| (entry.index as usize) < slots)
    }

    /// Visits slices of entries. Every body within `reach` of `centre` is in exactly one; farther bodies may be too.
    #[inline]
    pub(crate) fn near(&self, centre: Vec2, reach: f64, mut visit: impl FnMut(&[Entry])) {
        let corner = Vec2 { x: reach, y: reach };
        let (low, high, size) = (self.cell(centre - corner), self.cell(centre + corner), self.starts.len() - 1);
        let [columns, rows] = [0, 1].map(|axis| high[axis].abs_diff(low[axis]) as usize + 1);
        if columns > self.pitch || rows.saturating_mul(self.pitch) > size {
            return visit(&self.entries);
        }
        let run = |from: usize, to: usize| &self.entries[self.starts[from] as usize..self.starts[to] as usize];
        for row in low[1]..high[1] + 1 {
            let first = self.slot([low[0], row]);
            visit(run(first, size.min(first + columns)));
            if first + columns > size {
                visit(run(0, first + columns - size));
            }
        }
    }

    /// Adds to `found` the index of every body that was within `reach` of `centre`.
    pub(crate) fn gather(&self, centre: Vec2, reach: f64, found: &mut Vec<u32>) {
        found.reserve(self.entries.len());
        self.near(centre, reach, |run| {
            // Every index is written, and the next overwrites it if it is out of reach. A branch would mispredict.
            let mut count = found.len();
            found.resize(count + run.len(), 0);
            for entry in run {
                found[count] = entry.index;
                count += usize::from((entry.at - centre).is_within(reach));
            }
            found.truncate(count);
        });
    }

    /// Rounding toward zero makes the cells on the axes twice as wide, which does no harm.
    fn cell(&self, at: Vec2) -> [i64; 2] {
        [at.x, at.y].map(|value| (value * self.cells_per_unit).clamp(-1e9, 1e9) as i64)
    }

    fn slot(&self, [column, row]: [i64; 2]) -> usize {
        (row as usize).wrapping_mul(self.pitch).wrapping_add(column as usize) & (self.starts.len() - 2)
    }
}

fn size_for(bodies: usize) -> usize {
    (2 * bodies).next_power_of_two().max(256)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_gives_every_body_in_reach_exactly_once() {
        let mut rng = fastrand::Rng::with_seed(1);
        for spread in [1.0, 30.0, 1e4, 1e14] {
            let mut point = || Vec2 { x: rng.f64() - 0.5, y: rng.f64() - 0.5 } * spread;
            let bodies: Vec<Body> = (0..300).map(|_| Body { at: point(), feet: 0.0, ..Body::ABSENT }).collect();
            let mut grid = ProximityGrid::default();
            grid.refresh(&bodies, 0.0, || 1.0);
            for (centre, reach) in bodies.iter().zip([0.0, 0.7, 3.0, 15.0, 40.0, 1e15].into_iter().cycle()) {
                let is_in_reach = |&index: &u32| (bodies[index as usize].at - centre.at).is_within(reach);
                let mut found = Vec::new();
                grid.near(centre.at, reach, |run| {
                    found.extend(run.iter().map(|entry| entry.index).filter(is_in_reach))
                });
                found.sort_unstable();
                assert_eq!(found, (0..300).filter(is_in_reach).collect::<Vec<_>>());
            }
        }
    }
}
