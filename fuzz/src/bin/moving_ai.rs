//! Moving AI grids.

#![no_main]

navbake_fuzz::reader_target!("map", []);
