//! The baked `.nav` file. Internal to navbake: depend on `navbake-runtime` instead.
//!
//! `docs/format.md` gives every byte. [`Baked::decode`] validates all that a query relies on, so queries need not.

mod atlas;
mod baked;
mod contents;
mod detail;
mod drawing;
mod error;
mod forest;
mod hierarchy;
mod numbers;
pub mod saved;
mod sections;
mod sizes;
mod stored;
mod validate;

pub use atlas::{Atlas, Chunk, Exit, NO_WAY, Stored};
pub use baked::Baked;
pub use contents::{
    Area, Facet, LANDMARKS, Landmarks, Link, LinkEnd, MAGNITUDE, Marker, Metadata, NONE, VERSION, Zone,
};
pub use drawing::{Drawing, Layer, Role, Side};
pub use error::FormatError;
pub use forest::{Forest, TreeNode};
pub use hierarchy::{Hierarchy, Sightline, Site};
pub use sections::{HEADER_BYTES, Header};
pub use sizes::MOST_SIZES;
