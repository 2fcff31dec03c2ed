//! The mesh while it is being baked, laid out as a game's searches will read it.

use std::sync::Arc;

use navbake_format::{Baked, FormatError, Metadata};
use navbake_mesh::{BakedMesh, Legend};

/// A legend for ground that has no file yet.
pub(crate) fn legend(metadata: &Metadata) -> Arc<Legend> {
    Arc::new(Legend::new(metadata.clone(), 0, 0))
}

/// The polygons of `baked`, with no landmarks. They are validated first, so a fault of an earlier stage is an error
/// here.
pub(crate) fn mesh(baked: &Baked) -> Result<BakedMesh, FormatError> {
    baked.validate()?;
    Ok(BakedMesh::new(legend(&baked.metadata), baked))
}
