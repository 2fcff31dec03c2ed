//! When an agent counts as being at its goal, which others may already stand on.

use crate::position::is_near;
use crate::walker::{CornerKind, Walker};
use crate::{AgentSettings, Event, EventKind};

/// An agent has arrived within this many radii of its goal.
pub(crate) const ARRIVED: f64 = 0.25;

/// It stops moving within this many.
pub(crate) const AT_REST: f64 = 0.02;

/// The seconds after which an agent settles for standing beside one that will not move off its goal.
const GIVE_UP: f64 = 4.0;

/// What an agent does after it has arrived short of its goal, because others stand there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Joining {
    /// It stays where it is.
    Stay,
    /// It keeps its corridor, and walks on to the goal when that is free.
    Wait,
}

/// How near to its goal an agent has arrived, in the level's units.
pub(crate) fn arrival_range(settings: &AgentSettings) -> f64 {
    settings.stopping_distance + ARRIVED * settings.radius
}

/// Whether an agent has just come to the end of its corridor.
pub(crate) fn is_at_end(walker: &Walker) -> bool {
    is_making_for_end(walker)
        && walker.route.corner.kind == CornerKind::End
        && walker.location.position().ground_distance(walker.route.end) <= arrival_range(&walker.settings)
}

/// `Some` if `other`, which the agent touches, keeps it from coming nearer to its goal, so that it has arrived.
pub(crate) fn joining(walker: &Walker, other: &Walker) -> Option<Joining> {
    let (end, radius, is_in_sight) =
        (walker.route.end, walker.settings.radius, walker.route.corner.kind == CornerKind::End);
    let [own_distance, its_distance] = [walker, other].map(|each| each.location.position().ground_distance(end));
    let (contact, stuck_for) = (radius + other.settings.radius, walker.patience.stuck_for());
    if other.route.needs_path {
        return None;
    }
    let is_settled_ahead = !other.is_under_way() && its_distance < own_distance.max(contact);
    if other.goal().is_some() && is_near(other.route.end, end, radius.min(other.settings.radius)) {
        // Agents that share a goal would push each other off it for ever, so the nearest counts as arrived.
        let is_first = own_distance <= its_distance && own_distance < contact;
        (is_first || is_settled_ahead).then_some(Joining::Stay)
    } else {
        let stands_fast = other.settings.max_speed == 0.0 && its_distance < contact;
        let gives_up = stuck_for > GIVE_UP && own_distance < 3.0 * contact;
        let joining = if stands_fast { Joining::Stay } else { Joining::Wait };
        (is_settled_ahead && is_in_sight && (stands_fast || gives_up)).then_some(joining)
    }
}

/// For an agent that has arrived: whether it has been pushed off its goal since.
pub(crate) fn is_pushed_off(walker: &Walker) -> bool {
    walker.route.is_followed
        && walker.location.position().ground_distance(walker.route.end) > arrival_range(&walker.settings)
}

/// Whether [`joining`] is worth asking: the agent is on its last straight, or is stuck.
pub(crate) fn may_join(walker: &Walker) -> bool {
    is_making_for_end(walker) && (walker.route.corner.kind == CornerKind::End || walker.patience.stuck_for() > 0.0)
}

fn is_making_for_end(walker: &Walker) -> bool {
    walker.route.is_followed && !walker.route.has_reached_end && !walker.route.needs_path
}

pub(crate) fn arrive(walker: &mut Walker, events: &mut Vec<Event>) {
    walker.route.has_reached_end = true;
    events.push(walker.event(if walker.route.is_partial { EventKind::CutOff } else { EventKind::Arrived }));
}
