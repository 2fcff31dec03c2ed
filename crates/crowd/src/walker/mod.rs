//! An agent's own state, which Detour keeps in `dtCrowdAgent`. What its neighbours read of it is its [`Body`].
//!
//! Each part has a file here, and knows nothing of the whole.

mod boundary;
mod corner;
mod march;
mod neighbours;
mod ride;
mod route;
mod settling;
mod traversal;

use boundary::LocalBoundary;
pub(crate) use boundary::WALL_HORIZON;
pub(crate) use corner::{Corner, CornerKind};
pub(crate) use march::March;
use navbake_kernel::Vec2;
use navbake_runtime::for_crowds::KeptLink;
use navbake_runtime::{Corridor, Location, Position};
use neighbours::Neighbours;
pub(crate) use ride::Ride;
pub(crate) use route::{Route, Waypoint};
pub(crate) use settling::Settling;
pub(crate) use traversal::Traversal;

use crate::body::Body;
use crate::codec::{Reader, Saved, Taken, Writer};
use crate::heaps;
use crate::position::flat;
use crate::right_of_way::{Patience, Rank};
use crate::stance::{Doing, Stance};
use crate::{AgentId, AgentSettings, CrowdError, Event, EventKind};

/// What the game last asked for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Order {
    Stand,
    Steer(Vec2),
    Reach(Position),
}

impl Saved for Order {
    fn put(&self, to: &mut Writer) {
        match *self {
            Self::Stand => 0u8.put(to),
            Self::Steer(velocity) => (1u8, velocity).put(to),
            Self::Reach(goal) => (2u8, goal).put(to),
        }
    }

    fn take(from: &mut Reader) -> Taken<Self> {
        Ok(match from.take::<u8>()? {
            0 => Self::Stand,
            1 => Self::Steer(from.take()?),
            2 => Self::Reach(from.take()?),
            _ => return Err(CrowdError::SaveDamaged),
        })
    }
}

/// The order of the fields is fixed, to keep together those that every tick reads.
#[derive(Clone)]
#[repr(C, align(64))]
pub(crate) struct Walker {
    pub(crate) traversal: Option<Traversal>,
    pub(crate) id: AgentId,
    /// False once it has been removed.
    pub(crate) is_present: bool,
    /// While it has no ground, when to look for some again, in seconds on the crowd's clock.
    pub(crate) suspended_until: Option<f64>,
    pub(crate) settings: AgentSettings,
    pub(crate) order: Order,
    pub(crate) location: Location,
    /// What rounding to the mesh's lattice took from its last move. Without this, short moves would add up to nothing.
    pub(crate) remainder: Vec2,
    pub(crate) march: Option<March>,
    pub(crate) route: Route,
    pub(crate) patience: Patience,
    pub(crate) settling: Settling,
    pub(crate) neighbours: Neighbours,
    pub(crate) boundary: LocalBoundary,
    pub(crate) ride: Option<Ride>,
    /// The link that it is on, or that it last crossed.
    pub(crate) last_link: Option<KeptLink>,
}

impl Walker {
    pub(crate) fn new(id: AgentId, settings: AgentSettings, corridor: Corridor) -> Self {
        Self {
            id,
            is_present: true,
            settings,
            order: Order::Stand,
            location: corridor.agent(),
            remainder: Vec2::ZERO,
            route: Route::new(corridor),
            march: None,
            traversal: None,
            suspended_until: None,
            patience: Patience::default(),
            settling: Settling::default(),
            neighbours: Neighbours::default(),
            boundary: LocalBoundary::default(),
            ride: None,
            last_link: None,
        }
    }

    /// Saves all but its settings and its corridor.
    pub(crate) fn put(&self, to: &mut Writer) {
        self.traversal.put(to);
        self.id.put(to);
        self.is_present.put(to);
        self.suspended_until.put(to);
        self.order.put(to);
        self.location.put(to);
        self.remainder.put(to);
        self.march.put(to);
        self.route.put(to);
        self.patience.put(to);
        self.settling.put(to);
        self.neighbours.put(to);
        self.boundary.put(to);
        self.ride.put(to);
        self.last_link.as_ref().map(KeptLink::id).put(to);
    }

    pub(crate) fn take(from: &mut Reader, settings: AgentSettings, corridor: Corridor) -> Taken<Self> {
        Ok(Self {
            traversal: from.take()?,
            id: from.take()?,
            is_present: from.take()?,
            suspended_until: from.take()?,
            order: from.take()?,
            location: from.take()?,
            remainder: from.take()?,
            march: from.take()?,
            route: Route::take(from, corridor)?,
            patience: from.take()?,
            settling: from.take()?,
            neighbours: from.take()?,
            boundary: from.take()?,
            ride: from.take()?,
            last_link: from.take::<Option<_>>()?.map(|id| from.terrain.keep_link(id)),
            settings,
        })
    }

    /// Whether a restored one names only agents that a crowd of so many slots has.
    pub(crate) fn is_sound(&self, slots: usize) -> bool {
        self.neighbours.agents.indexes().all(|index| (index as usize) < slots)
    }

    pub(crate) fn goal(&self) -> Option<Position> {
        if let Order::Reach(goal) = self.order { Some(goal) } else { None }
    }

    /// Whether it is neither removed, on a link nor suspended.
    pub(crate) fn is_on_foot(&self) -> bool {
        self.is_present && self.traversal.is_none() && self.suspended_until.is_none()
    }

    /// Whether it is going somewhere, and so has the right of way over those at rest.
    pub(crate) fn is_under_way(&self) -> bool {
        match self.order {
            Order::Stand => false,
            Order::Steer(velocity) => velocity != Vec2::ZERO,
            Order::Reach(_) => (self.route.is_followed || self.route.is_replanning) && !self.route.has_reached_end,
        }
    }

    pub(crate) fn event(&self, kind: EventKind) -> Event {
        Event { agent: self.id, kind, link: self.traversal.as_ref().map(|traversal| traversal.link) }
    }

    /// Its body, at rest. While the agent is on a link its body stands at the landing, to keep others off that.
    pub(crate) fn body(&self) -> Body {
        if self.suspended_until.is_some() {
            return Body::ABSENT;
        }
        let AgentSettings { radius, height, .. } = self.settings;
        let (position, rank) = match &self.traversal {
            Some(traversal) => (traversal.landing.position(), Rank::IMMOVABLE),
            None => (self.location.position(), Rank::at_rest(&self.settings)),
        };
        Body { at: flat(position), feet: position.z, radius, height: height as f32, rank, ..Body::ABSENT }
    }

    pub(crate) fn stance(&self) -> Stance {
        let (route, settling) = (&self.route, &self.settling);
        let doing = match self.order {
            _ if !self.is_on_foot() => Doing::Nothing,
            Order::Stand | Order::Steer(_) if !self.is_under_way() => Doing::Idling,
            Order::Stand | Order::Steer(_) => Doing::Steering,
            Order::Reach(_) if route.needs_path => Doing::Nothing,
            Order::Reach(_) if route.has_reached_end => Doing::Settled,
            Order::Reach(_) => Doing::Walking,
        };
        Stance {
            doing,
            end: route.end,
            heap: settling.heap.unwrap_or(heaps::name_for(route.end)),
            admitted_at: settling.admitted_at,
            stopping_distance: self.settings.stopping_distance as f32,
            pace: self.patience.pace() as f32,
            keeps_off: self.goal().is_some() && self.settings.stopping_distance > 2.0 * self.settings.radius,
            stands_fast: self.is_on_foot()
                && (self.settings.max_speed == 0.0 || (self.settings.priority > 0 && !self.is_under_way())),
            minds_heap: settling.is_waiting || settling.tried_for > 0.0,
        }
    }

    /// Puts it somewhere else, and forgets what it knew of its surroundings.
    pub(crate) fn place(&mut self, location: Location) {
        (self.location, self.remainder, self.traversal) = (location, Vec2::ZERO, None);
        (self.patience, self.neighbours, self.suspended_until) = Default::default();
        self.boundary = LocalBoundary::default();
        self.route.forget_corner();
    }

    /// Drops its corridor. If it has a goal, it waits for another.
    pub(crate) fn lose_route(&mut self) {
        (self.route.is_followed, self.route.is_replanning) = (false, false);
        (self.route.needs_path, self.settling) = (self.goal().is_some(), Settling::default());
        self.route.detour.clear();
    }

    /// Asks for another corridor, since its own is blocked or the ground has changed. Unlike
    /// [`lose_route`](Self::lose_route), this lets it walk on meanwhile.
    pub(crate) fn lose_corridor(&mut self) {
        let route = &mut self.route;
        if std::mem::take(&mut route.is_followed) {
            route.is_replanning = true;
            route.needs_path |= !route.has_reached_end;
            self.march.iter_mut().for_each(|march| march.has_lost_way = true);
        }
    }
}
