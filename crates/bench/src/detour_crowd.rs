//! DetourCrowd, given the same polygons and the same agents as navbake.

#![allow(unsafe_code, reason = "this is the C boundary")]

use std::ffi::{c_int, c_void};
use std::ptr::NonNull;

use anyhow::{Context, Result, ensure};
use navbake_crowd::AgentSettings;
use navbake_runtime::{NavMesh, Position};

use crate::subject::Trip;
use crate::tile::{RawTile, Tile, y_up};

/// The demo's qualities of avoidance. The order is that of `Avoidance` in detour_crowd.cpp.
#[derive(Clone, Copy)]
#[repr(C)]
pub enum Avoidance {
    Off,
    Low,
    High,
}

unsafe extern "C" {
    fn throng_new(tile: &RawTile, agents: c_int, body: &[f32; 3], avoidance: Avoidance) -> *mut c_void;
    fn throng_free(throng: *mut c_void);
    fn throng_add(throng: *mut c_void, from: &[f32; 3], to: &[f32; 3]) -> bool;
    fn throng_update(throng: *mut c_void, seconds: f32);
    fn throng_position(throng: *mut c_void, agent: c_int, position: &mut [f32; 3]);
}

pub struct DetourCrowd {
    handle: NonNull<c_void>,
    origin: Position,
    agents: c_int,
}

impl DetourCrowd {
    /// With an agent for each trip, and its way found.
    pub fn new(mesh: &NavMesh, trips: &[Trip], agent: &AgentSettings, avoidance: Avoidance) -> Result<Self> {
        let (tile, agents) = (Tile::of(mesh)?, trips.len() as c_int);
        let (origin, body) =
            (tile.origin, [agent.radius, agent.max_speed, agent.max_acceleration].map(|own| own as f32));
        // SAFETY: the tile's arrays have the stated lengths and hold only indexes in range, and Detour copies them.
        let handle = unsafe { throng_new(&tile.raw(), agents, &body, avoidance) };
        let crowd = Self { handle: NonNull::new(handle).context("Detour refused the mesh")?, origin, agents };
        for &[from, to] in trips {
            // SAFETY: the handle lives until drop.
            let is_added = unsafe { throng_add(crowd.handle.as_ptr(), &y_up(from, origin), &y_up(to, origin)) };
            ensure!(is_added, "Detour finds no way from {from:?} to {to:?}");
        }
        Ok(crowd)
    }

    pub fn update(&mut self, seconds: f64) {
        // SAFETY: the handle lives until drop, and `&mut self` keeps it to one thread.
        unsafe { throng_update(self.handle.as_ptr(), seconds as f32) }
    }

    pub fn positions(&self) -> Vec<Position> {
        let position = |agent| {
            let mut at = [0.0; 3];
            // SAFETY: the handle lives until drop, and `new` added this many agents.
            unsafe { throng_position(self.handle.as_ptr(), agent, &mut at) };
            Position::new(self.origin.x + f64::from(at[0]), self.origin.y + f64::from(at[2]), 0.0)
        };
        (0..self.agents).map(position).collect()
    }
}

impl Drop for DetourCrowd {
    fn drop(&mut self) {
        // SAFETY: the handle came from `throng_new`, and is freed only here.
        unsafe { throng_free(self.handle.as_ptr()) }
    }
}
