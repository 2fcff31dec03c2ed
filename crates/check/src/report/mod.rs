//! Findings as text, JSON, JUnit XML, GitHub annotations and Markdown. Each format escapes the names from levels.

mod github;
mod json;
mod junit;
mod markdown;
mod model;
mod text;

pub use model::{Entry, Report, Tested};

/// How a report is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// For a terminal or a log.
    Text,
    /// One object on one line.
    Json,
    /// JUnit XML, with a test case for each entry.
    Junit,
    /// GitHub Actions' workflow commands, which annotate a pull request's lines.
    Github,
    /// A summary for a pull request.
    Markdown,
}

impl Report {
    /// The report in a format, ending in a new line.
    pub fn write(&self, format: Format) -> String {
        match format {
            Format::Text => text::write(self),
            Format::Json => json::write(self),
            Format::Junit => junit::write(self),
            Format::Github => github::write(self),
            Format::Markdown => markdown::write(self),
        }
    }
}
