//! Puts a scene's areas and doors on the floors that they touch.

use std::collections::BTreeSet;

use geo::{ConvexHull, MultiPoint};
use navbake_level::{Area, Body, Diagnostic, Door, Figure, FillRule, Level, Point, Purpose, Shape};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::space::{Flat, Piece, Plane, Vector, area, bounds, distance, faces, flat, length, normal, sides};
use crate::{Facet, Walker};

/// Whether a body is closed, which makes its faces' normals cancel, and taller than `step`.
pub(crate) fn is_volume(body: &Body, step: f64) -> bool {
    let sum = [0, 1, 2].map(|axis| faces(body).map(|face| normal(face)[axis]).sum::<f64>());
    let (top, [low, high]) =
        (faces(body).map(|face| normal(face)[2].max(0.0)).sum::<f64>(), bounds(faces(body).flatten()));
    length(sum) < 1e-3 * top && high[2] - low[2] > step
}

/// A triangle of the ground, and its floor.
type Tile = GeomWithData<Rectangle<Vector>, ([Vector; 3], usize)>;

pub(crate) fn place(bodies: &[Body], facets: &[Facet], names: &[String], walker: &Walker, level: &mut Level) {
    let mut ground = None;
    for body in bodies.iter().filter(|body| matches!(body.purpose, Purpose::Area { .. } | Purpose::Door { .. })) {
        let ground = ground.get_or_insert_with(|| tiles(facets));
        let [low, high] = bounds(faces(body).flatten());
        let slack = walker.step.max(walker.height / 8.0);
        // Triangles that run anticlockwise in plan, each with how far under and over it the ground may lie.
        let (cover, reach): (Vec<[Vector; 3]>, _) = if crate::is_solid(body, walker.step) {
            (faces(body).filter(|&face| normal(face)[2] > 0.0).collect(), [slack; 2])
        } else {
            let lift = |[x, y]: Flat| [x, y, low[2]];
            let upward = faces(body).map(|face| face.map(flat)).filter(|face| area(face) > 0.0);
            let plan = match body.purpose {
                Purpose::Door { .. } => fan(&hull(body, walker.height / 100.0)),
                _ => upward.collect(),
            };
            // It holds the ground that the agent's legs would be in it from, and none that it only holds up.
            (
                plan.into_iter().map(|face| face.map(lift)).collect(),
                [walker.height / 2.0, (high[2] - low[2] - slack).max(slack)],
            )
        };
        let mut by_floor = vec![Vec::new(); names.len()];
        for &face in &cover {
            floors_at(ground, face, reach)
                .into_iter()
                .for_each(|floor| by_floor[floor].push(face.map(Point::from).to_vec()));
        }
        if by_floor.iter().all(Vec::is_empty) {
            let noun = if matches!(body.purpose, Purpose::Door { .. }) { "door" } else { "area" };
            let message = format!("the {noun} touches no ground, and is left out");
            let warning = Diagnostic::new(&body.origin, message, "move it onto ground that the agent can stand on");
            level.warnings.push(warning.near([low[0].midpoint(high[0]), low[1].midpoint(high[1])]));
        }
        for (rings, floor) in by_floor.into_iter().zip(names).filter(|entry| !entry.0.is_empty()) {
            let mut shape =
                Shape::new(Figure::Compound { rings, fill: FillRule::NonZero }).with_origin(body.origin.clone());
            shape.floor = Some(floor.clone());
            match &body.purpose {
                Purpose::Area { name, cost } => level.areas.push(Area::new(name, *cost, shape)),
                Purpose::Door { name } => level.doors.push(Door::new(name, shape)),
                _ => {}
            }
        }
    }
}

fn tiles(facets: &[Facet]) -> RTree<Tile> {
    let mut tiles = Vec::new();
    for facet in facets {
        let corners = facet.rings.concat();
        let starts = facet.rings.iter().scan(0, |start, ring| Some(std::mem::replace(start, *start + ring.len())));
        let coordinates = Vec::from_iter(corners.iter().flat_map(|&corner| flat(corner)));
        let ears = earcutr::earcut(&coordinates, &Vec::from_iter(starts.skip(1)), 2).unwrap_or_default();
        let triangles = ears.as_chunks::<3>().0.iter().map(|ear| ear.map(|corner| corners[corner]));
        tiles.extend(triangles.map(|own| Tile::new(AABB::from_points(&own).into(), (own, facet.floor))));
    }
    RTree::bulk_load(tiles)
}

/// The floors that have ground within `reach` under and over a face.
fn floors_at(ground: &RTree<Tile>, face: [Vector; 3], [under, over]: [f64; 2]) -> BTreeSet<usize> {
    let ([mut low, mut high], plane) = (bounds(face), Plane::of(face));
    (low[2], high[2]) = (low[2] - under, high[2] + over);
    let touches = |tile: &&Tile| {
        let mut common = Piece::new(tile.data.0);
        common.over(face, 0.0).within(-under, over, |point| plane.depth_under(point));
        area(&Vec::from_iter(common.corners().iter().copied().map(flat))).abs()
            > 1e-3 * area(&face.map(flat)).min(under * under)
    };
    ground
        .locate_in_envelope_intersecting(AABB::from_corners(low, high))
        .filter(touches)
        .map(|tile| tile.data.1)
        .collect()
}

/// The convex outline of a body in plan, anticlockwise. A flat leaf is given some `width`.
fn hull(body: &Body, width: f64) -> Vec<Flat> {
    let round = |points: Vec<Flat>| {
        Vec::from_iter(MultiPoint::from(points).convex_hull().exterior().coords().skip(1).map(|at| [at.x, at.y]))
    };
    let ring = round(faces(body).flatten().map(flat).collect());
    let perimeter: f64 = sides(&ring).map(|(a, b)| distance(a, b)).sum();
    if area(&ring) > width * perimeter / 4.0 {
        return ring;
    }
    let shifts = [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]];
    round(ring.iter().flat_map(|&[x, y]| shifts.map(|[dx, dy]| [x + dx * width, y + dy * width])).collect())
}

fn fan(ring: &[Flat]) -> Vec<[Flat; 3]> {
    sides(ring).map(|(a, b)| [ring[0], a, b]).filter(|face| area(face) > 0.0).collect()
}
