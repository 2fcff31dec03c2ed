//! What `navbake-crowd` needs beyond the public API. None of it is stable.

#![doc(hidden)]

mod added;
mod names;

use std::collections::BTreeSet;
use std::sync::Arc;

use navbake_kernel::{Bounds, Vec2};
use navbake_mesh::{Ground, NONE, ROUNDING, Stamp};
use navbake_search::line::StepKind;
use navbake_search::{Hop, Metric};

use crate::{Corridor, Filter, Location, Mode, NavMesh, Options, Path, PolygonId, Position, Query, QueryError, SizeId};
pub use added::KeptLink;
pub use names::{HopName, LinkName, hop_names, link_name, named_link};

/// The polygons as one agent finds them. Lengths are in the level's units.
#[derive(Clone, Copy)]
pub struct Terrain<'a> {
    ground: Ground<'a>,
    metric: Metric<'a>,
}

/// A way out of a polygon that is open to the agent.
#[derive(Clone, Copy)]
pub struct Exit {
    /// The polygon that it leads into.
    pub beyond: u32,
    /// A portal's right and left ends, or a link's start and landing.
    pub ends: [Position; 2],
    /// For a link, the end at which it is entered, and its cost.
    pub link: Option<(u32, f64)>,
}

/// One hop of a corridor.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Leg {
    /// The polygon that it leads into.
    pub beyond: u32,
    /// For a link, the end at which it is entered.
    pub link_end: Option<u32>,
    /// For a portal, where it is crossed: from 0 at its right end to 1 at its left.
    pub fraction: f32,
}

impl<'a> Terrain<'a> {
    #[inline]
    pub fn new(mesh: &'a NavMesh, options: Options<'a>) -> Result<Self, QueryError> {
        options.ground(mesh).map(|(ground, metric)| Self { ground, metric })
    }

    /// The size that it is for, and that size's radius.
    pub fn size(self) -> (SizeId, f64) {
        let legend = &self.ground.legend;
        (SizeId { tag: legend.file_tag, index: legend.size }, legend.radius)
    }

    /// Differs after every change of the world, and between any two worlds.
    pub fn stamp(self) -> [u64; 2] {
        let Stamp { world, version } = self.ground.stamp();
        [world, version]
    }

    /// Whether an obstacle is carved, or a chunk may be missing.
    pub fn is_cut(self) -> bool {
        self.ground.is_cut()
    }

    /// One more than the greatest index of a polygon.
    pub fn polygon_count(self) -> usize {
        self.ground.polygon_count()
    }

    pub fn is_live(self, polygon: PolygonId) -> bool {
        polygon.index_in(self.ground).is_ok()
    }

    /// What a length is multiplied by in a polygon.
    #[inline]
    pub fn weight(self, polygon: u32) -> f64 {
        self.ground.polygons.get(polygon as usize).map_or(1.0, |own| self.metric.weight(own.zone))
    }

    /// The ground of a live polygon at a point, if that lies in it.
    pub fn position_in(self, polygon: u32, point: Position) -> Option<Position> {
        let at = self.ground.legend.to_bounded_units(point);
        self.ground.contains(polygon, at).then(|| self.ground.position_in(polygon, at))
    }

    /// A position with the id of the polygon that has this index. The id is stale unless that holds the position.
    pub fn location(self, polygon: Option<u32>, position: Position) -> Location {
        let (ground, at) = (self.ground, self.ground.legend.to_bounded_units(position));
        let holds = |&polygon: &u32| ground.born(polygon).is_some() && ground.distance_to(polygon, at) <= ROUNDING;
        let stale = PolygonId::from_bits(u128::from(ground.legend.tag) << 32 | u128::from(NONE));
        Location::from_parts(position, polygon.filter(holds).map_or(stale, |index| PolygonId::new(ground, index)))
    }

    /// Of a live polygon.
    pub fn exits(self, polygon: u32) -> impl Iterator<Item = Exit> {
        let Self { ground, metric } = self;
        let portals = ground.portals_of(polygon).map(move |portal| {
            let (right, left) = ground.mesh.portal(portal).segment();
            let ends = [right, left].map(|at| ground.position_in(polygon, at));
            Exit { beyond: ground.portal(portal).beyond, ends, link: None }
        });
        let link_ends = ground.mesh.link_ends_of(polygon).filter(move |&end| metric.may_take(ground.link_end(end)));
        let links = link_ends.map(move |end| {
            let (own, landing) = (ground.link_end(end), Hop::Link(end).landing(&ground));
            let ends = [ground.position_in(polygon, own.at), landing.position];
            Exit { beyond: landing.polygon, ends, link: Some((end, own.cost * ground.legend.unit)) }
        });
        portals.chain(links).filter(move |exit| metric.is_open(ground.polygon(exit.beyond).zone))
    }

    /// The nearest open ground that `accepts` takes, among that to which an agent could walk if no obstacle stood. So
    /// it never lies behind a baked wall or another shut door. The error says that no ground is near.
    pub fn step_out(
        self,
        from: Position,
        height: f64,
        accepts: impl Fn(Position) -> bool,
    ) -> Result<Option<Location>, QueryError> {
        let (ground, at) = (self.ground, self.ground.legend.to_bounded_units(from));
        let is_open = |polygon: u32| self.metric.is_open(ground.polygon(polygon).zone);
        let holds = |whole: u32| ground.distance_to(whole, at) <= ROUNDING;
        let start = at.is_within(f64::from(1 << 30)).then(|| self.whole_at(at, from.z, height, holds)).flatten();
        let Some(start) = start else {
            return self.step_aside(from, height, accepts).map(Some).ok_or(QueryError::StartOffMesh);
        };
        // Distances are never negative, so their bits sort as they do.
        let mut queue = BTreeSet::from([(0, start)]);
        let (mut seen, mut best, mut least) = (BTreeSet::new(), None, f64::INFINITY);
        while let Some((reached, whole)) = queue.pop_first().filter(|next| f64::from_bits(next.0) < least) {
            if !seen.insert(whole) {
                continue;
            }
            let pieces = ground.edited().into_iter().flat_map(|edited| edited.pieces(whole));
            for piece in pieces.chain(ground.edited().is_none().then_some(whole)).filter(|&piece| is_open(piece)) {
                for point in ground.sides(piece).map(|(_, a, b)| at.nearest_on(a, b)) {
                    let distance = point.distance(at).max(f64::from_bits(reached));
                    if distance < least && accepts(ground.position_in(piece, point)) {
                        (best, least) = (Some((piece, point)), distance);
                    }
                }
            }
            for (_, a, b) in ground.sides(whole) {
                let runs_back = |other: u32| ground.sides(other).any(|side| (side.1, side.2) == (b, a));
                let beyond = self.whole_at(a, ground.position_in(whole, a).z, height, runs_back);
                // It may leave the shut ground that it stands in, and enter no other.
                if let Some(beyond) = beyond.filter(|&beyond| is_open(beyond) || !is_open(whole)) {
                    queue.insert((at.nearest_on(a, b).distance(at).to_bits().max(reached), beyond));
                }
            }
        }
        Ok(best.map(|(piece, point)| Location::new(ground, ground.settle_nearby(piece, point))))
    }

    /// Of the polygons as they were baked that `suits` picks at a point, the nearest in height, within half `height`.
    fn whole_at(self, at: Vec2, z: f64, height: f64, suits: impl Fn(u32) -> bool) -> Option<u32> {
        let (ground, mut best, mut least) = (self.ground, None, 0.5 * height);
        let mut offer = |whole: u32| {
            let rise = if suits(whole) { (ground.position_in(whole, at).z - z).abs() } else { f64::INFINITY };
            if rise <= least {
                (best, least) = (Some(whole), rise);
            }
        };
        let window = Bounds::around(&[at.rounded().to_vertex()], ROUNDING as i32);
        match ground.edited() {
            Some(edited) => edited.sheets.iter().for_each(|sheet| sheet.tree.overlapping(window, &mut offer)),
            None => ground.overlapping(window, offer),
        }
        best
    }

    /// The hop for a leg, if one leads there from the polygon `from`.
    fn hop(self, from: u32, leg: Leg) -> Option<Hop> {
        let ground = self.ground;
        let hop = match leg.link_end {
            Some(end) => Hop::Link(ground.link_ends_of(from).find(|&own| own == end && ground.link_end(end).is_laid)?),
            None => {
                let portal = ground.portals_of(from).find(|&portal| ground.portal(portal).beyond == leg.beyond)?;
                Hop::Portal { portal, fraction: leg.fraction }
            }
        };
        (hop.destination(&ground) == leg.beyond && (0.0..=1.0).contains(&leg.fraction)).then_some(hop)
    }
}

/// The same ground, with every door open and nothing forbidden.
fn unbarred(mut options: Options) -> Options {
    (options.doors, options.filter) = (None, None);
    options.mode(Mode::Auto)
}

/// Whether the world has left a corridor's polygons as they were.
pub fn is_intact(corridor: &Corridor, options: Options) -> bool {
    corridor.is_blocked(unbarred(options)) == Ok(false)
}

/// A path along some legs, for a corridor to [adopt](Corridor::adopt). `short_of` is the goal of a partial one.
pub fn path_along<'q>(
    query: &'q mut Query,
    (start, legs, end): (Location, &[Leg], Position),
    short_of: Option<Position>,
    options: Options,
) -> Result<&'q Path, QueryError> {
    let Query { mesh, path, .. } = query;
    let terrain = Terrain::new(mesh, options)?;
    let (ground, mut polygon) = (terrain.ground, start.polygon().index_in(terrain.ground)?);
    (path.is_partial, path.aim) = (short_of.is_some(), short_of.unwrap_or(end));
    path.line.begin(start.position());
    path.polygons.clear();
    path.polygons.push(start.polygon());
    for &leg in legs {
        let hop = terrain.hop(polygon, leg).ok_or(QueryError::Stale)?;
        let landing = hop.landing(&ground).position;
        if let Hop::Link(end) = hop {
            let end = ground.link_end(end);
            path.line.push(&ground, ground.position_in(polygon, end.at), StepKind::PLAIN);
            path.line.push(&ground, landing, StepKind { link: end.link, ..StepKind::PLAIN });
        } else if ground.polygon(polygon).zone != ground.polygon(leg.beyond).zone {
            path.line.push(&ground, landing, StepKind::PLAIN);
        }
        polygon = leg.beyond;
        path.polygons.push(PolygonId::new(ground, polygon));
    }
    path.line.points.push(end);
    path.name_parts(ground);
    if terrain.location(Some(polygon), end).polygon() == PolygonId::new(ground, polygon) {
        Ok(path)
    } else {
        Err(QueryError::Stale)
    }
}

/// A corridor that goes nowhere, for an agent that needs one only to adopt its next path into.
pub fn any_corridor(query: &mut Query, options: Options) -> Result<Corridor, QueryError> {
    let options = if query.mesh.baked().is_some() { options.only_size() } else { unbarred(options) };
    let anywhere = query.nearest_point(Position::default(), options)?;
    Corridor::from_path(path_along(query, (anywhere, &[], anywhere.position()), None, options)?, options)
}

/// The checksum of the baked file.
pub fn tag(mesh: &NavMesh) -> u32 {
    mesh.legend().tag
}

/// All that a filter was told: the names that were declared, the cost of each area that has another, which is infinite
/// if it is forbidden, and the links that are forbidden.
pub type FilterTables<'a> = (&'a [Arc<str>], &'a [(Arc<str>, f64)], &'a [Arc<str>]);

pub fn filter_tables(filter: &Filter) -> FilterTables<'_> {
    (&filter.declared, &filter.named_costs, &filter.named_links)
}

/// Numbers that are the same for two sets of options if a search of one world goes alike under both.
pub fn rules_of<'a>(options: Options<'a>) -> impl Iterator<Item = u64> + 'a {
    let closed = options.doors.map(|doors| doors.state().0).unwrap_or_default();
    let (_, costs, links) = options.filter.map(filter_tables).unwrap_or_default();
    let size = options.size.map_or(u64::MAX, |size| size.index.into());
    let request = [options.request.mode as u64, options.request.heuristic_weight.to_bits(), size];
    let named =
        costs.iter().map(|(name, cost)| (name, cost.to_bits())).chain(links.iter().map(|name| (name, u64::MAX)));
    let tables = named.flat_map(|(name, value)| name.bytes().map(u64::from).chain([value]));
    request.into_iter().chain(closed.iter().map(|&door| door.into())).chain(tables)
}
