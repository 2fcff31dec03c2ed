//! Seeded property tests of the baker and the runtime.

mod allocation;
mod baking;
mod carving;
mod costs;
mod file;
mod floors;
mod following;
mod goals;
mod hierarchy;
mod misuse;
mod scene;
mod shortest;
mod snapshots;
mod soak;
mod steering;
mod surface;
mod worlds;
