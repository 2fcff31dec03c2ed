//! Finds the hierarchy's edges: the straight walks between its nodes that keep to one area.
//!
//! A sightline passes through doors, and its *class* is the zones that it crosses, so that closing one of those takes
//! it away.

use std::collections::BTreeMap;
use std::ops::{ControlFlow, Range};

use navbake_format::{NONE, Sightline, Site};
use navbake_kernel::Vec2;
use navbake_mesh::{Mesh, Spot};
use navbake_search::cone::Cone;
use navbake_search::site::{site_point, site_spot};
use navbake_search::walk::{Exit, Viewer, Walk};
use rayon::prelude::*;

use super::sites::joins_areas;
use crate::progress::{Halt, Progress, Report, Stage};

/// Nodes looked from between two checks of the budget.
const CHUNK: usize = 512;

/// Polygons and nodes that may be looked at for each sightline of the budget. This keeps the time to find that a level
/// is too open linear in the budget.
const WORK_PER_SIGHTLINE: usize = 200;

/// Zones of one area, ascending. One with no door is left out if there are others, since it is open whenever they are.
type Class = Vec<u32>;

/// The sightlines, after the classes that they name.
type Edges = (Vec<Class>, Vec<Sightline>);

struct Nodes<'a> {
    mesh: &'a Mesh,
    /// The nodes in each polygon, each with its lattice point there.
    members: Vec<Vec<(u32, Vec2)>>,
    /// The directions along the two walls of each node at which a way can only bend round a wall.
    walls: Vec<Option<[Vec2; 2]>>,
}

/// The classes and the sightlines. `None` if there are more than `most` of those.
pub(super) fn find(mesh: &Mesh, sites: &[Site], most: usize, report: Report) -> Result<Option<Edges>, Halt> {
    let mut members = vec![Vec::new(); mesh.polygon_count()];
    for (node, &site) in (0..).zip(sites) {
        spots(mesh, site).into_iter().for_each(|spot| members[spot.polygon as usize].push((node, spot.at)));
    }
    let walls = sites.iter().map(|&site| {
        let vertex = match site {
            Site::Vertex(vertex) => vertex,
            Site::Corner(edge) => mesh.edge(edge).vertex,
            Site::Border { .. } | Site::LinkEnd(_) => return None,
        };
        mesh.walls_at(vertex).filter(|_| !joins_areas(mesh, vertex))
    });
    let nodes = Nodes { mesh, members, walls: walls.collect() };

    let (mut numbers, mut sightlines, mut work) = (BTreeMap::<Class, u32>::new(), Vec::new(), 0);
    let mut number = |class: Class| {
        let next = numbers.len() as u32;
        *numbers.entry(class).or_insert(next)
    };
    let corners: BTreeMap<u32, u32> = (0..)
        .zip(sites)
        .filter_map(|(node, site)| if let Site::Corner(edge) = *site { Some((edge, node)) } else { None })
        .collect();
    for (&edge, &node) in &corners {
        if let Some((_, next)) = mesh.rotate(edge, false).1 {
            let zones = [edge, next].map(|edge| mesh.polygon(mesh.edge(edge).polygon).zone);
            sightlines.push(Sightline {
                nodes: [node.min(corners[&next]), node.max(corners[&next])],
                class: number(zones.to_vec()),
            });
        }
    }
    for first in (0..sites.len()).step_by(CHUNK) {
        report(Progress::new(Stage::Hierarchy, first, sites.len()))?;
        let chunk = (first..sites.len().min(first + CHUNK)).into_par_iter();
        for lookout in chunk.map(|node| nodes.look_from(node as u32, sites[node])).collect::<Vec<_>>() {
            let mut own = vec![NONE; lookout.classes.len()];
            for (to, class) in lookout.seen {
                if own[class as usize] == NONE {
                    own[class as usize] = number(lookout.classes[class as usize].clone());
                }
                sightlines.push(Sightline {
                    nodes: [lookout.node.min(to), lookout.node.max(to)],
                    class: own[class as usize],
                });
            }
            work += lookout.work;
        }
        // Each sightline has been seen from both its ends.
        if sightlines.len() / 2 > most || work / WORK_PER_SIGHTLINE > most {
            return Ok(None);
        }
    }
    sightlines.par_sort_unstable();
    sightlines.dedup();
    let mut classes = Vec::from_iter(numbers);
    classes.sort_unstable_by_key(|class| class.1);
    Ok(Some((classes.into_iter().map(|class| class.0).collect(), sightlines)))
}

/// A site in each polygon that holds it.
fn spots(mesh: &Mesh, site: Site) -> Vec<Spot> {
    let at = site_point(mesh, site);
    match site {
        Site::Vertex(vertex) => mesh.fan(vertex).map(|edge| mesh.spot(mesh.edge(edge).polygon, at)).collect(),
        Site::Border { edge, .. } => {
            let polygons = [mesh.edge(edge).polygon, mesh.portal(mesh.edge(edge).portal).beyond];
            polygons.into_iter().filter_map(|polygon| site_spot(mesh, site, at, mesh.area_of(polygon))).collect()
        }
        Site::Corner(_) | Site::LinkEnd(_) => site_spot(mesh, site, at, NONE).into_iter().collect(),
    }
}

impl Nodes<'_> {
    fn look_from(&self, node: u32, site: Site) -> Lookout<'_> {
        let is_vertex = matches!(site, Site::Vertex(_) | Site::Corner(_));
        let mut lookout =
            Lookout { nodes: self, node, is_vertex, apex: Vec2::ZERO, classes: Vec::new(), seen: Vec::new(), work: 0 };
        let mut walk = Walk::default();
        for spot in spots(self.mesh, site) {
            let class = lookout.number(vec![self.mesh.polygon(spot.polygon).zone]);
            lookout.apex = spot.at;
            _ = walk.look(&mut lookout, spot.at, spot.polygon, class);
        }
        lookout.drop_needless();
        lookout
    }

    /// Whether a way that bends at a node can leave it in a direction, or arrive from the opposite one.
    fn is_tangent(&self, node: u32, direction: Vec2) -> bool {
        self.walls[node as usize]
            .is_none_or(|[leaving, arriving]| direction.cross(leaving) * direction.cross(arriving) >= 0.0)
    }
}

/// The look from one node. Each cone carries its class so far, as a place in `classes`.
struct Lookout<'a> {
    nodes: &'a Nodes<'a>,
    node: u32,
    is_vertex: bool,
    apex: Vec2,
    classes: Vec<Class>,
    /// Nodes, each with a class.
    seen: Vec<(u32, u32)>,
    work: usize,
}

impl Lookout<'_> {
    fn number(&mut self, class: Class) -> u32 {
        self.work += self.classes.len();
        self.classes.iter().position(|own| *own == class).unwrap_or_else(|| {
            self.classes.push(class);
            self.classes.len() - 1
        }) as u32
    }

    /// A node that is seen along the edge of a door is seen both through it and past it, and only the second is needed.
    fn drop_needless(&mut self) {
        let zones = &self.nodes.mesh.legend.zones;
        let is_covered = |class: u32, by: u32| {
            let [class, by] = [class, by].map(|class| &self.classes[class as usize]);
            zones[class[0] as usize].area == zones[by[0] as usize].area
                && by.iter().all(|zone| class.contains(zone) || zones[*zone as usize].doors.is_empty())
        };
        self.seen.sort_unstable_by_key(|&(node, class)| {
            (
                node,
                self.classes[class as usize].len(),
                zones[self.classes[class as usize][0] as usize].doors.len(),
                class,
            )
        });
        self.seen.dedup();
        let needed = self.seen.chunk_by(|a, b| a.0 == b.0).flat_map(|alike| {
            (0..alike.len())
                .filter(|&place| !alike[..place].iter().any(|earlier| is_covered(alike[place].1, earlier.1)))
                .map(|place| alike[place])
        });
        self.seen = needed.collect();
    }
}

impl Viewer for Lookout<'_> {
    type Carried = u32;

    fn enter(&mut self, polygon: u32, cone: Cone, class: u32) -> ControlFlow<(), ([bool; 2], Range<u32>)> {
        let (nodes, members) = (self.nodes, &self.nodes.members[polygon as usize]);
        self.work += members.len() + nodes.mesh.portals_of(polygon).len();
        for &(node, at) in members {
            let ray = at - self.apex;
            if node != self.node
                && cone.hides(ray) == [false; 2]
                && nodes.is_tangent(self.node, ray)
                && nodes.is_tangent(node, ray)
            {
                self.seen.push((node, class));
            }
        }
        ControlFlow::Continue(([false; 2], nodes.mesh.portals_of(polygon)))
    }

    fn exit(&self, portal: u32) -> Exit {
        self.nodes.mesh.portal(portal).into()
    }

    fn follow(&mut self, portal: u32, cone: Cone, class: u32) -> Option<u32> {
        let (zones, beyond, own) =
            (&self.nodes.mesh.legend.zones, self.nodes.mesh.portal(portal).zone_beyond, &self.classes[class as usize]);
        // Between the two walls' extensions, no line is tangent.
        let is_slack = |ray: Vec2| {
            self.nodes.walls[self.node as usize]
                .is_some_and(|[leaving, arriving]| arriving.cross(ray) < 0.0 && ray.cross(leaving) < 0.0)
        };
        // Each polygon round a vertex has a look of its own, which starts in its own zone.
        if (self.is_vertex && cone.right == Vec2::ZERO)
            || (is_slack(cone.right) && is_slack(cone.left))
            || zones[beyond as usize].area != zones[own[0] as usize].area
        {
            return None;
        }
        if zones[beyond as usize].doors.is_empty() || own.contains(&beyond) {
            return Some(class);
        }
        let mut more =
            Vec::from_iter(own.iter().copied().filter(|&zone| !zones[zone as usize].doors.is_empty()).chain([beyond]));
        more.sort_unstable();
        Some(self.number(more))
    }
}
