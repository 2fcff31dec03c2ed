//! A mesh of labelled triangles, and its canonical form, which is the same on every run.

use navbake_kernel::lattice::{Vertex, distance, in_circle, turn};

use crate::kinds::OUTSIDE;

/// The twin of a side with no triangle beyond it.
pub(crate) const NO_TWIN: u32 = u32::MAX;

/// Labelled triangles that fill the convex hull of some edges. Side `3 * t + k` runs from corner `k` of triangle `t`.
#[derive(Default)]
pub(crate) struct TriangleMesh {
    /// In ascending order within each floor.
    pub(crate) vertices: Vec<Vertex>,
    pub(crate) triangles: Vec<[u32; 3]>,
    pub(crate) twins: Vec<u32>,
    pub(crate) labels: Vec<u32>,
}

/// The next side round the same triangle.
pub(crate) fn after(side: usize) -> usize {
    side - side % 3 + (side + 1) % 3
}

impl TriangleMesh {
    /// Adds the triangles of another floor, with vertices of their own.
    pub(crate) fn append(&mut self, other: Self) {
        let (vertices, sides) = (self.vertices.len() as u32, self.twins.len() as u32);
        if vertices == 0 {
            return *self = other;
        }
        self.vertices.extend(other.vertices);
        self.triangles.extend(other.triangles.into_iter().map(|triangle| triangle.map(|corner| corner + vertices)));
        self.twins.extend(other.twins.into_iter().map(|twin| if twin == NO_TWIN { twin } else { twin + sides }));
        self.labels.extend(other.labels);
    }

    /// The vertices at the start and end of a side.
    pub(crate) fn ends(&self, side: usize) -> [u32; 2] {
        let triangle = self.triangles[side / 3];
        [triangle[side % 3], triangle[(side + 1) % 3]]
    }

    /// In square lattice units.
    pub(crate) fn twice_area(&self, triangle: usize) -> i64 {
        let [a, b, c] = self.triangles[triangle].map(|vertex| self.vertices[vertex as usize]);
        turn(a, b, c)
    }

    /// The label of the triangle beyond a side.
    pub(crate) fn label_beyond(&self, side: usize) -> Option<u32> {
        self.labels.get(self.twins[side] as usize / 3).copied()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.labels.iter().all(|&kind| kind == OUTSIDE)
    }

    /// Groups the ground's triangles, joining two that share a side where `joins` holds for their kinds.
    pub(crate) fn components(&self, joins: impl Fn(u32, u32) -> bool) -> Vec<Vec<usize>> {
        let mut seen: Vec<bool> = self.labels.iter().map(|&kind| kind == OUTSIDE).collect();
        let mut components = Vec::new();
        for seed in 0..seen.len() {
            if std::mem::replace(&mut seen[seed], true) {
                continue;
            }
            let (mut members, mut next) = (vec![seed], 0);
            while let Some(&triangle) = members.get(next) {
                next += 1;
                for &twin in self.twins[3 * triangle..][..3].iter().filter(|&&twin| twin != NO_TWIN) {
                    let other = twin as usize / 3;
                    if !seen[other] && joins(self.labels[triangle], self.labels[other]) {
                        seen[other] = true;
                        members.push(other);
                    }
                }
            }
            components.push(members);
        }
        components
    }

    /// Four points on one circle, as tile maps have everywhere, allow either diagonal, and spade's choice can vary
    /// from run to run. Taking the one that avoids the greatest vertex is a symbolic perturbation, whose
    /// triangulation is unique.
    pub(crate) fn break_ties(&mut self) {
        let mut stack: Vec<usize> = (0..self.twins.len()).filter(|&side| side < self.twins[side] as usize).collect();
        while let Some(side) = stack.pop() {
            let kind = self.labels[side / 3];
            if kind == OUTSIDE || self.label_beyond(side) != Some(kind) {
                continue;
            }
            let twin = self.twins[side] as usize;
            let rim = [after(twin), after(after(twin)), after(side), after(after(side))];
            let [a, d, b, c] = rim.map(|side| self.ends(side)[0]);
            let inside = in_circle([a, b, c, d].map(|vertex| self.vertices[vertex as usize]));
            if inside < 0 || (inside == 0 && a.max(b) < c.max(d)) {
                continue;
            }
            let (first, second) = (side - side % 3, twin - twin % 3);
            let beyond = rim.map(|side| self.twins[side]);
            (self.triangles[first / 3], self.triangles[second / 3]) = ([c, a, d], [d, b, c]);
            (self.twins[first + 2], self.twins[second + 2]) = (second as u32 + 2, first as u32 + 2);
            for (side, twin) in [first + 1, second, second + 1, first].into_iter().zip(beyond) {
                self.twins[side] = twin;
                if twin != NO_TWIN {
                    self.twins[twin as usize] = side as u32;
                    stack.push(side);
                }
            }
        }
    }

    /// Drops islands that are on average under two lattice units wide. They come of rounded crossings, not of the
    /// level.
    pub(crate) fn drop_slivers(&mut self) {
        for island in self.components(|_, _| true) {
            let at = |vertex: u32| self.vertices[vertex as usize];
            let areas = island.iter().map(|&triangle| self.twice_area(triangle));
            let sides = island.iter().flat_map(|&triangle| 3 * triangle..3 * triangle + 3);
            let walls = sides.filter(|&side| self.label_beyond(side).is_none_or(|kind| kind == OUTSIDE));
            // Whole lattice units, so that the sum does not depend on the triangles' order.
            let perimeter: i64 = walls.map(|side| self.ends(side).map(at)).map(|[a, b]| distance(a, b) as i64).sum();
            if areas.sum::<i64>() <= 2 * perimeter {
                island.iter().for_each(|&triangle| self.labels[triangle] = OUTSIDE);
            }
        }
    }

    /// The sides at which two floors join, each with the side beyond, by their vertices.
    pub(crate) fn seams(&self) -> Vec<[[u32; 2]; 2]> {
        let pairs = (0..).zip(&self.twins).filter(|&(side, &twin)| {
            side < twin
                && twin != NO_TWIN
                && self.labels[side as usize / 3].max(self.labels[twin as usize / 3]) != OUTSIDE
        });
        let ends = pairs.map(|(side, &twin)| [side, twin].map(|side| self.ends(side as usize)));
        ends.filter(|[own, other]| own[0] != other[1]).collect()
    }

    /// The vertices, and the ground's triangles in ascending order with their kinds.
    pub(crate) fn into_canonical(self) -> (Vec<Vertex>, Vec<[u32; 3]>, Vec<u32>) {
        let Self { vertices, triangles, labels, .. } = self;
        let least_first = |[a, b, c]: [u32; 3]| [a, b, c].min([b, c, a]).min([c, a, b]);
        let mut ground: Vec<_> =
            triangles.into_iter().map(least_first).zip(labels).filter(|t| t.1 != OUTSIDE).collect();
        ground.sort_unstable();
        let (triangles, kinds) = ground.into_iter().unzip();
        (vertices, triangles, kinds)
    }
}
