//! Lays a validated file's arrays out for searches, in time linear in their size.

use std::sync::Arc;

use navbake_format::{Baked, Facet, Metadata, NONE};
use navbake_kernel::Vec2;
use navbake_kernel::lattice::difference;

use crate::elements::{Detail, Edge, LinkEnd, Polygon, Portal, Vertex};
use crate::legend::Legend;
use crate::mesh::Mesh;

impl Mesh {
    /// The polygons of `baked`, which must have passed [`Baked::validate`]. Its metadata is not read.
    pub(crate) fn new(legend: Arc<Legend>, baked: &Baked) -> Self {
        let (polygons, edges) = polygons_and_edges(baked);
        let portals = portals(baked, &polygons, &edges);
        let vertex = |&at: &[i32; 2]| Vertex { at, edge: NONE, is_reflex: false, is_on_border: false };
        let mut mesh = Self {
            vertices: baked.vertices.iter().map(vertex).collect(),
            flat: flat_height(&legend.facets).filter(|_| legend.detail_meshes.is_empty()),
            details: baked.polygon_facets.iter().map(|&facet| Detail { facet, first_link_end: NONE }).collect(),
            link_ends: link_ends(&legend, portals.len() as u32 / 2),
            node_count: portals.len() / 2 + 2 * legend.links.len(),
            placed_links: Vec::new(),
            placed_facets: Vec::new(),
            has_areas: !legend.areas.is_empty(),
            has_spirals: false,
            regions: Vec::new(),
            borders: vec![NONE; portals.len()],
            border_count: 0,
            legend,
            edges,
            polygons,
            portals,
        };
        mesh.classify_vertices();
        if mesh.flat.is_none() {
            mesh.find_spirals();
        }
        mesh
    }

    /// Puts a link's end in a polygon's list, or with [`NONE`] in none. The link can be taken while both its ends are
    /// in live polygons.
    pub(crate) fn list_link_end(&mut self, end: u32, polygon: u32, is_live: bool) {
        let detail = self.details.get_mut(polygon as usize);
        let next = detail.map_or(NONE, |detail| std::mem::replace(&mut detail.first_link_end, end));
        let is_laid = is_live && self.link_end(end ^ 1).is_present;
        self.link_ends[end as usize] = LinkEnd { polygon, next, is_present: is_live, is_laid, ..*self.link_end(end) };
        self.link_ends[end as usize ^ 1].is_laid = is_laid;
    }

    /// How many of the four axes the polygon's corner at the start of an edge sweeps over.
    pub fn quarter_turns(&self, edge: u32) -> u32 {
        let quadrant = |to: u32| match difference(self.edge(to).at, self.edge(edge).at).map(i64::signum) {
            [1, 0 | 1] => 0_u32,
            [_, 1] => 1,
            [-1, _] => 2,
            _ => 3,
        };
        quadrant(self.previous(edge)).wrapping_sub(quadrant(self.next(edge))) % 4
    }

    /// Whether a fan of corners with so many [quarter turns](Self::quarter_turns) makes a whole turn between its walls,
    /// or more than one if it has none. Only floors that lie over each other can, as a spiral stair with no post does.
    /// `seems_convex` says that it has walls, and that they make no reflex corner.
    pub fn winds(quarter_turns: u32, seems_convex: bool) -> bool {
        // A reflex corner of under a whole turn may sweep over all four axes too.
        quarter_turns > 4 - u32::from(seems_convex)
    }

    fn find_spirals(&mut self) {
        let mut turns = vec![0; self.vertices.len()];
        (0..self.edges.len() as u32)
            .for_each(|edge| turns[self.edge(edge).vertex as usize] += self.quarter_turns(edge));
        for (vertex, turns) in self.vertices.iter_mut().zip(turns) {
            let has_walls = self.edges.get(vertex.edge as usize).is_some_and(|edge| edge.portal == NONE);
            if Self::winds(turns, has_walls && !vertex.is_reflex) {
                (vertex.is_reflex, self.has_spirals) = (true, true);
            }
        }
    }

    fn classify_vertices(&mut self) {
        // For each vertex, where the wall that arrives at it starts and where the one that leaves it ends.
        let mut walls = vec![[None; 2]; self.vertices.len()];
        for polygon in 0..self.polygon_count() as u32 {
            let edges = self.edges_of(polygon);
            let mut index = edges.end - 1;
            for next in edges {
                let (edge, after) = (*self.edge(index), *self.edge(next));
                let vertex = &mut self.vertices[edge.vertex as usize];
                if edge.portal == NONE || vertex.edge == NONE {
                    vertex.edge = index;
                }
                if edge.portal == NONE {
                    walls[edge.vertex as usize][1] = Some(after.at);
                    walls[after.vertex as usize][0] = Some(edge.at);
                } else if self.portal(edge.portal).zone_beyond != self.polygon(polygon).zone {
                    self.borders[edge.portal as usize] = self.border_count as u32;
                    self.border_count += 1;
                    self.vertices[edge.vertex as usize].is_on_border = true;
                }
                index = next;
            }
        }
        for (vertex, walls) in self.vertices.iter_mut().zip(walls) {
            if let [Some(before), Some(after)] = walls {
                let [before, at, after] = [before, vertex.at, after].map(Vec2::from);
                vertex.is_reflex = (at - before).cross(after - at) < 0.0;
            }
        }
    }
}

fn flat_height(facets: &[Facet]) -> Option<f64> {
    let first = facets.first()?.height;
    facets.iter().all(|facet| facet.height == first && facet.slope == [0.0; 2]).then_some(first)
}

fn polygons_and_edges(baked: &Baked) -> (Vec<Polygon>, Vec<Edge>) {
    let mut polygons = Vec::with_capacity(baked.polygon_starts.len());
    let mut edges = Vec::with_capacity(baked.edge_vertices.len());
    let mut portals = 0;
    for (polygon, &zone) in baked.polygon_zones.iter().enumerate() {
        let (first_edge, first_portal) = (edges.len() as u32, portals);
        for &vertex in baked.ring(polygon) {
            let is_portal = baked.edge_twins[edges.len()] != NONE;
            let portal = if is_portal { portals } else { NONE };
            edges.push(Edge { at: baked.vertices[vertex as usize], vertex, polygon: polygon as u32, portal });
            portals += u32::from(is_portal);
        }
        polygons.push(Polygon {
            edges: [first_edge, edges.len() as u32],
            portals: [first_portal, portals],
            zone,
            ..Polygon::default()
        });
    }
    (polygons, edges)
}

fn portals(baked: &Baked, polygons: &[Polygon], edges: &[Edge]) -> Vec<Portal> {
    let mut portals: Vec<Portal> = Vec::with_capacity(polygons.last().map_or(0, |cell| cell.portals[1] as usize));
    let mut nodes = 0..;
    for (index, (edge, &twin)) in (0..).zip(edges.iter().zip(&baked.edge_twins)) {
        let Some(twin) = edges.get(twin as usize) else { continue };
        let beyond = twin.polygon as usize;
        portals.push(Portal {
            right: edge.at,
            left: twin.at,
            ends: [edge.vertex, twin.vertex],
            edge: index,
            beyond: twin.polygon,
            zone_beyond: polygons[beyond].zone,
            exits: polygons[beyond].portals,
            twin: twin.portal,
            node: portals.get(twin.portal as usize).map(|twin| twin.node).or_else(|| nodes.next()).unwrap_or(0),
            goals: [0, u32::MAX],
            leads_to_link: true,
        });
    }
    portals
}

/// The ends in no polygon yet.
fn link_ends(legend: &Metadata, first_node: u32) -> Vec<LinkEnd> {
    let end = |end: usize| {
        let link = &legend.links[end / 2];
        let cost = link.cost / legend.unit;
        LinkEnd {
            at: link.ends[end % 2].at.into(),
            polygon: NONE,
            link: end as u32 / 2,
            other: end as u32 ^ 1,
            next: NONE,
            is_present: false,
            is_laid: false,
            node: first_node + end as u32,
            is_entrance: end.is_multiple_of(2) || !link.one_way,
            cost,
        }
    };
    (0..2 * legend.links.len()).map(end).collect()
}
