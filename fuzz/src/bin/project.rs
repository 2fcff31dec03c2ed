//! The project file, in a folder with a few levels.

#![no_main]

use libfuzzer_sys::{fuzz_mutator, fuzz_target};
use navbake_fuzz::readers::assert_helpful;
use navbake_fuzz::scratch::Scratch;
use navbake_project::{FILE_NAME, Project};
use toml::Value;

fuzz_target!(|input: &[u8]| {
    let scratch = Scratch::create();
    let file = scratch.write(FILE_NAME, input).unwrap();
    if navbake_level::internal::read_text(&file)
        .is_ok_and(|text| toml::from_str(&text).is_ok_and(|table| may_leave(&table)))
    {
        return;
    }
    for name in ["keep.json", "village.json", "mill.json", "maps/mill.json"] {
        scratch.write(name, r#"{"walkable": []}"#);
    }
    scratch.write("mine.ldtk", r#"{"levels": [{"identifier": "Upper"}, {"identifier": "Lower"}]}"#);
    match Project::open(&file, None) {
        Ok(project) => assert!(!project.jobs().is_empty()),
        Err(error) => assert_helpful(&error),
    }
});

fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    navbake_fuzz::text::mutate(data, size, max_size, seed)
});

/// Whether any text could name a path outside the project's folder.
fn may_leave(value: &Value) -> bool {
    match value {
        Value::String(text) => text.contains("..") || text.starts_with(['/', '\\']) || text.contains(':'),
        Value::Array(items) => items.iter().any(may_leave),
        Value::Table(table) => table.values().any(may_leave),
        _ => false,
    }
}
