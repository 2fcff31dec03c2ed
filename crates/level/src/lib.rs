//! The level model of navbake, and a reader for each level format.
//!
//! A [`Level`] is a heap of shapes in the source file's own coordinates. Each remembers its [`Origin`], so that
//! a later stage can tell the designer where a level is wrong.
//!
//! ```
//! use navbake_level::{Level, Shape};
//!
//! let mut level = Level::default();
//! level.walkable.push(Shape::rectangle([0.0, 0.0], [20.0, 10.0]));
//! level.obstacles.push(Shape::circle([14.0, 5.0], 1.0));
//! ```
//!
//! [`read`] makes one from an editor's file, and `navbake-baker` bakes it. Lengths are in the level's own units and
//! angles in degrees, as in the files.

mod advice;
mod affine;
mod blocking;
mod body;
mod bridges;
mod builder;
mod cells;
mod contents;
mod convention;
mod degrees;
mod diagnostic;
mod doubts;
mod figure;
mod found_ground;
mod geojson;
mod grid;
mod instances;
#[doc(hidden)]
pub mod internal;
mod json;
mod ldtk;
mod likely;
mod limits;
mod mask;
mod model;
mod moving_ai;
mod native;
mod options;
mod parts;
mod picker;
mod point;
mod read;
mod references;
mod region;
mod scene;
mod svg;
mod text;
mod tiled;
mod validate;
mod xml;

pub use body::{Body, Purpose};
pub use diagnostic::{Diagnostic, Origin};
pub use figure::{Figure, FillRule};
pub use model::{Area, Door, Instance, Level, Link, Marker, Shape};
pub use options::{LayerChoice, ReadOptions, UpAxis};
pub use point::Point;
pub use read::{read, read_levels};
