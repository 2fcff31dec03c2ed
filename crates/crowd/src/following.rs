//! Follows a corridor: which corner to head for, and how fast.

use navbake_kernel::Vec2;
use navbake_runtime::Query;

use crate::arrival::AT_REST;
use crate::ground::{Ground, ROUNDING};
use crate::position::{at_height, flat, is_near};
use crate::walker::{Corner, CornerKind, Order, Walker};

/// The most seconds between two looks along the corridor, and so the longest that a shut door goes unnoticed.
const LOOK_INTERVAL: f64 = 0.25;

/// How wide of a corner an agent aims, in radii. On the corner itself, all who turn there would meet at one point.
const CORNER_OFFSET: f64 = 0.4;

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
    /// Whether an agent at this velocity makes much less progress than it desires.
    pub(crate) fn is_held_up(self, velocity: Vec2) -> bool {
        velocity.dot(self.heading) < 0.35 * self.speed
    }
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
            // If the new corner lies behind the agent, it was pushed off its path, and another may now be shorter.
            if route.look_at >= 0.0 && !is_passed && (corner.at - at).dot(route.corner.at - at) < 0.0 {
                route.replan_at = route.replan_at.min(now);
            }
            (route.corner, route.look_at) = (corner, now + LOOK_INTERVAL);
        }
        Err(_) => walker.lose_corridor(),
    }
}

/// `seconds` is the length of the tick.
pub(crate) fn desired_velocity(walker: &Walker, seconds: f64) -> Desired {
    let (settings, corner) = (&walker.settings, walker.route.corner);
    if let Order::Steer(velocity) = walker.order {
        let (heading, speed) = velocity.split();
        return Desired { heading, speed: speed.min(settings.max_speed), distance: f64::INFINITY };
    }
    if !walker.route.is_followed && (walker.route.has_reached_end || !walker.route.is_replanning) {
        return Desired::default();
    }
    let (toward, distance) = (corner.at - flat(walker.location.position())).split();
    match corner.kind {
        CornerKind::End if distance <= settings.stopping_distance + AT_REST * settings.radius => Desired::default(),
        CornerKind::End => {
            let distance = distance - settings.stopping_distance;
            let can_stop = (2.0 * BRAKING * settings.max_acceleration * distance).sqrt();
            let speed = settings.max_speed.min(can_stop).min(distance / seconds.max(EASING));
            Desired { heading: toward, speed, distance }
        }
        CornerKind::Entrance => {
            Desired { heading: toward, speed: settings.max_speed.min(distance / seconds), distance }
        }
        CornerKind::Turn { onward, side, .. } => {
            let offset = (CORNER_OFFSET * settings.radius).min(0.5 * distance);
            let aim =
                if distance > 0.0 { toward * distance - toward.perpendicular() * (side * offset) } else { onward };
            Desired { heading: aim.split().0, speed: settings.max_speed, distance: f64::INFINITY }
        }
    }
}
