//! Worlds, and the obstacles that are carved out of them.

use std::collections::BTreeMap;
use std::ffi::c_char;
use std::io::Cursor;

use navbake_runtime::{Chunk, ChunkId, Obstacle, ObstacleId, World};

use crate::boundary::call;
use crate::handles::{Handle, handle, serial};
use crate::memory::{Out, read_bytes, read_list, read_text};
use crate::mesh::NavbakeMesh;
use crate::place::{NavbakePosition, NavbakeVector};
use crate::status::{Failure, NavbakeStatus, Outcome};

/// A mesh as it is now in one game: with obstacles carved out and, if it has chunks, only some of those loaded.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct NavbakeWorld {
    pub id: u64,
}

handle!(NavbakeWorld, WorldObject, "the world");

/// An obstacle of one world. It is never 0, and never given out twice, so it means nothing to a saved world. One that
/// has to, or that a hit should name, is added with `navbake_world_add_obstacle`.
pub type NavbakeObstacleId = u64;

pub(crate) struct WorldObject {
    pub(crate) world: World,
    /// By their indexes, which is how C names them.
    pub(crate) chunks: Vec<ChunkId>,
    obstacles: BTreeMap<NavbakeObstacleId, ObstacleId>,
}

impl WorldObject {
    fn new(world: World) -> Self {
        Self { chunks: world.chunks().map(Chunk::id).collect(), world, obstacles: BTreeMap::new() }
    }

    fn obstacle(&self, id: NavbakeObstacleId) -> Outcome<ObstacleId> {
        let gone = Failure::Argument(NavbakeStatus::Stale, "the obstacle", "was removed, or is not this world's");
        self.obstacles.get(&id).copied().ok_or(gone)
    }
}

unsafe fn add(world: NavbakeWorld, shape: &Obstacle, obstacle: *mut NavbakeObstacleId) -> Outcome {
    let (obstacle, mut held, id) = (Out::new(obstacle, "obstacle")?, world.write()?, serial());
    let added = held.world.add_obstacle(shape)?;
    held.obstacles.insert(id, added);
    obstacle.set(id)
}

fn reshape(world: NavbakeWorld, obstacle: NavbakeObstacleId, shape: &Obstacle) -> Outcome {
    let mut held = world.write()?;
    let id = held.obstacle(obstacle)?;
    Ok(held.world.move_obstacle(id, shape)?)
}

/// A world that starts as a mesh.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_world_create(mesh: NavbakeMesh, world: *mut NavbakeWorld) -> NavbakeStatus {
    call(|| NavbakeWorld::create(world, || Ok(WorldObject::new(World::new(&*mesh.read()?)))))
}

/// Opens a file that `navbake bake` wrote. If that has chunks, none is loaded yet, and the file is kept open.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_world_open(file: *const c_char, world: *mut NavbakeWorld) -> NavbakeStatus {
    call(|| NavbakeWorld::create(world, || Ok(WorldObject::new(World::open(read_text(file, "file")?)?))))
}

/// As `navbake_world_open`, from the file's bytes. It keeps a copy of them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_world_from_bytes(
    bytes: *const u8,
    length: u64,
    world: *mut NavbakeWorld,
) -> NavbakeStatus {
    call(|| {
        NavbakeWorld::create(world, || {
            let file = Cursor::new(read_bytes(bytes, length)?.to_vec());
            Ok(WorldObject::new(World::from_reader(file)?))
        })
    })
}

/// Frees a world.
#[unsafe(no_mangle)]
pub extern "C" fn navbake_world_destroy(world: NavbakeWorld) -> NavbakeStatus {
    call(|| world.destroy())
}

/// A new handle, to be destroyed, for the mesh to make queries, doors, filters and crowds from.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_world_mesh(world: NavbakeWorld, mesh: *mut NavbakeMesh) -> NavbakeStatus {
    call(|| NavbakeMesh::create(mesh, || Ok(world.read()?.world.mesh().clone())))
}

/// Counts the changes, so that a game can tell whether anything has to be planned again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_world_version(world: NavbakeWorld, version: *mut u64) -> NavbakeStatus {
    call(|| Out::new(version, "version")?.set(world.read()?.world.version()))
}

/// Carves a disc, with the agent's margin round it. Where floors lie over each other, its height picks the nearest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_world_add_circle(
    world: NavbakeWorld,
    centre: NavbakePosition,
    radius: f64,
    obstacle: *mut NavbakeObstacleId,
) -> NavbakeStatus {
    call(|| add(world, &Obstacle::circle(centre, radius), obstacle))
}

/// Carves a box with these sides along X and Y, turned about its centre from X toward Y.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_world_add_oriented_box(
    world: NavbakeWorld,
    centre: NavbakePosition,
    sides: NavbakeVector,
    radians: f64,
    obstacle: *mut NavbakeObstacleId,
) -> NavbakeStatus {
    call(|| add(world, &Obstacle::oriented_box(centre, sides.into(), radians), obstacle))
}

/// Carves the convex hull of up to 256 points. It stands at the height of the lowest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_world_add_convex_hull(
    world: NavbakeWorld,
    points: *const NavbakePosition,
    point_count: u32,
    obstacle: *mut NavbakeObstacleId,
) -> NavbakeStatus {
    call(|| add(world, &Obstacle::convex_hull(read_list(points, point_count, "points")?), obstacle))
}

/// Makes an obstacle of any shape this disc.
#[unsafe(no_mangle)]
pub extern "C" fn navbake_world_move_circle(
    world: NavbakeWorld,
    obstacle: NavbakeObstacleId,
    centre: NavbakePosition,
    radius: f64,
) -> NavbakeStatus {
    call(|| reshape(world, obstacle, &Obstacle::circle(centre, radius)))
}

/// Makes an obstacle of any shape this box.
#[unsafe(no_mangle)]
pub extern "C" fn navbake_world_move_oriented_box(
    world: NavbakeWorld,
    obstacle: NavbakeObstacleId,
    centre: NavbakePosition,
    sides: NavbakeVector,
    radians: f64,
) -> NavbakeStatus {
    call(|| reshape(world, obstacle, &Obstacle::oriented_box(centre, sides.into(), radians)))
}

/// Makes an obstacle of any shape the hull of these points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_world_move_convex_hull(
    world: NavbakeWorld,
    obstacle: NavbakeObstacleId,
    points: *const NavbakePosition,
    point_count: u32,
) -> NavbakeStatus {
    call(|| reshape(world, obstacle, &Obstacle::convex_hull(read_list(points, point_count, "points")?)))
}

/// Gives back the ground that an obstacle took.
#[unsafe(no_mangle)]
pub extern "C" fn navbake_world_remove_obstacle(world: NavbakeWorld, obstacle: NavbakeObstacleId) -> NavbakeStatus {
    call(|| {
        let mut held = world.write()?;
        let id = held.obstacle(obstacle)?;
        held.obstacles.remove(&obstacle);
        Ok(held.world.remove_obstacle(id)?)
    })
}
