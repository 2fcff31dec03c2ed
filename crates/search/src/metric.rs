//! How much each zone and link weighs for one query. Detour's `dtQueryFilter` does this job.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use navbake_mesh::{Legend, LinkEnd, Mesh, PlacedLink};

/// Names one state of a game's doors or of a filter, so that its weights can be found without reading it. The default
/// stands for the level's own state.
#[derive(Clone, Copy, Debug, Default)]
pub struct Version {
    /// Stays the same through changes.
    owner: u64,
    serial: u64,
    /// A copy becomes an owner at its first change.
    is_copy: bool,
}

impl Version {
    /// That of a new owner.
    pub fn first() -> Self {
        Self::default().copied().next()
    }

    /// That of a copy, which has the same state.
    #[must_use]
    pub fn copied(self) -> Self {
        Self { is_copy: true, ..self }
    }

    /// That of the same owner after a change. No other state in the process has it.
    #[must_use]
    pub fn next(self) -> Self {
        static LATEST: AtomicU64 = AtomicU64::new(0);
        let serial = LATEST.fetch_add(1, Ordering::Relaxed) + 1;
        Self { owner: if self.is_copy { serial } else { self.owner }, serial, is_copy: false }
    }
}

/// What a game's doors and one character's filter say. The default changes nothing.
#[derive(Clone, Copy, Default)]
pub struct Rules<'a> {
    /// For each door, whether it is closed. Empty if none is.
    pub closed: &'a [bool],
    /// The cost of each area in place of the level's, infinite where it is forbidden.
    pub area_costs: Option<&'a [f64]>,
    /// Whether any of those is infinite, and whether any is below the level's.
    pub forbids_areas: bool,
    pub cheapens: bool,
    /// For each link, or empty.
    pub forbidden_links: &'a [bool],
    /// The costs and the forbidden links by name, for the areas and links that a game has placed.
    pub named_costs: &'a [(Arc<str>, f64)],
    pub named_links: &'a [Arc<str>],
    /// Whether only length counts, and no link is taken. Closed doors and forbidden areas still block.
    pub is_walk: bool,
    /// Of `closed`, and of the rest.
    pub doors: Version,
    pub filter: Version,
}

/// The ground as one character finds it at one moment.
#[derive(Clone, Copy)]
pub struct Metric<'a> {
    legend: &'a Legend,
    rules: Rules<'a>,
    placed_links: &'a [Option<Arc<PlacedLink>>],
    /// Whether any zone may be blocked.
    pub blocks: bool,
    /// Whether any zone may cost more than its length.
    pub uses_costs: bool,
    pub uses_links: bool,
}

impl<'a> Metric<'a> {
    /// The rules must have been made for this legend.
    #[inline]
    pub fn new(legend: &'a Legend, rules: Rules<'a>) -> Self {
        Self {
            legend,
            rules,
            placed_links: &[],
            blocks: !rules.closed.is_empty() || rules.forbids_areas,
            uses_costs: !rules.is_walk && !legend.areas.is_empty(),
            uses_links: !rules.is_walk && !legend.links.is_empty(),
        }
    }

    /// The same, with the areas and links that a game has placed on a mesh.
    #[inline]
    #[must_use]
    pub fn on(self, mesh: &'a Mesh) -> Self {
        Self {
            placed_links: &mesh.placed_links,
            uses_costs: !self.rules.is_walk && mesh.has_areas,
            uses_links: !self.rules.is_walk && !mesh.link_ends.is_empty(),
            ..self
        }
    }

    /// The same, without those.
    #[inline]
    pub(crate) fn baked(self) -> Self {
        Self::new(self.legend, self.rules)
    }

    /// With the level's own costs, and all doors open.
    pub fn of_level(legend: &'a Legend) -> Self {
        Self::new(legend, Rules::default())
    }

    /// What a length is multiplied by in a zone: at least 1, and infinite if it is blocked.
    #[inline]
    pub fn weight(&self, zone: u32) -> f64 {
        if zone == 0 { 1.0 } else { self.weigh(zone) }
    }

    fn weigh(&self, zone: u32) -> f64 {
        let zone = self.legend.zone(zone);
        if !self.rules.closed.is_empty() && zone.doors.iter().any(|&door| self.rules.closed[door as usize]) {
            return f64::INFINITY;
        }
        let costs = self.rules.area_costs.unwrap_or(&self.legend.area_costs);
        let cost = costs.get(zone.area as usize).copied().or_else(|| self.placed_cost(zone.area));
        cost.filter(|cost| self.uses_costs || cost.is_infinite()).unwrap_or(1.0)
    }

    #[inline]
    fn placed_cost(&self, area: u32) -> Option<f64> {
        let area = self.legend.area(area)?;
        Some(self.rules.named_costs.iter().find(|named| *named.0 == area.name).map_or(area.cost, |named| named.1))
    }

    #[inline]
    pub fn is_open(&self, zone: u32) -> bool {
        !self.blocks || self.weight(zone).is_finite()
    }

    /// For each door, whether it is closed. Empty if none is.
    pub fn closed_doors(&self) -> &'a [bool] {
        self.rules.closed
    }

    /// The same with every door open and no link forbidden.
    pub(crate) fn opened(self) -> Self {
        Self::new(self.legend, Rules { closed: &[], forbidden_links: &[], ..self.rules })
    }

    /// The weight of each area where no door is closed.
    pub(crate) fn area_weights(&self) -> impl Iterator<Item = f64> {
        let costs = self.rules.area_costs.unwrap_or(&self.legend.area_costs);
        costs.iter().map(|&cost| if self.uses_costs || cost.is_infinite() { cost } else { 1.0 })
    }

    /// Whether a link may be taken that costs less than the straight distance between its ends.
    #[inline]
    pub fn uses_shortcuts(&self) -> bool {
        self.uses_links && !(self.legend.shortcuts.items().is_empty() && self.placed_links.is_empty())
    }

    /// Whether only length counts, and all ground is open.
    #[inline]
    pub fn is_bare(&self) -> bool {
        !(self.blocks || self.uses_costs || self.uses_links)
    }

    /// Equal only for equal metrics of one legend.
    #[inline]
    pub fn serials(&self) -> [u64; 3] {
        [self.rules.doors.serial, self.rules.filter.serial, self.rules.is_walk.into()]
    }

    pub(crate) fn owners(&self) -> [u64; 2] {
        [self.rules.doors.owner, self.rules.filter.owner]
    }

    /// Whether every area costs at least what the level says.
    pub fn keeps_costs(&self) -> bool {
        self.uses_costs && !self.rules.cheapens
    }

    /// Whether any zone or link may differ from what the level says.
    pub fn is_altered(&self) -> bool {
        self.blocks || self.rules.area_costs.is_some()
    }

    /// Whether a link may be entered at `end`, whatever the zone where it lands.
    #[inline]
    pub fn may_take(&self, end: &LinkEnd) -> bool {
        end.is_laid && self.permits(end)
    }

    /// As [`may_take`](Self::may_take), though an end may be in a chunk that is not loaded.
    #[inline]
    pub fn permits(&self, end: &LinkEnd) -> bool {
        let is_forbidden = match (end.link as usize).checked_sub(self.legend.links.len()) {
            None => self.rules.forbidden_links.get(end.link as usize) == Some(&true),
            Some(slot) => self
                .placed_links
                .get(slot)
                .and_then(Option::as_ref)
                .is_none_or(|placed| self.rules.named_links.iter().any(|name| **name == placed.link.name)),
        };
        self.uses_links && end.is_entrance && !is_forbidden
    }
}
