//! Mutations that mostly leave JSON, XML and other text well formed, so that they get past the parser.

use std::ops::Range;

use fastrand::Rng;
use libfuzzer_sys::fuzzer_mutate;

use crate::pick;

const VALUES: &str = "0 1 2 3 -1 -0 0.5 1e-7 1e-40 1e-320 255 65536 1000000000 268435456 2147483647 2147483649 \
                      -2147483648 4294967295 4294967296 1e15 -1e15 3e38 -3e38 1e308 1e999 9223372036854775807 \
                      -9223372036854775808 NaN inf null true false [] {} \"\" é";

/// The body of a `fuzz_mutator!`.
pub fn mutate(data: &mut [u8], size: usize, max_size: usize, seed: u32) -> usize {
    let (rng, mut text) = (&mut Rng::with_seed(seed.into()), data[..size].to_vec());
    let words = words(&text);
    if words.is_empty() || rng.u8(..4) == 0 {
        return fuzzer_mutate(data, size, max_size);
    }
    let numbers = Vec::from_iter(words.iter().filter(|word| b"-.0123456789".contains(&text[word.start])).cloned());
    let (word, other) = (pick(rng, &words), pick(rng, &words));
    let (place, new) = match rng.u8(..8) {
        0..3 => {
            let value = pick(rng, &Vec::from_iter(VALUES.split(' ')));
            (rng.choice(numbers).unwrap_or(word), value.as_bytes().to_vec())
        }
        3 => (word, text[other].to_vec()),
        4 => (item(&text, word.start), Vec::new()),
        5 => (item(&text, word.start), text[item(&text, other.start)].to_vec()),
        _ => {
            let (end, copy) = (item(&text, word.start).end, item(&text, if rng.bool() { word } else { other }.start));
            (end..end, text[copy].to_vec())
        }
    };
    text.splice(place, new);
    text.truncate(max_size);
    data[..text.len()].copy_from_slice(&text);
    text.len()
}

/// The names and numbers.
fn words(text: &[u8]) -> Vec<Range<usize>> {
    let is_inner = |byte: &u8| byte.is_ascii_alphanumeric() || b"_-.".contains(byte);
    let mut at = 0;
    let runs = text.chunk_by(|a, b| is_inner(a) == is_inner(b)).map(|run| {
        at += run.len();
        at - run.len()..at
    });
    runs.filter(|run| is_inner(&text[run.start])).collect()
}

/// Roughly the tag, the item of a JSON list or object with its comma, or the line that holds a place.
fn item(text: &[u8], at: usize) -> Range<usize> {
    let (starts, ends): (&[u8], &[u8]) = match text.trim_ascii_start().first() {
        Some(b'<') => (b">", b">"),
        Some(b'{') => (b",[{", b","),
        _ => (b"\n", b"\n"),
    };
    let start = text[..at].iter().rposition(|byte| starts.contains(byte)).map_or(0, |before| before + 1);
    let mut depth = 0;
    for (end, byte) in text.iter().enumerate().skip(start) {
        depth += i32::from(b"[{".contains(byte)) - i32::from(b"]}".contains(byte));
        if depth < 0 || (depth == 0 && ends.contains(byte)) {
            return start..end + usize::from(depth == 0);
        }
    }
    start..text.len()
}
