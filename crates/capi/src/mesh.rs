//! Loading a mesh, and what the designer named in it.

use std::ffi::c_char;

use navbake_runtime::{IndexKind, NavMesh};

use crate::boundary::call;
use crate::handles::{Handle, handle};
use crate::memory::{Growing, List, Out, narrow, read_bytes, read_text};
use crate::names::{NavbakeName, name};
use crate::place::{NavbakeBool, NavbakePosition};
use crate::status::NavbakeStatus;

/// A baked level. It never changes. What is made from it keeps it alive, so objects may be destroyed in any order.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct NavbakeMesh {
    pub id: u64,
}

handle!(NavbakeMesh, NavMesh, "the mesh");

/// What a file holds to speed up exact paths.
#[repr(u32)]
#[derive(Clone, Copy)]
pub enum NavbakeIndexKind {
    /// Nothing: each path is searched for.
    None = 0,
    /// Landmarks that steer the search.
    Lean = 1,
    /// Hub labels too, which replace the search.
    Full = 2,
    /// A kind with no code in this revision.
    Other = 255,
}

/// Counts and sizes of a mesh.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct NavbakeMeshInfo {
    /// The least coordinates of any vertex.
    pub low: NavbakePosition,
    /// The greatest.
    pub high: NavbakePosition,
    /// On the ground plane.
    pub area: f64,
    /// How far the agent reaches from its reference point.
    pub radius: f64,
    /// The length of the file.
    pub file_bytes: u64,
    /// The memory that it takes, the index included.
    pub memory_bytes: u64,
    /// The memory that the index takes.
    pub index_bytes: u64,
    pub polygons: u32,
    pub vertices: u32,
    /// Before merging.
    pub triangles: u32,
    /// Pieces of ground that can be walked through, with all doors open and no links.
    pub islands: u32,
    /// The chunks that it was baked in, or 0.
    pub chunks: u32,
    pub index: NavbakeIndexKind,
    /// Whether the level's editor draws Y down the screen.
    pub y_down: NavbakeBool,
    pub reserved: u32,
}

impl Growing for NavbakeMeshInfo {
    const FIRST_SIZE: usize = 120;
}

/// A place that the designer named. It may be off the mesh.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct NavbakeMarker {
    pub position: NavbakePosition,
    pub name: NavbakeName,
    pub reserved: u32,
}

impl Growing for NavbakeMarker {
    const FIRST_SIZE: usize = 32;
}

/// A kind of ground, such as mud.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct NavbakeArea {
    /// What the level multiplies distance by here.
    pub cost: f64,
    pub name: NavbakeName,
    pub reserved: u32,
}

impl Growing for NavbakeArea {
    const FIRST_SIZE: usize = 16;
}

/// A way that is not walked: a jump, a ladder or a teleporter.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct NavbakeLink {
    pub start: NavbakePosition,
    pub end: NavbakePosition,
    /// Its whole cost, in the level's units.
    pub cost: f64,
    pub name: NavbakeName,
    pub is_one_way: NavbakeBool,
}

impl Growing for NavbakeLink {
    const FIRST_SIZE: usize = 64;
}

/// Loads and validates a file that `navbake bake` wrote. A file of chunks is loaded whole.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_mesh_load(file: *const c_char, mesh: *mut NavbakeMesh) -> NavbakeStatus {
    call(|| NavbakeMesh::create(mesh, || Ok(NavMesh::load(read_text(file, "file")?)?)))
}

/// As `navbake_mesh_load`, from the file's bytes. They are not kept.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_mesh_from_bytes(
    bytes: *const u8,
    length: u64,
    mesh: *mut NavbakeMesh,
) -> NavbakeStatus {
    call(|| NavbakeMesh::create(mesh, || Ok(NavMesh::from_bytes(read_bytes(bytes, length)?)?)))
}

/// Frees a mesh, once nothing that was made from it is left.
#[unsafe(no_mangle)]
pub extern "C" fn navbake_mesh_destroy(mesh: NavbakeMesh) -> NavbakeStatus {
    call(|| mesh.destroy())
}

/// Counts and sizes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_mesh_info(mesh: NavbakeMesh, info: *mut NavbakeMeshInfo, size: u32) -> NavbakeStatus {
    call(|| {
        let own = mesh.read()?.info();
        Out::sized(info, size, "info")?.set(NavbakeMeshInfo {
            low: own.low.into(),
            high: own.high.into(),
            area: own.area,
            radius: own.radius,
            file_bytes: own.file_bytes,
            memory_bytes: own.memory_bytes,
            index_bytes: own.index_bytes,
            polygons: narrow(own.polygons),
            vertices: narrow(own.vertices),
            triangles: narrow(own.triangles),
            islands: narrow(own.islands),
            chunks: narrow(own.chunks),
            index: match own.index {
                IndexKind::None => NavbakeIndexKind::None,
                IndexKind::Lean => NavbakeIndexKind::Lean,
                IndexKind::Full => NavbakeIndexKind::Full,
                _ => NavbakeIndexKind::Other,
            },
            y_down: own.y_down.into(),
            reserved: 0,
        })
    })
}

/// Where the designer put the marker of this name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_mesh_marker(
    mesh: NavbakeMesh,
    name: *const c_char,
    position: *mut NavbakePosition,
) -> NavbakeStatus {
    call(|| Out::new(position, "position")?.set(mesh.read()?.marker(read_text(name, "name")?)?))
}

/// Every marker, in the level's order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_mesh_markers(
    mesh: NavbakeMesh,
    markers: *mut NavbakeMarker,
    capacity: u32,
    item_size: u32,
    count: *mut u32,
) -> NavbakeStatus {
    call(|| {
        List::sized(markers, capacity, item_size, count)?.fill(mesh.read()?.markers().map(|marker| NavbakeMarker {
            position: marker.position().into(),
            name: name(marker.name()),
            reserved: 0,
        }))
    })
}

/// Every area. One name appears more than once only if the level gives it several costs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_mesh_areas(
    mesh: NavbakeMesh,
    areas: *mut NavbakeArea,
    capacity: u32,
    item_size: u32,
    count: *mut u32,
) -> NavbakeStatus {
    call(|| {
        List::sized(areas, capacity, item_size, count)?.fill(mesh.read()?.areas().map(|area| NavbakeArea {
            cost: area.cost(),
            name: name(area.name()),
            reserved: 0,
        }))
    })
}

/// Every link whose ends are on the mesh.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_mesh_links(
    mesh: NavbakeMesh,
    links: *mut NavbakeLink,
    capacity: u32,
    item_size: u32,
    count: *mut u32,
) -> NavbakeStatus {
    call(|| {
        List::sized(links, capacity, item_size, count)?.fill(mesh.read()?.links().map(|link| {
            let [start, end] = link.ends().map(Into::into);
            NavbakeLink { start, end, cost: link.cost(), name: name(link.name()), is_one_way: link.is_one_way().into() }
        }))
    })
}

/// The name of every door.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_mesh_doors(
    mesh: NavbakeMesh,
    names: *mut NavbakeName,
    capacity: u32,
    count: *mut u32,
) -> NavbakeStatus {
    call(|| List::new(names, capacity, count)?.fill(mesh.read()?.door_names().map(name)))
}

/// The name of every floor, in the level's order. That of the shapes which name none has an empty text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_mesh_floors(
    mesh: NavbakeMesh,
    names: *mut NavbakeName,
    capacity: u32,
    count: *mut u32,
) -> NavbakeStatus {
    call(|| List::new(names, capacity, count)?.fill(mesh.read()?.floor_names().map(name)))
}
