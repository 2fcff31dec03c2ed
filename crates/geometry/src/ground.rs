//! The ground of a level: on each floor, its walkable shapes less its obstacles.

use std::collections::HashMap;

use i_overlay::core::fill_rule::FillRule;
use navbake_level::internal::nearest_name;
use navbake_level::{Diagnostic, Figure, Level, Origin, Point, Shape};

use crate::agent::AgentShape;
use crate::boolean::Booleans;
use crate::chunks::{self, Chunking};
use crate::facets::{Facet, Facets, Slab};
use crate::lattice::{self, Lattice, Ring, is_upright, sides, twice_area};
use crate::margin::Margin;
use crate::rings::Snapper;
use crate::zones::{Plan, Role};
use crate::{crossings, noding};

/// Regions on one lattice, each as rings that keep it on their left.
pub(crate) struct Ground {
    pub(crate) lattice: Lattice,
    pub(crate) margin: Margin,
    pub(crate) floors: Vec<Floor>,
    pub(crate) facets: Vec<Facet>,
    /// Each with its name. The level's parts come last, and their regions are the floors' own.
    pub(crate) chunks: Vec<(String, Vec<Ring>)>,
}

#[derive(Default)]
pub(crate) struct Floor {
    /// Empty for the shapes that name none.
    pub(crate) name: String,
    /// Its ground, with no margin taken off.
    pub(crate) rings: Vec<Ring>,
    /// From the lowest top to the highest.
    pub(crate) slabs: Vec<Slab>,
    /// Each with its place among the level's.
    areas: Vec<(usize, Vec<Ring>)>,
    pub(crate) doors: Vec<(usize, Vec<Ring>)>,
    /// The walkable shapes of the level's parts, each with its chunk.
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

    /// A plan with all that the agent's size does not bear on.
    pub(crate) fn plan(&self, chunks: &[(String, Vec<Ring>)]) -> Plan {
        let mut plan = self.plan_of_facets();
        self.areas.iter().for_each(|(area, rings)| plan.add(rings, Role::Area(*area)));
        self.parts.iter().for_each(|(chunk, rings)| plan.add(rings, Role::Chunk(*chunk)));
        let own = lattice::bounds(&self.rings);
        let meets = |rings: &[Ring]| {
            own.zip(lattice::bounds(rings)).is_some_and(|(a, b)| (0..2).all(|k| a[0][k] < b[1][k] && b[0][k] < a[1][k]))
        };
        (0..)
            .zip(chunks.iter().map(|chunk| &chunk.1))
            .filter(|(_, rings)| meets(rings))
            .for_each(|(chunk, rings)| plan.add(rings, Role::Chunk(chunk)));
        plan
    }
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

        let mut snapper = Snapper::new(lattice);
        let (mut rings, mut counts) = (Vec::new(), Vec::new());
        for shape in level.shapes() {
            let own = snapper.rings(&shape.figure);
            counts.push(own.len());
            rings.extend(own);
        }
        let exact = !snapper.moved && rings.iter().flat_map(|ring| sides(ring)).all(|(a, b)| is_upright(a, b));
        crossings::check(&rings, lattice, file)?;
        noding::weld(&mut rings);

        let mut filler = Filler { booleans: Booleans::new(), lattice, warnings };
        let mut rings = rings.into_iter();
        let regions: Vec<Vec<Ring>> = level
            .shapes()
            .zip(counts)
            .map(|(shape, count)| filler.shape(shape, rings.by_ref().take(count).collect()))
            .collect();
        let Filler { mut booleans, warnings, .. } = filler;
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
            floors[index].slabs.extend(facets.slabs(index as u32, &shape.figure, region, &mut booleans));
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
                Some(&index) => floors[index].doors.push((place - first_door, region)),
            }
        }
        for (floor, obstacles) in floors.iter_mut().zip(obstacles) {
            floor.slabs.sort_by(|a, b| a.top.total_cmp(&b.top));
            // A single shape is clean already, which spares a traced grid one pass.
            if floor.slabs.len() > 1 || !obstacles.is_empty() {
                floor.rings = booleans.difference(&floor.rings, &obstacles);
            }
        }
        if floors.iter().all(|floor| floor.rings.is_empty()) {
            return Err(none_left(&AgentShape::default(), file));
        }
        if is_wider(agent, extent) {
            return Err(none_left(agent, file));
        }
        let margin =
            Margin::new(agent, lattice.step, exact && (floors.len() == 1 || facets.all.iter().all(slopes_upright)));
        Ok(Self { lattice, margin, floors, facets: facets.all, chunks })
    }
}

/// What one floor covers of another is then upright too.
fn slopes_upright(facet: &Facet) -> bool {
    facet.plane.slope.contains(&0.0)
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

/// Spans the ground, and the mesh too where a footprint lies off its reference point and so shifts it.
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

/// Gives each shape its meaning, and warns of rings that are unlikely to be meant.
struct Filler<'a> {
    booleans: Booleans,
    lattice: Lattice,
    warnings: &'a mut Vec<Diagnostic>,
}

impl Filler<'_> {
    fn shape(&mut self, shape: &Shape, rings: Vec<Ring>) -> Vec<Ring> {
        let region = match &shape.figure {
            Figure::Polygon { outline, holes } => {
                let drawn = std::iter::once(outline).chain(holes);
                let mut fills = rings.into_iter().zip(drawn).map(|(ring, drawn)| self.ring(shape, ring, drawn));
                let outline = fills.next().unwrap_or_default();
                let holes: Vec<Ring> = fills.flatten().collect();
                return if holes.is_empty() { outline } else { self.booleans.difference(&outline, &holes) };
            }
            Figure::Compound { rings: drawn, .. } if drawn.is_empty() => return Vec::new(),
            Figure::Compound { fill: navbake_level::FillRule::EvenOdd, .. } => {
                self.booleans.fill(&rings, FillRule::EvenOdd)
            }
            _ => self.booleans.fill(&rings, FillRule::NonZero),
        };
        if region.is_empty() {
            self.warn_of_no_area(shape, shape.figure.points().next());
        }
        region
    }

    fn ring(&mut self, shape: &Shape, ring: Ring, drawn: &[Point]) -> Vec<Ring> {
        let enclosed = twice_area(&ring).abs();
        let rings = [ring];
        let region = self.booleans.fill(&rings, FillRule::NonZero);
        if region.is_empty() {
            self.warn_of_no_area(shape, drawn.first());
        } else if region.iter().map(|ring| twice_area(ring)).sum::<i128>() != enclosed {
            let mut warning = Diagnostic::new(
                &shape.origin,
                "a ring crosses itself, and is filled by the non-zero rule",
                "if that is not meant, put its points in order round the shape",
            );
            let [mut known] = rings;
            known.sort_unstable();
            if let Some(&crossing) = region.iter().flatten().find(|vertex| known.binary_search(vertex).is_err()) {
                warning = warning.near(self.lattice.to_level(crossing));
            }
            self.warnings.push(warning);
        }
        region
    }

    fn warn_of_no_area(&mut self, shape: &Shape, first: Option<&Point>) {
        // A shape far outside the ground was clipped away, which is no fault of its own.
        let is_far = |p: &Point| crate::rings::is_clipped(self.lattice.to_steps([p.x, p.y]));
        if first.is_some_and(is_far) {
            return;
        }
        let warning =
            Diagnostic::new(&shape.origin, "a ring has no area, and is skipped", "give it some width, or remove it");
        self.warnings.push(match first {
            Some(point) => warning.near([point.x, point.y]),
            None => warning,
        });
    }
}
