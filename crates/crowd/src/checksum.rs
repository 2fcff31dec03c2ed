//! Boils numbers down to one, to tell whether any has changed.

/// FNV-1a, a word at a time. Each step can be undone, so a change of any one word changes the result.
pub(crate) fn digest(words: impl Iterator<Item = u64>) -> u64 {
    words.fold(0xcbf2_9ce4_8422_2325, |sum, word| (sum ^ word).wrapping_mul(0x0100_0000_01b3).rotate_left(29))
}
