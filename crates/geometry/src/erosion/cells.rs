//! Cuts a piece of the margin at the seams, into cells that each lie on one floor.

use navbake_kernel::Bounds;
use navbake_kernel::lattice::{Vertex, convex_hull, cross, difference, turn};
use navbake_kernel::line::{Line, RationalPoint, Segment};
use navbake_kernel::ring::sides;

use crate::walls::Sides;

/// A convex polygon that rays sweep, from a wall or from a vertex.
pub(super) struct Piece {
    pub(super) shape: Convex,
    pub(super) rays: Rays,
}

#[derive(Clone, Copy)]
pub(super) enum Rays {
    /// A strip's, which all run along this offset.
    Along(Vertex),
    /// A fan's, which all start at this vertex.
    From(Vertex),
}

impl Rays {
    /// The ray that passes a vertex.
    fn through(self, vertex: Vertex) -> Line {
        match self {
            Self::Along(by) => [vertex, [vertex[0] + by[0], vertex[1] + by[1]]],
            Self::From(apex) => [apex, vertex],
        }
    }

    /// Whether they come to a line from its left.
    fn start_left_of(self, [a, b]: Line) -> bool {
        match self {
            Self::Along(by) => cross(difference(b, a), by.map(i64::from)) < 0,
            Self::From(apex) => turn(a, b, apex) > 0,
        }
    }
}

impl Piece {
    /// Calls `emit` with each cell and its floor, for rays that start on `floor`.
    pub(super) fn cut(self, floor: u32, sides: &Sides, mut emit: impl FnMut(u32, &Convex)) {
        let Self { shape, rays } = self;
        let mut parts = vec![(floor, shape)];
        while let Some((floor, part)) = parts.pop() {
            let mut seams = Vec::new();
            sides.seams_in(floor, part.bounds(), |&seam| seams.extend(part.is_cut_by(seam.0).then_some(seam)));
            let inner_ends = Vec::from_iter(seams.iter().flat_map(|seam| seam.0).filter(|&end| part.surrounds(end)));
            if let Some(&end) = inner_ends.get(inner_ends.len() / 2) {
                let [a, b] = rays.through(end);
                parts.extend([[a, b], [b, a]].into_iter().filter_map(|ray| Some((floor, part.clone().left_of(ray)?))));
                continue;
            }
            // Each seam now crosses from side to side, and no two cross. The rays stay on this floor up to the first.
            let facing = |[a, b]: Line| if rays.start_left_of([a, b]) { [a, b] } else { [b, a] };
            let Some(cell) = seams.iter().try_fold(part.clone(), |cell, seam| cell.left_of(facing(seam.0))) else {
                continue;
            };
            // A floor lies to the left of its seams, so one that bounds the cell as it runs is a way out.
            for &([a, b], beyond) in seams.iter().filter(|seam| cell.lines().any(|line| line == seam.0)) {
                parts.extend(part.clone().left_of([b, a]).map(|rest| (beyond, rest)));
            }
            emit(floor, &cell);
        }
    }
}

/// A convex polygon with some area, anticlockwise. It is clipped exactly, unlike a ring of the kernel's `clip`.
#[derive(Clone)]
pub(super) struct Convex(Vec<Corner>);

#[derive(Clone, Copy)]
struct Corner {
    at: RationalPoint,
    pixel: Vertex,
    /// The line of the side that leaves it.
    onward: Line,
}

impl Convex {
    /// The convex hull of some vertices, if it has any area.
    pub(super) fn round(vertices: &[Vertex]) -> Option<Self> {
        let hull = convex_hull(vertices.to_vec());
        let corners = sides(&hull).map(|(a, b)| Corner { at: a.into(), pixel: a, onward: [a, b] });
        (hull.len() >= 3).then(|| Self(corners.collect()))
    }

    /// The part to the left of a line, if it has any area.
    pub(super) fn left_of(self, line: Line) -> Option<Self> {
        let placed = Vec::from_iter(self.0.iter().map(|corner| (corner, corner.at.side_of(line))));
        if placed.iter().all(|&(_, side)| side <= 0) {
            return None;
        }
        if placed.iter().all(|&(_, side)| side >= 0) {
            return Some(self);
        }
        let mut kept = Vec::with_capacity(placed.len() + 1);
        for ((&corner, from), (_, to)) in sides(&placed) {
            if from >= 0 {
                kept.push(if from == 0 && to < 0 { Corner { onward: line, ..corner } } else { corner });
            }
            if from * to < 0 {
                let at = RationalPoint::meeting(corner.onward, line)?;
                kept.push(Corner { at, pixel: at.pixel(), onward: if to < 0 { line } else { corner.onward } });
            }
        }
        Some(Self(kept))
    }

    /// The edges that take 1 off the winding number inside it.
    pub(super) fn clockwise_edges(&self) -> impl Iterator<Item = Segment> {
        sides(&self.0).map(|(from, to)| Segment { ends: [to.pixel, from.pixel], line: from.onward })
    }

    fn lines(&self) -> impl Iterator<Item = Line> {
        self.0.iter().map(|corner| corner.onward)
    }

    /// Holds every lattice point of the polygon, and meets the box of every segment that enters it.
    fn bounds(&self) -> Bounds {
        self.0.iter().map(|corner| Bounds::around(&[corner.pixel], 1)).fold(Bounds::EMPTY, Bounds::union)
    }

    fn surrounds(&self, vertex: Vertex) -> bool {
        self.lines().all(|[a, b]| turn(a, b, vertex) > 0)
    }

    /// Whether a segment enters the polygon, and does not merely touch it.
    fn is_cut_by(&self, ends: [Vertex; 2]) -> bool {
        self.lines().all(|[a, b]| ends.iter().any(|&end| turn(a, b, end) > 0))
            && [1, -1].into_iter().all(|side| self.0.iter().any(|corner| corner.at.side_of(ends) == side))
    }
}

#[cfg(test)]
mod tests {
    use navbake_kernel::lattice::twice_area;

    use super::*;
    use crate::ground::Floor;

    /// The area that a strip, 8 wide and 8 deep with rays along Y, has on each of three floors. It starts on floor 0.
    /// Each seam comes with the floors to its left and right.
    fn areas(seams: &[(u32, [Vertex; 2], u32)]) -> [i128; 3] {
        let mut floors: [Floor; 3] = Default::default();
        for &(left, [a, b], right) in seams {
            floors[left as usize].seams.insert([a, b], right);
            floors[right as usize].seams.insert([b, a], left);
        }
        let (shape, mut areas) = (Convex::round(&[[0, 0], [8, 0], [8, 8], [0, 8]]).unwrap(), [0; 3]);
        Piece { shape, rays: Rays::Along([0, 8]) }.cut(0, &Sides::of(&floors), |floor, cell| {
            areas[floor as usize] += twice_area(&Vec::from_iter(cell.0.iter().map(|corner| corner.pixel))) / 2;
        });
        areas
    }

    #[test]
    fn only_the_rays_that_cross_a_seam_change_floors() {
        assert_eq!(areas(&[]), [64, 0, 0]);
        assert_eq!(areas(&[(0, [[3, 6], [-5, 6]], 1)]), [58, 6, 0]);
        assert_eq!(areas(&[(0, [[8, 0], [8, 8]], 1), (0, [[8, 8], [-1, 8]], 2)]), [64, 0, 0]);
    }

    #[test]
    fn a_ray_takes_the_first_seam_of_the_floor_that_it_is_on() {
        let across = |y: i32| [[9, y], [-1, y]];
        assert_eq!(areas(&[(0, across(2), 1), (0, across(5), 2)]), [16, 48, 0]);
        assert_eq!(areas(&[(0, across(2), 1), (1, across(5), 2)]), [16, 24, 24]);
        assert_eq!(areas(&[(0, across(2), 1), (1, across(5), 0)]), [40, 24, 0]);
    }

    #[test]
    fn a_ray_ends_at_a_seam_that_it_comes_to_from_outside() {
        assert_eq!(areas(&[(1, [[9, 5], [-1, 5]], 0)]), [40, 0, 0]);
    }
}
