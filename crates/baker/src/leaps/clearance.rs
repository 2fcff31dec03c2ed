//! Whether the agent's body is clear of everything on a leap: straight out at the height of the ledge, then straight
//! down. The boxes here are in three dimensions and the level's coordinates, so they are in R-trees and not the
//! kernel's tree.

use navbake_kernel::space::{Piece, Vector, bounds};
use navbake_level::{Body, Figure, Level, Point, Shape};
use navbake_mesh::BakedMesh;
use navbake_scene::Walker;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::leap::{Leap, sides};

/// A side of a shape, or the middle of a circle, with how far the shape reaches from it and the name of its floor.
type Fence<'a> = ([Vector; 2], f64, &'a str);

pub(super) struct Clearance<'a> {
    triangles: RTree<GeomWithData<Rectangle<Vector>, [Vector; 3]>>,
    /// Obstacles and doors have no height, and none can be leapt over.
    fences: RTree<GeomWithData<Rectangle<[f64; 2]>, Fence<'a>>>,
    mesh: &'a BakedMesh,
    walker: Walker,
}

impl<'a> Clearance<'a> {
    /// `bare` is the ground with no margin, which stands for the scene in a level that has none.
    pub(super) fn new(
        level: &'a Level,
        scene: &[Body],
        bare: Option<&BakedMesh>,
        mesh: &'a BakedMesh,
        walker: Walker,
    ) -> Self {
        let solids = scene.iter().filter(|body| navbake_scene::is_solid(body, walker.step));
        let solids = solids.flat_map(navbake_scene::triangles_of);
        let ground = bare.into_iter().flat_map(|bare| {
            (0..bare.polygon_count() as u32).flat_map(|polygon| {
                let first: Vector = bare.corner_position(&bare.ring(polygon)[0]).into();
                sides(bare, polygon).map(move |[a, b]| [first, a, b])
            })
        });
        let boxed = |corners: [Vector; 3]| GeomWithData::new(AABB::from_points(&corners).into(), corners);
        let shapes = level.obstacles.iter().chain(level.doors.iter().map(|door| &door.shape));
        let fences = shapes.flat_map(fences).map(|fence @ (ends, reach, _)| {
            let [low, high] = bounds(ends.map(|[x, y, _]| [x, y]));
            GeomWithData::new(Rectangle::from_corners(low.map(|own| own - reach), high.map(|own| own + reach)), fence)
        });
        Self {
            triangles: RTree::bulk_load(solids.chain(ground).map(boxed).collect()),
            fences: RTree::bulk_load(fences.collect()),
            mesh,
            walker,
        }
    }

    pub(super) fn lets(&self, &Leap { ends: [from, to], polygons, direction: [x, y] }: &Leap) -> bool {
        let Walker { radius, height, step, .. } = self.walker;
        // The square inside the body, which fits wherever the agent stands.
        let half = 0.7 * radius + height / 2000.0;
        let ahead = |at: Vector| (at[0] - from[0]) * x + (at[1] - from[1]) * y;
        let aside = |at: Vector| (at[1] - from[1]) * x - (at[0] - from[0]) * y;
        let meets = |triangle: [Vector; 3], start: f64, reach: f64| {
            *Piece::new(triangle).within(start - reach, ahead(to) + half + reach, ahead).within(
                -half - reach,
                half + reach,
                aside,
            )
        };
        let (top, feet) = (from[2].max(to[2]), step + height / 100.0);
        let around = |ends: [Vector; 2], [bottom, top]: [f64; 2]| {
            let [low, high] = bounds(ends);
            [[low[0] - 2.0 * half, low[1] - 2.0 * half, bottom], [high[0] + 2.0 * half, high[1] + 2.0 * half, top]]
        };
        let is_clear = |ends: [Vector; 2], start: f64, heights: [f64; 2]| {
            let [low, high] = around(ends, heights);
            let mut near = self.triangles.locate_in_envelope_intersecting(AABB::from_corners(low, high));
            near.all(|own| meets(own.data, start, 0.0).within(low[2], high[2], |at| at[2]).corners().is_empty())
        };
        let [low, high] = around([from, to], [0.0; 2]).map(|[x, y, _]| [x, y]);
        let floors = polygons.map(|polygon| self.mesh.legend.floors[self.mesh.facet(polygon).floor as usize].as_str());
        let mut fences = self.fences.locate_in_envelope_intersecting(AABB::from_corners(low, high)).map(|own| own.data);
        fences
            .all(|([a, b], reach, floor)| !floors.contains(&floor) || meets([a, b, b], 0.0, reach).corners().is_empty())
            && is_clear([from, to], 0.0, [top + feet, top + (0.99 * height).max(feet)])
            && is_clear([to, to], ahead(to) - half, [to[2] + feet, top + feet])
    }
}

fn fences(shape: &Shape) -> Vec<Fence<'_>> {
    let (chains, is_closed): (Vec<&[Point]>, _) = match &shape.figure {
        Figure::Polygon { outline, holes } => ([outline].into_iter().chain(holes).map(Vec::as_slice).collect(), true),
        Figure::Compound { rings, .. } => (rings.iter().map(Vec::as_slice).collect(), true),
        Figure::Circle { centre, .. } => (vec![std::slice::from_ref(centre)], true),
        Figure::Line { points, .. } => (vec![points], false),
        _ => (Vec::new(), false),
    };
    let sides = chains.into_iter().flat_map(|chain| {
        chain
            .iter()
            .zip(chain.iter().skip(1).chain(chain.first().filter(|_| is_closed)))
            .map(|(&a, &b)| [a, b].map(Vector::from))
    });
    sides.map(|ends| (ends, shape.figure.reach(), shape.floor.as_deref().unwrap_or_default())).collect()
}
