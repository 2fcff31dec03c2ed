//! Crowds on small levels, judged from what a game can read of them.

mod carving;
mod chunks;
mod detours;
mod doors;
mod edits;
mod floors;
mod gathering;
mod groups;
mod jams;
mod links;
mod misuse;
mod obstacles;
mod planning;
mod properties;
mod saving;
mod soak;
mod stage;
mod walking;
mod walls;
