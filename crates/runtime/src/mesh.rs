//! The loaded mesh, and what it tells of itself.

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::sync::Arc;

use navbake_format::{Baked, FormatError, HEADER_BYTES, Header};

use crate::layout::{Bounds, Layout};
use crate::world;
use crate::{
    Area, DoorId, Link, LinkId, LoadError, Marker, Options, Path, Place, Polygon, PolygonId, Position, Query,
    QueryError,
};

/// A baked navmesh. It never changes, so one serves any number of threads, and a clone is only another handle.
#[derive(Clone)]
pub struct NavMesh {
    pub(crate) layout: Arc<Layout>,
}

impl NavMesh {
    /// Loads and validates a file that `navbake bake` wrote. A file of chunks is loaded whole, as one mesh with no
    /// index; [`World::open`](crate::World::open) streams it.
    ///
    /// # Errors
    /// The file cannot be read, or is foreign, truncated, damaged or of a newer format.
    pub fn load(file: impl AsRef<std::path::Path>) -> Result<Self, LoadError> {
        let read = |path: &std::path::Path| {
            let mut file = File::open(path).map_err(LoadError::io)?;
            let mut bytes = read_sections(&mut file)?;
            let mesh = Self::decode(&bytes)?;
            // Anything after the sections is a world's chunks, or damage.
            let rest = mesh.layout.file_bytes - bytes.len() as u64;
            if file.take(rest.saturating_add(1)).read_to_end(&mut bytes).map_err(LoadError::io)? as u64 > rest {
                return Err(LoadError::format(FormatError::Damaged("it is longer than its header says")));
            }
            mesh.assembled(&bytes)
        };
        read(file.as_ref()).map_err(|error| error.in_file(file.as_ref()))
    }

    /// As [`load`](Self::load), from the file's bytes. They need no alignment, and are not kept.
    ///
    /// # Errors
    /// The bytes are foreign, truncated, damaged or of a newer format.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, LoadError> {
        Self::decode(bytes)?.assembled(bytes)
    }

    /// The mesh itself or, for a world, the one that has all its chunks.
    fn assembled(self, file: &[u8]) -> Result<Self, LoadError> {
        match self.layout.chart {
            Some(_) => Ok(Self { layout: Arc::new(world::assemble(&self.layout, file).map_err(LoadError::format)?) }),
            None => Ok(self),
        }
    }

    /// A world's chunks are left out.
    pub(crate) fn decode(bytes: &[u8]) -> Result<Self, LoadError> {
        let layout = Baked::decode(bytes).and_then(|baked| Layout::new(baked, Header::parse(bytes)?));
        Ok(Self { layout: Arc::new(layout.map_err(LoadError::format)?) })
    }

    /// The cheapest path, with all doors open. This allocates on every call: for more than a few paths, or for any
    /// other question, keep a [`Query`].
    ///
    /// # Errors
    /// An end is off the mesh or not finite, or the goal is unreachable.
    pub fn find_path(&self, from: impl Into<Place>, to: impl Into<Place>) -> Result<Path, QueryError> {
        Query::cold(self).find_path(from, to, Options::new()).cloned()
    }

    /// Where the designer put the marker of this name.
    ///
    /// # Errors
    /// No marker has the name.
    pub fn marker(&self, name: &str) -> Result<Position, QueryError> {
        let marker = self.markers().find(|marker| marker.name() == name);
        marker.map(|marker| marker.position()).ok_or_else(|| QueryError::UnknownMarker { name: name.to_owned() })
    }

    /// The door of this name, to give to [`Doors`](crate::Doors).
    ///
    /// # Errors
    /// No door has the name.
    pub fn door(&self, name: &str) -> Result<DoorId, QueryError> {
        let index = self.door_names().position(|own| own == name);
        let index = index.ok_or_else(|| QueryError::UnknownDoor { name: name.to_owned() })?;
        Ok(DoorId { tag: self.layout.tag, index: index as u32 })
    }

    /// The polygon with this id.
    ///
    /// # Errors
    /// The id is another mesh's, or is of ground that only a world has: ask [`World::polygon`](crate::World::polygon).
    pub fn polygon(&self, id: PolygonId) -> Result<Polygon<'_>, QueryError> {
        Ok(Polygon { layout: &self.layout, index: id.index_in(&self.layout)? })
    }

    /// The link with this id.
    ///
    /// # Errors
    /// The id is another mesh's.
    pub fn link(&self, id: LinkId) -> Result<Link<'_>, QueryError> {
        let is_own = id.tag == self.layout.tag && id.index() < self.layout.metadata.links.len();
        is_own.then_some(Link { layout: &self.layout, index: id.index }).ok_or(QueryError::OtherMesh)
    }

    /// Every polygon, in the order of [`PolygonId::index`].
    pub fn polygons(&self) -> impl ExactSizeIterator<Item = Polygon<'_>> {
        (0..self.layout.polygon_count() as u32).map(|index| Polygon { layout: &self.layout, index })
    }

    /// Every vertex, in the order of [`Polygon::vertex_indexes`]. Where the ground pinches, each side has its own.
    /// At a step, its height is that of one side; [`Polygon::vertices`] gives each side's.
    pub fn vertices(&self) -> impl ExactSizeIterator<Item = Position> {
        (0..self.layout.vertices.len() as u32).map(|vertex| self.layout.vertex_position(vertex))
    }

    /// Every marker, in the level's order.
    pub fn markers(&self) -> impl ExactSizeIterator<Item = Marker<'_>> {
        self.layout.metadata.markers.iter().map(Marker)
    }

    /// Every area. One name appears more than once only if the level gives it several costs.
    pub fn areas(&self) -> impl ExactSizeIterator<Item = Area<'_>> {
        self.layout.metadata.areas.iter().map(Area)
    }

    /// Every link whose ends are on the mesh.
    pub fn links(&self) -> impl ExactSizeIterator<Item = Link<'_>> {
        (0..self.layout.metadata.links.len() as u32).map(|index| Link { layout: &self.layout, index })
    }

    /// The name of every door.
    pub fn door_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.layout.metadata.doors.iter().map(String::as_str)
    }

    /// The name of every floor, in the level's order. That of the shapes which name none is empty.
    pub fn floor_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.layout.metadata.floors.iter().map(String::as_str)
    }

    /// Counts and sizes.
    pub fn info(&self) -> Info {
        let layout = &*self.layout;
        let metadata = &layout.metadata;
        let chunks = layout.chart.iter().flat_map(|chart| chart.boxes()).map(|(_, bounds)| bounds);
        let bounds = layout.sheets.iter().map(|sheet| sheet.bounds).chain(chunks).fold(Bounds::EMPTY, Bounds::union);
        let heights = || layout.edges.iter().map(|edge| layout.corner_position(edge).z);
        Info {
            polygons: layout.polygon_count(),
            vertices: layout.vertices.len(),
            triangles: metadata.triangles as usize,
            area: layout.regions.totals.last().unwrap_or(&0.0) * metadata.unit * metadata.unit,
            islands: layout.islands,
            chunks: layout.chunk_count,
            file_bytes: layout.file_bytes,
            radius: metadata.radius,
            low: layout.to_position(bounds.low.into(), heights().reduce(f64::min).unwrap_or(0.0)),
            high: layout.to_position(bounds.high.into(), heights().reduce(f64::max).unwrap_or(0.0)),
            y_down: metadata.y_down,
            index: match (&layout.labels, &layout.vertex_landmarks) {
                (Some(_), _) => IndexKind::Full,
                (None, Some(_)) => IndexKind::Lean,
                (None, None) => IndexKind::None,
            },
            memory_bytes: layout.mesh_bytes() + layout.index_bytes(),
            index_bytes: layout.index_bytes(),
        }
    }
}

/// A file's header and sections. The header comes first, so that a huge foreign file is not read whole.
pub(crate) fn read_sections(file: &mut impl Read) -> Result<Vec<u8>, LoadError> {
    let mut bytes = Vec::new();
    file.take(HEADER_BYTES as u64).read_to_end(&mut bytes).map_err(LoadError::io)?;
    let stated = Header::parse(&bytes).map_err(LoadError::format)?.length;
    // A false length may ask for no more than this before the bytes have come.
    bytes.try_reserve(stated.min(32 << 20) as usize).map_err(|error| LoadError::io(error.into()))?;
    file.take(stated.saturating_sub(HEADER_BYTES as u64)).read_to_end(&mut bytes).map_err(LoadError::io)?;
    Ok(bytes)
}

impl fmt::Debug for NavMesh {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("NavMesh").field("polygons", &self.layout.polygon_count()).finish_non_exhaustive()
    }
}

/// Counts and sizes of a mesh. Lengths are in the level's units.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Info {
    /// Convex polygons.
    pub polygons: usize,
    /// Their vertices.
    pub vertices: usize,
    /// Triangles before merging.
    pub triangles: usize,
    /// On the ground plane.
    pub area: f64,
    /// Pieces of ground that can be walked through, with all doors open and no links.
    pub islands: usize,
    /// The chunks that it was baked in, or 0.
    pub chunks: usize,
    /// The length of the file, in bytes.
    pub file_bytes: u64,
    /// How far the agent reaches from its reference point.
    pub radius: f64,
    /// The least coordinates of any vertex.
    pub low: Position,
    /// The greatest coordinates of any vertex.
    pub high: Position,
    /// Whether the level's editor draws Y down the screen.
    pub y_down: bool,
    /// What was baked to speed up exact paths.
    pub index: IndexKind,
    /// The memory that it takes, the index included and names apart, in bytes.
    pub memory_bytes: u64,
    /// The memory that the index takes, in bytes.
    pub index_bytes: u64,
}

/// What a file holds to speed up exact paths. They are exact with any of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum IndexKind {
    /// Nothing: each path is searched for.
    None,
    /// Landmarks that steer the search.
    Lean,
    /// Hub labels too, which replace the search.
    Full,
}

impl fmt::Display for IndexKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::None => "none",
            Self::Lean => "lean",
            Self::Full => "full",
        })
    }
}
