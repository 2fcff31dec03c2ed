//! Tiled maps in XML and JSON, with their tilesets and templates.

#![no_main]

navbake_fuzz::reader_target!("tmx", ["Walls", "Ground", "Ground=1,2", "Walls=wall"]);
