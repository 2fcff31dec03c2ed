//! SVG drawings.

#![no_main]

navbake_fuzz::reader_target!("svg", ["walls", "walkable", "a"]);
