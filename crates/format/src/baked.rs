//! A whole file.

use crate::{Atlas, Forest, Hierarchy, Landmarks, Metadata};

/// A whole baked file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Baked {
    /// Everything that is small or has a name.
    pub metadata: Metadata,
    /// Where the ground pinches, each side has its own.
    pub vertices: Vec<[i32; 2]>,
    /// The first edge of each polygon, then the number of edges.
    pub polygon_starts: Vec<u32>,
    /// For each polygon, an index into [`Metadata::zones`].
    pub polygon_zones: Vec<u32>,
    /// For each polygon, an index into [`Metadata::facets`].
    pub polygon_facets: Vec<u32>,
    /// For each edge, the vertex at which it starts.
    pub edge_vertices: Vec<u32>,
    /// For each edge, the one that runs the other way along it, or [`NONE`](crate::NONE).
    pub edge_twins: Vec<u32>,
    /// Distances between portal midpoints: a row for each pair of twins, by the lesser edge, then two for each link.
    pub portal_landmarks: Option<Landmarks>,
    /// Lengths of true shortest ways: a row for each vertex.
    pub vertex_landmarks: Option<Landmarks>,
    /// As `vertex_landmarks`, but with the level's own costs. Only a level with a costly area has them.
    pub cost_landmarks: Option<Landmarks>,
    /// The hub labels of the visibility graph.
    pub hub_trees: Option<Forest>,
    /// The shape of the index for doors, areas and links.
    pub hierarchy: Option<Hierarchy>,
    /// A chunked mesh's chunks. With these, the arrays above are empty.
    pub atlas: Option<Atlas>,
    /// The meshes for further sizes of agent, which have this one's areas and doors. None has chunks, or sizes.
    pub other_sizes: Vec<Baked>,
}
