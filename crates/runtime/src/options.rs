//! What a query is asked to heed.

use std::sync::{Arc, Weak};

use crate::layout::Layout;
use crate::terrain::Terrain;
use crate::{Doors, Filter, NavMesh, QueryError, Snapshot, World};

/// How a path is searched for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// The cheapest path. It is exact where no cost, link or closed door bears on it, and close to the cheapest
    /// elsewhere, bending at the borders of areas.
    #[default]
    Auto,
    /// A* over the midpoints of portals, then the funnel. It heeds all that `Auto` does, and needs no index, but
    /// may pass an obstacle on the longer side.
    AStar,
    /// The exact shortest walk. It ignores costs and links; closed doors and forbidden areas still block.
    Shortest,
}

/// What a query heeds. The default is [`Mode::Auto`] with all doors open, no obstacles, and the level's own costs.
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
    world: Option<&'a Arc<Layout>>,
    is_snapshot: bool,
    pub(crate) mode: Mode,
    pub(crate) weight: f64,
    pub(crate) partial: bool,
    pub(crate) polygons: bool,
    pub(crate) smooth: bool,
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a> Options<'a> {
    /// The default.
    pub const fn new() -> Self {
        Self {
            doors: None,
            filter: None,
            world: None,
            is_snapshot: false,
            mode: Mode::Auto,
            weight: 1.0,
            partial: false,
            polygons: false,
            smooth: false,
        }
    }

    /// Closed doors block.
    pub const fn doors(self, doors: &'a Doors) -> Self {
        Self { doors: Some(doors), ..self }
    }

    /// One character's costs, and the areas and links that it may not use.
    pub const fn filter(self, filter: &'a Filter) -> Self {
        Self { filter: Some(filter), ..self }
    }

    /// The ground as it is now in a world made from the query's mesh: its obstacles, and its loaded chunks.
    pub const fn world(self, world: &'a World) -> Self {
        Self { world: Some(&world.layout), is_snapshot: false, ..self }
    }

    /// In place of a world, the ground as it once was in one.
    pub const fn snapshot(self, snapshot: &'a Snapshot) -> Self {
        Self { world: Some(&snapshot.layout), is_snapshot: true, ..self }
    }

    /// How to search.
    pub const fn mode(self, mode: Mode) -> Self {
        Self { mode, ..self }
    }

    /// Trades length for speed: a search may settle for a way up to `weight` times as costly as it would find
    /// otherwise. From 1, the default, to 1,000. An answer from the index needs no search, and stays exact.
    pub const fn weight(self, weight: f64) -> Self {
        Self { weight, ..self }
    }

    /// Whether a goal that is unreachable or off the mesh gives the path to the nearest reachable point instead of
    /// an error. [`Path::is_partial`](crate::Path::is_partial) tells when it did.
    pub const fn partial(self, partial: bool) -> Self {
        Self { partial, ..self }
    }

    /// Whether a path lists the polygons that it crosses, in [`Path::polygons`](crate::Path::polygons).
    pub const fn polygons(self, polygons: bool) -> Self {
        Self { polygons, ..self }
    }

    /// Whether a path curves through its corners, in many short steps. A curve stays on open ground and in the area
    /// of the step that it replaces; where there is no room for one, the corner stays sharp.
    pub const fn smooth(self, smooth: bool) -> Self {
        Self { smooth, ..self }
    }

    /// Tells beforehand whether a query of `mesh` would refuse these options.
    ///
    /// # Errors
    /// The doors, filter or world are another mesh's, or the weight is out of range. Failing those, the mesh has
    /// chunks and no world is given.
    pub fn check(&self, mesh: &NavMesh) -> Result<(), QueryError> {
        self.terrain(&mesh.layout)?;
        self.ground(mesh).map(drop)
    }

    /// Checks the options against a mesh, and gives the layout to search: its own or the world's. This takes constant
    /// time.
    #[inline]
    pub(crate) fn ground(&self, mesh: &'a NavMesh) -> Result<(&'a Layout, Terrain<'a>), QueryError> {
        let layout = self.world.unwrap_or(&mesh.layout);
        if self.world.is_some_and(|_| !layout.is_same(&mesh.layout)) {
            return Err(QueryError::OtherMesh);
        }
        if layout.chart.is_some() && self.world.is_none() {
            return Err(QueryError::NoWorld);
        }
        Ok((layout, self.terrain(layout)?))
    }

    #[inline]
    pub(crate) fn terrain(&self, layout: &'a Layout) -> Result<Terrain<'a>, QueryError> {
        let owners = [self.doors.map(|doors| &doors.mesh), self.filter.map(|filter| &filter.mesh)];
        if owners.into_iter().flatten().any(|mesh| !mesh.layout.is_same(layout)) {
            return Err(QueryError::OtherMesh);
        }
        if !(1.0..=1000.0).contains(&self.weight) {
            return Err(QueryError::OutOfRange { rule: "a search's weight must be from 1 to 1,000" });
        }
        Ok(Terrain::new(layout, self))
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
    world: Option<Weak<Layout>>,
    /// Keeps that alive, if it is a snapshot.
    snapshot: Option<Arc<Layout>>,
    rest: Options<'static>,
}

impl KeptOptions {
    /// Reuses the earlier copy's memory.
    pub(crate) fn keep(&mut self, options: Options) {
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
        self.world = options.world.map(Arc::downgrade);
        self.snapshot = options.world.filter(|_| options.is_snapshot).cloned();
        let Options { mode, weight, partial, polygons, smooth, .. } = options;
        self.rest = Options { mode, weight, partial, polygons, smooth, ..Options::new() };
    }

    /// Calls `work` with the options and the ground that they give.
    #[inline]
    pub(crate) fn with<T>(
        &self,
        mesh: &NavMesh,
        work: impl FnOnce(&Options, &Layout, Terrain) -> Result<T, QueryError>,
    ) -> Result<T, QueryError> {
        let [has_doors, has_filter] = self.in_force;
        let world = self.world.as_ref().map(|world| world.upgrade().ok_or(QueryError::Stale)).transpose()?;
        let options = Options {
            doors: self.doors.as_ref().filter(|_| has_doors),
            filter: self.filter.as_ref().filter(|_| has_filter),
            world: world.as_ref(),
            ..self.rest
        };
        let (layout, terrain) = options.ground(mesh)?;
        work(&options, layout, terrain)
    }
}
