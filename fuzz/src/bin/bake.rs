//! The bake, on arbitrary shapes and settings.

#![no_main]

libfuzzer_sys::fuzz_target!(|case: navbake_fuzz::bake::Case| case.run());
