//! The index for any doors, costs and links: a customizable contraction hierarchy (Dibbelt, Strasser and Wagner, 2016).
//!
//! The baker makes a graph whose shape no game can change. Its nodes are the places where a cheapest way may bend:
//! reflex vertices, the corners of doors, points along the borders between areas, and the ends of links. Its edges are
//! links, and sightlines within one area. A filter or a closed door changes only the edges' weights.
//!
//! The nodes are ranked by nested dissection: a small set of them that cuts the level in two ranks highest, and so on
//! in each half. Each such set is a *front* (see `fronts.rs`). To *customize* is to work out, for given weights, the
//! cheapest way from each node to the higher ones by way of lower ones alone. Every cheapest way then climbs such
//! *arcs* to one peak and comes down again, so a query only has to climb from both ends.
//!
//! ```text
//!     start --look--> seeds --.                     .-- climb, if the weights are ready --.
//!                             +--> the same seeds --+                                     +--> the same nodes
//!     goal  --look--> seeds --'                     '-- search the graph, if they are not-'
//! ```
//!
//! A lockstep game must get one answer whether or not the weights are ready. So weights are whole numbers, whose sums
//! do not depend on their order, and both means break ties alike: of two ways that cost the same, the one wins that
//! avoids the highest node on which they differ. Both prune by lower bounds: the climb by the filter's own
//! potentials (see `potentials.rs`), and the search by the file's landmarks. So a file whose landmarks are false loses
//! this promise.

mod cache;
mod climb;
mod customize;
mod fronts;
mod graph;
mod heuristic;
mod job;
mod loaded;
mod look;
mod openings;
mod potentials;
mod pricing;
mod router;
mod rows;
mod search;
mod simd;

pub use loaded::Cch;
pub(crate) use router::Router;
