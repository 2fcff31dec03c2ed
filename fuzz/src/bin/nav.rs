//! The `.nav` loader, and every kind of query on what it accepts. An input is a `.nav` file.

#![no_main]

use libfuzzer_sys::{fuzz_mutator, fuzz_target};

fuzz_target!(|file: &[u8]| navbake_fuzz::questions::ask_all(file));

fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    navbake_fuzz::nav::mutate(data, size, max_size, seed)
});
