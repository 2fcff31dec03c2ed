//! Lines through two lattice points, and the exact points at which they meet.
//!
//! A shape that is cut again and again stays exact if each of its edges remembers the line that it lies on: every
//! corner is then the meeting of two such lines, however many cuts came before. Coordinates must be within 2^29 lattice
//! units.

use crate::Bounds;
use crate::lattice::{Vertex, cross, difference, turn};
use crate::snap_rounding::line_passes_pixel;

/// The endless line from one lattice point through another.
pub type Line = [Vertex; 2];

/// A point whose coordinates are fractions with one positive denominator.
#[derive(Clone, Copy, Debug)]
pub struct RationalPoint {
    numerators: [i128; 2],
    denominator: i128,
}

impl From<Vertex> for RationalPoint {
    fn from(vertex: Vertex) -> Self {
        Self { numerators: vertex.map(i128::from), denominator: 1 }
    }
}

impl RationalPoint {
    /// Where two lines meet. `None` if they are parallel.
    pub fn meeting([a, b]: Line, [c, d]: Line) -> Option<Self> {
        let (along, across) = (difference(b, a), difference(d, c));
        let whole = cross(along, across);
        let (part, denominator) =
            (i128::from(cross(difference(c, a), across) * whole.signum()), i128::from(whole.abs()));
        let numerators = [0, 1].map(|axis| i128::from(a[axis]) * denominator + i128::from(along[axis]) * part);
        (whole != 0).then_some(Self { numerators, denominator })
    }

    /// 1 if it lies to the left of a line, -1 if to the right, and 0 if on it.
    pub fn side_of(self, [a, b]: Line) -> i8 {
        let along = difference(b, a).map(i128::from);
        let offset = [0, 1].map(|axis| self.numerators[axis] - i128::from(a[axis]) * self.denominator);
        (along[0] * offset[1] - along[1] * offset[0]).signum() as i8
    }

    /// The centre of the pixel that holds it, which saturates far beyond the lattice.
    pub fn pixel(self) -> Vertex {
        let rounded = |numerator: i128| (2 * numerator + self.denominator).div_euclid(2 * self.denominator);
        self.numerators.map(|numerator| rounded(numerator).clamp(i32::MIN.into(), i32::MAX.into()) as i32)
    }
}

/// The part of a line between two pixels that it passes. Snap rounding bends it just as it bends the whole line, so
/// parts of one line that overlap still coincide afterwards.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Segment {
    /// The centres of its first and last pixels.
    pub ends: [Vertex; 2],
    /// It may run either way.
    pub line: Line,
}

impl From<[Vertex; 2]> for Segment {
    fn from(ends: [Vertex; 2]) -> Self {
        Self { ends, line: ends }
    }
}

impl Segment {
    /// Whether it meets the pixel about `centre`.
    #[inline]
    pub fn passes(self, centre: Vertex) -> bool {
        self.spans(centre) && line_passes_pixel(self.line, centre)
    }

    /// The pixel in which it crosses or touches another segment that is not parallel to it.
    #[inline]
    pub fn crossing(self, other: Self) -> Option<Vertex> {
        if self.has_on_one_side(other) || other.has_on_one_side(self) {
            return None;
        }
        Some(RationalPoint::meeting(self.line, other.line)?.pixel()).filter(|&at| self.spans(at) && other.spans(at))
    }

    fn spans(self, centre: Vertex) -> bool {
        Bounds::around(&self.ends, 0).meets(Bounds { low: centre, high: centre })
    }

    /// Whether both end pixels of `other` lie wholly on one side of this line.
    fn has_on_one_side(self, other: Self) -> bool {
        let [a, b] = self.line;
        turn(a, b, other.ends[0]).signum() == turn(a, b, other.ends[1]).signum()
            && !other.ends.iter().any(|&end| line_passes_pixel(self.line, end))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lattice::crossing;

    #[test]
    fn a_meeting_lies_on_both_lines_and_in_the_pixel_where_their_segments_cross() {
        let (mut rng, mut crossed) = (fastrand::Rng::with_seed(1), 0);
        for reach in [5, 1 << 29].repeat(2000) {
            let [one @ [a, b], other @ [c, d]] = [0; 2].map(|_| [0; 2].map(|_| [0; 2].map(|_| rng.i32(-reach..reach))));
            let (Some(pixel), Some(point)) = (crossing(a, b, c, d), RationalPoint::meeting(one, other)) else {
                continue;
            };
            assert_eq!([one, other].map(|line| point.side_of(line)), [0, 0]);
            assert_eq!(Segment::from(one).crossing(other.into()), Some(pixel));
            assert!(Segment::from(one).passes(pixel) && Segment::from(other).passes(pixel));
            crossed += 1;
        }
        assert!(crossed > 500);
    }

    #[test]
    fn a_segment_keeps_to_its_line_and_not_to_the_centres_of_its_ends() {
        let segment = Segment { ends: [[4, 0], [14, 1]], line: [[0, 0], [10, 1]] };
        assert_eq!([[6, 1], [6, 0], [3, 0]].map(|centre| segment.passes(centre)), [true, false, false]);
    }
}
