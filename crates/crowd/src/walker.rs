//! All that is kept for an agent but its body.

use navbake_runtime::{Corridor, Location, Position};

use crate::body::Body;
use crate::links::Passage;
use crate::neighbours::Neighbours;
use crate::right_of_way::{Patience, Rank};
use crate::route::Route;
use crate::vec2::{Vec2, flat};
use crate::walls::Walls;
use crate::{AgentId, AgentSettings, Event, EventKind};

/// What the game last asked for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Order {
    Stand,
    Steer(Vec2),
    Reach(Position),
}

/// The order of the fields is fixed, to keep together those that every step reads.
#[repr(C, align(64))]
pub(crate) struct Walker {
    pub(crate) passage: Option<Passage>,
    pub(crate) id: AgentId,
    /// While it has no ground, when to look for that again.
    pub(crate) suspended_until: Option<f64>,
    pub(crate) settings: AgentSettings,
    pub(crate) order: Order,
    pub(crate) location: Location,
    /// What rounding to the mesh's lattice took from its last move. Without this, short steps would add up to nothing.
    pub(crate) remainder: Vec2,
    pub(crate) route: Route,
    pub(crate) patience: Patience,
    pub(crate) neighbours: Neighbours,
    pub(crate) walls: Walls,
}

impl Walker {
    pub(crate) fn new(id: AgentId, settings: AgentSettings, corridor: Corridor) -> Self {
        Self {
            id,
            settings,
            order: Order::Stand,
            location: corridor.agent(),
            remainder: Vec2::ZERO,
            route: Route::new(corridor),
            passage: None,
            suspended_until: None,
            patience: Patience::default(),
            neighbours: Neighbours::default(),
            walls: Walls::default(),
        }
    }

    pub(crate) fn goal(&self) -> Option<Position> {
        if let Order::Reach(goal) = self.order { Some(goal) } else { None }
    }

    /// Whether it is neither on a link nor suspended.
    pub(crate) fn is_on_foot(&self) -> bool {
        self.passage.is_none() && self.suspended_until.is_none()
    }

    pub(crate) fn event(&self, kind: EventKind) -> Event {
        Event { agent: self.id, kind, link: self.passage.as_ref().map(|passage| passage.link) }
    }

    /// Its body, at rest. On a link that stands at the landing, which keeps others off it.
    pub(crate) fn body(&self) -> Body {
        if self.suspended_until.is_some() {
            return Body::ABSENT;
        }
        let AgentSettings { radius, height, .. } = self.settings;
        let (position, rank) = match &self.passage {
            Some(passage) => (passage.landing.position(), Rank::IMMOVABLE),
            None => (self.location.position(), Rank::at_rest(&self.settings)),
        };
        Body { at: flat(position), feet: position.z, radius, height: height as f32, rank, ..Body::ABSENT }
    }

    /// Puts it somewhere else, and forgets what it knew of its surroundings.
    pub(crate) fn place(&mut self, location: Location) {
        (self.location, self.remainder, self.passage) = (location, Vec2::ZERO, None);
        (self.patience, self.neighbours, self.suspended_until) = Default::default();
        self.walls.forget();
        self.route.forget_corner();
    }

    /// Drops its way. If it has a goal, it waits for another.
    pub(crate) fn lose_route(&mut self) {
        (self.route.is_followed, self.route.is_mending) = (false, false);
        self.route.is_wanted = self.goal().is_some();
    }

    /// Asks for another corridor, since its own is shut or its ground has changed, and meanwhile carries on as it was.
    pub(crate) fn lose_corridor(&mut self) {
        let route = &mut self.route;
        if std::mem::take(&mut route.is_followed) {
            route.is_mending = true;
            route.is_wanted |= !route.is_done;
        }
    }
}
