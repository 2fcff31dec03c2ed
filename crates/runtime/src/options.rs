//! What a query is asked to heed.

use std::sync::{Arc, Weak};

use navbake_mesh::{EditedMesh, Ground, Legend};
use navbake_search::{Metric, Request, Rules};

use crate::mesh::Contents;
use crate::{Doors, Filter, Mode, NavMesh, QueryError, SizeId, Snapshot, World};

/// What a query heeds. The default is [`Mode::Auto`] with all doors open, no edits, and the level's own costs.
///
/// ```
/// # use navbake_runtime::{Doors, Filter, Mode, NavMesh, Options};
/// # fn example(mesh: &NavMesh) {
/// let (doors, filter) = (Doors::new(mesh), Filter::new(mesh));
/// let options = Options::new().doors(&doors).filter(&filter).partial(true);
/// # }
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Options<'a> {
    pub(crate) doors: Option<&'a Doors>,
    pub(crate) filter: Option<&'a Filter>,
    /// A mesh for each size, or only the one that is asked for. Empty if they give no world.
    world: &'a [Arc<EditedMesh>],
    is_snapshot: bool,
    pub(crate) size: Option<SizeId>,
    pub(crate) partial: bool,
    pub(crate) request: Request,
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a> Options<'a> {
    /// The default.
    pub const fn new() -> Self {
        let request = Request::PLAIN;
        Self { doors: None, filter: None, world: &[], is_snapshot: false, size: None, partial: false, request }
    }

    /// The agent's size. The default is the [own size](NavMesh::own_size) of the query's mesh or, for a corridor, the
    /// one that it was planned for.
    pub const fn size(self, size: SizeId) -> Self {
        Self { size: Some(size), ..self }
    }

    /// The same, with a mesh's own size unless they name one.
    #[inline]
    pub(crate) fn or_size_of(self, mesh: &NavMesh) -> Self {
        Self { size: self.size.or_else(|| Some(mesh.own_size().id())), ..self }
    }

    /// The default, but for the size.
    pub(crate) fn only_size(self) -> Self {
        Self { size: self.size, ..Self::new() }
    }

    /// Closed doors block.
    pub const fn doors(self, doors: &'a Doors) -> Self {
        Self { doors: Some(doors), ..self }
    }

    /// One character's costs, and the areas and links that it may not use.
    pub const fn filter(self, filter: &'a Filter) -> Self {
        Self { filter: Some(filter), ..self }
    }

    /// The ground as it is now in a world made from the query's mesh: its edits, and its loaded chunks.
    pub const fn world(self, world: &'a World) -> Self {
        Self { world: world.state.meshes.as_slice(), is_snapshot: false, ..self }
    }

    /// In place of a world, the ground as it once was in one.
    pub const fn snapshot(self, snapshot: &'a Snapshot) -> Self {
        Self { world: snapshot.meshes.as_slice(), is_snapshot: true, ..self }
    }

    /// How to search.
    pub const fn mode(self, mode: Mode) -> Self {
        Self { request: Request { mode, ..self.request }, ..self }
    }

    /// Trades length for speed: a search may settle for a way up to `weight` times as costly as it would find
    /// otherwise. From 1, the default, to 1,000. An answer from the index needs no search, and stays exact.
    pub const fn weight(self, weight: f64) -> Self {
        Self { request: Request { heuristic_weight: weight, ..self.request }, ..self }
    }

    /// Whether a goal that is unreachable or off the mesh gives the path to the nearest reachable point instead of
    /// an error. [`Path::is_partial`](crate::Path::is_partial) tells when it did.
    pub const fn partial(self, partial: bool) -> Self {
        Self { partial, ..self }
    }

    /// Whether a path lists the polygons that it crosses, in [`Path::polygons`](crate::Path::polygons).
    pub const fn polygons(self, polygons: bool) -> Self {
        Self { request: Request { route: polygons, ..self.request }, ..self }
    }

    /// Whether a path curves through its corners, in many short steps. A curve stays on open ground and in the area
    /// of the step that it replaces; where there is no room for one, the corner stays sharp.
    pub const fn smooth(self, smooth: bool) -> Self {
        Self { request: Request { smooth, ..self.request }, ..self }
    }

    /// Tells beforehand whether a query of `mesh` would refuse these options.
    ///
    /// # Errors
    /// The doors, filter, size or world are another mesh's, or the weight is out of range. Failing those, the mesh has
    /// chunks and no world is given.
    pub fn check(&self, mesh: &NavMesh) -> Result<(), QueryError> {
        self.metric(self.contents(mesh)?.legend())?;
        self.ground(mesh).map(drop)
    }

    /// Checks the options against a mesh, and gives the ground to search: its own or the world's. This takes constant
    /// time.
    #[inline]
    pub(crate) fn ground(&self, mesh: &'a NavMesh) -> Result<(Ground<'a>, Metric<'a>), QueryError> {
        let contents = self.contents(mesh)?;
        let ground = match self.edited(contents.legend().size) {
            Some(world) if world.legend.is_same(contents.legend()) => Ground::from(&**world),
            Some(_) => return Err(QueryError::OtherMesh),
            None => contents.baked().ok_or(QueryError::NoWorld)?.into(),
        };
        Ok((ground, self.metric(&ground.mesh.legend)?.on(ground.mesh)))
    }

    /// As [`ground`](Self::ground), for what was made on a mesh's own size and cannot change to another.
    #[inline]
    pub(crate) fn own_ground(&self, mesh: &'a NavMesh) -> Result<(Ground<'a>, Metric<'a>), QueryError> {
        if self.size.is_some_and(|size| size.index != mesh.own) {
            Err(QueryError::OtherMesh)
        } else {
            self.ground(mesh)
        }
    }

    /// The mesh of the size that they ask for.
    #[inline]
    pub(crate) fn contents<'m>(&self, mesh: &'m NavMesh) -> Result<&'m Contents, QueryError> {
        let Some(SizeId { tag, index }) = self.size else { return Ok(mesh.contents()) };
        mesh.sizes.get(index as usize).filter(|own| own.legend().file_tag == tag).ok_or(QueryError::OtherMesh)
    }

    #[inline]
    fn edited(&self, size: u32) -> Option<&'a Arc<EditedMesh>> {
        self.world.get(size as usize).or(self.world.first())
    }

    #[inline]
    pub(crate) fn metric(&self, legend: &'a Legend) -> Result<Metric<'a>, QueryError> {
        let owners = [self.doors.map(|doors| &doors.mesh), self.filter.map(|filter| &filter.mesh)];
        if owners.into_iter().flatten().any(|mesh| !mesh.legend().is_of_file(legend)) {
            return Err(QueryError::OtherMesh);
        }
        if !(1.0..=1000.0).contains(&self.request.heuristic_weight) {
            return Err(QueryError::OutOfRange { rule: "a search's weight must be from 1 to 1,000" });
        }
        let ((closed, doors), is_walk) =
            (self.doors.map(Doors::state).unwrap_or_default(), self.request.mode == Mode::Shortest);
        let rules = self.filter.map(|filter| filter.rules(legend.size)).unwrap_or_default();
        Ok(Metric::new(legend, Rules { closed, doors, is_walk, ..rules }))
    }
}

/// A copy of the doors and filter, for work that outlasts the call that started it.
#[derive(Clone, Debug, Default)]
pub(crate) struct KeptOptions {
    doors: Option<Doors>,
    filter: Option<Filter>,
    /// Whether each of those is in force. One that is not is kept for its memory.
    in_force: [bool; 2],
    /// Dead once the world has changed.
    world: Option<Weak<EditedMesh>>,
    /// Keeps that alive, if it is a snapshot.
    snapshot: Option<Arc<EditedMesh>>,
    rest: Options<'static>,
}

impl KeptOptions {
    /// Reuses the earlier copy's memory.
    pub(crate) fn keep(&mut self, options: Options, mesh: &NavMesh) {
        fn copy<T: Clone>(kept: &mut Option<T>, given: Option<&T>) {
            match (kept.as_mut(), given) {
                (Some(kept), Some(given)) => kept.clone_from(given),
                (None, given) => *kept = given.cloned(),
                (Some(_), None) => {}
            }
        }
        copy(&mut self.doors, options.doors);
        copy(&mut self.filter, options.filter);
        self.in_force = [options.doors.is_some(), options.filter.is_some()];
        let Options { size, partial, request, .. } = options;
        let world = options.edited(size.map_or(mesh.own, |size| size.index));
        self.world = world.map(Arc::downgrade);
        self.snapshot = world.filter(|_| options.is_snapshot).cloned();
        self.rest = Options { size, partial, request, ..Options::new() };
    }

    /// Calls `work` with the options and the ground that they give.
    #[inline]
    pub(crate) fn with<T>(
        &self,
        mesh: &NavMesh,
        work: impl FnOnce(&Options, Ground, Metric) -> Result<T, QueryError>,
    ) -> Result<T, QueryError> {
        let [has_doors, has_filter] = self.in_force;
        let world = self.world.as_ref().map(|world| world.upgrade().ok_or(QueryError::Stale)).transpose()?;
        let options = Options {
            doors: self.doors.as_ref().filter(|_| has_doors),
            filter: self.filter.as_ref().filter(|_| has_filter),
            world: world.as_slice(),
            ..self.rest
        };
        let (ground, metric) = options.ground(mesh)?;
        work(&options, ground, metric)
    }
}
