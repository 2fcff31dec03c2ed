//! What every check is given, and the findings so far.

use std::collections::HashMap;

use navbake_runtime::{Position, Query};

use crate::explain::Explainer;
use crate::subject::Subject;
use crate::{Finding, Kind, Rules, Severity};

pub(super) struct Checker<'a> {
    pub(super) subject: &'a Subject<'a>,
    pub(super) rules: &'a Rules,
    pub(super) explainer: Explainer<'a>,
    pub(super) query: Query,
    findings: Vec<Finding>,
    /// Indexes into `findings`, by message.
    by_message: HashMap<String, usize>,
}

impl<'a> Checker<'a> {
    pub(super) fn new(subject: &'a Subject<'a>, rules: &'a Rules) -> Self {
        let (explainer, query) = (Explainer::new(subject), Query::new(subject.mesh));
        Self { subject, rules, explainer, query, findings: Vec::new(), by_message: HashMap::new() }
    }

    pub(super) fn push(&mut self, finding: Finding) {
        self.findings.push(finding);
    }

    /// For a fault that several checks can find. It is reported once, at the gravest of their severities.
    pub(super) fn push_once(&mut self, finding: Finding) {
        let index = *self.by_message.entry(finding.message.clone()).or_insert(self.findings.len());
        match self.findings.get_mut(index) {
            Some(earlier) => earlier.severity = earlier.severity.max(finding.severity),
            None => self.findings.push(finding),
        }
    }

    /// Adds a finding about the level as a whole.
    pub(super) fn push_for_level(
        &mut self,
        severity: Severity,
        kind: Kind,
        message: String,
        help: String,
        position: Option<Position>,
    ) {
        let finding = Finding::new(severity, kind, message, help).with_origin(&self.subject.level.origin());
        self.findings.push(Finding { position, ..finding });
    }

    /// The findings, the gravest first.
    pub(super) fn finish(mut self) -> Vec<Finding> {
        self.findings.sort_by_key(|finding| std::cmp::Reverse(finding.severity));
        self.findings
    }
}
