//! Follows a corridor: which corner to head for, and how fast.

use navbake_kernel::Vec2;
use navbake_runtime::{Location, Position, Query};

use crate::arrival::AT_REST;
use crate::ground::{Ground, ROUNDING};
use crate::position::{at_height, flat, is_near};
use crate::walker::{Corner, CornerKind, Order, Route, Walker, Waypoint};

/// The most seconds between two looks along the corridor, and so the longest that a shut door goes unnoticed.
const LOOK_INTERVAL: f64 = 0.25;

/// How wide of a corner an agent aims, in radii. On the corner itself, all who turn there would meet at one point.
const CORNER_OFFSET: f64 = 0.4;

/// An agent that a throng sweeps past a waypoint, within this many radii of it, does not turn back for it.
const WAYPOINT_REACH: f64 = 16.0;

/// The fraction of its acceleration with which an agent plans to brake.
const BRAKING: f64 = 0.6;

/// The time constant with which it eases to a stop, in seconds.
const EASING: f64 = 0.2;

/// How an agent would move if it were alone: Detour's desired velocity, `dvel`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Desired {
    /// Of length 1, or zero.
    pub(crate) heading: Vec2,
    pub(crate) speed: f64,
    /// How far it will go before it stops, in the level's units. Infinite if it is heading for a turn.
    pub(crate) distance: f64,
}

impl Desired {
    /// The fraction of it that an agent at this velocity makes good, from 0 to 1.
    pub(crate) fn pace(self, velocity: Vec2) -> f64 {
        if self.speed > 0.0 { (velocity.dot(self.heading) / self.speed).clamp(0.0, 1.0) } else { 1.0 }
    }
}

/// An agent's greatest speed on the ground where it stands.
pub(crate) fn top_speed(walker: &Walker, ground: Ground) -> f64 {
    let settings = &walker.settings;
    let terrain = if settings.slowed_by_cost { ground.terrain(settings) } else { None };
    terrain.map_or(settings.max_speed, |own| settings.max_speed / own.weight(walker.location.polygon().index() as u32))
}

/// Finds the next corner again, if the agent has passed its own or has not looked for a while.
pub(crate) fn update_corner(walker: &mut Walker, ground: Ground, query: &mut Query, now: f64) {
    let (route, at) = (&mut walker.route, flat(walker.location.position()));
    let is_passed = route.corner.is_passed(at);
    let is_home =
        route.has_reached_end && is_near(route.end, walker.location.position(), AT_REST * walker.settings.radius);
    if !route.is_followed || (now < route.look_at && !is_passed) || (is_home && route.look_at >= 0.0) {
        return;
    }
    let options = ground.options(&walker.settings);
    match route.corridor.path_ahead(query, 2, options) {
        Ok(path) => {
            let corner = Corner::first_of(path, flat(route.end), ROUNDING * walker.settings.radius);
            let is_in_sight = |point: Vec2| query.raycast(walker.location, at_height(point, 0.0), options) == Ok(None);
            let corner =
                corner.shortcut(at, walker.settings.radius).filter(|cut| is_in_sight(cut.at)).unwrap_or(corner);
            let corner = next_waypoint(route, walker.location, walker.settings.radius, now)
                .filter(|(waypoint, _)| query.can_walk_straight(walker.location, *waypoint, options) == Ok(true))
                .map_or(corner, |(_, corner)| corner);
            // If the new corner lies behind the agent, it was pushed off its path, and another may now be shorter.
            if route.look_at >= 0.0 && !is_passed && (corner.at - at).dot(route.corner.at - at) < 0.0 {
                route.replan_at = route.replan_at.min(now);
            }
            (route.corner, route.look_at) = (corner, now + LOOK_INTERVAL);
        }
        Err(_) => walker.lose_corridor(),
    }
}

/// The next point of an agent's detour that it has yet to pass, and the corner that it makes.
fn next_waypoint(route: &mut Route, location: Location, radius: f64, now: f64) -> Option<(Position, Corner)> {
    let at = flat(location.position());
    loop {
        let &Waypoint { position, onward } = route.detour.last()?;
        let offset = at - flat(position);
        if !offset.is_within(0.5 * radius) && (onward.dot(offset) < 0.0 || !offset.is_within(WAYPOINT_REACH * radius)) {
            // It counts as passed half a radius early, so that the agent looks for the next in time.
            let (onward, distance) = (-offset).split();
            let kind = CornerKind::Turn { onward, side: 0.0, length: 0.0 };
            return Some((position, Corner { at: at + onward * (distance - 0.4 * radius), kind }));
        }
        route.detour.pop();
        if route.detour.is_empty() {
            // The corridor may still wind round where the agent has cut across.
            route.replan_at = route.replan_at.min(now);
        }
    }
}

/// `top_speed` is the agent's on the ground where it stands, and `seconds` the length of the tick.
pub(crate) fn desired_velocity(walker: &Walker, top_speed: f64, seconds: f64) -> Desired {
    let (settings, corner) = (&walker.settings, walker.route.corner);
    if let Order::Steer(velocity) = walker.order {
        let (heading, speed) = velocity.split();
        return Desired { heading, speed: speed.min(top_speed), distance: f64::INFINITY };
    }
    let Route { is_followed, has_reached_end, is_replanning, .. } = walker.route;
    if (!is_followed && (has_reached_end || !is_replanning)) || (has_reached_end && walker.settling.is_waiting) {
        return Desired::default();
    }
    let (at, march) = (flat(walker.location.position()), walker.march.filter(|march| !march.is_apart));
    let top_speed = march.map_or(top_speed, |march| march.speed.min(top_speed));
    if let Some(aim) = march.and_then(|march| march.aim) {
        return Desired { heading: (aim - at).split().0, speed: top_speed, distance: f64::INFINITY };
    }
    let (toward, distance) = (corner.at - at).split();
    match corner.kind {
        CornerKind::End if distance <= settings.stopping_distance + AT_REST * settings.radius => Desired::default(),
        CornerKind::End => {
            let distance = distance - settings.stopping_distance;
            let can_stop = (2.0 * BRAKING * settings.max_acceleration * distance).sqrt();
            let speed = top_speed.min(can_stop).min(distance / seconds.max(EASING));
            Desired { heading: toward, speed, distance }
        }
        CornerKind::Entrance => Desired { heading: toward, speed: top_speed.min(distance / seconds), distance },
        CornerKind::Turn { onward, side, .. } => {
            let offset = (CORNER_OFFSET * settings.radius).min(0.5 * distance);
            let aim =
                if distance > 0.0 { toward * distance - toward.perpendicular() * (side * offset) } else { onward };
            Desired { heading: aim.split().0, speed: top_speed, distance: f64::INFINITY }
        }
    }
}
