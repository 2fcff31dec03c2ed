//! Puts a scene's areas and doors on the floors that they touch, as flat shapes. Recast marks cells instead
//! (`rcMarkConvexPolyArea`); a shape keeps its exact outline.

use std::collections::BTreeSet;

use geo::{ConvexHull, MultiPoint};
use navbake_kernel::ring::sides;
use navbake_kernel::space::{Flat, Piece, Plane, Vector, area, bounds, distance, flat, length, normal};
use navbake_level::{Area, Body, Diagnostic, Door, Figure, FillRule, Level, Origin, Point, Purpose, Shape};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::bodies::{is_solid, triangles_of};
use crate::ground::Ground;
use crate::triangles::least_cosine;
use crate::walker::Walker;

/// A triangle of the ground, and its floor.
type GroundTriangle = GeomWithData<Rectangle<Vector>, ([Vector; 3], usize)>;

/// For each slope limit in degrees, an area of its cost with the walkable faces that pass it and no greater one.
pub(crate) fn steep_areas(solids: &[&Body], walker: &Walker, limits: &[(f64, f64)], origin: &Origin) -> Vec<Body> {
    let mut limits = limits.to_vec();
    limits.sort_by(|a, b| a.0.total_cmp(&b.0));
    let area = |&(degrees, cost): &(f64, f64)| {
        Body::new(Purpose::Area { name: format!("steep {degrees}"), cost }, Vec::new()).with_origin(origin.clone())
    };
    let mut areas = Vec::from_iter(limits.iter().map(area));
    let (cosines, steepest) =
        (Vec::from_iter(limits.iter().map(|own| least_cosine(own.0))), least_cosine(walker.slope));
    let ground = solids
        .iter()
        .filter(|body| !limits.is_empty() && !matches!(body.purpose, Purpose::Scenery | Purpose::Obstacle));
    for face in ground.flat_map(|body| triangles_of(body)) {
        let cosine = normal(face)[2] / length(normal(face));
        if let Some(limit) = cosines.iter().rposition(|&least| steepest < cosine && cosine <= least) {
            areas[limit].triangles.push(face.map(Point::from));
        }
    }
    areas.retain(|area| !area.triangles.is_empty());
    areas
}

/// Adds to `level` a shape for each area and door among `bodies`, on each floor that it touches.
pub(crate) fn place<'a>(bodies: impl Iterator<Item = &'a Body>, ground: &Ground, walker: &Walker, level: &mut Level) {
    let (names, mut tree) = (Vec::from_iter(ground.floors.iter().map(|floor| &floor.name)), None);
    for body in bodies.filter(|body| matches!(body.purpose, Purpose::Area { .. } | Purpose::Door { .. })) {
        let tree = tree.get_or_insert_with(|| tree_of(ground));
        let [low, high] = bounds(triangles_of(body).flatten());
        let slack = walker.step.max(walker.height / 8.0);
        // Triangles that cover the body in plan, and how far under and over them ground may lie and still be marked.
        let (cover, reach): (Vec<[Vector; 3]>, _) = if is_solid(body, walker.step) {
            (triangles_of(body).filter(|&face| normal(face)[2] > 0.0).collect(), [slack; 2])
        } else {
            let lift = |[x, y]: Flat| [x, y, low[2]];
            let upward = triangles_of(body).map(|face| face.map(flat)).filter(|face| area(face) > 0.0);
            let plan = match body.purpose {
                Purpose::Door { .. } => fan(&hull(body, walker.height / 100.0)),
                _ => upward.collect(),
            };
            // A volume marks ground from which the agent's legs would reach into it, but not ground that lies on its
            // lid.
            (
                plan.into_iter().map(|face| face.map(lift)).collect(),
                [walker.height / 2.0, (high[2] - low[2] - slack).max(slack)],
            )
        };
        let mut by_floor = vec![Vec::new(); names.len()];
        for &face in &cover {
            floors_at(tree, face, reach)
                .into_iter()
                .for_each(|floor| by_floor[floor].push(face.map(Point::from).to_vec()));
        }
        if by_floor.iter().all(Vec::is_empty) {
            let noun = if matches!(body.purpose, Purpose::Door { .. }) { "door" } else { "area" };
            let message = format!("the {noun} touches no ground, and is left out");
            let warning = Diagnostic::new(&body.origin, message, "move it onto ground that the agent can stand on");
            level.warnings.push(warning.near([low[0].midpoint(high[0]), low[1].midpoint(high[1])]));
        }
        for (rings, floor) in by_floor.into_iter().zip(&names).filter(|entry| !entry.0.is_empty()) {
            let mut shape =
                Shape::new(Figure::Compound { rings, fill: FillRule::NonZero }).with_origin(body.origin.clone());
            shape.floor = Some((*floor).clone());
            match &body.purpose {
                Purpose::Area { name, cost } => level.areas.push(Area::new(name, *cost, shape)),
                Purpose::Door { name } => level.doors.push(Door::new(name, shape)),
                _ => {}
            }
        }
    }
}

fn tree_of(ground: &Ground) -> RTree<GroundTriangle> {
    let triangles = ground
        .floors
        .iter()
        .enumerate()
        .flat_map(|(index, floor)| floor.triangles.iter().map(move |&own| (own, index)));
    RTree::bulk_load(triangles.map(|own| GroundTriangle::new(AABB::from_points(&own.0).into(), own)).collect())
}

/// The floors that have ground within `reach` under and over a face.
fn floors_at(ground: &RTree<GroundTriangle>, face: [Vector; 3], [under, over]: [f64; 2]) -> BTreeSet<usize> {
    let ([mut low, mut high], plane) = (bounds(face), Plane::of(face));
    (low[2], high[2]) = (low[2] - under, high[2] + over);
    let touches = |entry: &&GroundTriangle| {
        let mut common = Piece::new(entry.data.0);
        common.over(face, 0.0).within(-under, over, |point| plane.depth_under(point));
        area(&Vec::from_iter(common.corners().iter().copied().map(flat))).abs()
            > 1e-3 * area(&face.map(flat)).min(under * under)
    };
    ground
        .locate_in_envelope_intersecting(AABB::from_corners(low, high))
        .filter(touches)
        .map(|entry| entry.data.1)
        .collect()
}

/// The convex outline of a body in plan, anticlockwise. A door that is a single quad has no area, so it is given
/// `width`.
fn hull(body: &Body, width: f64) -> Vec<Flat> {
    let round = |points: Vec<Flat>| {
        Vec::from_iter(MultiPoint::from(points).convex_hull().exterior().coords().skip(1).map(|at| [at.x, at.y]))
    };
    let ring = round(triangles_of(body).flatten().map(flat).collect());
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
