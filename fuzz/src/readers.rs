//! Hands an input to a level reader.
//!
//! An input is a level file. Files that it refers to may follow, each after a line `==== NAME`.

use navbake_level::{Diagnostic, ReadOptions, UpAxis};

use crate::scratch::Scratch;

const DIVIDER: &[u8] = b"\n==== ";

/// Declares a target. `$layers` are some that the seeds have.
#[macro_export]
macro_rules! reader_target {
    ($ending:literal, $layers:expr) => {
        libfuzzer_sys::fuzz_target!(|input: &[u8]| $crate::readers::read(input, $ending, &$layers));
        libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
            $crate::text::mutate(data, size, max_size, seed)
        });
    };
}

/// The input's length picks the options, so that the input itself stays a plain level file.
pub fn read(input: &[u8], ending: &str, layers: &[&str]) {
    let (scratch, mut parts) = (Scratch::create(), parts(input));
    let file = scratch.write(&format!("level.{ending}"), parts.next().unwrap_or_default()).unwrap();
    for mut part in parts.map(|part| part.splitn(2, |&byte| byte == b'\n')) {
        scratch.write(&String::from_utf8_lossy(part.next().unwrap_or_default()), part.next().unwrap_or_default());
    }
    let mut options = ReadOptions::default();
    let layer = layers.get(input.len() / 8 % layers.len().max(1)).map(|layer| layer.parse().unwrap());
    match input.len() % 8 {
        0 => options.walkable.extend(layer),
        1 => options.obstacles.extend(layer),
        2 | 3 => (options.whole_world, options.up) = (true, UpAxis::Z),
        4 => _ = navbake_level::internal::is_level_file(&file),
        5 => {
            (options.bridges, options.degrees, options.strokes) = (Vec::from_iter(layer), true, true);
            options.markers.push("spawn".to_owned());
            navbake_level::internal::share(&mut options, true);
        }
        _ => {}
    }
    match navbake_level::read_levels(&file, &options) {
        Ok(levels) => {
            levels.iter().flat_map(|level| &level.warnings).for_each(assert_helpful);
            levels.iter().filter_map(|level| level.validate().err()).for_each(|error| assert_helpful(&error));
        }
        Err(error) => assert_helpful(&error),
    }
}

/// A message names a file and says what to do, and the level's own text cannot add a line to it.
pub fn assert_helpful(diagnostic: &Diagnostic) {
    let text = diagnostic.to_string();
    assert!(text.contains("navbake-fuzz-") && !diagnostic.help().is_empty() && text.lines().count() == 2, "{text}");
}

fn parts(input: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut rest = Some(input);
    std::iter::from_fn(move || {
        let text = rest?;
        let end = text.windows(DIVIDER.len()).position(|window| window == DIVIDER);
        rest = end.map(|end| &text[end + DIVIDER.len()..]);
        Some(&text[..end.unwrap_or(text.len())])
    })
}
