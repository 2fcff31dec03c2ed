//! A search that is spread over frames.

use crate::options::KeptOptions;
use crate::{NavMesh, Options, Path, Place, Query, QueryError};

/// How far a [`Search`] has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[must_use]
pub enum SearchStatus {
    /// The budget ran out first.
    Searching,
    /// The path is the final one.
    Done,
}

/// A path query that does a bounded amount of work at a time, and ends with the answer that
/// [`Query::find_path`] gives. It heeds the doors and filter as they were when it started. If its
/// [`World`](crate::World) changes, it is [stale](QueryError::Stale) and has to be started again; one
/// of a [`Snapshot`](crate::Snapshot) goes on.
///
/// ```
/// # use navbake_runtime::{NavMesh, Options, SearchStatus, QueryError, Search};
/// # fn example(mesh: &NavMesh) -> Result<(), QueryError> {
/// let mut search = Search::new(mesh);
/// search.start([1.0, 1.0], [19.0, 9.0], Options::new())?;
/// while search.advance(200)? == SearchStatus::Searching {
///     let way_so_far = search.path()?; // the character can set off along this
/// }
/// let path = search.path()?;
/// # Ok(()) }
/// ```
#[derive(Debug)]
pub struct Search {
    query: Query,
    options: KeptOptions,
    /// Why there is no search to go on with.
    failure: Option<QueryError>,
}

impl Search {
    /// A search of `mesh`, not yet started. It can be started any number of times, and reuses its memory.
    pub fn new(mesh: &NavMesh) -> Self {
        Self { query: Query::new(mesh), options: KeptOptions::default(), failure: Some(QueryError::NotStarted) }
    }

    /// Drops any search under way, and starts another. What the index can answer is done at once. While its weights are
    /// not [prepared](NavMesh::prepare) that takes as long as a search, so that the frame in which this one ends never
    /// depends on them.
    ///
    /// # Errors
    /// As [`Query::find_path`]: an unreachable goal is known from the start.
    #[doc(alias("initSlicedFindPath"))]
    pub fn start(&mut self, from: impl Into<Place>, to: impl Into<Place>, options: Options) -> Result<(), QueryError> {
        let Query { mesh, pathfinder, .. } = &mut self.query;
        let begun = options
            .ground(mesh)
            .and_then(|(ground, metric)| pathfinder.begin(ground, metric, &options, [from.into(), to.into()]));
        self.options.keep(options, mesh);
        self.failure = begun.clone().err();
        begun
    }

    /// Searches on through at most `budget` polygons.
    ///
    /// # Errors
    /// The search was not started, failed to start, or is stale.
    #[doc(alias("updateSlicedFindPath"))]
    pub fn advance(&mut self, mut budget: usize) -> Result<SearchStatus, QueryError> {
        self.failure.clone().map_or(Ok(()), Err)?;
        let Query { mesh, pathfinder, .. } = &mut self.query;
        let is_done = self.options.with(mesh, |_, ground, metric| {
            pathfinder.planner.advance(ground, metric, &mut budget).map_err(QueryError::unreachable)
        })?;
        Ok(if is_done { SearchStatus::Done } else { SearchStatus::Searching })
    }

    /// The answer once it is [done](SearchStatus::Done). Until then, the best way so far: one to the goal if any is
    /// known, and otherwise a [partial](Path::is_partial) one to the place that seems nearest to it.
    ///
    /// # Errors
    /// The search was not started, failed to start, or is stale.
    #[doc(alias("finalizeSlicedFindPath"))]
    pub fn path(&mut self) -> Result<&Path, QueryError> {
        self.failure.clone().map_or(Ok(()), Err)?;
        let Query { mesh, pathfinder, path, .. } = &mut self.query;
        self.options.with(mesh, |options, ground, metric| {
            pathfinder.write(ground, metric, options, path);
            Ok(())
        })?;
        Ok(path)
    }
}
