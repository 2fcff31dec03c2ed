//! Drives the real binary in scratch folders, as a user would.

mod bake;
mod check;
mod compare;
mod desk;
mod diff;
mod editors;
mod export;
mod generate;
mod mistakes;
mod path;
mod portability;
mod project;
mod query_files;
mod released;
mod render;
mod reports;
mod storeys;
mod tidying;
mod view;
mod worlds;
