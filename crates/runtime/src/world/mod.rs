//! Ground that changes while the game runs.
//!
//! A world is a layout that is edited in place, so every search runs on it as on a mesh. `editor` keeps its arrays
//! sound, `carving` cuts obstacles out of it, and `chunks` loads and unloads parts of it.

mod carving;
mod chart;
mod chunks;
mod cutting;
mod editor;
mod journey;
mod obstacle;
mod ranges;
mod snapshot;
mod triangulation;

use std::fmt;
use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use self::carving::Carver;
pub(crate) use self::chart::Chart;
pub(crate) use self::chunks::assemble;
pub use self::chunks::{Chunk, ChunkId};
use self::editor::Editor;
pub use self::journey::Journey;
pub use self::obstacle::{Obstacle, ObstacleId};
pub use self::snapshot::Snapshot;
use crate::layout::{Layout, Stamp};
use crate::mesh::read_sections;
use crate::{LoadError, NavMesh, Polygon, PolygonId, QueryError};

/// A number from 1 that is higher than any before. Worlds and their changes draw on one count, so that no world takes
/// another's pieces of polygons for its own.
fn serial() -> u64 {
    static LATEST: AtomicU64 = AtomicU64::new(0);
    LATEST.fetch_add(1, Ordering::Relaxed) + 1
}

trait Source: Read + Seek + Send + Sync {}
impl<T: Read + Seek + Send + Sync> Source for T {}

/// A mesh as it is now in one game: with obstacles carved out of it and, if it was baked in chunks, with only some of
/// those loaded. Any query sees it when its options [give](crate::Options::world) it, from any number of threads.
///
/// ```
/// # use navbake_runtime::{NavMesh, Obstacle, Options, Query, QueryError, World};
/// # fn example(mesh: &NavMesh, query: &mut Query) -> Result<(), QueryError> {
/// let mut world = World::new(mesh);
/// let cart = world.add_obstacle(&Obstacle::oriented_box([5.0, 2.0], [3.0, 1.5], 0.3))?;
/// let detour = query.find_path([1.0, 1.0], [19.0, 9.0], Options::new().world(&world))?;
/// world.remove_obstacle(cart)?;
/// # Ok(()) }
/// ```
pub struct World {
    /// Shared only weakly, by the searches and flow fields that a change makes stale.
    pub(crate) layout: Arc<Layout>,
    mesh: NavMesh,
    changes: u64,
    editor: Editor,
    carver: Carver,
    /// The file that chunks are read from.
    source: Option<Box<dyn Source>>,
}

impl World {
    /// A world that starts as `mesh`. It copies the polygons, and shares the index.
    pub fn new(mesh: &NavMesh) -> Self {
        let stamp = Stamp { world: serial(), version: 0 };
        let base = mesh.layout.chart.is_none().then(|| Arc::clone(&mesh.layout));
        let mut layout = Layout { labels: None, stamp, is_cut: base.is_none(), base, ..Layout::clone(&mesh.layout) };
        let editor = Editor::new(&mut layout);
        Self {
            layout: Arc::new(layout),
            mesh: mesh.clone(),
            changes: 0,
            editor,
            carver: Carver::default(),
            source: None,
        }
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
        let source = mesh.layout.chart.is_some().then(|| Box::new(reader) as Box<dyn Source>);
        Ok(Self { source, ..Self::new(&mesh) })
    }

    /// What to make queries, doors and filters from, and to ask for names. With chunks, it has no polygons of its own.
    pub fn mesh(&self) -> &NavMesh {
        &self.mesh
    }

    /// Counts the changes, so that a game can tell whether anything has to be planned again.
    pub fn version(&self) -> u64 {
        self.changes
    }

    /// The ground as it is now, for work that goes on while the world changes. This copies the polygons.
    pub fn snapshot(&self) -> Snapshot {
        Snapshot { layout: Arc::new(Layout::clone(&self.layout)), version: self.changes }
    }

    /// The polygon with this id.
    ///
    /// # Errors
    /// The id is stale, or another mesh's.
    pub fn polygon(&self, id: PolygonId) -> Result<Polygon<'_>, QueryError> {
        Ok(Polygon { layout: &self.layout, index: id.index_in(&self.layout)? })
    }

    /// Every polygon that there is now.
    pub fn polygons(&self) -> impl Iterator<Item = Polygon<'_>> {
        let live = (0..).zip(&self.layout.details).filter(|(_, detail)| detail.is_live);
        live.map(|(index, _)| Polygon { layout: &self.layout, index })
    }

    /// Carves an obstacle out of the ground, with the agent's margin round it. This takes time for the polygons that it
    /// touches and the other obstacles on those, and none for the rest of the level.
    ///
    /// # Errors
    /// The obstacle is not finite, has no area, or is far larger than the level.
    pub fn add_obstacle(&mut self, obstacle: &Obstacle) -> Result<ObstacleId, QueryError> {
        let outline = obstacle.outline(&self.layout)?;
        let slot = self.change(|layout, editor, carver| carver.add(layout, editor, outline));
        Ok(ObstacleId { world: self.layout.stamp.world, slot, born: self.layout.stamp.version })
    }

    /// Gives an obstacle another place or shape.
    ///
    /// # Errors
    /// As [`add_obstacle`](Self::add_obstacle) and [`remove_obstacle`](Self::remove_obstacle).
    pub fn move_obstacle(&mut self, id: ObstacleId, obstacle: &Obstacle) -> Result<(), QueryError> {
        let (slot, outline) = (self.slot(id)?, obstacle.outline(&self.layout)?);
        if !self.carver.has(slot, &outline) {
            self.change(|layout, editor, carver| carver.replace(layout, editor, slot, Some(outline)));
        }
        Ok(())
    }

    /// Gives back the ground that an obstacle took.
    ///
    /// # Errors
    /// The obstacle is gone already, or is another world's.
    pub fn remove_obstacle(&mut self, id: ObstacleId) -> Result<(), QueryError> {
        let slot = self.slot(id)?;
        self.change(|layout, editor, carver| carver.replace(layout, editor, slot, None));
        Ok(())
    }

    fn slot(&self, id: ObstacleId) -> Result<u32, QueryError> {
        if id.world != self.layout.stamp.world {
            return Err(QueryError::OtherMesh);
        }
        if self.carver.born(id.slot) == Some(id.born) { Ok(id.slot) } else { Err(QueryError::Stale) }
    }

    fn change<T>(&mut self, edit: impl FnOnce(&mut Layout, &mut Editor, &mut Carver) -> T) -> T {
        let layout = Arc::make_mut(&mut self.layout);
        (layout.stamp.version, self.changes) = (serial(), self.changes + 1);
        let result = edit(layout, &mut self.editor, &mut self.carver);
        self.carver.recut(layout, &mut self.editor);
        self.editor.commit(layout);
        layout.is_cut = layout.base.is_none() || layout.sheets.iter().any(|sheet| sheet.carved > 0);
        result
    }
}

impl fmt::Debug for World {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("World").field("version", &self.version()).finish_non_exhaustive()
    }
}
