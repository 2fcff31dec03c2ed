//! Adds polygons to a layout and takes them away.
//!
//! An edit only says which edges are twins. Committing it derives the rest for the polygons that it touched: their
//! portals, a vertex for each fan of them round a point, and their regions.

use std::ops::Range;

use navbake_kernel::lattice::{Vertex as Point, turn};

use super::ranges::{Ranges, grow};
use crate::layout::{Cell, Detail, Edge, Layout, NONE, Portal, Vertex};
use crate::scratch::Stamped;

/// What is kept for each edge.
#[derive(Clone, Copy)]
pub(super) struct Joint {
    /// The live edge that runs back along it.
    pub(super) twin: u32,
    /// The edge of a whole polygon that it is or lies on.
    pub(super) along: u32,
    /// For the edge of a whole polygon, its twin if there were no obstacles.
    pub(super) whole_twin: u32,
}

const LOOSE: Joint = Joint { twin: NONE, along: NONE, whole_twin: NONE };

#[derive(Default)]
pub(super) struct Editor {
    pub(super) joints: Vec<Joint>,
    /// How many live edges start at each vertex.
    uses: Vec<u32>,
    pub(super) cells: Ranges,
    edges: Ranges,
    portals: Ranges,
    unused_vertices: Vec<u32>,
    unused_borders: Vec<u32>,
    /// Vertices and nodes from these on are not the base mesh's, and have no landmarks.
    first_own_vertex: u32,
    first_own_node: u32,
    /// The polygons whose twins, and the blocks whose polygons, have changed since the last commit.
    dirty: Vec<u32>,
    blocks: Vec<u32>,
    seen: Stamped<()>,
    fan: Vec<u32>,
}

impl Editor {
    /// Readies a copy of a mesh's layout to be edited.
    pub(super) fn new(layout: &mut Layout) -> Self {
        // With room to spare, the first changes do not copy every array.
        fn roomy<T>(array: &mut Vec<T>) {
            array.reserve(array.len() / 4);
        }
        let mut editor = Self {
            uses: vec![0; layout.vertices.len()],
            cells: Ranges::after(layout.cells.len()),
            edges: Ranges::after(layout.edges.len()),
            portals: Ranges::after(layout.portals.len()),
            first_own_vertex: layout.vertices.len() as u32,
            first_own_node: layout.node_count as u32,
            ..Self::default()
        };
        for (along, edge) in (0..).zip(&layout.edges) {
            let twin = layout.portals.get(edge.portal as usize).map_or(NONE, |portal| layout.portal(portal.twin).edge);
            editor.joints.push(Joint { twin, along, whole_twin: twin });
            editor.uses[edge.vertex as usize] += 1;
        }
        editor.seen.reset(layout.edges.len() + layout.edges.len() / 4);
        let Layout { vertices, edges, cells, details, portals, borders, .. } = layout;
        roomy(vertices);
        roomy(edges);
        roomy(cells);
        roomy(details);
        roomy(portals);
        roomy(borders);
        roomy(&mut editor.joints);
        roomy(&mut editor.uses);
        layout.regions = Default::default();
        layout.group_blocks(&Vec::from_iter(Layout::blocks(0..layout.polygon_count() as u32)));
        editor
    }

    /// Slots for polygons, none of them live yet.
    pub(super) fn take_cells(&mut self, layout: &mut Layout, count: usize) -> Range<u32> {
        let slots = self.cells.take(count);
        grow(&mut layout.cells, slots.end, Cell::default());
        grow(&mut layout.details, slots.end, Detail::default());
        slots
    }

    /// Slots for edges, all walls so far.
    pub(super) fn take_edges(&mut self, layout: &mut Layout, count: usize) -> Range<u32> {
        let slots = self.edges.take(count);
        grow(&mut layout.edges, slots.end, Edge { at: [0; 2], vertex: NONE, polygon: NONE, portal: NONE });
        grow(&mut self.joints, slots.end, LOOSE);
        self.joints[slots.start as usize..slots.end as usize].fill(LOOSE);
        if layout.chart.is_some() {
            grow(&mut layout.edge_exits, slots.end, NONE);
            layout.edge_exits[slots.start as usize..slots.end as usize].fill(NONE);
        }
        slots
    }

    /// Puts a polygon in a slot. `cell` gives its edges' slots, and `corners` where they start.
    pub(super) fn add(
        &mut self,
        layout: &mut Layout,
        polygon: u32,
        cell: Cell,
        detail: Detail,
        corners: impl Iterator<Item = Point>,
    ) {
        for (edge, at) in (cell.edges[0]..).zip(corners) {
            layout.edges[edge as usize] = Edge { at, vertex: NONE, polygon, portal: NONE };
        }
        layout.cells[polygon as usize] = Cell { portals: [0; 2], ..cell };
        layout.details[polygon as usize] = Detail { born: layout.stamp.version, first_link_end: NONE, ..detail };
        self.show(layout, polygon);
    }

    /// Makes a polygon live, with walls all round.
    pub(super) fn show(&mut self, layout: &mut Layout, polygon: u32) {
        let detail = &mut layout.details[polygon as usize];
        (detail.is_live, detail.changed) = (true, layout.stamp.version);
        self.dirty.push(polygon);
    }

    /// Parts a polygon from its neighbours, and takes it out of use. It keeps its corners.
    pub(super) fn hide(&mut self, layout: &mut Layout, polygon: u32) {
        for edge in layout.edges_of(polygon) {
            let twin = std::mem::replace(&mut self.joints[edge as usize].twin, NONE);
            if twin != NONE {
                self.joints[twin as usize].twin = NONE;
                self.dirty.push(layout.edge(twin).polygon);
            }
            self.release_vertex(layout, edge);
        }
        self.number_portals(layout, polygon);
        layout.details[polygon as usize].is_live = false;
        self.blocks.push(layout.block(polygon));
    }

    /// Gives back the slots of a hidden polygon.
    pub(super) fn discard(&mut self, layout: &mut Layout, polygon: u32) {
        self.edges.give_back(layout.edges_of(polygon));
        self.cells.give_back(polygon..polygon + 1);
        layout.details[polygon as usize] = Detail { whole: NONE, ..Detail::default() };
    }

    /// Makes twins of two walls.
    pub(super) fn join(&mut self, layout: &Layout, edges: [u32; 2]) {
        for (own, other) in [edges.into(), (edges[1], edges[0])] {
            self.joints[own as usize].twin = other;
            self.dirty.push(layout.edge(own).polygon);
        }
    }

    pub(super) fn commit(&mut self, layout: &mut Layout) {
        let mut polygons = std::mem::take(&mut self.dirty);
        polygons.retain(|&polygon| layout.detail(polygon).is_live);
        polygons.sort_unstable();
        polygons.dedup();
        self.blocks.extend(polygons.iter().map(|&polygon| layout.block(polygon)));
        self.seen.reset(layout.edges.len());
        for index in 0..polygons.len() {
            self.number_portals(layout, polygons[index]);
            for edge in layout.edges_of(polygons[index]) {
                if self.seen.get(edge).is_none() {
                    self.name_vertex(layout, edge, &mut polygons);
                }
            }
        }
        for polygon in polygons.drain(..) {
            for edge in layout.edges_of(polygon) {
                let twin = self.joints[edge as usize].twin;
                if twin != NONE {
                    self.write_portal(layout, edge, twin);
                    self.write_portal(layout, twin, edge);
                }
            }
        }
        self.dirty = polygons;
        layout.node_count = self.first_own_node as usize + layout.portals.len();
        self.blocks.sort_unstable();
        self.blocks.dedup();
        layout.group_blocks(&self.blocks);
        self.blocks.clear();
    }

    /// Gives a polygon a portal for each edge that has a twin. It keeps its portals if those are the same edges.
    fn number_portals(&mut self, layout: &mut Layout, polygon: u32) {
        let (edges, joints) = (layout.edges_of(polygon), &self.joints);
        let is_open = |edge: &u32| joints[*edge as usize].twin != NONE;
        if edges.clone().all(|edge| is_open(&edge) == (layout.edge(edge).portal != NONE)) {
            return;
        }
        for portal in layout.portals_of(polygon) {
            let border = std::mem::replace(&mut layout.borders[portal as usize], NONE);
            self.unused_borders.extend((border != NONE).then_some(border));
        }
        self.portals.give_back(layout.portals_of(polygon));
        let mut slots = self.portals.take(edges.clone().filter(is_open).count());
        grow(&mut layout.portals, slots.end, Portal::default());
        grow(&mut layout.borders, slots.end, NONE);
        layout.cells[polygon as usize].portals = [slots.start, slots.end];
        layout.details[polygon as usize].changed = layout.stamp.version;
        for edge in edges {
            layout.edges[edge as usize].portal = if is_open(&edge) { slots.next().unwrap_or(NONE) } else { NONE };
        }
    }

    fn release_vertex(&mut self, layout: &mut Layout, edge: u32) {
        let vertex = std::mem::replace(&mut layout.edges[edge as usize].vertex, NONE);
        let Some(uses) = self.uses.get_mut(vertex as usize) else { return };
        *uses -= 1;
        if *uses == 0 && vertex >= self.first_own_vertex {
            self.unused_vertices.push(vertex);
        }
    }

    /// Gives one vertex to the fan of edges that start where `edge` does. Adds the polygons whose vertex is another
    /// now to `renamed`.
    fn name_vertex(&mut self, layout: &mut Layout, edge: u32, renamed: &mut Vec<u32>) {
        let twin = |edge: u32| Some(self.joints[edge as usize].twin).filter(|&twin| twin != NONE);
        let mut first = edge;
        while let Some(clockwise) = twin(first).map(|twin| layout.next(twin)).filter(|&next| next != edge) {
            first = clockwise;
        }
        let mut fan = std::mem::take(&mut self.fan);
        fan.clear();
        fan.extend(std::iter::successors(Some(first), |&edge| {
            twin(layout.previous(edge)).filter(|&next| next != first)
        }));
        let (at, last) = (layout.edge(edge).at, fan[fan.len() - 1]);
        let is_corner = twin(first).is_none()
            && turn(layout.edge(layout.previous(last)).at, at, layout.edge(layout.next(first)).at) < 0;
        let zone = |edge: u32| layout.cell(layout.edge(edge).polygon).zone;
        let is_on_border = fan.iter().any(|&other| zone(other) != zone(first));

        let before = layout.edge(edge).vertex;
        let is_uniform = fan.iter().all(|&other| layout.edge(other).vertex == before);
        let others = fan.iter().map(|&other| *layout.edge(other)).filter(|other| other.vertex != NONE);
        let count = renamed.len();
        renamed.extend(others.map(|other| other.polygon));
        fan.iter().for_each(|&other| self.release_vertex(layout, other));
        let vertex =
            self.baked_vertex(layout, edge).or_else(|| self.unused_vertices.pop()).unwrap_or(self.uses.len() as u32);
        if is_uniform && vertex == before {
            renamed.truncate(count);
        }
        let named = Vertex { at, edge: first, is_corner, is_on_border };
        grow(&mut layout.vertices, vertex + 1, named);
        grow(&mut self.uses, vertex + 1, 0);
        (layout.vertices[vertex as usize], self.uses[vertex as usize]) = (named, fan.len() as u32);
        for &other in &fan {
            layout.edges[other as usize].vertex = vertex;
            self.seen.set(other, ());
        }
        self.fan = fan;
    }

    /// The base mesh's vertex at the start of an edge, if it has one there that no other fan holds.
    fn baked_vertex(&self, layout: &Layout, edge: u32) -> Option<u32> {
        let Edge { at, polygon, .. } = *layout.edge(edge);
        let corner = layout.base.as_ref()?.ring(layout.detail(polygon).whole).iter().find(|corner| corner.at == at)?;
        Some(corner.vertex).filter(|&vertex| self.uses[vertex as usize] == 0)
    }

    fn write_portal(&mut self, layout: &mut Layout, edge: u32, twin: u32) {
        let (own, other) = (*layout.edge(edge), *layout.edge(twin));
        let beyond = *layout.cell(other.polygon);
        let baked = |edge: u32| {
            let base = layout.base.as_ref()?;
            base.portals.get(base.edges.get(edge as usize)?.portal as usize)
        };
        // A way may leave a carved polygon for a dead end and come back, so only whole ones keep their goals.
        let (goals, leads_to_link) =
            baked(edge).map_or(([0, u32::MAX], true), |portal| (portal.goals, portal.leads_to_link));
        let node =
            baked(edge).zip(baked(twin)).map_or(self.first_own_node + own.portal.min(other.portal), |both| both.0.node);
        layout.portals[own.portal as usize] = Portal {
            right: own.at,
            left: other.at,
            ends: [own.vertex, other.vertex],
            edge,
            beyond: other.polygon,
            zone_beyond: beyond.zone,
            exits: beyond.portals,
            twin: other.portal,
            node,
            goals,
            leads_to_link,
        };
        if beyond.zone != layout.cell(own.polygon).zone && layout.borders[own.portal as usize] == NONE {
            let border = self.unused_borders.pop().unwrap_or(layout.border_count as u32);
            layout.border_count = layout.border_count.max(border as usize + 1);
            layout.borders[own.portal as usize] = border;
        }
    }
}
