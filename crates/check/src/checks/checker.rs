//! What every check is given, and the findings so far.

use std::collections::HashMap;

use navbake_runtime::{Marker, Position, Query};

use crate::explain::Explainer;
use crate::game::cuts::Reach;
use crate::game::survey::{Site, Survey};
use crate::subject::Subject;
use crate::{Finding, Kind, Rules, Severity, Tested, words};

/// What is wrong with a level.
#[derive(Clone, Debug, Default)]
pub struct Checked {
    /// The gravest first. They include the bake's warnings.
    pub findings: Vec<Finding>,
    /// What was tried to find them.
    pub tested: Tested,
}

/// All the levels that are checked together.
pub(super) struct Whole<'a> {
    pub(super) survey: &'a Survey<'a>,
    pub(super) reach: Option<Reach>,
    /// Whether a project has said how they join. If not, there is one.
    pub(super) is_game: bool,
}

pub(super) struct Checker<'a> {
    pub(super) subject: &'a Subject<'a>,
    pub(super) rules: &'a Rules,
    pub(super) whole: &'a Whole<'a>,
    /// The subject's place among the levels.
    pub(super) index: usize,
    pub(super) site: &'a Site<'a>,
    pub(super) markers: Vec<Marker<'a>>,
    pub(super) explainer: Explainer<'a>,
    pub(super) query: Query,
    pub(super) tested: Tested,
    findings: Vec<Finding>,
    /// Indexes into `findings`, by message.
    by_message: HashMap<String, usize>,
}

impl<'a> Checker<'a> {
    pub(super) fn new(
        subject: &'a Subject<'a>,
        rules: &'a Rules,
        whole: &'a Whole<'a>,
        index: usize,
        site: &'a Site<'a>,
    ) -> Self {
        let (explainer, query, markers) =
            (Explainer::new(subject), Query::new(subject.mesh), subject.mesh.markers().collect());
        let (tested, findings, by_message) = Default::default();
        Self { subject, rules, whole, index, site, markers, explainer, query, tested, findings, by_message }
    }

    pub(super) fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// The level's own start.
    pub(super) fn start(&self) -> Option<Marker<'a>> {
        self.whole.survey.start_marker(self.index).map(|index| self.markers[index])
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

    /// Markers that are off the mesh at one and the same place get one finding.
    fn merge_off_mesh(&mut self) {
        let (mut firsts, mut merged) = (HashMap::new(), Vec::<Finding>::new());
        for finding in self.findings.drain(..) {
            let at = finding.position.filter(|_| finding.kind == Kind::OffMesh && finding.markers.len() == 1);
            let key = at.map(|at| (<[f64; 3]>::from(at).map(f64::to_bits), finding.severity.name()));
            match key.map(|key| *firsts.entry(key).or_insert(merged.len())).and_then(|first| merged.get_mut(first)) {
                Some(first) if !first.markers.contains(&finding.markers[0]) => first.markers.extend(finding.markers),
                _ => merged.push(finding),
            }
        }
        for first in firsts.into_values() {
            let Finding { message, markers, .. } = &mut merged[first];
            if markers.len() > 1 {
                *message += &format!("; at the same place: {}", words::names(markers[1..].iter().map(String::as_str)));
            }
        }
        self.findings = merged;
    }

    pub(super) fn finish(mut self) -> Checked {
        self.merge_off_mesh();
        self.findings.sort_by_key(|finding| std::cmp::Reverse(finding.severity));
        Checked { findings: self.findings, tested: self.tested }
    }
}
