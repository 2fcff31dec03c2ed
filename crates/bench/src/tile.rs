//! navbake's polygons as one tile of Detour's, which its queries and its crowd are both given.

use std::collections::HashMap;
use std::ffi::c_int;

use anyhow::{Result, ensure};
use navbake_kernel::planar::{sides, turn};
use navbake_runtime::{NavMesh, Polygon, Position};

const NO_INDEX: u16 = u16::MAX;

pub struct Tile {
    /// The level's position at the tile's origin.
    pub origin: Position,
    /// The unit of `vertices`, in the level's units.
    cell: f64,
    vertices: Vec<[u16; 3]>,
    /// Six vertices, then six neighbours.
    polygons: Vec<[u16; 12]>,
    /// For each polygon, an index into `costs`. The first cost is 1, and one of 0 closes a polygon.
    areas: Vec<u8>,
    costs: Vec<f32>,
    link_ends: Vec<[[f32; 3]; 2]>,
    /// 1 for a link that runs both ways.
    link_directions: Vec<u8>,
}

/// `Tile` in tile.h.
#[repr(C)]
pub struct RawTile {
    vertices: *const [u16; 3],
    vertex_count: c_int,
    polygons: *const [u16; 12],
    polygon_count: c_int,
    cell: f32,
    areas: *const u8,
    costs: *const f32,
    cost_count: c_int,
    link_ends: *const [[f32; 3]; 2],
    link_directions: *const u8,
    link_count: c_int,
}

impl Tile {
    pub fn of(mesh: &NavMesh) -> Result<Self> {
        Self::priced(mesh, |_| 1.0)
    }

    /// `cost` is 0 for a polygon that is closed. A link costs its length.
    pub fn priced(mesh: &NavMesh, cost: impl Fn(Polygon) -> f64) -> Result<Self> {
        let info = mesh.info();
        let (origin, extent) = (info.low, (info.high.x - info.low.x).max(info.high.y - info.low.y));
        // Detour keeps vertices in 16 bits. A power of two leaves a tile map's where they are.
        let cell = (extent / 65_000.0).log2().ceil().exp2();
        let points: Vec<Position> = mesh.vertices().collect();
        let vertex = |at: &Position| [at.x - origin.x, 0.0, at.y - origin.y].map(|value| (value / cell).round() as u16);
        let (mut rings, mut areas, mut costs) = (Vec::new(), Vec::new(), vec![1.0]);
        for polygon in mesh.polygons() {
            split(&points, polygon.vertex_indexes().collect(), 6, &mut rings);
            let cost = cost(polygon) as f32;
            costs.extend((!costs.contains(&cost)).then_some(cost));
            areas.resize(rings.len(), costs.iter().position(|&own| own == cost).unwrap_or(0) as u8);
        }
        ensure!(costs.len() <= 64, "Detour has only 64 areas");
        ensure!(points.len().max(2 * rings.len()) < usize::from(NO_INDEX), "the mesh is too large for one Detour tile");

        // Seen from above in Detour's axes, rings run the other way.
        rings.iter_mut().for_each(|ring| ring.reverse());
        let owners: HashMap<_, u16> =
            (0..).zip(&rings).flat_map(|(index, ring)| sides(ring).map(move |side| (side, index))).collect();
        let polygon = |ring: &Vec<usize>| {
            let mut polygon = [NO_INDEX; 12];
            for (k, [a, b]) in sides(ring).enumerate() {
                (polygon[k], polygon[6 + k]) = (a as u16, owners.get(&[b, a]).copied().unwrap_or(NO_INDEX));
            }
            polygon
        };
        Ok(Self {
            origin,
            cell,
            vertices: points.iter().map(vertex).collect(),
            polygons: rings.iter().map(polygon).collect(),
            areas,
            costs,
            link_ends: mesh.links().map(|link| link.ends().map(|end| y_up(end, origin))).collect(),
            link_directions: mesh.links().map(|link| u8::from(!link.is_one_way())).collect(),
        })
    }

    /// It points into this tile.
    pub fn raw(&self) -> RawTile {
        RawTile {
            vertices: self.vertices.as_ptr(),
            vertex_count: self.vertices.len() as c_int,
            polygons: self.polygons.as_ptr(),
            polygon_count: self.polygons.len() as c_int,
            cell: self.cell as f32,
            areas: self.areas.as_ptr(),
            costs: self.costs.as_ptr(),
            cost_count: self.costs.len() as c_int,
            link_ends: self.link_ends.as_ptr(),
            link_directions: self.link_directions.as_ptr(),
            link_count: self.link_ends.len() as c_int,
        }
    }
}

pub fn y_up(at: Position, origin: Position) -> [f32; 3] {
    [(at.x - origin.x) as f32, 0.0, (at.y - origin.y) as f32]
}

/// Cuts a convex ring into pieces of at most `most` corners, each with some area, and as few as it easily can.
pub fn split(points: &[Position], mut ring: Vec<usize>, most: usize, pieces: &mut Vec<Vec<usize>>) {
    let has_area = |ring: &[usize]| {
        let (a, b) = (points[ring[0]], points[ring[1]]);
        ring.iter().map(|&vertex| points[vertex]).any(|c| turn(a, b, c) > 0.0)
    };
    let (mut size, mut tries) = (most, 0);
    while ring.len() > most && size >= 3 {
        let rest = [&ring[size - 1..], &ring[..1]].concat();
        if has_area(&ring[..size]) && has_area(&rest) {
            pieces.push(ring[..size].to_vec());
            (ring, size, tries) = (rest, most, 0);
        } else {
            ring.rotate_left(1);
            tries += 1;
            size -= usize::from(tries % ring.len() == 0);
        }
    }
    pieces.push(ring);
}
