//! The ground of a level: on each floor, its walkable shapes less its obstacles.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use i_overlay::core::fill_rule::FillRule;
use navbake_format::Facet;
use navbake_kernel::Bounds;
use navbake_kernel::detail_mesh::DetailMesh;
use navbake_kernel::lattice::{GUARD, Lattice, Ring, Vertex, distance, twice_area};
use navbake_level::internal::{found_ground, nearest_name};
use navbake_level::{Diagnostic, Level, Origin, Shape};

use crate::agent::AgentShape;
use crate::boolean::Booleans;
use crate::chunks::{self, Chunking};
use crate::facets::{Facets, Slab};
use crate::fill;
use crate::found::{self, KnownSeams};
use crate::margin::Margin;
use crate::zones::{Plan, Role};

/// Regions on one lattice, each as rings that keep it on their left.
pub(crate) struct Ground {
    pub(crate) lattice: Lattice,
    pub(crate) margin: Margin,
    pub(crate) floors: Vec<Floor>,
    pub(crate) facets: Vec<Facet>,
    /// For each facet, on floors that were found in a scene. Otherwise there are none.
    pub(crate) detail_meshes: Vec<Option<Arc<DetailMesh>>>,
    /// Other floors join by their heights.
    pub(crate) known_seams: Option<KnownSeams>,
    /// The name and region of each chunk. Those of the level's instances come last, with no region: see `Floor::parts`.
    pub(crate) chunks: Vec<(String, Vec<Ring>)>,
}

#[derive(Default)]
pub(crate) struct Floor {
    /// Empty for the floor of the shapes that name no floor.
    pub(crate) name: String,
    /// Its ground: all of it at first, and after erosion the part where the agent fits.
    pub(crate) rings: Vec<Ring>,
    /// The edges of `rings` that are seams, each with the floor beyond it. The others are walls.
    pub(crate) seams: BTreeMap<[Vertex; 2], u32>,
    /// Its planar pieces, in ascending order of their highest points.
    pub(crate) slabs: Vec<Slab>,
    /// The region of each area on it, with the area's index in the level.
    pub(crate) areas: Vec<(usize, Vec<Ring>)>,
    /// The region of each door on it, by the door's index in the level. Erosion grows them, also onto other floors.
    pub(crate) doors: BTreeMap<usize, Vec<Ring>>,
    /// The walkable shapes that belong to instances, each with its instance's chunk.
    parts: Vec<(u32, Vec<Ring>)>,
}

impl Floor {
    /// A plan with nothing but its facets.
    pub(crate) fn plan_of_facets(&self) -> Plan {
        let first = self.slabs.first().map_or(0, |slab| slab.facet);
        let mut plan = Plan::new(first);
        if self.slabs.iter().any(|slab| slab.facet != first) {
            for (rank, slab) in (0..).zip(&self.slabs) {
                plan.add(&slab.rings, Role::Facet { rank, facet: slab.facet });
            }
        }
        plan
    }

    /// A plan with its ground, facets, areas, doors and chunks.
    pub(crate) fn plan(&self, chunks: &[(String, Vec<Ring>)], margin: &Margin) -> Plan {
        let mut plan = self.plan_of_facets();
        // Welding could fold the two walls at the end of a seam onto each other, and leave a slit between the floors.
        // Only a wall that erosion did not move needs it, to keep touching the shapes that were drawn on it.
        plan.welds_walls = self.seams.is_empty() || matches!(margin, Margin::None);
        plan.add_with_seams(&self.rings, Role::Ground, &self.seams);
        self.doors.iter().for_each(|(door, rings)| plan.add_with_seams(rings, Role::Door(*door), &self.seams));
        self.areas.iter().for_each(|(area, rings)| plan.add(rings, Role::Area(*area)));
        self.parts.iter().for_each(|(chunk, rings)| plan.add(rings, Role::Chunk(*chunk)));
        let own = box_round(&self.rings);
        for (chunk, (_, rings)) in (0..).zip(chunks) {
            let Bounds { low, high } = own.intersection(box_round(rings));
            if low[0] < high[0] && low[1] < high[1] {
                plan.add(rings, Role::Chunk(chunk));
            }
        }
        plan
    }
}

/// The box round all the vertices of some rings.
pub(crate) fn box_round(rings: &[Ring]) -> Bounds {
    rings.iter().map(|ring| Bounds::around(ring, 0)).fold(Bounds::EMPTY, Bounds::union)
}

impl Ground {
    pub(crate) fn of<'a>(
        level: &'a Level,
        agent: &AgentShape,
        chunking: Chunking,
        file: &Origin,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let no_walkable = || {
            let help = "draw a walkable shape with three or more corners that are not in one line";
            Diagnostic::new(file, "the level has no ground: it has no walkable shape with any area", help)
        };
        let (low, high) = bounds(level).ok_or_else(no_walkable)?;
        let extent = (high[0] - low[0]).max(high[1] - low[1]);
        let lattice = lattice_for(agent, low, high);

        let mut booleans = Booleans::new();
        let fill::Regions { regions, is_exact, are_bent } = fill::regions(level, lattice, &mut booleans, warnings)?;
        let mut chunks = chunks::grid(chunking, lattice, [low, high], file)?;
        let mut shape_chunks = vec![None; level.walkable.len()];
        for part in navbake_level::internal::parts(level).iter().filter(|_| chunking != Chunking::Off) {
            shape_chunks.get_mut(part.walkable.clone()).unwrap_or_default().fill(Some(chunks.len() as u32));
            chunks.push((part.instance.name.clone(), Vec::new()));
        }
        let mut regions = level.shapes().zip(regions);

        let (mut floors, mut names, mut facets) = (Vec::<Floor>::new(), HashMap::new(), Facets::new(lattice));
        let name = |shape: &'a Shape| shape.floor.as_deref().unwrap_or_default();
        let walkable = shape_chunks.into_iter().zip(regions.by_ref());
        for (chunk, (shape, region)) in walkable.filter(|(_, (_, region))| !region.is_empty()) {
            let index = *names.entry(name(shape)).or_insert_with(|| {
                floors.push(Floor { name: name(shape).to_owned(), ..Floor::default() });
                floors.len() - 1
            });
            floors[index].rings.extend_from_slice(&region);
            floors[index].parts.extend(chunk.map(|chunk| (chunk, region.clone())));
            floors[index].slabs.extend(match found_ground(level) {
                Some(_) => vec![Slab { facet: index as u32, top: 0.0, rings: Vec::new() }],
                None => facets.slabs(index as u32, &shape.figure, region, &mut booleans),
            });
        }
        if floors.is_empty() {
            return Err(no_walkable());
        }
        let mut obstacles = vec![Vec::new(); floors.len()];
        let (first_area, first_door) = (level.obstacles.len(), level.obstacles.len() + level.areas.len());
        for (place, (shape, region)) in regions.enumerate() {
            match names.get(name(shape)) {
                None => warnings.push(on_no_floor(shape, &floors)),
                Some(&index) if place < first_area => obstacles[index].extend(region),
                Some(&index) if place < first_door => floors[index].areas.push((place - first_area, region)),
                Some(&index) => {
                    // Welding can turn a thin spike inside out, and its margin would then cancel part of the door's.
                    let region = if are_bent { booleans.fill(&region, FillRule::Positive) } else { region };
                    floors[index].doors.insert(place - first_door, region);
                }
            }
        }
        for (floor, obstacles) in floors.iter_mut().zip(obstacles) {
            floor.slabs.sort_by(|a, b| a.top.total_cmp(&b.top));
            // A lone shape was filled already, so the outline of a large tile map need not be filled twice.
            if floor.slabs.len() > 1 || !obstacles.is_empty() || are_bent {
                floor.rings = booleans.difference(&floor.rings, &obstacles);
                floor.rings.retain(|ring| !is_pinhole(ring));
            }
        }
        if floors.iter().all(|floor| floor.rings.is_empty()) {
            return Err(none_left(&AgentShape::default(), file));
        }
        if is_wider(agent, extent) {
            return Err(none_left(agent, file));
        }
        let is_exact = is_exact && (floors.len() == 1 || facets.all.iter().all(slopes_along_an_axis));
        let margin = Margin::new(agent, lattice.unit, is_exact);
        let (mut facets, mut detail_meshes) = (facets.all, Vec::new());
        let known_seams = found_ground(level).map(|found| {
            let places = Vec::from_iter(found.floors.iter().map(|floor| Some(*names.get(floor.0.as_str())? as u32)));
            // The shapes name the floors in this order.
            let present = places.iter().zip(&found.floors).filter_map(|(&place, floor)| Some((place?, &floor.1)));
            (facets, detail_meshes) = present.map(|(floor, heights)| found::facet(floor, heights, lattice)).unzip();
            KnownSeams::new(found, &places, lattice)
        });
        Ok(Self { lattice, margin, floors, facets, detail_meshes, known_seams, chunks })
    }

    /// The height of a facet at a vertex, in the level's units.
    pub(crate) fn height(&self, facet: u32, vertex: Vertex) -> f64 {
        let detail = self.detail_meshes.get(facet as usize).and_then(Option::as_deref);
        self.facets[facet as usize].height_at(detail, vertex.map(f64::from))
    }
}

/// Whether a ring is a hole of a few lattice units, as edges through one point can leave once they are rounded. Erosion
/// would grow it into a pillar.
fn is_pinhole(ring: &Ring) -> bool {
    ring.iter().all(|&vertex| distance(ring[0], vertex) <= GUARD) && twice_area(ring) < 0
}

/// If all facets do, then what one floor covers of another has axis-aligned edges too.
fn slopes_along_an_axis(facet: &Facet) -> bool {
    facet.slope.contains(&0.0)
}

fn on_no_floor(shape: &Shape, floors: &[Floor]) -> Diagnostic {
    let names = floors.iter().map(|floor| floor.name.as_str()).filter(|name| !name.is_empty());
    let (message, nearest) = match &shape.floor {
        Some(name) => (format!("no walkable shape is on the floor {name:?}"), nearest_name(name, names.clone())),
        None => ("the shape names no floor, but every walkable shape does".to_owned(), names.clone().next()),
    };
    let help = nearest.map_or("leave its floor out".to_owned(), |name| format!("name its floor, such as {name:?}"));
    Diagnostic::new(&shape.origin, format!("{message}, so it does nothing"), help)
}

/// The error for a level whose walkable shapes leave no room for `agent`.
pub(crate) fn none_left(agent: &AgentShape, file: &Origin) -> Diagnostic {
    let (cause, help) = if agent.radius() == 0.0 {
        ("obstacles cover all of it".to_owned(), "remove or shrink an obstacle, or check which layers are obstacles")
    } else if agent.footprint().is_empty() {
        let cause = format!("the radius {} is too large for every part of it", agent.radius());
        (cause, "give a smaller radius: it is half the agent's width, in the level's own units")
    } else {
        ("the footprint fits nowhere on it".to_owned(), "give a smaller footprint, in the level's own units")
    };
    Diagnostic::new(file, format!("the level has no ground left: {cause}"), help)
}

/// The box round the walkable shapes, in the level's units.
fn bounds(level: &Level) -> Option<([f64; 2], [f64; 2])> {
    let boxes = level.walkable.iter().flat_map(|shape| {
        // A circle's polygon and a line's joins stay within 1.1 times their reach.
        let reach = 1.1 * shape.figure.reach();
        shape.figure.points().map(move |p| ([p.x - reach, p.y - reach], [p.x + reach, p.y + reach]))
    });
    boxes.reduce(|(low, high), (l, h)| ([0, 1].map(|k| low[k].min(l[k])), [0, 1].map(|k| high[k].max(h[k]))))
}

/// A lattice that spans the ground and the mesh. They differ if the agent's footprint lies off its reference point.
fn lattice_for(agent: &AgentShape, mut low: [f64; 2], mut high: [f64; 2]) -> Lattice {
    for axis in 0..2 {
        if let Some((least, most)) = span(agent, axis) {
            low[axis] -= least.max(0.0);
            high[axis] -= most.min(0.0);
        }
    }
    Lattice::spanning(low, high)
}

/// The least and greatest coordinate of a footprint along an axis.
fn span(agent: &AgentShape, axis: usize) -> Option<(f64, f64)> {
    agent.footprint().iter().map(|corner| (corner[axis], corner[axis])).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}

/// Whether the agent is wider than the whole level. Its margin could then overflow the lattice.
fn is_wider(agent: &AgentShape, extent: f64) -> bool {
    (0..2).any(|axis| span(agent, axis).map_or(2.0 * agent.radius(), |(least, most)| most - least) >= extent)
}
