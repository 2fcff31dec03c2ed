//! Waypoints with Dirichlet domains: a position belongs to the nearest waypoint that it can see, and two waypoints are
//! joined if their domains touch and they see each other.
//!
//! They are placed as a designer would place them: spread evenly, then added at doorways until nothing is cut off.

use std::collections::BTreeSet;

use navbake_kernel::space;
use navbake_runtime::{Location, Options, Position, Query, Rng};
use rstar::RTree;
use rstar::primitives::GeomWithData;
use spade::{DelaunayTriangulation, HasPosition, Point2, Triangulation};

use super::network::Network;
use super::{Edge, Graph, Node};
use crate::budget::{Deadline, Halt};
use crate::ground::Ground;

/// The most squares of the spacing that the ground may cover.
const MOST_DOMAINS: f64 = 250_000.0;

/// Random points tried as waypoints in each such square.
const TRIES: f64 = 8.0;

/// A position looks for a waypoint in sight among this many of the nearest.
const NEAREST: usize = 16;

/// A *nook* is a point just inside a polygon's corner: this fraction of the way to its centre.
const NOOK: f64 = 0.1;

type Index = RTree<GeomWithData<[f64; 2], Node>>;

pub(super) struct Waypoints<'a> {
    ground: &'a Ground,
    network: Network,
    index: Index,
}

impl<'a> Waypoints<'a> {
    /// `spacing` is the distance between waypoints in the open, in the level's units.
    pub(super) fn new(ground: &'a Ground, spacing: f64, deadline: Deadline) -> Result<Self, Halt> {
        let domains = ground.info.area / (spacing * spacing);
        if domains > MOST_DOMAINS {
            return Err(Halt::TooLarge(format!(
                "there may be {MOST_DOMAINS} waypoints; give a larger --waypoint-spacing"
            )));
        }
        let mut draft = Draft { ground, spacing, locations: Vec::new(), index: Index::new(), joined: Vec::new() };
        let centre = |polygon: usize| ground.locate_in(polygon, ground.centre(polygon));
        for candidate in candidates(ground, spacing, (TRIES * domains) as usize, deadline)? {
            deadline.check()?;
            draft.cover(candidate);
        }
        for side in &ground.sides {
            deadline.check()?;
            // A nook from which no waypoint can be seen gets one.
            let (corner, centre) = (side.from, ground.centre(side.polygon));
            let inset: [f64; 2] = space::between(corner.into(), centre.into(), NOOK);
            if let Some(nook) = ground.locate_in(side.polygon, inset.into()) {
                draft.find_or_add(nook, f64::INFINITY);
            }
        }
        draft.join_domains(deadline)?;
        // A polygon's centre sees its waypoints and its portals. Once those lines of sight are bridged, nothing is cut
        // off.
        let rooms = Vec::from_iter((0..ground.rings.len()).map(|polygon| centre(polygon).map(|at| draft.cover(at))));
        for (node, at) in (0..).zip(draft.locations.clone()) {
            deadline.check()?;
            rooms[at.polygon().index()].into_iter().for_each(|room| draft.bridge(room, (at, node)));
        }
        for side in &ground.sides {
            deadline.check()?;
            let Some(beyond) = ground.beyond(side).filter(|&beyond| beyond > side.polygon) else { continue };
            let Some(doorway) = ground.locate_in(side.polygon, side.middle()).map(|at| draft.cover(at)) else {
                continue;
            };
            [rooms[side.polygon], rooms[beyond]].into_iter().flatten().for_each(|room| draft.bridge(room, doorway));
        }
        draft.join_domains(deadline)?;
        let pairs = (0..).zip(&draft.joined).flat_map(|(a, others)| others.iter().map(move |&b| [a, b]));
        Ok(Self { ground, network: Network::new(draft.locations, &Vec::from_iter(pairs)), index: draft.index })
    }
}

/// The markers, then the polygons' centres and `count` random points. Those far from walls come first, or a corridor's
/// waypoints would end up in its alcoves.
fn candidates(ground: &Ground, spacing: f64, count: usize, deadline: Deadline) -> Result<Vec<Location>, Halt> {
    let (query, mut rng, options) = (&ground.query, Rng::new(0), Options::new());
    let centres = (0..ground.rings.len()).filter_map(|polygon| ground.locate_in(polygon, ground.centre(polygon)));
    let scattered = (0..count).filter_map(|_| query.random_point(&mut rng, options).ok());
    let (mut walls, mut ranked) = (Query::new(query.mesh()), Vec::new());
    for at in centres.chain(scattered) {
        deadline.check()?;
        let wall = walls.nearest_wall(at, spacing, options).ok().flatten();
        ranked.push((wall.map_or(spacing, |wall| wall.distance), at));
    }
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    let markers = query.mesh().markers().filter_map(|marker| query.locate(marker.position(), options).ok());
    Ok(markers.chain(ranked.into_iter().map(|(_, at)| at)).collect())
}

/// The waypoint whose domain holds a location.
fn owner(ground: &Ground, index: &Index, locations: &[Location], at: Location) -> Option<Node> {
    let mut nearest = index.nearest_neighbor_iter(at.position().into()).take(NEAREST).map(|near| near.data);
    nearest.find(|&node| ground.sees(at, locations[node as usize]))
}

/// The waypoints while they are being placed.
struct Draft<'a> {
    ground: &'a Ground,
    spacing: f64,
    locations: Vec<Location>,
    index: Index,
    joined: Vec<BTreeSet<Node>>,
}

struct Site(Point2<f64>, Node);

impl HasPosition for Site {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        self.0
    }
}

impl Draft<'_> {
    /// A waypoint in sight and within `reach`, which is put at the location itself if there is none.
    fn find_or_add(&mut self, at: Location, reach: f64) -> Node {
        let is_near = |&node: &Node| self.locations[node as usize].position().ground_distance(at.position()) <= reach;
        if let Some(node) = owner(self.ground, &self.index, &self.locations, at).filter(is_near) {
            return node;
        }
        let node = self.locations.len() as Node;
        self.index.insert(GeomWithData::new(at.position().into(), node));
        self.locations.push(at);
        self.joined.push(BTreeSet::new());
        node
    }

    /// The location with its waypoint.
    fn cover(&mut self, at: Location) -> (Location, Node) {
        (at, self.find_or_add(at, self.spacing))
    }

    /// False if the two do not see each other.
    fn join(&mut self, a: Node, b: Node) -> bool {
        let sees = self.ground.sees(self.locations[a as usize], self.locations[b as usize]);
        if sees && a != b {
            self.joined[a as usize].insert(b);
            self.joined[b as usize].insert(a);
        }
        sees
    }

    /// Domains touch along the edges of the Delaunay triangulation.
    fn join_domains(&mut self, deadline: Deadline) -> Result<(), Halt> {
        let mut delaunay = DelaunayTriangulation::<Site>::new();
        for entry in &self.index {
            deadline.check()?;
            // Only coordinates far past a level's limits are refused.
            _ = delaunay.insert(Site(spade::mitigate_underflow((*entry.geom()).into()), entry.data));
        }
        for [a, b] in delaunay.undirected_edges().map(|edge| edge.vertices()) {
            self.join(a.data().1, b.data().1);
        }
        Ok(())
    }

    /// Makes a short way between the owners of two locations that see each other.
    fn bridge(&mut self, (centre, a): (Location, Node), (middle, b): (Location, Node)) {
        if !self.joined[a as usize].is_disjoint(&self.joined[b as usize]) || self.join(a, b) {
            return;
        }
        let doorway = self.find_or_add(middle, 0.0);
        self.join(doorway, b);
        if !self.join(a, doorway) {
            let room = self.find_or_add(centre, 0.0);
            self.join(a, room);
            self.join(room, doorway);
        }
    }
}

impl Graph for Waypoints<'_> {
    fn nodes(&self) -> Node {
        self.network.locations.len() as Node
    }

    fn position(&self, node: Node) -> Position {
        self.network.position(node)
    }

    fn edges(&self, node: Node, edges: &mut Vec<Edge>) {
        self.network.edges(node, edges);
    }

    fn entries(&self, end: Location) -> Vec<Edge> {
        let owner = owner(self.ground, &self.index, &self.network.locations, end);
        Vec::from_iter(owner.map(|to| self.network.edge(end, to)))
    }

    fn bytes(&self) -> usize {
        self.network.bytes() + self.index.iter().map(size_of_val).sum::<usize>()
    }
}
