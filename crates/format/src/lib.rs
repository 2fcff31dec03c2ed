//! The baked `.nav` file. Internal to navbake: depend on `navbake-runtime` instead.
//!
//! `docs/format.md` gives every byte. [`Baked::decode`] validates all that a query relies on, so queries need not.

mod atlas;
mod contents;
mod error;
mod forest;
mod sections;
mod validate;

pub use atlas::{Atlas, Chunk, Exit, NO_WAY, Stored};
pub use contents::{Area, Baked, Facet, LANDMARKS, Landmarks, Link, LinkEnd, Marker, Metadata, NONE, Zone};
pub use error::FormatError;
pub use forest::{Forest, TreeNode};
pub use sections::{HEADER_BYTES, Header, VERSION};
