//! What stops a walk or a line of sight.

use navbake_kernel::Vec2;
use navbake_mesh::{Effect, Ground, Part};
use navbake_search::Metric;

use crate::{DoorId, EditId};

/// What a [`Hit`](crate::Hit) or an [`Obstruction`](crate::Obstruction) met.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Blocker {
    /// The edge of the level's ground, or of added ground.
    Wall,
    /// A closed door.
    Door(DoorId),
    /// One of the world's obstacles.
    Obstacle(EditId),
    /// An area that the filter forbids.
    Area,
}

impl Blocker {
    /// What makes an edge of open ground, at a point of it.
    pub(crate) fn beyond(ground: Ground, metric: Metric, edge: u32, at: Vec2) -> Self {
        if let Some(portal) = ground.portals.get(ground.edge(edge).portal as usize) {
            let mut doors = ground.legend.zone(portal.zone_beyond).doors.iter().copied();
            let door = doors.find(|&door| metric.closed_doors().get(door as usize) == Some(&true));
            return door.map_or(Self::Area, |index| Self::Door(DoorId { tag: ground.legend.file_tag, index }));
        }
        let (polygon, (a, b)) = (ground.edge(edge).polygon, ground.segment(edge));
        let Some(mesh) = ground.edited().filter(|mesh| mesh.lineage(polygon).whole != polygon) else {
            return Self::Wall;
        };
        // An obstacle that only touches an end of the edge is not what made it.
        let makes_edge =
            |part: &Part, at: Vec2| part.effect == Effect::Obstacle && part.nears(&[at.rounded().to_vertex()]);
        let inward = at + ((a + b) * 0.5 - at).at_most(navbake_mesh::ROUNDING);
        let parts = mesh.cells[mesh.lineage(polygon).cell].parts.iter().filter_map(|&slot| mesh.parts.get(slot));
        let key = parts.filter(|part| makes_edge(part, inward)).map(|part| part.key).min();
        key.map_or(Self::Wall, |key| Self::Obstacle(EditId { world: mesh.stamp.world, key }))
    }
}
