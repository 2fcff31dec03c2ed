//! Starts agents over links, far enough apart that each has left the landing before the next comes down.

use navbake_runtime::Query;

use crate::ground::Ground;
use crate::position::flat;
use crate::walker::{CornerKind, Traversal, Walker};

/// The room between two agents that glide over one link, in widths of an agent.
const SPACING: f64 = 1.5;

#[derive(Clone, Default)]
pub(crate) struct Links {
    /// The slots of agents that are on links, and of any that were removed or teleported since the last tick.
    pub(crate) crossers: Vec<usize>,
}

/// Whether an agent has come to a link that it means to take.
pub(crate) fn is_at_entrance(walker: &Walker) -> bool {
    let (settings, route) = (&walker.settings, &walker.route);
    (route.corner.kind == CornerKind::Entrance && route.is_followed && !route.needs_path && settings.max_speed > 0.0)
        && (route.corner.at - flat(walker.location.position())).is_within(settings.radius)
}

impl Links {
    /// Starts an agent over the link that it has come to, if it is its turn.
    pub(crate) fn enter(&mut self, ground: Ground, query: &mut Query, walkers: &mut [Walker], index: usize) -> bool {
        let walker = &walkers[index];
        let (settings, route, from) = (&walker.settings, &walker.route, walker.location.position());
        let Ok(path) = route.corridor.path_ahead(query, 2, ground.options(settings)) else { return false };
        let Some((link, to)) = path.steps().find_map(|step| Some((step.link?, step.to))) else { return false };
        let width = 2.0 * settings.radius;
        let walk = (route.corner.at - flat(from)).length();
        let duration =
            if settings.manual_links { f64::INFINITY } else { (walk + link.cost()).max(width) / settings.max_speed };
        let is_too_near = |other: &Traversal| {
            let lead = duration - other.duration * (1.0 - other.progress);
            let shares_landing = other.landing.position() == to;
            // One that the game plays has the link to itself, from both ends.
            match lead.is_finite() {
                true => shares_landing && lead.abs() < SPACING * width / settings.max_speed,
                false => shares_landing || other.link == link.id(),
            }
        };
        if self.crossers.iter().filter_map(|&other| walkers[other].traversal.as_ref()).any(is_too_near) {
            return false;
        }
        let walker = &mut walkers[index];
        let Ok(Some(landing)) = walker.route.corridor.take_link(ground.options(&walker.settings)) else { return false };
        walker.traversal = Some(Traversal::new(link.id(), from, landing, duration));
        walker.last_link = ground.terrain(&walker.settings).map(|terrain| terrain.keep_link(link.id()));
        self.crossers.push(index);
        true
    }
}
