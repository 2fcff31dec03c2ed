//! The walls near an agent, which it keeps until it has walked some way.

use navbake_runtime::Query;

use crate::ground::Ground;
use crate::vec2::{Vec2, at_height, flat};
use crate::walker::Walker;

/// How many seconds ahead an agent avoids walls. Its path does that too, so this need only keep it from being steered
/// into one by its neighbours.
pub(crate) const WALL_HORIZON: f64 = 0.25;

/// How far an agent walks before it looks for walls again, in radii.
const STRIDE: f64 = 2.0;

/// The most seconds between two looks, since doors open and shut.
const LOOK_INTERVAL: f64 = 0.5;

const MOST_WALLS: usize = 8;

/// An edge of open ground, which lies on its left. The mesh has the agent's margin, so it is the centre that keeps off.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Wall {
    pub(crate) start: Vec2,
    /// Of length 1.
    pub(crate) along: Vec2,
    pub(crate) length: f64,
}

impl Wall {
    /// How far along it a point is, and how far in front of it.
    pub(crate) fn place_of(&self, point: Vec2) -> Vec2 {
        Vec2 { x: self.along.dot(point - self.start), y: self.along.cross(point - self.start) }
    }

    /// The square of the distance to it from such a place.
    pub(crate) fn squared_distance(&self, place: Vec2) -> f64 {
        Vec2 { x: place.x - place.x.max(0.0).min(self.length), y: place.y }.squared()
    }

    /// The `normal` and `least` of velocities `v`, with `normal · v >= least`, that keep an agent at `place` off it.
    pub(crate) fn half_plane(&self, place: Vec2, own_velocity: Vec2) -> (Vec2, f64) {
        // In the wall's own axes, and scaled to velocities: the agent must not aim into the wall's shadow.
        let scale = 1.0 / WALL_HORIZON;
        let velocity = Vec2 { x: self.along.dot(own_velocity), y: self.along.cross(own_velocity) };
        // Seen from its very line, the shadow would have no width and no sides.
        let y = -place.y.max(1e-9 * self.length);
        let ends = [0.0, self.length].map(|x| Vec2 { x: x - place.x, y } * scale);
        let mut nearest = Vec2 { x: velocity.x.max(ends[0].x).min(ends[1].x), y: ends[0].y };
        let mut normal = Vec2 { x: 0.0, y: 1.0 };
        if nearest.x != velocity.x {
            normal = (velocity - nearest).split().0;
        }
        for (end, outward) in ends.into_iter().zip([-1.0, 1.0]) {
            let (edge, length) = end.split();
            let on_edge = edge * velocity.dot(edge);
            if velocity.dot(edge) > length && (velocity - on_edge).squared() < (velocity - nearest).squared() {
                (nearest, normal) = (on_edge, edge.perpendicular() * outward);
            }
        }
        (self.along * normal.x + self.along.perpendicular() * normal.y, normal.dot(nearest).min(0.0))
    }

    /// Whether it stands between two points, with no way round within `reach`.
    fn parts(&self, a: Vec2, b: Vec2, reach: f64) -> bool {
        let (a, b) = (self.place_of(a), self.place_of(b));
        (a.y >= 0.0) & (b.y < -0.25 * reach)
            && (reach..self.length - reach).contains(&(a.x + (b.x - a.x) * a.y / (a.y - b.y)))
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Walls {
    seen_from: Vec2,
    look_at: f64,
    count: usize,
    nearest: [Wall; MOST_WALLS],
}

impl Walls {
    pub(crate) fn all(&self) -> &[Wall] {
        &self.nearest[..self.count]
    }

    pub(crate) fn forget(&mut self) {
        self.look_at = 0.0;
    }

    /// Whether a wall stands between two points, with no way round within `reach`.
    pub(crate) fn part(&self, a: Vec2, b: Vec2, reach: f64) -> bool {
        self.all().iter().any(|wall| wall.parts(a, b, reach))
    }
}

impl Walker {
    pub(crate) fn look_for_walls(&mut self, ground: Ground, query: &mut Query, now: f64) {
        let (walls, at) = (&mut self.walls, flat(self.location.position()));
        let stride = STRIDE * self.settings.radius;
        if now < walls.look_at && (at - walls.seen_from).is_within(stride) {
            return;
        }
        (walls.seen_from, walls.look_at, walls.count) = (at, now + LOOK_INTERVAL, 0);
        let (range, options) = (stride + self.settings.max_speed * WALL_HORIZON, ground.options(&self.settings));
        let (mut distances, mut is_level) = ([0.0; MOST_WALLS], true);
        for &navbake_runtime::Wall { from: start, to: end, .. } in
            query.walls_in_range(self.location, range, options).unwrap_or(&[])
        {
            let (along, length) = (flat(end) - flat(start)).split();
            let wall = Wall { start: flat(start), along, length };
            let distance = wall.squared_distance(wall.place_of(at));
            let slot = if walls.count < MOST_WALLS {
                walls.count += 1;
                Some(walls.count - 1)
            } else {
                let farthest = (0..MOST_WALLS).max_by(|&a, &b| f64::total_cmp(&distances[a], &distances[b]));
                farthest.filter(|&slot| distance < distances[slot])
            };
            if let Some(slot) = slot {
                (walls.nearest[slot], distances[slot]) = (wall, distance);
            }
            is_level &= start.z == self.location.position().z && end.z == start.z;
        }
        // By the foot of a ramp, the walls in range include those of the floor above or below, which it can walk past.
        for slot in (0..if is_level { 0 } else { walls.count }).rev() {
            let (wall, depth) = (walls.nearest[slot], 0.05 * self.settings.radius);
            let along =
                wall.place_of(at).x.clamp(0.1 * wall.length.min(stride), wall.length - 0.1 * wall.length.min(stride));
            let behind = wall.start + wall.along * along - wall.along.perpendicular() * depth;
            if query.raycast(self.location, at_height(behind, 0.0), options) == Ok(None) {
                walls.count -= 1;
                walls.nearest.swap(slot, walls.count);
            }
        }
    }
}
