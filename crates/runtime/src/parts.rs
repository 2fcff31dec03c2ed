//! Read-only views of a mesh's polygons, areas, links and markers.

use std::fmt;
use std::sync::Arc;

use navbake_format::MOST_SIZES;
use navbake_mesh::{Ground, Legend, PlacedLink};

use crate::{EditId, Position, QueryError};

/// A polygon of one mesh. It stays valid for every load of the same file.
///
/// In a [`World`](crate::World) it is stale while an edit touches the polygon or very many touch a neighbour, and for
/// good once the polygon's chunk is unloaded or, for a piece that an edit left, once that is cut anew.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[doc(alias("dtPolyRef"))]
pub struct PolygonId {
    pub(crate) tag: u32,
    index: u32,
    born: u64,
}

impl PolygonId {
    pub(crate) fn new(ground: Ground, index: u32) -> Self {
        Self { tag: ground.legend.tag, index, born: ground.edited().map_or(0, |edited| edited.lineage(index).born) }
    }

    /// A small number for the game's own tables: in a mesh, its place among
    /// [`NavMesh::polygons`](crate::NavMesh::polygons). A world's pieces and chunks get higher ones, and reuse them.
    pub fn index(self) -> usize {
        self.index as usize
    }

    /// The id as a number, to pass through another language. It means nothing outside this process.
    pub fn to_bits(self) -> u128 {
        u128::from(self.born) << 64 | u128::from(self.tag) << 32 | u128::from(self.index)
    }

    /// The reverse of [`to_bits`](Self::to_bits). Any number will do, since an id is checked whenever it is used.
    pub fn from_bits(bits: u128) -> Self {
        Self { born: (bits >> 64) as u64, tag: (bits >> 32) as u32, index: bits as u32 }
    }

    pub(crate) fn index_in(self, ground: Ground) -> Result<u32, QueryError> {
        self.live_index_in(ground)?.ok_or(QueryError::Stale)
    }

    /// `None` if it is stale, or another size's.
    #[inline]
    pub(crate) fn live_index_in(self, ground: Ground) -> Result<Option<u32>, QueryError> {
        if self.tag != ground.legend.tag {
            // A place that was found for one size is a good start or goal for another.
            let is_other_size = (self.tag.wrapping_sub(ground.legend.file_tag) as usize) < MOST_SIZES;
            return if is_other_size { Ok(None) } else { Err(QueryError::OtherMesh) };
        }
        Ok((ground.born(self.index) == Some(self.born)).then_some(self.index))
    }
}

/// A convex polygon, with positive signed area in X and Y.
#[derive(Clone, Copy)]
#[doc(alias("dtPoly"))]
pub struct Polygon<'a> {
    pub(crate) ground: Ground<'a>,
    pub(crate) index: u32,
}

impl<'a> Polygon<'a> {
    /// Its id.
    pub fn id(self) -> PolygonId {
        PolygonId::new(self.ground, self.index)
    }

    /// Its corners in order. On the ground of a 3D scene they need not lie in one plane: see
    /// [`planar_parts`](Self::planar_parts).
    pub fn vertices(self) -> impl ExactSizeIterator<Item = Position> + 'a {
        self.ground.mesh.ring(self.index).iter().map(move |edge| self.ground.mesh.corner_position(edge))
    }

    /// Convex rings, each in one plane, that together cover it and follow the ground. A polygon that is planar is its
    /// own only part.
    #[doc(alias("dtPolyDetail"))]
    pub fn planar_parts(self) -> Vec<Vec<Position>> {
        self.ground.mesh.planar_parts(self.index)
    }

    /// The height of its ground over or under a point of it. Beside it, the answer is only a guess.
    #[doc(alias("getPolyHeight"))]
    pub fn height_at(self, position: impl Into<Position>) -> f64 {
        self.ground.mesh.position_in(self.index, self.ground.mesh.legend.to_bounded_units(position.into())).z
    }

    /// Its corners, as places among [`NavMesh::vertices`](crate::NavMesh::vertices).
    pub fn vertex_indexes(self) -> impl ExactSizeIterator<Item = usize> + 'a {
        self.ground.mesh.ring(self.index).iter().map(|edge| edge.vertex as usize)
    }

    /// What lies across the edge from each corner to the next: a polygon, or `None` for a wall.
    pub fn neighbours(self) -> impl ExactSizeIterator<Item = Option<PolygonId>> + 'a {
        let portals = self
            .ground
            .mesh
            .ring(self.index)
            .iter()
            .map(move |edge| self.ground.mesh.portals.get(edge.portal as usize));
        portals.map(move |portal| portal.map(|portal| PolygonId::new(self.ground, portal.beyond)))
    }

    /// Which island it is on, from 0. Links join no islands. A world does not count islands: there it is that of the
    /// mesh with no edits or, with chunks and on added ground, 0.
    pub fn island(self) -> usize {
        self.ground.mesh.polygon(self.index).island as usize
    }

    /// Its floor, as a place among [`NavMesh::floor_names`](crate::NavMesh::floor_names). Added ground is on the first.
    pub fn floor(self) -> usize {
        self.ground.mesh.facet(self.index).floor as usize
    }

    /// The area that it lies in.
    pub fn area(self) -> Option<Area<'a>> {
        self.ground.mesh.legend.area(self.zone().area).map(Area)
    }

    /// The names of the doors that block it when closed.
    pub fn door_names(self) -> impl ExactSizeIterator<Item = &'a str> {
        self.zone().doors.iter().map(move |&door| self.ground.mesh.legend.doors[door as usize].as_str())
    }

    fn zone(self) -> &'a navbake_format::Zone {
        self.ground.mesh.legend.zone(self.ground.mesh.polygon(self.index).zone)
    }
}

impl fmt::Debug for Polygon<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Polygon").field(&self.index).finish()
    }
}

/// A kind of ground, such as mud or water.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Area<'a>(pub(crate) &'a navbake_format::Area);

impl<'a> Area<'a> {
    /// The designer's name for it.
    pub fn name(self) -> &'a str {
        &self.0.name
    }

    /// What the level multiplies distance by here.
    pub fn cost(self) -> f64 {
        self.0.cost
    }
}

/// A link of one mesh, to keep where a [`Link`] cannot be. Several links may share a name, but no two an id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LinkId {
    pub(crate) tag: u32,
    pub(crate) index: u32,
}

impl LinkId {
    /// Its place among [`NavMesh::links`](crate::NavMesh::links), for the game's own tables. A world's added links get
    /// higher ones, and reuse them.
    pub fn index(self) -> usize {
        self.index as usize
    }
}

/// A way that is not walked: a jump, a ladder or a teleporter.
#[derive(Clone, Copy)]
#[doc(alias("dtOffMeshConnection", "off-mesh"))]
pub struct Link<'a> {
    legend: &'a Legend,
    index: u32,
    /// `None` for one of the level's.
    placed: Option<&'a PlacedLink>,
}

impl<'a> Link<'a> {
    /// `placed` has the links that are numbered on from the legend's.
    pub(crate) fn of(legend: &'a Legend, placed: &'a [Option<Arc<PlacedLink>>], index: u32) -> Self {
        let slot = (index as usize).checked_sub(legend.links.len());
        Self { legend, index, placed: slot.and_then(|slot| placed[slot].as_deref()) }
    }

    pub(crate) fn placed(legend: &'a Legend, placed: &'a PlacedLink, index: u32) -> Self {
        Self { legend, index, placed: Some(placed) }
    }

    /// The edit that added it to a world, or `None` if it is the level's own.
    pub fn edit(self) -> Option<EditId> {
        self.placed.map(|placed| EditId { world: placed.world, key: placed.key })
    }

    /// Its id.
    pub fn id(self) -> LinkId {
        LinkId { tag: self.legend.tag, index: self.index }
    }

    /// The designer's name for it.
    pub fn name(self) -> &'a str {
        &self.stored().name
    }

    /// Its start and its end, as moved onto the mesh.
    pub fn ends(self) -> [Position; 2] {
        self.stored().ends.map(|end| self.legend.to_position(end.at.into(), end.height))
    }

    /// Whether it cannot be taken from its end to its start.
    pub fn is_one_way(self) -> bool {
        self.stored().one_way
    }

    /// Its whole cost, in the level's units.
    pub fn cost(self) -> f64 {
        self.stored().cost
    }

    fn stored(self) -> &'a navbake_format::Link {
        self.placed.map_or_else(|| &self.legend.links[self.index as usize], |placed| &placed.link)
    }
}

impl PartialEq for Link<'_> {
    fn eq(&self, other: &Self) -> bool {
        (self.id(), self.edit()) == (other.id(), other.edit())
    }
}

impl Eq for Link<'_> {}

impl fmt::Debug for Link<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Link").field(&self.name()).finish()
    }
}

/// A place that the designer named.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Marker<'a>(pub(crate) &'a navbake_format::Marker);

impl<'a> Marker<'a> {
    /// Unique in its mesh.
    pub fn name(self) -> &'a str {
        &self.0.name
    }

    /// Where the designer put it, which may be off the mesh.
    pub fn position(self) -> Position {
        self.0.position.into()
    }
}
