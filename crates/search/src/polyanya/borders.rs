//! Where the search meets a change of cost, or a door.
//!
//! A way may bend anywhere along a border between two costs, so the search tries some points of it: evenly spaced
//! ones, ones where costly ground is narrow, and ones that suit the way in hand. It only has to pick the right side of
//! each obstacle and area, for straightening then slides the crossings to their best places.

use navbake_kernel::vec2::{Vec2, crossing_fraction};
use navbake_mesh::Portal;

use super::state::{BORDER_KEYS, Item, Job, Root, RootKind, Worker};
use crate::refraction;
use crate::route::Hop;

/// The pieces of a border, each of which may have a narrows and some suited points. A steered search joins them in
/// pairs.
const PIECES: usize = 8;

/// The most pieces that evenly spaced points cut a border into. A search that is not steered takes so many that walking
/// one costs at most this fraction of the way so far. A steered one takes four.
const EVEN_PIECES: usize = 32;
const EVEN_GRAIN: f64 = 0.08;

/// The kinds of point that suit a way: square on, straight toward the goal, and refracted toward it.
const SUITED: usize = 3;

/// Keys for each border: its two ends as corners, its evenly spaced points, a narrows in each piece, and a suited
/// point of each kind in each piece.
const FIRST_EVEN: usize = 2;
const FIRST_NARROWS: usize = FIRST_EVEN + EVEN_PIECES + 1;
const FIRST_SUITED: usize = FIRST_NARROWS + PIECES;
const _: () = assert!(BORDER_KEYS == FIRST_SUITED + SUITED * PIECES);

impl Worker<'_> {
    /// Offers roots on the far side of a border, in the stretch of it that the root sees. A root that `came_over`
    /// this border does not go straight back.
    pub(super) fn cross_border(
        &mut self,
        item: &Item,
        root: &Root,
        index: u32,
        weight: f64,
        stretch: [f64; 2],
        came_over: bool,
    ) {
        let mesh = self.mesh;
        let portal = mesh.portal(index);
        let (right, left) = portal.segment();
        let first_key = self.border_keys(index);
        let (goal, grain) =
            self.state.heuristic.as_ref().map_or((None, 0.0), |heuristic| (Some(heuristic.goal), heuristic.grain));
        let narrows = if weight > root.weight && weight * right.distance(left) > grain {
            self.narrows(portal)
        } else {
            [None; PIECES]
        };
        let mut offer = |fraction: f64, slot: usize| {
            let at = portal.point(fraction);
            let cost = root.cost + root.weight * root.at.distance(at);
            // Suited points of one piece differ a little, so they compete by their whole way.
            let bid = cost + goal.filter(|_| slot >= FIRST_SUITED).map_or(0.0, |goal| at.distance(goal));
            let key = first_key + slot as u32;
            if fraction < stretch[0]
                || fraction > stretch[1]
                || (came_over && at == root.at)
                || !self.state.claim(key, bid)
            {
                return;
            }
            let ahead = [0, 1]
                .map(|end| self.ahead(at, portal.ends[end], weight.min(root.weight), at.distance([right, left][end])));
            let trail = self.state.extend_trail(item.trail, Hop::Portal { portal: index, fraction: fraction as f32 });
            let kind =
                RootKind::Border { portal: index, slot: slot as u8, stretch: stretch.map(|fraction| fraction as f32) };
            let job = Job::Spread { polygon: portal.beyond, behind: portal.twin, turn: None, key, bid };
            self.state.push_root(
                item,
                Root { at, cost, weight, parent: item.root, kind, ..*root },
                job,
                trail,
                ahead[0].max(ahead[1]),
            );
        };
        let dearer = weight.max(root.weight);
        if dearer * right.distance(left) <= grain {
            return offer(0.5, FIRST_EVEN + EVEN_PIECES / 2);
        }
        let stride = if goal.is_some() { 2 } else { 1 };
        let wanted = dearer * right.distance(left)
            / (EVEN_GRAIN * (root.cost + root.weight * root.at.distance(root.at.nearest_on(right, left))));
        let pieces =
            if goal.is_some() { 4 } else { (wanted.min(EVEN_PIECES as f64) as usize).next_power_of_two().max(2) };
        for point in (0..=EVEN_PIECES).step_by(EVEN_PIECES / pieces) {
            offer(point as f64 / EVEN_PIECES as f64, FIRST_EVEN + point);
        }
        (FIRST_NARROWS..)
            .zip(narrows)
            .for_each(|(slot, fraction)| fraction.into_iter().for_each(|fraction| offer(fraction, slot)));
        let suited: [Option<f64>; SUITED] = [
            (goal.is_none() || root.weight > weight).then(|| root.at.fraction_along(right, left)),
            goal.map(|goal| crossing_fraction(right, left, root.at, goal)),
            goal.map(|goal| refraction::crossing((right, left), stretch, [(root.at, root.weight), (goal, weight)])),
        ];
        for (kind, fraction) in suited.into_iter().enumerate() {
            // At an end of the stretch there is an even point, or a corner to go by.
            if let Some(fraction) = fraction.filter(|&fraction| stretch[0] < fraction && fraction < stretch[1]) {
                offer(fraction, FIRST_SUITED + PIECES * kind + (fraction * PIECES as f64) as usize / stride * stride);
            }
        }
    }

    /// For each piece of a border, the foot of the nearest corner of the polygon beyond. Costly ground is best
    /// crossed where it is narrowest, which is from such a foot to its corner.
    fn narrows(&self, portal: &Portal) -> [Option<f64>; PIECES] {
        let (right, left) = portal.segment();
        let mut nearest = [(f64::INFINITY, None); PIECES];
        for corner in self.mesh.ring(portal.beyond).iter().map(|edge| Vec2::from(edge.at)) {
            let (fraction, depth) = (corner.fraction_along(right, left), (corner - right).cross(left - right));
            if let Some(piece) =
                nearest.get_mut((fraction * PIECES as f64) as usize).filter(|piece| fraction > 0.0 && depth < piece.0)
            {
                *piece = (depth, Some(fraction));
            }
        }
        nearest.map(|piece| piece.1)
    }

    /// From a root that lies on a border, goes along it if this is the cheaper side, and crosses it.
    pub(super) fn follow_border(&mut self, item: &Item, root: &Root, index: u32, weight: f64, came_over: bool) {
        if root.weight < weight || !came_over {
            self.cross_border(item, root, index, weight, [0.0, 1.0], came_over);
        }
    }

    /// The key of the corner that the ground of one `weight` makes at the start of `edge`, if it makes one.
    ///
    /// Doors and areas may split the ground round a vertex into fans that do not touch. Each is known by a border
    /// at which it ends.
    pub(super) fn fan_key(&self, edge: u32, weight: f64) -> Option<u32> {
        let mesh = self.mesh;
        for clockwise in [false, true] {
            let mut reached = edge;
            while let (_, Some((portal, beyond))) = mesh.rotate(reached, clockwise) {
                if self.metric.weight(mesh.portal(portal).zone_beyond) != weight {
                    return Some(self.border_keys(portal) + u32::from(clockwise));
                }
                if beyond == edge {
                    return None;
                }
                reached = beyond;
            }
        }
        let vertex = mesh.edge(edge).vertex;
        mesh.vertices[vertex as usize].is_reflex.then_some(vertex)
    }

    pub(super) fn border_keys(&self, portal: u32) -> u32 {
        let mesh = self.mesh;
        (mesh.vertices.len() + mesh.link_ends.len() + BORDER_KEYS * mesh.borders[portal as usize] as usize) as u32
    }
}
