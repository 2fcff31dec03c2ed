//! What checks and diffs need to know of a mesh as a whole.

use std::sync::OnceLock;

use navbake_baker::internal::Footholds;
use navbake_kernel::planar;
use navbake_runtime::{Doors, Location, Marker, NavMesh, Options, Polygon, Position, Query};

use crate::words;

pub(crate) type Segment = [Position; 2];

/// The length of the mesh's diagonal, in the level's units.
pub(crate) fn extent(mesh: &NavMesh) -> f64 {
    let info = mesh.info();
    info.low.ground_distance(info.high)
}

/// Writes positions with as many decimals as suit the level.
#[derive(Clone, Copy)]
pub(crate) struct Places(f64);

impl Places {
    pub(crate) fn of(mesh: &NavMesh) -> Self {
        Self(extent(mesh))
    }

    pub(crate) fn name(self, position: Position) -> String {
        words::position(position, self.0)
    }
}

/// `spawn`, or else the first marker.
pub(crate) fn start(mesh: &NavMesh) -> Option<Marker<'_>> {
    mesh.markers().find(|marker| marker.name() == "spawn").or_else(|| mesh.markers().next())
}

/// The mesh's doors with these closed. A name that it lacks is passed over.
pub(crate) fn doors(mesh: &NavMesh, closed: &[&str]) -> Doors {
    let mut doors = Doors::new(mesh);
    closed.iter().for_each(|name| _ = mesh.door(name).and_then(|door| doors.close(door)));
    doors
}

pub(crate) fn ring(polygon: Polygon) -> Vec<Position> {
    polygon.vertices().collect()
}

/// For each polygon, whether none of the `closed` doors blocks it.
pub(crate) fn open_polygons(mesh: &NavMesh, closed: &[&str]) -> Vec<bool> {
    mesh.polygons().map(|polygon| !polygon.door_names().any(|door| closed.contains(&door))).collect()
}

/// The edges round the polygons that `inside` marks.
pub(crate) fn walls(mesh: &NavMesh, inside: &[bool]) -> Vec<Segment> {
    let mut walls = Vec::new();
    for polygon in mesh.polygons().filter(|polygon| inside[polygon.id().index()]) {
        let ring = ring(polygon);
        let edges = planar::sides(&ring).zip(polygon.neighbours());
        walls.extend(edges.filter(|(_, beyond)| beyond.is_none_or(|id| !inside[id.index()])).map(|(side, _)| side));
    }
    walls
}

/// The islands of a mesh, and the links between them.
pub(crate) struct Islands {
    of_polygon: Vec<usize>,
    /// In the level's units squared.
    pub(crate) areas: Vec<f64>,
    /// A point inside each one: the middle of its largest polygon.
    pub(crate) centres: Vec<Position>,
    /// The islands that one link leads to from each.
    pub(crate) next: Vec<Vec<usize>>,
}

impl Islands {
    pub(crate) fn of(mesh: &NavMesh) -> Self {
        let count = mesh.info().islands;
        let mut islands = Self {
            of_polygon: mesh.polygons().map(Polygon::island).collect(),
            areas: vec![0.0; count],
            centres: vec![Position::default(); count],
            next: vec![Vec::new(); count],
        };
        let mut largest = vec![f64::NEG_INFINITY; count];
        for polygon in mesh.polygons() {
            let (ring, island) = (ring(polygon), polygon.island());
            let area = planar::area(&ring);
            islands.areas[island] += area;
            if area > largest[island] {
                (largest[island], islands.centres[island]) = (area, planar::middle(ring));
            }
        }
        let query = Query::new(mesh);
        for link in mesh.links() {
            let ends = link.ends().map(|end| query.locate(end, Options::new()).map(|end| islands.at(end)));
            let [Ok(from), Ok(to)] = ends else { continue };
            islands.next[from].push(to);
            if !link.is_one_way() {
                islands.next[to].push(from);
            }
        }
        islands
    }

    pub(crate) fn at(&self, location: Location) -> usize {
        self.of_polygon[location.polygon().index()]
    }

    pub(crate) fn of_polygon(&self, polygon: usize) -> usize {
        self.of_polygon[polygon]
    }

    /// For each island, whether a way leads to it from `start` with all doors open.
    pub(crate) fn reached_from(&self, start: usize) -> Vec<bool> {
        let (mut reached, mut stack) = (vec![false; self.areas.len()], vec![start]);
        while let Some(island) = stack.pop() {
            if !std::mem::replace(&mut reached[island], true) {
                stack.extend(&self.next[island]);
            }
        }
        reached
    }
}

/// Where an agent stands to be at a marker, a warp or a landing.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stand {
    pub(crate) island: usize,
    pub(crate) at: Position,
}

/// Finds the stands on one mesh.
pub(crate) struct Stands<'a> {
    pub(crate) mesh: &'a NavMesh,
    pub(crate) islands: Islands,
    pub(crate) query: Query,
    footholds: OnceLock<Footholds>,
}

impl<'a> Stands<'a> {
    pub(crate) fn new(mesh: &'a NavMesh) -> Self {
        Self { mesh, islands: Islands::of(mesh), query: Query::new(mesh), footholds: OnceLock::new() }
    }

    pub(crate) fn footholds(&self) -> &Footholds {
        self.footholds.get_or_init(|| {
            let corners = |polygon: Polygon| (polygon.floor(), polygon.vertices().map(Into::into).collect());
            Footholds::new(self.mesh.polygons().map(corners).collect(), self.mesh.info().radius)
        })
    }

    /// The stands for something at `position` that covers `extent`, the roomiest first. None if it is off the mesh.
    pub(crate) fn of(&self, position: Position, extent: &[Vec<[f64; 2]>]) -> Vec<Stand> {
        let footholds = if extent.is_empty() { Vec::new() } else { self.footholds().of(extent, position.z) };
        let stands =
            footholds.iter().map(|own| Stand { island: self.islands.of_polygon(own.polygon), at: own.at.into() });
        let point = || self.query.locate(position, Options::new()).ok().map(|found| self.stand(found));
        if footholds.is_empty() { Vec::from_iter(point()) } else { stands.collect() }
    }

    /// The nearest stand to a position, however far that is.
    pub(crate) fn nearest(&self, position: Position) -> Option<Stand> {
        self.query.nearest_point(position, Options::new()).ok().map(|found| self.stand(found))
    }

    fn stand(&self, location: Location) -> Stand {
        Stand { island: self.islands.at(location), at: location.position() }
    }
}
