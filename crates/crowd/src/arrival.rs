//! When an agent counts as being at its goal, which others may already stand on.
//!
//! Those who stand in its way and share its goal are a [`Heap`]. Within the heap's reach it stops behind them. Beyond
//! that it walks round them, toward the side that has fewer, so a file that comes from one side still makes a disc:
//!
//! ```text
//!                 . - - > .
//!               /   o o o  \        +  the goal
//!     o o o o >   o o o + o  v      o  agents
//!                   o o o
//! ```
//!
//! Walls may leave no such place. So once the heap has stopped growing, those who have tried for long enough stop where
//! they are. Whoever has stopped short walks on when its way is clear, or when the heap shrinks.

use navbake_kernel::Vec2;
use navbake_runtime::Query;

use crate::body::Body;
use crate::ground::Ground;
use crate::heaps::{Heap, Heaps};
use crate::position::{at_height, flat, is_near};
use crate::right_of_way::Rank;
use crate::stance::{Doing, Stance};
use crate::walker::{CornerKind, Settling, Walker};
use crate::{AgentSettings, Event, EventKind};

/// An agent has arrived within this many radii of its goal.
pub(crate) const ARRIVED: f64 = 0.25;

/// It stops moving within this many.
pub(crate) const AT_REST: f64 = 0.02;

/// The seconds after which an agent settles for standing beside one that will not move off its goal.
const GIVE_UP: f64 = 4.0;

/// An agent stops behind another at a gap of this many radii, and walks on at the second.
const BEHIND: f64 = 0.4;
const CLEAR: f64 = 2.0;

/// The seconds for which its way must be clear before it does.
const WAKING: f64 = 0.3;

/// How much an agent that goes round a heap leans in toward the goal, as a fraction of its speed round.
const LEAN: f64 = 0.35;

/// While nobody finds a place in a heap, its reach grows at this fraction of the speed of one who looks.
const RELENTING: f64 = 0.2;

/// A neighbour, as seen by an agent that is near its goal.
#[derive(Clone, Copy)]
pub(crate) struct Bystander<'a> {
    pub(crate) body: &'a Body,
    pub(crate) stance: &'a Stance,
}

/// What an agent's neighbours mean for its arrival.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Approach {
    /// It goes on as it would.
    Straight,
    /// It walks in this direction, round a heap.
    Round(Vec2),
    /// It has come as near as they let it.
    Stop,
}

/// How near to its goal an agent has arrived, in the level's units.
pub(crate) fn arrival_range(settings: &AgentSettings) -> f64 {
    settings.stopping_distance + ARRIVED * settings.radius
}

/// Whether an agent has just come to the end of its corridor.
pub(crate) fn is_at_end(walker: &Walker) -> bool {
    let route = &walker.route;
    (route.is_followed && !route.has_reached_end && !route.needs_path && route.corner.kind == CornerKind::End)
        && walker.location.position().ground_distance(route.end) <= arrival_range(&walker.settings)
}

/// For an agent that has arrived: whether it is off its goal, and walking back.
pub(crate) fn is_returning(walker: &Walker) -> bool {
    walker.route.is_followed
        && !walker.settling.is_waiting
        && walker.location.position().ground_distance(walker.route.end) > arrival_range(&walker.settings)
}

/// Whether [`approach`] is worth asking: the agent is on its last straight, is stuck, or has arrived.
pub(crate) fn is_approaching(walker: &Walker) -> bool {
    let route = &walker.route;
    let is_close = route.corner.kind == CornerKind::End || route.has_reached_end || walker.patience.stuck_for() > 0.0;
    route.is_followed && !route.needs_path && is_close
}

/// Who is in an agent's way.
#[derive(Default)]
struct Blockers<'a> {
    /// Whether anyone is, within [`CLEAR`].
    any: bool,
    /// The nearest that has settled at the same goal: the gap to it, and its stance.
    peer: Option<(f64, &'a Stance)>,
    /// Whether it touches anyone at rest.
    touches_one_at_rest: bool,
    /// Whether it touches one that stands on its goal and will not move, or is the nearer of two that vie for it.
    has_won: bool,
}

fn blockers<'a>(walker: &Walker, own: &Body, others: impl Iterator<Item = Bystander<'a>>) -> Blockers<'a> {
    let (end, mut found) = (walker.route.end, Blockers::default());
    let (heading, distance) = ((walker.route.corner.at - own.at).split().0, (flat(end) - own.at).length());
    let to_go = distance - walker.settings.stopping_distance;
    for Bystander { body, stance } in others {
        let (offset, contact) = (body.at - own.at, own.radius + body.radius);
        let shares_goal = matches!(stance.doing, Doing::Walking | Doing::Settled) && is_near(stance.end, end, contact);
        if !(shares_goal || stance.is_at_rest() || walker.settling.is_waiting)
            || !offset.is_within(contact + CLEAR * own.radius)
        {
            continue;
        }
        let (gap, its_distance) = ((offset.length() - contact) / own.radius, (flat(end) - body.at).length());
        let touches = gap <= BEHIND;
        // Agents that share a goal would push each other off it for ever, so the nearest counts as arrived.
        found.has_won |= touches && shares_goal && distance <= its_distance && distance < contact;
        let along = heading.dot(offset);
        let is_ahead = along > 0.0 && (offset - heading * along.min(to_go)).is_within(1.05 * contact);
        found.any |= is_ahead || (shares_goal && distance < contact);
        if is_ahead && stance.is_at_rest() {
            found.touches_one_at_rest |= touches;
            found.has_won |= touches && body.rank == Rank::IMMOVABLE && its_distance < contact;
            if shares_goal && found.peer.is_none_or(|peer| gap < peer.0) {
                found.peer = Some((gap, stance));
            }
        }
    }
    found
}

/// Decides how an agent goes on among those who stand in its way. `seconds` is the length of the tick.
pub(crate) fn approach<'a>(
    walker: &mut Walker,
    (own, stance): (&Body, &Stance),
    others: impl Iterator<Item = Bystander<'a>>,
    heaps: &Heaps,
    [now, seconds]: [f64; 2],
) -> Approach {
    let (inward, distance) = (flat(walker.route.end) - own.at).split();
    let (range, has_arrived) = (arrival_range(&walker.settings), walker.route.has_reached_end);
    if distance <= range && walker.route.corner.kind == CornerKind::End {
        // Slowly, so that two who keep pushing each other off their goals tire of it.
        walker.settling.tried_for = (walker.settling.tried_for - 0.1 * seconds).max(0.0);
        let is_short = distance > walker.settings.stopping_distance + AT_REST * own.radius;
        let is_hemmed_in = has_arrived && is_short && blockers(walker, own, others).peer.is_some();
        return if is_hemmed_in { Approach::Stop } else { Approach::Straight };
    }
    let (blockers, stuck_for) = (blockers(walker, own, others), walker.patience.stuck_for());
    let settling = &mut walker.settling;
    if settling.is_waiting {
        wait(settling, blockers.any, heaps.find(stance.heap), (&walker.settings, distance), seconds);
        return Approach::Straight;
    }
    if has_arrived || blockers.peer.is_some() {
        settling.tried_for += seconds;
    }
    let stop = |settling: &mut Settling, is_admitted: bool| {
        // Each stop takes some of its patience, so that it cannot start and stop for ever.
        (settling.is_waiting, settling.tried_for) = (true, settling.tried_for + WAKING);
        settling.admitted_at = if is_admitted && !has_arrived { now } else { settling.admitted_at };
        Approach::Stop
    };
    if blockers.has_won {
        return stop(settling, true);
    }
    // One that cannot reach its goal anyway has no reason to fight for the last few steps.
    if walker.route.is_partial && stuck_for > 3.0 * GIVE_UP {
        return stop(settling, false);
    }
    let Some((gap, peer, heap)) = blockers.peer.and_then(|(gap, peer)| Some((gap, peer, heaps.find(peer.heap)?)))
    else {
        let has_tried = if has_arrived {
            settling.tried_for > GIVE_UP + 10.0 * own.radius / walker.settings.max_speed
        } else {
            stuck_for > GIVE_UP && distance < range + 6.0 * own.radius && walker.route.corner.kind == CornerKind::End
        };
        return if has_tried && blockers.touches_one_at_rest { stop(settling, false) } else { Approach::Straight };
    };
    // The last few do not hunt for ever for the last good place.
    let slack = RELENTING * walker.settings.max_speed * settling.tried_for.min(now - heap.grown_at);
    let (reach, is_in_sight) =
        (heap.reach(own.radius, range, settling.cramp, slack), walker.route.corner.kind == CornerKind::End);
    let lap = lap(&walker.settings, reach - slack);
    let patience = patience(lap);
    let is_admitted = distance <= reach && is_in_sight;
    let gives_up = now - heap.grown_at > patience && settling.tried_for.max(stuck_for) > patience;
    if gap <= BEHIND && (is_admitted || gives_up) {
        (settling.heap, settling.company) = (Some(peer.heap), heap.count);
        return stop(settling, is_admitted);
    }
    // A ring may have room for one more and no gap for it, until the newcomer pushes in.
    if is_admitted || gives_up || !is_in_sight || !((settling.tried_for / lap) as u64).is_multiple_of(3) {
        return Approach::Straight;
    }
    let left = inward.perpendicular();
    if settling.side == 0.0 {
        settling.side = if left.dot(heap.bulge) > 0.0 { -1.0 } else { 1.0 };
    }
    // One that is stuck has met a wall, or others who go the other way. By turns it pushes in and tries the other side.
    let side = [1.0, 0.0, -1.0, 0.0][(stuck_for / 1.5) as usize % 4] * settling.side;
    Approach::Round((left * side + inward * (LEAN + gap.max(0.0))).split().0)
}

/// The seconds that an agent takes to walk half way round a heap.
fn lap(settings: &AgentSettings, reach: f64) -> f64 {
    0.5 + 3.0 * (reach + settings.radius) / settings.max_speed
}

/// The seconds for which it looks for a place there.
fn patience(lap: f64) -> f64 {
    GIVE_UP + 2.0 * lap
}

/// For an agent that looks for a place in a heap: measures how walls cramp that, by rays from the goal.
pub(crate) fn survey(walker: &mut Walker, heap: Option<&Heap>, ground: Ground, query: &Query, now: f64) {
    const RAYS: usize = 16;
    /// The cosine and sine of the angle between two.
    const TURN: Vec2 = Vec2 { x: 0.923_879_532_511_286_7, y: 0.382_683_432_365_089_8 };
    const MOST_STRETCH: f64 = 4.0;
    let Some(heap) = heap.filter(|_| walker.route.is_followed) else { return };
    let (goal, open) = (walker.route.corridor.goal(), heap.radius(walker.settings.radius));
    let (options, mut ray) = (ground.options(&walker.settings), Vec2 { x: MOST_STRETCH * open, y: 0.0 });
    let lengths = [(); RAYS].map(|()| {
        ray = ray * TURN.x + ray.perpendicular() * TURN.y;
        let hit = query.raycast(goal, at_height(flat(goal.position()) + ray, 0.0), options).ok().flatten();
        hit.map_or(MOST_STRETCH, |hit| (hit.distance + walker.settings.radius) / open)
    });
    // The stretch at which the sectors hold as much as the open disc would.
    let held = |stretch: f64| lengths.iter().map(|own| own.min(stretch) * own.min(stretch)).sum::<f64>() / RAYS as f64;
    let stretch = (0..4).fold(1.0, |stretch: f64, _| (stretch / held(stretch).sqrt()).min(MOST_STRETCH));
    (walker.settling.cramp, walker.settling.survey_at) = ((stretch - 1.0).max(0.0), now + 0.5 * GIVE_UP);
}

/// Whether it is time for that.
pub(crate) fn is_to_survey(walker: &Walker, now: f64) -> bool {
    walker.settling.tried_for > 0.0 && !walker.route.has_reached_end && now >= walker.settling.survey_at
}

/// For an agent that has stopped short: has it walk on, if it may now get nearer.
fn wait(
    settling: &mut Settling,
    is_blocked: bool,
    heap: Option<&Heap>,
    (settings, distance): (&AgentSettings, f64),
    seconds: f64,
) {
    let (radius, range) = (settings.radius, arrival_range(settings));
    settling.clear_for = if is_blocked { 0.0 } else { settling.clear_for + seconds };
    settling.is_waiting = settling.clear_for < WAKING;
    let Some(heap) = heap else { return };
    let reach = heap.reach(radius, range, settling.cramp, 0.0);
    if heap.count < settling.company && distance > reach + 0.25 * radius {
        (settling.is_waiting, settling.tried_for, settling.side, settling.company) = (false, 0.0, 0.0, 0);
    }
    // One in the second ring tries for the first whenever that has room, for as long as its patience lasts.
    let is_next = distance < reach + 3.0 * radius && heap.has_room_in_ring(radius, range, settling.cramp);
    settling.is_waiting &= !(is_next && settling.tried_for < patience(lap(settings, reach)));
    settling.company = settling.company.max(heap.count);
}

pub(crate) fn arrive(walker: &mut Walker, events: &mut Vec<Event>) {
    walker.route.has_reached_end = true;
    events.push(walker.event(if walker.route.is_partial { EventKind::CutOff } else { EventKind::Arrived }));
}
