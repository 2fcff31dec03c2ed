//! Small 3D scenes: a plate heaped with boxes, ramps and loose faces, and what their meshes must keep to.

use std::f64::consts::TAU;

use fastrand::Rng;
use navbake_level::{Body, Point, Purpose};

use super::{Case, Tiling, Verdict, ensure};
use crate::plane::{P, between, sides, to_segment, turn};

/// A part of the plate that nothing reaches.
const CLEARING: P = [-10.0, 0.0];

pub(super) fn bodies(rng: &mut Rng) -> Vec<Body> {
    let strip = [[-12.0, -2.0], [-4.0, -2.0], [-4.0, 2.0], [-12.0, 2.0]];
    let plate = [strip, [[-4.0, -4.0], [4.0, -4.0], [4.0, 4.0], [-4.0, 4.0]]].map(|corners| corners.map(Point::from));
    let mut bodies = vec![Body::new(Purpose::Ground, plate.into_iter().flat_map(quad).collect())];
    let is_neat = rng.u32(..3) == 0;
    for _ in 0..rng.u32(1..20) {
        let (purpose, form) = (rng.u32(..16), rng.u32(..8));
        let mut size = |most: f64| if is_neat { (4.0 * most * rng.f64()).round() / 4.0 } else { most * rng.f64() };
        let (half, shift) =
            ([size(2.5), size(1.5), size(0.6)], [size(7.0) - 3.5, size(7.0) - 3.5, size(2.0) * size(2.0)]);
        let (heading, tilt) = (if is_neat { 0.0 } else { size(TAU) }, size(1.0) * size(1.0));
        let corner = |bits: usize| {
            let [x, y, z] = [0, 1, 2].map(|axis| half[axis] * if bits >> axis & 1 == 1 { 1.0 } else { -1.0 });
            let (x, y) = (x * heading.cos() - y * heading.sin(), x * heading.sin() + y * heading.cos());
            let (x, z) = (x * tilt.cos() - z * tilt.sin(), x * tilt.sin() + z * tilt.cos());
            Point::from([x + shift[0], y + shift[1], z + shift[2]])
        };
        let faces = [[4, 5, 7, 6], [0, 1, 5, 4], [0, 2, 3, 1], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];
        let faces = &faces[..[1, 2, 6][form.min(2) as usize]];
        let purpose = match purpose {
            0 => Purpose::Scenery,
            1 => Purpose::Obstacle,
            2 => Purpose::Door { name: "d0".to_owned() },
            3 => Purpose::Area { name: "a0".to_owned(), cost: 2.0 },
            _ => Purpose::Ground,
        };
        bodies.push(Body::new(purpose, faces.iter().flat_map(|face| quad(face.map(corner))).collect()));
    }
    bodies
}

fn quad([a, b, c, d]: [Point; 4]) -> [[Point; 3]; 2] {
    [[a, b, c], [a, c, d]]
}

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
            let shares = [1, 2, 0].map(|k| turn(plan[k], plan[(k + 1) % 3], at) / turn(plan[0], plan[1], plan[2]));
            let is_close = |height: f64| (height - z).abs() < settings.step + 3.0 * cell;
            let is_by_side = |(k, (a, b)): (usize, (P, P))| {
                let share = crate::plane::share_along(at, (a, b)).clamp(0.0, 1.0);
                to_segment(at, (a, b)) < 2.0 * cell
                    && is_close(between([face[k].z; 2], [face[(k + 1) % 3].z; 2], share)[0])
            };
            shares.iter().all(|&share| share >= 0.0) && is_close((0..3).map(|k| shares[k] * face[k].z).sum())
                || sides(&plan).enumerate().any(is_by_side)
        };
        ensure!(faces.iter().any(is_near), "in the air: {at:?}, {z} high");
    }
    Ok(())
}
