//! The platforms, ground and links that a game has added, as an agent meets them.

use std::sync::Arc;

use navbake_kernel::Bounds;
use navbake_mesh::{Deck, PlacedLink};

use super::Terrain;
use crate::platform::platform_under;
use crate::{Link, LinkId, Location, NavMesh, Pose, Position};

/// A link that outlives its removal from a world.
#[derive(Clone)]
pub struct KeptLink {
    id: LinkId,
    placed: Option<Arc<PlacedLink>>,
}

impl KeptLink {
    pub fn id(&self) -> LinkId {
        self.id
    }

    pub fn get<'a>(&'a self, mesh: &'a NavMesh) -> Option<Link<'a>> {
        let Some(placed) = &self.placed else { return mesh.link(self.id).ok() };
        let legend = mesh.sizes.iter().map(|size| size.legend()).find(|legend| legend.tag == self.id.tag)?;
        Some(Link::placed(legend, placed, self.id.index))
    }
}

impl Terrain<'_> {
    pub fn keep_link(self, id: LinkId) -> KeptLink {
        KeptLink { id, placed: self.ground.placed_link(id.index).filter(|_| id.tag == self.ground.legend.tag).cloned() }
    }

    pub fn has_platforms(self) -> bool {
        self.ground.edited().is_some_and(|mesh| !mesh.poses.is_empty())
    }

    /// The key of the platform under a location that is not stale.
    pub fn platform_under(self, location: Location) -> Option<u64> {
        let polygon = location.polygon().index_in(self.ground).ok()?;
        platform_under(self.ground.edited()?, polygon, self.ground.legend.to_bounded_units(location.position()))
    }

    pub fn pose(self, platform: u64) -> Option<Pose> {
        self.ground.edited()?.poses.get(&platform).map(|&(at, radians)| Pose::new(at, radians))
    }

    /// A position on a platform that is not docked, whatever other ground that overlaps. On one that is docked the
    /// location is stale, since it is ground like any other.
    pub fn aboard(self, platform: u64, position: Position) -> Location {
        let ground = self.ground;
        let deck = ground.edited().and_then(|mesh| mesh.decks.get(&Deck::Loose(platform)));
        let spot = deck.and_then(|&deck| {
            ground.nearest(position, ground.legend.snap_distance(), |polygon| ground.whole(polygon) == deck)
        });
        spot.map_or_else(|| self.location(None, position), |spot| Location::new(ground, spot))
    }

    /// As [`step_out`](Self::step_out) where no baked ground tells the way: the nearest open ground that `accepts`
    /// takes, within twice `height` and on the same floor.
    pub(super) fn step_aside(
        self,
        from: Position,
        height: f64,
        accepts: impl Fn(Position) -> bool,
    ) -> Option<Location> {
        let (ground, at) = (self.ground, self.ground.legend.to_bounded_units(from));
        let centre = at.is_within(f64::from(1 << 29)).then(|| at.rounded().to_vertex())?;
        let (mut best, mut least) = (None, (2.0 * height / ground.legend.unit).min(f64::from(1 << 29)));
        ground.overlapping(Bounds::around(&[centre], least as i32), |polygon| {
            let sides = ground.sides(polygon).filter(|_| self.metric.is_open(ground.polygon(polygon).zone));
            for point in sides.map(|(_, a, b)| at.nearest_on(a, b)) {
                let position = ground.position_in(polygon, point);
                if point.distance(at) < least && (position.z - from.z).abs() <= 0.5 * height && accepts(position) {
                    (best, least) = (Some((polygon, point)), point.distance(at));
                }
            }
        });
        best.map(|(polygon, point)| Location::new(ground, ground.settle_nearby(polygon, point)))
    }
}
