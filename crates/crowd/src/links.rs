//! Takes agents over links, far enough apart that each has left the landing before the next comes down.

use navbake_runtime::{LinkId, Location, NavMesh, Position, Query};

use crate::Crossing;
use crate::corner::CornerKind;
use crate::ground::Ground;
use crate::vec2::{Vec2, flat};
use crate::walker::Walker;

/// The room between two agents that glide over one link, in widths of an agent.
const SPACING: f64 = 1.5;

/// The most seconds that an agent waits at the end of its glide for others to leave the landing.
const HOVER: f64 = 1.0;

/// An agent's passage over a link.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Passage {
    pub(crate) link: LinkId,
    from: Position,
    pub(crate) landing: Location,
    /// In seconds. Infinite if the game plays the link.
    duration: f64,
    progress: f64,
    /// The seconds for which it has waited at the far end.
    hovered: f64,
}

impl Passage {
    pub(crate) fn position(&self) -> Position {
        let (from, to) = (self.from, self.landing.position());
        let between = |from: f64, to: f64| from + (to - from) * self.progress;
        Position::new(between(from.x, to.x), between(from.y, to.y), between(from.z, to.z))
    }

    pub(crate) fn velocity(&self) -> Vec2 {
        (flat(self.landing.position()) - flat(self.from)) * (1.0 / self.duration)
    }

    pub(crate) fn describe<'a>(&self, mesh: &'a NavMesh) -> Option<Crossing<'a>> {
        let Self { link, from, landing, progress, .. } = *self;
        Some(Crossing { link: mesh.link(link).ok()?, from, to: landing.position(), progress })
    }

    pub(crate) fn finish(&mut self) {
        (self.progress, self.hovered) = (1.0, HOVER);
    }

    /// True once it lands. `is_clear` tells whether the landing is.
    pub(crate) fn advance(&mut self, seconds: f64, is_clear: impl FnOnce() -> bool) -> bool {
        self.progress = (self.progress + seconds / self.duration).min(1.0);
        if self.progress < 1.0 {
            return false;
        }
        self.hovered += seconds;
        self.hovered >= HOVER || is_clear()
    }
}

#[derive(Default)]
pub(crate) struct Links {
    /// The agents that are on links, and perhaps some that have left them.
    pub(crate) crossers: Vec<usize>,
}

impl Links {
    /// Starts an agent over a link, if it has come to one and it is its turn.
    pub(crate) fn enter(&mut self, ground: Ground, query: &mut Query, walkers: &mut [Walker], index: usize) -> bool {
        let walker = &walkers[index];
        let (settings, route, from) = (&walker.settings, &walker.route, walker.location.position());
        let is_there = route.is_followed
            && route.corner.kind == CornerKind::Entrance
            && (route.corner.at - flat(from)).is_within(settings.radius);
        if !is_there || route.is_wanted || settings.max_speed == 0.0 {
            return false;
        }
        let Ok(path) = route.corridor.path_ahead(query, 2, ground.options(settings)) else { return false };
        let Some((link, to)) = path.steps().find_map(|step| Some((step.link?, step.to))) else { return false };
        let width = 2.0 * settings.radius;
        let walk = (route.corner.at - flat(from)).length();
        let duration =
            if settings.manual_links { f64::INFINITY } else { (walk + link.cost()).max(width) / settings.max_speed };
        let is_too_near = |other: &Passage| {
            let lead = duration - other.duration * (1.0 - other.progress);
            other.landing.position() == to && !(lead.is_finite() && lead.abs() >= SPACING * width / settings.max_speed)
        };
        if self.crossers.iter().filter_map(|&other| walkers[other].passage.as_ref()).any(is_too_near) {
            return false;
        }
        let walker = &mut walkers[index];
        let Ok(Some(landing)) = walker.route.corridor.take_link(ground.options(&walker.settings)) else { return false };
        walker.passage = Some(Passage { link: link.id(), from, landing, duration, progress: 0.0, hovered: 0.0 });
        self.crossers.push(index);
        true
    }
}
