//! Ground that moves: ships, lifts and carts.

use navbake_format::saved::{Edit, Figure};
use navbake_format::{Drawing, Role};
use navbake_kernel::arc::{heading, turned};
use navbake_kernel::{Bounds, Vec2};
use navbake_mesh::{EditedMesh, NONE};

use crate::checked::Locate;
use crate::{EditId, NavMesh, Options, Place, Position, Query, QueryError, World};

const NO_PLATFORM: &str = "only a platform has a pose, and docks";

/// Where a platform is.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Pose {
    /// Of the origin of its own level.
    pub position: Position,
    /// By which it is turned about that, from X toward Y.
    pub radians: f64,
}

impl Pose {
    /// With its origin at `position`, and turned about that.
    pub fn new(position: impl Into<Position>, radians: f64) -> Self {
        Self { position: position.into(), radians }
    }

    /// Where a position of the platform's own level is in the world.
    pub fn to_world(self, local: impl Into<Position>) -> Position {
        let (Position { x, y, z }, origin) = (local.into(), self.position);
        let [x, y] = turned([x, y], heading(self.radians));
        Position { x: origin.x + x, y: origin.y + y, z: origin.z + z }
    }

    /// The reverse of [`to_world`](Self::to_world).
    pub fn to_local(self, position: impl Into<Position>) -> Position {
        let (Position { x, y, z }, origin) = (position.into(), self.position);
        let [x, y] = turned([x - origin.x, y - origin.y], heading(-self.radians));
        Position { x, y, z: z - origin.z }
    }
}

impl World {
    /// Adds the ground of another mesh, which must have only one height, as a platform that is not docked. It gets the
    /// margins of this world's sizes, whatever it was baked for. Its own doors, areas and links are left behind.
    ///
    /// ```
    /// # use navbake_runtime::{NavMesh, Pose, QueryError, World};
    /// # fn example(world: &mut World, ferry: &NavMesh) -> Result<(), QueryError> {
    /// let ferry = world.add_platform(ferry, Pose::new([30.0, 5.0], 0.0))?;
    /// world.move_platform(ferry, Pose::new([20.0, 5.0], 0.0))?;
    /// world.set_docked(ferry, true)?;
    /// # Ok(()) }
    /// ```
    ///
    /// # Errors
    /// As [`add_ground`](Self::add_ground), or the mesh has several heights or over 1,024 corners.
    pub fn add_platform(&mut self, mesh: &NavMesh, pose: Pose) -> Result<EditId, QueryError> {
        let (legend, rule) = (mesh.legend(), "a platform's ground must all be at one height");
        let z = mesh.baked().and_then(|baked| baked.flat).ok_or(QueryError::OutOfRange { rule })?;
        let drawing = legend.drawing.as_ref().and_then(|bytes| Drawing::decode(bytes, legend));
        let ground = drawing.ok_or(QueryError::NoWalls)?.layers.into_iter().filter(|layer| layer.role == Role::Ground);
        let rings = ground.flat_map(|layer| layer.rings).map(|ring| {
            Vec::from_iter(ring.iter().map(|side| <[f64; 2]>::from(legend.to_position(side.start.into(), z))))
        });
        let figure = Figure { rings: rings.collect(), z, ..Figure::default() };
        self.add(Edit::Platform { figure, pose: (pose.position.into(), pose.radians), is_docked: false })
    }

    /// Puts a platform elsewhere. Its polygons are made anew, so whoever rides it has to be carried along: a crowd does
    /// that by itself, and other code by [`Query::platform_at`] and [`Pose`].
    ///
    /// # Errors
    /// As [`add_platform`](Self::add_platform) and [`remove_edit`](Self::remove_edit), or the edit is no platform.
    pub fn move_platform(&mut self, platform: EditId, to: Pose) -> Result<(), QueryError> {
        self.amend(platform, NO_PLATFORM, (to.position.into(), to.radians), |edit| match edit {
            Edit::Platform { pose, .. } => Some(pose),
            _ => None,
        })
    }

    /// While a platform is docked it is [added ground](Self::add_ground), and joins whatever it touches. Otherwise it is
    /// an island.
    ///
    /// # Errors
    /// As [`remove_edit`](Self::remove_edit), or the edit is no platform.
    pub fn set_docked(&mut self, platform: EditId, docked: bool) -> Result<(), QueryError> {
        self.amend(platform, NO_PLATFORM, docked, |edit| match edit {
            Edit::Platform { is_docked, .. } => Some(is_docked),
            _ => None,
        })
    }
}

/// The key of the newest platform that has a point of a live polygon.
pub(crate) fn platform_under(mesh: &EditedMesh, polygon: u32, at: Vec2) -> Option<u64> {
    let deck = Some(mesh.lineage(polygon)).filter(|own| own.chunk == NONE)?.whole;
    let near = mesh.parts.meeting(Bounds::at(at));
    let under = near.iter().map(|found| found.1).filter(|part| {
        part.deck().and_then(|own| mesh.decks.get(&own)) == Some(&deck)
            && part.holds(at.to_vertex())
            && mesh.poses.contains_key(&part.key)
    });
    under.map(|part| part.key).max()
}

impl Query {
    /// The platform that a position is on, if it is on any.
    ///
    /// # Errors
    /// As [`locate`](Self::locate).
    pub fn platform_at(&self, position: impl Into<Place>, options: Options) -> Result<Option<EditId>, QueryError> {
        let (ground, metric) = options.ground(&self.mesh)?;
        let spot = ground.locate(position.into(), metric)?;
        let key = ground.edited().and_then(|mesh| platform_under(mesh, spot.polygon, spot.at));
        Ok(key.map(|key| EditId { world: ground.stamp().world, key }))
    }

    /// Each platform of the options' world with its pose, the oldest first.
    ///
    /// # Errors
    /// The options are for another mesh.
    pub fn platforms<'a>(&'a self, options: Options<'a>) -> Result<impl Iterator<Item = (EditId, Pose)>, QueryError> {
        let edited = options.ground(&self.mesh)?.0.edited().into_iter();
        Ok(edited.flat_map(|mesh| {
            mesh.poses
                .iter()
                .map(|(&key, &(at, radians))| (EditId { world: mesh.stamp.world, key }, Pose::new(at, radians)))
        }))
    }
}
