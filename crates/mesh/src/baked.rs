//! A mesh as it was baked, which never changes.

use std::ops::{Deref, DerefMut};
use std::sync::{Arc, OnceLock};

use navbake_format::{Baked, Landmarks};

use crate::dead_ends;
use crate::legend::Legend;
use crate::mesh::Mesh;
use crate::tree::PolygonTree;

/// Every slot of its arrays is in use.
pub struct BakedMesh {
    mesh: Mesh,
    pub tree: PolygonTree,
    pub islands: usize,
    /// How many chunks it was put together from, or 0.
    pub chunk_count: usize,
    /// The regions that are not plain ground.
    pub marked_regions: Vec<u32>,
    /// The area of the regions up to and including each, in square lattice units.
    pub area_totals: Vec<f64>,
    pub landmarks: LandmarkSets,
    heights: OnceLock<[f64; 2]>,
}

/// The distances that steer searches. See [`Baked`] for each.
#[derive(Default)]
pub struct LandmarkSets {
    pub portals: Option<Landmarks>,
    pub vertices: Option<Landmarks>,
    pub costs: Option<Landmarks>,
}

impl BakedMesh {
    /// The polygons of `baked`, which must have passed [`Baked::validate`], with no landmarks yet.
    pub fn new(legend: Arc<Legend>, baked: &Baked) -> Self {
        let mut mesh = Mesh::new(legend, baked);
        for end in (0..mesh.link_ends.len()).rev() {
            mesh.list_link_end(end as u32, mesh.legend.links[end / 2].ends[end % 2].polygon, true);
        }
        Self::from_mesh(mesh, 0)
    }

    /// `mesh` must have no unused slot.
    pub(crate) fn from_mesh(mut mesh: Mesh, chunk_count: usize) -> Self {
        let all = 0..mesh.polygon_count() as u32;
        let (tree, islands) = (PolygonTree::new(&mesh, all.clone()), dead_ends::mark(&mut mesh));
        mesh.regions.clear();
        let mut marked_regions = mesh.group(&Vec::from_iter(all), &mut Vec::new(), |_| true);
        marked_regions.retain(|&region| mesh.regions[region as usize].zone != 0);
        let mut total = 0.0;
        let area_totals = Vec::from_iter(mesh.regions.iter().map(|region| {
            total += region.area();
            total
        }));
        Self {
            mesh,
            tree,
            islands,
            chunk_count,
            marked_regions,
            area_totals,
            landmarks: LandmarkSets::default(),
            heights: OnceLock::new(),
        }
    }

    /// The least and the greatest height of all its ground, in the level's units.
    pub fn heights(&self) -> [f64; 2] {
        *self.heights.get_or_init(|| {
            let ranges = (0..self.polygon_count() as u32).map(|polygon| self.height_range(polygon));
            ranges.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]).unwrap_or_default()
        })
    }

    /// The memory that it takes, in bytes. Names are left out, and so are the landmarks that count as an index.
    pub fn bytes(&self) -> u64 {
        let detail: u64 = self.legend.detail_meshes.iter().flatten().map(|own| own.bytes()).sum();
        self.mesh.bytes() + detail + self.tree.bytes() + self.landmarks.portals.as_ref().map_or(0, Landmarks::bytes)
    }
}

impl Deref for BakedMesh {
    type Target = Mesh;

    #[inline]
    fn deref(&self) -> &Mesh {
        &self.mesh
    }
}

/// For the baker, which measures landmarks with every link running both ways.
impl DerefMut for BakedMesh {
    fn deref_mut(&mut self) -> &mut Mesh {
        &mut self.mesh
    }
}
