//! GeoJSON features.

#![no_main]

navbake_fuzz::reader_target!("geojson", ["class=wall", "walkable", "kind=rock"]);
