//! The index's weights for each filter and state of the doors.

use navbake_mesh::BakedMesh;
use navbake_search::Metric;
use navbake_search::cch::Cch;

use crate::mesh::Contents;
use crate::{NavMesh, Options, QueryError};

impl NavMesh {
    /// Brings the index up to date for these options' doors, filter and size now, such as while a level loads or on another
    /// thread.
    ///
    /// No game has to call this. A query that finds the index out of date searches instead, and does up to about a
    /// millisecond of this work. The answers are the same to the bit either way.
    ///
    /// ```
    /// # use navbake_runtime::{Filter, NavMesh, Options, QueryError};
    /// # fn example(mesh: &NavMesh, knight: &Filter) -> Result<(), QueryError> {
    /// let (mesh, knight) = (mesh.clone(), knight.clone());
    /// std::thread::spawn(move || mesh.prepare(Options::new().filter(&knight)));
    /// # Ok(()) }
    /// ```
    ///
    /// Its work is lost if the [capacity](Self::weights_capacity) is 0, or if other filters push it out.
    ///
    /// # Errors
    /// The doors or the filter are another mesh's, or the weight is out of range.
    pub fn prepare(&self, options: Options) -> Result<(), QueryError> {
        self.hierarchy_for(&options)?.into_iter().for_each(|(mesh, cch, metric)| cch.customize(mesh, metric));
        Ok(())
    }

    /// Whether [`prepare`](Self::prepare) would find nothing to do. This depends on other threads' timing, so a
    /// lockstep game must not act on it.
    ///
    /// # Errors
    /// As `prepare`.
    pub fn is_prepared(&self, options: Options) -> Result<bool, QueryError> {
        Ok(self.hierarchy_for(&options)?.is_none_or(|(mesh, cch, metric)| cch.is_customized(mesh, metric)))
    }

    /// For how many combinations of a filter and a state of the doors the index is kept up to date at once. Each takes
    /// at most [`Info::weights_bytes`](crate::Info::weights_bytes). At first it is as many as fit in 64 MiB, but from 8
    /// to 256; on a mesh that needs none it is 0.
    pub fn weights_capacity(&self) -> usize {
        self.hierarchy().map_or(0, Cch::capacity)
    }

    /// Sets that number for this size of the mesh, in all handles, and frees the least recently used weights beyond it. With more
    /// combinations in use than that, the rest are searched for. No answer changes.
    pub fn set_weights_capacity(&self, sets: usize) {
        self.hierarchy().into_iter().for_each(|cch| cch.set_capacity(sets));
    }

    fn hierarchy(&self) -> Option<&Cch> {
        self.contents().index()?.cch.as_ref()
    }

    fn hierarchy_for<'a>(
        &'a self,
        options: &Options<'a>,
    ) -> Result<Option<(&'a BakedMesh, &'a Cch, Metric<'a>)>, QueryError> {
        let contents = options.contents(self)?;
        let metric = options.metric(contents.legend())?;
        let Contents::Whole { mesh, index } = contents else { return Ok(None) };
        Ok(index.cch_for(mesh, metric, options.request.mode).map(|cch| (&**mesh, cch, metric)))
    }
}
