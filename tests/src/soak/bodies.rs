//! Small 3D scenes: a plate heaped with boxes, ramps and loose faces.

use std::f64::consts::TAU;

use fastrand::Rng;
use navbake_level::{Body, Point, Purpose};

use crate::plane::P;

/// A part of the plate that nothing reaches.
pub(super) const CLEARING: P = [-10.0, 0.0];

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
