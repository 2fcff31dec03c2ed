//! Streaming a world's chunks.

use std::ffi::c_char;

use navbake_runtime::{ChunkId, World};

use crate::boundary::call;
use crate::handles::Handle;
use crate::memory::{Growing, List, Out, narrow, read_bytes, read_text};
use crate::names::{NavbakeName, name};
use crate::place::{NavbakeBool, NavbakeVector};
use crate::status::{Failure, NavbakeStatus, Outcome};
use crate::world::NavbakeWorld;

/// A part of a world that is loaded as one. Calls name it by its place among `navbake_world_chunks`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct NavbakeChunk {
    /// The least X and Y of its polygons.
    pub low: NavbakeVector,
    /// The greatest.
    pub high: NavbakeVector,
    /// Where its bytes start in the file.
    pub offset: u64,
    /// How many they are.
    pub length: u64,
    pub name: NavbakeName,
    pub is_loaded: NavbakeBool,
}

impl Growing for NavbakeChunk {
    const FIRST_SIZE: usize = 56;
}

fn with_chunk(world: NavbakeWorld, chunk: u32, change: impl FnOnce(&mut World, ChunkId) -> Outcome) -> Outcome {
    let mut held = world.write()?;
    let unknown = Failure::Argument(NavbakeStatus::NotFound, "chunk", "is past the world's last");
    let id = *held.chunks.get(chunk as usize).ok_or(unknown)?;
    change(&mut held.world, id)
}

/// Every chunk, loaded or not. A world that was not baked in chunks has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_world_chunks(
    world: NavbakeWorld,
    chunks: *mut NavbakeChunk,
    capacity: u32,
    item_size: u32,
    count: *mut u32,
) -> NavbakeStatus {
    call(|| {
        List::sized(chunks, capacity, item_size, count)?.fill(world.read()?.world.chunks().map(|chunk| {
            let ([low, high], bytes) = (chunk.bounds().map(Into::into), chunk.file_range());
            NavbakeChunk {
                low,
                high,
                offset: bytes.start,
                length: bytes.end - bytes.start,
                name: name(chunk.name()),
                is_loaded: chunk.is_loaded().into(),
            }
        }))
    })
}

/// The chunk of this name: that of its level or instance, or its column and row, such as `3,-1`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_world_find_chunk(
    world: NavbakeWorld,
    name: *const c_char,
    chunk: *mut u32,
) -> NavbakeStatus {
    call(|| Out::new(chunk, "chunk")?.set(narrow(world.read()?.world.chunk(read_text(name, "name")?)?.id().index())))
}

/// Reads a chunk from the world's file, unless it is loaded.
#[unsafe(no_mangle)]
pub extern "C" fn navbake_world_load_chunk(world: NavbakeWorld, chunk: u32) -> NavbakeStatus {
    call(|| with_chunk(world, chunk, |world, id| Ok(world.load_chunk(id)?)))
}

/// Loads a chunk from its bytes of the file, which the game has read itself. They are not kept.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn navbake_world_load_chunk_bytes(
    world: NavbakeWorld,
    chunk: u32,
    bytes: *const u8,
    length: u64,
) -> NavbakeStatus {
    call(|| with_chunk(world, chunk, |world, id| Ok(world.load_chunk_bytes(id, read_bytes(bytes, length)?)?)))
}

/// Takes a chunk out of the world, if it is loaded. To every query it is then a wall.
#[unsafe(no_mangle)]
pub extern "C" fn navbake_world_unload_chunk(world: NavbakeWorld, chunk: u32) -> NavbakeStatus {
    call(|| with_chunk(world, chunk, |world, id| Ok(world.unload_chunk(id)?)))
}
