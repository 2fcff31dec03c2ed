//! Decides whether an agent takes the path that the mesh gave it, keeps the one that it has, or takes a detour.

use navbake_runtime::for_crowds::path_along;
use navbake_runtime::{Corridor, Location, Path, Position, Query, QueryError};

use crate::detour::{DetourSearch, Trip};
use crate::goal;
use crate::ground::Ground;
use crate::traffic::{Traffic, Traveller};
use crate::walker::Walker;

/// A jam that costs fewer seconds than this is not worth a search.
const NOTICED: f64 = 2.0;

/// An agent changes its way only to save this fraction of the cost, or it would dither between two that are alike.
const SAVING: f64 = 0.1;

/// A stander within this many radii calls for a search at once. One farther off may well have left in time.
const URGENT: f64 = 50.0;

/// The work that may go into all other searches: so much a second for each agent, and for no fewer than so many. This
/// also keeps a whole queue from leaving at once, for a gate that it would then jam.
const WORK_RATE: f64 = 60.0;
const FEWEST_AGENTS: usize = 500;

#[derive(Default)]
pub(crate) struct Rerouter {
    /// The work that searches which are not urgent may still do. It is negative after one that did more.
    pub(crate) allowance: f64,
    pub(crate) traffic: Traffic,
    search: DetourSearch,
    /// For pulling a detour taut before it is taken.
    trial: Option<Corridor>,
}

impl Rerouter {
    pub(crate) fn pass_time(&mut self, seconds: f64, agents: usize) {
        let rate = WORK_RATE * agents.max(FEWEST_AGENTS) as f64;
        self.allowance = (self.allowance + rate * seconds).min(rate * seconds.max(0.05));
    }

    /// Gives an agent its way to `goal`, to which the mesh's best is `path`. Returns the work that this took.
    pub(crate) fn choose(
        &mut self,
        walker: &mut Walker,
        (ground, query): (Ground, &mut Query),
        path: &Path,
        goal: Position,
    ) -> Result<usize, QueryError> {
        let (options, end) = (ground.options(&walker.settings), path.points()[path.points().len() - 1]);
        let traveller = Traveller::new(walker, end);
        let (cost, stander) = self.traffic.judge(&traveller, path);
        let is_barred = stander.is_some();
        let is_jammed = cost - path.cost() > NOTICED * walker.settings.max_speed;
        let (route, is_mobile) = (&walker.route, walker.settings.max_speed > 0.0);
        let (Some(terrain), Some(&last), true) =
            (ground.terrain(&walker.settings), path.polygons().last(), (is_barred || is_jammed) && is_mobile)
        else {
            return goal::adopt(walker, ground, path, goal).map(|()| 0);
        };

        let is_current = route.is_followed && !route.needs_path && route.end == end;
        let own = is_current.then(|| route.corridor.path(query, options).ok()).flatten();
        let own = own.map(|own| self.traffic.judge(&traveller, own)).filter(|own| own.1.is_none()).map(|own| own.0);
        let keeps_own = own.is_some_and(|own| is_barred || (1.0 - SAVING) * own <= cost);
        let best = if keeps_own { own } else { (!is_barred).then_some(cost) };
        let limit = best.map_or(f64::INFINITY, |best| (1.0 - SAVING) * best);
        let mut work = 0;
        let is_urgent = best.is_none() && stander.is_some_and(|distance| distance < URGENT * walker.settings.radius);
        if is_urgent || self.allowance > 0.0 {
            let (start, end) = (walker.location, Location::from_parts(end, last));
            let found = self.search.run(&Trip { terrain, traffic: &self.traffic, traveller, start, goal: end }, limit);
            work = self.search.work;
            self.allowance -= if is_urgent { 0.0 } else { work as f64 };
            let (way, short_of) = ((start, &self.search.legs[..], end.position()), path.is_partial().then_some(goal));
            if found.is_some() {
                // The search's way may skirt a jam that the same corridor, once taut, goes straight through.
                let trial = self.trial.get_or_insert_with(|| route.corridor.clone());
                trial.adopt(path_along(query, way, short_of, options)?, options)?;
                if self.traffic.judge(&traveller, trial.path(query, options)?).0 < limit {
                    goal::adopt(walker, ground, path_along(query, way, short_of, options)?, goal)?;
                    walker.route.detour.clone_from(&self.search.waypoints);
                    walker.march.iter_mut().for_each(|march| march.is_apart = true);
                    return Ok(work);
                }
            }
        }
        if !keeps_own {
            goal::adopt(walker, ground, path, goal)?;
        }
        Ok(work)
    }
}
