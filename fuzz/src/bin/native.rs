//! Native levels, with the levels that they place.

#![no_main]

navbake_fuzz::reader_target!("json", []);
