//! Adds polygons to a mesh and takes them away.
//!
//! An edit only says which edges are twins. Committing it derives the rest for the polygons that it touched: their
//! portals, a vertex for each fan of them round a point, and their regions.

use std::ops::Range;

use navbake_kernel::lattice::{Vertex as Point, turn};
use navbake_mesh::{Block, Detail, Edge, EditedMesh, Lineage, Mesh, NONE, Polygon, Portal, Vertex};
use navbake_search::scratch::Stamped;

use crate::ranges::{Ranges, grow};

/// What is kept for each edge.
#[derive(Clone, Copy)]
pub(crate) struct Joint {
    /// The live edge that runs back along it.
    pub(crate) twin: u32,
    /// The edge of a whole polygon that it is or lies on.
    pub(crate) along: u32,
    /// For the edge of a whole polygon, its twin if there were no parts.
    pub(crate) whole_twin: u32,
}

const LOOSE: Joint = Joint { twin: NONE, along: NONE, whole_twin: NONE };

#[derive(Default)]
pub(crate) struct Editor {
    pub(crate) joints: Vec<Joint>,
    /// How many live edges start at each vertex.
    uses: Vec<u32>,
    pub(crate) polygons: Ranges,
    edges: Ranges,
    portals: Ranges,
    unused_vertices: Vec<u32>,
    unused_borders: Vec<u32>,
    /// Vertices and nodes from these on are not the base mesh's, and have no landmarks.
    first_own_vertex: u32,
    first_own_node: u32,
    /// The polygons whose twins, and the blocks whose polygons, have changed since the last commit.
    dirty: Vec<u32>,
    blocks: Vec<Block>,
    seen: Stamped<()>,
    fan: Vec<u32>,
}

impl Editor {
    /// An editor of a mesh that has had no edit yet.
    pub(crate) fn new(mesh: &mut EditedMesh) -> Self {
        // With room to spare, the first changes do not copy every array.
        fn roomy<T>(array: &mut Vec<T>) {
            array.reserve(array.len() / 4);
        }
        let mut editor = Self {
            uses: vec![0; mesh.vertices.len()],
            polygons: Ranges::after(mesh.polygons.len()),
            edges: Ranges::after(mesh.edges.len()),
            portals: Ranges::after(mesh.portals.len()),
            first_own_vertex: mesh.vertices.len() as u32,
            first_own_node: mesh.node_count as u32,
            ..Self::default()
        };
        for (along, edge) in (0..).zip(&mesh.edges) {
            let twin = mesh.portals.get(edge.portal as usize).map_or(NONE, |portal| mesh.portal(portal.twin).edge);
            editor.joints.push(Joint { twin, along, whole_twin: twin });
            editor.uses[edge.vertex as usize] += 1;
        }
        editor.seen.reset(mesh.edges.len() + mesh.edges.len() / 4);
        let Mesh { vertices, edges, polygons, details, portals, borders, .. } = &mut **mesh;
        roomy(vertices);
        roomy(edges);
        roomy(polygons);
        roomy(details);
        roomy(portals);
        roomy(borders);
        roomy(&mut mesh.lineages);
        roomy(&mut editor.joints);
        roomy(&mut editor.uses);
        editor
    }

    /// The whole polygon across an edge of another.
    pub(crate) fn whole_beyond(&self, mesh: &Mesh, edge: u32) -> Option<u32> {
        Some(mesh.edges.get(self.joints[edge as usize].whole_twin as usize)?.polygon)
    }

    /// Notes that the links in a polygon have changed. It may be [`NONE`].
    pub(crate) fn touch(&mut self, mesh: &mut EditedMesh, polygon: u32) {
        if mesh.lineages.get(polygon as usize).is_some_and(|lineage| lineage.is_live) {
            mesh.lineages[polygon as usize].changed = mesh.stamp.version;
            self.blocks.push(mesh.block_of(polygon));
        }
    }

    /// Slots for polygons, none of them live yet.
    pub(crate) fn take_polygons(&mut self, mesh: &mut EditedMesh, count: usize) -> Range<u32> {
        let slots = self.polygons.take(count);
        grow(&mut mesh.polygons, slots.end, Polygon::default());
        grow(&mut mesh.details, slots.end, Detail::default());
        grow(&mut mesh.lineages, slots.end, Lineage::default());
        slots
    }

    /// Slots for edges, all walls so far.
    pub(crate) fn take_edges(&mut self, mesh: &mut EditedMesh, count: usize) -> Range<u32> {
        let slots = self.edges.take(count);
        grow(&mut mesh.edges, slots.end, Edge { at: [0; 2], vertex: NONE, polygon: NONE, portal: NONE });
        grow(&mut self.joints, slots.end, LOOSE);
        self.joints[slots.start as usize..slots.end as usize].fill(LOOSE);
        slots.clone().for_each(|edge| mesh.set_exit_on(edge, NONE));
        slots
    }

    /// Puts a polygon in a slot. `slots` gives its edges' slots, and `corners` where they start.
    pub(crate) fn add(
        &mut self,
        mesh: &mut EditedMesh,
        polygon: u32,
        (slots, facet): (Polygon, u32),
        lineage: Lineage,
        corners: impl Iterator<Item = Point>,
    ) {
        for (edge, at) in (slots.edges[0]..).zip(corners) {
            mesh.edges[edge as usize] = Edge { at, vertex: NONE, polygon, portal: NONE };
        }
        mesh.polygons[polygon as usize] = Polygon { portals: [0; 2], ..slots };
        mesh.details[polygon as usize] = Detail { facet, first_link_end: NONE };
        mesh.lineages[polygon as usize] = Lineage { born: mesh.stamp.version, ..lineage };
        self.show(mesh, polygon);
    }

    /// Makes a polygon live, with walls all round.
    pub(crate) fn show(&mut self, mesh: &mut EditedMesh, polygon: u32) {
        let lineage = &mut mesh.lineages[polygon as usize];
        (lineage.is_live, lineage.changed) = (true, mesh.stamp.version);
        self.dirty.push(polygon);
    }

    /// Parts a polygon from its neighbours, and takes it out of use. It keeps its corners.
    pub(crate) fn hide(&mut self, mesh: &mut EditedMesh, polygon: u32) {
        for edge in mesh.edges_of(polygon) {
            let twin = std::mem::replace(&mut self.joints[edge as usize].twin, NONE);
            if twin != NONE {
                self.joints[twin as usize].twin = NONE;
                self.dirty.push(mesh.edge(twin).polygon);
            }
            self.release_vertex(mesh, edge);
        }
        self.number_portals(mesh, polygon);
        mesh.lineages[polygon as usize].is_live = false;
        self.blocks.push(mesh.block_of(polygon));
    }

    /// Gives back the slots of a hidden polygon.
    pub(crate) fn discard(&mut self, mesh: &mut EditedMesh, polygon: u32) {
        self.edges.give_back(mesh.edges_of(polygon));
        self.polygons.give_back(polygon..polygon + 1);
        mesh.lineages[polygon as usize] = Lineage { whole: NONE, cell: NONE, ..Lineage::default() };
    }

    /// Makes twins of two walls.
    pub(crate) fn join(&mut self, mesh: &EditedMesh, edges: [u32; 2]) {
        for (own, other) in [edges.into(), (edges[1], edges[0])] {
            self.joints[own as usize].twin = other;
            self.dirty.push(mesh.edge(own).polygon);
        }
    }

    pub(crate) fn commit(&mut self, mesh: &mut EditedMesh) {
        self.write_portals(mesh);
        // The nodes of placed links come after those of the portals.
        let (baked_ends, nodes) = (2 * mesh.legend.links.len(), self.first_own_node + mesh.portals.len() as u32);
        (nodes..).zip(&mut mesh.link_ends[baked_ends..]).for_each(|(node, end)| end.node = node);
        mesh.node_count = nodes as usize + mesh.link_ends.len() - baked_ends;
        self.blocks.sort_unstable();
        self.blocks.dedup();
        mesh.group_blocks(&self.blocks);
        self.blocks.clear();
    }

    /// The first half of a commit, which leaves the regions as they were.
    pub(crate) fn write_portals(&mut self, mesh: &mut EditedMesh) {
        let mut polygons = std::mem::take(&mut self.dirty);
        polygons.retain(|&polygon| mesh.lineage(polygon).is_live);
        polygons.sort_unstable();
        polygons.dedup();
        self.blocks.extend(polygons.iter().map(|&polygon| mesh.block_of(polygon)));
        self.seen.reset(mesh.edges.len());
        for index in 0..polygons.len() {
            self.number_portals(mesh, polygons[index]);
            for edge in mesh.edges_of(polygons[index]) {
                if self.seen.get(edge).is_none() {
                    self.name_vertex(mesh, edge, &mut polygons);
                }
            }
        }
        for polygon in polygons.drain(..) {
            for edge in mesh.edges_of(polygon) {
                let twin = self.joints[edge as usize].twin;
                if twin != NONE {
                    self.write_portal(mesh, edge, twin);
                    self.write_portal(mesh, twin, edge);
                }
            }
        }
        self.dirty = polygons;
    }

    /// Gives a polygon a portal for each edge that has a twin. It keeps its portals if those are the same edges.
    fn number_portals(&mut self, mesh: &mut EditedMesh, polygon: u32) {
        let (edges, joints) = (mesh.edges_of(polygon), &self.joints);
        let is_open = |edge: &u32| joints[*edge as usize].twin != NONE;
        if edges.clone().all(|edge| is_open(&edge) == (mesh.edge(edge).portal != NONE)) {
            return;
        }
        for portal in mesh.portals_of(polygon) {
            let border = std::mem::replace(&mut mesh.borders[portal as usize], NONE);
            self.unused_borders.extend((border != NONE).then_some(border));
        }
        self.portals.give_back(mesh.portals_of(polygon));
        let mut slots = self.portals.take(edges.clone().filter(is_open).count());
        grow(&mut mesh.portals, slots.end, Portal::default());
        grow(&mut mesh.borders, slots.end, NONE);
        mesh.polygons[polygon as usize].portals = [slots.start, slots.end];
        mesh.lineages[polygon as usize].changed = mesh.stamp.version;
        for edge in edges {
            mesh.edges[edge as usize].portal = if is_open(&edge) { slots.next().unwrap_or(NONE) } else { NONE };
        }
    }

    fn release_vertex(&mut self, mesh: &mut EditedMesh, edge: u32) {
        let vertex = std::mem::replace(&mut mesh.edges[edge as usize].vertex, NONE);
        let Some(uses) = self.uses.get_mut(vertex as usize) else { return };
        *uses -= 1;
        if *uses == 0 && vertex >= self.first_own_vertex {
            self.unused_vertices.push(vertex);
        }
    }

    /// Gives one vertex to the fan of edges that start where `edge` does. Adds the polygons whose vertex is another
    /// now to `renamed`.
    fn name_vertex(&mut self, mesh: &mut EditedMesh, edge: u32, renamed: &mut Vec<u32>) {
        let twin = |edge: u32| Some(self.joints[edge as usize].twin).filter(|&twin| twin != NONE);
        let mut first = edge;
        while let Some(clockwise) = twin(first).map(|twin| mesh.next(twin)).filter(|&next| next != edge) {
            first = clockwise;
        }
        let mut fan = std::mem::take(&mut self.fan);
        fan.clear();
        fan.extend(std::iter::successors(Some(first), |&edge| twin(mesh.previous(edge)).filter(|&next| next != first)));
        let (at, last) = (mesh.edge(edge).at, fan[fan.len() - 1]);
        let is_closed = twin(first).is_some();
        let is_reflex = (!is_closed && turn(mesh.edge(mesh.previous(last)).at, at, mesh.edge(mesh.next(first)).at) < 0)
            || (mesh.flat.is_none() && Mesh::winds(fan.iter().map(|&own| mesh.quarter_turns(own)).sum(), !is_closed));
        let zone = |edge: u32| mesh.polygon(mesh.edge(edge).polygon).zone;
        let is_on_border = fan.iter().any(|&other| zone(other) != zone(first));

        let before = mesh.edge(edge).vertex;
        let is_uniform = fan.iter().all(|&other| mesh.edge(other).vertex == before);
        let others = fan.iter().map(|&other| *mesh.edge(other)).filter(|other| other.vertex != NONE);
        let count = renamed.len();
        renamed.extend(others.map(|other| other.polygon));
        fan.iter().for_each(|&other| self.release_vertex(mesh, other));
        let baked = fan.iter().find_map(|&other| self.baked_vertex(mesh, other));
        let vertex = baked.or_else(|| self.unused_vertices.pop()).unwrap_or(self.uses.len() as u32);
        if is_closed {
            // A closed fan starts where the baked one did, or else by its shape, and never by what came first.
            let usual = baked.zip(mesh.base()).map(|(vertex, base)| base.vertices[vertex as usize].edge);
            let order = |&other: &u32| (Some(other) != usual, mesh.edge(mesh.next(other)).at);
            first = fan.iter().copied().min_by_key(order).unwrap_or(first);
        }
        if is_uniform && vertex == before {
            renamed.truncate(count);
        }
        let named = Vertex { at, edge: first, is_reflex, is_on_border };
        grow(&mut mesh.vertices, vertex + 1, named);
        grow(&mut self.uses, vertex + 1, 0);
        (mesh.vertices[vertex as usize], self.uses[vertex as usize]) = (named, fan.len() as u32);
        for &other in &fan {
            mesh.edges[other as usize].vertex = vertex;
            self.seen.set(other, ());
        }
        self.fan = fan;
    }

    /// The base mesh's vertex at the start of an edge, if it has one there that no other fan holds.
    fn baked_vertex(&self, mesh: &EditedMesh, edge: u32) -> Option<u32> {
        let Edge { at, polygon, .. } = *mesh.edge(edge);
        let own = Some(mesh.lineage(polygon)).filter(|own| own.chunk != NONE)?;
        let corner = mesh.base()?.ring(own.whole).iter().find(|corner| corner.at == at)?;
        Some(corner.vertex).filter(|&vertex| self.uses[vertex as usize] == 0)
    }

    fn write_portal(&mut self, mesh: &mut EditedMesh, edge: u32, twin: u32) {
        let (own, other) = (*mesh.edge(edge), *mesh.edge(twin));
        let beyond = *mesh.polygon(other.polygon);
        let baked = |edge: u32| {
            let base = mesh.base()?;
            base.portals.get(base.edges.get(edge as usize)?.portal as usize)
        };
        // A way may leave a carved polygon for a dead end and come back, so only whole ones keep their goals.
        let (goals, leads_to_link) =
            baked(edge).map_or(([0, u32::MAX], true), |portal| (portal.goals, portal.leads_to_link));
        let node =
            baked(edge).zip(baked(twin)).map_or(self.first_own_node + own.portal.min(other.portal), |both| both.0.node);
        mesh.portals[own.portal as usize] = Portal {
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
        if beyond.zone != mesh.polygon(own.polygon).zone && mesh.borders[own.portal as usize] == NONE {
            let border = self.unused_borders.pop().unwrap_or(mesh.border_count as u32);
            mesh.border_count = mesh.border_count.max(border as usize + 1);
            mesh.borders[own.portal as usize] = border;
        }
    }
}
