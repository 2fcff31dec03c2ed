//! Small 3D scenes.

use std::f64::consts::TAU;

use fastrand::Rng;
use navbake_level::{Body, Point, Purpose};

use crate::plane::P;

/// A part of the plate that nothing reaches.
pub(super) const CLEARING: P = [-10.0, 0.0];

/// The faces of a box, by the bits of their corners.
const FACES: [[usize; 4]; 6] = [[4, 5, 7, 6], [0, 1, 5, 4], [0, 2, 3, 1], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];

fn plate() -> Body {
    let strip = [[-12.0, -2.0], [-4.0, -2.0], [-4.0, 2.0], [-12.0, 2.0]];
    let plate = [strip, [[-4.0, -4.0], [4.0, -4.0], [4.0, 4.0], [-4.0, 4.0]]].map(|corners| corners.map(Point::from));
    Body::new(Purpose::Ground, plate.into_iter().flat_map(quad).collect())
}

/// The first `count` faces of a box that is turned, tilted and moved.
fn tilted_box(half: [f64; 3], [heading, tilt]: [f64; 2], shift: [f64; 3], count: usize) -> Vec<[Point; 3]> {
    let corner = |bits: usize| {
        let [x, y, z] = [0, 1, 2].map(|axis| half[axis] * if bits >> axis & 1 == 1 { 1.0 } else { -1.0 });
        let (x, y) = (x * heading.cos() - y * heading.sin(), x * heading.sin() + y * heading.cos());
        let (x, z) = (x * tilt.cos() - z * tilt.sin(), x * tilt.sin() + z * tilt.cos());
        Point::from([x + shift[0], y + shift[1], z + shift[2]])
    };
    FACES[..count].iter().flat_map(|face| quad(face.map(corner))).collect()
}

/// Each body but the first is one closed box, tall enough to stand in.
pub(super) fn solids(rng: &mut Rng) -> Vec<Body> {
    let mut solid = |_| {
        let mut size = |most: f64| most * rng.f64();
        let (half, turn) = ([0.3 + size(2.0), 0.3 + size(2.0), 0.5 + size(1.5)], [size(TAU), size(0.7) * size(1.0)]);
        Body::new(Purpose::Ground, tilted_box(half, turn, [size(7.0) - 3.5, size(7.0) - 3.5, size(2.0) * size(2.0)], 6))
    };
    [plate()].into_iter().chain((0..6).map(&mut solid)).collect()
}

pub(super) fn landscape(rng: &mut Rng) -> Vec<Body> {
    let (pitch, rise, phase) = (3.0 + 5.0 * rng.f64(), 6.0 * rng.f64() * rng.f64(), TAU * rng.f64());
    // It is gentle round the clearing, and may be too steep to walk farther out.
    let height = |[x, y]: P| {
        let far = ((x - CLEARING[0]).hypot(y) / 60.0).min(1.0);
        far * far * rise * ((x / 9.0 + phase).sin() * (y / 7.0).cos() + 0.3 * (x / 3.0 - y / 4.0).sin())
    };
    let count = (50.0 / pitch) as i32;
    let corner = |at: [i32; 2]| at.map(|own| pitch * f64::from(own));
    let cells =
        (-count..count).flat_map(|i| (-count..count).map(move |j| [[i, j], [i + 1, j], [i + 1, j + 1], [i, j + 1]]));
    let faces = cells.flat_map(|cell| quad(cell.map(corner).map(|at| Point::from([at[0], at[1], height(at)]))));
    let mut bodies = vec![Body::new(Purpose::Ground, faces.collect())];
    for _ in 0..rng.u32(..16) {
        // A tree, a wall, a kerb, a house, or a deck, each with the height of its middle.
        let (half, lift) = [
            ([0.3, 0.3, 4.0], 0.0),
            ([9.0, 0.1, 3.0], 0.0),
            ([9.0, 0.2, 0.5], -0.3),
            ([4.0, 3.0, 4.0], 0.0),
            ([9.0, 7.0, 0.1], 2.0),
        ][rng.usize(..5)];
        let at = [5.0 + 40.0 * rng.f64(), 90.0 * rng.f64() - 45.0];
        let turn = [TAU * rng.f64(), if rng.bool() { 0.3 * rng.f64() } else { 0.0 }];
        bodies.push(Body::new(Purpose::Ground, tilted_box(half, turn, [at[0], at[1], height(at) + lift], 6)));
    }
    bodies
}

/// A plate heaped with boxes, ramps and loose faces.
pub(super) fn heap_of_faces(rng: &mut Rng) -> Vec<Body> {
    let mut bodies = vec![plate()];
    let is_neat = rng.u32(..3) == 0;
    for _ in 0..rng.u32(1..20) {
        let (purpose, form) = (rng.u32(..16), rng.u32(..8));
        let mut size = |most: f64| if is_neat { (4.0 * most * rng.f64()).round() / 4.0 } else { most * rng.f64() };
        let (half, shift) =
            ([size(2.5), size(1.5), size(0.6)], [size(7.0) - 3.5, size(7.0) - 3.5, size(2.0) * size(2.0)]);
        let (heading, tilt) = (if is_neat { 0.0 } else { size(TAU) }, size(1.0) * size(1.0));
        let purpose = match purpose {
            0 => Purpose::Scenery,
            1 => Purpose::Obstacle,
            2 => Purpose::Door { name: "d0".to_owned() },
            3 => Purpose::Area { name: "a0".to_owned(), cost: 2.0 },
            _ => Purpose::Ground,
        };
        bodies.push(Body::new(purpose, tilted_box(half, [heading, tilt], shift, [1, 2, 6][form.min(2) as usize])));
    }
    bodies
}

fn quad([a, b, c, d]: [Point; 4]) -> [[Point; 3]; 2] {
    [[a, b, c], [a, c, d]]
}
