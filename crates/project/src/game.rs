//! A project's levels as one game.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;

use navbake_baker::Settings;
use navbake_check::game::{self, Game, Member, Source};
use navbake_check::{Finding, words};
use navbake_level::Level;
use navbake_level::internal::contents;

use crate::joins::{Joins, levels_of};
use crate::{Job, Project};

impl Project {
    /// Whether it says how its levels join.
    pub fn is_game(&self) -> bool {
        self.joins.is_some()
    }

    pub(crate) fn agents(&self) -> BTreeSet<&str> {
        self.jobs.iter().filter_map(|job| job.agent.as_deref()).collect()
    }

    /// For each level, the index of its job for an agent.
    pub(crate) fn jobs_of(&self, agent: &str) -> Vec<Option<usize>> {
        let mut first = 0;
        let of_level = |jobs: &[Job]| {
            let found = jobs.iter().position(|job| job.agent.as_deref() == Some(agent)).map(|place| first + place);
            first += jobs.len();
            found
        };
        levels_of(&self.jobs).map(of_level).collect()
    }

    /// The game for one agent, and what is to be said of its rules. `read` gives a job's level, by the job's index.
    pub(crate) fn game_for<'a>(
        &self,
        joins: &Joins,
        agent: &str,
        read: impl Fn(usize) -> Option<(&'a Level, &'a Settings)>,
    ) -> (Game, Vec<Finding>) {
        let mut placements = HashMap::<String, Vec<_>>::new();
        for world in &joins.worlds {
            for (map, at) in &world.maps {
                placements.entry(map.to_lowercase()).or_default().push((world.file.clone(), *at));
            }
        }
        let source = |(jobs, index): (&[Job], Option<usize>)| -> Source {
            let (job, read, file) = (index.map(|index| &self.jobs[index]), index.and_then(&read), jobs[0].file_name());
            let in_own_file = read
                .and_then(|read| contents(read.0).placement.as_ref())
                .map(|own| (format!("{file}/{}", own.plane), own.at));
            let mut member = Member::default();
            member.name.clone_from(&jobs[0].name);
            member.size = job.filter(|job| !job.sizes.is_empty()).map(|_| agent.to_owned());
            let folder = if member.size.is_some() { self.output.clone() } else { self.output.join(agent) };
            member.baked = job.map(|job| words::path(job.output.strip_prefix(&folder).unwrap_or(Path::new(""))));
            member.start = job.and_then(|job| job.rules.start.clone());
            member.placements =
                placements.get(&file.to_lowercase()).into_iter().flatten().cloned().chain(in_own_file).collect();
            (member, read)
        };
        let sources = Vec::from_iter(levels_of(&self.jobs).zip(self.jobs_of(agent)).map(source));
        let lacks_start = |&level: &usize| {
            let (member, read) = &sources[level];
            let name = member.start.as_deref().unwrap_or("spawn");
            !read.iter().flat_map(|read| &read.0.markers).any(|marker| marker.name == name)
        };
        let start =
            joins.start.iter().copied().filter(|&level| sources[level].0.baked.is_some()).min_by_key(lacks_start);
        game::plan(&sources, agent, start, &joins.warps)
    }
}
