//! Questions about the ground itself: where a position is, what walls are near, and random points.

use navbake_runtime::{Blocker, Hit, NavMesh, Rng};

use crate::boundary::call;
use crate::handles::Handle;
use crate::memory::{Growing, List, Out};
use crate::names::{NavbakeName, name};
use crate::options::{NavbakeOptions, hold};
use crate::place::{NavbakeBool, NavbakePlace, NavbakePolygonId, NavbakePosition, NavbakeVector};
use crate::query::NavbakeQuery;
use crate::status::NavbakeStatus;

/// What a hit met.
#[repr(u32)]
#[derive(Clone, Copy, Default)]
pub enum NavbakeBlocker {
    /// There is no hit.
    #[default]
    None = 0,
    /// The edge of the level's ground, or of added ground.
    Wall = 1,
    /// A closed door.
    Door = 2,
    /// One of the world's obstacles.
    Obstacle = 3,
    /// An area that the filter forbids.
    Area = 4,
    /// A kind with no code in this revision.
    Other = 255,
}

/// A point on the edge of open ground. With no hit, it is all zeros.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct NavbakeHit {
    pub place: NavbakePlace,
    /// Out of the wall, of length 1.
    pub normal: NavbakeVector,
    /// From the position asked about, on the ground plane.
    pub distance: f64,
    pub is_hit: NavbakeBool,
    pub reserved: u32,
    pub blocker: NavbakeBlocker,
    /// The door that it met, or 0.
    pub door: NavbakeName,
    /// The `NavbakeEditId` of the obstacle that it met, or 0.
    pub edit: u64,
}

impl Growing for NavbakeHit {
    const FIRST_SIZE: usize = 72;
}

impl NavbakeHit {
    pub(crate) fn new(mesh: &NavMesh, place: NavbakePlace, normal: [f64; 2], distance: f64, blocker: Blocker) -> Self {
        let (blocker, door, edit) = match blocker {
            Blocker::Wall => (NavbakeBlocker::Wall, 0, 0),
            Blocker::Door(door) => (NavbakeBlocker::Door, mesh.door_names().nth(door.index()).map_or(0, name), 0),
            Blocker::Obstacle(edit) => (NavbakeBlocker::Obstacle, 0, edit.key()),
            Blocker::Area => (NavbakeBlocker::Area, 0, 0),
            _ => (NavbakeBlocker::Other, 0, 0),
        };
        Self { place, normal: normal.into(), distance, is_hit: 1, reserved: 0, blocker, door, edit }
    }

    fn of(hit: Option<Hit>, mesh: &NavMesh) -> Self {
        hit.map_or_else(Self::default, |own| {
            Self::new(mesh, own.location.into(), own.normal, own.distance, own.blocker)
        })
    }
}

/// An edge of open ground, which is on its left. This struct never changes.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct NavbakeWall {
    pub from: NavbakePosition,
    pub to: NavbakePosition,
}

/// The place on the mesh, with the ground's height. Of floors that lie over each other, `at`'s polygon picks one, or
/// else its height.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_query_locate(
    query: NavbakeQuery,
    at: NavbakePlace,
    options: *const NavbakeOptions,
    place: *mut NavbakePlace,
) -> NavbakeStatus {
    call(|| Out::new(place, "place")?.set(query.write()?.locate(at, hold(options)?.get())?))
}

/// The area that a place lies in, or 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_query_area_at(
    query: NavbakeQuery,
    at: NavbakePlace,
    options: *const NavbakeOptions,
    area: *mut NavbakeName,
) -> NavbakeStatus {
    call(|| {
        Out::new(area, "area")?
            .set(query.write()?.area_at(at, hold(options)?.get())?.map_or(0, |area| name(area.name())))
    })
}

/// The point of open ground that is nearest, however far that is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_query_nearest_point(
    query: NavbakeQuery,
    position: NavbakePosition,
    options: *const NavbakeOptions,
    place: *mut NavbakePlace,
) -> NavbakeStatus {
    call(|| Out::new(place, "place")?.set(query.write()?.nearest_point(position, hold(options)?.get())?))
}

/// Where an agent of this height stands now, given its place from an earlier answer. That is the same, unless a door, a
/// filter or an obstacle has taken the ground; then it is the nearest that is open.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_query_relocate(
    query: NavbakeQuery,
    at: NavbakePlace,
    height: f64,
    options: *const NavbakeOptions,
    place: *mut NavbakePlace,
) -> NavbakeStatus {
    call(|| Out::new(place, "place")?.set(query.write()?.relocate(at.location()?, height, hold(options)?.get())?))
}

/// Where a straight walk toward `to` first meets a wall, if it does. `to` may be off the mesh.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_query_raycast(
    query: NavbakeQuery,
    from: NavbakePlace,
    to: NavbakePosition,
    options: *const NavbakeOptions,
    hit: *mut NavbakeHit,
    size: u32,
) -> NavbakeStatus {
    call(|| {
        let (hit, query) = (Out::sized(hit, size, "hit")?, query.write()?);
        hit.set(NavbakeHit::of(query.raycast(from, to, hold(options)?.get())?, query.mesh()))
    })
}

/// Whether the agent can walk straight from one place to the other.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_query_can_walk_straight(
    query: NavbakeQuery,
    from: NavbakePlace,
    to: NavbakePlace,
    options: *const NavbakeOptions,
    is_clear: *mut NavbakeBool,
) -> NavbakeStatus {
    call(|| Out::new(is_clear, "is_clear")?.set(query.write()?.can_walk_straight(from, to, hold(options)?.get())?))
}

/// Where an agent ends up that moves toward `to` and slides along walls. It is meant for one frame's move.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_query_move_along_surface(
    query: NavbakeQuery,
    from: NavbakePlace,
    to: NavbakePosition,
    options: *const NavbakeOptions,
    place: *mut NavbakePlace,
) -> NavbakeStatus {
    call(|| Out::new(place, "place")?.set(query.write()?.move_along_surface(from, to, hold(options)?.get())?))
}

/// The nearest edge of open ground, if one is within `range`, which may be infinite.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_query_nearest_wall(
    query: NavbakeQuery,
    at: NavbakePlace,
    range: f64,
    options: *const NavbakeOptions,
    hit: *mut NavbakeHit,
    size: u32,
) -> NavbakeStatus {
    call(|| {
        let (hit, mut query) = (Out::sized(hit, size, "hit")?, query.write()?);
        hit.set(NavbakeHit::of(query.nearest_wall(at, range, hold(options)?.get())?, query.mesh()))
    })
}

/// The edges of open ground that come within `range`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_query_walls_in_range(
    query: NavbakeQuery,
    at: NavbakePlace,
    range: f64,
    options: *const NavbakeOptions,
    walls: *mut NavbakeWall,
    capacity: u32,
    count: *mut u32,
) -> NavbakeStatus {
    call(|| {
        let mut query = query.write()?;
        let found = query.walls_in_range(at, range, hold(options)?.get())?;
        List::new(walls, capacity, count)?
            .fill(found.iter().map(|wall| NavbakeWall { from: wall.from.into(), to: wall.to.into() }))
    })
}

/// The open polygons that overlap an axis-aligned box. If its two corners are at one height, it takes in every floor.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_query_polygons_in_box(
    query: NavbakeQuery,
    corner: NavbakePosition,
    opposite: NavbakePosition,
    options: *const NavbakeOptions,
    polygons: *mut NavbakePolygonId,
    capacity: u32,
    count: *mut u32,
) -> NavbakeStatus {
    call(|| {
        let mut query = query.write()?;
        let found = query.polygons_in_box(corner, opposite, hold(options)?.get())?;
        List::new(polygons, capacity, count)?.fill(found.iter().copied())
    })
}

/// A random point of open ground. The same seed gives the same point; a counter makes good seeds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_query_random_point(
    query: NavbakeQuery,
    seed: u64,
    options: *const NavbakeOptions,
    place: *mut NavbakePlace,
) -> NavbakeStatus {
    call(|| Out::new(place, "place")?.set(query.write()?.random_point(&mut Rng::new(seed), hold(options)?.get())?))
}

/// A random point that can be reached from a place.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_query_random_reachable_point(
    query: NavbakeQuery,
    from: NavbakePlace,
    seed: u64,
    options: *const NavbakeOptions,
    place: *mut NavbakePlace,
) -> NavbakeStatus {
    call(|| {
        let (place, mut rng) = (Out::new(place, "place")?, Rng::new(seed));
        place.set(query.write()?.random_reachable_point(from, &mut rng, hold(options)?.get())?)
    })
}

/// A random point to which the path from a place costs no more than `range`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_query_random_point_in_range(
    query: NavbakeQuery,
    from: NavbakePlace,
    range: f64,
    seed: u64,
    options: *const NavbakeOptions,
    place: *mut NavbakePlace,
) -> NavbakeStatus {
    call(|| {
        let (place, mut rng) = (Out::new(place, "place")?, Rng::new(seed));
        place.set(query.write()?.random_point_in_range(from, range, &mut rng, hold(options)?.get())?)
    })
}
