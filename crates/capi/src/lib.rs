//! navbake's runtime and crowds as a C library. Its interface is `include/navbake.h`, which is generated from these
//! sources, and its guide is `docs/c.md`. Rust games use `navbake-runtime` and `navbake-crowd` instead.
//!
//! # Safety
//! Every `unsafe` function here asks the same of its caller, and hands that promise on to `memory`: a pointer is null,
//! or points to as much memory as its type, size or capacity says, and a string ends in a zero. Nothing else is
//! trusted. Handles are looked up and locked, so no handle and no mix of threads can corrupt memory.

#![allow(unsafe_code, unsafe_op_in_unsafe_fn, reason = "this is the C boundary, under the one contract above")]

// The header has this order.
mod status;

mod boundary;

mod handles;
mod memory;
mod names;
mod options;
mod place;

mod mesh;

mod sizes;

mod polygons;

mod doors;
mod filter;
mod path;
mod query;
mod surface;

mod corridor;
mod flow;
mod search;

mod weights;
mod world;

mod outline;

mod edits;

mod asking;
mod chunks;
mod journey;
mod snapshot;

mod crowd;

mod agents;
mod groups;
mod moving_obstacles;
