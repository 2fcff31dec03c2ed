//! Keeps an agent on the mesh, both when it moves and when the ground changes under it.

use navbake_kernel::Vec2;
use navbake_runtime::{Location, Query};

use crate::ground::{Ground, ROUNDING};
use crate::position::{at_height, flat};
use crate::walker::Walker;
use crate::{Event, EventKind};

/// The seconds between two looks for ground, by an agent that has none.
const RETRY: f64 = 0.25;

/// Puts an agent on open ground, or suspends it if there is none. Returns whether its body is now out of date.
#[inline]
pub(crate) fn relocate(walker: &mut Walker, ground: Ground, query: &Query, now: f64, events: &mut Vec<Event>) -> bool {
    if walker.suspended_until.is_some_and(|until| now < until) {
        return false;
    }
    let footing = query.relocate(walker.location, walker.settings.height, ground.options(&walker.settings)).ok();
    (footing != Some(walker.location) || walker.suspended_until.is_some())
        && resettle(walker, ground, footing, now, events)
}

fn has_moved(walker: &Walker, to: Location) -> bool {
    let (from, to) = (walker.location.position(), to.position());
    from.ground_distance(to) > ROUNDING * walker.settings.radius || (from.z - to.z).abs() > 0.5 * walker.settings.height
}

/// The nearest open ground on the agent's own side of every wall, for one whose ground has been taken. `nearest` is the
/// nearest on any side.
fn step_out(walker: &Walker, ground: Ground, nearest: Location) -> Option<Location> {
    let (settings, from) = (&walker.settings, walker.location.position());
    let terrain = ground.terrain(settings)?;
    // The mesh still knows the baked walls under an obstacle. Only the agent knows those of earlier obstacles.
    let is_own_side = |to| !walker.boundary.separates(flat(from), flat(to), ROUNDING * settings.radius);
    match terrain.step_out(from, settings.height, is_own_side) {
        Ok(None) => terrain.step_out(from, settings.height, |_| true).ok()?,
        found => found.unwrap_or(Some(nearest)),
    }
}

#[cold]
fn resettle(walker: &mut Walker, ground: Ground, nearest: Option<Location>, now: f64, events: &mut Vec<Event>) -> bool {
    let footing = nearest.and_then(|own| if has_moved(walker, own) { step_out(walker, ground, own) } else { nearest });
    let Some(location) = footing else {
        walker.suspended_until = Some(now + RETRY);
        walker.patience = Default::default();
        return true;
    };
    if has_moved(walker, location) {
        walker.place(location);
        walker.lose_route();
        events.push(walker.event(EventKind::Displaced));
        return true;
    }
    // It has not moved, but the polygon under it has been replaced.
    walker.location = location;
    walker.boundary.forget();
    walker.lose_corridor();
    walker.suspended_until.take().is_some()
}

/// Moves an agent along the surface, and returns the move that was made.
pub(crate) fn slide(walker: &mut Walker, ground: Ground, query: &Query, by: Vec2) -> Vec2 {
    if by == Vec2::ZERO {
        return by;
    }
    let (from, options) = (walker.location, ground.options(&walker.settings));
    let aim = flat(from.position()) + walker.remainder + by;
    let to = at_height(aim, from.position().z);
    let along_corridor = walker.route.is_followed.then(|| walker.route.corridor.move_agent(to, options));
    walker.location = match along_corridor {
        Some(Ok(location)) => location,
        _ => query.move_along_surface(from, to, options).unwrap_or(from),
    };
    if walker.location.polygon() != from.polygon() {
        walker.route.hurry_look();
    }
    walker.remainder = aim - flat(walker.location.position());
    if walker.remainder.is_within(ROUNDING * walker.settings.radius) {
        return by;
    }
    walker.remainder = Vec2::ZERO;
    (flat(walker.location.position()) - flat(from.position())).at_most(by.length())
}
