//! Lays a formation out, and gives its places to the members.
//!
//! Places lie on a square lattice. In a formation's own axes X points forward and Y to the left.

use std::collections::BTreeSet;

use navbake_kernel::Vec2;
use navbake_runtime::{Location, Options, Position, Query};

use crate::Formation;
use crate::position::{at_height, flat};

/// In one pass of [`untangle`], each member is compared with at most this many others.
const PARTNERS: usize = 64;

pub(super) struct Layout {
    /// The lattice points of the places: the front rank first, and each rank from the right.
    cells: Vec<[i32; 2]>,
    /// The formation's middle on the lattice, and the lattice's spacing in the level's units.
    middle: Vec2,
    pitch: f64,
}

impl Layout {
    pub(super) fn new(formation: Formation, count: usize, pitch: f64) -> Self {
        let mut cells = Vec::with_capacity(count);
        if formation == Formation::Cluster {
            let reach = (count.isqrt() * 2 / 3 + 1) as i32;
            cells.extend((-reach..=reach).flat_map(|x| (-reach..=reach).map(move |y| [x, y])));
            cells.sort_by_key(|&[x, y]| x * x + y * y);
            cells.truncate(count);
        }
        let mut rank = 0;
        while cells.len() < count {
            let full = if let Formation::Ranks(files) = formation { files as usize } else { 2 * rank as usize + 1 };
            let abreast = full.min(count - cells.len()) as i32;
            cells.extend((0..abreast).map(|file| [-rank, file - abreast / 2]));
            rank += 1;
        }
        cells.sort_unstable_by_key(|&[x, y]| (-x, y));
        let [x, y] = [0, 1].map(|axis| {
            let each = || cells.iter().map(|cell| cell[axis]);
            0.5 * f64::from(each().min().unwrap_or(0) + each().max().unwrap_or(0))
        });
        Self { cells, middle: Vec2 { x, y }, pitch }
    }

    fn offset(&self, cell: [i32; 2]) -> Vec2 {
        (Vec2::from(cell) - self.middle) * self.pitch
    }

    /// Each place's offset from the middle.
    pub(super) fn offsets(&self) -> Vec<Vec2> {
        self.cells.iter().map(|&cell| self.offset(cell)).collect()
    }

    /// The places round a goal, in the order of the cells. They are found by walking from one to the next, so none lies
    /// behind a wall. Those for which there is no ground give way to the nearest spare cells, and then to the goal.
    pub(super) fn on_ground(&self, goal: Location, facing: Vec2, query: &Query, options: Options) -> Vec<Position> {
        let wanted = BTreeSet::from_iter(self.cells.iter().copied());
        let key = |cell| (!wanted.contains(&cell), self.offset(cell).squared().to_bits(), cell);
        let [x, y] = self.middle.rounded().to_vertex();
        // Each entry ends with the place from which its cell is tried.
        let mut queue = BTreeSet::from_iter((0..9).map(|k| (key([x + k % 3 - 1, y + k / 3 - 1]), usize::MAX)));
        let (mut found, mut taken) = (Vec::<([i32; 2], Location)>::new(), BTreeSet::new());
        while let Some(((.., cell), from)) = queue.pop_first().filter(|_| found.len() < self.cells.len()) {
            let aim = at_height(flat(goal.position()) + turned(self.offset(cell), facing), 0.0);
            let reached = query.move_along_surface(found.get(from).map_or(goal, |own| own.1), aim, options);
            if let Ok(reached) = reached
                && reached.position().ground_distance(aim) < 0.1 * self.pitch
                && taken.insert(cell)
            {
                let around = (0..9).map(|k| [cell[0] + k % 3 - 1, cell[1] + k / 3 - 1]);
                queue.extend(around.filter(|next| !taken.contains(next)).map(|next| (key(next), found.len())));
                found.push((cell, reached));
            }
        }
        found.sort_unstable_by_key(|&([x, y], _)| (-x, y));
        let places = found.iter().map(|own| own.1).chain(std::iter::repeat(goal));
        places.take(self.cells.len()).map(Location::position).collect()
    }
}

/// From a formation's axes to the level's.
pub(super) fn turned(offset: Vec2, facing: Vec2) -> Vec2 {
    facing * offset.x + facing.perpendicular() * offset.y
}

/// Which of some points takes each offset of a [`Layout`], both in its axes: the foremost get the front rank, and so
/// on.
pub(super) fn deal(points: &[Vec2], offsets: &[Vec2]) -> Vec<usize> {
    let mut order = Vec::from_iter(0..points.len());
    order.sort_by(|&a, &b| points[b].x.total_cmp(&points[a].x));
    let mut first = 0;
    for rank in offsets.chunk_by(|a, b| a.x == b.x) {
        order[first..first + rank.len()].sort_by(|&a, &b| points[a].y.total_cmp(&points[b].y));
        first += rank.len();
    }
    order
}

/// Swaps the targets of any two members for whom that lessens the sum of the squared distances by more than twice
/// `slack`. `ends` gives a member's point and its target. A large group needs several rounds to compare all its pairs.
///
/// Two for whom no swap would help never meet if they walk straight and arrive together: see Turpin, Michael and
/// Kumar's concurrent assignment and planning of trajectories (CAPT).
pub(super) fn untangle<Member>(
    members: &mut [Member],
    (round, slack): (usize, f64),
    ends: impl Fn(&Member) -> [Vec2; 2],
    swap: impl Fn(&mut Member, &mut Member),
) {
    let (count, half) = (members.len(), members.len() / 2);
    for stride in (0..PARTNERS.min(half)).map(|k| 1 + round.wrapping_mul(PARTNERS).wrapping_add(k) % half) {
        for first in 0..count {
            let Ok([a, b]) = members.get_disjoint_mut([first, (first + stride) % count]) else { continue };
            let ([from_a, to_a], [from_b, to_b]) = (ends(a), ends(b));
            if (from_a - from_b).dot(to_a - to_b) < -slack {
                swap(a, b);
            }
        }
    }
}
