//! A small constrained triangulation with exact tests, and the merging of its triangles into convex pieces.
//!
//! It never fails: of two fixed edges that cross, the later wins. The baker's triangulator is a library that a game
//! should not have to link, which is why there is a second.

use std::collections::VecDeque;

use navbake_kernel::Bounds;
use navbake_kernel::lattice::{Vertex, difference, dot, in_circle, turn};
use navbake_mesh::NONE;

/// A side of a triangle. Side `3 * t + k` starts at corner `k` of triangle `t`.
#[derive(Clone, Copy)]
struct Side {
    start: u32,
    twin: u32,
    is_fixed: bool,
}

#[derive(Default)]
pub(crate) struct Triangulation {
    /// The given points, and then the four corners of a box round them.
    points: Vec<Vertex>,
    sides: Vec<Side>,
    /// A side that starts at each point.
    leaving: Vec<u32>,
    /// For each triangle. One that has [`NONE`] is left out.
    labels: Vec<u32>,
    stack: Vec<u32>,
    crossed: VecDeque<[u32; 2]>,
}

fn after(side: u32) -> u32 {
    side - side % 3 + (side + 1) % 3
}

fn before(side: u32) -> u32 {
    after(after(side))
}

impl Triangulation {
    /// Triangulates distinct points, with an edge between each pair of `fixed`.
    pub(crate) fn reset(&mut self, points: &[Vertex], fixed: &[[u32; 2]]) {
        let (Bounds { low, high }, count) = (Bounds::around(points, 16), points.len() as u32);
        self.points.clear();
        self.points.extend(points.iter().chain(&[low, [high[0], low[1]], high, [low[0], high[1]]]));
        self.leaving.resize(self.points.len(), NONE);
        self.sides.clear();
        self.sides.resize(6, Side { start: 0, twin: NONE, is_fixed: false });
        self.set(0, [count, count + 1, count + 2], [(NONE, false), (NONE, false), (3, false)]);
        self.set(3, [count, count + 2, count + 3], [(2, false), (NONE, false), (NONE, false)]);
        (0..count).for_each(|point| self.insert(point));
        fixed.iter().for_each(|&[from, to]| self.fix(from, to));
    }

    fn side(&self, side: u32) -> Side {
        self.sides[side as usize]
    }

    fn start(&self, side: u32) -> Vertex {
        self.points[self.side(side).start as usize]
    }

    /// Writes the triangle whose first side is `first`, with each side's twin and whether it is fixed.
    fn set(&mut self, first: u32, corners: [u32; 3], beyond: [(u32, bool); 3]) {
        for ((side, start), (twin, is_fixed)) in (first..).zip(corners).zip(beyond) {
            self.sides[side as usize] = Side { start, twin, is_fixed };
            self.leaving[start as usize] = side;
            if let Some(twin) = self.sides.get_mut(twin as usize) {
                twin.twin = side;
            }
        }
    }

    fn insert(&mut self, point: u32) {
        let at = self.points[point as usize];
        let mut first = self.sides.len() as u32 - 3;
        while let Some(side) = (first..first + 3).find(|&side| turn(self.start(side), self.start(after(side)), at) < 0)
        {
            first = self.side(side).twin / 3 * 3;
        }
        let (old, end) = ([0, 1, 2].map(|k| self.side(first + k)), self.sides.len() as u32);
        self.sides.resize(end as usize + 6, old[0]);
        let firsts = [first, end, end + 3];
        for k in 0..3 {
            let twins = [old[k].twin, firsts[(k + 1) % 3] + 2, firsts[(k + 2) % 3] + 1];
            self.set(firsts[k], [old[k].start, old[(k + 1) % 3].start, point], twins.map(|twin| (twin, false)));
        }
        // A point on a side has left a flat triangle, which must go before any other test is made.
        let mut outer = firsts;
        outer.sort_by_key(|&side| turn(self.start(side), self.start(after(side)), at) == 0);
        self.stack.extend(outer);
        while let Some(side) = self.stack.pop() {
            let twin = self.side(side).twin;
            if twin != NONE {
                let [a, b, far] = [side, twin, before(twin)].map(|side| self.start(side));
                if turn(a, b, at) == 0 || in_circle([a, b, at, far]) > 0 {
                    let facing = self.flip(side);
                    self.stack.extend(facing);
                }
            }
        }
    }

    /// Swaps a side for the other diagonal of its two triangles. Returns the two sides that face its triangle's apex.
    fn flip(&mut self, side: u32) -> [u32; 2] {
        let twin = self.side(side).twin;
        let [a, d, b, c] = [after(twin), before(twin), after(side), before(side)].map(|side| self.side(side));
        let (first, second) = (side / 3 * 3, twin / 3 * 3);
        let kept = |side: Side| (side.twin, side.is_fixed);
        self.set(first, [c.start, a.start, d.start], [kept(c), kept(a), (NONE, false)]);
        self.set(second, [d.start, b.start, c.start], [kept(d), kept(b), (first + 2, false)]);
        [first + 1, second]
    }

    /// The sides that start at one of the given points.
    fn round(&self, point: u32) -> impl Iterator<Item = u32> {
        let first = self.leaving[point as usize];
        std::iter::successors(Some(first), move |&side| {
            Some(self.side(before(side)).twin).filter(|&next| next != first)
        })
    }

    /// A side between two points, of which the lesser is no corner of the box.
    fn between(&self, [a, b]: [u32; 2]) -> Option<u32> {
        self.round(a.min(b)).find(|&side| self.side(after(side)).start == a.max(b))
    }

    /// Flips away the sides that a segment crosses (Sloan, 1993), from each point on it to the next.
    fn fix(&mut self, mut from: u32, to: u32) {
        while from != to {
            let [a, b] = [from, to].map(|point| self.points[point as usize]);
            let left_of = |point: Vertex| turn(a, b, point).signum();
            let leads = |&side: &u32| match (left_of(self.start(after(side))), left_of(self.start(before(side)))) {
                (0, _) => dot(difference(self.start(after(side)), a), difference(b, a)) > 0,
                signs => signs == (-1, 1),
            };
            let Some(mut side) = self.round(from).find(leads).map(after) else { return };
            while left_of(self.start(side)) != 0 {
                self.crossed.push_back([side, after(side)].map(|side| self.sides[side as usize].start));
                let twin = self.side(side).twin;
                side = if left_of(self.start(before(twin))) > 0 { after(twin) } else { before(twin) };
            }
            let reached = self.side(side).start;
            while let Some(ends) = self.crossed.pop_front() {
                let Some(side) = self.between(ends) else { continue };
                let apexes = [side, self.side(side).twin].map(|side| self.side(before(side)).start);
                let ([u, v], [c, d]) =
                    (ends.map(|end| self.points[end as usize]), apexes.map(|end| self.points[end as usize]));
                if turn(c, d, u).signum() * turn(c, d, v).signum() >= 0 {
                    self.crossed.push_back(ends);
                    continue;
                }
                self.flip(side);
                self.crossed.extend((left_of(c) * left_of(d) < 0).then_some(apexes));
            }
            if let Some(side) = self.between([from, reached]) {
                [side, self.side(side).twin].into_iter().for_each(|side| self.sides[side as usize].is_fixed = true);
            }
            from = reached;
        }
    }

    /// Gives each face between the fixed edges the label that `label_of` gives one of its triangles.
    pub(crate) fn label(&mut self, label_of: impl Fn([Vertex; 3]) -> u32) {
        let count = self.sides.len() / 3;
        let mut is_seen = vec![false; count];
        self.labels.resize(count, NONE);
        for seed in 0..count as u32 {
            if is_seen[seed as usize] {
                continue;
            }
            let label = label_of([0, 1, 2].map(|k| self.start(3 * seed + k)));
            self.stack.push(seed);
            while let Some(triangle) = self.stack.pop() {
                if !std::mem::replace(&mut is_seen[triangle as usize], true) {
                    let sides = &self.sides[3 * triangle as usize..][..3];
                    // Were the outline ever to leak, the box must still stay out.
                    let is_inner = sides.iter().all(|side| side.start as usize + 4 < self.points.len());
                    self.labels[triangle as usize] = if is_inner { label } else { NONE };
                    self.stack.extend(
                        sides.iter().filter(|side| !side.is_fixed && side.twin != NONE).map(|side| side.twin / 3),
                    );
                }
            }
        }
    }

    /// Calls `emit` with the label and the corners of convex pieces that cover the triangles with a label.
    pub(crate) fn merge(&self, mut emit: impl FnMut(u32, &[Vertex])) {
        let kept = self.sides.as_chunks::<3>().0.iter().zip(&self.labels).filter(|triangle| *triangle.1 != NONE);
        let (triangles, labels): (Vec<_>, Vec<u32>) =
            kept.map(|(sides, label)| (sides.map(|side| side.start), label)).unzip();
        let points = Vec::from_iter(self.points.iter().map(|point| point.map(f64::from)));
        let mut ring = Vec::new();
        let mut emit = |triangle: usize, corners: &[u32]| {
            ring.clear();
            ring.extend(corners.iter().map(|&corner| self.points[corner as usize]));
            emit(labels[triangle], &ring);
        };
        match navbake_hertel_mehlhorn::merge(&points, &triangles, |a, b| labels[a] == labels[b]) {
            Ok(pieces) => pieces.iter().for_each(|piece| emit(piece.triangle(), piece.vertices())),
            // No triangulation is refused, and triangles are convex too.
            Err(_) => triangles.iter().enumerate().for_each(|(index, triangle)| emit(index, triangle)),
        }
    }
}
