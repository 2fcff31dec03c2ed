//! Holds a project's levels to their rules: each alone, or all as one game.

use std::collections::HashMap;

use navbake_check::game::Chart;
use navbake_check::{Baked, Checked, Entry, Finding, Report, Severity, words};
use navbake_level::Origin;
use navbake_level::internal::contents;
use rayon::prelude::*;

use crate::joins::Joins;
use crate::unmatched::{self, Unmatched};
use crate::{Job, Project, Watcher, guarded};

/// A level's bake, or the findings that say why it has none.
type Outcome = Result<Baked, Vec<Finding>>;

/// The bakes of a game's levels, kept from one check to the next for as long as their files stay as they were.
#[derive(Default)]
pub struct Memory(HashMap<String, (Job, Watcher, Option<Baked>)>);

impl Project {
    /// Checks every job, in parallel, calling `done` after each. Nothing is written.
    pub fn check(&self, done: impl Fn() + Sync) -> Report {
        let mut own = self.findings.clone();
        let (entries, unmatched, charts) = match &self.joins {
            Some(joins) => self.check_game(joins, &mut own, &done),
            None => {
                let (entries, unmatched) =
                    self.jobs().into_par_iter().with_max_len(1).map(check_alone).inspect(|_| done()).unzip();
                (entries, unmatched, Vec::new())
            }
        };
        own.extend(unmatched::findings(self, &unmatched, Severity::Error));
        let mut report = Report::new("check", self.own_entry(own).into_iter().chain(entries).collect());
        report.charts = charts;
        report
    }

    /// A way may lead through any level, so every shard bakes them all.
    fn check_game(
        &self,
        joins: &Joins,
        own: &mut Vec<Finding>,
        done: &(impl Fn() + Sync),
    ) -> (Vec<Entry>, Vec<Unmatched>, Vec<(String, Chart)>) {
        let (mut entries, mut unmatched, mut charts) = (Vec::new(), vec![None; self.jobs.len()], Vec::new());
        for agent in self.agents() {
            let jobs = self.jobs_of(agent);
            let bake = |&index: &usize| {
                let outcome = bake(&self.jobs[index]);
                self.is_in_shard(index).then(done);
                (index, outcome)
            };
            let bakes: HashMap<usize, Outcome> =
                jobs.par_iter().with_max_len(1).filter_map(|job| job.as_ref().map(bake)).collect();
            let wanted = Vec::from_iter(jobs.iter().flatten().copied().filter(|&index| self.is_in_shard(index)));
            let check = || Ok(self.check_for(joins, agent, |index| bakes[&index].as_ref().ok(), &wanted));
            match guarded(&self.origin(), check) {
                Ok((checked, chart, remarks)) => {
                    entries.extend(
                        wanted
                            .iter()
                            .zip(checked)
                            .map(|(&index, checked)| (index, entry(&self.jobs[index], &bakes[&index], checked))),
                    );
                    own.extend(Vec::from_iter(remarks.into_iter().filter(|remark| !own.contains(remark))));
                    charts.push((agent.to_owned(), chart));
                }
                Err(error) => own.push(Finding::of_input(Severity::Error, &error)),
            }
            bakes.iter().for_each(|(&index, outcome)| unmatched[index] = unmatched_in(outcome));
        }
        entries.sort_by_key(|entry| entry.0);
        (entries.into_iter().map(|entry| entry.1).collect(), unmatched, charts)
    }

    /// What is wrong with the `wanted` jobs of one agent, the game's chart, and what is to be said of its rules. Jobs
    /// are given by their indexes.
    fn check_for<'a>(
        &self,
        joins: &Joins,
        agent: &str,
        baked: impl Fn(usize) -> Option<&'a Baked>,
        wanted: &[usize],
    ) -> (Vec<Checked>, Chart, Vec<Finding>) {
        let (game, remarks) = self.game_for(joins, agent, |index| baked(index).map(|own| (&own.level, &own.settings)));
        let jobs = self.jobs_of(agent);
        let levels = Vec::from_iter(jobs.iter().map(|&job| Some((baked(job?)?, &self.jobs[job?].rules))));
        let wanted = Vec::from_iter(
            (0..jobs.len()).filter(|&level| jobs[level].is_some_and(|job| wanted.binary_search(&job).is_ok())),
        );
        let (checked, chart) = navbake_check::check_game(&game, &levels, &wanted);
        (checked, chart, remarks)
    }

    /// What is wrong with one job's bake and with the project's file, and the game's chart if there is a game.
    pub fn check_one(&self, job: &Job, baked: &Baked, memory: &mut Memory) -> (Vec<Finding>, Option<Chart>) {
        let index = self.jobs.iter().position(|own| (&own.name, &own.agent) == (&job.name, &job.agent));
        let (mut findings, chart) = match (&self.joins, job.agent.as_deref(), index) {
            (Some(joins), Some(agent), Some(index)) => {
                memory.bring_up(
                    self.jobs_of(agent)
                        .into_iter()
                        .flatten()
                        .filter(|&own| own != index)
                        .map(|own| &self.jobs[own])
                        .collect(),
                );
                let bakes =
                    |own: usize| if own == index { Some(baked) } else { memory.0[&self.jobs[own].name].2.as_ref() };
                let (checked, chart, remarks) = self.check_for(joins, agent, bakes, &[index]);
                (checked.into_iter().flat_map(|own| own.findings).chain(remarks).collect(), Some(chart))
            }
            _ => (navbake_check::check(baked, &job.rules).findings, None),
        };
        findings.extend_from_slice(&self.findings);
        findings.sort_by_key(|finding| std::cmp::Reverse(finding.severity));
        (job.entry(String::new(), findings).findings, chart)
    }
}

impl Memory {
    fn bring_up(&mut self, mut jobs: Vec<&Job>) {
        jobs.retain(|&job| {
            self.0
                .get(&job.name)
                .is_none_or(|(known, watcher, baked)| known != job || baked.is_none() || watcher.has_changed())
        });
        let renew = |job: &Job| {
            // A file is noted before it is read, if it is known by then, so that a save meanwhile is not missed.
            let mut watcher = Watcher::new([job.file.clone()]);
            let baked = bake(job).ok();
            baked.iter().for_each(|baked| watcher.add(&baked.level.files));
            (job.name.clone(), (job.clone(), watcher, baked))
        };
        self.0.par_extend(jobs.into_par_iter().with_max_len(1).map(renew));
    }
}

fn check_alone(job: &Job) -> (Entry, Unmatched) {
    let outcome = bake(job);
    let check = || Ok(outcome.as_ref().map(|baked| navbake_check::check(baked, &job.rules)).unwrap_or_default());
    let checked = guarded(&Origin::in_file(&job.file), check);
    (checked.map_or_else(|error| job.failure(&error), |checked| entry(job, &outcome, checked)), unmatched_in(&outcome))
}

fn bake(job: &Job) -> Outcome {
    let origin = Origin::in_file(&job.file);
    let level = guarded(&origin, || job.level()).map_err(|error| vec![Finding::of_input(Severity::Error, &error)])?;
    guarded(&origin, || job.bake_to_check(&level)).map_err(|error| crate::job::with_doubts(&error, &level))
}

fn unmatched_in(outcome: &Outcome) -> Unmatched {
    outcome.as_ref().ok().map(|baked| contents(&baked.level).unmatched.clone())
}

fn entry(job: &Job, outcome: &Outcome, Checked { findings, tested }: Checked) -> Entry {
    match outcome {
        Ok(baked) => {
            let mut entry = job.entry(format!("{}, {}", words::summary(&baked.mesh), tested.phrase()), findings);
            entry.tested = Some(tested);
            entry
        }
        Err(findings) => job.entry(String::new(), findings.clone()),
    }
}
