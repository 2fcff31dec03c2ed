//! Edits of every kind, and saving them.

use std::ffi::c_char;

use navbake_runtime::{EditId, LinkSettings, Pose, QueryError, World};

use crate::boundary::call;
use crate::handles::Handle;
use crate::memory::{Growing, List, Out, read_bytes, read_sized, read_text, unsupported};
use crate::mesh::NavbakeMesh;
use crate::outline::NavbakeOutline;
use crate::place::{NavbakeBool, NavbakePosition};
use crate::status::{NavbakeStatus, Outcome};
use crate::world::NavbakeWorld;

/// An obstacle, area, link, platform or piece of added ground. Each world counts these up from 1, and a restored world
/// has the same, so they may be kept in a saved game.
pub type NavbakeEditId = u64;

/// A link to add to a world. Zero is the default of every field after its ends.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct NavbakeLinkSettings {
    /// The size of this struct, in bytes.
    pub size: u32,
    /// Must be 0.
    pub reserved: u32,
    /// Each end is moved onto the mesh as a query's would be. The link cannot be taken while one is off the mesh.
    pub start: NavbakePosition,
    pub end: NavbakePosition,
    /// Its whole cost, if `has_cost` is true. Otherwise it costs its length.
    pub cost: f64,
    pub has_cost: NavbakeBool,
    pub is_one_way: NavbakeBool,
    /// A bit for each size that may take it, the first size's lowest. 0 is all.
    pub agent_sizes: u64,
}

impl Growing for NavbakeLinkSettings {
    const FIRST_SIZE: usize = 80;
}

/// Where a platform is. This struct never changes.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct NavbakePose {
    /// Of the origin of its own level.
    pub position: NavbakePosition,
    /// By which it is turned about that, from X toward Y.
    pub radians: f64,
}

impl From<NavbakePose> for Pose {
    fn from(pose: NavbakePose) -> Self {
        Self::new(pose.position, pose.radians)
    }
}

unsafe fn add(
    world: NavbakeWorld,
    edit: *mut NavbakeEditId,
    make: impl FnOnce(&mut World) -> Outcome<EditId>,
) -> Outcome {
    Out::new(edit, "edit")?.set(make(&mut world.write()?.world)?.key())
}

fn amend(
    world: NavbakeWorld,
    edit: NavbakeEditId,
    change: impl FnOnce(&mut World, EditId) -> Result<(), QueryError>,
) -> Outcome {
    let world = &mut world.write()?.world;
    Ok(change(world, world.edit(edit)?)?)
}

/// Carves an obstacle of any outline out of the ground of every size, with the agent's margin round it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_world_add_obstacle(
    world: NavbakeWorld,
    outline: NavbakeOutline,
    edit: *mut NavbakeEditId,
) -> NavbakeStatus {
    call(|| add(world, edit, |world| Ok(world.add_obstacle(&*outline.read()?)?)))
}

/// Lays an area over the ground. `cost`, from 1 to 1e15, multiplies distance in it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_world_add_area(
    world: NavbakeWorld,
    name: *const c_char,
    cost: f64,
    outline: NavbakeOutline,
    edit: *mut NavbakeEditId,
) -> NavbakeStatus {
    call(|| add(world, edit, |world| Ok(world.add_area(read_text(name, "name")?, cost, &*outline.read()?)?)))
}

/// Digs out the level's walls or bridges its gaps within an outline, with the margin that a fresh bake would give.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_world_add_ground(
    world: NavbakeWorld,
    outline: NavbakeOutline,
    edit: *mut NavbakeEditId,
) -> NavbakeStatus {
    call(|| add(world, edit, |world| Ok(world.add_ground(&*outline.read()?)?)))
}

/// Adds a jump, a ladder or a teleporter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_world_add_link(
    world: NavbakeWorld,
    name: *const c_char,
    settings: *const NavbakeLinkSettings,
    edit: *mut NavbakeEditId,
) -> NavbakeStatus {
    call(|| {
        let given = read_sized(settings, "settings")?;
        if given.reserved != 0 {
            return Err(unsupported("settings.reserved"));
        }
        let mut link = LinkSettings::new(read_text(name, "name")?, given.start, given.end);
        (link.one_way, link.cost) = (given.is_one_way != 0, (given.has_cost != 0).then_some(given.cost));
        add(world, edit, |world| {
            let sizes =
                world.mesh().sizes().map(|size| size.id()).filter(|size| given.agent_sizes >> size.index() & 1 == 1);
            link.sizes = (given.agent_sizes != 0).then(|| sizes.collect());
            Ok(world.add_link(&link)?)
        })
    })
}

/// Adds the ground of another mesh, which must have only one height, as a platform that is not docked.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_world_add_platform(
    world: NavbakeWorld,
    mesh: NavbakeMesh,
    pose: NavbakePose,
    edit: *mut NavbakeEditId,
) -> NavbakeStatus {
    call(|| add(world, edit, |world| Ok(world.add_platform(&*mesh.read()?, pose.into())?)))
}

/// Puts a platform elsewhere. A crowd carries its riders along.
#[unsafe(no_mangle)]
pub extern "C" fn navbake_world_move_platform(
    world: NavbakeWorld,
    edit: NavbakeEditId,
    pose: NavbakePose,
) -> NavbakeStatus {
    call(|| amend(world, edit, |world, id| world.move_platform(id, pose.into())))
}

/// While a platform is docked it joins whatever ground it touches. Otherwise it is an island.
#[unsafe(no_mangle)]
pub extern "C" fn navbake_world_set_docked(
    world: NavbakeWorld,
    edit: NavbakeEditId,
    is_docked: NavbakeBool,
) -> NavbakeStatus {
    call(|| amend(world, edit, |world, id| world.set_docked(id, is_docked != 0)))
}

/// Gives an obstacle, an area or added ground another place or shape.
#[unsafe(no_mangle)]
pub extern "C" fn navbake_world_move_edit(
    world: NavbakeWorld,
    edit: NavbakeEditId,
    outline: NavbakeOutline,
) -> NavbakeStatus {
    call(|| outline.read().and_then(|outline| amend(world, edit, |world, id| world.move_edit(id, &outline))))
}

/// Undoes an edit of any kind.
#[unsafe(no_mangle)]
pub extern "C" fn navbake_world_remove_edit(world: NavbakeWorld, edit: NavbakeEditId) -> NavbakeStatus {
    call(|| amend(world, edit, World::remove_edit))
}

/// Every edit that stands, the oldest first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_world_edits(
    world: NavbakeWorld,
    edits: *mut NavbakeEditId,
    capacity: u32,
    count: *mut u32,
) -> NavbakeStatus {
    call(|| List::new(edits, capacity, count)?.fill(world.read()?.world.edits().map(EditId::key)))
}

/// The bytes from which `navbake_world_restore` makes this world again: its edits, and which chunks are loaded.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_world_save(
    world: NavbakeWorld,
    bytes: *mut u8,
    capacity: u32,
    count: *mut u32,
) -> NavbakeStatus {
    call(|| List::new(bytes, capacity, count)?.fill(world.read()?.world.save()))
}

/// Makes a world of the same file the one that was saved, to the bit. Only what differs is changed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_world_restore(world: NavbakeWorld, bytes: *const u8, length: u64) -> NavbakeStatus {
    call(|| Ok(world.write()?.world.restore(read_bytes(bytes, length)?)?))
}
