//! The polygons of a mesh or a world, for debug drawing and a game's own tables.

use navbake_runtime::{Options, Polygon};

use crate::boundary::call;
use crate::handles::Handle;
use crate::memory::{Growing, List, Out, narrow};
use crate::mesh::NavbakeMesh;
use crate::names::{NavbakeName, name};
use crate::place::{NavbakePolygonId, NavbakePosition};
use crate::status::{NavbakeStatus, Outcome};
use crate::world::NavbakeWorld;

/// What a polygon is part of.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct NavbakePolygonInfo {
    /// What the level multiplies distance by here.
    pub cost: f64,
    /// A small number for the game's own tables.
    pub index: u32,
    /// Its island, from 0. A world does not count islands anew.
    pub island: u32,
    /// Its place among `navbake_mesh_floors`.
    pub floor: u32,
    /// The area that it lies in, or 0.
    pub area: NavbakeName,
}

impl Growing for NavbakePolygonInfo {
    const FIRST_SIZE: usize = 24;
}

fn with_polygon(
    mesh: NavbakeMesh,
    world: NavbakeWorld,
    id: NavbakePolygonId,
    read: impl FnOnce(Polygon) -> Outcome,
) -> Outcome {
    let mesh = mesh.read()?;
    let Some(held) = world.read_if_given()? else { return read(mesh.polygon(id.get()?)?) };
    Options::new().world(&held.world).check(&mesh)?;
    read(held.world.polygon(id.get()?)?)
}

/// Every polygon of a mesh or, unless `world` is null, every one that there is now in that world of it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_mesh_polygons(
    mesh: NavbakeMesh,
    world: NavbakeWorld,
    polygons: *mut NavbakePolygonId,
    capacity: u32,
    count: *mut u32,
) -> NavbakeStatus {
    call(|| {
        let (mesh, list) = (mesh.read()?, List::new(polygons, capacity, count)?);
        let Some(held) = world.read_if_given()? else { return list.fill(mesh.polygons().map(Polygon::id)) };
        Options::new().world(&held.world).check(&mesh)?;
        list.fill(held.world.polygons_of(mesh.own_size().id())?.map(Polygon::id))
    })
}

/// What a polygon is part of. `world` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_polygon_info(
    mesh: NavbakeMesh,
    world: NavbakeWorld,
    polygon: NavbakePolygonId,
    info: *mut NavbakePolygonInfo,
    size: u32,
) -> NavbakeStatus {
    call(|| {
        with_polygon(mesh, world, polygon, |polygon| {
            Out::sized(info, size, "info")?.set(NavbakePolygonInfo {
                cost: polygon.area().map_or(1.0, |area| area.cost()),
                index: narrow(polygon.id().index()),
                island: narrow(polygon.island()),
                floor: narrow(polygon.floor()),
                area: polygon.area().map_or(0, |area| name(area.name())),
            })
        })
    })
}

/// A polygon's corners, which are convex and run from X toward Y. In a 3D scene they need not lie in one plane. `world`
/// may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_polygon_vertices(
    mesh: NavbakeMesh,
    world: NavbakeWorld,
    polygon: NavbakePolygonId,
    vertices: *mut NavbakePosition,
    capacity: u32,
    count: *mut u32,
) -> NavbakeStatus {
    call(|| {
        with_polygon(mesh, world, polygon, |polygon| List::new(vertices, capacity, count)?.fill(polygon.vertices()))
    })
}

/// Triangles that cover a polygon and follow the ground, as three positions each. `world` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_polygon_triangles(
    mesh: NavbakeMesh,
    world: NavbakeWorld,
    polygon: NavbakePolygonId,
    corners: *mut NavbakePosition,
    capacity: u32,
    count: *mut u32,
) -> NavbakeStatus {
    call(|| {
        with_polygon(mesh, world, polygon, |polygon| {
            let parts = polygon.planar_parts();
            let fans =
                parts.iter().flat_map(|ring| ring.windows(2).skip(1).flat_map(|side| [ring[0], side[0], side[1]]));
            List::new(corners, capacity, count)?.fill(fans)
        })
    })
}

/// What lies across the edge from each corner to the next: a polygon, or zeros for a wall. `world` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_polygon_neighbours(
    mesh: NavbakeMesh,
    world: NavbakeWorld,
    polygon: NavbakePolygonId,
    neighbours: *mut NavbakePolygonId,
    capacity: u32,
    count: *mut u32,
) -> NavbakeStatus {
    call(|| {
        with_polygon(mesh, world, polygon, |polygon| {
            let across = polygon.neighbours().map(|id| id.map(NavbakePolygonId::from).unwrap_or_default());
            List::new(neighbours, capacity, count)?.fill(across)
        })
    })
}

/// The doors that block a polygon when closed. `world` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_polygon_doors(
    mesh: NavbakeMesh,
    world: NavbakeWorld,
    polygon: NavbakePolygonId,
    names: *mut NavbakeName,
    capacity: u32,
    count: *mut u32,
) -> NavbakeStatus {
    call(|| {
        with_polygon(mesh, world, polygon, |polygon| {
            List::new(names, capacity, count)?.fill(polygon.door_names().map(name))
        })
    })
}
