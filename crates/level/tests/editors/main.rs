//! The editors' formats, through files on disk, against a naive test of which points are ground.

mod habits;
mod ldtk;
mod limits;
mod others;
mod scenes;
mod support;
mod svg;
mod tiled;
mod tiled_objects;
