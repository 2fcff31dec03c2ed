//! A game: levels that warps and shared borders join.
//!
//! A [`Game`] is what the levels' files say, with no mesh. A survey lays it on the meshes, and makes one graph of all
//! their islands. A lone level is surveyed as a game of one.

mod borders;
mod chart;
pub(crate) mod cuts;
mod model;
mod names;
mod plan;
pub(crate) mod survey;

pub use chart::Chart;
pub(crate) use model::{Destination, Warp};
pub use model::{FILE_NAME, Game, Member};
pub use names::LevelNames;
pub use plan::{Landing, Source, WarpRule, plan};
