//! Finds agents their paths, one sliced search at a time and within each update's budget, like Detour's `dtPathQueue`.
//!
//! Agents that have no path to their goal go first, in the order in which they asked. What is left of the budget goes
//! to those that only look for a better one.

use std::collections::VecDeque;

use navbake_runtime::for_crowds::rules_of;
use navbake_runtime::{Location, NavMesh, Options, Position, Query, QueryError, Search, SearchStatus};

use crate::checksum::digest;
use crate::codec::saved;
use crate::ground::Ground;
use crate::population::Population;
use crate::rerouting::Rerouter;
use crate::settings::SLICE;
use crate::traffic::JAMMED;
use crate::walker::Walker;
use crate::{CrowdSettings, Event, goal};

/// The seconds after which an agent whose path is partial tries again.
const RETRY: f64 = 1.0;

/// The seconds after which one that is held up looks for another way.
const WHEN_HELD_UP: f64 = 1.5;

/// So much of a detour's work takes about as long as a slice.
const WORK_A_SLICE: usize = 1000;

/// A change of the world, the doors or the filter restarts a search. After this many starts it ignores the budget, or
/// it might never finish.
const MOST_SLICED_STARTS: u32 = 2;

/// The search under way. This tells all that is needed to bring another [`Search`] to the same point.
#[derive(Clone, Copy)]
pub(crate) struct Job {
    pub(crate) index: usize,
    pub(crate) start: Location,
    pub(crate) goal: Position,
    /// How many times it was started, and how many slices it has had since.
    pub(crate) starts: u32,
    pub(crate) slices: u32,
    /// The world that it searches, if that may still be there, and a digest of its other options.
    pub(crate) stamp: Option<[u64; 2]>,
    pub(crate) rules: u64,
}

saved!(Job { start, goal, starts, slices, rules; index: 0, stamp: None });

/// Who waits for a search.
#[derive(Clone, Default)]
pub(crate) struct Agenda {
    pub(crate) current: Option<Job>,
    /// The slices that were spent beyond the budget, which are taken from later updates.
    pub(crate) debt: usize,
    /// The slots of agents that need a path, and of those that would like a better one.
    pub(crate) queues: [VecDeque<u32>; 2],
}

pub(crate) struct Planner {
    pub(crate) agenda: Agenda,
    pub(crate) rerouter: Rerouter,
    search: Search,
    /// Whether `search` holds the current job. It does not in a crowd that was just cloned or restored.
    has_job: bool,
}

impl Planner {
    pub(crate) fn new(mesh: &NavMesh) -> Self {
        Self { agenda: Agenda::default(), rerouter: Rerouter::default(), search: Search::new(mesh), has_job: false }
    }

    /// Drops the search under way, if it is this agent's.
    pub(crate) fn cancel(&mut self, index: usize) {
        self.agenda.current.take_if(|current| current.index == index);
    }

    /// Queues an agent if it needs a search.
    pub(crate) fn enqueue(&mut self, index: usize, walker: &mut Walker, now: f64) {
        if let Some(queue) = queue_for(walker, now)
            && !std::mem::replace(&mut walker.route.queued[queue], true)
        {
            self.agenda.queues[queue].push_back(index as u32);
        }
    }

    /// `seconds` is the length of the update.
    pub(crate) fn run(
        &mut self,
        (ground, query): (Ground, &mut Query),
        settings: &CrowdSettings,
        population: &mut Population,
        [now, seconds]: [f64; 2],
        events: &mut Vec<Event>,
    ) {
        let slots = population.walkers.len();
        self.agenda.queues.iter_mut().for_each(|queue| queue.reserve(slots.saturating_sub(queue.len())));
        self.rerouter.pass_time(seconds, population.agents.count());
        self.resume(ground, &population.walkers);
        let (budget, mut is_measured) = (settings.search_budget / SLICE, false);
        let mut spent = std::mem::take(&mut self.agenda.debt);
        while spent < budget || self.agenda.current.is_some_and(|job| job.starts > MOST_SLICED_STARTS) {
            let Some(mut job) = self.agenda.current.take().or_else(|| self.next(&mut population.walkers, now)) else {
                break;
            };
            let outcome = self.advance(&mut job, ground, &population.walkers);
            spent = spent.saturating_add(1);
            if outcome == Ok(SearchStatus::Searching) {
                self.agenda.current = Some(job);
                continue;
            }
            if !std::mem::replace(&mut is_measured, true) {
                self.rerouter.traffic.measure(population);
            }
            let walker = &mut population.walkers[job.index];
            match outcome.and_then(|_| self.rerouter.choose(walker, (ground, query), self.search.path()?, job.goal)) {
                Ok(work) => spent = spent.saturating_add(work / WORK_A_SLICE),
                Err(QueryError::StartOffMesh) => goal::give_up(walker, events),
                Err(_) => {}
            }
            walker.route.planned_at = now;
            walker.route.replan_at = now + if walker.route.is_partial { RETRY } else { settings.replan_interval };
        }
        self.agenda.debt = spent.saturating_sub(budget);
    }

    /// Readies the search that the last update left, or marks it to be started again if its ground has changed.
    fn resume(&mut self, ground: Ground, walkers: &[Walker]) {
        let Some(job) = &mut self.agenda.current else { return };
        let options = search_options(ground, &walkers[job.index]);
        if job.stamp != Some(ground.stamp()) || job.rules != digest(rules_of(options)) {
            job.slices = 0;
        } else if !self.has_job && job.slices > 0 {
            let _ = self.search.start(job.start, job.goal, options);
            let _ = (0..job.slices).find(|_| self.search.advance(SLICE) != Ok(SearchStatus::Searching));
        }
        self.has_job = true;
    }

    /// Searches on for one slice.
    fn advance(&mut self, job: &mut Job, ground: Ground, walkers: &[Walker]) -> Result<SearchStatus, QueryError> {
        if job.slices > 0 {
            job.slices = job.slices.saturating_add(1);
            let outcome = self.search.advance(SLICE);
            if outcome != Err(QueryError::Stale) {
                return outcome;
            }
        }
        let (walker, options) = (&walkers[job.index], search_options(ground, &walkers[job.index]));
        (job.start, job.goal) = (walker.location, walker.goal().unwrap_or(job.goal));
        (job.starts, job.slices, self.has_job) = (job.starts.saturating_add(1), 1, true);
        self.search.start(job.start, job.goal, options)?;
        let status = self.search.advance(SLICE)?;
        if status == SearchStatus::Searching {
            (job.stamp, job.rules) = (Some(ground.stamp()), digest(rules_of(options)));
        }
        Ok(status)
    }

    /// The next agent to search for.
    fn next(&mut self, walkers: &mut [Walker], now: f64) -> Option<Job> {
        loop {
            let (queue, index) =
                (0..2).find_map(|queue| Some((queue, self.agenda.queues[queue].pop_front()? as usize)))?;
            let walker = &mut walkers[index];
            walker.route.queued[queue] = false;
            if queue_for(walker, now).is_some() {
                let start = walker.location;
                return walker.goal().map(|goal| Job {
                    index,
                    start,
                    goal,
                    starts: 0,
                    slices: 0,
                    stamp: None,
                    rules: 0,
                });
            }
        }
    }
}

fn search_options<'a>(ground: Ground<'a>, walker: &Walker) -> Options<'a> {
    ground.options(&walker.settings).partial(true).polygons(true)
}

/// Whether an agent needs a search, and is not yet in the queue for it.
pub(crate) fn is_to_queue(walker: &Walker, now: f64) -> bool {
    queue_for(walker, now).is_some_and(|queue| !walker.route.queued[queue])
}

/// Which queue an agent belongs in, if it needs a search.
fn queue_for(walker: &Walker, now: f64) -> Option<usize> {
    let route = &walker.route;
    if walker.goal().is_none() || !walker.is_on_foot() || walker.march.is_some_and(|march| march.is_led) {
        None
    } else if route.needs_path {
        Some(0)
    } else {
        let is_held_up = walker.patience.pace() < JAMMED && now >= route.planned_at + WHEN_HELD_UP;
        // One that keeps to its file has no use for a better way.
        let is_due = (now >= route.replan_at && walker.march.is_none_or(|march| march.aim.is_none())) || is_held_up;
        (route.is_replanning || (is_due && (route.is_partial || !route.has_reached_end))).then_some(1)
    }
}
