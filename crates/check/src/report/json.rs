//! The report for programs.

use navbake_runtime::Position;
use serde_json::{Value, json};

use crate::{Entry, Finding, Gap, Report, Severity, Tested, words};

pub(super) fn write(report: &Report) -> String {
    let object = json!({
        "command": report.command,
        "passed": report.passed(),
        "errors": report.count(Severity::Error),
        "warnings": report.count(Severity::Warning),
        "tested": report.tested().map(tested),
        "kinds": Vec::from_iter(report.tallies().iter().map(|own| {
            json!({"kind": own.kind, "severity": own.severity.name(), "count": own.findings})
        })),
        "entries": Vec::from_iter(report.entries.iter().map(entry)),
    });
    // A CI service obeys these anywhere in a log, and they can only be inside a string.
    format!("{object}\n").replace("##[", "##\\u005b").replace("##vso[", "##vso\\u005b")
}

fn tested(Tested { ways, warps }: Tested) -> Value {
    json!({"ways": ways, "warps": warps})
}

fn entry(entry: &Entry) -> Value {
    json!({
        "name": entry.name,
        "agent": entry.agent,
        "passed": entry.passed(),
        "unchanged": entry.is_unchanged,
        "summary": entry.summary,
        "tested": entry.tested.map(tested),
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
