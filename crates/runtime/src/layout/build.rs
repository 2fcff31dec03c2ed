//! Lays a validated file out for queries, in time linear in its size.

use std::sync::Arc;

use navbake_format::{Baked, Facet, FormatError, Header, Metadata};

use super::{Bounds, Cell, Detail, Edge, Layout, LinkEnd, NONE, Portal, Sheet, Vertex, dead_ends};
use crate::routing::labels::HubLabels;
use crate::world::Chart;
use navbake_kernel::vec2::Vec2;

impl Layout {
    /// `baked` must have passed [`Baked::validate`]. For a world, the layout has no polygons.
    pub(crate) fn new(mut baked: Baked, header: Header) -> Result<Self, FormatError> {
        let metadata = std::mem::take(&mut baked.metadata);
        let mut door_zones = vec![Vec::new(); metadata.doors.len()];
        for (index, zone) in (0..).zip(&metadata.zones) {
            zone.doors.iter().for_each(|&door| door_zones[door as usize].push(index));
        }
        let (cells, edges) = cells_and_edges(&baked);
        let portals = portals(&baked, &cells, &edges);
        let vertex = |&at: &[i32; 2]| Vertex { at, edge: NONE, is_corner: false, is_on_border: false };
        let mut layout = Self {
            tag: header.checksum,
            file_bytes: header.length,
            vertices: baked.vertices.iter().map(vertex).collect(),
            flat: flat_height(&metadata.facets),
            link_ends: link_ends(&metadata, portals.len() as u32 / 2),
            node_count: portals.len() / 2 + 2 * metadata.links.len(),
            metadata: Arc::new(metadata),
            edges,
            cells,
            borders: vec![NONE; portals.len()],
            portals,
            door_zones,
            ..Self::default()
        };
        if let Some(atlas) = baked.atlas {
            layout.file_bytes = header.length.saturating_add(atlas.stored_bytes());
            (layout.chunk_count, layout.chunk_sheets) = (atlas.chunks.len(), vec![NONE; atlas.chunks.len()]);
            layout.chart = Some(Arc::new(Chart::new(atlas, &layout.metadata, header.length)));
            return Ok(layout);
        }
        layout.details =
            (0..).zip(baked.polygon_facets).map(|(polygon, facet)| Detail::of_whole(polygon, facet)).collect();
        for end in (0..layout.link_ends.len()).rev() {
            layout.lay_link_end(end as u32, layout.metadata.links[end / 2].ends[end % 2].polygon);
        }
        (layout.portal_landmarks, layout.vertex_landmarks) = (baked.portal_landmarks, baked.vertex_landmarks);
        layout.cost_landmarks = baked.cost_landmarks;
        layout.classify_vertices();
        layout.sheets.push(Sheet::new(&layout, 0..layout.polygon_count() as u32, 0));
        dead_ends::mark(&mut layout);
        layout.group_whole();
        layout.labels = baked.hub_trees.map(|forest| HubLabels::unpack(&layout, &forest).map(Arc::new)).transpose()?;
        Ok(layout)
    }

    /// Puts a link's end in a polygon's list. The link can be taken while both its ends are in live polygons.
    pub(crate) fn lay_link_end(&mut self, end: u32, polygon: u32) {
        let (next, is_live) = match self.details.get_mut(polygon as usize) {
            Some(detail) => (std::mem::replace(&mut detail.first_link_end, end), detail.is_live),
            None => (NONE, false),
        };
        let is_laid = is_live && self.link_end(end ^ 1).is_present;
        self.link_ends[end as usize] = LinkEnd { polygon, next, is_present: is_live, is_laid, ..*self.link_end(end) };
        self.link_ends[end as usize ^ 1].is_laid = is_laid;
    }

    pub(crate) fn bounds(&self, polygon: u32) -> Bounds {
        self.ring(polygon)
            .iter()
            .fold(Bounds::EMPTY, |bounds, edge| bounds.union(Bounds { low: edge.at, high: edge.at }))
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
                } else if self.portal(edge.portal).zone_beyond != self.cell(polygon).zone {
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
                vertex.is_corner = (at - before).cross(after - at) < 0.0;
            }
        }
    }
}

fn flat_height(facets: &[Facet]) -> Option<f64> {
    let first = facets.first()?.height;
    facets.iter().all(|facet| facet.height == first && facet.slope == [0.0; 2]).then_some(first)
}

fn cells_and_edges(baked: &Baked) -> (Vec<Cell>, Vec<Edge>) {
    let mut cells = Vec::with_capacity(baked.polygon_starts.len());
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
        cells.push(Cell {
            edges: [first_edge, edges.len() as u32],
            portals: [first_portal, portals],
            zone,
            ..Cell::default()
        });
    }
    (cells, edges)
}

fn portals(baked: &Baked, cells: &[Cell], edges: &[Edge]) -> Vec<Portal> {
    let mut portals: Vec<Portal> = Vec::with_capacity(cells.last().map_or(0, |cell| cell.portals[1] as usize));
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
            zone_beyond: cells[beyond].zone,
            exits: cells[beyond].portals,
            twin: twin.portal,
            node: portals.get(twin.portal as usize).map(|twin| twin.node).or_else(|| nodes.next()).unwrap_or(0),
            goals: [0, u32::MAX],
            leads_to_link: true,
        });
    }
    portals
}

/// The ends in no polygon yet.
fn link_ends(metadata: &Metadata, first_node: u32) -> Vec<LinkEnd> {
    let end = |end: usize| {
        let link = &metadata.links[end / 2];
        let cost = link.cost / metadata.unit;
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
            is_shortcut: cost < Vec2::from(link.ends[0].at).distance(link.ends[1].at.into()),
            cost,
        }
    };
    (0..2 * metadata.links.len()).map(end).collect()
}
