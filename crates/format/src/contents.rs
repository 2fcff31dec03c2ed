//! The parts of a baked file.
//!
//! Positions on the mesh are lattice points: whole lattice units from an origin. The edges of all polygons are numbered
//! in one sequence. An edge with a twin is a portal, and one without is a wall.

use std::sync::Arc;

use navbake_kernel::Vec2;
use navbake_kernel::detail_mesh::DetailMesh;
use serde::{Deserialize, Serialize};

/// The format that is written, and the newest that is read.
pub const VERSION: u32 = 1;

/// Bounds every real number, so that sums and products of a few of them stay finite.
pub const MAGNITUDE: f64 = 1e18;

/// No such edge or area.
pub const NONE: u32 = u32::MAX;

/// Distances in each row of [`Landmarks`]: 32 bytes, which one or two vector instructions compare.
pub const LANDMARKS: usize = 16;

/// The file's small, named parts. The order of the fields is the order of the bytes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Metadata {
    /// The level's coordinates of the lattice point (0, 0).
    pub origin: [f64; 2],
    /// The level's units in one lattice unit.
    pub unit: f64,
    /// How far the agent reaches from its reference point, in the level's units.
    pub radius: f64,
    /// The agent's corners in the level's units, or none for a disc.
    pub footprint: Vec<[f64; 2]>,
    /// Whether the level's editor draws Y down the screen.
    pub y_down: bool,
    /// How many triangles were merged into the polygons.
    pub triangles: u32,
    /// The floors' names. That of the shapes which name none is empty.
    pub floors: Vec<String>,
    /// The planes that polygons lie in.
    pub facets: Vec<Facet>,
    /// Each distinct pair of a name and a cost.
    pub areas: Vec<Area>,
    /// The doors' names, all different.
    pub doors: Vec<String>,
    /// The first is plain ground.
    pub zones: Vec<Zone>,
    /// The links whose ends are both on the mesh.
    pub links: Vec<Link>,
    /// As the designer placed them, on the mesh or not.
    pub markers: Vec<Marker>,
    /// For each facet, the triangles that give its heights in place of its plane. Empty if no facet has any. They are
    /// not small, and have a section of their own.
    #[serde(skip)]
    pub detail_meshes: Vec<Option<Arc<DetailMesh>>>,
    /// The bytes of the [`Drawing`](crate::Drawing), which are decoded only if a game needs it. They have a section of
    /// their own.
    #[serde(skip)]
    pub drawing: Option<Arc<[u8]>>,
    /// The name of the agent's size, which has a section of its own unless it is empty.
    #[serde(skip)]
    pub name: String,
}

impl Metadata {
    /// That of a facet, unless it is a plane.
    #[inline]
    pub fn detail_mesh(&self, facet: u32) -> Option<&DetailMesh> {
        self.detail_meshes.get(facet as usize)?.as_deref()
    }

    /// The height of a facet at a position in lattice units, in the level's units.
    #[inline]
    pub fn height(&self, facet: u32, at: [f64; 2]) -> f64 {
        self.facets[facet as usize].height_at(self.detail_mesh(facet), at)
    }
}

/// The part of a floor that lies in one plane, or a whole floor that has a detail mesh.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Facet {
    /// An index into [`Metadata::floors`].
    pub floor: u32,
    /// At the lattice point (0, 0), in the level's units.
    pub height: f64,
    /// The rise over one lattice unit along X and along Y, in the level's units.
    pub slope: [f64; 2],
}

impl Facet {
    /// As [`at`](Self::at), but by its detail mesh if it has one.
    #[inline]
    pub fn height_at(&self, detail: Option<&DetailMesh>, [x, y]: [f64; 2]) -> f64 {
        detail.map_or_else(|| self.at([x, y]), |detail| detail.height(Vec2 { x, y }))
    }

    /// The height at a position in lattice units, in the level's units.
    #[inline]
    pub fn at(&self, [x, y]: [f64; 2]) -> f64 {
        self.height + self.slope[0] * x + self.slope[1] * y
    }
}

/// A kind of ground.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Area {
    /// The designer's name for it.
    pub name: String,
    /// Multiplies distance. At least 1.
    pub cost: f64,
}

/// What lies on a polygon.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Zone {
    /// An index into [`Metadata::areas`], or [`NONE`].
    pub area: u32,
    /// The doors that block it when closed, as ascending indexes into [`Metadata::doors`].
    pub doors: Vec<u32>,
}

/// A way that is not walked.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Link {
    /// The designer's name for it.
    pub name: String,
    /// Its start and its end.
    pub ends: [LinkEnd; 2],
    /// Whether it cannot be taken from end to start.
    pub one_way: bool,
    /// In the level's units.
    pub cost: f64,
}

/// A lattice point in a polygon.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct LinkEnd {
    /// The point.
    pub at: [i32; 2],
    /// Of the ground there, in the level's units.
    pub height: f64,
    /// The polygon or, in a chunked mesh, the chunk.
    pub polygon: u32,
}

/// A named place.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Marker {
    /// The designer's name for it.
    pub name: String,
    /// In the level's coordinates.
    pub position: [f64; 3],
}

/// Distances from a few far-flung places. Each set of connected ground has places of its own.
#[derive(Clone, Debug, PartialEq)]
pub struct Landmarks {
    /// Lattice units in one unit of `rows`.
    pub unit: f64,
    /// Rounded down, and never negative.
    pub rows: Vec<[i16; LANDMARKS]>,
}

impl Landmarks {
    /// The memory that they take, in bytes.
    pub fn bytes(&self) -> u64 {
        size_of_val(&self.rows[..]) as u64
    }
}
