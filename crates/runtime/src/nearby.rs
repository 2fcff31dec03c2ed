//! What lies round a point: walls for steering, and polygons for the game's own use.

use navbake_kernel::{Bounds, Vec2};
use navbake_mesh::{Ground, Spot};
use navbake_search::Metric;
use navbake_search::scratch::{Queue, Stamped};

use crate::buffers::Nearby;
use crate::checked::{Locate, finite_units, range_in_units};
use crate::{Hit, Options, Place, PolygonId, Position, Query, QueryError, Wall};

impl Query {
    /// The nearest edge of open ground, if one is within `range`, which may be infinite. The mesh keeps the agent's
    /// radius from the level's walls, so the distance is the room that its body has.
    ///
    /// # Errors
    /// The position is off the mesh or not finite, the range is negative, or the options are for another mesh.
    #[doc(alias("findDistanceToWall"))]
    pub fn nearest_wall(
        &mut self,
        position: impl Into<Place>,
        range: f64,
        options: Options,
    ) -> Result<Option<Hit>, QueryError> {
        let (ground, metric) = options.ground(&self.mesh)?;
        let reach = range_in_units(&ground.legend, range)?;
        let centre = ground.locate(position.into(), metric)?;
        let Nearby { seen, queue, queued, .. } = &mut self.nearby;
        let mut nearest = None;
        visit_walls(ground, metric, centre, reach, (seen, queue, queued), |edge, point| {
            nearest = Some((edge, point));
            point.distance(centre.at)
        });
        Ok(nearest.map(|(edge, point)| {
            let (a, b) = ground.segment(edge);
            // Off a corner, the way out is from the corner.
            let is_off_corner = (point == a || point == b) && point != centre.at;
            Hit::new(
                ground,
                metric,
                centre,
                edge,
                point,
                if is_off_corner { centre.at - point } else { (b - a).perpendicular() },
            )
        }))
    }

    /// The edges of open ground that come within `range`. Ground that can only be reached by
    /// leaving that circle is passed over.
    ///
    /// # Errors
    /// The position is off the mesh or not finite, the range is negative, or the options are for another mesh.
    #[doc(alias("getPolyWallSegments", "dtLocalBoundary"))]
    pub fn walls_in_range(
        &mut self,
        position: impl Into<Place>,
        range: f64,
        options: Options,
    ) -> Result<&[Wall], QueryError> {
        let (ground, metric) = options.ground(&self.mesh)?;
        let reach = range_in_units(&ground.legend, range)?;
        let centre = ground.locate(position.into(), metric)?;
        let Nearby { seen, queue, queued, walls, .. } = &mut self.nearby;
        walls.clear();
        visit_walls(ground, metric, centre, reach, (seen, queue, queued), |edge, _| {
            let [from, to] = [edge, ground.next(edge)].map(|edge| ground.corner_position(ground.edge(edge)));
            walls.push(Wall { from, to });
            reach
        });
        Ok(walls)
    }

    /// The open polygons that overlap an axis-aligned box, given by two opposite corners. If those are at one height,
    /// the box takes in every floor.
    ///
    /// # Errors
    /// A corner is not finite, or the options are for another mesh.
    #[doc(alias("queryPolygons"))]
    pub fn polygons_in_box(
        &mut self,
        corner: impl Into<Position>,
        opposite: impl Into<Position>,
        options: Options,
    ) -> Result<&[PolygonId], QueryError> {
        let (ground, metric) = options.ground(&self.mesh)?;
        let (corner, opposite) = (corner.into(), opposite.into());
        let (a, b) =
            (finite_units(&ground.legend, corner)?.rounded(), finite_units(&ground.legend, opposite)?.rounded());
        let reaches = |polygon: u32| {
            let meets = |[low, high]: [f64; 2]| high >= corner.z.min(opposite.z) && low <= corner.z.max(opposite.z);
            corner.z == opposite.z || meets(ground.height_range(polygon))
        };
        let corners = [a, b, Vec2 { x: a.x, y: b.y }, Vec2 { x: b.x, y: a.y }];
        let polygons = &mut self.nearby.polygons;
        polygons.clear();
        let window = Bounds::at(a).union(Bounds::at(b));
        let overlaps = |polygon: u32| {
            (!ground.is_cut() || !ground.bounds(polygon).intersection(window).is_empty())
                && ground.sides(polygon).all(|(_, a, b)| corners.iter().any(|&corner| (b - a).cross(corner - a) >= 0.0))
        };
        ground.overlapping(window, |polygon| {
            if overlaps(polygon) && reaches(polygon) && metric.is_open(ground.polygon(polygon).zone) {
                polygons.push(PolygonId::new(ground, polygon));
            }
        });
        Ok(polygons)
    }
}

/// Floods outward from `centre`, and calls `visit` with each wall within `reach` lattice units and its nearest point.
/// It returns the reach from then on.
fn visit_walls(
    ground: Ground,
    metric: Metric,
    centre: Spot,
    mut reach: f64,
    (seen, queue, queued): (&mut Stamped<()>, &mut Queue, &mut Vec<u32>),
    mut visit: impl FnMut(u32, Vec2) -> f64,
) {
    seen.reset(ground.polygon_count());
    queue.clear();
    // Ties go by the order of queueing, since the numbers of a world's polygons depend on its past.
    queued.clear();
    queued.push(centre.polygon);
    queue.push(0.0, 0);
    // Nearest first, so that a wall stops the flood before it can wind onto a floor above or below.
    while let Some((_, entry)) = queue.pop().filter(|next| next.0 <= reach * (1.0 + 1e-6)) {
        let polygon = queued[entry as usize];
        if seen.get(polygon).is_some() {
            continue;
        }
        seen.set(polygon, ());
        for (edge, a, b) in ground.sides(polygon) {
            let point = centre.at.nearest_on(a, b);
            if point.distance(centre.at) > reach {
                continue;
            }
            match ground
                .portals
                .get(ground.edge(edge).portal as usize)
                .filter(|portal| metric.is_open(portal.zone_beyond))
            {
                None => reach = visit(edge, point),
                Some(portal) if seen.get(portal.beyond).is_some() => {}
                Some(portal) => {
                    queue.push(point.distance(centre.at), queued.len() as u32);
                    queued.push(portal.beyond);
                }
            }
        }
    }
}
