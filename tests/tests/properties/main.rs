//! Seeded property tests of the baker and the runtime.

mod allocation;
mod baking;
mod carving;
mod costs;
mod edits;
mod file;
mod floors;
mod following;
mod goals;
mod hierarchy;
mod journeys;
mod misuse;
mod platforms;
mod repair;
mod reshaping;
mod saving;
mod scene;
mod shortest;
mod sight;
mod sizes;
mod snapshots;
mod soak;
mod steering;
mod surface;
mod worlds;
