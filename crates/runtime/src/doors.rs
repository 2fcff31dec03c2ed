//! Which doors a game holds closed.

use navbake_search::Version;

use crate::{NavMesh, QueryError};

/// A door of one mesh, from [`NavMesh::door`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DoorId {
    pub(crate) tag: u32,
    pub(crate) index: u32,
}

impl DoorId {
    /// Its place among [`NavMesh::door_names`].
    pub fn index(self) -> usize {
        self.index as usize
    }
}

impl NavMesh {
    /// The door of this name, to give to [`Doors`].
    ///
    /// # Errors
    /// No door has the name.
    pub fn door(&self, name: &str) -> Result<DoorId, QueryError> {
        let index = self.door_names().position(|own| own == name);
        let index = index.ok_or_else(|| QueryError::UnknownDoor { name: name.to_owned() })?;
        Ok(DoorId { tag: self.legend().file_tag, index: index as u32 })
    }
}

/// The state of a mesh's doors in one game, for all its sizes. All start open.
///
/// A closed door blocks as an obstacle of its shape would, the agent's size included. Opening or closing one takes
/// the same time on any level.
///
/// ```
/// # use navbake_runtime::{Doors, NavMesh, Options, Query, QueryError};
/// # fn example(mesh: &NavMesh, query: &mut Query) -> Result<(), QueryError> {
/// let gate = mesh.door("gate")?;
/// let mut doors = Doors::new(mesh);
/// doors.close(gate)?;
/// let path = query.find_path([1.0, 1.0], [19.0, 9.0], Options::new().doors(&doors))?;
/// # Ok(()) }
/// ```
#[derive(Debug)]
pub struct Doors {
    pub(crate) mesh: NavMesh,
    closed: Vec<bool>,
    closed_count: usize,
    version: Version,
}

impl Doors {
    /// The doors of `mesh`, all open.
    pub fn new(mesh: &NavMesh) -> Self {
        let closed = vec![false; mesh.legend().doors.len()];
        Self { mesh: mesh.clone(), closed, closed_count: 0, version: Version::first() }
    }

    /// The mesh whose doors they are.
    pub fn mesh(&self) -> &NavMesh {
        &self.mesh
    }

    /// Closes a door, if it is open.
    ///
    /// # Errors
    /// The door is another mesh's.
    pub fn close(&mut self, door: DoorId) -> Result<(), QueryError> {
        self.set_closed(door, true)
    }

    /// Opens a door, if it is closed.
    ///
    /// # Errors
    /// The door is another mesh's.
    pub fn open(&mut self, door: DoorId) -> Result<(), QueryError> {
        self.set_closed(door, false)
    }

    /// Whether a door is closed.
    ///
    /// # Errors
    /// The door is another mesh's.
    pub fn is_closed(&self, door: DoorId) -> Result<bool, QueryError> {
        let state = self.closed.get(door.index as usize).filter(|_| door.tag == self.mesh.legend().file_tag);
        state.copied().ok_or(QueryError::OtherMesh)
    }

    /// The names of the doors that are closed, for a saved game. Names outlast a new bake of the level; ids do not.
    pub fn closed_names(&self) -> impl Iterator<Item = &str> {
        self.mesh.door_names().zip(&self.closed).filter_map(|(name, &is_closed)| is_closed.then_some(name))
    }

    /// Closes or opens a door.
    ///
    /// # Errors
    /// The door is another mesh's.
    #[doc(alias("setPolyFlags"))]
    pub fn set_closed(&mut self, door: DoorId, closed: bool) -> Result<(), QueryError> {
        if self.is_closed(door)? != closed {
            let change: i8 = if closed { 1 } else { -1 };
            (self.closed[door.index as usize], self.version) = (closed, self.version.next());
            self.closed_count = self.closed_count.wrapping_add_signed(change.into());
        }
        Ok(())
    }

    /// For each door, whether it is closed, or nothing if all are open; and the version of that.
    #[inline]
    pub(crate) fn state(&self) -> (&[bool], Version) {
        if self.closed_count > 0 { (&self.closed, self.version) } else { Default::default() }
    }
}

impl Clone for Doors {
    fn clone(&self) -> Self {
        Self { mesh: self.mesh.clone(), closed: self.closed.clone(), version: self.version.copied(), ..*self }
    }

    // The derived one would allocate.
    fn clone_from(&mut self, source: &Self) {
        (self.mesh, self.closed_count, self.version) =
            (source.mesh.clone(), source.closed_count, source.version.copied());
        self.closed.clone_from(&source.closed);
    }
}
