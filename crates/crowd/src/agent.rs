//! What the game can read of an agent.

use std::fmt;

use navbake_runtime::{Corridor, Link, Location, Position};

use crate::slots::id;
use crate::walker::{Order, Walker};
use crate::{AgentSettings, Crowd};

id! {
    /// An agent of one crowd. Once that is removed, the id is refused for ever.
    AgentId
}

/// What an agent is doing, or why it is not moving.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum State {
    /// It has no goal. It makes way for others, and stays where that leaves it.
    Idle,
    /// It waits for its path. Meanwhile it keeps to its old one, if that is still open.
    Planning,
    /// It follows its path.
    Walking,
    /// It is crossing a link.
    OnLink,
    /// It has reached its goal, or those who already stand on it.
    Arrived,
    /// No way leads to its goal, and it has come as near as it can. It sets off again when a way opens.
    CutOff,
    /// It moves at the velocity that the game gave it.
    Steered,
    /// It has no ground, as when its chunk is not loaded. It takes no part until that is back, and keeps its orders.
    Suspended,
}

/// An agent's passage over a link.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Crossing<'a> {
    /// Which link.
    pub link: Link<'a>,
    /// Where the agent left the ground, which is within its radius of the link's end.
    pub from: Position,
    /// Where it will land.
    pub to: Position,
    /// From 0 to 1. It stays 0 for an agent with [`manual_links`](AgentSettings::manual_links).
    pub progress: f64,
}

/// A view of one agent, as the last update left it.
#[derive(Clone, Copy)]
pub struct Agent<'a> {
    pub(crate) crowd: &'a Crowd,
    pub(crate) index: usize,
}

impl<'a> Agent<'a> {
    /// Its id.
    pub fn id(self) -> AgentId {
        self.walker().id
    }

    /// Where to draw it. That is on open ground, unless it is on a link or suspended.
    pub fn position(self) -> Position {
        self.walker().passage.as_ref().map_or(self.location().position(), |passage| passage.position())
    }

    /// Its place on the mesh, to give to queries. On a link, that is where it left the ground.
    pub fn location(self) -> Location {
        self.walker().location
    }

    /// On the ground plane, in the level's units a second.
    pub fn velocity(self) -> [f64; 2] {
        let on_foot = self.crowd.bodies[self.index].velocity;
        let velocity = self.walker().passage.as_ref().map_or(on_foot, |passage| passage.velocity());
        [velocity.x, velocity.y]
    }

    /// What it is doing.
    pub fn state(self) -> State {
        let walker = self.walker();
        match (walker.order, &walker.route) {
            _ if walker.passage.is_some() => State::OnLink,
            _ if walker.suspended_until.is_some() => State::Suspended,
            (Order::Stand, _) => State::Idle,
            (Order::Steer(_), _) => State::Steered,
            (Order::Reach(_), route) if route.is_wanted => State::Planning,
            (Order::Reach(_), route) if !route.is_done => State::Walking,
            (Order::Reach(_), route) if route.has_goal_moved => State::Planning,
            (Order::Reach(_), route) if route.is_partial => State::CutOff,
            (Order::Reach(_), _) => State::Arrived,
        }
    }

    /// The goal, as it was given.
    pub fn goal(self) -> Option<Position> {
        self.walker().goal()
    }

    /// Whether its path stops short of its goal, so that it will end [`CutOff`](State::CutOff) unless a way opens.
    pub fn is_partial(self) -> bool {
        let walker = self.walker();
        walker.goal().is_some() && walker.route.is_partial && !walker.route.is_wanted
    }

    /// The way that it follows, if it has one. [`Corridor::path`] gives the points and the length.
    pub fn corridor(self) -> Option<&'a Corridor> {
        let route = &self.walker().route;
        route.is_followed.then_some(&route.corridor)
    }

    /// The link that it is on.
    pub fn crossing(self) -> Option<Crossing<'a>> {
        self.walker().passage.as_ref()?.describe(self.crowd.query.mesh())
    }

    /// For how many seconds it has been walking without getting anywhere, as behind a moving obstacle that fills a
    /// passage. The crowd keeps trying; the game may know better.
    pub fn stuck_for(self) -> f64 {
        self.walker().patience.stuck_for()
    }

    /// Its settings.
    pub fn settings(self) -> AgentSettings {
        self.walker().settings
    }

    fn walker(self) -> &'a Walker {
        &self.crowd.walkers[self.index]
    }
}

impl fmt::Debug for Agent<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Agent");
        fields.field("id", &self.id()).field("state", &self.state()).field("position", &self.position());
        fields.field("velocity", &self.velocity()).finish_non_exhaustive()
    }
}
