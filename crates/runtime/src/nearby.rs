//! What lies round a point: walls for steering, and polygons for the game's own use.

use crate::layout::{Bounds, Layout, Spot};
use crate::scratch::{Queue, Stamped};
use crate::terrain::Terrain;
use crate::{Hit, Options, Place, PolygonId, Position, Query, QueryError};
use navbake_kernel::vec2::Vec2;

/// An edge of open ground, which is on its left.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Wall {
    /// Where it starts.
    pub from: Position,
    /// Where it ends.
    pub to: Position,
}

#[derive(Default)]
pub(crate) struct Nearby {
    seen: Stamped<()>,
    queue: Queue,
    walls: Vec<Wall>,
    polygons: Vec<PolygonId>,
}

impl Query {
    /// The nearest edge of open ground, if one is within `range`, which may be infinite. The mesh keeps the agent's
    /// radius from the level's walls, so the distance is the room that its body has.
    ///
    /// # Errors
    /// The position is off the mesh or not finite, the range is negative, or the options are for another mesh.
    pub fn nearest_wall(
        &mut self,
        position: impl Into<Place>,
        range: f64,
        options: Options,
    ) -> Result<Option<Hit>, QueryError> {
        let (layout, terrain) = options.ground(&self.mesh)?;
        let reach = layout.range_in_steps(range)?;
        let centre = layout.locate(position.into(), terrain)?;
        let Nearby { seen, queue, .. } = &mut self.nearby;
        let mut nearest = None;
        visit_walls(layout, terrain, centre, reach, (seen, queue), |edge, point| {
            nearest = Some((edge, point));
            point.distance(centre.at)
        });
        Ok(nearest.map(|(edge, point)| {
            let (a, b) = layout.span(edge);
            // Off a corner, the way out is from the corner.
            let is_off_corner = (point == a || point == b) && point != centre.at;
            Hit::new(
                layout,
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
    pub fn walls_in_range(
        &mut self,
        position: impl Into<Place>,
        range: f64,
        options: Options,
    ) -> Result<&[Wall], QueryError> {
        let (layout, terrain) = options.ground(&self.mesh)?;
        let reach = layout.range_in_steps(range)?;
        let centre = layout.locate(position.into(), terrain)?;
        let Nearby { seen, queue, walls, .. } = &mut self.nearby;
        walls.clear();
        visit_walls(layout, terrain, centre, reach, (seen, queue), |edge, _| {
            let [from, to] = [edge, layout.next(edge)].map(|edge| layout.corner_position(layout.edge(edge)));
            walls.push(Wall { from, to });
            reach
        });
        Ok(walls)
    }

    /// The open polygons that overlap an upright box, given by two opposite corners. If those are at one height, the
    /// box takes in every floor.
    ///
    /// # Errors
    /// A corner is not finite, or the options are for another mesh.
    pub fn polygons_in_box(
        &mut self,
        corner: impl Into<Position>,
        opposite: impl Into<Position>,
        options: Options,
    ) -> Result<&[PolygonId], QueryError> {
        let (layout, terrain) = options.ground(&self.mesh)?;
        let (corner, opposite) = (corner.into(), opposite.into());
        let (a, b) = (layout.finite_steps(corner)?.rounded(), layout.finite_steps(opposite)?.rounded());
        let reaches = |polygon: u32| {
            let heights = || layout.ring(polygon).iter().map(|edge| layout.corner_position(edge).z);
            corner.z == opposite.z
                || (heights().any(|z| z >= corner.z.min(opposite.z))
                    && heights().any(|z| z <= corner.z.max(opposite.z)))
        };
        let corners = [a, b, Vec2 { x: a.x, y: b.y }, Vec2 { x: b.x, y: a.y }];
        let polygons = &mut self.nearby.polygons;
        polygons.clear();
        let window = Bounds::at(a).union(Bounds::at(b));
        let overlaps = |polygon: u32| {
            (!layout.is_cut || !layout.bounds(polygon).intersection(window).is_empty())
                && layout.sides(polygon).all(|(_, a, b)| corners.iter().any(|&corner| (b - a).cross(corner - a) >= 0.0))
        };
        layout.wholes_overlapping(window, |whole| {
            let inside = layout.pieces(whole).filter(|&polygon| overlaps(polygon) && reaches(polygon));
            let open = inside.filter(|&polygon| terrain.is_open(layout.cell(polygon).zone));
            polygons.extend(open.map(|polygon| PolygonId::new(layout, polygon)));
        });
        Ok(polygons)
    }
}

/// Floods outward from `centre`, and calls `visit` with each wall within `reach` steps and its nearest point. It
/// returns the reach from then on.
fn visit_walls(
    layout: &Layout,
    terrain: Terrain,
    centre: Spot,
    mut reach: f64,
    (seen, queue): (&mut Stamped<()>, &mut Queue),
    mut visit: impl FnMut(u32, Vec2) -> f64,
) {
    seen.reset(layout.polygon_count());
    queue.clear();
    queue.push(0.0, centre.polygon);
    // Nearest first, so that a wall stops the flood before it can wind onto a floor above or below.
    while let Some((_, polygon)) = queue.pop().filter(|next| next.0 <= reach * (1.0 + 1e-6)) {
        if seen.get(polygon).is_some() {
            continue;
        }
        seen.set(polygon, ());
        for (edge, a, b) in layout.sides(polygon) {
            let point = centre.at.nearest_on(a, b);
            if point.distance(centre.at) > reach {
                continue;
            }
            match layout
                .portals
                .get(layout.edge(edge).portal as usize)
                .filter(|portal| terrain.is_open(portal.zone_beyond))
            {
                None => reach = visit(edge, point),
                Some(portal) if seen.get(portal.beyond).is_some() => {}
                Some(portal) => queue.push(point.distance(centre.at), portal.beyond),
            }
        }
    }
}
