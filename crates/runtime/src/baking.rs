//! What the baker needs of the runtime's insides, so that each walk of the mesh is written once.
//!
//! This is no part of the public API: navbake-baker depends on this crate's exact version.

use std::error::Error;
use std::sync::Arc;

use navbake_format::{Baked, FormatError, Header, LinkEnd};

use crate::layout::{Layout, NONE};
use crate::routing::coarse::Coarse;
use crate::routing::intervals::{Intervals, Task};
use crate::routing::labels::HubLabels;
use crate::routing::{Cone, Outcome, astar};
use crate::{NavMesh, Options, Position, World};
use navbake_kernel::vec2::Vec2;

/// A mesh that is still being baked. Distances are in steps.
pub struct Draft(Layout);

impl Draft {
    pub fn new(baked: Baked) -> Result<Self, FormatError> {
        baked.validate()?;
        Layout::new(baked, Header { checksum: 0, length: 0 }).map(Self)
    }

    /// Moves a position onto the mesh as a query would, or onto one floor of it.
    pub fn locate(&self, position: [f64; 3], floor: Option<u32>) -> Option<LinkEnd> {
        let is_on_floor = |polygon: u32| floor.is_none_or(|floor| self.0.facet(polygon).floor == floor);
        let spot = self.0.nearest(Position::from(position), self.0.margin(), is_on_floor).ok()??;
        Some(LinkEnd {
            at: spot.at.to_vertex(),
            height: self.0.position_in(spot.polygon, spot.at).z,
            polygon: spot.polygon,
        })
    }

    /// In the level's coordinates.
    pub fn position(&self, end: LinkEnd) -> [f64; 3] {
        self.0.to_position(end.at.into(), end.height).into()
    }

    /// The most tree nodes whose labels take no more than `bytes` once loaded. `None` if not even empty ones fit.
    pub fn label_entries_within(&self, bytes: u64) -> Option<u64> {
        HubLabels::entries_within(bytes, &self.0)
    }

    /// How many nodes A* has: portals, then the two ends of each link.
    pub fn node_count(&self) -> usize {
        self.0.node_count
    }

    /// A*'s nodes in a polygon, with their places.
    pub fn nodes_in(&self, polygon: u32) -> impl Iterator<Item = (u32, [f64; 2])> {
        astar::nodes_in(&self.0, polygon).map(|(node, at)| (node, [at.x, at.y]))
    }

    /// The cost of the cheapest way to each vertex from any of the vertices `sources`, infinite where there is none.
    /// `None` if that takes looking at more than `most_edges`.
    pub fn vertex_costs(&self, sources: &[u32], mut most_edges: usize) -> Option<Vec<f64>> {
        let layout = &self.0;
        let mut costs = vec![f64::INFINITY; layout.vertices.len()];
        let terrain = Options::new().terrain(layout).ok()?;
        let edges =
            sources.iter().filter_map(|&vertex| layout.edges.get(layout.vertices[vertex as usize].edge as usize));
        let sources: Vec<_> = edges.map(|edge| layout.spot(edge.polygon, edge.at.into())).collect();
        let mut search = Intervals::default();
        search.start(layout, terrain, Task { surveys: true, ..Task::default() }, &sources, &[]);
        loop {
            let outcome = search.run(layout, terrain, &mut 64);
            for view in search.views.drain(..) {
                let root = &search.roots[view.root as usize];
                most_edges = most_edges.checked_sub(layout.ring(view.polygon).len())?;
                for edge in layout.ring(view.polygon) {
                    let ray = Vec2::from(edge.at) - root.at;
                    if view.cone.hides(ray) == [false; 2] {
                        costs[edge.vertex as usize] =
                            costs[edge.vertex as usize].min(root.cost + root.weight * ray.length());
                    }
                }
            }
            if outcome == Outcome::Exhausted {
                return Some(costs);
            }
        }
    }

    /// The vertices at which a shortest path may bend, ascending, each with the directions along its two walls.
    pub fn corners(&self) -> Vec<(u32, [[i32; 2]; 2])> {
        let corners = (0..).zip(&self.0.vertices).filter(|(_, vertex)| vertex.is_corner);
        corners.filter_map(|(index, _)| Some((index, self.0.walls_at(index)?.map(Vec2::to_vertex)))).collect()
    }

    /// Calls `see` with the vertices in sight of a corner, some of them more than once. It may skip those that lie
    /// in line behind another corner, and those in directions that would leave the corner slack. Returns how many edges
    /// it looked at.
    pub fn look_from(&self, corner: u32, mut see: impl FnMut(u32)) -> usize {
        let layout = &self.0;
        let Some([leaving, arriving]) = layout.walls_at(corner) else { return 0 };
        let origin = Vec2::from(layout.vertices[corner as usize].at);
        // Between the two walls' extensions, no line is tangent to the corner.
        let is_slack = |ray: Vec2| arriving.cross(ray) < 0.0 && ray.cross(leaving) < 0.0;
        let mut windows: Vec<(u32, Cone)> = Vec::new();
        let mut work = 0;
        let mut look = |polygon: u32, entry: u32, cone: Option<Cone>, windows: &mut Vec<(u32, Cone)>| {
            work += layout.ring(polygon).len();
            for edge in layout.ring(polygon) {
                if cone.unwrap_or_default().hides(Vec2::from(edge.at) - origin) == [false; 2] {
                    see(edge.vertex);
                }
            }
            for index in layout.portals_of(polygon).filter(|&index| index != entry) {
                let (right, left) = layout.portal(index).span();
                let (right, left) = (right - origin, left - origin);
                let window = match cone.map(|cone| (cone, cone.overlap(right, left))) {
                    Some((cone, overlap)) => overlap.is_visible().then(|| cone.through(overlap, right, left)),
                    None => (right.cross(left) > 0.0).then_some(Cone { right, left }),
                };
                windows.extend(
                    window.filter(|cone| !(is_slack(cone.right) && is_slack(cone.left))).map(|cone| (index, cone)),
                );
            }
        };
        let first = layout.vertices[corner as usize].edge;
        for edge in std::iter::successors(Some(first), |&edge| Some(layout.rotate(edge, false).1?.1)) {
            look(layout.edge(edge).polygon, NONE, None, &mut windows);
        }
        while let Some((index, cone)) = windows.pop() {
            look(layout.portal(index).beyond, layout.portal(index).twin, Some(cone), &mut windows);
        }
        work
    }
}

/// Measures the costs between the exits of a world's chunks, as a game's own search would find them.
pub struct Surveyor {
    world: World,
    search: Coarse,
}

impl Surveyor {
    /// `head` is a world whose costs are yet to be filled in.
    pub fn new(head: &Draft) -> Self {
        let mesh = NavMesh { layout: Arc::new(head.0.clone()) };
        Self { world: World::new(&mesh), search: Coarse::default() }
    }

    /// A row for each exit of a chunk, with the cost in steps to each. `stored` is all the stored meshes.
    pub fn costs(&mut self, chunk: usize, stored: &[u8]) -> Result<Vec<f64>, Box<dyn Error + Send + Sync>> {
        let (id, bytes) =
            self.world.chunks().nth(chunk).map(|chunk| (chunk.id(), chunk.file_range())).ok_or("no such chunk")?;
        self.world.load_chunk_bytes(id, &stored[bytes.start as usize..bytes.end as usize])?;
        let (layout, mut costs) = (&*self.world.layout, Vec::new());
        let (terrain, chart) = (Options::new().terrain(layout)?, layout.chart.as_deref().ok_or("no chunks")?);
        for exit in chart.exits_of(chunk as u32) {
            costs.extend(self.search.costs_from(layout, terrain, chart, exit));
        }
        self.world.unload_chunk(id)?;
        Ok(costs)
    }
}
