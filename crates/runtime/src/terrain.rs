//! How a query's options make each zone and link weigh.

use navbake_format::Zone;

use crate::layout::{Layout, LinkEnd};
use crate::{Doors, Filter, Mode, Options};

/// The ground as one character finds it at one moment.
#[derive(Clone, Copy)]
pub(crate) struct Terrain<'a> {
    layout: &'a Layout,
    /// For each zone, how many closed doors lie over it. Empty if no doors were given.
    closed: &'a [u32],
    filter: Option<&'a Filter>,
    /// Whether any zone may be blocked.
    pub(crate) blocks: bool,
    /// Whether any zone may cost more than its length.
    pub(crate) uses_costs: bool,
    pub(crate) uses_links: bool,
}

impl<'a> Terrain<'a> {
    /// The options must have been checked against the layout.
    #[inline]
    pub(crate) fn new(layout: &'a Layout, options: &Options<'a>) -> Self {
        let (Options { doors, filter, .. }, is_walk) = (*options, options.mode == Mode::Shortest);
        Self {
            layout,
            closed: doors.map_or(&[], |doors| &doors.closed_over),
            filter,
            blocks: doors.is_some_and(Doors::any_closed) || filter.is_some_and(|filter| filter.forbidden_areas > 0),
            uses_costs: !is_walk && !layout.metadata.areas.is_empty(),
            uses_links: !is_walk && !layout.link_ends.is_empty(),
        }
    }

    /// What a step costs in a zone: at least 1, and infinite if it is blocked.
    #[inline]
    pub(crate) fn weight(&self, zone: u32) -> f64 {
        if zone == 0 { 1.0 } else { self.weigh(zone) }
    }

    fn weigh(&self, zone: u32) -> f64 {
        if self.closed.get(zone as usize).is_some_and(|&doors| doors > 0) {
            return f64::INFINITY;
        }
        let Zone { area, .. } = self.layout.metadata.zones[zone as usize];
        let cost = match self.filter {
            Some(filter) => filter.costs.get(area as usize).copied(),
            None => self.layout.metadata.areas.get(area as usize).map(|area| area.cost),
        };
        cost.filter(|cost| self.uses_costs || cost.is_infinite()).unwrap_or(1.0)
    }

    #[inline]
    pub(crate) fn is_open(&self, zone: u32) -> bool {
        !self.blocks || self.weight(zone).is_finite()
    }

    /// Whether every area costs at least what the level says.
    pub(crate) fn keeps_costs(&self) -> bool {
        self.uses_costs && !self.filter.is_some_and(|filter| filter.cheapens)
    }

    /// Whether any zone or link may differ from what the level says.
    pub(crate) fn is_altered(&self) -> bool {
        self.blocks || self.filter.is_some()
    }

    /// Whether a link may be entered at `end`, whatever the zone where it lands.
    #[inline]
    pub(crate) fn may_take(&self, end: &LinkEnd) -> bool {
        end.is_laid && self.permits(end)
    }

    /// As [`may_take`](Self::may_take), though an end may be in a chunk that is not loaded.
    #[inline]
    pub(crate) fn permits(&self, end: &LinkEnd) -> bool {
        let is_forbidden =
            self.filter.is_some_and(|filter| filter.forbidden_links.get(end.link as usize) == Some(&true));
        self.uses_links && end.is_entrance && !is_forbidden
    }
}
