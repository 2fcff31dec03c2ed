//! The file that is being drafted, and how values are written in it.

use navbake_level::internal::toml_string;

/// A new project's file.
#[derive(Clone, Debug, Default)]
pub struct Draft {
    /// The text of `navbake.toml`.
    pub text: String,
    /// How many level files it names.
    pub levels: usize,
    /// What was seen in the levels and what was made of it, a line for each thing.
    pub seen: Vec<String>,
}

/// To three decimals.
pub(super) fn round(value: f64) -> f64 {
    (value * 1e3).round() / 1e3
}

/// Patterns that match these files and no others.
pub(super) fn exactly(files: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<String> {
    files.into_iter().map(|file| glob::Pattern::escape(file.as_ref())).collect()
}

/// A TOML array.
pub(super) fn list(texts: &[String]) -> String {
    match Vec::from_iter(texts.iter().map(|text| toml_string(text))) {
        quoted if quoted.len() > 3 => format!("[\n    {},\n]", quoted.join(",\n    ")),
        quoted => format!("[{}]", quoted.join(", ")),
    }
}
