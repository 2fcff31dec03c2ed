//! From a heap of shapes to triangles. Internal to navbake: depend on `navbake-baker` instead.
//!
//! Every point is snapped once to an integer [`Lattice`], and all later tests on it are exact. The stages are:
//! shapes to rings (`rings`), rings to regions (`fill`), regions to ground (`ground`) and its heights (`facets`), the
//! agent's margin (`margin`, or `floors` where there are several), a simpler edge (`simplify`), the cut into areas and
//! doors (`zones`, `kinds`), triangles (`delaunay`, `earcut`), and fewer islands (`tidying`).

mod agent;
mod boolean;
mod chunks;
mod crossings;
mod delaunay;
mod earcut;
mod facets;
mod fill;
mod floors;
mod ground;
mod kinds;
mod lattice;
mod margin;
mod narrows;
mod noding;
mod rings;
mod simplify;
mod tidying;
mod triangles;
mod zones;

pub use agent::AgentShape;
use boolean::Booleans;
pub use chunks::Chunking;
pub use floors::Climb;
use ground::Ground;
pub use kinds::{Kind, Zone};
pub use lattice::Lattice;
use lattice::Vertex;
use navbake_format::Facet;
use navbake_level::{Diagnostic, Level, Origin};
pub use tidying::Tidying;
use zones::{Plan, Role};

/// How the ground is cut into triangles. Each gives the same ground.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Triangulator {
    /// Constrained Delaunay: the fattest triangles, and so the fewest polygons.
    #[default]
    Delaunay,
    /// Ear clipping. A face that it gets wrong keeps its Delaunay triangles, with a warning.
    Earcut,
}

/// Where the agent may stand, as triangles in a canonical order.
#[derive(Debug)]
pub struct Surface {
    /// Maps `vertices` to the level's coordinates.
    pub lattice: Lattice,
    /// Where the ground pinches, both sides share a vertex. At a seam, each floor has its own.
    pub vertices: Vec<Vertex>,
    /// Indexes into `vertices`, with positive area.
    pub triangles: Vec<[u32; 3]>,
    /// One for each triangle.
    pub kinds: Vec<Kind>,
    /// The sides at which two floors join, each with the side that runs back along it.
    pub seams: Vec<[[u32; 2]; 2]>,
    /// The first is plain ground.
    pub zones: Vec<Zone>,
    /// The planes of the floors.
    pub facets: Vec<Facet>,
    /// The floors' names. That of the shapes which name none is empty.
    pub floors: Vec<String>,
    /// The chunks' names, the level's parts last. None if it is not cut into chunks.
    pub chunks: Vec<String>,
}

impl Surface {
    /// The height of each vertex on one of its triangles, in the level's units.
    pub fn heights(&self) -> Vec<f64> {
        let mut heights = vec![0.0; self.vertices.len()];
        for (triangle, kind) in self.triangles.iter().zip(&self.kinds) {
            let height =
                |corner: u32| facets::height(&self.facets[kind.facet as usize], self.vertices[corner as usize]);
            triangle.iter().for_each(|&corner| heights[corner as usize] = height(corner));
        }
        heights
    }
}

/// Finds the part of `level` on which `agent` fits, and cuts it into triangles.
///
/// # Errors
/// The level is invalid, or no ground is left.
pub fn triangulate(
    level: &Level,
    agent: &AgentShape,
    climb: Climb,
    triangulator: Triangulator,
    tidying: Tidying,
    chunking: Chunking,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Surface, Diagnostic> {
    level.validate()?;
    let file = level.origin();
    tidying.validate()?;
    climb.validate()?;
    let mut ground = Ground::of(level, agent, chunking, &file, warnings)?;
    crossings::check_margin(&ground, &file)?;
    let (lattice, mut kinds) = (ground.lattice, kinds::Kinds::new(level));
    let (mut plans, shut_corridor) = if ground.floors.len() == 1 {
        let shut_corridor = narrows::warning(&ground, agent.radius(), &file);
        (vec![plan_of_one_floor(&mut ground, level, tidying)], shut_corridor)
    } else {
        if tidying.simplify > 0.0 {
            let message = "the edge of a level with several floors is not simplified";
            warnings.push(Diagnostic::new(&file, message, "leave the tolerance out for this level"));
        }
        (floors::plans(&mut ground, climb, &mut kinds).ok_or_else(|| unsound(&file))?, None)
    };
    let cut = zones::cut(&mut plans, &mut kinds).map_err(|fault| match fault {
        zones::Fault::Unsound => unsound(&file),
        zones::Fault::Overlaps => too_many_overlaps(&file),
    })?;
    drop(plans);
    warnings.extend(floors::cliff_within_a_floor(&cut, &kinds, &ground, climb, &file));
    let mut mesh = floors::stitch(cut).ok_or_else(|| unsound(&file))?;
    if mesh.is_empty() {
        let error = ground::none_left(agent, &file);
        return Err(match &shut_corridor {
            Some(cause) => Diagnostic::new(&file, format!("{}; {}", error.message(), cause.message()), cause.help()),
            None => error,
        });
    }
    warnings.extend(shut_corridor);
    tidying.drop_islands(&mut mesh, level, agent, &ground, &kinds)?;
    let seams = mesh.seams();
    if triangulator == Triangulator::Earcut
        && let [first, rest @ ..] = &earcut::recut(&mut mesh)[..]
    {
        let message =
            format!("earcut failed on {} of the ground's faces, which keep Delaunay triangles", rest.len() + 1);
        let warning = Diagnostic::new(&file, message, "the ground is right; the default triangulator avoids this");
        warnings.push(warning.near(lattice.to_level(*first)));
    }
    let ((vertices, triangles, labels), (zones, kinds)) = (mesh.into_canonical(), kinds.into_canonical());
    let kinds = labels.into_iter().map(|label| kinds[label as usize]).collect();
    let floors = ground.floors.into_iter().map(|floor| floor.name).collect();
    let chunks = ground.chunks.into_iter().map(|chunk| chunk.0).collect();
    Ok(Surface { lattice, vertices, triangles, kinds, seams, zones, facets: ground.facets, floors, chunks })
}

/// With no seams, the margin is taken off the ground's own rings.
fn plan_of_one_floor(ground: &mut Ground, level: &Level, tidying: Tidying) -> Plan {
    let (floor, booleans) = (&mut ground.floors[0], &mut Booleans::new());
    floor.rings = ground.margin.erode(std::mem::take(&mut floor.rings), booleans);
    if tidying.simplify > 0.0 {
        let anchors = tidying::anchors(level, ground.lattice);
        simplify::simplify(&mut floor.rings, tidying.simplify / ground.lattice.unit, &anchors);
    }
    let mut plan = floor.plan(&ground.chunks);
    plan.add(&floor.rings, Role::Ground);
    for (door, rings) in std::mem::take(&mut floor.doors) {
        plan.add(&ground.margin.dilate(rings, booleans), Role::Door(door));
    }
    plan
}

fn too_many_overlaps(file: &Origin) -> Diagnostic {
    let message = format!("areas and doors pass the limit of {} overlaps", navbake_level::internal::limits::OVERLAPS);
    Diagnostic::new(file, message, "remove those that others cover, or merge them")
}

fn unsound(file: &Origin) -> Diagnostic {
    let help = "this is a fault in navbake: please report it with the level";
    Diagnostic::new(file, "the ground's edges could not be triangulated", help)
}
