//! Recast and Detour, given the same ground and the same polygons as navbake.

#![allow(unsafe_code, reason = "this is the C boundary")]

use std::ffi::{c_int, c_void};
use std::ptr::NonNull;

use anyhow::{Context, Result, ensure};
use navbake_runtime::{NavMesh, Position};

use crate::tile::{RawTile, Tile, split, y_up};

/// The order is that of `Question` in recast.cpp.
#[derive(Clone, Copy)]
#[repr(C)]
pub enum Question {
    Path,
    Cost,
    Locate,
    Raycast,
    Slide,
    Wall,
    Random,
    RandomInRange,
    InRange,
    InBox,
    Walls,
}

/// In the level's units, and degrees.
#[repr(C)]
pub struct Walker {
    pub radius: f64,
    pub height: f64,
    pub step: f64,
    pub slope: f64,
}

unsafe extern "C" {
    fn detour_new(tile: &RawTile) -> *mut c_void;
    fn detour_free(detour: *mut c_void);
    fn detour_ask(detour: *mut c_void, question: Question, from: &[f32; 3], to: &[f32; 3], range: f32) -> f32;
    fn recast_bake(
        vertices: *const [f32; 3],
        vertex_count: c_int,
        triangles: *const [c_int; 3],
        triangle_count: c_int,
        cell: f32,
        walker: &Walker,
        is_scene: bool,
    ) -> c_int;
    fn recast_bake_tiles(
        vertices: *const [f32; 3],
        vertex_count: c_int,
        triangles: *const [c_int; 3],
        triangle_count: c_int,
        cell: f32,
        walker: &Walker,
        polygons: &mut c_int,
    ) -> *mut c_void;
}

pub struct Detour {
    handle: NonNull<c_void>,
    /// Of a flat mesh. A scene has none, and keeps its heights.
    origin: Option<Position>,
}

impl Detour {
    pub fn new(mesh: &NavMesh) -> Result<Self> {
        Self::of_tile(&Tile::of(mesh)?)
    }

    pub fn of_tile(tile: &Tile) -> Result<Self> {
        // SAFETY: the tile's arrays have the stated lengths and hold only indexes in range, and Detour copies them.
        let handle = unsafe { detour_new(&tile.raw()) };
        Ok(Self { handle: NonNull::new(handle).context("Detour refused the mesh")?, origin: Some(tile.origin) })
    }

    /// For a path, its length or its cost. `range` is in the level's units.
    pub fn ask(&mut self, question: Question, ends: [Position; 2], range: f64) -> Option<f64> {
        let [from, to] = ends.map(|at| self.origin.map_or_else(|| at.to_y_up(), |origin| y_up(at, origin)));
        // SAFETY: the handle lives until drop, and `&mut self` keeps it to one thread.
        let answer = unsafe { detour_ask(self.handle.as_ptr(), question, &from, &to, range as f32) };
        (answer >= 0.0).then_some(answer.into())
    }
}

impl Drop for Detour {
    fn drop(&mut self) {
        // SAFETY: the handle came from `detour_new`, and is freed only here.
        unsafe { detour_free(self.handle.as_ptr()) }
    }
}

/// A level's ground, or a scene, as triangles for Recast.
pub struct Soup {
    vertices: Vec<[f32; 3]>,
    triangles: Vec<[c_int; 3]>,
}

impl Soup {
    /// From a mesh baked with no margin.
    pub fn new(ground: &NavMesh) -> Self {
        let (points, origin): (Vec<Position>, _) = (ground.vertices().collect(), ground.info().low);
        let mut rings = Vec::new();
        ground.polygons().for_each(|polygon| split(&points, polygon.vertex_indexes().collect(), 3, &mut rings));
        let triangles = rings.iter().map(|ring| [2, 1, 0].map(|k| ring[k] as c_int)).collect();
        Self { vertices: points.into_iter().map(|at| y_up(at, origin)).collect(), triangles }
    }

    /// From triangles with Z up.
    pub fn of_scene(triangles: &[[[f64; 3]; 3]]) -> Self {
        let vertices = triangles.as_flattened().iter().map(|&corner| Position::from(corner).to_y_up()).collect();
        Self { vertices, triangles: (0..triangles.len() as c_int).map(|k| [3 * k, 3 * k + 1, 3 * k + 2]).collect() }
    }

    /// `cell` and `radius` are in the level's units.
    pub fn bake(&self, cell: f32, radius: f32) -> Result<()> {
        let size = f64::from(cell);
        self.run(cell, &Walker { radius: radius.into(), height: 10.0 * size, step: 2.0 * size, slope: 45.0 }, false)
            .map(drop)
    }

    /// Returns how many polygons it made. `cell` is in the level's units.
    pub fn bake_scene(&self, cell: f64, walker: &Walker) -> Result<usize> {
        self.run(cell as f32, walker, true)
    }

    /// As [`bake_scene`](Self::bake_scene), but in tiles, with Detour on them.
    pub fn bake_tiles(&self, cell: f64, walker: &Walker) -> Result<(Detour, usize)> {
        let (Self { vertices, triangles }, mut polygons) = (self, 0);
        let counts = [vertices.len(), triangles.len()].map(|count| count as c_int);
        // SAFETY: both arrays have the stated lengths, and every index names a vertex.
        let handle = unsafe {
            recast_bake_tiles(
                vertices.as_ptr(),
                counts[0],
                triangles.as_ptr(),
                counts[1],
                cell as f32,
                walker,
                &mut polygons,
            )
        };
        let handle = NonNull::new(handle).context("Recast could not bake the level")?;
        Ok((Detour { handle, origin: None }, polygons as usize))
    }

    fn run(&self, cell: f32, walker: &Walker, is_scene: bool) -> Result<usize> {
        let Self { vertices, triangles } = self;
        // SAFETY: both arrays have the stated lengths, and every index names a vertex.
        let polygons = unsafe {
            recast_bake(
                vertices.as_ptr(),
                vertices.len() as c_int,
                triangles.as_ptr(),
                triangles.len() as c_int,
                cell,
                walker,
                is_scene,
            )
        };
        ensure!(polygons > 0, "Recast could not bake the level");
        Ok(polygons as usize)
    }
}
