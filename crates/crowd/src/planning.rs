//! Finds agents their paths, one sliced search at a time and within each update's budget, like Detour's `dtPathQueue`.
//!
//! Agents that have no path to their goal go first, in the order in which they asked. What is left of the budget goes
//! to those that only look for a better one.

use std::collections::VecDeque;

use navbake_runtime::{NavMesh, Position, QueryError, Search, SearchStatus};

use crate::ground::Ground;
use crate::settings::SLICE;
use crate::walker::Walker;
use crate::{CrowdSettings, Event, goal};

/// The seconds after which an agent whose path is partial tries again.
const RETRY: f64 = 1.0;

/// A change of the world restarts a search. After this many starts it ignores the budget, or it might never finish.
const MOST_SLICED_STARTS: u32 = 2;

/// The search under way.
#[derive(Clone, Copy)]
struct Job {
    index: usize,
    goal: Position,
    /// How many times it was started.
    starts: u32,
}

pub(crate) struct Planner {
    search: Search,
    current: Option<Job>,
    /// The slices that were spent beyond the budget, which are taken from later updates.
    debt: usize,
    /// The slots of agents that need a path, and of those that would like a better one.
    queues: [VecDeque<u32>; 2],
}

impl Planner {
    pub(crate) fn new(mesh: &NavMesh) -> Self {
        Self { search: Search::new(mesh), current: None, debt: 0, queues: Default::default() }
    }

    /// Drops the search under way, if it is this agent's.
    pub(crate) fn cancel(&mut self, index: usize) {
        self.current.take_if(|current| current.index == index);
    }

    /// Queues an agent if it needs a search.
    pub(crate) fn enqueue(&mut self, index: usize, walker: &mut Walker, now: f64) {
        if let Some(queue) = queue_for(walker, now)
            && !std::mem::replace(&mut walker.route.queued[queue], true)
        {
            self.queues[queue].push_back(index as u32);
        }
    }

    pub(crate) fn run(
        &mut self,
        ground: Ground,
        settings: &CrowdSettings,
        walkers: &mut [Walker],
        now: f64,
        events: &mut Vec<Event>,
    ) {
        self.queues.iter_mut().for_each(|queue| queue.reserve(walkers.len() - queue.len()));
        let budget = settings.search_budget / SLICE;
        let mut spent = std::mem::take(&mut self.debt);
        while spent < budget || self.current.is_some_and(|job| job.starts > MOST_SLICED_STARTS) {
            let Some(mut job) = self.current.take().or_else(|| self.next(walkers, now)) else { break };
            let walker = &mut walkers[job.index];
            let mut outcome = if job.starts == 0 { Err(QueryError::Stale) } else { self.search.advance(SLICE) };
            if outcome == Err(QueryError::Stale) {
                let options = ground.options(&walker.settings).partial(true).polygons(true);
                (job.goal, job.starts) = (walker.goal().unwrap_or(job.goal), job.starts + 1);
                outcome =
                    self.search.start(walker.location, job.goal, options).and_then(|()| self.search.advance(SLICE));
            }
            spent += 1;
            if outcome == Ok(SearchStatus::Searching) {
                self.current = Some(job);
                continue;
            }
            if outcome.and_then(|_| goal::adopt(walker, ground, self.search.path()?, job.goal))
                == Err(QueryError::StartOffMesh)
            {
                goal::give_up(walker, events);
            }
            walker.route.replan_at = now + if walker.route.is_partial { RETRY } else { settings.replan_interval };
        }
        self.debt = spent.saturating_sub(budget);
    }

    /// The next agent to search for.
    fn next(&mut self, walkers: &mut [Walker], now: f64) -> Option<Job> {
        loop {
            let (queue, index) = (0..2).find_map(|queue| Some((queue, self.queues[queue].pop_front()? as usize)))?;
            let walker = &mut walkers[index];
            walker.route.queued[queue] = false;
            if queue_for(walker, now).is_some() {
                return walker.goal().map(|goal| Job { index, goal, starts: 0 });
            }
        }
    }
}

/// Which queue an agent belongs in, if it needs a search.
fn queue_for(walker: &Walker, now: f64) -> Option<usize> {
    let route = &walker.route;
    if walker.goal().is_none() || !walker.is_on_foot() {
        None
    } else if route.needs_path {
        Some(0)
    } else {
        (route.is_replanning || (now >= route.replan_at && (route.is_partial || !route.has_reached_end))).then_some(1)
    }
}
