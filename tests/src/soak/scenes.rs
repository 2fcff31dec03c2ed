//! What the mesh of a small 3D scene must keep to.

use navbake_level::Point;

use super::bodies::CLEARING;
use super::{Case, Tiling, Verdict, ensure};
use crate::plane::{P, between, sides, to_segment, turn};

/// Open ground is on the mesh, the mesh is on the scene's faces, and it joins no cliff.
pub(super) fn check(case: &Case, mesh: &Tiling) -> Verdict {
    let (settings, clearing) = (&case.settings, case.frame.place(CLEARING));
    ensure!(mesh.tiles.iter().any(|tile| tile.holds(clearing)), "ground is lost: {clearing:?}");
    let cell = settings.cell_size.unwrap_or(case.hair());
    // A foothold narrower than a cell makes one step of two.
    mesh.check_rises(2.0 * settings.step + 3.0 * cell + case.height_hair())?;
    let faces = Vec::from_iter(case.level.scene.iter().flat_map(|body| &body.triangles));
    for (at, z) in mesh.tiles.iter().map(|tile| tile.middle()) {
        let is_near = |face: &&[Point; 3]| {
            let plan = face.map(|corner| [corner.x, corner.y]);
            let weights = [1, 2, 0].map(|k| turn(plan[k], plan[(k + 1) % 3], at) / turn(plan[0], plan[1], plan[2]));
            let is_close = |height: f64| (height - z).abs() < settings.step + 3.0 * cell;
            let is_by_side = |(k, (a, b)): (usize, (P, P))| {
                let fraction = crate::plane::share_along(at, (a, b)).clamp(0.0, 1.0);
                to_segment(at, (a, b)) < 2.0 * cell
                    && is_close(between([face[k].z; 2], [face[(k + 1) % 3].z; 2], fraction)[0])
            };
            weights.iter().all(|&weight| weight >= 0.0) && is_close((0..3).map(|k| weights[k] * face[k].z).sum())
                || sides(&plan).enumerate().any(is_by_side)
        };
        ensure!(faces.iter().any(is_near), "in the air: {at:?}, {z} high");
    }
    Ok(())
}
