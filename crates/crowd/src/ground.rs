//! The mesh as the crowd finds it in one update: the game's doors and world, and each agent's size and filter.

use navbake_runtime::for_crowds::{Terrain, rules_of};
use navbake_runtime::{Filter, NavMesh, Options, SizeId};

use crate::checksum::digest;
use crate::{AgentSettings, FilterId};

/// Queries round positions to the mesh's lattice. A change of less than this many radii is put down to that.
pub(crate) const ROUNDING: f64 = 0.005;

/// All of an agent's settings that decide which ground it has and what that costs. Only agents with equal ones may
/// share a location, a polygon or a corridor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Access {
    size: Option<SizeId>,
    filter: Option<FilterId>,
}

impl Access {
    pub(crate) fn of(settings: &AgentSettings) -> Self {
        Self { size: settings.size, filter: settings.filter }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Ground<'a> {
    mesh: &'a NavMesh,
    /// That of the options' size.
    margin: f64,
    options: Options<'a>,
    filters: &'a [Filter],
}

impl<'a> Ground<'a> {
    pub(crate) fn new(mesh: &'a NavMesh, options: Options<'a>, filters: &'a [Filter]) -> Self {
        // The size is always named, or a corridor would keep to the one that it was planned for.
        let (options, margin) = Terrain::new(mesh, options)
            .map(Terrain::size)
            .map_or((options, 0.0), |(size, radius)| (options.size(size), radius));
        Self { mesh, margin, options: options.smooth(false).partial(false).polygons(false), filters }
    }

    /// The options for every query about an agent that has these settings.
    pub(crate) fn options(self, settings: &AgentSettings) -> Options<'a> {
        let Access { size, filter } = Access::of(settings);
        let options = size.map_or(self.options, |size| self.options.size(size));
        filter.map_or(options, |filter| options.filter(&self.filters[filter.index()]))
    }

    /// Such an agent's polygons. `None` only for options that no update takes.
    pub(crate) fn terrain(self, settings: &AgentSettings) -> Option<Terrain<'a>> {
        Terrain::new(self.mesh, self.options(settings)).ok()
    }

    /// How far the edge of such an agent's ground is from the level's walls.
    pub(crate) fn margin(self, settings: &AgentSettings) -> f64 {
        settings.size.and_then(|size| self.mesh.sizes().nth(size.index())).map_or(self.margin, |size| size.radius())
    }

    pub(crate) fn has_platforms(self) -> bool {
        Terrain::new(self.mesh, self.options).is_ok_and(Terrain::has_platforms)
    }

    /// Differs after a change of the doors, or of the filter of agents that have none.
    pub(crate) fn rules(self) -> u64 {
        digest(rules_of(self.options))
    }

    /// Differs after every change of the world.
    pub(crate) fn stamp(self) -> [u64; 2] {
        Terrain::new(self.mesh, self.options).map_or([0; 2], Terrain::stamp)
    }
}
