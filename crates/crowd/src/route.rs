//! An agent's way to its goal: taking one up, and keeping its end on a goal that moves.

use navbake_runtime::{Corridor, Location, Path, Position, Query, QueryError};

use crate::arrival::{ARRIVED, AT_REST, arrival_range};
use crate::corner::Corner;
use crate::ground::{Ground, ROUNDING};
use crate::planning::Queued;
use crate::vec2::{flat, is_near};
use crate::walker::{Order, Walker};
use crate::{Event, EventKind};

/// A goal that moves by up to this many radii drags the corridor's end along.
const SMALL_MOVE: f64 = 8.0;

/// The seconds within which an agent looks for a better way, once its goal has moved.
const SOON: f64 = 1.0;

pub(crate) struct Route {
    pub(crate) corridor: Corridor,
    /// Whether `corridor` starts at the agent and is walked along. If not, it is kept for its memory.
    pub(crate) is_followed: bool,
    /// Whether the agent waits for a way to its goal.
    pub(crate) is_wanted: bool,
    /// Whether it has lost its corridor but not its bearings. Until it has another, it still makes for its corner.
    pub(crate) is_mending: bool,
    pub(crate) is_partial: bool,
    /// Whether the agent has got to the end. If it still follows the corridor, that is to return when pushed away.
    pub(crate) is_done: bool,
    pub(crate) has_goal_moved: bool,
    pub(crate) queued: Queued,
    /// When to look for a better way.
    pub(crate) replan_at: f64,
    /// Where the corridor ends.
    pub(crate) end: Position,
    pub(crate) corner: Corner,
    /// When to look for the corner again. Negative if the one in hand is not to be trusted at all.
    pub(crate) look_at: f64,
}

impl Route {
    pub(crate) fn new(corridor: Corridor) -> Self {
        Self {
            end: corridor.goal().position(),
            corridor,
            is_followed: false,
            is_wanted: false,
            is_mending: false,
            is_partial: false,
            is_done: false,
            has_goal_moved: false,
            queued: Queued::default(),
            replan_at: 0.0,
            corner: Corner::default(),
            look_at: 0.0,
        }
    }

    /// Takes over the memory and the places in the queues of the slot's last agent.
    pub(crate) fn inherit(&mut self, earlier: &mut Self) {
        std::mem::swap(&mut self.corridor, &mut earlier.corridor);
        self.queued = earlier.queued;
    }

    pub(crate) fn forget_corner(&mut self) {
        self.look_at = f64::NEG_INFINITY;
    }

    /// Has the corner checked in the next step.
    pub(crate) fn hurry_look(&mut self) {
        self.look_at = self.look_at.min(0.0);
    }
}

impl Walker {
    /// Takes up a path that a search has found to `goal`.
    pub(crate) fn adopt(&mut self, ground: Ground, path: &Path, goal: Position) -> Result<(), QueryError> {
        let (route, radius) = (&mut self.route, self.settings.radius);
        let end = path.points()[path.points().len() - 1];
        let is_same_end = path.is_partial() == route.is_partial && is_near(end, route.end, radius);
        let stays_done = route.is_done && !route.is_wanted && is_same_end;
        if stays_done && !route.is_mending {
            return Ok(());
        }
        route.corridor.adopt(path, ground.options(&self.settings))?;
        (route.is_followed, route.is_wanted, route.is_mending, route.is_done) = (true, false, false, stays_done);
        self.walls.forget();
        (route.is_partial, route.end) = (path.is_partial(), end);
        route.has_goal_moved = self.order != Order::Reach(goal);
        // Should this corridor be lost before it is looked along, the old corner must not be made for.
        route.corner = Corner::first_of(path, flat(end), ROUNDING * radius);
        route.forget_corner();
        // A search that took several updates starts where the agent was then.
        let here = self.location.position();
        if path.points()[0] != here {
            let reached = route.corridor.move_agent(here, ground.options(&self.settings));
            if !reached.is_ok_and(|reached| is_near(reached.position(), here, ARRIVED * radius)) {
                self.lose_route();
            }
        }
        Ok(())
    }

    /// Stays where it is, since no search can start from there.
    pub(crate) fn give_up(&mut self, events: &mut Vec<Event>) {
        let route = &mut self.route;
        let is_news = route.is_wanted || !route.is_done;
        (route.is_followed, route.is_wanted, route.is_partial, route.is_done) = (false, false, true, true);
        (route.end, route.is_mending) = (self.location.position(), false);
        events.extend(is_news.then(|| self.event(EventKind::CutOff)));
    }

    /// Drags the corridor's end after a goal that has moved, or else asks for a new way.
    pub(crate) fn track_goal(&mut self, ground: Ground, query: &Query, now: f64) {
        let (Some(goal), None) = (self.goal(), &self.passage) else { return };
        let (route, radius) = (&mut self.route, self.settings.radius);
        if !std::mem::take(&mut route.has_goal_moved) || route.is_wanted {
            return;
        }
        let options = ground.options(&self.settings);
        let is_small =
            |goal: &Position| route.is_followed && !route.is_partial && is_near(route.end, *goal, SMALL_MOVE * radius);
        let is_dragged =
            query.locate(goal, options).map(Location::position).ok().filter(is_small).is_some_and(|goal| {
                route.end = route.corridor.move_goal(goal, options).map_or(route.end, Location::position);
                is_near(route.end, goal, AT_REST * radius)
            });
        if is_dragged {
            route.is_done &= self.location.position().ground_distance(route.end) <= arrival_range(&self.settings);
            route.replan_at = route.replan_at.min(now + SOON);
        } else {
            route.is_wanted = true;
        }
        route.forget_corner();
    }
}
