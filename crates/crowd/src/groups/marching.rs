//! Keeps a group in its formation on the way: tells each member where to head and how fast.
//!
//! Nobody ever stops for the others, since that could be in a gate. Those ahead of their rank only slow down.

use navbake_kernel::Vec2;
use navbake_runtime::{Position, Query};

use super::guide::Guide;
use super::places::{turned, untangle};
use crate::codec::saved;
use crate::goal;
use crate::ground::Ground;
use crate::position::{at_height, flat};
use crate::walker::Walker;

/// The most seconds between two looks at a group.
pub(super) const INTERVAL: f64 = 0.2;

/// The fraction of its slowest member's speed at which a group marches, so that even that one can catch up.
const MARCHING: f64 = 0.9;

/// The least fraction of that at which a member walks.
const DAWDLING: f64 = 0.3;

/// A member that is out of its rank by one spacing changes its speed by this fraction.
const GAIN: f64 = 0.4;

/// Where the formation has less than this fraction of its width, ranks cannot be kept, and all hurry through.
const SQUEEZED: f64 = 0.7;

/// A member aims this many spacings ahead, and farther the more it is off its file.
const LOOK_AHEAD: f64 = 2.0;

/// One that has had no sight of its file for this many seconds goes on by its own way.
const LOST: f64 = 15.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Member {
    /// The agent's slot.
    pub(crate) index: usize,
    /// Its offset from the middle of the marching formation, and the place where it will stop.
    pub(crate) offset: Vec2,
    pub(crate) place: Position,
    /// The last station that it has passed, and its distances along the road and aside.
    pub(crate) station: usize,
    pub(crate) on_road: Vec2,
    /// The seconds for which it has had no sight of its file.
    pub(crate) lost_for: f64,
}

saved!(Member { index, offset, place, station, on_road, lost_for });

/// Whether a member still keeps to its file. Near the end it makes straight for its place.
pub(super) fn is_on_road(member: &Member, guide: &Guide, pitch: f64) -> bool {
    member.on_road.x < guide.length() + member.offset.x.min(0.0) - 2.0 * LOOK_AHEAD * pitch
}

/// Gives out the places in the ranks and at the goal again, by where the members are now, so that no ways cross.
pub(super) fn reassign(members: &mut [Member], guide: &Guide, (round, pitch): (usize, f64)) {
    let pass = (round, 0.1 * pitch * pitch);
    untangle(members, pass, |own| [own.on_road, own.offset], |a, b| std::mem::swap(&mut a.offset, &mut b.offset));
    // As if the road were straight, and came in as its end does.
    let ends = |own: &Member| [turned(own.on_road, guide.last().ahead), flat(own.place)];
    untangle(members, pass, ends, |a, b| std::mem::swap(&mut a.place, &mut b.place));
}

pub(super) fn direct(
    members: &mut [Member],
    (guide, pitch, interval): (&Guide, f64, f64),
    walkers: &mut [Walker],
    (ground, query): (Ground, &Query),
) {
    let is_in_step = |walker: &Walker| walker.march.is_some_and(|march| !march.is_apart);
    let (mut slowest, mut count, mut sum, mut last) = (f64::MAX, 0.0, 0.0, f64::MAX);
    for member in members.iter().filter(|member| is_in_step(&walkers[member.index])) {
        let progress = member.on_road.x - member.offset.x;
        slowest = slowest.min(walkers[member.index].settings.max_speed);
        (count, sum, last) = (count + 1.0, sum + progress, last.min(progress));
    }
    // Where the formation's middle should be: it hangs back for a straggler.
    let middle = 0.5 * (sum / count + last);
    for member in members {
        let walker = &mut walkers[member.index];
        goal::shift(walker, ground, member.place);
        let Some(march) = &mut walker.march else { continue };
        (march.aim, march.speed) = (None, f64::MAX);
        if march.is_apart || walker.route.has_reached_end {
            continue;
        }
        let lag = (middle + member.offset.x - member.on_road.x) / pitch;
        let in_rank = MARCHING * slowest * (1.0 + GAIN * lag).max(DAWDLING);
        if !is_on_road(member, guide, pitch) {
            march.speed = in_rank.max(MARCHING * slowest);
            continue;
        }
        let (at, options) = (flat(walker.location.position()), ground.options(&walker.settings));
        let in_file = |ahead: f64| guide.in_file(member.station, member.on_road.x + ahead, member.offset.y);
        let off_file = in_file(0.0).map_or(0.0, |(point, _)| (point - at).length());
        let is_in_sight = |aim: Vec2| query.raycast(walker.location, at_height(aim, 0.0), options) == Ok(None);
        match in_file(LOOK_AHEAD * pitch + off_file).filter(|&(aim, _)| is_in_sight(aim)) {
            Some((aim, squeeze)) => {
                march.aim = Some(aim);
                march.speed = if squeeze < SQUEEZED { f64::MAX } else { in_rank };
            }
            None => {
                member.lost_for += interval;
                march.is_apart = member.lost_for > LOST;
            }
        }
    }
}
