//! What the game can read of an agent.

use std::fmt;

use navbake_runtime::{Corridor, Link, Location, NavMesh, Position};

use crate::body::Body;
use crate::walker::{Order, Traversal, Walker};
use crate::{AgentId, AgentSettings};

/// What an agent is doing, or why it is not moving.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[doc(alias = "CrowdAgentState", alias = "MoveRequestState")]
pub enum State {
    /// It has no goal. It makes way for others, and stays where that leaves it.
    Idle,
    /// It waits for its path. Meanwhile it keeps to its old one, if that is still open.
    Planning,
    /// It follows its path.
    Walking,
    /// It is crossing a link.
    #[doc(alias = "DT_CROWDAGENT_STATE_OFFMESH")]
    OnLink,
    /// It has reached its goal, or those who already stand on it.
    Arrived,
    /// No way leads to its goal, and it has come as near as it can. It sets off again when a way opens.
    CutOff,
    /// It moves at the velocity that the game gave it.
    #[doc(alias = "DT_CROWDAGENT_TARGET_VELOCITY")]
    Steered,
    /// It has no ground, as when its chunk is not loaded. It takes no part until that is back, and keeps its orders.
    #[doc(alias = "DT_CROWDAGENT_STATE_INVALID")]
    Suspended,
}

/// An agent's way over a link.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias = "dtCrowdAgentAnimation")]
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
#[doc(alias = "dtCrowdAgent")]
pub struct Agent<'a> {
    pub(crate) walker: &'a Walker,
    pub(crate) body: &'a Body,
    pub(crate) mesh: &'a NavMesh,
}

impl<'a> Agent<'a> {
    /// Its id.
    pub fn id(self) -> AgentId {
        self.walker.id
    }

    /// Where to draw it. That is on open ground, unless it is on a link or suspended.
    #[doc(alias = "npos")]
    pub fn position(self) -> Position {
        self.walker.traversal.as_ref().map_or(self.location().position(), |traversal| traversal.position())
    }

    /// Its place on the mesh, to give to queries. On a link, that is where it left the ground.
    pub fn location(self) -> Location {
        self.walker.location
    }

    /// On the ground plane, in the level's units a second.
    #[doc(alias = "vel")]
    pub fn velocity(self) -> [f64; 2] {
        let velocity = self.walker.traversal.as_ref().map_or(self.body.velocity, |traversal| traversal.velocity());
        [velocity.x, velocity.y]
    }

    /// What it is doing.
    pub fn state(self) -> State {
        let walker = self.walker;
        match (walker.order, &walker.route) {
            _ if walker.traversal.is_some() => State::OnLink,
            _ if walker.suspended_until.is_some() => State::Suspended,
            (Order::Stand, _) => State::Idle,
            (Order::Steer(_), _) => State::Steered,
            (Order::Reach(_), route) if route.needs_path => State::Planning,
            (Order::Reach(_), route) if !route.has_reached_end => State::Walking,
            (Order::Reach(_), route) if route.has_goal_moved => State::Planning,
            (Order::Reach(_), route) if route.is_partial => State::CutOff,
            (Order::Reach(_), _) => State::Arrived,
        }
    }

    /// The goal, as it was given; or its own place, if it was sent with a group.
    #[doc(alias = "targetPos")]
    pub fn goal(self) -> Option<Position> {
        self.walker.goal()
    }

    /// Whether its path stops short of its goal, so that it will end [`CutOff`](State::CutOff) unless a way opens.
    pub fn is_partial(self) -> bool {
        let walker = self.walker;
        walker.goal().is_some() && walker.route.is_partial && !walker.route.needs_path
    }

    /// The way that it follows, if it has one. [`Corridor::path`] gives the points and the length.
    pub fn corridor(self) -> Option<&'a Corridor> {
        self.walker.route.followed()
    }

    /// The link that it is on.
    pub fn crossing(self) -> Option<Crossing<'a>> {
        let Traversal { from, landing, progress, .. } = self.walker.traversal?;
        Some(Crossing { link: self.last_link()?, from, to: landing.position(), progress })
    }

    /// The link that it is on or last crossed, even if the game has taken that out of its world since. A saved crowd
    /// keeps only links that are still there.
    pub fn last_link(self) -> Option<Link<'a>> {
        self.walker.last_link.as_ref()?.get(self.mesh)
    }

    /// For how many seconds it has been walking without getting anywhere, as behind a moving obstacle that fills a
    /// passage. The crowd keeps trying; the game may know better.
    pub fn stuck_for(self) -> f64 {
        self.walker.patience.stuck_for()
    }

    /// Its settings.
    #[doc(alias = "params")]
    pub fn settings(self) -> AgentSettings {
        self.walker.settings
    }
}

impl fmt::Debug for Agent<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Agent");
        fields.field("id", &self.id()).field("state", &self.state()).field("position", &self.position());
        fields.field("velocity", &self.velocity()).finish_non_exhaustive()
    }
}
