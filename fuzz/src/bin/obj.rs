//! OBJ scenes.

#![no_main]

navbake_fuzz::reader_target!("obj", ["floor", "Floor=stone"]);
