//! Gives each job the `[[rules]]` and `[[routes]]` that are for it.

use navbake_check::{Finding, Kind, Route, Rules, Severity, words};
use navbake_level::{Diagnostic, Origin};

use super::levels::{Planned, Planner, patterns};
use crate::Job;
use crate::config::{Names, listed};
use crate::discover::Pattern;

impl Planner<'_> {
    pub(super) fn rules(&mut self, jobs: &mut [Job]) -> Planned<()> {
        for table in &self.config.rules {
            let (given, origin) = (table.get_ref(), self.source.of(table));
            for rules in self.select(jobs, given.levels.as_ref(), given.agents.as_ref(), &origin)? {
                rules.start = given.start.clone().or(rules.start.take());
                rules.off_mesh = given.off_mesh.map_or(rules.off_mesh, Into::into);
                rules.unreachable = given.unreachable.map_or(rules.unreachable, Into::into);
                rules.stranded = given.stranded.map_or(rules.stranded, Into::into);
                rules.max_stranded_area = given.max_stranded_area.map_or(rules.max_stranded_area, |area| area.0);
                rules.dead_link = given.dead_link.map_or(rules.dead_link, Into::into);
                rules.warp = given.warp.map_or(rules.warp, Into::into);
                rules.no_way_back = given.no_way_back.map_or(rules.no_way_back, Into::into);
                rules.untested = given.untested.map_or(rules.untested, Into::into);
                rules.input = given.input.map_or(rules.input, Into::into);
                rules.max_polygons = given.max_polygons.or(rules.max_polygons);
                rules.max_bytes = given.max_bytes.or(rules.max_bytes);
            }
        }
        for table in &self.config.routes {
            let (given, origin) = (table.get_ref(), self.source.of(table));
            let route = Route {
                from: given.from.all().to_vec(),
                to: given.to.all().to_vec(),
                close: listed(given.close.as_ref()).to_vec(),
                reachable: given.reachable.unwrap_or(true),
                max_length: given.max_length.map(|length| length.0),
                origin: origin.clone(),
            };
            if route.from.is_empty() || route.to.is_empty() {
                return Err(Diagnostic::new(&origin, "the route names no marker", "fill in both `from` and `to`"));
            }
            if !route.reachable && route.max_length.is_some() {
                let message = "a route that must not exist has a max_length";
                return Err(Diagnostic::new(&origin, message, "remove max_length, or `reachable = false`"));
            }
            for rules in self.select(jobs, given.levels.as_ref(), given.agents.as_ref(), &origin)? {
                rules.routes.push(route.clone());
            }
        }
        Ok(())
    }

    /// The rules of the jobs that a table is for. A table or a pattern that is for none fails the check, since its
    /// rule never could.
    fn select<'j>(
        &mut self,
        jobs: &'j mut [Job],
        levels: Option<&Names>,
        agents: Option<&Names>,
        origin: &Origin,
    ) -> Planned<Vec<&'j mut Rules>> {
        self.known_agents(agents, origin)?;
        let patterns = patterns(levels, origin)?;
        let mut idle = |message: String, help: String| {
            self.findings.push(Finding::new(Severity::Error, Kind::UnknownName, message, help).with_origin(origin));
        };
        let stray = patterns.iter().find(|pattern| !jobs.iter().any(|job| pattern.covers(&job.name)));
        if let Some(Pattern { text, .. }) = stray {
            let mut names: Vec<&str> = jobs.iter().map(|job| job.name.as_str()).collect();
            names.dedup();
            idle(format!("no level of the project matches {text:?}"), words::choices(text, "levels", names));
        }
        let is_chosen = |job: &&mut Job| {
            (levels.is_none() || patterns.iter().any(|pattern| pattern.covers(&job.name)))
                && agents.is_none_or(|names| job.agent.as_ref().is_some_and(|agent| names.all().contains(agent)))
        };
        let chosen: Vec<&mut Rules> = jobs.iter_mut().filter(is_chosen).map(|job| &mut job.rules).collect();
        if chosen.is_empty() && stray.is_none() {
            idle("none of these levels is baked for these agents".to_owned(), "mend `levels` or `agents`".to_owned());
        }
        Ok(chosen)
    }
}
