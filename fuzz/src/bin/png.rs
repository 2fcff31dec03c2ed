//! PNG masks. The decoder skips its checksums when it is built for fuzzing.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    navbake_fuzz::readers::read(input, "png", &["dark", "transparent", "colour=ffffff"]);
});
