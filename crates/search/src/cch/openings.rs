//! The mesh as the looks read it.

use navbake_format::Site;
use navbake_mesh::{Mesh, NONE, Portal};

use super::graph::Graph;

/// All that the look reads of most portals, in half a cache line.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub(super) struct Opening {
    pub(super) right: [i32; 2],
    pub(super) left: [i32; 2],
    pub(super) goals: [u32; 2],
    /// The first opening of the polygon beyond.
    pub(super) onward: u32,
    /// One past the last of this polygon's openings that are of use if the first is, with the flags below.
    pub(super) end: u32,
}

/// The area changes here.
pub(super) const BORDER: u32 = 1 << 31;
/// The zone changes here, so the ground beyond may be blocked.
pub(super) const GATE: u32 = 1 << 30;
/// The polygon has link ends.
pub(super) const LINKS: u32 = 1 << 29;
/// It leads to a link or to another area, and so is of use whatever the goal.
pub(super) const FURNISHED: u32 = 1 << 28;
pub(super) const FLAGS: u32 = BORDER | GATE | LINKS | FURNISHED;

/// The rest of what is kept for an opening.
#[derive(Clone, Copy, Default)]
pub(super) struct Detail {
    /// At its right and left ends, or [`NONE`].
    pub(super) nodes: [u32; 2],
    pub(super) zone_beyond: u32,
    pub(super) portal: u32,
    pub(super) polygon: u32,
    pub(super) first_link_end: u32,
    /// Its range of [`Openings::points`].
    pub(super) points: [u32; 2],
}

/// The portals again. Each polygon's start with those that lead to the most goals, and then the furnished ones, since
/// most queries need no others. A polygon that has none gets one that leads nowhere, so each can be named by its first.
pub(super) struct Openings {
    pub(super) all: Vec<Opening>,
    pub(super) details: Vec<Detail>,
    pub(super) firsts: Vec<u32>,
    /// The nodes along each border, with their fractions of the way from right to left.
    pub(super) points: Vec<(f32, u32)>,
    /// For each edge of the mesh, the node at its start, or [`NONE`].
    pub(super) corners: Vec<u32>,
    /// The link ends, polygon by polygon.
    pub(super) link_ends: Vec<LinkPoint>,
}

#[derive(Clone, Copy)]
pub(super) struct LinkPoint {
    pub(super) at: [i32; 2],
    pub(super) node: u32,
    /// Whether the link can be entered here, and whether left.
    pub(super) serves: [bool; 2],
    pub(super) is_last: bool,
}

impl Openings {
    pub(super) fn new(mesh: &Mesh, graph: &Graph) -> Self {
        let (mut of_vertices, mut corners, mut on_portals) =
            (vec![NONE; mesh.vertices.len()], vec![NONE; mesh.edges.len()], Vec::new());
        for (index, node) in (0..).zip(&graph.nodes) {
            match node.site {
                Site::Vertex(vertex) => of_vertices[vertex as usize] = index,
                Site::Corner(edge) => corners[edge as usize] = index,
                Site::Border { edge, fraction } => {
                    let (portal, fraction) = (mesh.edge(edge).portal, u32::from(fraction));
                    on_portals.extend([(portal, fraction, index), (mesh.portal(portal).twin, 65536 - fraction, index)]);
                }
                Site::LinkEnd(_) => {}
            }
        }
        on_portals.sort_unstable();
        corners
            .iter_mut()
            .zip(&mesh.edges)
            .for_each(|(node, edge)| *node = of_vertices[edge.vertex as usize].min(*node));
        let mut firsts = vec![0];
        for polygon in 0..mesh.polygon_count() as u32 {
            firsts.push(firsts[polygon as usize] + mesh.portals_of(polygon).len().max(1) as u32);
        }
        let (is_furnished, total) = (furnished_parts(mesh), firsts[mesh.polygon_count()] as usize);
        let (mut all, mut details, mut order) = (Vec::with_capacity(total), Vec::with_capacity(total), Vec::new());
        let mut link_ends = Vec::with_capacity(mesh.link_ends.len());
        for polygon in 0..mesh.polygon_count() as u32 {
            let first_link_end = link_ends.len() as u32;
            link_ends.extend(mesh.link_ends_of(polygon).map(|end| LinkPoint {
                at: mesh.link_end(end).at.to_vertex(),
                node: graph.link_nodes[end as usize],
                serves: [end, end ^ 1].map(|end| mesh.link_end(end).is_entrance),
                is_last: mesh.link_end(end).next == NONE,
            }));
            let main = mesh.portals_of(polygon).map(|portal| mesh.portal(portal).goals).max_by_key(|goals| goals[1]);
            order.clear();
            order.extend(mesh.portals_of(polygon).map(|index| {
                let portal = mesh.portal(index);
                let is_border = mesh.area_of(portal.beyond) != mesh.area_of(polygon);
                (Some(portal.goals) != main, !(is_border || is_furnished(portal)), is_border, index)
            }));
            order.sort_unstable();
            let usual = order.iter().filter(|&&(is_minor, is_bare, ..)| !(is_minor && is_bare)).count();
            let end = (all.len() + usual) as u32 | (LINKS * u32::from(link_ends.len() as u32 > first_link_end));
            for &(_, is_bare, is_border, index) in &order {
                let portal @ &Portal { right, left, zone_beyond, goals, .. } = mesh.portal(index);
                let flags =
                    [(BORDER, is_border), (GATE, zone_beyond != mesh.polygon(polygon).zone), (FURNISHED, !is_bare)];
                let end = flags.iter().fold(end, |end, &(flag, is_set)| end | (flag * u32::from(is_set)));
                all.push(Opening { right, left, goals, onward: firsts[portal.beyond as usize], end });
                let points = [index, index + 1].map(|portal| {
                    if is_border { on_portals.partition_point(|point| point.0 < portal) as u32 } else { 0 }
                });
                let nodes = [portal.edge, mesh.next(portal.edge)].map(|edge| corners[edge as usize]);
                details.push(Detail { nodes, zone_beyond, portal: index, polygon, first_link_end, points });
            }
            if mesh.portals_of(polygon).is_empty() {
                all.push(Opening { end, ..Opening::default() });
                details.push(Detail { polygon, first_link_end, ..Detail::default() });
            }
        }
        let points = on_portals.iter().map(|&(_, fraction, node)| (fraction as f32 / 65536.0, node)).collect();
        Self { all, details, firsts, points, corners, link_ends }
    }

    pub(super) fn bytes(&self) -> usize {
        let lists = size_of_val(&self.firsts[..]) + size_of_val(&self.points[..]) + size_of_val(&self.corners[..]);
        size_of_val(&self.all[..]) + size_of_val(&self.details[..]) + size_of_val(&self.link_ends[..]) + lists
    }
}

/// Tells whether the part of the mesh behind a portal holds a link's end or a border between areas.
fn furnished_parts(mesh: &Mesh) -> impl Fn(&Portal) -> bool {
    // How many polygons below each rank have either.
    let mut totals = vec![0; mesh.polygon_count() + 1];
    for polygon in 0..mesh.polygon_count() as u32 {
        let is_on_border =
            mesh.portals_of(polygon).any(|own| mesh.area_of(mesh.portal(own).beyond) != mesh.area_of(polygon));
        totals[mesh.polygon(polygon).rank as usize + 1] =
            u32::from(is_on_border || mesh.link_ends_of(polygon).next().is_some());
    }
    (1..totals.len()).for_each(|rank| totals[rank] += totals[rank - 1]);
    move |portal| {
        let below = |rank: u32| totals[(rank as usize).min(totals.len() - 1)];
        let (first, (end, wraps)) = (portal.goals[0], portal.goals[0].overflowing_add(portal.goals[1]));
        if wraps { below(end) + below(u32::MAX) > below(first) } else { below(end) > below(first) }
    }
}
