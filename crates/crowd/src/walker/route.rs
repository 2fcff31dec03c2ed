//! An agent's path corridor, and how far it has got with planning and following it.

use navbake_kernel::Vec2;
use navbake_runtime::{Corridor, Position};

use super::corner::Corner;

use crate::codec::{Reader, Saved, Taken, Writer, saved};

/// A point at which a detour bends round someone who stands fast.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Waypoint {
    pub(crate) position: Position,
    /// Half way between the directions in which the detour comes and goes.
    pub(crate) onward: Vec2,
}

saved!(Waypoint { position, onward });

#[derive(Clone)]
pub(crate) struct Route {
    pub(crate) corridor: Corridor,
    /// Whether `corridor` starts at the agent and is walked along. If not, it is kept only to reuse its buffers.
    pub(crate) is_followed: bool,
    /// Whether the agent has asked for a path, and not yet got it.
    pub(crate) needs_path: bool,
    /// Whether its corridor has become invalid. Until it has another, it keeps walking toward `corner`.
    pub(crate) is_replanning: bool,
    /// Whether the corridor stops short of the goal.
    pub(crate) is_partial: bool,
    /// Whether the agent has got to the end. If it still follows the corridor, that is to return when pushed away.
    pub(crate) has_reached_end: bool,
    pub(crate) has_goal_moved: bool,
    /// Whether the corridor is a blank, since the crowd was restored and the world had already changed under it.
    pub(crate) is_spoilt: bool,
    /// Which of the planner's two queues hold the agent's slot. Each holds it at most once, which bounds their memory.
    pub(crate) queued: [bool; 2],
    /// When to look for a better path, in seconds on the crowd's clock.
    pub(crate) replan_at: f64,
    /// When it last looked, likewise.
    pub(crate) planned_at: f64,
    /// The waypoints that are yet to come, the last first.
    pub(crate) detour: Vec<Waypoint>,
    /// Where the corridor ends.
    pub(crate) end: Position,
    pub(crate) corner: Corner,
    /// When to find the next corner again, likewise. Negative if `corner` is invalid, and not merely old.
    pub(crate) look_at: f64,
}

impl Route {
    pub(crate) fn new(corridor: Corridor) -> Self {
        Self {
            end: corridor.goal().position(),
            corridor,
            is_followed: false,
            needs_path: false,
            is_replanning: false,
            is_partial: false,
            has_reached_end: false,
            has_goal_moved: false,
            is_spoilt: false,
            queued: [false; 2],
            replan_at: 0.0,
            planned_at: 0.0,
            detour: Vec::new(),
            corner: Corner::default(),
            look_at: 0.0,
        }
    }

    /// Takes over from the agent that last had this slot: its buffers, and its entries in the planner's queues.
    pub(crate) fn inherit(&mut self, earlier: &mut Self) {
        std::mem::swap(&mut self.corridor, &mut earlier.corridor);
        self.queued = earlier.queued;
    }

    /// Saves all but its corridor.
    pub(crate) fn put(&self, to: &mut Writer) {
        self.is_followed.put(to);
        self.needs_path.put(to);
        self.is_replanning.put(to);
        self.is_partial.put(to);
        self.has_reached_end.put(to);
        self.has_goal_moved.put(to);
        self.queued.put(to);
        self.replan_at.put(to);
        self.planned_at.put(to);
        self.detour.put(to);
        self.end.put(to);
        self.corner.put(to);
        self.look_at.put(to);
    }

    pub(crate) fn take(from: &mut Reader, corridor: Corridor) -> Taken<Self> {
        Ok(Self {
            is_followed: from.take()?,
            needs_path: from.take()?,
            is_replanning: from.take()?,
            is_partial: from.take()?,
            has_reached_end: from.take()?,
            has_goal_moved: from.take()?,
            queued: from.take()?,
            replan_at: from.take()?,
            planned_at: from.take()?,
            detour: from.take()?,
            end: from.take()?,
            corner: from.take()?,
            look_at: from.take()?,
            corridor,
            is_spoilt: false,
        })
    }

    /// The corridor, if the agent walks along it.
    pub(crate) fn followed(&self) -> Option<&Corridor> {
        (self.is_followed && !self.is_spoilt).then_some(&self.corridor)
    }

    pub(crate) fn forget_corner(&mut self) {
        self.look_at = f64::NEG_INFINITY;
    }

    /// Has the corner checked in the next tick.
    pub(crate) fn hurry_look(&mut self) {
        self.look_at = self.look_at.min(0.0);
    }
}
