//! Names for the parts of a world that hold in any equal one. Indexes do not: they depend on the order of its edits.

use navbake_kernel::Bounds;
use navbake_mesh::{NONE, ROUNDING};
use navbake_search::Hop;

use super::{Leg, Terrain, unbarred};
use crate::{Corridor, LinkId, Location, NavMesh, Options, Position, Query, QueryError};

/// A hop's place among the ways out of its polygon, portals first, and the fraction at which a portal is crossed.
pub type HopName = (u32, f32);

/// A link's size and index, and its edit's key if a game added it.
pub type LinkName = ([u32; 2], Option<u64>);

impl Terrain<'_> {
    /// The place of a location's polygon among those round its position. `None` if it is stale.
    pub fn polygon_name(self, location: Location) -> Option<u32> {
        let polygon = location.polygon().index_in(self.ground).ok()?;
        self.find_round(location.position(), |_, own| own == polygon).map(|found| found.0)
    }

    /// The reverse. The location is stale if no such polygon is there.
    pub fn named_location(self, name: Option<u32>, position: Position) -> Location {
        let found = self.find_round(position, |place, _| Some(place) == name);
        self.location(found.map(|found| found.1), position)
    }

    /// The place and the index of the polygon round a position that `picks` takes.
    fn find_round(self, position: Position, picks: impl Fn(u32, u32) -> bool) -> Option<(u32, u32)> {
        let (ground, at) = (self.ground, self.ground.legend.to_bounded_units(position));
        let window = at.is_within(f64::from(1 << 30)).then(|| at.rounded().to_vertex())?;
        let (mut place, mut found) = (0, None);
        ground.overlapping(Bounds::around(&[window], ROUNDING as i32 + 1), |polygon| {
            if ground.distance_to(polygon, at) <= ROUNDING {
                found = found.or(picks(place, polygon).then_some((place, polygon)));
                place += 1;
            }
        });
        found
    }

    fn hops(self, polygon: u32, fraction: f32) -> impl Iterator<Item = Hop> {
        let portals = self.ground.portals_of(polygon).map(move |portal| Hop::Portal { portal, fraction });
        portals.chain(self.ground.mesh.link_ends_of(polygon).map(Hop::Link))
    }

    /// The legs that start at a location and have these names, if there are such.
    pub fn named_legs(self, start: Location, names: &[HopName]) -> Option<Vec<Leg>> {
        let mut polygon = start.polygon().index_in(self.ground).ok()?;
        let leg = |&(place, fraction): &HopName| {
            let hop = self.hops(polygon, fraction).nth(place as usize)?;
            let link_end = if let Hop::Link(end) = hop { Some(end) } else { None };
            link_end.is_none_or(|end| self.ground.link_end(end).is_laid).then(|| {
                polygon = hop.destination(&self.ground);
                Leg { beyond: polygon, link_end, fraction }
            })
        };
        names.iter().map(leg).collect()
    }
}

/// The hops of a corridor that [is intact](super::is_intact).
pub fn hop_names(corridor: &Corridor, query: &mut Query, options: Options) -> Result<Vec<HopName>, QueryError> {
    // This leaves the corridor's route in the planner.
    corridor.path(query, unbarred(options))?;
    let terrain = Terrain::new(&query.mesh, options)?;
    let mut polygon = corridor.agent().polygon().index_in(terrain.ground)?;
    let name = |&hop: &Hop| {
        let fraction = if let Hop::Portal { fraction, .. } = hop { fraction } else { 0.0 };
        let place = terrain.hops(polygon, fraction).position(|own| own == hop).ok_or(QueryError::Stale)?;
        polygon = hop.destination(&terrain.ground);
        Ok((place as u32, fraction))
    };
    query.pathfinder.planner.route.iter().map(name).collect()
}

/// An added link that has gone has no index in its name.
pub fn link_name(mesh: &NavMesh, options: Options, id: LinkId) -> LinkName {
    let size = mesh.sizes().find(|size| size.mesh().legend().tag == id.tag).unwrap_or(mesh.own_size()).id();
    let Ok((ground, _)) = options.size(size).ground(mesh) else { return ([size.index, NONE], None) };
    let index = if id.index() < ground.legend.links.len() { id.index } else { NONE };
    ([size.index, index], ground.placed_link(id.index).map(|placed| placed.key))
}

/// `None` if the mesh has no such size.
pub fn named_link(mesh: &NavMesh, options: Options, ([size, index], key): LinkName) -> Option<LinkId> {
    let (ground, _) = options.size(mesh.sizes().nth(size as usize)?.id()).ground(mesh).ok()?;
    let slot = ground.placed_links.iter().position(|own| own.as_ref().is_some_and(|own| Some(own.key) == key));
    Some(LinkId { tag: ground.legend.tag, index: slot.map_or(index, |slot| (ground.legend.links.len() + slot) as u32) })
}
