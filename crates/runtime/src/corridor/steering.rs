//! What many agents need of a corridor: one made from a search that was spread over frames, and its next corners at
//! a price that does not grow with the way.

use navbake_mesh::{Ground, NONE, Spot};
use navbake_search::Hop;
use navbake_search::line::SAME;

use super::Corridor;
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
    #[doc(alias("setCorridor"))]
    pub fn adopt(&mut self, path: &Path, options: Options) -> Result<(), QueryError> {
        if !self.mesh.legend().is_of_file(path.mesh.legend()) {
            return Err(QueryError::OtherMesh);
        }
        let (ground, _) = options.own_ground(&path.mesh)?;
        path.polygons.iter().try_for_each(|polygon| polygon.index_in(ground).map(drop))?;
        let (Some(first), Some(last)) = (path.polygons.first(), path.polygons.last()) else {
            return Err(QueryError::NoPolygons);
        };
        let spot =
            |polygon: u32, position: Position| Spot { position, ..ground.settle(polygon, ground.to_units(position)) };
        let (first, last) = (first.index_in(ground)?, last.index_in(ground)?);
        self.mesh.clone_from(&path.mesh);
        self.start_over(
            ground,
            [spot(first, path.line.points[0]), spot(last, path.line.points[path.line.points.len() - 1])],
            path.is_partial.then_some(path.aim),
        );
        let mut link_steps =
            (0..path.line.points.len() - 1).filter(|&step| path.line.kind(step).link != NONE).peekable();
        self.route.extend(path.polygons.windows(2).filter_map(|pair| {
            let [from, to] = [0, 1].map(|k| pair[k].index() as u32);
            let link = link_steps.peek().and_then(|&step| {
                ground.link_ends_of(from).find(|&end| {
                    ground.link_end(end).link == path.line.kind(step).link
                        && Hop::Link(end).destination(&ground) == to
                        && ground.link_end(end).at.distance(ground.to_units(path.line.points[step])) <= SAME
                })
            });
            match link {
                Some(end) => link_steps.next().map(|_| Hop::Link(end)),
                None => ground.portals_of(from).find(|&portal| ground.portal(portal).beyond == to).map(Hop::through),
            }
        }));
        self.is_spoilt = self.route.len() + 1 != path.polygons.len();
        if ground.has_areas {
            self.mark_borders(ground, path);
        }
        Ok(())
    }

    /// Notes where the path crosses each border, which is where a later path along the corridor tries first.
    fn mark_borders(&mut self, ground: Ground, path: &Path) {
        let mut points = &path.line.points[..];
        for hop in &mut self.route {
            let Hop::Portal { portal, fraction } = hop else { continue };
            let portal = ground.portal(*portal);
            if portal.zone_beyond == ground.portal(portal.twin).zone_beyond {
                continue;
            }
            let (right, left) = portal.segment();
            let mut rest = points.iter().map(|&point| ground.to_units(point)).enumerate();
            if let Some((index, at)) = rest.find(|(_, at)| at.nearest_on(right, left).distance(*at) <= SAME) {
                (*fraction, points) = (at.fraction_along(right, left) as f32, &points[index..]);
            }
        }
    }

    /// As [`path`](Self::path), but it stops soon after its first `corners` corners, or at the far end of its first
    /// link, and is then [partial](Path::is_partial). This is enough to steer by, and quick on a way of any length.
    ///
    /// # Errors
    /// As `path`.
    #[doc(alias("findCorners"))]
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
        let Query { pathfinder, path, .. } = query;
        let (ground, metric) = options.own_ground(&self.mesh)?;
        match pathfinder.planner.straightener.horizon(&ground, self.agent.at, self.route.iter().copied(), corners) {
            Some(last) => {
                let ends = [self.agent, self.route[last].landing(&ground)];
                pathfinder.follow(
                    ends,
                    self.route.range(..=last).copied(),
                    Some(self.short_of.unwrap_or(self.goal.position)),
                );
            }
            None => pathfinder.follow([self.agent, self.goal], self.route.iter().copied(), self.short_of),
        }
        pathfinder.write(ground, metric, &options, path);
        Ok(path)
    }
}
