//! Exact shortest paths from hub labels on the visibility graph of the reflex vertices (Abraham and others, "A
//! hub-based labeling algorithm for shortest paths in road networks", 2011).
//!
//! Each reflex vertex has a *label*: its distances to a few *hubs*, such that the shortest way between any two passes a
//! hub of both. A query joins the labels of the reflex vertices that its two ends see. A label is kept in two halves,
//! by the side on which the way to the hub passes the vertex's wall, since a taut way can go on along only one of them.

mod join;
mod sight;
mod store;

pub(crate) use join::Join;
pub(crate) use sight::look_counts;
pub use store::HubLabels;
