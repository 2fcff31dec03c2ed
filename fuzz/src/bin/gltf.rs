//! glTF scenes as text and as GLB, with their buffers.

#![no_main]

navbake_fuzz::reader_target!("gltf", ["floor", "Floor=stone"]);
