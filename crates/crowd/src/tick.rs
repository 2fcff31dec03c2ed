//! The stages in which each agent acts alone, and so on any thread: it catches up with the game's changes, chooses its
//! move, and makes it.

use navbake_kernel::Vec2;
use navbake_runtime::{NavMesh, Query};

use crate::arrival::{self, Approach};
use crate::body::{Bearing, Body};
use crate::contacts::{Contacts, Move};
use crate::grid::ProximityGrid;
use crate::ground::Ground;
use crate::position::flat;
use crate::right_of_way::{Headway, Patience, Rank, ticket};
use crate::stance::Stance;
use crate::steering::{CrowdView, Intent, Steering};
use crate::threads::BATCH;
use crate::walker::Walker;
use crate::{Event, following, footing, goal, links, planning};

/// One thread's scratch memory.
pub(crate) struct Scratch {
    pub(crate) query: Query,
    candidates: Vec<u32>,
    steering: Steering,
}

impl Scratch {
    pub(crate) fn new(mesh: &NavMesh) -> Self {
        Self { query: Query::new(mesh), candidates: Vec::new(), steering: Steering::default() }
    }
}

/// What may be otherwise than in the last update.
#[derive(Clone, Copy)]
pub(crate) struct Changes {
    pub(crate) world: bool,
    /// The doors or a filter.
    pub(crate) rules: bool,
}

/// What one batch of agents hands on from a stage.
pub(crate) struct Batch {
    /// Its first slot.
    first: usize,
    /// One for each slot. None for an agent that does not walk in this tick.
    intents: Vec<Option<Intent>>,
    pub(crate) contacts: Contacts,
    pub(crate) events: Vec<Event>,
    /// The slots of agents that have moved other than by walking, that need a search, and that are at a link.
    pub(crate) jumpers: Vec<usize>,
    pub(crate) askers: Vec<usize>,
    pub(crate) entrants: Vec<usize>,
    /// The greatest speed of any that is under way, in its radii a second.
    pub(crate) fastest: f64,
}

impl Batch {
    pub(crate) fn new(first: usize) -> Self {
        let [jumpers, askers, entrants] = std::array::from_fn(|_| Vec::with_capacity(BATCH));
        let (intents, events) = (vec![None; BATCH], Vec::with_capacity(BATCH));
        Self { first, intents, contacts: Contacts::for_agents(BATCH), events, jumpers, askers, entrants, fastest: 0.0 }
    }

    /// Catches up with the game's changes to the ground and to goals.
    pub(crate) fn catch_up(
        &mut self,
        (walkers, stances): (&mut [Walker], &mut [Stance]),
        (ground, changes): (Ground, Changes),
        query: &Query,
        now: f64,
    ) {
        self.fastest = 0.0;
        for ((index, walker), stance) in (self.first..).zip(walkers).zip(stances).filter(|each| each.0.1.is_present) {
            if changes.world {
                goal::check_corridor(walker, ground);
            }
            let may_lack_ground = changes.world || changes.rules || walker.suspended_until.is_some();
            if may_lack_ground
                && walker.traversal.is_none()
                && footing::relocate(walker, ground, query, now, &mut self.events)
            {
                self.jumpers.push(index);
            }
            goal::track(walker, ground, query, now);
            self.askers.extend(planning::is_to_queue(walker, now).then_some(index));
            *stance = walker.stance();
            if !stance.is_at_rest() {
                self.fastest = self.fastest.max(walker.settings.max_speed / walker.settings.radius);
            }
        }
    }

    /// Has every agent on foot look round and steer. No body changes.
    pub(crate) fn steer(
        &mut self,
        (walkers, moves): (&mut [Walker], &mut [Move]),
        (ground, grid, view): (Ground, &ProximityGrid, CrowdView),
        Scratch { query, candidates, steering }: &mut Scratch,
    ) {
        self.contacts.clear();
        for (((index, walker), step), intent) in (self.first..).zip(walkers).zip(moves).zip(&mut self.intents) {
            (*intent, *step) = (None, Move::default());
            if walker.is_on_foot() {
                following::update_corner(walker, ground, query, view.now);
                let Walker { boundary, neighbours, location, settings, .. } = walker;
                boundary.update(*location, settings, ground, query, view.now);
                if neighbours.is_due(view.now) {
                    let mut screen = boundary.screen(*location, settings, ground, query);
                    neighbours.update((index, settings, &mut screen), view.bodies, grid, candidates, view.now);
                }
                if arrival::is_to_survey(walker, view.now) {
                    arrival::survey(walker, view.heaps.find(view.stances[index].heap), ground, query, view.now);
                }
                let speed = following::top_speed(walker, ground);
                *intent = Some(steering.steer((index, walker, speed), view, step, &mut self.contacts));
            }
            walker.neighbours.obstacles = Default::default();
        }
    }

    /// Makes each agent's move, and then settles its arrival and its rank. `ticks` counts those before this one.
    pub(crate) fn walk(
        &mut self,
        (walkers, bodies): (&mut [Walker], &mut [Body]),
        (ground, moves, query): (Ground, &[Move], &Query),
        (ticks, now, seconds): (u64, f64, f64),
    ) {
        for (slot, (walker, body)) in walkers.iter_mut().zip(bodies).enumerate() {
            let (Some(intent), index) = (&self.intents[slot], self.first + slot) else { continue };
            let Move { by, most } = moves[index];
            body.velocity = footing::slide(walker, ground, query, by.at_most(most)) * (1.0 / seconds);
            (body.at, body.feet) = (flat(walker.location.position()), walker.location.position().z);
            if arrival::is_at_end(walker) {
                walker.settling.admitted_at = now;
                arrival::arrive(walker, &mut self.events);
            } else if intent.approach == Approach::Stop && !walker.route.has_reached_end {
                arrival::arrive(walker, &mut self.events);
            }
            take_rank(walker, body, intent, ticket(ticks, index), seconds);
            self.entrants.extend(links::is_at_entrance(walker).then_some(index));
        }
    }
}

/// Sets the rank with which an agent meets others in the next tick, and the way in which it pushes them.
fn take_rank(walker: &mut Walker, body: &mut Body, intent: &Intent, ticket: u64, seconds: f64) {
    let (rank, heading) = if walker.is_under_way() {
        let headway = Headway {
            at: body.at,
            heading: intent.desired.heading,
            pace: intent.desired.pace(body.velocity),
            is_opposed: intent.is_opposed,
            gave_way: body.push != body.heading,
        };
        (walker.patience.note(&walker.settings, headway, seconds, ticket), intent.desired.heading)
    } else {
        walker.patience = Patience::default();
        (if arrival::is_returning(walker) { Rank::returning } else { Rank::at_rest }(&walker.settings), Vec2::ZERO)
    };
    let (rank, push) = intent.inherited.filter(|inherited| inherited.0 < rank).unwrap_or((rank, heading));
    (body.rank, body.heading, body.push) = (rank, Bearing::new(heading), Bearing::new(push));
}
