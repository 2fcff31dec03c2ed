//! The fewest convex pieces into which diagonals can cut a polygon with no holes, by Keil's dynamic programme.
//!
//! The part of the polygon behind a chord is a triangle on that chord and the parts behind its other two sides. The
//! triangle is a piece of its own, or joins the piece behind its first side. Only the best cuts of a part matter, since
//! joining saves at most one piece; and of those, only the ones whose piece on the chord is narrowest at its ends.
//!
//! No chord is tested against the walls. Winding numbers add up, so triangles that all run anticlockwise cannot reach
//! outside the ring or overlap. That also lets a ring touch itself, and corners lie in a line.

use navbake_kernel::planar::turn;
use navbake_runtime::Position;

/// The best cuts of the part behind one chord.
#[derive(Clone, Default)]
struct Part {
    /// `None` if the chord does not lie inside.
    pieces: Option<usize>,
    /// The corners next to the chord's first and last end, in each narrowest piece on it.
    narrowest: Vec<[Position; 2]>,
}

/// The ring runs anticlockwise. `None` if it encloses no polygon.
pub(super) fn fewest_pieces(ring: &[Position]) -> Option<usize> {
    let mut parts = vec![vec![Part::default(); ring.len()]; ring.len()];
    for last in 1..ring.len() {
        parts[last - 1][last].pieces = Some(0);
        for first in (0..last - 1).rev() {
            parts[first][last] = best_cuts(ring, &parts, first, last);
        }
    }
    parts.first()?.last()?.pieces
}

fn best_cuts(ring: &[Position], parts: &[Vec<Part>], first: usize, last: usize) -> Part {
    let (a, c, mut best) = (ring[first], ring[last], Part::default());
    let is_within = |[p, q]: [Position; 2], [r, s]: [Position; 2]| turn(a, r, p) >= 0.0 && turn(c, s, q) <= 0.0;
    for (apex, &b) in ring.iter().enumerate().take(last).skip(first + 1) {
        let behind = &parts[first][apex];
        let Some((left, right)) = behind.pieces.zip(parts[apex][last].pieces) else { continue };
        let area = turn(a, b, c);
        let stays_convex = |&&[p, q]: &&[Position; 2]| turn(c, a, p) >= 0.0 && turn(q, b, c) >= 0.0;
        let joined = behind.narrowest.iter().filter(stays_convex).map(|pair| pair[0]);
        let (pieces, ends) = match joined.reduce(|p, r| if turn(a, r, p) >= 0.0 { p } else { r }) {
            _ if area < 0.0 => continue,
            // A chord that passes through a corner has no piece that could grow across it.
            _ if area == 0.0 => (left + right, None),
            Some(p) => (left + right, Some([p, b])),
            None => (left + right + 1, Some([b, b])),
        };
        if best.pieces.is_none_or(|least| pieces < least) {
            best = Part { pieces: Some(pieces), narrowest: Vec::new() };
        }
        if let Some(ends) = ends.filter(|_| best.pieces == Some(pieces))
            && !best.narrowest.iter().any(|&known| is_within(known, ends))
        {
            best.narrowest.retain(|&known| !is_within(ends, known));
            best.narrowest.push(ends);
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;
    use navbake_kernel::planar::{area, sides};
    use navbake_level::{Level, Shape};

    use super::*;
    use crate::tests::lab;

    /// Whether two segments share a point that is not an end of both.
    fn clash([a, b]: [Position; 2], [c, d]: [Position; 2]) -> bool {
        let holds = |a: Position, b: Position, p: Position| {
            turn(a, b, p) == 0.0 && (a.x - p.x) * (b.x - p.x) + (a.y - p.y) * (b.y - p.y) < 0.0
        };
        let crosses = turn(a, b, c) * turn(a, b, d) < 0.0 && turn(c, d, a) * turn(c, d, b) < 0.0;
        crosses || holds(a, b, c) || holds(a, b, d) || holds(c, d, a) || holds(c, d, b)
    }

    /// A simple polygon, grown by denting its edges, on a lattice so coarse that many corners lie in lines.
    fn random_ring(corners: usize, side: i32, rng: &mut Rng) -> Vec<Position> {
        let mut ring = Vec::from([[0, 0], [side, 0], [0, side]].map(|at| Position::from(at.map(f64::from))));
        for _ in 0..200 * corners {
            let point = Position::from([rng.i32(0..=side), rng.i32(0..=side)].map(f64::from));
            let mut grown = ring.clone();
            grown.insert(rng.usize(..ring.len()), point);
            let new_edges = || sides(&grown).filter(|edge| edge.contains(&point));
            let is_simple = !ring.contains(&point) && new_edges().all(|a| sides(&grown).all(|b| !clash(a, b)));
            if is_simple && area(&grown) > 0.0 {
                ring = grown;
            }
            if ring.len() == corners {
                break;
            }
        }
        ring
    }

    /// Tries every diagonal from the first reflex vertex, of which any partition has one.
    fn by_brute_force(ring: &[Position]) -> usize {
        let count = ring.len();
        let Some(reflex) =
            (0..count).find(|k| turn(ring[(k + count - 1) % count], ring[*k], ring[(k + 1) % count]) < 0.0)
        else {
            return 1;
        };
        let ring = [&ring[reflex..], &ring[..=reflex]].concat();
        let cuts = (2..count - 1).filter(|&end| sides(&ring[..count]).all(|edge| !clash(edge, [ring[0], ring[end]])));
        let halves =
            cuts.map(|end| [&ring[..=end], &ring[end..]]).filter(|halves| halves.iter().all(|h| area(h) > 0.0));
        halves.map(|halves| halves.map(by_brute_force).iter().sum()).min().unwrap()
    }

    #[test]
    fn the_minimum_is_that_of_brute_force() {
        for seed in 0..1500 {
            let mut rng = Rng::with_seed(seed);
            let ring = random_ring(rng.usize(4..=13), [4, 6, 50][seed as usize % 3], &mut rng);
            assert_eq!(fewest_pieces(&ring), Some(by_brute_force(&ring)), "seed {seed}: {ring:?}");
        }
    }

    #[test]
    fn hertel_mehlhorn_is_within_four_times_the_minimum() {
        let mut beaten = 0;
        for seed in 0..150 {
            let mut rng = Rng::with_seed(seed);
            let ring = random_ring(rng.usize(4..=40), [10, 1000][seed as usize % 2], &mut rng);
            let mut level = Level::default();
            level.walkable.push(Shape::polygon(ring.iter().map(|point| [point.x, point.y])));
            let counts = lab(level, 0.0, None).partition();
            assert_eq!((counts.small_islands, counts.small_polygons), (1, counts.polygons), "seed {seed}");
            let rising = [counts.lower_bound, counts.small_minimum, counts.polygons, 4 * counts.small_minimum];
            assert!(rising.is_sorted() && counts.polygons <= counts.triangles, "seed {seed}: {counts:?}");
            beaten += usize::from(counts.small_minimum < counts.polygons);
        }
        assert!(beaten > 20, "{beaten}");
    }
}
