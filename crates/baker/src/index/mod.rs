//! The index: as much of it as pays, and fits the budget.

mod hierarchy;
mod hub_order;
mod hub_trees;
mod trips;
mod visibility;

use navbake_format::{Baked, LANDMARKS, Landmarks};
use navbake_level::{Diagnostic, Origin};
use navbake_mesh::BakedMesh;
use navbake_search::cch::Cch;
use navbake_search::labels::HubLabels;
use navbake_search::{Metric, Rules, effort};

use crate::landmarks::{self, Sites};
use crate::progress::{Halt, Report};
use crate::{IndexBudget, draft};

/// By default, the landmarks and the hub labels get this many bytes for each polygon, and the mesh with its whole index
/// this many.
const LABEL_BYTES: u64 = 2048;
const TOTAL_BYTES: u64 = 4096;

/// The memory of a sightline itself, in bytes, by which the baker can give up early.
const SIGHTLINE_BYTES: u64 = 16;

/// An index is kept though it may be slower by this many nanoseconds a path, which is within the error of the
/// reckoning.
const LEEWAY: u64 = 200;

/// Adds the index to `baked`. Returns a warning if part of it did not fit the budget.
pub(crate) fn build(
    baked: &mut Baked,
    relaxed: &BakedMesh,
    sites: &Sites,
    budget: IndexBudget,
    file: &Origin,
    report: Report,
) -> Result<Option<Diagnostic>, Halt> {
    let own_bytes = relaxed.bytes() + baked.portal_landmarks.as_ref().map_or(0, Landmarks::bytes);
    let polygons = baked.polygon_zones.len() as u64;
    let [label_bytes, bytes] = match budget {
        IndexBudget::Off => return Ok(None),
        _ if relaxed.has_spirals => {
            let message = "floors wind a whole turn round one point, so the mesh has no index";
            let help = "paths stay exact but take longer; put a post there, or bake with a radius";
            return Ok(Some(Diagnostic::new(file, message, help)));
        }
        IndexBudget::Auto => [
            (LABEL_BYTES * polygons).clamp(256 << 10, 512 << 20),
            (TOTAL_BYTES * polygons).saturating_sub(own_bytes).clamp(4 << 20, 1 << 30),
        ],
        IndexBudget::Bytes(bytes) => [bytes; 2],
        IndexBudget::Unlimited => [u64::MAX; 2],
    };
    let warn = |bytes: u64, outcome: &str| {
        let message = format!("the full index does not fit its budget of {bytes} bytes, so {outcome}");
        let help = "paths stay exact but take longer; for the full index, raise the index budget";
        Ok(Some(Diagnostic::new(file, message, help)))
    };
    let table = (2 * LANDMARKS * baked.vertices.len()) as u64;
    if label_bytes < table {
        return warn(label_bytes, "the mesh has none");
    }

    let mut mesh = draft::mesh(baked)?;
    let (legend, trips) = (mesh.legend.clone(), trips::sample(&mesh));
    let (walking, level) =
        (Metric::new(&legend, Rules { is_walk: true, ..Rules::default() }), Metric::of_level(&legend));
    let pays =
        |with: u64, without: u64| budget == IndexBudget::Unlimited || with <= without + LEEWAY * trips.len() as u64;
    let unsteered = effort::of_search(&mesh, walking, &trips);
    mesh.landmarks.vertices = landmarks::for_vertices(relaxed, sites, 1.0);
    let steered = effort::of_search(&mesh, walking, &trips);
    let labels_pay = pays(effort::of_labels(&mesh, &trips), steered.min(unsteered));
    if !labels_pay && !pays(steered, unsteered) {
        mesh.landmarks.vertices = None;
    }
    mesh.landmarks.costs = if label_bytes >= 2 * table { landmarks::for_costs(relaxed, sites) } else { None };
    let used = table * (1 + u64::from(mesh.landmarks.costs.is_some()));
    if labels_pay
        && let Some(entries) = HubLabels::entries_within(label_bytes - used, relaxed)
        && let Some(graph) = visibility::Graph::new(relaxed, entries, report)?
    {
        baked.hub_trees = hub_trees::build(&graph, entries, report)?;
    }

    let (mut lacks_labels, mut lacks_hierarchy) = (labels_pay && baked.hub_trees.is_none(), false);
    if !(legend.doors.is_empty() && legend.areas.is_empty() && legend.links.is_empty()) {
        let labels = baked.hub_trees.as_ref().map(|forest| HubLabels::unpack(&mesh, forest)).transpose()?;
        let (room, length) = (
            bytes.saturating_sub(used),
            baked.portal_landmarks.as_ref().map_or(0.0, |own| own.unit * f64::from(i16::MAX)),
        );
        let rooms = [room.saturating_sub(labels.map_or(0, |labels| labels.bytes(&mesh))), room];
        let mut stored = hierarchy::build(&mesh, length, (room / SIGHTLINE_BYTES).min(1 << 28) as usize, report)?;
        // Most paths on a furnished level come from the hierarchy, so if there is room for only one, the labels give
        // way.
        let loaded =
            stored.as_mut().and_then(|stored| rooms.into_iter().find_map(|room| hierarchy::fit(&mesh, stored, room)));
        // Where the labels would not pay either, the ground is too open for any index, and a larger budget is no help.
        lacks_hierarchy = loaded.is_none() && labels_pay;
        // Closing doors makes a search longer, and the hierarchy no slower. So it is as good as the labels that it
        // stands in for.
        let is_worth = |cch: &Cch| {
            pays(effort::of_hierarchy(&mesh, cch, level, &trips), effort::of_search(&mesh, level, &trips))
                || (labels_pay && !legend.doors.is_empty())
        };
        if let Some(cch) = loaded.filter(is_worth) {
            baked.hub_trees.take_if(|_| cch.bytes() > rooms[0]);
            // With no areas, the hierarchy gives every walk that the labels would.
            lacks_labels = labels_pay && baked.hub_trees.is_none() && !legend.areas.is_empty();
            baked.hierarchy = stored;
        }
    }
    (baked.vertex_landmarks, baked.cost_landmarks) = (mesh.landmarks.vertices, mesh.landmarks.costs);
    match (lacks_labels, &baked.vertex_landmarks) {
        (true, _) if baked.hierarchy.is_some() => warn(bytes, "the mesh has no hub labels"),
        (true, Some(_)) => warn(label_bytes, "the mesh has a lean one"),
        (true, None) => warn(label_bytes, "the mesh has none"),
        (false, _) if lacks_hierarchy => warn(bytes, "the mesh has none for its doors, areas and links"),
        (false, _) => Ok(None),
    }
}
