//! From two spots to a path. Internal to navbake: depend on `navbake-runtime`.
//!
//! A search yields a *route*: the portals and links on the way, which Detour calls a corridor. [`mod@line`] then turns
//! any route into points. The [`Planner`] decides which means answers a query.
//!
//! | Means | Finds | Needs |
//! | --- | --- | --- |
//! | [`labels`] | The exact shortest walk, with no search | A full index |
//! | [`cch`] | The cheapest way with any doors, costs and links, with no search | A full index |
//! | [`polyanya`] | The exact shortest way on ground of one cost, and a near one across costs | Nothing; landmarks steer it |
//! | [`astar`] | A route by the midpoints of portals, as Detour's | Nothing; landmarks steer it |
//! | [`Reach`] | Whether there is any way | Nothing |
//!
//! Lengths and costs are in lattice units. A *weight* is what a length is multiplied by in a zone, as the [`Metric`]
//! says.

#![allow(missing_docs, reason = "only navbake's own crates see these items, and many need no comment")]

pub mod astar;
pub mod cch;
mod chains;
pub mod cone;
pub mod effort;
mod index;
pub mod labels;
pub mod landmarks;
pub mod line;
mod metric;
mod new_ways;
mod planner;
pub mod polyanya;
mod reach;
mod refraction;
pub mod repair;
mod request;
mod retrace;
mod route;
pub mod scratch;
pub mod site;
pub mod survey;
pub mod walk;
mod way;

pub use index::Index;
pub use metric::{Metric, Rules, Version};
pub use planner::{Planner, Unreachable};
pub use reach::Reach;
pub use request::{Mode, Request};
pub use route::{Hop, Outcome};
