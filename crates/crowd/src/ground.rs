//! The mesh as the crowd finds it in one update: the game's doors and world, and each agent's filter.

use navbake_runtime::{Filter, Options};

use crate::AgentSettings;

/// Queries round positions to the mesh's lattice. A change of less than this many radii is put down to that.
pub(crate) const ROUNDING: f64 = 0.005;

#[derive(Clone, Copy)]
pub(crate) struct Ground<'a> {
    options: Options<'a>,
    filters: &'a [Filter],
}

impl<'a> Ground<'a> {
    pub(crate) fn new(options: Options<'a>, filters: &'a [Filter]) -> Self {
        Self { options: options.smooth(false).partial(false).polygons(false), filters }
    }

    /// The options for every query about an agent that has these settings.
    pub(crate) fn options(self, settings: &AgentSettings) -> Options<'a> {
        settings.filter.map_or(self.options, |filter| self.options.filter(&self.filters[filter.index()]))
    }
}
