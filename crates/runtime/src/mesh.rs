//! The loaded mesh, and what it tells of itself.

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::sync::Arc;

use navbake_format::{Atlas, Baked, FormatError, HEADER_BYTES, Header};
use navbake_kernel::Bounds;
use navbake_mesh::{BakedMesh, Directory, Legend};
use navbake_search::Index;

use crate::{Area, Link, LinkId, LoadError, Marker, Polygon, PolygonId, Position, QueryError};

/// A baked navmesh. It never changes, so one serves any number of threads, and a clone is only another handle.
///
/// A file may hold several [sizes](Self::sizes) of agent. A handle shows one of them, and its queries can ask for any.
#[derive(Clone)]
#[doc(alias("dtNavMesh"))]
pub struct NavMesh {
    pub(crate) sizes: Arc<[Contents]>,
    /// The size that it shows.
    pub(crate) own: u32,
}

/// The mesh of one size.
pub(crate) enum Contents {
    Whole {
        mesh: Arc<BakedMesh>,
        index: Arc<Index>,
    },
    /// That of a world of chunks, which has the polygons.
    Chunked(Arc<Directory>),
}

impl Contents {
    #[inline]
    pub(crate) fn legend(&self) -> &Legend {
        match self {
            Self::Whole { mesh, .. } => &mesh.legend,
            Self::Chunked(directory) => &directory.legend,
        }
    }

    /// `None` for the mesh of a world of chunks.
    #[inline]
    pub(crate) fn baked(&self) -> Option<&BakedMesh> {
        if let Self::Whole { mesh, .. } = self { Some(mesh) } else { None }
    }

    pub(crate) fn index(&self) -> Option<&Arc<Index>> {
        if let Self::Whole { index, .. } = self { Some(index) } else { None }
    }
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
            // Anything after the sections is the chunks' polygons, or damage.
            let rest = mesh.legend().file_bytes - bytes.len() as u64;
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

    /// The mesh itself or, for a file of chunks, one that has them all.
    fn assembled(self, file: &[u8]) -> Result<Self, LoadError> {
        let Contents::Chunked(directory) = self.contents() else { return Ok(self) };
        let mesh = Arc::new(navbake_world::assemble(directory, file).map_err(LoadError::format)?);
        Ok(Self { sizes: Arc::new([Contents::Whole { mesh, index: Arc::default() }]), own: 0 })
    }

    /// The polygons of chunks are left out.
    pub(crate) fn decode(bytes: &[u8]) -> Result<Self, LoadError> {
        let mut first = Baked::decode(bytes).map_err(LoadError::format)?;
        let (header, others) =
            (Header::parse(bytes).map_err(LoadError::format)?, std::mem::take(&mut first.other_sizes));
        let file_bytes = header.length.saturating_add(first.atlas.as_ref().map_or(0, Atlas::stored_bytes));
        let lay_out = |(size, mut baked): (u32, Baked)| {
            let legend = Legend::new(std::mem::take(&mut baked.metadata), header.checksum, file_bytes);
            let legend = Arc::new(legend.numbered(size));
            if let Some(atlas) = baked.atlas {
                return Ok(Contents::Chunked(Arc::new(Directory::new(legend, atlas, header.length))));
            }
            let mut mesh = BakedMesh::new(legend, &baked);
            let index = Arc::new(Index::load(&mut mesh, baked)?);
            Ok(Contents::Whole { mesh: Arc::new(mesh), index })
        };
        let sizes: Result<_, FormatError> = (0..).zip([first].into_iter().chain(others)).map(lay_out).collect();
        Ok(Self { sizes: sizes.map_err(LoadError::format)?, own: 0 })
    }

    /// Another handle, which shows the size in this place.
    pub(crate) fn of_size(&self, own: u32) -> Self {
        Self { sizes: Arc::clone(&self.sizes), own }
    }

    #[inline]
    pub(crate) fn contents(&self) -> &Contents {
        &self.sizes[self.own as usize]
    }

    /// The size whose ids have this tag, or else its own.
    pub(crate) fn size_of_tag(&self, tag: u32) -> usize {
        let size = tag.wrapping_sub(self.legend().file_tag) as usize;
        if size < self.sizes.len() { size } else { self.own as usize }
    }

    #[inline]
    pub(crate) fn legend(&self) -> &Legend {
        self.contents().legend()
    }

    /// `None` for the mesh of a world of chunks.
    #[inline]
    pub(crate) fn baked(&self) -> Option<&BakedMesh> {
        self.contents().baked()
    }

    /// As many items as `count` says that the polygons have.
    fn each<'a, T>(
        &'a self,
        count: impl Fn(&BakedMesh) -> usize,
        item: impl Fn(&'a BakedMesh, u32) -> T,
    ) -> impl ExactSizeIterator<Item = T> {
        let baked = self.baked();
        (0..baked.map_or(0, count) as u32).map(move |index| item(baked.as_slice()[0], index))
    }

    /// Where the designer put the marker of this name.
    ///
    /// # Errors
    /// No marker has the name.
    pub fn marker(&self, name: &str) -> Result<Position, QueryError> {
        let marker = self.markers().find(|marker| marker.name() == name);
        marker.map(|marker| marker.position()).ok_or_else(|| QueryError::UnknownMarker { name: name.to_owned() })
    }

    /// The polygon with this id, of whichever size.
    ///
    /// # Errors
    /// The id is another mesh's, or is of ground that only a world has: ask [`World::polygon`](crate::World::polygon).
    pub fn polygon(&self, id: PolygonId) -> Result<Polygon<'_>, QueryError> {
        match self.sizes[self.size_of_tag(id.tag)].baked() {
            Some(baked) => Ok(Polygon { ground: baked.into(), index: id.index_in(baked.into())? }),
            None if id.tag == self.legend().tag => Err(QueryError::Stale),
            None => Err(QueryError::OtherMesh),
        }
    }

    /// The link with this id, of whichever size.
    ///
    /// # Errors
    /// The id is another mesh's, or is of a link that only a world has: ask [`World::link`](crate::World::link).
    pub fn link(&self, id: LinkId) -> Result<Link<'_>, QueryError> {
        let legend = self.sizes[self.size_of_tag(id.tag)].legend();
        let is_own = id.tag == legend.tag && id.index() < legend.links.len();
        is_own.then(|| Link::of(legend, &[], id.index)).ok_or(QueryError::OtherMesh)
    }

    /// Every polygon, in the order of [`PolygonId::index`].
    pub fn polygons(&self) -> impl ExactSizeIterator<Item = Polygon<'_>> {
        self.each(|mesh| mesh.polygon_count(), |mesh, index| Polygon { ground: mesh.into(), index })
    }

    /// Every vertex, in the order of [`Polygon::vertex_indexes`]. Where the ground pinches, each side has its own.
    /// At a step, its height is that of one side; [`Polygon::vertices`] gives each side's.
    pub fn vertices(&self) -> impl ExactSizeIterator<Item = Position> {
        self.each(|mesh| mesh.vertices.len(), |mesh, vertex| mesh.vertex_position(vertex))
    }

    /// Every marker, in the level's order.
    pub fn markers(&self) -> impl ExactSizeIterator<Item = Marker<'_>> {
        self.legend().markers.iter().map(Marker)
    }

    /// Every area. One name appears more than once only if the level gives it several costs.
    pub fn areas(&self) -> impl ExactSizeIterator<Item = Area<'_>> {
        self.legend().areas.iter().map(Area)
    }

    /// Every link whose ends are on the mesh.
    pub fn links(&self) -> impl ExactSizeIterator<Item = Link<'_>> {
        (0..self.legend().links.len() as u32).map(|index| Link::of(self.legend(), &[], index))
    }

    /// The name of every door.
    pub fn door_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.legend().doors.iter().map(String::as_str)
    }

    /// The name of every floor, in the level's order. That of the shapes which name none is empty.
    pub fn floor_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.legend().floors.iter().map(String::as_str)
    }

    /// Counts and sizes.
    pub fn info(&self) -> Info {
        let legend = self.legend();
        let blank = |bounds: Bounds, [bottom, top]: [f64; 2]| Info {
            polygons: 0,
            vertices: 0,
            triangles: legend.triangles as usize,
            area: 0.0,
            islands: 0,
            chunks: 0,
            file_bytes: legend.file_bytes,
            radius: legend.radius,
            low: legend.to_position(bounds.low.into(), bottom),
            high: legend.to_position(bounds.high.into(), top),
            y_down: legend.y_down,
            index: IndexKind::None,
            memory_bytes: 0,
            index_bytes: 0,
            weights_bytes: 0,
        };
        match self.contents() {
            Contents::Chunked(directory) => {
                let bounds = directory.boxes().map(|(_, bounds)| bounds).fold(Bounds::EMPTY, Bounds::union);
                Info {
                    chunks: directory.atlas.chunks.len(),
                    memory_bytes: directory.bytes(),
                    ..blank(bounds, [0.0; 2])
                }
            }
            Contents::Whole { mesh, index } => Info {
                polygons: mesh.polygon_count(),
                vertices: mesh.vertices.len(),
                area: mesh.area_totals.last().unwrap_or(&0.0) * legend.unit * legend.unit,
                islands: mesh.islands,
                chunks: mesh.chunk_count,
                index: match (index.labels.is_some() || index.cch.is_some(), &mesh.landmarks.vertices) {
                    (true, _) => IndexKind::Full,
                    (false, Some(_)) => IndexKind::Lean,
                    (false, None) => IndexKind::None,
                },
                memory_bytes: mesh.bytes() + index.bytes(mesh),
                index_bytes: index.bytes(mesh),
                weights_bytes: index.cch.as_ref().map_or(0, |cch| cch.set_bytes()),
                ..blank(mesh.tree.bounds, mesh.heights())
            },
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
        f.debug_struct("NavMesh").field("polygons", &self.polygons().len()).finish_non_exhaustive()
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
    /// The memory that the index takes with one set of weights, in bytes.
    pub index_bytes: u64,
    /// The most memory that the weights for one filter and state of the doors take, in bytes. See
    /// [`NavMesh::weights_capacity`].
    pub weights_bytes: u64,
}

/// What a file holds to speed up exact paths. They are exact with any of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum IndexKind {
    /// Nothing: each path is searched for.
    None,
    /// Landmarks that steer the search.
    Lean,
    /// Hub labels too, or a hierarchy for doors, areas and links, or both. They replace the search.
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
