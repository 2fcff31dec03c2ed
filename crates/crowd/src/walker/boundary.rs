//! The walls near an agent, cached until it has walked some way, like Detour's `dtLocalBoundary`.

use navbake_kernel::Vec2;
use navbake_runtime::{Location, Position, Query};

use crate::AgentSettings;
use crate::codec::{Reader, Saved, Taken, Writer, require, saved};
use crate::ground::{Ground, ROUNDING};
use crate::position::{at_height, flat};

/// How many seconds ahead an agent avoids walls. Its path does that too, so this need only keep it from being steered
/// into one by its neighbours.
pub(crate) const WALL_HORIZON: f64 = 0.25;

/// How far an agent walks before it looks for walls again, in radii.
const UPDATE_DISTANCE: f64 = 2.0;

/// The most seconds between two looks, since doors open and shut.
const LOOK_INTERVAL: f64 = 0.5;

/// How far it looks in a world with obstacles, in radii. Should one be put on the agent, only these walls tell it which
/// of the others it must not be thrown across.
const RANGE_IF_CARVED: f64 = 10.0;

const MOST_WALLS: usize = 8;

/// An edge of the mesh, with open ground on its left. The mesh is already eroded by the agent's radius, so only the
/// agent's centre has to stay off it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Wall {
    pub(crate) start: Vec2,
    /// Of length 1.
    pub(crate) along: Vec2,
    pub(crate) length: f64,
}

saved!(Wall { start, along, length });

impl Wall {
    /// A point in the wall's own axes: X along it from its start, and Y out into the open ground.
    pub(crate) fn local_point(&self, point: Vec2) -> Vec2 {
        Vec2 { x: self.along.dot(point - self.start), y: self.along.cross(point - self.start) }
    }

    /// The square of the distance to it from a point in its own axes.
    pub(crate) fn squared_distance(&self, local: Vec2) -> f64 {
        Vec2 { x: local.x - local.x.max(0.0).min(self.length), y: local.y }.squared()
    }

    /// The half-plane `normal · v >= least` of velocities that keep an agent at `local` off the wall for
    /// [`WALL_HORIZON`], as `(normal, least)`.
    ///
    /// The velocities that hit it are its velocity obstacle: the wall's shadow as seen from the agent, divided by the
    /// horizon. The half-plane touches that where it is nearest to the agent's present velocity.
    ///
    /// ```text
    ///              o  the agent, at zero velocity
    ///             . .
    ///    ends[0] +---+ ends[1]
    ///           /#####\  the velocity obstacle
    /// ```
    pub(crate) fn half_plane(&self, local: Vec2, own_velocity: Vec2) -> (Vec2, f64) {
        let scale = 1.0 / WALL_HORIZON;
        let velocity = Vec2 { x: self.along.dot(own_velocity), y: self.along.cross(own_velocity) };
        // For an agent exactly on the wall's line, the shadow would have no width and no sides.
        let y = -local.y.max(1e-9 * self.length);
        let ends = [0.0, self.length].map(|x| Vec2 { x: x - local.x, y } * scale);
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

    fn new(start: Position, end: Position) -> Self {
        let (along, length) = (flat(end) - flat(start)).split();
        Self { start: flat(start), along, length }
    }

    /// If the line from `a` to `b` crosses it, how far behind it `b` lies: negative where the line comes back onto open
    /// ground. A point up to `rounding` behind it is on it.
    fn crossing(&self, a: Vec2, b: Vec2, rounding: f64) -> Option<f64> {
        let [a, b] = [a, b].map(|point| self.local_point(point) + Vec2 { x: 0.0, y: rounding });
        ((a.y < 0.0) != (b.y < 0.0)
            && (-rounding..=self.length + rounding).contains(&(a.x + (b.x - a.x) * a.y / (a.y - b.y))))
        .then_some(-b.y)
    }
}

/// Whether the line from `a` to `b` goes out through one of some walls and back through none, and ends more than
/// `depth` behind. The walls are those that can be walked to nearby, so there is then no short way round.
fn is_behind(walls: impl Iterator<Item = Wall>, [a, b]: [Vec2; 2], depth: f64, rounding: f64) -> bool {
    let depths = walls.filter_map(|wall| wall.crossing(a, b, rounding));
    let (least, most) = depths.fold((0f64, 0f64), |(least, most), depth| (least.min(depth), most.max(depth)));
    least == 0.0 && most > depth
}

/// Tells an agent which of its neighbours a wall keeps from it.
pub(crate) struct Screen<'a> {
    walls: &'a [Wall],
    location: Location,
    settings: &'a AgentSettings,
    ground: Ground<'a>,
    query: &'a mut Query,
}

impl Screen<'_> {
    /// `gap` is the room between the two bodies.
    #[inline]
    pub(crate) fn hides(&mut self, other: Vec2, gap: f64) -> bool {
        let (line, radius) = ([flat(self.location.position()), other], self.settings.radius);
        let (margin, rounding) = (self.ground.margin(self.settings), ROUNDING * radius);
        let is_hidden = is_behind(self.walls.iter().copied(), line, margin, rounding);
        // Only the nearest few walls are kept. It looks at them all before it ignores one that it could touch, and if
        // it is so wide that it could touch one through a wall that was not kept.
        let may_be_hidden = self.walls.len() == MOST_WALLS && (line[1] - line[0]).length() - gap > 2.1 * margin;
        if is_hidden && gap > 0.25 * radius {
            return true;
        }
        if !is_hidden && !may_be_hidden {
            return false;
        }
        let (range, options) = ((line[1] - line[0]).length() + rounding, self.ground.options(self.settings));
        self.query.raycast(self.location, at_height(other, 0.0), options) != Ok(None)
            && self.query.walls_in_range(self.location, range, options).is_ok_and(|walls| {
                is_behind(walls.iter().map(|wall| Wall::new(wall.from, wall.to)), line, margin, rounding)
            })
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LocalBoundary {
    seen_from: Vec2,
    look_at: f64,
    count: usize,
    nearest: [Wall; MOST_WALLS],
}

impl Saved for LocalBoundary {
    fn put(&self, to: &mut Writer) {
        ((self.seen_from, self.look_at), self.all().to_vec()).put(to);
    }

    fn take(from: &mut Reader) -> Taken<Self> {
        let ((seen_from, look_at), walls): (_, Vec<Wall>) = from.take()?;
        let nearest = std::array::from_fn(|slot| walls.get(slot).copied().unwrap_or_default());
        require(walls.len() <= MOST_WALLS).map(|()| Self { seen_from, look_at, count: walls.len(), nearest })
    }
}

impl LocalBoundary {
    pub(crate) fn all(&self) -> &[Wall] {
        &self.nearest[..self.count]
    }

    pub(crate) fn forget(&mut self) {
        self.look_at = 0.0;
    }

    /// Whether the line from `a` to `b` went off open ground, when the agent last looked.
    pub(crate) fn separates(&self, a: Vec2, b: Vec2, rounding: f64) -> bool {
        is_behind(self.all().iter().copied(), [a, b], 0.0, rounding)
    }

    pub(crate) fn screen<'a>(
        &'a self,
        location: Location,
        settings: &'a AgentSettings,
        ground: Ground<'a>,
        query: &'a mut Query,
    ) -> Screen<'a> {
        Screen { walls: self.all(), location, settings, ground, query }
    }

    /// Collects the nearest walls again, if the agent has moved far enough or they are old.
    pub(crate) fn update(
        &mut self,
        location: Location,
        settings: &AgentSettings,
        ground: Ground,
        query: &mut Query,
        now: f64,
    ) {
        let (at, slack) = (flat(location.position()), UPDATE_DISTANCE * settings.radius);
        if now < self.look_at && (at - self.seen_from).is_within(slack) {
            return;
        }
        (self.seen_from, self.look_at, self.count) = (at, now + LOOK_INTERVAL, 0);
        let is_carved = ground.terrain(settings).is_some_and(|terrain| terrain.is_cut());
        let least = settings.radius * if is_carved { RANGE_IF_CARVED } else { 2.0 };
        let (range, options) = (slack + least.max(settings.max_speed * WALL_HORIZON), ground.options(settings));
        let (mut distances, mut is_level) = ([0.0; MOST_WALLS], true);
        for &navbake_runtime::Wall { from: start, to: end, .. } in
            query.walls_in_range(location, range, options).unwrap_or(&[])
        {
            let wall = Wall::new(start, end);
            let distance = wall.squared_distance(wall.local_point(at));
            let slot = if self.count < MOST_WALLS {
                self.count += 1;
                Some(self.count - 1)
            } else {
                let farthest = (0..MOST_WALLS).max_by(|&a, &b| f64::total_cmp(&distances[a], &distances[b]));
                farthest.filter(|&slot| distance < distances[slot])
            };
            if let Some(slot) = slot {
                (self.nearest[slot], distances[slot]) = (wall, distance);
            }
            is_level &= start.z == location.position().z && end.z == start.z;
        }
        // Near a ramp, some walls in range belong to the floor above or below. A ray to just behind one hits nothing.
        for slot in (0..if is_level { 0 } else { self.count }).rev() {
            let (wall, depth) = (self.nearest[slot], 0.05 * settings.radius);
            let along =
                wall.local_point(at).x.clamp(0.1 * wall.length.min(slack), wall.length - 0.1 * wall.length.min(slack));
            let behind = wall.start + wall.along * along - wall.along.perpendicular() * depth;
            if query.raycast(location, at_height(behind, 0.0), options) == Ok(None) {
                self.count -= 1;
                self.nearest.swap(slot, self.count);
            }
        }
    }
}
