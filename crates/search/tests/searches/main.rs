//! Each search on a mesh that is small enough to work out by hand.

mod lines;
mod plan;
mod routes;
mod sight;
