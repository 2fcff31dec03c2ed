//! Ground that changes while the game runs. Internal to navbake: depend on `navbake-runtime`.
//!
//! A [`World`] edits an [`EditedMesh`](navbake_mesh::EditedMesh) in place, so every search runs on it as on a baked
//! one. It does the jobs of Detour's tile cache and of `dtNavMesh::addTile`.
//!
//! | Module | Job |
//! | --- | --- |
//! | `editor` | Adds and removes polygons, and keeps the mesh's arrays sound |
//! | `outline`, `cutting`, `carving` | An obstacle's margin; its cut out of one polygon; which polygons to cut |
//! | `chunks` | Loads and unloads chunks |
//! | `hierarchical`, `barriers` | Plans a way across chunks that need not be loaded |

#![allow(missing_docs, reason = "only navbake's own crates see these items, and many need no comment")]

mod barriers;
mod carving;
mod chunks;
mod cutting;
mod editor;
mod hierarchical;
mod outline;
mod ranges;
mod triangulation;
mod world;

pub use barriers::Barriers;
pub use chunks::assemble;
pub use hierarchical::{Goal, HierarchicalAStar, Leg};
pub use outline::Outline;
pub use world::World;
