//! The reusable query, and the questions that every game asks.

use std::fmt;

use navbake_search::Planner;
use navbake_search::survey::Survey;
use navbake_world::HierarchicalAStar;

use crate::buffers::{Nearby, Spots};
use crate::checked::{Locate, finite_units};
use crate::pathfinder::Pathfinder;
use crate::{Area, Location, NavMesh, Options, Path, Place, PolygonId, Position, QueryError};

/// Asks questions of one mesh, at any of its sizes. It owns the memory that searches need, so keep one for each thread: once that has
/// grown to fit, no query allocates, unless it has to [prepare](NavMesh::prepare) the index for changed doors or costs.
///
/// A position within the agent's margin of open ground (1.5 times its radius, or a rounding error) is moved to the
/// nearest point of it. One farther off is off the mesh.
#[doc(alias("dtNavMeshQuery"))]
pub struct Query {
    pub(crate) mesh: NavMesh,
    pub(crate) pathfinder: Pathfinder,
    pub(crate) path: Path,
    pub(crate) nearby: Nearby,
    pub(crate) spots: Spots,
    pub(crate) survey: Survey,
    pub(crate) hierarchical: HierarchicalAStar,
}

impl Query {
    /// A query of `mesh`.
    pub fn new(mesh: &NavMesh) -> Self {
        let mut query = Self::cold(mesh);
        for baked in mesh.sizes.iter().filter_map(|size| size.baked()) {
            query.pathfinder.planner.prepare(baked);
        }
        query.path.line.points.reserve(256);
        query
    }

    /// One that allocates only what its first question needs.
    pub(crate) fn cold(mesh: &NavMesh) -> Self {
        let (nearby, spots, survey, hierarchical) = Default::default();
        let planner = Planner::new(mesh.sizes.iter().filter_map(|size| size.index().cloned()));
        Self {
            mesh: mesh.clone(),
            pathfinder: Pathfinder { planner, short_of: None },
            path: Path::empty(mesh),
            nearby,
            spots,
            survey,
            hierarchical,
        }
    }

    /// The mesh that it asks.
    pub fn mesh(&self) -> &NavMesh {
        &self.mesh
    }

    /// The best path between two positions. It stays valid until the next question; to keep it, clone it, or
    /// [`clone_from`](Clone::clone_from) it into an earlier one, which allocates nothing.
    ///
    /// # Errors
    /// An end is off the mesh or not finite, the goal is unreachable, or the options are for another mesh.
    #[doc(alias("findPath", "findStraightPath"))]
    pub fn find_path(
        &mut self,
        from: impl Into<Place>,
        to: impl Into<Place>,
        options: Options,
    ) -> Result<&Path, QueryError> {
        self.plan([from.into(), to.into()], &options)?;
        Ok(&self.path)
    }

    fn plan(&mut self, ends: [Place; 2], options: &Options) -> Result<(), QueryError> {
        let (ground, metric) = options.ground(&self.mesh)?;
        self.pathfinder.begin(ground, metric, options, ends)?;
        self.pathfinder.finish(ground, metric, options, &mut self.path)
    }

    /// The [cost](Path::cost) of that path, without its points where the index can tell. In
    /// [`Mode::Shortest`](crate::Mode::Shortest) it is the walking distance.
    ///
    /// # Errors
    /// As [`find_path`](Self::find_path).
    pub fn find_cost(
        &mut self,
        from: impl Into<Place>,
        to: impl Into<Place>,
        options: Options,
    ) -> Result<f64, QueryError> {
        let (from, to) = (from.into(), to.into());
        if options.partial {
            return self.find_path(from, to, options).map(Path::cost);
        }
        let (ground, metric) = options.ground(&self.mesh)?;
        let ends = ground.locate_ends(from, to, metric)?;
        self.pathfinder.cost(ground, metric, &options, ends, &mut self.path)
    }

    /// Whether any way leads from one position to the other. This searches no polygons: it compares islands and, if
    /// doors, filters or links bear on the answer, walks the small graph of the pieces between them.
    ///
    /// # Errors
    /// An end is off the mesh or not finite, or the options are for another mesh.
    pub fn is_reachable(
        &mut self,
        from: impl Into<Place>,
        to: impl Into<Place>,
        options: Options,
    ) -> Result<bool, QueryError> {
        let (ground, metric) = options.ground(&self.mesh)?;
        let [start, goal] = ground.locate_ends(from.into(), to.into(), metric)?;
        Ok(self.pathfinder.planner.reach.connects(ground, metric, start.polygon, goal.polygon))
    }

    /// The place on the mesh for a position, which has the height of the ground. Of floors that lie over each other,
    /// the position's own height picks the nearest.
    ///
    /// # Errors
    /// The position is off the mesh or not finite, or the options are for another mesh.
    #[doc(alias("findNearestPoly", "getPolyHeight"))]
    pub fn locate(&self, position: impl Into<Place>, options: Options) -> Result<Location, QueryError> {
        let (ground, metric) = options.ground(&self.mesh)?;
        Ok(Location::new(ground, ground.locate(position.into(), metric)?))
    }

    /// As [`locate`](Self::locate), trying last frame's polygon and its neighbours first, whatever their height.
    ///
    /// # Errors
    /// As `locate`, or the polygon is another mesh's.
    pub fn locate_from(
        &self,
        last: PolygonId,
        position: impl Into<Position>,
        options: Options,
    ) -> Result<Location, QueryError> {
        self.locate(Place { position: position.into(), hint: Some(last) }, options)
    }

    /// The area that a position lies in, such as to slow a character in mud or to pick the sound of its steps.
    ///
    /// # Errors
    /// As [`locate`](Self::locate).
    pub fn area_at(&self, position: impl Into<Place>, options: Options) -> Result<Option<Area<'_>>, QueryError> {
        let (ground, metric) = options.ground(&self.mesh)?;
        let area = ground.area_of(ground.locate(position.into(), metric)?.polygon);
        // The world may be of another load of the file, and the answer has to outlast it.
        let legend = options.contents(&self.mesh)?.legend();
        let area = if (area as usize) < legend.areas.len() {
            area
        } else {
            ground.legend.area(area).map_or(area, |own| legend.area_for(own))
        };
        Ok(legend.area(area).map(Area))
    }

    /// The point of open ground that is nearest, however far that is. Where the ground has several heights, they
    /// count too.
    ///
    /// # Errors
    /// The position is not finite, no ground is open, or the options are for another mesh.
    #[doc(alias("closestPointOnPoly"))]
    pub fn nearest_point(&self, position: impl Into<Position>, options: Options) -> Result<Location, QueryError> {
        let (ground, metric) = options.ground(&self.mesh)?;
        let position = position.into();
        finite_units(&ground.legend, position)?;
        let nearest = ground.nearest(position, f64::INFINITY, |polygon| metric.is_open(ground.polygon(polygon).zone));
        nearest.map(|spot| Location::new(ground, spot)).ok_or(QueryError::StartOffMesh)
    }
}

impl NavMesh {
    /// The cheapest path, with all doors open. This allocates on every call: for more than a few paths, or for any
    /// other question, keep a [`Query`].
    ///
    /// # Errors
    /// An end is off the mesh or not finite, or the goal is unreachable.
    pub fn find_path(&self, from: impl Into<Place>, to: impl Into<Place>) -> Result<Path, QueryError> {
        Query::cold(self).find_path(from, to, Options::new()).cloned()
    }
}

impl fmt::Debug for Query {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Query").field("mesh", &self.mesh).finish_non_exhaustive()
    }
}
