//! Turns each figure of a level into rings on the lattice.

use navbake_kernel::arc::{circle, round_corner};
use navbake_kernel::clip::clip;
use navbake_kernel::lattice::{HALF_SPAN, Lattice, Ring, snap};
use navbake_kernel::ring::sides;
use navbake_kernel::space::Flat;
use navbake_level::{Figure, Point};

/// Shapes are clipped this many lattice units from the origin: beyond any margin, and within i_overlay's range.
const CLIP: f64 = 8.0 * HALF_SPAN;

/// Snaps figures, and remembers whether it had to move a point.
pub(crate) struct Snapper {
    lattice: Lattice,
    pub(crate) moved: bool,
}

impl Snapper {
    pub(crate) fn new(lattice: Lattice) -> Self {
        Self { lattice, moved: false }
    }

    /// A polygon gives its outline and then its holes. A line gives overlapping pieces with positive area.
    pub(crate) fn rings(&mut self, figure: &Figure) -> Vec<Ring> {
        let lattice = self.lattice;
        let in_units = |points: &Vec<Point>| points.iter().map(|p| lattice.to_units([p.x, p.y])).collect::<Vec<_>>();
        let reach = figure.reach() / lattice.unit;
        let rings = match figure {
            Figure::Polygon { outline, holes } => std::iter::once(outline).chain(holes).map(in_units).collect(),
            Figure::Compound { rings, .. } => rings.iter().map(in_units).collect(),
            // One lattice unit more keeps a circle covered after snapping.
            Figure::Circle { centre, .. } if reach > 0.0 => {
                vec![circle(lattice.to_units([centre.x, centre.y]), reach + 1.0)]
            }
            Figure::Line { points, .. } if reach > 0.0 => stroke(in_units(points), reach),
            _ => Vec::new(),
        };
        rings.into_iter().map(|ring| self.ring(clip_to_range(ring))).collect()
    }

    fn ring(&mut self, ring: Vec<Flat>) -> Ring {
        self.moved |= ring.iter().flatten().any(|value| value.fract() != 0.0);
        let mut ring: Ring = ring.into_iter().map(snap).collect();
        ring.dedup();
        if ring.len() > 1 && ring.first() == ring.last() {
            ring.pop();
        }
        ring
    }
}

/// A box along each segment, and a wedge on the outside of each bend.
fn stroke(mut points: Vec<Flat>, half_width: f64) -> Vec<Vec<Flat>> {
    points.dedup();
    // A wall that is thinner than the lattice must still block, even after welding.
    let half_width = half_width.max(3.0);
    let beside = |at: Flat, normal: Flat| [at[0] + half_width * normal[0], at[1] + half_width * normal[1]];
    let opposite = |normal: Flat| normal.map(|value| -value);
    let segments: Vec<(Flat, Flat)> = points.windows(2).map(|pair| (pair[0], pair[1])).collect();
    let normal = |(a, b): (Flat, Flat)| {
        let length = libm::hypot(b[0] - a[0], b[1] - a[1]);
        [(a[1] - b[1]) / length, (b[0] - a[0]) / length]
    };
    let mut pieces = Vec::new();
    for &(a, b) in &segments {
        let (left, right) = (normal((a, b)), opposite(normal((a, b))));
        // The middle of each end is a vertex, so that boxes and wedges share whole edges.
        pieces.push(vec![a, beside(a, right), beside(b, right), b, beside(b, left), beside(a, left)]);
    }
    let is_loop = points.len() > 3 && points.first() == points.last();
    for (before, after) in sides(&segments).take(segments.len().saturating_sub(usize::from(!is_loop))) {
        let (n0, n1) = (normal(before), normal(after));
        let (from, to) = if n0[0] * n1[1] < n0[1] * n1[0] { (n0, n1) } else { (opposite(n1), opposite(n0)) };
        let rim = std::iter::once(from).chain(round_corner(from, to)).chain([to]);
        let mut wedge: Vec<Flat> = rim.map(|normal| beside(before.1, normal)).chain([before.1]).collect();
        wedge.reverse();
        pieces.push(wedge);
    }
    pieces
}

pub(crate) fn is_clipped(position: Flat) -> bool {
    position.iter().any(|value| value.abs() > CLIP)
}

fn clip_to_range(mut ring: Vec<Flat>) -> Vec<Flat> {
    if ring.iter().any(|&position| is_clipped(position)) {
        for (axis, sign) in [(0, 1.0), (0, -1.0), (1, 1.0), (1, -1.0)] {
            ring = clip(&ring, |position| CLIP - sign * position[axis]);
        }
        // A side with a very distant end is cut inexactly, and may still be out of range.
        ring.iter_mut().flatten().for_each(|value| *value = value.clamp(-CLIP, CLIP));
    }
    ring
}
