//! Places the hierarchy's nodes: wherever a cheapest way may bend, whatever the doors and the costs.

use navbake_format::{NONE, Site};
use navbake_kernel::Vec2;
use navbake_mesh::Mesh;
use navbake_search::site::site_point;

/// Vertices, then points on borders, then every link end in order. `None` if there would be more than `most`.
pub(super) fn place(mesh: &Mesh, spacing: f64, most: usize) -> Option<Vec<Site>> {
    let mut sites = Vec::new();
    for (index, vertex) in (0..).zip(&mesh.vertices).filter(|(_, vertex)| vertex.is_reflex || vertex.is_on_border) {
        let is_on_wall = mesh.edge(vertex.edge).portal == NONE;
        // A door can make a reflex vertex only of ground that spans more than half a turn.
        if is_on_wall && !vertex.is_reflex && !joins_areas(mesh, index) {
            continue;
        }
        // Where two zones round a vertex touch only there, closing those between them must part them.
        let zone = |edge: u32| mesh.polygon(mesh.edge(edge).polygon).zone;
        let changes =
            mesh.fan(index).filter(|&edge| mesh.rotate(edge, false).1.is_some_and(|next| zone(next.1) != zone(edge)));
        if changes.count() > if is_on_wall { 1 } else { 3 } {
            sites.extend(mesh.fan(index).map(Site::Corner));
        } else {
            sites.push(Site::Vertex(index));
        }
    }
    // For each polygon, the points on its borders so far.
    let mut placed = vec![Vec::new(); mesh.polygon_count()];
    for (index, portal) in (0..).zip(&mesh.portals) {
        let polygons = [mesh.edge(portal.edge).polygon, portal.beyond];
        if index < portal.twin && mesh.area_of(polygons[0]) != mesh.area_of(polygons[1]) {
            let corners = polygons.iter().flat_map(|&polygon| mesh.ring(polygon));
            let corners = corners.map(|edge| &mesh.vertices[edge.vertex as usize]);
            let corners =
                corners.filter(|vertex| vertex.is_on_border || vertex.is_reflex).map(|vertex| Vec2::from(vertex.at));
            let others = corners.chain(polygons.iter().flat_map(|&polygon| placed[polygon as usize].iter().copied()));
            let link_ends =
                polygons.iter().flat_map(|&polygon| mesh.link_ends_of(polygon)).map(|end| mesh.link_end(end).at);
            for fraction in fractions(portal.segment(), spacing, others.chain(link_ends)) {
                let site = Site::Border { edge: portal.edge, fraction: (fraction * 65536.0).round() as u16 };
                let at = site_point(mesh, site);
                // A sliver may have no lattice point there to look from.
                if polygons.iter().all(|&polygon| mesh.settle(polygon, at).at.distance(at) <= 2.0) {
                    polygons.iter().for_each(|&polygon| placed[polygon as usize].push(at));
                    sites.push(site);
                }
            }
            if sites.len() > most {
                return None;
            }
        }
    }
    sites.extend((0..mesh.link_ends.len() as u32).map(Site::LinkEnd));
    Some(sites)
}

pub(super) fn joins_areas(mesh: &Mesh, vertex: u32) -> bool {
    let area = |edge: u32| mesh.area_of(mesh.edge(edge).polygon);
    mesh.fan(vertex).any(|edge| area(edge) != area(mesh.vertices[vertex as usize].edge))
}

/// Where a border gets nodes, between its ends. Dear ground is best crossed square on, so each point of `others` that
/// is within a spacing gets a node opposite it, unless one is nearly as square on already. Even ones fill the gaps.
fn fractions((right, left): (Vec2, Vec2), spacing: f64, others: impl Iterator<Item = Vec2>) -> Vec<f64> {
    let (length, gap) = (right.distance(left), spacing / right.distance(left));
    let near = others.map(|at| (at, at.nearest_on(right, left).distance(at))).filter(|other| other.1 < spacing);
    // Each with how far it must be from another node. A fraction is stored in 16 bits.
    let feet = near.map(|(at, height)| (at.fraction_along(right, left), (height / 3.0 / length).max(1.0 / 16384.0)));
    let mut feet = Vec::from_iter(feet.filter(|(foot, apart)| foot + apart < 1.0));
    feet.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut fractions, mut latest) = (Vec::new(), 0.0);
    for (foot, apart) in feet.into_iter().chain([(1.0, 0.0)]) {
        if foot - latest >= apart {
            let pieces = ((foot - latest) / gap).ceil();
            fractions.extend((1..=pieces as u32).map(|piece| latest + (foot - latest) * f64::from(piece) / pieces));
            latest = foot;
        }
    }
    // The last is the border's own end.
    fractions.pop();
    fractions
}
