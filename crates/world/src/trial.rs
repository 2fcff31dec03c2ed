//! What could still be reached if an obstacle stood somewhere, with no change to the mesh.
//!
//! The polygons that it would touch are cut aside. A flood then goes piece by piece through those, polygon by polygon
//! through their regions, and region by region through all the rest.

use std::collections::{BTreeMap, BTreeSet};

use navbake_format::saved::Figure;
use navbake_kernel::Vec2;
use navbake_kernel::lattice::{Vertex, difference, dot, turn};
use navbake_kernel::ring::sides;
use navbake_kernel::snap_rounding::passes_pixel;
use navbake_mesh::{Ground, NONE, Part, ROUNDING, Spot};
use navbake_search::Metric;

use crate::cutting::Cutter;
use crate::placing::{self, Refusal};
use crate::rims::ends;
use crate::seats;
use crate::sketch::{Sketch, Stroke};

/// Each corner has the polygon's edge that the piece's own edge from there lies on.
type Piece = Vec<(Vertex, u32)>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Node {
    Region(u32),
    Polygon(u32),
    Piece(u32, usize),
}

pub struct Trial<'a> {
    ground: Ground<'a>,
    metric: Metric<'a>,
    /// The pieces of each polygon that it touches, and the regions of those.
    cuts: BTreeMap<u32, Vec<Piece>>,
    regions: BTreeSet<u32>,
    /// All from which the goal can be reached.
    reached: BTreeSet<Node>,
}

impl<'a> Trial<'a> {
    pub fn new(ground: Ground<'a>, metric: Metric<'a>, obstacle: &Figure, goal: Spot) -> Result<Self, Refusal> {
        let (parts, mut touches) =
            (placing::obstacle(&ground.legend, 0, obstacle)?, BTreeMap::<u32, Vec<&Part>>::new());
        for part in &parts {
            let mut near = Vec::new();
            ground.overlapping(part.bounds, |polygon| {
                near.extend(seats::nears(&ground, part, polygon).then_some(polygon))
            });
            let beyond = |edge: u32| Some(ground.portals.get(ground.edge(edge).portal as usize)?.beyond);
            let touched = seats::on_own_floor(&ground, part, near, beyond).0;
            touched.into_iter().for_each(|polygon| touches.entry(polygon).or_default().push(part));
        }
        let mut cutter = Cutter::default();
        let cuts = BTreeMap::from_iter(touches.into_iter().map(|(polygon, parts)| {
            let mut sketch = Sketch::of_polygon(&ground, polygon, ground.bounds(polygon).grown(2 * Part::NEAR));
            parts.into_iter().for_each(|part| sketch.add_part(part));
            let mut pixels = sketch.pixels(usize::MAX).unwrap_or_default();
            pixels.extend(ground.ring(polygon).iter().map(|edge| edge.at));
            let bends = |&Stroke { ends: [a, b], .. }: &Stroke| {
                pixels.iter().copied().filter(|&at| passes_pixel(a, b, at)).collect()
            };
            cutter.cut(&ground.legend, &sketch, pixels.clone(), bends, |_| true);
            (polygon, cutter.pieces().map(|(_, corners)| corners.to_vec()).collect())
        }));
        let regions = cuts.keys().map(|&polygon| ground.polygon(polygon).region).collect();
        let mut trial = Self { ground, metric, cuts, regions, reached: BTreeSet::new() };
        let mut stack = Vec::from_iter(trial.locate(goal));
        while let Some(node) = stack.pop() {
            if trial.reached.insert(node) {
                trial.add_neighbours(node, &mut stack);
            }
        }
        Ok(trial)
    }

    /// Whether a way would lead from a spot to the goal.
    pub fn leads_from(&self, start: Spot) -> bool {
        self.locate(start).is_some_and(|node| self.reached.contains(&node))
    }

    fn is_open(&self, polygon: u32) -> bool {
        self.metric.is_open(self.ground.polygon(polygon).zone)
    }

    /// That of a polygon which is not cut.
    fn node(&self, polygon: u32) -> Node {
        let region = self.ground.polygon(polygon).region;
        if self.regions.contains(&region) { Node::Polygon(polygon) } else { Node::Region(region) }
    }

    /// Where a query would put a spot: it steps out of the margin, but not out of the obstacle.
    fn locate(&self, spot: Spot) -> Option<Node> {
        self.node_at(spot.polygon, spot.at, 0.0).or_else(|| {
            let reach = self.ground.legend.snap_distance();
            let beside =
                self.ground.nearest(spot.position, reach, |own| self.is_open(own) && !self.cuts.contains_key(&own));
            let pieces =
                self.cuts.keys().filter(|&&own| self.is_open(own)).filter_map(|&own| self.nearest_piece(own, spot.at));
            let all = pieces.chain(beside.map(|beside| (beside.at.distance(spot.at), self.node(beside.polygon))));
            all.filter(|own| own.0 <= reach).min_by(|a, b| a.0.total_cmp(&b.0)).map(|nearest| nearest.1)
        })
    }

    /// That of a point of a polygon, if any of that is left within `reach` lattice units.
    fn node_at(&self, polygon: u32, at: Vec2, reach: f64) -> Option<Node> {
        match self.cuts.contains_key(&polygon) {
            true => self.nearest_piece(polygon, at).filter(|nearest| nearest.0 <= reach).map(|nearest| nearest.1),
            false => Some(self.node(polygon)),
        }
    }

    fn nearest_piece(&self, polygon: u32, at: Vec2) -> Option<(f64, Node)> {
        let distance = |piece: &Piece| match sides(piece).all(|(a, b)| turn(a.0, b.0, at.to_vertex()) >= 0) {
            true => 0.0,
            false => {
                sides(piece).map(|(a, b)| at.nearest_on(a.0.into(), b.0.into()).distance(at)).fold(f64::MAX, f64::min)
            }
        };
        let pieces = self.cuts[&polygon].iter().enumerate();
        pieces.map(|(index, piece)| (distance(piece), Node::Piece(polygon, index))).min_by(|a, b| a.0.total_cmp(&b.0))
    }

    fn link_node(&self, end: u32) -> Option<Node> {
        let own = self.ground.link_end(end);
        match self.ground.placed_link(own.link) {
            Some(_) => self.locate(self.ground.spot(own.polygon, own.at)),
            None => self.node_at(own.polygon, own.at, ROUNDING),
        }
    }

    /// Those from which one step leads to `node`.
    fn add_neighbours(&self, node: Node, found: &mut Vec<Node>) {
        let ground = self.ground;
        match node {
            Node::Region(region) => {
                let own = &ground.regions[region as usize];
                let is_usable = |&&(beyond, end): &&(u32, u32)| {
                    self.metric.is_open(ground.regions[beyond as usize].zone)
                        && (end == NONE || self.metric.may_take(ground.link_end(end ^ 1)))
                };
                if own.ways.iter().any(|way| self.regions.contains(&way.0)) {
                    own.polygons.iter().for_each(|&(polygon, _)| self.add_neighbours(Node::Polygon(polygon), found));
                } else {
                    found.extend(own.ways.iter().filter(is_usable).map(|way| Node::Region(way.0)));
                }
            }
            Node::Polygon(polygon) => {
                ground.edges_of(polygon).for_each(|edge| self.cross(edge, ends(&ground, edge), found));
                ground.link_ends_of(polygon).for_each(|end| self.add_entrance(end, found));
            }
            Node::Piece(polygon, index) => {
                let pieces = &self.cuts[&polygon];
                for ((a, along), (b, _)) in sides(&pieces[index]) {
                    if along == NONE {
                        let runs_back = |other: &Piece| sides(other).any(|(c, d)| (c.0, d.0) == (b, a));
                        found.extend(pieces.iter().position(runs_back).map(|other| Node::Piece(polygon, other)));
                    } else {
                        self.cross(along, [a, b], found);
                    }
                }
                let ends = ground.link_ends_of(polygon).filter(|&end| self.link_node(end) == Some(node));
                ends.for_each(|end| self.add_entrance(end, found));
            }
        }
    }

    /// Adds the far end of a link that lands at `end`.
    fn add_entrance(&self, end: u32, found: &mut Vec<Node>) {
        let entrance = self.ground.link_end(end ^ 1);
        if self.metric.may_take(entrance) && self.is_open(entrance.polygon) {
            found.extend(self.link_node(end ^ 1));
        }
    }

    /// Adds what lies beyond a stretch of an edge.
    fn cross(&self, edge: u32, [from, to]: [Vertex; 2], found: &mut Vec<Node>) {
        let portal = self.ground.portals.get(self.ground.edge(edge).portal as usize);
        let Some(portal) = portal.filter(|portal| self.is_open(portal.beyond)) else { return };
        let Some(pieces) = self.cuts.get(&portal.beyond) else { return found.push(self.node(portal.beyond)) };
        let (twin, along) =
            (self.ground.portal(portal.twin).edge, |at: Vertex| dot(difference(at, from), difference(to, from)));
        let overlaps =
            |piece: &Piece| sides(piece).any(|(a, b)| a.1 == twin && along(a.0) > 0 && along(b.0) < along(to));
        found.extend(
            (0..pieces.len()).filter(|&index| overlaps(&pieces[index])).map(|index| Node::Piece(portal.beyond, index)),
        );
    }
}
