//! Simplifies the mesh's edge by giving up slivers of ground, and never by adding any.
//!
//! Two moves each save a vertex. A convex corner is cut off. Two reflex vertices become one, where the edges on either
//! side of them meet. A move is made only if no other edge, marker or link's end lies in the ground that it gives up,
//! so no gap is shut and no island is split. Seams stay as they are, so each floor is simplified on its own.

use std::collections::BTreeSet;

use navbake_kernel::ItemTree;
use navbake_kernel::lattice::{HALF_SPAN, Ring, Vertex, cross, crossing, difference, snap, turn};
use navbake_kernel::ring::sides;
use rstar::primitives::Line;
use rstar::{AABB, PointDistance, RTree};

use crate::ground::{Floor, box_round};

/// Each pass can halve a ring, so few are needed. The bound is for rings that lose one vertex a pass.
const PASSES: usize = 48;

/// Moves a floor's walls inward by at most `tolerance` lattice units. The points `kept` stay on the ground.
pub(crate) fn simplify(floor: &mut Floor, tolerance: f64, kept: &ItemTree<Vertex>) {
    let (rings, seam_ends) = (&mut floor.rings, floor.seams.keys().flatten().copied().collect());
    let mut near = Vec::new();
    kept.meeting(box_round(rings), |&point| near.push((point, point)));
    let edges = rings.iter().flat_map(|ring| sides(ring)).chain(near);
    let mut simplifier = Simplifier { edges: RTree::bulk_load(edges.map(as_line).collect()), seam_ends, tolerance };
    for ring in rings {
        let mut corners: Vec<Corner> =
            ring.iter().enumerate().map(|(index, &at)| Corner { at, index, error: 0.0 }).collect();
        repeat(&mut corners, 3, |chain| simplifier.cut_corner(chain, ring));
        repeat(&mut corners, 4, |chain| simplifier.join_corners(chain));
        *ring = corners.into_iter().map(|corner| corner.at).collect();
    }
}

#[derive(Clone, Copy)]
struct Corner {
    at: Vertex,
    /// Its place in the ring as it was. It means nothing once corners are joined.
    index: usize,
    /// The farthest that the edge which leaves it lies from the ring as it was, in lattice units.
    error: f64,
}

/// Offers each run of `length` corners to `shorten`, which gives what replaces all but the last of them.
fn repeat(corners: &mut Vec<Corner>, length: usize, mut shorten: impl FnMut(&[Corner]) -> Option<Vec<Corner>>) {
    let mut idle_passes = 0;
    for _ in 0..PASSES {
        let (mut shorter, mut at) = (Vec::with_capacity(corners.len()), 0);
        while at < corners.len() {
            let remaining = shorter.len() + corners.len() - at;
            match corners.get(at..at + length).filter(|_| remaining > 3).and_then(&mut shorten) {
                Some(replacement) => {
                    shorter.extend(replacement);
                    at += length - 1;
                }
                None => {
                    shorter.push(corners[at]);
                    at += 1;
                }
            }
        }
        idle_passes = if shorter.len() < corners.len() { 0 } else { idle_passes + 1 };
        // Turning the ring brings the runs that span its ends into reach.
        shorter.rotate_left(corners.len().min(1));
        *corners = shorter;
        if idle_passes == length {
            break;
        }
    }
}

struct Simplifier {
    /// Every edge as it now is, and each kept point as an edge of no length.
    edges: RTree<Line<[f64; 2]>>,
    /// These vertices must stay.
    seam_ends: BTreeSet<Vertex>,
    tolerance: f64,
}

impl Simplifier {
    fn cut_corner(&mut self, chain: &[Corner], original: &Ring) -> Option<Vec<Corner>> {
        let &[a, b, c] = chain else { return None };
        if turn(a.at, b.at, c.at) < 0 || a.at == c.at {
            return None;
        }
        let skipped = (a.index..).map(|index| index % original.len()).take_while(|&index| index != c.index);
        let mut errors = skipped.map(|index| offset(original[index], a.at, c.at));
        let error = errors.try_fold(0.0, |most: f64, error| (error <= self.tolerance).then(|| most.max(error)))?;
        self.replace(&[a.at, b.at, c.at], &[a.at, c.at], &[[a.at, b.at, c.at]]).then(|| vec![Corner { error, ..a }])
    }

    fn join_corners(&mut self, chain: &[Corner]) -> Option<Vec<Corner>> {
        let &[first, second, third, _] = chain else { return None };
        let [a, b, c, d] = [0, 1, 2, 3].map(|index| chain[index].at);
        let (before, after) = (difference(b, a), difference(d, c));
        if turn(a, b, c) >= 0 || turn(b, c, d) >= 0 || cross(before, after) >= 0 {
            return None;
        }
        let fraction = cross(difference(c, b), after) as f64 / cross(before, after) as f64;
        let meeting = [0, 1].map(|axis| f64::from(b[axis]) + fraction * before[axis] as f64);
        if meeting.iter().any(|units| units.abs() > 2.0 * HALF_SPAN) {
            return None;
        }
        // Of the lattice's points round there, one that leaves both old corners off the ground.
        let [x, y] = snap(meeting);
        let around = [0, -1, 1, -2, 2].into_iter().flat_map(|dx| [0, -1, 1, -2, 2].map(|dy| [x + dx, y + dy]));
        let tip =
            around.into_iter().find(|&tip| turn(a, tip, b) <= 0 && turn(tip, d, c) <= 0 && turn(b, c, tip) > 0)?;
        let at_tip = second.error + offset(tip, b, c);
        let errors =
            [(first, offset(b, a, tip)), (third, offset(c, tip, d))].map(|(old, slip)| old.error.max(at_tip) + slip);
        let is_made = errors.iter().all(|&error| error <= self.tolerance)
            && self.replace(&[a, b, c, d], &[a, tip, d], &[[a, b, tip], [b, c, tip], [c, d, tip]]);
        is_made.then(|| vec![Corner { error: errors[0], ..first }, Corner { at: tip, error: errors[1], ..second }])
    }

    /// Puts the chain `new` in place of `old`, unless something else lies in the triangles between them.
    fn replace(&mut self, old: &[Vertex], new: &[Vertex], lost: &[[Vertex; 3]]) -> bool {
        if old[1..old.len() - 1].iter().any(|vertex| self.seam_ends.contains(vertex)) {
            return false;
        }
        let links = |chain: &[Vertex]| chain.windows(2).map(|pair| (pair[0], pair[1])).collect::<Vec<_>>();
        let (old_edges, new_edges, ends) = (links(old), links(new), [old[0], old[old.len() - 1]]);
        let points: Vec<[f64; 2]> = old.iter().chain(new).map(|vertex| vertex.map(f64::from)).collect();
        let near = self.edges.locate_in_envelope_intersecting(AABB::from_points(&points));
        let is_in_the_way = |(from, to): (Vertex, Vertex)| {
            let is_lost =
                |point: &Vertex| !ends.contains(point) && lost.iter().any(|&triangle| covers(triangle, *point));
            [from, to].iter().any(is_lost)
                || (from != to && ends.contains(&from) && ends.contains(&to))
                || new_edges.iter().any(|&(a, b)| crossing(a, b, from, to).is_some())
        };
        let mut others = near.map(|line| (snap(line.from), snap(line.to))).filter(|edge| !old_edges.contains(edge));
        if others.any(is_in_the_way) {
            return false;
        }
        drop(others);
        for edge in old_edges {
            self.edges.remove(&as_line(edge));
        }
        new_edges.into_iter().for_each(|edge| self.edges.insert(as_line(edge)));
        true
    }
}

fn as_line((a, b): (Vertex, Vertex)) -> Line<[f64; 2]> {
    Line::new(a.map(f64::from), b.map(f64::from))
}

/// From a point to the segment between `a` and `b`, in lattice units.
fn offset(point: Vertex, a: Vertex, b: Vertex) -> f64 {
    as_line((a, b)).distance_2(&point.map(f64::from)).sqrt()
}

/// Whether a point is in or on a triangle, which may be flat.
fn covers([a, b, c]: [Vertex; 3], point: Vertex) -> bool {
    let turns = [turn(a, b, point), turn(b, c, point), turn(c, a, point)];
    let is_in_box = (0..2).all(|k| (a[k].min(b[k]).min(c[k])..=a[k].max(b[k]).max(c[k])).contains(&point[k]));
    is_in_box && (turns.iter().all(|&side| side >= 0) || turns.iter().all(|&side| side <= 0))
}
