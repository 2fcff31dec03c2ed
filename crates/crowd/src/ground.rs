//! The mesh as the crowd finds it in one update, and agents' footing on it.

use navbake_runtime::{Filter, Location, Options, Query};

use crate::vec2::{Vec2, at_height, flat};
use crate::walker::Walker;
use crate::{AgentSettings, Event, EventKind};

/// A position that the mesh changes by less than this many radii was only rounded.
pub(crate) const ROUNDING: f64 = 0.005;

/// The seconds between two looks for ground, by an agent that has none.
const RETRY: f64 = 0.25;

#[derive(Clone, Copy)]
pub(crate) struct Ground<'a> {
    options: Options<'a>,
    filters: &'a [Filter],
}

impl<'a> Ground<'a> {
    pub(crate) fn new(options: Options<'a>, filters: &'a [Filter]) -> Self {
        Self { options: options.smooth(false).partial(false).polygons(false), filters }
    }

    pub(crate) fn options(self, settings: &AgentSettings) -> Options<'a> {
        settings.filter.map_or(self.options, |filter| self.options.filter(&self.filters[filter.index()]))
    }

    /// Sees that an agent stands on open ground, or else is suspended. True if its body has to be made anew.
    #[inline]
    pub(crate) fn support(self, query: &Query, walker: &mut Walker, now: f64, events: &mut Vec<Event>) -> bool {
        if walker.suspended_until.is_some_and(|until| now < until) {
            return false;
        }
        let footing = query.relocate(walker.location, walker.settings.height, self.options(&walker.settings)).ok();
        (footing != Some(walker.location) || walker.suspended_until.is_some()) && walker.resettle(footing, now, events)
    }
}

impl Walker {
    #[cold]
    fn resettle(&mut self, footing: Option<Location>, now: f64, events: &mut Vec<Event>) -> bool {
        let Some(location) = footing else {
            self.suspended_until = Some(now + RETRY);
            self.patience = Default::default();
            return true;
        };
        let (from, to, rounding) = (self.location.position(), location.position(), ROUNDING * self.settings.radius);
        if from.ground_distance(to) > rounding || (from.z - to.z).abs() > 0.5 * self.settings.height {
            self.place(location);
            self.lose_route();
            events.push(self.event(EventKind::Displaced));
            return true;
        }
        // The polygon under it was only cut anew.
        self.location = location;
        self.walls.forget();
        self.lose_corridor();
        self.suspended_until.take().is_some()
    }

    /// Moves over the mesh, and returns the move that was made.
    pub(crate) fn slide(&mut self, ground: Ground, query: &Query, by: Vec2) -> Vec2 {
        if by == Vec2::ZERO {
            return by;
        }
        let (from, options) = (self.location, ground.options(&self.settings));
        let aim = flat(from.position()) + self.remainder + by;
        let to = at_height(aim, from.position().z);
        let along_corridor = self.route.is_followed.then(|| self.route.corridor.move_agent(to, options));
        self.location = match along_corridor {
            Some(Ok(location)) => location,
            _ => query.move_along_surface(from, to, options).unwrap_or(from),
        };
        if self.location.polygon() != from.polygon() {
            self.route.hurry_look();
        }
        self.remainder = aim - flat(self.location.position());
        if self.remainder.is_within(ROUNDING * self.settings.radius) {
            return by;
        }
        self.remainder = Vec2::ZERO;
        (flat(self.location.position()) - flat(from.position())).at_most(by.length())
    }
}
