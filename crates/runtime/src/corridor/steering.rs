//! What many agents need of a corridor: one made from a search that was spread over frames, and its next corners at
//! a price that does not grow with the way.

use super::Corridor;
use crate::layout::{Layout, NONE, Spot};
use crate::routing::Hop;
use crate::routing::straighten::SAME;
use crate::{Options, Path, Position, Query, QueryError};

impl Corridor {
    /// The corridor of a path that was found elsewhere, such as by a [`Search`](crate::Search), or on another thread
    /// in a [`Snapshot`](crate::Snapshot).
    ///
    /// # Errors
    /// The path was found without [`Options::polygons`] or on another mesh. It is [stale](QueryError::Stale) if any of
    /// its polygons is not in the options' world now.
    pub fn from_path(path: &Path, options: Options) -> Result<Self, QueryError> {
        let mut corridor = Self::blank(&path.mesh);
        corridor.adopt(path, options)?;
        Ok(corridor)
    }

    /// As [`from_path`](Self::from_path), in this corridor's memory. On an error it stays as it was.
    ///
    /// # Errors
    /// As `from_path`.
    pub fn adopt(&mut self, path: &Path, options: Options) -> Result<(), QueryError> {
        let mesh = self.mesh.clone();
        let (layout, _) = options.ground(&mesh)?;
        path.polygons.iter().try_for_each(|polygon| polygon.index_in(layout).map(drop))?;
        let (Some(first), Some(last)) = (path.polygons.first(), path.polygons.last()) else {
            return Err(QueryError::NoPolygons);
        };
        let spot =
            |polygon: u32, position: Position| Spot { position, ..layout.settle(polygon, layout.to_steps(position)) };
        let (first, last) = (first.index_in(layout)?, last.index_in(layout)?);
        self.start_over(
            layout,
            [spot(first, path.points[0]), spot(last, path.points[path.points.len() - 1])],
            path.is_partial.then_some(path.aim),
        );
        let mut link_steps = (0..path.points.len() - 1).filter(|&step| path.kind(step).link != NONE).peekable();
        self.route.extend(path.polygons.windows(2).filter_map(|pair| {
            let [from, to] = [0, 1].map(|k| pair[k].index() as u32);
            let link = link_steps.peek().and_then(|&step| {
                layout.link_ends_of(from).find(|&end| {
                    layout.link_end(end).link == path.kind(step).link
                        && Hop::Link(end).destination(layout) == to
                        && layout.link_end(end).at.distance(layout.to_steps(path.points[step])) <= SAME
                })
            });
            match link {
                Some(end) => link_steps.next().map(|_| Hop::Link(end)),
                None => layout.portals_of(from).find(|&portal| layout.portal(portal).beyond == to).map(Hop::through),
            }
        }));
        self.is_spoilt = self.route.len() + 1 != path.polygons.len();
        if !layout.metadata.areas.is_empty() {
            self.mark_borders(layout, path);
        }
        Ok(())
    }

    /// Notes where the path crosses each border, which is where a later path along the corridor tries first.
    fn mark_borders(&mut self, layout: &Layout, path: &Path) {
        let mut points = &path.points[..];
        for hop in &mut self.route {
            let Hop::Portal { portal, share } = hop else { continue };
            let portal = layout.portal(*portal);
            if portal.zone_beyond == layout.portal(portal.twin).zone_beyond {
                continue;
            }
            let (right, left) = portal.span();
            let mut steps = points.iter().map(|&point| layout.to_steps(point)).enumerate();
            if let Some((index, at)) = steps.find(|(_, at)| at.nearest_on(right, left).distance(*at) <= SAME) {
                (*share, points) = (at.fraction_along(right, left) as f32, &points[index..]);
            }
        }
    }

    /// As [`path`](Self::path), but it stops soon after its first `corners` corners, or at the far end of its first
    /// link, and is then [partial](Path::is_partial). This is enough to steer by, and quick on a way of any length.
    ///
    /// # Errors
    /// As `path`.
    pub fn path_ahead<'q>(
        &self,
        query: &'q mut Query,
        corners: usize,
        options: Options,
    ) -> Result<&'q Path, QueryError> {
        self.check(query)?;
        if self.is_blocked(options)? {
            return Err(QueryError::Blocked);
        }
        let Query { mesh, planner, path, .. } = query;
        let (layout, terrain) = options.ground(mesh)?;
        match self.hop_beyond(layout, corners) {
            Some(last) => {
                let ends = [self.agent, self.route[last].landing(layout)];
                planner.follow(
                    ends,
                    self.route.range(..=last).copied(),
                    Some(self.short_of.unwrap_or(self.goal.position)),
                );
            }
            None => planner.follow([self.agent, self.goal], self.route.iter().copied(), self.short_of),
        }
        planner.write(layout, terrain, &options, path);
        Ok(path)
    }

    /// The first link, or the first portal that is wholly hidden behind so many corners.
    fn hop_beyond(&self, layout: &Layout, mut corners: usize) -> Option<usize> {
        let mut apex = self.agent.at;
        // The right and left bounds of what is in sight from the apex, each with the hop that set it.
        let mut bounds = [(apex, 0); 2];
        let mut index = 0;
        loop {
            let Hop::Portal { portal, .. } = *self.route.get(index)? else { return Some(index) };
            let (right, left) = layout.portal(portal).span();
            for (side, end, inward) in [(0, right, 1.0), (1, left, -1.0)] {
                let is_inward_of = |side: usize| inward * (bounds[side].0 - apex).cross(end - apex);
                if is_inward_of(1 - side) > 0.0 && is_inward_of(side) >= 0.0 {
                    if corners <= 1 {
                        return Some(index);
                    }
                    (apex, index) = bounds[1 - side];
                    (bounds, corners) = ([(apex, index); 2], corners - 1);
                    break;
                }
                if is_inward_of(side) >= 0.0 {
                    bounds[side] = (end, index);
                }
            }
            index += 1;
        }
    }
}
