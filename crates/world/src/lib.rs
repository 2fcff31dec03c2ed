//! Ground that changes while the game runs. Internal to navbake: depend on `navbake-runtime`.
//!
//! A [`World`] edits an [`EditedMesh`](navbake_mesh::EditedMesh) in place, so every search runs on it as on a baked
//! one. It does the jobs of Detour's tile cache and of `dtNavMesh::addTile`.
//!
//! | Module | Job |
//! | --- | --- |
//! | `placing`, `margin` | From a game's edit to convex parts, with the agent's margin |
//! | `carving`, `seats`, `dividing` | Which polygons the parts touch, and which of their cells to cut again |
//! | `sketch`, `decks`, `rims`, `cutting` | What a cell holds, and its cut into pieces |
//! | `joining`, `links`, `editor` | Joins the pieces, lays the links, and keeps the mesh's arrays sound |
//! | `chunks` | Loads and unloads chunks |
//! | `hierarchical`, `taut`, `barriers`, `legs` | Plans a way across chunks that need not be loaded |
//! | `trial`, `sight` | What an obstacle would cut off, and what can be seen |

#![allow(missing_docs, reason = "only navbake's own crates see these items, and many need no comment")]

mod barriers;
mod carving;
mod chunks;
mod cutting;
mod decks;
mod dividing;
mod editor;
mod hierarchical;
mod joining;
mod legs;
mod links;
mod margin;
mod placing;
mod ranges;
mod rims;
mod seats;
pub mod sight;
mod sketch;
mod taut;
mod trial;
mod triangulation;
mod world;

pub use barriers::Barriers;
pub use chunks::assemble;
pub use hierarchical::{Goal, HierarchicalAStar};
pub use legs::Leg;
pub use placing::{MOST_HULL_POINTS, MOST_POINTS, Refusal};
pub use trial::Trial;
pub use world::World;
