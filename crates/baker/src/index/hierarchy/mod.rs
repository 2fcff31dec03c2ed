//! The shape of the index for doors, areas and links. `navbake-search` says how it is used.

mod dissection;
mod flow;
mod links;
mod sightlines;
mod sites;

use navbake_format::{Hierarchy, Sightline};
use navbake_kernel::Vec2;
use navbake_mesh::BakedMesh;
use navbake_search::cch::Cch;
use navbake_search::site::site_point;

use crate::progress::{Halt, Report};

/// The nodes on a border are at most this many times the width of an average polygon apart. Polygons are small where a
/// level has detail, so that is the scale at which ways have to choose.
const SPACING: f64 = 1.2;

/// They are also no farther apart than this fraction of the level's width, which matters for a level of a few large
/// polygons.
const WIDEST_SPACING: f64 = 1.0 / 48.0;

/// Ways up to this many times as costly as the level is long, or with areas eight times that, fit the weights' 31 bits.
const HEADROOM: f64 = 4.0;

/// `None` if it would have more than `most_sightlines`. `length` is about that of the level's longest way, in lattice
/// units.
pub(super) fn build(
    mesh: &BakedMesh,
    length: f64,
    most_sightlines: usize,
    report: Report,
) -> Result<Option<Hierarchy>, Halt> {
    let size = Vec2::from(mesh.tree.bounds.high) - mesh.tree.bounds.low.into();
    let polygon_width = (mesh.area_totals.last().unwrap_or(&0.0) / mesh.polygon_count() as f64).sqrt();
    let spacing = (SPACING * polygon_width).min(WIDEST_SPACING * size.x.max(size.y)).max(256.0);
    let headroom = HEADROOM * if mesh.legend.areas.is_empty() { 1.0 } else { 8.0 };
    let unit = headroom * length.max(f64::from(1 << 26)) / f64::from(i32::MAX);

    let Some(sites) = sites::place(mesh, spacing, most_sightlines) else { return Ok(None) };
    let Some((classes, mut sightlines)) = sightlines::find(mesh, &sites, most_sightlines, report)? else {
        return Ok(None);
    };
    if sites.len() + classes.len() >= Hierarchy::MOST_NODES {
        return Ok(None);
    }
    // The link ends are the last sites, in their order.
    let links =
        (sites.len() - mesh.link_ends.len()..sites.len()).step_by(2).map(|start| [start as u32, start as u32 + 1]);
    let points = Vec::from_iter(sites.iter().map(|&site| site_point(mesh, site)));
    if !mesh.link_ends.is_empty() {
        links::drop_needless(mesh, &points, &classes, &mut sightlines);
    }
    let fronts = dissection::order(&points, sightlines.iter().map(|line| line.nodes).chain(links));

    let mut ranks = vec![0; sites.len()];
    fronts.iter().flatten().zip(0..).for_each(|(&node, rank)| ranks[node as usize] = rank);
    for Sightline { nodes, .. } in &mut sightlines {
        *nodes = nodes.map(|node| ranks[node as usize]);
        nodes.sort_unstable();
    }
    sightlines.sort_unstable();
    let sites = fronts.iter().flatten().map(|&node| sites[node as usize]).collect();
    let fronts = fronts.iter().map(|front| front.len() as u32).collect();
    Ok(Some(Hierarchy { unit, spacing, least_kept: u32::MAX, sites, fronts, classes, sightlines }))
}

/// Loads a hierarchy as a game will, unless it takes more than `room` bytes. If there are doors, it first keeps as much
/// for their changes as there is room for.
pub(super) fn fit(mesh: &BakedMesh, stored: &mut Hierarchy, room: u64) -> Option<Cch> {
    let mut load = |least_kept: u32| {
        stored.least_kept = least_kept;
        Cch::new(mesh, stored).ok().filter(|cch| cch.bytes() <= room)
    };
    load(u32::MAX)?;
    let choices = (7..14).map(|power| 1 << power).filter(|_| !mesh.legend.doors.is_empty());
    choices.chain([u32::MAX]).find_map(load)
}
