//! Textbook pathfinding methods to compare navbake with, and level generators. Internal to navbake, and linked by no
//! game.
//!
//! A [`Method`] is a graph, a search, a heuristic and a finish. A [`Lab`] holds one level, and measures methods on it.
//!
//! The graphs and searches share no code with the runtime's, on purpose: they are what it is measured against.

mod budget;
mod finish;
pub mod generate;
mod graph;
mod ground;
mod lab;
mod measure;
mod method;
mod partition;
pub mod report;
mod search;
mod solver;
#[cfg(test)]
mod tests;

pub use lab::{Lab, Trip, Tuning, random_ends};
pub use measure::{Outcome, Trace};
pub use method::{Finish, Heuristic, Method, Pairings, Representation, Search};
pub use partition::Partition;
