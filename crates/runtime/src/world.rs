//! Ground that changes while the game runs.

use std::fmt;
use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::sync::Arc;

use navbake_mesh::{EditedMesh, Ground};

use crate::mesh::{Contents, read_sections};
use crate::{LoadError, NavMesh, Polygon, PolygonId, QueryError, SizeId, Snapshot};

pub(crate) trait Source: Read + Seek + Send + Sync {}
impl<T: Read + Seek + Send + Sync> Source for T {}

/// A mesh as it is now in one game: with the obstacles, areas, links and ground that the game has added and, if it was
/// baked in chunks, with only some of those loaded. Each edit is made for every size of agent. Any query sees the world
/// when its options [give](crate::Options::world) it, from any number of threads.
///
/// ```
/// # use navbake_runtime::{NavMesh, Options, Outline, Query, QueryError, World};
/// # fn example(mesh: &NavMesh, query: &mut Query) -> Result<(), QueryError> {
/// let mut world = World::new(mesh);
/// let cart = world.add_obstacle(&Outline::oriented_box([5.0, 2.0], [3.0, 1.5], 0.3))?;
/// let detour = query.find_path([1.0, 1.0], [19.0, 9.0], Options::new().world(&world))?;
/// world.remove_edit(cart)?;
/// # Ok(()) }
/// ```
#[doc(alias("dtTileCache"))]
pub struct World {
    pub(crate) state: navbake_world::World,
    mesh: NavMesh,
    /// The file that chunks are read from.
    pub(crate) source: Option<Box<dyn Source>>,
}

impl World {
    /// A world that starts as `mesh`. It copies the polygons, and shares the index.
    pub fn new(mesh: &NavMesh) -> Self {
        let whole =
            |size: &Contents| if let Contents::Whole { mesh, .. } = size { Some(Arc::clone(mesh)) } else { None };
        let state = match mesh.contents() {
            Contents::Whole { .. } => navbake_world::World::of_whole(mesh.sizes.iter().filter_map(whole)),
            Contents::Chunked(directory) => navbake_world::World::of_chunks(Arc::clone(directory)),
        };
        Self { state, mesh: mesh.clone(), source: None }
    }

    /// Opens a file that `navbake bake` wrote. If that has chunks, none is loaded yet, and the file is kept open.
    ///
    /// # Errors
    /// The file cannot be read, or is foreign, truncated, damaged or of a newer format.
    pub fn open(file: impl AsRef<std::path::Path>) -> Result<Self, LoadError> {
        let opened = File::open(file.as_ref()).map_err(LoadError::io);
        opened.and_then(Self::from_reader).map_err(|error| error.in_file(file.as_ref()))
    }

    /// As [`open`](Self::open), from anything that holds the file's bytes from its position 0.
    ///
    /// # Errors
    /// As `open`.
    pub fn from_reader(mut reader: impl Read + Seek + Send + Sync + 'static) -> Result<Self, LoadError> {
        reader.seek(SeekFrom::Start(0)).map_err(LoadError::io)?;
        let mesh = NavMesh::decode(&read_sections(&mut reader)?)?;
        let source = mesh.baked().is_none().then(|| Box::new(reader) as Box<dyn Source>);
        Ok(Self { source, ..Self::new(&mesh) })
    }

    /// What to make queries, doors and filters from, and to ask for names. With chunks, it has no polygons of its own.
    pub fn mesh(&self) -> &NavMesh {
        &self.mesh
    }

    /// Counts the changes, so that a game can tell whether anything has to be planned again.
    pub fn version(&self) -> u64 {
        self.state.changes
    }

    /// The ground as it is now, for work that goes on while the world changes. This copies the polygons.
    pub fn snapshot(&self) -> Snapshot {
        let meshes = self.state.meshes.iter().map(|mesh| Arc::new(EditedMesh::clone(mesh))).collect();
        Snapshot { meshes, version: self.state.changes }
    }

    /// The polygon with this id.
    ///
    /// # Errors
    /// The id is stale, or another mesh's.
    pub fn polygon(&self, id: PolygonId) -> Result<Polygon<'_>, QueryError> {
        let ground = Ground::from(&*self.state.meshes[self.mesh.size_of_tag(id.tag)]);
        Ok(Polygon { ground, index: id.index_in(ground)? })
    }

    /// Every polygon that there is now, of the size that its mesh shows.
    pub fn polygons(&self) -> impl Iterator<Item = Polygon<'_>> {
        live_polygons(&self.state.meshes[self.mesh.own as usize])
    }

    /// Every polygon that there is now of one size.
    ///
    /// # Errors
    /// The size is another mesh's.
    pub fn polygons_of(&self, size: SizeId) -> Result<impl Iterator<Item = Polygon<'_>>, QueryError> {
        let mesh = self.state.meshes.get(size.index()).filter(|mesh| mesh.legend.file_tag == size.tag);
        mesh.map(|mesh| live_polygons(mesh)).ok_or(QueryError::OtherMesh)
    }
}

fn live_polygons(mesh: &EditedMesh) -> impl Iterator<Item = Polygon<'_>> {
    let live = (0..).zip(&mesh.lineages).filter(|(_, lineage)| lineage.is_live);
    live.map(|(index, _)| Polygon { ground: mesh.into(), index })
}

impl fmt::Debug for World {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("World").field("version", &self.version()).finish_non_exhaustive()
    }
}
