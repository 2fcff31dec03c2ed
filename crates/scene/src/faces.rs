//! `--faces`: takes a scene that is a walkable surface already, such as an exported navmesh, with no grid. Each face is
//! ground as it stands, and all that is left to do is to deal the faces out among floors.

use std::collections::HashMap;

use navbake_kernel::ring::sides;
use navbake_kernel::space::{Piece, Plane, Vector, area, bounds, distance, flat, length, normal};
use navbake_level::{Body, Diagnostic, Origin, Purpose};
use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::bodies::triangles_of;
use crate::ground::{Floor, Ground};
use crate::storeys;
use crate::walker::Walker;

/// The most faces whose boxes may meet one face's in plan, on average. It bounds the search for overlaps.
const MOST_NEIGHBOURS: usize = 2000;

/// Every face that is not vertical, turned to face up.
pub(crate) fn ground(bodies: &[&Body], walker: &Walker, file: &Origin) -> Result<Ground, Diagnostic> {
    let ground = bodies.iter().filter(|body| !matches!(body.purpose, Purpose::Scenery | Purpose::Obstacle));
    let faces = Vec::from_iter(ground.flat_map(|body| triangles_of(body)).filter_map(|[a, b, c]| {
        let normal = normal([a, b, c]);
        (normal[2].abs() > 1e-3 * length(normal)).then_some(if normal[2] > 0.0 { [a, b, c] } else { [a, c, b] })
    }));
    if faces.is_empty() {
        let message = "the level has no ground: every face that may be stood on is vertical";
        return Err(Diagnostic::new(file, message, "check --up"));
    }
    let [low, high] = bounds(faces.as_flattened().iter().map(|&corner| flat(corner)));
    // About the rounding of an `f32`, in the level's units.
    let tolerance = 1e-6 * distance(low, high);
    let (groups, layers) = planes(&faces, tolerance);

    let boxes = |face: &[Vector; 3]| {
        let [low, high] = bounds(face.map(flat));
        AABB::from_corners(low.map(|own| own - tolerance), high.map(|own| own + tolerance))
    };
    let entries = faces.iter().enumerate().map(|(index, face)| GeomWithData::new(Rectangle::from(boxes(face)), index));
    let tree = RTree::bulk_load(entries.collect());
    let near = |face: &[Vector; 3]| tree.locate_in_envelope_intersecting(boxes(face)).map(|other| other.data);
    let probes = faces.iter().step_by(faces.len().div_ceil(100));
    if faces.len() > 10 * MOST_NEIGHBOURS && probes.clone().flat_map(near).count() > MOST_NEIGHBOURS * probes.len() {
        let message = format!("the faces pass the limit of {MOST_NEIGHBOURS} that lie over or beside each one");
        return Err(Diagnostic::new(file, message, "leave out --faces, so that the surface is found in the scene"));
    }
    let clashes_of = |(index, face): (usize, &[Vector; 3])| {
        let others = near(face)
            .filter(|&other| groups[other] < groups[index] && clash(*face, faces[other], walker.step, tolerance));
        let mut pairs = Vec::from_iter(others.map(|other| [groups[other], groups[index]]));
        pairs.sort_unstable();
        pairs.dedup();
        pairs
    };
    let clashes: Vec<_> = faces.par_iter().enumerate().flat_map_iter(clashes_of).collect();
    let storeys = storeys::assign(&layers, &clashes, walker.height);
    let mut floors = Vec::from_iter(storeys.names.into_iter().map(Floor::new));
    faces.iter().zip(groups).for_each(|(&face, group)| floors[storeys.floors[group as usize]].triangles.push(face));
    Ok(Ground { floors, seams: None })
}

/// Groups the faces that share sides and a plane. Returns each face's group, and the groups.
fn planes(faces: &[[Vector; 3]], tolerance: f64) -> (Vec<u32>, Vec<storeys::Layer>) {
    let key = |a: Vector, b: Vector| [a, b].map(|end| end.map(|value| (value + 0.0).to_bits()));
    let owned = faces.iter().enumerate().flat_map(|(index, face)| sides(face).map(move |(a, b)| (key(a, b), index)));
    let owners: HashMap<_, _> = owned.collect();
    let (mut groups, mut layers) = (vec![u32::MAX; faces.len()], Vec::new());
    for seed in 0..faces.len() {
        let (plane, mut stack, mut size, mut heights) = (Plane::of(faces[seed]), vec![seed], 0.0, 0.0);
        while let Some(index) = stack.pop() {
            let face = faces[index];
            if groups[index] == u32::MAX
                && (index == seed || face.iter().all(|&at| plane.depth_under(at).abs() <= tolerance))
            {
                groups[index] = layers.len() as u32;
                let own = area(&face.map(flat));
                (size, heights) = (size + own, heights + own * (face[0][2] + face[1][2] + face[2][2]) / 3.0);
                stack.extend(sides(&face).filter_map(|(a, b)| owners.get(&key(b, a))));
            }
        }
        layers.extend((size > 0.0).then(|| storeys::Layer { area: size, height: heights / size }));
    }
    (groups, layers)
}

/// Whether one face lies over the other, or they touch in plan across more than a step.
fn clash(one: [Vector; 3], other: [Vector; 3], step: f64, tolerance: f64) -> bool {
    let plane = Plane::of(other);
    // Whether the two differ by more than `rise` anywhere over `other`, once that has grown by `slack`.
    let is_apart = |slack: f64, rise: f64| {
        Piece::new(one)
            .over(other, slack)
            .corners()
            .iter()
            .any(|&corner| plane.depth_under(corner).abs() > rise + 100.0 * tolerance)
    };
    is_apart(-tolerance, 0.0) || is_apart(tolerance, step)
}
