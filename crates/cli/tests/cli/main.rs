//! Drives the real binary in scratch folders, as a user would.

mod agents;
mod bake;
mod build_tools;
mod check;
mod compare;
mod desk;
mod diff;
mod editors;
mod export;
mod games;
mod games_oracle;
mod generate;
mod init;
mod maps;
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
