//! The report for programs.

use navbake_runtime::Position;
use serde_json::{Value, json};

use crate::{Entry, Finding, Gap, Report, Severity, words};

pub(super) fn write(report: &Report) -> String {
    let object = json!({
        "command": report.command,
        "passed": report.passed(),
        "errors": report.count(Severity::Error),
        "warnings": report.count(Severity::Warning),
        "entries": Vec::from_iter(report.entries.iter().map(entry)),
    });
    format!("{object}\n")
}

fn entry(entry: &Entry) -> Value {
    json!({
        "name": entry.name,
        "agent": entry.agent,
        "passed": entry.passed(),
        "unchanged": entry.is_unchanged,
        "summary": entry.summary,
        "output": entry.output.as_deref().map(words::path),
        "gained": entry.ground_change.map(|[gained, _]| gained),
        "lost": entry.ground_change.map(|[_, lost]| lost),
        "findings": Vec::from_iter(entry.findings.iter().map(finding)),
    })
}

fn finding(finding: &Finding) -> Value {
    let point = |position: Position| <[f64; 3]>::from(position);
    let gap =
        |gap: Gap| json!({"sides": gap.sides.map(point), "width": gap.width, "largest_radius": gap.largest_radius});
    json!({
        "severity": finding.severity.name(),
        "kind": finding.kind.name(),
        "message": finding.message,
        "help": finding.help,
        "file": finding.origin.file.as_deref().map(words::path),
        "line": finding.origin.line,
        "layer": finding.origin.layer.as_deref(),
        "object": finding.origin.object,
        "position": finding.position.map(point),
        "markers": finding.markers,
        "route": Vec::from_iter(finding.route.iter().copied().map(point)),
        "gap": finding.gap.map(gap),
    })
}
