//! The report as a summary for a pull request.
//!
//! All text that may hold a name is in a code span, where neither markup nor a link, a mention or an issue's number
//! takes effect.

use std::fmt::Write;

use crate::words::inert;
use crate::{Entry, Report};

/// GitHub refuses a comment of more than 65,536 characters.
const MOST_BYTES: usize = 60_000;

pub(super) fn write(report: &Report) -> String {
    let mut entries: Vec<&Entry> = report.entries.iter().filter(|entry| !entry.is_unchanged).collect();
    entries.sort_by_key(|entry| (entry.passed(), entry.findings.is_empty()));
    let mut text = format!("### navbake {}\n\n", report.verdict());
    let summary = report.summary();
    if !summary.is_empty() {
        _ = writeln!(text, "{}.\n", summary.join("; "));
    }
    let mut items = entries.into_iter().flat_map(items).peekable();
    while let Some(item) = items.next_if(|item| text.len() + item.len() <= MOST_BYTES) {
        text += &item;
    }
    if let more @ 1.. = items.count() {
        _ = writeln!(text, "\n{more} more lines are left out. The JSON report has them all.");
    }
    text
}

fn items(entry: &Entry) -> Vec<String> {
    let status = if entry.passed() { "Passed" } else { "**Failed**" };
    let summary = if entry.summary.is_empty() { String::new() } else { format!(": {}", code(&entry.summary)) };
    let mut items = vec![format!("- {status} {}{summary}\n", code(&entry.title()))];
    for finding in &entry.findings {
        let help =
            if finding.help.is_empty() { String::new() } else { format!("\n    - help: {}", code(&finding.help)) };
        items.push(format!("  - {}: {}{help}\n", finding.severity.name(), code(&finding.located())));
    }
    items
}

fn code(text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let (fence, space) = ("`".repeat(longest + 1), if longest > 0 { " " } else { "" });
    format!("{fence}{space}{}{space}{fence}", inert(text))
}
