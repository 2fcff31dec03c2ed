//! The report as GitHub Actions' workflow commands, which annotate the levels' lines.

use std::fmt::Write;
use std::path::Path;

use crate::words::{self, inert};
use crate::{Entry, Finding, Report, Severity};

/// GitHub shows this many annotations of each severity for one step, and drops the rest without a word.
const SHOWN: usize = 10;

pub(super) fn write(report: &Report) -> String {
    let (mut text, mut log) = (String::new(), String::new());
    for (severity, command) in [(Severity::Error, "error"), (Severity::Warning, "warning"), (Severity::Note, "notice")]
    {
        let mut findings = Vec::new();
        for entry in &report.entries {
            let own = entry.findings.iter().filter(|finding| finding.severity == severity);
            findings.extend(own.enumerate().map(|(turn, finding)| (turn, entry, finding)));
        }
        // Every level has one annotation before any has two.
        findings.sort_by_key(|own| own.0);
        let rest = findings.split_off(if findings.len() > SHOWN { SHOWN - 1 } else { findings.len() });
        findings.into_iter().for_each(|(_, entry, finding)| text += &annotation(command, entry, finding));
        if !rest.is_empty() {
            let more = words::count(rest.len(), &format!("more {}", severity.name()));
            _ = writeln!(text, "::{command} title=navbake {}::{more}, which this step's log lists", report.command);
        }
        rest.into_iter().for_each(|(_, entry, finding)| _ = writeln!(log, "- {}: {finding}", inert(&entry.title())));
    }
    text + &log + &report.verdict() + "\n"
}

fn annotation(command: &str, entry: &Entry, finding: &Finding) -> String {
    let origin = &finding.origin;
    let properties = [
        ("file", origin.file.as_deref().map(in_repository)),
        ("line", origin.line.map(|line| line.to_string())),
        ("title", Some(format!("{}: {}", entry.title(), finding.kind.name()))),
    ];
    let properties = properties.map(|(key, value)| Some(format!("{key}={}", property(&value?))));
    let help = if finding.help.is_empty() { String::new() } else { format!("%0Ahelp: {}", data(&finding.help)) };
    let properties = Vec::from_iter(properties.into_iter().flatten()).join(",");
    format!("::{command} {properties}::{}{help}\n", data(&finding.located()))
}

/// GitHub finds a file by its path from the top of the checkout, wherever the command ran.
fn in_repository(file: &Path) -> String {
    let inside = || {
        let top = Path::new(&std::env::var_os("GITHUB_WORKSPACE")?).canonicalize().ok()?;
        file.canonicalize().ok()?.strip_prefix(top).ok().map(words::path)
    };
    inside().unwrap_or_else(|| words::path(file))
}

fn data(text: &str) -> String {
    inert(text).replace('%', "%25")
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
