//! The mesh as queries see it: the file's arrays, laid out for walking, and what loading derives from them.

mod build;
pub(crate) mod dead_ends;
mod locate;
mod memory;
mod regions;
mod sheets;
mod trace;

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

pub(crate) use navbake_format::NONE;
use navbake_format::{Facet, Landmarks, Metadata};

pub(crate) use self::locate::{ROUNDING, Spot};
pub(crate) use self::regions::{Reach, Region, Regions};
pub(crate) use self::sheets::Sheet;
pub(crate) use self::trace::Stop;
use crate::Position;
use crate::routing::labels::HubLabels;
use crate::world::Chart;
pub(crate) use navbake_kernel::Bounds;
use navbake_kernel::vec2::Vec2;

/// A mesh's layout never changes. A world's is edited in place, and has unused slots in every array.
#[derive(Clone, Default)]
pub(crate) struct Layout {
    pub(crate) metadata: Arc<Metadata>,
    /// The file's checksum, which tells this mesh's ids from another's.
    pub(crate) tag: u32,
    pub(crate) file_bytes: u64,
    pub(crate) vertices: Vec<Vertex>,
    /// The height of all the ground, if it has only one.
    pub(crate) flat: Option<f64>,
    pub(crate) edges: Vec<Edge>,
    pub(crate) cells: Vec<Cell>,
    pub(crate) details: Vec<Detail>,
    pub(crate) portals: Vec<Portal>,
    /// The start and the end of each link in turn.
    pub(crate) link_ends: Vec<LinkEnd>,
    /// The nodes of A*: pairs of portals, and link ends.
    pub(crate) node_count: usize,
    pub(crate) islands: usize,
    pub(crate) chunk_count: usize,
    pub(crate) regions: Regions,
    /// One for a mesh, or one for each loaded chunk.
    pub(crate) sheets: Vec<Sheet>,
    /// The zones that each door blocks.
    pub(crate) door_zones: Vec<Vec<u32>>,
    /// For each portal, its number among those between two zones, or [`NONE`].
    pub(crate) borders: Vec<u32>,
    pub(crate) border_count: usize,
    /// Vertices and portals that a world has added have no rows in these.
    pub(crate) portal_landmarks: Option<Landmarks>,
    pub(crate) vertex_landmarks: Option<Landmarks>,
    pub(crate) cost_landmarks: Option<Landmarks>,
    pub(crate) labels: Option<Arc<HubLabels>>,
    pub(crate) stamp: Stamp,
    /// The mesh that a world is a changed copy of. Its index still gives the shortest walk past no obstacles.
    pub(crate) base: Option<Arc<Layout>>,
    /// Whether ground is missing, so that polygons of one island may not be joined.
    pub(crate) is_cut: bool,
    /// A world's chunks.
    pub(crate) chart: Option<Arc<Chart>>,
    /// With chunks, the place in `sheets` of each, or [`NONE`].
    pub(crate) chunk_sheets: Vec<u32>,
    /// With chunks, the exit that each edge lies on, or [`NONE`].
    pub(crate) edge_exits: Vec<u32>,
}

/// A world at one moment. A mesh has the default.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Stamp {
    /// Unique in the process.
    pub(crate) world: u64,
    /// Rises with each change, from 0. No other world has the same, but for 0.
    pub(crate) version: u64,
}

#[derive(Clone, Copy)]
pub(crate) struct Vertex {
    pub(crate) at: [i32; 2],
    /// An edge that starts here: the wall, if there is one.
    pub(crate) edge: u32,
    /// The ground spans more than half a turn between two walls here, so a shortest path may bend.
    pub(crate) is_corner: bool,
    /// Polygons of different zones meet here, so doors and costs can make a corner of it.
    pub(crate) is_on_border: bool,
}

/// A side of a polygon, with the polygon on its left.
#[derive(Clone, Copy)]
pub(crate) struct Edge {
    /// Where it starts.
    pub(crate) at: [i32; 2],
    pub(crate) vertex: u32,
    pub(crate) polygon: u32,
    /// [`NONE`] for a wall.
    pub(crate) portal: u32,
}

/// What searches read of a polygon.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub(crate) struct Cell {
    /// The first, and one past the last.
    pub(crate) edges: [u32; 2],
    pub(crate) portals: [u32; 2],
    pub(crate) zone: u32,
    pub(crate) region: u32,
    pub(crate) island: u32,
    /// Its place in the order of [`dead_ends`].
    pub(crate) rank: u32,
}

/// The rest of what is kept for a polygon.
///
/// A baked polygon is *whole*. While obstacles touch it, it is not live, and its *pieces* stand in for it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Detail {
    /// The world's versions at which it was made, and at which its portals were last numbered.
    pub(crate) born: u64,
    pub(crate) changed: u64,
    pub(crate) facet: u32,
    pub(crate) chunk: u32,
    /// Itself, or the polygon that it is a piece of.
    pub(crate) whole: u32,
    /// The first of its pieces or the next of its fellows, or [`NONE`].
    pub(crate) next_piece: u32,
    pub(crate) first_link_end: u32,
    pub(crate) is_live: bool,
}

impl Detail {
    pub(crate) fn of_whole(polygon: u32, facet: u32) -> Self {
        Self { facet, whole: polygon, next_piece: NONE, first_link_end: NONE, is_live: true, ..Self::default() }
    }
}

/// A way out of a polygon. Right and left are as seen on the way out.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(crate) struct Portal {
    pub(crate) right: [i32; 2],
    pub(crate) left: [i32; 2],
    /// The vertices at the right and left.
    pub(crate) ends: [u32; 2],
    pub(crate) edge: u32,
    /// The polygon that it leads into.
    pub(crate) beyond: u32,
    /// That polygon's zone and portals, kept here to save each step of a search a cache miss.
    pub(crate) zone_beyond: u32,
    pub(crate) exits: [u32; 2],
    /// The same edge, crossed the other way.
    pub(crate) twin: u32,
    /// Shared with its twin: its node in the graph of midpoints.
    pub(crate) node: u32,
    /// The first and the count of the ranks that it can be on a shortest way to. The run may wrap round.
    pub(crate) goals: [u32; 2],
    /// Whether it can be on a shortest way to a link.
    pub(crate) leads_to_link: bool,
}

impl Portal {
    #[inline]
    pub(crate) fn leads_to(&self, rank: u32) -> bool {
        rank.wrapping_sub(self.goals[0]) < self.goals[1]
    }

    #[inline]
    pub(crate) fn exits(&self) -> Range<u32> {
        self.exits[0]..self.exits[1]
    }

    /// Its right and left ends.
    #[inline]
    pub(crate) fn span(&self) -> (Vec2, Vec2) {
        (self.right.into(), self.left.into())
    }

    /// The point a `share` of the way from right to left.
    #[inline]
    pub(crate) fn point(&self, share: f64) -> Vec2 {
        Vec2::between(self.right.into(), self.left.into(), share)
    }

    #[inline]
    pub(crate) fn middle(&self) -> Vec2 {
        Vec2::from([self.right[0] + self.left[0], self.right[1] + self.left[1]]) * 0.5
    }
}

/// One end of a link, as a way to its other end.
#[derive(Clone, Copy)]
pub(crate) struct LinkEnd {
    pub(crate) at: Vec2,
    pub(crate) polygon: u32,
    pub(crate) link: u32,
    pub(crate) other: u32,
    /// The next link end in the same polygon, or [`NONE`].
    pub(crate) next: u32,
    /// Whether this end, and whether both, are on live ground.
    pub(crate) is_present: bool,
    pub(crate) is_laid: bool,
    /// Its node in the graph of midpoints.
    pub(crate) node: u32,
    /// Whether the link may be taken from this end.
    pub(crate) is_entrance: bool,
    /// Whether the link costs less than the straight distance between its ends.
    pub(crate) is_shortcut: bool,
    /// In steps.
    pub(crate) cost: f64,
}

impl fmt::Debug for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Layout").field("stamp", &self.stamp).finish_non_exhaustive()
    }
}

impl Layout {
    /// Whether two are loads of one file. The counts make a clash of checksums harmless.
    #[inline]
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        let key = |mesh: &Self| {
            let Metadata { zones, areas, doors, links, .. } = &*mesh.metadata;
            (mesh.tag, mesh.file_bytes, [zones.len(), areas.len(), doors.len(), links.len()])
        };
        Arc::ptr_eq(&self.metadata, &other.metadata) || key(self) == key(other)
    }

    /// In a world, unused slots count too.
    pub(crate) fn polygon_count(&self) -> usize {
        self.cells.len()
    }

    /// The layout whose index and landmarks describe this one.
    #[inline]
    pub(crate) fn baked(&self) -> &Self {
        self.base.as_deref().unwrap_or(self)
    }

    /// The polygon of [`baked`](Self::baked) that one lies in.
    #[inline]
    pub(crate) fn baked_polygon(&self, polygon: u32) -> u32 {
        if self.base.is_some() { self.detail(polygon).whole } else { polygon }
    }

    #[inline]
    pub(crate) fn detail(&self, polygon: u32) -> &Detail {
        &self.details[polygon as usize]
    }

    /// The live polygons that stand for a whole one: itself, or its pieces.
    pub(crate) fn pieces(&self, whole: u32) -> impl Iterator<Item = u32> + Clone {
        let next = |&polygon: &u32| Some(self.detail(polygon).next_piece).filter(|&next| next != NONE);
        std::iter::successors(Some(whole), next).skip(usize::from(!self.detail(whole).is_live))
    }

    #[inline]
    pub(crate) fn cell(&self, polygon: u32) -> &Cell {
        &self.cells[polygon as usize]
    }

    #[inline]
    pub(crate) fn portal(&self, portal: u32) -> &Portal {
        &self.portals[portal as usize]
    }

    #[inline]
    pub(crate) fn edge(&self, edge: u32) -> &Edge {
        &self.edges[edge as usize]
    }

    #[inline]
    pub(crate) fn link_end(&self, end: u32) -> &LinkEnd {
        &self.link_ends[end as usize]
    }

    #[inline]
    pub(crate) fn edges_of(&self, polygon: u32) -> Range<u32> {
        self.cell(polygon).edges[0]..self.cell(polygon).edges[1]
    }

    #[inline]
    pub(crate) fn portals_of(&self, polygon: u32) -> Range<u32> {
        self.cell(polygon).portals[0]..self.cell(polygon).portals[1]
    }

    #[inline]
    pub(crate) fn link_ends_of(&self, polygon: u32) -> impl Iterator<Item = u32> {
        let some = |end: u32| (end != NONE).then_some(end);
        std::iter::successors(some(self.detail(polygon).first_link_end), move |&end| some(self.link_end(end).next))
    }

    #[inline]
    pub(crate) fn ring(&self, polygon: u32) -> &[Edge] {
        let edges = self.edges_of(polygon);
        &self.edges[edges.start as usize..edges.end as usize]
    }

    /// Each edge of a polygon with its start and end, beginning with the last.
    #[inline]
    pub(crate) fn sides(&self, polygon: u32) -> impl Iterator<Item = (u32, Vec2, Vec2)> {
        let edges = self.edges_of(polygon);
        let mut before = (edges.end - 1, Vec2::from(self.edge(edges.end - 1).at));
        edges.zip(self.ring(polygon)).map(move |(index, edge)| {
            let (side, start) = std::mem::replace(&mut before, (index, edge.at.into()));
            (side, start, before.1)
        })
    }

    #[inline]
    pub(crate) fn next(&self, edge: u32) -> u32 {
        let edges = self.edges_of(self.edge(edge).polygon);
        if edge + 1 == edges.end { edges.start } else { edge + 1 }
    }

    #[inline]
    pub(crate) fn previous(&self, edge: u32) -> u32 {
        let edges = self.edges_of(self.edge(edge).polygon);
        if edge == edges.start { edges.end - 1 } else { edge - 1 }
    }

    /// An edge's start and end.
    pub(crate) fn span(&self, edge: u32) -> (Vec2, Vec2) {
        (self.edge(edge).at.into(), self.edge(self.next(edge)).at.into())
    }

    /// One step round the vertex at which `edge` starts: the edge that is crossed, and, unless that is a wall, its
    /// portal and the edge that starts at the vertex beyond it.
    #[inline]
    pub(crate) fn rotate(&self, edge: u32, clockwise: bool) -> (u32, Option<(u32, u32)>) {
        let crossed = if clockwise { edge } else { self.previous(edge) };
        let portal = self.edge(crossed).portal;
        let beyond = self.portals.get(portal as usize).map(|way| self.portal(way.twin).edge);
        (crossed, beyond.map(|twin| (portal, if clockwise { self.next(twin) } else { twin })))
    }

    /// From a vertex on a wall, the directions along the wall that leaves it and back along the one that arrives.
    pub(crate) fn walls_at(&self, vertex: u32) -> Option<[Vec2; 2]> {
        let first = self.vertices[vertex as usize].edge;
        self.edges.get(first as usize).filter(|edge| edge.portal == NONE)?;
        let mut edge = first;
        // This ends, since no step can come back to an edge that is a wall.
        while let (_, Some((_, beyond))) = self.rotate(edge, false) {
            edge = beyond;
        }
        let (at, ahead) = self.span(first);
        Some([ahead - at, Vec2::from(self.edge(self.previous(edge)).at) - at])
    }

    /// A position in steps, not rounded.
    #[inline]
    pub(crate) fn to_steps(&self, position: Position) -> Vec2 {
        let Metadata { origin, unit: step, .. } = *self.metadata;
        Vec2 { x: (position.x - origin[0]) / step, y: (position.y - origin[1]) / step }
    }

    #[inline]
    pub(crate) fn to_position(&self, at: Vec2, z: f64) -> Position {
        let Metadata { origin, unit: step, .. } = *self.metadata;
        Position { x: origin[0] + at.x * step, y: origin[1] + at.y * step, z }
    }

    /// At a step, its height is that of one of the sides.
    #[inline]
    pub(crate) fn vertex_position(&self, vertex: u32) -> Position {
        let Vertex { at, edge, .. } = self.vertices[vertex as usize];
        let height =
            || self.edges.get(edge as usize).map_or(0.0, |edge| self.facet(edge.polygon).at(at.map(f64::from)));
        self.to_position(at.into(), self.flat.unwrap_or_else(height))
    }

    /// The point `at` on the surface of a polygon.
    #[inline]
    pub(crate) fn position_in(&self, polygon: u32, at: Vec2) -> Position {
        self.to_position(at, self.flat.unwrap_or_else(|| self.facet(polygon).at([at.x, at.y])))
    }

    /// Where an edge starts, on the surface of its own polygon.
    pub(crate) fn corner_position(&self, edge: &Edge) -> Position {
        self.position_in(edge.polygon, edge.at.into())
    }

    #[inline]
    pub(crate) fn facet(&self, polygon: u32) -> &Facet {
        &self.metadata.facets[self.detail(polygon).facet as usize]
    }

    /// Twice a polygon's area, in square steps.
    pub(crate) fn twice_area(&self, polygon: u32) -> f64 {
        let apex = Vec2::from(self.ring(polygon)[0].at);
        self.sides(polygon).map(|(_, a, b)| (a - apex).cross(b - apex)).sum()
    }
}
