//! LDtk projects, with their levels' own files.

#![no_main]

navbake_fuzz::reader_target!("ldtk", ["Collisions", "Collisions=1,walls", "Entities=Door", "Tiles"]);
