//! From the triangles of a 3D scene to native floors. Internal to navbake: depend on `navbake-baker` instead.
//!
//! As in Recast, a heightfield decides what is ground and what joins what. Unlike there, heights and edges are then
//! read from the triangles themselves, and nothing is eroded: that is left to the exact geometry that follows.
//! `docs/architecture.md` has a picture of the stages, which `pipeline` runs:
//!
//! | Stage | Module | Makes |
//! | --- | --- | --- |
//! | 1 | `grid` | Triangles in units of one cell, each walkable or not |
//! | 2 | `heightfield` | Solid spans in each cell |
//! | 3 | `compact` | The places to stand, and the links between them |
//! | 4 | `margin` | The same, with the clutter along the walls flattened |
//! | 5 | `patches`, `facets` | Groups of spans: planes, and blocks of rough ground |
//! | 6 | `storeys` | A floor for each facet |
//! | 7 | `borders` | The facets' outlines, sampled on the true edges |
//! | 8 | `simplify` | The same with few corners |
//! | 9 | `detail` | Triangles for the rough ground |
//!
//! `faces` takes their place for a scene that is a walkable surface already. After either, `volumes` puts the areas and
//! doors on the floors. All of this is in floating point, and the stages' tolerances are measured in cells.

mod bodies;
mod borders;
mod compact;
mod detail;
mod faces;
mod facets;
mod grid;
mod ground;
mod heightfield;
mod margin;
mod patches;
mod pipeline;
mod simplify;
mod snapshot;
mod storeys;
#[cfg(test)]
mod tests;
mod volumes;
mod walker;

use navbake_level::{Diagnostic, Figure, Level, Origin, Point, Shape};

pub use crate::bodies::{is_solid, triangles_of};
use crate::grid::Grid;
pub use crate::snapshot::{Snapshot, TracedBorder};
pub use crate::walker::Walker;

/// How the ground is found.
#[derive(Clone, Copy, Debug)]
pub enum Method {
    /// Where the agent can stand, by a grid with cells of this size, or of [`Walker::cell`].
    Grid(Option<f64>),
    /// The faces as they are.
    Faces,
}

/// A scene's ground.
#[derive(Debug)]
pub struct Floors {
    /// The level, with shapes in place of its scene.
    pub level: Level,
    /// The step with which to join its floors. Their planes are fitted, so it may be more than the agent's.
    pub step: f64,
}

/// Finds the ground of `level.scene`, and puts its areas and doors on it.
///
/// # Errors
/// A setting or a coordinate is out of range, the scene is too large for its cell size, or it has no ground.
pub fn floors(level: &Level, walker: &Walker, method: Method) -> Result<Floors, Diagnostic> {
    let file = level.origin();
    let solids = bodies::solids(&level.scene, walker.step)?;
    let (mut ground, step) = match method {
        Method::Faces => {
            walker.validate(None)?;
            (faces::ground(&solids, walker, &file)?, walker.step)
        }
        Method::Grid(cell) => {
            walker.validate(cell)?;
            let cell = cell.unwrap_or_else(|| walker.cell());
            let grid = Grid::new(&solids, walker, cell, &file)?;
            let ground = pipeline::ground(&grid, |_| {});
            if ground.polygons.is_empty() {
                return Err(grid.no_ground(&file));
            }
            // A tread narrower than a cell gets no facet, so two steps may have become one. What must not be joined has
            // a wall on each side, and the gap between those keeps it apart whatever the step.
            (ground, (2.0 * walker.step + 3.0 * cell).min(walker.step.midpoint(walker.height)))
        }
    };
    // A mesh numbers its floors in the order in which its shapes name them, and the lowest should come first.
    ground.polygons.sort_by_key(|polygon| polygon.floor);
    let mut flat = navbake_level::internal::without_scene(level);
    volumes::place(&level.scene, &ground, walker, &mut flat);
    let origin = surface_origin(level);
    flat.walkable.extend(ground.polygons.into_iter().map(|polygon| {
        let mut rings = polygon.rings.into_iter().map(|ring| ring.into_iter().map(Point::from).collect());
        let mut shape =
            Shape::new(Figure::Polygon { outline: rings.next().unwrap_or_default(), holes: rings.collect() });
        shape.floor = Some(ground.floor_names[polygon.floor].clone());
        shape.with_origin(origin.clone())
    }));
    Ok(Floors { level: flat, step })
}

/// The origin of the walkable shapes that [`floors`] makes. No designer drew them, so none can mend them.
pub fn surface_origin(level: &Level) -> Origin {
    let mut origin = level.origin();
    origin.object = Some("the scene's surface".to_owned());
    origin
}
