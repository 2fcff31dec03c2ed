//! Follows a corridor: which corner to head for, and how fast.

use navbake_runtime::Query;

use crate::arrival::AT_REST;
use crate::corner::{Corner, CornerKind};
use crate::ground::{Ground, ROUNDING};
use crate::vec2::{Vec2, at_height, flat, is_near};
use crate::walker::{Order, Walker};

/// The most seconds between two looks along the corridor, and so the longest that a shut door goes unnoticed.
const LOOK_INTERVAL: f64 = 0.25;

/// How wide of a corner an agent aims, in radii. On the corner itself, all who turn there would meet at one point.
const BERTH: f64 = 0.4;

/// The share of its acceleration with which an agent plans to brake, and the seconds over which it eases to a stop.
const BRAKING: f64 = 0.6;
const EASING: f64 = 0.2;

/// How an agent would move if it were alone.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Wish {
    /// Of length 1, or zero.
    pub(crate) heading: Vec2,
    pub(crate) speed: f64,
    /// How far it means to go straight on.
    pub(crate) distance: f64,
}

impl Wish {
    /// Whether an agent at this velocity makes little of the headway that it wishes.
    pub(crate) fn is_held_up(self, velocity: Vec2) -> bool {
        velocity.dot(self.heading) < 0.35 * self.speed
    }
}

impl Walker {
    /// Finds the next corner, if the one in hand may no longer be it.
    pub(crate) fn look_ahead(&mut self, ground: Ground, query: &mut Query, now: f64) {
        let (route, at) = (&mut self.route, flat(self.location.position()));
        let is_rounded = route.corner.is_rounded(at);
        let is_home = route.is_done && is_near(route.end, self.location.position(), AT_REST * self.settings.radius);
        if !route.is_followed || (now < route.look_at && !is_rounded) || (is_home && route.look_at >= 0.0) {
            return;
        }
        let options = ground.options(&self.settings);
        match route.corridor.path_ahead(query, 2, options) {
            Ok(path) => {
                let corner = Corner::first_of(path, flat(route.end), ROUNDING * self.settings.radius);
                let is_in_sight =
                    |point: Vec2| query.raycast(self.location, at_height(point, 0.0), options) == Ok(None);
                let corner =
                    corner.shortcut(at, self.settings.radius).filter(|cut| is_in_sight(cut.at)).unwrap_or(corner);
                // A new corner that lies behind says that it was pushed off its way, perhaps past another.
                if route.look_at >= 0.0 && !is_rounded && (corner.at - at).dot(route.corner.at - at) < 0.0 {
                    route.replan_at = route.replan_at.min(now);
                }
                (route.corner, route.look_at) = (corner, now + LOOK_INTERVAL);
            }
            Err(_) => self.lose_corridor(),
        }
    }

    /// Whether it has somewhere to be, and so the right of way over those at rest.
    pub(crate) fn is_under_way(&self) -> bool {
        match self.order {
            Order::Stand => false,
            Order::Steer(velocity) => velocity != Vec2::ZERO,
            Order::Reach(_) => (self.route.is_followed || self.route.is_mending) && !self.route.is_done,
        }
    }

    pub(crate) fn wish(&self, seconds: f64) -> Wish {
        let (settings, corner) = (&self.settings, self.route.corner);
        if let Order::Steer(velocity) = self.order {
            let (heading, speed) = velocity.split();
            return Wish { heading, speed: speed.min(settings.max_speed), distance: f64::INFINITY };
        }
        if !self.route.is_followed && (self.route.is_done || !self.route.is_mending) {
            return Wish::default();
        }
        let (toward, distance) = (corner.at - flat(self.location.position())).split();
        match corner.kind {
            CornerKind::End if distance <= settings.stopping_distance + AT_REST * settings.radius => Wish::default(),
            CornerKind::End => {
                let distance = distance - settings.stopping_distance;
                let can_stop = (2.0 * BRAKING * settings.max_acceleration * distance).sqrt();
                let speed = settings.max_speed.min(can_stop).min(distance / seconds.max(EASING));
                Wish { heading: toward, speed, distance }
            }
            CornerKind::Entrance => {
                Wish { heading: toward, speed: settings.max_speed.min(distance / seconds), distance }
            }
            CornerKind::Turn { onward, side, .. } => {
                let berth = (BERTH * settings.radius).min(0.5 * distance);
                let aim =
                    if distance > 0.0 { toward * distance - toward.perpendicular() * (side * berth) } else { onward };
                Wish { heading: aim.split().0, speed: settings.max_speed, distance: f64::INFINITY }
            }
        }
    }
}
