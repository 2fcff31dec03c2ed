//! What a file holds to answer queries with no search.

use navbake_format::{Baked, FormatError};
use navbake_mesh::BakedMesh;

use crate::cch::Cch;
use crate::labels::HubLabels;

/// The default holds nothing, and every query is then searched for.
#[derive(Default)]
pub struct Index {
    pub labels: Option<HubLabels>,
    pub cch: Option<Cch>,
}

impl Index {
    /// Unpacks the index of `baked`, and moves its landmarks into `mesh`, which was made from it.
    ///
    /// # Errors
    /// The index does not fit the mesh.
    pub fn load(mesh: &mut BakedMesh, baked: Baked) -> Result<Self, FormatError> {
        // The index knows each bend by its walls, and one of an earlier release has missed the ways round these.
        if mesh.has_spirals {
            mesh.landmarks.portals = baked.portal_landmarks;
            return Ok(Self::default());
        }
        let sets = &mut mesh.landmarks;
        (sets.portals, sets.vertices, sets.costs) =
            (baked.portal_landmarks, baked.vertex_landmarks, baked.cost_landmarks);
        Ok(Self {
            labels: baked.hub_trees.map(|forest| HubLabels::unpack(mesh, &forest)).transpose()?,
            cch: baked.hierarchy.map(|stored| Cch::new(mesh, &stored)).transpose()?,
        })
    }

    /// The memory that it takes, with the landmarks of Polyanya and one set of weights, in bytes.
    pub fn bytes(&self, mesh: &BakedMesh) -> u64 {
        let landmarks = [&mesh.landmarks.vertices, &mesh.landmarks.costs].into_iter().flatten();
        self.labels.as_ref().map_or(0, |labels| labels.bytes(mesh))
            + self.cch.as_ref().map_or(0, Cch::bytes)
            + landmarks.map(|set| set.bytes()).sum::<u64>()
    }
}
