//! The loaded hierarchy.

use std::sync::Arc;

use navbake_format::{FormatError, Hierarchy, LANDMARKS};
use navbake_mesh::BakedMesh;

use super::cache::{Cache, Set};
use super::customize::Weights;
use super::fronts::Fronts;
use super::graph::Graph;
use super::heuristic::Tables;
use super::job::Shape;
use super::openings::Openings;
use super::potentials::Potentials;
use super::pricing::Pricing;
use crate::metric::Metric;

/// A set of weights may take this much for each edge and link end of the mesh, and the spare bytes. So a small file
/// cannot claim much.
const BYTES_PER_EDGE: u64 = 2048;
const SPARE_BYTES: u64 = 16 << 20;

/// Where a climb reads fewer blocks of arcs than this on average, steering it costs more than it saves.
const LEAST_STEERED_CLIMB: usize = 400;

pub struct Cch {
    pub(super) graph: Graph,
    pub(super) fronts: Fronts,
    pub(super) openings: Openings,
    pub(super) tables: Tables,
    pub(super) cache: Cache,
    set_bytes: usize,
    /// See [`Shape::sources`].
    sources: Option<Vec<[u32; LANDMARKS]>>,
    /// Whether the level has a border with a cost of 1 on both sides.
    pub(crate) has_free_border: bool,
}

impl Cch {
    /// `stored` must have been validated with the file of `mesh`.
    ///
    /// # Errors
    /// Its weights would take too much time or memory.
    pub fn new(mesh: &BakedMesh, stored: &Hierarchy) -> Result<Self, FormatError> {
        let (graph, legend) = (Graph::new(mesh, stored), &mesh.legend);
        let directions = 1 + usize::from(legend.links.iter().any(|link| link.one_way));
        let fronts = Fronts::new(&graph, &stored.fronts, directions, stored.least_kept);
        let fronts = fronts.ok_or(FormatError::Damaged("its hierarchy is too dense"))?;
        let tables = Tables::new(mesh, &graph);
        let sources = (fronts.climb_blocks > LEAST_STEERED_CLIMB).then(|| tables.sources(&fronts));
        let set_bytes =
            Weights::bytes(&graph, &fronts) + sources.as_ref().map_or(0, |_| Potentials::bytes(graph.nodes.len()));
        if set_bytes as u64 > SPARE_BYTES + BYTES_PER_EDGE * (mesh.edges.len() + mesh.link_ends.len()) as u64 {
            return Err(FormatError::Damaged("its hierarchy is too dense"));
        }
        let is_free = |area: u32| legend.area_costs.get(area as usize).is_none_or(|&cost| cost == 1.0);
        let mut sides = mesh
            .portals
            .iter()
            .map(|portal| [mesh.edge(portal.edge).polygon, portal.beyond].map(|polygon| mesh.area_of(polygon)));
        let has_free_border = sides.any(|[one, other]| one != other && is_free(one) && is_free(other));
        Ok(Self {
            has_free_border,
            tables,
            sources,
            openings: Openings::new(mesh, &graph),
            cache: Cache::new(set_bytes),
            graph,
            fronts,
            set_bytes,
        })
    }

    /// The memory that it takes with one set of weights, in bytes.
    pub fn bytes(&self) -> u64 {
        (self.graph.bytes() + self.fronts.bytes() + self.openings.bytes() + self.tables.bytes() + self.set_bytes) as u64
    }

    /// The most memory that each set of weights takes, in bytes.
    pub fn set_bytes(&self) -> u64 {
        self.set_bytes as u64
    }

    /// The most sets that are kept.
    pub fn capacity(&self) -> usize {
        self.cache.capacity()
    }

    pub fn set_capacity(&self, sets: usize) {
        self.cache.set_capacity(sets);
    }

    /// The most that two nodes on a border are apart, in lattice units.
    pub(crate) fn spacing(&self) -> f64 {
        self.graph.spacing
    }

    /// As [`Cache::work_on`]. The set must be that of `metric`, or akin to it.
    pub(super) fn work_on(&self, mesh: &BakedMesh, metric: Metric, set: &Set, to_the_end: bool) {
        let shape = Shape { graph: &self.graph, fronts: &self.fronts, sources: self.sources.as_deref() };
        self.cache.work_on(shape, set, || Pricing::new(mesh, &self.graph, metric.opened()), to_the_end);
    }

    /// Works out a metric's weights now, unless they are ready.
    pub fn customize(&self, mesh: &BakedMesh, metric: Metric) {
        let pricing = Arc::new(Pricing::new(mesh, &self.graph, metric));
        if let Some(set) = self.cache.admit(&pricing, metric.owners(), true) {
            self.work_on(mesh, metric, &set, true);
        }
    }

    pub fn is_customized(&self, mesh: &BakedMesh, metric: Metric) -> bool {
        self.cache.find(&Pricing::new(mesh, &self.graph, metric)).is_some_and(|set| set.weights.get().is_some())
    }
}
