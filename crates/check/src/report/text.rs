//! The report for a terminal or a log.

use std::fmt::Write;

use crate::Report;
use crate::words::inert;

/// Findings printed for one entry. A broken export can have thousands alike.
const FINDINGS_SHOWN: usize = 50;

pub(super) fn write(report: &Report) -> String {
    let mut text = String::from_iter(report.summary().into_iter().map(|line| line + "\n"));
    if !text.is_empty() {
        text.push('\n');
    }
    for entry in report.entries.iter().filter(|entry| !entry.is_unchanged) {
        let status = if entry.passed() { "ok" } else { "FAIL" };
        let colon = if entry.summary.is_empty() { "" } else { ": " };
        _ = writeln!(text, "{status:4} {}{colon}{}", inert(&entry.title()), inert(&entry.summary));
        for finding in entry.findings.iter().take(FINDINGS_SHOWN) {
            finding.to_string().lines().for_each(|line| _ = writeln!(text, "     {line}"));
        }
        if let Some(more @ 1..) = entry.findings.len().checked_sub(FINDINGS_SHOWN) {
            _ = writeln!(text, "     and {more} more, which the JSON report lists");
        }
    }
    text + &report.verdict() + "\n"
}
