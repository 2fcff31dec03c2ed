//! The geometry that every other crate stands on. Internal to navbake: depend on `navbake-runtime` or `navbake-baker`.
//!
//! The baker and the runtime share it, so an obstacle that is carved in the game is the one that a bake would cut. It
//! knows nothing of levels, files or meshes, and gives the same bits on every platform.
//!
//! | Module | Numbers | For |
//! | --- | --- | --- |
//! | [`lattice`], [`line`](mod@line), [`snap_rounding`], [`Bounds`], [`BoxTree`], [`BoxGrid`] | Integers; every test is exact | Baking and carving |
//! | [`Vec2`], [`funnel`] | `f64` on the ground plane; exact for lattice points | Searches and crowds |
//! | [`space`] | Arrays of `f64`, rounded | The triangles of 3D scenes |
//! | [`planar`] | Any type of point, rounded | Tools that look at a baked mesh |
//! | [`ring`], [`clip`], [`arc`] | Any | Closed chains, half-planes, and polygons that cover curves |

pub mod arc;
mod bounds;
mod box_grid;
mod box_tree;
pub mod clip;
pub mod detail_mesh;
pub mod funnel;
pub mod lattice;
pub mod line;
pub mod planar;
pub mod ring;
pub mod sets;
pub mod snap_rounding;
pub mod space;
pub mod vec2;

pub use bounds::Bounds;
pub use box_grid::BoxGrid;
pub use box_tree::{BoxTree, ItemTree};
pub use vec2::Vec2;

/// Indexes a pair of things as they are seen by someone who walks between them, such as the ends of a portal.
pub const RIGHT: usize = 0;
/// The other side from [`RIGHT`].
pub const LEFT: usize = 1;
