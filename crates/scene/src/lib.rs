//! From the triangles of a 3D scene to native floors. Internal to navbake: depend on `navbake-baker` instead.
//!
//! As in Recast, a heightfield decides what is ground and what joins what. Unlike there, heights and edges are then
//! read from the triangles themselves, and nothing is eroded: that is left to the exact geometry that follows.
//! `docs/architecture.md` has a picture of the stages, which `pipeline` runs:
//!
//! | Stage | Module | Makes |
//! | --- | --- | --- |
//! | 1 | `triangles`, `gaps` | Triangles in units of one cell, each walkable or not |
//! | 2 | `tiles` | The triangles of each tile. Stages 3 to 8 then run for each tile on its own |
//! | 3 | `sheets`, `plains` | The parts that need no cells |
//! | 4 | `heightfield` | Solid spans in each other cell |
//! | 5 | `spans`, `compact`, `treads`, `kerbs` | The places to stand, and the links between them |
//! | 6 | `margin` | The same, with the clutter along the walls flattened |
//! | 7 | `patches`, `facets` | Groups of spans: planes, and rough ground |
//! | 8 | `probe`, `outskirts` | The spans along the facets' borders, with the true edge at each |
//! | 9 | `solids`, `storeys` | A floor for each facet that is not inside a solid |
//! | 10 | `borders` | The facets' borders |
//! | 11 | `simplify` | The same with few corners |
//! | 12 | `outlines` | The rings of each floor, and of each facet |
//! | 13 | `detail` | Triangles that give the heights |
//!
//! `faces` takes their place for a scene that is a walkable surface already. After either, `volumes` puts the areas and
//! doors on the floors. All of this is in floating point, and the stages' tolerances are measured in cells.

mod bodies;
mod borders;
mod compact;
mod detail;
mod doubts;
mod faces;
mod facets;
mod gaps;
mod grid;
mod ground;
mod heightfield;
mod kerbs;
mod limits;
mod margin;
mod memory;
mod outlines;
mod outskirts;
mod patches;
mod pipeline;
mod plains;
mod probe;
mod sheets;
mod simplify;
mod snapshot;
mod solids;
mod spans;
mod storeys;
#[cfg(test)]
mod tests;
mod tiles;
mod treads;
mod triangles;
mod volumes;
mod walker;

use std::ops::ControlFlow;

use navbake_kernel::space::Flat;
use navbake_level::internal::{FoundGround, Heights, set_found_ground, without_scene};
use navbake_level::{Body, Diagnostic, Figure, FillRule, Level, Origin, Point, Shape};

pub use crate::bodies::{is_solid, triangles_of};
use crate::ground::Ground;
pub use crate::memory::TileMemory;
use crate::outskirts::Outskirts;
use crate::pipeline::Scene;
pub use crate::snapshot::{Snapshot, TracedBorder};
pub use crate::walker::{Sampling, Walker};

/// A tile with this many spans on treads one cell deep has a tight stair, and the default cell is then halved.
const TIGHT_STAIRS: usize = 6;

/// Is told how many tiles are done, and of how many. It breaks to give up.
pub type Report<'a> = &'a mut dyn FnMut(usize, usize) -> ControlFlow<()>;

/// A scene's ground.
#[derive(Debug)]
pub struct Floors {
    /// The level, with shapes in place of its scene.
    pub level: Level,
    /// The step with which to join its floors by their heights. Those are fitted, so it may be more than the agent's.
    pub step: f64,
}

/// Finds the ground of `level.scene`, and puts its areas and doors on it. `None` if `report` gave up.
///
/// # Errors
/// A setting or a coordinate is out of range, the scene is too large for its cell size, or it has no ground.
pub fn floors(
    level: &Level,
    walker: &Walker,
    sampling: &Sampling,
    memory: Option<&TileMemory>,
    report: Report,
) -> Result<Option<Floors>, Diagnostic> {
    let solids = bodies::solids(&level.scene, walker.step)?;
    walker.validate().and(sampling.validate())?;
    let (mut flat, origin, mut step) = (without_scene(level), surface_origin(level), walker.step);
    let mut ground = if sampling.faces {
        faces::ground(&solids, walker, &level.origin())?
    } else {
        let Some(ground) = sampled(&mut flat, &solids, walker, sampling, memory, report)? else { return Ok(None) };
        ground
    };
    // A designer's own areas come later, and so win.
    let steep = volumes::steep_areas(&solids, walker, &sampling.steep, &origin);
    volumes::place(steep.iter().chain(&level.scene), &ground, walker, &mut flat);
    flat.warnings.retain(|warning| *warning.origin() != origin);
    // Shapes of the level's own join the scene's by their heights, so then each triangle has to be a shape.
    if !level.walkable.is_empty() && ground.seams.take().is_some() {
        // A tread narrower than a cell gets no facet, so two steps may have become one. What must not be joined has a
        // wall on each side, and the gap between those keeps it apart whatever the step.
        step = (2.0 * step + 3.0 * sampling.cell.unwrap_or_else(|| walker.cell())).min(step.midpoint(walker.height));
    }
    add_shapes(&mut flat, ground, &origin);
    Ok(Some(Floors { level: flat, step }))
}

/// Finds the ground by the grid, and adds its warnings to `level`.
fn sampled(
    level: &mut Level,
    solids: &[&Body],
    walker: &Walker,
    sampling: &Sampling,
    memory: Option<&TileMemory>,
    report: Report,
) -> Result<Option<Ground>, Diagnostic> {
    let file = level.origin();
    let doubt = doubts::of_walker(walker, &file);
    // A size in the wrong units is the likeliest cause of an error, too.
    let explained = |error: Diagnostic| match &doubt {
        Some(doubt) => Diagnostic::new(&file, format!("{}; {}", error.message(), doubt.message()), doubt.help()),
        None => error,
    };
    let mut scene = Scene::new(solids, walker, sampling, &file).map_err(explained)?;
    let Some(mut tiles) = scene.grounds(memory, report).map_err(explained)? else { return Ok(None) };
    // Plain ground has no cells, so finer ones cost only where there is detail.
    let finer = Sampling {
        cell: Some(scene.frame.cell / 2.0),
        height_error: Some(scene.gauge.error * scene.frame.cell),
        ..sampling.clone()
    };
    if sampling.cell.is_none()
        && tiles.iter().any(|tile| tile.shallow_treads >= TIGHT_STAIRS)
        && let Ok(finer) = Scene::new(solids, walker, &finer, &file)
        && let Ok(finer_tiles) = finer.grounds(memory, report)
    {
        let Some(finer_tiles) = finer_tiles else { return Ok(None) };
        (scene, tiles) = (finer, finer_tiles);
    }
    memory.into_iter().for_each(TileMemory::end_bake);
    let mut outskirts = Outskirts::join(&tiles);
    let (storeys, buried) = scene.storeys(&mut outskirts);
    let ground = scene.floors(&outskirts, &storeys, |_| {});
    if ground.floors.iter().all(|floor| floor.rings.is_empty()) {
        let (cause, help) = match (scene.has_walkable_face(), buried.is_empty()) {
            (false, _) => (
                "no face that may be stood on looks up",
                "check --up and --slope, and that the faces' normals point outward",
            ),
            (true, false) => (
                "all of it lies inside closed solids",
                "turn the faces of a room inward, or mark what encloses the level as ignored",
            ),
            (true, true) => (
                "the agent is too wide or too tall for every part of it",
                "give --radius and --height in the scene's own units, and a --cell-size well under both",
            ),
        };
        return Err(explained(Diagnostic::new(&file, format!("the level has no ground left: {cause}"), help)));
    }
    let area = tiles.iter().flat_map(|tile| &tile.facets).map(|facet| facet.area).sum::<f64>()
        * scene.frame.cell
        * scene.frame.cell;
    let in_solids = doubts::of_buried(&scene, &buried, area - buried.iter().map(|own| own.area).sum::<f64>(), level);
    let stairs = tiles.iter().find_map(|tile| doubts::of_stairs(&scene, &tile.cut_stairs, &file));
    level.warnings.extend(doubt.into_iter().chain(stairs).chain(in_solids));
    Ok(Some(ground))
}

/// A mesh numbers its floors in the order in which its shapes name them, so the lowest comes first.
fn add_shapes(level: &mut Level, ground: Ground, origin: &Origin) {
    let mut found = FoundGround::default();
    for floor in ground.floors {
        let shape = |figure: Figure| {
            let mut shape = Shape::new(figure).with_origin(origin.clone());
            shape.floor = Some(floor.name.clone());
            shape
        };
        if ground.seams.is_none() {
            let outlines = floor.triangles.iter().map(|triangle| triangle.map(Point::from).to_vec());
            level.walkable.extend(outlines.map(|outline| shape(Figure::Polygon { outline, holes: Vec::new() })));
            continue;
        }
        let height = floor.triangles.first().map_or(0.0, |triangle| triangle[0][2]);
        let lift = |ring: Vec<Flat>| ring.into_iter().map(|[x, y]| Point::from([x, y, height])).collect();
        let rings = Vec::from_iter(floor.rings.into_iter().map(lift));
        level.walkable.extend((!rings.is_empty()).then(|| shape(Figure::Compound { rings, fill: FillRule::NonZero })));
        found.floors.push((floor.name, floor.plane.map_or(Heights::Triangles(floor.triangles), Heights::Plane)));
    }
    if let Some(seams) = ground.seams {
        set_found_ground(level, FoundGround { seams, ..found });
    }
}

/// The origin of the walkable shapes that [`floors`] makes. No designer drew them, so none can mend them.
pub fn surface_origin(level: &Level) -> Origin {
    let mut origin = level.origin();
    origin.object = Some("the scene's surface".to_owned());
    origin
}
