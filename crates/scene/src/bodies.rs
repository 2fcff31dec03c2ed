//! What the stages need to know of a scene's objects.

use navbake_kernel::space::{Vector, bounds, length, normal};
use navbake_level::internal::limits;
use navbake_level::{Body, Diagnostic, Purpose};

/// A body's triangles, as the kernel takes them.
pub fn triangles_of(body: &Body) -> impl Iterator<Item = [Vector; 3]> {
    body.triangles.iter().map(|corners| corners.map(Vector::from))
}

/// Whether a body is in the way of an agent with this `step`, and does not only mark the ground.
pub fn is_solid(body: &Body, step: f64) -> bool {
    match body.purpose {
        Purpose::Door { .. } => false,
        Purpose::Area { .. } => !is_volume(body, step),
        _ => true,
    }
}

/// The bodies that are [solid](is_solid).
///
/// # Errors
/// A corner of any body is out of range, or not a number.
pub(crate) fn solids(bodies: &[Body], step: f64) -> Result<Vec<&Body>, Diagnostic> {
    bodies.iter().try_for_each(validate)?;
    Ok(bodies.iter().filter(|body| is_solid(body, step)).collect())
}

fn validate(body: &Body) -> Result<(), Diagnostic> {
    let mut values = triangles_of(body).flatten().flatten();
    if values.all(|value| value.abs() <= limits::MAGNITUDE) {
        return Ok(());
    }
    let help = format!("keep it within {:e} of the origin", limits::MAGNITUDE);
    Err(Diagnostic::new(&body.origin, "a corner of the object is out of range", help))
}

/// Whether a body is closed, which makes its faces' normals cancel, and taller than `step`.
fn is_volume(body: &Body, step: f64) -> bool {
    let sum = [0, 1, 2].map(|axis| triangles_of(body).map(|face| normal(face)[axis]).sum::<f64>());
    let (top, [low, high]) =
        (triangles_of(body).map(|face| normal(face)[2].max(0.0)).sum::<f64>(), bounds(triangles_of(body).flatten()));
    length(sum) < 1e-3 * top && high[2] - low[2] > step
}
