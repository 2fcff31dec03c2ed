//! The files that `navbake path --batch` reads. The command has no library, so its modules are compiled in.

#![no_main]

#[path = "../../../crates/cli/src/queries.rs"]
mod queries;
#[allow(dead_code)]
#[path = "../../../crates/cli/src/values.rs"]
mod values;

mod output {
    pub fn ending(file: &std::path::Path) -> String {
        file.extension().unwrap_or_default().display().to_string()
    }
}

use libfuzzer_sys::{fuzz_mutator, fuzz_target};
use navbake_fuzz::scratch::Scratch;

fuzz_target!(|input: &[u8]| {
    let scratch = Scratch::create();
    match queries::read(&scratch.write("queries.tsv", input).unwrap()) {
        Ok(queries) => assert!(queries.iter().flatten().flat_map(|end| [end.x, end.y, end.z]).all(f64::is_finite)),
        Err(error) => navbake_fuzz::readers::assert_helpful(&error),
    }
});

fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    navbake_fuzz::text::mutate(data, size, max_size, seed)
});
