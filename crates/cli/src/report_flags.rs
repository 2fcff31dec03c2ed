//! The flags that say how to report, which `bake`, `check` and `diff` share.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::ValueEnum;
use clap::builder::{PathBufValueParser, TypedValueParser};
use navbake_check::{Format, Report, words};
use navbake_viewer::{Pictured, html_report};

use crate::answer::Answer;
use crate::output;

#[derive(clap::Args)]
pub struct ReportFlags {
    /// How to print the report [default: text]
    #[arg(long, value_enum)]
    format: Option<FormatName>,
    /// The same as --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
    /// Also write the report to a file whose ending names the format: .txt, .json, .xml (JUnit), .md, or .html
    /// for a page with a map of each mesh; may be repeated
    #[arg(long, value_name = "FILE", value_parser = PathBufValueParser::new().try_map(report_file))]
    report: Vec<(PathBuf, Option<Format>)>,
}

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    /// For people
    Text,
    /// One JSON object
    Json,
    /// JUnit XML
    Junit,
    /// Annotations for GitHub Actions
    Github,
    /// A summary for a pull request
    Markdown,
}

/// HTML has no format, since it takes more than the report to write.
fn report_file(file: PathBuf) -> Result<(PathBuf, Option<Format>), &'static str> {
    let format = match output::ending(&file).as_str() {
        "txt" => Format::Text,
        "json" => Format::Json,
        "xml" => Format::Junit,
        "md" => Format::Markdown,
        "html" | "htm" => return Ok((file, None)),
        _ => return Err("the ending names no report format; use .txt, .json, .xml, .md or .html"),
    };
    Ok((file, Some(format)))
}

impl ReportFlags {
    pub fn is_given(&self) -> bool {
        self.format.is_some() || self.json || !self.report.is_empty()
    }

    /// Writes the files, though never over one of the `inputs`, and then prints.
    pub fn write(&self, report: &Report, pictured: Pictured, inputs: &BTreeSet<PathBuf>) -> Result<()> {
        for (file, format) in &self.report {
            let text = format.map_or_else(|| html_report(report, pictured), |format| report.write(format));
            output::write_file(file, text.as_bytes(), &Vec::from_iter(inputs))?;
        }
        let format = match self.format.unwrap_or(if self.json { FormatName::Json } else { FormatName::Text }) {
            FormatName::Text => Format::Text,
            FormatName::Json => Format::Json,
            FormatName::Junit => Format::Junit,
            FormatName::Github => Format::Github,
            FormatName::Markdown => Format::Markdown,
        };
        Ok(io::stdout().write_all(report.write(format).as_bytes())?)
    }

    /// Writes the report, and gives the command's outcome.
    pub fn conclude(&self, report: &Report, pictured: Pictured, inputs: &BTreeSet<PathBuf>) -> Result<Answer> {
        match self.write(report, pictured, inputs) {
            // A reader such as `head` must not turn a failed check into a pass.
            Err(error) if !output::is_closed_pipe(&error) => return Err(error),
            _ => {}
        }
        let mut bad = report.bad_input();
        match (bad.next(), bad.count()) {
            (None, _) => Ok(if report.passed() { Answer::Yes } else { Answer::No }),
            (Some(first), 0) => bail!("{}", first.located()),
            (Some(first), more) => {
                bail!("{}; and {} in the report", first.located(), words::count(more, "more such error"))
            }
        }
    }
}
