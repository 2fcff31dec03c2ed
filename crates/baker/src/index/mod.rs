//! The index for exact paths: the largest that fits the budget.

mod hub_order;
mod hub_trees;
mod visibility;

use navbake_format::{Baked, LANDMARKS};
use navbake_level::{Diagnostic, Origin};
use navbake_mesh::BakedMesh;
use navbake_search::labels::HubLabels;

use crate::IndexBudget;
use crate::landmarks::{self, Sites};
use crate::progress::{Halt, Report};

/// Adds the index to `baked`. Returns a warning if it had to be lean or left out.
pub(crate) fn build(
    baked: &mut Baked,
    relaxed: &BakedMesh,
    sites: &Sites,
    budget: IndexBudget,
    file: &Origin,
    report: Report,
) -> Result<Option<Diagnostic>, Halt> {
    let bytes = match budget {
        IndexBudget::Off => return Ok(None),
        IndexBudget::Auto => (2048 * baked.polygon_zones.len() as u64).clamp(256 << 10, 512 << 20),
        IndexBudget::Bytes(bytes) => bytes,
        IndexBudget::Unlimited => u64::MAX,
    };
    let warn = |outcome: &str| {
        let message = format!("the full index does not fit its budget of {bytes} bytes, so {outcome}");
        let help = "paths stay exact but take longer; for the full index, raise the index budget";
        Ok(Some(Diagnostic::new(file, message, help)))
    };
    let table = (2 * LANDMARKS * baked.vertices.len()) as u64;
    let Some(mut for_labels) = bytes.checked_sub(table) else {
        return warn("the mesh has none");
    };
    let by_cost = if for_labels >= table { landmarks::for_costs(relaxed, sites) } else { None };
    for_labels -= by_cost.as_ref().map_or(0, |_| table);
    (baked.vertex_landmarks, baked.cost_landmarks) = (landmarks::for_vertices(relaxed, sites, 1.0), by_cost);
    if let Some(entries) = HubLabels::entries_within(for_labels, relaxed)
        && let Some(graph) = visibility::Graph::new(relaxed, entries, report)?
    {
        baked.hub_trees = hub_trees::build(&graph, entries, report)?;
    }
    match (&baked.hub_trees, &baked.vertex_landmarks) {
        (Some(_), _) => Ok(None),
        (None, Some(_)) => warn("the mesh has a lean one"),
        (None, None) => warn("the mesh has none"),
    }
}
