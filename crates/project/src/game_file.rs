//! Saves how a game's levels join beside each agent's baked files, where `diff` finds it.

use std::collections::BTreeSet;
use std::path::PathBuf;

use navbake_check::game::FILE_NAME;
use navbake_check::{Finding, Severity};
use navbake_level::{Diagnostic, Level};
use rayon::prelude::*;

use crate::build::{staleness, write};
use crate::cache::{Cache, Recipe, read_steadily};
use crate::joins::Joins;
use crate::{Mode, Project, guarded};

impl Project {
    /// The game's file for each agent, if there is a game.
    pub(crate) fn game_files(&self) -> Vec<(&str, PathBuf)> {
        let agents = self.agents().into_iter().filter(|_| self.is_game());
        agents.map(|agent| (agent, self.output.join(agent).join(FILE_NAME))).collect()
    }

    /// `inputs` are the files that the bake has read so far, and gain those that are read here.
    pub(crate) fn bring_up_games(&self, cache: &Cache, mode: Mode, inputs: &mut BTreeSet<PathBuf>) -> Vec<Finding> {
        let Some(joins) = &self.joins else { return Vec::new() };
        let mut findings = Vec::new();
        for (agent, output) in self.game_files() {
            let jobs = self.jobs_of(agent).into_iter().flatten().map(|index| &self.jobs[index]);
            let jobs =
                Vec::from_iter(jobs.map(|job| {
                    (cache.recipe(job).settings, &job.rules.start, job.output.strip_prefix(&self.output).ok())
                }));
            let rules = Vec::from_iter(joins.warps.iter().map(|rule| (&rule.class, &rule.level, &rule.landing)));
            let names = Vec::from_iter(self.jobs.iter().map(|job| &job.name));
            let recipe = Recipe {
                output: &output,
                own: None,
                settings: format!("{:?}", (jobs, names, rules, &joins.start, &joins.worlds)),
            };
            let mut files = Vec::from_iter(inputs.iter().cloned());
            let outcome =
                guarded(&self.origin(), || self.bring_up_game(joins, agent, (cache, &recipe), mode, &mut files));
            findings.extend(outcome.unwrap_or_else(|error| Some(Finding::of_input(Severity::Error, &error))));
            inputs.extend(files);
        }
        findings
    }

    fn bring_up_game(
        &self,
        joins: &Joins,
        agent: &str,
        (cache, recipe): (&Cache, &Recipe),
        mode: Mode,
        files: &mut Vec<PathBuf>,
    ) -> Result<Option<Finding>, Diagnostic> {
        if let Some((known, true)) = cache.look_up(recipe) {
            *files = known;
            return Ok(None);
        }
        let read_all = |files: &mut Vec<PathBuf>| {
            let levels: Vec<Option<Level>> = self
                .jobs
                .par_iter()
                .map(|job| (job.agent.as_deref() == Some(agent)).then(|| job.level()).transpose())
                .collect::<Result<_, _>>()?;
            *files = BTreeSet::from_iter(levels.iter().flatten().flat_map(|level| &level.files))
                .into_iter()
                .cloned()
                .collect();
            Ok(levels)
        };
        // The job of a level that cannot be read says so itself.
        let Ok((levels, hashes)) = read_steadily(files, read_all) else { return Ok(None) };
        let text = self
            .game_for(joins, agent, |index| Some((levels[index].as_ref()?, &self.jobs[index].settings)))
            .0
            .to_json();
        let stale = staleness(recipe.output, text.as_bytes());
        if mode == Mode::Verify {
            return Ok(stale);
        }
        if stale.is_some() {
            write(recipe.output, text.as_bytes(), files)?;
        }
        // A cache that cannot be written is warned of when a level's record is added to it.
        hashes.iter().for_each(|hashes| _ = cache.remember(recipe, hashes, text.as_bytes()));
        Ok(None)
    }
}
