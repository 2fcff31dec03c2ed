//! The arrays that every search walks, and the ways from one item of them to another.

use std::ops::Range;
use std::sync::Arc;

use navbake_format::{Facet, Link, NONE};
use navbake_kernel::{Bounds, Vec2};

use crate::elements::{Detail, Edge, LinkEnd, PlacedLink, Polygon, Portal, Region, Vertex};
use crate::legend::Legend;
use crate::position::Position;

/// The polygons, and how they are joined. In a world's, every array has unused slots.
#[derive(Clone)]
pub struct Mesh {
    pub legend: Arc<Legend>,
    pub vertices: Vec<Vertex>,
    /// The height of all the ground, if it has only one.
    pub flat: Option<f64>,
    pub edges: Vec<Edge>,
    pub polygons: Vec<Polygon>,
    pub details: Vec<Detail>,
    pub portals: Vec<Portal>,
    /// The start and the end of each link in turn.
    pub link_ends: Vec<LinkEnd>,
    /// The links of a world, which are numbered on from the legend's. The last slot is in use.
    pub placed_links: Vec<Option<Arc<PlacedLink>>>,
    /// The facets of a world's decks, which are numbered on from the legend's.
    pub placed_facets: Vec<Facet>,
    /// Whether the level has areas, or a world has been given any.
    pub has_areas: bool,
    /// Whether the ground as it was baked [winds](Self::winds) round any vertex.
    pub has_spirals: bool,
    /// The nodes of A*: pairs of portals, and link ends.
    pub node_count: usize,
    pub regions: Vec<Region>,
    /// For each portal, its number among those between two zones, or [`NONE`].
    pub borders: Vec<u32>,
    pub border_count: usize,
}

impl Mesh {
    /// In a world, unused slots count too.
    pub fn polygon_count(&self) -> usize {
        self.polygons.len()
    }

    #[inline]
    pub fn detail(&self, polygon: u32) -> &Detail {
        &self.details[polygon as usize]
    }

    #[inline]
    pub fn polygon(&self, polygon: u32) -> &Polygon {
        &self.polygons[polygon as usize]
    }

    #[inline]
    pub fn portal(&self, portal: u32) -> &Portal {
        &self.portals[portal as usize]
    }

    #[inline]
    pub fn edge(&self, edge: u32) -> &Edge {
        &self.edges[edge as usize]
    }

    #[inline]
    pub fn link_end(&self, end: u32) -> &LinkEnd {
        &self.link_ends[end as usize]
    }

    /// `None` for one of the level's.
    #[inline]
    pub fn placed_link(&self, link: u32) -> Option<&Arc<PlacedLink>> {
        self.placed_links.get((link as usize).checked_sub(self.legend.links.len())?)?.as_ref()
    }

    pub fn link(&self, link: u32) -> &Link {
        self.placed_link(link).map_or_else(|| &self.legend.links[link as usize], |placed| &placed.link)
    }

    #[inline]
    pub fn edges_of(&self, polygon: u32) -> Range<u32> {
        self.polygon(polygon).edges[0]..self.polygon(polygon).edges[1]
    }

    #[inline]
    pub fn portals_of(&self, polygon: u32) -> Range<u32> {
        self.polygon(polygon).portals[0]..self.polygon(polygon).portals[1]
    }

    #[inline]
    pub fn link_ends_of(&self, polygon: u32) -> impl Iterator<Item = u32> {
        let some = |end: u32| (end != NONE).then_some(end);
        std::iter::successors(some(self.detail(polygon).first_link_end), move |&end| some(self.link_end(end).next))
    }

    #[inline]
    pub fn ring(&self, polygon: u32) -> &[Edge] {
        let edges = self.edges_of(polygon);
        &self.edges[edges.start as usize..edges.end as usize]
    }

    /// Each edge of a polygon with its start and end, beginning with the last.
    #[inline]
    pub fn sides(&self, polygon: u32) -> impl Iterator<Item = (u32, Vec2, Vec2)> {
        let edges = self.edges_of(polygon);
        let mut before = (edges.end - 1, Vec2::from(self.edge(edges.end - 1).at));
        edges.zip(self.ring(polygon)).map(move |(index, edge)| {
            let (side, start) = std::mem::replace(&mut before, (index, edge.at.into()));
            (side, start, before.1)
        })
    }

    #[inline]
    pub fn next(&self, edge: u32) -> u32 {
        let edges = self.edges_of(self.edge(edge).polygon);
        if edge + 1 == edges.end { edges.start } else { edge + 1 }
    }

    #[inline]
    pub fn previous(&self, edge: u32) -> u32 {
        let edges = self.edges_of(self.edge(edge).polygon);
        if edge == edges.start { edges.end - 1 } else { edge - 1 }
    }

    /// An edge's start and end.
    pub fn segment(&self, edge: u32) -> (Vec2, Vec2) {
        (self.edge(edge).at.into(), self.edge(self.next(edge)).at.into())
    }

    /// One turn round the vertex at which `edge` starts: the edge that is crossed, and, unless that is a wall, its
    /// portal and the edge that starts at the vertex beyond it.
    #[inline]
    pub fn rotate(&self, edge: u32, clockwise: bool) -> (u32, Option<(u32, u32)>) {
        let crossed = if clockwise { edge } else { self.previous(edge) };
        let portal = self.edge(crossed).portal;
        let beyond = self.portals.get(portal as usize).map(|way| self.portal(way.twin).edge);
        (crossed, beyond.map(|twin| (portal, if clockwise { self.next(twin) } else { twin })))
    }

    /// The edges that start at a vertex, anticlockwise from the wall if there is one.
    pub fn fan(&self, vertex: u32) -> impl Iterator<Item = u32> {
        let first = self.vertices[vertex as usize].edge;
        let next = move |&edge: &u32| Some(self.rotate(edge, false).1?.1).filter(|&next| next != first);
        std::iter::successors((first != NONE).then_some(first), next)
    }

    /// From a vertex on a wall, the directions along the wall that leaves it and back along the one that arrives.
    pub fn walls_at(&self, vertex: u32) -> Option<[Vec2; 2]> {
        let first = self.vertices[vertex as usize].edge;
        self.edges.get(first as usize).filter(|edge| edge.portal == NONE)?;
        let mut edge = first;
        // This ends, since no turn can come back to an edge that is a wall.
        while let (_, Some((_, beyond))) = self.rotate(edge, false) {
            edge = beyond;
        }
        let (at, ahead) = self.segment(first);
        Some([ahead - at, Vec2::from(self.edge(self.previous(edge)).at) - at])
    }

    /// A position in lattice units, not rounded.
    #[inline]
    pub fn to_units(&self, position: Position) -> Vec2 {
        self.legend.to_units(position)
    }

    #[inline]
    pub fn to_position(&self, at: Vec2, z: f64) -> Position {
        self.legend.to_position(at, z)
    }

    /// One of the legend's areas, or [`NONE`].
    #[inline]
    pub fn area_of(&self, polygon: u32) -> u32 {
        self.legend.zone(self.polygon(polygon).zone).area
    }

    /// Twice a polygon's area, in square lattice units.
    pub fn twice_area(&self, polygon: u32) -> f64 {
        let apex = Vec2::from(self.ring(polygon)[0].at);
        self.sides(polygon).map(|(_, a, b)| (a - apex).cross(b - apex)).sum()
    }

    pub fn bounds(&self, polygon: u32) -> Bounds {
        self.ring(polygon)
            .iter()
            .fold(Bounds::EMPTY, |bounds, edge| bounds.union(Bounds { low: edge.at, high: edge.at }))
    }

    /// The memory that it takes, names apart, in bytes.
    pub fn bytes(&self) -> u64 {
        let polygons = bytes(&self.polygons) + bytes(&self.details) + bytes(&self.edges) + bytes(&self.vertices);
        let regions = self.regions.iter().map(|region| size_of_val(region) as u64 + bytes(&region.polygons));
        polygons + bytes(&self.portals) + bytes(&self.borders) + bytes(&self.link_ends) + regions.sum::<u64>()
    }
}

pub(crate) fn bytes<T>(array: &Vec<T>) -> u64 {
    (array.capacity() * size_of::<T>()) as u64
}
