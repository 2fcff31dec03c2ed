//! Keeps an agent's corridor leading to its goal: takes up the path that a search has found, and follows a goal that
//! moves, as Detour's `moveTargetPosition` does.

use navbake_runtime::for_crowds::is_intact;
use navbake_runtime::{Corridor, Location, Path, Position, Query, QueryError};

use crate::arrival::{ARRIVED, AT_REST, arrival_range};
use crate::ground::{Ground, ROUNDING};
use crate::position::{flat, is_near};
use crate::walker::{Corner, Order, Settling, Walker};
use crate::{Event, EventKind};

/// A goal that moves by up to this many radii drags the corridor's end along.
const SMALL_MOVE: f64 = 8.0;

/// The seconds within which an agent looks for a better path, once its goal has moved.
const REPLAN_DELAY: f64 = 1.0;

/// Takes up a path that a search has found to `goal`.
pub(crate) fn adopt(walker: &mut Walker, ground: Ground, path: &Path, goal: Position) -> Result<(), QueryError> {
    let (route, radius) = (&mut walker.route, walker.settings.radius);
    let end = path.points()[path.points().len() - 1];
    let is_same_end = path.is_partial() == route.is_partial && is_near(end, route.end, radius);
    let stays_done = route.has_reached_end && !route.needs_path && is_same_end;
    if stays_done && !route.is_replanning {
        return Ok(());
    }
    route.corridor.adopt(path, ground.options(&walker.settings))?;
    (route.is_followed, route.needs_path, route.is_replanning, route.has_reached_end) =
        (true, false, false, stays_done);
    walker.boundary.forget();
    route.detour.clear();
    if !stays_done && !is_same_end {
        walker.settling = Settling::default();
    }
    walker.settling.is_waiting &= stays_done;
    (route.is_partial, route.end) = (path.is_partial(), end);
    route.has_goal_moved = walker.order != Order::Reach(goal);
    // The corridor may become invalid before the next tick, and the agent must not then walk to the old corner.
    route.corner = Corner::first_of(path, flat(end), ROUNDING * radius);
    route.forget_corner();
    // A search that took several updates starts where the agent was then.
    let here = walker.location.position();
    if path.points()[0] != here {
        let reached = route.corridor.move_agent(here, ground.options(&walker.settings));
        if !reached.is_ok_and(|reached| is_near(reached.position(), here, ARRIVED * radius)) {
            walker.lose_route();
        }
    }
    Ok(())
}

/// Sends an agent to `goal` by a copy of a corridor that starts and ends nearby. If there is none, or a wall is
/// between, it asks for a path of its own.
pub(crate) fn share(walker: &mut Walker, ground: Ground, corridor: Option<&Corridor>, goal: Position, now: f64) {
    walker.order = Order::Reach(goal);
    walker.lose_route();
    let Some(corridor) = corridor.filter(|_| walker.is_on_foot()) else { return };
    let (route, options) = (&mut walker.route, ground.options(&walker.settings));
    let reaches = |moved: Result<Location, _>, aim: Position| {
        moved.ok().filter(|own| is_near(own.position(), aim, AT_REST * walker.settings.radius))
    };
    route.corridor.clone_from(corridor);
    let here = walker.location.position();
    if reaches(route.corridor.move_agent(here, options), here).is_some()
        && let Some(end) = reaches(route.corridor.move_goal(goal, options), goal)
    {
        (route.is_followed, route.needs_path, route.is_partial, route.has_reached_end) = (true, false, false, false);
        (route.end, route.has_goal_moved) = (end.position(), false);
        (route.planned_at, route.replan_at) = (now, now + REPLAN_DELAY);
        route.forget_corner();
    }
}

/// Gives an agent another place in its formation. One that has arrived moves over, and does not arrive again.
pub(crate) fn shift(walker: &mut Walker, ground: Ground, goal: Position) {
    if std::mem::replace(&mut walker.order, Order::Reach(goal)) == Order::Reach(goal) {
        return;
    }
    let (route, options) = (&mut walker.route, ground.options(&walker.settings));
    let moved = (route.is_followed && !route.is_partial).then(|| route.corridor.move_goal(goal, options));
    if let Some(Ok(end)) = moved {
        route.end = end.position();
    }
    route.needs_path |= moved.is_none() || !is_near(route.end, goal, AT_REST * walker.settings.radius);
    route.forget_corner();
    walker.settling = Settling::default();
}

/// Has an agent ask for another corridor, if the world has changed any polygon of its own.
pub(crate) fn check_corridor(walker: &mut Walker, ground: Ground) {
    let route = &mut walker.route;
    if std::mem::take(&mut route.is_spoilt)
        || (route.is_followed && !is_intact(&route.corridor, ground.options(&walker.settings)))
    {
        walker.lose_corridor();
    }
}

/// Leaves an agent cut off where it is, since no search can start from there.
pub(crate) fn give_up(walker: &mut Walker, events: &mut Vec<Event>) {
    let route = &mut walker.route;
    let is_unreported = route.needs_path || !route.has_reached_end;
    (route.is_followed, route.needs_path, route.is_partial, route.has_reached_end) = (false, false, true, true);
    (route.end, route.is_replanning) = (walker.location.position(), false);
    events.extend(is_unreported.then(|| walker.event(EventKind::CutOff)));
}

/// Drags the corridor's end after a goal that has moved, or else asks for a new path.
pub(crate) fn track(walker: &mut Walker, ground: Ground, query: &Query, now: f64) {
    let (Some(goal), None) = (walker.goal(), &walker.traversal) else { return };
    let (route, radius) = (&mut walker.route, walker.settings.radius);
    if !std::mem::take(&mut route.has_goal_moved) || route.needs_path {
        return;
    }
    let (options, before) = (ground.options(&walker.settings), route.end);
    let is_small =
        |goal: &Position| route.is_followed && !route.is_partial && is_near(route.end, *goal, SMALL_MOVE * radius);
    let is_dragged = query.locate(goal, options).map(Location::position).ok().filter(is_small).is_some_and(|goal| {
        route.end = route.corridor.move_goal(goal, options).map_or(route.end, Location::position);
        is_near(route.end, goal, AT_REST * radius)
    });
    if is_dragged {
        // One that waits behind others has no reason to stir for a goal that only trembles.
        let waits_on = walker.settling.is_waiting && is_near(route.end, before, ARRIVED * radius);
        route.has_reached_end &=
            waits_on || walker.location.position().ground_distance(route.end) <= arrival_range(&walker.settings);
        walker.settling.heap = None;
        if !is_near(route.end, before, ARRIVED * radius) {
            walker.settling = Settling { side: walker.settling.side, ..Settling::default() };
        }
        route.replan_at = route.replan_at.min(now + REPLAN_DELAY);
    } else {
        route.needs_path = true;
    }
    route.forget_corner();
}
