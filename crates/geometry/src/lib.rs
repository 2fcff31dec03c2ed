//! From a heap of shapes to triangles. Internal to navbake: depend on `navbake-baker` instead.
//!
//! Every point is snapped once to an integer [`Lattice`]. [`triangulate`] then runs these stages:
//!
//! | Stage | Modules |
//! | --- | --- |
//! | Each shape becomes rings, and the rings a region | `rings`, `fill` |
//! | The regions become the ground of each floor, with its heights | `ground`, `facets`, `found` |
//! | Floors cover each other, and join at seams | `floors`, `drawing` |
//! | The agent's margin comes off the ground, and goes round the doors | `erosion`, `margin`, `walls`, `narrows` |
//! | The edge is simplified, if that is asked for | `simplify` |
//! | The ground is cut at the borders of areas, doors, facets and chunks | `zones`, `kinds`, `chunks` |
//! | It is triangulated, and small islands are dropped | `borders`, `delaunay`, `earcut`, `tidying` |

mod agent;
mod boolean;
mod borders;
mod chain;
mod chunks;
mod climb;
mod crossings;
mod delaunay;
mod drawing;
mod earcut;
mod erosion;
mod facets;
mod fill;
mod floors;
mod found;
mod ground;
mod kinds;
mod margin;
mod narrows;
mod noding;
mod rings;
mod simplify;
mod tidying;
mod triangles;
mod walls;
mod zones;

use std::sync::Arc;

pub use agent::AgentShape;
pub use chunks::Chunking;
pub use climb::Climb;
use ground::Ground;
pub use kinds::{Kind, Zone};
use navbake_format::{Facet, Layer};
use navbake_kernel::detail_mesh::DetailMesh;
pub use navbake_kernel::lattice::Lattice;
use navbake_kernel::lattice::Vertex;
use navbake_level::{Diagnostic, Level, Origin};
pub use tidying::Tidying;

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
    /// For each facet, the triangles that give its heights in place of its plane. Empty if no facet has any.
    pub detail_meshes: Vec<Option<Arc<DetailMesh>>>,
    /// The floors' names. That of the shapes which name none is empty.
    pub floors: Vec<String>,
    /// The chunks' names, the level's parts last. None if it is not cut into chunks.
    pub chunks: Vec<String>,
    /// The ground, areas and doors before erosion, numbered as in the level.
    pub drawn: Vec<Layer>,
}

impl Surface {
    /// The height of each vertex on one of its triangles, in the level's units.
    pub fn heights(&self) -> Vec<f64> {
        let mut heights = vec![0.0; self.vertices.len()];
        for (triangle, kind) in self.triangles.iter().zip(&self.kinds) {
            let detail = self.detail_meshes.get(kind.facet as usize).and_then(Option::as_deref);
            for corner in triangle.map(|corner| corner as usize) {
                heights[corner] =
                    self.facets[kind.facet as usize].height_at(detail, self.vertices[corner].map(f64::from));
            }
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
    erosion::check_limits(&ground, &file)?;
    let (lattice, mut kinds) = (ground.lattice, kinds::Kinds::new(level));
    floors::join(&mut ground, climb, &mut kinds).ok_or_else(|| unsound(&file))?;
    let shut_corridor = narrows::warning(&ground, agent.radius(), &file);
    let drawn = drawing::layers(&ground.floors);
    erosion::erode(&mut ground).ok_or_else(|| unsound(&file))?;
    if tidying.simplify > 0.0 {
        let anchors = tidying::anchors(level, lattice);
        ground.floors.iter_mut().for_each(|floor| simplify::simplify(floor, tidying.simplify / lattice.unit, &anchors));
    }
    let mut plans = Vec::from_iter(ground.floors.iter().map(|floor| floor.plan(&ground.chunks, &ground.margin)));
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
    let (facets, mut detail_meshes) = (ground.facets, ground.detail_meshes);
    if detail_meshes.iter().all(Option::is_none) {
        detail_meshes.clear();
    }
    Ok(Surface { lattice, vertices, triangles, kinds, seams, zones, facets, detail_meshes, floors, chunks, drawn })
}

fn too_many_overlaps(file: &Origin) -> Diagnostic {
    let message = format!("areas and doors pass the limit of {} overlaps", navbake_level::internal::limits::OVERLAPS);
    Diagnostic::new(file, message, "remove those that others cover, or merge them")
}

fn unsound(file: &Origin) -> Diagnostic {
    let help = "this is a fault in navbake: please report it with the level";
    Diagnostic::new(file, "the ground's edges could not be triangulated", help)
}
