//! From the triangles of a 3D scene to native floors. Internal to navbake: depend on `navbake-baker` instead.
//!
//! A grid decides only what is ground and what joins what. Heights and edges are then read from the triangles
//! themselves, and the agent's margin is left to the exact geometry that follows. The stages are: triangles to
//! fragments in cells (`grid`, `raster`), places to stand (`field`, `margin`), planes (`patches`, `facets`), floors
//! (`storeys`), outlines (`rim`, `borders`, `straighten`), triangles for rough ground (`relief`), and areas and doors
//! (`volumes`). `faces` takes the place of the grid for a scene that is a walkable surface already.

mod borders;
mod faces;
mod facets;
mod field;
mod grid;
mod margin;
mod patches;
mod raster;
mod relief;
mod rim;
pub mod space;
mod standable;
mod storeys;
mod straighten;
mod volumes;
mod walker;

use navbake_level::internal::limits;
use navbake_level::{Body, Diagnostic, Figure, Level, Origin, Point, Purpose, Shape};

use crate::grid::Grid;
use crate::space::Vector;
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

/// A flat piece of ground, in the level's coordinates.
struct Facet {
    /// Its outline, then its holes.
    rings: Vec<Vec<Vector>>,
    floor: usize,
}

/// Finds the ground of `level.scene`, and puts its areas and doors on it.
///
/// # Errors
/// A setting or a coordinate is out of range, the scene is too large for its cell size, or it has no ground.
pub fn floors(level: &Level, walker: &Walker, method: Method) -> Result<Floors, Diagnostic> {
    let file = level.origin();
    let solids = Vec::from_iter(level.scene.iter().filter(|body| is_solid(body, walker.step)));
    level.scene.iter().try_for_each(validate)?;
    let (mut facets, names, step) = match method {
        Method::Faces => {
            walker.validate(None)?;
            let (facets, names) = faces::facets(&solids, walker, &file)?;
            (facets, names, walker.step)
        }
        Method::Grid(cell) => {
            walker.validate(cell)?;
            let cell = cell.unwrap_or_else(|| walker.cell());
            let (facets, names) = standable::facets(&Grid::new(&solids, walker, cell, &file)?, &file)?;
            // A foothold narrower than a cell has no facet, so two steps may have become one.
            (facets, names, (2.0 * walker.step + 3.0 * cell).min(walker.step.midpoint(walker.height)))
        }
    };
    // A mesh lists its floors as it meets them.
    facets.sort_by_key(|facet| facet.floor);
    let mut flat = navbake_level::internal::without_scene(level);
    volumes::place(&level.scene, &facets, &names, walker, &mut flat);
    let origin = surface_origin(level);
    flat.walkable.extend(facets.into_iter().map(|facet| {
        let mut rings = facet.rings.into_iter().map(|ring| ring.into_iter().map(Point::from).collect());
        let mut shape =
            Shape::new(Figure::Polygon { outline: rings.next().unwrap_or_default(), holes: rings.collect() });
        shape.floor = Some(names[facet.floor].clone());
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

/// Whether a body is in the way of an agent with this `step`, and does not only mark the ground.
pub fn is_solid(body: &Body, step: f64) -> bool {
    match body.purpose {
        Purpose::Door { .. } => false,
        Purpose::Area { .. } => !volumes::is_volume(body, step),
        _ => true,
    }
}

fn validate(body: &Body) -> Result<(), Diagnostic> {
    let mut values = space::faces(body).flatten().flatten();
    if values.all(|value| value.abs() <= limits::MAGNITUDE) {
        return Ok(());
    }
    let help = format!("keep it within {:e} of the origin", limits::MAGNITUDE);
    Err(Diagnostic::new(&body.origin, "a corner of the object is out of range", help))
}
