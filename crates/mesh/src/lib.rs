//! The mesh as searches read it. Internal to navbake: depend on `navbake-runtime`.
//!
//! ```text
//!                      Legend          the lattice, and the names and costs that a file's numbers stand for
//!                     /      \
//!                  Mesh       Directory          the chunks of a file, with no polygons
//!                 /    \     /
//!        BakedMesh      EditedMesh      a world's copy: edits made, chunks loaded
//!                 \    /
//!                 Ground                either of the two, as a query sees it
//! ```
//!
//! [`Mesh`] is the arrays that every search walks. It is exact: its vertices are lattice points, and so is each
//! [`Spot`] at which a search starts. Polygons, edges, portals and vertices are named by their indexes.

#![allow(missing_docs, reason = "only navbake's own crates see these items, and many need no comment")]

mod baked;
mod cells;
mod conversions;
mod dead_ends;
mod directory;
mod drawn;
mod edited;
mod elements;
mod ground;
mod heights;
mod layout;
mod legend;
mod locate;
mod mesh;
mod parts;
mod position;
mod regions;
mod shelf;
mod spot;
mod trace;
mod tree;

pub use baked::{BakedMesh, LandmarkSets};
pub use cells::{Block, Cell, Cells};
pub use directory::Directory;
pub use drawn::{Drawn, DrawnSide, Mark};
pub use edited::{EditedMesh, Lineage, Sheet, Source, Stamp};
pub use elements::{Detail, Edge, LinkEnd, PlacedLink, Polygon, Portal, Region, Vertex};
pub use ground::{Ground, Kind};
pub use legend::{Legend, ROUNDING};
pub use mesh::Mesh;
pub use navbake_format::NONE;
pub use parts::{Deck, Effect, Part, Parts};
pub use position::Position;
pub use spot::Spot;
pub use trace::Stop;
pub use tree::PolygonTree;
